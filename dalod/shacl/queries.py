"""Check and run the SPARQL queries in shapes. No query may fetch anything."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from pyparsing import ParseException, ParseResults
from rdflib import Graph, Literal, Variable
from rdflib.paths import AlternativePath, InvPath, MulPath, Path, SequencePath
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.operators import and_, simplify
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue, Expr
from rdflib.plugins.sparql.sparql import Query
from rdflib.query import Result

from dalod.core.errors import ShapesError
from dalod.core.messages import Text, gettext, verbatim
from dalod.core.terms import PREFIXES

_FETCHES = gettext("this query has FROM or SERVICE, and dalod fetches nothing. Remove the clause.")
_NO_FOCUS = gettext("this query does not say which node is at fault. Start it with SELECT $this.")
# Translators: this and the next three messages are {reason} in "these shapes cannot be run: {reason}."
_NO_MINUS = gettext("SHACL forbids MINUS in a constraint's query, so use FILTER NOT EXISTS")
_NO_VALUES = gettext("SHACL forbids VALUES in a constraint's query, so use FILTER with IN")
_ASSIGNS = gettext("SHACL gives ${name} its value, so a query cannot have AS ?{name}")
_NOT_SELECTED = gettext("SHACL requires every inner SELECT of a constraint's query to select ${name}")
_FORBIDDEN = {"MinusGraphPattern": _NO_MINUS, "InlineData": _NO_VALUES, "ValuesClause": _NO_VALUES}


class LocalGraph(Graph):
    """An rdflib graph that refuses queries with FROM or SERVICE, and parses each query only once."""

    def query(self, query_object: str | Query, *arguments: Any, **options: Any) -> Result:
        """Run a query on this graph. Raise `ShapesError` if the query would fetch anything."""
        prepared = parse(query_object).query if isinstance(query_object, str) else query_object
        return super().query(prepared, *arguments, **options)


def query_mistake(text: str, form: str, needs_this: bool) -> Text | None:
    """Return the reason why the text of a `sh:select` or `sh:ask` cannot be run, or None if it can."""
    try:
        query = parseQuery(text)[1]
    except (ParseException, ValueError, RecursionError) as error:
        return gettext("this is no SPARQL query ({error}). Correct it.").format(error=error)
    if _fetches(query):
        return _FETCHES
    if query.name != f"{form.title()}Query":
        return gettext("sh:{form} takes {keyword} queries only.").format(form=form, keyword=form.upper())
    selected = {str(part.var or part.evar) for part in query.projection or ()}
    return (
        _NO_FOCUS if needs_this and selected and selected.isdisjoint(("this", "value", "failure")) else None
    )


class ParsedQuery(NamedTuple):
    """A query in rdflib's algebra, with the facts of its text that SHACL's rules on pre-binding are about."""

    query: Query
    clauses: frozenset[str]
    """The parser's name for each kind of clause in the query, such as `MinusGraphPattern`."""
    assigned: frozenset[str]
    """The names of the variables that follow AS."""
    inner_selects: tuple[set[str], ...]
    """For each sub-select, the names of the variables that it returns."""

    def pre_binding_mistake(self, pre_bound: Collection[str]) -> Text | None:
        """Return the reason why appendix A of SHACL forbids pre-binding the variables `pre_bound`, or None."""
        for clause in sorted(self.clauses & _FORBIDDEN.keys()):
            return _FORBIDDEN[clause]
        for name in sorted(self.assigned & {*pre_bound, "shapesGraph", "currentShape"}):
            return _ASSIGNS.format(name=name)
        for name in (name for selected in self.inner_selects for name in pre_bound if name not in selected):
            return _NOT_SELECTED.format(name=name)
        return None


@lru_cache(maxsize=256)
def parse(text: str) -> ParsedQuery:
    """Parse a query, or raise `ShapesError` if it is faulty or would fetch anything.

    The result is shared by all callers, and so must not be changed.
    """
    try:
        tree = parseQuery(text)
        # The text that runs also holds the declared prefixes and the path, which `query_mistake` did not see.
        if _fetches(tree[1]):
            raise ShapesError(_FETCHES)
        parts = [part for part in parts_of(tree[1]) if isinstance(part, CompValue)]
        assigned = (part.var if part.name in ("Bind", "GroupAs") else part.evar for part in parts)
        facts = (
            frozenset(part.name for part in parts),
            frozenset(map(str, filter(None, assigned))),
            tuple(_selected(part) for part in parts if part.name == "SubSelect"),
        )
        for part in parts:
            # rdflib drops a FILTER whose condition is a constant that Python finds false.
            if part.name == "Filter" and not isinstance(condition := simplify(part.expr), Expr):
                part["expr"] = and_(condition, Literal(True))  # type: ignore[arg-type]
        return ParsedQuery(translateQuery(tree, initNs=PREFIXES), *facts)
    except ShapesError:
        raise
    # rdflib raises a plain `Exception` for a fault such as an unknown prefix.
    except Exception as error:
        raise ShapesError(verbatim(str(error))) from None


def parts_of(part: object) -> Iterator[Any]:
    """Yield a part of a parsed query or of rdflib's algebra, and all the clauses, paths and terms inside it."""
    yield part
    inside: Iterable[object] = ()
    if isinstance(part, CompValue):
        # rdflib keeps the translated pattern of an EXISTS as an attribute, and the parsed one as an item.
        inside = (part.graph if key == "graph" else inner for key, inner in part.items())
    elif isinstance(part, Path):
        inside = vars(part).values()
    elif isinstance(part, list | tuple | ParseResults):
        inside = part
    for inner in inside:
        yield from parts_of(inner)


def can_be_empty(path: object) -> bool:
    """Tell whether a SPARQL property path can lead from a node to itself in no steps, as `ex:p*` does."""
    if isinstance(path, MulPath):
        return path.mod != "+" or can_be_empty(path.path)
    if isinstance(path, SequencePath | AlternativePath):
        return (all if isinstance(path, SequencePath) else any)(map(can_be_empty, path.args))
    return isinstance(path, InvPath) and can_be_empty(path.arg)


def _fetches(query: CompValue) -> bool:
    names = (part.name for part in parts_of(query) if isinstance(part, CompValue))
    return not {"DatasetClause", "ServiceGraphPattern"}.isdisjoint(names)


def _selected(select: CompValue) -> set[str]:
    """Return the names of the variables that a parsed SELECT returns. `*` returns none from a FILTER."""
    if select.projection:
        return {str(part.var or part.evar) for part in select.projection}

    def in_scope(part: object) -> Iterator[str]:
        if isinstance(part, list | ParseResults):
            yield from (name for inner in part for name in in_scope(inner))
        elif isinstance(part, Variable):
            yield str(part)
        elif isinstance(part, CompValue) and part.name == "SubSelect":
            yield from _selected(part)
        elif isinstance(part, CompValue):
            yield from in_scope([inner for key, inner in part.items() if key != "expr"])

    return set(in_scope(select.where))
