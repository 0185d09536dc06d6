"""Find the image files that a record names, with their captions, and decide which are restricted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from dalod.core import memo
from dalod.core.graphs import Terms
from dalod.core.memo import Memo
from dalod.core.records import Cell, RepetitionPath
from dalod.mapping.lift.compiled_rules import Maker, compile_rule
from dalod.mapping.lift.field_columns import Cells, as_cells
from dalod.mapping.lift.field_values import FieldColumn
from dalod.mapping.lift.strict_conditions import Readings, StageReader, StrictTest, overlap
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Mapping

_MAPPINGS_CACHED = 16


class ImageEntry(NamedTuple):
    """One image that a record describes. `name` is the image's file name, or '' if the record gives none."""

    name: str
    caption: str
    restricted: bool


class RecordImages(NamedTuple):
    """One record's images, and the repetition paths of the values that describe the restricted images."""

    entries: list[ImageEntry]
    hidden: list[RepetitionPath]


class ImageFinder:
    """A finder of the images that records describe, compiled from one mapping."""

    def __init__(self, mapping: Mapping) -> None:
        images, known = mapping.images, replace(mapping, fields=mapping.guard_fields)
        self._files = [[compile_rule(rule, known) for rule in rules] for rules in images.files]
        self._captions = [compile_rule(rule, known) for rule in images.caption]
        self._tests = [StrictTest(test, mapping) for test in images.restricted]
        self._tested = list(dict.fromkeys(test.field for test in self._tests))
        rules: list[Rule] = [*(rule for rules in images.files for rule in rules), *images.caption]
        used = (name for rule in rules for name in rule.read)
        self._fields = list(dict.fromkeys((*self._tested, *images.description, *used)))
        self._describing = images.description
        self._reader = StageReader(mapping, self._fields)
        self._tested_reader = StageReader(mapping, self._tested)
        self._suspects = Memo(self._may_be_restricted)

    def find(self, names: Sequence[Terms], cells: Sequence[Cells]) -> list[RecordImages]:
        """Return each record's images, given each record's field names and cells."""
        columns, readings = self._reader.read(names, cells)
        files = [_results(makers, columns, len(cells)) for makers in self._files]
        return [
            self._entries(
                next(filter(None, (each[row] for each in files)), {}),
                captions,
                dict(zip(self._fields, readings[row], strict=True)),
            )
            for row, captions in enumerate(_results(self._captions, columns, len(cells)))
        ]

    def restricted_paths(
        self, names: Sequence[Terms], cells: Sequence[Cells]
    ) -> dict[int, list[RepetitionPath]]:
        """Return the repetition paths of a batch's restricted images, by the index of their record."""
        suspects = list(map(self._suspects.__getitem__, self._tested_reader.read(names, cells)[1]))
        if not any(suspects):
            return {}
        found = self.find(list(compress(names, suspects)), list(compress(cells, suspects)))
        rows = compress(range(len(cells)), suspects)
        return {row: images.hidden for row, images in zip(rows, found, strict=True) if images.hidden}

    def _may_be_restricted(self, readings: tuple[Readings, ...]) -> bool:
        """Return whether a record may have a restricted image, judging by `readings` alone.

        `readings` has the values of the fields that the restriction tests. This is a quick filter: False is
        certain, but True needs the full check of `find`.
        """
        by_field = dict(zip(self._tested, readings, strict=True))
        # The path (-1,) stands for any repetition in which the tested fields are empty.
        paths = {(-1,)}.union(*(each.paths for each in readings))
        paths |= {(*path[:length], -1) for path in paths for length in range(len(path))}
        return len(readings) > 1 or any(self._is_restricted(by_field, path) for path in paths)

    def _is_restricted(self, readings: dict[str, Readings], path: RepetitionPath) -> bool:
        return bool(self._tests) and all(test.holds(readings[test.field], path) for test in self._tests)

    def _entries(
        self,
        files: dict[RepetitionPath, str],
        captions: dict[RepetitionPath, str],
        readings: dict[str, Readings],
    ) -> RecordImages:
        """Pair one record's file names, captions and restrictions, and return its images."""
        paths = {*files, *captions}.union(
            *(readings[name].paths for name in (*self._tested, *self._describing))
        )
        outer = {path[:length] for path in paths for length in range(len(path))}
        # The values at several paths beside one file name describe one image.
        owners = {
            path: next((path[:end] for end in range(len(path), -1, -1) if path[:end] in files), path)
            for path in sorted(paths - outer) or [()]
        }
        hidden = [path for path in owners if self._is_restricted(readings, path)]
        restricted = {owners[path] for path in hidden}
        barred = {files[path] for path in restricted if path in files}
        restricted.update(path for path, name in files.items() if name in barred)
        entries = [
            ImageEntry(
                files.get(path, ""),
                next((text for place, text in captions.items() if overlap(place, path)), ""),
                path in restricted,
            )
            for path in dict.fromkeys(owners.values())
        ]
        # A file that the record names outside its repetitions, such as its icon, hides no other repetition.
        return RecordImages(entries if any(map(any, entries)) else [], [*hidden, *filter(None, restricted)])


_finders: dict[int, tuple[Mapping, ImageFinder]] = {}
"""A cache of (mapping, its `ImageFinder`), keyed by `id(mapping)`.

Storing the mapping keeps it alive, so Python cannot reuse its id.
"""


def image_entries(mapping: Mapping, names: tuple[str, ...], values: Cells) -> list[ImageEntry]:
    """Return the images that a source record describes, one for each repetition, in order.

    `names` and `values` are the record's field names and cells.
    """
    return _find(mapping, names, values).entries


def without_restricted_images(
    mapping: Mapping, values: dict[str, tuple[Cell, ...]]
) -> dict[str, tuple[Cell, ...]]:
    """Return a record's source `values`, keyed by field name, without the cells that describe a restricted image."""
    if not mapping.images.restricted:
        return values
    hidden = _find(mapping, tuple(values), list(values.values())).hidden
    describing = mapping.sources_of(mapping.images.description) if hidden else ()
    kept = {
        name: tuple(cell for cell in cells if not any(overlap(cell[1], path) for path in hidden))
        if name in describing
        else cells
        for name, cells in values.items()
    }
    return {name: cells for name, cells in kept.items() if cells}


def _find(mapping: Mapping, names: tuple[str, ...], values: Cells) -> RecordImages:
    """Return one record's images, using a cached `ImageFinder` for the mapping."""
    if not (mapping.images.files or mapping.images.caption or mapping.images.restricted):
        return RecordImages([], [])
    if not (cached := _finders.get(id(mapping))):
        if len(_finders) >= _MAPPINGS_CACHED:
            _finders.clear()
        cached = _finders[id(mapping)] = mapping, ImageFinder(mapping)
    (found,) = cached[1].find([names], [values])
    memo.spend(sum(len(entry.name) + len(entry.caption) for entry in found.entries) + 1)
    return found


def _results(
    makers: Iterable[Maker], columns: dict[str, FieldColumn], count: int
) -> list[dict[RepetitionPath, str]]:
    """Apply compiled rules to a batch of `count` records, and return each record's texts by repetition path."""
    made = [make(columns, count) for make in makers]
    return [
        ({(): cell} if cell else {}) if isinstance(cell, str) else {path: text for text, path, _ in cell}
        for cell in (as_cells(made) if made else [""] * count)
    ]
