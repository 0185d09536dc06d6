"""Open a store's folder for reading, or for a write that succeeds or fails as a whole. The folder has:

catalog.sqlite    the records, and the text index
graphs/NAME/      the triple store, as a snapshot that never changes; catalog.sqlite names the current one
images/           the originals of pictures, and their derivatives
workbench/        logins, uploads and the staff's search index, all of which can be lost
commit.lock       held while a write is stamped and committed
catch-up.lock     held while a triple store that is behind is brought up to date
"""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.staged_files import uninterrupted
from dalod.store import locks, schema
from dalod.store.database import check_sqlite, file_uri
from dalod.store.failures import if_read_only, reporting_failures
from dalod.store.images.sweep import sweep
from dalod.store.public_view import PublicView
from dalod.store.search import text_index
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction
from dalod.store.triples import snapshots
from dalod.store.triples.backlog import Backlog
from dalod.store.triples.catch_up import catch_up
from dalod.store.triples.update import ShareProgress

if TYPE_CHECKING:
    from dalod.run.options import StrPath

_NO_STORE = gettext("there is no store here. Check the path, or make one with `dalod load`.").or_in_browser(
    gettext("The store is missing. Tell whoever runs the server.")
)
_BUSY = gettext("The catalogue is busy with a long write, so nothing was saved. Try again in a minute.")
_NO_SNAPSHOT = gettext("the triple store cannot be opened. Run `dalod rebuild`.").or_in_browser(
    gettext("The triple store cannot be opened. Ask whoever runs the server to rebuild it.")
)
_READ_ONLY = gettext(
    "an earlier dalod made this store, and it must be upgraded before it is read, but it is read-only. "
    "Open it once with an account that may write to it, or copy the folder and use the copy."
)
_READ_ONLY_AND_BEHIND = gettext(
    "the triple store must be brought up to date before a query, but the store is read-only. "
    "Run one query with an account that may write to it, or copy the folder and use the copy."
)
CATALOG_FILE = "catalog.sqlite"
_COMMIT_LOCK = "commit.lock"
_WAIT_SECONDS = 0.2
_HIDDEN_ON_WINDOWS = {"desktop.ini", "thumbs.db", "$recycle.bin", "system volume information"}
_NOT_EMPTY = gettext("this holds other files, and no store. Give --store a new or empty folder.")


class StoreBusy(DalodError):
    """The error raised when a write gives up waiting for another write to finish."""


class StoreFolder:
    """Read and write access to a whole store, private values included.

    Only the staff's code uses this class. Code that serves the public gets a `PublicStore`.
    """

    def __init__(self, folder: StrPath, waiting: Callable[[], None] = lambda: None) -> None:
        """Refer to the store in `folder`. `waiting` is called once when a write must wait for another."""
        check_sqlite()
        self.folder = Path(folder)
        self.file = self.folder / CATALOG_FILE
        self.commit_lock = self.folder / _COMMIT_LOCK
        self._waiting = waiting

    @contextmanager
    def read(self, settled: bool = False) -> Iterator[StaffView]:
        """Yield a view of the whole store at one moment, which later writes do not change.

        With `settled`, wait for any commit in progress. Every write that the view does not include then has a
        datestamp of `view.now` or later.
        """
        with reporting_failures(self.folder), closing(self._connect()) as db:
            yield StaffView(db, begin_read(db, self.folder, settled))

    @contextmanager
    def write(self, create: bool = False, patience: float = inf) -> Iterator[Transaction]:
        """Yield a transaction that commits when the `with` block ends.

        If the block fails or the process is killed, the store is unchanged. With `create`, a missing store is
        created. This method waits for any other write to finish, and raises `StoreBusy` after `patience`
        seconds.
        """
        with reporting_failures(self.folder):
            if create:
                self.create_folder()
            with closing(self._connect()) as db:
                self._begin(db, create, patience)
                sweep_images = False
                try:
                    writing = Transaction(db, datestamp_now(), self.folder)
                    yield writing
                    writing.finish()
                    self._commit(writing)
                    sweep_images = writing.sweep_images
                finally:
                    self._tidy(db, sweep_images)

    @contextmanager
    def locked(self, patience: float = inf) -> Iterator[StaffView]:
        """Yield a view that holds the write lock, and commit its changes when the `with` block ends.

        This is for upkeep that changes no record. Unlike `write`, it does not count as a revision. As after
        a write, old snapshots are then removed. `patience` is as for `write`.
        """
        with closing(self._connect()) as db:
            self._begin(db, create=False, patience=patience)
            try:
                yield StaffView(db, datestamp_now())
                db.execute("COMMIT")
            finally:
                self._tidy(db, sweep_images=False)

    def snapshot(self) -> AbstractContextManager[Path]:
        """Return a context manager that yields the folder of the current triple store, to open read-only.

        A triple store that is behind is first brought up to date. The folder is not removed before the `with`
        block ends.
        """
        return lease_snapshot(self.folder, self.read, self.catch_up)

    def triples_are_behind(self) -> bool:
        """Return whether the triple store lacks changes that a load deferred, and so must not be queried."""
        with self.read() as view:
            return Backlog(view).is_behind

    def catch_up(self, progress: ShareProgress | None = None) -> None:
        """Bring the triple store up to date, if it is behind. Other programs can read and write meanwhile."""
        with reporting_failures(self.folder), if_read_only(_READ_ONLY_AND_BEHIND, self.folder):
            catch_up(self, progress, self._waiting)

    def repair(self) -> None:
        """Rebuild the triple store if it is missing, and the text index if it is missing or of another version.

        A triple store that is behind is left for `catch_up`.
        """
        with self.read() as view:
            whole = snapshots.is_whole(snapshots.folder_of(self.folder, view.snapshot_name))
            if (whole or Backlog(view).is_behind) and view.index_version == text_index.VERSION:
                return
        with self.write():
            pass

    def upgrade(self) -> None:
        """Upgrade a store of an older format to the current format.

        If the process is killed, the store stays intact, in either the old format or the new format.
        """
        with (
            reporting_failures(self.folder),
            if_read_only(_READ_ONLY, self.folder),
            closing(self._connect()) as db,
        ):
            self._begin(db, create=False, patience=inf)
            db.execute("COMMIT")

    def create_folder(self) -> None:
        """Create the store's folder with a blank database, unless the database exists.

        Raise `DalodError` if the folder has other files and no database.
        """
        if self.file.exists():
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        others = [
            path
            for path in self.folder.iterdir()
            if not (is_hidden(path) or path.name.startswith(self.file.name))
        ]
        # Another first load may have made the store meanwhile.
        if others and not self.file.exists():
            raise DalodError(_NOT_EMPTY, Position(str(self.folder)))
        # Only the owner may read the file, since it has the private fields and the id key.
        os.close(os.open(self.file, os.O_CREAT | os.O_WRONLY, 0o600))

    def _connect(self) -> sqlite3.Connection:
        return connect(self.folder, "rw")

    def _begin(self, db: sqlite3.Connection, create: bool, patience: float) -> None:
        if not schema.is_blank(db):
            schema.check(db, self.folder)
        elif not create:
            raise DalodError(_NO_STORE, Position(str(self.folder)))
        # Short waits, since SQLite's own would not notice Ctrl-C.
        db.execute(f"PRAGMA busy_timeout = {_WAIT_SECONDS * 1000:.0f}")
        # The page size applies to a new store. With the default, up to a third of each page stays empty.
        db.executescript("PRAGMA page_size = 16384; PRAGMA mmap_size = 0; PRAGMA cache_size = -16000;")
        for attempt in count():
            try:
                db.executescript(
                    "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304; BEGIN IMMEDIATE;"
                )
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                    raise
                if attempt * _WAIT_SECONDS >= patience:
                    raise StoreBusy(_BUSY) from None
                if attempt == 2:
                    self._waiting()
        if schema.version(db) < schema.FORMAT_VERSION:
            schema.upgrade(db)
        self.commit_lock.touch()

    def _commit(self, writing: Transaction) -> None:
        """Set a write's datestamp to the current time, and commit the write.

        If the datestamp were the time when the write began, a harvester that came during a long load would
        never get that load's records.
        """
        with uninterrupted(), locks.exclusive(self.commit_lock):
            writing.stamp(datestamp_now())
            writing.db.execute("PRAGMA wal_autocheckpoint = 0")
            writing.db.execute("COMMIT")

    def _tidy(self, db: sqlite3.Connection, sweep_images: bool) -> None:
        """Remove old snapshots and unused images, and empty the write-ahead log, even after a failed write.

        The write lock is held during the removal, so that another write's new snapshot is not mistaken for an
        old one. Unused images are looked for once a day, or now if `sweep_images` is set.
        """
        with suppress(sqlite3.Error, OSError):
            db.rollback()
            db.execute("BEGIN IMMEDIATE")
            view = None if schema.is_blank(db) else StaffView(db, "")
            snapshots.remove_others(self.folder, Backlog(view).last_snapshot if view else None)
            if view:
                with suppress(sqlite3.Error, OSError):
                    sweep(view, self.folder, sweep_images)
            db.rollback()
            db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def connect(folder: Path, mode: str) -> sqlite3.Connection:
    """Open a store's database, in the mode `ro` or `rw`."""
    file = folder / CATALOG_FILE
    if not file.is_file():
        raise DalodError(_NO_STORE, Position(str(folder)))
    address = file_uri(file, mode)
    db = sqlite3.connect(address, timeout=30, isolation_level=None, check_same_thread=False, uri=True)
    db.execute("PRAGMA mmap_size = 268435456")
    return db


def begin_read(db: sqlite3.Connection, folder: Path, settled: bool) -> str:
    """Begin a read transaction, and return the current time as a datestamp. An older store is first upgraded.

    With `settled`, wait for any commit in progress. Every write that the transaction does not see then has
    that datestamp or a later one.
    """
    now = begin_read_as_it_is(db, folder, settled)
    if schema.version(db) < schema.FORMAT_VERSION:
        db.rollback()
        StoreFolder(folder).upgrade()
        return begin_read(db, folder, settled)
    return now


def begin_read_as_it_is(db: sqlite3.Connection, folder: Path, settled: bool = False) -> str:
    """Begin a read transaction without upgrading an older store, and return the time as `begin_read` does."""
    with ExitStack() as stack:
        if settled and (lock := folder / _COMMIT_LOCK).exists():
            stack.enter_context(locks.shared(lock))
        db.execute("BEGIN")
        blank, now = schema.is_blank(db), datestamp_now()
    if blank:
        raise DalodError(_NO_STORE, Position(str(folder)))
    schema.check(db, folder)
    return now


@contextmanager
def lease_snapshot(
    folder: Path, read: Callable[[], AbstractContextManager[PublicView]], when_behind: Callable[[], None]
) -> Iterator[Path]:
    """Yield the folder of the triple store's current snapshot, and prevent its removal while it is in use.

    If the triple store is behind, `when_behind` is called, and must bring it up to date or raise an exception.
    """
    for _ in range(5):
        with read() as view:
            snapshot = snapshots.folder_of(folder, view.snapshot_name)
        with ExitStack() as lease:
            try:
                lease.enter_context(snapshots.lease(snapshot))
            except sqlite3.OperationalError:
                store = StoreFolder(folder)
                if store.triples_are_behind():
                    when_behind()
                else:
                    # Either a write has just replaced it, or it was lost, and any write makes it again.
                    store.repair()
                continue
            yield snapshot
            return
    raise DalodError(_NO_SNAPSHOT, Position(str(folder)))


def is_hidden(path: Path) -> bool:
    """Return whether a file is one that file managers hide, such as `.DS_Store` or `Thumbs.db`."""
    return path.name.startswith(".") or path.name.lower() in _HIDDEN_ON_WINDOWS


def datestamp_now() -> str:
    """Return the time in UTC, in the form 2010-10-28T03:00:00Z."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
