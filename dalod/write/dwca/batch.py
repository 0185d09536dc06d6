"""Read a batch of graphs as columns of text, with one cell for each record."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from dalod.core import item
from dalod.core.graphs import Graphs, Terms, is_constant
from dalod.core.terms import Nodes, text_of

T = TypeVar("T")

TableColumn = Sequence[str]
"""One column of a table. An empty cell is ''."""
TableColumns = dict[str, TableColumn]
"""A table's columns, keyed by each term's prefixed name, such as `dwc:locality`."""


def joined(texts: Iterable[str]) -> str:
    """Join the distinct, non-empty `texts` with the separator that Darwin Core recommends.

    >>> joined(["Wu", "", "Li", "Wu"])
    'Wu | Li'
    """
    return " | ".join(dict.fromkeys(filter(None, texts)))


def name_of(term: str, graph: Nodes) -> str:
    """Return a literal's text or a node's name. An IRI that has no name in `graph` gives its address."""
    about = graph.get(term)
    if about is None:
        return "" if term[0] == "_" else text_of(term)
    names = next((about[label] for label in item.LABELS if about.get(label)), ())
    return text_of(names[0]) if names else name_of(term, {})


def fill(columns: TableColumns, name: str, cells: TableColumn) -> None:
    """Put `cells` into the column `name` of `columns`, but only in the rows where that column is empty."""
    own = columns.get(name)
    columns[name] = [old or new for old, new in zip(own, cells, strict=True)] if own else cells


class OccurrenceBatch:
    """A reader of a batch's properties as table columns, with one cell of text for each record.

    A record's graph is assembled only if one of its values is a node that must be looked up.
    """

    def __init__(self, graphs: Graphs) -> None:
        self.graphs = graphs
        self._graphs: dict[int, Nodes] = {}

    @cached_property
    def iris(self) -> TableColumn:
        """Each item's IRI, without angle brackets."""
        return [text_of(term) for term in self.graphs.items]

    @cached_property
    def ids(self) -> TableColumn:
        """Each item's public id, or its IRI if it has no id."""
        return [id or address for id, address in zip(self.texts(item.ID), self.iris, strict=True)]

    def graph(self, row: int) -> Nodes:
        """Return the nodes other than the item in the graph of the record in `row`."""
        if row not in self._graphs:
            self._graphs[row] = dict(node for nodes in self.graphs.nodes for node in nodes.one(row))
        return self._graphs[row]

    def read(self, column: Sequence[Terms], reader: Callable[[Terms, Nodes], T]) -> list[T]:
        """Return `reader(values, nodes)` for each record's values in `column`. Equal values share a call."""
        rows = {column[0]: 0} if is_constant(column) else dict(zip(column, range(len(column)), strict=True))
        results = {
            terms: reader(terms, self.graph(row) if any(term[0] != '"' for term in terms) else {})
            for terms, row in rows.items()
        }
        return list(map(results.__getitem__, column))

    def texts(self, predicate: str) -> TableColumn:
        """Return each record's values of a property as one cell. A node is given by its name."""
        column = self.graphs.column(predicate)
        if max(map(len, column)) == 1:
            # Fast path: literals without escapes have their text between their only two quotes.
            whole = "".join([terms[0] if terms else '""' for terms in column])
            if "\\" not in whole and len(pieces := whole.split('"')) == 2 * len(column) + 1:
                return pieces[1::2]
        return self.read(column, lambda terms, graph: joined(name_of(term, graph) for term in terms))
