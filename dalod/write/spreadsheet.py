"""Write CSV so that a spreadsheet program does not run any text cell as a formula."""

import codecs
import csv
from collections.abc import Iterable
from typing import IO, TextIO

from dalod.read.tables.exported_cells import FORMULA_STARTS

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
"""The media type of an Excel workbook."""


class Number(str):
    """A string that marks a table cell as a number, such as `-3.50`. An ordinary `str` is always text."""


def write_rows(out: TextIO, rows: Iterable[Iterable[str]]) -> None:
    """Write CSV to a text stream, such as standard output."""
    csv.writer(out, lineterminator="\n").writerows(map(as_text, row) for row in rows)


def write_excel_csv(out: IO[bytes], rows: Iterable[Iterable[str]]) -> None:
    """Write a UTF-8 CSV file with a byte-order mark, which Excel needs to recognise the encoding."""
    csv.writer(codecs.getwriter("utf-8-sig")(out)).writerows(map(as_text, row) for row in rows)


def as_text(cell: str) -> str:
    """Put an apostrophe, the spreadsheets' own mark for text, before text that looks like a formula.

    >>> as_text("=1+1"), as_text("1+1"), as_text(Number("-1"))
    ("'=1+1", '1+1', '-1')
    """
    is_formula = cell.lstrip(" ").startswith(FORMULA_STARTS) and not isinstance(cell, Number)
    return "'" + cell if is_formula else cell
