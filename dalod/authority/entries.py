"""An authority and its entries, as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

AuthorityType = Literal["agent", "place", "term"]


class Entry(NamedTuple):
    """One person, organisation, place or term of an authority. Only `id` and `name` are always filled."""

    id: str
    name: str
    also: tuple[str, ...] = ()
    """The entry's variants: other names and spellings that stand for it."""
    born: str = ""
    """The date of birth, as it was typed."""
    died: str = ""
    parent: str = ""
    """The id of the broader entry, such as a township's county."""
    latitude: str = ""
    """The WGS84 latitude, in decimal degrees."""
    longitude: str = ""
    same_as: tuple[str, ...] = ()
    """The IRIs of the same thing elsewhere, such as in Wikidata."""
    labels: tuple[tuple[str, str], ...] = ()
    """The entry's name in other languages, as (language tag, name)."""
    iri: str = ""
    """The entry's own IRI, if it comes from SKOS."""
    details: tuple[tuple[str, str], ...] = ()
    """Further published values, as (property's IRI, text), such as a maker's birthplace."""
    notes: tuple[tuple[str, str], ...] = ()
    """The values of undeclared columns, as (column, text). They are for the staff, and are never published."""


@dataclass
class Authority:
    """A named list of entries of one type."""

    name: str
    type: AuthorityType
    entries: dict[str, Entry]
    """The entries by id, in the order of their source."""
    public: bool = False
    """Whether all entries are published, and not only those that a public record uses."""
    language: str = ""
    """The language tag of the entries' names, or ''."""
    merged: dict[str, str] = field(default_factory=dict)
    """The ids of entries that were merged into others, each with the id of the entry that replaced it."""


def ancestors(authority: Authority, entry: Entry) -> Iterator[Entry]:
    """Yield an entry's parent, that entry's parent, and so on. A loop of parents is followed only once."""
    seen = {entry.id}
    while (parent := authority.entries.get(entry.parent)) and parent.id not in seen:
        seen.add(parent.id)
        yield (entry := parent)
