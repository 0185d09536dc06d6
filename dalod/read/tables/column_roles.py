"""Work out which of a table's columns are not to be published, and which holds the id."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from dalod.core.field_names import fold
from dalod.read.source import ReadOptions

BLANK = " \t\r\n\x00\x1a\xa0\u3000\ufeff"
"""The characters of a cell that counts as empty."""

_DIGITS = re.compile(r"\d+")


def id_pattern(text: str) -> str:
    """Replace each number in an id with 0, so that ids of one series are equal. Return '' if it has none.

    >>> id_pattern(" F-0012.3"), id_pattern("Vase")
    ('F-0.0', '')
    """
    pattern, numbers = _DIGITS.subn("0", text.strip(BLANK))
    return pattern if numbers else ""


def count_filled(cells: Iterable[str]) -> int:
    """Return how many cells hold more than white space."""
    return len(list(filter(str.strip, cells)))


def are_numbered(texts: Sequence[str]) -> bool:
    """Return whether at least four in five texts have a number in them. A few ids may be words like 待編."""
    return bool(texts) and sum(bool(_DIGITS.search(text)) for text in texts) * 5 >= len(texts) * 4


class ColumnRoles:
    """Which columns under one header are private or unpublished, and which is the id. Columns count from 0."""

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
        id_columns = [column for column, name in enumerate(folded) if name in options.id_names]
        self.has_id = bool(id_columns)
        self.id_column = id_columns[0] if id_columns else 0
        """The column that holds the id, or the first column where the mapping names no id."""
        self.id_patterns: set[str] = set()
        """The `id_pattern` of each id in the first rows. It is empty unless those ids are numbered."""

    def learn_ids(self, rows: Iterable[Sequence[str]]) -> None:
        """Note the patterns of the ids in some rows that are records."""
        ids = [cells[self.id_column] for cells in rows if len(cells) == self.width]
        ids = [text for text in ids if text.strip(BLANK)]
        self.id_patterns = set(map(id_pattern, ids)) - {""} if are_numbered(ids) else set()

    def has_usual_id(self, cells: Sequence[str]) -> bool:
        """Return whether a row's id has the pattern of an id in the first rows."""
        at, patterns = self.id_column, self.id_patterns
        return bool(patterns) and len(cells) > at and id_pattern(cells[at]) in patterns

    def has_distinctive_id(self, cells: Sequence[str]) -> bool:
        """Return whether a row's id is a usual one, and more than a bare number, which any cell could hold."""
        return self.has_usual_id(cells) and id_pattern(cells[self.id_column]) != "0"

    def has_words_for_id(self, cells: Sequence[str]) -> bool:
        """Return whether a row's id is text without a number, though the first rows have numbered ids."""
        text = cells[self.id_column].strip(BLANK) if len(cells) > self.id_column else ""
        return bool(self.id_patterns and text) and not id_pattern(text)

    def is_unpublished(self, column: int) -> bool:
        """Return whether a column is private, or left out by the mapping."""
        return _any_between(self.unpublished, column, column)

    def pieces_could_expose(self, cells: Sequence[str], column: int) -> bool:
        """Return whether an unpublished value would leak if the cells after `column` were pieces of its cell."""
        later = enumerate(cells[column + 1 :], column + 1)
        return self.is_unpublished(column) and any(cell and not self.is_unpublished(at) for at, cell in later)

    def shift_could_expose(self, cells: Sequence[str], shift: int) -> bool:
        """Return whether an unpublished value would leak if a row's cells had slid by up to `shift` columns.

        A negative `shift` is to the left.
        """
        for column, cell in enumerate(cells[: self.width]):
            first, last = (column + 1, column - shift) if shift < 0 else (column - shift, column - 1)
            origins = self.private if self.is_unpublished(column) else self.unpublished
            if cell.strip(BLANK) and _any_between(origins, first, last):
                return True
        return False


def _any_between(columns: list[int], first: int, last: int) -> bool:
    index = bisect_left(columns, first)
    return index < len(columns) and columns[index] <= last
