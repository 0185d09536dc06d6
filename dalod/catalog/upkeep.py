"""Remove a collection; back a store up, restore it, or rebuild what is made from its records."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from dalod.catalog import log, schema
from dalod.catalog.store import Store
from dalod.model import DalodError, Position, Text
from dalod.output.failures import writing
from dalod.output.staging import draft_path, real_path

_NOT_REPLACED = Text(
    "this is not a backup that this dalod can read, and so is not replaced. Give another name.",
    "這不是此版 dalod 能讀取的備份，因此不會覆寫。請改用其他檔名。",
)


def remove(store: Store, name: str) -> int:
    """Gives how many records were withdrawn. Their tombstones stay, for harvesters."""
    with store.write() as change:
        collection = change.collection(name)
        query = "SELECT serial FROM records WHERE collection = ? AND NOT deleted"
        serials = [serial for (serial,) in change.db.execute(query, (collection.number,))]
        change.set_quality(collection, {})
        change.set_mapping(collection, None, edited=False)
        change.db.execute("UPDATE records SET edited = 0 WHERE collection = ?", (collection.number,))
        log.note(change, "", "load", collection, counts=(0, 0, len(serials)))
        # What a harvest remembers of the collection would make the next one skip its records.
        change.db.execute("DELETE FROM settings WHERE name = ?", (f"harvest:{name}",))
        return change.withdraw(collection, serials)


def rebuild(store: Store) -> None:
    with store.write() as change:
        change.index_again()
        change.triples.from_nothing = True


def back_up(store: Store, target: Path) -> None:
    """One file, of one moment, while loads and queries go on."""
    if real_path(target).is_relative_to(real_path(store.folder)) or target.is_dir():
        message = Text(
            "a backup is a file outside the store. Give another path.",
            "備份須是目錄庫以外的檔案。請改用其他路徑。",
        )
        raise DalodError(message, Position(str(target)))
    if target.exists():
        try:
            _open_backup(target).close()
        except DalodError:
            raise DalodError(_NOT_REPLACED, Position(str(target))) from None
    with store.read() as view, writing(target):
        draft = draft_path(real_path(target))
        try:
            draft.touch(0o600)
            with closing(sqlite3.connect(draft)) as copy:
                view.db.backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")
            target.parent.mkdir(parents=True, exist_ok=True)
            draft.replace(real_path(target))
        finally:
            draft.unlink(missing_ok=True)


def restore(store: Store, backup: Path) -> None:
    """Into a new store only, so that restoring can lose nothing."""
    with closing(_open_backup(backup)) as source:
        if store.folder.exists() and (not store.folder.is_dir() or any(store.folder.iterdir())):
            message = Text(
                "this is not empty. Restore into a new folder, and then put it in this one's place.",
                "此處不是空的資料夾。請還原到新的資料夾，再用它取代原本的目錄庫。",
            )
            raise DalodError(message, Position(str(store.folder)))
        with writing(store.folder):
            target = real_path(store.folder)
            draft = Store(draft_path(target))
            try:
                draft.folder.mkdir()
                draft.file.touch(0o600)
                with draft.failures(), closing(sqlite3.connect(draft.file)) as copy:
                    source.backup(copy)
                draft.repair()
                target.parent.mkdir(parents=True, exist_ok=True)
                draft.folder.replace(target)
            finally:
                shutil.rmtree(draft.folder, ignore_errors=True)


def _open_backup(path: Path) -> sqlite3.Connection:
    if not path.is_file():
        raise DalodError(
            Text("there is no such file. Check the path.", "找不到這個檔案。請檢查路徑。"),
            Position(str(path)),
        )
    try:
        db = sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)
        try:
            schema.check(db, path)
            if db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise sqlite3.DatabaseError("it is damaged")
        except BaseException:
            db.close()
            raise
    except sqlite3.DatabaseError as error:
        message = Text(
            f"this is no sound dalod backup ({error}). Check the path.",
            f"這不是完好的 dalod 備份（{error}）。請檢查路徑。",
        )
        raise DalodError(message, Position(str(path))) from None
    return db
