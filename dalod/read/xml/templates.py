"""Read XML records that differ only in their text, without parsing each of them.

Exported records mostly share their markup. The ordinary reader parses each common markup once, with
placeholders for the texts. The resulting record is a template, which is filled in with each record's texts.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, groupby, repeat
from typing import Any, cast

from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.nested.text_pieces import Offset, PieceParser
from dalod.read.pieces import Notify, NotWhole

_FEWEST = 3
"""How many records of a piece must share their markup for a template to save time."""
_TEXT = re.compile(r">(\s*+[^<\s][^<]*+)")
"""The end of a tag, and text that is not only white space. White space alone counts as markup."""
_SPECIAL = re.compile("[&>\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&amp;": "&"}
_ENTITY = re.compile("|".join(_ENTITIES))
_PLACEHOLDER = "\ufdd0"
"""The character that marks a placeholder. Unicode reserves it for a program's internal use."""

_Markup = tuple[str, ...]
"""The XML of a record without its texts: the parts before, between and after the texts."""


def parse_by_templates(
    parse: PieceParser, mark: str, text: str, start: Offset, notify: Notify
) -> Iterable[SourceRecord]:
    """Return the same records as `parse(text, start, notify)`, but sooner. `mark` seems to end each record."""
    notes: list[tuple[Position, Fault]] = []

    def keep(position: Position, fault: Fault) -> None:
        if fault.code == "forbidden-character":
            raise NotWhole  # Such warnings are merged by line, and records may share a line.
        notes.append((position, fault))

    try:
        records = list(
            _records(parse, mark, text.replace("\r\n", "\n") if "\r" in text else text, start, keep)
        )
    except NotWhole:
        return parse(text, start, notify)
    for note in notes:
        notify(*note)
    return records


def _records(
    parse: PieceParser, mark: str, text: str, start: Offset, notify: Notify
) -> Iterator[SourceRecord]:
    """Yield the records of a piece, from templates where possible, and otherwise from `parse`."""
    if "\r" in text:
        raise NotWhole
    units = text.removesuffix(mark).split(mark)
    lines = list(accumulate(map(str.count, units, repeat("\n")), initial=start.line))
    groups: dict[_Markup, dict[int, list[str]]] = {}
    for index, parts in enumerate(map(_TEXT.split, units)):
        if (texts := _unescaped(parts[1::2])) is not None:
            groups.setdefault(tuple(parts[::2]), {})[index] = texts
    made: dict[int, SourceRecord] = {}
    for markup, rows in groups.items():
        if len(rows) >= _FEWEST and (template := _Template.of(parse, markup, mark)):
            first_lines = [lines[index] + start.returns for index in rows]
            made.update(zip(rows, template.filled(list(rows.values()), first_lines), strict=True))
    for is_made, series in groupby(range(len(units)), made.__contains__):
        indexes = list(series)
        if is_made:
            yield from map(made.__getitem__, indexes)
        else:
            xml = mark.join(units[indexes[0] : indexes[-1] + 1]) + mark
            yield from parse(xml, start._replace(line=lines[indexes[0]]), notify)


def _unescaped(texts: list[str]) -> list[str] | None:
    """Return texts with XML's five entities replaced, or None if they hold anything else that needs a parser."""
    if not _SPECIAL.search("".join(texts)):
        return texts
    if _SPECIAL.search(_ENTITY.sub("", "<".join(texts))):
        return None
    return [_ENTITY.sub(lambda entity: _ENTITIES[entity[0]], text) for text in texts]


class _Template:
    """A record, `example`, that was read from some markup with placeholders for its texts.

    `slots` gives each placeholder's index among the texts. Each placeholder holds one line break, and
    `slot_lines` has the line on which each starts.
    """

    def __init__(self, example: SourceRecord, slots: dict[str, int], slot_lines: list[int]) -> None:
        self._example = example
        self._slots = slots
        self._slot_lines = slot_lines

    @classmethod
    def of(cls, parse: PieceParser, markup: _Markup, mark: str) -> _Template | None:
        """Return the template for records with this markup, or None if they need to be parsed one by one."""
        if len(markup) < 2 or any(sign in part for part in markup for sign in ("<!", "<?", _PLACEHOLDER)):
            return None
        slots = {f"\n{_PLACEHOLDER}{index}": index for index in range(len(markup) - 1)}
        xml = "".join([f"{part}>{slot}" for part, slot in zip(markup, slots, strict=False)])
        notes: list[Fault] = []
        found = list(parse(xml + markup[-1] + mark, Offset(), lambda _, fault: notes.append(fault)))
        slot_lines = list(accumulate([part.count("\n") + 1 for part in markup[:-1]]))
        if len(found) != 1 or notes or found[0].faults or found[0].line > slot_lines[0]:
            return None
        # A value that is put together from several texts may depend on what they are.
        if not found[0].values or any(
            _PLACEHOLDER in text and text not in slots for text in _texts(found[0])
        ):
            return None
        return cls(found[0], slots, slot_lines)

    def filled(self, rows: Sequence[list[str]], first_lines: Sequence[int]) -> list[SourceRecord]:
        """Return a record for each list of texts in `rows`. Each record's XML starts at one of `first_lines`."""
        example, slots = self._example, self._slots
        columns = list(zip(*rows, strict=True))

        def column(text: str) -> Sequence[str]:
            return columns[slots[text]] if text in slots else [text] * len(rows)

        fields: list[Iterable[Any]] = [
            column(value)
            if isinstance(value, str)
            else zip(
                *[zip(column(text), repeat(path), repeat(tag)) for text, path, tag in value], strict=True
            )
            for value in example.values
        ]
        lengths = zip(*[map(len, column(text)) for text in _texts(example)], strict=True)
        sizes = map(sum, lengths, repeat(example.size - sum(map(len, _texts(example)))))
        file, line, sheet, kind, names = example[:5]
        locate = partial(_line_of, cast("Callable[[str], int]", example.locate), self._slot_lines)
        return [
            SourceRecord(
                file,
                first + line - 1,
                sheet,
                kind,
                names,
                list(values),
                size,
                (),
                partial(locate, first, texts),
            )
            for first, texts, values, size in zip(
                first_lines, rows, zip(*fields, strict=True), sizes, strict=True
            )
        ]


def _texts(record: SourceRecord) -> list[str]:
    """Return the text of every value of every field of a record."""
    cells = ((((value,),) if isinstance(value, str) else value) for value in record.values)
    return [cell[0] for field in cells for cell in field]


def _line_of(
    locate: Callable[[str], int], slot_lines: Sequence[int], first_line: int, texts: Sequence[str], field: str
) -> int:
    """Return the line number of a field in a record that was made from a template, or 0 if it has none.

    `locate` and `slot_lines` are the template's. The record's XML starts at `first_line`, and has `texts`.
    """
    line = locate(field)
    earlier = texts[: bisect_left(slot_lines, line)]
    return line and first_line + line - 1 - len(earlier) + "".join(earlier).count("\n")
