"""CSV in which text stays text when a spreadsheet opens it."""

import csv
from collections.abc import Iterable
from typing import TextIO

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def write_rows(out: TextIO, rows: Iterable[Iterable[str]]) -> None:
    csv.writer(out, lineterminator="\n").writerows(map(as_text, row) for row in rows)


def as_text(cell: str) -> str:
    """A leading apostrophe is the spreadsheets' own mark for text.

    >>> as_text("=1+1"), as_text("1+1")
    ("'=1+1", '1+1')
    """
    return "'" + cell if cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell
