"""Lay out a query's answer as a table, for a terminal or a spreadsheet."""

import json
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TextIO

from dalod.core.terms import abbreviate
from dalod.report.phrases import visible
from dalod.write.spreadsheet import Number

_WIDEST_PADDING = 80


class AnswerCell(NamedTuple):
    """One value in a table of answers, with its kind and its language tag."""

    kind: Literal["text", "number", "iri"]
    text: str
    language: str

    @property
    def short(self) -> str:
        """The cell's display text, in which an IRI with a known prefix is shortened, as in `dc:title`."""
        name = abbreviate(f"<{self.text}>") if self.kind == "iri" else "<"
        return self.text if name[0] == "<" else name


def read(lines: Iterable[bytes]) -> tuple[list[str], Iterator[list[AnswerCell]]]:
    """Parse an answer in the format `ROWS` into its column names and its rows."""
    parsed = map(json.loads, lines)
    return next(parsed), ([AnswerCell(*cell) for cell in row] for row in parsed)


def for_spreadsheet(names: list[str], rows: Iterable[list[AnswerCell]]) -> Iterator[list[str]]:
    """Yield the header and then the rows, with IRIs in full and each number as a `Number`."""
    yield names
    for row in rows:
        yield [
            Number(cell.text) if cell.kind == "number" and _is_number(cell.text) else cell.text
            for cell in row
        ]


def widths(names: list[str], rows: Iterable[list[AnswerCell]]) -> list[int]:
    """Return the width to which each column is padded in a terminal.

    Widths are capped, so that one long description does not push every row's next column off the screen.
    """
    found = list(map(_width, names))
    for row in rows:
        lengths = (_width(visible(cell.short)) for cell in row)
        found = [max(old, min(new, _WIDEST_PADDING)) for old, new in zip(found, lengths, strict=True)]
    return found


def write_aligned(
    out: TextIO, names: list[str], rows: Iterable[list[AnswerCell]], columns: list[int]
) -> None:
    """Write a table as text, with each column padded to its width in `columns`."""
    for head in (names, ["-" * width for width in columns]):
        out.write(_line([AnswerCell("text", text, "") for text in head], columns))
    out.writelines(_line(row, columns) for row in rows)


def _line(row: list[AnswerCell], columns: list[int]) -> str:
    """Return a table row as one line of text, with each cell padded to its width in `columns`."""
    shown = []
    for cell, width in zip(row, columns, strict=True):
        text = visible(cell.short)
        padding = " " * (width - _width(text))
        shown.append(padding + text if cell.kind == "number" else text + padding)
    return "  ".join(shown).rstrip(" ") + "\n"


def _width(text: str) -> int:
    """Return how many columns of a terminal a text takes.

    >>> _width("青花 é"), _width("e\u0301")
    (6, 1)
    """
    if text.isascii():
        return len(text)
    spacing = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in spacing)


def _is_number(text: str) -> bool:
    """Tell whether a text really is a number. RDF lets any text have a numeric datatype."""
    try:
        float(text)
    except ValueError:
        return False
    return True
