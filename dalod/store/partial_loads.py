"""Load a source that has only some of a collection's columns: merge it, or warn of what it empties."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.memo import Memo
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.core.records import Cell, SourceRecord
from dalod.mapping.form_hints import Hints
from dalod.mapping.identity import Identifier
from dalod.mapping.spec import Mapping
from dalod.mapping.withhold import WITHHELD_COLUMN
from dalod.output.public_values import PublicValues
from dalod.run.task import RecordHead
from dalod.store import staff_records
from dalod.store.graph_codec import unpack_graph
from dalod.store.holds import Hold
from dalod.store.public_view import Collection
from dalod.store.source_values import SourceValues, as_cells, differing, merge_values, spelled, values_of
from dalod.store.staff_records import StoredRecord
from dalod.store.staff_view import StaffView

NEEDS_ID = gettext(
    "--update finds each stored record by its id, so it needs a table, JSON or XML, and a mapping with "
    "`id:`. Give such a mapping with -m, or leave --update out."
)
_NO_ID_COLUMN = gettext(
    "--update finds each stored record by {fields}, which the file lacks. Add that column."
)
_EMPTIED = gettext(
    "The source lacks columns that stored records had filled, and this load empties them: {fields}. "
    "To change only the columns that a file has, load it with --update."
)
_FEWER_VALUES = gettext(
    "The file has fewer values for {field} than the stored record, and would replace them all. "
    "Give all of them, or add --clear-empty to erase the others."
).or_in_browser(
    gettext(
        "The file has fewer values for {field} than the stored record, and would replace them all. Give "
        "all of them, or edit the record in its form."
    )
)
_UNDECIDED = gettext(
    "This record is new, and the source lacks {fields}, by which the mapping decides whether to withhold it. "
    "Add that field."
)
_BLUR_UNDECIDED = gettext(
    "This record is new, and the source lacks {fields}, by which the mapping decides whether to blur its "
    "coordinates. Add that field."
)
_NOT_CLEARED = gettext(
    "Empty cells left the stored values as they were, in: {fields}. To erase those values, add --clear-empty."
)


class StoredValues:
    """A reader of a collection's stored source values, under the field names of a load's mapping.

    `adapt` converts values that were stored with the collection's previous mapping.
    """

    def __init__(
        self,
        view: StaffView,
        collection: Collection,
        mapping: Mapping,
        adapt: Callable[[SourceValues], SourceValues],
    ) -> None:
        self.mapping = mapping
        self._view = view
        self._collection = collection
        self._adapt = adapt

    def of_item(self, iri: str) -> StoredRecord | None:
        """Return the live record with this IRI, or None if the collection has none."""
        old = staff_records.with_key(self._view, self._collection, self._collection.key_of(iri))
        if old is None or old.deleted:
            return None
        return old._replace(values=spelled(self._adapt(old.values), self.mapping))


class Updater:
    """Merges each record of a source into the stored record with the same id, for `load --update`.

    If `clear_empty` is true, an empty cell erases the stored value. Otherwise the stored value stays.
    """

    def __init__(self, stored: StoredValues, clear_empty: bool) -> None:
        self._stored = stored
        self._mapping = stored.mapping
        self._clear_empty = clear_empty
        self._public = PublicValues(stored.mapping)
        self._spellings = {fold(name): name for name in stored.mapping.source_fields}
        self._not_cleared: set[str] = set()
        self._decided: set[str] = set()

    def merge(self, records: Iterable[SourceRecord], identifier: Identifier) -> Iterator[SourceRecord]:
        """Yield each record with the stored values of the fields that the source lacks."""
        if not identifier.fields:
            raise DalodError(NEEDS_ID)
        header: tuple[str, ...] = ()
        for record in records:
            if record.kind in ("dc", "graph"):
                raise DalodError(NEEDS_ID, Position(record.file))
            if record.kind == "broken":
                yield record
                continue
            if record.kind == "row" and record.names is not header:
                header = record.names
                if lacking := [name for name in identifier.fields if fold(name) not in map(fold, header)]:
                    raise DalodError(
                        _NO_ID_COLUMN.format(fields=comma_separated(lacking)), Position(record.file)
                    )
            identity = identifier.identify(record)
            old = self._stored.of_item(identity.term[1:-1]) if identity.id else None
            given = spelled(values_of(zip(record.names, record.values, strict=True)), self._mapping)
            values = self._merged(record, given, old) if old else given
            if old and record.kind == "row" and not self._clear_empty:
                record = record._replace(faults=(*record.faults, *self._losses(record, old.values, values)))
            if not old:
                record = record._replace(faults=(*record.faults, *self._undecided(record)))
            elif old.withheld & Hold.BY_SOURCE and self._gives_condition(record, given):
                self._decided.add(identity.term[1:-1])
            # Every field is named, so that the run does not report the absent columns as missing.
            cells = dict.fromkeys(self._mapping.source_fields, "") | as_cells(values)
            size = sum(len(cell[0]) for each in values.values() for cell in each)
            # The stored fields may come from JSON, where findings must not quote the keys of a private field.
            yield record._replace(kind="tree", names=tuple(cells), values=list(cells.values()), size=size)

    def decides_withholding(self, iri: str) -> bool:
        """Return whether the source supplied the `withhold` condition's fields for the record `iri`.

        Only records that have `Hold.BY_SOURCE` are tracked. Their stored values are older than the source
        that withheld them, so those values alone must not make the records public again.
        """
        return iri in self._decided

    def notes(self) -> list[Fault]:
        """Return a note that names the columns whose empty cells left a stored value, if there are any."""
        names = [name for name in self._mapping.source_fields if name in self._not_cleared]
        return (
            [Fault("info", "empty-kept", _NOT_CLEARED.format(fields=comma_separated(names)))] if names else []
        )

    def _lacking(self, record: SourceRecord, fields: Iterable[str]) -> list[str]:
        """Return the `fields` that `record` does not name, apart from those that a look-up table fills in."""
        present, specs = set(map(fold, record.names)), self._mapping.fields
        return [
            name for name in fields if fold(name) not in present and not (name in specs and specs[name].table)
        ]

    def _undecided(self, record: SourceRecord) -> Iterator[Fault]:
        """Yield an error if a new record lacks a field that decides whether it is withheld or blurred."""
        if self._mapping.withhold_fields and (
            lacking := self._lacking(record, self._mapping.withhold_fields)
        ):
            yield Fault(
                "error", "withhold-unknown", _UNDECIDED.format(fields=comma_separated(lacking)), lacking[0]
            )
        if self._mapping.blur_fields and (lacking := self._lacking(record, self._mapping.blur_fields)):
            message = _BLUR_UNDECIDED.format(fields=comma_separated(lacking))
            yield Fault("error", "blur-unknown", message, lacking[0])

    def _gives_condition(self, record: SourceRecord, given: SourceValues) -> bool:
        """Return whether `record` sets the fields that decide whether it is withheld.

        `given` has the values of the record's filled fields.
        """
        fields = self._mapping.withhold_fields or (WITHHELD_COLUMN,)
        return not self._lacking(record, fields) and (
            self._clear_empty or not given.keys().isdisjoint(fields)
        )

    def _losses(self, record: SourceRecord, old: SourceValues, merged: SourceValues) -> Iterator[Fault]:
        """Yield an error for each field of gathered columns or several rows that would lose stored values."""
        for name, field in self._mapping.fields.items():
            if (field.gather or record.locate) and len(merged.get(name, ())) < len(old.get(name, ())):
                yield Fault("error", "update-loses-values", _FEWER_VALUES.format(field=name), name)

    def _merged(self, record: SourceRecord, given: SourceValues, old: StoredRecord) -> SourceValues:
        """Return the values of the stored record `old`, updated with `given`, the filled fields of `record`."""
        given = self._with_hidden_text(given, old)
        columns = {
            self._spellings.get(fold(name), name): value
            for name, value in zip(record.names, record.values, strict=True)
        }
        numbered: SourceValues = {}
        if record.kind == "row":
            for name, value in list(columns.items()):
                if isinstance(value, str):
                    continue
                del columns[name]
                had, cells = old.values.get(name, ()), given.pop(name, ())
                field = self._mapping.fields.get(name)
                # Gathered columns and a record's rows are numbered anew in each file, so they replace the field.
                is_whole = record.locate or (field and field.gather and len(cells) == len(value))
                paths = {path for _, path, _ in value}
                numbered[name] = (
                    cells if cells and is_whole else self._merged_columns(name, had, cells, paths)
                )
            for name in given.keys() - differing(old.values, given):
                del given[name], columns[name]
        if not self._clear_empty:
            self._not_cleared.update((columns.keys() - given.keys()) & old.values.keys())
        cleared = set(map(fold, columns)) if self._clear_empty else set()
        merged = merge_values(old.values, given, cleared, _repeating_groups(self._mapping, old.values, given))
        return {name: cells for name, cells in (merged | numbered).items() if cells}

    def _merged_columns(
        self, name: str, had: tuple[Cell, ...], given: tuple[Cell, ...], paths: set[tuple[int, ...]]
    ) -> tuple[Cell, ...]:
        """Return the stored cells `had`, updated from a table with a column for each repetition in `paths`."""
        replaced = paths if self._clear_empty else {path for _, path, _ in given}
        kept = [cell for cell in had if cell[1] not in replaced]
        if any(path in paths for _, path, _ in kept):
            self._not_cleared.add(name)
        return tuple(sorted([*given, *kept], key=lambda cell: cell[1]))

    def _with_hidden_text(self, given: SourceValues, old: StoredRecord) -> SourceValues:
        """Return `given`, with each cell that is only the public form of a stored cell replaced by that cell.

        Otherwise, loading a public export would overwrite excluded values and exact coordinates.
        """
        changed = {name: old.values[name] for name in differing(old.values, given) if name in old.values}
        public = self._public.filter(changed, partial(unpack_graph, old.graph or b""))
        stored = {(name, cell[1]): cell for name in public for cell in changed[name]}
        shown = {(name, path): text.strip() for name, cells in public.items() for text, path, _ in cells}
        return {
            name: tuple(
                stored.get((name, cell[1]), cell) if shown.get((name, cell[1])) == cell[0].strip() else cell
                for cell in cells
            )
            for name, cells in given.items()
        }


class EmptiedColumns:
    """Finds the mapping's fields that a source lacks, and that its load empties in stored records."""

    def __init__(self, stored: StoredValues) -> None:
        self._stored = stored
        self._absent = {fold(name): name for name in stored.mapping.source_fields}
        self._folded: Memo[tuple[str, ...], frozenset[str]] = Memo(lambda names: frozenset(map(fold, names)))
        self._emptied: set[str] = set()

    def see_names(self, records: Iterable[RecordHead]) -> None:
        """Take note of the fields that a batch of the source's records has."""
        names: tuple[str, ...] = ()
        for record in records if self._absent else ():
            if record.names is not names and record.kind == "tree":
                names = record.names
                for name in self._absent.keys() & self._folded[names]:
                    del self._absent[name]

    def see_replaced(self, record: RecordHead) -> None:
        """Take note of the fields that a stored record loses when the source's `record` replaces it."""
        lacking = {self._absent[name] for name in self._absent.keys() - self._folded[record.names]}
        if lacking - self._emptied and (old := self._stored.of_item(record.iri)):
            self._emptied |= lacking & old.values.keys()

    def notes(self) -> list[Fault]:
        """Return a warning that names the emptied columns, if there are any."""
        # In JSON and XML, a field that any record has is a column of the file.
        names = [name for name in self._absent.values() if name in self._emptied]
        return (
            [Fault("warning", "columns-emptied", _EMPTIED.format(fields=comma_separated(names)))]
            if names
            else []
        )


def _repeating_groups(mapping: Mapping, *versions: SourceValues) -> dict[str, str]:
    """Return a dict from each field of a repeating group to the name of its outermost repeating group.

    A group is the fields whose names share a prefix, such as `maker` in `maker-name`. It repeats if the
    mapping's form says so, or if one of a record's `versions` has two or more of its fields, all repeated.
    """
    members: dict[str, list[str]] = {}
    for name in mapping.source_fields:
        parts = name.split("-")
        for length in range(1, len(parts)):
            members.setdefault("-".join(parts[:length]), []).append(name)

    def repeats(group: str) -> bool:
        filled = ([values[name] for name in members[group] if name in values] for values in versions)
        return (group not in mapping.fields and mapping.form.get(group, Hints()).repeats) or any(
            len(found) > 1 and all(path for cells in found for _, path, _ in cells) for found in filled
        )

    return {
        name: group for group in sorted(filter(repeats, members), reverse=True) for name in members[group]
    }
