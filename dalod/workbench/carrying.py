"""Carry values across a change of the specification: renamed fields, and renamed terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dalod.catalog import log
from dalod.catalog.values import Values, spelled
from dalod.model import DalodError, Text
from dalod.names import fold
from dalod.workbench.desk import Desk
from dalod.workbench.form import split_keeping

Step = dict[str, Any]
"""As the log keeps it. `old` and `new` name a field, or with `fields` a term that also has the spellings `also`.

`fields` gives each field's separators.
"""


def carried(values: Values, steps: Sequence[Step], strict: bool = False) -> Values:
    """Where a new name has values already, they are joined; or if `strict`, the change is refused."""
    for step in steps:
        values = _with_term(values, step) if "fields" in step else _with_field(values, step, strict)
    return values


def reversal(steps: Sequence[Step]) -> list[Step]:
    return [step | {"old": step["new"], "new": step["old"], "also": []} for step in reversed(steps)]


def steps_since(desk: Desk, number: int, terms: bool = True) -> list[Step]:
    """What the changes after the log's entry `number` did to values."""
    later = log.entries(
        desk.view,
        "serial IS NULL AND collection = ? AND number > ? ORDER BY number",
        desk.collection.number,
        number,
    )
    return [
        step for entry in later for step in entry.detail.get("carry", ()) if terms or "fields" not in step
    ]


def brought_up_to_date(desk: Desk, values: Values, number: int) -> Values:
    return spelled(carried(values, steps_since(desk, number)), desk.mapping)


def _with_field(values: Values, step: Step, strict: bool) -> Values:
    old, new = fold(step["old"]), step["new"]
    if strict and fold(new) != old and fold(new) in map(fold, values):
        raise DalodError(
            Text(
                f"Some records still keep values under the name {new}, from a field that was removed or never "
                "mapped. Choose another name.",
                f"有些紀錄仍保有名為「{new}」的舊欄位值（已移除或未列入規格的欄位）。請改用其他名稱。",
            )
        )
    renamed: Values = {}
    for name, cells in values.items():
        name = new if fold(name) == old else name
        renamed[name] = renamed.get(name, ()) + cells
    return renamed


def _with_term(values: Values, step: Step) -> Values:
    spellings = {fold(text) for text in (step["old"], *step["also"])}
    separators = {fold(name): each for name, each in step["fields"].items()}

    def renamed(text: str, between: Sequence[str]) -> str:
        return "".join(
            step["new"] if fold(part) in spellings else part for part in split_keeping(text, between)
        )

    return {
        name: tuple((renamed(text, separators[fold(name)]), path, tag) for text, path, tag in cells)
        if fold(name) in separators
        else cells
        for name, cells in values.items()
    }
