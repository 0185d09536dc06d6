"""Answer Reconciliation API 0.2 queries from a set of authorities. `web/reconcile.py` serves the answers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, get_args
from urllib.parse import unquote

from dalod.authority.candidates import CandidateFinder, describe
from dalod.authority.entries import Authority, AuthorityType, Entry
from dalod.authority.index import AuthorityIndex, entry_iri, name_key
from dalod.core.errors import DalodError
from dalod.core.messages import gettext

MAX_QUERIES = 50
MAX_CANDIDATES = 25
_USUAL_CANDIDATES = 5
_SUGGESTIONS = 10
_MAX_QUERY_LENGTH = 500


class BadQuery(DalodError):
    """Raised for a batch of queries that does not follow the API, or is too large."""


class Reconciler:
    """Matches names against authorities, whose entries must all be public. `base` is the store's base IRI.

    An entity's id is its IRI after `identifier_space`, such as `people/P12`, or the whole IRI of a SKOS
    concept. An entity has two types: `agent`, `place` or `term`, and `authority/NAME`.
    """

    def __init__(self, base: str, authorities: dict[str, Authority]) -> None:
        self.identifier_space = base + "authority/"
        self._base = base
        self._authorities = authorities
        self._indexes = {name: AuthorityIndex(authority) for name, authority in authorities.items()}
        self._finders: dict[str, CandidateFinder] = {}

    def has_entries_of(self, other: Reconciler) -> bool:
        """Return whether this reconciler and `other` have the same base IRI and equal authorities."""
        return (self._base, self._authorities) == (other._base, other._authorities)

    def types(self) -> list[dict[str, str]]:
        """Return the entity types that a client can ask for: agent, place, term, and one per authority."""
        general = [{"id": name, "name": name} for name in get_args(AuthorityType)]
        return general + [_types_of(authority)[0] for authority in self._authorities.values()]

    def answer(self, queries: object) -> dict[str, Any]:
        """Return the result batch for a query batch that was parsed from JSON, or raise `BadQuery`."""
        if not isinstance(queries, dict) or not all(map(_is_query, queries.values())):
            message = gettext(
                "Give `queries` as a JSON object of queries, as the Reconciliation API 0.2 says."
            )
            raise BadQuery(message)
        if len(queries) > MAX_QUERIES:
            raise BadQuery(gettext("Send at most {count} queries at a time.").format(count=MAX_QUERIES))
        return {key: {"result": self._result(query)} for key, query in queries.items()}

    def suggest(self, prefix: str, skipped: int) -> list[dict[str, Any]]:
        """Return one page of the entities whose name or variant contains `prefix`, at any position.

        `skipped` is the number of matching entities that come before the page.
        """
        key = name_key(prefix[:_MAX_QUERY_LENGTH])
        found = ((authority, entry) for keys, authority, entry in self._spellings if key in keys)
        page = islice(found, skipped, skipped + _SUGGESTIONS) if key else ()
        return [self._entity(*pair) | {"notable": _types_of(pair[0])} for pair in page]

    def entity(self, id: str) -> dict[str, str] | None:
        """Return the `id`, `name`, `description` and `iri` of the entity with this id, or None."""
        found = self._by_id.get(id) or self._by_unquoted_id.get(id)
        return self._entity(*found) | {"iri": entry_iri(self._base, *found)} if found else None

    def _result(self, query: dict[str, Any]) -> list[dict[str, Any]]:
        """Return one query's candidates. `match` is true only if the query spells exactly one entry's name."""
        text = query.get("query", "")[:_MAX_QUERY_LENGTH]
        limit = int(max(0, min(query.get("limit", _USUAL_CANDIDATES), MAX_CANDIDATES)))
        found: list[tuple[bool, float, Authority, str]] = []
        for authority in self._of_types(query) if text.strip() else ():
            # A query that is only an id matches nothing, since the client's numbers are not our ids.
            index = self._indexes[authority.name]
            exact = index.named(text) or (() if index.entry(text.strip()) else index.lookup(text))
            near = self._finder(authority).find(text, limit)
            found += [(True, 100, authority, id) for id in exact]
            found += [(False, each.score, authority, each.id) for each in near if each.id not in exact]
        is_unique = sum(is_exact for is_exact, *_ in found) == 1
        found.sort(key=lambda each: each[:2], reverse=True)
        return [
            self._entity(authority, authority.entries[id])
            | {"score": score, "match": is_exact and is_unique, "type": _types_of(authority)}
            for is_exact, score, authority, id in found[:limit]
        ]

    def _of_types(self, query: dict[str, Any]) -> Iterator[Authority]:
        """Yield the authorities whose entries have the types that a query asks for."""
        wanted = _listed(query.get("type"))
        combine = all if query.get("type_strict") == "all" else any
        for authority in self._authorities.values():
            ids = [each["id"] for each in _types_of(authority)]
            if not wanted or combine(id in ids for id in wanted):
                yield authority

    def _finder(self, authority: Authority) -> CandidateFinder:
        if authority.name not in self._finders:
            self._finders[authority.name] = CandidateFinder(authority)
        return self._finders[authority.name]

    def _entity(self, authority: Authority, entry: Entry) -> dict[str, Any]:
        """Return an entry's `id`, `name` and `description`, as the API gives them."""
        description = describe(authority, entry)
        return {"id": self._id_of(authority, entry), "name": entry.name, "description": description}

    def _id_of(self, authority: Authority, entry: Entry) -> str:
        return entry_iri(self._base, authority, entry).removeprefix(self.identifier_space)

    def _entries(self) -> Iterable[tuple[Authority, Entry]]:
        return ((each, entry) for each in self._authorities.values() for entry in each.entries.values())

    @cached_property
    def _by_id(self) -> dict[str, tuple[Authority, Entry]]:
        return {self._id_of(*pair): pair for pair in self._entries()}

    @cached_property
    def _by_unquoted_id(self) -> dict[str, tuple[Authority, Entry]]:
        """The entries by their ids without percent-encoding, since some clients put an id in a URL as it is."""
        return {unquote(id): pair for id, pair in self._by_id.items() if "%" in id}

    @cached_property
    def _spellings(self) -> list[tuple[str, Authority, Entry]]:
        """A list of (an entry's names as one normalised text, authority, entry), shortest name first."""
        entries = sorted(self._entries(), key=lambda pair: len(pair[1].name))
        return [
            (name_key("\0".join((entry.name, *entry.also, *dict(entry.labels).values()))), authority, entry)
            for authority, entry in entries
        ]


def _types_of(authority: Authority) -> list[dict[str, str]]:
    """Return the types of an authority's entries: the authority itself, and its general type."""
    own = {"id": f"authority/{authority.name}", "name": authority.name}
    return [own, {"id": authority.type, "name": authority.type}]


def _listed(value: object) -> list[object]:
    """Return a JSON value that may be one item or a list as a list. An empty value gives []."""
    return value if isinstance(value, list) else [value] if value else []


def _is_query(query: object) -> bool:
    """Return whether a JSON value is a query whose text, limit and types can be used."""
    return (
        isinstance(query, dict)
        and isinstance(query.get("query", "" if query.get("properties") else None), str)
        and isinstance(query.get("limit", 0), int | float)
        and all(isinstance(each, str) for each in _listed(query.get("type")))
    )
