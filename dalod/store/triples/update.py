"""Apply one write's changes to the triple store, as a new snapshot."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import IO

import pyoxigraph
from pyoxigraph import NamedNode, Quad, RdfFormat

from dalod.core.graphs import Graphs
from dalod.core.terms import Description, Nodes, text_of
from dalod.output.documents import OutputDocument
from dalod.store.public_view import Collection
from dalod.store.record_codec import as_triples, unpack_graph
from dalod.store.staff_view import StaffView
from dalod.store.triples import snapshots
from dalod.store.triples.authority_graphs import AuthorityGraphs
from dalod.write.ntriples import NTriples
from dalod.write.writer import Chunk, WriterSettings

_BULK_BYTES = 4 << 20
_AT_ONCE = 500
_REMOVAL_COST = 4
"""How many records can be loaded in the time that it takes to remove one record's triples."""


class TripleUpdate:
    """A queue of the triples that one write adds to and removes from the triple store.

    The queue is kept on disk, since a write can involve millions of records.
    """

    def __init__(self, view: StaffView, folder: Path) -> None:
        self._view = view
        self._folder = folder
        self._added: dict[str, tuple[IO[bytes], OutputDocument]] = {}
        self.from_nothing = False
        self.authorities = AuthorityGraphs(view)
        view.db.execute("CREATE TEMP TABLE retired (collection, graph)")

    def add(self, collection: Collection, chunk: Chunk) -> None:
        """Queue triples to be added to a collection's graph."""
        if collection.iri not in self._added:
            file = tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115
            self._added[collection.iri] = file, OutputDocument(file, NTriples(WriterSettings("")))
        self._added[collection.iri][1].add(chunk)

    def retire(self, collection: Collection, serials: Sequence[int]) -> None:
        """Queue records' triples to be removed. Call this while the records still have their old contents."""
        query = "INSERT INTO retired SELECT ?, graph FROM contents WHERE serial = ?"
        self._view.db.executemany(query, [(collection.number, serial) for serial in serials])

    def apply(self, changed: bool) -> Path | None:
        """Create a snapshot of the triple store with the queued changes, and return its folder.

        Return None if the current snapshot is up to date. `changed` is whether any public record changed.
        """
        view = self._view
        current = snapshots.folder_of(self._folder, view.snapshot_name)
        (retired,) = view.db.execute("SELECT count(*) FROM retired").fetchone()
        live = sum(collection.live for collection in view.collections.values())
        lost = view.snapshot_name and not snapshots.is_whole(current)
        again = self.from_nothing or lost or (retired * _REMOVAL_COST > live and retired > _AT_ONCE)
        if not (changed or again or self.authorities) and view.snapshot_name:
            return None
        folder = snapshots.new(self._folder, None if again or not view.snapshot_name else current)
        if again:
            self._gather_everything()
        store = pyoxigraph.Store(folder)
        try:
            # Load first: the removal follows the new links to find which shared nodes are still used.
            for name, (file, _) in self._added.items():
                load = store.bulk_load if file.tell() > _BULK_BYTES else store.load
                file.seek(0)
                load(file, RdfFormat.N_TRIPLES, to_graph=NamedNode(name), lenient=True)
            if not again:
                self._remove_retired(store)
            self.authorities.apply(store, bool(again))
            store.flush()
        finally:
            # Dropping the references closes the Oxigraph store, which a traceback would keep open.
            load = store = None  # type: ignore[assignment]
        snapshots.seal(folder)
        return folder

    def close(self) -> None:
        """Discard the triples that are queued to be added."""
        for file, _ in self._added.values():
            with suppress(OSError):
                file.close()
        self._added = {}

    def _gather_everything(self) -> None:
        """Replace the queued additions with the triples of all live records, for a full rebuild."""
        self.close()
        for collection in self._view.collections.values():
            records = self._view.in_order(collection)
            while graphs := [record.graph() for record in islice(records, _AT_ONCE)]:
                self.add(collection, as_triples(Graphs.of(graphs)))

    def _remove_retired(self, store: pyoxigraph.Store) -> None:
        view = self._view
        for (number,) in view.db.execute("SELECT DISTINCT collection FROM retired").fetchall():
            collection = view.collections[number]
            remover = _Remover(store, view, collection)
            rows = view.db.execute("SELECT graph FROM retired WHERE collection = ?", (number,))
            for (blob,) in rows:
                remover.remove_own(unpack_graph(blob))
            for (blob,) in view.db.execute("SELECT graph FROM retired WHERE collection = ?", (number,)):
                remover.remove_shared(unpack_graph(blob))
            if not collection.live:
                store.remove_graph(NamedNode(collection.iri))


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
