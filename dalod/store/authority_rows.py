"""The forms in which the store keeps an authority's entries, and the values by which records link to them."""

import json
from collections.abc import Iterator
from typing import Literal, NamedTuple

from dalod.authority.entries import Authority, Entry
from dalod.core.iris import path_segment


class Use(NamedTuple):
    """One dependency of a record on an authority, such as a link to an entry.

    It is stored as a row of the table `authority_uses`.
    """

    authority: str
    kind: Literal["linked", "above", "unlinked", "clue"]
    """The meaning of the row's `value`.

    For `linked`, the value is the id of an entry that the record links to. For `above`, it is the id of an
    ancestor of such an entry. For `unlinked`, it is a source value that links to no entry. For `clue`, it is
    a source text that helps to choose an entry, such as a county's name.
    """
    value: str
    is_private: bool
    """Whether the record's public graph leaves the value out."""


def pack_entry(entry: Entry) -> tuple[str, str]:
    """Return an entry as two JSON texts: its published values, and its notes."""
    published = {name: value for name, value in entry._asdict().items() if value and name != "notes"}
    return json.dumps(published, ensure_ascii=False), json.dumps(entry.notes, ensure_ascii=False)


def unpack_entry(published: str, notes: str = "[]") -> Entry:
    """Return the entry whose JSON texts `pack_entry` gave."""
    values = json.loads(published)
    if notes != "[]":
        values["notes"] = json.loads(notes)
    for name, value in values.items():
        if isinstance(value, list):
            values[name] = tuple(each if isinstance(each, str) else tuple(each) for each in value)
    return Entry(**values)


def ancestors(authority: Authority, id: str) -> Iterator[str]:
    """Yield the ids of the entries above the entry `id`, nearest first. An id is never yielded twice."""
    seen = set()
    while (id := authority.entries[id].parent) in authority.entries and id not in seen:
        seen.add(id)
        yield id


def graph_iri(base: str, name: str) -> str:
    """Return the name of the graph that has the entries of the public authority `name`."""
    return f"{base}authority/{path_segment(name)}"
