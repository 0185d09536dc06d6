"""Turn a field's cells into clean values and RDF terms, for a whole batch at a time."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, repeat, zip_longest
from typing import Any, NamedTuple, cast

from dalod.core.faults import Fault
from dalod.core.graphs import Node, NodeColumn, NodeList, is_constant
from dalod.core.memo import Memo
from dalod.core.records import Cell, RepetitionPath
from dalod.core.terms import language_suffix, literals
from dalod.mapping.clean_text import FORBIDDEN, drop_forbidden, null_test, splitter
from dalod.mapping.lift.date_terms import Dated
from dalod.mapping.lift.field_transforms import apply_transforms
from dalod.mapping.lift.field_types import NOTHING, FieldType, Typed
from dalod.mapping.lift.hierarchy import Hierarchy
from dalod.mapping.spec import Field

Pieces = tuple[tuple[str, RepetitionPath], ...]
Shown = str | Pieces
"""A field's value for templates: one text (or ''), or several texts, each with its repetition."""

_Terms = tuple[str, ...]
_Parts = Sequence[tuple[Typed, RepetitionPath]]
_Read = Typed | tuple[Shown, _Terms, tuple[Node, ...], tuple[Fault, ...], Dated, _Parts]
_DASH_FIRST = re.compile("\0([-–—－][^\0]*)")


class FieldColumn(NamedTuple):
    """One field's values in every record of a batch.

    `nodes`, `faults`, `dated` and `repeated` are left empty where no record has any.
    """

    shown: Sequence[Shown]
    flat: bool
    """Whether each record has one text at most, outside any repetition."""
    terms: Sequence[_Terms]
    nodes: NodeColumn | None = None
    faults: Sequence[tuple[Fault, ...]] = ()
    dated: Sequence[Dated] = ()
    repeated: Sequence[_Parts] = ()

    def parts(self, row: int) -> _Parts:
        """Return each value of one record on its own, with its repetition."""
        shown = self.shown[row]
        if isinstance(shown, tuple):
            return self.repeated[row]
        nodes, dated = self.nodes.one(row) if self.nodes else (), self.dated[row] if self.dated else ()
        return [((shown, self.terms[row], nodes, (), dated), ())] if shown else []


def pieces_of(shown: Shown) -> Pieces:
    """Return a field's texts in one record, each with its repetition."""
    return shown if isinstance(shown, tuple) else ((shown, ()),) if shown else ()


def all_text(cells: Iterable[Any]) -> bool:
    """Return whether every cell is one plain text, with no repetitions."""
    # Several times as fast as asking each cell for its type.
    try:
        "".join(cells)
    except TypeError:
        return False
    return True


class FieldReader:
    """Applies one field's options to its cells. What does not depend on the cell is prepared once."""

    def __init__(self, field: Field, collection: str) -> None:
        self._field = field
        self._nulls = frozenset((*field.nulls, *field.exclude))
        self._is_null = null_test(self._nulls)
        self._language = language_suffix(field.language)
        self._split = splitter(field.split) if field.split else None
        changes = (field.transform, field.replace, field.split, field.lookup, field.otherwise is not None)
        # The fast paths skip `_pieces`, so any option that changes a cell's text must be listed above.
        self._plain = not any(changes)
        self._type = FieldType(field, collection, self._is_null)
        self._convert: Callable[[str], Typed] = self._type.convert
        self._cells: Memo[str | tuple[Cell, ...], _Read] = Memo(self._read)

    def read(self, cells: Sequence[str | tuple[Cell, ...]]) -> FieldColumn:
        """Clean and convert the field's cell in each record of a batch."""
        if is_constant(cells):
            return _as_column([self._cells[cells[0]]], len(cells))
        if self._plain and self._field.type == "text" and all_text(cells):
            texts = cast(Sequence[str], cells)
            if not FORBIDDEN.search("".join(texts)):
                return self._read_text(list(map(str.strip, texts)))
        return _as_column(map(self._cells.__getitem__, cells))

    def read_paths(self, levels: Sequence[Sequence[str]]) -> FieldColumn:
        """Make each record's path of nodes, given one column of labels for each level."""
        hierarchy = Hierarchy.of(self._type.nodes, levels)
        shown = list(map(self._type.join.join, map(filter, repeat(None), zip(*levels, strict=True))))
        return FieldColumn(shown, True, hierarchy.lowest, hierarchy)

    def read_levels(self, records: Iterable[list[tuple[Sequence[str], RepetitionPath]]]) -> FieldColumn:
        """Make each record's paths of nodes, where a record can have several rows of labels."""
        paths = self._type.paths
        return _as_column(
            _combined([(paths[tuple(row)], place) for row, place in rows], ()) for rows in records
        )

    def _read_text(self, texts: list[str]) -> FieldColumn:
        """Read a column of plain text in one go. It is the commonest kind, and too varied for a cache."""
        suspects = {*self._nulls.intersection(texts), *_DASH_FIRST.findall("\0" + "\0".join(texts))}
        if nulls := set(filter(self._is_null, suspects)):
            texts = ["" if text in nulls else text for text in texts]
        wanted = self._field.predicates or self._field.private
        return FieldColumn(texts, True, literals(texts, self._language) if wanted else [()] * len(texts))

    def _read(self, cell: str | tuple[Cell, ...]) -> _Read:
        if self._plain and isinstance(cell, str) and cell.isprintable():
            text = cell.strip()
            return NOTHING if self._is_null(text) else self._convert(text)
        typed: list[tuple[Typed, RepetitionPath]] = []
        faults: tuple[Fault, ...] = ()
        for raw, path, _ in ((cell, (), ""),) if isinstance(cell, str) else cell:
            text, dropped = drop_forbidden(raw, self._field.name)
            faults += dropped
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
        return _combined(typed, tuple(map(self._type.redacted, faults)))

    def _transformed_nulls(self, text: str) -> set[str]:
        """Return what the transforms make of those pieces of a cell that are null or excluded as typed."""
        typed = map(str.strip, self._split(text)) if self._split else ()
        return {
            value
            for piece in typed
            if piece and self._is_null(piece)
            for result in apply_transforms(self._field, piece, ())[0]
            for value, _ in self._pieces(*result)
        }

    def _pieces(self, text: str, path: RepetitionPath) -> list[tuple[str, RepetitionPath]]:
        """Apply `replace`, the null values, `split` and `lookup` to a text, and return the values left."""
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


def _combined(typed: list[tuple[Typed, RepetitionPath]], faults: tuple[Fault, ...]) -> _Read:
    kept = [entry for entry in typed if entry[0][0]]
    if not kept:
        return "", (), (), faults, ()
    parts, paths = zip(*kept, strict=True)
    texts, terms, nodes, found, dated = zip(*parts, strict=True)
    return (
        texts[0] if paths == ((),) else tuple(zip(texts, paths, strict=True)),
        tuple(dict.fromkeys(chain(*terms))),
        tuple(chain(*nodes)),
        tuple(dict.fromkeys(chain(faults, *found))),
        tuple(chain(*dated)),
        kept,
    )


def _as_column(records: Iterable[Any], times: int = 1) -> FieldColumn:
    parts: list[Any] = [part * times for part in zip_longest(*records, fillvalue=())]
    shown, terms, nodes, *rest = parts
    listed = NodeList(nodes) if any(nodes) else None
    return FieldColumn(shown, all_text(shown), terms, listed, *(part if any(part) else () for part in rest))
