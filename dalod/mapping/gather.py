"""Gather repeated and numbered columns, such as `subject_1` and `subject_2`, into one field."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dalod.core.field_names import fold
from dalod.core.memo import Memo
from dalod.core.records import Cell, SourceRecord
from dalod.mapping.spec import Mapping

_DIGITS = "一二三四五六七八九"
_NUMERAL = rf"(?<!\d)\d{{1,3}}(?!\d)|[二三四五六七八九]?十[{_DIGITS}]?|(?<![統统唯同單单逐])[{_DIGITS}]"
_NUMBER = rf"[\s_.#＃-]*+(?:[(（\[]\s*({_NUMERAL})\s*[)）\]]|第?({_NUMERAL}))"
"""The pattern of the number in a column's name. It is slow to compile, so that is left until its first use."""
_COPY = re.compile(r" \(\d+\)$")
"""Matches the ending that the table reader gives to a column whose name an earlier column has."""
_LONGEST_NAME = 500


def stem_of(column: str) -> tuple[str, int] | None:
    """Split a numbered column's name into the name without its number, and the number.

    Return None if the name has no number. Of several numbers, the last is taken.

    >>> [stem_of(name) for name in ("subject (2)", "Subject 1", "subject[0]", "主題二", "maker1_name")]
    [('subject', 2), ('Subject', 1), ('subject', 0), ('主題', 2), ('maker_name', 1)]
    >>> stem_of("title"), stem_of("iso8601"), stem_of("統一編號"), stem_of("第二作者")
    (None, None, None, ('作者', 2))
    """
    return next(_stems(column), None)


def _stems(column: str) -> Iterator[tuple[str, int]]:
    """Yield `(name without the number, number)` for each number in a column's name, from right to left."""
    name = column.strip()
    for match in reversed([*re.finditer(_NUMBER, name)] if len(name) <= _LONGEST_NAME else []):
        stem = (name[: match.start()] + name[match.end() :]).strip()
        # A number at the start, as in `3D model` or 一般附註, is part of a word.
        if stem and (match.start() or name[0] == "第"):
            yield stem, _as_number(match[1] or match[2])


def _as_number(numeral: str) -> int:
    """Return the value of a number in digits, or of a Chinese numeral below 100."""
    if numeral.isdecimal():
        return int(numeral)
    tens, ten, ones = numeral.rpartition("十")
    return (_DIGITS.index(tens) + 1) * 10 * bool(ten) + (_DIGITS.index(ones) + 1 if ones else 0)


class _Plan(NamedTuple):
    """How to gather the columns of the records that share one tuple of column names."""

    names: tuple[str, ...]
    """The record's field names after gathering: the columns that are kept, then the gathered fields."""
    kept: list[int]
    """The indexes of the columns that stay as they are."""
    gathered: list[list[tuple[int, int]]]
    """For each gathered field, a `(repetition's index, column's index)` pair for each of its columns."""


class Gatherer:
    """Moves a record's repeated and numbered columns into the mapping's fields that have `gather: true`."""

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._fields = {
            fold(name): field for field in mapping.fields.values() for name in (field.name, *field.aliases)
        }
        self._plans = Memo(self._plan)

    def field_of(self, column: str) -> str:
        """Return the name of the field that gathers a numbered column, or '' if no field does."""
        found = self._match(column)
        return found[0] if found else ""

    def gather(self, record: SourceRecord) -> SourceRecord:
        """Return a record with its numbered columns replaced by the fields that gather them."""
        plan = self._plans[record.names] if record.kind in ("row", "tree") else None
        if plan is None:
            return record
        values = [record.values[column] for column in plan.kept]
        values += (_repetitions(record, columns) for columns in plan.gathered)
        return record._replace(names=plan.names, values=values)

    def _match(self, column: str) -> tuple[str, int] | None:
        """Return `(name of the field that gathers a column, the column's number)`, or None for no field."""
        if fold(column) in self._fields:
            return None
        original = _COPY.sub("", column)
        stems = [*_stems(column), *(_stems(original) if fold(original) not in self._fields else ())]
        found = [(self._fields[fold(stem)], number) for stem, number in stems if fold(stem) in self._fields]
        # A column that could belong to a private field goes to no public one.
        private = [(field, number) for field, number in found if field.name in self._mapping.private_fields]
        if not private and (self._mapping.ignores(column) or self._mapping.ignores(original)):
            return None
        return next(((field.name, number) for field, number in private or found if field.gather), None)

    def _plan(self, names: tuple[str, ...]) -> _Plan | None:
        """Return the plan for gathering records with these column names, or None if none is gathered."""
        numbered = {column: match for column, name in enumerate(names) if (match := self._match(name))}
        if not numbered:
            return None
        unnumbered = {
            column: field.name
            for column, name in enumerate(names)
            if (field := self._fields.get(fold(name))) and field.gather and fold(name) == fold(field.name)
        }
        # A column without a number comes first: it is 1 beside `subject (2)`, and 0 beside `subject.1`.
        first = min([1, *(number - 1 for name, number in numbered.values() if name in unnumbered.values())])
        found = {column: (name, first) for column, name in unnumbered.items()} | numbered
        # Two columns of a field may have one number, and each needs a repetition of its own.
        uses: Counter[tuple[str, int]] = Counter()
        keys = {}
        for column, (name, number) in found.items():
            uses[name, number] += 1
            keys[column] = (number, uses[name, number])
        indexes = {key: index for index, key in enumerate(sorted(set(keys.values())))}
        fields: dict[str, list[tuple[int, int]]] = {}
        for column in sorted(keys, key=keys.__getitem__):
            fields.setdefault(found[column][0], []).append((indexes[keys[column]], column))
        kept = [column for column in range(len(names)) if column not in found]
        return _Plan((*(names[column] for column in kept), *fields), kept, list(fields.values()))


def _repetitions(record: SourceRecord, columns: list[tuple[int, int]]) -> str | tuple[Cell, ...]:
    """Return one gathered field's values in a record, given `(repetition's index, column's index)` pairs."""
    cells: list[Cell] = []
    for index, column in columns:
        value = record.values[column]
        if isinstance(value, str):
            cells += [(value, (index,), "")] if value.strip() else []
        elif record.kind == "row":  # The record has several rows, and a row's index comes first.
            cells += [(text, (*path, index), language) for text, path, language in value]
        elif len(columns) == 1:  # A list in JSON or XML stays paired with the other fields of its group.
            return value
        else:
            cells += [(text, (index, *path), language) for text, path, language in value]
    return tuple(sorted(cells, key=lambda cell: cell[1])) or ""


def with_gathered_columns(records: Iterable[SourceRecord], mapping: Mapping) -> Iterable[SourceRecord]:
    """Return the records with their numbered columns gathered into the fields that have `gather: true`."""
    return map(Gatherer(mapping).gather, records) if mapping.gathers else records
