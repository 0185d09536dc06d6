"""Build the nodes of a hierarchy, such as fonds, series and file, level by level for a whole batch.

Every record of an archive can add new nodes. Building those one at a time would take longer than building the
items themselves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, compress
from typing import NamedTuple

from dalod.core.graphs import Graphs, Node, Terms
from dalod.core.item import LABEL, TYPE
from dalod.mapping.lift.nodes import NodeMaker


class _Level(NamedTuple):
    """One level of a hierarchy: each record's node, label and parent node at that level."""

    nodes: Sequence[Terms]
    labels: Sequence[Terms]
    """Each record's label at this level, or () for a record that skips the level."""
    parents: Sequence[Terms]


class Hierarchy(NamedTuple):
    """The path of nodes (such as fonds, series, file) of each record of a batch, stored level by level."""

    maker: NodeMaker
    levels: list[_Level]

    @classmethod
    def of(cls, maker: NodeMaker, columns: Sequence[Sequence[str]]) -> Hierarchy:
        """Build the hierarchy from each level's column of labels, top level first."""
        levels = []
        above: Sequence[Terms] = [()] * len(columns[0])
        for texts in columns:
            labels = maker.labels(texts)
            levels.append(_Level(maker.children(above, labels), labels, above))
            above = levels[-1].nodes
        return cls(maker, levels)

    @property
    def lowest(self) -> Sequence[Terms]:
        """The lowest node of each record's path, which is the node that the record's item links to."""
        return self.levels[-1].nodes

    def one(self, row: int) -> tuple[Node, ...]:
        """Return the nodes on the path of the record at index `row`, as `(IRI, description)` pairs."""
        found = ((nodes[row], labels[row], parents[row]) for nodes, labels, parents in self.levels)
        return tuple((node[0], self.maker.describe(label, parent)) for node, label, parent in found if label)

    def only(self, kept: Sequence[bool]) -> Hierarchy:
        """Return a copy of the hierarchy with only the records whose flag in `kept` is true."""
        return self._replace(
            levels=[_Level(*(list(compress(part, kept)) for part in level)) for level in self.levels]
        )

    def tables(self) -> Iterator[Graphs]:
        """Yield a `Graphs` for each level, with the type, label and parent of each distinct node."""
        for nodes, labels, parents in self.levels:
            label_of = dict(compress(zip(nodes, labels, strict=True), labels))
            if len(label_of) < len(nodes):
                parents = list(dict(compress(zip(nodes, parents, strict=True), labels)).values())
            if terms := list(chain.from_iterable(label_of)):
                classes = [self.maker.classes] * len(terms)
                yield Graphs(
                    terms, {TYPE: classes, LABEL: list(label_of.values()), self.maker.parent: parents}
                )
