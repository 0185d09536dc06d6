"""`Position`, the place in a user's file that an error or a finding points to."""

from __future__ import annotations

from typing import NamedTuple


class Position(NamedTuple):
    """A place in a user's file: the file's name, a line, and for a workbook the sheet.

    `line` is a line or row number, counted from 1. A `line` of 0 means the whole file.

    >>> print(Position("records.csv", 214), Position("book.xlsx", 3, "剪報"))
    records.csv:214 book.xlsx[剪報]:3
    """

    file: str
    line: int = 0
    sheet: str = ""

    def __str__(self) -> str:
        sheet = f"[{self.sheet}]" if self.sheet else ""
        return f"{self.file}{sheet}:{self.line}" if self.line else f"{self.file}{sheet}"
