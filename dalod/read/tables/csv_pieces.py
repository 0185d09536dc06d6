"""Cut the lines of a large CSV file into pieces, for a run's workers to parse."""

from __future__ import annotations

import io
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from dalod.core.records import SourceRecord
from dalod.read import pieces
from dalod.read.pieces import Handover, Notify, NotWhole, RecordOrPiece, Workers
from dalod.read.tables.csv_rows import RowSplitter
from dalod.read.tables.section import TableSection

_ROWS_AHEAD = 3
"""How many of the following rows a piece carries. They help to judge a doubtful quote near its end."""
_LINES_A_ROW = 20
"""The most lines that a piece takes for each row, so that a stray quote cannot make it much longer."""


class CsvPiece(NamedTuple):
    """Some lines of a CSV file that seem to be whole rows."""

    section: TableSection
    delimiter: str
    first_line: int
    text: str
    following: list[str]
    """The next few lines of the file."""

    def lines(self) -> list[str]:
        """Return the piece's lines, with their ends."""
        return io.StringIO(self.text, newline="").readlines()

    def read(self, notify: Notify) -> list[SourceRecord]:
        """Return the piece's records. Raise `NotWhole` if they change how the rows after them are read."""
        section, lines = self.section.copy(), self.lines()
        known = chain(lines, self.following, iter(_beyond_the_piece, ""))
        splitter = RowSplitter(known, self.delimiter, self.first_line, lambda: section.columns)
        records = list(section.records(splitter.rows(len(lines)), notify))
        if section.next_header or splitter.line != self.first_line + len(lines):
            raise NotWhole
        line, cells, _ = next(iter(splitter))
        if section.lengths.completes_row_above(line, cells):
            raise NotWhole
        return records


def read_in_pieces(
    splitter: RowSplitter, workers: Workers, section: TableSection, notify: Notify
) -> Iterator[RecordOrPiece]:
    """Yield the rest of a section's records, most of them in pieces that the workers have parsed.

    This process parses the first rows, the last rows, and those of any piece that was not whole.
    """
    handover = Handover(workers)
    while True:
        yield from section.records(splitter.rows(handover.pause), notify)
        if section.next_header or splitter.is_at_end:
            return
        unread = yield from handover.read(_cut(splitter, section))
        splitter.put_back([line for piece in unread for line in piece.lines()])


def _cut(splitter: RowSplitter, section: TableSection) -> Iterator[CsvPiece]:
    """Take pieces from the splitter's unread lines, and leave it the last lines of the file."""
    # A piece may be parsed again after the reader has moved on, perhaps to a new header.
    section = section.copy()
    while True:
        first_line = splitter.line
        lines = _take_rows(splitter, pieces.PIECE_RECORDS)
        following = _take_rows(splitter, _ROWS_AHEAD)
        splitter.put_back(following)
        if not following:
            splitter.put_back(lines)
            return
        yield CsvPiece(section, splitter.delimiter, first_line, "".join(lines), following)


def _take_rows(splitter: RowSplitter, count: int) -> list[str]:
    """Take the lines of about `count` rows. A row seems to end at a line's end if its quotes are paired."""
    lines: list[str] = []
    rows = size = quotes = 0
    for line in splitter.take_lines():
        lines.append(line)
        size += len(line)
        if '"' in line:
            quotes += line.count('"')
        if not quotes % 2:
            rows += 1
            if rows == count or size > pieces.PIECE_CHARACTERS:
                break
        elif len(lines) >= count * _LINES_A_ROW or size > 2 * pieces.PIECE_CHARACTERS:
            break
    return lines


def _beyond_the_piece() -> str:
    raise NotWhole
