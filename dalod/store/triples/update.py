"""Apply a store's backlog to its triple store, as a new snapshot."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import pyoxigraph
from pyoxigraph import NamedNode, Quad, RdfFormat

from dalod.core.terms import Description, Nodes, text_of
from dalod.store.public_authorities import public_graphs
from dalod.store.public_view import Collection
from dalod.store.staff_view import StaffView
from dalod.store.triples import bulk, snapshots
from dalod.store.triples.authority_graphs import write_entries
from dalod.store.triples.backlog import Backlog

ShareProgress = Callable[[int, float], None]
"""A function that is told how many records are done, and what fraction of the work that is, from 0 to 1."""

_REPORT_EVERY = 500


def make_snapshot(view: StaffView, store: Path, progress: ShareProgress | None = None) -> Path:
    """Create a snapshot with all the public triples of `view`, and return its folder.

    The snapshot is a copy of the last one with the backlog applied, or else is made from nothing. `store` is
    the store's folder.
    """
    backlog = Backlog(view)
    last = snapshots.folder_of(store, backlog.last_snapshot)
    from_nothing = backlog.needs_rebuild() or not snapshots.is_whole(last)
    folder = snapshots.new(store, None if from_nothing else last)
    try:
        triples = pyoxigraph.Store(folder)
        fill = _load_everything if from_nothing else _apply_backlog
        loaded = fill(triples, view, progress)
        bulk.finish(triples, loaded)
    except BaseException as error:
        # The frames of the traceback would keep the Oxigraph store open.
        traceback.clear_frames(error.__traceback__)
        raise
    finally:
        # Dropping the last reference closes the Oxigraph store.
        triples = None  # type: ignore[assignment]
    snapshots.seal(folder)
    return folder


def _load_everything(triples: pyoxigraph.Store, view: StaffView, progress: ShareProgress | None) -> int:
    """Fill an empty triple store with the public records and authorities. Return the records' triple count."""
    tally = _Tally(sum(each.live for each in view.collections.values()), progress)
    loaded = 0
    for collection in view.collections.values():
        graphs = (record.graph() for record in view.in_order(collection))
        loaded += bulk.load(triples, collection.iri, tally.counting(graphs))
    for name in public_graphs(view):
        write_entries(triples, view, name, None)
    return loaded


def _apply_backlog(triples: pyoxigraph.Store, view: StaffView, progress: ShareProgress | None) -> int:
    """Apply the backlog to `triples`, a copy of the last snapshot. Return the added records' triple count."""
    backlog = Backlog(view)
    added, retired = backlog.added(), backlog.retired()
    tally = _Tally(sum(added.values()) + sum(retired.values()), progress)
    # Load first: the removal follows the new links to find which shared nodes are still used.
    loaded = sum(
        bulk.load(triples, view.collections[number].iri, tally.counting(backlog.new_graphs(number)))
        for number in added
    )
    for number in retired:
        collection = view.collections[number]
        remover = _Remover(triples, view, collection)
        for old in backlog.old_graphs(number):
            remover.remove_own(old)
        for old in tally.counting(backlog.old_graphs(number)):
            remover.remove_shared(old)
        if not collection.live:
            triples.remove_graph(NamedNode(collection.iri))
    for name, entries in backlog.stale_entries().items():
        write_entries(triples, view, name, entries)
    return loaded


class _Tally:
    """Counts the records that an update has reached, out of `total`, and reports the count to `progress`."""

    def __init__(self, total: int, progress: ShareProgress | None) -> None:
        self._total = total
        self._progress = progress
        self._done = 0

    def counting(self, graphs: Iterable[Nodes]) -> Iterator[Nodes]:
        """Yield each of `graphs`, and count it as one record."""
        for graph in graphs:
            if self._progress and self._done % _REPORT_EVERY == 0:
                self._progress(self._done, self._done / self._total)
            self._done += 1
            yield graph


class _Remover:
    """Removes old records' triples from a graph, except those that a live record still has."""

    def __init__(self, store: pyoxigraph.Store, view: StaffView, collection: Collection) -> None:
        self._store = store
        self._view = view
        self._collection = collection
        self._graph = NamedNode(collection.iri)
        self._settled: set[Quad] = set()

    def remove_own(self, old: Nodes) -> None:
        """Remove the item's triples that are in `old`, a record's former graph, and not in its current one.

        Call this before `remove_shared`, which follows links backwards to find the records that use a node.
        """
        item, about = next(iter(old.items()))
        current = self._quads(item, self._live(item).get(item, {}))
        self._replace(self._quads(item, about) - current, current)

    def remove_shared(self, old: Nodes) -> None:
        """Remove the triples about each node but the item in `old`, a record's former graph.

        A triple that any live record still has is kept.
        """
        for node, about in list(old.items())[1:]:
            if doubtful := self._quads(node, about) - self._settled:
                self._settled |= doubtful
                kept: set[Quad] = set()
                for graph in self._users(node):
                    kept |= self._quads(node, graph.get(node, {}))
                    if doubtful <= kept:
                        break
                self._replace(doubtful - kept, kept)

    def _replace(self, gone: set[Quad], kept: set[Quad]) -> None:
        """Remove the quads in `gone`, and restore any quad in `kept` that was removed as an equal value."""
        for quad in gone:
            self._store.remove(quad)
        # Oxigraph stores 53.5 and 53.50 as one value, so removing the old one may have taken the new.
        if any(isinstance(quad.object, pyoxigraph.Literal) and not quad.object.language for quad in gone):
            self._store.extend(kept)

    def _users(self, node: str) -> Iterator[Nodes]:
        """Yield the graphs of the live records that link to `node`, directly or through other nodes.

        The search is depth first, so that the first record is found quickly.
        """
        seen = {node}
        trail = [iter([node])]
        while trail:
            if (term := next(trail[-1], None)) is None:
                trail.pop()
            elif graph := self._live(term):
                yield graph
                if term == node:
                    trail.append(self._referrers(term, seen))
            else:
                trail.append(self._referrers(term, seen))

    def _referrers(self, term: str, seen: set[str]) -> Iterator[str]:
        for quad in self._store.quads_for_pattern(None, None, NamedNode(text_of(term)), self._graph):
            if (subject := str(quad.subject)) not in seen:
                seen.add(subject)
                yield subject

    def _live(self, term: str) -> Nodes:
        """Return the graph of the live record whose item is `term`, or {} if there is none."""
        key = self._collection.key_of(text_of(term))
        found = self._view.record_with_key(self._collection, key)
        return found.graph() if found else {}

    def _quads(self, subject: str, about: Description) -> set[Quad]:
        lines = "".join(
            f"{subject} {name} {value} {self._graph} .\n" for name in about for value in about[name]
        )
        return set(pyoxigraph.parse(lines, RdfFormat.N_QUADS))
