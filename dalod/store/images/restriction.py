"""Decide which of a record's pictures are restricted by the rules of the collection's mapping."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from enum import IntFlag
from functools import lru_cache
from pathlib import PurePosixPath

from dalod.core.bundled import bundled
from dalod.core.errors import MappingError
from dalod.mapping.images import ImageEntry, image_entries
from dalod.mapping.load import load_mapping
from dalod.mapping.spec import Mapping
from dalod.store.portable_mapping import Portable, portable
from dalod.store.record_codec import SOURCE
from dalod.store.source_values import as_cells, stored_values
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import ONE_AT_A_TIME


class Restriction(IntFlag):
    """The reasons for hiding a picture from the public, as bit flags. A public picture has no flag set.

    The store keeps these numbers, so they never change.
    """

    NONE = 0
    BY_RULE = 1
    """The mapping restricts the picture, going by the values of its record."""
    BY_STAFF = 2
    """Somebody restricted the picture in the workbench."""
    BY_SOURCE = 4
    """A loaded source restricted the picture, but the values that did so are not in the stored record."""


def is_restricted(entries: Sequence[ImageEntry], file_name: str) -> bool:
    """Return whether a record's picture `file_name` is restricted. `entries` are the images the record names.

    If any entry is restricted, a picture is public only if the entries that best match its name are all
    unrestricted. A match of the whole name is better than a match of the name without its ending.
    """
    if not any(entry.restricted for entry in entries):
        return False
    name = _comparable(file_name)
    named = [(_comparable(entry.name), entry.restricted) for entry in entries if entry.name]
    same_name = [restricted for each, restricted in named if each.name == name.name]
    same_stem = [restricted for each, restricted in named if name.stem in (each.name, _without_ending(each))]
    return any(same_name or same_stem or [True])


def entries_of(view: StaffView, serial: int) -> list[ImageEntry] | None:
    """Return the images that a stored record names, or None if the record is deleted or has no mapping."""
    query = f"SELECT yaml, files, {SOURCE} FROM contents JOIN mappings ON number = mapping WHERE serial = ?"
    if (row := view.db.execute(query, (serial,)).fetchone()) is None:
        return None
    cells = as_cells(stored_values(row[2]))
    with ONE_AT_A_TIME:
        return image_entries(_parsed(*row[:2]), tuple(cells), list(cells.values()))


def apply_rules(view: StaffView, revision: int) -> dict[int, list[int]]:
    """Set or clear `BY_RULE` on the pictures of the records that the write `revision` changed.

    Return the serials of the records in which a picture was thereby shown or hidden, by collection number.
    """
    changed: dict[int, list[int]] = {}
    # CROSS JOIN starts from the pictures, so that a store without any reads no record.
    records = view.db.execute(
        "SELECT DISTINCT collection, serial FROM pictures CROSS JOIN records USING (serial) WHERE revision = ?",
        (revision,),
    )
    for collection, serial in records.fetchall():
        if (entries := entries_of(view, serial)) is None:
            continue
        pictures = view.db.execute(
            "SELECT token, file_name, restricted FROM pictures WHERE serial = ?", (serial,)
        )
        for token, file_name, was in pictures.fetchall():
            if is_restricted(entries, file_name):
                # The stored record now has its source's values, so `BY_RULE` takes over from `BY_SOURCE`.
                now = int(was & Restriction.BY_STAFF | Restriction.BY_RULE)
            else:
                now = was & ~int(Restriction.BY_RULE)
            if now != was:
                view.db.execute("UPDATE pictures SET restricted = ? WHERE token = ?", (now, token))
            if bool(now) != bool(was):
                changed.setdefault(collection, []).append(serial)
    return changed


@lru_cache(maxsize=16)
def _parsed(yaml: str, files: str) -> Mapping:
    """Parse a stored mapping. If it has no rules for images, add the rules of the same-named bundled mapping.

    A store of format 1 has copies of the bundled mappings from before they could restrict an image.
    """
    stored = Portable(yaml, json.loads(files))
    top = stored.document()
    if "images" not in top and top["name"] in bundled("mappings"):
        images = portable(load_mapping(top["name"]), None).document().get("images")
        # The rules no longer fit if the staff have renamed or removed their fields.
        with suppress(MappingError):
            return Portable.of(top | {"images": images}, stored.files).mapping()
    return stored.mapping()


def _comparable(name: str) -> PurePosixPath:
    """Return a file's name as a path without differences of case, character width or kind of slash."""
    return PurePosixPath(unicodedata.normalize("NFKC", name).strip().casefold().replace("\\", "/"))


def _without_ending(path: PurePosixPath) -> str:
    """Return a file name without an extension such as `.tif`. The `.2` in `1998.2` is not an extension."""
    return path.stem if len(path.suffix) > 3 and path.suffix[1].isalpha() else path.name
