"""What a load does about the edits that were made in the workbench."""

from __future__ import annotations

from functools import partial

from dalod.catalog import editing, log
from dalod.catalog.lifting import lifting_for, stored_mapping
from dalod.catalog.values import Values, renamed, texts, values_of
from dalod.catalog.view import Collection
from dalod.catalog.writing import Writing
from dalod.mapping.aliases import renames
from dalod.mapping.nested_private import without_newly_private_text
from dalod.mapping.portable import Portable
from dalod.mapping.spec import Mapping
from dalod.model import DalodError, Fault, Position, SourceRecord, Text
from dalod.names import fold
from dalod.report.tally import Report

_KEPT = Fault(
    "warning",
    "edit-kept",
    Text(
        "This record was edited or deleted in the workbench, and stays so. To put the source's version "
        "in its place, add --overwrite-edits.",
        "這筆紀錄曾在著錄平台修改或刪除，因此維持原狀。若要改用來源的版本，請加上 --overwrite-edits。",
    ),
)
_OTHER_MAPPING = Text(
    "this collection's specification was edited in the workbench, and the mapping is another. Download it "
    "there and give it with -m, or add --overwrite-edits to replace it.",
    "此典藏集的欄位規格曾在著錄平台修改，與這次的對照表不同。請從著錄平台下載對照表並以 -m 指定，"
    "或加上 --overwrite-edits 取代它。",
)
_ADOPTED = Text("A load brought another mapping", "載入時更換了對照表")


class Keeper:
    """Edits stay, and are reported. With `overwrite` they give way, and the change log can bring them back."""

    def __init__(self, writing: Writing, collection: Collection, report: Report, overwrite: bool) -> None:
        self._writing = writing
        self._collection = collection
        self._report = report
        self.overwrite = overwrite
        self.kept = 0
        self._renames: dict[str, str] = {}

    def adopt(self, portable: Portable) -> int:
        """Makes this the collection's mapping, and gives its number."""
        writing, collection = self._writing, self._collection
        number = writing.keep_mapping(portable)
        if number != collection.mapping:
            if collection.edited and not self.overwrite:
                raise DalodError(_OTHER_MAPPING, Position(collection.name))
            if collection.mapping:
                self._renames = renames(self._mapping(collection.mapping), portable.mapping())
            if collection.edited or self._renames:
                log.note(
                    writing,
                    "",
                    "specification",
                    collection,
                    old=collection.mapping,
                    new=number,
                    carry=[{"old": old, "new": new} for old, new in self._renames.items()],
                    said=[_ADOPTED],
                )
            writing.set_mapping(collection, number, edited=False)
        return number

    def meet(self, serial: int, record: SourceRecord) -> None:
        """A record that was edited here has come again, and passed."""
        (old,) = editing.stored(self._writing, self._collection, "serial = ?", serial)
        new = values_of(zip(record.names, record.values, strict=True))
        mine, theirs = _by_fold(renamed(old.values, self._renames)), _by_fold(new)
        differs = old.deleted or any(mine.get(name) != theirs.get(name) for name in map(fold, record.names))
        if self.overwrite:
            self._give_way(old, new)
        elif differs:
            self.kept += 1
            self._report._note(record.position, _KEPT)

    def spare(self, missing: list[int]) -> list[int]:
        """Of the records that the source lacks, those that may be withdrawn."""
        edited = editing.stored(self._writing, self._collection, "edited AND NOT deleted")
        lacking = set(missing)
        spared = {each.serial: each for each in edited if each.serial in lacking}
        if self.overwrite:
            for old in spared.values():
                self._give_way(old, {})
            return missing
        if spared:
            message = Text(
                f"Not withdrawn, since they were added or edited in the workbench: {len(spared)} that the source "
                "lacks. Delete them there, or add --overwrite-edits.",
                f"來源沒有的紀錄中，有 {len(spared)} 筆是在著錄平台新增或修改的，因此沒有撤除。"
                "請在著錄平台刪除，或加上 --overwrite-edits。",
            )
            self._report._note(Position(""), Fault("warning", "edit-kept", message))
        return [serial for serial in missing if serial not in spared]

    def follow(self, number: int) -> None:
        """The records that the load left follow the new mapping: all that were edited, and the others
        where it renames a field or makes one private. Those of a mapping of another name keep theirs.
        """
        writing, collection = self._writing, self._collection
        query = (
            "SELECT DISTINCT mapping FROM records JOIN contents USING (serial) "
            "WHERE collection = ? AND mapping != ?"
        )
        for (earlier,) in writing.db.execute(query, (collection.number, number)).fetchall():
            old, new = self._mapping(earlier), self._mapping(number)
            names = renames(old, new)
            is_for_all = old.name == new.name and (names or _hides_more(old, new))
            condition = f"mapping = {earlier:d}" + ("" if is_for_all else " AND edited")
            for batch in editing.mapped_batches(writing, collection, condition):
                lifting = lifting_for(stored_mapping(writing, number), collection)
                editing.lift_again(writing, collection, lifting, batch, partial(_carried, names, old, new))

    def _mapping(self, number: int) -> Mapping:
        return stored_mapping(self._writing, number).mapping()

    def _give_way(self, old: editing.Stored, new: Values) -> None:
        before = renamed(old.values, self._renames)
        log.note(self._writing, "", "overwrite", self._collection, old.serial, before, new)
        self._writing.db.execute("UPDATE records SET edited = 0 WHERE serial = ?", (old.serial,))


def _hides_more(old: Mapping, new: Mapping) -> bool:
    public = {fold(name) for name, field in old.fields.items() if not field.private}
    made_private = any(field.private and fold(name) in public for name, field in new.fields.items())
    return made_private or not new.private_names <= old.private_names


def _carried(names: dict[str, str], old: Mapping, new: Mapping, values: Values) -> Values:
    return without_newly_private_text(renamed(values, names), old, new)


def _by_fold(values: Values) -> dict[str, list[str]]:
    return {fold(name): texts(cells) for name, cells in values.items()}
