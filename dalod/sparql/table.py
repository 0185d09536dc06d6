"""An answer as rows, for people: aligned in a terminal, or for a spreadsheet."""

import json
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TextIO

from dalod.core.terms import abbreviate
from dalod.report.phrases import visible
from dalod.write.spreadsheet import Number

_WIDEST_PADDING = 80


class AnswerCell(NamedTuple):
    kind: Literal["text", "number", "iri"]
    text: str
    language: str

    @property
    def short(self) -> str:
        """An IRI under a known prefix, as `dc:title`. Anything else is whole."""
        name = abbreviate(f"<{self.text}>") if self.kind == "iri" else "<"
        return self.text if name[0] == "<" else name


def read(lines: Iterable[bytes]) -> tuple[list[str], Iterator[list[AnswerCell]]]:
    """The columns' names and the rows, from a worker's `ROWS`."""
    parsed = map(json.loads, lines)
    return next(parsed), ([AnswerCell(*cell) for cell in row] for row in parsed)


def for_spreadsheet(names: list[str], rows: Iterable[list[AnswerCell]]) -> Iterator[list[str]]:
    """The header and then the rows, with IRIs in full and each number as a `Number`."""
    yield names
    for row in rows:
        yield [
            Number(cell.text) if cell.kind == "number" and _is_number(cell.text) else cell.text
            for cell in row
        ]


def widths(names: list[str], rows: Iterable[list[AnswerCell]]) -> list[int]:
    """One long description should not push every other row's next column off the screen."""
    found = list(map(_width, names))
    for row in rows:
        lengths = (_width(visible(cell.short)) for cell in row)
        found = [max(old, min(new, _WIDEST_PADDING)) for old, new in zip(found, lengths, strict=True)]
    return found


def write_aligned(
    out: TextIO, names: list[str], rows: Iterable[list[AnswerCell]], columns: list[int]
) -> None:
    for head in (names, ["-" * width for width in columns]):
        out.write(_line([AnswerCell("text", text, "") for text in head], columns))
    out.writelines(_line(row, columns) for row in rows)


def _line(row: list[AnswerCell], columns: list[int]) -> str:
    shown = []
    for cell, width in zip(row, columns, strict=True):
        text = visible(cell.short)
        padding = " " * (width - _width(text))
        shown.append(padding + text if cell.kind == "number" else text + padding)
    return "  ".join(shown).rstrip(" ") + "\n"


def _width(text: str) -> int:
    """In a terminal's columns.

    >>> _width("青花 é"), _width("e\u0301")
    (6, 1)
    """
    if text.isascii():
        return len(text)
    spacing = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in spacing)


def _is_number(text: str) -> bool:
    """RDF lets any text claim to be a number."""
    try:
        float(text)
    except ValueError:
        return False
    return True
