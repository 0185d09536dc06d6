"""Keep a graph in the triple store for each public authority, with all of its entries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import pyoxigraph
from pyoxigraph import NamedNode

from dalod.authority.description import EntryDescriber, entry_iri
from dalod.authority.entries import Authority
from dalod.core.terms import Nodes
from dalod.store import authority_tables
from dalod.store.authority_rows import graph_iri
from dalod.store.staff_view import StaffView
from dalod.store.triples import bulk


def changed_entries(
    base: str, old: Authority | None, new: Authority, ids: Iterable[str] | None
) -> set[tuple[str, str]] | None:
    """Return the entries whose triples differ between `old` and `new`, each as (id, IRI), or None for all.

    `ids` has the ids of the changed entries, or is None if all changed. An entry whose IRI changed is
    returned with each of its IRIs.
    """
    if old is None or ids is None or old.public != new.public:
        return None
    changed = set(ids)
    # An entry's link to its parent changes with the parent's IRI.
    changed |= {id for id, entry in new.entries.items() if entry.parent in changed}
    return {
        (id, entry_iri(base, each, each.entries[id]))
        for each in (old, new)
        for id in changed & each.entries.keys()
    }


def write_entries(
    store: pyoxigraph.Store, view: StaffView, name: str, stale: set[tuple[str, str]] | None
) -> None:
    """Replace the triples of the entries in `stale`, each given as (id, IRI), in the authority `name`'s graph.

    If `stale` is None, the whole graph is replaced. An authority that is not public gets no triples.
    """
    authority, graph = authority_tables.get(view, name), NamedNode(graph_iri(view.base, name))
    if stale is None:
        store.remove_graph(graph)
    for _, iri in stale or ():
        for quad in list(store.quads_for_pattern(NamedNode(iri), None, None, graph)):
            store.remove(quad)
    if authority.public:
        ids = authority.entries if stale is None else {id for id, _ in stale}
        bulk.load(store, graph.value, descriptions(view.base, authority, ids))


def descriptions(base: str, authority: Authority, ids: Iterable[str]) -> Iterator[Nodes]:
    """Yield a one-node graph for each entry in `ids`, without its ancestors. Unknown ids are skipped."""
    describer = EntryDescriber(base, authority)
    for id in ids:
        if entry := authority.entries.get(id):
            yield {describer.term(entry): describer.describe(entry)}


def triple_lines(base: str, authority: Authority, ids: Iterable[str]) -> Iterator[bytes]:
    """Yield the triples of the entries in `ids`, as lines of N-Triples."""
    for nodes in descriptions(base, authority, ids):
        for term, about in nodes.items():
            yield from (f"{term} {name} {value} .\n".encode() for name in about for value in about[name])
