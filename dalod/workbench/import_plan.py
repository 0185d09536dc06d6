"""Work out what a file would add, change and reject, and then do just that."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from dalod.core.faults import Fault, Finding
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.run.options import RunOptions
from dalod.store import change_log, edits
from dalod.store.source_values import Values, differing
from dalod.store.staff_records import BATCH_SIZE, StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench import uploads
from dalod.workbench.automatic_values import Stamper
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_values import as_the_form_has, units

if TYPE_CHECKING:
    from dalod.workbench.upload_reader import UploadedRecord

Fate = Literal["rejected", "changed", "added", "unchanged"]


class Contents(NamedTuple):
    rows: list[UploadedRecord]
    names: list[str]
    notes: list[Finding]


class PlannedRecord(NamedTuple):
    position: Position
    fate: Fate
    values: Values
    faults: tuple[Fault, ...]
    record: CheckedRecord | None = None
    old: StoredRecord | None = None


@dataclass
class Plan:
    stamper: Stamper
    unmapped: list[str]
    lines: list[PlannedRecord] = field(default_factory=list)

    def of(self, fate: Fate) -> list[PlannedRecord]:
        return [line for line in self.lines if line.fate == fate]

    def mark(self, desk: CollectionContext) -> str:
        """Tells whether what is confirmed is what was previewed."""
        fates = [(line.fate, line.old and line.old.revision) for line in self.lines]
        return blake2b(repr((desk.mapping_number, fates)).encode(), digest_size=8).hexdigest()


def read(desk: CollectionContext, path: Path, options: RunOptions) -> Contents:
    return Contents(*uploads.apart(path, "read", options, desk.lifting.portable))


def plan(desk: CollectionContext, user: str, contents: Contents, clear: bool) -> Plan:
    """A field that the file lacks keeps its value. So does one that it leaves empty, unless `clear`."""
    known = {fold(name) for name in desk.form.inputs}
    found = Plan(Stamper(desk, user), [name for name in contents.names if fold(name) not in known])
    cleared = {fold(name) for name in contents.names} if clear else set()
    seen: dict[str, Position] = {}
    for start in range(0, len(contents.rows), BATCH_SIZE):
        found.lines += _lines(desk, found.stamper, contents.rows[start : start + BATCH_SIZE], cleared, seen)
    return found


def apply(writing: Transaction, desk: CollectionContext, user: str, found: Plan) -> None:
    lines = [line for line in found.lines if line.fate in ("added", "changed")]
    for start in range(0, len(lines), BATCH_SIZE):
        some = lines[start : start + BATCH_SIZE]
        records = [line.record for line in some if line.record]
        serials = edits.put(
            writing, desk.collection, desk.mapping_number, records, [line.old for line in some]
        )
        edits.mark_edited(writing, serials)
        for line, serial in zip(some, serials, strict=True):
            action: change_log.Action = "edit" if line.old else "add"
            before = line.old.values if line.old else None
            change_log.add_entry(
                writing, user, action, desk.collection, serial, before, line.values, file=str(line.position)
            )
    found.stamper.remember(writing)


def _lines(
    desk: CollectionContext,
    stamper: Stamper,
    rows: Sequence[UploadedRecord],
    cleared: set[str],
    seen: dict[str, Position],
) -> Iterator[PlannedRecord]:
    given = [values or {} for _, values, _ in rows]
    olds = [_live(desk, each) for each in desk.lifting.identify(given, desk.id_key)]
    merged = [_merged(desk, values, old, cleared) for values, old in zip(given, olds, strict=True)]
    stamped = [stamper.stamped(values, old and old.values) for values, old in zip(merged, olds, strict=True)]
    checked = desk.check(stamped, [old.id if old else "" for old in olds])
    for (position, values, read_faults), old, typed, record in zip(rows, olds, merged, checked, strict=True):
        if values is None:
            yield PlannedRecord(position, "rejected", {}, read_faults)
            continue
        faults = read_faults + record.faults
        if record.id and seen.setdefault(record.key, position) is not position:
            faults += (_repeated(seen[record.key]),)
        if any(fault.severity == "error" for fault in faults):
            fate: Fate = "rejected"
        elif old is None:
            fate = "added"
        else:
            sides = (as_the_form_has(desk.form, desk.form.typed(each)) for each in (old.values, typed))
            fate = "changed" if differing(old.values, typed) and differing(*sides) else "unchanged"
        yield PlannedRecord(position, fate, record.values, faults, record, old)


def _live(desk: CollectionContext, key: str) -> StoredRecord | None:
    return desk.live_with_key(key) if key else None


def _merged(desk: CollectionContext, values: Values, old: StoredRecord | None, cleared: set[str]) -> Values:
    """A row holds a group's first repetition. A list of repetitions, as JSON and XML have, replaces them all."""
    if old is None:
        return values
    unit = units(desk.form, old.values, values)
    listed = {unit[name] for name in values if name in unit and values[name][0][1]}
    # A field that is left out would otherwise stay behind, and describe somebody else.
    replaced = {unit.get(name) for name in differing(old.values, values) if name in values} & listed
    merged = {}
    for name in {**old.values, **values}:
        had, given = old.values.get(name, ()), values.get(name, ())
        if not given and fold(name) not in cleared and unit.get(name) not in replaced:
            merged[name] = had
        elif name in unit and unit[name] not in listed:
            first = ((text, (0,), tag) for text, _, tag in given)
            merged[name] = (*first, *(cell for cell in had if any(cell[1][:1])))
        else:
            merged[name] = given
    return {name: cells for name, cells in merged.items() if cells}


def _repeated(first: Position) -> Fault:
    message = gettext(
        "It is the same record as at {position}. Give each its own id, or remove one of the two."
    ).format(position=first)
    return Fault("error", "repeated-id", message)
