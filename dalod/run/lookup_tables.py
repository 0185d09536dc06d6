"""Fill in records' empty fields from look-up tables.

For example, a specimen gets fields from a table of species, or an archival item from a table of fonds.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from collections.abc import Mapping as Given

from dalod.authority.spec import AuthoritySpec
from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.field_names import advice, fold
from dalod.core.memo import Memo
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.core.records import Cell, SourceRecord
from dalod.mapping.column_match import Columns, as_repetitions
from dalod.mapping.spec import LookupTable, Mapping
from dalod.read.second_table import missing_column, read_second_table
from dalod.read.source import ReadOptions
from dalod.run.options import StrPath

_Value = str | tuple[Cell, ...]


def table_files(mapping: Mapping | None, given: Given[str, StrPath]) -> tuple[dict[str, str], dict[str, str]]:
    """Return two dicts of file paths by name: for a mapping's look-up tables, and for its authorities.

    A table or an authority without a file is left out. A file in `given`, which comes from `--table`,
    overrides the file that the mapping names.
    """
    tables, authorities = (mapping.tables, mapping.authorities) if mapping else ({}, {})
    for name in given.keys() - tables.keys() - authorities.keys():
        # Translators: {advice} ends the sentence, as in "; did you mean species?".
        message = gettext("--table: the mapping has no table {name}{advice}")
        raise DalodError(message.format(name=name, advice=advice(name, [*tables, *authorities])))

    def files(declared: Given[str, LookupTable | AuthoritySpec]) -> dict[str, str]:
        return {
            name: file for name, each in declared.items() if (file := os.fspath(given.get(name, each.file)))
        }

    return files(tables), files(authorities)


def fill_from_tables(
    records: Iterable[SourceRecord], mapping: Mapping, files: dict[str, str], options: ReadOptions
) -> Iterable[SourceRecord]:
    """Load the mapping's look-up tables, and return the records with their empty fields filled in."""
    for table in mapping.tables.values():
        join = _Join(table, mapping, options)
        if table.name in files:
            join.load(files[table.name])
        records = join.fill(records) if table.name in files else join.warn_if_needed(records)
    return records


class _Join:
    """Joins records to one look-up table."""

    def __init__(self, table: LookupTable, mapping: Mapping, options: ReadOptions) -> None:
        self._table = table
        self._options = options
        self._fields = [field for field in mapping.fields.values() if field.table == table.name]
        self._private = any(mapping.fields[name].private for name in table.match)
        self._keys = Memo(Columns(list(table.match)).places)
        self._own = Memo(Columns([field.name for field in self._fields]).places)
        self._widened = Memo(self._widen)
        self._rows: dict[tuple[str, ...], list[list[_Value]]] = {}

    def load(self, file: str) -> None:
        """Read the look-up table from `file` into memory.

        A field's column is found by the field's `column` setting, or else by the field's name.
        """
        keys = [(column, name) for name, column in self._table.match.items()]
        wanted = [*keys, *((field.column or field.name, field.name) for field in self._fields)]
        names = [name for pair in wanted for name in pair]
        places = Memo(Columns(names).places)
        seen: dict[str, None] = {}
        outer = self._options
        private = outer.private.union(fold(column) for column, name in wanted if fold(name) in outer.private)
        # A column may share its name with a private field of the records, and be public itself.
        private -= {fold(column) for column, name in wanted if fold(name) not in outer.private}
        # The source's own options, such as a reader plug-in, do not apply to a table.
        options = ReadOptions(characters=outer.characters, private=private, notify=outer.notify)
        for row in read_second_table(file, names, options):
            seen.update(dict.fromkeys(row.names))
            found = places[row.names]
            either = (first or second for first, second in zip(found[::2], found[1::2], strict=True))
            values = [row.values[place[0]] if place else "" for place in either]
            self._rows.setdefault(_key(values[: len(keys)]), []).append(values[len(keys) :])
        present = set(map(fold, seen))
        lacking = [pair[0] for pair in wanted if present.isdisjoint(map(fold, pair))]
        for name in lacking:
            if name in self._table.match.values() or len(lacking) == len(self._fields):
                raise missing_column(self._table.name, name, seen, file)

    def fill(self, records: Iterable[SourceRecord]) -> Iterator[SourceRecord]:
        """Yield each record with its empty fields filled in from the table's matching rows."""
        for record in records:
            if record.kind not in ("row", "tree"):
                yield record
                continue
            key = _key([record.values[found[0]] if found else "" for found in self._keys[record.names]])
            names, places = self._widened[record.names]
            values = [*record.values, *[""] * (len(names) - len(record.names))]
            rows = self._rows.get(key, []) if any(key) else []
            empty = [(column, place) for column, place in enumerate(places) if not _key([values[place]])[0]]
            for column, place in empty if rows else ():
                values[place] = as_repetitions([row[column] for row in rows])
            unmatched = (self._no_match(key),) if any(key) and empty and not rows else ()
            size = record.size + sum(len(values[place]) for _, place in empty)
            yield record._replace(names=names, values=values, size=size, faults=record.faults + unmatched)

    def warn_if_needed(self, records: Iterable[SourceRecord]) -> Iterator[SourceRecord]:
        """Yield the records unchanged, for a run that was not given the look-up table's file.

        Warn at the end if no record has any of the fields that the table would fill in.
        """
        missed = None
        for record in records:
            if record.kind in ("row", "tree"):
                missed = missed is not False and not any(self._own[record.names])
            yield record
        if missed:
            name, fields = self._table.name, [field.name for field in self._fields]
            message = (
                gettext(
                    "The table {name} is not given, so these stay empty: {fields}. Add --table {name}=FILE."
                )
                .or_in_browser(
                    gettext(
                        "The table {name} is not given, so these stay empty: {fields}. Fill them in on each "
                        "record's form."
                    )
                )
                .format(name=name, fields=comma_separated(fields))
            )
            self._options.notify(Position(""), Fault("warning", "no-table", message))

    def _widen(self, names: tuple[str, ...]) -> tuple[tuple[str, ...], list[int]]:
        """Return a record's field names plus any of the table's fields that it lacks, and their indexes.

        The indexes say where each of the table's fields is in the returned names.
        """
        own = zip(self._fields, self._own[names], strict=True)
        wider = (*names, *(field.name for field, found in own if not found))
        return wider, [found[0] for found in self._own[wider]]

    def _no_match(self, key: tuple[str, ...]) -> Fault:
        fields, name = list(self._table.match), self._table.name
        message = gettext(
            "The table {name} has no row for this {fields}. Add the row, or correct the record."
        ).format(name=name, fields=comma_separated(fields))
        return Fault("warning", "no-match", message, fields[0], "" if self._private else " ".join(key))


def _key(values: Iterable[_Value]) -> tuple[str, ...]:
    """Return the values as a key for matching table rows: a tuple of strings with white space normalised."""
    texts = (value if isinstance(value, str) else " ".join(cell[0] for cell in value) for value in values)
    return tuple(" ".join(text.split()) for text in texts)
