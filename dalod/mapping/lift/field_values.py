"""Turn a field's cells into clean values and RDF terms, for a whole batch at a time."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat, zip_longest
from typing import Any, NamedTuple

from dalod.core.faults import Fault
from dalod.core.graphs import Node, NodeColumn, NodeList
from dalod.core.memo import Memo
from dalod.core.records import Cell, RepetitionPath
from dalod.core.terms import language_suffix
from dalod.dates import Reading
from dalod.mapping.clean_text import drop_forbidden, has_forbidden, null_test, splitter
from dalod.mapping.field import Field
from dalod.mapping.identity import ItemNames
from dalod.mapping.lift.date_terms import Dated
from dalod.mapping.lift.entry_values import EntryNodes, without_listed_ids
from dalod.mapping.lift.field_transforms import apply_transforms
from dalod.mapping.lift.field_types import NOTHING, FieldType, Typed
from dalod.mapping.lift.hierarchy import Hierarchy
from dalod.mapping.lift.literal_columns import LiteralColumns

Pieces = tuple[tuple[str, RepetitionPath], ...]
Shown = str | Pieces
"""A field's display text in one record, as templates use it.

It is one string ('' if the field is empty), or a tuple of `(text, repetition path)` pairs.
"""

_Terms = tuple[str, ...]
_Parts = Sequence[tuple[Typed, RepetitionPath]]
ReadCell = Typed | tuple[Shown, _Terms, tuple[Node, ...], tuple[Fault, ...], Dated, _Parts]
_DASH_FIRST = re.compile("\0([-–—－][^\0]*)")


class FieldColumn(NamedTuple):
    """One field's values in every record of a batch.

    `shown` has each record's display text, and `terms` its RDF terms. `nodes` is None, and `faults`, `dated`
    and `repeated` are empty, if no record has any.
    """

    shown: Sequence[Shown]
    flat: bool
    """Whether every record has at most one text in this field, and that text is in no repeated group."""
    terms: Sequence[_Terms]
    nodes: NodeColumn | None = None
    faults: Sequence[tuple[Fault, ...]] = ()
    dated: Sequence[Dated] = ()
    repeated: Sequence[_Parts] = ()

    def parts(self, row: int) -> _Parts:
        """Return the field's values in the record at index `row`, as `(value, repetition path)` pairs."""
        shown = self.shown[row]
        if isinstance(shown, tuple):
            return self.repeated[row]
        nodes, dated = self.nodes.one(row) if self.nodes else (), self.dated[row] if self.dated else ()
        return [((shown, self.terms[row], nodes, (), dated), ())] if shown else []

    def only(self, is_kept: Callable[[int, RepetitionPath], bool]) -> FieldColumn:
        """Return a copy of this column with only the values for which `is_kept(row, repetition path)` is true."""
        rows = range(len(self.shown))
        return as_column(
            combined([part for part in self.parts(row) if is_kept(row, part[1])], ()) for row in rows
        )

    def with_parts(self, changed: dict[int, list[tuple[Typed, RepetitionPath]]]) -> FieldColumn:
        """Return a copy of this column with some records' values replaced.

        `changed` maps a record's index to its new values.
        """
        rows = range(len(self.shown))
        column = as_column(combined(changed.get(row) or list(self.parts(row)), ()) for row in rows)
        return column._replace(faults=self.faults)


def pieces_of(shown: Shown) -> Pieces:
    """Return a field's display text in one record as `(text, repetition path)` pairs, or () if empty."""
    return shown if isinstance(shown, tuple) else ((shown, ()),) if shown else ()


def all_text(cells: Iterable[Any]) -> bool:
    """Return whether every cell is a single string, and not a tuple of repetitions."""
    # Several times as fast as asking each cell for its type.
    try:
        "".join(cells)
    except TypeError:
        return False
    return True


class FieldReader:
    """A reader that cleans one field's cells and converts them to RDF, by the field's mapping options.

    Whatever does not depend on the cell is prepared once.
    """

    def __init__(
        self, field: Field, collection: str, items: ItemNames | None = None, entries: EntryNodes | None = None
    ) -> None:
        self._field = field
        self._nulls = frozenset((*field.nulls, *field.exclude))
        self._is_null = null_test(self._nulls)
        self._literals = LiteralColumns(language_suffix(field.language))
        self._split = splitter(field.split) if field.split else None
        if self._split and entries:
            self._split = entries.keeping_chosen_whole(self._split)
        changes = (field.transform, field.replace, field.lookup, field.otherwise is not None)
        # The fast paths skip `_pieces`, so any option that changes a cell's text must be listed above.
        self._unchanged = not any(changes) and not (field.chosen_from and field.exclude)
        self._plain = self._unchanged and not field.split
        self._type = FieldType(field, collection, self._is_null, items, entries)
        self._convert: Callable[[str], Typed] = self._type.convert
        self._cells: Memo[str | tuple[Cell, ...], ReadCell] = Memo(self._read)
        self._values = Memo(self._value)

    def read(self, cells: Sequence[str | tuple[Cell, ...]]) -> FieldColumn:
        """Clean and convert the field's cell in each record of a batch."""
        if cells and cells[0] == cells[-1] and cells.count(cells[0]) == len(cells):
            return as_column([self._cells[cells[0]]], len(cells))
        if self._plain and self._field.type == "text" and (column := self._read_text(cells)):
            return column
        return as_column(self._cells.each(cells))

    def read_paths(self, levels: Sequence[Sequence[str]]) -> FieldColumn:
        """Return the column of a `levels` field, for a batch in which each record has one path at most.

        `levels` has one column of labels for each level of the hierarchy, top level first.
        """
        hierarchy = Hierarchy.of(self._type.nodes, levels)
        paths: Iterable[Iterable[str]] = zip(*levels, strict=True)
        if not all(map(all, levels)):
            paths = map(filter, repeat(None), paths)
        return FieldColumn(list(map(self._type.join.join, paths)), True, hierarchy.lowest, hierarchy)

    def read_levels(self, records: Iterable[list[tuple[Sequence[str], RepetitionPath]]]) -> FieldColumn:
        """Return the column of a `levels` field, for a batch in which a record may have several paths.

        Each record is a list of pairs: the labels from the top level down, and their repetition path.
        """
        paths = self._type.paths
        return as_column(
            combined([(paths[tuple(row)], place) for row, place in rows], ()) for rows in records
        )

    def _read_text(self, cells: Sequence[Any]) -> FieldColumn | None:
        """Convert a whole column of a text field at once, without the cache of cells.

        Text is the commonest type of field, and its values vary too much for a cache to help. Return None if
        a cell has repetitions or a forbidden character.
        """
        typed = list(set(cells))
        if not all_text(typed) or has_forbidden("".join(typed)):
            return None
        stripped = list(map(str.strip, typed))
        texts = cells if stripped == typed else list(map(str.strip, cells))
        suspects = {*self._nulls.intersection(stripped), *_DASH_FIRST.findall("\0" + "\0".join(stripped))}
        if nulls := set(filter(self._is_null, suspects)) - {""}:
            texts = ["" if text in nulls else text for text in texts]
        wanted = self._field.predicates or self._field.private
        return FieldColumn(texts, True, self._literals.of(texts) if wanted else [()] * len(texts))

    def _value(self, text: str) -> Typed:
        """Convert one value, which needs no more cleaning than to be stripped and tested against the nulls."""
        text = text.strip()
        return NOTHING if self._is_null(text) else self._convert(text)

    def _read(self, cell: str | tuple[Cell, ...]) -> ReadCell:
        """Clean and convert one cell, with all its repetitions."""
        if self._unchanged and isinstance(cell, str) and cell.isprintable():
            return combined(self._unchanged_values(cell, ()), ()) if self._split else self._value(cell)
        typed: list[tuple[Typed, RepetitionPath]] = []
        faults: tuple[Fault, ...] = ()
        for raw, path, _ in ((cell, (), ""),) if isinstance(cell, str) else cell:
            text, dropped = drop_forbidden(raw, self._field.name)
            faults += dropped
            if self._unchanged:
                typed += self._unchanged_values(text, path)
                continue
            if self._field.chosen_from:
                text = without_listed_ids(self._field, text)
            # A value that is excluded as typed skips the transforms, which could disguise it.
            if self._field.transform and not self._is_null(text.strip()):
                results, failures = apply_transforms(self._field, text.strip(), path)
                faults += failures
                hidden = self._transformed_nulls(text)
                pieces = [
                    piece for result in results for piece in self._pieces(*result) if piece[0] not in hidden
                ]
            else:
                pieces = self._pieces(text, path)
            typed += [(self._convert(piece), place) for piece, place in pieces]
        return combined(typed, faults and tuple(map(self._type.redacted, faults)))

    def _unchanged_values(self, text: str, path: RepetitionPath) -> list[tuple[Typed, RepetitionPath]]:
        """Convert a text to `(value, repetition path)` pairs, for a field whose only change is `split`."""
        text = text.strip()
        if not self._split or self._is_null(text):
            return [(self._values[text], path)]
        return [(self._values[piece], (*path, index)) for index, piece in enumerate(self._split(text))]

    def _transformed_nulls(self, text: str) -> set[str]:
        """Return what the null or excluded pieces of a cell's `text` become after the field's transforms.

        The caller drops these values, so that a transform cannot disguise an excluded piece.
        """
        typed = map(str.strip, self._split(text)) if self._split else ()
        return {
            value
            for piece in typed
            if piece and self._is_null(piece)
            for result in apply_transforms(self._field, piece, ())[0]
            for value, _ in self._pieces(*result)
        }

    def _pieces(self, text: str, path: RepetitionPath) -> list[tuple[str, RepetitionPath]]:
        """Apply the options `replace`, `nulls`, `exclude`, `split` and `lookup` to a text.

        Return the remaining values as `(text, repetition path)` pairs.
        """
        field = self._field
        for old, new in field.replace.items():
            text = text.replace(old, new)
        text = text.strip()
        if self._is_null(text):
            return []
        pieces = [(text, path)]
        if self._split:
            stripped = enumerate(map(str.strip, self._split(text)))
            pieces = [(piece, (*path, index)) for index, piece in stripped if not self._is_null(piece)]
        if field.lookup or field.otherwise is not None:
            found = ((field.lookup.get(piece, field.otherwise), piece, path) for piece, path in pieces)
            pieces = [(piece if new is None else new, path) for new, piece, path in found if new != ""]
        return pieces


def combined(typed: list[tuple[Typed, RepetitionPath]], faults: tuple[Fault, ...]) -> ReadCell:
    """Merge the converted values of one cell into one result, leaving out the empty values."""
    kept: list[tuple[Typed, RepetitionPath]] = []
    shown: list[tuple[str, RepetitionPath]] = []
    terms: list[str] = []
    nodes: list[Node] = []
    found = list(faults)
    dated: list[tuple[str, Reading]] = []
    for part in typed:
        (text, own_terms, own_nodes, own_faults, own_dates), path = part
        if text:
            kept.append(part)
            shown.append((text, path))
            terms += own_terms
            nodes += own_nodes
            found += own_faults
            dated += own_dates
    if not kept:
        return "", (), (), faults, ()
    return (
        shown[0][0] if len(shown) == 1 and not shown[0][1] else tuple(shown),
        tuple(dict.fromkeys(terms) if len(terms) > 1 else terms),
        tuple(nodes),
        tuple(dict.fromkeys(found)) if found else (),
        tuple(dated),
        kept,
    )


def as_column(records: Iterable[Any], times: int = 1) -> FieldColumn:
    """Turn the converted cells of a batch's records into a `FieldColumn`, repeated `times` times."""
    parts: list[Any] = [part * times for part in zip_longest(*records, fillvalue=())]
    shown, terms, nodes, *rest = parts
    listed = NodeList(nodes) if any(nodes) else None
    return FieldColumn(shown, all_text(shown), terms, listed, *(part if any(part) else () for part in rest))
