"""File locks between processes.

They use SQLite's locking, so they work on every system and are released when their process dies.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from dalod.store.database import file_uri


@contextmanager
def shared(path: Path, seconds: float = 60) -> Iterator[None]:
    """Hold a shared lock on a file. Raises `sqlite3.OperationalError` if the file is gone, or stays locked."""
    with closing(_connect(path, "ro", seconds)) as db:
        db.execute("BEGIN")
        db.execute("SELECT 1 FROM sqlite_schema").fetchall()
        yield


@contextmanager
def exclusive(path: Path, seconds: float = 60) -> Iterator[None]:
    """Hold an exclusive lock on a file, and create the file if it is missing.

    Raises `sqlite3.OperationalError` if the file is still locked after `seconds`.
    """
    with closing(_connect(path, "rwc", seconds)) as db:
        db.execute("PRAGMA journal_mode = MEMORY")
        db.execute("BEGIN EXCLUSIVE")
        yield


def _connect(path: Path, mode: str, seconds: float) -> sqlite3.Connection:
    address = file_uri(path, mode)
    return sqlite3.connect(address, timeout=seconds, isolation_level=None, check_same_thread=False, uri=True)
