"""Load any number of triples into an Oxigraph store, within a fixed amount of memory."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import pyoxigraph
from pyoxigraph import NamedNode, RdfFormat

from dalod.core.terms import Nodes

_SLICE_TRIPLES = 220_000
_SLICE_BYTES = 48 << 20
_BULK_BYTES = 4 << 20
_THREADS = 2
_SHARED_REMEMBERED = 50_000


def load(store: pyoxigraph.Store, graph: str, graphs: Iterable[Nodes]) -> None:
    """Add the triples of `graphs` to the named graph `graph`."""
    running: deque[Future[None]] = deque()
    with ThreadPoolExecutor(_THREADS) as threads:
        for text in _slices(graphs):
            if len(running) == _THREADS:
                running.popleft().result()
            add = store.bulk_load if len(text) > _BULK_BYTES else store.load
            running.append(
                threads.submit(add, text, RdfFormat.N_TRIPLES, to_graph=NamedNode(graph), lenient=True)
            )
        for each in running:
            each.result()


def _slices(graphs: Iterable[Nodes]) -> Iterator[bytes]:
    """Yield the triples of `graphs` as N-Triples, in slices of a limited size."""
    text, count = bytearray(), 0
    for graph in graphs:
        lines = [
            f"{term} {name} {value} .\n"
            for term, about in graph.items()
            for name in about
            for value in about[name]
        ]
        text += "".join(lines).encode()
        count += len(lines)
        if count > _SLICE_TRIPLES or len(text) > _SLICE_BYTES:
            yield bytes(text)
            text, count = bytearray(), 0
    if text:
        yield bytes(text)
