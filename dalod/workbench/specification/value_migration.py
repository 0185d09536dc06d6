"""Bring a record's values in line with a changed specification, by renaming fields and terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.store import change_log
from dalod.store.edits import Clash
from dalod.store.source_values import Values, renamed, spelled
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form import split_with_separators

ValueStep = dict[str, Any]
"""One rename in the records' values, as the change log keeps it under `carry`.

`old` and `new` are a field's names. If the step has `fields`, they are a term's labels: `also` then lists the
term's other spellings, and `fields` gives the separators of each field that uses it. `nest` is 1 where a field's
several values go into the first repetition of its new group, and -1 where that is undone.
"""


def migrate_values(values: Values, steps: Sequence[ValueStep], strict: bool = False) -> Values:
    """Return a record's values after the steps' renames.

    Where a field's new name has values already, the two are joined. If `strict`, that raises `Clash`.
    """
    for step in steps:
        values = _rename_term(values, step) if "fields" in step else _rename_field(values, step, strict)
    return values


def reverse_steps(steps: Sequence[ValueStep]) -> list[ValueStep]:
    """Return the steps that undo these steps."""
    return [
        step | {"old": step["new"], "new": step["old"], "also": [], "nest": -step.get("nest", 0)}
        for step in reversed(steps)
    ]


def _steps_since(context: CollectionContext, number: int) -> list[ValueStep]:
    """Return the steps of all changes to the specification after the log entry `number`, oldest first."""
    later = change_log.collection_entries_after(context.view, context.collection, number)
    return [step for entry in later for step in entry.detail.get("carry", ())]


def migrate_old_values(context: CollectionContext, values: Values, number: int) -> Values:
    """Return values that date from the log entry `number`, with fields and terms named as they are now."""
    return spelled(migrate_values(values, _steps_since(context, number)), context.mapping)


def _rename_field(values: Values, step: ValueStep, strict: bool) -> Values:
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


def _rename_term(values: Values, step: ValueStep) -> Values:
    spellings = {fold(text) for text in (step["old"], *step["also"])}
    separators = {fold(name): each for name, each in step["fields"].items()}

    def relabelled(text: str, between: Sequence[str]) -> str:
        return "".join(
            step["new"] if fold(part) in spellings else part for part in split_with_separators(text, between)
        )

    return {
        name: tuple((relabelled(text, separators[fold(name)]), path, tag) for text, path, tag in cells)
        if fold(name) in separators
        else cells
        for name, cells in values.items()
    }
