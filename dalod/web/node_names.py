"""The names of types, nodes and roles, in the visitor's language."""

from collections.abc import Iterable
from urllib.parse import unquote

from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES
from dalod.places.taiwan_names import without_county
from dalod.store.authority_rows import graph_iri
from dalod.store.public_authorities import redirect_of
from dalod.store.public_view import PublicView
from dalod.store.search.facet_cache import type_of
from dalod.store.search.link_entry import NAME
from dalod.store.search.link_index import LinkedNode

ROLE_LABELS = {
    "maker": pgettext("facet", "Maker"),
    "about": pgettext("facet", "Subject"),
    "material": pgettext("facet", "Material"),
    "place": pgettext("facet", "Place"),
    "license": pgettext("facet", "Licence of the text"),
    "image_license": pgettext("facet", "Licence of the pictures"),
    "within": pgettext("facet", "Part of"),
    "node": pgettext("facet", "Linked to"),
}
"""The label of each search parameter whose value is a node."""

_DCMI = PREFIXES["dcmitype"]
_TYPE_LABELS = {
    _DCMI + "Collection": pgettext("DCMI type", "Collection"),
    _DCMI + "Dataset": pgettext("DCMI type", "Dataset"),
    _DCMI + "Event": pgettext("DCMI type", "Event"),
    _DCMI + "Image": pgettext("DCMI type", "Image"),
    _DCMI + "InteractiveResource": pgettext("DCMI type", "Interactive resource"),
    _DCMI + "MovingImage": pgettext("DCMI type", "Moving image"),
    _DCMI + "PhysicalObject": pgettext("DCMI type", "Physical object"),
    _DCMI + "Service": pgettext("DCMI type", "Service"),
    _DCMI + "Software": pgettext("DCMI type", "Software"),
    _DCMI + "Sound": pgettext("DCMI type", "Sound"),
    _DCMI + "StillImage": pgettext("DCMI type", "Still image"),
    _DCMI + "Text": pgettext("DCMI type", "Text"),
}


def type_label(text: str, language: Language) -> str:
    """Return the name in `language` of the DCMI type that `text` names, or `text` if it names none.

    >>> type_label("靜態圖像", "en"), type_label("StillImage", "zh"), type_label("碗", "en")
    ('Still image', '靜態圖像', '碗')
    """
    label = _TYPE_LABELS.get(type_of(text))
    return label.say(language) if label else text


def type_labels(view: PublicView, types: Iterable[str], language: Language) -> dict[str, str]:
    """Return the name in `language` of each of the type facet's values, by value.

    A value is translated if it is a DCMI type, or the first name of a term that has names in several
    languages.
    """
    labels = {name: type_label(name, language) for name in types}
    for node in reversed(view.links.named(labels)):
        if len(node.labels) > 1 and node.kind == "term" and node.label in labels:
            labels[node.label] = node.name(language)
    return labels


def node_name(view: PublicView, iri: str, language: Language) -> str:
    """Return the name in `language` of the node `iri`, or the IRI if no public record has the node."""
    node = view.links.node(redirect_of(view, iri) or iri)
    return node.name(language) if node else iri.removeprefix(NAME)


def name_under_parent(view: PublicView, iri: str, name: str) -> str:
    """Return `name`, the name of the node `iri`, as it appears in a list under the node's parent.

    A township of Taiwan loses its county's name, so 新北市板橋區 becomes 板橋區. Other names are unchanged.
    """
    return without_county(name) if iri.startswith(graph_iri(view.base, "taiwan-places") + "/") else name


def origin_of(view: PublicView, node: LinkedNode, language: Language) -> str:
    """Return a text that distinguishes `node` from other nodes with the same name.

    The text is the name of the node's parent, or else the title of its collection, or else the last part of
    its IRI. It is '' for a node that records give only as text.
    """
    if node.parent:
        return node_name(view, node.parent, language)
    if node.collection in view.collections:
        return view.collections[node.collection].title.say(language)
    return "" if node.kind == "name" else unquote(node.iri.rpartition("/")[2])
