"""Lay out a record's values in its form, and read them back from the posted form.

A control's name holds its field and its repetition, so a form can be posted after the mapping has changed.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dalod.core.records import Cell
from dalod.store.source_values import Values, differing, trimmed, values_of
from dalod.workbench.form import FormGroup, Input, RecordForm

ControlPath = tuple[int | str, ...]
"""The indexes of a repetition, outermost first. In a blank one, a placeholder stands for the index to come."""

_CONTROL = re.compile(r"f:((?:[0-9]{1,6}\.){0,64}):(.+)", re.DOTALL)
_MOST_GAPS = 30
UNSHOWABLE = re.compile("[\0\ud800-\udfff]")
"""Matches the characters that a source can hold and a page cannot: NUL and lone surrogates."""


class Control(NamedTuple):
    """One text box or drop-down of the form: its HTML name, and the text in it."""

    name: str
    text: str


class Slot(NamedTuple):
    """An input as it appears on the page, with a control for each of its values."""

    input: Input
    controls: list[Control]
    blank: Control | None
    """The empty control that the page copies to add a value, or None if the input takes only one."""
    placeholder: str
    next_index: int

    @property
    def width(self) -> int:
        """The width of the longest value, in Latin letters. A Chinese character takes two."""
        return max(len(text) + sum(char > "\u2e7f" for char in text) for _, text in self.controls)


class Section(NamedTuple):
    """A group as it appears on the page, with its members laid out once for each repetition."""

    group: FormGroup
    repetitions: list[list[Section | Slot]]
    blank: list[Section | Slot] | None
    """The members that the page copies to add a repetition, or None if the group does not repeat."""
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
    """Return the field and the repetition in a control's name, or None if it is not such a name."""
    match = _CONTROL.fullmatch(name)
    return (match[2], tuple(map(int, match[1].split(".")[:-1]))) if match else None


def posted_values(pairs: Iterable[tuple[str, str]]) -> Values:
    """Return the record's values in a posted form, given as pairs of a name and a text."""
    cells: dict[str, list[Cell]] = {}
    for name, text in pairs:
        if control := read_control(name):
            cells.setdefault(_as_posted(control[0]), []).append((_as_posted(text), control[1], ""))
    return values_of((name, sorted(found, key=lambda cell: cell[1])) for name, found in cells.items())


def to_stored_values(form: RecordForm, values: Values, stored: Values) -> Values:
    """Return the values to store for a posted form, given those that are stored now.

    What nobody changed stays exactly as it was, and a value that was corrected keeps its language.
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


def repeating_groups(form: RecordForm, *versions: Values) -> dict[str, str]:
    """Map each field that is in a repeating group to the name of the outermost such group.

    A group repeats if the mapping says so, or if it does in any of the given versions of a record.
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


def lay_out(form: RecordForm, values: Values) -> list[Section | Slot]:
    """Return the form's sections and slots, filled with a record's values."""
    return _members(form.root, values, ())


def unmapped_values(form: RecordForm, values: Values) -> list[tuple[str, list[Control]]]:
    """Return controls for the record's fields that the mapping lacks, so that saving keeps their values."""
    return [
        (name, [Control(control_name(name, path), text) for text, path, _ in cells])
        for name, cells in values.items()
        if name not in form.inputs
    ]


def to_form_values(form: RecordForm, values: Values) -> Values:
    """Return the values that a record's form would post if nobody touched it.

    Comparing with these makes only a person's changes count as changes.
    """
    kept = (control for _, controls in unmapped_values(form, values) for control in controls)
    return posted_values([*_controls(lay_out(form, values)), *kept])


def _as_posted(text: str) -> str:
    """Return a text as it comes back from a form, with plain line ends and no unshowable characters."""
    return UNSHOWABLE.sub("\ufffd", re.sub("\r\n?", "\n", text))


def _restore_cell(cell: Cell, had: tuple[Cell, ...]) -> Cell:
    """Give a posted cell its stored language, and its exact stored text if the text is unchanged."""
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


def _members(group: FormGroup, values: Values, place: ControlPath) -> list[Section | Slot]:
    """Lay out a group's members at one repetition. The paths in `values` count from `place`."""
    return [
        _section(member, values, place) if isinstance(member, FormGroup) else _slot(member, values, place)
        for member in group.members
    ]


def _section(group: FormGroup, values: Values, place: ControlPath) -> Section:
    own = {each.name: values[each.name] for each in group.inputs() if each.name in values}
    # A source can repeat a group that the mapping does not mark, and can give a marked one only once.
    is_indexed = _has_indexes(group, own) if group.repeats else _repeats_unmarked(group, own)
    if not group.repeats and not is_indexed:
        return Section(group, [_members(group, own, place)], None, "", 0, bool(own))
    parts: dict[int, Values] = {}
    for name, cells in own.items():
        for text, path, language in cells:
            index, rest = (path[0], path[1:]) if path and is_indexed else (0, path)
            part = parts.setdefault(index, {})
            part[name] = (*part.get(name, ()), (text, rest, language))
    parts = parts or {0: {}}
    placeholder = f"@{len(place)}@"
    defaults: Values = {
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


def _has_indexes(group: FormGroup, own: Values) -> bool:
    """Return whether the paths of a repeating group's values start with the group's index.

    The index of a field that repeats by itself may be its own, so the other fields decide, if there are any.
    """
    spare = [
        min(found) > 0
        for member in group.members
        if not member.repeats and (found := list(_spare_indexes(member, own, 0)))
    ]
    votes = spare or [all(path for _, path, _ in cells) for cells in own.values()]
    return sum(votes) * 2 >= len(votes)


def _repeats_unmarked(group: FormGroup, own: Values) -> bool:
    """Return whether a record repeats a group that the mapping does not mark as repeating.

    It does if two members or more have values, and every value has more indexes than the marks within the
    group explain.
    """
    filled = [found for member in group.members if (found := list(_spare_indexes(member, own, 0)))]
    return len(filled) > 1 and all(spare > 0 for found in filled for spare in found)


def _spare_indexes(member: FormGroup | Input, own: Values, marked: int) -> Iterator[int]:
    """Yield, for each value of a member, how many of its indexes no `repeats` hint explains."""
    if isinstance(member, FormGroup):
        for inner in member.members:
            yield from _spare_indexes(inner, own, marked + member.repeats)
    else:
        yield from (len(path) - marked - member.repeats for _, path, _ in own.get(member.name, ()))


def _slot(input: Input, values: Values, place: ControlPath) -> Slot:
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
