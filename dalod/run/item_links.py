"""Warn of each `type: item` value that is the id of no record, without holding the ids in memory."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator

from dalod.core.faults import Fault
from dalod.core.messages import gettext, ngettext
from dalod.core.position import Position
from dalod.mapping.spec import Mapping
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchResult

MAX_WARNINGS = 1000
"""The most broken links that get a warning each. A report keeps these warnings in memory."""

_MISSING = gettext(
    "{field} is not the id of any record, so its link leads nowhere. Add that record, or correct {field}."
)


class ItemLinkCheck:
    """Collects a run's items and the links between them, and finds the links that lead to no item.

    `is_stored` tells whether the target already has the item with a given IRI. It is None except for a load.
    """

    def __init__(self, mapping: Mapping | None, is_stored: Callable[[str], bool] | None) -> None:
        self._is_stored = is_stored
        self._db: sqlite3.Connection | None = None
        if mapping and mapping.item_fields:
            # An empty name gives a database that stays in its cache while small, and is deleted on closing.
            self._db = sqlite3.connect("", check_same_thread=False)
            self._db.executescript("""
                PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
                CREATE TABLE items (term PRIMARY KEY) WITHOUT ROWID;
                CREATE TABLE links (term, field, value, file, line, sheet);
            """)

    def observe(self, prepared: PreparedBatch, done: BatchResult) -> None:
        """Remember a finished batch's items, and its links to items that have not been seen yet."""
        if self._db is None:
            return
        self._db.executemany(
            "INSERT OR IGNORE INTO items VALUES (?)", [(task.term,) for task in prepared.batch.tasks]
        )
        rows = []
        for link in done.links:
            record = prepared.records[link.place]
            line = record.locate(link.field) if record.locate else 0
            # A file's name may hold bytes that are not text, which SQLite refuses in a string.
            file = record.file.encode(errors="surrogatepass")
            rows.append((link.term, link.field, link.value, file, line or record.line, record.sheet))
        self._db.executemany(
            "INSERT INTO links SELECT ?1, ?2, ?3, ?4, ?5, ?6 WHERE ?1 NOT IN (SELECT term FROM items)", rows
        )

    def warnings(self) -> Iterator[tuple[Position, Fault]]:
        """Yield a warning and its position for each broken link, in source order, after the last batch."""
        if self._db is None:
            return
        count = 0
        query = "SELECT * FROM links WHERE term NOT IN (SELECT term FROM items) ORDER BY rowid"
        for term, field, value, file, line, sheet in self._db.execute(query):
            if self._is_stored and self._is_stored(term[1:-1]):
                continue
            count += 1
            if count <= MAX_WARNINGS:
                fault = Fault("warning", "item-missing", _MISSING.format(field=field), field, value)
                yield Position(file.decode(errors="surrogatepass"), line, sheet), fault
        if count > MAX_WARNINGS:
            message = ngettext(
                "{count:,} more link leads to no record.",
                "{count:,} more links lead to no record.",
                count - MAX_WARNINGS,
            )
            yield Position(""), Fault("warning", "item-missing", message)

    def close(self) -> None:
        """Close and delete the temporary database."""
        if self._db is not None:
            self._db.close()
