"""Run a shape's SPARQL query on Oxigraph, for many focus nodes at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any
from weakref import WeakKeyDictionary

from rdflib import Variable
from rdflib.plugins.sparql.parserutils import CompValue

from dalod.shacl.literals import Unsupported
from dalod.shacl.queries import parse
from dalod.shacl.sparql_expressions import Expressions
from dalod.shacl.sparql_patterns import Patterns
from dalod.shacl.sparql_scope import VariableScope
from dalod.shacl.stored_graph import StoredGraph, decode, encode

PreBound = tuple[str, ...]
"""The values of a query's pre-bound variables, in the order of their names."""
Solution = dict[str, str]
"""The value of each selected variable that is bound, by the variable's name."""


class OxigraphQuery:
    """A SELECT or ASK query, in which the variables that `pre_bound` names get their values from the caller.

    The constructor and `solutions` raise `Unsupported` if pySHACL must run the query instead.
    """

    def __init__(self, text: str, pre_bound: Sequence[str] = ()) -> None:
        self._text = text
        self._pre_bound = pre_bound
        self._general = _Translation(text, pre_bound, None)
        self._planned: WeakKeyDictionary[StoredGraph, _Translation] = WeakKeyDictionary()

    def solutions(
        self, graph: StoredGraph, rows: Sequence[PreBound] = ((),)
    ) -> Iterator[tuple[PreBound, Solution]]:
        """Run the query once for each of `rows`, and yield each distinct solution after its row.

        An ASK query has one empty solution if its answer is true.
        """
        if graph.is_one_record:
            return self._general.run(graph, rows)
        if graph not in self._planned:
            self._planned[graph] = _Translation(self._text, self._pre_bound, graph)
        return self._planned[graph].run(graph, rows)


class _Translation:
    """The translation of a query for Oxigraph. It suits any graph if `graph` is None, or else only `graph`."""

    def __init__(self, text: str, pre_bound: Sequence[str], graph: StoredGraph | None) -> None:
        query = parse(text).query
        self._expressions = Expressions(query.prologue)
        variables = list(map(Variable, pre_bound))
        patterns = Patterns(self._expressions, variables, graph)
        pattern = patterns.translate(_unordered(query.algebra.p), VariableScope())
        self._given = " ".join(map(self._expressions.term, variables))
        self._names = sorted(map(str, query.algebra.PV))
        if query.algebra.name == "AskQuery":
            self._names, pattern = [], f"SELECT {self._given} {{ {pattern} }} LIMIT 1"
        selected = (self._expressions.term(Variable(name)) for name in self._names)
        self._columns = [name[1:] for name in selected]
        self._pattern = pattern
        for index in patterns.indexes:
            update = f"INSERT {{ GRAPH {index.name} {{ ?value <i:key> ?key }} }} WHERE {{ {index.pattern} }}"
            if graph:
                graph.store.update(update, custom_functions=self._expressions.functions)

    def run(self, graph: StoredGraph, rows: Sequence[PreBound]) -> Iterator[tuple[PreBound, Solution]]:
        """Yield each solution of the query after the row of pre-bound values that it is for."""
        table = "".join([f"({number} {' '.join(map(encode, row))})" for number, row in enumerate(rows)])
        selected = " ".join(f"?{column}" for column in self._columns)
        text = (
            f"SELECT DISTINCT ?row {selected} "
            f"{{ VALUES (?row {self._given}) {{ {table} }} LATERAL {{ {self._pattern} }} }}"
        )
        try:
            found: Any = graph.store.query(text, custom_functions=self._expressions.functions)
        except SyntaxError:
            # rdflib accepts some queries that are not valid SPARQL, such as a BIND of a bound variable.
            raise Unsupported from None
        for number, *codes in found:
            pairs = zip(self._names, codes, strict=True)
            yield rows[int(number.value)], {name: decode(code.value) for name, code in pairs if code}
        if self._expressions.failed:
            self._expressions.failed = False
            raise Unsupported


def _unordered(select: CompValue) -> CompValue:
    """Return the outermost SELECT of rdflib's algebra without its ORDER BY, unless a LIMIT needs the order."""
    # The whole translation is DISTINCT.
    project = select.p if select.name in ("Distinct", "Reduced") else select
    if project.name == "Project" and project.p.name == "OrderBy":
        return CompValue("Project", p=project.p.p, PV=project.PV)
    return select
