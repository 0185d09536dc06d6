"""`dalod mappings template -o`."""

from pathlib import Path

import openpyxl
import pytest

from dalod.core.bundled import bundled
from tests.commands.things import GOOD, HEADER, collection, run, titles, tree


def template(mapping, name, *flags):
    assert run("mappings", "template", mapping, "-o", name, *flags).out == ""
    return openpyxl.load_workbook(name) if name.endswith("xlsx") else Path(name).read_bytes()


@pytest.mark.parametrize("name", bundled("mappings"))
def test_both_files_have_the_printed_header(name):
    printed = run("mappings", "template", name).out.strip()
    assert template(name, "t.CSV") == b"\xef\xbb\xbf" + printed.encode() + b"\r\n"
    assert ",".join(cell.value for cell in template(name, "t.xlsx").active[1]) == printed


def test_a_workbook_that_is_filled_in_converts():
    book = template("own.yaml", "t.xlsx", "--lang", "zh")
    sheet = book.active
    assert [cell.value for cell in sheet[1]] == HEADER
    assert (sheet["A1"].comment.text, sheet["E1"].comment.text) == ("必填。", "不公開。")
    assert {sheet.column_dimensions[letter].number_format for letter in "ABCDE"} == {"@"}
    sheet.append(["007", "甕"])
    book.save("t.xlsx")
    done = run("convert", "t.xlsx", "-m", "own.yaml", "--to", "dc", "--strict")
    assert titles(done.bytes) == ["甕"]
    assert "not an empty template" in run("mappings", "template", "own.yaml", "-o", "t.xlsx", status=2).err
    assert openpyxl.load_workbook("t.xlsx").active["B2"].value == "甕"


def test_a_template_that_is_still_empty_is_replaced():
    for name in ("t.xlsx", "t.csv"):
        template("nmh-papercuts", name)
    assert [cell.value for cell in template("own.yaml", "t.xlsx").active[1]] == HEADER
    assert template("own.yaml", "t.csv").decode("utf-8-sig").strip().split(",") == HEADER


def test_a_name_or_a_term_that_looks_like_a_formula_is_text():
    collection(GOOD, "code_lists: {signs: ['=A1', '01']}\nfields: {'=B1': {codes: signs}}\n")
    sheet, lists = template("own.yaml", "t.xlsx").worksheets
    found = [(cell.value, cell.data_type) for cell in (sheet["A1"], *lists["A"])]
    assert found == [("=B1", "s"), ("=A1", "s"), ("01", "s")]
    assert template("own.yaml", "t.csv").decode("utf-8-sig") == "'=B1\r\n"


@pytest.mark.parametrize(
    ("mapping", "output", "said"),
    [
        ("own.yaml", "t.xls", ".xlsx or .csv"),
        ("own.yaml", "", ".xlsx or .csv"),
        ("no", "records.csv", "no mapping"),
        ("own.yaml", "records.csv", "not an empty template"),
    ],
)
def test_a_failure_changes_no_file(mapping, output, said):
    before = tree()
    assert said in run("mappings", "template", mapping, "-o", output, status=2).err
    assert tree() == before
