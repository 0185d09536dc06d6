"""Read a mapping's `authorities`, and check the fields that link to them."""

from dataclasses import replace
from typing import Any

from dalod.authority.bundled import BUNDLED_TYPES
from dalod.authority.description import ENTRY_CLASSES
from dalod.authority.spec import DEFAULT_SEPARATORS, AuthoritySpec
from dalod.core.errors import MappingError
from dalod.core.field_names import advice
from dalod.core.messages import gettext
from dalod.mapping.field import Field
from dalod.mapping.syntax.fields import read_property
from dalod.mapping.syntax.key_declarations import AUTHORITY_COLUMNS, AUTHORITY_KEYS
from dalod.mapping.syntax.option_values import read_language, read_option
from dalod.mapping.syntax.yaml_document import YamlValue


def read_authorities(
    value: YamlValue, fields: list[Field], prefixes: dict[str, str]
) -> tuple[dict[str, AuthoritySpec], list[Field]]:
    """Read a mapping's `authorities`, and return (the declarations by name, the updated `fields`).

    A field that links to an authority, and has no type yet, gets the authority's type.
    """
    specs = {
        name: _read_authority(name, each, fields, prefixes)
        for name, each in value.table("authorities").items()
    }
    types = BUNDLED_TYPES | {name: spec.type for name, spec in specs.items()}
    for field in fields:
        if field.authority and field.authority not in types:
            message = gettext("no authority {name} is under `authorities` or bundled{advice}").or_in_browser(
                gettext(
                    "There is no authority {name}. Under Specification, open the field, and choose another."
                )
            )
            raise MappingError(
                message.format(name=field.authority, advice=advice(field.authority, types)), field.position
            )
    return specs, [replace(each, type=types[each.authority]) if not each.type else each for each in fields]


def with_chosen_entries(fields: dict[str, Field]) -> dict[str, Field]:
    """Return a mapping's `fields` with `chosen_from` set on the source fields of each link to an authority.

    Raise `MappingError` if a public link would publish the ids in a private field.
    """
    fields = dict(fields)
    for field in [each for each in fields.values() if each.authority]:
        if field.entry_id and fields[field.entry_id].private and not field.private:
            message = gettext(
                "{name} is private, but an entry's id is part of its public address. Make {name} public, or "
                "{field} private."
            )
            raise MappingError(message.format(name=field.entry_id, field=field.name), field.position)
        for name in field.sources if field.made else (field.name,):
            fields[name] = replace(fields[name], chosen_from=(*fields[name].chosen_from, field.authority))
    return fields


def _read_authority(
    name: str, value: YamlValue, fields: list[Field], prefixes: dict[str, str]
) -> AuthoritySpec:
    """Read the declaration of the authority `name`. The `fields` that link to it may imply its type."""
    written = value.table(gettext("the authority {name}").format(name=name), AUTHORITY_KEYS)
    if name in BUNDLED_TYPES and written.keys() - {"review"}:
        message = gettext("{name} is bundled, and takes only `review`. Give your own list another name.")
        value.refuse(message.format(name=name))
    options: dict[str, Any] = {
        key: read_option(key, AUTHORITY_KEYS[key], each) for key, each in written.items()
    }
    columns = {
        key: (found,) if isinstance(found, str) else found
        for key in AUTHORITY_COLUMNS
        if (found := options.get(key))
    }
    if ("latitude" in columns) != ("longitude" in columns):
        value.refuse(gettext("`latitude` and `longitude` go together. Give both, or neither."))
    implied = [each.type for each in fields if each.authority == name and each.type in ENTRY_CLASSES]
    implied = (
        ["agent"] * bool({"born", "died"} & columns.keys()) + ["place"] * ("latitude" in columns) + implied
    )
    details = written["details"].table("details") if "details" in written else {}
    return AuthoritySpec(
        name,
        value.position,
        BUNDLED_TYPES.get(name) or options.get("type", (*implied, "term")[0]),
        options.get("file", ""),
        columns,
        {
            read_language(YamlValue(tag, value.position)): each
            for tag, each in options.get("labels", {}).items()
        },
        {column: read_property(each, prefixes)[1:-1] for column, each in details.items()},
        options.get("split", DEFAULT_SEPARATORS),
        options.get("public", False),
        options.get("language", ""),
        options.get("sheet", ""),
        options.get("encoding", ""),
        options.get("review", ()),
    )
