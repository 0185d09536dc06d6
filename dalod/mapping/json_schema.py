"""Generate the JSON Schema of the mapping format, with which editors complete and check a mapping.

The loader reads every YAML scalar as text, but an editor sees numbers, booleans and null. So wherever the
loader takes a text, the schema takes any scalar. The schema checks only the mapping file itself.
`dalod mappings check` checks that the fields, files and plug-ins which a mapping names exist.
"""

import json
from typing import Any

from dalod.core.dublin_core import ELEMENTS
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.mapping.clean_text import LANGUAGE_TAG
from dalod.mapping.field import OWN_PROPERTIES
from dalod.mapping.option import Option
from dalod.mapping.syntax.key_declarations import FIELD_KEYS, SECTIONS
from dalod.mapping.transforms.built_in import BUILT_IN

JsonSchema = dict[str, Any]


def schema_text(language: Language = "en") -> str:
    """Return the mapping format's JSON Schema as JSON text, with its descriptions in `language`."""
    return json.dumps(mapping_schema(language), ensure_ascii=False, indent=2) + "\n"


def mapping_schema(language: Language = "en") -> JsonSchema:
    """Return the mapping format's JSON Schema as a dict, with its descriptions in `language`.

    The schema uses draft 7, which yaml-language-server supports best.
    """
    parts = {name: _with_keys(keys, language) for name, keys in SECTIONS.items()}
    parts["rule"] |= {"type": "object", "oneOf": [{"required": ["value"]}, {"required": ["first"]}]}
    parts["field"]["dependencies"] = {
        key: {"properties": {"type": {"enum": list(option.types)}}}
        for key, option in FIELD_KEYS.items()
        if option.types
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": gettext("dalod mapping").say(language),
        **parts.pop("mapping"),
        "type": "object",
        "definitions": _VALUE_KINDS | parts,
    }


def _with_keys(keys: dict[str, Option], language: Language) -> JsonSchema:
    """Return the schema of a YAML mapping that allows only the given `keys`."""
    properties = {
        key: {"description": option.description.say(language), **_value(key, option)}
        for key, option in keys.items()
    }
    return _table(False, properties=properties)


def _value(key: str, option: Option) -> JsonSchema:
    """Return the schema of the value that the mapping key `key` takes."""
    if option.kind == "choice":
        numbers = [json.loads(each) for each in option.choices if each.replace(".", "").isdigit()]
        return {"enum": [*option.choices, *numbers]}
    return _STRUCTURES[key] if option.kind == "section" else _ref(option.kind)


def _ref(name: str) -> JsonSchema:
    return {"$ref": f"#/definitions/{name}"}


def _table(values: JsonSchema | bool, **more: Any) -> JsonSchema:
    """Return the schema of a block of `name: value` lines, whose values must match `values`.

    Null is allowed too, because YAML reads an empty block as null.
    """
    return {"type": ["object", "null"], **more, "additionalProperties": values}


def _any_of(*choices: JsonSchema) -> JsonSchema:
    return {"anyOf": list(choices)}


def _list_of(entry: JsonSchema, **more: Any) -> JsonSchema:
    return {"type": "array", "items": entry, **more}


def _one_or_more(entry: JsonSchema) -> JsonSchema:
    return _any_of(entry, _list_of(entry), {"type": "null"})


_SCALAR = {"type": ["string", "number", "boolean", "null"]}
# An editor reads an unquoted {題名} as a table with one empty entry, and the loader as that text.
_BARE_FIELD = _table({"type": "null"}, type="object", minProperties=1, maxProperties=1)
_CONDITION = _any_of(_ref("field-names"), _table(_ref("texts")))

_VALUE_KINDS: dict[str, JsonSchema] = {
    "text": _any_of(_SCALAR, _BARE_FIELD),
    "texts": _any_of(_ref("text"), _list_of(_ref("text"))),
    "flag": _any_of(
        {"type": "boolean"},
        {"type": "string", "pattern": "^([Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]|[Yy][Ee][Ss]|[Nn][Oo])$"},
    ),
    "pairs": _table(_ref("text")),
    "field-name": _ref("text"),
    "field-names": _ref("texts"),
    "language": {"type": "string", "pattern": f"^(none|{LANGUAGE_TAG.pattern})$"},
    "period": {"type": ["string", "number"]},
    # YAML's ~ is null to an editor, and a likely separator.
    "separators": _one_or_more({**_SCALAR, "minLength": 1}),
    "properties": _one_or_more(
        {"type": "string", "pattern": f"^({'|'.join(OWN_PROPERTIES)})?$|^(?!dc:|dalod:)[^:]+:."}
    ),
    "rules": _one_or_more(_any_of(_ref("text"), _ref("rule"))),
    "conditions": _CONDITION,
    "transforms": _one_or_more({"type": "string", "examples": list(BUILT_IN)}),
}
"""The schema of each `ValueKind`, apart from `choice` and `section`."""

_STRUCTURES: dict[str, JsonSchema] = {
    "title": _any_of(
        _ref("text"), _table(_ref("text"), propertyNames={"pattern": f"^{LANGUAGE_TAG.pattern}$"})
    ),
    "dates": _ref("dates"),
    "fields": _table(_any_of(_ref("properties"), _ref("field"))),
    "tables": _table(_ref("table")),
    "authorities": _table(_ref("authority")),
    "match": _any_of(_ref("field-names"), _ref("pairs")),
    "dc": _table(False, properties=dict.fromkeys(ELEMENTS, _ref("rules"))),
    "dacatalog": _ref("dacatalog"),
    "delivery": _ref("delivery"),
    "withhold": _one_or_more(_any_of(_ref("field-name"), _table(_ref("texts")))),
    "images": _ref("images"),
    "restricted": _ref("restriction"),
    "when": _CONDITION,
    "unless": _CONDITION,
    "form": _table(_ref("hints")),
    "code_lists": _any_of({"type": "string"}, _table(_any_of(_list_of(_ref("text")), _ref("code-list")))),
    "terms": _any_of(_list_of(_ref("text")), _table(_ref("term"))),
    "labels": _table(_ref("text"), propertyNames=_ref("language")),
}
"""The schema of the value of each mapping key whose `Option.kind` is `section`."""
