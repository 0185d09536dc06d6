"""The workbench's folder of temporary data inside a store.

Losing its contents does no harm, and it can be written while a load has the store locked.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from zlib import crc32

from dalod.store.failures import reporting_failures
from dalod.store.folder import StoreFolder

_NAME = "workbench"


def exists(store: StoreFolder) -> bool:
    """Return whether the workbench's folder has been created in a store."""
    return (store.folder / _NAME).is_dir()


def folder(store: StoreFolder) -> Path:
    """Return the workbench's folder in a store, and create it if need be."""
    path = store.folder / _NAME
    path.mkdir(0o700, exist_ok=True)
    return path


@contextmanager
def database(store: StoreFolder, name: str, tables: str) -> Iterator[sqlite3.Connection]:
    """Open a database in the workbench's temporary folder, for one transaction.

    `tables` is the SQL that creates its tables. The file's name includes a checksum of that SQL, so changing
    the tables starts a new file and needs no migration. Only the modules of `dalod.store` may call this
    function.
    """
    with reporting_failures(store.folder):
        path = folder(store) / f"{name}-{crc32(tables.encode()):08x}.sqlite"
        with closing(sqlite3.connect(path, timeout=30)) as db:
            db.executescript(f"PRAGMA secure_delete = ON; {tables}")
            with db:
                yield db
