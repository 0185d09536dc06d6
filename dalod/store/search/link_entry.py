"""The roles that a node can have in a record, and the row that the link index keeps of a node.

A change to either needs a new `text_index.VERSION`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b
from typing import Any, NamedTuple

from dalod.core import item
from dalod.core.terms import Description, Nodes, iri, language_of, text_of
from dalod.store.search.tokens import fold

NAME = "name:"
"""The start of the stand-in IRI of a value that is plain text, as in `name:bamboo`. No RDF output has it."""

LICENCES = ("license", "image_license")
"""The roles of the licence of a record's text, and of the licence of its images. A search counts both."""

ROLES = ("maker", "about", "material", "place", "point", "within", "part", "type", "link", *LICENCES, "other")
"""The roles that a node can have in a record, such as being the record's maker.

`maker`, `about`, `material`, `place`, `within` and `type` include the ancestors of the node that the record
names. `part` is `within` without the ancestors. `point` is a place that has coordinates and no name. `link` is
a link to another item. `other` is for every remaining node of the graph, such as a publisher or a measurement.
"""
FACETS = ROLES[:4]
"""The roles that a search offers as facets. A plain text in one of these roles counts as a node too."""

BROADER, PART_OF, IN_SCHEME = iri("skos:broader"), iri("dcterms:isPartOf"), iri("skos:inScheme")
ROLE_OF = {
    iri(name): role
    for role, names in {
        "maker": "dcterms:creator dcterms:contributor cdwa:creator",
        "about": "dcterms:subject cdwa:subjectTerm cdwa:style",
        "material": "dcterms:medium cdwa:material",
        "place": "dcterms:spatial cdwa:creationPlace cdwa:discoveryPlace",
        "within": "dcterms:isPartOf",
        "type": "dcterms:type cdwa:workType cdwa:classification",
    }.items()
    for name in names.split()
}
"""The role, such as `maker`, that each listed property gives to its values."""

_KINDS = {
    iri("dcterms:Agent"): "agent",
    iri("dcterms:Location"): "place",
    iri("skos:Concept"): "term",
    iri("dalod:Level"): "level",
    iri("cdwa:Measurement"): "measurement",
    **{
        f"<{namespace}{name}>": kind
        for namespace in ("http://xmlns.com/foaf/0.1/", "http://schema.org/", "https://schema.org/")
        for name, kind in (("Person", "agent"), ("Organization", "agent"), ("Place", "place"))
    },
}
_POSITION = (iri("geo:lat"), iri("geo:long"), iri("dalod:precision"))
_NOWHERE = ("", "", "")
_PREFERRED, _VARIANT = iri("skos:prefLabel"), iri("skos:altLabel")
_LONGEST_NAME = 120
"""The maximum length of a text value that is indexed as a node. A longer text is treated as prose."""
_LETTER = re.compile(r"[^\W\d_]")
_NOT_LETTERS = re.compile(r"[\W_]+")


class NodeRow(NamedTuple):
    """What the link index keeps of one node."""

    number: int
    iri: str
    kind: str
    labels: str = ""
    """The node's names, as N-Triples literals with a line break between them."""
    namesake: int | None = None
    """The `name_number` of the node's first name. It is None for levels, measurements and unnamed nodes."""
    parent: int | None = None
    """The number of the node above. It is 0 for an archive's top level, and None for any other top node."""
    latitude: float | None = None
    longitude: float | None = None
    precision: float | None = None


Row = tuple[Any, ...]
"""The fields of a `NodeRow` as a plain tuple, with '' for None. `as_node` turns one into a `NodeRow`.

Such a tuple is several times as quick to make, to pickle and to pass to SQLite.
"""


@lru_cache(maxsize=4096)
def number_of(key: str) -> int:
    """Return the number of the node with the IRI `key`. It is a hash, so that all processes agree on it."""
    return int.from_bytes(blake2b(key.encode(errors="surrogatepass"), digest_size=8).digest()) >> 4


@lru_cache(maxsize=4096)
def name_number(name: str) -> int:
    """Return a hash of a name that ignores case, punctuation and variant characters."""
    return number_of(_NOT_LETTERS.sub("", fold(name)) or name)


def key_of(term: str, graph: Nodes) -> str:
    """Return the link index's IRI for a maker, subject, material or place, or '' if the value is not indexed.

    `term` is a value of the item of `graph`. A plain text gets a stand-in IRI.

    >>> key_of('"竹"@zh', {}), key_of("<urn:x>", {})
    ('name:竹', 'urn:x')
    """
    row = name_row(term) if term[0] == '"' else as_value(_row_in(term, graph), next(iter(graph), ""))
    return row[1] if row else ""


def labels_of(about: Description) -> Sequence[str]:
    """Return the literals that name the node with the description `about`, in all their languages.

    A `skos:altLabel` counts if it is the first name in its language, as an authority's translations are.
    """
    first = about.get(item.LABEL) or next((about[label] for label in item.LABELS if label in about), ())
    if len(first) == 1 and first[0][0] == '"' and _PREFERRED not in about and _VARIANT not in about:
        return first
    labels = [term for term in dict.fromkeys((*first, *about.get(_PREFERRED, ()))) if term[0] == '"']
    for term in about.get(_VARIANT, ()) if labels else ():
        tag = language_of(term).partition("-")[0]
        if tag and all(language_of(each).partition("-")[0] != tag for each in labels):
            labels.append(term)
    return labels


def parents_of(about: Description) -> tuple[str, ...]:
    """Return the nodes directly above the node with the description `about`."""
    return about.get(PART_OF) or about.get(BROADER, ())


def node_row(term: str, graph: Nodes) -> NodeRow:
    """Return the index's row for the node `term`, as `graph` describes that node."""
    return as_node(_row_in(term, graph))


def as_node(row: Row) -> NodeRow:
    """Return the `NodeRow` that has the fields in `row`."""
    return NodeRow._make((*row[:4], *[None if field == "" else field for field in row[4:]]))


def described_row(term: str, about: Description) -> Row:
    """Return the row of the node `term`, which has the description `about`."""
    kind = _kind(about.get(item.TYPE, ()))
    labels = labels_of(about)
    above = parents_of(about)
    return (
        number_of(term[1:-1]),
        term[1:-1],
        kind,
        "\n".join(labels),
        name_number(text_of(labels[0])) if labels and kind not in ("level", "measurement") else "",
        number_of(above[0][1:-1]) if above else 0 if kind == "level" else "",
        *(_position(about) if _POSITION[0] in about else _NOWHERE),
    )


def bare_row(term: str, kind: str) -> Row:
    """Return the row of a node that the graph names and does not describe."""
    return number_of(term[1:-1]), term[1:-1], kind, "", "", "", *_NOWHERE


@lru_cache(maxsize=4096)
def name_row(literal: str) -> Row | None:
    """Return the row of a value that is plain text, or None if the text is empty or too long."""
    text = text_of(literal).strip()
    if not 0 < len(text) <= _LONGEST_NAME:
        return None
    return number_of(NAME + text), NAME + text, "name", "", name_number(text), "", *_NOWHERE


def as_value(row: Row, subject: str) -> Row | None:
    """Return the row under which a node is indexed as a value of the item `subject`. `row` is the node's row.

    A node such as ITEM#node-1 has another IRI in each record, so only its name can bring records together. It
    gets the `name_row` of that name, unless it has coordinates.
    """
    if "#" in row[1]:
        node = as_node(row)
        inside = subject[1:-1] + ("-node-" if "#" in subject else "#")
        if node.labels and node.latitude is None and node.iri.startswith(inside):
            return name_row(node.labels.partition("\n")[0])
    return row


def is_point(row: Row) -> bool:
    """Return whether a node has coordinates, and no name with a letter in it."""
    node = as_node(row)
    name = text_of(node.labels.partition("\n")[0]) if node.labels else ""
    return node.latitude is not None and not _LETTER.search(name)


def _row_in(term: str, graph: Nodes) -> Row:
    return described_row(term, graph[term]) if term in graph else bare_row(term, "")


@lru_cache(maxsize=256)
def _kind(classes: tuple[str, ...]) -> str:
    return next(filter(None, map(_KINDS.get, classes)), "")


def _position(about: Description) -> tuple[float | str, ...]:
    """Return a node's latitude, longitude and precision in degrees, or `_NOWHERE` if they are not on Earth."""
    try:
        latitude, longitude, precision = (
            float(text_of(about.get(name, ('"nan"',))[0])) for name in _POSITION
        )
    except ValueError:
        return _NOWHERE
    on_earth = abs(latitude) <= 90 and abs(longitude) <= 180
    return (latitude, longitude, precision if 0 < precision < 360 else "") if on_earth else _NOWHERE
