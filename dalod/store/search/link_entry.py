"""Find the nodes that a record's public graph links to, and the role of each, for the link index.

This runs in the workers. A change to what it finds needs a new `text_index.VERSION`.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from hashlib import blake2b
from itertools import chain
from typing import NamedTuple

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF
from dalod.core.terms import Description, Nodes, iri, language_of, text_of
from dalod.rights import Licence, rights_of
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

_ELEMENT_ROLES = {DC["creator"]: "maker", DC["subject"]: "about"}
"""The role of each `dc:` property that is used as a fallback, when no other property fills that role."""
_RELATIONS = {term for term, name in ELEMENT_OF.items() if name == "relation"} - {
    PART_OF,
    iri("dcterms:hasFormat"),
}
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
_PREFERRED, _VARIANT = iri("skos:prefLabel"), iri("skos:altLabel")
_LONGEST_NAME = 120
"""The maximum length of a text value that is indexed as a node. A longer text is treated as prose."""
_LABELLED = re.compile(r'"[^：]{1,16}：')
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


class LinkEntry(NamedTuple):
    """The link index's data for one record."""

    roles: tuple[bytes, ...]
    """For each of `ROLES`, the numbers of the record's nodes in that role, as a packed array."""
    nodes: tuple[NodeRow, ...]


@lru_cache(maxsize=4096)
def number_of(key: str) -> int:
    """Return the number of the node with the IRI `key`. It is a hash, so that all processes agree on it."""
    return int.from_bytes(blake2b(key.encode(errors="surrogatepass"), digest_size=8).digest()) >> 4


def name_number(name: str) -> int:
    """Return a hash of a name that ignores case, punctuation and variant characters."""
    return number_of(_NOT_LETTERS.sub("", fold(name)) or name)


def key_of(term: str, graph: Nodes) -> str:
    """Return the link index's IRI for a maker, subject, material or place, or '' if the value is not indexed.

    `term` is a value of the item of `graph`. A plain text gets a stand-in IRI.

    >>> key_of('"竹"@zh', {}), key_of("<urn:x>", {})
    ('name:竹', 'urn:x')
    """
    row = _value_row(term, graph)
    return row.iri if row else ""


def labels_of(about: Description) -> Sequence[str]:
    """Return the literals that name the node with the description `about`, in all their languages.

    A `skos:altLabel` counts if it is the first name in its language, as an authority's translations are.
    """
    first = about.get(item.LABEL) or next((about[label] for label in item.LABELS if label in about), ())
    labels = [term for term in dict.fromkeys((*first, *about.get(_PREFERRED, ()))) if term[0] == '"']
    for term in about.get(_VARIANT, ()) if labels else ():
        tag = language_of(term).partition("-")[0]
        if tag and all(language_of(each).partition("-")[0] != tag for each in labels):
            labels.append(term)
    return labels


def parents_of(about: Description) -> tuple[str, ...]:
    """Return the nodes directly above the node with the description `about`."""
    return about.get(PART_OF) or about.get(BROADER, ())


def entry(graph: Nodes) -> LinkEntry:
    """Make the link index's entry for a record's public graph."""
    subject = next(iter(graph))
    about = graph[subject]
    head, is_ours, _ = subject.rpartition("/item/")
    items = head + is_ours if is_ours else subject
    found: dict[str, list[NodeRow]] = defaultdict(list)
    passed = {subject, *about.get(item.COLLECTION, ())}
    for role, term in _values(about):
        if term not in graph and (role not in FACETS or term.startswith(items)):
            if role != "within" or term[0] != "<":
                continue
            row: NodeRow | None = _bare_row(term, "item")
        else:
            row = _value_row(term, graph)
        if row is None:
            continue
        is_point = role == "place" and row.latitude is not None and not _LETTER.search(_first_name(row))
        found["point" if is_point else role].append(row)
        passed.add(term)
        if role == "within":
            found["part"].append(row)
        if row.parent:
            above = _ancestors(term, graph)
            found[role] += [node_row(each, graph) for each in above]
            passed.update(above)
    for term in _linked_items(about, items):
        if term not in graph or not term.startswith(items):
            found["link"].append(node_row(term, graph) if term in graph else _bare_row(term, "item"))
    rights = rights_of(about)
    for role, licences in zip(LICENCES, (rights.text, rights.images), strict=True):
        for licence in licences:
            found[role].append(_licence_row(licence))
            passed.add(licence.term)
    own = subject[:-1] + "#"
    for term, described in graph.items():
        if term not in passed and not term.startswith(own):
            found["other"].append(node_row(term, graph))
        if IN_SCHEME in described:
            schemes = (each for each in described[IN_SCHEME] if each[0] == "<" and each not in graph)
            found["other"] += [_bare_row(each, "scheme") for each in schemes]
    packed, rows = dict.fromkeys(ROLES, b""), {}
    for role, some in found.items():
        by_number = {row.number: row for row in some}
        packed[role] = array("Q", by_number).tobytes()
        rows.update(by_number)
    return LinkEntry(tuple(packed.values()), tuple(rows.values()))


def _linked_items(about: Description, items: str) -> list[str]:
    """Return an item's values that may be other items: its relations, and the IRIs that start with `items`."""
    terms = [term for name in _RELATIONS.intersection(about) for term in about[name] if term[0] == "<"]
    if items in "".join(chain.from_iterable(about.values())):
        terms += [term for term in chain.from_iterable(about.values()) if term.startswith(items)]
    return terms


def _values(about: Description) -> list[tuple[str, str]]:
    """Return (role, term) for each value of an item's properties that have a role."""
    values = [(role, term) for name, role in ROLE_OF.items() if name in about for term in about[name]]
    for name, role in _ELEMENT_ROLES.items():
        if name in about and role not in dict(values):
            # A value with a label, such as 關鍵詞：竹、木, is a text for display, and names no one thing.
            values += [(role, term) for term in about[name] if not _LABELLED.match(term)]
    return values


def _ancestors(term: str, graph: Nodes) -> list[str]:
    """Return each node above the node `term` once, even if the graph's links run in a circle."""
    seen = [term]
    for below in seen:
        for above in parents_of(graph[below]):
            if above in graph and above not in seen:
                seen.append(above)
    return seen[1:]


def _value_row(term: str, graph: Nodes) -> NodeRow | None:
    """Return the row for one of an item's values, or None if the value is a text that is empty or too long."""
    if term[0] == '"':
        return _name_row(term)
    row = node_row(term, graph)
    # A node such as ITEM#node-1 has another IRI in each record, so only its name can bring records together.
    if "#" in term and row.labels and row.latitude is None and _is_part_of_item(term, next(iter(graph))):
        return _name_row(row.labels.partition("\n")[0])
    return row


def _is_part_of_item(term: str, subject: str) -> bool:
    """Return whether the IRI `term` is a node inside the item `subject`, as `ITEM#node-1` is in `ITEM`."""
    return term.startswith(subject[:-1] + ("-node-" if "#" in subject else "#"))


@lru_cache(maxsize=4096)
def _name_row(term: str) -> NodeRow | None:
    text = text_of(term).strip()
    if not 0 < len(text) <= _LONGEST_NAME:
        return None
    return NodeRow(number_of(NAME + text), NAME + text, "name", "", name_number(text))


@cache
def _licence_row(licence: Licence) -> NodeRow:
    """Return a licence's row, which is the same however a record describes that licence."""
    return node_row(licence.term, dict([licence.node()]))


def _bare_row(term: str, kind: str) -> NodeRow:
    """Return the row of a node that the graph names and does not describe."""
    return NodeRow(number_of(term[1:-1]), term[1:-1], kind)


def node_row(term: str, graph: Nodes) -> NodeRow:
    """Return the index's row for the node `term`, as `graph` describes that node."""
    return _described_row(term, tuple(graph[term].items())) if term in graph else _bare_row(term, "")


@lru_cache(maxsize=4096)
def _described_row(term: str, properties: tuple[tuple[str, tuple[str, ...]], ...]) -> NodeRow:
    about = dict(properties)
    kind = next(filter(None, map(_KINDS.get, about.get(item.TYPE, ()))), "")
    labels = labels_of(about)
    above = parents_of(about)
    return NodeRow(
        number_of(term[1:-1]),
        term[1:-1],
        kind,
        "\n".join(labels),
        name_number(text_of(labels[0])) if labels and kind not in ("level", "measurement") else None,
        number_of(above[0][1:-1]) if above else 0 if kind == "level" else None,
        *(_position(about) if _POSITION[0] in about else ()),
    )


def _position(about: Description) -> tuple[float | None, ...]:
    """Return a node's latitude, longitude and precision in degrees, or () unless they are a point on Earth."""
    try:
        latitude, longitude, precision = (
            float(text_of(about.get(name, ('"nan"',))[0])) for name in _POSITION
        )
    except ValueError:
        return ()
    on_earth = abs(latitude) <= 90 and abs(longitude) <= 180
    return (latitude, longitude, precision if 0 < precision < 360 else None) if on_earth else ()


def _first_name(row: NodeRow) -> str:
    return text_of(row.labels.partition("\n")[0]) if row.labels else ""
