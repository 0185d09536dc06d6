"""Find the nodes that each public graph of a batch links to, and the role of each, for the link index.

This runs in the workers. A change to what it finds needs a new `text_index.VERSION`.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, repeat

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF
from dalod.core.graphs import Graphs, Terms, is_constant, union
from dalod.core.memo import Memo
from dalod.core.terms import iri
from dalod.rights import rights_of
from dalod.store.numbered_nodes import NumberedNodes
from dalod.store.search.link_entry import (
    FACETS,
    IN_SCHEME,
    LICENCES,
    PART_OF,
    ROLE_OF,
    ROLES,
    Row,
    as_value,
    bare_row,
    described_row,
    is_point,
    name_row,
    parents_of,
)

LinkEntry = tuple[tuple[bytes, ...], tuple[Row, ...]]
"""The link index's data for one record, as a pair.

First come the numbers of the record's nodes in each of `ROLES`, as packed arrays. Second come the nodes' rows.
"""

_Found = defaultdict[str, dict[int, Row]]
"""The nodes that were found in one record so far: for each role, the nodes' rows by node number."""

_ELEMENT_ROLES = {DC["creator"]: "maker", DC["subject"]: "about"}
"""The role of each `dc:` property that is used as a fallback, when no other property fills that role."""
_RELATIONS = sorted(
    {term for term, name in ELEMENT_OF.items() if name == "relation"} - {PART_OF, iri("dcterms:hasFormat")}
)
_RIGHTS = (*item.TEXT_RIGHTS, item.IMAGE_RIGHTS)
_LABELLED = re.compile(r'"[^：]{1,16}：')
_NO_NODES = dict.fromkeys(ROLES, b"")


def entries(graphs: Graphs, nodes: NumberedNodes) -> list[LinkEntry]:
    """Make the link index's entry for each record of a batch. `nodes` has the numbered nodes of `graphs`."""
    finder = _Finder(graphs, nodes)
    return list(map(finder.entry, range(len(graphs)), graphs.items, nodes.of_record))


class _Finder:
    """Makes the link entries of one batch, after doing by column or by distinct node all that it can."""

    def __init__(self, graphs: Graphs, nodes: NumberedNodes) -> None:
        self._rows = [described_row(*node) for node in nodes.distinct]
        self._parents = [parents_of(about) for _, about in nodes.distinct]
        self._values = _values_by_role(graphs)
        self._relations = _merged(graphs, _RELATIONS)
        self._maybe_items = _merged(graphs, [name for name in graphs.properties if _has_item(graphs, name)])
        self._licences = list(
            map(Memo(_licences).__getitem__, zip(*map(graphs.column, _RIGHTS), strict=True))
        )
        self._collections = graphs.column(item.COLLECTION)
        self._schemes = graphs.column(IN_SCHEME)
        if any(schemes := [about.get(IN_SCHEME, ()) for _, about in nodes.distinct]):
            self._schemes = [
                (*of_item, *chain.from_iterable(map(schemes.__getitem__, own.values())))
                for of_item, own in zip(self._schemes, nodes.of_record, strict=True)
            ]

    def entry(self, place: int, subject: str, own: dict[str, int]) -> LinkEntry:
        """Make the entry of the record at index `place`. `subject` is its item, and `own` numbers its nodes."""
        head, is_ours, _ = subject.rpartition("/item/")
        items = head + is_ours if is_ours else subject
        found: _Found = defaultdict(dict)
        passed = {subject, *self._collections[place]}
        for role, column in self._values.items():
            for term in column[place]:
                if term in own:
                    passed.update(self._add_node(found, role, term, subject, own))
                elif row := _undescribed_row(role, term, items):
                    found[role][row[0]] = row
                    if role == "within":
                        found["part"][row[0]] = row
        for row in self._linked_items(place, subject, items, own):
            found["link"][row[0]] = row
        for role, term, row in self._licences[place]:
            found[role][row[0]] = row
            passed.add(term)
        inside = subject[:-1] + "#"
        for term in own:
            if term not in passed and not term.startswith(inside):
                row = self._rows[own[term]]
                found["other"][row[0]] = row
        for term in self._schemes[place]:
            if term[0] == "<" and term not in own:
                row = bare_row(term, "scheme")
                found["other"][row[0]] = row
        packed, rows = _NO_NODES.copy(), {}
        for role, by_number in found.items():
            packed[role] = array("Q", [*by_number]).tobytes()
            rows.update(by_number)
        return tuple(packed.values()), tuple(rows.values())

    def _add_node(self, found: _Found, role: str, term: str, subject: str, own: dict[str, int]) -> list[str]:
        """Add the node `term` and its ancestors to `found` in `role`, and return the terms of the added nodes."""
        described = self._rows[own[term]]
        if not (row := as_value(described, subject)):
            return []
        found["point" if role == "place" and is_point(row) else role][row[0]] = row
        if role == "within":
            found["part"][row[0]] = row
        added = [term]
        # The list grows as each node adds its parents. A node is added once, even if links run in a circle.
        for below in added if row is described else ():
            for above in self._parents[own[below]]:
                if above in own and above not in added:
                    added.append(above)
                    row = self._rows[own[above]]
                    found[role][row[0]] = row
        return added

    def _linked_items(self, place: int, subject: str, items: str, own: dict[str, int]) -> list[Row]:
        """Return the rows of the other items that a record links to.

        They are its relations, and its values that start with `items` and that its graph does not describe.
        """
        rows = []
        for term in self._relations[place]:
            if term[0] == "<" and not term.startswith(items):
                rows.append(self._rows[own[term]] if term in own else bare_row(term, "item"))
        for term in self._maybe_items[place]:
            if term.startswith(items) and term != subject and term not in own:
                rows.append(bare_row(term, "item"))
        return rows


def _values_by_role(graphs: Graphs) -> dict[str, Sequence[Terms]]:
    """Return a column of the items' values for each role that a property of the batch gives."""
    names = defaultdict(list)
    for name in filter(graphs.properties.__contains__, ROLE_OF):
        names[ROLE_OF[name]].append(name)
    values = {role: _merged(graphs, each) for role, each in names.items()}
    for name, role in _ELEMENT_ROLES.items():
        if name in graphs.properties:
            # A value with a label, such as 關鍵詞：竹、木, is a text for display, and names no one thing.
            values[role] = [
                terms or tuple([term for term in fallback if not _LABELLED.match(term)])
                for terms, fallback in zip(values.get(role, repeat(())), graphs.column(name), strict=False)
            ]
    return {role: values[role] for role in ROLES if role in values}


def _merged(graphs: Graphs, names: Iterable[str]) -> Sequence[Terms]:
    """Return one column with each item's values of all the properties `names`."""
    columns = [graphs.properties[name] for name in names if name in graphs.properties]
    return union(columns) if columns else [()] * len(graphs)


def _has_item(graphs: Graphs, name: str) -> bool:
    """Return whether any value of the property `name` may be the IRI of an item."""
    column = graphs.properties[name]
    return "/item/" in "".join(column[0] if is_constant(column) else chain.from_iterable(column))


def _undescribed_row(role: str, term: str, items: str) -> Row | None:
    """Return the row of a value that is a text or an IRI without a description, or None if it is not indexed.

    `items` is the start of the IRIs of the collection's items.
    """
    if term[0] == '"':
        return name_row(term) if role in FACETS else None
    if role == "within":
        return bare_row(term, "item") if term[0] == "<" else None
    return bare_row(term, "") if role in FACETS and not term.startswith(items) else None


def _licences(values: tuple[Terms, ...]) -> list[tuple[str, str, Row]]:
    """Return (role, term, row) for each licence among an item's values of the properties `_RIGHTS`.

    A licence's row is the same however a record describes that licence.
    """
    rights = rights_of(dict(zip(_RIGHTS, values, strict=True)))
    return [
        (role, licence.term, described_row(*licence.node()))
        for role, licences in zip(LICENCES, (rights.text, rights.images), strict=True)
        for licence in licences
    ]
