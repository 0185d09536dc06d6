"""Read OpenDocument spreadsheets (ods) as a stream."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, takewhile
from zipfile import ZipFile

from dalod.core.faults import Fault
from dalod.read.limits import (
    MAX_COLUMNS,
    MAX_MERGED_RANGES,
    MAX_RECORD_CHARACTERS,
    MAX_REPEATED_CELLS,
    MAX_SHEET_ROWS,
)
from dalod.read.tables.cell_formats import date_parts, duration, iso_date, quoted, renderer
from dalod.read.tables.header import Merge
from dalod.read.tables.ods_styles import OdsStyles
from dalod.read.tables.section import RawRow
from dalod.read.tables.sheets import (
    PASSWORD,
    TOO_LARGE,
    TOO_MANY_COLUMNS,
    Sheet,
    WorkbookRefusal,
    elements,
    error_cell,
    new_parser,
    parse_part,
)
from dalod.read.tables.table import unwrap_text_formula

_OFFICE, _TABLE, _TEXT = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 " for name in ("office", "table", "text")
)
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_GROUPS = (f"{_TABLE}table-row-group", f"{_TABLE}table-column-group")
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
# Comments, drawings and phonetic guides hold paragraphs that are no part of the cell.
_ASIDES = (f"{_OFFICE}annotation", f"{_TEXT}ruby-text", "urn:oasis:names:tc:opendocument:xmlns:drawing")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_NUMBER_AND_UNIT = re.compile(r"([^\d-]{0,20})(-?\d[\d,]{0,20}(?:\.\d+)?)(\D{0,20})")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


class Ods:
    """An OpenDocument spreadsheet. Creating it reads the styles, and refuses a file with a password."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        members = archive.namelist()
        manifest = elements(archive, "META-INF/manifest.xml") if "META-INF/manifest.xml" in members else ()
        if any(name == "encryption-data" for _, name, _ in manifest):
            raise WorkbookRefusal(PASSWORD)
        self._styles = OdsStyles()
        for member in ("styles.xml", "content.xml"):
            if member in members:
                found = elements(archive, member, with_text=True)
                self._styles.read(takewhile(lambda element: element[1] != "body", found))

    def sheets(self) -> Iterator[Sheet]:
        """Yield the workbook's sheets in order. Read each sheet's rows before taking the next sheet."""
        content = _Content(self._styles)
        rows = parse_part(self._archive, "content.xml", content.parser, content.made)
        for index, group in groupby(rows, key=lambda made: made[0]):
            yield content.sheets[index]._replace(rows=_repeated(group))


def _repeated(made: Iterator[tuple[int, RawRow, int]]) -> Iterator[RawRow]:
    """Yield each parsed row as many times as the file says that it is repeated. Skip empty rows."""
    for _, (line, cells, faults), count in made:
        for offset in range(count if cells else 0):
            yield line + offset, cells.copy(), faults


class _Content:
    """A parser of content.xml, the part of an ods file that holds the cells.

    For each row, it appends a tuple to the list `made`: the sheet's index, the row, and the row's repeat
    count.
    """

    def __init__(self, styles: OdsStyles) -> None:
        self.made: list[tuple[int, RawRow, int]] = []
        self.sheets: list[Sheet] = []
        self.parser = new_parser(namespaces=True)
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self._styles = styles
        self._column_styles: list[str] = []
        self._collapsed: list[bool] = []  # For each group of rows or columns that is open.
        self._row: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._cells: list[str] = []
        self._faults: list[Fault] = []
        self._pieces: list[str] = []
        self._line = self._column = self._paragraphs = self._aside_depth = self._repeats = self._spaces = 0
        self._in_paragraph = False

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if self._aside_depth or name.startswith(_ASIDES):
            self._aside_depth += 1
            self.parser.CharacterDataHandler = None
        elif name in _CELLS:
            self._cell, self._paragraphs = attributes, 0
            self._pieces.clear()
        elif name in _PARAGRAPHS:
            if self._paragraphs:
                self._pieces.append("\n")
            self._paragraphs += 1
            self._in_paragraph = True
            self.parser.CharacterDataHandler = self._pieces.append
        elif name in _WHITE_SPACE:
            count = int(attributes.get(f"{_TEXT}c", 1))
            self._spaces += abs(count)
            if self._spaces > MAX_RECORD_CHARACTERS:
                raise WorkbookRefusal(TOO_LARGE)
            self._pieces.append(_WHITE_SPACE[name] * count)
        elif name == f"{_TABLE}table-row":
            self._row, self._cells, self._faults, self._column, self._spaces = attributes, [], [], 0, 0
        elif name == f"{_TABLE}table-column":
            count = min(_count(attributes, "columns-repeated"), MAX_COLUMNS - len(self._column_styles))
            if self._is_hidden(attributes):
                first = len(self._column_styles)
                self.sheets[-1].hidden_columns.update(range(first, first + count))
            self._column_styles += [attributes.get(f"{_TABLE}default-cell-style-name", "")] * count
        elif name in _GROUPS:
            self._collapsed.append(
                attributes.get(f"{_TABLE}display") == "false" or self._in_collapsed_group()
            )
        elif name == f"{_TABLE}table":
            hidden = attributes.get(f"{_TABLE}style-name") in self._styles.hidden
            self.sheets.append(Sheet(attributes.get(f"{_TABLE}name", ""), hidden, iter(()), [], set(), set()))
            self.made.append((len(self.sheets) - 1, (0, [], ()), 0))
            self._line, self._column_styles = 1, []

    def _end(self, name: str) -> None:
        if self._aside_depth:
            self._aside_depth -= 1
            if not self._aside_depth and self._in_paragraph:
                self.parser.CharacterDataHandler = self._pieces.append
        elif name in _CELLS:
            self._end_cell()
        elif name in _PARAGRAPHS:
            self._in_paragraph = False
            self.parser.CharacterDataHandler = None
        elif name == f"{_TABLE}table-row":
            count = _count(self._row, "rows-repeated")
            self._repeats += (count - 1) * len(self._cells)
            if self._cells and (self._repeats > MAX_REPEATED_CELLS or self._line + count > MAX_SHEET_ROWS):
                raise WorkbookRefusal(TOO_LARGE)
            if self._cells and self._is_hidden(self._row):
                self.sheets[-1].hidden_rows.update(range(self._line, self._line + count))
            self.made.append((len(self.sheets) - 1, (self._line, self._cells, tuple(self._faults)), count))
            self._line += count
        elif name in _GROUPS:
            self._collapsed.pop()

    def _in_collapsed_group(self) -> bool:
        return any(self._collapsed[-1:])

    def _is_hidden(self, attributes: dict[str, str]) -> bool:
        """Return whether the row or column with these attributes is hidden."""
        return (
            attributes.get(f"{_TABLE}visibility", "visible") != "visible"
            or attributes.get(f"{_TABLE}style-name") in self._styles.hidden
            or self._in_collapsed_group()
        )

    def _end_cell(self) -> None:
        cell, column = self._cell, self._column
        count = _count(cell, "columns-repeated")
        self._column += count
        text = self._text("".join(self._pieces), column)
        if text == "":
            return
        merges = self.sheets[-1].merges
        if self._column > MAX_COLUMNS:
            raise WorkbookRefusal(TOO_MANY_COLUMNS)
        if len(merges) > MAX_MERGED_RANGES:
            raise WorkbookRefusal(TOO_LARGE)
        if text is None:
            self._faults.append(error_cell(self._line, column, calculated=bool(self._pieces)))
        self._cells += [""] * (column - len(self._cells)) + [text or ""] * count
        rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if rows > 1 or columns > 1:
            merges.append(Merge(self._line, column, self._line + rows - 1, column + columns - 1))

    def _text(self, shown: str, column: int) -> str | None:
        """Return the current cell's text, or None if the cell has an error or a formula without a result.

        `shown` is the display text that the file stores for the cell.
        """
        cell = self._cell
        kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if cell.get(_CALC_TYPE) == "error" or (formula and _ERROR.fullmatch(shown)):
            return None
        if formula and kind is None and not self._paragraphs:
            written = formula.removeprefix("of:")
            return text if (text := unwrap_text_formula(written)) != written else None
        if kind in ("float", "currency", "percentage") and f"{_OFFICE}value" in cell:
            value, code = float(cell[f"{_OFFICE}value"]), self._code(column)
            if kind == "percentage" and "%" not in code:
                code = "0%"
            elif (
                not code
                and (unit := _NUMBER_AND_UNIT.fullmatch(shown))
                and float(unit[2].replace(",", "")) == value
            ):
                code = f"{quoted(unit[1])}General{quoted(unit[3])}"  # Some writers save no styles.
            text = renderer(code)(value)
            # The text as shown has what the style adds between the digits, as in 000-07402.
            digits = re.sub("[^0-9]", "", shown).lstrip("0")
            is_whole = kind == "float" and text.isdigit() and not re.search(r"[.,\s]", shown)
            return shown if is_whole and digits == text.lstrip("0") != "" and len(shown) > len(text) else text
        if kind == "date" and f"{_OFFICE}date-value" in cell:
            return iso_date(cell[f"{_OFFICE}date-value"], date_parts(self._code(column)))
        if kind == "time" and (time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
            days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
            return time[1] + duration(days + hours / 24 + minutes / 1440 + seconds / 86_400)
        if kind == "boolean" and f"{_OFFICE}boolean-value" in cell:
            return cell[f"{_OFFICE}boolean-value"].upper()
        return cell.get(f"{_OFFICE}string-value") or shown

    def _code(self, column: int) -> str:
        """Return the current cell's number format as an Excel format code, or '' if the cell has none."""
        style = self._cell.get(f"{_TABLE}style-name") or self._row.get(f"{_TABLE}default-cell-style-name")
        return self._styles.code(style or "".join(self._column_styles[column : column + 1]))


def _count(attributes: dict[str, str], what: str) -> int:
    """Return the count in the attribute `table:number-<what>`, or 1 if the attribute is absent."""
    return max(1, int(attributes.get(f"{_TABLE}number-{what}", 1)))
