"""Build the graphs of records that need no mapping: oai_dc and DACatalog XML.

Records that have the same fields in the same order are converted together, column by column.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain, repeat
from typing import Any

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.faults import Fault
from dalod.core.graphs import Graphs, NodeList, Properties, Terms, concatenated, union
from dalod.core.item import ORDER, ORDERED, record_order
from dalod.core.memo import Memo
from dalod.core.records import Cell
from dalod.core.terms import Description, Nodes, literal
from dalod.dates.western.leading_dash import is_doubtful
from dalod.mapping.dublin_fields import DublinField
from dalod.mapping.dublin_values import date_item, unlabelled
from dalod.mapping.field import DATING_PROPERTIES
from dalod.mapping.lift.date_terms import BOUNDS, bounds, has_bounds
from dalod.mapping.lift.lifter import LiftedBatch
from dalod.mapping.lift.nodes import NodeMaker

_Cells = Sequence[str | tuple[Cell, ...]]
_Table = dict[str, Sequence[tuple[Any, ...]]]
"""A column for each property of some records, and the columns `_AGENTS` and `_FAULTS`."""

_AGENTS, _FAULTS = "agents", "faults"


class DublinLifter:
    """A converter to RDF of records whose fields are Dublin Core elements, which needs no mapping.

    The `dc:` properties keep the text as typed, and the `dcterms:` properties get cleaned values.
    """

    def __init__(self, collection: str) -> None:
        agents = NodeMaker(collection, "agent")
        self._readings = Memo(dates.parse)
        self._fields: Memo[tuple[str, bool], DublinField] = Memo(
            lambda key: DublinField(*key, agents, self._readings)
        )
        self._orders = {term: Memo(partial(_order, term)) for term in ORDERED.values()}

    def lift(
        self,
        terms: Sequence[str],
        given: Properties,
        shared: Nodes,
        names: Sequence[tuple[str, ...]],
        cells: Sequence[_Cells],
    ) -> LiftedBatch:
        """Return the graphs and faults of a batch, given each record's IRI (`terms`), field names and cells.

        `given` has the properties that the items have already, and `shared` has nodes for every graph.
        """
        layouts: dict[tuple[str, ...], list[int]] = {}
        for row, layout in enumerate(names):
            layouts.setdefault(layout, []).append(row)
        tables = [self._table(layout, [cells[row] for row in rows]) for layout, rows in layouts.items()]
        table = _interleaved(tables, list(layouts.values()))
        nothing: Sequence[tuple[Any, ...]] = [()] * len(terms)
        agents, faults = table.pop(_AGENTS, nothing), table.pop(_FAULTS, nothing)
        orders = [
            list(map(order.__getitem__, table[term]))
            for term, order in self._orders.items()
            if term in table and max(map(len, table[term])) > 1
        ]
        properties = given | table | {ORDER: concatenated(orders or [nothing])}
        graphs = Graphs(
            terms,
            {predicate: values for predicate, values in properties.items() if any(values)},
            [NodeList([tuple((dict(own) | shared).items()) for own in agents])],
        )
        return LiftedBatch(graphs, graphs, faults, [None] * len(terms))

    def _table(self, names: tuple[str, ...], records: Sequence[_Cells]) -> _Table:
        """Convert the cells of records that all have the fields `names`."""
        parts: dict[str, list[Sequence[tuple[Any, ...]]]] = {}
        dating: dict[str, list[Sequence[tuple[str, ...]]]] = {}
        in_dacatalog = "DigiArchiveID" in names
        for name, cells in zip(names, zip(*records, strict=True), strict=True):
            field = self._fields[name, in_dacatalog]
            column = field.column(cells)
            for key, values in (
                (item.LAYOUT, column.layout),
                (field.given, column.given),
                (field.clean, column.clean),
                (_AGENTS, column.agents),
                (_FAULTS, column.faults),
            ):
                if key and any(values):
                    parts.setdefault(key, []).append(values)
            if field.clean in DATING_PROPERTIES:
                # Beside a dc:date, the qualified ones count as more of its values.
                dating.setdefault(DC["date"] if "date" in names else field.clean, []).append(column.texts)
        if dating:
            rows = zip(*map(concatenated, dating.values()), strict=True)
            dated = zip(*map(self._dates, repeat(tuple(dating)), rows), strict=True)
            for key, values in zip((*BOUNDS, _FAULTS), dated, strict=True):
                parts.setdefault(key, []).append(values)
        return {
            key: concatenated(columns) if key in (_AGENTS, _FAULTS) else union(columns)
            for key, columns in parts.items()
        }

    def _dates(self, predicates: Terms, texts: tuple[tuple[str, ...], ...]) -> tuple[tuple[Any, ...], ...]:
        """Return one item's values for each property in `BOUNDS`, and then the warnings about its dates.

        `texts` has the item's dates, as they were typed, for each of `predicates`.
        """
        if len(texts) == len(texts[0]) == 1:
            text = unlabelled(texts[0][0])
            reading = self._readings[text]
            if has_bounds(reading) and not is_doubtful(text, reading):
                return *bounds(((text, reading),)), ()
        found: Description = {}
        own = {name: tuple(map(literal, each)) for name, each in zip(predicates, texts, strict=True)}
        faults: list[Fault] = date_item(found, own, {})
        return *[found.get(name, ()) for name in BOUNDS], tuple(faults)


def _order(predicate: str, values: Terms) -> Terms:
    """Return the value of `dalod:order` that records the order of one property's `values`, or ()."""
    description = {predicate: values}
    record_order(description)
    return description.get(ORDER, ())


def _interleaved(tables: Sequence[_Table], rows: Sequence[Sequence[int]]) -> _Table:
    """Combine several tables into one. `rows[i]` has the index in the result of each row of `tables[i]`."""
    if len(tables) == 1:
        return tables[0]
    targets = list(chain(*rows))
    sources = sorted(range(len(targets)), key=targets.__getitem__)
    combined: _Table = {}
    for key in dict.fromkeys(chain(*tables)):
        values: list[tuple[Any, ...]] = []
        for table, own in zip(tables, rows, strict=True):
            values += table.get(key) or [()] * len(own)
        combined[key] = list(map(values.__getitem__, sources))
    return combined
