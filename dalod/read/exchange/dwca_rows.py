"""Split the data files of a Darwin Core Archive into rows, exactly as meta.xml declares.

Nothing is guessed, unlike in other delimited text. Python's `csv` cannot do this work, because meta.xml may
declare any line end, and a delimiter of several characters.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TextIO

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.exchange.dwca_meta import DataFile
from dalod.read.limits import MAX_RECORD_CHARACTERS
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.text.decode import open_text

_BLOCK_CHARACTERS = 2**16

_ENDLESS_ROW = gettext(
    "This row never ends. Look for a quote that is not closed, and check linesTerminatedBy and "
    "fieldsEnclosedBy in meta.xml."
)
_WRONG_LENGTH = gettext(
    "The row's number of columns is {found}, but should be {expected}. Look for a line break or a delimiter "
    "inside a value, and check fieldsTerminatedBy and fieldsEnclosedBy in meta.xml."
)


class DataRow(NamedTuple):
    """One row of a data file. If the row does not fit the layout, `fault` says why, and `cells` is empty."""

    position: Position
    cells: list[str]
    fault: Fault | None = None


def read_rows(source: SourceFile, layout: DataFile, options: ReadOptions) -> Iterator[DataRow]:
    """Yield the rows of one data file, without its header lines and blank lines."""
    indexes = [layout.key, *(column.position for column in layout.columns)]
    needed = max((index + 1 for index in indexes if index is not None), default=0)
    width = 0
    with open_text(source, options, layout.encoding) as text:
        lines = enumerate(_lines(text, layout.line_end, source.name), 1)
        for number, line in lines:
            if number <= layout.header_lines or not line.replace(layout.delimiter, "").strip():
                if number == layout.header_lines and line.count(layout.delimiter) + 1 >= needed:
                    width = line.count(layout.delimiter) + 1
                continue
            position = Position(source.name, number)
            if layout.quote and layout.quote in line:
                cells = _quoted_cells(line, lines, layout, position)
            else:
                cells = line.split(layout.delimiter)
            width = width or (len(cells) if len(cells) >= needed else 0)
            # A row with too many values has shifted columns, which could publish a value under another term.
            if len(cells) < needed or any(map(str.strip, cells[width:])):
                message = _WRONG_LENGTH.format(found=len(cells), expected=width or needed)
                yield DataRow(position, [], Fault("error", "row-length", message))
            else:
                yield DataRow(position, cells)


def _lines(text: TextIO, line_end: str, file: str) -> Iterator[str]:
    """Yield the lines of `text`, without their ends.

    If `line_end` is a usual one that the start of the text lacks, the one that the text has is used. Copying
    a file between systems often changes its line ends.
    """
    block = text.read(_BLOCK_CHARACTERS)
    if line_end not in block and not line_end.strip("\r\n"):
        line_end = next((end for end in "\n\r" if end in block), line_end)
    rest, count = "", 0
    while block:
        *lines, rest = (rest + block).split(line_end)
        count += len(lines)
        yield from (line.removesuffix("\r") for line in lines)
        if len(rest) > MAX_RECORD_CHARACTERS:
            raise SourceError(_ENDLESS_ROW, Position(file, count + 1))
        block = text.read(_BLOCK_CHARACTERS)
    yield rest


def _quoted_cells(line: str, later: Iterator[tuple[int, str]], layout: DataFile, at: Position) -> list[str]:
    """Return the cells of a row that has quotes. A quoted cell with a line end takes lines from `later`."""
    quote = re.escape(layout.quote)
    inside = re.compile(rf"(?:(?!{quote}).|{quote}{quote})*+", re.DOTALL)
    cells, start = [], 0
    while True:
        pieces, size = [], 0
        if line.startswith(layout.quote, start):
            start += len(layout.quote)
            while (match := inside.match(line, start)) and match.end() == len(line):
                pieces += [match[0], layout.line_end]
                size += len(line) + 1
                following = next(later, None)
                if following is None or size > MAX_RECORD_CHARACTERS:
                    raise SourceError(_ENDLESS_ROW, at)
                line, start = following[1], 0
            assert match  # The pattern matches an empty text too.
            pieces.append(match[0])
            start = match.end() + len(layout.quote)
        end = line.find(layout.delimiter, start)
        quoted = "".join(pieces).replace(layout.quote * 2, layout.quote)
        cells.append(quoted + line[start : end if end >= 0 else None])
        if end < 0:
            return cells
        start = end + len(layout.delimiter)
