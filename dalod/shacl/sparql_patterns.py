"""Translate the graph patterns of a shape's SPARQL query into a query on a `StoredGraph`.

The translation joins patterns with LATERAL, which hands each solution of the left side to the right side. So
a pre-bound variable has its value everywhere, as SHACL requires, and each triple pattern is a look-up in an
index. `Unsupported` is raised wherever handing over a variable could change the query's results.

The translation has none of the original's text, and no SERVICE or FROM. So it cannot reach the network.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any, NamedTuple

from rdflib import BNode, URIRef, Variable
from rdflib.paths import AlternativePath, InvPath, MulPath, NegatedPath, SequencePath
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.term import Node

from dalod.core.rdflib_terms import from_node
from dalod.shacl.literals import Unsupported
from dalod.shacl.queries import can_be_empty, parts_of
from dalod.shacl.sparql_expressions import EXISTS, Expression, Expressions, conjuncts, name_of, variables_in
from dalod.shacl.sparql_scope import Variables, VariableScope, always_bound, maybe_bound
from dalod.shacl.stored_graph import SHAPES_GRAPH, StoredGraph, encode

_Triple = tuple[Any, Any, Any]
_SHAPES_GRAPH = Variable("shapesGraph")
_PATH_COST = 10
_MANY = 20
"""The number of matches of a triple pattern above which an index of keys is worth building."""


class Index(NamedTuple):
    """A named graph that a translated query needs, which leads from a key to the values that have the key."""

    name: str
    pattern: str
    """The SPARQL pattern that binds `?value` and `?key` for each entry."""


class Patterns:
    """Translates the patterns of one query, in which the variables `pre_bound` always have a value.

    If `graph` is given, the translation is planned for that graph, and needs its `indexes` stored there.
    """

    def __init__(
        self, expressions: Expressions, pre_bound: Sequence[Variable], graph: StoredGraph | None
    ) -> None:
        self.indexes: list[Index] = []
        self._expressions = expressions
        self._term = expressions.term
        self._pre_bound = pre_bound
        self._graph = graph
        self._translators: dict[str, Callable[[CompValue, VariableScope], str]] = {
            "BGP": self._triples,
            "Join": self._join,
            "LeftJoin": self._optional,
            "Union": self._union,
            "Filter": self._filter,
            "Extend": self._bind,
            "Graph": self._in_shapes,
            "AggregateJoin": self._grouped,
            "ToMultiSet": lambda part, scope: self.translate(part.p, scope),
            **dict.fromkeys(("Project", "Distinct", "Reduced", "Slice"), self._select),
        }

    def translate(self, part: CompValue, scope: VariableScope) -> str:
        """Translate a pattern of rdflib's algebra into the content of a group, without the braces."""
        if name_of(part) not in self._translators:
            raise Unsupported
        return self._translators[part.name](part, scope)

    def _join(self, part: CompValue, scope: VariableScope) -> str:
        is_from_focus = part.p2.name == "BGP" and not maybe_bound(part.p2).isdisjoint(self._pre_bound)
        if is_from_focus and part.p1.name in ("ToMultiSet", "BGP"):
            # The triples lead from the focus node to the few solutions of the first pattern that matter.
            with suppress(Unsupported):
                return self._joined(part.p2, part.p1, scope)
        return self._joined(part.p1, part.p2, scope)

    def _joined(self, first: CompValue, second: CompValue, scope: VariableScope) -> str:
        left = f"{{ {self.translate(first, scope)} }}"
        if second.name == "ToMultiSet" and maybe_bound(first).isdisjoint(maybe_bound(second)):
            # This sub-select has the same solutions for every solution on its left.
            return f"{left} {{ {self.translate(second, scope)} }}"
        return f"{left} LATERAL {{ {self.translate(second, self._after(first, scope))} }}"

    def _optional(self, part: CompValue, scope: VariableScope) -> str:
        scope.require_bound(variables_in([part.p2, part.expr]), part.p1)
        right = self._filtered(part.p2, part.expr, self._after(part.p1, scope)._replace(equal=()))
        return f"{{ {self.translate(part.p1, scope)} }} LATERAL {{ OPTIONAL {{ {right} }} }}"

    def _union(self, part: CompValue, scope: VariableScope) -> str:
        return f"{{ {self.translate(part.p1, scope)} }} UNION {{ {self.translate(part.p2, scope)} }}"

    def _filter(self, part: CompValue, scope: VariableScope) -> str:
        scope.require_bound(variables_in(part.expr), part.p)
        return self._filtered(part.p, part.expr, scope)

    def _filtered(self, part: CompValue, condition: Expression, scope: VariableScope) -> str:
        """Translate the pattern `part` with a FILTER that may use the variables from outside `part`."""
        conditions = list(conjuncts(condition))
        equal = (*scope.equal, *(pair for each in conditions for pair in _equal_sides(each)))
        pattern = self.translate(part, scope._replace(equal=equal))
        exists = self._exists_after(part, scope)
        filters = (f"FILTER({self._expressions.condition(each, exists)})" for each in conditions)
        return f"{{ {pattern} }} {' '.join(filters)}"

    def _exists_after(self, part: CompValue, scope: VariableScope) -> Callable[[CompValue], str]:
        """Return the function that translates an EXISTS which is tested on the solutions of `part`."""
        inner = self._after(part, scope)._replace(equal=())
        return lambda pattern: (
            self._filtered(pattern.p, pattern.expr, inner)
            if name_of(pattern) == "Filter"
            else self.translate(pattern, inner)
        )

    def _bind(self, part: CompValue, scope: VariableScope) -> str:
        if self._repeats_key(part):
            return self.translate(part.p, scope)
        if part.var is None or part.var in scope.outer or part.var in self._pre_bound:
            raise Unsupported
        scope.require_bound(variables_in(part.expr), part.p)
        value = self._expressions.value(part.expr, self._exists_after(part.p, scope))
        return f"{{ {self.translate(part.p, scope)} }} BIND({value} AS {self._term(part.var)})"

    def _repeats_key(self, part: CompValue) -> bool:
        """Tell whether an `Extend` only gives a key of GROUP BY its own name back, after rdflib's SAMPLE."""
        below = part.p
        while below.name == "Extend":
            below = below.p
        return (
            below.name == "AggregateJoin"
            and part.var in (*(below.p.expr or ()), *self._pre_bound)
            and any(each.name == "Aggregate_Sample" and (each.res, each.vars) == (part.expr, part.var)
                    for each in below.A)
        )  # fmt: skip

    def _grouped(self, part: CompValue, scope: VariableScope) -> str:
        """Translate GROUP BY and the aggregates into a sub-select, which also selects the groups' keys."""
        rows = part.p.p
        # Without GROUP BY there is one group even if there are no rows, and a key would lose that group.
        if part.p.expr is None and self._pre_bound:
            raise Unsupported
        scope = scope._replace(equal=())
        pattern, exists = [f"{{ {self.translate(rows, scope)} }}"], self._exists_after(rows, scope)

        def variable_for(expression: Expression) -> Variable:
            if isinstance(expression, Variable):
                return expression
            new = self._expressions.new_variable()
            pattern.append(f"BIND({self._expressions.value(expression, exists)} AS {self._term(new)})")
            return new

        keys = list(dict.fromkeys([*self._pre_bound, *map(variable_for, part.p.expr or ())]))
        scope.require_bound(scope.outer, rows)
        if not scope.outer.issubset(keys):
            raise Unsupported
        selected = [self._names(keys)]
        for each in part.A:
            variable = (
                None if each.vars == "*" and not isinstance(each.vars, Node) else variable_for(each.vars)
            )
            if each.name == "Aggregate_Sample" and variable in keys:
                value = f"SAMPLE({self._term(each.vars)})"
            else:
                value = self._expressions.aggregate(each, variable)
            selected.append(f"({value} AS {self._term(each.res)})")
        grouping = f"GROUP BY {self._names(keys)}" if keys else ""
        return f"SELECT {' '.join(selected)} {{ {' '.join(pattern)} }} {grouping}"

    def _select(self, part: CompValue, scope: VariableScope) -> str:
        """Translate a SELECT with its DISTINCT, LIMIT and OFFSET. It selects the pre-bound variables too."""
        limits = distinct = ""
        if part.name == "Slice":
            limits = f"OFFSET {part.start:d}" + ("" if part.length is None else f" LIMIT {part.length:d}")
            part = part.p
        if part.name != "Project":
            distinct, part = "DISTINCT", part.p
        inner = VariableScope(scope.outer.intersection(part.PV), scope.certain.intersection(part.PV))
        inner.require_bound(inner.outer, part.p)
        if limits and inner.outer:
            raise Unsupported
        selected = self._names([*self._pre_bound, *sorted(part.PV)] or [self._expressions.new_variable()])
        return f"SELECT {distinct} {selected} {{ {self.translate(part.p, inner)} }} {limits}"

    def _in_shapes(self, part: CompValue, scope: VariableScope) -> str:
        if part.term != _SHAPES_GRAPH or part.term not in self._pre_bound:
            raise Unsupported
        graph, self._graph = self._graph, None
        pattern = self.translate(part.p, scope)
        self._graph = graph
        return f"GRAPH {encode(SHAPES_GRAPH)} {{ {pattern} }}"

    def _triples(self, part: CompValue, scope: VariableScope) -> str:
        """Translate triple patterns, in an order in which each starts from a known term if it can."""
        # rdflib's order depends on the random labels of blank nodes.
        waiting = sorted(part.triples, key=lambda each: ["" if type(x) is BNode else str(x) for x in each])
        known = scope.certain.union(self._pre_bound)
        steps: list[str] = []
        while waiting:
            costs = [self._cost(triple, known | scope.outer) for triple in waiting]
            if min(costs) > _MANY and (found := next(self._by_key(waiting, known, scope), None)):
                steps.append(found[0])
                known |= {found[1]}
                continue
            triple = waiting.pop(costs.index(min(costs)))
            steps.append(self._triple(triple, known, scope))
            known |= {term for term in triple if isinstance(term, Variable | BNode)}
        return " LATERAL ".join(f"{{ {step} }}" for step in steps)

    def _cost(self, triple: _Triple, known: Variables) -> float:
        """Estimate how many matches a triple pattern has when the variables `known` are bound."""
        subject, name, value = triple
        if _is_known(subject, known):
            return 0 if _is_known(value, known) else 1
        if not _is_known(value, known):
            return inf
        is_constant = _is_known(value, frozenset())
        if not (self._graph and isinstance(name, URIRef)):
            return _PATH_COST + is_constant
        return 2 + self._graph.subjects_per_value(from_node(name), from_node(value) if is_constant else None)

    def _by_key(
        self, triples: list[_Triple], known: Variables, scope: VariableScope
    ) -> Iterator[tuple[str, Node]]:
        """Yield a pattern and the variable that it binds, for a FILTER such as `LCASE(?a) = LCASE(?b)`.

        The pattern finds the few values of `?b` that can pass the filter, by an index that is added to
        `indexes`. Without it, every focus node would be compared with every value of a property.
        """
        for _, name, value in triples if self._graph else ():
            for given, sought in scope.equal if isinstance(name, URIRef) else ():
                if value not in known and variables_in(sought) == {value} and variables_in(given) <= known:
                    key_of = partial(self._expressions.key, patterns=str)
                    found, key = self._term(value), self._term(self._expressions.new_variable())
                    entries = f"{{ SELECT DISTINCT {found} {{ ?subject {self._term(name)} {found} }} }}"
                    entries += f" BIND({found} AS ?value) BIND({key_of(sought)} AS ?key)"
                    self.indexes.append(index := Index(f"<i:{id(self)}-{len(self.indexes)}>", entries))
                    look_up = f"GRAPH {index.name} {{ {found} <i:key> {key} }}"
                    yield f"BIND(COALESCE({key_of(given)}, <i:none>) AS {key}) LATERAL {{ {look_up} }}", value

    def _triple(self, triple: _Triple, known: Variables, scope: VariableScope) -> str:
        subject, path, value = triple
        start, end = self._term(subject), self._term(value)
        pattern = f"{start} {self._path(path)} {end}"
        if not (can_be_empty(path) and (_is_known(subject, known) or _is_known(value, known))):
            return pattern
        # Oxigraph has a path of no steps only from a term that is in the store.
        if not scope.outer.isdisjoint({subject, value} - known):
            raise Unsupported
        if not _is_known(subject, known):
            start, end = end, start
        is_test = _is_known(subject, known) and _is_known(value, known)
        empty = f"FILTER(sameTerm({start}, {end}))" if is_test else f"BIND({start} AS {end})"
        return f"{{ {pattern} FILTER(!sameTerm({start}, {end})) }} UNION {{ {empty} }}"

    def _path(self, path: Any) -> str:
        if isinstance(path, URIRef | Variable):
            return self._term(path)
        if isinstance(path, InvPath):
            return f"(^{self._path(path.arg)})"
        if isinstance(path, MulPath):
            return f"({self._path(path.path)}{path.mod})"
        if isinstance(path, SequencePath | AlternativePath):
            return f"({('/' if isinstance(path, SequencePath) else '|').join(map(self._path, path.args))})"
        if isinstance(path, NegatedPath) and all(isinstance(part, URIRef) for part in path.args):
            return f"(!({'|'.join(map(self._path, path.args))}))"
        raise Unsupported

    def _after(self, part: CompValue, scope: VariableScope) -> VariableScope:
        """Return the scope of a pattern to which the solutions of `part` are handed."""
        outer = scope.outer.union(maybe_bound(part)).difference(self._pre_bound)
        return scope._replace(outer=outer, certain=scope.certain | always_bound(part))

    def _names(self, variables: Iterable[Variable]) -> str:
        return " ".join(dict.fromkeys(map(self._term, variables)))


def _is_known(term: Node, known: Variables) -> bool:
    """Tell whether a term of a triple pattern is a constant, or one of the bound variables `known`."""
    return term in known or not isinstance(term, Variable | BNode)


def _equal_sides(condition: Expression) -> list[tuple[Expression, Expression]]:
    """Return the two sides of an `=` or a sameTerm in both orders, or [] for any other condition."""
    if any(name_of(part) in EXISTS for part in parts_of(condition)):
        return []
    if name_of(condition) == "Builtin_sameTerm":
        return [(condition.arg1, condition.arg2), (condition.arg2, condition.arg1)]
    if name_of(condition) == "RelationalExpression" and condition.op == "=":
        return [(condition.expr, condition.other), (condition.other, condition.expr)]
    return []
