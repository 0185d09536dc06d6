"""The nodes that a collection's items share: agents, places, terms, levels and measurements."""

from hashlib import blake2b

from dalod.item import LABEL, TYPE
from dalod.mapping.measure import Measurement
from dalod.mapping.spec import NODE_CLASSES
from dalod.memo import Memo
from dalod.terms import Description, Nodes, iri, literal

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
        self.path: Memo[tuple[str, ...], tuple[str, Nodes]] = Memo(self._make_path)
        """For labels from the top level down: the last one's node, and the descriptions of all."""

    def measurement(self, found: Measurement) -> tuple[str, Description]:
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

    def _make_path(self, labels: tuple[str, ...]) -> tuple[str, Nodes]:
        label = literal(labels[-1], self._language)
        if len(labels) == 1:
            node = self._name(label)
            return node, {node: {TYPE: self._class, LABEL: (label,)}}
        parent, above = self.path[labels[:-1]]
        node = self._name(parent[len(self._prefix) :] + label)
        return node, {**above, node: {TYPE: self._class, LABEL: (label,), self._parent: (parent,)}}

    def _name(self, content: str) -> str:
        return f"{self._prefix}{blake2b(content.encode(), digest_size=10).hexdigest()}>"
