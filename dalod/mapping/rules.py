"""Compile a rule into a function of one record's values."""

from collections.abc import Callable, Sequence

from dalod.mapping.spec import Condition, Rule
from dalod.mapping.template import Template
from dalod.mapping.values import Values
from dalod.model import Path

Record = Sequence[Values]
"""A record's fields, by their slot."""

Made = list[tuple[str, Path]]
Maker = Callable[[Record], Made]


def compile_rules(rules: Sequence[Rule], slots: dict[str, int]) -> Maker:
    makers = [_compile(rule, slots) for rule in rules]
    if len(makers) == 1:
        return makers[0]
    return lambda record: [made for make in makers for made in make(record)]


def paired(fields: Sequence[Values]) -> list[tuple[Sequence[str], Path]]:
    """One row for each repetition, with each field's text in it or ''.

    A value outside a repeated group, or further out, goes with every repetition inside.
    """
    if len(fields) == 1:
        return [((text,), path) for text, path in zip(fields[0].texts, fields[0].paths, strict=True)]
    if not any(path for field in fields for path in field.paths):
        return [([field.texts[0] if field.texts else "" for field in fields], ())]
    paths = {path for field in fields for path in field.paths}
    outer = {path[:length] for path in paths for length in range(len(path))}
    by_path = [dict(zip(field.paths, field.texts, strict=True)) for field in fields]
    return [([_nearest(texts, path) for texts in by_path], path) for path in sorted(paths - outer)]


def belong_together(one: Path, other: Path) -> bool:
    return one[: len(other)] == other[: len(one)]


def _nearest(texts: dict[Path, str], path: Path) -> str:
    return next((texts[path[:length]] for length in range(len(path), -1, -1) if path[:length] in texts), "")


def _compile(rule: Rule, slots: dict[str, int]) -> Maker:
    shown = rule.shown
    # A test on a field of the same group is made for each repetition: each maker's own role.
    inner = [test for test in rule.conditions if rule.template and _shares_group(test.field, shown)]
    outer = [test for test in rule.conditions if test not in inner]
    if rule.template:
        make = _from_template(rule.template, rule.join, inner, slots)
    else:
        make = _from_first([_compile(choice, slots) for choice in rule.first])
    if not outer:
        return make
    return lambda record: (
        make(record) if all(_holds(test, record[slots[test.field]], ()) for test in outer) else []
    )


def _shares_group(name: str, others: Sequence[str]) -> bool:
    return any(name.partition("-")[0] == other.partition("-")[0] for other in others)


def _holds(test: Condition, values: Values, row: Path) -> bool:
    texts = [
        text for text, path in zip(values.texts, values.paths, strict=True) if belong_together(path, row)
    ]
    return (not test.values.isdisjoint(texts) if test.values else bool(texts)) != test.unless


def _from_first(choices: list[Maker]) -> Maker:
    return lambda record: next(filter(None, (make(record) for make in choices)), [])


def _from_template(
    template: Template, join: str | None, tests: list[Condition], slots: dict[str, int]
) -> Maker:
    label, body = template.label, template.body
    places = [slots[name] for name in template.fields]
    if not places:
        constant: Made = [(text, ())] if (text := body(()).strip()) else []
        return lambda record: constant

    def make(record: Record) -> Made:
        rows = paired([record[place] for place in places])
        for test in tests:
            rows = [row for row in rows if _holds(test, record[slots[test.field]], row[1])]
        bodies = [(text, path) for texts, path in rows if any(texts) and (text := body(texts).strip())]
        if join is None or not bodies:
            return [(label + text, path) for text, path in bodies]
        return [(label + join.join(dict.fromkeys([text for text, _ in bodies])), ())]

    if len(places) > 1 or tests:
        return make
    (place,) = places

    def make_from_one(record: Record) -> Made:
        values = record[place]
        if len(values.texts) == 1:
            return [(label + body(values.texts).strip(), values.paths[0] if join is None else ())]
        return make(record) if values.texts else []

    return make_from_one
