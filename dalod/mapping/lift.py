"""Lift a source record to its two-layer graph, by a mapping that is compiled once."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import NamedTuple
from urllib.parse import quote

from dalod import item
from dalod.elements import DC
from dalod.item import LABEL, ORDER, TYPE, order_of
from dalod.mapping.columns import Columns
from dalod.mapping.dating import bounds
from dalod.mapping.rules import Record, belong_together, compile_rules, paired
from dalod.mapping.spec import NODE_CLASSES, Field, Mapping, Rule
from dalod.mapping.values import EMPTY, FieldReader, Values
from dalod.memo import Memo
from dalod.model import Cell, Fault
from dalod.terms import PREFIXES, Description, Nodes, literal

ADMIN_PROPERTIES = {
    "project": item.PROJECT,
    "creator": item.PROJECT_CREATOR,
    "categories": item.CATEGORY,
    "id": item.ARCHIVE_ID,
    "hyperlink": item.HYPERLINK,
    "icon": item.ICON,
}
_ORDER_NAMES = {term: name for name, term in item.ORDERED.items()}

_Inputs = Callable[[list[Values]], "Values | tuple[Values, ...]"]
_Binding = tuple[
    list[tuple[int, int, Memo["str | tuple[Cell, ...]", Values]]], list[tuple[int, tuple[int, ...]]]
]


class Lifted(NamedTuple):
    public: Nodes
    """The item first, then the nodes that it refers to."""
    full: Nodes
    """With the private values too. The same object where there are none."""
    faults: tuple[Fault, ...]
    fields: Sequence[Values] = ()


def predicates_of(field: Field) -> tuple[str, ...]:
    """A private field without a property gets one from its name, so that shapes can check it."""
    if field.predicates or not field.private:
        return field.predicates
    name = re.sub(r"[^\w.-]", lambda match: quote(match[0], safe=""), field.name)
    return (f"<{PREFIXES['field']}{name}>",)


class Lifter:
    def __init__(self, mapping: Mapping, collection: str) -> None:
        fields = list(mapping.fields.values())
        self._slots = {field.name: slot for slot, field in enumerate(fields)}
        self._readers = [FieldReader(field, collection) for field in fields]
        self._cells = [Memo(reader.read) for reader in self._readers]
        self._source_slots = [self._slots[name] for name in mapping.source_fields]
        self._columns = Columns(mapping.source_fields)
        self._bindings = Memo(self._bind)
        self._blank = [EMPTY] * len(fields)
        self._made = []
        for slot, field in enumerate(fields):
            if field.read:
                self._made.append((slot, *self._compile_field(field)))
            elif field.made:
                self._blank[slot] = self._compile_field(field)[1][()]
        self._dating = [slot for slot, field in enumerate(fields) if field.dates_item]
        self._public = _Layer([field for field in fields if not field.private], self._slots, fields)
        self._private = _Layer([field for field in fields if field.private], self._slots, fields)
        self._private_slots = [slot for slot, field in enumerate(fields) if field.private]
        outputs = {DC[element]: rules for element, rules in mapping.dc.items()}
        outputs |= {ADMIN_PROPERTIES[key]: rules for key, rules in mapping.admin.items()}
        self._outputs = [(term, *self._compile_output(term, rules)) for term, rules in outputs.items()]
        self._layout: Description = {item.LAYOUT: (item.LINES,)} if mapping.layout == "lines" else {}

    def lift(
        self,
        term: str,
        description: Description,
        names: tuple[str, ...],
        cells: Sequence[str | tuple[Cell, ...]],
    ) -> Lifted:
        """`description` comes with the item's type, id and collection, and is filled in place."""
        record = self._read(names, cells)
        nodes = {term: description}
        self._public.add(record, term, nodes)
        faults = [fault for values in record if values.faults for fault in values.faults]
        for slot in self._dating:
            if dated := record[slot].dated:
                description.update(bounds(dated))
                if faults:
                    # The shapes judge the order of the item's own date.
                    judged = [fault for fault in record[slot].faults if fault.code == "date-backwards"]
                    faults = [fault for fault in faults if fault not in judged]
                break
        orders = []
        for predicate, inputs, memo in self._outputs:
            terms, order = memo[inputs(record)]
            if terms:
                description[predicate] = terms
                if order:
                    orders.append(order)
        description.update(self._layout)
        if orders:
            description[ORDER] = tuple(orders)
        full = nodes
        if self._private_slots and any(record[slot].terms for slot in self._private_slots):
            full = {**nodes, term: description.copy()}
            if marked := self._private.add(record, term, full, mark=True):
                full[term][item.PRIVATE_PROPERTY] = marked
        return Lifted(nodes, full, tuple(faults), record)

    def _read(self, names: tuple[str, ...], cells: Sequence[str | tuple[Cell, ...]]) -> list[Values]:
        record = self._blank.copy()
        single, several = self._bindings[names]
        for slot, place, read in single:
            record[slot] = read[cells[place]]
        for slot, places in several:
            record[slot] = self._cells[slot][_merged([cells[place] for place in places])]
        for slot, inputs, make in self._made:
            record[slot] = make[inputs(record)]
        return record

    def _bind(self, names: tuple[str, ...]) -> _Binding:
        found = list(zip(self._source_slots, self._columns.places(names), strict=True))
        single = [(slot, places[0], self._cells[slot]) for slot, places in found if len(places) == 1]
        return single, [(slot, places) for slot, places in found if len(places) > 1]

    def _inputs(self, names: Sequence[str]) -> tuple[_Inputs, dict[str, int]]:
        """What picks these fields from a record, as a cache key, and each field's place in that key."""
        places = {name: place for place, name in enumerate(names)}
        if not names:
            return lambda record: (), places
        return itemgetter(*(self._slots[name] for name in names)), places

    def _compile_field(self, field: Field) -> tuple[_Inputs, Memo[Values | tuple[Values, ...], Values]]:
        slot = self._slots[field.name]
        inputs, places = self._inputs(field.read)
        if field.levels:
            return inputs, Memo(lambda key: self._readers[slot].read_levels(paired(_as_record(key))))
        make = compile_rules(field.value, places)

        def read(key: Values | tuple[Values, ...]) -> Values:
            made = make(_as_record(key))
            if len(made) == 1 and not made[0][1]:
                return self._cells[slot][made[0][0]]
            distinct = len({path for _, path in made}) == len(made)
            return self._cells[slot][
                tuple((text, path if distinct else (index,), "") for index, (text, path) in enumerate(made))
            ]

        return inputs, Memo(read)

    def _compile_output(
        self, predicate: str, rules: Sequence[Rule]
    ) -> tuple[_Inputs, Memo[Values | tuple[Values, ...], tuple[tuple[str, ...], str]]]:
        inputs, places = self._inputs(list(dict.fromkeys(name for rule in rules for name in rule.read)))
        make = compile_rules(rules, places)
        name = _ORDER_NAMES.get(predicate)

        def write(key: Values | tuple[Values, ...]) -> tuple[tuple[str, ...], str]:
            made = make(key if isinstance(key, tuple) else (key,))
            if len(made) == 1:
                return (literal(made[0][0]),), ""
            terms = tuple(dict.fromkeys([literal(text) for text, _ in made]))
            return (terms, order_of(name, terms)) if name else (terms[:1], "")

        return inputs, Memo(write)


class _Layer:
    """Adds the clean values of some fields to a graph: the public ones, or the private ones."""

    def __init__(self, fields: list[Field], slots: dict[str, int], everything: list[Field]) -> None:
        uses = [
            (field, slots[field.name], predicate) for field in fields for predicate in predicates_of(field)
        ]
        self._uses = uses
        self._simple = [(slot, term) for field, slot, term in uses if not field.of and field.type != "entry"]
        self._entries = [(slot, term, field) for field, slot, term in uses if field.type == "entry"]
        self._details = [
            (slot, term, slots[field.of], everything[slots[field.of]])
            for field, slot, term in uses
            if field.of
        ]

    def add(self, record: list[Values], term: str, nodes: Nodes, mark: bool = False) -> tuple[str, ...]:
        """With `mark`, gives the properties that it filled."""
        description = nodes[term]
        for slot, predicate in self._simple:
            values = record[slot]
            if terms := values.terms:
                description[predicate] = (
                    _union(description[predicate], terms) if predicate in description else terms
                )
                if values.nodes:
                    nodes.update(values.nodes if not mark else values.nodes | nodes)
        for slot, predicate, field in self._entries:
            for entry, label in zip(
                _entry_nodes(term, field, record[slot]), record[slot].terms_by_text, strict=True
            ):
                description[predicate] = _union(description.get(predicate, ()), (entry,))
                nodes[entry] = {TYPE: (NODE_CLASSES["entry"],), LABEL: label}
        for slot, predicate, owner_slot, owner in self._details:
            if record[slot].terms:
                _describe(nodes, term, predicate, record[slot], owner, record[owner_slot])
        if not mark:
            return ()
        return tuple(dict.fromkeys(predicate for _, slot, predicate in self._uses if record[slot].terms))


def _describe(nodes: Nodes, term: str, predicate: str, values: Values, field: Field, owner: Values) -> None:
    """Say `values` of the owner's nodes, each of its own repetition."""
    subjects = (
        _entry_nodes(term, field, owner)
        if field.type == "entry"
        else [terms[0] for terms in owner.terms_by_text]
    )
    for subject, owner_path in zip(subjects, owner.paths, strict=True):
        for terms, path in zip(values.terms_by_text, values.paths, strict=True):
            if terms and belong_together(path, owner_path):
                # Descriptions are shared between records, so this one gets a copy.
                nodes[subject] = {
                    **nodes[subject],
                    predicate: _union(nodes[subject].get(predicate, ()), terms),
                }
                for node, about in (values.nodes or {}).items():
                    nodes.setdefault(node, about)


def _entry_nodes(term: str, field: Field, values: Values) -> list[str]:
    return [
        f"{term[:-1]}#{quote(field.name, safe='')}-{number}>" for number in range(1, len(values.texts) + 1)
    ]


def _union(old: tuple[str, ...], new: tuple[str, ...]) -> tuple[str, ...]:
    if len(new) == 1:
        return old if new[0] in old else old + new
    return tuple(dict.fromkeys(old + new))


def _as_record(key: Values | tuple[Values, ...]) -> Record:
    return key if isinstance(key, tuple) else (key,)


def _merged(cells: list[str | tuple[Cell, ...]]) -> tuple[Cell, ...]:
    return tuple(
        (text, (index, *path), language)
        for index, cell in enumerate(cells)
        for text, path, language in (((cell, (), ""),) if isinstance(cell, str) else cell)
    )
