"""Load a mapping file, merge in the mappings that it extends, and check the result."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from dalod.core import bundled
from dalod.core.dublin_core import ELEMENTS
from dalod.core.errors import MappingError, ShapesError
from dalod.core.field_names import advice, fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.mapping.code_list import CodeList
from dalod.mapping.field import Field, with_inputs
from dalod.mapping.rule import Rule
from dalod.mapping.spec import LookupTable, Mapping
from dalod.mapping.syntax import yaml_document
from dalod.mapping.syntax.authorities import read_authorities, with_chosen_entries
from dalod.mapping.syntax.code_lists import concepts_of, read_code_lists, read_title
from dalod.mapping.syntax.cross_checks import check_tables, resolve_fields
from dalod.mapping.syntax.fields import read_field, read_prefixes
from dalod.mapping.syntax.form import read_form
from dalod.mapping.syntax.guards import ImagesSection, read_withhold
from dalod.mapping.syntax.key_declarations import (
    AUTHORITY_KEYS,
    DACATALOG_KEYS,
    DATE_KEYS,
    DEFAULT_KEYS,
    DELIVERY_KEYS,
    TABLE_KEYS,
    TOP_KEYS,
)
from dalod.mapping.syntax.key_declarations import FORMAT_VERSION as FORMAT_VERSION
from dalod.mapping.syntax.option_values import read_language, read_option
from dalod.mapping.syntax.rules import read_rules
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.mapping.template import Address, CategoryPath, Template

KEYS = tuple(TOP_KEYS)
ADMIN = {
    "project": Template,
    "creator": Template,
    "categories": CategoryPath,
    "id": Template,
    "hyperlink": Address,
    "icon": Address,
}
"""The keys under `dacatalog:` whose values are published, each with the class of its templates."""
_NONE = YamlValue("", Position(""))


def load_mapping(name: str | Path) -> Mapping:
    """Load and check a mapping, given a bundled mapping's name or a file's path.

    A mistake in the mapping raises `MappingError`, with the line number.
    """
    path = bundled.find("mappings", str(name), MappingError)
    mapping = checked_mapping(merged_document(path, ()), path)
    for field in mapping.fields.values():
        for transform in field.transform:
            transform.load()
    return mapping


def checked_mapping(top: dict[str, YamlValue], path: Path) -> Mapping:
    """Check a mapping's YAML, as `merged_document` returns it, and build the `Mapping`.

    Plug-ins are not imported and need not be installed, so that a store's mapping opens even if its
    transforms are missing.
    """

    def part(key: str) -> YamlValue:
        return top.get(key, _NONE)

    defaults: dict[str, YamlValue] = {key: top[key] for key in DEFAULT_KEYS if key in top}
    defaults |= part("dates").table("dates", DATE_KEYS)
    prefixes = read_prefixes(part("prefixes"))
    fields = [
        read_field(key, value, defaults, prefixes) for key, value in part("fields").table("fields").items()
    ]
    dc = {key: read_rules(value) for key, value in part("dc").table("dc", ELEMENTS).items()}
    dacatalog = dict(part("dacatalog").table("dacatalog", DACATALOG_KEYS))
    layout = "lines"
    if "layout" in dacatalog:
        layout = read_option("layout", DACATALOG_KEYS["layout"], dacatalog.pop("layout"))
    image = read_rules(dacatalog.pop("image", _NONE), Address)
    admin = {key: read_rules(value, ADMIN[key]) for key, value in dacatalog.items()}
    delivery = {
        key: read_rules(value) for key, value in part("delivery").table("delivery", DELIVERY_KEYS).items()
    }
    identifier = _read_id(part("id"))
    several_rows = "several_rows" in top and top["several_rows"].flag("several_rows")
    if several_rows and not identifier:
        top["several_rows"].refuse(
            gettext("`several_rows` needs `id`, which tells where a record starts. Add `id`.").or_in_browser(
                gettext(
                    "A record here spans several rows, and needs a key. Under Specification, The "
                    "collection, choose a Key field."
                )
            )
        )
    published = [rule for rules in (*dc.values(), *admin.values(), *delivery.values()) for rule in rules]
    collection = part("name").text("name") or path.stem
    tables = {key: _read_table(key, value) for key, value in part("tables").table("tables").items()}
    keys = [*([identifier] if identifier else []), *image, *map(_key_rule, tables.values())]
    language = read_language(top["language"]) if "language" in top else ""
    code_lists = read_code_lists(part("code_lists"), language)
    authorities, fields = read_authorities(part("authorities"), _with_codes(fields, code_lists), prefixes)
    withhold, section = read_withhold(part("withhold"), fields), ImagesSection(part("images"), fields)
    plain = read_field("", _NONE, defaults, prefixes)
    resolved = resolve_fields(fields, published, keys, [*withhold, *section.rules], plain)
    resolved = with_chosen_entries(resolved)
    images = section.resolved(resolved, (image, admin.get("icon", ())))
    check_tables(resolved, tables)
    blur_tested = [test.field for field in resolved.values() for test in field.blur_conditions]
    for rule in (inner for outer in admin.get("categories", ()) for inner in outer.walk()):
        if isinstance(rule.template, CategoryPath):
            rule.template.expand({field.name: field.join for field in resolved.values()})
    return Mapping(
        name=collection,
        file=str(path),
        title=read_title(part("title"), collection),
        shapes=part("shapes").texts("shapes"),
        id=identifier,
        several_rows=several_rows,
        fields=resolved,
        dc={element: dc[element] for element in ELEMENTS if dc.get(element)},
        admin=admin,
        delivery={key: rules for key, rules in delivery.items() if rules},
        layout=layout,
        tables=tables,
        image=image,
        ignore=part("ignore").texts("ignore"),
        language=language,
        code_lists=code_lists,
        form=read_form(part("form"), resolved),
        standard=read_option("standard", TOP_KEYS["standard"], top["standard"]) if "standard" in top else "",
        withhold=tuple(rule.conditions for rule in withhold),
        images=images,
        authorities=authorities,
        guard_fields=with_inputs(
            resolved, [*images.read, *(name for rule in withhold for name in rule.read), *blur_tested]
        ),
    )


def merged_document(path: Path, extending: tuple[Path, ...]) -> dict[str, YamlValue]:
    """Return a mapping file's top-level keys and values, with the mappings that it extends merged in.

    `extending` lists the files whose `extends` led to `path`, so that a cycle can be detected.
    """
    try:
        root = yaml_document.parse(path.read_bytes(), str(path))
    except OSError as error:
        message = gettext("the mapping cannot be read: {reason}.").format(reason=error.strerror)
        raise MappingError(message, Position(str(path))) from None
    if isinstance(root.content, dict) and (version := root.content.get("version")):
        _check_version(version)
    own = dict(root.table(gettext("a mapping"), TOP_KEYS))
    if shapes := own.get("shapes"):
        own["shapes"] = YamlValue([_find_shapes(entry, path) for entry in shapes.each()], shapes.position)
    _resolve_paths(own, path)
    merged: dict[str, YamlValue] = {}
    for parent in own.pop("extends", _NONE).each():
        found = bundled.find("mappings", parent.text("extends"), MappingError, path.parent, parent.position)
        if found.resolve() in (*extending, path.resolve()):
            message = gettext("{parent} extends this mapping in turn. Remove one `extends`.")
            parent.refuse(message.format(parent=parent.content))
        inherited = merged_document(found, (*extending, path.resolve()))
        merged = _merge(
            merged, {key: value for key, value in inherited.items() if key not in ("name", "title")}
        )
    merged = _merge(merged, own)
    if "fields" in merged and not extending:
        merged["fields"] = _with_last_fields_moved(merged["fields"])
    return merged


def _with_last_fields_moved(fields: YamlValue) -> YamlValue:
    """Return `fields` with the fields that have `last: true` moved to the end.

    The `last` key is removed, because a store keeps only the resulting order.
    """
    first: dict[str, YamlValue] = {}
    last: dict[str, YamlValue] = {}
    for name, field in fields.table("fields").items():
        options = dict(_options(field))
        if flag := options.pop("last", None):
            (last if flag.flag("last") else first)[name] = YamlValue(options or "", field.position)
        else:
            first[name] = field
    return YamlValue(first | last, fields.position)


def _check_version(version: YamlValue) -> None:
    if version.text("version") != str(FORMAT_VERSION):
        message = gettext(
            "this dalod reads mappings of version {version}. Upgrade dalod, or correct `version`."
        )
        version.refuse(message.format(version=FORMAT_VERSION))


def _find_shapes(entry: YamlValue, mapping: Path) -> YamlValue:
    """Return an entry of `shapes:` with its file path resolved. A bundled name is returned unchanged.

    The path is relative to the file `mapping`, so it must be resolved before mappings are merged.
    """
    name = entry.text("shapes")
    found = bundled.find("shapes", name, ShapesError, mapping.parent, entry.position)
    return entry if name in bundled.bundled("shapes") else YamlValue(str(found), entry.position)


def _resolve_paths(own: dict[str, YamlValue], mapping: Path) -> None:
    """Resolve, in place, the paths of the code lists, lookup tables and authorities that the file `mapping` names.

    `own` has that file's top-level keys. The paths are relative to the file's folder.
    """
    if (lists := own.get("code_lists")) and lists.content and isinstance(lists.content, str):
        found = bundled.find("vocab", lists.text("code_lists"), MappingError, mapping.parent, lists.position)
        own["code_lists"] = YamlValue(str(found), lists.position)
    for table in own.get("tables", _NONE).table("tables").values():
        options = table.table(gettext("a table"), TABLE_KEYS)
        if file := options.get("file"):
            options["file"] = YamlValue(str(mapping.parent / file.text("file")), file.position)
    for name, authority in own.get("authorities", _NONE).table("authorities").items():
        options = authority.table(gettext("the authority {name}").format(name=name), AUTHORITY_KEYS)
        if (file := options.get("file")) and file.content:
            options["file"] = YamlValue(str(mapping.parent / file.text("file")), file.position)
        if tables := options.get("review"):
            paths = [
                YamlValue(str(mapping.parent / each), tables.position) for each in tables.texts("review")
            ]
            options["review"] = YamlValue(paths, tables.position)


def _merge(parent: dict[str, YamlValue], child: dict[str, YamlValue]) -> dict[str, YamlValue]:
    """Merge the top-level keys, or the `images` keys, of a `child` mapping over those of its `parent`."""
    merged = parent | child
    for key in parent.keys() & child.keys():
        old, new = parent[key], child[key]
        if key == "fields":
            old = _without_taken_aliases(old, new)
            fields = old.table(key) | new.table(key)
            for name in old.table(key).keys() & new.table(key).keys():
                # Option by option, so that giving a private field a property does not publish it.
                options = _options(old.table(key)[name]) | _options(fields[name])
                fields[name] = YamlValue(options, fields[name].position)
            merged[key] = YamlValue(fields, new.position)
        elif key in ("dc", "dacatalog", "delivery", "dates", "prefixes", "tables", "form"):
            merged[key] = YamlValue(old.table(key) | new.table(key), new.position)
        elif key == "authorities":
            # Merge key by key, so that a collection can add its own review table to an inherited authority.
            lists = old.table(key) | new.table(key)
            for name in old.table(key).keys() & new.table(key).keys():
                lists[name] = YamlValue(
                    old.table(key)[name].table(name) | lists[name].table(name), lists[name].position
                )
            merged[key] = YamlValue(lists, new.position)
        elif key == "code_lists" and isinstance(old.content, dict) and isinstance(new.content, dict):
            merged[key] = YamlValue(old.content | new.content, new.position)
        elif key == "images":
            merged[key] = YamlValue(_merge(old.table(key), new.table(key)), new.position)
        elif key in ("exclude", "ignore", "withhold", "description"):
            merged[key] = YamlValue(old.each() + new.each(), new.position)
    return merged


def _without_taken_aliases(inherited: YamlValue, own: YamlValue) -> YamlValue:
    """Return the `inherited` fields without the aliases that the extending mapping uses for other fields.

    `own` has the extending mapping's fields. Dropping such aliases lets a bundled mapping gain an alias
    without breaking the mappings that extend it. A private field keeps all its aliases.
    """

    def aliases(field: YamlValue) -> list[YamlValue]:
        return _options(field).get("aliases", _NONE).each()

    owners = {fold(name): name for name in own.table("fields")}
    for name, field in own.table("fields").items():
        owners |= {fold(alias.text("aliases")): name for alias in aliases(field)}
    fields = dict(inherited.table("fields"))
    for name, field in fields.items():
        kept = [alias for alias in aliases(field) if owners.get(fold(alias.text("aliases")), name) == name]
        options = _options(field)
        if kept != aliases(field) and not ("private" in options and options["private"].flag("private")):
            fields[name] = YamlValue(options | {"aliases": YamlValue(kept, field.position)}, field.position)
    return YamlValue(fields, inherited.position)


def _options(field: YamlValue) -> dict[str, YamlValue]:
    """Return a field's options as a dict. The short form `name: dcterms:title` sets `property`."""
    if isinstance(field.content, dict):
        return field.content
    return {"property": field} if field.content else {}


def _read_id(value: YamlValue) -> Rule | None:
    text = value.text("id")
    if not text:
        return None
    return read_rules(YamlValue(text if re.search("[{}]", text) else f"{{{text}}}", value.position))[0]


def _read_table(name: str, value: YamlValue) -> LookupTable:
    options = value.table(gettext("the table {name}").format(name=name), TABLE_KEYS)
    keys = options.get("match", _NONE)
    if isinstance(keys.content, dict):
        match = {field: column.text("match") or field for field, column in keys.content.items()}
    else:
        match = {field: field for field in keys.texts("match")}
    if not match or re.search("[{}]", "".join(match)):
        message = gettext(
            "the table {name} needs `match`: the name of the field that it shares with the records."
        )
        value.refuse(message.format(name=name))
    return LookupTable(name, value.position, match, options.get("file", _NONE).text("file"))


def _key_rule(table: LookupTable) -> Rule:
    """Return a rule that uses a lookup table's key fields, so that the checks on rules cover them."""
    return Rule(table.position, Template(" ".join(f"{{{name}}}" for name in table.match)))


def _with_codes(fields: list[Field], lists: dict[str, CodeList]) -> list[Field]:
    """Return the fields with the concepts of their code lists filled in. Raise if a list is unknown."""
    for field in fields:
        if field.codes and field.codes not in lists:
            message = (
                gettext("no code list {name}{advice}")
                if lists
                else gettext("no code list {name}. Add it under `code_lists`.").or_in_browser(
                    gettext(
                        "There is no code list {name}. Under Specification, open the field, "
                        "and choose another Code list."
                    )
                )
            )
            raise MappingError(
                message.format(name=field.codes, advice=advice(field.codes, lists)), field.position
            )
    return [
        replace(field, concepts=concepts_of(field.codes, lists)) if field.codes else field for field in fields
    ]
