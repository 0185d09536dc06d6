"""Read a batch of source records into one column of clean values for each field of a mapping."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from operator import call, itemgetter
from typing import Any, cast

from dalod.core.graphs import Terms, is_constant
from dalod.core.memo import Memo
from dalod.core.records import Cell
from dalod.mapping.column_match import Columns, as_repetitions
from dalod.mapping.identity import ItemNames
from dalod.mapping.lift.compiled_rules import compile_rule
from dalod.mapping.lift.coordinates import CoordinateReader
from dalod.mapping.lift.entry_values import EntryNodes, without_ids
from dalod.mapping.lift.field_values import FieldColumn, FieldReader, Shown, all_text, pieces_of
from dalod.mapping.lift.repetitions import paired
from dalod.mapping.spec import Mapping

Cells = Sequence[str | tuple[Cell, ...]]


class SourceColumns:
    """An extractor of the cells of chosen source fields from a batch of records, as one column per field."""

    def __init__(self, fields: Sequence[str]) -> None:
        self._fields = fields
        self._places = Memo(Columns(fields).places)
        self._pickers = Memo(self._picker)

    def pick(self, names: Sequence[Terms], cells: Sequence[Cells]) -> dict[str, Cells]:
        """Return a column of cells for each field, given each record's field `names` and `cells`."""
        if is_constant(names) and all(len(places) < 2 for places in self._places[names[0]]):
            found = zip(self._fields, self._places[names[0]], strict=True)
            empty = [""] * len(cells)
            if len(self._fields) * 4 < len(names[0]):
                return {name: list(map(itemgetter(*at), cells)) if at else empty for name, at in found}
            columns = list(zip(*cells, strict=True))
            return {name: columns[at[0]] if at else empty for name, at in found}
        rows = map(call, map(self._pickers.__getitem__, names), [(*record, "") for record in cells])
        return dict(zip(self._fields, zip(*rows, strict=True), strict=False))

    def _picker(self, names: Terms) -> Callable[[Cells], Cells]:
        """Return a function that picks the wanted fields' cells from a record whose field names are `names`.

        The caller must append an empty cell to the record, which is picked for any field that the record
        lacks.
        """
        found = self._places[names]
        if any(places[1:] for places in found):
            return lambda cells: [
                *(as_repetitions([cells[place] for place in places]) for places in found),
                "",
                "",
            ]
        return itemgetter(*(places[0] if places else -1 for places in found), -1, -1)


class FieldColumns:
    """A reader that cleans a batch's source fields, and computes the mapping's other fields from them."""

    def __init__(
        self,
        mapping: Mapping,
        collection: str = "urn:dalod",
        items: ItemNames | None = None,
        entries: dict[str, EntryNodes] | None = None,
    ) -> None:
        self._entries = entries or {}
        self._fields = list(mapping.fields.values())
        self._readers = {
            field.name: FieldReader(field, collection, items, self._entries.get(field.authority))
            for field in self._fields
        }
        self._points = {
            each.name: CoordinateReader(each, collection) for each in self._fields if each.coordinates
        }
        self._makers = {
            field.name: [compile_rule(rule, mapping) for rule in field.value] for field in self._fields
        }

    def read(
        self,
        source: dict[str, Cells],
        count: int,
        change: Callable[[str, FieldColumn], FieldColumn] | None = None,
        exact: dict[str, list[bool]] | None = None,
    ) -> dict[str, FieldColumn]:
        """Return the cleaned columns by field name, given the `source` cells of `count` records.

        `change` is called with each field's name and column, and returns the column to use instead. `exact`
        maps each field that is blurred under a condition to whether each record keeps its exact coordinates.
        Without `exact`, every record is blurred.
        """
        columns = self._read(source, count, change, exact or {}, {})
        named = {
            field.name: without_ids(source[field.name], partial(self._is_id, field.chosen_from))
            for field in (self._fields if self._entries else ())
            if field.chosen_from and not field.authority
        }
        if all(cells is source[name] for name, cells in named.items()):
            return columns
        # Only fields that link to an authority need the id in `NAME [ID]`. Other fields get the name.
        linked = {field.name: columns[field.name] for field in self._fields if field.authority}
        return self._read(source | named, count, change, exact or {}, linked)

    def _is_id(self, authorities: tuple[str, ...], text: str) -> bool:
        return any(self._entries[name].index.entry(text) for name in authorities if name in self._entries)

    def _read(
        self,
        source: dict[str, Cells],
        count: int,
        change: Callable[[str, FieldColumn], FieldColumn] | None,
        exact: dict[str, list[bool]],
        done: dict[str, FieldColumn],
    ) -> dict[str, FieldColumn]:
        """Return each field's cleaned column by the field's name, reusing the finished columns in `done`.

        The other arguments are as for `read`.
        """
        columns = dict(done)
        for field in self._fields:
            reader = self._readers[field.name]
            if field.name in done:
                continue
            if field.levels:
                levels: list[Any] = [columns[name].shown for name in field.levels]
                if field.authority not in self._entries and all(columns[name].flat for name in field.levels):
                    column = reader.read_paths(levels)
                else:
                    column = reader.read_levels(map(paired, zip(*levels, strict=True)))
            elif field.coordinates:
                inputs = [columns[name] for name in field.coordinates]
                column = self._points[field.name].read(inputs, exact.get(field.name))
            elif field.value:
                column = reader.read(as_cells([make(columns, count) for make in self._makers[field.name]]))
            else:
                column = reader.read(source[field.name])
            columns[field.name] = change(field.name, column) if change else column
        return columns


def as_cells(made: list[Sequence[Shown]]) -> Cells:
    """Turn the results of a list of rules into one cell for each record, like a source's cells."""
    if len(made) == 1 and all_text(made[0]):
        return cast(Cells, made[0])
    cells: list[tuple[Cell, ...]] = []
    for row in zip(*made, strict=True):
        pieces = [piece for shown in row for piece in pieces_of(shown)]
        distinct = len({path for _, path in pieces}) == len(pieces)
        cells.append(
            tuple((text, path if distinct else (index,), "") for index, (text, path) in enumerate(pieces))
        )
    return cells
