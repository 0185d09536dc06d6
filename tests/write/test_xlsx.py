"""Workbooks and CSV for Excel, read back by other people's readers."""

import csv
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from dalod.write import xlsx
from dalod.write.spreadsheet import Number, write_excel_csv


def written(*rows):
    out = io.BytesIO()
    xlsx.write_xlsx(out, rows)
    out.seek(0)
    return out


def read_back(*rows):
    return CalamineWorkbook.from_filelike(written(*rows)).get_sheet_by_index(0).to_python()


@pytest.mark.parametrize(
    "text", ["007", "=1+1", "-3", "@SUM(A1)", "71-00030", "1E5", "TRUE", "#N/A", " 甕 ", "a\nb", "<&>", "𠮷"]
)
def test_text_stays_text(text):
    cell = openpyxl.load_workbook(written(["name"], [text])).active["A2"]
    assert (cell.value, cell.data_type, cell.number_format) == (text, "s", "@")


@pytest.mark.parametrize(
    ("number", "value"),
    [
        ("-3", -3),
        ("53.50", 53.5),
        ("1.5E3", 1500),
        ("33.333333333333333333", 100 / 3),
        ("999999999999999", 999_999_999_999_999),
        ("1234567890123456", "1234567890123456"),
        ("INF", "INF"),
        ("NaN", "NaN"),
        ("1E999", "1E999"),
    ],
)
def test_a_number_is_one_unless_excel_would_change_it(number, value):
    assert read_back(["n"], [Number(number)]) == [["n"], [value]]


@given(st.lists(st.sampled_from([*"a甕_x \t\r\n\0\x0b\x1f<&", "_x0041_", "_x000D", "x005F_"]), min_size=1))
def test_control_characters_and_what_looks_like_their_escapes_come_back(pieces):
    text = "".join(pieces)
    assert read_back(["name"], [text]) == [["name"], [text]]


@pytest.mark.parametrize(("character", "most"), [("甕", 32_767), ("\r", 32_767), ("𠮷", 16_383)])
def test_the_longest_cell_is_whole_and_a_longer_one_is_refused_with_its_address(character, most):
    assert read_back(["a", "b"], ["x", character * most])[1][1] == character * most
    with pytest.raises(xlsx.ExcelLimitError, match=r"Cell B2 .* 32,767"):
        written(["a", "b"], ["x", character * (most + 1)])


def test_the_last_column_is_xfd():
    assert openpyxl.load_workbook(written([""] * 16_383 + ["last"])).active["XFD1"].value == "last"
    with pytest.raises(xlsx.ExcelLimitError, match="16,384 columns"):
        written(["a"] * 16_385)


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_ROWS", 3)
    assert len(read_back(["a"], ["b"], ["c"])) == 3
    with pytest.raises(xlsx.ExcelLimitError, match="or as CSV"):
        written(["a"], ["b"], ["c"], ["d"])


def test_csv_has_one_byte_order_mark_and_no_formula():
    out = io.BytesIO()
    write_excel_csv(out, [["題名", "n"], ["=1+1", Number("-3")], ["a\r=b", "-3"]])
    assert out.getvalue().startswith(b"\xef\xbb\xbf")
    rows = csv.reader(io.StringIO(out.getvalue()[3:].decode(), newline=""))
    assert list(rows) == [["題名", "n"], ["'=1+1", "-3"], ["a\r=b", "'-3"]]
