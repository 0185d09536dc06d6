"""The workbench's folder of temporary data inside a store. Its contents can be lost, and no load locks it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from zlib import crc32

from dalod.store.folder import StoreFolder, reporting_failures


def folder(store: StoreFolder) -> Path:
    """Return the workbench's folder in a store, and create it if need be."""
    path = store.folder / "workbench"
    path.mkdir(0o700, exist_ok=True)
    return path


@contextmanager
def database(store: StoreFolder, name: str, tables: str) -> Iterator[sqlite3.Connection]:
    """Open a scratch database for one transaction. Only the modules of `dalod.store` may call this.

    The file is named after the text of its tables, so other tables mean a new file and no migration.
    """
    with reporting_failures(store.folder):
        path = folder(store) / f"{name}-{crc32(tables.encode()):08x}.sqlite"
        with closing(sqlite3.connect(path, timeout=30)) as db:
            db.executescript(f"PRAGMA secure_delete = ON; {tables}")
            with db:
                yield db
