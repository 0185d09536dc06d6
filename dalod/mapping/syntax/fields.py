"""Read and check one entry under a mapping's `fields:`, using the options that `Field` declares."""

import re
from functools import cache
from typing import Any

from dalod.core import bundled
from dalod.core.dublin_core import DCTERMS
from dalod.core.field_names import advice
from dalod.core.messages import gettext
from dalod.core.terms import PREFIXES, abbreviate, iri
from dalod.mapping.clean_text import is_address
from dalod.mapping.field import FIELD_OPTIONS, NODE_CLASSES, OWN_PROPERTIES, TYPE_BY_PROPERTY, TYPES, Field
from dalod.mapping.syntax.coordinates import check_coordinate_options
from dalod.mapping.syntax.key_declarations import FIELD_KEYS
from dalod.mapping.syntax.option_values import read_option
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.mapping.template import Address, Template
from dalod.read.rdf.triples import parse_file

ONLY_FOR = {key: option.types for key, option in FIELD_OPTIONS.items() if option.types}
"""The options that only some types of field take, each with those types."""


def read_field(
    name: str, value: YamlValue, defaults: dict[str, YamlValue], prefixes: dict[str, str]
) -> Field:
    """Read and check one field. `defaults` are the options that the mapping gives for all fields."""
    own = {"property": value}
    if isinstance(value.content, dict):
        own = value.table(gettext("the field {name}").format(name=name), FIELD_KEYS)
    properties = own["property"].each() if "property" in own else []
    predicates = tuple(read_property(entry, prefixes) for entry in properties)
    check_coordinate_options(own)
    if "coordinates" in own and "property" not in own:
        predicates = (iri("dcterms:spatial"),)
    kind = _read_type(own, predicates)
    _check_combinations(own)
    inherited, given = _read_options(defaults, kind), _read_options(own, kind)
    if iri("dcterms:identifier") in predicates:
        inherited.pop("language", None)
    if "exclude" in given:
        given["exclude"] += inherited.get("exclude", ())
    if given.get("edtf") or "leading_dash" in given:
        # A field's `edtf` or `leading_dash` replaces the mapping's defaults for both.
        inherited |= {"edtf": False, "leading_dash": None}
    return Field(name, value.position, predicates, kind, **inherited | given)


_REDEFINABLE = {"dwc", "geo"}
"""The built-in prefixes that a mapping may redefine, because an earlier release of dalod allowed that."""


def read_prefixes(value: YamlValue) -> dict[str, str]:
    """Return the namespace IRI of each prefix that a mapping declares under `prefixes:`."""
    own = value.table("prefixes")
    for prefix, address in own.items():
        if prefix in PREFIXES.keys() - _REDEFINABLE and address.content != PREFIXES[prefix]:
            message = gettext("{prefix}: already means {address}. Choose another prefix.")
            address.refuse(message.format(prefix=prefix, address=PREFIXES[prefix]))
        if not is_address(address.text(prefix)):
            message = gettext("{prefix} needs a full address, such as https://example.org/terms#.")
            address.refuse(message.format(prefix=prefix))
    return {prefix: address.text(prefix) for prefix, address in own.items()}


@cache
def known_properties(prefix: str) -> tuple[str, ...]:
    """Return the prefixed names of all properties of the vocabulary `prefix`: `dcterms`, `cdwa` or `dwc`."""
    if prefix == "dcterms":
        return tuple(sorted(map(abbreviate, DCTERMS)))
    vocabulary = parse_file(bundled.bundled("vocab")[prefix])
    properties = (
        term for term, about in vocabulary.items() if iri("rdf:Property") in about.get(iri("rdf:type"), ())
    )
    return tuple(map(abbreviate, properties))


def _read_type(own: dict[str, YamlValue], predicates: tuple[str, ...]) -> str:
    """Return the field's given or implied type, and refuse any option that is not for that type.

    The type is '' if only the field's authority implies it.
    """
    implied = next((TYPE_BY_PROPERTY[term] for term in predicates if term in TYPE_BY_PROPERTY), "text")
    if implied not in NODE_CLASSES and own.keys() & {"levels", "level_separator", "codes"}:
        implied = "term"
    if "coordinates" in own:
        implied = "place"
    links = "authority" in own and bool(own["authority"].content)
    by_authority = (
        links
        and "type" not in own
        and not any(TYPE_BY_PROPERTY.get(term) in ONLY_FOR["authority"] for term in predicates)
    )
    kind = own["type"].choice("type", TYPES) if "type" in own else "term" if by_authority else implied
    for key, kinds in ONLY_FOR.items():
        if key in own and kind not in kinds and (links or key != "authority"):
            message = gettext(
                "`{key}` does nothing for a field of type {type}. Add `type: {needed}`, or remove it."
            ).or_in_browser(
                gettext(
                    "One of this field's settings does not suit the chosen Type. Choose the Type that it had."
                )
            )
            own[key].refuse(message.format(key=key, type=kind, needed=kinds[0]))
    return "" if by_authority else kind


def _read_options(values: dict[str, YamlValue], kind: str) -> dict[str, Any]:
    """Read a field's own options, or the mapping's defaults, as arguments for `Field`."""
    template = Address if kind == "link" else Template
    options = {
        key: read_option(key, FIELD_OPTIONS[key], value, template)
        for key, value in values.items()
        # Reading a period runs the date parser, so the mapping's default is read only for date fields.
        if key in FIELD_OPTIONS and (key != "period" or kind == "date")
    }
    if options.get("edtf") and "leading_dash" in options:
        values["leading_dash"].refuse(
            gettext(
                "EDTF has its own meaning for a dash before a year. Keep either `edtf` or `leading_dash`."
            ).or_in_browser(
                gettext(
                    "These dates are EDTF, which has its own meaning for a dash. Leave “A dash before a "
                    "year” empty."
                )
            )
        )
    return options


def _check_combinations(own: dict[str, YamlValue]) -> None:
    """Raise `MappingError` if a field has conflicting options, or has `column` without `table`."""
    if "value" in own and "levels" in own:
        own["levels"].refuse(gettext("a field is made either by `value` or by `levels`. Keep one."))
    if "table" in own and own.keys() & {"value", "levels"}:
        own["table"].refuse(
            gettext("a field from a table is read, not made. Put `value` on a field of its own.")
        )
    if "gather" in own and own["gather"].flag("gather") and own.keys() & {"value", "levels"}:
        own["gather"].refuse(
            gettext("`gather` is for a field that is read from columns, and this one is made. Remove it.")
        )
    filled = {key for key, value in own.items() if value.content}
    if {"authority", "codes"} <= filled:
        own["authority"].refuse(gettext("A field takes either a code list or an authority. Keep one."))
    for key in ("entry_id", "entry_born", "entry_died", "entry_parent"):
        if key in filled and "authority" not in filled:
            message = gettext("`{key}` needs `authority`. Add that, or remove `{key}`.").or_in_browser(
                gettext(
                    "Another field tells this field's entries apart, so it needs an authority. Choose one."
                )
            )
            own[key].refuse(message.format(key=key))
    if "column" in own and "table" not in own:
        own["column"].refuse(gettext("`column` is a table's. Add `table`, or remove it."))
    if "levels" in own and "transform" in own and own["transform"].content:
        own["transform"].refuse(
            gettext("`transform` does nothing beside `levels`. Put it on the fields that are the levels.")
        )


def read_property(value: YamlValue, declared: dict[str, str]) -> str:
    """Return a property's IRI as an N-Triples term. `declared` has the prefixes that the mapping declares."""
    prefixes = PREFIXES | declared
    name = value.text("property")
    if re.match("<?https?://", name) and is_address(name.strip("<>")):
        return f"<{name.strip('<>')}>"
    prefix, colon, local = name.partition(":")
    if name.strip("{}") in ("private", "X"):
        value.refuse(gettext("to keep a field private, write {option}.").format(option="{private: true}"))
    if name.startswith("{"):
        message = gettext("{name} needs a value, as in {option}. For a template, write {template}.")
        value.refuse(message.format(name=name, option="{split: /}", template=f'{{value: "{name}"}}'))
    if not colon or prefix == "dc":
        meant = advice(f"dcterms:{(local or prefix).lower()}", known_properties("dcterms"))
        message = gettext("a field takes a dcterms: or cdwa: property, not {name}{advice}")
        value.refuse(message.format(name=name, advice=meant))
    if prefix not in prefixes:
        message = gettext("the prefix {prefix}: is not under `prefixes`{advice}")
        value.refuse(message.format(prefix=prefix, advice=advice(prefix, prefixes)))
    if prefix == "dalod" and name not in OWN_PROPERTIES:
        value.refuse(
            gettext("dalod: properties are filled by dalod itself. Use `id` or `dacatalog` to set them.")
        )
    # A mapping that declares dwc: itself may use any term under it, as an earlier release allowed.
    is_checked = prefix in ("dcterms", "cdwa") or (prefix == "dwc" and prefix not in declared)
    if is_checked and name not in known_properties(prefix):
        message = gettext("no property {name}{advice}")
        value.refuse(message.format(name=name, advice=advice(name, known_properties(prefix))))
    if not re.fullmatch(r"[\w.-]+", local):
        message = gettext("{name} is no property name. Write several properties as a list: [a:b, c:d].")
        value.refuse(message.format(name=name))
    return f"<{prefixes[prefix]}{local}>"
