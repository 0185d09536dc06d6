"""The full-text index of the public records. It is built from their graphs, and can be rebuilt at any time.

A value that many records share, such as their publisher, is indexed once, as a numbered "label", and each
record lists the numbers of its labels. So a search that matches most of the catalogue reads few rows. Facet
values are stored as labels too.
"""

import json
import sqlite3
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import Literal, NamedTuple, get_args

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.terms import Nodes, iri, text_of
from dalod.store.search import link_entry, link_index
from dalod.store.search.searched_texts import searched_texts
from dalod.store.search.tokens import words

VERSION = 3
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

_DIGITS = {name: f"{slot:x}" for name, slot in SLOTS.items()}
_DCTERMS_TYPE = iri("dcterms:type")
_SHARED_FROM = 8
"""How many records of a batch must share a text for it to be indexed once, as a label."""
_LONGEST_LABEL = 600
_FURTHEST_DAY = 1 << 48
_BETWEEN_VALUES = " ¶ "

_TABLES = {
    "labels": "TABLE labels (number INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE, uses DEFAULT 0)",
    "entries": "TABLE entries (serial INTEGER PRIMARY KEY, collection, labels, earliest, latest, title_length)",
    **{
        name: f"VIRTUAL TABLE {name} USING fts5 (text, columnsize = 0, tokenize = \"ascii tokenchars ',;:'\")"
        for name in ("words", "label_words")
    },
}


class IndexEntry(NamedTuple):
    """The text index's data for one record: its words, facets, first and last day, and title length."""

    texts: tuple[str, ...]
    facets: tuple[str, ...]
    earliest: int | None
    latest: int | None
    title_length: int
    links: link_entry.LinkEntry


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
        return iter(self._db.execute("SELECT * FROM entries"))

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


def entry(graph: Nodes) -> IndexEntry:
    """Make the index entry for a record's public graph. This runs in the workers."""
    about = next(iter(graph.values()))
    types = about.get(_DCTERMS_TYPE) or about.get(DC["type"], ())
    facets = (
        FILLED + " ".join([name for name, term in COUNTED.items() if term in about]),
        *[TYPE + name_of(term, graph) for term in types],
        *[CATEGORY + text_of(term) for term in about.get(item.CATEGORY, ())],
    )
    # An open end counts as the end that is known, or "before 1866" would lie in every century.
    days = [*_days(about.get(item.EARLIEST_DAY, ())), *_days(about.get(item.LATEST_DAY, ()))]
    earliest, latest = (min(days), max(days)) if days else (None, None)
    title = about.get(DC["title"])
    title_length = min(len(title[0]), 255) if title else 255
    return IndexEntry(_texts(graph), facets, earliest, latest, title_length, link_entry.entry(graph))


def name_of(term: str, graph: Nodes) -> str:
    """Return the label that `graph` gives to the node `term`, or the term's text if it has no label."""
    about = graph.get(term)
    return text_of(
        next((about[label][0] for label in item.LABELS if label in about), term) if about else term
    )


def create(db: sqlite3.Connection) -> None:
    """Create an empty text index, replacing any existing one, within the caller's transaction."""
    for name, definition in _TABLES.items():
        db.execute(f"DROP TABLE IF EXISTS {name}")
        db.execute(f"CREATE {definition}")
    link_index.create(db)


def add(db: sqlite3.Connection, collection: int, entries: Sequence[tuple[int, IndexEntry]]) -> None:
    """Index records of one collection, each given as its serial and its entry."""
    labels = _labels(db, [each for _, each in entries])
    rows = []
    own: dict[int, str] = {}
    used = array("I")
    for serial, (texts, facets, *figures, _) in entries:
        carried = array("I", [labels[text] for text in facets])
        for text in texts:
            if text in labels:
                carried.append(labels[text])
            else:
                row = _row(serial, text)
                own[row] = own[row] + _BETWEEN_VALUES + text[1:] if row in own else text[1:]
        rows.append((serial, collection, carried.tobytes(), *figures))
        used += carried
    _count_uses(db, used, 1)
    db.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)", rows)
    # FTS5 writes a new segment whenever a row comes out of order.
    db.executemany("INSERT INTO words (rowid, text) VALUES (?, ?)", sorted(own.items()))
    link_index.add(db, collection, [(serial, each.links) for serial, each in entries])


def remove(db: sqlite3.Connection, serials: Iterable[int]) -> None:
    """Remove records from the text index, with the labels that no other record has."""
    ordered = sorted(serials)
    query = f"SELECT rowid FROM words WHERE rowid >= ?1 << {SLOT_BITS} AND rowid < (?1 + 1) << {SLOT_BITS}"
    rows = [row for serial in ordered for row in db.execute(query, (serial,))]
    db.executemany("DELETE FROM words WHERE rowid = ?", rows)
    used = array("I")
    for serial in ordered:
        for (labels,) in db.execute("SELECT labels FROM entries WHERE serial = ?", (serial,)):
            used.frombytes(labels)
    db.executemany("DELETE FROM entries WHERE serial = ?", zip(ordered))
    link_index.remove(db, ordered)
    _count_uses(db, used, -1)
    query = "SELECT number, text FROM json_each(?) CROSS JOIN labels ON number = json_each.value AND NOT uses"
    unused = dict(db.execute(query, (json.dumps(sorted(set(used))),)).fetchall())
    db.executemany("DELETE FROM labels WHERE number = ?", zip(unused))
    shared = [
        _row(number, text) for number, text in unused.items() if text[0] not in (TYPE, CATEGORY, FILLED)
    ]
    db.executemany("DELETE FROM label_words WHERE rowid = ?", zip(shared))


def _count_uses(db: sqlite3.Connection, labels: Iterable[int], step: int) -> None:
    """Add `step` to the use count of each label number in `labels`, once for each occurrence."""
    counts = [(count * step, number) for number, count in Counter(labels).items()]
    db.executemany("UPDATE labels SET uses = uses + ? WHERE number = ?", counts)


def _labels(db: sqlite3.Connection, entries: Sequence[IndexEntry]) -> dict[str, int]:
    """Return the label number of each facet value and shared text in `entries`, adding any new labels."""
    counts = Counter(chain.from_iterable(each.texts for each in entries))
    facets = dict.fromkeys(chain.from_iterable(each.facets for each in entries))
    asked = json.dumps(
        [*facets, *(text for text in counts if len(text) < _LONGEST_LABEL)], ensure_ascii=False
    )
    query = "SELECT text, number FROM json_each(?) CROSS JOIN labels ON text = value"
    known: dict[str, int] = dict(db.execute(query, (asked,)))
    shared = [text for text, count in counts.items() if count >= _SHARED_FROM and len(text) < _LONGEST_LABEL]
    for text in (*facets, *shared):
        if text not in known:
            known[text] = db.execute("INSERT INTO labels (text) VALUES (?)", (text,)).lastrowid or 0
            if text not in facets:
                row = _row(known[text], text)
                db.execute("INSERT INTO label_words (rowid, text) VALUES (?, ?)", (row, text[1:]))
    return known


def _row(number: int, text: str) -> int:
    """Return the id of the full-text row that stores `text` for the record or label with this `number`.

    `text` comes from `_texts`, so its first character is the digit of its Dublin Core element's slot.
    """
    return number << SLOT_BITS | int(text[0], 16)


def _only(element: str) -> str:
    """Return the SQL clause that keeps the full-text rows of one element, or no clause for ''."""
    return f"WHERE rowid & {SLOT_MASK} = {SLOTS[element]}" if element else ""


def _texts(graph: Nodes) -> tuple[str, ...]:
    """Return a record's texts as the index stores them: each is its slot's digit, and then its words.

    Most values are in the graph several times. So a text is left out if an earlier text of the same element
    contains it. A text without an element is left out if any other text contains it.
    """
    texts = []
    indexed = dict.fromkeys(SLOTS, "")
    rest = []
    for element, _, term in searched_texts(graph):
        spaced = _short_words(term) if len(term) < _LONGEST_LABEL else _recent_words(text_of(term))
        if not element:
            rest.append(spaced)
        elif spaced not in indexed[element]:
            indexed[element] += spaced
            texts.append(_DIGITS[element] + spaced[1:-1])
    everything = "".join(indexed.values())
    for spaced in rest:
        if spaced not in everything:
            everything += spaced
            texts.append(_DIGITS[""] + spaced[1:-1])
    return tuple(texts)


def _spaced_words(text: str) -> str:
    """Return a text's normalised words, with one space between them and one at each end."""
    return f" {' '.join(words(text))} "


# The same text often comes twice in a record, with and without a language tag.
_recent_words = lru_cache(maxsize=64)(_spaced_words)


@lru_cache(maxsize=4096)
def _short_words(term: str) -> str:
    """Return a short literal's normalised words, spaced as by `_spaced_words`. The result is cached."""
    return _recent_words(text_of(term))


def _days(terms: Sequence[str]) -> list[int]:
    """Convert RDF terms to day numbers, and drop any out of range. Return [] if any term is not an integer.

    Imported RDF can have any text where a day number is expected.
    """
    try:
        return [day for term in terms if abs(day := int(text_of(term))) < _FURTHEST_DAY]
    except ValueError:
        return []
