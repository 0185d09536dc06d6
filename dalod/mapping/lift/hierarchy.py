"""Make the nodes of a hierarchy, such as fonds, series and file, level by level for a whole batch.

Every record of an archive can bring new levels. Described one by one, they would cost more than the items.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress
from operator import add
from typing import NamedTuple

from dalod.core.graphs import Graphs, Node, Terms
from dalod.core.item import LABEL, TYPE
from dalod.mapping.lift.nodes import NodeMaker


class _Level(NamedTuple):
    nodes: Sequence[Terms]
    labels: Sequence[Terms]
    """Each record's label at this level. It is empty for a record that skips the level."""
    parents: Sequence[Terms]


class Hierarchy(NamedTuple):
    """One path of nodes for each record of a batch, held as a column for each level."""

    maker: NodeMaker
    levels: list[_Level]

    @classmethod
    def of(cls, maker: NodeMaker, columns: Sequence[Sequence[str]]) -> Hierarchy:
        """Build the hierarchy from each level's column of labels, top level first."""
        levels = []
        above: Sequence[Terms] = [()] * len(columns[0])
        for texts in columns:
            labels = maker.labels(texts)
            keys = list(map(add, above, labels))
            distinct = dict.fromkeys(compress(keys, labels))
            named = dict(zip(distinct, zip(maker.names(distinct)), strict=True))
            levels.append(_Level(list(map(named.get, keys, above)), labels, above))
            above = levels[-1].nodes
        return cls(maker, levels)

    @property
    def lowest(self) -> Sequence[Terms]:
        """The node at the end of each record's path, to which its item links."""
        return self.levels[-1].nodes

    def one(self, row: int) -> tuple[Node, ...]:
        """Return the nodes on one record's path, each with its description."""
        found = ((nodes[row], labels[row], parents[row]) for nodes, labels, parents in self.levels)
        return tuple((node[0], self.maker.describe(label, parent)) for node, label, parent in found if label)

    def only(self, kept: Sequence[bool]) -> Hierarchy:
        """Return the hierarchy of just the records that `kept` marks."""
        return self._replace(
            levels=[_Level(*(list(compress(part, kept)) for part in level)) for level in self.levels]
        )

    def tables(self) -> Iterator[Graphs]:
        """Yield the descriptions of each level's distinct nodes."""
        for nodes, labels, parents in self.levels:
            if distinct := dict(compress(zip(nodes, zip(labels, parents, strict=True), strict=True), labels)):
                own, above = zip(*distinct.values(), strict=True)
                (terms,) = zip(*distinct, strict=True)
                yield Graphs(
                    terms, {TYPE: [self.maker.classes] * len(terms), LABEL: own, self.maker.parent: above}
                )
