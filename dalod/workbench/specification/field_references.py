"""Rewrite the places where a mapping's document speaks of a field."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from dalod.mapping.load import ADMIN
from dalod.mapping.template import Address, Template
from dalod.store.portable_mapping import MappingDocument

RuleEntry = Any
"""As the YAML has it: a template, or a table with `value` or `first`."""
Rewrite = Callable[[dict[str, Any], type[Template]], bool]
"""Changes one rule in place, and says whether it stays."""

_FIELD = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
_TESTS = ("when", "unless")


def as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list) else [value] if value else []


def conditions(rule: dict[str, Any], key: str) -> dict[str, list[str]]:
    """For each field that is tested, its values; none stands for any."""
    tests = rule.get(key)
    if isinstance(tests, dict):
        return {name: as_list(values) for name, values in tests.items()}
    return {name.strip("{}"): [] for name in as_list(tests)}


def rewritten(rules: RuleEntry, kind: type[Template], rewrite: Rewrite) -> RuleEntry:
    kept = []
    for each in as_list(rules):
        rule = dict(each) if isinstance(each, dict) else {"value": each}
        if "first" in rule:
            rule["first"] = as_list(rewritten(rule["first"], kind, rewrite))
        if rewrite(rule, kind) and (rule.get("value") or rule.get("first")):
            kept.append(rule["value"] if rule.keys() == {"value"} else rule)
    return kept[0] if len(kept) == 1 else kept


def leaves(rules: RuleEntry, above: tuple[dict[str, Any], ...] = ()) -> Iterator[tuple[dict[str, Any], ...]]:
    """Each rule that has a template, after the rules that it lies within, in the order of `rewritten`."""
    for each in as_list(rules):
        rule = each if isinstance(each, dict) else {"value": each}
        yield from leaves(rule["first"], (*above, rule)) if "first" in rule else [(*above, rule)]


def rewrite_published(top: MappingDocument, rewrite: Rewrite) -> None:
    for section in ("dc", "dacatalog"):
        rules = top.get(section) or {}
        for key in [key for key in rules if section == "dc" or key in ADMIN]:
            rules[key] = rewritten(rules[key], ADMIN[key] if section == "dacatalog" else Template, rewrite)
            if not rules[key]:
                del rules[key]


def rewrite_all(top: MappingDocument, rewrite: Rewrite) -> None:
    """The document's fields must be tables of options."""
    rewrite_published(top, rewrite)
    if image := (top.get("dacatalog") or {}).get("image"):
        top["dacatalog"]["image"] = rewritten(image, Address, rewrite)
    for options in top["fields"].values():
        if "value" in options:
            options["value"] = rewritten(
                options["value"], Address if options.get("type") == "link" else Template, rewrite
            )


def renaming(names: dict[str, str]) -> Rewrite:
    def rewrite(rule: dict[str, Any], kind: type[Template]) -> bool:
        if "value" in rule:
            rule["value"] = renamed_template(rule["value"], names)
        _set_conditions(rule, lambda tests: {names.get(name, name): values for name, values in tests.items()})
        return True

    return rewrite


def renamed_template(text: str, names: dict[str, str]) -> str:
    """
    >>> renamed_template("{{甲}}{甲}", {"甲": "乙"})
    '{{甲}}{乙}'
    """
    return _FIELD.sub(
        lambda match: f"{{{names[name]}}}" if (name := (match[1] or "").strip()) in names else match[0], text
    )


def dropping(names: Collection[str], tests: bool) -> Rewrite:
    """As if the fields were always empty. Without `tests`, conditions on them stay."""

    def rewrite(rule: dict[str, Any], kind: type[Template]) -> bool:
        if "value" in rule:
            rule["value"] = without(kind(rule["value"]), names)
        if tests and any(name in names for name in conditions(rule, "when")):
            return False
        if tests:
            _set_conditions(rule, lambda found: {name: found[name] for name in found if name not in names})
        return True

    return rewrite


def without(template: Template, names: Collection[str]) -> str:
    """
    >>> without(Template("尺寸：長 {長}、寬 {寬}（{註}）"), ["長"])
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


def also_matching(fields: Collection[str], spellings: Collection[str], label: str) -> Rewrite:
    """A condition on a term holds under its new label too."""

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


def _set_conditions(
    rule: dict[str, Any], change: Callable[[dict[str, list[str]]], dict[str, list[str]]]
) -> None:
    for key in _TESTS:
        old = conditions(rule, key)
        if (new := change(old)) != old:
            rule[key] = new if any(new.values()) else list(new)
        if not new:
            rule.pop(key, None)
