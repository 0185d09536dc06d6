"""Remove the text of a newly private field from the stored text of the fields that enclose it."""

import re
from collections import Counter

from dalod.core.field_names import fold
from dalod.core.records import Cell
from dalod.mapping.gather import Gatherer
from dalod.mapping.spec import Mapping
from dalod.read.nested.private_names import PrivateNames, endings, private_names


def without_newly_private_text(
    values: dict[str, tuple[Cell, ...]], old: Mapping, new: Mapping
) -> dict[str, tuple[Cell, ...]]:
    """Return a stored record's `values` with the text of newly private fields cut from enclosing fields.

    A field is newly private if the mapping `new` makes it private and `old` did not. The store does not keep
    the source XML, but it keeps a nested field (說明-庫房位置) as well as the enclosing field (說明), so the
    text to remove is known. The nested field itself keeps its value.
    """
    if new.private_names <= old.private_names:
        return values
    before, now = private_names_of(old), private_names_of(new)
    cleaned = dict(values)
    stored_names = new.aliases | {fold(name): name for name in values}
    for inner, inner_cells in values.items():
        if before.covers(inner) or not now.covers(inner):
            continue
        for ending in endings(inner)[1:]:
            outer = stored_names.get(fold(inner[: -len(ending) - 1]), "")
            if outer in cleaned and not now.covers(outer):
                cleaned[outer] = _without(cleaned[outer], inner_cells)
    return {name: cells for name, cells in cleaned.items() if cells}


def private_names_of(mapping: Mapping) -> PrivateNames:
    """Return an object that tests whether `mapping` makes a field name private, however deeply nested."""
    known = frozenset((*map(fold, mapping.source_fields), *mapping.aliases))
    return private_names(
        known, mapping.private_names, Gatherer(mapping).field_of if mapping.gathers else None
    )


def _without(cells: tuple[Cell, ...], nested: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """Return `cells` with the texts of the `nested` cells cut out. A cell that becomes blank is dropped."""
    counts = Counter(cell[0].strip() for cell in nested)
    kept = []
    for text, path, language in cells:
        for private in sorted(counts, key=len, reverse=True):
            # Shelf 3 must not take a digit out of 1930.
            is_elsewhere_too = text.count(private) > counts[private]
            pattern = rf"(?<!\d){re.escape(private)}(?!\d)" if is_elsewhere_too else re.escape(private)
            text = re.sub(pattern, "", text)
        if text.strip():
            kept.append((text, path, language))
    return tuple(kept)
