"""The reads that the site, OAI-PMH and SPARQL may make: collections, public records and the text index."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.field_names import advice
from dalod.core.messages import Text, gettext, in_languages
from dalod.core.terms import Nodes
from dalod.mapping.identity import path_segment
from dalod.run.choices import DEFAULT_BASE
from dalod.store import site_settings
from dalod.store.graph_codec import unpack_graph
from dalod.store.search.link_index import LinkIndex
from dalod.store.search.text_index import IndexReader
from dalod.store.site_settings import SiteSettings


class Collection(NamedTuple):
    """A named set of records in the store, which has a graph of its own."""

    number: int
    name: str
    title: Text
    iri: str
    """The collection's IRI, which is also the name of its graph."""
    live: int
    """How many public records the collection has. A removed or withheld collection has 0."""
    quality: dict[str, Any]
    mapping: int | None
    edited: bool
    """Whether the collection's mapping was edited in the workbench."""
    stored: int
    """How many records the collection has. Only the staff's view counts the withheld ones."""
    withheld: bool
    """Whether the whole collection is kept from the public. It is always false in a public view."""
    was_public: bool
    """Whether the collection ever had a public record. A public view lists only the collections that did."""
    image_size: int
    """The longest side of the collection's public pictures, in pixels."""

    def key_of(self, iri: str) -> str:
        """Return the key under which the collection keeps the item with this IRI."""
        return iri.removeprefix(self.iri + "/item/")

    def iri_of(self, key: str) -> str:
        """Return the IRI of the item with this key. A key with a colon is a whole IRI from elsewhere."""
        return key if ":" in key else f"{self.iri}/item/{key}"


class Record(NamedTuple):
    """The public side of a stored record, or the tombstone of one that is no longer public."""

    serial: int
    collection: Collection
    key: str
    id: str
    datestamp: str
    """When the record last changed, in UTC, as 2010-10-28T03:00:00Z."""
    packed: bytes | None
    """The record's compressed public graph, or None for a tombstone."""

    @property
    def iri(self) -> str:
        """The IRI of the record's item."""
        return self.collection.iri_of(self.key)

    def graph(self) -> Nodes:
        """Return the record's public graph, with the item as its first node, or {} for a tombstone."""
        return unpack_graph(self.packed) if self.packed else {}


class PublicView:
    """The store's public contents at one moment. `PublicStore.read` makes one."""

    _COLLECTIONS = "public_collections"

    def __init__(self, db: sqlite3.Connection, now: str, setting: Callable[[str], Any]) -> None:
        """Create a view of `db` at the time `now`. `setting` returns a public setting by name, or None."""
        self._db = db
        self._setting = setting
        self.now = now
        """The time at which the view was taken, in the form of a datestamp."""
        self.text_index = IndexReader(db)
        self.links = LinkIndex(db)

    @property
    def base(self) -> str:
        """The base IRI, with which the store's IRIs start. The first load sets it, and it never changes."""
        return str(self._setting("base") or DEFAULT_BASE)

    @property
    def state(self) -> str:
        """A cache key that is new after every write that changes the text index or an authority."""
        return str(self._setting("state"))

    @property
    def index_version(self) -> int | None:
        """The format version of the store's text index, or None if there is no index yet."""
        version: int | None = self._setting("index")
        return version

    @property
    def snapshot_name(self) -> str | None:
        """The name of the triple store's current snapshot."""
        name: str | None = self._setting("snapshot")
        return name

    def rows(self, query: str, *parameters: object) -> Iterator[Any]:
        """Iterate over the rows of an SQL query on the public views. Only `dalod.store` may call this."""
        return self._db.execute(query, parameters)

    def site_settings(self) -> SiteSettings:
        """Return the site's name and introduction, as an administrator set them."""
        return site_settings.read(self._db)

    def site_logo(self) -> bytes:
        """Return the site's logo as a PNG, or b'' if there is none."""
        return site_settings.read_logo(self._db)

    @cached_property
    def collections(self) -> dict[int, Collection]:
        """The store's collections by number, in the order of their first load.

        Removed collections are included, because their tombstones remain.
        """
        rows = self._db.execute(
            "SELECT number, name, title_en, title_zh, live, quality, mapping, edited, "
            f"stored, withheld, was_public, image_size FROM {self._COLLECTIONS} ORDER BY number"
        )
        base = self.base
        return {
            number: Collection(
                number,
                name,
                in_languages({"en": english, "zh": chinese}),
                base + path_segment(name),
                live,
                json.loads(quality),
                *own,
            )
            for number, name, english, chinese, live, quality, *own in rows
        }

    def collection(self, name: str) -> Collection:
        """Return the collection with this name, or raise `DalodError`."""
        by_name = {each.name: each for each in self.collections.values()}
        if name not in by_name:
            live = [each.name for each in by_name.values() if each.stored]
            # Translators: {advice} ends the sentence, as in "; did you mean pots?".
            message = gettext("The store has no collection {name}{advice}")
            raise DalodError(message.format(name=name, advice=advice(name, live)))
        return by_name[name]

    def in_order(self, collection: Collection) -> Iterator[Record]:
        """Iterate over a collection's public records, in source order."""
        return self._records("collection = ? ORDER BY position", collection.number, view="public_records")

    def live_records(self) -> Iterator[Record]:
        """Iterate over the public records of all collections, in the order of their serials."""
        return self._records("1 ORDER BY serial", view="public_records")

    def find(self, iri: str) -> Record | None:
        """Return the record with this IRI, or None. A live record is preferred to a tombstone."""
        found = (
            record
            for key in {collection.key_of(iri) for collection in self.collections.values()}
            for record in self._records("key = ?", key)
            if record.iri == iri
        )
        return min(found, key=lambda record: (record.packed is None, record.serial), default=None)

    def record_with_key(self, collection: Collection, key: str) -> Record | None:
        """Return the collection's record or tombstone with this key, if there is one."""
        return next(self._records("collection = ? AND key = ?", collection.number, key), None)

    def records_with_serials(self, serials: Sequence[int]) -> list[Record]:
        """Return the records and tombstones with these serials, in the order given."""
        found = self._records(f"serial IN ({','.join('?' * len(serials))})", *serials)
        return sorted(found, key=lambda record: serials.index(record.serial))

    def first_record(self) -> Record | None:
        """Return the record or tombstone with the lowest serial, if the store has any."""
        return next(self._records("1 ORDER BY serial LIMIT 1"), None)

    def records_changed_in(
        self, changes: range, collection: int, from_serial: int, limit: int
    ) -> list[Record]:
        """Return up to `limit` records and tombstones whose last change has a number in `changes`.

        They are in serial order, starting at `from_serial`. `collection` is a collection's number, or 0 for
        all collections.
        """
        if not changes:
            return []
        # The + keeps SQLite from using the index on `collection`, and so sorting the whole set for every page.
        serials = (
            "SELECT serial FROM harvestable_records WHERE serial >= ?1 AND change BETWEEN ?2 AND ?3 "
            "AND (+collection = ?4 OR ?4 = 0) ORDER BY serial LIMIT ?5"
        )
        parameters = (from_serial, changes[0], changes[-1], collection, limit)
        return list(self._records(f"serial IN ({serials}) ORDER BY serial", *parameters))

    def last_change(self) -> int:
        """Return the number of the last write that changed a public record, or 0."""
        return int(self._db.execute("SELECT coalesce(max(number), 0) FROM changes").fetchone()[0])

    def datestamp_from(self, change: int) -> str | None:
        """Return the datestamp of the first write numbered `change` or higher, or None if there is none."""
        query = "SELECT datestamp FROM changes WHERE number >= ? ORDER BY number LIMIT 1"
        row = self._db.execute(query, (change,)).fetchone()
        return str(row[0]) if row else None

    def _records(
        self, condition: str, *parameters: object, view: str = "harvestable_records"
    ) -> Iterator[Record]:
        rows = self._db.execute(
            "SELECT serial, collection, key, id, datestamp, graph "
            f"FROM {view} CROSS JOIN changes ON changes.number = change WHERE {condition}",
            parameters,
        )
        return (Record(serial, self.collections[number], *rest) for serial, number, *rest in rows)
