"""Describe records, collections, nodes and the site in the schema.org vocabulary, as JSON-LD objects."""

import re
from collections.abc import Iterable
from typing import Any

from dalod.core import item
from dalod.core.dublin_core import DC, dcmi_type
from dalod.core.terms import Description, Nodes, iri, text_of
from dalod.rights import Licence
from dalod.store.public_view import Collection
from dalod.store.search.link_entry import ROLE_OF, labels_of, node_row, parents_of
from dalod.store.search.link_index import name_in
from dalod.web.picture_addresses import absolute, url_of
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import language, site_name

Thing = dict[str, Any]
"""A JSON-LD object."""

BY_DCMI_TYPE = {
    "Collection": "Collection",
    "Dataset": "Dataset",
    "MovingImage": "Movie",
    "Software": "SoftwareApplication",
    "Sound": "AudioObject",
}
"""The schema.org type for each DCMI type that has a close match. Any other record is a `CreativeWork`."""
BY_WORK_TYPE = {
    word: kind
    for kind, words in {
        "Painting": "painting 繪畫 油畫 水彩畫 水墨畫 膠彩畫",
        "Drawing": "drawing 素描",
        "Photograph": "photograph photo 照片 相片 老照片 攝影",
        "Sculpture": "sculpture 雕塑 雕刻",
        "VisualArtwork": "print calligraphy 版畫 書法 書畫 剪紙",
        "Book": "book 圖書 書籍 古籍 善本",
        "Manuscript": "manuscript 手稿",
        "Map": "map 地圖 輿圖",
        "Poster": "poster 海報",
    }.items()
    for word in words.split()
}
"""The schema.org type for each word that a record may give as its work type, such as `painting`."""

_KINDS = {"place": "Place", "term": "DefinedTerm", "level": "Collection", "scheme": "DefinedTermSet"}
_LINKS = {
    "creator": [iri("dcterms:creator"), iri("cdwa:creator")],
    "contributor": [iri("dcterms:contributor")],
    "about": [name for name, role in ROLE_OF.items() if role == "about"],
    "spatialCoverage": [iri("dcterms:spatial")],
    "locationCreated": [iri("cdwa:creationPlace")],
}
"""For each schema.org property that links to a person, subject or place, the item's source properties."""
_TYPES = [*(name for name, role in ROLE_OF.items() if role == "type"), DC["type"]]
_LIFE = {"birthDate": iri("cdwa:birthDate"), "deathDate": iri("cdwa:deathDate")}
_ISO_DATE = re.compile(r"[0-9]{4}(?:-(?:0[1-9]|1[0-2])(?:-[0-9]{2})?)?")
_ORGANISATION = re.compile(
    r"(?:公司|協會|學會|基金會|委員會|政府|總督府|大學|學校|博物院|研究院|研究所|工作室|[館局廠社署處窯])$"
    r"|\b(?:company|co\.|ltd|inc|museum|university|society|studio|factory|press|institute)(?!\w)",
    re.IGNORECASE,
)
_MOST_VALUES = 30


def of_site(introduction: str) -> Thing:
    """Return the schema.org description of the site, with the URL template of its search."""
    search = {
        "@type": "SearchAction",
        "target": {"@type": "EntryPoint", "urlTemplate": url_of("/search") + "?q={search_term_string}"},
        "query-input": "required name=search_term_string",
    }
    return _thing("WebSite", "", site_name(), description=introduction, potentialAction=search)


def of_collection(collection: Collection) -> Thing:
    """Return the schema.org description of a collection."""
    title = collection.title.say(language())
    return _thing("Collection", collection.iri, title, collectionSize=collection.live)


def of_record(shown: RecordDisplay, graph: Nodes) -> Thing:
    """Return the schema.org description of a record, given the record's public graph."""
    about, collection = next(iter(graph.values())), shown.record.collection
    links = {
        name: [_value(term, graph, name) for term in _terms(about, properties)]
        for name, properties in _LINKS.items()
    }
    for name, element in (("creator", "creator"), ("about", "subject")):
        links[name] = links[name] or [_value(term, graph, name) for term in _terms(about, [DC[element]])]
    materials = _terms(about, (name for name, role in ROLE_OF.items() if role == "material"))
    kinds = [_name(term, graph).rpartition("：")[2] for term in _terms(about, _TYPES)]
    pictures = [absolute(shown.large(picture)) for picture in shown.pictures[:_MOST_VALUES]]
    date, licences = _date(about), [each.iri for each in shown.rights.text]
    return _thing(
        _record_type(kinds),
        shown.record.iri,
        shown.title,
        alternateName=shown.values("title")[1:],
        description="\n".join(shown.values("description")),
        identifier=shown.record.id,
        genre=[kind for kind in dict.fromkeys(kinds) if not dcmi_type(kind)],
        material=[_name(term, graph) for term in materials],
        dateCreated="" if "/" in date else date,
        temporal=date if "/" in date else "" if date else shown.date,
        image=_images(pictures or shown.icon, shown.rights.of_every_image),
        license=licences[0] if len(licences) == 1 else licences,
        copyrightNotice="\n".join(shown.values("rights")),
        sameAs=shown.original,
        isPartOf=_thing("Collection", collection.iri, collection.title.say(language())),
        **links,
    )


def of_node(address: str, name: str, graph: Nodes) -> Thing:
    """Return the schema.org description of the node with the IRI `address`.

    `graph` has the public triples about the node, and is empty if records give the node only as text.
    """
    term = f"<{address}>"
    if term not in graph:
        return _thing("Thing", "", name)
    about, found = graph[term], _value(term, graph)
    more: Thing = {
        "alternateName": [text_of(each) for each in _terms(about, [iri("skos:altLabel")])],
        "sameAs": [text_of(each) for each in _terms(about, [iri("skos:exactMatch"), iri("owl:sameAs")])],
    }
    if found["@type"] == "Person":
        for key, property in _LIFE.items():
            more[key] = next(filter(_ISO_DATE.fullmatch, map(text_of, about.get(property, ()))), "")
    if above := {"Place": "containedInPlace", "Collection": "isPartOf"}.get(found["@type"]):
        more[above] = [_value(each, graph) for each in parents_of(about) if each in graph]
    return found | {key: value for key, value in more.items() if value}


def _thing(kind: str, address: str, name: str, **properties: object) -> Thing:
    """Return a JSON-LD object of the type `kind` with the IRI `address`, without its empty values."""
    found = {"@type": kind, "@id": address, "name": name, **properties}
    return {key: value for key, value in found.items() if value}


def _images(addresses: str | list[str], licence: Licence | None) -> object:
    """Return the value of a record's schema.org `image`, given the URLs of the record's pictures.

    With a `licence`, each URL becomes an `ImageObject`. Otherwise `addresses` is returned unchanged.
    """
    if not (addresses and licence):
        return addresses
    listed = [addresses] if isinstance(addresses, str) else addresses
    return [_thing("ImageObject", "", "", contentUrl=each, license=licence.iri) for each in listed]


def _terms(about: Description, properties: Iterable[str]) -> list[str]:
    """Return the distinct values of `properties` in the description `about`, up to `_MOST_VALUES`."""
    return list(dict.fromkeys(term for name in properties for term in about.get(name, ())))[:_MOST_VALUES]


def _name(term: str, graph: Nodes) -> str:
    labels = labels_of(graph.get(term, {}))
    return name_in(labels, language()) if labels else text_of(term)


def _value(term: str, graph: Nodes, property: str = "") -> Thing:
    """Return a short schema.org object for `term`, which is a literal or a node of `graph`.

    `property` is the schema.org property that will have the object as its value, or ''. The graph does not
    distinguish people from organisations, so an agent is a `Person` unless its name looks like an
    organisation's.
    """
    row = node_row(term, graph) if term in graph else None
    name, kind = _name(term, graph), row.kind if row else ""
    address = term[1:-1] if term[0] == "<" else ""
    if property in ("creator", "contributor") or kind == "agent":
        return _thing("Organization" if _ORGANISATION.search(name) else "Person", address, name)
    if property not in ("spatialCoverage", "locationCreated") and kind != "place":
        return _thing(_KINDS.get(kind, "Thing"), address, name)
    geo: Thing = {}
    if row and row.latitude is not None and row.longitude is not None:
        geo = {"@type": "GeoCoordinates", "latitude": row.latitude, "longitude": row.longitude}
        if row.precision:
            half = row.precision / 2
            corners = (each + step for step in (-half, half) for each in (row.latitude, row.longitude))
            geo = {"@type": "GeoShape", "box": " ".join(str(round(each, 9)) for each in corners)}
    return _thing("Place", address, name, geo=geo)


def _record_type(kinds: list[str]) -> str:
    """Return the schema.org type of a record, given the names of the record's own types."""
    words = (BY_WORK_TYPE.get(kind.casefold().removesuffix("s")) for kind in kinds)
    general = (BY_DCMI_TYPE.get((dcmi_type(kind) or "").rpartition("/")[2][:-1]) for kind in kinds)
    return next(filter(None, (*words, *general)), "CreativeWork")


def _date(about: Description) -> str:
    """Return an item's date or date range in ISO 8601, such as `1953` or `1930/1940`.

    Return '' if the date is missing, open-ended or BCE.
    """
    first, last = (text_of(about.get(name, ('""',))[0]) for name in (item.EARLIEST_DATE, item.LATEST_DATE))
    if not (_ISO_DATE.fullmatch(first) and _ISO_DATE.fullmatch(last)):
        return ""
    if first.endswith("-01-01") and last.endswith("-12-31"):
        first, last = first[:4], last[:4]
    return first if first == last else f"{first}/{last}"
