"""Read one entry under `fields:`."""

import re
from functools import cache
from typing import Any

from dalod import dates
from dalod.core import bundled
from dalod.core.elements import DCTERMS
from dalod.core.field_names import suggestion
from dalod.core.terms import PREFIXES, abbreviate, iri
from dalod.mapping.clean_text import LANGUAGE_TAG, is_address
from dalod.mapping.spec import NODE_CLASSES, TYPE_BY_PROPERTY, TYPES, Field
from dalod.mapping.syntax.rules import read_rules
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.mapping.template import Address, Template
from dalod.read.rdf.triples import parse_file

_DATE_CHOICES = {
    "calendar": dates.CALENDARS,
    "order": dates.ORDERS,
    "show": ("iso", "typed"),
    "hundreds": dates.HUNDREDS,
    "leading_dash": dates.LEADING_DASHES,
}
DATE_KEYS = (*_DATE_CHOICES, "period", "edtf")
"""The options that `dates:` can give for all date fields."""
_TEXT_KEYS: tuple[str, ...] = ("level_separator", "join", "of", "otherwise", "dimension", "unit")
_TEXT_KEYS += ("agrees_with", "codes", "table", "column")
_LIST_KEYS = ("levels", "split", "nulls", "exclude", "aliases")
_KEYS = (
    "property",
    "type",
    "private",
    "required",
    "value",
    "lookup",
    "replace",
    "language",
    *_TEXT_KEYS,
    *_LIST_KEYS,
    *DATE_KEYS,
)
ONLY_FOR = {
    **dict.fromkeys((*DATE_KEYS, "agrees_with"), ("date",)),
    "codes": ("term", "agent", "place"),
    **dict.fromkeys(("dimension", "unit"), ("measurement",)),
    **dict.fromkeys(("levels", "level_separator", "join"), ("level", "term", "place")),
}


def read_field(
    name: str, value: YamlValue, defaults: dict[str, YamlValue], prefixes: dict[str, str]
) -> Field:
    """`defaults` are the options that the mapping gives for all fields."""
    own = value.table(f"the field {name}", _KEYS) if isinstance(value.content, dict) else {"property": value}
    options = defaults | own
    predicates = (
        tuple(_read_property(entry, prefixes) for entry in own["property"].each())
        if "property" in own
        else ()
    )
    kind = _read_type(own, predicates)
    given: dict[str, Any] = {key: options[key].text(key) for key in _TEXT_KEYS if key in options}
    given |= {key: options[key].texts(key) for key in _LIST_KEYS if key in options}
    given |= _read_date_options(own, defaults)
    if "exclude" in own and "exclude" in defaults:
        given["exclude"] += defaults["exclude"].texts("exclude")
    if "value" in own:
        given["value"] = read_rules(own["value"], Address if kind == "link" else Template)
    if "value" in own and "levels" in own:
        own["levels"].refuse("a field is made either by `value` or by `levels`. Keep one.")
    if "lookup" in own:
        given["lookup"] = _read_pairs("lookup", own["lookup"])
    if "replace" in own:
        given["replace"] = tuple(_read_pairs("replace", own["replace"]).items())
    if "split" in own and not all(given["split"] or ("",)):
        own["split"].refuse('`split` needs a separator. Put one such as ";" or " " in quotes.')
    if "period" in options and kind == "date":
        given["period"] = _read_period(options["period"])
    if "table" in own and own.keys() & {"value", "levels"}:
        own["table"].refuse("a field from a table is read, not made. Put `value` on a field of its own.")
    if "column" in own and "table" not in own:
        own["column"].refuse("`column` is a table's. Add `table`, or remove it.")
    given |= {key: own[key].flag(key) for key in ("private", "required") if key in own}
    if "language" in options and ("language" in own or iri("dcterms:identifier") not in predicates):
        given["language"] = read_language(options["language"])
    return Field(name, value.position, predicates, kind, **given)


def read_prefixes(value: YamlValue) -> dict[str, str]:
    own = value.table("prefixes")
    for prefix, address in own.items():
        if prefix in PREFIXES and address.content != PREFIXES[prefix]:
            address.refuse(f"{prefix}: already means {PREFIXES[prefix]}. Choose another prefix.")
        if not is_address(address.text(prefix)):
            address.refuse(f"{prefix} needs a full address, such as https://example.org/terms#.")
    return PREFIXES | {prefix: address.text(prefix) for prefix, address in own.items()}


def _read_type(own: dict[str, YamlValue], predicates: tuple[str, ...]) -> str:
    implied = next((TYPE_BY_PROPERTY[term] for term in predicates if term in TYPE_BY_PROPERTY), "text")
    if implied not in NODE_CLASSES and own.keys() & {"levels", "level_separator", "codes"}:
        implied = "term"
    kind = own["type"].choice("type", TYPES) if "type" in own else implied
    for key, kinds in ONLY_FOR.items():
        if key in own and kind not in kinds:
            own[key].refuse(
                f"`{key}` does nothing for a field of type {kind}. Add `type: {kinds[0]}`, or remove it."
            )
    return kind


def _read_pairs(key: str, value: YamlValue) -> dict[str, str]:
    pairs = {old: new.text(key) for old, new in value.table(key).items()}
    if "" in pairs:
        value.refuse(f"`{key}` holds an empty name. Remove it.")
    return pairs


def _read_date_options(own: dict[str, YamlValue], defaults: dict[str, YamlValue]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for level in (defaults, own):
        found: dict[str, Any] = {
            key: level[key].choice(key, choices) for key, choices in _DATE_CHOICES.items() if key in level
        }
        if "edtf" in level:
            found["edtf"] = level["edtf"].flag("edtf")
        if found.get("edtf") and "leading_dash" in found:
            level["leading_dash"].refuse(
                "EDTF has its own meaning for a dash before a year. Keep either `edtf` or `leading_dash`."
            )
        if found.get("edtf") or "leading_dash" in found:
            # A field's own choice of the two replaces the mapping's.
            given |= {"edtf": False, "leading_dash": None}
        given |= found
    return given


def _read_period(value: YamlValue) -> tuple[int, int]:
    reading = dates.parse(value.text("period"))
    if reading.status != "ok" or reading.earliest is None or reading.latest is None:
        value.refuse("`period` needs a date with both ends, such as 西漢~東漢 or 1644~1911.")
    return reading.earliest, reading.latest


def read_language(value: YamlValue) -> str:
    tag = value.text("language")
    if tag != "none" and not LANGUAGE_TAG.fullmatch(tag):
        value.refuse(f"{tag} is no language tag. Write one such as zh-Hant, en or ja, or `none`.")
    return "" if tag == "none" else tag


def _read_property(value: YamlValue, prefixes: dict[str, str]) -> str:
    name = value.text("property")
    if re.match("<?https?://", name) and is_address(name.strip("<>")):
        return f"<{name.strip('<>')}>"
    prefix, colon, local = name.partition(":")
    if name.strip("{}") in ("private", "X"):
        value.refuse("to keep a field private, write {private: true}.")
    if name.startswith("{"):
        value.refuse(f'{name} needs a value, as in {{split: /}}. For a template, write {{value: "{name}"}}.')
    if not colon or prefix == "dc":
        term = local or prefix
        advice = suggestion(f"dcterms:{term.lower()}", known_properties("dcterms"))
        value.refuse(f"a field takes a dcterms: or cdwa: property, not {name}{advice}")
    if prefix not in prefixes:
        value.refuse(f"the prefix {prefix}: is not under `prefixes`{suggestion(prefix, prefixes)}")
    if prefix == "dalod":
        value.refuse("dalod: properties are filled by dalod itself. Use `id` or `dacatalog` to set them.")
    if prefix in ("dcterms", "cdwa") and name not in known_properties(prefix):
        value.refuse(f"no property {name}{suggestion(name, known_properties(prefix))}")
    if not re.fullmatch(r"[\w.-]+", local):
        value.refuse(f"{name} is no property name. Write several properties as a list: [a:b, c:d].")
    return f"<{prefixes[prefix]}{local}>"


@cache
def known_properties(prefix: str) -> tuple[str, ...]:
    if prefix == "dcterms":
        return tuple(sorted(map(abbreviate, DCTERMS)))
    vocabulary = parse_file(bundled.bundled("vocab")[prefix])
    properties = (
        term for term, about in vocabulary.items() if iri("rdf:Property") in about.get(iri("rdf:type"), ())
    )
    return tuple(map(abbreviate, properties))
