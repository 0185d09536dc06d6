"""Rows to records: what delimited files and workbooks share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from dalod.model import Fault, Position, SourceError, SourceRecord, Text
from dalod.names import fold
from dalod.read.header import HEAD_ROWS, Header, Row, column_letters
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_COLUMNS, MAX_RECORD_CHARACTERS
from dalod.read.source import ReadOptions

RawRow = tuple[int, list[str], tuple[Fault, ...]]
"""A `Row` as a plain tuple, which is several times faster to make."""

_TEXT_FORMULA = re.compile(r'="((?:[^"]|"")*+)"')
_BLANK = " \t\r\n\x00\x1a\xa0\u3000\ufeff"

TOO_LARGE = Fault(
    "error",
    "record-too-large",
    Text(
        f"The row has a cell of more than {MAX_CELL_CHARACTERS:,} characters, or more than "
        f"{MAX_RECORD_CHARACTERS:,} in all. Shorten it.",
        f"這一列有儲存格超過 {MAX_CELL_CHARACTERS:,} 個字元，或整列超過 {MAX_RECORD_CHARACTERS:,} 個字元。"
        "請縮短內容。",
    ),
)
TOO_WIDE = Text(
    f"The table has more than {MAX_COLUMNS:,} columns. Check that the file is a table, "
    "and name its separator with --delimiter if it is text.",
    f"表格超過 {MAX_COLUMNS:,} 欄。請確認檔案確實是表格；若是文字檔，請用 --delimiter 指定分隔符號。",
)
_SHIFTED = Fault(
    "error",
    "row-too-long",
    Text(
        "The row has more cells than the header, so its values have probably shifted. Put quotes around "
        "the cell that contains the separator, or correct the table's layout with --delimiter or --header.",
        "這一列的儲存格比標題列多，內容可能已經錯位。請替含有分隔符號的儲存格加上引號，"
        "或用 --delimiter、--header 指定表格的格式。",
    ),
)
_MAYBE_SHIFTED = Fault(
    "warning",
    "row-maybe-shifted",
    Text(
        "The row has more separators than the others, so its values may have shifted. Check it, and put "
        "quotes around any cell that contains the separator.",
        "這一列的分隔符號比其他列多，內容可能已經錯位。請檢查，並替含有分隔符號的儲存格加上引號。",
    ),
)
_MAYBE_SPLIT = Fault(
    "warning",
    "row-maybe-split",
    Text(
        "This row and the one above are both short, and together make one full row. If a cell has a line "
        "break, put quotes around it.",
        "這一列與上一列的儲存格都不足，合起來正好是完整的一列。若儲存格內有換行，請替它加上引號。",
    ),
)
_OUTSIDE = Fault(
    "warning",
    "cell-outside-table",
    Text(
        "The row has a cell to the right of the table, which was not read. Give its column a name.",
        "這一列在表格右側還有儲存格，未予讀取。請替該欄加上欄名。",
    ),
)
_HEADER_FOUND = Text(
    "The header was found at this row, and any rows above it were skipped. If that is wrong, "
    "give its rows with --header.",
    "已將這一列視為標題列的開頭，並略過上方各列。若不正確，請用 --header 指定標題列。",
)
_HEADER_DOUBTFUL = Text(
    "This row was taken as the header, but it looks like data. Add a row of column names, "
    "or give the header's rows with --header.",
    "已將這一列視為標題列，但它看起來像資料。請加上一列欄名，或用 --header 指定標題列。",
)
_HEADER_EMPTY = Text(
    "There is nothing in the rows that --header gives. Rows count from 1, blank ones included.",
    "--header 指定的列沒有內容。列號從 1 起算，空白列也算在內。",
)
_HEADER_REPEATED = Fault(
    "info",
    "header-repeated",
    Text("This row repeats the header, and was skipped.", "這一列與標題列相同，已略過。"),
)
_NAME_REPEATED = Text(
    "Two columns are named {0}, so the later one is read as {1}. Rename it, or map it by that name.",
    "有兩欄都叫做「{0}」，後面一欄改以「{1}」讀取。請修改欄名，或在對照表中使用這個名稱。",
)


def unwrap(cell: str) -> str:
    """The text of a formula that only serves to keep Excel from reading a number.

    >>> unwrap('="00007402001"'), unwrap('="a"&"b"')
    ('00007402001', '="a"&"b"')
    """
    match = _TEXT_FORMULA.fullmatch(cell) if cell.startswith('="') else None
    return match[1].replace('""', '"') if match else cell


def take_head(rows: Iterator[RawRow], options: ReadOptions) -> list[Row]:
    """Take the filled rows among which the header lies, and a few after it."""
    first, last = options.header or (0, 0)
    head: list[Row] = []
    size = 0
    for line, cells, faults in rows:
        text = "".join(cells)
        if line >= first and (text.strip(_BLANK) or faults):
            head.append(Row(line, cells, faults))
            size += len(text) + len(cells)
            if (len(head) >= HEAD_ROWS and line >= last) or size > MAX_RECORD_CHARACTERS:
                break
    return head


def no_such_header(position: Position) -> SourceError:
    return SourceError(_HEADER_EMPTY, position)


class Table:
    """One table's columns. Making it tells the user what was decided about the header.

    `in_grid` is for a sheet, whose cells cannot shift as those of a delimited line can.
    """

    def __init__(
        self, place: Position, header: Header, head: Sequence[Row], options: ReadOptions, *, in_grid: bool
    ) -> None:
        self._place = place._replace(line=header.first)
        self._notify = options.notify
        self._in_grid = in_grid
        self._header_rows = [row.cells for row in head if header.first <= row.line <= header.last]
        lengths = Counter(len(row.cells) for row in head if row.line > header.last)
        width = max([len(header.names), *lengths]) if in_grid else len(header.names)
        if width > MAX_COLUMNS:
            raise SourceError(TOO_WIDE, self._place)
        self._usual_length = max(width, max(lengths, key=lengths.__getitem__, default=0))
        self._last_short = (0, 0)
        if not header.looks_right:
            self._notify(self._place, Fault("warning", "header-doubtful", _HEADER_DOUBTFUL))
        elif not options.header and header.last != head[0].line:
            self._notify(self._place, Fault("info", "header-found", _HEADER_FOUND))
        self.names = self._distinct(header.names + [""] * (width - len(header.names)))

    def records(self, rows: Iterable[RawRow]) -> Iterator[SourceRecord]:
        """The records of the rows below the header."""
        file, sheet, names, width = self._place.file, self._place.sheet, self.names, len(self.names)
        header_rows = self._header_rows if width > 1 else []
        for line, cells, faults in rows:
            text = "".join(cells)
            if not (text.strip(_BLANK) or faults):
                continue
            if cells in header_rows:
                self._notify(Position(file, line, sheet), _HEADER_REPEATED)
                continue
            size = len(text)
            if size > MAX_CELL_CHARACTERS and (
                size > MAX_RECORD_CHARACTERS or max(map(len, cells)) > MAX_CELL_CHARACTERS
            ):
                faults = (TOO_LARGE,)
            if len(cells) != width:
                faults += self._fit(line, cells)
            if faults and (errors := [fault for fault in faults if fault.severity == "error"]):
                yield SourceRecord(file, line, sheet, "broken", (), (), 0, (errors[0],))
            else:
                yield SourceRecord(file, line, sheet, "row", names, cells, size, faults)

    def _fit(self, line: int, cells: list[str]) -> tuple[Fault, ...]:
        """Pad or cut `cells` to the table's width, and say what that may hide."""
        length, width = len(cells), len(self.names)
        if length < width:
            cells += [""] * (width - length)
            above, self._last_short = self._last_short, (line, length)
            is_split = above == (line - 1, width + 1 - length) and not self._in_grid
            return (_MAYBE_SPLIT,) if is_split else ()
        surplus = "".join(cells[width:]).strip(_BLANK)
        del cells[width:]
        if self._in_grid:
            return (_OUTSIDE,) if surplus else ()
        if surplus:
            return (_SHIFTED,)
        return (_MAYBE_SHIFTED,) if length > self._usual_length else ()

    def _distinct(self, written: list[str]) -> tuple[str, ...]:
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
                message = Text(*(text.format(stem, name) for text in _NAME_REPEATED))
                self._notify(self._place, Fault("warning", "column-repeated", message, name))
            used.add(fold(name))
            taken.add(fold(name))
            names.append(name)
        return tuple(names)
