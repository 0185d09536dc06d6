"""Tell an item in other people's RDF from a node that has Dublin Core but only serves as some item's value."""

from __future__ import annotations

from dalod.core.dublin_core import DC, ELEMENT_OF
from dalod.core.terms import iri
from dalod.read.rdf.item_graphs import IDENTIFIERS
from dalod.read.rdf.parts import DESCRIBING, unpack

_RELATING = {DC["relation"], DC["source"]} | {
    term for term, name in ELEMENT_OF.items() if name in ("relation", "source")
}
_NAMING = DESCRIBING - _RELATING
_SUBJECTS = {DC["subject"], iri("dcterms:subject")}
_TITLES = {DC["title"], iri("dcterms:title")}
_CREATORS = {DC["creator"], iri("dcterms:creator")}


def only_a_value(term: bytes, about: bytes, uses: set[str]) -> bool:
    """Return whether the node `term` is only a property value of some item, rather than an item itself.

    Examples are a creator, a licence, and a related work that has only a name. `about` is the node's packed
    description, and `uses` has the predicates with which possible items link to the node.
    """
    said = DESCRIBING.intersection(unpack([about])[0])
    if term.startswith(b"_") and said.isdisjoint(IDENTIFIERS):
        return True
    # A photograph's subject can be a work that has a record of its own.
    is_work = bool(uses & _SUBJECTS and said & _TITLES and said & _CREATORS)
    return not is_work and (uses <= _NAMING or len(said) < 2)
