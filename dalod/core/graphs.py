"""Keep the RDF graphs of a batch of records as a table, with a column for each property.

A loop down one property's column runs in C, and a loop over records cannot. Mapping, validation and writing
all go by columns, and a record's own graph is only put together where something needs it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, repeat
from operator import add
from typing import NamedTuple, Protocol, TypeVar

from dalod.core.terms import Description, Nodes

T = TypeVar("T")

Terms = tuple[str, ...]
Node = tuple[str, Description]
Properties = dict[str, Sequence[Terms]]
"""A table of RDF values: a column for each property, in which each row has one subject's values."""


class NodeColumn(Protocol):
    """A column that gives, for each record of a batch, its nodes other than the item, such as agents."""

    def one(self, row: int) -> tuple[Node, ...]:
        """Return the nodes of the record in one row."""

    def only(self, kept: Sequence[bool]) -> NodeColumn:
        """Return a copy of this column without the rows for which `kept` is false."""

    def tables(self) -> Iterable[Graphs]:
        """Return the distinct nodes of all records, as `Graphs` tables with a row for each node."""


class NodeList(NamedTuple):
    """A `NodeColumn` that holds each record's nodes in a plain list."""

    rows: Sequence[tuple[Node, ...]]
    varied: bool = False
    """Whether two records may give different descriptions of the same node."""

    def one(self, row: int) -> tuple[Node, ...]:
        """Return the nodes of the record in one row."""
        return self.rows[row]

    def only(self, kept: Sequence[bool]) -> NodeList:
        """Return a copy of this column without the rows for which `kept` is false."""
        return self._replace(rows=list(compress(self.rows, kept)))

    def tables(self) -> Iterable[Graphs]:
        """Return the distinct nodes of all records, as one `Graphs` table with a row for each node."""
        nodes = chain.from_iterable(self.rows[:1] if is_constant(self.rows) else self.rows)
        return [
            Graphs.of_nodes(
                {id(node[1]): node for node in nodes}.values() if self.varied else dict(nodes).items()
            )
        ]


@dataclass
class Graphs:
    """The RDF graphs of a batch of records, as a table with a row for each record.

    `items` has each row's subject, and `properties` has a column for each property. `nodes` has the records'
    other nodes, such as dates and agents.
    """

    items: Sequence[str]
    properties: Properties
    nodes: Sequence[NodeColumn] = ()

    @classmethod
    def of(cls, graphs: Sequence[Nodes]) -> Graphs:
        """Build a `Graphs` table from one graph for each record. Each graph's first subject is its item."""
        parts = [tuple(graph.items()) for graph in graphs]
        whole = cls.of_nodes([nodes[0] for nodes in parts])
        whole.nodes, whole.each = [NodeList([nodes[1:] for nodes in parts], varied=True)], list(graphs)
        return whole

    @classmethod
    def of_nodes(cls, nodes: Iterable[Node]) -> Graphs:
        """Build a `Graphs` table from (subject, description) pairs, with a row for each pair."""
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
        """A separate graph for each record, in the order of the rows."""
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
    """Return whether every row of a column has the same value, so that a caller can process it only once.

    For speed, the answer is false if the first and the last value are equal but not the same object.
    """
    return bool(column) and column[0] is column[-1] and column.count(column[0]) == len(column)


def concatenated(columns: Sequence[Sequence[tuple[T, ...]]]) -> Sequence[tuple[T, ...]]:
    """Merge several columns row by row into one column, keeping duplicate values."""
    joined, *others = columns
    for column in others:
        joined = list(map(add, joined, column))
    return joined


def union(columns: Sequence[Sequence[Terms]]) -> Sequence[Terms]:
    """Merge several columns row by row into one column, dropping duplicate values within each row."""
    if len(columns) == 1:
        return columns[0]
    if all(map(is_constant, columns)):
        return [tuple(dict.fromkeys(chain(*(column[0] for column in columns))))] * len(columns[0])
    return [row if len(set(row)) == len(row) else tuple(dict.fromkeys(row)) for row in concatenated(columns)]
