"""Lay out a record's values in its form, and read them back from the posted form.

Each control's HTML name includes the field name and the repetition indexes, so a form can still be posted
after the mapping has changed.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dalod.core.records import Cell
from dalod.store.source_values import SourceValues, differing, trimmed, values_of
from dalod.workbench.form import FormGroup, Input, RecordForm

ControlPath = tuple[int | str, ...]
"""The repetition indexes of a form control, outermost group first.

In the blank control that the page copies to add a value, a placeholder such as `@0@` replaces the new index.
"""

_CONTROL = re.compile(r"f:((?:[0-9]{1,6}\.){0,64}):(.+)", re.DOTALL)
_MOST_GAPS = 30
UNSHOWABLE = re.compile("[\0\ud800-\udfff]")
"""A pattern for the characters that a source can contain but a web page cannot: NUL and lone surrogates."""


class Control(NamedTuple):
    """One text box or drop-down of the form: its HTML name, and the text in it."""

    name: str
    text: str


class Slot(NamedTuple):
    """A form input laid out for one record, with a text box or drop-down for each of the field's values."""

    input: Input
    controls: list[Control]
    blank: Control | None
    """The empty control that the page copies to add a value, or None if the input takes only one."""
    placeholder: str
    next_index: int

    @property
    def width(self) -> int:
        """The width of the field's longest value. A Latin letter counts as 1, a Chinese character as 2."""
        return max(len(text) + sum(char > "\u2e7f" for char in text) for _, text in self.controls)


class Section(NamedTuple):
    """A form group laid out for one record, with the group's members once for each repetition."""

    group: FormGroup
    repetitions: list[list[Section | Slot]]
    blank: list[Section | Slot] | None
    """The blank inputs that the page copies to add a repetition, or None if the group does not repeat."""
    placeholder: str
    next_index: int
    filled: bool


def control_name(field: str, place: ControlPath) -> str:
    """Return the HTML name of the control for one repetition of a field.

    >>> control_name("作者-姓名", (1,)), read_control("f:1.:作者-姓名")
    ('f:1.:作者-姓名', ('作者-姓名', (1,)))
    """
    return f"f:{''.join(f'{index}.' for index in place)}:{field}"


def read_control(name: str) -> tuple[str, tuple[int, ...]] | None:
    """Parse a form control's HTML name into its field name and its repetition indexes.

    For example, `f:1.:maker` gives `('maker', (1,))`. Return None for a name that is not in that format.
    """
    match = _CONTROL.fullmatch(name)
    return (match[2], tuple(map(int, match[1].split(".")[:-1]))) if match else None


def posted_values(pairs: Iterable[tuple[str, str]]) -> SourceValues:
    """Return a record's values from a posted form. `pairs` has each control's HTML name and text."""
    cells: dict[str, list[Cell]] = {}
    for name, text in pairs:
        if control := read_control(name):
            cells.setdefault(_as_posted(control[0]), []).append((_as_posted(text), control[1], ""))
    return values_of((name, sorted(found, key=lambda cell: cell[1])) for name, found in cells.items())


def to_stored_values(form: RecordForm, values: SourceValues, stored: SourceValues) -> SourceValues:
    """Return the values to store for a record, from its posted `values` and its currently `stored` values.

    A field that the user did not change keeps its exact stored value. A corrected value keeps its language
    tag.
    """
    shown, group_of = to_form_values(form, stored), repeating_groups(form, stored, values)
    touched = {
        group_of.get(name, name)
        for name in differing(form.without_automatic(shown), form.without_automatic(values))
    }
    names = {_as_posted(name): name for name in stored}
    found = {}
    for posted_name, cells in values.items():
        name = names.get(posted_name, posted_name)
        had = stored.get(name, ())
        is_same = had and group_of.get(posted_name, posted_name) not in touched
        found[name] = had if is_same else tuple(_restore_cell(cell, had) for cell in cells)
    return found


def repeating_groups(form: RecordForm, *versions: SourceValues) -> dict[str, str]:
    """Return a dict from the name of each field in a repeating group to its outermost repeating group's name.

    A group repeats if the mapping marks it so, or if it is repeated in any of `versions`, which are versions
    of one record's values.
    """
    found: dict[str, str] = {}

    def visit(members: Iterable[Section | Slot]) -> None:
        for section in (member for member in members if isinstance(member, Section)):
            if section.blank is None:
                visit(section.repetitions[0])
            else:
                for each in section.group.inputs():
                    found[each.name] = min(found.get(each.name, section.group.name), section.group.name)

    for values in versions:
        visit(lay_out(form, values))
    return found


def lay_out(form: RecordForm, values: SourceValues) -> list[Section | Slot]:
    """Return the form's top-level groups (`Section`) and inputs (`Slot`), filled with a record's values."""
    return _members(form.root, values, ())


def lay_out_group(group: FormGroup, values: SourceValues) -> Section:
    """Return one top-level group of a form, filled with a record's values."""
    return _section(group, values, ())


def unmapped_values(form: RecordForm, values: SourceValues) -> list[tuple[str, list[Control]]]:
    """Return the name and the form controls of each field that a record has but the mapping lacks.

    The page includes these controls so that saving the form keeps their values.
    """
    return [
        (name, [Control(control_name(name, path), text) for text, path, _ in cells])
        for name, cells in values.items()
        if name not in form.inputs
    ]


def to_form_values(form: RecordForm, values: SourceValues) -> SourceValues:
    """Return the values that a record's form would post if the user changed nothing.

    A browser alters some text, such as line ends. Comparing a posted form with this result finds only the
    user's own changes.
    """
    kept = (control for _, controls in unmapped_values(form, values) for control in controls)
    return posted_values([*_controls(lay_out(form, values)), *kept])


def _as_posted(text: str) -> str:
    """Return a text as a browser would post it: with LF line ends, and U+FFFD for NUL or a surrogate."""
    return UNSHOWABLE.sub("\ufffd", re.sub("\r\n?", "\n", text))


def _restore_cell(cell: Cell, had: tuple[Cell, ...]) -> Cell:
    """Return a posted cell with its stored language tag, and its exact stored text if it was not edited.

    `had` is the field's stored cells.
    """
    text, path, language = cell
    in_place = [each for each in had if trimmed(each[1]) == trimmed(path)]
    for original, _, tag in (*in_place, *had):
        if _as_posted(original) == _as_posted(text):
            return original, path, language or tag
    return text, path, language or (in_place[0][2] if in_place else "")


def _controls(members: Iterable[Section | Slot]) -> Iterator[Control]:
    for member in members:
        if isinstance(member, Slot):
            yield from member.controls
        else:
            yield from (control for inner in member.repetitions for control in _controls(inner))


def _members(group: FormGroup, values: SourceValues, place: ControlPath) -> list[Section | Slot]:
    """Lay out the members of a form group for one repetition of the group.

    `place` is the indexes of that repetition. The index paths in `values` are relative to `place`.
    """
    return [
        _section(member, values, place) if isinstance(member, FormGroup) else _slot(member, values, place)
        for member in group.members
    ]


def _section(group: FormGroup, values: SourceValues, place: ControlPath) -> Section:
    """Lay out a form group with a record's values, once for each repetition that the values have."""
    own = {each.name: values[each.name] for each in group.inputs() if each.name in values}
    # A source can repeat a group that the mapping does not mark, and can give a marked one only once.
    is_indexed = _has_indexes(group, own) if group.repeats else _repeats_unmarked(group, own)
    if not group.repeats and not is_indexed:
        return Section(group, [_members(group, own, place)], None, "", 0, bool(own))
    parts: dict[int, SourceValues] = {}
    for name, cells in own.items():
        for text, path, language in cells:
            index, rest = (path[0], path[1:]) if path and is_indexed else (0, path)
            part = parts.setdefault(index, {})
            part[name] = (*part.get(name, ()), (text, rest, language))
    parts = parts or {0: {}}
    placeholder = f"@{len(place)}@"
    defaults: SourceValues = {
        each.name: ((each.hints.default, (), ""),) for each in group.inputs() if each.hints.default
    }
    repetitions = [_members(group, parts[index], (*place, index)) for index in sorted(parts)]
    return Section(
        group,
        repetitions,
        _members(group, defaults, (*place, placeholder)),
        placeholder,
        max(parts) + 1,
        bool(own),
    )


def _has_indexes(group: FormGroup, own: SourceValues) -> bool:
    """Return whether the index paths of a repeating group's values begin with the group's repetition index.

    `own` has the values of the group's fields. An index on a repeating member could number either that
    member's values or the group's repetitions, so the members that do not repeat decide, if any has a value.
    """
    spare = [
        min(found) > 0
        for member in group.members
        if not member.repeats and (found := list(_spare_indexes(member, own, 0)))
    ]
    votes = spare or [all(path for _, path, _ in cells) for cells in own.values()]
    return sum(votes) * 2 >= len(votes)


def _repeats_unmarked(group: FormGroup, own: SourceValues) -> bool:
    """Return whether a record repeats a group that the mapping does not mark as repeating.

    The group counts as repeated if at least two of its members have values, and every value has more
    repetition indexes than the `repeats` options inside the group account for.
    """
    filled = [found for member in group.members if (found := list(_spare_indexes(member, own, 0)))]
    return len(filled) > 1 and all(spare > 0 for found in filled for spare in found)


def _spare_indexes(member: FormGroup | Input, own: SourceValues, marked: int) -> Iterator[int]:
    """Yield, for each value of an input or group, how many more indexes it has than `repeats` implies.

    `own` has the record's values. `marked` is the number of enclosing repeating groups counted so far.
    """
    if isinstance(member, FormGroup):
        for inner in member.members:
            yield from _spare_indexes(inner, own, marked + member.repeats)
    else:
        yield from (len(path) - marked - member.repeats for _, path, _ in own.get(member.name, ()))


def _slot(input: Input, values: SourceValues, place: ControlPath) -> Slot:
    """Lay out a form input with a control for each of its values, at the group repetition `place`."""
    cells = [(text, path) for text, path, _ in values.get(input.name, ())]
    if input.codes and input.separators:
        cells = [(piece, ()) for text, _ in cells for piece in input.pieces(text)]
    repeats = (input.repeats or len(cells) > 1) and not input.automatic
    if repeats and not all(path for _, path in cells):
        cells = [(text, (index,)) for index, (text, _) in enumerate(cells)]
    if input.aligned and cells and all(len(path) == 1 for _, path in cells):
        # A gap shows as an empty box, so that each value stands beside those that it goes with.
        gaps = {(index,) for index in range(min(max(path[0] for _, path in cells), _MOST_GAPS))}
        cells += [("", path) for path in gaps - {path for _, path in cells}]
        cells.sort(key=lambda cell: cell[1])
        repeats = repeats or (len(cells) > 1 and not input.automatic)
    cells = cells or [("", (0,) if repeats else ())]
    controls = [Control(control_name(input.name, (*place, *path)), text) for text, path in cells]
    placeholder = f"@{len(place)}@"
    if not repeats:
        return Slot(input, controls, None, "", 0)
    blank = Control(control_name(input.name, (*place, placeholder)), "")
    return Slot(input, controls, blank, placeholder, max(path[0] for _, path in cells) + 1)
