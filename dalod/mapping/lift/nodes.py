"""Build the nodes that a collection's items share: agents, places, terms, levels and measurements."""

import unicodedata
from collections.abc import Sequence
from functools import partial
from hashlib import blake2b
from itertools import groupby

from dalod.core.graphs import Node, Terms
from dalod.core.item import LABEL, TYPE
from dalod.core.memo import Memo
from dalod.core.terms import Description, iri, literal
from dalod.mapping.field import NODE_CLASSES
from dalod.mapping.sizes import Measurement

_MEASUREMENT = (iri("cdwa:Measurement"),)
_DIMENSION = iri("cdwa:dimensionType")
_VALUE = iri("cdwa:dimensionValue")
_UNIT = iri("cdwa:dimensionUnit")
_DECIMAL = "^^" + iri("xsd:decimal")
_HASH_BYTES = 10
_HASH = slice(-1 - 2 * _HASH_BYTES, -1)
_EMPTY_DIGEST = blake2b(digest_size=_HASH_BYTES)
_is_composed = partial(unicodedata.is_normalized, "NFC")


def composed(text: str) -> str:
    """Return `text` with each letter and its combining accents composed into one character.

    macOS and MARC store accents apart from their letters. Normalising the whole text to NFC would also
    replace other characters, such as the CJK compatibility ideographs in names.

    >>> composed("Ce\u0301ladon \ufa19") == "C\u00e9ladon \ufa19"
    True
    """
    if _is_composed(text):
        return text
    runs = ((may_change, "".join(run)) for may_change, run in groupby(text, _is_composed))
    return "".join(unicodedata.normalize("NFC", run) if may_change else run for may_change, run in runs)


class NodeMaker:
    """A builder of RDF nodes of one kind, such as agents or places.

    A node's IRI ends in a hash of its content, so every worker process gives the same node the same IRI.
    """

    def __init__(self, collection: str, kind: str, language: str = "") -> None:
        self._prefix = f"<{collection}/{kind}/"
        self.classes = (NODE_CLASSES.get(kind, ""),)
        self.parent = iri("dcterms:isPartOf" if kind == "level" else "skos:broader")
        self.language = language
        self._labels = Memo(self._label)
        self._children = Memo(self._child)

    def children(self, parents: Sequence[Terms], labels: Sequence[Terms]) -> list[Terms]:
        """Return the node with each pair of a parent and a label, or the parent itself if the label is ()."""
        return self._children.each(list(zip(parents, labels, strict=True)))

    def _child(self, pair: tuple[Terms, Terms]) -> Terms:
        """Return the IRI of the node for a `(parent, label)` pair. The parent is () for a node at the top."""
        parent, label = pair
        if not label:
            return parent
        digest = _EMPTY_DIGEST.copy()  # Copying is quicker than starting a new digest.
        digest.update((parent[0][_HASH] + label[0] if parent else label[0]).encode())
        return (f"{self._prefix}{digest.hexdigest()}>",)

    def describe(self, label: Terms, parent: Terms) -> Description:
        """Return a node's description: its class, its label, and its parent if it has one."""
        return (
            {TYPE: self.classes, LABEL: label, self.parent: parent}
            if parent
            else {TYPE: self.classes, LABEL: label}
        )

    def labels(self, texts: Sequence[str]) -> list[Terms]:
        """Return each text's label literal in a tuple of one, or () for an empty text."""
        return self._labels.each(texts)

    def _label(self, text: str) -> Terms:
        return (literal(composed(text), self.language),) if text else ()

    def labelled(self, text: str, parent: Terms = ()) -> Node:
        """Return the IRI and the description of the node with this label and parent."""
        label = (literal(composed(text), self.language),)
        return self._child((parent, label))[0], self.describe(label, parent)

    def measurement(self, found: Measurement) -> Node:
        """Return the IRI and the description of the node for one measurement."""
        label = (literal(" ".join(filter(None, found))),)
        description: Description = {
            TYPE: _MEASUREMENT,
            LABEL: label,
            _VALUE: (literal(found.number, _DECIMAL),),
            _UNIT: (literal(found.unit),),
        }
        if found.dimension:
            description[_DIMENSION] = (literal(found.dimension),)
        return self._child(((), label))[0], description
