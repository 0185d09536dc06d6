"""EDM's `ore:Aggregation`, which says who provides an object, where it is on the web, and on which terms."""

from collections.abc import Sequence

from dalod.core import item
from dalod.core.graphs import Graphs, Terms
from dalod.core.terms import text_of
from dalod.rights import licence_of
from dalod.write.edm.markup import literal, part_of, reference, resource, web_address
from dalod.write.work import Image, Value, Work, by_distinct


def rights_statements(graphs: Graphs) -> Sequence[str]:
    """Return the IRI of each item's `edm:rights`, which are the rights of its digital object.

    They are the images' rights, or else the record's licence, or else its `dcterms:rights`.
    """
    return by_distinct(_accepted, *map(graphs.column, (item.IMAGE_RIGHTS, *item.TEXT_RIGHTS)))


def _accepted(*choices: Terms) -> str:
    """Return the IRI of a licence that Europeana accepts, from the first of `choices` that has any value."""
    licences = (licence_of(text_of(term)) for term in next(filter(None, choices), ()))
    return min((each.iri for each in licences if each and "edm" in each.accepted_by), default="")


def aggregation(work: Work, iri: str, edm_type: str, rights: str) -> str:
    """Return the XML of a work's aggregation and web resources. `iri` is that of its `edm:ProvidedCHO`."""
    page = _web_resource_iri(work.pages[0], iri) if work.pages else ""
    pictures = _by_iri(work.images, iri)
    views = list(pictures)
    pictures = pictures or dict(list(_by_iri(work.icons, iri).items())[:1])
    preview = next(iter(pictures), "")
    if page and edm_type in ("SOUND", "VIDEO"):
        # `edm:isShownBy` would be the recording itself, so a picture of it is only the preview.
        views, pictures = [], dict(list(pictures.items())[:1])
    properties = (
        reference("edm:aggregatedCHO", iri),
        _organisation("edm:dataProvider", work.data_provider),
        *[reference("edm:hasView", view) for view in views[1:]],
        reference("edm:isShownAt", page),
        reference("edm:isShownBy", views[0]) if views else "",
        reference("edm:object", preview),
        _organisation("edm:provider", work.provider or work.data_provider),
        reference("edm:rights", rights),
    )
    resources = [resource("ore:Aggregation", part_of(iri, "aggregation"), "".join(properties))]
    if page and page not in pictures:
        resources.append(resource("edm:WebResource", page))
    resources += [_picture(address, image, work.manifest, rights) for address, image in pictures.items()]
    return "".join(resources)


def _organisation(tag: str, value: Value | None) -> str:
    """Return the element `tag` with an organisation's name, or with its IRI if it has no name."""
    if not value:
        return ""
    return literal(tag, value.text, value.language) if value.is_named else reference(tag, value.iri)


def _web_resource_iri(text: str, object_iri: str) -> str:
    """Return the IRI of the page or picture at the address `text`, or '' if `text` is no web address.

    A store shows a record's page at the item's own IRI. EDM must tell the page from the object, so the page
    then gains a fragment, which a browser ignores.
    """
    address = web_address(text)
    return part_of(address, "page") if address == object_iri else address


def _by_iri(images: Sequence[Image], object_iri: str) -> dict[str, Image]:
    """Return those of `images` that have a web address, in order, keyed by their `_web_resource_iri`."""
    return {
        address: image
        for image in images
        if (address := _web_resource_iri(image.address or image.file_name, object_iri))
    }


def _picture(address: str, image: Image, manifest: str, rights: str) -> str:
    """Return the `edm:WebResource` of a picture. It links to `manifest` if the picture has a IIIF service."""
    properties = (
        literal("dc:description", image.caption.text, image.caption.language) if image.caption else "",
        reference("edm:rights", rights),
        reference("dcterms:isReferencedBy", web_address(manifest)) if image.iiif_service else "",
    )
    return resource("edm:WebResource", address, "".join(properties))
