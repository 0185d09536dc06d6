"""The store's public contents at one moment. Nothing here can reach a private value."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.field_names import suggestion
from dalod.core.messages import Text, legacy_pair
from dalod.core.terms import Nodes
from dalod.mapping.identity import path_segment
from dalod.run.choices import DEFAULT_BASE
from dalod.store.record_codec import unpack_graph

RECORD_COLUMNS = "serial, collection, key, id, datestamp, graph"
RECORD_TABLES = "records JOIN changes ON changes.number = change LEFT JOIN contents USING (serial)"


class Collection(NamedTuple):
    number: int
    name: str
    title: Text
    iri: str
    """Also the name of its graph."""
    live: int
    """How many records it has, without tombstones. A removed collection has none."""
    quality: dict[str, Any]
    mapping: int | None
    edited: bool
    """Whether its mapping was edited in the workbench."""

    def key_of(self, iri: str) -> str:
        return iri.removeprefix(self.iri + "/item/")

    def iri_of(self, key: str) -> str:
        """A key of ours is percent-encoded, and so has no colon."""
        return key if ":" in key else f"{self.iri}/item/{key}"


class Record(NamedTuple):
    serial: int
    collection: Collection
    key: str
    id: str
    datestamp: str
    """In UTC, as 2010-10-28T03:00:00Z."""
    packed: bytes | None
    """None for a tombstone."""

    @property
    def iri(self) -> str:
        return self.collection.iri_of(self.key)

    def graph(self) -> Nodes:
        """The item first. Empty for a tombstone."""
        return unpack_graph(self.packed) if self.packed else {}


class PublicView:
    def __init__(self, db: sqlite3.Connection, now: str) -> None:
        self.db = db
        self.now = now
        """The time at which the view was taken, in the form of a datestamp."""

    def setting(self, name: str, default: Any = None) -> Any:
        found = self.db.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
        return found[0] if found else default

    @property
    def base(self) -> str:
        """The first collection settles it."""
        return str(self.setting("base", DEFAULT_BASE))

    @property
    def state(self) -> str:
        """A text that is new after every write that changes the text index, for caches."""
        return str(self.setting("state"))

    @cached_property
    def collections(self) -> dict[int, Collection]:
        """By number, in the order of their first load. Removed ones are among them, for their tombstones."""
        rows = self.db.execute(
            "SELECT number, name, title_en, title_zh, live, quality, mapping, edited FROM collections ORDER BY number"
        )
        base = self.base
        return {
            number: Collection(
                number,
                name,
                legacy_pair(english, chinese),
                base + path_segment(name),
                live,
                json.loads(quality),
                *own,
            )
            for number, name, english, chinese, live, quality, *own in rows
        }

    def collection(self, name: str) -> Collection:
        by_name = {each.name: each for each in self.collections.values()}
        if name not in by_name:
            advice = suggestion(name, [each.name for each in by_name.values() if each.live])
            raise DalodError(f"The store has no collection {name}{advice}")
        return by_name[name]

    def records(self, condition: str, *parameters: object) -> Iterator[Record]:
        """`condition` is SQL over `records` and `changes`, and may end in ORDER BY and LIMIT."""
        rows = self.db.execute(f"SELECT {RECORD_COLUMNS} FROM {RECORD_TABLES} WHERE {condition}", parameters)
        return (Record(serial, self.collections[number], *rest) for serial, number, *rest in rows)

    def in_order(self, collection: Collection) -> Iterator[Record]:
        """Its live records, in source order."""
        return self.records("collection = ? AND NOT deleted ORDER BY position", collection.number)

    def find(self, iri: str) -> Record | None:
        """The record with this IRI: a live one if any collection has one, or else its tombstone."""
        found = (
            record
            for key in {collection.key_of(iri) for collection in self.collections.values()}
            for record in self.records("key = ?", key)
            if record.iri == iri
        )
        return min(found, key=lambda record: (record.packed is None, record.serial), default=None)
