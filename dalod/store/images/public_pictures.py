"""Read the pictures that the public may see: the unrestricted ones of public records."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dalod.imaging import fitted
from dalod.store.images.files import derivative_sides
from dalod.store.public_view import PublicView


class Picture(NamedTuple):
    """A public picture of a record. Its width and height are those of its largest public derivative."""

    token: str
    """The picture's name in public addresses. It is random, and never changes."""
    serial: int
    caption: str
    width: int
    height: int
    thumbnail_width: int
    thumbnail_height: int
    image: str
    """The digest of the picture's original, by which its files are found. Never show it to the public."""


def pictures_of(view: PublicView, serials: Iterable[int]) -> dict[int, list[Picture]]:
    """Return the public pictures of records in their order, by serial. Records without any are left out."""
    found: dict[int, list[Picture]] = {}
    for picture in _select(view, "serial IN (SELECT value FROM json_each(?))", json.dumps(list(serials))):
        found.setdefault(picture.serial, []).append(picture)
    return found


def first_pictures(view: PublicView, serials: Sequence[int]) -> list[Picture | None]:
    """Return the first public picture of each of the records, or None for a record that has none."""
    found = pictures_of(view, serials)
    return [found[serial][0] if serial in found else None for serial in serials]


def picture_with_token(view: PublicView, token: str) -> Picture | None:
    """Return the public picture with this token, or None."""
    return next(iter(_select(view, "token = ?", token)), None)


def illustrated_serials(view: PublicView) -> list[int]:
    """Return the serials of the records that have a public picture, in ascending order."""
    rows = view._db.execute("SELECT DISTINCT serial FROM public_pictures ORDER BY serial")
    return [serial for (serial,) in rows]


def _select(view: PublicView, condition: str, *parameters: object) -> list[Picture]:
    rows = view._db.execute(
        "SELECT token, serial, caption, image, width, height, image_size FROM public_pictures "
        f"WHERE {condition} ORDER BY serial, position",
        parameters,
    )
    pictures = []
    for token, serial, caption, image, width, height, size in rows:
        large, thumbnail = (fitted(width, height, side) for side in derivative_sides(width, height, size))
        pictures.append(Picture(token, serial, caption, *large, *thumbnail, image))
    return pictures
