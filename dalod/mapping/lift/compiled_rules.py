"""Compile a mapping's rule into a function that computes the rule's values for a batch of records."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import cast

from dalod.core.graphs import is_constant
from dalod.core.memo import Memo
from dalod.mapping.lift.field_values import FieldColumn, Pieces, Shown, pieces_of
from dalod.mapping.lift.repetitions import Repetitions, paired
from dalod.mapping.rule import Condition, Rule
from dalod.mapping.spec import Mapping as LoadedMapping
from dalod.mapping.template import Template

Maker = Callable[[Mapping[str, FieldColumn], int], Sequence[Shown]]
"""A compiled rule: a function that returns the rule's result for each record of a batch.

Its arguments are the batch's columns by field name, and the number of records.
"""

_Record = Mapping[str, Shown]
_WORD_END = re.compile(r"[-_. ]")


def compile_rule(rule: Rule, mapping: LoadedMapping) -> Maker:
    """Return a function that applies a rule of `mapping` to every record of a batch."""
    names = rule.read
    apply = _compile(rule, mapping)
    simple = None if rule.conditions else rule.template

    def make_one(cells: tuple[Shown, ...]) -> Shown:
        # The same way as for a whole flat column, so that a record's neighbours cannot change its result.
        if simple and cells and tuple not in map(type, cells):
            return simple.render([[cast(str, cell)] for cell in cells])[0]
        return _as_shown(apply(dict(zip(names, cells, strict=True))))

    made = Memo(make_one)
    label = simple.label if simple and simple.label_and_field else None
    labelled: Memo[Shown, str] = Memo(partial(_labelled, label or "", ""))

    def make(columns: Mapping[str, FieldColumn], count: int) -> Sequence[Shown]:
        inputs = [columns[name].shown for name in names]
        if all(map(is_constant, inputs)):
            return [made[tuple(shown[0] for shown in inputs)]] * count
        if simple and all(columns[name].flat for name in names):
            return labelled.each(inputs[0]) if label else simple.render(cast(list[Sequence[str]], inputs))
        if label is not None and rule.join is not None:
            return [_labelled(label, rule.join, shown) for shown in inputs[0]]
        return made.each(list(zip(*inputs, strict=True)))

    return make


def _labelled(label: str, join: str, shown: Shown) -> str:
    """Return `label` and then one field's distinct texts with `join` between them, or '' if it has none."""
    if not shown:
        return ""
    return label + (shown if isinstance(shown, str) else join.join(dict(shown)))


def _as_shown(pieces: Pieces) -> Shown:
    """Return `pieces` as one string if there is at most one text and it is in no repetition, or else
    unchanged.
    """
    return pieces[0][0] if len(pieces) == 1 and not pieces[0][1] else pieces or ""


def _compile(rule: Rule, mapping: LoadedMapping) -> Callable[[_Record], Pieces]:
    """Return a function that applies a rule to one record, and returns `(text, repetition path)` pairs."""
    # A test on a field of the same group is made for each repetition: each maker's own role.
    tests = rule.conditions if rule.template else ()
    inner = [test for test in tests if _shares_group(test.field, rule.shown, mapping)]
    by_row = [
        test
        for test in tests
        if mapping.several_rows and test not in inner and not mapping.fields[test.field].split
    ]
    outer = [test for test in rule.conditions if test not in (*inner, *by_row)]
    choices = [_compile(each, mapping) for each in rule.first]
    if rule.template:
        choices = [_from_template(rule.template, rule.join, inner + by_row, by_row)]
    if not outer and len(choices) == 1:
        return choices[0]

    def apply(record: _Record) -> Pieces:
        if not all(_holds(test, [text for text, _ in pieces_of(record[test.field])]) for test in outer):
            return ()
        return next(filter(None, (choice(record) for choice in choices)), ())

    return apply


def _shares_group(name: str, others: Sequence[str], mapping: LoadedMapping) -> bool:
    """Return whether the field `name` is in the same group as any of `others`, as 作者-姓名 and 作者-角色
    are.

    All gathered fields are one group, since their numbers pair them. Where records run over several rows,
    `maker_name` and `maker role` are a group too, and so are a field and the field that its `of` names.
    """
    field = mapping.fields[name]
    if field.gather and any(mapping.fields[other].gather for other in others):
        return True
    if mapping.several_rows:
        first_words = {_WORD_END.split(other)[0] for other in others}
        return field.of in others or _WORD_END.split(name)[0] in first_words
    return any(name.partition("-")[0] == other.partition("-")[0] for other in others)


def _holds(test: Condition, texts: Sequence[str]) -> bool:
    """Return whether a `when` or `unless` condition is met, given the texts of the field that it tests."""
    return (not test.values.isdisjoint(texts) if test.values else bool(texts)) != test.unless


def _from_template(
    template: Template, join: str | None, tests: list[Condition], by_row: list[Condition]
) -> Callable[[_Record], Pieces]:
    """Return a function that fills in `template` for each repetition in a record that passes `tests`.

    Unless `join` is None, the results are joined with it into one text. `by_row` has those of the `tests`
    for which a value that only a record's first row has, such as its status, applies to all its rows.
    """
    label, body, names = template.label, template.body, template.fields

    def join_one_field(record: _Record) -> Pieces:
        return pieces_of(_labelled(label, cast(str, join), record[names[0]]))

    def apply(record: _Record) -> Pieces:
        rows = paired([record[name] for name in names])
        for test in tests:
            pieces = pieces_of(record[test.field])
            if test in by_row and all(path[:1] == (0,) for _, path in pieces):
                pieces = tuple((text, ()) for text, _ in pieces)
            tested = Repetitions(pieces)
            rows = [(texts, path) for texts, path in rows if _holds(test, tested.belonging_to(path))]
        bodies = [(text, path) for texts, path in rows if (text := body(texts))]
        if join is None or not bodies:
            return tuple([(label + text, path) for text, path in bodies])
        return ((label + join.join(dict(bodies)), ()),)

    return join_one_field if join is not None and template.label_and_field and not tests else apply
