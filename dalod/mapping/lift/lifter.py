"""Convert (lift) source records to RDF graphs, using a mapping that is compiled once.

A graph has two layers: the `dc:` elements as text, and the `dcterms:` and `cdwa:` properties.

A batch is processed column by column, because Python's built-in functions can then run the loops in C.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, repeat
from operator import add
from typing import NamedTuple

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.faults import Fault
from dalod.core.graphs import Graphs, NodeList, Properties, Terms, union
from dalod.core.item import ORDER
from dalod.core.messages import gettext
from dalod.core.records import RepetitionPath
from dalod.core.terms import Nodes
from dalod.mapping.delivery import DELIVERY_PROPERTIES
from dalod.mapping.field import Field
from dalod.mapping.identity import ItemNames
from dalod.mapping.images import ImageFinder
from dalod.mapping.lift.blur_conditions import BlurTester
from dalod.mapping.lift.date_agreement import disagreements
from dalod.mapping.lift.date_terms import BOUNDS, bounds_columns
from dalod.mapping.lift.entry_links import FieldLinks
from dalod.mapping.lift.entry_values import EntryNodes
from dalod.mapping.lift.field_columns import Cells, FieldColumns, SourceColumns
from dalod.mapping.lift.field_values import FieldColumn
from dalod.mapping.lift.node_details import predicates_of, with_details
from dalod.mapping.lift.rule_property import RuleProperty
from dalod.mapping.lift.strict_conditions import overlap
from dalod.mapping.spec import WITHHELD_COLUMN, Mapping
from dalod.mapping.withhold import Withholder

ADMIN_PROPERTIES = {
    "project": item.PROJECT,
    "creator": item.PROJECT_CREATOR,
    "categories": item.CATEGORY,
    "id": item.ARCHIVE_ID,
    "hyperlink": item.HYPERLINK,
    "icon": item.ICON,
}


class Lifted(NamedTuple):
    """The result of converting one record to RDF: its public graph, its full graph and its faults.

    The first node of each graph is the item. `fields` is None if the record was converted without a mapping.
    """

    public: Nodes
    full: Nodes
    """The record's graph including its private values."""
    faults: tuple[Fault, ...]
    fields: tuple[dict[str, FieldColumn], int] | None = None
    """The columns of the record's batch by field name, and the record's index in those columns."""


class LiftedBatch(NamedTuple):
    """The RDF graphs and faults of a batch of records, stored in columns. `Lifted` is the form for one
    record.
    """

    public: Graphs
    full: Graphs
    faults: Sequence[tuple[Fault, ...]]
    fields: Sequence[tuple[dict[str, FieldColumn], int] | None]

    @classmethod
    def of(cls, records: Sequence[Lifted]) -> LiftedBatch:
        """Combine records that were converted to RDF one at a time into a batch."""
        public = Graphs.of([record.public for record in records])
        has_private = any(record.full is not record.public for record in records)
        full = Graphs.of([record.full for record in records]) if has_private else public
        return cls(public, full, [record.faults for record in records], [record.fields for record in records])

    def one(self, row: int) -> Lifted:
        """Return the graphs and faults of the record at index `row` of the batch."""
        public = self.public.one(row)
        full = public if self.full is self.public else self.full.one(row)
        return Lifted(public, full, self.faults[row], self.fields[row])


class Lifter:
    """A converter of batches of source records to RDF graphs, compiled from one mapping."""

    def __init__(
        self,
        mapping: Mapping,
        collection: str,
        items: ItemNames | None = None,
        entries: dict[str, EntryNodes] | None = None,
    ) -> None:
        self._mapping = mapping
        self._fields = list(mapping.fields.values())
        self._source = SourceColumns((*mapping.source_fields, WITHHELD_COLUMN))
        self._entries = entries or {}
        self._columns = FieldColumns(mapping, collection, items, entries)
        self.links = (
            [FieldLinks(each, mapping, entries[each.authority]) for each in mapping.authority_fields]
            if entries
            else []
        )
        """One `FieldLinks` for each field that links to an authority."""
        self._withholder = Withholder(mapping)
        self._blurring = BlurTester(mapping)
        self._images = ImageFinder(mapping) if mapping.images.restricted else None
        outputs = {DC[element]: rules for element, rules in mapping.dc.items()}
        outputs |= {ADMIN_PROPERTIES[key]: rules for key, rules in mapping.admin.items()}
        outputs |= {DELIVERY_PROPERTIES[key]: rules for key, rules in mapping.delivery.items()}
        self._outputs = {
            predicate: RuleProperty(predicate, rules, mapping)
            for predicate, rules in outputs.items()
            if rules
        }

    def lift(
        self,
        terms: Sequence[str],
        given: Properties,
        shared: Nodes,
        names: Sequence[Terms],
        cells: Sequence[Cells],
    ) -> LiftedBatch:
        """Return the graphs of a batch, given each record's IRI (`terms`), field names and cells.

        `given` has properties that the items get besides those from the mapping. `shared` describes the nodes
        that those properties refer to.
        """
        count = len(terms)
        source = self._source.pick(names, cells)
        exact = self._blurring.exact_records(names, cells)
        columns = open_columns = self._columns.read(source, count, exact=exact)
        faults = self._faults(columns, count)
        for links in self.links:
            links.complete(columns, faults)
        if withheld := self._withholder.marks(names, cells, source[WITHHELD_COLUMN]):
            given = given | {item.WITHHELD: withheld}
        shown = self._date_bounds(columns, faults) | self._rule_values(columns, count)
        public = [field for field in self._fields if not field.private]
        properties = given | _clean_layer(public, columns) | shown
        marks: list[Sequence[Terms]] = [
            [self._written_by(field) if found else () for found in columns[field.name].terms]
            for field in self._fields
            if field.private and any(columns[field.name].terms)
        ]
        if self._images and (restricted := self._images.restricted_paths(names, cells)):
            open_columns, unrestricted = self._without_images(source, count, restricted, exact), properties
            for links in self.links:
                links.complete(open_columns, [()] * count)
            properties = given | _clean_layer(public, open_columns) | self._date_bounds(open_columns, [])
            properties |= self._rule_values(open_columns, count)
            icons = enumerate(properties.get(item.ICON, [()] * count))
            properties[item.ICON] = [() if row in restricted else icon for row, icon in icons]
            before = [*self._detail_texts(public, columns), *unrestricted.items()]
            after = [texts for _, texts in self._detail_texts(public, open_columns)]
            after += [properties.get(name, [()] * count) for name in unrestricted]
            marks.append([_changed(before, after, row) if row in restricted else () for row in range(count)])
        graphs = full = _assemble(terms, properties, shared, public, open_columns, self._is_linked)
        if marks:
            properties = (
                given | _clean_layer(self._fields, columns) | shown | {item.PRIVATE_PROPERTY: union(marks)}
            )
            full = _assemble(terms, properties, shared, self._fields, columns, self._is_linked)
        return LiftedBatch(graphs, full, faults, list(zip(repeat(columns), range(count))))

    def _is_linked(self, field: Field, term: str) -> bool:
        """Return whether a `term` among a field's values is an entry of the field's authority."""
        return field.authority in self._entries and term in self._entries[field.authority].by_term

    def _written_by(self, field: Field) -> Terms:
        """Return the properties that a field writes, including any link to `dalod:Mention` nodes."""
        if field.of and self._mapping.fields[field.of].authority:
            return (*predicates_of(field), item.PRIVATE_MENTION if field.private else item.MENTION)
        return predicates_of(field)

    def _detail_texts(
        self, fields: Iterable[Field], columns: dict[str, FieldColumn]
    ) -> list[tuple[str, Sequence[object]]]:
        """Return `(property, column of texts)` for each property that `fields` write outside the item.

        Only the fields with `type: entry` or with the option `of` are included.
        """
        detailed = [field for field in fields if predicates_of(field) and not _on_item(field)]
        texts: list[tuple[str, Sequence[object]]] = [
            (name, columns[field.name].shown) for field in detailed for name in self._written_by(field)
        ]
        owners = (field.of for field in detailed if field.of and self._mapping.fields[field.of].authority)
        return texts + [(item.MENTION, columns[name].shown) for name in owners]

    def _without_images(
        self,
        source: dict[str, Cells],
        count: int,
        restricted: dict[int, list[RepetitionPath]],
        exact: dict[str, list[bool]],
    ) -> dict[str, FieldColumn]:
        """Return a batch's columns without the values that describe restricted images.

        `restricted` has the repetition paths of those images, by the index of their record. `exact` is as
        for `FieldColumns.read`.
        """

        def is_public(row: int, path: RepetitionPath) -> bool:
            return not any(overlap(path, each) for each in restricted.get(row, ()))

        describing = self._mapping.images.description
        return self._columns.read(
            source,
            count,
            lambda name, column: column.only(is_public) if name in describing else column,
            exact,
        )

    def _faults(self, columns: dict[str, FieldColumn], count: int) -> list[tuple[Fault, ...]]:
        """Return each record's faults: those of its values, of empty required fields and of disagreeing
        dates.
        """
        faults: list[tuple[Fault, ...]] = [()] * count
        for found in columns.values():
            if found.faults:
                faults = list(map(add, faults, found.faults))
        for field in self._fields:
            if field.required:
                absent = (_required_fault(field.source_label),)
                filled = columns[field.name].shown
                faults = [
                    found if shown else found + absent for found, shown in zip(faults, filled, strict=True)
                ]
            for row in compress(range(count), columns[field.name].dated if field.agrees_with else ()):
                faults[row] += disagreements(field, self._mapping.fields[field.agrees_with], columns, row)
        return faults

    def _date_bounds(self, columns: dict[str, FieldColumn], faults: list[tuple[Fault, ...]]) -> Properties:
        """Return the earliest and latest dates of each item, from the first field that dates the item.

        That field's `date-backwards` warning is removed from `faults`, because SHACL validation reports a
        date that starts after it ends.
        """
        dating = [field.name for field in self._fields if field.dates_item and columns[field.name].dated]
        if not dating:
            return {}
        for row in compress(range(len(faults)), faults):
            own = next(
                (self._mapping.fields[name].source_label for name in dating if columns[name].dated[row]), None
            )
            faults[row] = tuple(
                fault for fault in faults[row] if (fault.code, fault.field) != ("date-backwards", own)
            )
        dated = columns[dating[0]].dated
        for name in dating[1:]:
            dated = [first or later for first, later in zip(dated, columns[name].dated, strict=True)]
        return dict(zip(BOUNDS, bounds_columns(dated), strict=True))

    def _rule_values(self, columns: dict[str, FieldColumn], count: int) -> Properties:
        """Apply the mapping's `dc`, `dacatalog` and `delivery` rules to a batch, and return their properties."""
        properties: Properties = {}
        orders: Sequence[Terms] = [()] * count
        for predicate, output in self._outputs.items():
            properties[predicate], order = output.values(columns, count)
            if any(order):
                orders = list(map(add, orders, order))
        if self._mapping.layout == "lines":
            properties[item.LAYOUT] = [(item.LINES,)] * count
        return properties | {ORDER: orders}


def _required_fault(name: str) -> Fault:
    message = gettext("{name} is empty, and is required. Fill in {name}.").format(name=name)
    return Fault("error", "required-field", message, name)


def _assemble(
    terms: Sequence[str],
    properties: Properties,
    shared: Nodes,
    fields: list[Field],
    columns: dict[str, FieldColumn],
    is_linked: Callable[[Field, str], bool],
) -> Graphs:
    """Build a batch's graphs from the items' IRIs (`terms`), their properties and the nodes of `fields`."""
    nodes = [found for field in fields if _on_item(field) and (found := columns[field.name].nodes)]
    filled = {predicate: values for predicate, values in properties.items() if any(values)}
    return with_details(
        Graphs(terms, filled, [NodeList([tuple(shared.items())] * len(terms)), *nodes]),
        fields,
        columns,
        is_linked,
    )


def _on_item(field: Field) -> bool:
    """Return whether a field's values go directly on the item, not on an entry or another field's node."""
    return bool(predicates_of(field)) and not field.of and field.type != "entry"


def _clean_layer(fields: Iterable[Field], columns: dict[str, FieldColumn]) -> Properties:
    """Return the properties, such as `dcterms:creator`, that `fields` give directly to a batch's items."""
    parts: dict[str, list[Sequence[Terms]]] = {}
    for field in fields:
        if _on_item(field) and any(terms := columns[field.name].terms):
            for predicate in predicates_of(field):
                parts.setdefault(predicate, []).append(terms)
    return {predicate: union(found) for predicate, found in parts.items()}


def _changed(before: list[tuple[str, Sequence[object]]], after: list[Sequence[object]], row: int) -> Terms:
    """Return the properties whose values in one `row` differ between the columns `before` and `after`.

    The full graph marks these properties as private, so that converting it again publishes no restricted
    image's description.
    """
    pairs = zip(before, after, strict=True)
    return tuple(name for (name, old), new in pairs if old[row] != new[row] and name != ORDER)
