"""How `--to csv` and `--to xlsx` spell repeated values and text that looks like a formula.

The writer and the readers share this module, so that an exported table is read back as it was.
"""

import re
from collections.abc import Iterable, Iterator

from dalod.core.field_names import fold
from dalod.core.records import Cell, RepetitionPath, SourceRecord

_REPETITION = re.compile(r"(.+)\[#([1-9][0-9]{0,5}(?:\.[1-9][0-9]{0,5})*)\]\s*", re.DOTALL)
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")
"""The characters with which a cell can start a formula in a spreadsheet program."""
_FORMULA_START = f"[{re.escape(''.join(FORMULA_STARTS))}]"
_NEEDS_MARK = re.compile(f"'* *{_FORMULA_START}")
_MARKED = re.compile(f"'++ *+{_FORMULA_START}")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def column_name(field: str, path: RepetitionPath) -> str:
    """Return the name of the column for one repetition of a field. Repetitions are counted from 1.

    >>> column_name("maker-name", (1, 0)), column_name("title", ())
    ('maker-name[#2.1]', 'title')
    """
    return f"{field}[#{'.'.join(str(index + 1) for index in path)}]" if path else field


def parse_column_name(column: str) -> tuple[str, RepetitionPath]:
    """Return the field and the repetition path that a column's name stands for.

    >>> parse_column_name("maker-name[#2.1]"), parse_column_name("title[2]")
    (('maker-name', (1, 0)), ('title[2]', ()))
    """
    match = _REPETITION.fullmatch(column)
    return (match[1], tuple(int(number) - 1 for number in match[2].split("."))) if match else (column, ())


def join_repetitions(records: Iterable[SourceRecord]) -> Iterator[SourceRecord]:
    """Yield a table's records, with columns such as `maker[#1]` and `maker[#2]` joined into one field.

    A joined field keeps its empty cells, so that `load --update` can tell which columns the table has.
    """
    header: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    fields: list[list[tuple[RepetitionPath, int]]] = []
    for record in records:
        if record.names is not header and record.names:
            header = record.names
            names, fields = _joined_columns(header)
        if fields and record.names:
            cells = record.values
            values = [
                tuple(cell for path, index in columns for cell in _placed(cells[index], path))
                if columns[-1][0]
                else cells[columns[0][1]]
                for columns in fields
            ]
            yield record._replace(names=names, values=values)
        else:
            yield record


def _placed(value: str | tuple[Cell, ...], path: RepetitionPath) -> tuple[Cell, ...]:
    """Return a column's value as cells at the repetition `path`. A record of several rows has a cell a row."""
    if isinstance(value, str):
        return ((value, path, ""),)
    return tuple((text, (*row, *path), language) for text, row, language in value)


def _joined_columns(
    header: tuple[str, ...],
) -> tuple[tuple[str, ...], list[list[tuple[RepetitionPath, int]]]]:
    """Return a header's field names, and each field's columns as (repetition path, column index) pairs.

    Both are empty if no column names a repetition.
    """
    parsed = list(map(parse_column_name, header))
    if not any(path for _, path in parsed):
        return (), []
    spellings: dict[str, str] = {}
    fields: dict[str, list[tuple[RepetitionPath, int]]] = {}
    for index, (name, path) in enumerate(parsed):
        fields.setdefault(spellings.setdefault(fold(name), name), []).append((path, index))
    return tuple(fields), list(map(sorted, fields.values()))


def add_text_mark(cell: str) -> str:
    """Put an apostrophe before a CSV cell that a spreadsheet would run as a formula.

    A cell that already looks marked gets another apostrophe, so that `remove_text_marks` restores it.

    >>> [add_text_mark(cell) for cell in ("=1+1", "'=1+1", "-3.5", "'tis")]
    ["'=1+1", "''=1+1", '-3.5', "'tis"]
    """
    return "'" + cell if _NEEDS_MARK.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell) else cell


def remove_text_marks(cells: list[str]) -> list[str]:
    """Return a CSV row's cells without the apostrophe that marks text such as `=1+1` as no formula."""
    return [cell[1:] if cell[:1] == "'" and _MARKED.match(cell) else cell for cell in cells]
