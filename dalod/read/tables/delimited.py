"""Read CSV, TSV and other delimited text."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple, TextIO

from dalod.core.errors import DalodError, SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.limits import MAX_COLUMNS, MAX_RECORD_CHARACTERS
from dalod.read.pieces import RecordOrPiece
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.streams import unreadable_file
from dalod.read.tables.csv_pieces import read_in_pieces
from dalod.read.tables.csv_rows import RowSplitter
from dalod.read.tables.header import Header, TableRow, find_header
from dalod.read.tables.table import TOO_WIDE, SourceTable, no_such_header, take_head
from dalod.read.text.decode import open_text

_DELIMITERS = ",\t;|"
_DELIMITER_NAMES = {"comma": ",", "tab": "\t", "\\t": "\t", "semicolon": ";", "pipe": "|", "space": " "}
# Excel pads the line with separators when it saves such a file again.
_SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t| ]*[\r\n]*', re.IGNORECASE)
_BLOCK_CHARACTERS = 2**16
_HEAD_LINES = 500

_BAD_DELIMITER = gettext(
    "--delimiter takes one character other than a quote, or comma, tab, semicolon, pipe or space."
)
_LINE_TOO_LONG = (
    gettext(
        "The line is longer than {max_record_characters:,} characters. "
        "Shorten it, or give the file's real format with --input-format."
    )
    .or_in_browser(
        gettext(
            "The line is longer than {max_record_characters:,} characters. Shorten it, or save the table as "
            "xlsx and upload that."
        )
    )
    .format(max_record_characters=MAX_RECORD_CHARACTERS)
)


class _Layout(NamedTuple):
    """The result of trying one delimiter on a file: its first rows as split, and the header found there."""

    delimiter: str
    head: list[TableRow]
    header: Header


def read_delimited(source: SourceFile, options: ReadOptions) -> Iterator[RecordOrPiece]:
    """Yield the records of a CSV file or other delimited text.

    The encoding, delimiter and header are detected unless `options` gives them.
    """
    asked = parse_delimiter(options.delimiter) if options.delimiter else None
    try:
        with open_text(source, options) as text:
            yield from _records(chain.from_iterable(_line_blocks(text, source.name)), source, options, asked)
    except OSError as error:
        raise unreadable_file(source.name, error) from error


def parse_delimiter(written: str) -> str:
    """Return the character that a value of `--delimiter`, such as `tab`, stands for."""
    delimiter = _DELIMITER_NAMES.get(written.lower(), written)
    if len(delimiter) != 1 or delimiter in '"\r\n\x00':
        raise DalodError(_BAD_DELIMITER)
    return delimiter


def _records(
    lines: Iterator[str], source: SourceFile, options: ReadOptions, delimiter: str | None
) -> Iterator[RecordOrPiece]:
    """Find the header in a file's `lines`, and yield the records below it.

    If `delimiter` is None, the delimiter is detected too.
    """
    start, top = _top_lines(lines, options)
    if top and (declaration := _SEP_LINE.fullmatch(top[0])):
        delimiter, start, top = delimiter or declaration[1], start + 1, top[1:]
    sample = "".join(top)
    # The usual separator comes first, to win in a table of one column.
    usual = "\t" if source.name.lower().endswith((".tsv", ".tab")) else ","
    choices = delimiter or [usual, *(other for other in _DELIMITERS if other != usual and other in sample)]
    layouts = [layout for choice in choices if (layout := _lay_out(top, start, choice, options))]
    best = max(layouts, key=_score, default=None)
    # The search passes over a line that is too wide. It may be the real header, even under a title.
    is_table = best is not None and len(best.header.names) > 1
    for number, line in enumerate(top[: best.header.last - start + 1] if best and is_table else top, start):
        if number >= (options.header or (0,))[0] and any(_is_too_wide(line, choice) for choice in choices):
            raise SourceError(TOO_WIDE, Position(source.name, number))
    if best is None:
        if options.header:
            raise no_such_header(Position(source.name))
        return
    delimiter, head, header = best
    table = SourceTable(Position(source.name), header, head, options, in_grid=False)
    # Splitting starts again at the header, since its width helps to interpret doubtful quotes.
    rest = chain(top[header.last - start :], lines)
    splitter = RowSplitter(rest, delimiter, header.last, lambda: table.columns)
    next(iter(splitter))
    workers = options.workers
    read_on = partial(read_in_pieces, splitter, workers, notify=options.notify) if workers else None
    yield from table.records(splitter, read_on)


def _is_too_wide(line: str, delimiter: str) -> bool:
    rows = RowSplitter(iter([line]), delimiter)
    return line.count(delimiter) >= MAX_COLUMNS and any(len(cells) > MAX_COLUMNS for _, cells, _ in rows)


def _top_lines(lines: Iterator[str], options: ReadOptions) -> tuple[int, list[str]]:
    """Read the lines in which to search for the header. Return the first one's line number, and the lines."""
    first, last = options.header or (1, 1)
    start, size = 0, 0
    top: list[str] = []
    for number, line in enumerate(lines, 1):
        if top or (number > first - _HEAD_LINES and line.strip(' \t\r\n,;|"')):
            start = start or number
            top.append(line)
            size += len(line)
            if (len(top) >= _HEAD_LINES and number > last) or size > MAX_RECORD_CHARACTERS:
                break
    return start, top


def _lay_out(top: list[str], start: int, delimiter: str, options: ReadOptions) -> _Layout | None:
    """Split a file's first lines by `delimiter`, and find the header. Return None if there is no header."""
    head = take_head(iter(RowSplitter(iter(top), delimiter, start)), options)
    head = [row for row in head if len(row.cells) <= MAX_COLUMNS]
    header = find_header(head, (), options.known, options.header, options.private)
    return _Layout(delimiter, head, header) if header else None


def _score(layout: _Layout) -> tuple[float, ...]:
    """Return a sort key for a candidate delimiter. The likeliest delimiter has the highest key.

    A wrong delimiter leaves the real one inside the column names, or gives rows of unequal length.
    """
    header, width = layout.header, len(layout.header.names)
    raw_names = "".join(cell for row in layout.head if row.line == header.last for cell in row.cells)
    is_clean = not any(other in raw_names for other in _DELIMITERS if other != layout.delimiter)
    lengths = [len(row.cells) for row in layout.head if row.line >= header.first]
    fitting = sum(1 if length == width else 0.5 for length in lengths if length > 1)
    if width == 1:
        return header.matches, False
    is_rectangle = len(layout.head) > 1 and all(len(row.cells) == width for row in layout.head)
    return header.matches, True, is_clean, is_rectangle, fitting, layout.delimiter == "\t", width


def _line_blocks(text: TextIO, name: str) -> Iterator[list[str]]:
    """Yield a file's lines in lists, and raise `SourceError` at a line that is too long.

    Iterating over `text` directly would load a line of any length into memory.
    """
    count = 0
    while block := text.read(_BLOCK_CHARACTERS):
        rest = text.readline(MAX_RECORD_CHARACTERS)
        lines = io.StringIO(block + rest, newline="").readlines()
        count += len(lines)
        if len(rest) == MAX_RECORD_CHARACTERS:
            yield lines[:-1]
            raise SourceError(_LINE_TOO_LONG, Position(name, count))
        yield lines
