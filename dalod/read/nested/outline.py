"""The outline of a JSON or XML file: a tree with one node for all repetitions of a key or element."""

from __future__ import annotations

from collections.abc import Iterator

from dalod.core.field_names import fold

ANY_KEY = "\0"
"""The name of the outline node that represents all the ids in an object such as `{"A1": {…}, "A2": {…}}`."""

SAMPLES = 200
"""How many occurrences of a key or element are examined to build its node in the outline."""

_MAX_CHILDREN = 5000


class Outline:
    """A node in the outline of a JSON or XML file, which represents all occurrences of one key or element.

    `count` is how many occurrences were seen. `listed` is true if the key or element is a list or repeats.
    """

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.children: dict[str, Outline] = {}
        self.count = 0
        self.listed = False
        self.has_text = False
        self.is_attribute = False
        self.is_alias = False
        """Whether this node is a second entry for an XML element, named by its `name` or `field` attribute.

        An alias node is never a record.
        """
        self.dialect = ""
        """The kind of Dublin Core record that this XML element is, such as `oai`, or '' if none."""
        self.is_record = False
        self.route: dict[str, Outline] = {}
        """The child nodes that are records or contain records, by name."""

    @property
    def is_group(self) -> bool:
        """Whether the node holds other nodes, and no text of its own."""
        return bool(self.children) and not (self.has_text or self.is_alias)

    def child(self, name: str) -> Outline:
        """Return the child node called `name`, and create it if it is new.

        Once this node has `_MAX_CHILDREN` children, a new child is returned but not kept.
        """
        found = self.children.get(name)
        if found is None:
            found = Outline(name)
            if len(self.children) < _MAX_CHILDREN:
                self.children[name] = found
        return found

    def fields(self) -> set[str]:
        """Return the field names that a record would have if this node were the record.

        Nested names are joined with `-`, and all names are normalised with `fold`.
        """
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
"""A path through an outline: the nodes from the root down to one node."""
