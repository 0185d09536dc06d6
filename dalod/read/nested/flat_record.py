"""Build a record of flat fields from nested data, within the limits on size and depth."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.core.records import Cell, RecordKind, SourceRecord
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH, MAX_RECORD_CHARACTERS

Fields = dict[str, str | list[Cell]]
"""The fields of a record that is being built: a dict from field name to one text or a list of cells."""

TOO_DEEP = gettext(
    "The nesting is more than {max_depth} levels deep. Look for brackets or tags that are never closed."
).format(max_depth=MAX_DEPTH)
TOO_LARGE = (
    gettext(
        "One record has more than {max_record_characters:,} characters. "
        "If it is really many records, name their key or element with --records."
    )
    .or_in_browser(
        gettext(
            "One record has more than {max_record_characters:,} characters. If it is really many records, "
            "export them as one list, or as a spreadsheet."
        )
    )
    .format(max_record_characters=MAX_RECORD_CHARACTERS)
)
_VALUE_TOO_LONG = gettext(
    "A value has more than {max_cell_characters:,} characters. Shorten it, or link to it instead."
).format(max_cell_characters=MAX_CELL_CHARACTERS)


class Unreadable(Exception):
    """Raised when one record cannot be read, but the later records of its file still can."""

    def __init__(self, code: str, message: Text, field: str = "") -> None:
        self.fault = Fault("error", code, message, field)

    def record(self, file: str, line: int) -> SourceRecord:
        """Return a `broken` record that reports this fault at `file` and `line`."""
        return SourceRecord(file, line, "", "broken", (), (), 0, (self.fault,))


def add_cell(fields: Fields, name: str, cell: Cell) -> None:
    """Append the value `cell` to the field `name` in `fields`, and create the field if it is new."""
    cells = fields.get(name)
    if cells is None:
        fields[name] = [cell]
    elif isinstance(cells, str):
        fields[name] = [(cells, (), ""), cell]
    else:
        cells.append(cell)


def flat_record(
    file: str, line: int, kind: RecordKind, fields: Fields, size: int, locate: Callable[[str], int] | None
) -> SourceRecord:
    """Build a `SourceRecord` from `fields`. Raise `Unreadable` if a value or the record is too long."""
    if size > MAX_CELL_CHARACTERS:
        _check_lengths(fields, size)
    values = [value if isinstance(value, str) else tuple(value) for value in fields.values()]
    return SourceRecord(file, line, "", kind, shared_names(tuple(fields)), values, size, (), locate)


@lru_cache(maxsize=1024)
def shared_names(names: tuple[str, ...]) -> tuple[str, ...]:
    """Return a cached tuple equal to `names`, so that records with the same fields share one tuple.

    A batch of records then pickles the names only once.
    """
    return names


def _check_lengths(fields: Fields, size: int) -> None:
    if size > MAX_RECORD_CHARACTERS:
        raise Unreadable("record-too-large", TOO_LARGE)
    for name, value in fields.items():
        longest = len(value) if isinstance(value, str) else max(len(cell[0]) for cell in value)
        if longest > MAX_CELL_CHARACTERS:
            raise Unreadable("value-too-long", _VALUE_TOO_LONG, name)
