"""Set, clear, or find and replace one field's values in a record.

Values that correspond by position to another field's values, such as makers and roles, stay aligned.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from dalod.core.messages import Text, comma_separated, gettext
from dalod.core.records import Cell
from dalod.mapping.clean_text import splitter
from dalod.store.source_values import SourceValues, texts
from dalod.workbench.form import FormGroup, Input, RecordForm, split_with_separators
from dalod.workbench.form_values import Section, Slot, lay_out_group, read_control
from dalod.workbench.specification.revision import EditRefused

EditKind = Literal["replace", "replace-whole", "set", "clear"]


@dataclass(frozen=True)
class FieldEdit:
    """One change to one field, to be made in many records."""

    kind: EditKind
    """The kind of edit: `set`, `clear`, `replace` or `replace-whole`.

    `replace` matches text anywhere in a cell. `replace-whole` matches only a whole cell, or one whole value
    between the field's separators.
    """
    field: str
    find: tuple[str, ...] = ()
    """The texts to replace. There are several when values are merged."""
    text: str = ""
    """The value to set, or the replacement. An empty replacement removes what is found."""

    def check(self, form: RecordForm) -> None:
        """Raise `EditRefused` if the edit is incomplete, or if the form does not let staff edit its field."""
        if self.field not in form.inputs:
            raise EditRefused(gettext("Choose the field to correct."))
        if form.inputs[self.field].automatic:
            message = gettext("{name} is filled in automatically. Change that on the Specification page.")
            raise EditRefused(message.format(name=self.field))
        if self.kind.startswith("replace") and not (self.find and all(self.find)):
            raise EditRefused(gettext("Type the text to find."))
        if self.kind == "set" and not self.text.strip():
            raise EditRefused(gettext("Type the new value, or choose to clear the field."))

    @property
    def summary(self) -> Text:
        """A sentence that describes the edit, for its preview and for the change log."""
        if self.kind == "set":
            message = gettext("Set {field} to “{text}”.")
        elif self.kind == "clear":
            message = gettext("Clear {field}.")
        elif not self.text:
            message = gettext("In {field}, remove {found}.")
        else:
            message = gettext("In {field}, replace {found} with “{text}”.")
        found = comma_separated([gettext("“{text}”").format(text=_brief(each)) for each in self.find])
        return message.format(field=self.field, found=found, text=_brief(self.text))

    def applied_to(self, form: RecordForm, values: SourceValues) -> SourceValues:
        """Return a record's values with the edit made."""
        input = form.inputs[self.field]
        if self.kind == "clear":
            cells: Iterable[Cell] = ()
        elif self.kind == "set":
            cells = _set(form, input, values, self.text.strip())
        else:
            cells = self._replaced(form, input, values)
        edited = values | {self.field: tuple(cell for cell in cells if cell[0].strip())}
        return {name: cells for name, cells in edited.items() if cells}

    def unpaired_field(self, form: RecordForm, before: SourceValues, after: SourceValues) -> str:
        """Return the name of a field whose values no longer line up with the edited field's, or '' if none.

        That happens when the edited cell had one value for each value of the other field, and now has more or
        fewer. `before` and `after` are one record's values before and after the edit.
        """
        input = form.inputs[self.field]
        if not input.separators or len(before.get(self.field, ())) != 1 or self.field not in after:
            return ""
        had = _count(input, before)
        partners = [each.name for each in _partners(form, input, before) if _count(each, before) == had]
        return partners[0] if partners and _count(input, after) != had else ""

    def _replaced(self, form: RecordForm, input: Input, values: SourceValues) -> Iterator[Cell]:
        """Yield a field's cells with the replacements made, each with its repetition and language tag."""
        had = values.get(self.field, ())
        if self.kind == "replace":
            for text, path, language in had:
                for each in self.find:
                    text = _replace_lines(text, each, self.text)
                yield text, path, language
            return
        paired, new = bool(_partners(form, input, values)), self.text.strip()
        cells = [(self._with_values_replaced(input, text, paired), path, tag) for text, path, tag in had]
        keeps_repeats = paired or _group_of(form, input) or cells == list(had)
        seen = set()
        for text, path, language in cells:
            if keeps_repeats or text.strip() != new or language not in seen:
                yield text, path, language
            if text.strip() == new:
                seen.add(language)

    def _with_values_replaced(self, input: Input, text: str, paired: bool) -> str:
        """Return a cell's text with each whole value that is in `self.find` replaced by `self.text`.

        If a value becomes empty or a duplicate, it is dropped with its separator. If the values are `paired`
        by position with another field's, every separator stays.
        """
        new = self.text.strip()
        if text.strip() in self.find or text.strip().replace("\r\n", "\n") in self.find:
            return new
        parts = split_with_separators(text, input.separators)
        if not any(part.strip() in self.find for part in parts[::2]):
            return text
        kept: list[str] = []
        for separator, part in zip(["", *parts[1::2]], parts[::2], strict=True):
            if part.strip() in self.find:
                part = part.replace(part.strip(), new)
            is_needless = not part.strip() or (part.strip() == new and new in map(str.strip, kept[1::2]))
            if paired or not is_needless:
                kept += [separator, part]
        return "".join(kept[1:]).strip(" ")


def _set(form: RecordForm, input: Input, values: SourceValues, text: str) -> list[Cell]:
    """Return the cells that set a field to `text` in the record that has these `values`.

    The text is repeated for each repetition of the field's group, or for each value of a field that it is
    paired with by position. A language tag is kept if all the field's old values had that tag.
    """
    had = values.get(input.name, ())
    languages = {language for _, _, language in had}
    language = languages.pop() if len(languages) == 1 else ""
    group = _group_of(form, input)
    paths = list(_first_paths([lay_out_group(group, values)], input)) if group else []
    if len(paths) > 1:
        return [(text, path, language) for path in dict.fromkeys(paths)]
    # A lone value, such as a title, goes with all of a partner's values at once.
    is_lone = _count(input, values) < 2 and not any(any(path) for _, path, _ in had)
    partner = next(
        (each for each in _partners(form, input, values) if not is_lone or each.name == input.field.of), None
    )
    # A group's only repetition need not be numbered 0.
    path = paths[0] if paths and any(paths[0]) and len(had) < 2 else had[0][1] if had else ()
    if partner is None:
        return [(text, path, language)]
    if len(values[partner.name]) > 1:
        return [(text, path, language) for _, path, _ in values[partner.name]]
    count = _count(partner, values)
    if not input.separators:
        return [(text, (index,), language) for index in range(count)]
    return [
        (input.separators[0].join([text] * count) if len(input.pieces(text)) == 1 else text, path, language)
    ]


def _first_paths(members: Sequence[Section | Slot], input: Input) -> Iterator[tuple[int, ...]]:
    """Yield the repetition path of a field's first value in each repetition of a laid-out form group."""
    for member in members:
        if isinstance(member, Section):
            for repetition in member.repetitions:
                yield from _first_paths(repetition, input)
        elif member.input is input and (control := read_control(member.controls[0].name)):
            yield control[1]


def _group_of(form: RecordForm, input: Input) -> FormGroup | None:
    """Return the outermost form group that contains an input, or None if it is in no group."""
    groups = (group for name, group in form.groups.items() if input.name.startswith(name + "-"))
    return next(groups, None)


def _partners(form: RecordForm, input: Input, values: SourceValues) -> list[Input]:
    """Return the fields that pair up by position with a field, and have several values in this record."""
    partners = (form.inputs[name] for name in form.paired.get(input.name, ()) if name in form.inputs)
    return [each for each in partners if _count(each, values) > 1]


def _count(input: Input, values: SourceValues) -> int:
    """Return how many values a field has in a record, including empty values between separators."""
    found = texts(values.get(input.name, ()))
    return sum(len(splitter(input.separators)(text)) for text in found) if input.separators else len(found)


def _replace_lines(text: str, old: str, new: str) -> str:
    """Replace `old` with `new` in a text, where a line feed in `old` also matches a Windows line end."""
    if "\n" in old and old.replace("\n", "\r\n") in text:
        text = text.replace("\r\n", "\n")
    return text.replace(old, new)


def _brief(text: str) -> str:
    return text if len(text) <= 80 else text[:79] + "…"
