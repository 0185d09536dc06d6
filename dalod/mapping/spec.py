"""What a mapping says, once it is loaded and checked. Plain data, which travels to workers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from os.path import commonprefix

from dalod import dates
from dalod.core.elements import ELEMENT_OF
from dalod.core.field_names import fold
from dalod.core.graphs import Node
from dalod.core.messages import Text
from dalod.core.position import Position
from dalod.core.terms import iri, text_of
from dalod.mapping.template import Template

UNIT_ALONE = "-- UNIT"
"""In a list of null values, this stands for any unit without a number, such as `-- g`."""

DEFAULT_NULLS = ("未知", "不詳", "作者不詳", "0", UNIT_ALONE)

NODE_CLASSES = {
    "agent": iri("dcterms:Agent"),
    "place": iri("dcterms:Location"),
    "term": iri("skos:Concept"),
    "level": iri("dalod:Level"),
    "entry": iri("dalod:Entry"),
}
TYPES = ("text", "number", "date", "measurement", "link", "dcmitype", *NODE_CLASSES)

TYPE_BY_PROPERTY = {
    **{iri(f"dcterms:{name}"): "agent" for name in ("creator", "contributor", "publisher", "rightsHolder")},
    **{term: "date" for term, element in ELEMENT_OF.items() if element == "date"},
    iri("dcterms:spatial"): "place",
    iri("dcterms:isPartOf"): "level",
    iri("cdwa:measurement"): "measurement",
}

DATING_PROPERTIES = tuple(iri(f"dcterms:{name}") for name in ("created", "date", "issued"))
"""A date under one of these is the item's own date. One of acquisition, say, is not."""


GENERATED = ("entered-by", "entered-at", "checked-by", "checked-at", "serial")


@dataclass(frozen=True)
class Term:
    label: str
    iri: str
    """As an N-Triples term, or ''."""
    labels: tuple[str, ...]
    """Its preferred labels, as literals."""
    also: tuple[str, ...]
    under: tuple[str, ...]
    """The labels of its broader terms, for a list that depends on another."""


@dataclass(frozen=True)
class CodeList:
    iri: str
    title: Text
    open: bool
    terms: tuple[Term, ...]

    @cached_property
    def by_spelling(self) -> dict[str, Term]:
        """Folded. A preferred label wins over another term's alternative one."""
        others = {
            fold(text): term for term in self.terms for text in (*term.also, *map(text_of, term.labels))
        }
        return others | {fold(term.label): term for term in self.terms}


@dataclass(frozen=True)
class Hints:
    """How the workbench's form treats a field or a group."""

    repeats: bool = False
    required: bool = False
    long: bool = False
    searchable: bool = True
    brief: bool = False
    default: str = ""
    fixed: str = ""
    generated: str = ""
    suggest: str = ""
    depends_on: str = ""


@dataclass(frozen=True)
class Condition:
    """Holds where `field` has one of `values`, or any value if none is listed. `unless` turns it round."""

    field: str
    values: frozenset[str]
    unless: bool


@dataclass(frozen=True)
class Rule:
    """Makes values: from `template`, or else from the `first` of several rules that gives any."""

    position: Position
    template: Template | None = None
    first: tuple[Rule, ...] = ()
    join: str | None = None
    conditions: tuple[Condition, ...] = ()

    def walk(self) -> Iterator[Rule]:
        yield self
        for rule in self.first:
            yield from rule.walk()

    @property
    def shown(self) -> tuple[str, ...]:
        """The fields whose values it can show."""
        return _unique(name for rule in self.walk() if rule.template for name in rule.template.fields)

    @property
    def read(self) -> tuple[str, ...]:
        """The fields that it shows or tests."""
        return _unique([*self.shown, *(test.field for rule in self.walk() for test in rule.conditions)])


@dataclass(frozen=True)
class Field:
    """A field of the source, or one made from others by `value` or `levels`."""

    name: str
    position: Position
    predicates: tuple[str, ...] = ()
    type: str = "text"
    private: bool = False
    required: bool = False
    aliases: tuple[str, ...] = ()
    declared: bool = True
    """False for a field that only a template names."""
    value: tuple[Rule, ...] = ()
    levels: tuple[str, ...] = ()
    level_separator: str = ""
    join: str = ""
    """What is shown between levels, if not `-`."""
    of: str = ""
    split: tuple[str, ...] = ()
    replace: tuple[tuple[str, str], ...] = ()
    nulls: tuple[str, ...] = DEFAULT_NULLS
    exclude: tuple[str, ...] = ()
    lookup: dict[str, str] = field(default_factory=dict)
    otherwise: str | None = None
    language: str = ""
    calendar: str | None = None
    order: str | None = None
    show: str = "iso"
    dimension: str = ""
    unit: str = ""
    period: tuple[int, int] | None = None
    hundreds: str | None = None
    leading_dash: str | None = None
    edtf: bool = False
    agrees_with: str = ""
    codes: str = ""
    concepts: dict[str, Node | str] = field(default_factory=dict)
    """Those of the code list `codes`, by each folded spelling."""
    table: str = ""
    column: str = ""
    sources: tuple[str, ...] = ()
    """For a made field, the source's own fields behind it."""

    @cached_property
    def called(self) -> str:
        """How a finding names it: by what the user's own file has."""
        sources = self.sources or (self.name,)
        if len(sources) < 3:
            return " / ".join(sources)
        group = commonprefix(sources).rpartition("-")[0]  # noqa: RUF071 (names, not paths)
        return group or f"{sources[0]} … {sources[-1]}"

    @property
    def made(self) -> bool:
        return bool(self.value or self.levels)

    @property
    def shown(self) -> tuple[str, ...]:
        return _unique([*self.levels, *(name for rule in self.value for name in rule.shown)])

    @property
    def read(self) -> tuple[str, ...]:
        return _unique([*self.levels, *(name for rule in self.value for name in rule.read)])

    def read_date(self, text: str) -> dates.Reading:
        """Read a text as a date, with all of this field's date options."""
        return dates.parse(
            text, self.calendar, self.order, self.period, self.hundreds, self.leading_dash, self.edtf
        )

    @property
    def dates_item(self) -> bool:
        own = self.type == "date" and not self.private and not self.of
        return own and any(predicate in DATING_PROPERTIES for predicate in self.predicates)


@dataclass(frozen=True)
class LookupTable:
    """A second file, whose rows fill the fields that name it."""

    name: str
    position: Position
    match: dict[str, str]
    """For each of the record's key fields, the table's."""
    file: str


@dataclass(frozen=True)
class Mapping:
    name: str
    file: str
    title: Text
    shapes: tuple[str, ...]
    id: Rule | None
    fields: dict[str, Field]
    """In an order in which a made field follows what it is made from."""
    dc: dict[str, tuple[Rule, ...]]
    admin: dict[str, tuple[Rule, ...]]
    """DACatalog's administrative data, by its key under `dacatalog:`."""
    layout: str
    ignore: tuple[str, ...]
    tables: dict[str, LookupTable]
    image: tuple[Rule, ...]
    """What names a record's image file, for its icon. It is not published."""
    language: str
    code_lists: dict[str, CodeList]
    form: dict[str, Hints]

    @cached_property
    def source_fields(self) -> tuple[str, ...]:
        return tuple(name for name, spec in self.fields.items() if not spec.made)

    @cached_property
    def aliases(self) -> dict[str, str]:
        """For each folded alias, the field's name."""
        return {fold(alias): name for name, spec in self.fields.items() for alias in spec.aliases}

    @cached_property
    def private_names(self) -> frozenset[str]:
        """The names and aliases of the source's private fields, folded."""
        private = (spec for spec in self.fields.values() if spec.private and not spec.made)
        return frozenset(fold(name) for spec in private for name in (spec.name, *spec.aliases))

    def sources_of(self, names: Iterable[str]) -> tuple[str, ...]:
        """The source's own fields behind these, which may be made ones."""
        fields = (self.fields[name] for name in names)
        return _unique(source for each in fields for source in (each.sources if each.made else (each.name,)))


def _unique(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))
