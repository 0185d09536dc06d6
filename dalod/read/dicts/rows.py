"""Get each row's names and values from an iterable of dicts, a database cursor or a data frame."""

from __future__ import annotations

import sqlite3
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from dalod.core.field_names import fold
from dalod.core.messages import Text, gettext


class NamedRow(NamedTuple):
    """One record's keys and values, still as Python objects."""

    items: Iterable[tuple[object, object]]
    from_table: bool
    """Whether the row comes from a table, such as a cursor, in which all rows have the same columns."""


class BadRow(Exception):
    """The error for a row whose field names are missing or repeated. `text` is the message for the user."""

    def __init__(self, text: Text) -> None:
        self.text = text


def is_table(source: object) -> bool:
    """Return whether an object is a DB-API cursor, a pandas data frame, or a pandas reader of chunks."""
    return _is_cursor(source) or _is_data_frame(source) or hasattr(source, "get_chunk")


def named_rows(source: Any) -> Iterator[NamedRow]:
    """Yield the rows of an iterable, cursor or data frame one at a time, each with its field names.

    Raise `BadRow` at a row whose field names are missing or repeated.
    """
    if _is_data_frame(source):
        yield from _data_frame_rows(source)
    elif hasattr(source, "get_chunk"):
        for frame in source:
            yield from _data_frame_rows(frame)
    elif _is_cursor(source):
        yield from _cursor_rows(source)
    else:
        yield from map(_named_row, source)


def _is_cursor(source: object) -> bool:
    return hasattr(source, "fetchone") and hasattr(source, "description")


def _is_data_frame(source: object) -> bool:
    # Whoever has a data frame has imported pandas, so dalod need not.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(source, pandas.DataFrame)


def _data_frame_rows(frame: Any) -> Iterator[NamedRow]:
    """Yield a data frame's rows. An index that has a name, as after `set_index`, counts as a column."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    names = _distinct([*levels, *frame.columns])
    columns = [*map(frame.index.get_level_values, levels), *(column for _, column in frame.items())]
    # A column's `array` keeps each value's type. `itertuples` would turn a 32-bit 0.1 into 0.10000000149.
    for values in zip(*(column.array for column in columns), strict=True):
        yield NamedRow(zip(names, values, strict=True), True)


def _cursor_rows(cursor: Any) -> Iterator[NamedRow]:
    names: Sequence[object] = ()
    # The DB-API does not oblige a cursor to be iterable.
    for row in cursor if isinstance(cursor, Iterable) else iter(cursor.fetchone, None):
        # A server-side cursor has no description until its first row is fetched.
        names = names or _distinct([column[0] for column in cursor.description or ()])
        has_values = hasattr(row, "__len__") and not isinstance(row, Mapping | str | bytes)
        if has_values and len(row) == len(names):
            yield NamedRow(zip(names, row, strict=True), True)
        else:
            yield NamedRow(_named_row(row).items, True)


def _named_row(row: Any) -> NamedRow:
    if isinstance(row, Mapping):
        return NamedRow(row.items(), False)
    if isinstance(row, sqlite3.Row):
        return NamedRow(zip(_distinct(row.keys()), row, strict=True), True)
    if isinstance(row, Sequence) and (names := getattr(row, "_fields", None)):
        return NamedRow(zip(_distinct(names), row, strict=True), True)
    if isinstance(row, tuple | list):
        message = gettext(
            "This row has values but no field names. Give a dict for each record, as with "
            "dict(zip(names, row)), or give the cursor or the data frame itself."
        )
    else:
        message = gettext("This record is of the type {type}. Give a dict for each record.")
    raise BadRow(message.format(type=type(row).__name__))


def _distinct(names: Sequence[object]) -> Sequence[object]:
    """Return a table's column names unchanged, or raise `BadRow` if a name is repeated.

    After an SQL join, two columns called `name` would merge into one field, and one may hold a donor's name.
    """
    # A mapping matches names whatever their case or spacing.
    by_folded_name = {fold(str(name)): name for name in names}
    if len(by_folded_name) < len(names):
        [(repeated, _)] = Counter(fold(str(name)) for name in names).most_common(1)
        message = gettext("Two columns are named {name}. Give each a name of its own, as with AS in SQL.")
        raise BadRow(message.format(name=by_folded_name[repeated]))
    return names
