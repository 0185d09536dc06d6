"""Work out which columns of a table must not be published, and which column holds the record id."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from dalod.core.field_names import fold
from dalod.read.source import ReadOptions

BLANK = " \t\r\n\x00\x1a\xa0\u3000\ufeff"
"""The characters that count as blank. A cell with no other characters counts as empty."""

_DIGITS = re.compile(r"\d+")


def id_pattern(text: str) -> str:
    """Return an id with each number replaced by 0, or '' if the id has no number.

    Ids of the same series then have the same pattern.

    >>> id_pattern(" F-0012.3"), id_pattern("Vase")
    ('F-0.0', '')
    """
    pattern, numbers = _DIGITS.subn("0", text.strip(BLANK))
    return pattern if numbers else ""


def count_filled(cells: Iterable[str]) -> int:
    """Return how many cells hold more than white space."""
    return len(list(filter(str.strip, cells)))


def are_numbered(texts: Sequence[str]) -> bool:
    """Return whether at least 80% of `texts` contain a digit.

    The margin allows for a few ids that are words, such as 待編 (to be numbered).
    """
    return bool(texts) and sum(bool(_DIGITS.search(text)) for text in texts) * 5 >= len(texts) * 4


class ColumnRoles:
    """The roles of a table's columns: which are private, which are not published, and which holds the id.

    Columns are given by index, from 0.
    """

    def __init__(self, names: Sequence[str], options: ReadOptions) -> None:
        gathered_by = options.gathered_by
        folded = [fold((gathered_by and gathered_by(name)) or name) for name in names]
        public = options.known if options.public is None else options.public
        self.width = len(names)
        self.private = [column for column, name in enumerate(folded) if name in options.private]
        self.unpublished = [
            column
            for column, name in enumerate(folded)
            if name in options.private or (options.known and name not in (public or ()))
        ]
        """The indexes of the columns that are private, or that the mapping does not publish.

        Users keep values secret in both ways, so both kinds of column are protected.
        """
        self.id_columns = [column for column, name in enumerate(names) if fold(name) in options.id_names]
        self.has_id = bool(self.id_columns)
        self.id_column = self.id_columns[0] if self.id_columns else 0
        """The index of the column that holds the record id, or 0 if no column has an id field's name."""
        self.id_patterns: set[str] = set()
        """The patterns, such as `F-0.0`, of the ids in the table's first rows. See `id_pattern`.

        The set is empty unless most of those ids contain a number.
        """

    def learn_ids(self, rows: Iterable[Sequence[str]]) -> None:
        """Set `id_patterns` from the ids in `rows`, a sample of the table's records."""
        ids = [cells[self.id_column] for cells in rows if len(cells) == self.width]
        ids = [text for text in ids if text.strip(BLANK)]
        self.id_patterns = set(map(id_pattern, ids)) - {""} if are_numbered(ids) else set()

    def has_usual_id(self, cells: Sequence[str]) -> bool:
        """Return whether a row's id has the same pattern, such as `F-0.0`, as an id in the first rows."""
        at, patterns = self.id_column, self.id_patterns
        return bool(patterns) and len(cells) > at and id_pattern(cells[at]) in patterns

    def has_distinctive_id(self, cells: Sequence[str]) -> bool:
        """Return whether a row's id has one of the table's id patterns, and is not just digits.

        An id of digits alone is weak evidence, because any cell could hold a number.
        """
        return self.has_usual_id(cells) and id_pattern(cells[self.id_column]) != "0"

    def has_words_for_id(self, cells: Sequence[str]) -> bool:
        """Return whether a row's id cell has text without digits, in a table whose ids contain numbers."""
        text = cells[self.id_column].strip(BLANK) if len(cells) > self.id_column else ""
        return bool(self.id_patterns and text) and not id_pattern(text)

    def is_unpublished(self, column: int) -> bool:
        """Return whether a column is private, or left out by the mapping."""
        return _any_between(self.unpublished, column, column)

    def pieces_could_expose(self, cells: Sequence[str], column: int) -> bool:
        """Return whether a row could leak an unpublished value that was wrongly split into several cells.

        That is so if the column at index `column` is unpublished, and a published cell to its right has text.
        """
        later = enumerate(cells[column + 1 :], column + 1)
        return self.is_unpublished(column) and any(cell and not self.is_unpublished(at) for at, cell in later)

    def shift_could_expose(self, cells: Sequence[str], shift: int) -> bool:
        """Return whether a row could leak an unpublished value if its cells have moved to the wrong columns.

        The cells may have moved by up to `shift` columns: to the right, or to the left if `shift` is
        negative.
        """
        for column, cell in enumerate(cells[: self.width]):
            first, last = (column + 1, column - shift) if shift < 0 else (column - shift, column - 1)
            origins = self.private if self.is_unpublished(column) else self.unpublished
            if cell.strip(BLANK) and _any_between(origins, first, last):
                return True
        return False


def _any_between(columns: list[int], first: int, last: int) -> bool:
    """Return whether the sorted list `columns` has a number from `first` to `last`, both included."""
    index = bisect_left(columns, first)
    return index < len(columns) and columns[index] <= last
