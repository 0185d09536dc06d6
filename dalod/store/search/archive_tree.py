"""The hierarchy of a store's archives: which levels and public records are directly part of which others."""

import json
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence

from dalod.store.public_view import PublicView
from dalod.store.search.link_index import LinkedNode

Member = int | str
"""A member of a tree: a public record's serial, or an archival level's IRI."""

# True of every public record. Unless a query reads the graph, SQLite asks to read the table `contents` without
# naming the public view, and the public connection refuses.
_HAS_GRAPH = "length(graph)"
_Position = tuple[int, int]
"""A collection's number, and a position in that collection's source."""


class ArchiveTree:
    """The trees of all collections, at one state of the store. Threads may share one instance.

    A record whose parent is missing, withheld or deleted is at the top of its collection's tree. Where parents
    run in a circle, the member that comes first in the source is at the top.
    """

    def __init__(self, view: PublicView) -> None:
        self.state = view.state
        self.levels: dict[str, LinkedNode] = {}
        self._parents: dict[Member, Sequence[Member]] = {}
        self._positions: dict[Member, _Position] = {}
        """Each member's position in the source. An archival level has the position of its first record."""
        self._children: dict[Member, list[Member]] = {}
        self._roots: dict[int, list[Member]] = {}
        self._counts: dict[Member, int] = {}
        self._read(view)
        self._break_circles()
        self._arrange()

    def roots(self, collection: int) -> Sequence[Member]:
        """Return the top members of the collection with this number, in source order, or () if it has no tree."""
        return self._roots.get(collection, ())

    def children(self, member: Member) -> Sequence[Member]:
        """Return the members directly below `member`, in source order."""
        return self._children.get(member, ())

    def paths(self, member: Member) -> list[list[Member]]:
        """Return a path for each of a member's parents: the members from the top down to that parent."""
        paths = [[parent] for parent in self._parents.get(member, ())]
        for path in paths:
            while above := self._parents.get(path[-1]):
                path.append(above[0])
        return [path[::-1] for path in paths if member not in path]

    def siblings(self, member: Member) -> tuple[Sequence[Member], int]:
        """Return the children of a member's first parent, and the index of `member` among them.

        For a member without a parent, return ((), 0).
        """
        if not (parents := self._parents.get(member)):
            return (), 0
        children, position = self._children[parents[0]], self._positions.__getitem__
        return children, children.index(member, bisect_left(children, position(member), key=position))

    def count(self, member: Member) -> int:
        """Return how many public records are below `member`, at any depth."""
        if member not in self._children:
            return 0
        if member not in self._counts:
            seen, waiting = {member}, [member]
            while waiting:
                new = set(self._children[waiting.pop()]) - seen
                seen |= new
                waiting += [each for each in new if each in self._children]
            self._counts[member] = sum(isinstance(each, int) for each in seen - {member})
        return self._counts[member]

    def _read(self, view: PublicView) -> None:
        """Read the parents of each public record, and the source positions of those records and parents."""
        rows = view._db.execute(
            "SELECT serial, collection, position, part FROM record_links CROSS JOIN public_records "
            f"USING (serial) WHERE length(part) AND {_HAS_GRAPH} ORDER BY collection, position"
        ).fetchall()
        numbers = {part: array("Q", part) for part in {row[-1] for row in rows}}
        nodes = view.links.nodes({number for each in numbers.values() for number in each})
        members: dict[str, Member] = {}
        for serial, collection, position, iri in _public_records(view, nodes.values()):
            members[iri], self._positions[serial] = serial, (collection, position)
        for node in nodes.values():
            if node.kind == "level":
                members[node.iri] = node.iri
                self._add_level(view, node)
        # If a record has both a parent record and a parent level, the parent record comes first.
        parents = {
            part: sorted(
                (members[nodes[number].iri] for number in each if nodes[number].iri in members),
                key=lambda parent: isinstance(parent, str),
            )
            for part, each in numbers.items()
        }
        for serial, collection, position, part in rows:
            above = parents[part]
            self._parents[serial] = [each for each in above if each != serial] if serial in above else above
            self._positions[serial] = (collection, position)
            for level in above:
                while level in self.levels and level not in self._positions:
                    self._positions[level] = (collection, position)
                    level = next(iter(self._parents[level]), "")

    def _add_level(self, view: PublicView, level: LinkedNode | None) -> None:
        """Add an archival level and its ancestors to the tree, each with its parent."""
        while level and level.iri not in self.levels:
            self.levels[level.iri] = level
            above = self.levels.get(level.parent) or (view.links.node(level.parent) if level.parent else None)
            self._parents[level.iri] = [above.iri] if above else []
            level = above

    def _break_circles(self) -> None:
        """Break each cycle of parent links by removing one member's parents, so that every path has a top."""
        settled: set[Member] = set()
        for member in {above[0] for above in self._parents.values() if above}:
            walked: dict[Member, int] = {}
            while member not in settled and member not in walked and (above := self._parents.get(member)):
                walked[member], member = len(walked), above[0]
            if member in walked:
                self._parents[min(list(walked)[walked[member] :], key=self._positions.__getitem__)] = ()
            settled.update(walked)

    def _arrange(self) -> None:
        """List each member's children and each collection's top members, in source order."""
        children, roots = defaultdict(list), defaultdict(list)
        for member in sorted(self._positions, key=self._positions.__getitem__):
            parents = self._parents.get(member, ())
            for parent in parents:
                children[parent].append(member)
            if not parents:
                roots[self._positions[member][0]].append(member)
        self._children = dict(children)
        self._roots = {number: top for number, top in roots.items() if any(each in children for each in top)}


def _public_records(view: PublicView, nodes: Iterable[LinkedNode]) -> list[tuple[int, int, int, str]]:
    """Return (serial, collection's number, position, IRI) for each of `nodes` that is a public record."""
    iris = {node.iri for node in nodes if node.kind != "level"}
    keys = {collection.key_of(iri) for collection in view.collections.values() for iri in iris}
    rows = view._db.execute(
        "SELECT serial, collection, position, key FROM public_records "
        f"WHERE key IN (SELECT value FROM json_each(?)) AND {_HAS_GRAPH} ORDER BY serial",
        (json.dumps(list(keys)),),
    )
    # Of two records with one IRI, the site shows the one with the lower serial.
    found: dict[str, tuple[int, int, int, str]] = {}
    for serial, number, position, key in rows:
        if (iri := view.collections[number].iri_of(key)) in iris:
            found.setdefault(iri, (serial, number, position, iri))
    return list(found.values())
