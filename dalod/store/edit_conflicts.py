"""Resolve conflicts between a load and the edits that were made in the workbench."""

from __future__ import annotations

from functools import partial

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.mapping.aliases import renames
from dalod.mapping.nested_private import without_newly_private_text
from dalod.mapping.spec import Mapping
from dalod.mapping.withhold import WITHHELD_COLUMN
from dalod.report.run_report import Report
from dalod.store import change_log, edits, staff_records
from dalod.store.holds import Hold
from dalod.store.portable_mapping import Portable
from dalod.store.public_view import Collection
from dalod.store.record_codec import is_withheld
from dalod.store.source_values import SourceValues, renamed, texts, values_of
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction

_KEPT = Fault(
    "warning",
    "edit-kept",
    gettext(
        "This record was edited or deleted in the workbench, and stays so. "
        "To put the source's version in its place, add --overwrite-edits."
    ).or_in_browser(gettext("This record was edited or deleted in the workbench, and the load left it so.")),
)
_OTHER_MAPPING = gettext(
    "this collection's specification was edited in the workbench, and the mapping is another. "
    "Download it there and give it with -m, or add --overwrite-edits to replace it."
)
_ADOPTED = gettext("A load brought another mapping")


class EditGuard:
    """A guard that stops a load from overwriting edits made in the workbench, and reports the edits kept.

    With `overwrite`, the source's records replace the edited ones, which can be restored from the change log.
    """

    def __init__(self, writing: Transaction, collection: Collection, report: Report, overwrite: bool) -> None:
        self._writing = writing
        self._collection = collection
        self._report = report
        self.overwrite = overwrite
        self._renames: dict[str, str] = {}
        self._change: tuple[Mapping, Mapping] | None = None

    def adopt_mapping(self, portable: Portable) -> int:
        """Save a load's mapping as the collection's current mapping, and return the mapping's number.

        Raises `DalodError` if that would replace a specification that was edited in the workbench, unless
        `overwrite` is set.
        """
        writing, collection = self._writing, self._collection
        number = writing.save_mapping(portable)
        if number != collection.mapping:
            if collection.edited and not self.overwrite:
                raise DalodError(_OTHER_MAPPING, Position(collection.name))
            if collection.mapping:
                self._change = self._mapping(collection.mapping), portable.mapping()
                self._renames = renames(*self._change)
            if collection.edited or self._renames:
                change_log.add_entry(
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

    def adapt(self, values: SourceValues) -> SourceValues:
        """Return a stored record's values adapted to the load's mapping, if that replaced another mapping."""
        return _carried(self._renames, *self._change, values) if self._change else values

    def check_reload(self, serial: int, record: SourceRecord, is_marked: bool) -> bool:
        """Compare a record that was edited in the workbench with `record`, its version in the source.

        `record` has passed validation, and `is_marked` says whether the source withholds it. If the two
        differ, return True, and warn in the report that the edit was kept. With `overwrite`, the edited
        values are logged instead, and the record is no longer marked as edited.
        """
        old = staff_records.with_serial(self._writing, self._collection, serial)
        assert old
        new = values_of(zip(record.names, record.values, strict=True))
        mine, theirs = _by_fold(renamed(old.values, self._renames)), _by_fold(new)
        names = set(map(fold, record.names)) - {fold(WITHHELD_COLUMN)}
        differs = (
            old.deleted
            or (is_marked and not old.withheld)
            or any(mine.get(name) != theirs.get(name) for name in names)
        )
        if self.overwrite:
            self._overwrite(old, new)
        elif differs:
            self._report.add_note_at(record.position, _KEPT)
        return bool(differs) and not self.overwrite

    def withdrawable(self, missing: list[int]) -> list[int]:
        """Return the serials in `missing` whose records may be withdrawn.

        `missing` lists the records that the source no longer has. Those edited in the workbench are left out,
        with a warning, unless `overwrite` is set.
        """
        edited = staff_records.edited(self._writing, self._collection, deleted=False)
        lacking = set(missing)
        spared = {each.serial: each for each in edited if each.serial in lacking}
        if self.overwrite:
            for old in spared.values():
                self._overwrite(old, {})
            return missing
        if spared:
            message = gettext(
                "Not withdrawn, since they were added or edited in the workbench: "
                "{count} that the source lacks. Delete them there, or add --overwrite-edits."
            ).format(count=len(spared))
            self._report.add_note(Fault("warning", "edit-kept", message))
        return [serial for serial in missing if serial not in spared]

    def apply_mapping(self, number: int) -> None:
        """Rebuild, with mapping `number`, the graphs of records that still use an earlier mapping.

        Records edited in the workbench are always rebuilt. An unedited record is rebuilt only if the new
        mapping has the same name as the record's earlier one, and renames a field or makes a field private.
        If this load changed the mapping, the new `withhold` condition is applied to all the other records.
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
            for batch in staff_records.mapped_batches(
                writing, collection, mapping=earlier, only_edited=not is_for_all
            ):
                lifting = prepare_mapping(stored_mapping(writing, number), collection, writing)
                edits.lift_again(writing, collection, lifting, batch, partial(_carried, names, old, new))
            if self._change and (old.withhold or new.withhold):
                self._apply_withhold(earlier, number)

    def _apply_withhold(self, earlier: int, number: int) -> None:
        """Apply the `withhold` condition of mapping `number` to the records that still use mapping `earlier`.

        If the two mappings have the same name, each record for which the condition's result changes is
        converted again. Otherwise the new mapping may not suit the records, so a record that now meets the
        condition is withheld, and no withheld record is published.
        """
        writing, collection = self._writing, self._collection
        lifting = prepare_mapping(stored_mapping(writing, number), collection, writing)
        old, new = self._mapping(earlier), lifting.mapping
        carry = partial(_carried, renames(old, new), old, new)
        for batch in staff_records.mapped_batches(writing, collection, mapping=earlier):
            checked = lifting.check([carry(each.values) for each in batch], writing.id_key)
            affected = [
                each
                for each, now in zip(batch, checked, strict=True)
                if is_withheld(now.graph) != bool(each.withheld & Hold.BY_RULE)
            ]
            if old.name != new.name:
                met = [each.serial for each in affected if not each.withheld & Hold.BY_RULE]
                writing.withhold(collection, met, Hold.BY_SOURCE)
            elif affected:
                edits.lift_again(writing, collection, lifting, affected, carry)

    def _mapping(self, number: int) -> Mapping:
        return stored_mapping(self._writing, number).mapping()

    def _overwrite(self, old: StoredRecord, new: SourceValues) -> None:
        """Log that a load overwrites an edited record, and clear the record's `edited` flag."""
        before = renamed(old.values, self._renames)
        change_log.add_entry(self._writing, "", "overwrite", self._collection, old.serial, before, new)
        self._writing.db.execute("UPDATE records SET edited = 0 WHERE serial = ?", (old.serial,))


def _hides_more(old: Mapping, new: Mapping) -> bool:
    """Whether the new mapping makes anything private that the old one did not."""
    public = {fold(name) for name, field in old.fields.items() if not field.private}
    made_private = any(field.private and fold(name) in public for name, field in new.fields.items())
    return made_private or not new.private_names <= old.private_names


def _carried(names: dict[str, str], old: Mapping, new: Mapping, values: SourceValues) -> SourceValues:
    """Return a record's values adapted to a new mapping: fields renamed, and newly private text removed."""
    return without_newly_private_text(renamed(values, names), old, new)


def _by_fold(values: SourceValues) -> dict[str, list[str]]:
    """Return each field's texts, keyed by the field's name as `fold` normalises it."""
    return {fold(name): texts(cells) for name, cells in values.items()}
