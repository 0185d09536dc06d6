"""Find the licence of a record's text and, separately, that of its images, in the record's graph."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dalod.core.item import IMAGE_RIGHTS, TEXT_RIGHTS
from dalod.rights.licences import Licence
from dalod.rights.parser import licence_of


class RecordRights(NamedTuple):
    """The licences of a record's text and of its images. A licence of the text never covers the images."""

    text: list[Licence]
    images: list[Licence]
    other_image_rights: list[str]
    """The `dalod:imageRights` terms that are not a known licence, such as a statement in a museum's words."""

    @property
    def of_every_image(self) -> Licence | None:
        """The licence that covers all of the record's images, or None if there is no such licence.

        It is also None if the images have several rights values, since each value may cover only some images.
        """
        return self.images[0] if len(self.images) == 1 and not self.other_image_rights else None


def rights_of(about: Mapping[str, Sequence[str]]) -> RecordRights:
    """Return an item's licences, given its values by property in `about`. Only an IRI counts as a licence."""
    of_text = [term for name in TEXT_RIGHTS for term in about.get(name, ())]
    of_images = about.get(IMAGE_RIGHTS, ())
    return RecordRights(
        list(dict.fromkeys(filter(None, map(licence_of, of_text)))),
        list(dict.fromkeys(filter(None, map(licence_of, of_images)))),
        [term for term in of_images if not licence_of(term)],
    )
