"""The graphs of a batch's records, held property by property.

A loop down one property's column runs in C, and a loop over records cannot. Lifting, validation and
writing all work that way, and a record's own graph is only put together where something needs it.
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
"""For each property, each subject's values."""


class NodeColumn(Protocol):
    """Nodes that the records of a batch describe, beside their items."""

    def one(self, row: int) -> tuple[Node, ...]: ...

    def only(self, kept: Sequence[bool]) -> NodeColumn: ...

    def tables(self) -> Iterable[Graphs]:
        """The distinct nodes, as subjects."""


class NodeList(NamedTuple):
    rows: Sequence[tuple[Node, ...]]
    varied: bool = False
    """Whether records may describe one node in different ways."""

    def one(self, row: int) -> tuple[Node, ...]:
        return self.rows[row]

    def only(self, kept: Sequence[bool]) -> NodeList:
        return self._replace(rows=list(compress(self.rows, kept)))

    def tables(self) -> Iterable[Graphs]:
        nodes = chain.from_iterable(self.rows[:1] if is_constant(self.rows) else self.rows)
        return [
            Graphs.of_nodes(
                {id(node[1]): node for node in nodes}.values() if self.varied else dict(nodes).items()
            )
        ]


@dataclass
class Graphs:
    items: Sequence[str]
    properties: Properties
    nodes: Sequence[NodeColumn] = ()

    @classmethod
    def of(cls, graphs: Sequence[Nodes]) -> Graphs:
        """From graphs whose first subject is their item."""
        parts = [tuple(graph.items()) for graph in graphs]
        whole = cls.of_nodes([nodes[0] for nodes in parts])
        whole.nodes, whole.each = [NodeList([nodes[1:] for nodes in parts], varied=True)], list(graphs)
        return whole

    @classmethod
    def of_nodes(cls, nodes: Iterable[Node]) -> Graphs:
        terms, about = tuple(zip(*nodes, strict=True)) or ((), ())
        predicates = dict.fromkeys(chain.from_iterable(about))
        return cls(terms, {name: list(map(dict.get, about, repeat(name), repeat(()))) for name in predicates})

    def __len__(self) -> int:
        return len(self.items)

    def column(self, predicate: str) -> Sequence[Terms]:
        return self.properties.get(predicate) or [()] * len(self.items)

    def one(self, row: int) -> Nodes:
        """One record's graph, the item first."""
        graph = {
            self.items[row]: {name: values[row] for name, values in self.properties.items() if values[row]}
        }
        for nodes in self.nodes:
            graph.update(nodes.one(row))
        return graph

    @cached_property
    def each(self) -> list[Nodes]:
        return list(map(self.one, range(len(self.items))))

    def only(self, kept: Sequence[bool]) -> Graphs:
        if all(kept):
            return self
        properties: Properties = {
            name: list(compress(values, kept)) for name, values in self.properties.items()
        }
        return Graphs(
            list(compress(self.items, kept)), properties, [column.only(kept) for column in self.nodes]
        )


def is_constant(column: Sequence[object]) -> bool:
    return bool(column) and column[0] is column[-1] and column.count(column[0]) == len(column)


def union(columns: Sequence[Sequence[Terms]]) -> Sequence[Terms]:
    """Each subject's distinct values in any of the columns."""
    if len(columns) == 1:
        return columns[0]
    if all(map(is_constant, columns)):
        return [tuple(dict.fromkeys(chain(*(column[0] for column in columns))))] * len(columns[0])
    return list(map(tuple, map(dict.fromkeys, map(chain, *columns))))
