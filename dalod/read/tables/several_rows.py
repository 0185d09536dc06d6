"""Join the rows of a record that runs over several rows, for a mapping with `several_rows: true`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.records import Cell, SourceRecord
from dalod.read.limits import MAX_RECORD_CHARACTERS
from dalod.read.tables.column_roles import BLANK, ColumnRoles
from dalod.read.tables.header import TableRow
from dalod.read.tables.row_lengths import UNSPLIT, RowLengths

_SEPARATORS = re.compile(r'[,;\t|，；"\n]')
_MAY_HAVE_SHIFTED = frozenset({"row-short", "row-maybe-shifted", "row-maybe-split"})

MAYBE_NO_RECORD = Fault(
    "warning",
    "row-maybe-no-record",
    gettext(
        "This row has no id, so it was read as part of the record above, but it looks like a total, a note "
        "or a heading. If it is one, delete it."
    ),
)
_OWNER_UNKNOWN = Fault(
    "error",
    "row-owner-unknown",
    gettext(
        "The row's cells may have shifted, so it is not clear which record it belongs to. "
        "Give it as many cells as the header has."
    ),
)
_MAYBE_INCOMPLETE = Fault(
    "error",
    "record-maybe-incomplete",
    gettext("The row below this record is damaged, and may be part of the record. Mend that row."),
)
_TOO_LARGE = Fault(
    "error",
    "record-too-large",
    gettext(
        "The rows of this record have more than {limit:,} characters in all. "
        "Check that the id column is filled in."
    ).format(limit=MAX_RECORD_CHARACTERS),
)


class RecordRows:
    """The rows that one record was joined from. It is that record's `SourceRecord.locate` function."""

    def __init__(self, rows: list[SourceRecord]) -> None:
        self.rows = rows
        self._texts: dict[str, dict[str, int]] = {}

    def __call__(self, field: str, value: str = "") -> int:
        """Return the line of the first row that has `value` in the column `field`, or else any text in it.

        If no column has that name, as for an alias or a computed field, `value` is looked for in every
        column. Return 0 if no row is found.
        """
        texts = self.texts(field)
        if value in texts:
            return texts[value]
        holding = next((line for text, line in texts.items() if value in text), 0)
        return holding or (next(iter(texts.values()), 0) if self._columns_named(field) else 0)

    def texts(self, field: str) -> dict[str, int]:
        """Return each text in the column `field` with its first line, or every column's if none has that name."""
        if field not in self._texts:
            columns = self._columns_named(field) or range(len(self.rows[0].names))
            found = self._texts[field] = {}
            for row in self.rows:
                for text in filter(None, (str(row.values[column]).strip(BLANK) for column in columns)):
                    found.setdefault(text, row.line)
        return self._texts[field]

    def lines_of(self, faults: Sequence[Fault]) -> tuple[int, ...]:
        """Return the line of each of a record's faults, or 0 for a fault of the record as a whole."""
        # The record's faults start with those that the reader found in its rows, in the rows' order.
        read = [row.line for row in self.rows for _ in row.faults]
        return (
            *read,
            *(self(fault.field, fault.value) if fault.field else 0 for fault in faults[len(read) :]),
        )

    def _columns_named(self, field: str) -> list[int]:
        return [column for column, name in enumerate(self.rows[0].names) if fold(name) == fold(field)]


class RowJoiner:
    """Collects the rows under one header, and yields each record once its last row has been read.

    `first_rows` is a sample of the table's rows, which shows how long its rows usually are.
    """

    def __init__(self, columns: ColumnRoles, first_rows: Sequence[TableRow]) -> None:
        self._columns = columns
        self._id: tuple[str, ...] = ()
        """The id cells of the record that is being collected, or () if the record has no id."""
        self._rows: list[SourceRecord] = []
        self._size = 0
        self._possible_ids: set[str] = set()
        """The texts of a damaged row whose id is unknown. A row with such an id may continue that row."""
        self._is_interrupted = False
        ids = [self._id_of(row.cells) for row in first_rows]
        flags = [False, *(not id or id == above for above, id in pairwise(ids))]
        self.starting_rows = [row for row, continues in zip(first_rows, flags, strict=False) if not continues]
        """The rows of the sample that start a record."""
        later = [row for row, continues in zip(first_rows, flags, strict=False) if continues]
        self._later_rows_are_short = RowLengths(columns, later).is_ragged

    def continues(self, cells: Sequence[str]) -> bool:
        """Return whether a row continues the record above: its id is the same, or is empty."""
        if id := self._id_of(cells):
            return id == self._id or self._possible_ids.issuperset(id)
        return bool(self._id or self._possible_ids) and not self._is_interrupted

    def interrupt(self) -> None:
        """Note that a heading or a total was skipped. A row without an id below it continues no record."""
        self._is_interrupted = True

    def may_be_short(self, cells: Sequence[str]) -> bool:
        """Return whether a row that continues a record can be taken to lack only empty cells at its end."""
        columns = self._columns
        if len(cells) >= columns.width:
            return False
        # A lost separator would move a new record's id to the left, and leave the id's own column empty.
        before = cells[: columns.id_column]
        if not self._id_of(cells) and any(
            columns.has_distinctive_id([cell] * columns.width) for cell in before
        ):
            return False
        return self._later_rows_are_short or (
            len(cells) > columns.id_column
            and not columns.shift_could_expose(cells, len(cells) - columns.width)
        )

    def add(self, row: SourceRecord, cells: Sequence[str]) -> Iterator[SourceRecord]:
        """Take the next row, and yield the record above if this row ends it. `cells` has the row's cells."""
        id, continues = self._id_of(cells), self.continues(cells)
        may_have_shifted = any(fault.code in _MAY_HAVE_SHIFTED for fault in row.faults)
        is_sure = bool(id) and (continues or self._surely_starts_record(row, cells))
        is_doubtful = (row.kind == "broken" or may_have_shifted) and not is_sure
        if is_doubtful and row.kind != "broken":
            row = _broken(row, _OWNER_UNKNOWN)
        if not continues:
            if is_doubtful and self._id and self._rows[0].kind != "broken":
                self._rows = [_broken(self._rows[0], _MAYBE_INCOMPLETE)]
            above = self._id
            yield from self.finish()
            self._id = above if is_doubtful else id
        if is_doubtful:
            pieces = [*cells, *(piece for cell in cells for piece in _SEPARATORS.split(cell))]
            self._possible_ids = {piece.strip(BLANK) for piece in pieces}
        elif id and id != self._id:
            self._id, self._possible_ids = id, set()
        self._is_interrupted = False
        self._collect(row)

    def finish(self) -> Iterator[SourceRecord]:
        """Yield the record that is being collected, if there is one, and start anew."""
        rows, size = self._rows, self._size
        self._id, self._rows, self._size, self._possible_ids = (), [], 0, set()
        if len(rows) < 2 or rows[0].kind == "broken":
            yield from rows[:1]
            return
        first, id_columns = rows[0], self._columns.id_columns
        values = [
            first.values[column] if column in id_columns else _repetitions(rows, column)
            for column in range(len(first.names))
        ]
        faults = tuple(fault for row in rows for fault in row.faults)
        yield first._replace(values=values, size=size, faults=faults, locate=RecordRows(rows))

    def _collect(self, row: SourceRecord) -> None:
        """Add a row to the current record. Of a record with a damaged row, only the first such row is kept."""
        if self._rows and self._rows[0].kind == "broken":
            return
        self._size += row.size + len(row.values)
        if row.kind == "broken":
            self._rows = [row]
        elif self._rows and self._size > MAX_RECORD_CHARACTERS:
            self._rows = [_broken(self._rows[0], _TOO_LARGE)]
        else:
            self._rows.append(row)

    def _id_of(self, cells: Sequence[str]) -> tuple[str, ...]:
        """Return the texts of a row's id cells, or () if all of them are empty."""
        id = tuple(cells[at].strip(BLANK) if at < len(cells) else "" for at in self._columns.id_columns)
        return id if any(id) else ()

    def _surely_starts_record(self, row: SourceRecord, cells: Sequence[str]) -> bool:
        """Return whether a row's id cell holds a new record's id, even if the row's cells have shifted."""
        columns = self._columns
        if columns.id_column:
            return columns.has_distinctive_id(cells) and not (self._id and self._id[0] in cells)
        if columns.id_patterns:
            return columns.has_usual_id(cells)
        return len(cells) >= columns.width and UNSPLIT not in row.faults


def _repetitions(rows: list[SourceRecord], column: int) -> str | tuple[Cell, ...]:
    """Return a column's cells in a record's rows as repetitions, each numbered by its row, or '' for none."""
    texts = (str(row.values[column]) for row in rows)
    return tuple((text, (index,), "") for index, text in enumerate(texts) if text.strip(BLANK)) or ""


def _broken(row: SourceRecord, error: Fault) -> SourceRecord:
    """Return a rejected record that has the position of `row`, and only this error."""
    return SourceRecord(row.file, row.line, row.sheet, "broken", (), (), 0, (error,))
