"""The data classes of a loaded and checked mapping, which can be sent to worker processes.

Each option of a field is declared once, on `Field`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from os.path import commonprefix
from typing import Annotated

from dalod import dates
from dalod.authority.description import ENTRY_CLASSES
from dalod.authority.spec import AuthoritySpec
from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.field_names import fold
from dalod.core.graphs import Node
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.core.terms import iri, text_of
from dalod.mapping.option import Option, options_of
from dalod.mapping.template import Template
from dalod.mapping.transforms.registry import Transform

UNIT_ALONE = "-- UNIT"
"""The entry in a list of null values that matches any unit with dashes for its number, such as `-- g`."""

UNKNOWN_WORDS = ("未知", "不詳", "作者不詳")
DEFAULT_NULLS = (*UNKNOWN_WORDS, "0", UNIT_ALONE)

WITHHELD_COLUMN = "dalod:withheld"
"""The source column that withholds a record under any mapping."""

NODE_CLASSES = {
    **ENTRY_CLASSES,
    "level": iri("dalod:Level"),
    "entry": iri("dalod:Entry"),
}
TYPES = ("text", "number", "date", "measurement", "link", "dcmitype", "item", "rights", *NODE_CLASSES)

TYPE_BY_PROPERTY = {
    **{iri(f"dcterms:{name}"): "agent" for name in ("creator", "contributor", "publisher", "rightsHolder")},
    **{term: "date" for term, element in ELEMENT_OF.items() if element == "date"},
    iri("dcterms:spatial"): "place",
    iri("dcterms:isPartOf"): "level",
    iri("cdwa:measurement"): "measurement",
    iri("dalod:image"): "link",
    iri("dalod:imageRights"): "rights",
}

OWN_PROPERTIES = ("dalod:image", "dalod:imageRights")
"""The only `dalod:` properties that a field may have. dalod fills the others itself."""

DATING_PROPERTIES = tuple(iri(f"dcterms:{name}") for name in ("created", "date", "issued"))
"""The properties that give the date of the item itself, as opposed to, say, its date of acquisition."""


GENERATED = ("entered-by", "entered-at", "checked-by", "checked-at", "serial")

BLUR_GRIDS = ("0.001", "0.005", "0.01", "0.05", "0.1", "0.5", "1")
"""The sizes, in degrees, of the grids to which coordinates can be blurred.

Each size divides the next. So a point that was published in two grids is known no better than in the finer.
"""

_DATE = ("date",)
_MEASUREMENT = ("measurement",)
_WITH_LEVELS = ("level", "term", "place")


@dataclass(frozen=True)
class Term:
    """One term of a code list. `also` holds its other spellings."""

    label: str
    iri: str
    """The term's IRI in N-Triples form, or ''."""
    labels: tuple[str, ...]
    """The term's preferred labels, as N-Triples literals."""
    also: tuple[str, ...]
    under: tuple[str, ...]
    """The labels of the term's broader terms, used where a choice in another code list narrows this list."""


@dataclass(frozen=True)
class CodeList:
    """A controlled vocabulary. If `open` is true, the workbench also accepts unlisted values."""

    iri: str
    title: Text
    open: bool
    terms: tuple[Term, ...]
    title_languages: tuple[str, ...] = ()
    """The codes of the languages in which the mapping gives the list's title.

    They may include languages that dalod has no translation for.
    """

    @cached_property
    def by_spelling(self) -> dict[str, Term]:
        """The list's terms, keyed by each of their spellings as `fold` normalises them.

        If one term's preferred label is another term's alternative spelling, the preferred label wins.
        """
        others = {
            fold(text): term for term in self.terms for text in (*term.also, *map(text_of, term.labels))
        }
        return others | {fold(term.label): term for term in self.terms}


@dataclass(frozen=True)
class Hints:
    """The settings for a field or group in the workbench's form, from a mapping's `form` section."""

    repeats: Annotated[bool, Option("flag", gettext("The field or group can be added more than once."))] = (
        False
    )
    required: Annotated[
        bool, Option("flag", gettext("A person must fill the field in, though a file need not."))
    ] = False
    long: Annotated[bool, Option("flag", gettext("The field gets a box of several lines."))] = False
    searchable: Annotated[bool, Option("flag", gettext("Whether the staff's search looks in the field."))] = (
        True
    )
    brief: Annotated[bool, Option("flag", gettext("The field is a column in the staff's lists."))] = False
    default: Annotated[str, Option("text", gettext("The value that a new record starts with."))] = ""
    fixed: Annotated[str, Option("text", gettext("The value that every saved record gets."))] = ""
    generated: Annotated[
        str, Option("choice", gettext("What the workbench fills in by itself."), GENERATED)
    ] = ""
    suggest: Annotated[
        str, Option("choice", gettext("Suggests names from those already entered."), ("person", "place"))
    ] = ""
    depends_on: Annotated[
        str, Option("field-name", gettext("The field whose choice narrows this field's list of terms."))
    ] = ""


@dataclass(frozen=True)
class Condition:
    """A rule's test that `field` has one of `values`, or any value if `values` is empty.

    If `unless` is true, the test is negated.
    """

    field: str
    values: frozenset[str]
    unless: bool


@dataclass(frozen=True)
class Rule:
    """A mapping's rule for computing values from a record's fields.

    The rule fills in `template`, or else uses the earliest of the rules in `first` that gives a value.
    """

    position: Position
    template: Template | None = None
    first: tuple["Rule", ...] = ()
    join: str | None = None
    conditions: tuple[Condition, ...] = ()

    def walk(self) -> Iterator["Rule"]:
        """Yield this rule, and every rule nested under its `first`."""
        yield self
        for rule in self.first:
            yield from rule.walk()

    @property
    def shown(self) -> tuple[str, ...]:
        """The fields whose values can appear in this rule's result."""
        return _unique(name for rule in self.walk() if rule.template for name in rule.template.fields)

    @property
    def read(self) -> tuple[str, ...]:
        """The names of the fields that this rule uses, in its templates or in its conditions."""
        return _unique([*self.shown, *(test.field for rule in self.walk() for test in rule.conditions)])


@dataclass(frozen=True)
class Field:
    """One field of a mapping, either read from the source or computed from other fields by `value` or
    `levels`.

    Each attribute that is annotated with an `Option` is a key that a mapping can set. The loader, the JSON
    Schema and the crosswalk report all use these annotations. The report lists the options in the order in
    which they are declared.
    """

    name: str
    position: Position
    predicates: tuple[str, ...] = ()
    """The IRIs in the field's `property` option, as N-Triples terms."""
    type: str = "text"
    declared: bool = True
    """Whether the field is listed under `fields:`. It is false for a field that the mapping only refers to.
    """
    sources: tuple[str, ...] = ()
    """The names of the source fields from which this field is computed. It is empty for a source field."""
    concepts: dict[str, Node | str] = field(default_factory=dict)
    """The concepts of the field's code list (`codes`), keyed by each spelling as `fold` normalises it."""
    chosen_from: tuple[str, ...] = ()
    """The authorities whose chosen entries, written `NAME [ID]`, this source field's cells may hold."""

    # Where the values come from, and where they go.
    private: Annotated[
        bool,
        Option(
            "flag",
            gettext("Keeps the field, and all that is made from it, out of the output."),
            in_report=False,
        ),
    ] = False
    required: Annotated[
        bool, Option("flag", gettext("Rejects a record in which the field is empty."), in_report=False)
    ] = False
    aliases: Annotated[
        tuple[str, ...],
        Option("texts", gettext("Other names that a source may have for the field."), in_report=False),
    ] = ()
    language: Annotated[
        str,
        Option(
            "language", gettext("The language tag of the text, or none."), default_in="top", in_report=False
        ),
    ] = ""
    value: Annotated[
        tuple[Rule, ...],
        Option("rules", gettext("Makes the field from rules, in place of reading it."), in_report=False),
    ] = ()
    levels: Annotated[
        tuple[str, ...],
        Option(
            "field-names",
            gettext("Makes a path of nodes from these fields, top level first."),
            types=_WITH_LEVELS,
            in_report=False,
        ),
    ] = ()
    of: Annotated[
        str,
        Option(
            "field-name",
            gettext("The field whose node this field describes, in place of the item."),
            in_report=False,
        ),
    ] = ""
    published_with: Annotated[
        str,
        Option(
            "field-name",
            gettext("Keeps this field's property only while the named field publishes the same values."),
            in_report=False,
        ),
    ] = ""
    table: Annotated[
        str,
        Option(
            "text",
            gettext("The table in which the value is looked up if the record lacks it."),
            in_report=False,
        ),
    ] = ""
    column: Annotated[
        str, Option("text", gettext("The table's column, if its name is not the field's."), in_report=False)
    ] = ""
    gather: Annotated[
        bool,
        Option("flag", gettext("Fills the field from all its repeated or numbered columns, in order.")),
    ] = False

    # How a cell's text is cleaned.
    transform: Annotated[
        tuple[Transform, ...],
        Option(
            "transforms", gettext("Transforms to apply in turn to the cell's text, before other options.")
        ),
    ] = ()
    replace: Annotated[dict[str, str], Option("pairs", gettext("Texts to replace within the cell."))] = field(
        default_factory=dict
    )
    split: Annotated[
        tuple[str, ...], Option("separators", gettext("The separators between several values in one cell."))
    ] = ()
    nulls: Annotated[
        tuple[str, ...],
        Option(
            "texts", gettext("Whole values that mean nothing, in place of the usual ones."), default_in="top"
        ),
    ] = DEFAULT_NULLS
    exclude: Annotated[
        tuple[str, ...],
        Option("texts", gettext("Whole values that are never published."), default_in="top", in_report=False),
    ] = ()
    lookup: Annotated[
        dict[str, str],
        Option("pairs", gettext("Whole values to exchange; an empty replacement drops the value.")),
    ] = field(default_factory=dict)
    otherwise: Annotated[
        str | None, Option("text", gettext("What a value becomes if `lookup` does not list it."))
    ] = None

    # How nodes are made.
    level_separator: Annotated[
        str,
        Option(
            "text", gettext("The separator between the levels of a path in one cell."), types=_WITH_LEVELS
        ),
    ] = ""
    join: Annotated[
        str,
        Option(
            "text",
            gettext("What is shown between the levels, in place of a hyphen."),
            types=_WITH_LEVELS,
            in_report=False,
        ),
    ] = ""
    codes: Annotated[
        str,
        Option(
            "text", gettext("The code list whose terms the values are."), types=("term", "agent", "place")
        ),
    ] = ""
    authority: Annotated[
        str,
        Option(
            "text", gettext("The authority whose entries the values link to."), types=tuple(ENTRY_CLASSES)
        ),
    ] = ""
    entry_id: Annotated[
        str, Option("field-name", gettext("The field that has the id of the authority's entry."))
    ] = ""
    entry_born: Annotated[
        str, Option("field-name", gettext("The field whose date of birth tells entries of one name apart."))
    ] = ""
    entry_died: Annotated[
        str, Option("field-name", gettext("The field whose date of death tells entries of one name apart."))
    ] = ""
    entry_parent: Annotated[
        str,
        Option(
            "field-name", gettext("The field whose county or broader term tells entries of one name apart.")
        ),
    ] = ""
    dimension: Annotated[
        str,
        Option(
            "text",
            gettext("What is measured, where the text does not say."),
            types=_MEASUREMENT,
            in_report=False,
        ),
    ] = ""
    unit: Annotated[
        str,
        Option("text", gettext("The unit, where the text gives none."), types=_MEASUREMENT, in_report=False),
    ] = ""

    # How coordinates are read.
    coordinates: Annotated[
        tuple[str, ...],
        Option(
            "field-names",
            gettext(
                "Makes a point from the latitude's field and the longitude's, or from one that has both."
            ),
            types=("place",),
            in_report=False,
        ),
    ] = ()
    blur: Annotated[
        str,
        Option(
            "choice",
            gettext("Publishes only the centre of the point's square, in a grid of this many degrees."),
            BLUR_GRIDS,
            in_report=False,
        ),
    ] = ""
    blur_when: Annotated[
        tuple[Condition, ...],
        Option("conditions", gettext("Blurs only the records that meet this condition."), in_report=False),
    ] = ()
    blur_unless: Annotated[
        tuple[Condition, ...],
        Option(
            "conditions", gettext("Blurs all records but those that meet this condition."), in_report=False
        ),
    ] = ()

    # How dates are read.
    calendar: Annotated[
        str | None,
        Option(
            "choice",
            gettext("The calendar of years that name none; roc is 民國."),
            dates.CALENDARS,
            types=_DATE,
            default_in="dates",
        ),
    ] = None
    order: Annotated[
        str | None,
        Option(
            "choice",
            gettext("The order of day, month and year."),
            dates.ORDERS,
            types=_DATE,
            default_in="dates",
        ),
    ] = None
    period: Annotated[
        tuple[int, int] | None,
        Option(
            "period",
            gettext("The span of the dates, which settles a reign title that was used twice."),
            types=_DATE,
            default_in="dates",
            in_report=False,
        ),
    ] = None
    edtf: Annotated[
        bool, Option("flag", gettext("Reads the dates as EDTF."), types=_DATE, default_in="dates")
    ] = False
    hundreds: Annotated[
        str | None,
        Option(
            "choice",
            gettext("Whether 1400s is a century or a decade."),
            dates.HUNDREDS,
            types=_DATE,
            default_in="dates",
        ),
    ] = None
    leading_dash: Annotated[
        str | None,
        Option(
            "choice",
            gettext("Whether -640 means up to 640, or 640 B.C."),
            dates.LEADING_DASHES,
            types=_DATE,
            default_in="dates",
        ),
    ] = None
    show: Annotated[
        str,
        Option(
            "choice",
            gettext("Whether templates show a date in ISO 8601 or as it was typed."),
            ("iso", "typed"),
            types=_DATE,
            default_in="dates",
        ),
    ] = "iso"
    agrees_with: Annotated[
        str,
        Option(
            "field-name",
            gettext("Another date field; a warning says where the two do not overlap."),
            types=_DATE,
        ),
    ] = ""

    @cached_property
    def source_label(self) -> str:
        """The name for this field in warnings and errors, which is that of its column in the user's file.

        For a computed field, the name is built from those of the columns that it is computed from.
        """
        sources = self.sources or (self.name,)
        if len(sources) < 3:
            return " / ".join(sources)
        group = commonprefix(sources).rpartition("-")[0]  # noqa: RUF071 (names, not paths)
        return group or f"{sources[0]} … {sources[-1]}"

    @property
    def made(self) -> bool:
        """Whether the field is computed from other fields or a constant, and not read from the source."""
        return bool(self.value or self.levels or self.coordinates)

    @property
    def shown(self) -> tuple[str, ...]:
        """The names of the fields whose values can appear in this computed field's value."""
        return _unique(
            [*self.levels, *self.coordinates, *(name for rule in self.value for name in rule.shown)]
        )

    @property
    def read(self) -> tuple[str, ...]:
        """The names of the fields that this computed field uses, in its levels, templates or conditions."""
        in_rules = (name for rule in self.value for name in rule.read)
        return _unique(
            [*self.levels, *self.coordinates, *in_rules, *(test.field for test in self.blur_conditions)]
        )

    @property
    def blur_conditions(self) -> tuple[Condition, ...]:
        """The conditions that a record must all meet for `blur` to apply. With none, every record is blurred."""
        return self.blur_when + self.blur_unless

    @property
    def references(self) -> tuple[str, ...]:
        """The names of the fields that this field's options, such as `of` and `levels`, refer to.

        Fields that are used only in its `value` rules are not included.
        """
        values = (getattr(self, key) for key in REFERENCE_OPTIONS)
        return tuple(
            name for value in values for name in ((value,) if isinstance(value, str) else value) if name
        )

    def read_date(self, text: str) -> dates.Reading:
        """Read a text as a date, with all of this field's date options."""
        return dates.parse(
            text, self.calendar, self.order, self.period, self.hundreds, self.leading_dash, self.edtf
        )

    @property
    def dates_item(self) -> bool:
        """Whether this is a public date field that dates the item itself, such as one mapped to
        `dcterms:created`.
        """
        own = self.type == "date" and not self.private and not self.of
        return own and any(predicate in DATING_PROPERTIES for predicate in self.predicates)


FIELD_OPTIONS = options_of(Field)
REFERENCE_OPTIONS = tuple(
    key for key, each in FIELD_OPTIONS.items() if each.kind in ("field-name", "field-names")
)
"""The options whose value is the name of another field, or a list of such names."""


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
    """The names of the fields whose values leave the public graph where they describe a restricted image."""

    @property
    def read(self) -> tuple[str, ...]:
        """The names of all the fields that the rules for images use."""
        used = (name for rules in (*self.files, self.caption) for rule in rules for name in rule.read)
        return _unique([*used, *(test.field for test in self.restricted), *self.description])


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
    """The fields that `withhold`, `images` and blurring test, with the fields that those are computed from.

    They are kept apart from `fields`, so that a copy of the mapping with fewer fields still applies both.
    """
    authorities: dict[str, AuthoritySpec] = field(default_factory=dict)
    """The declarations under `authorities`, by name. A bundled authority needs none."""
    delivery: dict[str, tuple[Rule, ...]] = field(default_factory=dict)
    """The rules for what aggregators ask about a delivery, by their key under `delivery:`."""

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
        """The names of the source fields that the conditions for blurring read, directly or through others."""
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
        return _unique(source for each in fields for source in (each.sources if each.made else (each.name,)))


def with_inputs(fields: dict[str, Field], names: Iterable[str]) -> dict[str, Field]:
    """Return the `fields` that have the given `names`, and all the fields that those are computed from.

    In `fields`, and in the result, a computed field comes after the fields that it uses.
    """
    needed = set(names)
    for each in reversed(fields.values()):
        if each.name in needed:
            needed.update(each.read)
    return {name: each for name, each in fields.items() if name in needed}


def _unique(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))
