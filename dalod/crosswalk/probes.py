"""Make trial records whose values can be recognised in any output format, and convert them to RDF.

A probe is one field of a trial record. A computed field gets its trial value directly, as a source field
does, so that the value suits the field's type whatever its templates would give.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from dalod.core import item
from dalod.core.graphs import Graphs, Properties
from dalod.core.iris import path_segment
from dalod.core.terms import Nodes, iri, literal, literals
from dalod.mapping.field import Field
from dalod.mapping.lift.lifter import Lifter
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Images, Mapping

COLLECTION = "https://trial.example/collection"
"""The IRI of the collection that the trial records belong to."""
MARK = re.compile("zq[0-9]+qz")
"""Matches a marker word, such as `zq7qz`, by which a trial text or web address is found in the output."""

_PAIRS = {
    "date": ("1{number:03}-03-05", "1{number:03}-04-16"),
    "number": ("1{number}", "2{number}"),
    "measurement": ("1{number} cm", "2{number} cm"),
    "dcmitype": ("PhysicalObject", "Sound"),
    "rights": ("CC BY 4.0", "CC BY-NC 4.0"),
    "language": ("en", "fr"),
    "latitude": ("23.{number}", "24.{number}"),
    "longitude": ("120.{number}", "121.{number}"),
    "point": ("23.{number}, 120.{number}", "24.{number}, 121.{number}"),
}
"""Templates of two different trial values, for each kind of value that cannot contain a marker word."""
_KIND_OF_TEXT = {
    iri("dcterms:language"): "language",
    iri("dwc:eventDate"): "date",
    iri("dwc:dateIdentified"): "date",
    **dict.fromkeys(map(iri, ("rdfs:seeAlso", "owl:sameAs", "skos:exactMatch")), "link"),
}
"""The kind of trial value to use for a plain text field, by the RDF property that it is mapped to."""

TrialRecord = dict[str, str]
"""A trial record: the text of each probe, by the probe's name."""


class Probe(NamedTuple):
    """One field of a trial record."""

    name: str
    fields: tuple[str, ...]
    """The name of the field being tested, followed by the input field's name for a level or a coordinate."""
    text: str
    other: str = ""
    """A second trial value, or '' if `text` contains a marker word that can be searched for.

    The outputs for the two values are compared, and the paths that differ are where the field is written.
    """
    needs: tuple[str, ...] = ()
    """The names of the probes that must be filled too, such as that of the field named by the option `of`."""


class Trial:
    """A made-up value (a probe) for each published field, and a converter of trial records to RDF.

    If `conditional` is true, every rule of the mapping applies, whatever its conditions. Otherwise only the
    rules that always apply are kept. `addresses` names the fields that are known to contain web addresses.
    """

    def __init__(self, mapping: Mapping, addresses: Collection[str], conditional: bool) -> None:
        dc, admin, delivery = (
            {key: tuple(simple_rules(rules, conditional)) for key, rules in section.items()}
            for section in (mapping.dc, mapping.admin, mapping.delivery)
        )
        self._mapping = replace(mapping, dc=dc, admin=admin, delivery=delivery)
        id = mapping.id.shown if mapping.id else ()
        self._id = () if any(mapping.fields[name].private for name in id) else id
        self._kinds = dict.fromkeys(addresses, "link")
        for kind, rules in (
            ("link", (*admin.get("hyperlink", ()), *admin.get("icon", ()))),
            ("date", dc.get("date", ())),
            ("language", (*dc.get("language", ()), *delivery.get("language", ()))),
        ):
            self._kinds |= dict.fromkeys(_leading_fields(rules), kind)
        self.probes: dict[str, Probe] = {}
        self._numbers = count(1)
        self._fields: dict[str, Field] = {}
        shown = {name for rule in self._mapping.published_rules for name in rule.shown}
        for field in mapping.fields.values():
            if (field.predicates and not field.private) or field.name in shown or field.name in self._id:
                self._add(field)
        simple = replace(self._mapping, fields=self._fields, withhold=(), images=Images(), guard_fields={})
        self._lifter = Lifter(simple, COLLECTION)

    def graphs(self, records: Sequence[TrialRecord]) -> Graphs:
        """Return the public graphs of trial `records`."""
        ids = ["-".join(record.get(name, "1") for name in self._id) or "1" for record in records]
        collection = f"<{COLLECTION}>"
        given: Properties = {
            item.TYPE: [(item.ITEM,)] * len(ids),
            item.COLLECTION: [(collection,)] * len(ids),
            item.ID: literals(ids),
        }
        shared: Nodes = {collection: {item.TYPE: (iri("dalod:Collection"),), item.LABEL: (literal("Trial"),)}}
        names = tuple(self.probes)
        cells = [[record.get(name, "") for name in names] for record in records]
        terms = [f"<{COLLECTION}/item/{path_segment(id)}>" for id in ids]
        return self._lifter.lift(terms, given, shared, [names] * len(ids), cells).public

    def _add(self, field: Field) -> None:
        """Add a field's probes, and a copy of the field that neither cleans its values nor has rules."""
        name = field.name
        if name in self._fields:
            return
        if field.of:
            self._add(self._mapping.fields[field.of])
        if field.value and not field.read:
            # A constant keeps its value, since a writer may depend on it.
            self._fields[name] = replace(field, authority="")
            return
        needs = tuple(
            each
            for probe in self.probes.values()
            if probe.fields[0] == field.of
            for each in _with_needs(probe)
        )
        inputs = {f"{name} ← {each}": each for each in (*field.levels, *field.coordinates)}
        kinds = ["text"] * len(inputs)
        if field.coordinates:
            kinds, needs = (
                ["latitude", "longitude"] if field.coordinates[1:] else ["point"],
                (*needs, *inputs),
            )
        for (own, source), kind in zip(inputs.items(), kinds, strict=False):
            self._fields[own] = Field(own, field.position)
            self.probes[own] = Probe(own, (name, source), *self._values(kind), needs)
        if not inputs:
            self.probes[name] = Probe(name, (name,), *self._values(self._kind(field)), needs)
        self._fields[name] = Field(
            name,
            field.position,
            field.predicates,
            field.type,
            private=field.private,
            language=field.language,
            of=field.of,
            levels=tuple(inputs) if field.levels else (),
            coordinates=tuple(inputs) if field.coordinates else (),
            dimension=field.dimension or "height",
        )

    def _kind(self, field: Field) -> str:
        """Return the kind of value that a field needs: a key of `_PAIRS`, `link`, or anything else for text."""
        if field.type in _PAIRS or field.type == "link":
            return field.type
        templates = (each.template.text for each in simple_rules(field.value, True) if each.template)
        if any(text.startswith(("http://", "https://")) for text in templates):
            return "link"
        by_property = (_KIND_OF_TEXT[term] for term in field.predicates if term in _KIND_OF_TEXT)
        return next(by_property, self._kinds.get(field.name, "text"))

    def _values(self, kind: str) -> tuple[str, str]:
        """Return the two trial values of a new probe of `kind`, which are `Probe.text` and `Probe.other`."""
        number = next(self._numbers)
        if kind in _PAIRS:
            text, other = (each.format(number=number % 1000) for each in _PAIRS[kind])
            return text, other
        return f"https://example.org/zq{number}qz.jpg" if kind == "link" else f"zq{number}qz", ""


def simple_rules(rules: Iterable[Rule], conditional: bool) -> Iterator[Rule]:
    """Yield the rules with a template among `rules` and their alternatives, without their conditions.

    Unless `conditional` is true, a rule that has a condition, or is a later alternative, is left out.
    """
    for rule in rules:
        if conditional or not rule.conditions:
            if rule.template:
                yield replace(rule, conditions=())
            yield from simple_rules(rule.first if conditional else rule.first[:1], conditional)


def _leading_fields(rules: Iterable[Rule]) -> Iterator[str]:
    """Yield the name of the field that each rule's template starts with, where it starts with a field."""
    return (rule.shown[0] for rule in rules if rule.shown and rule.template and rule.template.text[0] == "{")


def _with_needs(probe: Probe) -> tuple[str, ...]:
    """Return the name of `probe`, followed by the names of the probes that must be filled with it."""
    return (probe.name, *probe.needs)
