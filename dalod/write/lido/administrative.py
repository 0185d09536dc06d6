"""The sections of a LIDO record that give its identifiers, source, rights and images.

Each public function returns one section. Its parameters are named after the members of `Work`.
"""

import re
from functools import lru_cache

from dalod.rights import licence_of
from dalod.write.lido.markup import (
    CONCEPTS,
    LOCAL,
    TERMINOLOGY,
    URI,
    block,
    element,
    known_concept,
    legal_body,
    line,
    text,
    typed,
)
from dalod.write.work import Image, Value, Values, aat
from dalod.write.work.model import WEB_ADDRESS
from dalod.write.work.pictures import media_type_of, other_icons
from dalod.write.xml import escape

_PROVIDED, _PREVIEW = typed("00464"), typed("00451")
_LIDO_RECORD, _MODIFIED = typed("00470"), typed("00473")
_SPECIFIC_RIGHTS = typed("00921")
_ITEM_RECORD = line("recordType", known_concept(TERMINOLOGY + "00141", "Item-level record"))
_GROUP_RECORD = line("recordType", known_concept("", "Group-level record"))
_DIGITAL_IMAGE = line("resourceType", known_concept(aat.DIGITAL_IMAGE.iri, aat.DIGITAL_IMAGE.label))
_PIXELS = element("measurementUnit", known_concept(aat.UNITS["px"].iri, "pixel"))
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9:.+Z-]+)?")


def record_ids(collection: str, id: str, iri: str, repository_numbers: Values, identifiers: Values) -> str:
    """Return the `lidoRecID` and the `objectPublishedID`s.

    The `lidoRecID` starts with the name of the work's collection, since two collections of one institution
    may use the same id.
    """
    local = f"{collection.rpartition('/')[2]}/{id}" if collection else id
    published = {iri: URI}
    for each in identifiers:
        if link := each.link:
            published[link] = URI
        elif repository_numbers and all(each.text != number.text for number in repository_numbers):
            published[each.text] = LOCAL
    return f"<lido:lidoRecID{LOCAL}>{escape(local)}</lido:lidoRecID>\n" + "".join(
        [line("objectPublishedID", escape(name), kind) for name, kind in published.items()]
    )


def work_rights(rights: Values, rights_holders: Values, provenance: Values, licence: Value | None) -> str:
    """Return the `rightsWorkWrap`, with all rights but the licence of the record's text."""
    taken = licence.term if licence and _is_for_record(licence) else None
    own = [each for each in rights if each.term != taken]
    holding = [element("rightsHolder", legal_body(each)) for each in rights_holders]
    credit = [text("creditLine", each) for each in provenance if each.is_credit_line]
    return block(
        "rightsWorkWrap", line("rightsWorkSet", "".join([*map(_rights_type, own), *holding, *credit]))
    )


def _is_for_record(licence: Value) -> bool:
    """Return whether `licence` applies to the catalogue record's text, rather than to the work.

    It does if it has a label, as a value of a `type: rights` field has, or is a `dcterms:license`. An
    unlabelled link under `dcterms:rights` may apply to the work itself, as it does in records read from LIDO.
    """
    return licence.is_named or licence.property_name == "dcterms:license"


@lru_cache(maxsize=256)
def _rights_type(rights: Value) -> str:
    """Return the `rightsType` of a licence, or of a statement in words."""
    if known := licence_of(rights.link):
        return element("rightsType", known_concept(known.iri, known.label.say("en")), _SPECIFIC_RIGHTS)
    return element("rightsType", CONCEPTS[rights], _SPECIFIC_RIGHTS if rights.address else "")


def record_id(id: str) -> str:
    """Return the `recordID`."""
    return f"<lido:recordID{LOCAL}>{escape(id)}</lido:recordID>\n"


def record_source(
    is_collection: bool,
    data_provider: Value | None,
    record_sources: Values,
    provider: Value | None,
    licence: Value | None,
) -> str:
    """Return the `recordType`, the `recordSource`s and the `recordRights`.

    The source is the mapping's data provider. Without one, it is the first of these that the record has: the
    project's institution, the repository, the publisher, the provider.
    """
    stated = data_provider or provider
    if stated and (not record_sources or stated.property_name == "dalod:dataProvider"):
        record_sources = (stated,)
    sources = "".join([line("recordSource", legal_body(each)) for each in record_sources])
    rights = line("recordRights", _rights_type(licence)) if licence and _is_for_record(licence) else ""
    return (_GROUP_RECORD if is_collection else _ITEM_RECORD) + (sources or "<lido:recordSource/>\n") + rights


def record_info(pages: tuple[str, ...], modified: str) -> str:
    """Return the `recordInfoSet`s, with the record's web pages and the time of its last change."""
    links = [element("recordInfoLink", escape(page)) for page in pages if WEB_ADDRESS.fullmatch(page)]
    changed = element("recordMetadataDate", modified, _MODIFIED) if _ISO_DATE.fullmatch(modified) else ""
    return line("recordInfoSet", "".join(links)) + line("recordInfoSet", changed, _LIDO_RECORD)


def resources(
    images: tuple[Image, ...], icons: tuple[Image, ...], manifest: str, image_licence: Value | None
) -> str:
    """Return the `resourceWrap`, with a set for each picture that has a web address, and for the manifest."""
    large = [image for image in images if image.address]
    small = [icon.address for icon in other_icons(icons, images)]
    if len(large) == len(small) == 1 and not large[0].thumbnail:
        large = [large[0]._replace(thumbnail=small.pop())]
    sets = [*map(_image, large), *[_representation(address, _PREVIEW) + _DIGITAL_IMAGE for address in small]]
    if manifest:
        sets.append(_iiif(manifest, "presentation"))
    rights = line("rightsResource", _rights_type(image_licence)) if image_licence else ""
    numbered = enumerate(sets, 1)
    return block(
        "resourceWrap",
        "".join(
            [block("resourceSet", each + rights, f' lido:sortorder="{order}"') for order, each in numbered]
        ),
    )


def _image(image: Image) -> str:
    """Return the content of a large picture's `resourceSet`, except its rights."""
    sizes = "".join(
        element(
            "resourceMeasurementsSet",
            element("measurementType", known_concept("", side))
            + _PIXELS
            + element("measurementValue", pixels),
        )
        for side, pixels in (("width", image.width), ("height", image.height))
        if pixels.isdecimal()
    )
    return (
        _representation(image.address, _PROVIDED, sizes)
        + _representation(image.thumbnail, _PREVIEW)
        + (_iiif(f"{image.iiif_service}/info.json", "image") if image.iiif_service else "")
        + _DIGITAL_IMAGE
        + (text("resourceDescription", image.caption) + "\n" if image.caption else "")
    )


def _representation(address: str, kind: str, sizes: str = "") -> str:
    """Return the `resourceRepresentation` of an image file. `kind` is its `lido:type` attribute."""
    media_type = media_type_of(address)
    link = element("linkResource", escape(address), media_type and f' lido:formatResource="{media_type}"')
    return line("resourceRepresentation", link + sizes, kind)


def _iiif(address: str, api: str) -> str:
    """Return the `resourceRepresentation` of a document of the IIIF API `api`: `image` or `presentation`."""
    link = element("linkResource", escape(address), ' lido:formatResource="application/ld+json"')
    return line("resourceRepresentation", link, f' lido:type="http://iiif.io/api/{api}"')
