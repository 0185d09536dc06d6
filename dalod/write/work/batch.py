"""Look up the public values of a batch's items, a column at a time."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache, partial
from itertools import chain, islice, repeat
from operator import add
from typing import TypeVar

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.graphs import Graphs, NodeList, Properties, Terms, is_constant
from dalod.core.literal_texts import literal_texts
from dalod.core.terms import Nodes, text_of
from dalod.write.work.display_text import unlabelled
from dalod.write.work.model import Values
from dalod.write.work.nodes import NodeReader, in_order, literal_values, read_as, single_literal_values

T = TypeVar("T")

ValuesColumn = Sequence[Values]
"""Each record's values of some properties."""
_SAMPLE = 48
"""How many rows are sampled, to decide whether looking for equal rows would save time."""


def by_distinct(function: Callable[..., T], *columns: Sequence[Hashable]) -> Sequence[T]:
    """Call `function` with each row of `columns`, and return the results. Equal rows share one call.

    If the first rows all differ, no equal rows are looked for, because hashing every row is slow.

    >>> by_distinct(divmod, [7, 7, 9], [2, 2, 2])
    [(3, 1), (3, 1), (4, 1)]
    """
    if all(map(is_constant, columns)):
        return [function(*[column[0] for column in columns])] * len(columns[0])
    is_varied = len(set(islice(zip(*columns, strict=True), _SAMPLE))) >= _SAMPLE - 1
    return list(map(function if is_varied else cache(function), *columns))


class WorkBatch:
    """A batch's graphs, with the look-ups that reading works needs. Each look-up returns a column.

    "Clean" values are those of `dcterms:` and `cdwa:` properties, and "shown" values are the display texts
    of the `dc:` elements.
    """

    def __init__(self, graphs: Graphs) -> None:
        self._properties = _public_properties(graphs)
        self._nothing: Sequence[tuple[()]] = [()] * len(graphs)
        self._columns: dict[str, ValuesColumn] = {}
        self._predicates: dict[str, list[str]] = {}
        for predicate in self._properties:
            self._predicates.setdefault(read_as(predicate), []).append(predicate)
        self.collections = by_distinct(_collection, graphs.column(item.COLLECTION))
        """The IRI of each item's collection, or '' for an item that is in none."""
        collections = by_distinct("<{}/".format, self.collections)
        self.from_elsewhere = [not inside for inside in map(str.startswith, graphs.items, collections)]
        """Whether each item's IRI is outside its collection, as in third-party RDF."""
        self.readers = _readers(graphs, collections, self._terms(item.MENTION))
        """The reader of each record's nodes."""

    def values(self, *names: str, like: str = "") -> ValuesColumn:
        """Return the distinct values of the properties `names` and their sub-properties.

        These properties have no order, so the values are sorted by where the `dc:` element `like` mentions
        them, and then by code point.
        """
        predicates = [predicate for name in names for predicate in self._predicates.get(name, ())]
        if not predicates:
            return self._nothing
        found = concatenated(*map(self._column, predicates))
        if max(map(len, found)) < 2:
            return found
        return by_distinct(_like, found, self._terms(DC.get(like, "")), self.from_elsewhere)

    def text(self, name: str) -> Sequence[str]:
        """Return the text of each record's first value of the property `name`, or '' if it has none."""
        if name not in self._predicates:
            return [""] * len(self._nothing)
        predicate, *others = self._predicates[name]
        column = self._terms(predicate)
        if not others and (texts := _single_texts(column)):
            return texts
        return [values[0].text if values else "" for values in self.values(name)]

    def as_ordered(self, predicate: str) -> ValuesColumn:
        """Return the values of `predicate`, in the original order that `dalod:order` records.

        The values of an item whose IRI is outside its collection are sorted instead.
        """
        found = self._column(predicate)
        if not any(self.from_elsewhere):
            return found
        rows = zip(found, self.from_elsewhere, strict=True)
        return [tuple(sorted(values)) if is_foreign else values for values, is_foreign in rows]

    def shown(self, element: str) -> ValuesColumn:
        """Return the values of a `dc:` element, as the union catalogue shows them."""
        return self.as_ordered(DC[element])

    def extra_shown(self, element: str, clean: ValuesColumn) -> ValuesColumn:
        """Return each record's values of the `dc:` element `element` whose texts are not in `clean`.

        `clean` has each record's `dcterms:` or `cdwa:` values. If a record has any, only third-party RDF can
        have extra values, since the `dc:` elements that dalod makes repeat the same data.
        """
        if DC[element] not in self._properties or (all(clean) and not any(self.from_elsewhere)):
            return self._nothing
        return by_distinct(_extra, clean, self.shown(element), self.from_elsewhere)

    def clean_or_shown(self, element: str, *names: str) -> ValuesColumn:
        """Return the values of the properties `names`, plus what `extra_shown` finds in the `dc:` `element`.

        A value from the `dc:` element loses its leading label, such as `關鍵詞：`.
        """
        clean = self.values(*names, like=element)
        return concatenated(clean, by_distinct(without_labels, self.extra_shown(element, clean)))

    def _column(self, predicate: str) -> ValuesColumn:
        """Return the values of exactly the property `predicate`, in the graph's order."""
        if predicate not in self._properties:
            return self._nothing
        if predicate not in self._columns:
            self._columns[predicate] = self._read(predicate)
        return self._columns[predicate]

    def _read(self, predicate: str) -> ValuesColumn:
        """Return each record's terms of the property `predicate` as values."""
        terms = self._properties[predicate]
        if not is_constant(terms) and (texts := _single_texts(terms)):
            return single_literal_values(predicate, list(chain.from_iterable(terms)), texts)
        if all(term[0] == '"' for term in chain.from_iterable(terms[:1] if is_constant(terms) else terms)):
            return by_distinct(partial(literal_values, predicate), terms)
        return by_distinct(NodeReader.values, self.readers, terms, [predicate] * len(terms))

    def _terms(self, predicate: str) -> Sequence[Terms]:
        return self._properties.get(predicate, self._nothing)


def concatenated(*columns: Sequence[tuple[T, ...]]) -> Sequence[tuple[T, ...]]:
    """Join columns of tuples row by row into one column."""
    found, *others = [column for column in columns if any(column)] or columns[:1]
    for column in others:
        found = by_distinct(add, found, column)
    return found


def or_else(*columns: ValuesColumn) -> ValuesColumn:
    """Return, for each row, the values of the first of `columns` that has any."""
    found, *others = [column for column in columns if any(column)] or columns[:1]
    for column in others:
        found = [first or second for first, second in zip(found, column, strict=True)]
    return found


def without_labels(values: Values) -> Values:
    """Return `values` without the leading label of each text, such as `關鍵詞：`."""
    return tuple(value._replace(text=unlabelled(value.text)) for value in values)


def _single_texts(column: Sequence[Terms]) -> list[str] | None:
    """Return each record's stripped text if each has exactly one literal, without escapes, or else None."""
    terms = list(chain.from_iterable(column))
    texts = literal_texts(terms) if len(terms) == len(column) and all(column) else None
    return list(map(str.strip, texts)) if texts else None


def _like(values: Values, shown: Terms, from_elsewhere: bool) -> Values:
    """Return the distinct `values`, sorted by where the terms in `shown` mention them."""
    if len(values) < 2:
        return values
    said = literal_texts(shown) or list(map(text_of, shown))
    return in_order(values, "\n".join(sorted(said) if from_elsewhere else said))


def _extra(clean: Values, shown: Values, from_elsewhere: bool) -> Values:
    """Return one record's `dc:` values `shown` whose texts are not among its structured values `clean`.

    Return () if there are `clean` values, unless the record is from third-party RDF (`from_elsewhere`).
    """
    if clean and not from_elsewhere:
        return ()
    known = {value.text for value in clean}
    return tuple(value for value in shown if value.text not in known)


def _collection(terms: Terms) -> str:
    """Return the IRI among an item's `terms` of `dalod:collection`, or '' if there are no terms."""
    return min(terms, default="<>")[1:-1]


def _public_properties(graphs: Graphs) -> Properties:
    """Return the columns of `graphs`, without the values of the properties that a record marks as private."""
    marks = graphs.column(item.PRIVATE_PROPERTY)
    return graphs.properties | {
        name: [
            () if name in marked else terms for terms, marked in zip(graphs.column(name), marks, strict=True)
        ]
        for name in set(chain.from_iterable(marks))
    }


def _readers(graphs: Graphs, collections: Sequence[str], mentions: Sequence[Terms]) -> Sequence[NodeReader]:
    """Return a reader for each record's nodes. Records that describe their nodes alike share one reader."""
    private = graphs.column(item.PRIVATE_PROPERTY)
    is_varied = any(isinstance(column, NodeList) and column.varied for column in graphs.nodes)
    if is_varied or any(private) or any(mentions) or not is_constant(collections):
        each = (
            dict(chain.from_iterable([column.one(row) for column in graphs.nodes]))
            for row in range(len(graphs))
        )
        return list(map(NodeReader, each, collections, mentions, private))
    nodes: Nodes = {}
    for table in chain.from_iterable(column.tables() for column in graphs.nodes):
        rows = zip(*table.properties.values(), strict=True)
        nodes.update(zip(table.items, map(dict, map(zip, repeat(table.properties), rows)), strict=False))
    return [NodeReader(nodes, collections[0])] * len(graphs)
