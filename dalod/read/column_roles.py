"""What the mapping and a table's first rows say about its columns: which are kept back, and which is the id."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from dalod.names import fold
from dalod.read.source import ReadOptions

BLANK = " \t\r\n\x00\x1a\xa0\u3000\ufeff"
"""The characters of a cell that counts as empty."""

_DIGITS = re.compile(r"\d+")


def id_pattern(text: str) -> str:
    """The text with each number as 0, so that ids of one series are equal. '' if it has no number.

    >>> id_pattern(" F-0012.3"), id_pattern("Vase")
    ('F-0.0', '')
    """
    pattern, numbers = _DIGITS.subn("0", text.strip(BLANK))
    return pattern if numbers else ""


class ColumnRoles:
    """The roles of the columns under one header. Columns count from 0."""

    def __init__(self, names: Sequence[str], options: ReadOptions) -> None:
        folded = [fold(name) for name in names]
        public = options.known if options.public is None else options.public
        self.width = len(names)
        self.private = [column for column, name in enumerate(folded) if name in options.private]
        self.unpublished = [
            column
            for column, name in enumerate(folded)
            if name in options.private or (options.known and name not in (public or ()))
        ]
        """The private columns, and those that the mapping leaves out. Users rely on both to keep a secret."""
        self.id_column = next((column for column, name in enumerate(folded) if name in options.id_names), 0)
        """The first column stands in where the mapping names no id."""
        self.id_patterns: set[str] = set()
        """Empty unless every id in the first rows has a number."""

    def learn_ids(self, rows: Iterable[Sequence[str]]) -> None:
        """Note the patterns of the ids in some rows that are records."""
        ids = [cells[self.id_column] for cells in rows if len(cells) == self.width]
        patterns = {id_pattern(text) for text in ids if text.strip(BLANK)}
        self.id_patterns = set() if "" in patterns else patterns

    def has_usual_id(self, cells: Sequence[str]) -> bool:
        """Whether the id's cell has the pattern of an id in the first rows."""
        return len(cells) > self.id_column and id_pattern(cells[self.id_column]) in self.id_patterns

    def is_unpublished(self, column: int) -> bool:
        return _any_between(self.unpublished, column, column)

    def shift_could_expose(self, cells: Sequence[str], shift: int) -> bool:
        """Whether cells that slid up to `shift` columns (leftwards if negative) could be kept-back values."""
        for column, cell in enumerate(cells[: self.width]):
            first, last = (column + 1, column - shift) if shift < 0 else (column - shift, column - 1)
            origins = self.private if self.is_unpublished(column) else self.unpublished
            if cell.strip(BLANK) and _any_between(origins, first, last):
                return True
        return False


def _any_between(columns: list[int], first: int, last: int) -> bool:
    index = bisect_left(columns, first)
    return index < len(columns) and columns[index] <= last
