"""Read from a source record the names that its image files may have."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import PureWindowsPath

from dalod.core import item
from dalod.core.memo import Memo
from dalod.core.records import SourceRecord
from dalod.core.terms import text_of
from dalod.mapping.column_match import Columns
from dalod.mapping.identity import Identifier
from dalod.mapping.images import ImageEntry, image_entries
from dalod.mapping.spec import Mapping
from dalod.run.image_matches import RecordNames


class ImageNames:
    """A reader of the image file names that source records give, with or without a mapping."""

    def __init__(self, mapping: Mapping | None, identifier: Identifier) -> None:
        self._mapping = mapping
        self._identifier = identifier
        rules = [*mapping.image, *mapping.admin.get("icon", ())] if mapping else []
        rules = [inner for rule in rules for inner in rule.walk()]
        templates = [rule.template for rule in rules if rule.template and rule.template.fields]
        self._templates = [(template, Memo(Columns(template.fields).places)) for template in templates]

    def of(self, record: SourceRecord) -> RecordNames:
        """Return a record's id and its image names, the most likely first."""
        if record.graph:
            about = next(iter(record.graph.values()))
            icons = [ImageEntry(text_of(icon), "", False) for icon in about.get(item.ICON, ())]
            return RecordNames(next(map(text_of, about.get(item.ID, ())), ""), icons)
        is_mapped = self._mapping and record.kind != "dc"
        entries = (
            image_entries(self._mapping, record.names, record.values) if self._mapping and is_mapped else []
        )
        named = {"", *(entry.name for entry in entries)}
        icons = [
            ImageEntry(name, "", _may_be_restricted(name, entries))
            for name in self._icons(record)
            if name not in named
        ]
        return RecordNames(self._identifier.source_id(record), [*entries, *icons])

    def _icons(self, record: SourceRecord) -> Iterator[str]:
        """Yield the texts of the mapping's `image` and `icon` rules, or a DACatalog record's `ICON`."""
        text = self._identifier.text
        for template, columns in self._templates:
            yield template.body(
                [text(record.values[found[0]]) if found else "" for found in columns[record.names]]
            )
        if record.kind == "dc" and "ICON" in record.names:
            yield text(record.values[record.names.index("ICON")])


def _may_be_restricted(icon: str, entries: Sequence[ImageEntry]) -> bool:
    """Return whether the icon file named `icon` may show a restricted image among a record's `entries`.

    An icon is taken to be a small copy of the image with the same file name. If no image has that name, the
    icon may be a copy of any of the images.
    """
    if not any(entry.restricted for entry in entries):
        return False
    # A Windows path takes either kind of slash.
    name = PureWindowsPath(icon).name
    same_name = [entry for entry in entries if name and PureWindowsPath(entry.name).name == name]
    return any(entry.restricted for entry in same_name or entries)
