"""Write and read the file that holds a backup.

The backup of a store without pictures is a copy of its database. That of a store with pictures is an
uncompressed zip, which has that copy as `catalog.sqlite` and each original as `images/DIGEST`.
"""

import errno
import hashlib
import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO
from zipfile import BadZipFile, ZipFile

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.staged_files import draft_path
from dalod.store import schema
from dalod.store.database import file_uri
from dalod.store.failures import reporting_failures
from dalod.store.folder import CATALOG_FILE, begin_read_as_it_is, connect
from dalod.store.images.files import make_images_folder, new_file, no_sweep, original_file
from dalod.store.images.sweep import images_in_drafts

_ZIP_MARK = b"dalod backup, format %d"
"""The zip comment that identifies a backup. It includes the version number of the store's format."""
_BLOCK = 1 << 20
_UNSOUND = gettext("this is no sound dalod backup ({error}). Check the path.")
_LOST_ORIGINAL = gettext(
    "the original of the picture {name} is missing or damaged, so no backup was made. "
    "Add that image again, or remove the picture."
)


def write_backup(store: Path, target: Path) -> None:
    """Write a consistent backup of the store in the folder `store` to the new file `target`.

    A store of an older format is copied as it is. A failed write raises `OSError`.
    """
    database = draft_path(target)
    try:
        with no_sweep(store):
            with _reading(store) as db:
                _copy_database(db, database)
            with closing(sqlite3.connect(file_uri(database, "ro"), uri=True)) as copy:
                if has_pictures := any(_originals(copy)) or _only_in_drafts(copy):
                    _write_zip(store, copy, database, target)
        if not has_pictures:
            database.replace(target)
    finally:
        database.unlink(missing_ok=True)


def check_backup(path: Path) -> None:
    """Raise `DalodError` unless a file is a backup that this dalod can read. A zip's contents are not read."""
    with _opened(path):
        pass


def unpack_backup(backup: Path, folder: Path) -> None:
    """Put a backup's database and originals in the empty `folder`. A damaged backup raises `DalodError`."""
    with _opened(backup) as source:
        if isinstance(source, sqlite3.Connection):
            _copy_database(source, folder / CATALOG_FILE)
            return
        (folder / CATALOG_FILE).touch(0o600)
        with source.open(CATALOG_FILE) as member, (folder / CATALOG_FILE).open("wb") as file:
            shutil.copyfileobj(member, file, _BLOCK)
        make_images_folder(folder)
        with closing(_open_database(folder / CATALOG_FILE, backup)) as db:
            members = set(source.namelist())
            drafted = [digest for digest in _only_in_drafts(db) if f"images/{digest}" in members]
            for digest in [*dict(_originals(db)), *drafted]:
                # The digest becomes a path, so it must be nothing else.
                if not re.fullmatch("[0-9a-f]{64}", digest):
                    raise BadZipFile("it is damaged")
                path = original_file(folder, digest)
                with source.open(f"images/{digest}") as member, new_file(path, durable=True) as original:
                    shutil.copyfileobj(member, original, _BLOCK)


@contextmanager
def _reading(store: Path) -> Iterator[sqlite3.Connection]:
    """Yield a connection that reads a consistent snapshot of a store, without upgrading the store."""
    with reporting_failures(store):
        db = connect(store, "rw")
    with closing(db):
        with reporting_failures(store):
            begin_read_as_it_is(db, store)
        try:
            yield db
        # An `OSError` is about the backup's own file, and so is not reported as the store's.
        except sqlite3.DatabaseError:
            with reporting_failures(store):
                raise


def _originals(db: sqlite3.Connection) -> Iterator[tuple[str, str]]:
    """Iterate over the digest and one file name of each original that a database's pictures use."""
    if schema.version(db) < 2:
        return iter(())
    return db.execute("SELECT image, min(file_name) FROM pictures GROUP BY image")


def _only_in_drafts(db: sqlite3.Connection) -> set[str]:
    """Return the digests of the originals that a database's drafts name, and that no record has as a picture."""
    return images_in_drafts(db) - dict(_originals(db)).keys() if schema.version(db) >= 2 else set()


def _write_zip(store: Path, copy: sqlite3.Connection, database: Path, target: Path) -> None:
    """Write the zip `target`, containing the database file `database` and the original images that it uses.

    `copy` is an open connection to `database`.
    """
    target.touch(0o600)
    with target.open("wb") as file:
        with ZipFile(file, "w", strict_timestamps=False) as archive:
            archive.comment = _ZIP_MARK % schema.version(copy)
            archive.write(database, CATALOG_FILE)
            for digest, name in _originals(copy):
                original = original_file(store, digest)
                with archive.open(f"images/{digest}", "w", force_zip64=True) as member:
                    if not original.is_file() or _copy_with_digest(original, member) != digest:
                        raise DalodError(_LOST_ORIGINAL.format(name=name), Position(str(original)))
            # A draft may name an upload that had expired already, which is no reason to refuse a backup.
            for digest in _only_in_drafts(copy):
                if (original := original_file(store, digest)).is_file():
                    archive.write(original, f"images/{digest}")
        file.flush()
        os.fsync(file.fileno())


def _copy_with_digest(path: Path, target: IO[bytes]) -> str:
    """Copy a file's contents to `target`, and return their SHA-256 digest."""
    digest = hashlib.sha256()
    with path.open("rb") as source:
        while block := source.read(_BLOCK):
            digest.update(block)
            target.write(block)
    return digest.hexdigest()


def _copy_database(source: sqlite3.Connection, target: Path) -> None:
    """Copy a database to a new file that needs no journal file beside it. A failed write raises `OSError`."""
    target.touch(0o600)
    try:
        with closing(sqlite3.connect(target)) as copy:
            # Otherwise SQLite maps shared memory beside the file, which a network share may refuse.
            copy.execute("PRAGMA locking_mode = EXCLUSIVE")
            source.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.OperationalError as error:
        is_full = error.sqlite_errorcode == sqlite3.SQLITE_FULL
        raise OSError(errno.ENOSPC if is_full else errno.EIO, str(error)) from error


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection | ZipFile]:
    """Yield a backup as a database or as a zip. Damage that is found within the block raises `DalodError`."""
    if not path.is_file():
        raise DalodError(gettext("there is no such file. Check the path."), Position(str(path)))
    try:
        with path.open("rb") as file:
            is_zip = file.read(2) == b"PK"
    except OSError as error:
        raise DalodError(_UNSOUND.format(error=error.strerror), Position(str(path))) from None
    try:
        with closing(ZipFile(path) if is_zip else _open_database(path, path)) as source:
            if isinstance(source, ZipFile):
                mark = re.fullmatch(_ZIP_MARK.replace(b"%d", rb"(\d{1,9})"), source.comment)
                schema.check_format(int(mark[1]) if mark else None, path)
            yield source
    # A zip raises `KeyError` for a missing member, and `NotImplementedError` for a damaged header.
    except (BadZipFile, EOFError, KeyError, NotImplementedError, sqlite3.DatabaseError) as error:
        raise DalodError(_UNSOUND.format(error=error), Position(str(path))) from None


def _open_database(path: Path, backup: Path) -> sqlite3.Connection:
    """Open and check the database at `path`, read-only. Errors name the file `backup`, which it came from."""
    db = sqlite3.connect(file_uri(path, "ro"), uri=True)
    try:
        schema.check(db, backup)
        if db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("it is damaged")
    except BaseException:
        db.close()
        raise
    return db
