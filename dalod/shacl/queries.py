"""Check and run the SPARQL queries in shapes. No query may fetch anything."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from pyparsing import ParseException, ParseResults
from rdflib import Graph
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Query
from rdflib.query import Result

from dalod.core.errors import ShapesError
from dalod.core.messages import Text, gettext
from dalod.core.terms import PREFIXES

_FETCHES = gettext("this query has FROM or SERVICE, and dalod fetches nothing. Remove the clause.")
_NO_FOCUS = gettext("this query does not say which node is at fault. Start it with SELECT $this.")


class LocalGraph(Graph):
    """An rdflib graph that refuses queries with FROM or SERVICE, and parses each query only once."""

    def query(self, query_object: str | Query, *arguments: Any, **options: Any) -> Result:
        """Run a query on this graph. Raise `ShapesError` if the query would fetch anything."""
        prepared = _prepare(query_object) if isinstance(query_object, str) else query_object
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


@lru_cache(maxsize=256)
def _prepare(text: str) -> Query:
    parsed = parseQuery(text)
    # The text that runs also holds the declared prefixes and the path, which `query_mistake` did not see.
    if _fetches(parsed[1]):
        raise ShapesError(_FETCHES)
    return translateQuery(parsed, initNs=PREFIXES)


def _fetches(query: CompValue) -> bool:
    return not {"DatasetClause", "ServiceGraphPattern"}.isdisjoint(_clauses(query))


def _clauses(part: object) -> Iterator[str]:
    if isinstance(part, CompValue):
        yield part.name
        part = list(part.values())
    if isinstance(part, list | ParseResults):
        for inner in part:
            yield from _clauses(inner)
