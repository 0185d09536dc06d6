"""Load any number of triples into an Oxigraph store, within a fixed amount of memory.

Given all the triples at once, Oxigraph's bulk loader indexes a million of them on each core, in about 900 MB a
core. Python cannot set that number, so the loader gets the triples in slices.
"""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import pyoxigraph
from pyoxigraph import NamedNode, RdfFormat

from dalod.core.terms import Nodes

_THREADS = 1 if (os.cpu_count() or 1) < 4 else 2
"""How many slices are indexed at once. Other cores must stay free for RocksDB, which merges the slices' files.

If the merging lagged, each look-up of a query would have to search many files.
"""
_SLICE_TRIPLES = 150_000
"""The size of a slice. A larger one costs more memory, and also more time for each triple."""
_SLICE_BYTES = 32 << 20
_BULK_BYTES = 4 << 20
"""The size of the smallest slice that is worth the bulk loader's new files."""
_SHARED_REMEMBERED = 30_000
_COMPRESSED_FROM = 20_000_000
"""The number of triples from which compacting the store makes it smaller.

RocksDB merges the slices' files as they arrive, and leaves the result uncompressed, at twice the size. It
compresses only as it moves data to a further level, which an index has once it exceeds 512 MB.
"""


def load(store: pyoxigraph.Store, name: str, graphs: Iterable[Nodes]) -> int:
    """Add the triples of `graphs` to the named graph whose IRI is `name`, and return how many were read."""
    running: deque[Future[None]] = deque()
    graph, total = NamedNode(name), 0
    with ThreadPoolExecutor(_THREADS) as threads:
        for text, count in _slices(graphs):
            if len(running) == _THREADS:
                running.popleft().result()
            add = store.bulk_load if len(text) > _BULK_BYTES else store.load
            running.append(threads.submit(add, text, RdfFormat.N_TRIPLES, to_graph=graph, lenient=True))
            total += count
        for each in running:
            each.result()
    return total


def finish(store: pyoxigraph.Store, loaded: int) -> None:
    """Write all changes to disk, and compact the store if `loaded`, the number of triples added, is large."""
    if loaded >= _COMPRESSED_FROM:
        store.optimize()
    store.flush()


def _slices(graphs: Iterable[Nodes]) -> Iterator[tuple[bytes, int]]:
    """Yield the triples of `graphs` in slices, each as its N-Triples and its number of triples.

    A node that several graphs share, such as an agent, is seldom repeated.
    """
    text, count = bytearray(), 0
    seen: Nodes = {}
    for graph in graphs:
        item, *shared = graph.items()
        new = [(term, about) for term, about in shared if seen.get(term) != about]
        if len(seen) > _SHARED_REMEMBERED:
            seen.clear()
        seen.update(new)
        lines = [
            f"{term} {name} {value} .\n"
            for term, about in (item, *new)
            for name, values in about.items()
            for value in values
        ]
        text += "".join(lines).encode()
        count += len(lines)
        if count >= _SLICE_TRIPLES or len(text) >= _SLICE_BYTES:
            yield bytes(text), count
            text, count = bytearray(), 0
    if text:
        yield bytes(text), count
