"""Detect rows of delimited text that have too few or too many cells, or that were not split into cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.read.tables.column_roles import BLANK, ColumnRoles, count_filled
from dalod.read.tables.header import TableRow

_SEPARATORS = ",;\t|，；"

RAGGED = Fault(
    "info",
    "rows-ragged",
    gettext(
        "Many rows have fewer cells than the header. The missing cells were taken to be empty ones "
        "at the end, so a cell that was lost from the middle of a row would go unnoticed."
    ),
)
UNSPLIT = Fault(
    "error",
    "row-unsplit",
    gettext(
        "The whole row seems to be in one cell. "
        "Remove the quotes around it, or give it the separator that the other rows have."
    ),
)
_SHORT_REJECTED = Fault(
    "error",
    "row-too-short",
    gettext(
        "The row has fewer cells than the header, so a value that is not to be published may have "
        "moved into another column. Add the missing separators, one for each empty cell."
    ),
)
_SHORT = Fault(
    "warning",
    "row-short",
    gettext(
        "The row has fewer cells than the header, so its values may have shifted. "
        "Check it, and add the missing separators."
    ),
)
_SHIFTED = Fault(
    "error",
    "row-too-long",
    gettext(
        "The row has more cells than the header, so its values have probably shifted. Put quotes "
        "around the cell that contains the separator, or correct the table's layout with --delimiter "
        "or --header."
    ).or_in_browser(
        gettext(
            "The row has more cells than the header, so its values have probably shifted. Open the file "
            "in Excel, put this row's values under their columns, and save it as xlsx."
        )
    ),
)
_MAYBE_SHIFTED = Fault(
    "warning",
    "row-maybe-shifted",
    gettext(
        "The row has more separators than the others, so its values may have shifted. "
        "Check it, and put quotes around any cell that contains the separator."
    ),
)
_MAYBE_SPLIT = Fault(
    "warning",
    "row-maybe-split",
    gettext(
        "This row and the one above are both short, and together make one full row. "
        "If a cell has a line break, put quotes around it."
    ),
)


def is_unsplit(cells: Sequence[str], columns: ColumnRoles, *, in_grid: bool) -> bool:
    """Return whether a whole row seems to have been read into its first cell.

    This happens when the row has quotes around it, or uses a different separator from the other rows.
    `in_grid` is true for a row of a workbook.
    """
    width, first = columns.width, cells[0] if cells else ""
    is_short = len(cells) < width and not in_grid
    # The file's own separator may have cut the row, where one of its values has it.
    if width < 2 or count_filled(cells) > (max(1, width // 2) if is_short else 1):
        return False
    for separator in _SEPARATORS + " ":
        parts = first.split(separator)
        starts_with_id = columns.has_usual_id([part.strip('"') for part in parts])
        length = "".join(cells).count(separator) + 1 if len(parts) > 1 and separator != " " else len(parts)
        if starts_with_id and length > max(2, width // 2):
            return True
        # In prose a space follows a comma, and Chinese prose has wide ones.
        count = first.count(separator) - first.count(separator + " ")
        is_tight = separator in ",;\t|" and count >= width - 1 and (is_short or width > 3)
        if is_tight or (is_short and len(cells) == 1 and separator != " " and len(parts) == width):
            return True
    return False


class RowLengths:
    """Checks the number of cells in a row against the header, and against the table's first rows."""

    def __init__(self, columns: ColumnRoles, first_rows: Sequence[TableRow]) -> None:
        self._columns = columns
        self._last_short = (0, 0)
        # One short row does not make a table ragged, however small the file.
        short = _count_short(first_rows, columns.width)
        self.is_ragged = short > 1 and short * 3 >= len(first_rows)
        """Whether many rows are short, as when an export omits the empty cells at the end of each row."""
        lengths = Counter(len(row.cells) for row in first_rows if not _surplus(row.cells, columns.width))
        usual, count = max(lengths.items(), key=lambda pair: (pair[1], -pair[0]), default=(0, 0))
        is_habit = count > 1 or not columns.unpublished
        overflows = (len(first_rows) - lengths.total()) * 3 > len(first_rows)
        self.usual = max(columns.width, usual if is_habit and not overflows else 0)
        """The usual number of cells in a row: the header's width, or more if rows end in separators."""

    def faults_of(self, line: int, cells: list[str]) -> tuple[Fault, ...]:
        """Return the faults of a row with too few or too many cells, or () if its length is acceptable."""
        columns, length = self._columns, len(cells)
        if _surplus(cells, columns.width):
            return (_SHIFTED,)
        if length == self.usual:
            return ()
        if length > self.usual:
            return (_SHIFTED if columns.shift_could_expose(cells, length - self.usual) else _MAYBE_SHIFTED,)
        is_split = self.completes_row_above(line, cells)
        self._last_short = (line, length)
        if self.is_ragged:
            return (_MAYBE_SPLIT,) if is_split else ()
        if length >= columns.width and cells[-1].strip(BLANK):
            return ()  # The row lacks only the extra separators that other rows end in.
        if not self._is_id_alone(cells) and columns.shift_could_expose(cells, length - self.usual):
            return (_SHORT_REJECTED,)
        return () if length >= columns.width else (_MAYBE_SPLIT if is_split else _SHORT,)

    def completes_row_above(self, line: int, cells: list[str]) -> bool:
        """Return whether this row and the one on the line above are both short, and together make a full row."""
        width = self._columns.width
        return len(cells) < width and self._last_short == (line - 1, width + 1 - len(cells))

    def _is_id_alone(self, cells: list[str]) -> bool:
        """Return whether a row is a single cell that is clearly a record id."""
        # A bare number could as well be a sum, and one lost separator can join a sum to the id.
        columns = self._columns
        return len(cells) == 1 and columns.width > 2 and columns.has_distinctive_id(cells)


def _surplus(cells: list[str], width: int) -> bool:
    """Return whether a row has any text beyond its first `width` cells."""
    return bool("".join(cells[width:]).strip(BLANK))


def _count_short(rows: Sequence[TableRow], width: int) -> int:
    """Count the rows with fewer than `width` cells, except rows that look like pieces of one broken row."""
    count = 0
    for is_odd, group in groupby(rows, lambda row: bool(row.faults) or len(row.cells) < width):
        run = list(group)
        short = [row for row in run if len(row.cells) < width and not row.faults]
        is_one_row = len(run) > 1 and sum(len(row.cells) - 1 for row in run) == width - 1
        if is_odd and not (len(short) == len(run) - 1 and run[0].faults) and not is_one_row:
            count += len(short)
    return count
