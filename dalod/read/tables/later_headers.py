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
    """Recognises a later header by the names that it shares with the first header or the mapping."""

    def __init__(self, header_rows: list[list[str]], known: frozenset[str] | None) -> None:
        self._rows = header_rows
        self.levels = len(header_rows)
        written = {cell for cells in header_rows for cell in cells if cell.strip(BLANK)}
        self._names = {fold(cell) for cell in written} | (known or set())
        self._places = {(column, fold(cell)) for cells in header_rows for column, cell in enumerate(cells)}
        spellings = {name.strip(BLANK) for name in written | self._names}
        cases = (str, str.lower, str.upper, str.title, str.capitalize)
        self.labels = frozenset({case(name) for name in spellings for case in cases} | written)
        """The spellings of the column names. A row with none of them is no header, which is quick to test."""

    def match(self, cells: Sequence[str], columns: ColumnRoles) -> bool:
        """Return whether a row is a header: the first again, or one with columns moved, added or left out."""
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
