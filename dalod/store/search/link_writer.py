"""Add records to the link index, and remove them. `link_index` describes the index, and reads it."""

import json
import sqlite3
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, compress, repeat
from operator import itemgetter

from dalod.core.graphs import Graphs
from dalod.store.bulk_rows import SEGMENT_BYTES
from dalod.store.graph_codec import unpack_graph
from dalod.store.numbered_nodes import NumberedNodes
from dalod.store.search import link_finder
from dalod.store.search.link_entry import ROLES, NodeRow, Row, as_node, bare_row
from dalod.store.search.link_finder import LinkEntry
from dalod.store.search.link_index import LinkIndex

_MOST_WAITING = 25_000
"""How many nodes may wait in memory before they are saved."""

_COLUMNS = [f'"{role}"' for role in ROLES]
_DESCRIBED = ", ".join(NodeRow._fields[2:])
_NEW = ", ".join(f"excluded.{name}" for name in NodeRow._fields[2:])
_VALUES = "?, ?" + ", nullif(?, '')" * 5
"""The SQL values of the columns `_DESCRIBED`, which take the fields of a `Row` from its third on."""
_TABLES = {
    # `varies` is set once two records have described the node differently.
    "nodes": f"TABLE nodes (number INTEGER PRIMARY KEY, iri, {_DESCRIBED}, collection, records, varies)",
    "record_links": "TABLE record_links (serial INTEGER PRIMARY KEY, "
    + ", ".join(f"{column} DEFAULT x''" for column in _COLUMNS)
    + ")",
    "node_records": f"VIRTUAL TABLE node_records USING fts5 ({', '.join(_COLUMNS)}, "
    "content = '', columnsize = 0, detail = column, tokenize = ascii)",
}
_SAVE_NODE = (
    f"INSERT INTO nodes VALUES (?, ?, {_VALUES}, ?, ?, 0) ON CONFLICT (number) DO UPDATE "
    f"SET records = records + excluded.records, varies = varies OR ({_DESCRIBED}) IS NOT ({_NEW})"
)
_DESCRIBE_NODE = f"UPDATE nodes SET ({_DESCRIBED}) = ({_VALUES})"


class LinkWriter:
    """Changes the link index within one write. Call `save_nodes` before the index is read or committed.

    A node's number is a hash, so each node belongs on another page of the table. The nodes of many batches
    therefore wait, to be saved in the order of their numbers.
    """

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._collection = 0
        self._waiting: dict[Row, int] = {}
        """The number of added records for each node that is not saved yet. The newest row comes last."""

    def create(self) -> None:
        """Create an empty link index, replacing any existing one."""
        self._waiting = {}
        for name, definition in _TABLES.items():
            self._db.execute(f"DROP TABLE IF EXISTS {name}")
            self._db.execute(f"CREATE {definition}")
        for column in ("namesake", "parent", "latitude"):
            self._db.execute(f"CREATE INDEX nodes_by_{column} ON nodes ({column}) WHERE {column} IS NOT NULL")
        self._db.execute("CREATE INDEX varying_nodes ON nodes (number) WHERE varies")
        query = "INSERT INTO node_records (node_records, rank) VALUES ('hashsize', ?)"
        self._db.execute(query, (SEGMENT_BYTES,))

    def add(self, collection: int, entries: Sequence[tuple[int, LinkEntry]]) -> None:
        """Index records of one collection, each given as its serial and its entry."""
        if collection != self._collection or len(self._waiting) > _MOST_WAITING:
            self.save_nodes()
        self._collection, waiting = collection, self._waiting
        for row, count in Counter(chain.from_iterable(rows for _, (_, rows) in entries)).items():
            waiting[row] = waiting.pop(row, 0) + count
        # FTS5 writes a new segment whenever a row comes out of order.
        serials, *roles = zip(*sorted((serial, *roles) for serial, (roles, _) in entries), strict=True)
        columns, marks, used = _in_use(roles)
        self._db.executemany(
            f"INSERT INTO record_links (serial{columns}) VALUES (?{marks})",
            zip(serials, *(map(bytearray, each) for each in used), strict=True),
        )
        self._db.executemany(
            f"INSERT INTO node_records (rowid{columns}) VALUES (?{marks})",
            zip(serials, *map(_as_words, used), strict=True),
        )

    def save_nodes(self) -> None:
        """Save the nodes of the records that were added."""
        waiting, self._waiting = self._waiting, {}
        if not waiting:
            return
        ordered = sorted(waiting, key=itemgetter(0))
        self._db.executemany(_SAVE_NODE, ((*row, self._collection, waiting[row]) for row in ordered))
        # The newest description of a node replaces the stored one, unless the newest has no name.
        if varying := self._varying(row[0] for row in waiting):
            self._describe([row for row in waiting if row[0] in varying and as_node(row).labels])

    def remove(self, serials: Sequence[int]) -> None:
        """Remove records from the link index, with the nodes and node descriptions that no other record has."""
        self.save_nodes()
        db = self._db
        query = "SELECT * FROM record_links WHERE serial IN (SELECT value FROM json_each(?)) ORDER BY serial"
        if not (rows := db.execute(query, (json.dumps(serials),)).fetchall()):
            return
        found, *roles = zip(*rows, strict=True)
        columns, marks, used = _in_use(roles)
        db.executemany(
            f"INSERT INTO node_records (node_records, rowid{columns}) VALUES ('delete', ?{marks})",
            zip(found, *map(_as_words, used), strict=True),
        )
        db.executemany("DELETE FROM record_links WHERE serial = ?", zip(found))
        counts = Counter(chain.from_iterable(set(array("Q", b"".join(row[1:]))) for row in rows))
        db.executemany("DELETE FROM nodes WHERE number = ? AND records = ?", counts.items())
        db.executemany("UPDATE nodes SET records = records - ?2 WHERE number = ?1", counts.items())
        self._describe([self._row_from_newest_record(number) for number in self._varying(counts)])

    def _varying(self, numbers: Iterable[int]) -> set[int]:
        """Return those of the nodes' `numbers` that records have described in more than one way."""
        if not self._db.execute("SELECT 1 FROM nodes WHERE varies LIMIT 1").fetchone():
            return set()
        query = "SELECT number FROM nodes WHERE varies AND number IN (SELECT value FROM json_each(?))"
        return {number for (number,) in self._db.execute(query, (json.dumps(list(numbers)),))}

    def _describe(self, rows: Sequence[Row]) -> None:
        """Replace the stored descriptions of nodes with those in `rows`."""
        self._db.executemany(_DESCRIBE_NODE + " WHERE number = ?", [(*row[2:], row[0]) for row in rows])

    def _row_from_newest_record(self, number: int) -> Row:
        """Return a node's row, built from the newest record (by serial) that links to the node."""
        serial = LinkIndex(self._db).newest_record(number)
        (packed,) = self._db.execute("SELECT graph FROM contents WHERE serial = ?", (serial,)).fetchone()
        graphs = Graphs.of([unpack_graph(packed)])
        [(_, rows)] = link_finder.entries(graphs, NumberedNodes.of(graphs))
        return next((row for row in rows if row[0] == number), (number, *bare_row("<>", "")[1:]))


def _in_use(roles: Sequence[Sequence[bytes]]) -> tuple[str, str, list[Sequence[bytes]]]:
    """Pick the roles in which any record has a node. `roles` has a column of packed numbers for each of `ROLES`.

    Return the picked roles' names and their question marks as SQL, each after a comma, and then their columns.
    """
    is_used = list(map(any, roles))
    names = "".join(f", {name}" for name in compress(_COLUMNS, is_used))
    return names, ", ?" * sum(is_used), list(compress(roles, is_used))


def _as_words(column: Sequence[bytes]) -> Iterable[str]:
    """Convert a column of `record_links` to one of `node_records`, in which each node is a hexadecimal word."""
    return map(bytes.hex, column, repeat(" "), repeat(8))
