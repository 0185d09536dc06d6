"""Find the licences in a record's graph, for its text and for its images apart."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dalod.core.item import IMAGE_RIGHTS, TEXT_RIGHTS
from dalod.rights.licences import Licence
from dalod.rights.parser import licence_of


class RecordRights(NamedTuple):
    """The licences of a record. Those of its text never apply to its images."""

    text: list[Licence]
    images: list[Licence]
    other_image_rights: list[str]
    """The images' rights that are no known licence, such as a museum's own words, as N-Triples terms."""

    @property
    def of_every_image(self) -> Licence | None:
        """The images' one licence, or None if they have none, or several terms that may each cover only some."""
        return self.images[0] if len(self.images) == 1 and not self.other_image_rights else None


def rights_of(about: Mapping[str, Sequence[str]]) -> RecordRights:
    """Return the licences of the item with the description `about`. Only an IRI counts as a licence."""
    of_text = [term for name in TEXT_RIGHTS for term in about.get(name, ())]
    of_images = about.get(IMAGE_RIGHTS, ())
    return RecordRights(
        list(dict.fromkeys(filter(None, map(licence_of, of_text)))),
        list(dict.fromkeys(filter(None, map(licence_of, of_images)))),
        [term for term in of_images if not licence_of(term)],
    )
