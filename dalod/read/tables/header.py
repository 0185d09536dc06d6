"""Find a table's header among its first rows, and name its columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.read.tables.bilingual_headers import (
    ColumnName,
    are_parallel,
    choose_names,
    is_translation,
    split_names,
)
from dalod.read.tables.exported_cells import parse_column_name

HEAD_ROWS = 50
"""The number of non-empty rows at the top of a table that are searched for the header."""
_MAX_LEVELS = 4
_NUMBER_OR_DATE = re.compile(r"[-+]?\d[\d\s.,:/~-]*")
_CAPTION = re.compile(r"：|:\s|:$")


class TableRow(NamedTuple):
    """One row of a table: its line number, its cells, and the faults found in reading it."""

    line: int
    cells: list[str]
    faults: tuple[Fault, ...] = ()


class Merge(NamedTuple):
    """A range of merged cells, ends included. Rows count from 1, like lines, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Header(NamedTuple):
    """A table's header: its first and last line numbers, and each column's name ('' if it has none)."""

    first: int
    last: int
    names: list[str]
    matches: int
    """The number of the mapping's field names that are among the header's column names."""
    looks_right: bool
    """Whether the header seems to be column names rather than data, or was given with `--header`."""


def column_letters(index: int) -> str:
    """Return a column's spreadsheet letters, given its index from 0.

    >>> column_letters(0), column_letters(26)
    ('A', 'AA')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def find_header(
    head: Sequence[TableRow],
    merges: Sequence[Merge],
    known: frozenset[str] | None,
    asked: tuple[int, int] | None = None,
    private: frozenset[str] | None = None,
) -> Header | None:
    """Return the header found in `head`, a table's first non-empty rows, or None if there are no rows.

    `asked` is the first and last line that `--header` gives; other rows are then ignored. `known` has the
    mapping's field names, normalised by `fold`, and `private` has the private ones. If `private` is None, a
    bilingual column whose two names are both in `known` is matched to neither name.
    """
    if asked:
        head = [row for row in head if asked[0] <= row.line <= asked[1]]
    if not head:
        return None
    grid = _Grid(head, merges, known or frozenset(), private)
    if asked:
        return grid.header(0, len(head) - 1)._replace(looks_right=True)
    if any(parse_column_name(cell)[1] for cell in head[0].cells):
        return grid.header(0, 0)._replace(looks_right=True)  # dalod's own export, whose header is one row.
    best = grid.header(*grid.grow(grid.likeliest_row()))
    for first, last in grid.spans_with_known_names():
        if (header := grid.header(first, last)).matches > best.matches:
            # The mapping may name only some levels of a grouped header. The others are still no data.
            grown = grid.header(first, grid.grow_down(last))
            best = grown if grown.matches >= header.matches else header
    return grid.with_translation(best)


class _Grid:
    """A table's first rows, padded to equal length, in which to search for the header.

    White space in each cell is tidied, and a merged cell's text is copied to every cell of its range.
    """

    def __init__(
        self,
        head: Sequence[TableRow],
        merges: Sequence[Merge],
        known: frozenset[str],
        private: frozenset[str] | None,
    ) -> None:
        self.known, self.private = known, private
        self.cells = [row.cells for row in head]
        self._halves: dict[int, dict[str, tuple[str, ...]]] = {}
        self.lines = [row.line for row in head]
        self.lengths = [len(row.cells) for row in head]
        self.width = max(self.lengths)
        self.rows = [
            [_label(cell) for cell in row.cells] + [""] * (self.width - len(row.cells)) for row in head
        ]
        self.labels = [[cell for cell in row if cell] for row in self.rows]
        self.merges = [merge for merge in merges if merge.top in self.lines and merge.left < self.width]
        for merge in self.merges:
            value = self.rows[self.lines.index(merge.top)][merge.left]
            end = min(merge.right + 1, self.width)
            for line, row in zip(self.lines, self.rows, strict=True):
                if merge.top <= line <= merge.bottom:
                    row[merge.left : end] = [value] * (end - merge.left)

    def header(self, first: int, last: int) -> Header:
        """Return the `Header` made from the rows at indexes `first` to `last`, both included."""
        names = self._names(first, last)
        matches = len(self.known.intersection(map(fold, names))) if self.known else 0
        looks_right = matches > 0 or self._is_wordy(first)
        return Header(self.lines[first], self.lines[last], names, matches, looks_right)

    def with_translation(self, header: Header) -> Header:
        """Return `header`, extended by the row below or above if that row translates the column names."""
        first, last = self.lines.index(header.first), self.lines.index(header.last)
        for row, own in ((last + 1, last), (first - 1, first)):
            top, bottom = min(first, row), max(last, row)
            if (
                0 <= row < len(self.rows)
                and are_parallel(*self.rows[min(row, own) : max(row, own) + 1])
                and is_translation(self.rows[row], self.rows[own], self.rows[bottom + 1 :], self.known)
            ):
                return self.header(top, bottom)
        return header

    def halves(self, index: int) -> dict[str, tuple[str, ...]]:
        """Return a dict from each bilingual label in the row at `index` to the label's two names."""
        if index not in self._halves:
            cells = self.cells[index]
            pairs = zip(cells, split_names(cells), strict=True)
            self._halves[index] = {_label(cell): halves for cell, halves in pairs if halves}
        return self._halves[index]

    def likeliest_row(self) -> int:
        """Return the index of the likeliest header row, usually the first after any titles and captions."""
        counts = [len(labels) for labels in self.labels]
        wordy = [self._is_wordy(index) for index in range(len(counts))]
        for index, count in enumerate(counts):
            below = range(index + 1, len(counts))
            usual = _median([counts[row] for row in below] or [0])
            # A wider row of names may follow. One that is longer than the rows under it has only shifted.
            wider = [row for row in below[:8] if wordy[row] and not self._is_overlong(row, index)]
            widest = max([usual, *(counts[row] for row in wider)])
            if count < 2 or count * 2 <= widest or self._is_caption(index, widest):
                continue
            if count == 2 and max(counts[:index], default=0) == 1 and self._is_among_single_cells(index):
                return 0  # One column, in which a value has a separator.
            if wordy[index]:
                return index
            # This row is data, so the header above it is one with few names, or there is none.
            above = [row for row in range(index) if wordy[row] and not self._is_caption(row, widest)]
            return max(reversed(above), key=counts.__getitem__, default=index)
        return 0

    def spans_with_known_names(self) -> Iterator[tuple[int, int]]:
        """Yield the first and last index of each range of rows that could hold the mapping's field names.

        Shorter ranges come first.
        """
        parts = {part for name in self.known for part in name.split("-")}
        has_part = [
            bool(parts)
            and any(fold(name).split("-")[0] in parts for name in chain(labels, *self.halves(index).values()))
            for index, labels in enumerate(self.labels)
        ]
        for levels in range(_MAX_LEVELS):
            for first in range(len(self.rows) - levels):
                if all(has_part[first : first + levels + 1]):
                    yield first, first + levels

    def grow(self, index: int) -> tuple[int, int]:
        """Return the indexes of the first and last row of the header that includes the row at `index`."""
        first = index
        while first > max(0, index - _MAX_LEVELS + 1) and self._groups_next_row(first - 1):
            first -= 1
        return first, self.grow_down(index)

    def grow_down(self, index: int) -> int:
        """Return the index of the last row of the header that starts with the row at `index`."""
        last = index
        while last + 1 < min(len(self.rows), index + _MAX_LEVELS) and self._is_subdivided(last):
            last += 1
        return last

    def _is_wordy(self, index: int) -> bool:
        """Return whether the row at `index` is mostly words, like column names, and not numbers or dates.

        A few cells after the first may be numbers, such as years.
        """
        labels = self.labels[index]
        numbers = sum(bool(_NUMBER_OR_DATE.fullmatch(label)) for label in labels)
        return bool(labels) and numbers * 5 <= len(labels) and not _NUMBER_OR_DATE.fullmatch(labels[0])

    def _is_overlong(self, index: int, header: int) -> bool:
        """Return whether the row at `index` is longer than the row at `header`, while no later row is."""
        after = self.lengths[index + 1 :]
        return bool(after) and self.lengths[index] > self.lengths[header] >= max(after)

    def _is_among_single_cells(self, index: int) -> bool:
        """Return whether the row at `index` is in a table whose other rows mostly have one cell."""
        after = self.lengths[index + 1 :]
        return _median(after) == 1 if after else index > 1

    def _is_caption(self, index: int, widest: int) -> bool:
        """Return whether a row is a caption, like `輸出數量：,3` or `製表人：王,日期：2020`."""
        labels = self.labels[index]
        captions = sum(bool(_CAPTION.search(label)) for label in labels)
        if len(labels) >= widest:
            return 0 < captions < len(labels) <= 2 * captions and bool(_CAPTION.search(labels[0]))
        return captions * 3 >= len(labels) or not self._is_wordy(index)

    def _runs(self, index: int) -> list[range]:
        """Return the range of columns that each label in the row at `index` may span.

        A range has the label's column, and the following columns that are blank or repeat the label.
        """
        row = self.rows[index]
        starts = [
            column for column, label in enumerate(row) if label and (not column or label != row[column - 1])
        ]
        return [range(start, end) for start, end in zip(starts, [*starts[1:], self.width], strict=False)]

    def _is_subdivided(self, index: int) -> bool:
        """Return whether the row after the header row at `index` holds subheadings, not the first record."""
        line, next_line = self.lines[index : index + 2]
        if any(merge.top <= line and next_line <= merge.bottom for merge in self.merges):
            return True
        if next_line != line + 1 or not self._is_wordy(index + 1):
            return False
        upper, lower = self.rows[index : index + 2]
        groups = singles = 0
        for run in self._runs(index):
            below = [lower[column] for column in run if lower[column] not in ("", upper[run.start])]
            if len(below) == 1:
                return False
            groups, singles = groups + bool(below), singles + (not below)
        is_merged = any(merge.top == line for merge in self.merges)
        return groups > 0 and (singles > 0 or groups > 1 or is_merged)

    def _groups_next_row(self, index: int) -> bool:
        """Return whether the row at `index` names groups of the next row's columns, and is not a title."""
        line, next_line = self.lines[index : index + 2]
        if any(merge.top <= line and next_line <= merge.bottom for merge in self.merges):
            return True
        if (
            next_line != line + 1
            or not self._is_wordy(index)
            or any(map(_CAPTION.search, self.labels[index]))
        ):
            return False
        runs, lower = self._runs(index), self.rows[index + 1]
        start = next((column for column, label in enumerate(lower) if label), 0)
        if any(merge.top == line and merge.right > merge.left for merge in self.merges):
            return len(runs) > 1 or runs[0].start > start
        names = self.labels[index + 1]
        return len(runs) > 1 and (len(set(names)) < len(names) or self._is_subdivided(index))

    def _names(self, first: int, last: int) -> list[str]:
        """Return each column's name, for a header made of the rows at indexes `first` to `last`."""
        rows = self.rows[first : last + 1]
        # Where cells are merged, the merges say how far each group reaches.
        spread = not any(
            self.lines[first] <= merge.top <= self.lines[last] and merge.right > merge.left
            for merge in self.merges
        )
        translated = next(
            (depth for depth in reversed(range(last - first)) if are_parallel(*rows[depth : depth + 2])), None
        )
        columns: list[list[str]] = []
        for column in range(self.width):
            levels = [row[column] for row in rows]
            own = next((depth for depth, label in enumerate(levels) if label), 0)
            if translated is not None:
                own = min(own, translated)  # A name without a translation does not take its neighbour's.
            if spread and own and columns and any(columns[-1][own:]):
                levels[:own] = columns[-1][:own]
            columns.append(levels)
        paths = [list(dict.fromkeys(filter(None, levels))) for levels in columns]
        halves = {label: pair for row in range(first, last + 1) for label, pair in self.halves(row).items()}
        spellings = [_spellings(levels, halves, translated) for levels in columns]
        leaves = Counter(leaf for each in spellings for leaf in {path[-1] for path in each if path})
        written = []
        for path, each in zip(paths, spellings, strict=True):
            whole, *languages = (self._name(spelling, leaves) for spelling in each)
            # A mapping may name two languages' rows as it would the levels of a group.
            if fold(joined := "-".join(path)) in self.known:
                whole = joined
            written.append(ColumnName(whole, tuple(languages)))
        names = choose_names(written, self.known, self.private)
        length = max(self.lengths[first : last + 1])
        return [name for column, name in enumerate(names) if name or column < length]

    def _name(self, path: list[str], leaves: Counter[str]) -> str:
        """Return a column's name: the labels in `path`, from the top header row down, joined by hyphens.

        The last label alone is returned if the mapping uses it instead of the joined name, and no other
        column ends in it. `leaves` counts the columns that end in each label.
        """
        joined = "-".join(path)
        if len(path) > 1 and fold(joined) not in self.known and fold(path[-1]) in self.known:
            return path[-1] if leaves[path[-1]] == 1 else joined
        return joined


def _spellings(
    levels: list[str], halves: dict[str, tuple[str, ...]], translated: int | None
) -> list[list[str]]:
    """Return lists of a column's header labels: one list as written, and one per language if it has two.

    `levels` has the column's label in each header row. Blank and repeated labels are dropped. `halves` maps
    each bilingual label to its two names. `translated` is the index of the header row that the next row
    translates, or None.
    """
    if translated is not None:
        upper, lower = levels[translated : translated + 2]
        if upper and lower and upper != lower:
            halves = {
                f"{upper} {lower}": (upper, lower),
                **{label: halves[label] for label in levels if label in halves},
            }
            levels = [*levels[:translated], f"{upper} {lower}", *levels[translated + 2 :]]
    path = list(dict.fromkeys(filter(None, levels)))
    if not any(label in halves for label in path):
        return [path]
    return [path, *([halves[label][side] if label in halves else label for label in path] for side in (0, 1))]


def _median(numbers: list[int]) -> int:
    return sorted(numbers)[(len(numbers) - 1) // 2]


def _label(cell: str) -> str:
    """Return a cell's first 500 characters, with white space collapsed and byte-order marks removed."""
    return " ".join(cell[:500].replace("\ufeff", "").split())
