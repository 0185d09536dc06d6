"""`Mapping`, a loaded and checked mapping, which can be sent to worker processes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property

from dalod.authority.spec import AuthoritySpec
from dalod.core.field_names import fold
from dalod.core.messages import Text
from dalod.core.position import Position
from dalod.mapping.code_list import CodeList
from dalod.mapping.field import Field, with_inputs
from dalod.mapping.form_hints import Hints
from dalod.mapping.rule import Condition, Rule, unique_names

WITHHELD_COLUMN = "dalod:withheld"
"""The name of the source column that can mark a record as withheld, whatever the mapping is."""


@dataclass(frozen=True)
class LookupTable:
    """A second data file, in which the values of fields that have the `table` option are looked up."""

    name: str
    position: Position
    match: dict[str, str]
    """The key on which records are joined to the table, as `{record's field: table's column}`."""
    file: str


@dataclass(frozen=True)
class Images:
    """A mapping's rules for the images that a record describes."""

    files: tuple[tuple[Rule, ...], ...] = ()
    """The lists of rules that name a record's image files. The first list that gives any name is used."""
    caption: tuple[Rule, ...] = ()
    restricted: tuple[Condition, ...] = ()
    """The conditions that must all hold for an image to be restricted. If there are none, no image is."""
    description: tuple[str, ...] = ()
    """The names of the fields that describe an image, and that are not published for a restricted image."""

    @property
    def read(self) -> tuple[str, ...]:
        """The names of all the fields that the rules for images use."""
        used = (name for rules in (*self.files, self.caption) for rule in rules for name in rule.read)
        return unique_names([*used, *(test.field for test in self.restricted), *self.description])


@dataclass(frozen=True)
class Mapping:
    """A collection's checked mapping: its fields, and the rules that turn them into Dublin Core."""

    name: str
    file: str
    title: Text
    shapes: tuple[str, ...]
    id: Rule | None
    fields: dict[str, Field]
    """The mapping's fields by name. A computed field comes after the fields that it is computed from."""
    dc: dict[str, tuple[Rule, ...]]
    admin: dict[str, tuple[Rule, ...]]
    """The rules for DACatalog's administrative data, by their key under `dacatalog:`."""
    layout: str
    ignore: tuple[str, ...]
    tables: dict[str, LookupTable]
    image: tuple[Rule, ...]
    """The rules that give the name of a record's image file, for its icon. The name is not published."""
    language: str
    code_lists: dict[str, CodeList]
    form: dict[str, Hints]
    standard: str = ""
    """The exchange format that the mapping is written for, such as `marc`, or '' for any other source."""
    several_rows: bool = False
    """Whether a table's row continues the record above if its id is the same, or is empty."""
    withhold: tuple[tuple[Condition, ...], ...] = ()
    """The rules that withhold a record. A record is withheld if it meets all the conditions of any one rule."""
    images: Images = Images()
    guard_fields: dict[str, Field] = field(default_factory=dict)
    """The fields that `withhold`, `images` and the conditions for blurring use, and those fields' inputs.

    They are stored apart from `fields`, so that a copy of the mapping with fewer fields still withholds,
    restricts and blurs.
    """
    authorities: dict[str, AuthoritySpec] = field(default_factory=dict)
    """The declarations under `authorities`, by name. A bundled authority needs none."""
    delivery: dict[str, tuple[Rule, ...]] = field(default_factory=dict)
    """The rules for the facts that aggregators require, such as the provider, by key under `delivery:`."""

    @property
    def published_rules(self) -> list[Rule]:
        """The rules whose results are public: those under `dc`, `dacatalog` and `delivery`."""
        sections = (self.dc, self.admin, self.delivery)
        return [rule for section in sections for rules in section.values() for rule in rules]

    @cached_property
    def authority_fields(self) -> tuple[Field, ...]:
        """The fields whose values link to an authority."""
        return tuple(spec for spec in self.fields.values() if spec.authority)

    @cached_property
    def withhold_fields(self) -> tuple[str, ...]:
        """The names of the source fields that the `withhold` rules read, directly or through computed fields."""
        used = with_inputs(self.guard_fields, (test.field for tests in self.withhold for test in tests))
        return tuple(name for name, spec in used.items() if not spec.made)

    @cached_property
    def blur_fields(self) -> tuple[str, ...]:
        """The names of the source fields that the conditions for blurring depend on, even indirectly."""
        tested = (test.field for spec in self.fields.values() for test in spec.blur_conditions)
        return tuple(name for name, spec in with_inputs(self.fields, tested).items() if not spec.made)

    @cached_property
    def source_fields(self) -> tuple[str, ...]:
        """The names of the fields that are read from the source, as opposed to computed fields."""
        return tuple(name for name, spec in self.fields.items() if not spec.made)

    @cached_property
    def aliases(self) -> dict[str, str]:
        """The name of the field that each alias belongs to, keyed by the alias as `fold` normalises it."""
        return {fold(alias): name for name, spec in self.fields.items() for alias in spec.aliases}

    @cached_property
    def private_names(self) -> frozenset[str]:
        """The names and aliases of the source's private fields, as `fold` normalises them."""
        private = (self.fields[name] for name in self.private_fields)
        return frozenset(fold(name) for spec in private for name in (spec.name, *spec.aliases))

    @cached_property
    def private_fields(self) -> frozenset[str]:
        """The names of the source fields whose text must not be published.

        They are the private fields and, if the records' ids are private, the sources of the `type: item`
        fields, whose text is such an id. Only the public id made from that text is published.
        """
        has_private_id = self.id is not None and any(self.fields[name].private for name in self.id.shown)
        with_ids: set[str] = set()
        if self.id and has_private_id:
            with_ids = set(self.sources_of(self.item_fields)) - set(self.id.shown)
        return frozenset(name for name in self.source_fields if self.fields[name].private or name in with_ids)

    @cached_property
    def item_fields(self) -> tuple[str, ...]:
        """The names of the fields with `type: item`, whose values are the ids of other records."""
        return tuple(name for name, spec in self.fields.items() if spec.type == "item")

    @property
    def gathers(self) -> bool:
        """Whether any field has `gather: true`."""
        return any(spec.gather for spec in self.fields.values())

    def ignores(self, column: str) -> bool:
        """Return whether a column's name matches one of the patterns under `ignore`."""
        return any(fnmatchcase(fold(column), fold(pattern).replace("[", "[[]")) for pattern in self.ignore)

    def sources_of(self, names: Iterable[str]) -> tuple[str, ...]:
        """Return `names` with each computed field replaced by the source fields that it is computed from."""
        fields = (self.fields[name] for name in names)
        return unique_names(
            source for each in fields for source in (each.sources if each.made else (each.name,))
        )
