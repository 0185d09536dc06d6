"""EDM's contextual entities: agents, places and concepts, and the properties that refer to them."""

import re
from typing import NamedTuple

from dalod.core.dublin_core import DCMI_TYPES
from dalod.core.iris import is_address
from dalod.core.memo import Memo
from dalod.core.terms import PREFIXES
from dalod.write.edm.markup import literal, reference, resource, web_address
from dalod.write.work import Date, Value, Values

Entities = tuple[tuple[str, str], ...]
"""An `(IRI, XML)` pair for each contextual entity, such as an agent, a place or a concept."""

_DECIMAL = re.compile(r"[+-]?[0-9]+(?:\.[0-9]+)?")


class Statements(NamedTuple):
    """The XML of some properties, and the contextual entities that those properties refer to."""

    text: str
    entities: Entities = ()


def texts(tag: str, values: Values) -> str:
    """Return the element `tag` for each distinct text among `values`."""
    return "".join({literal(tag, value.text, value.language): None for value in values})


def linked(tag: str, kind: str, values: Values) -> Statements:
    """Return the element `tag` for each of `values`, as a reference if the value is a node of that `kind`.

    `kind` is `agent`, `place` or `concept`. EDM wants no other kind of entity under the property, so any other
    value is written as text.
    """
    found = [_LINKED[tag, kind, value] for value in values]
    if len(found) == 1:
        return found[0]
    text = "".join({each.text: None for each in found})
    return Statements(text, tuple([entity for each in found for entity in each.entities]))


def dcmi_type_concept(name: str) -> tuple[str, str]:
    """Return the IRI and the XML of the concept for a DCMI type, such as `StillImage`."""
    iri = PREFIXES["dcmitype"] + name
    labels = literal("skos:prefLabel", re.sub(r"\B(?=[A-Z])", " ", name), "en")
    return iri, resource("skos:Concept", iri, labels + literal("skos:prefLabel", DCMI_TYPES[name], "zh-Hant"))


def _one_linked(key: tuple[str, str, Value]) -> Statements:
    """Return the XML that links to one value, or else states its text. `key` is (tag, kind, value)."""
    tag, kind, value = key
    if not value.iri or value.kind not in (kind, ""):
        return Statements(literal(tag, value.text, value.language))
    return Statements(reference(tag, value.iri), _entities(kind, value) if value.is_named else ())


_LINKED = Memo(_one_linked)


def _entities(kind: str, value: Value) -> Entities:
    """Return the entity of a named node, followed by the entities of the broader nodes of the same `kind`."""
    above = value.broader
    parent = above.iri if above and above.kind in (kind, "") else ""
    same_as = [
        address for each in value.same_as if (address := each if is_address(each) else web_address(each))
    ]
    if kind == "concept":
        tag, properties = "skos:Concept", _labels(value) + reference("skos:broader", parent)
        properties += "".join([reference("skos:exactMatch", address) for address in same_as])
        properties += reference("skos:inScheme", value.scheme)
    else:
        properties = _labels(value) + reference("dcterms:isPartOf", parent)
        if kind == "agent":
            tag, properties = "edm:Agent", properties + _life(value.born, value.died)
        else:
            tag, properties = "edm:Place", _coordinates(value) + properties
        properties += "".join([reference("owl:sameAs", address) for address in same_as])
    own = (value.iri, resource(tag, value.iri, properties))
    return (own, *_entities(kind, above)) if above and parent else (own,)


def _labels(value: Value) -> str:
    """Return a node's labels: the first name in each language as `skos:prefLabel`, and then its other names."""
    preferred = {value.language: value}
    for variant in value.variants:
        if variant.language:
            preferred.setdefault(variant.language, variant)
    used = {name.text for name in preferred.values()}
    others = tuple(name for name in value.variants + value.other_names if name.text not in used)
    return texts("skos:prefLabel", tuple(preferred.values())) + texts("skos:altLabel", others)


def _life(born: Date | None, died: Date | None) -> str:
    """Return an agent's dates of birth and death, each in EDTF if it can be read."""
    dates = (("rdaGr2:dateOfBirth", born), ("rdaGr2:dateOfDeath", died))
    return "".join([literal(tag, date.edtf or date.text) for tag, date in dates if date])


def _coordinates(place: Value) -> str:
    """Return a place's latitude and longitude, or '' unless it has both as decimal numbers."""
    point = place.point
    if not (point and _DECIMAL.fullmatch(point.latitude) and _DECIMAL.fullmatch(point.longitude)):
        return ""
    return literal("wgs84_pos:lat", point.latitude) + literal("wgs84_pos:long", point.longitude)
