"""Bring a triple store that is behind up to date, while other programs read and write the store."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from dalod.core.errors import DalodError
from dalod.store import locks
from dalod.store.triples import snapshots
from dalod.store.triples.backlog import Backlog
from dalod.store.triples.update import ShareProgress, make_snapshot

if TYPE_CHECKING:
    from dalod.store.folder import StoreFolder

_WAIT_SECONDS = 0.2


def catch_up(store: StoreFolder, progress: ShareProgress | None, waiting: Callable[[], None]) -> None:
    """Apply the store's backlog to its triple store, until no backlog is left.

    `waiting` is called if another catch-up is running, which this one then waits for.
    """
    while store.triples_are_behind():
        # This removes what a killed catch-up left, and fails early if the store is read-only.
        with store.locked():
            pass
        try:
            _catch_up_once(store, progress, waiting)
        finally:
            # This removes the old snapshot, or the unfinished one. If a write is running, that write does so.
            with suppress(DalodError, sqlite3.Error, OSError), store.locked(patience=0):
                pass


def _catch_up_once(store: StoreFolder, progress: ShareProgress | None, waiting: Callable[[], None]) -> None:
    """Apply the backlog as it is now. Writes that commit meanwhile leave the triple store behind still."""
    with _only_catch_up(snapshots.catch_up_lock(store.folder), waiting):
        with store.read() as view:
            if not (backlog := Backlog(view)).is_behind:
                return
            start, revision = backlog.last_snapshot, view.setting("revision")
            snapshot = make_snapshot(view, store.folder, progress)
        with store.locked() as view:
            # Otherwise a write has applied the backlog meanwhile, and its snapshot is the newer one.
            if (backlog := Backlog(view)).last_snapshot == start:
                backlog.adopt(snapshot.name, revision)


@contextmanager
def _only_catch_up(lock: Path, waiting: Callable[[], None]) -> Iterator[None]:
    """Hold the catch-up lock during the `with` block. `waiting` is called once if the lock is taken."""
    with ExitStack() as held:
        for attempt in count():
            try:
                # Short waits, since SQLite's own would not notice Ctrl-C.
                held.enter_context(locks.exclusive(lock, _WAIT_SECONDS))
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                    raise
                if attempt == 2:
                    waiting()
        yield
