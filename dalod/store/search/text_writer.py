"""Add records to the text index, and remove them. `text_index` describes the index, and reads it."""

import json
import sqlite3
from array import array
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import chain

from dalod.core.graphs import Graphs
from dalod.store.bulk_rows import SEGMENT_BYTES, execute_for_rows
from dalod.store.graph_codec import unpack_graph
from dalod.store.numbered_nodes import NumberedNodes
from dalod.store.search import index_entry
from dalod.store.search.index_entry import IndexEntry, checksum
from dalod.store.search.text_index import CATEGORY, FILLED, SLOT_BITS, TYPE

_SHARED_FROM = 8
"""How many records of a batch must share a text for it to be indexed once, as a label."""
_LONGEST_LABEL = 600
_FEW_RECORDS = 100
"""In a batch of more records than this, a text that occurs only once is not looked up among the labels."""
_BETWEEN_VALUES = " ¶ "
_SLOT_OF = {f"{slot:x}": slot for slot in range(1 << SLOT_BITS)}

_FTS = "fts5 (text, columnsize = 0, tokenize = \"ascii tokenchars ',;:'\""
_TABLES = {
    "labels": "TABLE labels (number INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE, uses DEFAULT 0)",
    "entries": "TABLE entries "
    "(serial INTEGER PRIMARY KEY, collection, labels, earliest, latest, title_length, checksum)",
    # A copy of the records' texts would be larger than their index. `remove` gets them from the graphs.
    "words": f"VIRTUAL TABLE words USING {_FTS}, content = '')",
    "label_words": f"VIRTUAL TABLE label_words USING {_FTS})",
}


def create(db: sqlite3.Connection) -> None:
    """Create an empty text index, replacing any existing one, within the caller's transaction."""
    for name, definition in _TABLES.items():
        db.execute(f"DROP TABLE IF EXISTS {name}")
        db.execute(f"CREATE {definition}")
    db.execute("INSERT INTO words (words, rank) VALUES ('hashsize', ?)", (SEGMENT_BYTES,))


def add(db: sqlite3.Connection, collection: int, entries: Sequence[tuple[int, IndexEntry]]) -> None:
    """Index records of one collection, each given as its serial and its entry."""
    labels = _labels(db, [each for _, each in entries])
    rows = []
    own: dict[int, str] = {}
    used = array("I")
    for serial, (texts, facets, *figures, _) in entries:
        carried = array("I", [*filter(None, map(labels.get, facets + texts))])
        _add_own_rows(own, serial, texts, labels)
        rows.append((serial, collection, carried.tobytes(), *figures))
        used += carried
    _count_uses(db, used, 1)
    execute_for_rows(db, "INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
    # FTS5 writes a new segment whenever a row comes out of order.
    db.executemany("INSERT INTO words (rowid, text) VALUES (?, ?)", sorted(own.items()))


def remove(db: sqlite3.Connection, serials: Sequence[int]) -> bool:
    """Remove records from the text index, with the labels that no other record has, and return True.

    Call this while the records still have the graphs that were indexed, since FTS5 must be given the words to
    remove. If a graph now gives other words, as it may after an upgrade of Python or OpenCC, remove nothing and
    return False. The caller must then rebuild the index.
    """
    stored = db.execute(
        "SELECT serial, labels, checksum, graph FROM entries CROSS JOIN contents USING (serial) "
        "WHERE serial IN (SELECT value FROM json_each(?))",
        (json.dumps(serials),),
    ).fetchall()
    used = array("I", b"".join(labels for _, labels, _, _ in stored))
    query = "SELECT number, text FROM json_each(?) CROSS JOIN labels ON number = json_each.value"
    numbers = json.dumps(sorted(set(used)))
    label_texts = dict(db.execute(query, (numbers,)).fetchall())
    graphs = Graphs.of([unpack_graph(graph) for *_, graph in stored])
    own: dict[int, str] = {}
    for (serial, labels, indexed, _), texts in zip(
        stored, index_entry.texts(graphs, NumberedNodes.of(graphs)), strict=True
    ):
        if checksum(texts) != indexed:
            return False
        _add_own_rows(own, serial, texts, set(map(label_texts.get, array("I", labels))))
    db.executemany("INSERT INTO words (words, rowid, text) VALUES ('delete', ?, ?)", sorted(own.items()))
    db.executemany("DELETE FROM entries WHERE serial = ?", zip(serials))
    _count_uses(db, used, -1)
    unused = dict(db.execute(query + " AND NOT uses", (numbers,)).fetchall())
    db.executemany("DELETE FROM labels WHERE number = ?", zip(unused))
    shared = [
        _row(number, text) for number, text in unused.items() if text[0] not in (TYPE, CATEGORY, FILLED)
    ]
    db.executemany("DELETE FROM label_words WHERE rowid = ?", zip(shared))
    return True


def _add_own_rows(rows: dict[int, str], serial: int, texts: Iterable[str], labels: Container[object]) -> None:
    """Put those of a record's `texts` that are not among `labels` into `rows`, the full-text rows by id."""
    for text in texts:
        if text not in labels:
            row = _row(serial, text)
            rows[row] = rows[row] + _BETWEEN_VALUES + text[1:] if row in rows else text[1:]


def _count_uses(db: sqlite3.Connection, labels: Iterable[int], step: int) -> None:
    """Add `step` to the use count of each label number in `labels`, once for each occurrence."""
    counts = [(count * step, number) for number, count in Counter(labels).items()]
    db.executemany("UPDATE labels SET uses = uses + ? WHERE number = ?", counts)


def _labels(db: sqlite3.Connection, entries: Sequence[IndexEntry]) -> dict[str, int]:
    """Return the label number of each facet value and shared text in `entries`, adding any new labels."""
    counts = Counter(chain.from_iterable(each.texts for each in entries))
    facets = dict.fromkeys(chain.from_iterable(each.facets for each in entries))
    fewest = 2 if len(entries) > _FEW_RECORDS else 1
    texts = [text for text, count in counts.items() if count >= fewest and len(text) < _LONGEST_LABEL]
    query = "SELECT text, number FROM json_each(?) CROSS JOIN labels ON text = value"
    known: dict[str, int] = dict(db.execute(query, (json.dumps([*facets, *texts], ensure_ascii=False),)))
    for text in (*facets, *(text for text in texts if counts[text] >= _SHARED_FROM)):
        if text not in known:
            known[text] = db.execute("INSERT INTO labels (text) VALUES (?)", (text,)).lastrowid or 0
            if text not in facets:
                row = _row(known[text], text)
                db.execute("INSERT INTO label_words (rowid, text) VALUES (?, ?)", (row, text[1:]))
    return known


def _row(number: int, text: str) -> int:
    """Return the id of the full-text row that stores `text` for the record or label with this `number`.

    `text` is one of `IndexEntry.texts`, so its first character is the digit of its Dublin Core element's slot.
    """
    return number << SLOT_BITS | _SLOT_OF[text[0]]
