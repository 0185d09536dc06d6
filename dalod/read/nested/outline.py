"""The outline of a JSON or XML file: a tree with one node for all repetitions of a key or element."""

from __future__ import annotations

from collections.abc import Iterator

from dalod.core.field_names import fold

ANY_KEY = "\0"
"""Stands for every key of an object that holds its records by id."""

SAMPLES = 200
"""How many repetitions of a node are looked into."""

_MAX_CHILDREN = 5000


class Outline:
    """One key or element in a file's outline.

    `count` is how often it was seen, and `listed` says that it is a list or repeats.
    """

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.children: dict[str, Outline] = {}
        self.count = 0
        self.listed = False
        self.has_text = False
        self.is_attribute = False
        self.is_alias = False
        """Whether the node lists an XML element again, under its `name` attribute. Such a node is never a record."""
        self.dialect = ""
        """The kind of Dublin Core record that the element is, or ''."""
        self.is_record = False
        self.route: dict[str, Outline] = {}
        """The children that are records or lead to them."""

    @property
    def is_group(self) -> bool:
        """Whether the node holds other nodes, and no text of its own."""
        return bool(self.children) and not (self.has_text or self.is_alias)

    def child(self, name: str) -> Outline:
        """Return the child with this name, and add it if it is new and there is room."""
        found = self.children.get(name)
        if found is None:
            found = Outline(name)
            if len(self.children) < _MAX_CHILDREN:
                self.children[name] = found
        return found

    def fields(self) -> set[str]:
        """Return the folded flat names that a record would have if this node were the record."""
        names = set()
        for child in self.children.values():
            name = fold(child.name)
            if child.has_text or not child.children:
                names.add(name)
            if child.children:
                names.update(f"{name}-{below}" for below in child.fields())
        return names

    def trails(self) -> Iterator[Trail]:
        """Yield the path to each node that could be a record, shallowest first."""
        level: list[Trail] = [(self,)]
        while level:
            yield from level
            level = [
                (*trail, child)
                for trail in level
                for child in trail[-1].children.values()
                if not (child.is_alias or child.is_attribute)
            ]

    def merge(self, other: Outline) -> None:
        """Add another node's counts and children to this node."""
        self.count += other.count
        self.listed |= other.listed
        self.has_text |= other.has_text
        for child in other.children.values():
            self.child(child.name).merge(child)


Trail = tuple[Outline, ...]
"""The nodes from the top of a file down to one of them."""
