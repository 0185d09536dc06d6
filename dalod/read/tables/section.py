"""Turn the rows under one header into records."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from string import digits

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_RECORD_CHARACTERS
from dalod.read.pieces import Notify
from dalod.read.tables.column_roles import BLANK, ColumnRoles
from dalod.read.tables.exported_cells import join_repetitions, remove_text_marks
from dalod.read.tables.header import TableRow
from dalod.read.tables.later_headers import LaterHeaders, trimmed
from dalod.read.tables.non_records import HEADING, NonRecords
from dalod.read.tables.row_lengths import UNSPLIT, RowLengths, is_unsplit
from dalod.read.tables.several_rows import MAYBE_NO_RECORD, RowJoiner

RawRow = tuple[int, list[str], tuple[Fault, ...]]
"""A table row as a tuple of line number, cells and faults. It is much faster to create than a `TableRow`."""

TOO_LARGE = Fault(
    "error",
    "record-too-large",
    gettext(
        "The row has a cell of more than {max_cell_characters:,} characters, or more than "
        "{max_record_characters:,} in all. Shorten it."
    ).format(max_cell_characters=MAX_CELL_CHARACTERS, max_record_characters=MAX_RECORD_CHARACTERS),
)
HEADER_REPEATED = Fault(
    "info",
    "header-repeated",
    gettext("This row repeats the header, and was skipped."),
)
_OUTSIDE = Fault(
    "warning",
    "cell-outside-table",
    gettext("The row has a cell to the right of the table, which was not read. Give its column a name."),
)


@dataclass
class TableSection:
    """The part of a table under one header, with what its first rows showed. It turns rows into records.

    A section is picklable, so that a worker can read some of its rows.
    """

    place: Position
    names: tuple[str, ...]
    columns: ColumnRoles
    later_headers: LaterHeaders
    non_records: NonRecords
    lengths: RowLengths
    titles: list[list[str]]
    """The rows above the table's first header. A printed table repeats them on each page."""
    id_stems: set[str]
    """The first rows' ids without their last digits. A row with such an id needs no closer look."""
    in_grid: bool
    """Whether the table is a workbook's sheet, where cells cannot shift into other columns."""
    all_rows: bool
    joiner: RowJoiner | None
    next_header: TableRow | None = None
    """The first row of the header that ends the section, once `records` has come to it."""

    def copy(self) -> TableSection:
        """Return a copy that shares no changing state with this section, which must have no `joiner`."""
        return replace(self, lengths=copy(self.lengths), later_headers=copy(self.later_headers))

    def records(self, rows: Iterable[RawRow], notify: Notify) -> Iterator[SourceRecord]:
        """Yield the records of `rows`, and stop at a row that starts a new header."""
        return join_repetitions(self._records(rows, notify))

    def _records(self, rows: Iterable[RawRow], notify: Notify) -> Iterator[SourceRecord]:
        file, sheet, names, columns = self.place.file, self.place.sheet, self.names, self.columns
        width, id_column, labels = columns.width, columns.id_column, self.later_headers.labels
        joiner, lengths, id_stems = self.joiner, self.lengths, self.id_stems
        usual = width if self.in_grid else lengths.usual
        for line, cells, faults in rows:
            text = "".join(cells)
            if not (text.strip(BLANK) or faults):
                continue
            if not labels.isdisjoint(cells) and self.later_headers.match(cells, columns):
                if self.later_headers.is_new(cells, columns):
                    self.next_header = TableRow(line, cells, faults)
                    break
                notify(Position(file, line, sheet), HEADER_REPEATED)
                continue
            size = len(text)
            id = cells[id_column] if len(cells) > id_column else ""
            continues = joiner and joiner.continues(cells) and trimmed(cells) not in self.titles
            if size > MAX_CELL_CHARACTERS and (
                size > MAX_RECORD_CHARACTERS or max(map(len, cells)) > MAX_CELL_CHARACTERS
            ):
                faults = (TOO_LARGE,)
            elif not (id and id.rstrip(digits) in id_stems):
                if is_unsplit(cells, columns, in_grid=self.in_grid):
                    faults += (UNSPLIT,)
                elif continues:
                    if not (id.strip(BLANK) or self.all_rows) and self.non_records.has_label(cells):
                        faults += (MAYBE_NO_RECORD,)
                elif not any(fault.severity == "error" for fault in faults) and (note := self._skip(cells)):
                    notify(Position(file, line, sheet), note)
                    if joiner and trimmed(cells) not in self.titles:
                        joiner.interrupt()
                    continue
            as_read = cells
            if len(cells) != width or usual != width:
                if self.in_grid:
                    faults += (_OUTSIDE,) if "".join(cells[width:]).strip(BLANK) else ()
                elif not (joiner and continues and joiner.may_be_short(cells)):
                    faults += lengths.faults_of(line, cells)
                cells = cells[:width] + [""] * (width - len(cells))
            if "'" in text and not self.in_grid:
                cells = remove_text_marks(cells)
            if faults and (errors := [fault for fault in faults if fault.severity == "error"]):
                record = SourceRecord(file, line, sheet, "broken", (), (), 0, (errors[0],))
            else:
                record = SourceRecord(file, line, sheet, "row", names, cells, size, faults)
            if joiner:
                yield from joiner.add(record, as_read)
            else:
                yield record
        yield from joiner.finish() if joiner else ()

    def _skip(self, cells: list[str]) -> Fault | None:
        """Return the notice for a row to be skipped, such as a total, or None if the row is a record."""
        if self.all_rows:
            return None
        if self.titles and self.columns.width > 1 and trimmed(cells) in self.titles:
            return HEADING
        return self.non_records.note_for(cells)
