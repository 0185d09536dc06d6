"""Keep a graph in the triple store for each public authority, with all of its entries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

import pyoxigraph
from pyoxigraph import NamedNode, RdfFormat

from dalod.authority.description import EntryDescriber, entry_iri
from dalod.authority.entries import Authority
from dalod.core.terms import Nodes
from dalod.store import authority_tables
from dalod.store.authority_rows import graph_iri
from dalod.store.public_authorities import public_graphs
from dalod.store.staff_view import StaffView

_AT_ONCE = 20_000


class AuthorityGraphs:
    """The changes that one write makes to the graphs of public authorities."""

    def __init__(self, view: StaffView) -> None:
        self._view = view
        self._stale: dict[str, set[tuple[str, str]] | None] = {}
        """The entries to write again, as (id, IRI), by authority. None means the whole graph."""

    def __bool__(self) -> bool:
        return bool(self._stale)

    def note(self, old: Authority | None, new: Authority, ids: Iterable[str] | None) -> None:
        """Queue an authority's change from `old` to `new`.

        `ids` has the ids of the changed entries, or is None if all changed.
        """
        was_public = bool(old and old.public)
        if not (was_public or new.public):
            return
        if old is None or ids is None or was_public != new.public:
            self._stale[new.name] = None
        elif (stale := self._stale.setdefault(new.name, set())) is not None:
            base, changed = self._view.base, set(ids)
            # An entry's link to its parent changes with the parent's IRI.
            changed |= {id for id, entry in new.entries.items() if entry.parent in changed}
            for each in (old, new):
                stale.update(
                    (id, entry_iri(base, each, each.entries[id])) for id in changed & each.entries.keys()
                )

    def apply(self, store: pyoxigraph.Store, from_nothing: bool) -> None:
        """Make the queued changes in `store`. With `from_nothing`, write every public authority's graph."""
        base = self._view.base
        pending = dict.fromkeys(public_graphs(self._view)) if from_nothing else self._stale
        for name, stale in pending.items():
            authority, graph = authority_tables.get(self._view, name), NamedNode(graph_iri(base, name))
            if stale is None:
                store.remove_graph(graph)
            for _, iri in stale or ():
                for quad in list(store.quads_for_pattern(NamedNode(iri), None, None, graph)):
                    store.remove(quad)
            if authority.public:
                ids = authority.entries if stale is None else {id for id, _ in stale}
                waiting = triple_lines(base, authority, ids)
                while some := list(islice(waiting, _AT_ONCE)):
                    load = store.bulk_load if len(some) == _AT_ONCE else store.load
                    load(b"".join(some), RdfFormat.N_TRIPLES, to_graph=graph, lenient=True)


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
