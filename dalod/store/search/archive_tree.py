"""The hierarchy of a store's archives: which levels and public records are directly part of which others."""

import json
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Sequence

from dalod.store.public_view import PublicView
from dalod.store.search.link_entry import number_of

Member = int
"""A member of a tree: a public record's serial, or minus an archival level's number in the link index."""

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
        self._parents: dict[Member, Sequence[Member]] = {}
        self._positions: dict[Member, _Position] = {}
        """Each member's position in the source. An archival level has the position of its first record."""
        self._children: dict[Member, list[Member]] = defaultdict(list)
        self._roots: dict[int, list[Member]] = {}
        self._counts: dict[Member, int] = {}
        self._find_roots(self._read(view))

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
            self._counts[member] = sum(not is_level(each) for each in seen - {member})
        return self._counts[member]

    def _read(self, view: PublicView) -> list[Member]:
        """Put each public record that is part of something under its parents, with the levels above it.

        Return members from which a climb through first parents reaches every top member and every circle.
        """
        rows = view._db.execute(
            "SELECT serial, collection, position, part FROM record_links CROSS JOIN public_records "
            f"USING (serial) WHERE length(part) AND {_HAS_GRAPH} ORDER BY collection, position"
        ).fetchall()
        members = self._read_parents(view, set(array("Q", b"".join(row[-1] for row in rows))))
        parents, positions, children = self._parents, self._positions, self._children
        starts = list(positions)
        # The records come in source order, so each list of children does too.
        for serial, collection, position, part in rows:
            above = [each for each in map(members.get, array("Q", part)) if each and each != serial]
            # If a record has both a parent record and a parent level, the parent record comes first.
            parents[serial] = tuple(sorted(above, key=is_level) if len(above) > 1 else above)
            positions[serial] = own = (collection, position)
            if not above:
                starts.append(serial)
            for member in parents[serial]:
                children[member].append(serial)
            for member in parents[serial]:
                while member not in positions:
                    positions[member] = own
                    for parent in parents[member]:
                        children[parent].append(member)
                        member = parent
                # The climb ended at the top, or came back to a level that it had passed.
                if positions[member] is own:
                    starts.append(member)
        return starts

    def _read_parents(self, view: PublicView, numbers: set[int]) -> dict[int, Member]:
        """Read the parent of every level, and the position of each record that is a parent.

        `numbers` has the link index's number of each node that a record is directly part of. Return, by number,
        the member for each of those nodes that is a level or a public record.
        """
        above = view.links.level_parents()
        members = {number: -number for number in numbers if number in above}
        others = {node.iri: number for number, node in view.links.nodes(numbers - members.keys()).items()}
        for serial, collection, position, iri in _public_records(view, others):
            members[others[iri]], self._positions[serial] = serial, (collection, position)
        # Any node that is above a level counts as a level too.
        while nodes := view.links.nodes(set(above.values()).difference(above)):
            above |= {number: number_of(node.parent) if node.parent else 0 for number, node in nodes.items()}
        self._parents = {-number: (-parent,) if parent in above else () for number, parent in above.items()}
        return members

    def _find_roots(self, starts: Sequence[Member]) -> None:
        """Climb from each of `starts` to a top member, and list each collection's top members in source order.

        A climb that runs in a circle is given a top, by removing the parents of one of the circle's members.
        """
        passed: set[Member] = set()
        tops = []
        for member in starts:
            walked: dict[Member, int] = {}
            while member not in passed and member not in walked and (above := self._parents.get(member)):
                walked[member], member = len(walked), above[0]
            if member in walked:
                member = min(list(walked)[walked[member] :], key=self._positions.__getitem__)
                for parent in self._parents.pop(member):
                    self._children[parent].remove(member)
                    if not self._children[parent]:
                        del self._children[parent]
            if member not in passed:
                tops.append(member)
            passed.update(walked, [member])
        roots = defaultdict(list)
        for member in sorted(tops, key=lambda top: (self._positions[top], is_level(top))):
            roots[self._positions[member][0]].append(member)
        self._roots = {
            number: top for number, top in roots.items() if any(each in self._children for each in top)
        }


def is_level(member: Member) -> bool:
    """Return whether a member of a tree is an archival level, and not a record."""
    return member < 0


def _public_records(view: PublicView, iris: Collection[str]) -> list[tuple[int, int, int, str]]:
    """Return (serial, collection's number, position, IRI) for each public record that has one of `iris`."""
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
