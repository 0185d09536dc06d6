"""Number the distinct nodes of a batch of records, so that a node that records share is processed only once."""

from __future__ import annotations

from typing import NamedTuple

from dalod.core.graphs import Graphs, Node


class NumberedNodes(NamedTuple):
    """The nodes other than the items, such as agents and places, in the graphs of a batch of records."""

    distinct: list[Node]
    """Each node's term and description. A node that records describe differently is listed more than once."""
    of_record: list[dict[str, int]]
    """For each record, a dict from the term of each of its nodes to that node's index in `distinct`."""

    @classmethod
    def of(cls, graphs: Graphs) -> NumberedNodes:
        """Collect and number the nodes of `graphs`."""
        distinct: list[Node] = []
        latest: dict[str, int] = {}
        of_record: list[dict[str, int]] = [{} for _ in graphs.items]
        for column in graphs.nodes:
            for own, nodes in zip(of_record, map(column.one, range(len(graphs))), strict=True):
                for node in nodes:
                    number = latest.get(term := node[0])
                    if number is None or distinct[number] != node:
                        number = latest[term] = len(distinct)
                        distinct.append(node)
                    own[term] = number
        return cls(distinct, of_record)
