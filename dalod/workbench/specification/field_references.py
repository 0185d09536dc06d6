"""Find and rewrite the references to fields in a mapping's YAML: in rules, conditions and options."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from dalod.mapping.load import ADMIN
from dalod.mapping.option import Option
from dalod.mapping.syntax.key_declarations import FIELD_KEYS, FORM_KEYS
from dalod.mapping.template import Address, Template
from dalod.store.portable_mapping import MappingDocument
from dalod.workbench.specification.revision import set_option

RuleEntry = Any
"""A mapping's rules as parsed YAML: a template string, a dict with `value` or `first`, or a list of those."""
Rewrite = Callable[[dict[str, Any], type[Template]], bool]
"""A function that changes one rule in place, and returns whether to keep the rule."""

_FIELD = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
_TESTS = ("when", "unless")


def as_list(value: Any) -> list[Any]:
    """Return a YAML value as a new list, whether it is a list, a single value or empty."""
    return list(value) if isinstance(value, list) else [value] if value else []


def conditions(rule: dict[str, Any], key: str) -> dict[str, list[str]]:
    """Return a rule's condition `key` (`when` or `unless`) as a dict from field name to tested values.

    An empty list means that any value of the field matches.
    """
    tests = rule.get(key)
    if isinstance(tests, dict):
        return {name: as_list(values) for name, values in tests.items()}
    return {name.strip("{}"): [] for name in as_list(tests)}


def rewrite_rules(rules: RuleEntry, kind: type[Template], rewrite: Rewrite) -> RuleEntry:
    """Return a copy of `rules` with `rewrite` applied to each rule, including nested rules.

    A rule is dropped if it becomes empty, or if `rewrite` returns False. `kind` is the class that parses the
    rules' templates.
    """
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
    """Yield a tuple for each rule with a template: the `first` rules that enclose it, then the rule itself.

    The rules come in the order in which `rewrite_rules` visits them.
    """
    for each in as_list(rules):
        rule = each if isinstance(each, dict) else {"value": each}
        yield from leaf_rules(rule["first"], (*above, rule)) if "first" in rule else [(*above, rule)]


def rewrite_published(document: MappingDocument, rewrite: Rewrite) -> None:
    """Apply `rewrite` in place to a mapping's rules under `dc`, `dacatalog` and `delivery`, but not `image`."""
    for section in ("dc", "dacatalog", "delivery"):
        rules = document.get(section) or {}
        for key in [key for key in rules if section != "dacatalog" or key in ADMIN]:
            rules[key] = rewrite_rules(
                rules[key], ADMIN[key] if section == "dacatalog" else Template, rewrite
            )
            if not rules[key]:
                del rules[key]


def rewrite_all(document: MappingDocument, rewrite: Rewrite) -> None:
    """Apply `rewrite` in place to every rule of a mapping, including the rules in its fields' options.

    `document` must come from `expanded_document`.
    """
    rewrite_published(document, rewrite)
    if image := (document.get("dacatalog") or {}).get("image"):
        document["dacatalog"]["image"] = rewrite_rules(image, Address, rewrite)
    images = document.get("images") or {}
    for key in images.keys() & {"file", "caption"}:
        set_option(images, key, rewrite_rules(images[key], Address if key == "file" else Template, rewrite))
    for options in document["fields"].values():
        kind = Address if options.get("type") == "link" else Template
        for key in options:
            if key in FIELD_KEYS and FIELD_KEYS[key].kind == "rules":
                options[key] = rewrite_rules(options[key], kind, rewrite)
        _rewrite_blur_conditions(options, rewrite)


def _rewrite_blur_conditions(options: dict[str, Any], rewrite: Rewrite) -> None:
    """Apply `rewrite` in place to a field's `blur_when` and `blur_unless` conditions.

    The conditions are passed to `rewrite` as one rule. If `rewrite` drops the rule, they are removed, so that
    the field is blurred in every record.
    """
    rule = {key: options[f"blur_{key}"] for key in _TESTS if f"blur_{key}" in options}
    if rule:
        is_kept = rewrite(rule, Template)
        for key in _TESTS:
            set_option(options, f"blur_{key}", rule.get(key) if is_kept else None)


def rename_in_options(document: MappingDocument, names: dict[str, str]) -> None:
    """Rename the fields that a mapping's options under `fields:` and `form:` refer to, in place.

    `names` maps each old field name to its new name.
    """
    for section, declared in (("fields", FIELD_KEYS), ("form", FORM_KEYS)):
        for options in document[section].values():
            _change_references(options, declared, lambda key, name: names.get(name, name))


def drop_from_options(options: dict[str, Any], names: Collection[str], keep: Collection[str]) -> None:
    """Remove references to the fields in `names` from one field's `options`, in place.

    The options whose keys are in `keep` are left unchanged.
    """
    _change_references(
        options, FIELD_KEYS, lambda key, name: None if name in names and key not in keep else name
    )


def keep_in_hints(hints: dict[str, Any], names: Collection[str]) -> None:
    """Remove references to fields that are not in `names` from `hints`, in place.

    `hints` is the options of one field or group under the mapping's `form:`.
    """
    _change_references(hints, FORM_KEYS, lambda key, name: name if name in names else None)


def rename_fields(names: dict[str, str]) -> Rewrite:
    """Return a function that renames fields in one rule's template and conditions.

    `names` maps each old field name to its new name.
    """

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
    """Return a function that rewrites one rule as if the fields in `names` were always empty.

    The fields are removed from the rule's template. If `tests` is true, a rule whose `when` tests one of the
    fields is dropped, and the fields are removed from `unless`. Otherwise the conditions are left unchanged.
    """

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
    """Return a function that updates one rule's conditions for a term that is renamed to `label`.

    Where a condition tests one of `fields` for one of the term's old `spellings`, `label` is added to the
    values tested.
    """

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
    """Replace each field name that `options` refers to with `change(option_key, field_name)`, in place.

    If `change` returns None, the reference is removed. `declared` defines which options contain field names.
    """
    for key in options.keys() & declared.keys():
        if declared[key].kind == "field-names":
            options[key] = [new for name in as_list(options[key]) if (new := change(key, name))]
        elif declared[key].kind == "field-name":
            set_option(options, key, change(key, options[key]))


def _set_conditions(
    rule: dict[str, Any], change: Callable[[dict[str, list[str]]], dict[str, list[str]]]
) -> None:
    """Replace a rule's `when` and `unless` conditions with the result of `change` on each, in place.

    A condition that becomes empty is removed.
    """
    for key in _TESTS:
        old = conditions(rule, key)
        if (new := change(old)) != old:
            rule[key] = new if any(new.values()) else list(new)
        if not new:
            rule.pop(key, None)
