"""Turn a table's rows into records, for delimited text and workbooks alike."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from string import digits

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.limits import MAX_COLUMNS, MAX_RECORD_CHARACTERS
from dalod.read.pieces import RecordOrPiece
from dalod.read.source import ReadOptions
from dalod.read.tables.column_roles import BLANK, ColumnRoles
from dalod.read.tables.header import HEAD_ROWS, Header, TableRow, column_letters, find_header
from dalod.read.tables.later_headers import LaterHeaders, trimmed
from dalod.read.tables.non_records import NonRecords
from dalod.read.tables.row_lengths import RAGGED, RowLengths, is_unsplit
from dalod.read.tables.section import HEADER_REPEATED, RawRow, TableSection
from dalod.read.tables.several_rows import RowJoiner

_TEXT_FORMULA = re.compile(r'="((?:[^"]|"")*+)"')

TOO_WIDE = (
    gettext(
        "The table has more than {max_columns:,} columns. "
        "Check that the file is a table, and name its separator with --delimiter if it is text."
    )
    .or_in_browser(
        gettext(
            "The table has more than {max_columns:,} columns. Check in Excel that the file is a table, and "
            "save it as xlsx."
        )
    )
    .format(max_columns=MAX_COLUMNS)
)
_HEADER_FOUND = gettext(
    "The header was found at this row, and any rows above it were skipped. "
    "If that is wrong, give its rows with --header."
).or_in_browser(
    gettext(
        "The header was found at this row, and any rows above it were skipped. If that is wrong, give its"
        " number under “Header row”."
    )
)
_HEADER_DOUBTFUL = gettext(
    "This row was taken as the header, but it looks like data. "
    "Add a row of column names, or give the header's rows with --header."
).or_in_browser(
    gettext(
        "This row was taken as the header, but it looks like data. Add a row of column names, or give its"
        " number under “Header row”."
    )
)
_HEADER_EMPTY = gettext(
    "There is nothing in the rows that --header gives. Rows count from 1, blank ones included."
).or_in_browser(
    gettext("There is nothing in the row that “Header row” gives. Rows count from 1, blank ones included.")
)
_HEADER_CHANGED = Fault(
    "info",
    "header-changed",
    gettext("This row is a new header. The rows below it were read by its column names."),
)
_NAME_REPEATED = gettext(
    "Two columns are named {name}, so the later one is read as {new_name}. Rename it, or map it by that name."
)


def unwrap_text_formula(cell: str) -> str:
    """Return the text inside a formula like `="007"`, or any other cell unchanged.

    Exports use such formulas to keep Excel from reading the text as a number.

    >>> unwrap_text_formula('="00007402001"'), unwrap_text_formula('="a"&"b"')
    ('00007402001', '="a"&"b"')
    """
    match = _TEXT_FORMULA.fullmatch(cell) if cell.startswith('="') else None
    return match[1].replace('""', '"') if match else cell


def take_head(rows: Iterator[RawRow], options: ReadOptions) -> list[TableRow]:
    """Consume and return a table's first non-empty rows, enough to include the header and some records."""
    first, last = options.header or (0, 0)
    head: list[TableRow] = []
    size = 0
    for line, cells, faults in rows:
        text = "".join(cells)
        if line >= first and (text.strip(BLANK) or faults):
            head.append(TableRow(line, cells, faults))
            size += len(text) + len(cells)
            if (len(head) >= HEAD_ROWS and line >= last) or size > MAX_RECORD_CHARACTERS:
                break
    return head


def no_such_header(position: Position) -> SourceError:
    """Return the error for a `--header` that names empty rows."""
    return SourceError(_HEADER_EMPTY, position)


class SourceTable:
    """Turns the rows under a table's header into records. The constructor reports where the header was found.

    `in_grid` is true for a workbook's sheet, where cells cannot shift into other columns as they can in CSV.
    `names` and `columns` describe the current header, and change if a new header appears further down.
    """

    def __init__(
        self,
        place: Position,
        header: Header,
        head: Sequence[TableRow],
        options: ReadOptions,
        *,
        in_grid: bool,
    ) -> None:
        self._place = place._replace(line=header.first)
        self._options, self._notify = options, options.notify
        self._in_grid = in_grid
        self._titles = [trimmed(row.cells) for row in head if row.line < header.first]
        header_rows = [trimmed(row.cells) for row in head if header.first <= row.line <= header.last]
        self._later_headers = LaterHeaders(header_rows, options.known)
        if not header.looks_right:
            self._notify(self._place, Fault("warning", "header-doubtful", _HEADER_DOUBTFUL))
        elif not options.header and header.last != head[0].line:
            self._notify(self._place, Fault("info", "header-found", _HEADER_FOUND))
        self._written_names = header.names
        self._set_columns([row for row in head if row.line > header.last])

    def records(
        self, rows: Iterable[RawRow], read_on: Callable[[TableSection], Iterable[RecordOrPiece]] | None = None
    ) -> Iterator[RecordOrPiece]:
        """Yield the records of the rows below the header.

        `read_on`, if given, reads each section after its first rows. It takes its rows from where `rows` does.
        """
        rest = iter(rows)
        ahead = self._first_rows(rest)
        while True:
            section = self._section(ahead)
            # The rows of one record must not be parted.
            if read_on and not section.joiner:
                yield from section.records(ahead, self._notify)
                yield from () if section.next_header else read_on(section)
            else:
                yield from section.records(chain(ahead, rest), self._notify)
            if section.next_header is None:
                return
            following = self._follow_header(section.next_header, rest)
            ahead = self._first_rows(chain(following, rest))
            self._set_columns([row for row in ahead if not self._starts_new_header(row.cells)])

    def _starts_new_header(self, cells: list[str]) -> bool:
        return self._later_headers.is_new(cells, self.columns)

    def _set_columns(self, first_rows: list[TableRow]) -> None:
        written = self._written_names
        width = max([len(written), *(len(row.cells) for row in first_rows if self._in_grid)])
        if width > MAX_COLUMNS:
            raise SourceError(TOO_WIDE, self._place)
        self.names = self._distinct(written + [""] * (width - len(written)))
        self.columns = ColumnRoles(self.names, self._options)
        body = [row.cells for row in first_rows if not self._later_headers.match(row.cells, self.columns)]
        # Separators at the end of the header make empty columns, which have no values to protect.
        used = max(len(trimmed(cells)) for cells in (written, *body))
        self.columns.unpublished = [column for column in self.columns.unpublished if column < used]
        padded = [cells + [""] * (width - len(cells)) if self._in_grid else cells for cells in body]
        self._non_records = NonRecords(self.columns, padded)

    def _first_rows(self, rows: Iterator[RawRow]) -> list[TableRow]:
        """Consume and return a sample of the first non-empty rows under a header.

        If a row starts a new header, that row is the last of the sample.
        """
        taken: list[TableRow] = []
        size = 0
        for line, cells, faults in rows:
            if (text := "".join(cells)).strip(BLANK) or faults:
                taken.append(TableRow(line, cells, faults))
                size += len(text) + len(cells)
                if len(taken) == HEAD_ROWS or size > MAX_RECORD_CHARACTERS or self._starts_new_header(cells):
                    break
        return taken

    def _section(self, ahead: list[TableRow]) -> TableSection:
        """Return the section under the current header, whose first rows are `ahead`."""
        columns = self.columns
        joiner = RowJoiner(columns, ahead) if self._options.several_rows and columns.has_id else None
        starting = joiner.starting_rows if joiner else ahead
        body = [row for row in starting if row.faults or self._is_record(row.cells)]
        lengths = RowLengths(columns, body)
        if lengths.is_ragged and not self._in_grid:
            self._notify(self._place, RAGGED)
        ids = (row.cells[columns.id_column] for row in body if columns.has_usual_id(row.cells))
        return TableSection(
            self._place,
            self.names,
            columns,
            self._later_headers,
            self._non_records,
            lengths,
            self._titles,
            {id.rstrip(digits) for id in ids},
            self._in_grid,
            self._options.all_rows,
            joiner,
        )

    def _is_record(self, cells: list[str]) -> bool:
        return not (
            self._later_headers.match(cells, self.columns)
            or is_unsplit(cells, self.columns, in_grid=self._in_grid)
            or self._non_records.note_for(cells)
        )

    def _follow_header(self, first: TableRow, rest: Iterator[RawRow]) -> list[RawRow]:
        """Read the header that starts with the row `first`, and make it the table's current header.

        Return a list with the row, if any, that was taken from `rest` but is not part of the header.
        """
        rows, beyond = [first], []
        for row in islice(rest, self._later_headers.levels - 1):
            if not self._later_headers.match(row[1], self.columns):
                beyond.append(row)
                break
            rows.append(TableRow(*row))
        self._place = self._place._replace(line=first.line)
        cells = [trimmed(row.cells) for row in rows]
        header = find_header(
            rows, (), self._options.known, (first.line, rows[-1].line), self._options.private
        )
        if header is None or all(each in self._later_headers.current for each in cells):
            for repeated in rows:
                self._notify(self._place._replace(line=repeated.line), HEADER_REPEATED)
        else:
            self._later_headers.current, self._written_names = cells, header.names
            self._notify(self._place, _HEADER_CHANGED)
        # The rows that follow are split by the new width.
        self.columns = ColumnRoles(self._written_names, self._options)
        return beyond

    def _distinct(self, written: list[str]) -> tuple[str, ...]:
        """Return the header's column names, made unique.

        A blank name becomes one like `column C`, and a second `Title` becomes `Title (2)` with a warning.
        """
        # A made-up name must not take that of a column further right.
        taken = set(map(fold, written))
        used: set[str] = set()
        copies: Counter[str] = Counter()
        names = []
        for index, given in enumerate(written):
            name = stem = given if fold(given) else f"column {column_letters(index)}"
            key = fold(stem)
            if key in used or (stem != given and key in taken):
                while fold(name) in taken:
                    copies[key] += 1
                    name = f"{stem} ({copies[key] + 1})"
                if not (self._options.gathered_by and self._options.gathered_by(name)):
                    message = _NAME_REPEATED.format(name=stem, new_name=name)
                    self._notify(self._place, Fault("warning", "column-repeated", message, name))
            used.add(fold(name))
            taken.add(fold(name))
            names.append(name)
        return tuple(names)
