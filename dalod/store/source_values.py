"""A record's source fields, private ones too, in the form in which they are compared and edited."""

from collections.abc import Iterable, Sequence
from typing import Any

from dalod.core.field_names import fold
from dalod.core.records import Cell
from dalod.mapping.column_match import as_repetitions
from dalod.mapping.spec import Mapping
from dalod.store.record_codec import unpack

SourceValues = dict[str, tuple[Cell, ...]]
"""A record's cells by field name. Fields without a value are left out."""


def values_of(fields: Iterable[tuple[str, Any]]) -> SourceValues:
    """Build `SourceValues` from (field name, value) pairs, and drop blank cells.

    Each value is a string or a sequence of cells, as in a source record or in stored JSON.
    """
    values = {}
    for name, value in fields:
        cells = [(value, (), "")] if isinstance(value, str) else value
        if filled := tuple((text, tuple(path), language) for text, path, language in cells if text.strip()):
            values[name] = filled
    return values


def stored_values(source: bytes | None) -> SourceValues:
    """Unpack a record's stored source fields into `SourceValues`. Return {} if `source` is None."""
    return values_of(unpack(source).get("fields", {}).items()) if source else {}


def as_cells(values: SourceValues) -> dict[str, str | tuple[Cell, ...]]:
    """Return `values` in the form that a source record uses.

    A field whose only cell has no repetition path and no language becomes that cell's text.
    """
    return {
        name: cells[0][0] if cells == ((cells[0][0], (), ""),) else cells for name, cells in values.items()
    }


def spelled(values: SourceValues, mapping: Mapping) -> SourceValues:
    """Return `values` with each field name spelled as the mapping spells it. Unknown names are unchanged."""
    spellings = {fold(name): name for name in mapping.source_fields}
    found: dict[str, list[str | tuple[Cell, ...]]] = {}
    for name, cells in values.items():
        found.setdefault(spellings.get(fold(name), name), []).append(cells)
    return values_of((name, as_repetitions(each)) for name, each in found.items())


def renamed(values: SourceValues, names: dict[str, str]) -> SourceValues:
    """Return `values` with fields renamed by `names`, which maps old names to new.

    If two fields end up with the same name, their cells are joined.
    """
    new_names = {fold(old): new for old, new in names.items()}
    found: SourceValues = {}
    for name, cells in values.items():
        name = new_names.get(fold(name), name)
        found[name] = found.get(name, ()) + cells
    return found


def texts(cells: Sequence[Cell]) -> list[str]:
    """Return the cells' texts, without surrounding spaces."""
    return [cell[0].strip() for cell in cells]


def differing(one: SourceValues, other: SourceValues) -> list[str]:
    """Return the names of the fields whose texts differ, or have moved to another repetition."""

    def placed(cells: Sequence[Cell]) -> list[tuple[str, tuple[int, ...]]]:
        return [(text.strip(), trimmed(path)) for text, path, _ in cells]

    return [name for name in {**one, **other} if placed(one.get(name, ())) != placed(other.get(name, ()))]


def merge_values(
    old: SourceValues, values: SourceValues, cleared: set[str], group_of: dict[str, str]
) -> SourceValues:
    """Return a stored record's values `old`, updated with the `values` from a file.

    In a repeating group, a table row updates only the first repetition, whereas a JSON or XML list replaces
    all the repetitions. `cleared` has the normalised names of the fields in which an empty cell erases the
    stored value. `group_of` maps each field of a repeating group to the group's name.
    """
    listed = {group_of[name] for name in values if name in group_of and values[name][0][1]}
    # A field that is left out would otherwise stay behind, and describe somebody else.
    replaced = {group_of.get(name) for name in differing(old, values) if name in values} & listed
    merged = {}
    for name in {**old, **values}:
        had, given = old.get(name, ()), values.get(name, ())
        if not given and fold(name) not in cleared and group_of.get(name) not in replaced:
            merged[name] = had
        elif name in group_of and group_of[name] not in listed:
            first = ((text, (0,), tag) for text, _, tag in given)
            merged[name] = (*first, *(cell for cell in had if any(cell[1][:1])))
        else:
            merged[name] = given
    return {name: cells for name, cells in merged.items() if cells}


def trimmed(path: tuple[int, ...]) -> tuple[int, ...]:
    """Drop the trailing zeros of a cell's repetition path, so that a lone value equals a first repetition."""
    return trimmed(path[:-1]) if path and not path[-1] else path
