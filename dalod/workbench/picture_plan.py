"""Work out which uploaded pictures go to which records, for the preview and for attaching them."""

from __future__ import annotations

import re
from bisect import bisect
from functools import cached_property
from hashlib import blake2b

from dalod.core.field_names import closest
from dalod.run.image_matches import name_key, stem_of
from dalod.store.images import pictures
from dalod.store.images.bulk import file_name_of
from dalod.store.images.record_matches import match_to_records, record_names, serials_without_picture
from dalod.workbench.collection_context import CollectionContext

_NEIGHBOURS = 20
_COPY_MARK = re.compile(r"\s*[(（]\d+[)）]$")
_PUNCTUATION_AND_LEADING_ZEROS = re.compile(r"[\W_]+|(?<!\d)0+(?=\d)")


class PicturePlan:
    """A plan of which uploaded images would be attached to which of a collection's records."""

    def __init__(self, context: CollectionContext, images: list[str]) -> None:
        view, collection = context.view, context.collection
        # With no image to match, one record is enough for `example_id`.
        self._records = record_names(view, collection, -1 if images else 1)
        self.matching = match_to_records(view, collection, self._records, images)
        self._had = pictures.pictures_of(view, self.matching.matched)
        self.count = sum(map(len, self.matching.matched.values()))
        """How many pictures the matched records would get."""
        without = serials_without_picture(view, collection)
        self.lacking = [serial for serial in without if serial not in self.matching.matched]
        """The serials of the records that would still have no picture."""

    @property
    def fingerprint(self) -> str:
        """A hash of the matches, which shows whether they have changed since the preview."""
        return blake2b(ascii(self.matching.matched).encode(), digest_size=12).hexdigest()

    @property
    def example_id(self) -> str:
        """The id of the collection's first record, or a made-up id, to show how files should be named."""
        return next((record.id for record in self._records.values()), "A001")

    def replaces(self, serial: int, path: str) -> bool:
        """Return whether the record with this serial has a picture with the name of the file at `path`."""
        names = {name_key(picture.file_name) for picture in self._had.get(serial, ())}
        return name_key(file_name_of(path)) in names

    def near_name(self, path: str) -> str | None:
        """Return the record id or image name that is close to the name of the file at `path`, or None."""
        stem = _COPY_MARK.sub("", stem_of(path))
        key = _rough(stem)
        if key in self._by_rough_name:
            return self._by_rough_name[key]
        # Comparing with every name would be slow, so only its neighbours in sorted order are compared.
        at = bisect(self._rough_names, key)
        near = self._rough_names[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]
        return closest(stem, (self._by_rough_name[each] for each in near))

    @cached_property
    def _by_rough_name(self) -> dict[str, str]:
        return {
            _rough(name): name
            for id, entries in self._records.values()
            for name in (*(stem_of(entry.name) for entry in entries), id)
            if name
        }

    @cached_property
    def _rough_names(self) -> list[str]:
        return sorted(self._by_rough_name)


def _rough(name: str) -> str:
    """Return a name without its case, punctuation and leading zeros, so that `A-007` equals `a7`."""
    return _PUNCTUATION_AND_LEADING_ZEROS.sub("", name_key(name))
