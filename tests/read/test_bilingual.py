"""Headers in two languages, in one cell or in two rows."""

import csv
import io

import pytest

from dalod.core.field_names import fold
from dalod.read.tables.bilingual_headers import split_name
from dalod.read.tables.delimited import read_delimited
from dalod.read.tables.workbook import read_workbook
from tests.read.tables import read_with
from tests.read.workbooks import Page, ods, xls, xlsx

CHINESE = ["登錄號", "品名", "高(cm)", "提供方式/地點", "庫房位置"]
ENGLISH = ["Accession No.", "Title", "Height (cm)", "Access/Place", "Location"]
MIXED = [*CHINESE[:2], *ENGLISH[2:]]
RECORDS = [["F-1", "瓷盤", "3", "線上", "甲庫"], ["F-2", "花瓶", "4", "館內", "乙庫"]]
LAYOUTS = ["{}\n{}", "{}/{}", "{} / {}", "{} ({})", "{}（{}）", "{} {}", "{}{}", "two rows"]


def read(rows, known=None, private=(), write=None, merges=(), **options):
    options.update(known=known, private=frozenset(map(fold, private)))
    if write:
        return read_with(read_workbook, write(Page(rows, merges=list(merges))), **options)
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return read_with(read_delimited, text.getvalue(), **options)


def header(layout, first, second):
    return [first, second] if layout == "two rows" else [list(map(layout.format, first, second))]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("order", [(CHINESE, ENGLISH), (ENGLISH, CHINESE)])
@pytest.mark.parametrize("above", [[], [["藏品清冊"], []]])
def test_either_language_matches(layout, order, above):
    for known in (CHINESE, ENGLISH, MIXED):
        reading = read([*above, *header(layout, *order), *RECORDS], known)
        assert (reading.names, reading.values) == (known, RECORDS)
    assert read([*above, *header(layout, *order), *RECORDS]).values == RECORDS


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize("layout", ["{}\n{}", "two rows"])
def test_in_workbooks(write, layout):
    reading = read([*header(layout, CHINESE, ENGLISH), *RECORDS], MIXED, write=write)
    assert (reading.names, reading.values) == (MIXED, RECORDS)


@pytest.mark.parametrize("layout", ["{}\n{}", "two rows"])
def test_both_languages_are_kept_without_a_mapping_or_where_it_names_both(layout):
    rows, whole = [*header(layout, CHINESE, ENGLISH), *RECORDS], list(map("{} {}".format, CHINESE, ENGLISH))
    assert read(rows).names == read(rows, whole).names == whole


def test_two_rows_may_be_given_and_named_as_levels():
    joined = list(map("{}-{}".format, CHINESE, ENGLISH))
    for known in (joined, CHINESE, MIXED):
        for asked in (None, (1, 2)):
            reading = read([CHINESE, ENGLISH, *RECORDS], known, header=asked)
            assert (reading.names, reading.values) == (known, RECORDS)
    assert read([CHINESE, ENGLISH, *RECORDS], CHINESE, header=(1, 1)).values == [ENGLISH, *RECORDS]


def test_some_columns_may_have_one_name():
    rows = [
        ["ISBN", "題名", "作者", "年代", "備註"],
        [None, "Title", "Author", "Date"],
        ["1", "a", "b", "c", "d"],
    ]
    for merges in ([], [(0, 0, 1, 0), (0, 4, 1, 4)]):
        reading = read(rows, ["ISBN", "題名", "Author", "年代", "備註"], write=xlsx, merges=merges)
        assert (reading.names, reading.lines) == (["ISBN", "題名", "Author", "年代", "備註"], [3])


def test_a_name_without_a_translation_does_not_take_its_neighbours():
    rows = [
        ["No.", "Title", "Date", "Notes", ""],
        ["編號", "品名", "年代", "備註", "庫房"],
        ["1", "a", "b", "c", "d"],
    ]
    assert read(rows, ["No.", "Title", "Date", "Notes"]).names == ["No.", "Title", "Date", "Notes", "庫房"]


def test_a_name_may_hold_a_digit():
    rows = [[*CHINESE, "立體模型"], [*ENGLISH, "3D model"], [*RECORDS[0], "a.obj"]]
    assert read(rows, CHINESE).lines == [3]


def test_groups_in_two_languages():
    rows = [
        ["編號 No.", "尺寸 Size", "", "年代 Date"],
        ["", "長 Length", "寬 Width", ""],
        ["1", "2", "3", "清"],
    ]
    for known in (["編號", "尺寸-長", "尺寸-寬", "年代"], ["No.", "Size-Length", "Width", "Date"]):
        assert read(rows, known).names == known


def test_a_column_that_is_not_mapped_goes_by_the_mappings_language():
    assert read([ENGLISH, CHINESE, *RECORDS], CHINESE[:3]).names == CHINESE


@pytest.mark.parametrize("layout", ["{}/{}", "two rows"])
@pytest.mark.parametrize("order", [(CHINESE, ENGLISH), (ENGLISH, CHINESE)])
@pytest.mark.parametrize("private", ["庫房位置", "Location"])
@pytest.mark.parametrize("public", [CHINESE, ENGLISH])
def test_a_private_half_decides(layout, order, private, public):
    rows = [*header(layout, *order), *RECORDS]
    assert read(rows, [*public, "庫房位置", "Location"], [private], write=xlsx).names[-1] == private


@pytest.mark.parametrize(
    "last", ["說明 (internal)", "內部說明 Description", "Description（不公開）", "修復說明 Description"]
)
def test_half_a_name_does_not_publish_another_column(last):
    rows = [["編號 No.", "品名 Title", "說明 Description", last], ["1", "a", "b", "ZQK"]]
    for known in (["編號", "品名", "說明"], ["No.", "Title", "Description"]):
        assert read(rows, known).names[-1] not in known


def test_a_column_marked_as_internal_is_not_taken_for_the_only_one():
    rows = [["編號 No.", "品名 Title", "內部備註 Notes"], ["1", "a", "ZQK"]]
    assert read(rows, ["No.", "Title", "Notes"]).names[-1] != "Notes"
    assert read(rows, ["No.", "Title", "Notes"], ["Notes"], write=xlsx).names[-1] == "Notes"


@pytest.mark.parametrize(
    "names",
    [
        ["編號", "高(cm)", "寬(mm)", "重(g)"],
        ["編號", "提供方式/地點", "作者 ID", "品名"],
        ["作品ID", "作者ID", "品名"],
        ["Title (中文)", "Height (公分)", "品名(English)"],
    ],
)
def test_names_that_are_not_bilingual_stay_whole(names):
    known = ["編號", "高", "寬", "重", "地點", "作者", "作品", "品名", "Title", "Height"]
    assert read([names, ["1"] * len(names)], known).names == names


@pytest.mark.parametrize(
    "rows",
    [
        [["編號", "品名", "類別"], ["A-1", "Title", "Category"], ["A-2", "花瓶", "陶瓷"]],
        [["編號", "品名", "作者"], ["none", "Vase", "Unknown artist"], ["A-2", "花瓶", "王"]],
        [["品名", "年代", "作者"], ["No title", "No date", "Anonymous"], ["花瓶", "1930", "王"]],
        [["品名", "類別", "材質"], ["Portrait of the artist", "Photo", "Paper"]],
        [["品名", "類別"], ["Image", "Photo"], ["Tower", "Photo"]],
        [["Title", "Maker", "Date"], ["無題", "佚名", "清代"], ["花瓶", "王", "1930"]],
        [["Title", "Category", "Material"], ["仕女", "書畫類", "紙"]],
        [["ID", "Title", "Category"], ["甲一號", "美人", "書畫類"], ["甲二號", "花瓶", "陶瓷類"]],
        [["Title", "Maker", "Category"], ["美人", "清人", "書畫類"], ["花瓶", "王", "陶瓷類"]],
    ],
)
def test_a_first_record_in_the_other_language_is_a_record(rows):
    for known in (None, rows[0]):
        assert read(rows, known).values == rows[1:]


@pytest.mark.parametrize(
    ("cell", "halves"),
    [
        ("圖檔 URL\r\nImage URL", ("圖檔 URL", "Image URL")),
        ("作者1 Creator 1", ("作者1", "Creator 1")),
        ("Creator 1 作者1", ("Creator 1", "作者1")),
        ("編號【No.】", ("編號", "No.")),
        ("品名 - Title", ("品名", "Title")),
        ("日期(YYYY/MM/DD)", ()),
    ],
)
def test_where_a_cell_divides(cell, halves):
    assert split_name(cell) == halves
