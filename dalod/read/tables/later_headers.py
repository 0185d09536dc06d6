"""Recognise a header further down a table, as where one export was pasted under another."""

from __future__ import annotations

from collections.abc import Sequence

from dalod.core.field_names import fold
from dalod.read.tables.column_roles import BLANK, ColumnRoles

_LONGEST_NAME = 500


def trimmed(cells: Sequence[str]) -> list[str]:
    """Return a row's cells without the empty ones at the end."""
    end = len(cells)
    while end and not cells[end - 1].strip(BLANK):
        end -= 1
    return list(cells[:end])


class LaterHeaders:
    """Recognises a header row further down a table, by names from the first header or from the mapping."""

    def __init__(self, header_rows: list[list[str]], known: frozenset[str] | None) -> None:
        self._rows = header_rows
        self.current = header_rows
        """The rows of the header that is in force."""
        self.levels = len(header_rows)
        written = {cell for cells in header_rows for cell in cells if cell.strip(BLANK)}
        self._names = {fold(cell) for cell in written} | (known or set())
        self._places = {(column, fold(cell)) for cells in header_rows for column, cell in enumerate(cells)}
        spellings = {name.strip(BLANK) for name in written | self._names}
        cases = (str, str.lower, str.upper, str.title, str.capitalize)
        self.labels = frozenset({case(name) for name in spellings for case in cases} | written)
        """The known column names, in each usual letter case.

        A row that has none of these names cannot be a header, which is quick to test.
        """

    def is_new(self, cells: Sequence[str], columns: ColumnRoles) -> bool:
        """Return whether a row starts a header that may differ from the current header.

        An exact repeat of a one-row header does not count. A repeated row of a multi-row header does count,
        because the rows under it may differ.
        """
        return self.current != [trimmed(cells)] and self.match(cells, columns)

    def match(self, cells: Sequence[str], columns: ColumnRoles) -> bool:
        """Return whether a row is a header: a repeat of the first header, or one with changed columns."""
        if columns.width < 2 or self.labels.isdisjoint(cells):
            return False
        if trimmed(cells) in self._rows:
            return True
        if columns.has_usual_id(cells):
            return False
        filled = {
            column: fold(cell[:_LONGEST_NAME]) for column, cell in enumerate(cells) if cell.strip(BLANK)
        }
        named = {column: name for column, name in filled.items() if name in self._names}
        count = len(set(named.values()))
        if count < 2:
            return False
        # A record may tick columns by repeating their names, but not in the column of its id.
        is_ticked = columns.id_column not in named and self._places.issuperset(named.items())
        if is_ticked:
            return self.levels > 1 and len(named) == len(filled)
        is_mostly_names = len(named) * 2 > min(len(filled), columns.width)
        return is_mostly_names or (count > 2 and columns.id_column in named)
