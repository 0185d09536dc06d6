"""Handle the pictures in a record's form. Changes to them take effect only when the record is saved.

A new picture's files enter the store as soon as it is uploaded, but the picture is attached to the record
only on saving.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.messages import Text, comma_separated, gettext
from dalod.imaging import examine
from dalod.mapping.images import image_entries
from dalod.store.images import pictures
from dalod.store.images.files import original_file
from dalod.store.images.ingest import IngestedImage
from dalod.store.images.restriction import Restriction, is_restricted
from dalod.store.source_values import SourceValues, as_cells
from dalod.store.stored_mapping import ONE_AT_A_TIME
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext

_DIGEST = re.compile("[0-9a-f]{64}")


class PictureState(NamedTuple):
    """A stored picture's position among its record's pictures, its caption, and whether staff restricted it."""

    position: int
    caption: str
    restricted: bool


class FormPicture(NamedTuple):
    """A picture in a record's form. `image` is the hash of the picture's original file."""

    image: str
    file_name: str
    before: PictureState | None = None
    """The state of the stored picture when the form was shown, or None if the picture is new."""
    caption: str = ""
    restricted: bool = False
    removed: bool = False


def from_json(row: Sequence[Any]) -> FormPicture:
    """Return the `FormPicture` that was written as the JSON array `row`.

    Raise `ValueError` or `TypeError` if `row` is malformed.
    """
    image, file_name, before, caption, restricted, removed = row
    if not _DIGEST.fullmatch(image):
        raise ValueError(image)
    if before is not None:
        position, old_caption, was_restricted = before
        before = PictureState(int(position), str(old_caption), bool(was_restricted))
    return FormPicture(image, str(file_name), before, str(caption), bool(restricted), bool(removed))


def uploaded_image(store_folder: Path, digest: str) -> IngestedImage | None:
    """Return the details of the stored original image whose hash is `digest`, or None if it is missing."""
    if _DIGEST.fullmatch(digest) and (path := original_file(store_folder, digest)).is_file():
        return IngestedImage(digest, *examine(path))
    return None


def stored_pictures(context: CollectionContext, serial: int | None) -> list[pictures.StaffPicture]:
    """Return a record's pictures in their order. A new record, whose `serial` is None, has no pictures."""
    return pictures.pictures_of(context.view, [serial]).get(serial, []) if serial else []


def merged(
    context: CollectionContext, serial: int | None, posted: Sequence[FormPicture]
) -> list[FormPicture]:
    """Return a record's current pictures, with the edits from its form's `posted` pictures applied.

    What a colleague added, removed or changed since the form was shown is kept, unless the form changes it too.
    """
    stored = {}
    for position, each in enumerate(stored_pictures(context, serial)):
        state = PictureState(position, each.caption, bool(each.restricted & Restriction.BY_STAFF))
        stored[each.image] = FormPicture(each.image, each.file_name, state, *state[1:])
    # An upload of many pictures replaces an image by one of the same name, which then takes the form's changes.
    known = {each.image for each in posted}
    replacements = {each.file_name: each for each in stored.values() if each.image not in known}
    found = {}
    for mine in posted:
        if now := stored.get(mine.image) or (mine.before and replacements.get(mine.file_name)):
            was = mine.before or PictureState(0, "", False)
            found[now.image] = now._replace(
                caption=now.caption if mine.caption.split() == was.caption.split() else mine.caption,
                restricted=now.restricted if mine.restricted == was.restricted else mine.restricted,
                removed=mine.removed and mine.before is not None,
            )
        elif not mine.before:
            found[mine.image] = mine
    if _is_reordered(posted):
        return [*found.values(), *(each for each in stored.values() if each.image not in found)]
    return list((stored | found).values())


def restricted_by_rule(
    context: CollectionContext, values: SourceValues, shown: Iterable[FormPicture]
) -> list[str]:
    """Return the digests of the pictures in `shown` that the mapping restricts in a record with these values."""
    if not context.mapping.images.restricted:
        return []
    cells = as_cells(values)
    with ONE_AT_A_TIME:
        entries = image_entries(context.mapping, tuple(cells), list(cells.values()))
    return [each.image for each in shown if is_restricted(entries, each.file_name)]


def rule_reason(context: CollectionContext) -> Text:
    """Return the sentence that says which fields make the collection's mapping restrict a picture."""
    fields = dict.fromkeys(test.field for test in context.mapping.images.restricted)
    message = gettext("The collection's rule keeps this picture from the public, because of {fields}.")
    return message.format(fields=comma_separated(fields))


def save(
    writing: Transaction, context: CollectionContext, serial: int, posted: Sequence[FormPicture]
) -> list[Text]:
    """Save the picture edits from a record's form, and return a change-log sentence for each edit.

    Raise `DalodError` if a new picture's original is no longer in the store.
    """
    collection, wanted = context.collection, merged(context, serial, posted)
    tokens = {each.image: each.token for each in stored_pictures(context, serial)}
    kept = [each for each in wanted if not each.removed]
    said = [sentence for each in wanted for sentence in _changes(each)]
    pictures.remove(
        writing, collection, [tokens[each.image] for each in wanted if each.removed and each.before]
    )
    for each in kept:
        if not each.before:
            image = uploaded_image(writing.folder, each.image)
            if not (new := image and pictures.attach(writing, collection, serial, image, each.file_name)):
                message = gettext(
                    "The upload of {name} has expired. Add that file again, or remove the picture."
                )
                raise DalodError(message.format(name=each.file_name))
            tokens[each.image] = new.token
        pictures.edit(writing, collection, tokens[each.image], each.caption, each.restricted)
    if _is_reordered(kept):
        pictures.reorder(writing, collection, serial, [tokens[each.image] for each in kept])
        names = comma_separated(each.file_name for each in kept)
        said.append(gettext("The pictures were put in this order: {names}").format(names=names))
    return said


def _is_reordered(shown: Sequence[FormPicture]) -> bool:
    """Return whether the user reordered a form's pictures.

    The default order has the stored pictures first, in their stored order, and then the new pictures.
    """
    positions = [each.before.position if each.before else float("inf") for each in shown]
    return positions != sorted(positions)


def _changes(picture: FormPicture) -> list[Text]:
    """Return the sentences for the change log about what saving does to one picture of a form."""
    name, was = picture.file_name, picture.before or PictureState(0, "", False)
    if picture.removed:
        return [gettext("The picture {name} was removed.").format(name=name)] if picture.before else []
    said = [] if picture.before else [gettext("The picture {name} was attached.").format(name=name)]
    if picture.caption != was.caption:
        message = gettext("The caption of {name}: {old} → {new}")
        said.append(message.format(name=name, old=was.caption or "—", new=picture.caption or "—"))
    if picture.restricted and not was.restricted:
        said.append(gettext("The picture {name} was restricted to the staff.").format(name=name))
    if was.restricted and not picture.restricted:
        said.append(gettext("The staff's restriction of the picture {name} was lifted.").format(name=name))
    return said
