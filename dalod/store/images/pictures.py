"""Read and change the pictures of records, for the staff, who also see the restricted ones."""

from __future__ import annotations

import json
import secrets
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.store.images.derived import derivative
from dalod.store.images.files import THUMBNAIL_SIZE, derivative_sides, original_file
from dalod.store.images.ingest import IngestedImage
from dalod.store.images.restriction import Restriction, entries_of, is_restricted
from dalod.store.public_view import Collection
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction

IMAGE_SIZES = range(32, 8001)
"""The limits that a collection can set on the longest side of its public pictures, in pixels."""
_IN_LIST = "IN (SELECT value FROM json_each(?))"


class StaffPicture(NamedTuple):
    """A picture attached to a record, as the staff see it. Its size is that of the upright original."""

    token: str
    """The picture's name in public addresses. It is random, and never changes."""
    serial: int
    image: str
    """The digest of the picture's original."""
    file_name: str
    caption: str
    restricted: Restriction
    width: int
    height: int
    media_type: str
    """The media type of the picture's original."""


def pictures_of(view: StaffView, serials: Iterable[int]) -> dict[int, list[StaffPicture]]:
    """Return the pictures of records in their order, by serial. Records without pictures are left out."""
    found: dict[int, list[StaffPicture]] = {}
    for picture in _select(view, f"serial {_IN_LIST}", json.dumps(list(serials))):
        found.setdefault(picture.serial, []).append(picture)
    return found


def picture_with_token(view: StaffView, collection: Collection, token: str) -> StaffPicture | None:
    """Return the collection's picture with this token, or None."""
    return next(iter(_select(view, "token = ? AND collection = ?", token, collection.number)), None)


def attach(
    writing: Transaction,
    collection: Collection,
    serial: int,
    image: IngestedImage,
    file_name: str,
    caption: str = "",
) -> StaffPicture | None:
    """Add an image as a record's last picture, and return the picture, or None if it was already attached.

    The picture is restricted from the start if the record's mapping restricts it.
    """
    db = writing.db
    if _select(writing, "serial = ? AND image = ?", serial, image.digest):
        return None
    if not original_file(writing.folder, image.digest).is_file():
        raise DalodError(
            gettext("This upload is too old to be used. Add the file again."), Position(file_name)
        )
    token = secrets.token_hex(12)
    restricted = Restriction.BY_RULE * is_restricted(entries_of(writing, serial) or (), file_name)
    db.execute("INSERT OR IGNORE INTO images VALUES (?, ?, ?, ?)", image)
    db.execute(
        "INSERT INTO pictures SELECT ?1, ?2, coalesce(max(position), 0) + 1, ?3, ?4, ?5, ?6 "
        "FROM pictures WHERE serial = ?2",
        (token, serial, image.digest, _storable(file_name), _storable(caption), restricted),
    )
    if not restricted:
        writing.mark_changed(collection, [serial])
    return _select(writing, "token = ?", token)[0]


def edit(
    writing: Transaction,
    collection: Collection,
    token: str,
    caption: str | None = None,
    restricted: bool | None = None,
) -> None:
    """Change a picture's caption or the staff's restriction of it. An argument that is None changes nothing.

    A restriction by the mapping stays. A token that the collection does not have is ignored.
    """
    if (old := picture_with_token(writing, collection, token)) is None:
        return
    caption = old.caption if caption is None else _storable(caption)
    reasons = int(old.restricted)
    if restricted is not None:
        reasons = reasons & ~int(Restriction.BY_STAFF) | Restriction.BY_STAFF * bool(restricted)
    query = "UPDATE pictures SET caption = ?, restricted = ? WHERE token = ?"
    writing.db.execute(query, (caption, reasons, token))
    if bool(reasons) != bool(old.restricted) or (not reasons and caption != old.caption):
        writing.mark_changed(collection, [old.serial])


def reorder(writing: Transaction, collection: Collection, serial: int, tokens: Sequence[str]) -> None:
    """Put a record's pictures in the order of `tokens`. Its pictures that are not listed follow, in their order."""
    old = _select(writing, "serial = ? AND collection = ?", serial, collection.number)
    new = sorted(old, key=lambda each: tokens.index(each.token) if each.token in tokens else len(tokens))
    writing.db.executemany(
        "UPDATE pictures SET position = ? WHERE token = ?", enumerate((each.token for each in new), 1)
    )
    if [each for each in old if not each.restricted] != [each for each in new if not each.restricted]:
        writing.mark_changed(collection, [serial])


def remove(writing: Transaction, collection: Collection, tokens: Iterable[str]) -> int:
    """Remove the collection's pictures that have these tokens, and return their count.

    The files of an image that no picture uses are removed by a later sweep.
    """
    condition = f"token {_IN_LIST} AND +collection = ?"
    return _remove(
        writing, collection, _select(writing, condition, json.dumps(list(tokens)), collection.number)
    )


def remove_all(writing: Transaction, collection: Collection) -> int:
    """Remove all of a collection's pictures, those of deleted records too, and return their count."""
    writing.sweep_images = True
    return _remove(writing, collection, _select(writing, "collection = ?", collection.number))


def set_image_size(writing: Transaction, collection: Collection, size: int) -> None:
    """Limit the longest side of a collection's public pictures to `size` pixels, from the next request on.

    Each derivative of the new size is made when it is first asked for.
    """
    if size not in IMAGE_SIZES:
        message = gettext("The size of pictures must be between {least} and {most} pixels.")
        raise DalodError(message.format(least=IMAGE_SIZES[0], most=IMAGE_SIZES[-1]))
    old = writing.collections[collection.number].image_size
    if size != old:
        writing.set_image_size(collection, size)
        condition = "collection = ? AND NOT restricted AND max(width, height) > ?"
        resized = _select(writing, condition, collection.number, min(old, size))
        writing.mark_changed(collection, [each.serial for each in resized])
        writing.sweep_images = True


def original_path(folder: Path, picture: StaffPicture) -> Path:
    """Return the path of a picture's original, in the store whose folder is `folder`. The path has no ending."""
    return original_file(folder.absolute(), picture.image)


def thumbnail_path(folder: Path, picture: StaffPicture) -> Path:
    """Return the path of a picture's JPEG of at most 400 pixels a side, which is made if it is missing."""
    return derivative(
        folder.absolute(), picture.image, derivative_sides(picture.width, picture.height, THUMBNAIL_SIZE)[1]
    )


def _remove(writing: Transaction, collection: Collection, pictures: Sequence[StaffPicture]) -> int:
    writing.db.executemany("DELETE FROM pictures WHERE token = ?", [(each.token,) for each in pictures])
    writing.db.executemany(
        "DELETE FROM images WHERE digest = ?1 AND NOT EXISTS (SELECT 1 FROM pictures WHERE image = ?1)",
        [(each.image,) for each in pictures],
    )
    writing.mark_changed(collection, [each.serial for each in pictures if not each.restricted])
    return len(pictures)


def _select(view: StaffView, condition: str, *parameters: object) -> list[StaffPicture]:
    rows = view.db.execute(
        "SELECT token, serial, image, file_name, caption, restricted, width, height, media_type "
        "FROM pictures JOIN images ON images.digest = image JOIN records USING (serial) "
        f"WHERE {condition} ORDER BY serial, pictures.position",
        parameters,
    )
    return [StaffPicture._make((*row[:5], Restriction(row[5]), *row[6:])) for row in rows]


def _storable(text: str) -> str:
    """Return a text with `?` for each half of a surrogate pair, which a file name in an old encoding can have."""
    return text.encode(errors="replace").decode()
