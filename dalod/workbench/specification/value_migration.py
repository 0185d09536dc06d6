"""Update a record's values after a specification change, such as the renaming of a field or term."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.mapping.lift.entry_values import without_ids
from dalod.store import change_log
from dalod.store.edits import Clash
from dalod.store.source_values import SourceValues, renamed, spelled
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form import split_with_separators

ValueStep = dict[str, Any]
"""One change to the records' values, such as a rename, as the change log stores it under `carry`.

For a field, `old` and `new` are its names. `nest` is 1 if all the field's values go into the first repetition
of its new group, and -1 if the step undoes that.

A step that has the key `fields` renames a term. `old` and `new` are then the term's labels, `also` lists its
other spellings, and `fields` gives the separators of each field that uses the term.

A step that has the key `ids` reduces each `NAME [ID]` with one of those ids to its name, in the field that
both `old` and `new` name. It cannot be undone.
"""


def migrate_values(values: SourceValues, steps: Sequence[ValueStep], strict: bool = False) -> SourceValues:
    """Return a record's values with the field and term renames in `steps` applied.

    If the record already has values under a field's new name, both sets of values are kept under that name.
    If `strict` is true, raise `Clash` instead.
    """
    for step in steps:
        if "ids" in step:
            values = _remove_ids(values, step)
        elif "fields" in step:
            values = _rename_term(values, step)
        else:
            values = _rename_field(values, step, strict)
    return values


def reverse_steps(steps: Sequence[ValueStep]) -> list[ValueStep]:
    """Return the steps that undo the field and term renames in `steps`."""
    return [
        step | {"old": step["new"], "new": step["old"], "also": [], "nest": -step.get("nest", 0)}
        for step in reversed(steps)
        if "ids" not in step
    ]


def _steps_since(context: CollectionContext, number: int) -> list[ValueStep]:
    """Return the field and term renames logged after the change-log entry `number`, oldest first."""
    later = change_log.collection_entries_after(context.view, context.collection, number)
    return [step for entry in later for step in entry.detail.get("carry", ())]


def migrate_old_values(context: CollectionContext, values: SourceValues, number: int) -> SourceValues:
    """Return a record's old values with fields and terms renamed to their current names.

    `number` is the change-log entry at which the values were saved. Every later rename is applied.
    """
    return spelled(migrate_values(values, _steps_since(context, number)), context.mapping)


def _rename_field(values: SourceValues, step: ValueStep, strict: bool) -> SourceValues:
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


def _remove_ids(values: SourceValues, step: ValueStep) -> SourceValues:
    """Return `values` with each `NAME [ID]` of the step's field reduced to its name, if the step lists the id."""
    if not (cells := values.get(step["new"])):
        return values
    (reduced,) = without_ids([cells], step["ids"].__contains__)
    assert not isinstance(reduced, str)
    return values | {step["new"]: reduced}


def _rename_term(values: SourceValues, step: ValueStep) -> SourceValues:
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
