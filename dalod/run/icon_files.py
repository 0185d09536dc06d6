"""Find the icons that records give as file names, and not as web addresses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from dalod.core import item
from dalod.core.memo import Memo
from dalod.core.records import SourceRecord
from dalod.core.terms import text_of
from dalod.mapping.column_match import Columns
from dalod.mapping.field import DEFAULT_NULLS
from dalod.mapping.lift.lifter import Lifter
from dalod.mapping.spec import Mapping

_NOT_BESIDE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|[/\\]|\.\.[/\\]")
"""Matches the start of an icon that is a URL, an absolute path or a path into a parent folder."""


class IconFile(NamedTuple):
    """A record's icon that is the name of a file beside the source."""

    place: int
    """The record's index in its batch."""
    field: str
    """The source field that has the name, or '' for a record that was read as RDF."""
    name: str


class IconFiles:
    """Finds the icons in a batch of records that are file names. It opens no file, and is picklable."""

    def __init__(self, mapping: Mapping | None, collection: str) -> None:
        self._arguments = mapping, collection
        mapping = _icon_mapping(mapping) if mapping else None
        self._lifter = Lifter(mapping, collection) if mapping else None
        self._fields = mapping.source_fields if mapping else ()
        self._places = Memo(Columns(self._fields).places)

    def __reduce__(self) -> tuple[type[IconFiles], tuple[object, ...]]:
        return IconFiles, self._arguments

    def find(self, records: list[SourceRecord]) -> Iterator[IconFile]:
        """Yield each icon of the records that is a file name."""
        return (
            IconFile(*each) for each in self._icons(records) if each[2] and not _NOT_BESIDE.match(each[2])
        )

    def _icons(self, records: list[SourceRecord]) -> Iterator[tuple[int, str, str]]:
        """Yield `(record's index in the batch, source field's name, icon's file name or URL)` for each icon.

        The field's name is '' for a record that was read as RDF.
        """
        mapped = []
        for place, record in enumerate(records):
            if record.graph:
                about = next(iter(record.graph.values()))
                is_private = item.ICON in about.get(item.PRIVATE_PROPERTY, ())
                for icon in () if is_private else about.get(item.ICON, ()):
                    yield place, "", text_of(icon)
            elif record.kind == "dc":
                value = record.values[record.names.index("ICON")] if "ICON" in record.names else ()
                for text in [value] if isinstance(value, str) else [cell[0] for cell in value]:
                    if text.strip() not in DEFAULT_NULLS:
                        yield place, "ICON", text.strip()
            elif self._lifter and any(self._places[record.names]):
                mapped.append(place)
        if self._lifter and mapped:
            names, cells = zip(
                *[(records[place].names, records[place].values) for place in mapped], strict=True
            )
            graphs = self._lifter.lift(["_:item"] * len(mapped), {}, {}, names, cells).public
            for place, icons in zip(mapped, graphs.column(item.ICON), strict=True):
                for icon in icons:
                    yield place, self._fields[0], text_of(icon)


def _icon_mapping(mapping: Mapping) -> Mapping | None:
    """Return the part of a mapping that makes the icon, or None if the icon can never be a file name."""
    rules = mapping.admin.get("icon", ())
    templates = [inner.template for rule in rules for inner in rule.walk() if inner.template]
    if all(_NOT_BESIDE.match(template.text) for template in templates):
        return None
    needed = {name for rule in rules for name in rule.read}
    for field in reversed(mapping.fields.values()):
        if field.name in needed:
            needed.update(field.read)
    if not needed.isdisjoint(mapping.item_fields):
        return None  # Such a field's text may be a private id, which a warning must not quote.
    fields = {
        name: replace(field, predicates=(), of="", agrees_with="", private=False)
        for name, field in mapping.fields.items()
        if name in needed
    }
    return replace(mapping, fields=fields, dc={}, admin={"icon": rules}, delivery={})
