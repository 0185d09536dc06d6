"""The full-text index of the public records. It is built from their graphs, and can be rebuilt at any time.

A value that many records share, such as their publisher, is indexed once, as a numbered "label", and each
record lists the numbers of its labels. So a search that matches most of the catalogue reads few rows. Facet
values are stored as labels too. `text_writer` writes the index.
"""

import json
import sqlite3
from collections.abc import Iterator
from typing import Literal, get_args

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.terms import Nodes, text_of

VERSION = 4
"""The version of the index's format. A store with another version gets a new index at its next write."""

SLOT_BITS = 4
SLOTS = {name: slot for slot, name in enumerate((*DC, ""))}
"""A number (a "slot") for each Dublin Core element, and under '' for the texts that belong to no element.

The id of a full-text row has the element's slot in its lowest bits, and the number of the record or label in
the higher bits.
"""
SLOT_MASK = (1 << SLOT_BITS) - 1
WordTable = Literal["words", "label_words"]
"""The names of the two full-text tables: `words` for single records, and `label_words` for shared texts."""

TYPE, CATEGORY, FILLED = "T", "C", "F"
"""The first letter of a facet's label in the index: for a type, a category, or the filled properties.

The label of a shared text starts instead with its slot, in hexadecimal.
"""

COUNTED = {**DC, "icon": item.ICON, "hyperlink": item.HYPERLINK, "category": item.CATEGORY}
"""The properties whose presence is counted. A record's `FILLED` label lists the ones that it has."""


class IndexReader:
    """The read-only queries that a search runs on the text index."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def last_serial(self) -> int:
        """Return the highest serial of any indexed record, or 0."""
        return int(self._db.execute("SELECT coalesce(max(serial), 0) FROM entries").fetchone()[0])

    def entries(self) -> Iterator[tuple[int, int, bytes, int, int, int]]:
        """Iterate over each record's serial, collection, packed labels, first and last day, and title length.

        The days are None for a record without a date.
        """
        return iter(
            self._db.execute("SELECT serial, collection, labels, earliest, latest, title_length FROM entries")
        )

    def labels(self) -> Iterator[tuple[int, str]]:
        """Iterate over each label's number and text."""
        return iter(self._db.execute("SELECT number, text FROM labels"))

    def matching_rows(self, table: WordTable, match: str, element: str) -> list[int]:
        """Return the ids of the rows that match an FTS5 query, in one element or, for '', in any."""
        # As one text, since fetching a row for each would take several times as long.
        query = f"SELECT json_group_array(rowid) FROM {table}(?) {_only(element)}"
        rows: list[int] = json.loads(self._db.execute(query, (match,)).fetchone()[0])
        return rows

    def has_match(self, match: str, element: str) -> bool:
        """Return whether any indexed text matches an FTS5 query, in one element or, for '', in any."""
        own, shared = (
            f"EXISTS (SELECT 1 FROM {table}(?1) {_only(element)})" for table in get_args(WordTable)
        )
        return bool(self._db.execute(f"SELECT {own} OR {shared}", (match,)).fetchone()[0])


def name_of(term: str, graph: Nodes) -> str:
    """Return the label that `graph` gives to the node `term`, or the term's text if it has no label."""
    about = graph.get(term)
    return text_of(
        next((about[label][0] for label in item.LABELS if label in about), term) if about else term
    )


def _only(element: str) -> str:
    """Return the SQL clause that keeps the full-text rows of one element, or no clause for ''."""
    return f"WHERE rowid & {SLOT_MASK} = {SLOTS[element]}" if element else ""
