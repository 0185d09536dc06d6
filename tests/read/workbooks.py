"""Writes one description of a workbook in each format, through libraries that dalod does not use."""

import io
import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

import openpyxl
import xlwt
from odf import number, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

ERROR = "#N/A"


class Formatted(NamedTuple):
    value: object
    code: str


@dataclass
class Page:
    rows: list
    name: str = "Sheet1"
    merges: list = field(default_factory=list)
    """Each is top, left, bottom and right, from 0."""
    hidden: bool = False
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    """Both count from 0."""

    def cells(self):
        for row, values in enumerate(self.rows):
            for column, value in enumerate(values):
                if isinstance(value, Formatted):
                    yield row, column, *value
                elif value is not None:
                    yield row, column, value, "yyyy/m/d" if isinstance(value, date) else "General"


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlsx(*pages, epoch_1904=False):
    book = openpyxl.Workbook()
    book.remove(book.active)
    if epoch_1904:
        book.epoch = CALENDAR_MAC_1904
    for page in pages:
        sheet = book.create_sheet(page.name)
        sheet.sheet_state = "hidden" if page.hidden else "visible"
        for row, column, value, code in page.cells():
            sheet.cell(row + 1, column + 1, value).number_format = code
        for row in page.hidden_rows:
            sheet.row_dimensions[row + 1].hidden = True
        for column in page.hidden_columns:
            sheet.column_dimensions[get_column_letter(column + 1)].hidden = True
        for merge in page.merges:
            sheet.merge_cells(None, *(index + 1 for index in merge))
    return saved(book)


def xls(*pages, epoch_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = epoch_1904
    for page in pages:
        sheet = book.add_sheet(page.name)
        sheet.visibility = int(page.hidden)
        for row, column, value, code in page.cells():
            if value == ERROR:
                sheet.row(row).set_cell_error(column, 0x2A)
            else:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
        for top, left, bottom, right in page.merges:
            sheet.merge(top, bottom, left, right)
        for row in page.hidden_rows:
            sheet.row(row).hidden = True
        for column in page.hidden_columns:
            sheet.col(column).hidden = True
    return saved(book)


def ods(*pages):
    book = OpenDocumentSpreadsheet()
    zeros, month = number.NumberStyle(name="N1"), number.DateStyle(name="N2")
    zeros.addElement(number.Number(minintegerdigits=8, decimalplaces=0))
    month.addElement(number.Year())
    month.addElement(number.Month())
    hidden = style.Style(name="hidden", family="table")
    hidden.addElement(style.TableProperties(display="false"))
    book.styles.addElement(zeros)
    book.styles.addElement(month)
    book.automaticstyles.addElement(hidden)
    for name, data_style in (("ce1", "N1"), ("ce2", "N2")):
        book.automaticstyles.addElement(style.Style(name=name, family="table-cell", datastylename=data_style))
    for page in pages:
        sheet = table.Table(name=page.name, **({"stylename": "hidden"} if page.hidden else {}))
        cells = {(row, column): ods_cell(value, code) for row, column, value, code in page.cells()}
        for top, left, bottom, right in page.merges:
            cells[top, left].setAttribute("numberrowsspanned", bottom - top + 1)
            cells[top, left].setAttribute("numbercolumnsspanned", right - left + 1)
        for column in range(max(page.hidden_columns, default=-1) + 1):
            sheet.addElement(
                table.TableColumn(visibility="collapse" if column in page.hidden_columns else "visible")
            )
        for row, values in enumerate(page.rows):
            element = table.TableRow(**({"visibility": "filter"} if row in page.hidden_rows else {}))
            for column in range(len(values)):
                element.addElement(cells.get((row, column), table.TableCell()))
            element.addElement(table.TableCell(numbercolumnsrepeated=16_000))
            sheet.addElement(element)
        rest = table.TableRow(numberrowsrepeated=1_048_000)
        rest.addElement(table.TableCell(numbercolumnsrepeated=16_384))
        sheet.addElement(rest)
        book.spreadsheet.addElement(sheet)
    return saved(book)


def ods_cell(value, code):
    if isinstance(value, str):
        cell = table.TableCell(valuetype="string", **({"formula": "of:=NA()"} if value == ERROR else {}))
        for line in value.split("\n"):
            cell.addElement(text.P(text=line))
    elif isinstance(value, bool):
        cell = table.TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    elif isinstance(value, date | datetime):
        cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
    else:
        cell = table.TableCell(valuetype="float", value=value)
    if name := {"00000000": "ce1", "yyyy/m": "ce2"}.get(code):
        cell.setAttribute("stylename", name)
    return cell


def edited(data, member, edit):
    """A zipped workbook with `edit` applied to the bytes of one part."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name == member else old.read(name))
    return stream.getvalue()
