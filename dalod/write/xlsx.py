"""Write a table as an Excel workbook of one sheet.

The sheet is streamed into the workbook's zip file. openpyxl is not used, because it silently truncates long
text, and spools the sheet to a temporary file that a query killed at its limit would leave behind.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from io import BytesIO
from itertools import chain, islice, product
from string import ascii_uppercase
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.write.spreadsheet import XLSX, Number

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELL_LENGTH = 32_767
MAX_SHEET_BYTES = 2_000_000_000
"""The largest sheet, in bytes. More would need the Zip64 extension, which Excel does not read reliably."""

# Excel keeps 15 digits, so a longer whole number would end in zeros.
_EXACT_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][+-]?[0-9]+)?")
_TO_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_COLUMN_WIDTH = 22
_TEXT_STYLE, _HEADER_STYLE = 1, 2

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PART_TYPE = XLSX.removesuffix(".sheet")
_SHEET = "xl/worksheets/sheet1.xml"
_FIXED_PARTS = {
    "[Content_Types].xml": f"""<Types xmlns="{_PACKAGE}/content-types">
        <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
        <Default Extension="xml" ContentType="application/xml"/>
        <Override PartName="/xl/workbook.xml" ContentType="{_PART_TYPE}.sheet.main+xml"/>
        <Override PartName="/xl/styles.xml" ContentType="{_PART_TYPE}.styles+xml"/>
        <Override PartName="/{_SHEET}" ContentType="{_PART_TYPE}.worksheet+xml"/>
    </Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{_PACKAGE}/relationships">
        <Relationship Id="rId1" Type="{_LINKS}/officeDocument" Target="xl/workbook.xml"/>
    </Relationships>""",
    "xl/workbook.xml": f"""<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">
        <bookViews><workbookView/></bookViews>
        <sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets>
    </workbook>""",
    "xl/_rels/workbook.xml.rels": f"""<Relationships xmlns="{_PACKAGE}/relationships">
        <Relationship Id="rId1" Type="{_LINKS}/worksheet" Target="worksheets/sheet1.xml"/>
        <Relationship Id="rId2" Type="{_LINKS}/styles" Target="styles.xml"/>
    </Relationships>""",
    # Number format 49 is Text, so that a cell stays text when it is edited.
    "xl/styles.xml": f"""<styleSheet xmlns="{_MAIN}">
        <fonts count="2">
            <font><sz val="11"/><name val="Calibri"/></font>
            <font><b/><sz val="11"/><name val="Calibri"/></font>
        </fonts>
        <fills count="2">
            <fill><patternFill patternType="none"/></fill>
            <fill><patternFill patternType="gray125"/></fill>
        </fills>
        <borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
        <cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
        <cellXfs count="3">
            <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
            <xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
            <xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
        </cellXfs>
        <cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
    </styleSheet>""",
}
_SHEET_START = f"""{_DECLARATION}<worksheet xmlns="{_MAIN}">
    <sheetViews><sheetView workbookViewId="0">
        <pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>
    </sheetView></sheetViews>
    <sheetFormatPr defaultColWidth="{_COLUMN_WIDTH}" defaultRowHeight="15"/>
    """
_TEXT_COLUMNS = '<cols><col min="1" max="{count}" width="{width}" style="{style}" customWidth="1"/></cols>'
_SHEET_END = "</sheetData></worksheet>"


class ExcelLimitError(DalodError):
    """Raised when a table, or one of its cells, is too large for an Excel sheet."""


def write_xlsx(out: IO[bytes], rows: Iterable[Sequence[str]], *, all_text: bool = False) -> None:
    """Write `rows` to `out` as an Excel workbook. The first row is the header.

    A `Number` cell is written as a number if Excel can hold it, and every other cell as text. `out` need
    not be seekable. Nothing is truncated: a table or cell that is too large raises `ExcelLimitError`.
    With `all_text`, empty cells are formatted as text too, so that Excel keeps a `007` that is typed there.
    """
    rows = iter(rows)
    header = list(islice(rows, 1))
    start = _SHEET_START
    if all_text and header and header[0]:
        start += _TEXT_COLUMNS.format(count=len(header[0]), width=_COLUMN_WIDTH, style=_TEXT_STYLE)
    with ZipFile(out, "w") as book:
        for name, xml in _FIXED_PARTS.items():
            book.writestr(_member(name), _DECLARATION + xml)
        _write_sheet(book, chain([start, "<sheetData>"], _rows(chain(header, rows)), [_SHEET_END]))


def fill_workbook(out: IO[bytes], template: bytes, rows: Iterable[Sequence[str]]) -> None:
    """Write the workbook `template` to `out`, with `rows` under the header row of its first sheet.

    The template's columns must have a style, which every cell gets. The limits are those of `write_xlsx`.
    """
    with ZipFile(BytesIO(template)) as empty, ZipFile(out, "w") as book:
        for name in empty.namelist():
            if name != _SHEET:
                book.writestr(_member(name), empty.read(name))
        # The template states its size as one row, and some readers would stop there.
        start, closing, end = re.sub("<dimension [^>]*>", "", empty.read(_SHEET).decode()).partition(
            "</sheetData>"
        )
        style = int(re.findall(r'<col [^>]*style="([0-9]+)"', start)[0])
        _write_sheet(book, chain([start], _rows(rows, 2, style), [closing, end]))


def escape_controls(text: str) -> str:
    r"""Escape the characters that XML cannot hold, in the way that Excel reads back.

    >>> escape_controls("a\x0bb_x0041_")
    'a_x000B_b_x005F_x0041_'
    """
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _write_sheet(book: ZipFile, pieces: Iterable[str]) -> None:
    """Write the XML `pieces` as the sheet of `book`. Raise an error if they exceed `MAX_SHEET_BYTES`."""
    with book.open(_member(_SHEET), "w") as sheet:
        size = 0
        for xml in pieces:
            size += sheet.write(xml.encode())
            if size > MAX_SHEET_BYTES:
                raise _too_large()


def _rows(rows: Iterable[Sequence[str]], first_line: int = 1, text_style: int = _TEXT_STYLE) -> Iterator[str]:
    names = chain.from_iterable(product(ascii_uppercase, repeat=length) for length in (1, 2, 3))
    columns = list(map("".join, islice(names, MAX_COLUMNS)))
    for line, row in enumerate(rows, first_line):
        if line > MAX_ROWS or len(row) > MAX_COLUMNS:
            raise _too_large()
        style = _HEADER_STYLE if line == 1 else text_style
        cells = (
            _cell(f"{column}{line}", text, style) for column, text in zip(columns, row, strict=False) if text
        )
        yield f'<row r="{line}">{"".join(cells)}</row>'


def _cell(address: str, text: str, style: int) -> str:
    if isinstance(text, Number) and _EXACT_NUMBER.fullmatch(text) and math.isfinite(float(text)):
        return f'<c r="{address}"><v>{text}</v></c>'
    # Excel counts in UTF-16, where a rare Han character is two.
    if (length := len(text.encode("utf-16-le", "surrogatepass")) // 2) > MAX_CELL_LENGTH:
        message = gettext(
            "Cell {address} would have {length:,} characters, and an Excel cell holds {max_cell_length:,}. "
            "Shorten that column, or save as CSV."
        ).format(address=address, length=length, max_cell_length=MAX_CELL_LENGTH)
        raise ExcelLimitError(message)
    content = escape(escape_controls(text), quote=False)
    return f'<c r="{address}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{content}</t></is></c>'


def _member(name: str) -> ZipInfo:
    """Return a zip entry without today's date, so that the same table gives the same bytes."""
    member = ZipInfo(name)
    member.compress_type = ZIP_DEFLATED
    return member


def _too_large() -> ExcelLimitError:
    message = gettext(
        "The table is larger than an Excel sheet: {max_rows:,} rows with the header, {max_columns:,} "
        "columns, or 2 GB. Save it in parts, or as CSV."
    ).format(max_rows=MAX_ROWS, max_columns=MAX_COLUMNS)
    return ExcelLimitError(message)
