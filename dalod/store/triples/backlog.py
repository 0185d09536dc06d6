"""The backlog: the changes to public records and authorities that the triple store does not have yet.

Every write adds its changes to the backlog. Most writes then apply the backlog before they commit. A write
that does not apply it leaves the triple store *behind*: the name of the last snapshot moves from the setting
`snapshot` to `stale_snapshot`, where no query can find it.
"""

import sqlite3
from collections.abc import Iterable, Iterator

from dalod.core.terms import Nodes
from dalod.store.graph_codec import unpack_graph
from dalod.store.staff_view import StaffView

_FEW = 500
"""The most records and entries that a backlog can have, and still be applied in a second or two."""
_REMOVAL_COST = 4
"""How many records can be loaded in the time that it takes to remove one record's triples."""


class Backlog:
    """The backlog of a store, as `view` sees it."""

    def __init__(self, view: StaffView) -> None:
        self._view = view
        self._db = view.db

    @property
    def last_snapshot(self) -> str | None:
        """The name of the newest snapshot, even if it is stale, or None if the store has had no snapshot."""
        return self._view.snapshot_name or self._view.setting("stale_snapshot") or None

    @property
    def is_behind(self) -> bool:
        """Whether a committed write has left its changes in the backlog."""
        return self._view.setting("stale_snapshot") is not None

    def is_empty(self) -> bool:
        """Return whether the last snapshot has every change."""
        return not self._size() and not self._rebuild_wanted()

    def is_small(self) -> bool:
        """Return whether the backlog is so small that any write can apply it without a noticeable delay."""
        whole_authority = self._db.execute("SELECT 1 FROM entry_backlog WHERE id IS NULL").fetchone()
        return self._size() <= _FEW and not whole_authority and not self._rebuild_wanted()

    def needs_rebuild(self) -> bool:
        """Return whether to make the triple store from nothing, and not by changing the last snapshot."""
        (retired,) = self._db.execute("SELECT count(old_graph) FROM record_backlog").fetchone()
        return self._rebuild_wanted() or is_quicker_to_rebuild(self._view, retired)

    def added(self) -> dict[int, int]:
        """Return how many records have triples to be added, by collection number."""
        query = (
            "SELECT collection, count(DISTINCT serial) FROM record_backlog WHERE old_graph IS NULL GROUP BY 1"
        )
        return dict(self._db.execute(query))

    def new_graphs(self, collection: int) -> Iterator[Nodes]:
        """Iterate over the current graphs of a collection's added records that are still public."""
        query = (
            "SELECT graph FROM public_records WHERE serial IN "
            "(SELECT serial FROM record_backlog WHERE collection = ? AND old_graph IS NULL)"
        )
        return (unpack_graph(blob) for (blob,) in self._db.execute(query, (collection,)))

    def retired(self) -> dict[int, int]:
        """Return how many former graphs of records are to be removed, by collection number."""
        query = "SELECT collection, count(*) FROM record_backlog WHERE old_graph IS NOT NULL GROUP BY 1"
        return dict(self._db.execute(query))

    def old_graphs(self, collection: int) -> Iterator[Nodes]:
        """Iterate over the former graphs of a collection's changed, withheld and withdrawn records."""
        query = "SELECT old_graph FROM record_backlog WHERE collection = ? AND old_graph IS NOT NULL"
        return (unpack_graph(blob) for (blob,) in self._db.execute(query, (collection,)))

    def stale_entries(self) -> dict[str, set[tuple[str, str]] | None]:
        """Return the entries to write again, as (id, IRI), by authority. None means the whole authority."""
        stale: dict[str, set[tuple[str, str]] | None] = {}
        for name, id, iri in self._db.execute("SELECT authority, id, iri FROM entry_backlog"):
            if id is None:
                stale[name] = None
            elif (entries := stale.setdefault(name, set())) is not None:
                entries.add((id, iri))
        return stale

    def add_entries(self, revision: int, name: str, entries: Iterable[tuple[str, str]] | None) -> None:
        """Add entries of the authority `name`, each as (id, IRI). None stands for the whole authority."""
        rows = [(None, None)] if entries is None else entries
        self._db.executemany(
            "INSERT INTO entry_backlog VALUES (?, ?, ?, ?)", [(revision, name, *row) for row in rows]
        )

    def want_rebuild(self, revision: int) -> None:
        """Replace the whole backlog with a request to make the triple store from nothing."""
        self._remove_up_to(revision)
        _put(self._db, "rebuild_triples", revision)

    def fall_behind(self) -> None:
        """Hide the last snapshot from queries, because the backlog has changes that the snapshot lacks."""
        _put(self._db, "stale_snapshot", self.last_snapshot or "")
        self._db.execute("DELETE FROM settings WHERE name = 'snapshot'")

    def adopt(self, snapshot: str, revision: int) -> None:
        """Make `snapshot` the last snapshot. It must have the changes of every write up to `revision`.

        Queries get the snapshot only if no later write has added to the backlog.
        """
        self._remove_up_to(revision)
        self._db.execute("DELETE FROM settings WHERE name = 'stale_snapshot'")
        _put(self._db, "snapshot", snapshot)
        if not self.is_empty():
            self.fall_behind()

    def _remove_up_to(self, revision: int) -> None:
        self._db.execute("DELETE FROM record_backlog WHERE revision <= ?", (revision,))
        self._db.execute("DELETE FROM entry_backlog WHERE revision <= ?", (revision,))
        self._db.execute("DELETE FROM settings WHERE name = 'rebuild_triples' AND value <= ?", (revision,))

    def _rebuild_wanted(self) -> bool:
        return self._view.setting("rebuild_triples") is not None

    def _size(self) -> int:
        query = "SELECT (SELECT count(*) FROM record_backlog) + (SELECT count(*) FROM entry_backlog)"
        return int(self._db.execute(query).fetchone()[0])


def is_quicker_to_rebuild(view: StaffView, retired: int) -> bool:
    """Return whether loading all public records is quicker than removing the triples of `retired` records."""
    return retired > _FEW and retired * _REMOVAL_COST > sum(each.live for each in view.collections.values())


def _put(db: sqlite3.Connection, name: str, value: object) -> None:
    db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))
