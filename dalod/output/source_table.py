"""Write records' source fields as a CSV file or an Excel workbook, for editing and loading again."""

from __future__ import annotations

import csv
import io
import json
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import IO, cast

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import comma_separated, gettext
from dalod.core.records import Cell, RepetitionPath
from dalod.core.terms import Nodes
from dalod.mapping.column_match import as_repetitions
from dalod.mapping.spec import Mapping
from dalod.mapping.withhold import WITHHELD_COLUMN
from dalod.output.destinations import Writable
from dalod.output.public_values import PublicValues
from dalod.read.limits import MAX_COLUMNS
from dalod.read.tables.exported_cells import add_text_mark, column_name
from dalod.read.tables.table import unwrap_text_formula
from dalod.write.xlsx import write_xlsx

NO_SOURCE_FIELDS = gettext(
    "csv and xlsx hold a mapping's source fields, and these records were read without a mapping. "
    "Choose another format, or read a table, JSON or XML with -m."
)
_TOO_WIDE = gettext(
    "The repeated values would need more than {max_columns:,} columns. Choose another format."
).format(max_columns=MAX_COLUMNS)
_NO_KEY = gettext(
    "The table of {collection} lacks the key {fields}, which is not public, so it cannot be loaded back. "
    "To edit and load it again, add --include-private."
)
_NO_ID = gettext(
    "The table of {collection} has no key, so it cannot be loaded back safely: a row that is edited, or that "
    "lacks an unpublished value, becomes a second record. Name a key column with `id:` in the mapping."
)
_NO_CONDITION = gettext(
    "The table of {collection} lacks {fields}, which decides what is withheld and is not public, so only "
    "`dalod load --update` can read it back. To get that column, add --include-private."
)

_Column = tuple[str, RepetitionPath]


class SourceTableWriter:
    """Collects one collection's records, and writes their source fields as a table.

    The rows wait in a temporary file, because the columns are known only after the last record. `id_field`
    is the value of `--id`, if any. Always call `close`.
    """

    def __init__(self, mapping: Mapping, include_private: bool, id_field: str | None = None) -> None:
        self._spellings = {fold(name): name for name in (*filter(None, [id_field]), *mapping.source_fields)}
        self._public = None if include_private else PublicValues(mapping)
        self._key = mapping.sources_of(mapping.id.shown) if mapping.id else ()
        self._withhold_fields = mapping.withhold_fields
        self._extra_key = ""
        if id_field:
            self._key = (self._spellings[fold(id_field)],)
            field = mapping.fields.get(self._key[0])
            self._extra_key = "" if field and field.private else self._key[0]
        shown = {self._extra_key, *(self._public.fields if self._public else mapping.source_fields)}
        self._paths: dict[str, set[RepetitionPath]] = {
            name: set() for name in self._spellings.values() if name in shown
        }
        self._rows = tempfile.TemporaryFile()  # noqa: SIM115
        self._has_rows = False

    def add(
        self,
        fields: Iterable[tuple[str, str | tuple[Cell, ...]]],
        graph: Callable[[], Nodes],
        withheld: bool = False,
    ) -> None:
        """Add a record, given its (field name, value) pairs and a function that returns its public graph.

        A `withheld` record is marked in the column `dalod:withheld`, which withholds it again when it is read.
        """
        found: dict[str, list[str | tuple[Cell, ...]]] = {}
        for name, value in fields:
            if (own := self._spellings.get(fold(name), "")) in self._paths:
                found.setdefault(own, []).append(value)
        values = {name: _cells(as_repetitions(each)) for name, each in found.items()}
        if self._public:
            key = {name: cells for name, cells in values.items() if name == self._extra_key}
            values = self._public.filter(values, graph) | key
        row = [
            (name, path, text) for name, cells in values.items() for text, path, _ in with_own_paths(cells)
        ]
        if withheld:
            row.append((WITHHELD_COLUMN, (), "yes"))
        for name, path, _ in row:
            self._paths.setdefault(name, set()).add(path)
        if sum(map(len, self._paths.values())) > MAX_COLUMNS:
            raise DalodError(_TOO_WIDE)
        self._rows.write(json.dumps(row).encode() + b"\n")
        self._has_rows = True

    def warnings(self, collection: str) -> list[Fault]:
        """Return a warning if the table lacks a column that is needed to load it back into `collection`."""
        if not self._key or self._key_is_unfilled():
            return [Fault("warning", "no-key", _NO_ID.format(collection=collection))]
        if lacking := [name for name in self._key if name not in self._paths]:
            message = _NO_KEY.format(collection=collection, fields=comma_separated(lacking))
            return [Fault("warning", "no-key", message)]
        if lacking := [name for name in self._withhold_fields if name not in self._paths]:
            message = _NO_CONDITION.format(collection=collection, fields=comma_separated(lacking))
            return [Fault("warning", "no-withhold-field", message)]
        return []

    def write(self, format: str, out: Writable) -> None:
        """Write the whole table to `out`, in the format `csv` or `xlsx`."""
        (_write_csv if format == "csv" else _write_workbook)(out, self.table())

    def close(self) -> None:
        """Delete the temporary file of rows."""
        self._rows.close()

    def _key_is_unfilled(self) -> bool:
        """Return whether the table has rows but none has a key, as when the ids were derived from content."""
        return self._has_rows and all(self._paths.get(name) == set() for name in self._key)

    def table(self) -> Iterator[list[str]]:
        """Yield the header, and then each record's row."""
        columns = {column: index for index, column in enumerate(self._columns())}
        if len(columns) > MAX_COLUMNS:
            raise DalodError(_TOO_WIDE)
        yield [column_name(*column) for column in columns]
        self._rows.seek(0)
        for line in self._rows:
            row = [""] * len(columns)
            for name, path, text in json.loads(line):
                row[columns[name, tuple(path)]] = text
            yield row

    def _columns(self) -> list[_Column]:
        """Return the columns in the mapping's order, with each repetition of a group kept together."""
        group_starts: dict[str, int] = {}
        order: dict[_Column, tuple[int, RepetitionPath, int]] = {}
        for index, (name, paths) in enumerate(self._paths.items()):
            if name in self._key and self._key_is_unfilled():
                continue  # An empty key column would get every row rejected.
            # The readers find the header by the mapping's own names, so a key always has a plain column.
            for path in paths | {()} if not paths or name in self._key else paths:
                start = group_starts.setdefault(name.partition("-")[0], index) if path else index
                order[name, path] = start, path[:1], index
        return sorted(order, key=lambda column: (order[column], column[1]))


def _cells(value: str | tuple[Cell, ...]) -> tuple[Cell, ...]:
    """Return the cells of a field's value that are not blank."""
    return tuple(
        cell for cell in (((value, (), ""),) if isinstance(value, str) else value) if cell[0].strip()
    )


def with_own_paths(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Return a field's cells, numbered one level further if two of them have the same repetition path."""
    if len({path for _, path, _ in cells}) == len(cells):
        return cells
    return [(text, (*path, index), language) for index, (text, path, language) in enumerate(cells)]


def _write_csv(out: Writable, rows: Iterable[list[str]]) -> None:
    """Write UTF-8 CSV with a byte-order mark, which Excel needs to recognise the encoding."""
    out.write("\ufeff".encode())
    line = io.StringIO()
    writer = csv.writer(line)
    for row in rows:
        # A NUL would make the file look binary. The mapping drops it in any case, as it drops a lone surrogate.
        writer.writerow([add_text_mark(cell.replace("\0", "")) for cell in row])
        out.write(line.getvalue().encode(errors="ignore"))
        line.seek(0)
        line.truncate()


def _write_workbook(out: Writable, rows: Iterable[list[str]]) -> None:
    """Write an xlsx file in which every column is formatted as text."""
    with tempfile.TemporaryFile() as book:
        write_xlsx(book, map(workbook_row, rows), all_text=True)
        book.seek(0)
        shutil.copyfileobj(book, cast(IO[bytes], out))


def workbook_row(row: Iterable[str]) -> list[str]:
    """Return a row's cells, escaped so that dalod reads them back unchanged from an xlsx file."""
    return list(map(_wrapped, row))


def _wrapped(cell: str) -> str:
    """Wrap text of the form `="007"` in that form once more, since the workbook reader unwraps it once."""
    return cell if unwrap_text_formula(cell) == cell else '="' + cell.replace('"', '""') + '"'
