"""Remove a collection, back up or restore a store, or rebuild the parts that are made from its records."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.staged_files import draft_path, real_path, uninterrupted
from dalod.output.write_errors import writing
from dalod.store import authority_loads, change_log, schema
from dalod.store.backup_file import check_backup, unpack_backup, write_backup
from dalod.store.database import file_uri
from dalod.store.folder import StoreFolder, is_hidden
from dalod.store.images import bulk, pictures
from dalod.store.images.files import IMAGES_FOLDER, sweep_lock
from dalod.store.images.ingest import derive_all_again
from dalod.store.public_view import Collection
from dalod.store.search import staff_index
from dalod.store.transaction import Transaction

_NOT_REPLACED = gettext(
    "this is not a backup that this dalod can read, and so is not replaced. Give another name."
)
_NOT_EMPTY = gettext(
    "this is not empty. Restore into a new or empty folder, and then put it in this one's place."
)


def remove(store: StoreFolder, name: str) -> int:
    """Withdraw all of a collection's records, and return how many. Their tombstones stay, for harvesters."""
    with store.write() as change:
        collection = change.collection(name)
        count = remove_collection(change, collection, "")
    staff_index.clear_collection(store, collection)
    return count


def remove_collection(change: Transaction, collection: Collection, user: str) -> int:
    """Withdraw all of a collection's records, remove its pictures, drafts and holds, and return the record count.

    `user` is the name for the change log, or '' for the command line. After the commit, call
    `staff_index.clear_collection`.
    """
    db, number = change.db, collection.number
    rows = db.execute("SELECT serial FROM records WHERE collection = ? AND NOT deleted", (number,))
    count = change.withdraw(collection, [serial for (serial,) in rows])
    pictures.remove_all(change, collection)
    bulk.forget_loaded_files(change, collection)
    db.execute("UPDATE records SET edited = 0, withheld = 0 WHERE collection = ?", (number,))
    db.execute("UPDATE collections SET withheld = 0 WHERE number = ?", (number,))
    db.execute("DELETE FROM drafts WHERE collection = ?", (number,))
    # What a harvest remembers of the collection would make the next one skip its records.
    db.execute("DELETE FROM settings WHERE name = ?", (f"harvest:{collection.name}",))
    change.set_quality(collection, {})
    change.set_mapping(collection, None, edited=False)
    change_log.add_entry(change, user, "load", collection, counts=(0, 0, count), collection_removed=True)
    return count


def rebuild(store: StoreFolder) -> None:
    """Rebuild the text index and the triple store from the records, and the derivatives from the originals.

    Records that use a bundled authority are also converted again, since a newer dalod may bundle another list.
    """
    with store.write() as change:
        change.rebuild_text_index()
        authority_loads.renew_bundled(change)
        change.triples.from_nothing, change.triples.defer = True, False
        change.sweep_images = True
    derive_all_again(store)


def back_up(store: StoreFolder, target: Path) -> None:
    """Save a consistent copy of the store in the file `target`. Loads and queries can run meanwhile."""
    with writing(target):
        path = real_path(target)
    if path.is_relative_to(real_path(store.folder)) or target.is_dir():
        message = gettext("a backup is a file outside the store. Give another path.")
        raise DalodError(message, Position(str(target)))
    if target.exists():
        try:
            check_backup(target)
        except DalodError:
            raise DalodError(_NOT_REPLACED, Position(str(target))) from None
    with writing(target):
        draft = draft_path(path)
        try:
            write_backup(store.folder, draft)
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def restore(store: StoreFolder, backup: Path) -> None:
    """Create a store from a backup. The store's folder must be new or empty, so nothing is overwritten."""
    check_backup(backup)
    with writing(store.folder):
        _check_vacant(store)
        folder = real_path(store.folder)
        # Inside the folder if that exists, since its parent may be read-only or on another disk.
        draft = StoreFolder(draft_path(folder / store.file.name))
        try:
            draft.folder.mkdir()
            unpack_backup(backup, draft.folder)
            draft.repair()
            draft.catch_up()
            _check_vacant(store)
            with uninterrupted():
                _move_in(draft, StoreFolder(folder))
        finally:
            shutil.rmtree(draft.folder, ignore_errors=True)


def _move_in(draft: StoreFolder, store: StoreFolder) -> None:
    """Move a restored store from its temporary folder, `draft`, to the folder of `store`.

    A folder that exists is filled and not replaced, since it may be a drive, a share or the working folder.
    """
    if not store.folder.exists():
        store.folder.parent.mkdir(parents=True, exist_ok=True)
        draft.folder.rename(store.folder)
        return
    for leftover in ("graphs", IMAGES_FOLDER):
        shutil.rmtree(store.folder / leftover, ignore_errors=True)
    if (draft.folder / IMAGES_FOLDER).exists():
        # The originals go first. After a kill, a blank database beside them lets the restore be run again.
        store.file.touch(0o600)
        (draft.folder / IMAGES_FOLDER).replace(store.folder / IMAGES_FOLDER)
    # After a kill from here on, the next command makes the triple store from the records.
    draft.file.replace(store.file)
    for path in list(draft.folder.iterdir()):
        path.replace(store.folder / path.name)


def _check_vacant(store: StoreFolder) -> None:
    """Raise `DalodError` unless the store's folder is missing or empty.

    Hidden files and the leftovers of a failed first load are ignored.
    """
    if not store.folder.exists():
        return
    if store.folder.is_dir():
        own = {store.file.name, store.commit_lock.name, "graphs"} if _is_blank(store) else set()
        if own and sweep_lock(store.folder).exists():
            own.add(IMAGES_FOLDER)
        if all(path.name in own or is_hidden(path) for path in store.folder.iterdir()):
            return
    raise DalodError(_NOT_EMPTY, Position(str(store.folder)))


def _is_blank(store: StoreFolder) -> bool:
    """Whether the store's file is there, has no tables, and is open in no other process."""
    try:
        with closing(sqlite3.connect(file_uri(store.file, "rw"), timeout=0, uri=True)) as db:
            # This fails while a first load is running, and removes the journal of one that was killed.
            return schema.is_blank(db) and db.execute("PRAGMA journal_mode = DELETE").fetchone() == (
                "delete",
            )
    except sqlite3.DatabaseError:
        return False
