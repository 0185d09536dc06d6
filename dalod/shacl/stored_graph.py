"""Keep a graph in Oxigraph with every RDF term exactly as it was written.

Oxigraph normalises literals, so that `"01"^^xsd:integer` becomes `1`. It also renames blank nodes, and a
query cannot name one. So every term is stored as a *code*, which is an IRI that spells the term in
hexadecimal. Oxigraph then only has to match and join codes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import lru_cache
from itertools import islice
from tempfile import TemporaryDirectory
from typing import Any

from pyoxigraph import DefaultGraph, NamedNode, RdfFormat, Store

from dalod.core.terms import Nodes

Visible = tuple[str, ...] | None
"""The properties whose triples some shapes can see, or None if the shapes can see every triple."""

MOST_IN_MEMORY = 200_000_000
"""The most characters of encoded triples, about 600,000 triples, for which Oxigraph's store is in memory."""
LITERAL_START = "t:22"
"""The start of every literal's code, and of no other code."""
SHAPES_GRAPH = "<urn:dalod:shapes>"
"""The name of the shapes graph, which is the value of `$shapesGraph` in a query."""

_LOADED_AT_ONCE = 40_000_000
_SAMPLE = 1000
_DEFAULT = DefaultGraph()


def encode(term: str) -> str:
    """Return the code of an RDF term, in the syntax of N-Triples and SPARQL.

    >>> encode('"a"')
    '<t:226122>'
    """
    return f"<t:{term.encode().hex()}>"


def code_node(term: str) -> NamedNode:
    """Return the code of an RDF term, as Oxigraph's object."""
    return NamedNode(f"t:{term.encode().hex()}")


_property_node = lru_cache(256)(code_node)


def decode(code: str) -> str:
    """Return the RDF term that a code spells. `code` has no angle brackets."""
    return bytes.fromhex(code[2:]).decode()


def encoded_triples(graphs: Iterable[Nodes], visible: Visible) -> str:
    """Return the distinct triples of `graphs` that have a `visible` property, as N-Triples made of codes.

    The last triple comes first, because Oxigraph's store in memory finds the latest triple first.
    """
    triples = dict.fromkeys(
        (subject, name, value)
        for graph in graphs
        for subject, about in graph.items()
        for name in (about if visible is None else visible)
        for value in about.get(name, ())
    )
    return "".join(
        [
            f"<t:{subject.encode().hex()}> <t:{name.encode().hex()}> <t:{value.encode().hex()}> .\n"
            for subject, name, value in reversed(triples)
        ]
    )


class StoredGraph:
    """An RDF graph in an Oxigraph store, which is in a temporary folder if the graph is large.

    `parts` are results of `encoded_triples`, the last part first, and `size` is their total length. A small
    graph then yields its triples in the order of the source.
    """

    def __init__(self, parts: Iterable[str], size: int) -> None:
        self.size = size
        self.is_one_record = False
        """Whether the graph is one record's, and so too small to be worth planning a query for."""
        self._folder = ExitStack()
        self._has_shapes = False
        if size <= MOST_IN_MEMORY:
            self.store = Store()
            for part in parts:
                self.store.load(part, RdfFormat.N_TRIPLES, lenient=True)
            return
        folder = TemporaryDirectory(prefix="dalod-", ignore_cleanup_errors=True)
        self.store = Store(self._folder.enter_context(folder))
        for text in _joined(parts):
            self.store.bulk_load(text, RdfFormat.N_TRIPLES, lenient=True)
        # Otherwise each look-up would search the files of every load.
        self.store.optimize()

    @classmethod
    def of_record(cls, graph: Nodes, visible: Visible) -> StoredGraph:
        """Store the triples of one record's graph that have a `visible` property."""
        text = encoded_triples([graph], visible)
        stored = cls([text], len(text))
        stored.is_one_record = True
        return stored

    def triples(self, *pattern: str | None) -> Iterator[Sequence[str]]:
        """Yield the triples that match `pattern`: a subject, a property and a value, with None for any."""
        subject, name, value = (None if term is None else code_node(term) for term in pattern)
        for quad in self.store.quads_for_pattern(subject, name, value, _DEFAULT):
            yield [decode(quad[index].value) if term is None else term for index, term in enumerate(pattern)]

    def values(self, subject: str, name: str) -> tuple[str, ...]:
        """Return the values that `subject` has for the property `name`."""
        quads: Any = self.store.quads_for_pattern(code_node(subject), _property_node(name), None, _DEFAULT)
        return tuple([decode(quad.object.value) for quad in quads])

    def subjects(self, name: str, value: str) -> tuple[str, ...]:
        """Return the subjects that have `value` for the property `name`."""
        quads: Any = self.store.quads_for_pattern(None, _property_node(name), code_node(value), _DEFAULT)
        return tuple([decode(quad.subject.value) for quad in quads])

    def subjects_per_value(self, name: str, value: str | None) -> float:
        """Estimate how many subjects have `value` for the property `name`. None stands for a typical value."""
        values = [triple[2] for triple in islice(self.triples(None, name, value), _SAMPLE)]
        return len(values) / max(len(set(values)), 1)

    def add_shapes(self, shapes: Nodes) -> None:
        """Store the shapes graph as the named graph `SHAPES_GRAPH`, unless it is already stored."""
        if not self._has_shapes:
            text = encoded_triples([shapes], None)
            self.store.load(text, RdfFormat.N_TRIPLES, to_graph=code_node(SHAPES_GRAPH))
            self._has_shapes = True

    def close(self) -> None:
        """Drop the store, and delete its folder if it has one."""
        # Oxigraph closes its files only when the store is dropped, and Windows deletes no open file.
        del self.store
        self._folder.close()


def _joined(parts: Iterable[str]) -> Iterator[str]:
    """Join `parts` into texts that are large enough for a bulk load, and small enough for memory."""
    waiting: list[str] = []
    size = 0
    for part in parts:
        waiting.append(part)
        size += len(part)
        if size > _LOADED_AT_ONCE:
            yield "".join(waiting)
            waiting, size = [], 0
    yield "".join(waiting)
