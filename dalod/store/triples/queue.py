"""Collect one write's changes for the triple store, and apply them or defer them as the write ends."""

from collections.abc import Iterable
from pathlib import Path

from dalod.authority.entries import Authority
from dalod.store.public_view import Collection
from dalod.store.staff_view import StaffView
from dalod.store.triples import snapshots
from dalod.store.triples.authority_graphs import changed_entries
from dalod.store.triples.backlog import Backlog, is_quicker_to_rebuild
from dalod.store.triples.update import make_snapshot


class TripleQueue:
    """The changes that the write numbered `revision` makes to the triple store.

    The records wait in a temporary table. A write that changes most of them rebuilds the triple store, and so
    need not copy their former graphs into the store's file.
    """

    def __init__(self, view: StaffView, folder: Path, revision: int) -> None:
        self._view = view
        self._folder = folder
        self._revision = revision
        self._backlog = backlog = Backlog(view)
        last = backlog.last_snapshot
        is_whole = snapshots.is_whole(snapshots.folder_of(folder, last))
        self.defer = backlog.is_behind and not (is_whole and backlog.is_small())
        """Whether to leave the changes in the backlog, so that the triple store is behind after this write.

        By default a write defers only if the triple store is far behind already.
        """
        self.from_nothing = not is_whole and not backlog.is_behind
        """Whether to make the whole triple store again from the records."""
        view.db.execute("CREATE TEMP TABLE queued (collection, serial, old_graph)")

    def add(self, collection: Collection, serials: Iterable[int]) -> None:
        """Queue the triples of public records to be added."""
        if not self.from_nothing:
            rows = [(collection.number, serial) for serial in serials]
            self._view.db.executemany("INSERT INTO queued VALUES (?, ?, NULL)", rows)

    def retire(self, collection: Collection, serials: Iterable[int]) -> None:
        """Queue records' triples to be removed. Call this while the records still have their old contents."""
        query = "INSERT INTO queued SELECT ?, serial, graph FROM contents WHERE serial = ?"
        self._view.db.executemany(query, [(collection.number, serial) for serial in serials])

    def change_authority(self, old: Authority | None, new: Authority, ids: Iterable[str] | None) -> None:
        """Queue an authority's change from `old` to `new`, unless neither is public.

        `ids` has the ids of the changed entries, or is None if all changed.
        """
        if new.public or (old and old.public):
            entries = changed_entries(self._view.base, old, new, ids)
            self._backlog.add_entries(self._revision, new.name, entries)

    def finish(self) -> None:
        """Add the queued changes to the backlog, and apply the whole backlog unless `defer` is set."""
        db, backlog = self._view.db, self._backlog
        (retired,) = db.execute("SELECT count(old_graph) FROM queued").fetchone()
        if self.from_nothing or is_quicker_to_rebuild(self._view, retired):
            backlog.want_rebuild(self._revision)
        else:
            db.execute("INSERT INTO record_backlog SELECT ?, * FROM queued", (self._revision,))
        if backlog.is_empty():
            return
        if self.defer:
            backlog.fall_behind()
        else:
            backlog.adopt(make_snapshot(self._view, self._folder).name, self._revision)
