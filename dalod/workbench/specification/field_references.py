"""Find and rewrite the rules, conditions and options in a mapping's document that name a field."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from dalod.mapping.load import ADMIN
from dalod.mapping.option import Option
from dalod.mapping.syntax.keys import FIELD_KEYS, FORM_KEYS
from dalod.mapping.template import Address, Template
from dalod.store.portable_mapping import MappingDocument
from dalod.workbench.specification.revision import set_option

RuleEntry = Any
"""Rules as the YAML has them: a template, a table with `value` or `first`, or a list of those."""
Rewrite = Callable[[dict[str, Any], type[Template]], bool]
"""A function that changes one rule in place, and returns whether to keep the rule."""

_FIELD = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
_TESTS = ("when", "unless")


def as_list(value: Any) -> list[Any]:
    """Return a YAML value as a new list, whether it is a list, a single value or empty."""
    return list(value) if isinstance(value, list) else [value] if value else []


def conditions(rule: dict[str, Any], key: str) -> dict[str, list[str]]:
    """Return a rule's `when` or `unless` as the values tested for each field. No values means any value."""
    tests = rule.get(key)
    if isinstance(tests, dict):
        return {name: as_list(values) for name, values in tests.items()}
    return {name.strip("{}"): [] for name in as_list(tests)}


def rewrite_rules(rules: RuleEntry, kind: type[Template], rewrite: Rewrite) -> RuleEntry:
    """Return rules after applying `rewrite` to each, nested ones included. Emptied rules are left out."""
    kept = []
    for each in as_list(rules):
        rule = dict(each) if isinstance(each, dict) else {"value": each}
        if "first" in rule:
            rule["first"] = as_list(rewrite_rules(rule["first"], kind, rewrite))
        if rewrite(rule, kind) and (rule.get("value") or rule.get("first")):
            kept.append(rule["value"] if rule.keys() == {"value"} else rule)
    return kept[0] if len(kept) == 1 else kept


def leaf_rules(
    rules: RuleEntry, above: tuple[dict[str, Any], ...] = ()
) -> Iterator[tuple[dict[str, Any], ...]]:
    """Yield each rule that has a template, in a tuple after the `first` rules that it is nested in.

    The order is the one in which `rewrite_rules` visits them.
    """
    for each in as_list(rules):
        rule = each if isinstance(each, dict) else {"value": each}
        yield from leaf_rules(rule["first"], (*above, rule)) if "first" in rule else [(*above, rule)]


def rewrite_published(document: MappingDocument, rewrite: Rewrite) -> None:
    """Apply `rewrite` to the published rules: those under `dc`, and under `dacatalog` apart from `image`."""
    for section in ("dc", "dacatalog"):
        rules = document.get(section) or {}
        for key in [key for key in rules if section == "dc" or key in ADMIN]:
            rules[key] = rewrite_rules(
                rules[key], ADMIN[key] if section == "dacatalog" else Template, rewrite
            )
            if not rules[key]:
                del rules[key]


def rewrite_all(document: MappingDocument, rewrite: Rewrite) -> None:
    """Apply `rewrite` to every rule in a document from `expanded_document`, the fields' own included."""
    rewrite_published(document, rewrite)
    if image := (document.get("dacatalog") or {}).get("image"):
        document["dacatalog"]["image"] = rewrite_rules(image, Address, rewrite)
    for options in document["fields"].values():
        kind = Address if options.get("type") == "link" else Template
        for key in options:
            if key in FIELD_KEYS and FIELD_KEYS[key].kind == "rules":
                options[key] = rewrite_rules(options[key], kind, rewrite)


def rename_in_options(document: MappingDocument, names: dict[str, str]) -> None:
    """Replace old field names with new ones in the field options and form hints that name a field."""
    for section, declared in (("fields", FIELD_KEYS), ("form", FORM_KEYS)):
        for options in document[section].values():
            _change_references(options, declared, lambda key, name: names.get(name, name))


def drop_from_options(options: dict[str, Any], names: Collection[str], keep: Collection[str]) -> None:
    """Take the named fields out of one field's options, apart from the options in `keep`."""
    _change_references(
        options, FIELD_KEYS, lambda key, name: None if name in names and key not in keep else name
    )


def keep_in_hints(hints: dict[str, Any], names: Collection[str]) -> None:
    """Take every field but the named ones out of one field's or group's form hints."""
    _change_references(hints, FORM_KEYS, lambda key, name: name if name in names else None)


def rename_fields(names: dict[str, str]) -> Rewrite:
    """Return a rewrite that replaces old field names with new ones in templates and conditions."""

    def rewrite(rule: dict[str, Any], kind: type[Template]) -> bool:
        if "value" in rule:
            rule["value"] = renamed_template(rule["value"], names)
        _set_conditions(rule, lambda tests: {names.get(name, name): values for name, values in tests.items()})
        return True

    return rewrite


def renamed_template(text: str, names: dict[str, str]) -> str:
    """Return a template with old field names replaced by new ones.

    >>> renamed_template("{{甲}}{甲}", {"甲": "乙"})
    '{{甲}}{乙}'
    """
    return _FIELD.sub(
        lambda match: f"{{{names[name]}}}" if (name := (match[1] or "").strip()) in names else match[0], text
    )


def drop_fields(names: Collection[str], tests: bool) -> Rewrite:
    """Return a rewrite that treats the fields as always empty. Conditions on them stay, unless `tests`."""

    def rewrite(rule: dict[str, Any], kind: type[Template]) -> bool:
        if "value" in rule:
            rule["value"] = template_without(kind(rule["value"]), names)
        if tests and any(name in names for name in conditions(rule, "when")):
            return False
        if tests:
            _set_conditions(rule, lambda found: {name: found[name] for name in found if name not in names})
        return True

    return rewrite


def template_without(template: Template, names: Collection[str]) -> str:
    """Return a template's text without the named fields and their labels, or '' if no field is left.

    >>> template_without(Template("尺寸：長 {長}、寬 {寬}（{註}）"), ["長"])
    '尺寸：寬 {寬}（{註}）'
    """
    if not any(name in names for name in template.fields):
        return template.text
    marks = ["" if name in names else f"\x01{place}\x02" for place, name in enumerate(template.fields)]
    body = template.body(marks)
    if not any(mark and mark in body for mark in marks):
        return ""
    text = (template.label + body).replace("{", "{{").replace("}", "}}")
    return re.sub("\x01([0-9]+)\x02", lambda match: f"{{{template.fields[int(match[1])]}}}", text)


def match_new_label(fields: Collection[str], spellings: Collection[str], label: str) -> Rewrite:
    """Return a rewrite that makes a condition on one of a term's spellings hold for its new label too."""

    def widened(tests: dict[str, list[str]]) -> dict[str, list[str]]:
        return {
            name: [*values, label]
            if name in fields and label not in values and {*values} & {*spellings}
            else values
            for name, values in tests.items()
        }

    def rewrite(rule: dict[str, Any], kind: type[Template]) -> bool:
        _set_conditions(rule, widened)
        return True

    return rewrite


def _change_references(
    options: dict[str, Any], declared: dict[str, Option], change: Callable[[str, str], str | None]
) -> None:
    """Pass each field name in these options through `change(key, name)`, which returns None to drop it."""
    for key in options.keys() & declared.keys():
        if declared[key].kind == "field-names":
            options[key] = [new for name in as_list(options[key]) if (new := change(key, name))]
        elif declared[key].kind == "field-name":
            set_option(options, key, change(key, options[key]))


def _set_conditions(
    rule: dict[str, Any], change: Callable[[dict[str, list[str]]], dict[str, list[str]]]
) -> None:
    """Pass a rule's `when` and `unless` through `change`, and remove either if it becomes empty."""
    for key in _TESTS:
        old = conditions(rule, key)
        if (new := change(old)) != old:
            rule[key] = new if any(new.values()) else list(new)
        if not new:
            rule.pop(key, None)
