"""Hold the graphs of a batch's records as columns, one for each property.

A loop down one property's column runs in C, and a loop over records cannot. Lifting, validation and writing
all work that way, and a record's own graph is only put together where something needs it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, repeat
from typing import NamedTuple, Protocol

from dalod.core.terms import Description, Nodes

Terms = tuple[str, ...]
Node = tuple[str, Description]
Properties = dict[str, Sequence[Terms]]
"""A table of values: a column for each property, with an entry for each subject."""


class NodeColumn(Protocol):
    """The nodes, such as dates and agents, that each record of a batch describes beside its item."""

    def one(self, row: int) -> tuple[Node, ...]:
        """Return the nodes of the record in one row."""

    def only(self, kept: Sequence[bool]) -> NodeColumn:
        """Return the column with only the rows for which `kept` is true."""

    def tables(self) -> Iterable[Graphs]:
        """Return the distinct nodes of all records, as graphs in which those nodes are the subjects."""


class NodeList(NamedTuple):
    """A `NodeColumn` that holds each record's nodes in a plain list."""

    rows: Sequence[tuple[Node, ...]]
    varied: bool = False
    """Whether records may describe one node in different ways."""

    def one(self, row: int) -> tuple[Node, ...]:
        """Return the nodes of the record in one row."""
        return self.rows[row]

    def only(self, kept: Sequence[bool]) -> NodeList:
        """Return the column with only the rows for which `kept` is true."""
        return self._replace(rows=list(compress(self.rows, kept)))

    def tables(self) -> Iterable[Graphs]:
        """Return the distinct nodes of all records, as graphs in which those nodes are the subjects."""
        nodes = chain.from_iterable(self.rows[:1] if is_constant(self.rows) else self.rows)
        return [
            Graphs.of_nodes(
                {id(node[1]): node for node in nodes}.values() if self.varied else dict(nodes).items()
            )
        ]


@dataclass
class Graphs:
    """The graphs of a batch's records: a row for each item, a column for each property, and their other nodes."""

    items: Sequence[str]
    properties: Properties
    nodes: Sequence[NodeColumn] = ()

    @classmethod
    def of(cls, graphs: Sequence[Nodes]) -> Graphs:
        """Make the columns from separate graphs, each of which has its item as its first subject."""
        parts = [tuple(graph.items()) for graph in graphs]
        whole = cls.of_nodes([nodes[0] for nodes in parts])
        whole.nodes, whole.each = [NodeList([nodes[1:] for nodes in parts], varied=True)], list(graphs)
        return whole

    @classmethod
    def of_nodes(cls, nodes: Iterable[Node]) -> Graphs:
        """Make the columns from pairs of a subject and its description, with a row for each pair."""
        terms, about = tuple(zip(*nodes, strict=True)) or ((), ())
        predicates = dict.fromkeys(chain.from_iterable(about))
        return cls(terms, {name: list(map(dict.get, about, repeat(name), repeat(()))) for name in predicates})

    def __len__(self) -> int:
        return len(self.items)

    def column(self, predicate: str) -> Sequence[Terms]:
        """Return each item's values of a property."""
        return self.properties.get(predicate) or [()] * len(self.items)

    def one(self, row: int) -> Nodes:
        """Put together the graph of the record in one row, with its item as the first subject."""
        graph = {
            self.items[row]: {name: values[row] for name, values in self.properties.items() if values[row]}
        }
        for nodes in self.nodes:
            graph.update(nodes.one(row))
        return graph

    @cached_property
    def each(self) -> list[Nodes]:
        """Every record's own graph, in the order of the rows."""
        return list(map(self.one, range(len(self.items))))

    def only(self, kept: Sequence[bool]) -> Graphs:
        """Return the graphs of only the rows for which `kept` is true."""
        if all(kept):
            return self
        properties: Properties = {
            name: list(compress(values, kept)) for name, values in self.properties.items()
        }
        return Graphs(
            list(compress(self.items, kept)), properties, [column.only(kept) for column in self.nodes]
        )


def is_constant(column: Sequence[object]) -> bool:
    """Whether every row of a column has the same value, so that work on it can be done once.

    For speed, the answer is false if the first and the last value are equal but not the same object.
    """
    return bool(column) and column[0] is column[-1] and column.count(column[0]) == len(column)


def union(columns: Sequence[Sequence[Terms]]) -> Sequence[Terms]:
    """Merge columns row by row, into each subject's distinct values from any of them."""
    if len(columns) == 1:
        return columns[0]
    if all(map(is_constant, columns)):
        return [tuple(dict.fromkeys(chain(*(column[0] for column in columns))))] * len(columns[0])
    return list(map(tuple, map(dict.fromkeys, map(chain, *columns))))
