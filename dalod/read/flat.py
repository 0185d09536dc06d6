"""What the JSON and XML readers share: a nested record as flat fields, and its limits."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from dalod.model import Cell, Fault, RecordKind, SourceRecord, Text
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH, MAX_RECORD_CHARACTERS

Fields = dict[str, str | list[Cell]]
"""A record's fields while they are gathered."""

TOO_DEEP = Text(
    f"The nesting is more than {MAX_DEPTH} levels deep. Look for brackets or tags that are never closed.",
    f"巢狀結構超過 {MAX_DEPTH} 層。請檢查是否有未結束的括號或標籤。",
)
TOO_LARGE = Text(
    f"One record has more than {MAX_RECORD_CHARACTERS:,} characters. If it is really many records, "
    "name their key or element with --records.",
    f"單筆紀錄超過 {MAX_RECORD_CHARACTERS:,} 個字元。若它其實是多筆紀錄，請以 --records 指定其鍵或元素。",
)
_VALUE_TOO_LONG = Text(
    f"A value has more than {MAX_CELL_CHARACTERS:,} characters. Shorten it, or link to it instead.",
    f"欄位值超過 {MAX_CELL_CHARACTERS:,} 個字元。請縮短內容，或改用連結。",
)


class Unreadable(Exception):
    """One record cannot be read, though those after it can."""

    def __init__(self, code: str, message: Text, field: str = "") -> None:
        self.fault = Fault("error", code, message, field)

    def record(self, file: str, line: int) -> SourceRecord:
        return SourceRecord(file, line, "", "broken", (), (), 0, (self.fault,))


def add_cell(fields: Fields, name: str, cell: Cell) -> None:
    cells = fields.get(name)
    if cells is None:
        fields[name] = [cell]
    elif isinstance(cells, str):
        fields[name] = [(cells, (), ""), cell]
    else:
        cells.append(cell)


def flat_record(
    file: str, line: int, kind: RecordKind, fields: Fields, size: int, locate: Callable[[str], int] | None
) -> SourceRecord:
    if size > MAX_CELL_CHARACTERS:
        _check_lengths(fields, size)
    values = [value if isinstance(value, str) else tuple(value) for value in fields.values()]
    return SourceRecord(file, line, "", kind, shared_names(tuple(fields)), values, size, (), locate)


@lru_cache(maxsize=1024)
def shared_names(names: tuple[str, ...]) -> tuple[str, ...]:
    """One tuple for all records with the same fields, which a batch then pickles once."""
    return names


def _check_lengths(fields: Fields, size: int) -> None:
    if size > MAX_RECORD_CHARACTERS:
        raise Unreadable("record-too-large", TOO_LARGE)
    for name, value in fields.items():
        longest = len(value) if isinstance(value, str) else max(len(cell[0]) for cell in value)
        if longest > MAX_CELL_CHARACTERS:
            raise Unreadable("value-too-long", _VALUE_TOO_LONG, name)
