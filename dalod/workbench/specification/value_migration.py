"""Carry values across a change of the specification: renamed fields, and renamed terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.store import change_log
from dalod.store.edits import Clash
from dalod.store.source_values import Values, renamed, spelled
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form import split_keeping

Step = dict[str, Any]
"""As the log keeps it. `old` and `new` name a field, or with `fields` a term that also has the spellings `also`.

`fields` gives each field's separators. `nest` is 1 where a field's several values go into the first repetition
of its new group, and -1 where that is undone.
"""


def carried(values: Values, steps: Sequence[Step], strict: bool = False) -> Values:
    """Where a new name has values already, they are joined; or if `strict`, the change is refused."""
    for step in steps:
        values = _with_term(values, step) if "fields" in step else _with_field(values, step, strict)
    return values


def reversal(steps: Sequence[Step]) -> list[Step]:
    return [
        step | {"old": step["new"], "new": step["old"], "also": [], "nest": -step.get("nest", 0)}
        for step in reversed(steps)
    ]


def steps_since(desk: CollectionContext, number: int) -> list[Step]:
    """What the changes after the log's entry `number` did to values."""
    later = change_log.collection_entries_after(desk.view, desk.collection, number)
    return [step for entry in later for step in entry.detail.get("carry", ())]


def brought_up_to_date(desk: CollectionContext, values: Values, number: int) -> Values:
    return spelled(carried(values, steps_since(desk, number)), desk.mapping)


def _with_field(values: Values, step: Step, strict: bool) -> Values:
    old, new = fold(step["old"]), step["new"]
    if strict and fold(new) != old and fold(new) in map(fold, values):
        raise Clash(
            gettext(
                "Some records still keep values under the name {new}, from a field that was removed or never "
                "mapped. Choose another name."
            ).format(new=new)
        )
    values = renamed(values, {old: new})
    if (nest := step.get("nest")) and (cells := values.get(new)):
        if nest > 0:
            values[new] = tuple((text, (0, *path), tag) for text, path, tag in cells)
        elif not any(any(path[:1]) for _, path, _ in cells):
            values[new] = tuple((text, path[1:], tag) for text, path, tag in cells)
    return values


def _with_term(values: Values, step: Step) -> Values:
    spellings = {fold(text) for text in (step["old"], *step["also"])}
    separators = {fold(name): each for name, each in step["fields"].items()}

    def relabelled(text: str, between: Sequence[str]) -> str:
        return "".join(
            step["new"] if fold(part) in spellings else part for part in split_keeping(text, between)
        )

    return {
        name: tuple((relabelled(text, separators[fold(name)]), path, tag) for text, path, tag in cells)
        if fold(name) in separators
        else cells
        for name, cells in values.items()
    }
