"""Look up labels and parent properties in the bundled vocabularies."""

from collections.abc import Iterator
from functools import cache

import pyoxigraph

from dalod.core.bundled import bundled
from dalod.core.item import LABEL
from dalod.core.labels import from_literals
from dalod.core.messages import Text, verbatim
from dalod.core.terms import Nodes, iri

_SUB_PROPERTY = iri("rdfs:subPropertyOf")


@cache
def vocabulary(name: str) -> Nodes:
    """Load a bundled vocabulary, such as `cdwa` or `dc`, as a graph."""
    nodes: Nodes = {}
    for triple in pyoxigraph.parse(path=bundled("vocab")[name], format=pyoxigraph.RdfFormat.TURTLE):
        about, predicate = nodes.setdefault(str(triple.subject), {}), str(triple.predicate)
        about[predicate] = (*about.get(predicate, ()), str(triple.object))
    return nodes


@cache
def name_of(term: str, prefix: str = "cdwa") -> Text:
    """Return the label of a term of the bundled vocabulary `prefix`, in each language that it has.

    >>> name_of(iri("cdwa:material")).say("zh")
    '材質'
    """
    return from_literals(vocabulary(prefix)[term][LABEL]) or verbatim(term)


def lineage(predicate: str) -> Iterator[str]:
    """Yield a property, and then the properties that it refines, nearest first."""
    found = [predicate]
    for term in found:
        yield term
        found += [
            each for each in vocabulary("cdwa").get(term, {}).get(_SUB_PROPERTY, ()) if each not in found
        ]
