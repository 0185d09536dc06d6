"""Hidden rows and columns are read, with a warning that names them."""

from dataclasses import replace

import pytest
import xlwt

from dalod.read.tables.workbook import read_workbook
from tests.read.tables import read_with
from tests.read.workbooks import Page, edited, ods, saved, xls, xlsx

each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])
SHEET = "xl/worksheets/sheet1.xml"
TABLE = Page([["id", "title", "note"], *([n, "花瓶", "ZQK"] for n in range(1, 7))])


def named(data):
    """What each warning lists, by its code."""
    notices = read_with(read_workbook, data).notices
    assert "ZQK" not in repr(notices)
    return {
        fault.code: fault.message.en.partition(": ")[2].partition(". If")[0]
        for _, fault in notices
        if fault.severity == "warning" and fault.code.startswith("hidden")
    }


@each_format
def test_hidden_rows_and_columns_are_read_and_named(write):
    data = write(replace(TABLE, hidden_rows=(2, 4, 5), hidden_columns=(2,)))
    assert named(data) == {"hidden-rows": "3, 5-6", "hidden-columns": "C (note)"}
    assert read_with(read_workbook, data).values == [[str(n), "花瓶", "ZQK"] for n in range(1, 7)]


@each_format
def test_nothing_is_said_where_no_value_is_hidden(write):
    rows = [["清冊"], ["id", "title", "unused"], [1, "a"], [], [" "], [2, "b", " "]]
    assert named(write(Page(rows, hidden_rows=(0, 3, 4, 9), hidden_columns=(2, 7)))) == {}


def test_thousands_of_rows_make_one_short_warning():
    page = Page([["id", "title"], *([n, "a"] for n in range(2400))], hidden_rows=range(1, 2401, 2))
    ((_, fault),) = read_with(read_workbook, xlsx(page)).notices
    assert "(1200 in all): 2, 4, 6" in fault.message.en and len(fault.message.en) < 300


def test_a_record_taken_for_the_header_is_not_quoted():
    assert named(xlsx(Page([[1, 2, "ZQK"], [3, 4, "ZQK"]], hidden_columns=(2,)))) == {"hidden-columns": "C"}


def test_xlsx_without_height_or_width():
    def edit(xml):
        columns = b'<cols><col min="1" max="1" width="0.9"/><col min="2" max="16384" width="0"/></cols>'
        xml = xml.replace(b'<row r="3"', b'<row r="3" ht="0"').replace(
            b'<row r="4"', b'<row r="4" hidden="0"'
        )
        return xml.replace(b"<sheetData>", columns + b"<sheetData>")

    found = named(edited(xlsx(TABLE), SHEET, edit))
    assert found == {"hidden-rows": "3", "hidden-columns": "B (title), C (note)"}


def test_xls_without_height_or_width():
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row, column, value, _ in TABLE.cells():
        sheet.write(row, column, value)
    sheet.row(2).height, sheet.row(2).height_mismatch, sheet.col(1).width = 0, True, 0
    assert named(saved(book)) == {"hidden-rows": "3", "hidden-columns": "B (title)"}


def test_ods_collapsed_groups_and_no_height():
    def edit(xml):
        start = "<table:table-row>"
        top, *rows = xml.decode().split(start)
        rows = [start + row for row in rows]
        flat = (
            '<style:style style:name="flat" style:family="table-row">'
            '<style:table-row-properties style:row-height="0cm"/></style:style></office:automatic-styles>'
        )
        columns = (
            '<table:table-column/><table:table-column-group table:display="false">'
            "<table:table-column/></table:table-column-group>"
        )
        rows[1] = rows[1].replace(start, '<table:table-row table:style-name="flat">')
        rows[3] = f'<table:table-row-group table:display="false"><table:table-row-group>{rows[3]}'
        rows[4] += "</table:table-row-group></table:table-row-group>"
        return (
            top.replace("<office:automatic-styles/>", f"<office:automatic-styles>{flat}")
            + columns
            + "".join(rows)
        ).encode()

    found = named(edited(ods(TABLE), "content.xml", edit))
    assert found == {"hidden-rows": "2, 4-5", "hidden-columns": "B (title)"}
