"""Read an authority's entries from a table, column by column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, repeat
from operator import add, attrgetter

from dalod.authority.checks import DEGREES
from dalod.authority.entries import Entry
from dalod.authority.spec import AuthoritySpec
from dalod.core.field_names import fold
from dalod.core.named_tuples import named
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.core.terms import FORBIDDEN
from dalod.places.degrees import Point, decimal_text, read_point
from dalod.read.second_table import missing_column, read_second_table
from dalod.read.source import ReadOptions

_BETWEEN_ADDRESSES = (r"\s+", "[|；、，]", r"[;,](?=\s|$|https?:|urn:)")
_PLACEHOLDERS = frozenset(("無", "无", "不詳", "未知", "待查", "N/A", "n/a", "#N/A", "--", *"-–—－?？"))
"""The texts that cataloguers type in a cell to mean that an entry has no variant, or no outside IRI."""
_REPETITION = "\x1e"
"""The character that joins a repeated JSON or XML field's values.

`str.strip` and `re` treat it as white space.
"""


def table_entries(
    spec: AuthoritySpec, options: ReadOptions
) -> tuple[list[Entry], dict[str, str], Callable[[int], Position]]:
    """Read an authority's table, and return (entries, merged ids, a function that locates an entry).

    The merged ids are for `Authority.merged`. The function takes an entry's index, and returns its position
    in the file.

    Raise `DalodError` if the table cannot be read, or lacks a column that `spec` declares.
    """
    declared = [name for names in spec.columns.values() for name in names]
    declared += [*spec.labels.values(), *spec.details]
    rows = list(read_second_table(spec.file, declared, options))
    columns = _columns(rows)
    headings = {fold(name): name for name in columns}
    for name in declared if rows else ():
        if fold(name) not in headings:
            raise missing_column(spec.name, name, columns, spec.file)

    def column(name: str) -> list[str]:
        return _cleaned(columns[headings[fold(name)]]) if rows else []

    def single(key: str) -> Iterable[str]:
        return column(spec.columns[key][0]) if key in spec.columns else repeat("")

    def several(key: str, separators: Iterable[str]) -> Iterable[tuple[str, ...]]:
        pattern = re.compile("|".join((*separators, _REPETITION)))
        merged: Iterable[tuple[str, ...]] = repeat(())
        for name in spec.columns.get(key, ()):
            merged = map(add, merged, _split(columns[headings[fold(name)]] if rows else [], pattern))
        return merged

    undeclared = [name for name in columns if fold(name) not in map(fold, declared)]
    parts = zip(
        single("id"),
        single("name"),
        several("also", map(re.escape, sorted(spec.separators, key=len, reverse=True))),
        *map(single, ("born", "died", "parent", "latitude", "longitude")),
        several("same_as", _BETWEEN_ADDRESSES),
        _pairs([(tag, column(name)) for tag, name in spec.labels.items()]),
        single("iri"),
        _pairs([(address, column(name)) for name, address in spec.details.items()]),
        _pairs([(name, _cleaned(columns[name])) for name in undeclared]),
        strict=False,
    )
    entries = named(Entry, parts)
    if "latitude" in spec.columns:
        entries = list(map(_in_decimal_degrees, entries))
    former = zip(entries, several("merged", ["[|\n]"]), strict=False) if "merged" in spec.columns else ()
    return entries, {id: entry.id for entry, ids in former for id in ids}, lambda index: rows[index].position


def _in_decimal_degrees(entry: Entry) -> Entry:
    """Return `entry` with coordinates such as `25°03′N` in decimal degrees. Unreadable ones stay as they are."""
    if not entry.latitude or (DEGREES.fullmatch(entry.latitude) and DEGREES.fullmatch(entry.longitude)):
        return entry
    if not isinstance(point := read_point(entry.latitude, entry.longitude), Point):
        return entry
    return entry._replace(latitude=decimal_text(point.latitude), longitude=decimal_text(point.longitude))


def _columns(rows: list[SourceRecord]) -> dict[str, list[str]]:
    """Return the texts of each column of `rows` by its heading, with '' where a row lacks the column."""
    columns: dict[str, list[str]] = {}
    done = 0
    for names, run in groupby(rows, attrgetter("names")):
        values = [row.values for row in run]
        for name, cells in zip(names, zip(*values, strict=True), strict=True):
            if name not in columns:
                columns[name] = [""] * len(rows)
            if set(map(type, cells)) != {str}:
                cells = tuple(
                    cell if isinstance(cell, str) else _REPETITION.join(each[0] for each in cell)
                    for cell in cells
                )
            columns[name][done : done + len(values)] = cells
        done += len(values)
    return columns


def _cleaned(texts: Sequence[str]) -> list[str]:
    """Return `texts` without surrounding spaces, and without the characters that XML forbids."""
    if not "".join(texts).isprintable():
        texts = [FORBIDDEN.sub("", text.replace(_REPETITION, "; ")) for text in texts]
    return list(map(str.strip, texts))


def _split(cells: list[str], separator: re.Pattern[str]) -> list[tuple[str, ...]]:
    """Split each of `cells` at `separator`, and return each cell's cleaned values.

    Placeholders such as 無 are left out.
    """
    if not _PLACEHOLDERS.isdisjoint(map(str.strip, cells)):
        cells = ["" if cell.strip() in _PLACEHOLDERS else cell for cell in cells]
    if not separator.search("\0".join(cells)):
        return [(text,) if text else () for text in _cleaned(cells)]
    pieces = map(separator.split, cells)
    if "".join(cells).isprintable():
        return [tuple(filter(None, map(str.strip, each))) for each in pieces]
    return [tuple(filter(None, _cleaned(each))) for each in pieces]


def _pairs(columns: list[tuple[str, list[str]]]) -> Iterable[tuple[tuple[str, str], ...]]:
    """Turn `(key, column of texts)` pairs into one tuple of `(key, text)` pairs per row.

    Empty texts are left out.
    """
    merged: Iterable[tuple[tuple[str, str], ...]] = repeat(())
    for key, texts in columns:
        merged = map(add, merged, [((key, text),) if text else () for text in texts])
    return merged
