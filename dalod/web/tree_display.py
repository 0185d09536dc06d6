"""Prepare an archive's tree for pages: the parts of a collection, level or record, and a record's path."""

import threading
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flask import current_app, request

from dalod.store.images.public_pictures import pictures_of
from dalod.store.public_view import Collection, PublicView
from dalod.store.search.archive_tree import ArchiveTree, Member, is_level
from dalod.store.search.link_entry import number_of
from dalod.web.addresses import Addresses
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import language, page_numbers

PAGE_SIZE = 50
_UNFOLDED_ROWS = 30
"""The most rows that a list of an archive's contents may reach by expanding its deeper levels."""
_LONGEST_PATH = 20
_BUILDING = threading.Lock()


class Branch(NamedTuple):
    """An archival level or a record, as a row in a tree of contents or a step in a breadcrumb trail."""

    name: str
    address: str
    records_below: int
    """How many public records are below the level or record, at any depth."""
    record: RecordDisplay | None
    below: Sequence["Branch"] = ()


class Parts(NamedTuple):
    """One page of the direct children of a collection, an archival level or a record."""

    branches: Sequence[Branch]
    total: int
    """How many levels and records there are on all the pages together."""
    number: int
    numbers: Sequence[int]
    """The numbers of the pages to link to."""


class Neighbours(NamedTuple):
    """A record's previous and next siblings in an archive, and its position (from 1) among `total`."""

    previous: Branch | None
    next: Branch | None
    rank: int
    total: int


class TreeDisplay:
    """The store's archival trees, as the current request's page shows them."""

    def __init__(self, view: PublicView, addresses: Addresses) -> None:
        self._view = view
        self._addresses = addresses
        self._tree = archive_tree(view)

    def top(self, collection: Collection) -> Parts | None:
        """Return a page of the top of a collection's archival tree, or None if it has no such tree."""
        return self._page(self._tree.roots(collection.number), set())

    def parts(self, whole: int | str) -> Parts | None:
        """Return a page of the children of a record or an archival level, or None if it has none.

        `whole` is the record's serial or the level's IRI.
        """
        member = -number_of(whole) if isinstance(whole, str) else whole
        return self._page(self._tree.children(member), {member})

    def paths(self, member: Member) -> list[list[Branch]]:
        """Return a breadcrumb trail from the top of the archive down to each parent of `member`.

        A very long trail keeps only its last steps.
        """
        paths = [path[-_LONGEST_PATH:] for path in self._tree.paths(member)[:_LONGEST_PATH]]
        branches = self._branches(each for path in paths for each in path)
        return [[branches[each] for each in path] for path in paths]

    def neighbours(self, member: Member) -> Neighbours | None:
        """Return the siblings on either side of `member` under its first parent, or None if it has none."""
        siblings, index = self._tree.siblings(member)
        if len(siblings) < 2:
            return None
        sides = [siblings[each] if 0 <= each < len(siblings) else None for each in (index - 1, index + 1)]
        branches = self._branches(each for each in sides if each is not None)
        before, after = (None if each is None else branches[each] for each in sides)
        return Neighbours(before, after, index + 1, len(siblings))

    def _page(self, members: Sequence[Member], above: set[Member]) -> Parts | None:
        """Return the page of `members` that `?parts=` asks for, or None if `members` is empty.

        A short list also shows the members' descendants. The members in `above` are never expanded, which
        stops a cycle.
        """
        if not members:
            return None
        asked = max(request.args.get("parts", 1, type=int), 1)
        number, numbers = page_numbers(asked, len(members), PAGE_SIZE)
        listed = members[(number - 1) * PAGE_SIZE : number * PAGE_SIZE]
        rows, deepest = list(listed), list(listed)
        unfolded: set[Member] = set()
        while parents := [each for each in deepest if self._tree.children(each)]:
            size = sum(len(self._tree.children(each)) for each in parents)
            if len(rows) + size > _UNFOLDED_ROWS or not (above | unfolded).isdisjoint(parents):
                break
            unfolded.update(parents)
            deepest = [child for each in parents for child in self._tree.children(each)]
            rows += deepest
        branches = self._branches(rows, counted=True)

        def with_below(member: Member) -> Branch:
            children = self._tree.children(member) if member in unfolded else ()
            unfolded.discard(member)
            return branches[member]._replace(below=[*map(with_below, children)])

        return Parts([*map(with_below, listed)], len(members), number, numbers)

    def _branches(self, members: Iterable[Member], counted: bool = False) -> dict[Member, Branch]:
        """Return a branch for each of `members`. Its `records_below` is 0 unless `counted` is true."""
        wanted = set(members)
        serials = [each for each in wanted if not is_level(each)]
        records = {shown.record.serial: shown for shown in displays(self._view, serials)}
        numbers = [-each for each in wanted if is_level(each)]
        levels = self._view.links.nodes(numbers) if numbers else {}
        branches: dict[Member, Branch] = {}
        for member in wanted:
            count = self._tree.count(member) if counted else 0
            if is_level(member):
                level = levels[-member]
                branches[member] = Branch(level.name(language()), self._addresses.of(level.iri), count, None)
            else:
                shown = records[member]
                branches[member] = Branch(shown.title, self._addresses.of(shown.record.iri), count, shown)
        return branches


def archive_tree(view: PublicView) -> ArchiveTree:
    """Return the trees of the store's archives, from a cache that lasts until the next write."""
    with _BUILDING:
        tree: ArchiveTree | None = current_app.extensions.get("dalod.archive_tree")
        if tree is None or tree.state != view.state:
            tree = current_app.extensions["dalod.archive_tree"] = ArchiveTree(view)
        return tree


def displays(view: PublicView, serials: Sequence[int]) -> list[RecordDisplay]:
    """Return the public records with these serials, in the order given, each with its pictures."""
    if not serials:
        return []
    pictures = pictures_of(view, serials)
    return [RecordDisplay(each, pictures.get(each.serial, ())) for each in view.records_with_serials(serials)]
