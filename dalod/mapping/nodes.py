"""The nodes that a collection's items share: agents, places, terms, levels and measurements."""

from collections.abc import Iterable
from hashlib import blake2b

from dalod.graphs import Node, Terms
from dalod.item import LABEL, TYPE
from dalod.mapping.measure import Measurement
from dalod.mapping.spec import NODE_CLASSES
from dalod.terms import Description, iri, literal

_MEASUREMENT = (iri("cdwa:Measurement"),)
_DIMENSION = iri("cdwa:dimensionType")
_VALUE = iri("cdwa:dimensionValue")
_UNIT = iri("cdwa:dimensionUnit")
_DECIMAL = "^^" + iri("xsd:decimal")
_HASH_BYTES = 10
_HASH = slice(-1 - 2 * _HASH_BYTES, -1)


class NodeMaker:
    """Makes nodes of one kind. An IRI is a hash of the content, so any worker arrives at the same one."""

    def __init__(self, collection: str, kind: str, language: str = "") -> None:
        self._prefix = f"<{collection}/{kind}/"
        self.classes = (NODE_CLASSES.get(kind, ""),)
        self.parent = iri("dcterms:isPartOf" if kind == "level" else "skos:broader")
        self.language = language

    def names(self, keys: Iterable[Terms]) -> list[str]:
        """The node for each key: a label, after its parent if it has one."""
        prefix = self._prefix
        contents = [key[0][_HASH] + key[1] if len(key) > 1 else key[0] for key in keys]
        return [
            f"{prefix}{blake2b(data, digest_size=_HASH_BYTES).hexdigest()}>"
            for data in map(str.encode, contents)
        ]

    def describe(self, label: Terms, parent: Terms) -> Description:
        return (
            {TYPE: self.classes, LABEL: label, self.parent: parent}
            if parent
            else {TYPE: self.classes, LABEL: label}
        )

    def labelled(self, text: str, parent: Terms = ()) -> Node:
        label = (literal(text, self.language),)
        return self.names([parent + label])[0], self.describe(label, parent)

    def measurement(self, found: Measurement) -> Node:
        label = (literal(" ".join(filter(None, found))),)
        description: Description = {
            TYPE: _MEASUREMENT,
            LABEL: label,
            _VALUE: (literal(found.number, _DECIMAL),),
            _UNIT: (literal(found.unit),),
        }
        if found.dimension:
            description[_DIMENSION] = (literal(found.dimension),)
        return self.names([label])[0], description
