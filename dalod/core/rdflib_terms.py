"""Convert RDF terms between dalod's N-Triples strings and rdflib's objects.

Importing rdflib is slow, so import this module only where rdflib is needed.
"""

from collections.abc import Iterable
from functools import cache

from rdflib import BNode, Graph, Literal, URIRef
from rdflib.term import Node

from dalod.core.silence_warnings import silenced
from dalod.core.terms import PREFIXES, Nodes, datatype_of, language_of, language_suffix, literal, text_of


def to_node(term: str) -> Node:
    """Convert a term in N-Triples form to rdflib's object, and keep a literal's text exactly."""
    if term[0] == "<":
        return URIRef(term[1:-1])
    if term[0] == "_":
        return BNode(term[2:])
    datatype = datatype_of(term)[1:-1]
    return Literal(text_of(term), language_of(term) or None, datatype or None, normalize=False)


def from_node(node: Node) -> str:
    """Convert rdflib's object to a term in N-Triples form."""
    if isinstance(node, Literal):
        suffix = f"^^<{node.datatype}>" if node.datatype else language_suffix(node.language or "")
        return literal(str(node), suffix)
    return f"_:{node}" if isinstance(node, BNode) else f"<{node}>"


def to_graph(parts: Iterable[Nodes]) -> Graph:
    """Put several small graphs into one `rdflib.Graph`, with dalod's prefixes bound."""
    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    node = cache(to_node)
    # rdflib logs a traceback for each date that Python cannot hold, and BCE dates are valid.
    with silenced("rdflib.term"):
        for nodes in parts:
            for subject, description in nodes.items():
                for predicate, values in description.items():
                    for value in values:
                        graph.add((node(subject), node(predicate), node(value)))
    return graph
