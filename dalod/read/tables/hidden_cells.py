"""Warn that a sheet has hidden rows or columns with values, since dalod reads them like visible ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.read.tables.header import column_letters
from dalod.read.tables.section import RawRow

_MAX_LISTED = 20
_HIDDEN_ROWS = gettext(
    "Hidden or filtered rows were read like the others ({count} in all): {listed}. If they are "
    "not to be published, delete them from a copy of the workbook. Otherwise unhide them."
)
_HIDDEN_COLUMNS = gettext(
    "Hidden columns were read like the others ({count} in all): {listed}. If they are not to be "
    "published, check that the mapping leaves them out or marks them as private. Otherwise "
    "unhide them."
).or_in_browser(
    gettext(
        "Hidden columns were read like the others ({count} in all): {listed}. If they are not to be "
        "published, make them private: when you check a new collection's columns, or under Specification."
    )
)


class HiddenCells:
    """Tracks which of a sheet's hidden rows and columns contain values.

    `rows` and `columns` are the sheet's sets of hidden rows and columns, which may grow while the sheet is
    read.
    """

    def __init__(self, rows: set[int], columns: set[int]) -> None:
        self._rows, self._columns = rows, columns
        self._filled_rows: set[int] = set()
        self._filled_columns: set[int] = set()

    def observe(self, rows: Iterable[RawRow]) -> Iterator[RawRow]:
        """Yield a sheet's data rows unchanged, and record which hidden rows and columns have values."""
        for row in rows:
            line, cells, _ = row
            if line in self._rows and "".join(cells).strip():
                self._filled_rows.add(line)
            if self._columns:
                hidden = self._columns.intersection(range(len(cells)))
                self._filled_columns.update(column for column in hidden if cells[column].strip())
            yield row

    def warnings(self, names: Sequence[str]) -> Iterator[Fault]:
        """Yield one warning if any hidden rows have values, and another if any hidden columns do.

        `names` has the column names to use in the warning.
        """
        if rows := sorted(self._filled_rows):
            yield _warning("hidden-rows", _HIDDEN_ROWS, len(rows), _ranges(rows))
        if columns := sorted(self._filled_columns):
            named = {column: f" ({name})" for column, name in enumerate(names) if name}
            labels = [column_letters(column) + named.get(column, "") for column in columns]
            yield _warning("hidden-columns", _HIDDEN_COLUMNS, len(columns), labels)


def _ranges(numbers: list[int]) -> list[str]:
    """Return sorted numbers with each unbroken run written as a range.

    >>> _ranges([3, 5, 6, 7])
    ['3', '5-7']
    """
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]


def _warning(code: str, message: Text, count: int, labels: list[str]) -> Fault:
    listed = ", ".join(labels[:_MAX_LISTED]) + (", …" if len(labels) > _MAX_LISTED else "")
    return Fault("warning", code, message.format(count=count, listed=listed))
