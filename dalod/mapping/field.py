"""One field of a mapping, with its types and options. Each option is declared once, on `Field`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from os.path import commonprefix
from typing import Annotated

from dalod import dates
from dalod.authority.description import ENTRY_CLASSES
from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.graphs import Node
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.terms import iri
from dalod.mapping.option import Option, options_of
from dalod.mapping.rule import Condition, Rule, unique_names
from dalod.mapping.transforms.registry import Transform

UNIT_ALONE = "-- UNIT"
"""The entry in a list of null values that matches any unit with dashes for its number, such as `-- g`."""

UNKNOWN_WORDS = ("未知", "不詳", "作者不詳")
DEFAULT_NULLS = (*UNKNOWN_WORDS, "0", UNIT_ALONE)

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
"""The only `dalod:` properties that a mapping may give to a field. dalod fills all others itself."""

DATING_PROPERTIES = tuple(iri(f"dcterms:{name}") for name in ("created", "date", "issued"))
"""The properties that give the date of the item itself, as opposed to, say, its date of acquisition."""


BLUR_GRIDS = ("0.001", "0.005", "0.01", "0.05", "0.1", "0.5", "1")
"""The sizes, in degrees, of the grids to which coordinates can be blurred.

Each size divides the next, so publishing a point in two grids reveals no more than the finer grid does.
"""

_DATE = ("date",)
_MEASUREMENT = ("measurement",)
_WITH_LEVELS = ("level", "term", "place")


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
    """The names of the authorities whose entries this source field's cells may name as `NAME [ID]`."""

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
        return unique_names(
            [*self.levels, *self.coordinates, *(name for rule in self.value for name in rule.shown)]
        )

    @property
    def read(self) -> tuple[str, ...]:
        """The names of the fields that this computed field uses, in its levels, templates or conditions."""
        in_rules = (name for rule in self.value for name in rule.read)
        return unique_names(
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


def with_inputs(fields: dict[str, Field], names: Iterable[str]) -> dict[str, Field]:
    """Return the `fields` that have the given `names`, and all the fields that those are computed from.

    In `fields`, and in the result, a computed field comes after the fields that it uses.
    """
    needed = set(names)
    for each in reversed(fields.values()):
        if each.name in needed:
            needed.update(each.read)
    return {name: each for name, each in fields.items() if name in needed}
