import io
import re
import zipfile
from datetime import date, datetime
from functools import cache, partial

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.core.errors import SourceError
from dalod.read.tables.cell_formats import renderer
from dalod.read.tables.workbook import read_workbook
from tests.read.tables import damaged, read_or_refuse, read_with
from tests.read.workbooks import ERROR, Formatted, Page, edited, ods, xls, xlsx
from tests.records import WORKED_EXAMPLES

read = partial(read_with, read_workbook)
each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])

SHEET = "xl/worksheets/sheet1.xml"
SMALL = Page([["id", "title"], [1, "花瓶"], [2, "山水"]])
VALUES = [
    (3051, "3051"),
    (3051.0, "3051"),
    (10351013001, "10351013001"),
    (999999999999999, "999999999999999"),
    (1.2345678901234567e18, "1.23456789012346E+18"),
    (-12.5, "-12.5"),
    (0.00001, "0.00001"),
    (0, "0"),
    (Formatted(3051, "00000000"), "00003051"),
    (True, "TRUE"),
    (date(1986, 8, 21), "1986-08-21"),
    (datetime(1986, 8, 21, 14, 30), "1986-08-21T14:30:00"),
    (Formatted(date(1986, 8, 1), "yyyy/m"), "1986-08"),
    ("007", "007"),
    (" 上\n下 <&> 𠮷", " 上\n下 <&> 𠮷"),
]


def with_cells(cells):
    """An xlsx whose second row is written by hand."""
    row = f'<row r="2">{cells}</row>'.encode()
    return edited(xlsx(SMALL), SHEET, lambda xml: re.sub(rb'<row r="2".*?</row>', lambda _: row, xml))


@each_format
def test_cells_become_the_text_that_was_meant(write):
    reading = read(write(Page([["id", "value"], *(["x", value] for value, _ in VALUES)])))
    assert [value for _, value in reading.values] == [text for _, text in VALUES]
    assert reading.faults == reading.said == []


@pytest.mark.parametrize("write", [xlsx, xls])
def test_the_1904_epoch(write):
    data = write(Page([["id", "day"], [1, date(1986, 8, 21)]]), epoch_1904=True)
    assert read(data).values == [["1", "1986-08-21"]]


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ("General", 3051, "3051"),
        ("G/通用格式", 3051, "3051"),
        ("@", 3051, "3051"),
        ("0_);[Red]\\(0\\)", 3051, "3051"),
        ("000", 3051, "3051"),
        ("000\\-00000", 7402, "000-07402"),
        ('"No."0000', 12, "No.0012"),
        ("0.00", 1990.1, "1990.10"),
        ("0.0", 12.345, "12.345"),
        ("0000", 1.5, "0001.5"),
        ("#,##0.00", 1234567, "1234567"),
        ("0.00E+00", 10351013001, "10351013001"),
        ("0000", 1e15, "1.0E+15"),
        ("0%", 0.07, "7%"),
        ('0" days"', 3, "3 days"),
        ('[$-404]e"年"m"月"d"日";@', 31645, "1986-08-21"),
        ("[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", 31645, "1986-08-21"),
        ("mmm-yy", 31625, "1986-08"),
        ("yyyy", 31413, "1986"),
        ("yyyy-mm-dd", 1, "1900-01-01"),
        ("yyyy-mm-dd", 61, "1900-03-01"),
        ("yyyy-mm-dd", -1, "1899-12-29"),
        ("yyyy-mm-dd", 19860821, "19860821"),
        ("h:mm AM/PM", 0.75, "18:00:00"),
        ("[h]:mm:ss", 1.5, "36:00:00"),
    ],
)
def test_number_formats(code, value, text):
    assert renderer(code)(value) == text


@each_format
@pytest.mark.parametrize("known", [None, ["編號", "品名-中文品名"]])
def test_merged_headers_and_cells(write, known):
    rows = [
        ["藏品清冊"],
        ["編號", "品名", None, "尺寸", None, None, "年代"],
        [None, "中文品名", "英文品名", "外", None, "重"],
        [None, None, None, "長", "寬"],
        [1, "花瓶", "Vase", 3, 4, 5, "清"],
        [],
        [2, "碗", "Bowl", 6, 7, 8],
        [3, "杯"],
    ]
    merges = [(0, 0, 0, 6), (1, 0, 3, 0), (1, 1, 1, 2), (1, 3, 1, 5), (1, 6, 3, 6), (2, 1, 3, 1)]
    merges += [(2, 2, 3, 2), (2, 3, 2, 4), (2, 5, 3, 5), (4, 6, 6, 6)]
    reading = read(write(Page(rows, "清冊", merges)), known=known)
    assert reading.names == "編號,品名-中文品名,品名-英文品名,尺寸-外-長,尺寸-外-寬,尺寸-重,年代".split(",")  # noqa: SIM905
    assert [row[-1] for row in reading.values] == ["清", "清", ""]
    assert [str(record.position) for record in reading.records] == [f"a.csv[清冊]:{n}" for n in (5, 7, 8)]


@each_format
def test_a_group_above_one_row_of_names(write):
    rows = [[None, "品名"], ["編號", "中文", "英文", "年代"], [1, "a", "b", "c"]]
    assert read(write(Page(rows, merges=[(0, 1, 0, 2)]))).names == ["編號", "品名-中文", "品名-英文", "年代"]


@each_format
def test_a_table_away_from_the_corner(write):
    rows = [[], [None, "id", "title"], [None, 1, "a", "note"], *([None, n, "b"] for n in range(2, 70))]
    reading = read(write(Page([*rows, [None, 70, "c", None, "stray"]])))
    assert reading.names == ["column A", "id", "title", "column D"]
    assert (reading.lines[0], reading.faults) == (3, [(72, "warning", "cell-outside-table")])


@each_format
def test_error_cells_are_not_data(write):
    reading = read(write(Page([["id", "title"], [1, ERROR]])))
    assert (reading.values, reading.faults) == ([["1", ""]], [(2, "warning", "cell-error")])
    assert reading.records[0].faults[0].detail.en == "cell B2"


@each_format
@pytest.mark.parametrize("known", [None, ["id", "title", "date"]])
def test_sheets_with_the_records_are_all_read_and_the_others_named(write, known):
    data = write(
        Page([["藏品清冊"], ["單位", "博物館"], ["電話", "分機"]], "封面"),
        Page([["id", "title", "date"], [1, "a", "x"]], "甲"),
        Page([], "空白"),
        Page([["清冊"], ["ID", "date", "title"], [2, "y", "b"]], "乙"),
        Page([["id", "title", "date"], [3, "c", "z"]], "草稿", hidden=True),
    )
    reading = read(data, known=known)
    assert [(record.sheet, record.values[0]) for record in reading.records] == [("甲", "1"), ("乙", "2")]
    skipped = [
        (place.sheet, fault.severity) for place, fault in reading.notices if fault.code == "sheet-skipped"
    ]
    assert skipped == [("封面", "info"), ("草稿", "warning")]
    assert read(data, sheet="草稿").values == read(data, sheet="5").values == [["3", "c", "z"]]
    with pytest.raises(SourceError, match="--sheet one of: 封面, 甲, 空白, 乙, 草稿"):
        read(data, sheet="丙")


@each_format
def test_user_defined_characters(write):
    reading = read(write(Page([["id", "title"], [1, "\ue000"], [2, "\ue001"]])), characters={"\ue000": "堃"})
    assert reading.values == [["1", "堃"], ["2", "\ue001"]]
    assert [(place.line, fault.code) for place, fault in reading.notices] == [(3, "private-use-characters")]


def test_formulas():
    reading = read(xlsx(Page([["id", "title"], ['="0001"', "=A2"]])))
    assert (reading.values, reading.faults) == ([["0001", ""]], [(2, "warning", "cell-not-calculated")])
    cached = with_cells('<c><f>1+1</f><v>2</v></c><c t="str"><f>B1</f><v>a</v></c>')
    assert read(cached).values[0] == ["2", "a"]


def test_rich_text_without_its_phonetic_guide():
    runs = "<r><t>東</t></r><r><t>京_x000D__x005F_x0041_</t></r><rPh><t>トウキョウ</t></rPh>"
    assert read(with_cells(f'<c r="B2" t="inlineStr"><is>{runs}</is></c>')).values[0] == ["", "東京\r_x0041_"]


def test_a_wrong_declared_size_and_prefixed_elements():
    def edit(xml):
        xml = xml.replace(b'ref="A1:B3"', b'ref="A1"').replace(b"xmlns=", b"xmlns:x=")
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml)

    assert read(edited(xlsx(SMALL), SHEET, edit)).values == [["1", "花瓶"], ["2", "山水"]]


def test_ods_white_space_comments_and_repeats():
    def edit(xml):
        text = '花<text:s text:c="2"/><text:span>瓶</text:span><text:line-break/></text:p>'
        comment = "<office:annotation><text:p>internal</text:p></office:annotation>"
        head, _, tail = xml.decode().replace("花瓶</text:p>", text + comment).rpartition("<table:table-row>")
        return f'{head}<table:table-row table:number-rows-repeated="2">{tail}'.encode()

    reading = read(edited(ods(SMALL), "content.xml", edit))
    assert reading.values == [["1", "花  瓶\n"], ["2", "山水"], ["2", "山水"]]


def test_text_under_a_workbooks_name():
    assert read("id\ttitle\n1\t花瓶\n".encode("utf-16"), "a.xls").values == [["1", "花瓶"]]
    for data in (b"<html><table>, ", b"", bytes(range(256)) * 2):
        with pytest.raises(SourceError, match="not an xlsx"):
            read(data, "a.xls")


def test_one_far_cell_costs_nothing():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    reading = read(edited(xlsx(SMALL), SHEET, lambda xml: xml.replace(b"</sheetData>", far)))
    assert reading.lines == [2, 3, 1_048_576]


def test_too_many_columns_are_named_as_the_cause():
    repeated = b'<table:table-cell table:number-columns-repeated="16384"/><table:table-cell '
    for data in (
        with_cells('<c r="XFE2"><v>1</v></c>'),
        with_cells('<c r="AAAA2"><v>1</v></c>'),
        with_cells("<c><v>1</v></c>" * 16_385),
        edited(ods(SMALL), "content.xml", lambda xml: xml.replace(b"<table:table-cell ", repeated, 1)),
    ):
        with pytest.raises(SourceError, match="more than 16,384 columns"):
            read(data)


def test_bombs_are_refused():
    with pytest.raises(SourceError, match="unpacks to"):
        read(edited(xlsx(SMALL), SHEET, lambda xml: xml + b" " * 70_000_000))
    repeated = b'<table:table-row table:number-rows-repeated="999999999">'
    with pytest.raises(SourceError, match="size limit"):
        read(edited(ods(SMALL), "content.xml", lambda xml: xml.replace(b"<table:table-row>", repeated)))
    with pytest.raises(SourceError, match="damaged"):
        read(edited(xlsx(SMALL), SHEET, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml))


def test_a_password_is_named_as_the_cause():
    name = "EncryptedPackage\0".encode("utf-16-le")
    data = xls(SMALL)
    start = data.index("Workbook".encode("utf-16-le"))
    data = data[:start] + name.ljust(64, b"\0") + len(name).to_bytes(2, "little") + data[start + 66 :]
    with pytest.raises(SourceError, match="password"):
        read(data)


def test_the_clippings_example_agrees_with_openpyxl():
    path = WORKED_EXAMPLES / "hsiao-clippings/records.xlsx"
    names, *rows = ([value or "" for value in row] for row in openpyxl.load_workbook(path).active.values)
    reading = read(path.read_bytes())
    assert (reading.names, reading.values) == (names, rows)


@cache
def sample(write):
    rows = [["id", "value"], [None, "x"], *(["x", value] for value, _ in VALUES)]
    return write(Page(rows, merges=[(0, 0, 1, 0)]))


@each_format
@settings(max_examples=150)
@given(st.data())
def test_damaged_files_never_crash(write, data):
    read_or_refuse(read_workbook, data.draw(damaged(sample(write))))


@pytest.mark.parametrize(
    ("write", "member"),
    [(xlsx, SHEET), (xlsx, "xl/styles.xml"), (xlsx, "xl/workbook.xml"), (ods, "content.xml")],
)
@settings(max_examples=80)
@given(st.data())
def test_wrong_values_in_sound_xml_never_crash(write, member, data):
    xml = zipfile.ZipFile(io.BytesIO(sample(write))).read(member)
    values = list(re.finditer(rb'(?<==")[^":]*(?=")|(?<=<v>)[^<]+', xml))
    old = data.draw(st.sampled_from(values))
    new = data.draw(
        st.sampled_from([b"", b"0", b"-1", b"9" * 12, b"1e999", b"nan", b"ZZZ9", b"A0:B9999999", b"s"])
    )
    read_or_refuse(
        read_workbook, edited(sample(write), member, lambda _: xml[: old.start()] + new + xml[old.end() :])
    )
