"""Lines of delimited text to rows of cells: RFC 4180 where the text keeps to it, and with care where not."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from dalod.model import Fault, Text
from dalod.read.limits import MAX_COLUMNS, MAX_RECORD_CHARACTERS, MAX_RECORD_LINES
from dalod.read.table import RawRow, unwrap

_QUOTED_TEXT = re.compile(r'(?:[^"]++|"")*+')
_DIGITS = re.compile(r"\d+")

_UNCLOSED = Fault(
    "error",
    "quote-unclosed",
    Text(
        "A quote (\") opens a cell and is not closed, so the row's cells cannot be told apart. "
        'Close it, and write a quote inside a quoted cell as "".',
        '儲存格開頭的引號（"）沒有結束，無法分辨這一列的各個儲存格。請補上引號；儲存格內的引號請寫成 ""。',
    ),
)
_KEPT_AS_TEXT = Fault(
    "warning",
    "quote-unclosed",
    Text(
        'A quote (") opens a cell and is not closed, so it was kept as text. Close it or remove it.',
        '儲存格開頭的引號（"）沒有結束，已當成一般文字保留。請補上或刪除引號。',
    ),
)
_MAYBE_ROWS = Fault(
    "warning",
    "quote-spans-rows",
    Text(
        "A quoted cell runs over lines that look like rows of their own. If they are, close the quote "
        "on this line.",
        "有個加了引號的儲存格跨越多行，而這些行看起來像是獨立的資料列。若是如此，請在這一行補上引號。",
    ),
)


class _Reading(NamedTuple):
    cells: list[str]
    has_unclosed_quote: bool


class RowSplitter:
    """Splits `lines`, the first of which is number `start`. `width` is the header's, or 0 if unknown."""

    def __init__(self, lines: Iterator[str], delimiter: str, start: int = 1, width: int = 0) -> None:
        self._lines, self._delimiter, self._start, self._width = lines, delimiter, start, width
        self._ahead: deque[str] = deque()
        separator, space = re.escape(delimiter), "" if delimiter == " " else " *+"
        self._opening = re.compile(f'{space}=?"')
        self._closing = re.compile(f'"{space}(?={separator}|[\r\n]|\\Z)')
        self._next_opening = re.compile(f'{separator}=?"')
        self._plain = re.compile(f"[^{separator}\r\n]*")

    def __iter__(self) -> Iterator[RawRow]:
        delimiter, lines, ahead = self._delimiter, self._lines, self._ahead
        spaced_quote = f'{delimiter} "'
        # The csv module gets one line at a time, and IndexError when it asks for a second.
        feed: list[str] = []
        strict = csv.reader(iter(feed.pop, ""), delimiter=delimiter, strict=True)
        number = self._start
        while line := ahead.popleft() if ahead else next(lines, ""):
            if '"' not in line:
                yield number, line.rstrip("\r\n").split(delimiter), ()
                number += 1
                continue
            if '="' not in line and spaced_quote not in line:
                feed.append(line)
                try:
                    cells = next(strict)
                except (csv.Error, IndexError):
                    pass
                else:
                    yield number, cells, ()
                    number += 1
                    continue
            cells, faults, count = self._split_with_care(line)
            yield number, cells, faults
            number += count

    def _split_with_care(self, line: str) -> tuple[list[str], tuple[Fault, ...], int]:
        """The cells of the row that starts at `line`, its faults, and how many lines it takes."""
        further: list[str] = []
        whole = self._read(line, further)
        if further and not whole.has_unclosed_quote:
            faults = self._judge_span([line, *further], whole.cells)
            if faults is not None:
                return whole.cells, faults, 1 + len(further)
        self._ahead.extendleft(reversed(further))
        alone = self._read(line, None) if further else whole
        if not alone.has_unclosed_quote:
            return alone.cells, (), 1
        return alone.cells, (_KEPT_AS_TEXT if self._width in (0, len(alone.cells)) else _UNCLOSED,), 1

    def _judge_span(self, lines: list[str], cells: list[str]) -> tuple[Fault, ...] | None:
        """The faults of lines read as one row, or None if a later quote closed a cell by mere chance."""
        if self._width < 2:
            return ()
        rows = [self._read(line, None).cells for line in lines if line.strip()]
        full = [row for row in rows[1:] if len(row) == self._width]
        if len(cells) != self._width and (full or len(rows[0]) == self._width):
            return None
        if not full:
            return ()
        shape = _DIGITS.sub("0", rows[0][0])
        alike = "0" in shape and any(_DIGITS.sub("0", row[0]) == shape for row in full)
        if len(rows[0]) == self._width and len(full) == len(rows) - 1:
            # Prose has the very number of commas that makes each line a row only in a narrow table.
            return None if alike or (self._width - 1) * len(full) >= 4 else (_MAYBE_ROWS,)
        return (_MAYBE_ROWS,) if alike else ()

    def _read(self, line: str, further: list[str] | None) -> _Reading:
        """Split a row. A cell may go on over more lines, which are added to `further`, unless it is None."""
        cells: list[str] = []
        unclosed, position = False, 0
        while True:
            cell = None
            if opening := self._opening.match(line, position):
                end = _end_of(_QUOTED_TEXT, line, opening.end())
                if closing := self._closing.match(line, end):
                    cell, position = unwrap(line[opening.end() : end].replace('""', '"')), closing.end()
                elif end < len(line):
                    cell, position = self._with_stray_quotes(line, opening)
                elif further is not None and opening[0][0] != " " and len(cells) <= (self._width or 1000):
                    if not (rest := self._rest_of_cell(further)):
                        return _Reading(cells, True) if further else self._read(line, None)
                    cell = (line[opening.end() :] + rest[0]).replace('""', '"')
                    line, position = further[-1], rest[1]
            if cell is None:
                end = _end_of(self._plain, line, position)
                cell, position = line[position:end], end
                unclosed = unclosed or (cell.startswith(('"', '="')) and cell.count('"') % 2 == 1)
            cells.append(cell)
            if not line.startswith(self._delimiter, position):
                return _Reading(cells, unclosed)
            position += 1
            if len(cells) > MAX_COLUMNS:
                return _Reading([*cells, line[position:]], unclosed)

    def _rest_of_cell(self, further: list[str]) -> tuple[str, int] | None:
        """The text up to a closing quote on a later line, and where that quote ends."""
        start, size = len(further), sum(map(len, further))
        while size <= MAX_RECORD_CHARACTERS and len(further) < MAX_RECORD_LINES:
            line = self._ahead.popleft() if self._ahead else next(self._lines, "")
            if not line:
                break
            further.append(line)
            size += len(line)
            end = _end_of(_QUOTED_TEXT, line, 0)
            if end < len(line):
                closing = self._closing.match(line, end)
                return ("".join(further[start:-1]) + line[:end], closing.end()) if closing else None
        return None

    def _with_stray_quotes(self, line: str, opening: re.Match[str]) -> tuple[str | None, int]:
        """A cell like `"a 12" ruler"`, whose writer did not double its quotes. None for `"Blue" vase`."""
        start = opening.start()
        plain = line[start : _end_of(self._plain, line, start)].rstrip()
        is_balanced = plain.count('"') % 2 == 0
        if is_balanced and not plain.endswith('"'):
            # Either `"Blue" vase`, or the start of `"a 12" ruler, wooden"`: the row's width decides.
            if self._width in (0, line.count(self._delimiter) + 1):
                return None, start
        elif is_balanced and '\\"' not in plain and not self._quotes_other_cells(line, start):
            return None, start
        other = self._next_opening.search(line, opening.end())
        closing = self._closing.search(line, opening.end(), other.start() + 1 if other else len(line))
        return (line[opening.end() : closing.start()], closing.end()) if closing else (None, start)

    def _quotes_other_cells(self, line: str, start: int) -> bool:
        return bool(self._next_opening.search(line, start) or (start and self._opening.match(line)))


def _end_of(pattern: re.Pattern[str], line: str, position: int) -> int:
    match = pattern.match(line, position)
    return match.end() if match else position
