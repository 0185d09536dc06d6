"""Make the columns of GBIF's Simple Multimedia extension, with a row for each image that has a web address."""

import re

from dalod.core import item
from dalod.core.graphs import Terms
from dalod.core.terms import Description, Nodes, iri, text_of
from dalod.write.dwca.batch import OccurrenceBatch, TableColumns, joined, name_of
from dalod.write.dwca.tables import ID, IRI
from dalod.write.work.pictures import media_type_of

_IMAGE, _ENTRY, _SEE_ALSO = iri("dalod:image"), iri("cdwa:image"), iri("rdfs:seeAlso")
_WEB_ADDRESS = re.compile("https?://", re.IGNORECASE)
_DCMI_TYPES = {"image": "StillImage", "audio": "Sound", "video": "MovingImage"}
_DETAILS = {
    "dcterms:title": (iri("dcterms:title"), item.LABEL),
    "dcterms:format": (iri("cdwa:imageFormat"),),
    "dcterms:creator": (iri("dcterms:creator"),),
    "dcterms:license": (*item.TEXT_RIGHTS, iri("cdwa:imageRestrictions")),
    "dcterms:rightsHolder": (iri("dcterms:rightsHolder"),),
}
"""The properties of an image's node that can fill each column, the most preferred first."""


def media_columns(batch: OccurrenceBatch) -> TableColumns:
    """Return the columns of the Multimedia extension for a batch, or no columns if it has no images.

    An image without a licence of its own has the record's `dalod:imageRights`, and never the text's licence.
    A record's icons are written only if it has no other image.
    """
    graphs = batch.graphs
    if graphs.properties.keys().isdisjoint((_IMAGE, _ENTRY, item.ICON)):
        return {}
    licences = batch.read(graphs.column(item.IMAGE_RIGHTS), lambda terms, _: joined(map(text_of, terms)))
    pages = batch.texts(item.HYPERLINK)
    rows = []
    for row, (pictures, entries, icons) in enumerate(
        zip(*map(graphs.column, (_IMAGE, _ENTRY, item.ICON)), strict=True)
    ):
        graph = batch.graph(row) if pictures or entries else {}
        images = _images(entries, graph, is_picture=False)
        for address, cells in _images(pictures, graph, is_picture=True).items():
            images[address] = cells | images.get(address, {})
        images = images or _images(icons, {}, is_picture=True)
        record = {ID: batch.ids[row], IRI: batch.iris[row]}
        record |= {"dcterms:references": pages[row], "dcterms:license": licences[row]}
        rows += [record | image for image in images.values()]
    names = dict.fromkeys(name for image in rows for name in image)
    return {name: [image.get(name, "") for image in rows] for name in names}


def _images(terms: Terms, graph: Nodes, *, is_picture: bool) -> dict[str, dict[str, str]]:
    """Return the filled cells of each of the images `terms` that has a web address, keyed by that address.

    A `dalod:Entry` has its address under `rdfs:seeAlso`, or as its name. Any other term is the address itself.
    """
    images = {}
    for term in terms:
        about = graph.get(term, {})
        is_entry = iri("dalod:Entry") in about.get(item.TYPE, ())
        candidates = (*about.get(_SEE_ALSO, ()), *about.get(item.LABEL, ())) if is_entry else (term,)
        if address := next(filter(_WEB_ADDRESS.match, map(text_of, candidates)), ""):
            images[address] = _image(address, about, graph, is_picture)
    return images


def _image(address: str, about: Description, graph: Nodes, is_picture: bool) -> dict[str, str]:
    """Return the filled cells of one image's row. `is_picture` is false if the file may be a sound or a film."""
    cells = {"dcterms:identifier": address}
    for name, predicates in _DETAILS.items() if about else ():
        terms = next(filter(None, map(about.get, predicates)), ())
        text = joined(name_of(term, {} if name == "dcterms:license" else graph) for term in terms)
        if text != address:
            cells[name] = text
    media_type = cells.get("dcterms:format") or media_type_of(address)
    cells["dcterms:format"] = media_type
    cells["dcterms:type"] = "StillImage" if is_picture else _DCMI_TYPES.get(media_type.partition("/")[0], "")
    return {name: text for name, text in cells.items() if text}
