"""Read a table that a mapping names beside the records: a look-up table, or an authority."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from dalod.core.errors import DalodError
from dalod.core.field_names import closest, fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.records import Records
from dalod.read.source import ReadOptions


def read_second_table(file: str, columns: Iterable[str], options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield every row of the table in `file`, and raise `DalodError` at a row that cannot be read.

    `columns` are the names of the columns that the caller wants, which help to find the header.
    """
    # All rows are read, since a key may well look like a heading or a total.
    with Records([file], replace(options, all_rows=True, known=frozenset(map(fold, columns)))) as rows:
        for row in rows:
            for fault in row.faults:
                if fault.severity == "error":
                    raise DalodError(fault.message, row.position)
            yield row


def missing_column(table: str, column: str, present: Iterable[str], file: str) -> DalodError:
    """Return the error for a `column` that is not among the columns `present` in a table's `file`."""
    message = gettext("the table {table} has no field {name}. Add it, or correct the mapping.")
    if near := closest(column, present):
        message = gettext("the table {table} has no field {name}; did you mean {near}?")
    return DalodError(message.format(table=table, name=column, near=near), Position(file))
