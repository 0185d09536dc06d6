"""Create, lock and remove the snapshots of the triple store.

Oxigraph allows no reader while another process writes. So each write works on a copy, called a snapshot, and
readers open only finished snapshots. A copy costs little, since its data files are hard links.
"""

import os
import secrets
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from dalod.store import locks

_LEASE = "lease"


def folder_of(store: Path, name: str | None) -> Path:
    """Return the folder of a store's snapshot with this name, which need not exist."""
    return store / "graphs" / (name or "none")


def is_whole(folder: Path) -> bool:
    """Whether a snapshot is finished, and is not being removed."""
    return (folder / _LEASE).is_file() and (folder / "CURRENT").is_file()


@contextmanager
def lease(folder: Path) -> Iterator[None]:
    """Keep a snapshot from being removed. Raises `sqlite3.OperationalError` if it is gone already."""
    with locks.shared(folder / _LEASE):
        if not is_whole(folder):
            raise sqlite3.OperationalError("the snapshot is being removed")
        yield


def new(store: Path, start_from: Path | None) -> Path:
    """Create the folder of a new snapshot, empty or as a copy of another, and return its path."""
    folder = folder_of(store, secrets.token_hex(8))
    folder.mkdir(parents=True)
    for path in start_from.iterdir() if start_from else ():
        if path.suffix == ".sst":
            try:
                os.link(path, folder / path.name)
                continue
            except OSError:
                pass  # A file system without hard links.
        if path.name != _LEASE and not path.name.startswith("LOG"):
            shutil.copyfile(path, folder / path.name)
    return folder


def seal(folder: Path) -> None:
    """Mark a snapshot as finished, so that readers can open it."""
    (folder / _LEASE).touch()


def catch_up_lock(store: Path) -> Path:
    """Return the path of the file that a program keeps locked while it brings the triple store up to date."""
    return store / "catch-up.lock"


def remove_others(store: Path, current: str | None) -> None:
    """Remove old snapshots and those of failed writes, except any that a query is still reading.

    Nothing is removed during a catch-up, which copies one snapshot and makes another without the write lock.
    """
    # Listed first, so that the list cannot have the snapshot of a catch-up that starts after the check.
    others = [folder for folder in (store / "graphs").glob("*") if folder.name != current]
    if _is_locked(catch_up_lock(store)):
        return
    for folder in others:
        with suppress(sqlite3.OperationalError):
            with locks.exclusive(folder / _LEASE, 0):
                (folder / "CURRENT").unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)


def _is_locked(path: Path) -> bool:
    try:
        with locks.shared(path, 0):
            return False
    except sqlite3.OperationalError:
        return path.exists()
