"""Read who publishes and holds a work, its rights, and its images."""

import re
from collections.abc import Sequence
from typing import Any

from dalod.core import item
from dalod.core.terms import iri
from dalod.write.work.batch import WorkBatch, by_distinct, concatenated, or_else, without_labels
from dalod.write.work.display_text import texts
from dalod.write.work.model import WEB_ADDRESS, Image, Value, Values
from dalod.write.work.nodes import NodeReader

_HOLDER = re.compile(r"(?:典藏單位|典藏機構|現藏單位)：\s*(.+)")
_RIGHTS_HOLDER = re.compile(r"(?:著作(?:財?產)?權|版權|權利)(?:人|所有人?|所有者|擁有者)：\s*(.+)")
_IMAGE = iri("dalod:image")
_RIGHTS = ("dcterms:rights", "dcterms:accessRights", "dcterms:license")


def read_custody(batch: WorkBatch) -> dict[str, Sequence[Any]]:
    """Return the columns of the works' institutions, rights and images."""
    shown = batch.shown("rights")
    labelled = concatenated(shown, batch.shown("publisher"), batch.shown("source"))
    repositories = by_distinct(_repositories, batch.values("cdwa:repository"), labelled)
    publishers = batch.clean_or_shown("publisher", "dcterms:publisher")
    holders = by_distinct(_rights_holders, batch.values("dcterms:rightsHolder"), shown)
    rights = concatenated(*map(batch.values, _RIGHTS))
    image_licence = by_distinct(_licence, batch.values("dalod:imageRights"))
    return {
        "record_sources": or_else(batch.values("dalod:projectCreator"), repositories),
        "provider": by_distinct(_first, batch.values("dalod:provider"), publishers),
        "data_provider": by_distinct(_first, batch.values("dalod:dataProvider"), repositories, publishers),
        "publishers": publishers,
        "repositories": repositories,
        "rights_holders": holders,
        "rights": by_distinct(_rights, rights, shown, concatenated(holders, repositories)),
        "shown_rights": shown,
        "licence": by_distinct(
            _licence, concatenated(*map(batch.values, ("dcterms:license", "dcterms:rights")))
        ),
        "image_licence": image_licence,
        "images": by_distinct(_images, batch.as_ordered(_IMAGE), batch.readers, image_licence),
        "icons": by_distinct(_icons, batch.as_ordered(item.ICON), image_licence),
    }


def _first(*choices: Values) -> Value | None:
    """Return the first value of the first of `choices` that has one, or None."""
    return next((values[0] for values in choices if values), None)


def _with_label(label: re.Pattern[str], shown: Values) -> Values:
    """Return the `dc:` values in `shown` that the pattern `label` matches, each without its label."""
    matches = ((value, label.fullmatch(value.text)) for value in shown)
    named = {
        match[1]: Value(match[1], value.language, predicate=value.predicate)
        for value, match in matches
        if match
    }
    return tuple(named.values())


def _repositories(clean: Values, shown: Values) -> Values:
    """Return the repositories `clean`, or else the `dc:` values in `shown` with a label like `典藏單位：`."""
    return clean or _with_label(_HOLDER, shown)


def _rights_holders(clean: Values, shown: Values) -> Values:
    """Return the rights holders `clean`, or else the `dc:` values in `shown` labelled like `著作權人：`."""
    return clean or _with_label(_RIGHTS_HOLDER, shown)


def _rights(clean: Values, shown: Values, institutions: Values) -> Values:
    """Return the rights values `clean`, or else the `dc:rights` values `shown` without their labels.

    A `dc:rights` value that is only the name of one of `institutions` is left out.
    """
    return clean or tuple(value for value in without_labels(shown) if value.text not in texts(institutions))


def _licence(values: Values) -> Value | None:
    """Return the first of `values` that is an IRI outside the collection, or None."""
    return next((value for value in values if value.address), None)


def _image(location: str, licence: Value | None) -> Image:
    """Return the image whose web address or file name is `location`."""
    is_address = WEB_ADDRESS.fullmatch(location)
    return Image(location if is_address else "", "" if is_address else location, licence=licence)


def _icons(values: Values, licence: Value | None) -> tuple[Image, ...]:
    return tuple([_image(value.text, licence) for value in values])


def _images(values: Values, reader: NodeReader, licence: Value | None) -> tuple[Image, ...]:
    """Return a record's images: a store's pictures in the staff's order, and then any others by address.

    Only a store's pictures have a thumbnail. RDF does not keep the order of the others.
    """
    found = []
    for value in values:
        facts = {name: said[0].iri or said[0].text for name, said in reader.facts(value.term).items()}
        image = _image(value.iri or value.text, licence)._replace(
            thumbnail=facts.get("dalod:thumbnail", ""),
            iiif_service=facts.get("dalod:iiifService", ""),
            width=facts.get("dalod:width", ""),
            height=facts.get("dalod:height", ""),
            caption=Value(value.text, value.language) if value.iri and value.is_named else None,
        )
        found.append(image)
    return tuple(sorted(found, key=lambda image: () if image.thumbnail else (image.address, image.file_name)))
