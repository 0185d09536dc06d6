"""Split lines of delimited text into rows of cells, by RFC 4180, and recover from stray quotes."""

from __future__ import annotations

import csv
import re
import sys
from collections import deque
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.read.limits import MAX_COLUMNS, MAX_RECORD_CHARACTERS, MAX_RECORD_LINES
from dalod.read.source import ReadOptions
from dalod.read.tables.column_roles import ColumnRoles, id_pattern
from dalod.read.tables.section import RawRow
from dalod.read.tables.table import unwrap_text_formula

_QUOTED_TEXT = re.compile(r'(?:[^"]++|"")*+')
_INNER_OPENING = re.compile(r'[^"]+"\S')
_WIDE_ENOUGH = 4
"""The number of separators from which text is taken for table rows, not for prose inside a quoted cell.

Prose seldom has so many separators in just the right places.
"""
_NO_COLUMNS = ColumnRoles((), ReadOptions())
_MAX_PIECES = 200
"""The most lines that are searched for the remainder of a cell that a stray quote has ended early."""

_UNCLOSED = Fault(
    "error",
    "quote-unclosed",
    gettext(
        "A quote (\") opens a cell and is not closed, so the row's cells cannot be told apart. "
        'Close it, and write a quote inside a quoted cell as "".'
    ),
)
_KEPT_AS_TEXT = Fault(
    "warning",
    "quote-unclosed",
    gettext('A quote (") opens a cell and is not closed, so it was kept as text. Close it or remove it.'),
)
_MAYBE_ROWS = Fault(
    "warning",
    "quote-spans-rows",
    gettext(
        "A quoted cell runs over lines that look like rows of their own. "
        "If they are, close the quote on this line."
    ),
)
_SWALLOWED = _MAYBE_ROWS._replace(severity="error")
_BROKEN_CELL = Fault(
    "error",
    "quote-stray",
    gettext(
        'A quote (") in this line or one next to it has no partner, so it is unclear where the '
        'row ends. Remove the quote, or write it as "" inside a quoted cell.'
    ),
)
_JOINED_CELL = Fault(
    "error",
    "quote-stray",
    gettext(
        "A quote (\") opens in the middle of a cell, so the row's cells cannot be told apart. Add "
        "the separator that is missing before it, or put the cell in quotes and write this one as "
        '"".'
    ),
)


class _Span(NamedTuple):
    """A quoted cell that runs over several lines."""

    column: int
    line: int
    """The index, among the row's lines, of the line in which the quoted cell starts."""
    position: int


class _Reading(NamedTuple):
    """The result of splitting one row: its cells, any unclosed quote, and its cells that span lines."""

    cells: list[str]
    unclosed: int | None
    """The index of the first cell whose opening quote is never closed, or None if there is no such cell."""
    spans: tuple[_Span, ...] = ()


class RowSplitter:
    """Splits lines of delimited text into rows. Iterating yields each row's line number, cells and faults.

    `start` is the line number of the first of `lines`. `columns` is a function that returns the `ColumnRoles`
    of the current header.
    """

    def __init__(
        self,
        lines: Iterator[str],
        delimiter: str,
        start: int = 1,
        columns: Callable[[], ColumnRoles] | None = None,
    ) -> None:
        self._lines, self.delimiter = lines, delimiter
        self.line = start
        """The number of the first line that has not been split or taken."""
        self.is_at_end = False
        self._broken_cell: RawRow | None = None
        self._current_columns = columns or (lambda: _NO_COLUMNS)
        self._columns = _NO_COLUMNS
        self._ahead: deque[str] = deque()
        separator, space = re.escape(delimiter), "" if delimiter == " " else " *+"
        self._opening = re.compile(f'{space}=?"')
        self._closing = re.compile(f'"{space}(?={separator}|[\r\n]|\\Z)')
        self._next_opening = re.compile(f'{separator}=?"')
        self._loose_cell = re.compile(
            f'(?:{space}=?"{_QUOTED_TEXT.pattern}"{space}|(?P<plain>[^{separator}\r\n]*+))(?:{separator}|[\r\n]*\\Z)'
        )
        self._plain = re.compile(f"[^{separator}\r\n]*")

    def __iter__(self) -> Iterator[RawRow]:
        return self.rows(sys.maxsize)

    def rows(self, line_count: int) -> Iterator[RawRow]:
        """Yield the rows that start in the next `line_count` lines. Several such iterators may take turns."""
        delimiter, ahead, end = self.delimiter, self._ahead, self.line + line_count
        spaced_quote = f'{delimiter} "'
        # The csv module gets one line at a time, and IndexError when it asks for a second.
        feed: list[str] = []
        strict = csv.reader(iter(feed.pop, ""), delimiter=delimiter, strict=True)
        while self._broken_cell or self.line < end:
            if row := self._broken_cell:
                self._broken_cell = None
                yield row
                continue
            number = self.line
            if not (line := ahead.popleft() if ahead else next(self._lines, "")):
                self.is_at_end = True
                return
            if '"' not in line:
                self.line += 1
                yield number, line.rstrip("\r\n").split(delimiter), ()
                continue
            # Files that were joined end to end have a byte-order mark before a later header.
            line = line.removeprefix("\ufeff")
            self._columns = self._current_columns()
            cells: list[str] = []
            if '="' not in line and spaced_quote not in line:
                feed.append(line)
                try:  # noqa: SIM105 (`suppress` is slow)
                    cells = next(strict)
                except (csv.Error, IndexError):
                    pass
            cells, faults, taken = (cells, (), [line]) if cells else self._split_with_care(line)
            self.line += len(taken)
            if self._columns.unpublished:
                faults, count = self._check_unpublished_cells("".join(taken), cells, faults)
                if count:
                    self._broken_cell = self.line, [], (_BROKEN_CELL,)
                    self.line += count
            yield number, cells, faults

    def take_lines(self) -> Iterator[str]:
        """Yield the next lines unsplit. If reading fails, stop, and leave the error to be raised in its turn."""
        try:
            while self._ahead:
                self.line += 1
                yield self._ahead.popleft()
            for line in self._lines:
                self.line += 1
                yield line
        except (SourceError, OSError) as error:
            self._lines = _raising(error)

    def put_back(self, lines: list[str]) -> None:
        """Undo the taking of the last `lines`."""
        self._ahead.extendleft(reversed(lines))
        self.line -= len(lines)

    def _next_line(self) -> str:
        return self._ahead.popleft() if self._ahead else next(self._lines, "")

    def _split_with_care(self, line: str) -> tuple[list[str], tuple[Fault, ...], list[str]]:
        """Split the row that starts at `line`, when its quotes are too irregular for the csv module.

        Return the row's cells, its faults, and the lines that it spans.
        """
        further: list[str] = []
        whole = self._read(line, further)
        if further and whole.unclosed is None:
            faults = self._judge_spans([line, *further], whole)
            if faults is not None:
                return whole.cells, faults, [line, *further]
        self._ahead.extendleft(reversed(further))
        cells, unclosed, _ = self._read(line, None) if further else whole
        if unclosed is None:
            return cells, (), [line]
        # If the quote is meant, the cells after it are pieces of its own cell.
        columns = self._columns
        exposes = columns.pieces_could_expose(cells, unclosed)
        return (
            cells,
            (_KEPT_AS_TEXT if columns.width in (0, len(cells)) and not exposes else _UNCLOSED,),
            [line],
        )

    def _judge_spans(self, lines: list[str], whole: _Reading) -> tuple[Fault, ...] | None:
        """Check a row whose quoted cells run over several lines, and return its faults.

        Return None if the lines are really separate rows, joined by a stray quote.
        """
        if self._columns.width < 2:
            return ()
        faults: tuple[Fault, ...] = ()
        for span, following in zip_longest(whole.spans, whole.spans[1:]):
            end = following.line if following else len(lines) - 1
            # The rows that there would be if the quote were a stray one.
            first = whole.cells[: span.column] + self._read(lines[span.line][span.position :], None).cells
            later = [self._read(line, None).cells for line in lines[span.line + 1 : end + 1] if line.strip()]
            if following:
                # The span's last line opens another, so its row has the cells after that one too.
                before = self._read(lines[end][: following.position], None).cells[:-1]
                later[-1] = before + whole.cells[following.column :]
            verdict = self._judge_span(whole.cells, span.column, first, later)
            if verdict is None:
                return None
            faults = faults if _SWALLOWED in faults else verdict or faults
        return faults

    def _judge_span(
        self, cells: list[str], column: int, first: list[str], later: list[list[str]]
    ) -> tuple[Fault, ...] | None:
        """Return the faults of a quoted cell that spans lines, or None if its opening quote is a stray one.

        `cells` is the row as read with the quote, and `column` is the cell's index. `first` and `later` are
        the rows that the cell's first line and later lines would make if each line were read alone.
        """
        columns, width = self._columns, self._columns.width
        full = [row for row in later if len(row) == width]
        if len(cells) != width and (full or len(first) == width):
            return None
        at = columns.id_column
        pattern = id_pattern(first[at]) if at < len(first) else ""
        # To the right of the cell, the last line has the row's own id whichever way it is read.
        rows = later if at <= column else later[:-1]
        alike = [row for row in rows if pattern and at < len(row) and id_pattern(row[at]) == pattern]
        has_row = any(len(row) == width for row in alike)
        has_full_ends = len(first) == width == len(later[-1])
        if len(first) == width and (
            has_row or (at > column and has_full_ends and columns.has_usual_id(first))
        ):
            return None
        all_full = has_full_ends and len(full) == len(later)
        if not alike and self._is_prose(cells, column):
            return (_MAYBE_ROWS,) if all_full else ()
        is_wide = len(first) == width and (width - 1) * len(full) >= _WIDE_ENOUGH
        if (
            is_wide
            and (all_full or (has_full_ends and width > _WIDE_ENOUGH))
            and not columns.is_unpublished(column)
        ):
            return None
        # A second mistake may have changed the length of the rows that would reveal the stray quote.
        has_uneven_row = pattern != "0" and any(len(row) > max(2, width // 2) for row in alike)
        if has_row or has_uneven_row or all_full or (has_full_ends and columns.unpublished):
            is_safe = (
                not columns.unpublished
                or (columns.is_unpublished(column) and (at <= column or not columns.has_usual_id(first)))
                or (not alike and any(map(columns.has_words_for_id, (first, later[-1]))))
            )
            return (_MAYBE_ROWS if is_safe else _SWALLOWED,)
        return ()

    def _is_prose(self, cells: list[str], column: int) -> bool:
        """Return whether the separators inside the cell at index `column` look like punctuation in prose.

        They do if a space follows each of them, while no cell of the row starts with a space.
        """
        text, delimiter = cells[column], self.delimiter
        is_spaced = text.count(delimiter) == text.count(delimiter + " ")
        return is_spaced and not any(cell.startswith(" ") for cell in cells)

    def _check_unpublished_cells(
        self, text: str, cells: list[str], faults: tuple[Fault, ...]
    ) -> tuple[tuple[Fault, ...], int]:
        """Check a row for stray quotes that could move unpublished text into a published column.

        Return the row's faults, and the number of following lines that were consumed because they may be
        pieces of one of its cells.
        """
        has_inner_quote = '"' in "".join(cells)
        if has_inner_quote and not faults and self._joins_quoted_cell(text, cells):
            faults = (_JOINED_CELL,)
        is_spoilt = has_inner_quote and len(cells) != self._columns.width and self._has_bare_quote(text)
        is_open = is_spoilt or faults not in ((), (_MAYBE_ROWS,))
        pieces = self._take_broken_cell(cells, is_open)
        if pieces and (is_open or self._may_end_in_pieces(text, cells)):
            faults = (*faults, _BROKEN_CELL)
        return faults, pieces

    def _has_bare_quote(self, text: str) -> bool:
        """Return whether a row has a quote that neither encloses a cell nor is doubled inside one."""
        return any('"' in (cell["plain"] or "") for cell in self._loose_cell.finditer(text))

    def _may_end_in_pieces(self, text: str, cells: list[str]) -> bool:
        """Return whether a row's last published cells could be the remainder of an unpublished cell.

        That happens when a stray quote closes the unpublished cell too early.
        """
        columns = [column for column, cell in enumerate(self._loose_cell.finditer(text)) if '"' in cell[0]]
        return self._columns.pieces_could_expose(cells, columns[-1] if columns else 0)

    def _joins_quoted_cell(self, line: str, cells: list[str]) -> bool:
        """Return whether a line lacks the separator before a quoted, unpublished cell.

        An example is `vase"1,200"`.
        """
        if not any(cell.count('"') % 2 and _INNER_OPENING.match(cell) for cell in cells if '"' in cell):
            return False
        for column, cell in enumerate(self._loose_cell.finditer(line)):
            text = cell["plain"] or ""
            if (
                text.count('"') % 2
                and _INNER_OPENING.match(text)
                and self._columns.is_unpublished(column + 1)
            ):
                # An inch mark has no closing quote before the next row.
                further: list[str] = []
                end = _end_of(_QUOTED_TEXT, line, cell.start() + text.index('"') + 1)
                closing = self._closing.match(line, end) if end < len(line) else self._rest_of_cell(further)
                self._ahead.extendleft(reversed(further))
                return bool(closing) and not any(self._starts_row(later, cells, True) for later in further)
        return False

    def _take_broken_cell(self, cells: list[str], is_open: bool) -> int:
        """Consume the next lines if they belong to a cell that a stray quote ended early. Return their count.

        If those lines were read as rows, pieces of a private cell would land in public columns. `cells` is
        the row so far, and `is_open` is true if the row has an unmatched quote.
        """
        lines: list[str] = []
        count = 0
        while len(lines) < _MAX_PIECES and (line := self._next_line()):
            lines.append(line)
            if self._starts_row(line, cells, is_open):
                break
            if '"' in line and (is_open or self._closing_column(line) is not None):
                count = len(lines)
                is_open = True
        self._ahead.extendleft(reversed(lines[count:]))
        return count

    def _starts_row(self, line: str, above: list[str], is_open: bool) -> bool:
        """Return whether `line` more likely starts a new row than continues a cell of the previous row.

        `above` has the previous row's cells, and `is_open` is true if that row has an unmatched quote.
        """
        columns, delimiter = self._columns, self.delimiter
        quote = line.find('"')
        if quote < 0:
            cells = line.split(delimiter)
            is_full = len(cells) == columns.width and (
                columns.width > _WIDE_ENOUGH or not (columns.id_patterns or is_open)
            )
            return is_full or columns.has_usual_id(cells)
        opens_cell = not quote or line[quote - 1] in (delimiter, "=")
        if opens_cell and not is_open and line[quote + 1 : quote + 2].isalnum():
            return True
        further: list[str] = []
        cells = self._read(line, further).cells
        self._ahead.extendleft(reversed(further))
        closing = self._closing_column(line)
        if closing is None:
            return len(cells) == columns.width or columns.has_usual_id(cells)
        # To the right of the cell, a piece has the id of its own row, which the row above then lacks.
        if columns.has_usual_id(cells) and (columns.id_column < closing or columns.has_distinctive_id(above)):
            return True
        if len(above) == columns.width and len(cells) > _WIDE_ENOUGH:
            return True
        return len(cells) == columns.width and not (is_open or columns.is_unpublished(closing))

    def _closing_column(self, line: str) -> int | None:
        """Return the index of a line's first cell that ends in a stray quote, or None if no cell does."""
        cells = self._loose_cell.finditer(line)
        return next(
            (column for column, cell in enumerate(cells) if (cell["plain"] or "").endswith('"')), None
        )

    def _read(self, line: str, further: list[str] | None) -> _Reading:
        """Split the row that starts at `line` into cells.

        If a quoted cell continues on later lines, those lines are consumed and appended to `further`. If
        `further` is None, only `line` is read.
        """
        cells: list[str] = []
        spans: list[_Span] = []
        unclosed, position = None, 0
        while True:
            cell = None
            if opening := self._opening.match(line, position):
                end = _end_of(_QUOTED_TEXT, line, opening.end())
                if closing := self._closing.match(line, end):
                    cell, position = (
                        unwrap_text_formula(line[opening.end() : end].replace('""', '"')),
                        closing.end(),
                    )
                elif end < len(line):
                    cell, position = self._with_stray_quotes(line, opening)
                elif (
                    further is not None
                    and opening[0][0] != " "
                    and len(cells) <= (self._columns.width or 1000)
                ):
                    spans.append(_Span(len(cells), len(further), position))
                    if not (rest := self._rest_of_cell(further)):
                        return _Reading(cells, len(cells)) if further else self._read(line, None)
                    cell = (line[opening.end() :] + rest[0]).replace('""', '"')
                    line, position = further[-1], rest[1]
            if cell is None:
                end = _end_of(self._plain, line, position)
                cell, position = line[position:end], end
                if unclosed is None and cell.startswith(('"', '="')) and cell.count('"') % 2 == 1:
                    unclosed = len(cells)
            cells.append(cell)
            if not line.startswith(self.delimiter, position):
                return _Reading(cells, unclosed, tuple(spans))
            position += 1
            if len(cells) > MAX_COLUMNS:
                return _Reading([*cells, line[position:]], unclosed, tuple(spans))

    def _rest_of_cell(self, further: list[str]) -> tuple[str, int] | None:
        """Read lines up to the closing quote of a cell that spans lines, and append them to `further`.

        Return the cell's text in those lines, and the index just after the quote in the last line. Return
        None if the cell is not properly closed.
        """
        start, size = len(further), sum(map(len, further))
        while size <= MAX_RECORD_CHARACTERS and len(further) < MAX_RECORD_LINES:
            line = self._next_line()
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
        """Read a quoted cell whose inner quotes were not doubled, such as `"a 12" ruler"`.

        Return the cell's text and the index in `line` where the cell ends. For a cell that only starts with a
        quoted word, such as `"Blue" vase`, return None and the index where the cell starts.
        """
        start = opening.start()
        plain = line[start : _end_of(self._plain, line, start)].rstrip()
        is_balanced = plain.count('"') % 2 == 0
        if is_balanced and not plain.endswith('"'):
            # Either `"Blue" vase`, or the start of `"a 12" ruler, wooden"`: the row's width decides.
            if self._columns.width in (0, line.count(self.delimiter) + 1):
                return None, start
        elif is_balanced and '\\"' not in plain and not self._quotes_other_cells(line, start):
            return None, start
        other = self._next_opening.search(line, opening.end())
        closing = self._closing.search(line, opening.end(), other.start() + 1 if other else len(line))
        return (line[opening.end() : closing.start()], closing.end()) if closing else (None, start)

    def _quotes_other_cells(self, line: str, start: int) -> bool:
        """Return whether `line` starts with a quoted cell before index `start`, or has one after `start`."""
        return bool(self._next_opening.search(line, start) or (start and self._opening.match(line)))


def _raising(error: Exception) -> Iterator[str]:
    """Return an iterator that raises `error` when it is asked for a line."""
    yield from ()
    raise error


def _end_of(pattern: re.Pattern[str], line: str, position: int) -> int:
    """Return the index where a match of `pattern` at `position` ends, or `position` if there is no match."""
    match = pattern.match(line, position)
    return match.end() if match else position
