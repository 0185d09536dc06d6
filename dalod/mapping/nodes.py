"""The nodes that a collection's items share: agents, places, terms, levels and measurements."""

from hashlib import blake2b

from dalod.graphs import Node, Terms
from dalod.item import LABEL, TYPE
from dalod.mapping.measure import Measurement
from dalod.mapping.spec import NODE_CLASSES
from dalod.terms import Description, iri, literal

_PARENT = {"level": iri("dcterms:isPartOf"), "term": iri("skos:broader"), "place": iri("skos:broader")}
_MEASUREMENT = (iri("cdwa:Measurement"),)
_DIMENSION = iri("cdwa:dimensionType")
_VALUE = iri("cdwa:dimensionValue")
_UNIT = iri("cdwa:dimensionUnit")
_DECIMAL = "^^" + iri("xsd:decimal")


class NodeMaker:
    """Makes nodes of one kind. An IRI is a hash of the content, so any worker arrives at the same one."""

    def __init__(self, collection: str, kind: str, language: str = "") -> None:
        self._prefix = f"<{collection}/{kind}/"
        self._class = (NODE_CLASSES.get(kind, ""),)
        self._parent = _PARENT.get(kind, "")
        self._language = language

    def measurement(self, found: Measurement) -> Node:
        label = literal(" ".join(filter(None, found)))
        description: Description = {
            TYPE: _MEASUREMENT,
            LABEL: (label,),
            _VALUE: (literal(found.number, _DECIMAL),),
            _UNIT: (literal(found.unit),),
        }
        if found.dimension:
            description[_DIMENSION] = (literal(found.dimension),)
        return self._name(label), description

    def labelled(self, label: str, parent: Terms = ()) -> Node:
        """The node with this label, at the top or under a parent."""
        term = literal(label, self._language)
        if not parent:
            return self._name(term), {TYPE: self._class, LABEL: (term,)}
        return self._name(parent[0].removeprefix(self._prefix) + term), {
            TYPE: self._class,
            LABEL: (term,),
            self._parent: parent,
        }

    def _name(self, content: str) -> str:
        return f"{self._prefix}{blake2b(content.encode(), digest_size=10).hexdigest()}>"
