"""Rows that are not what they seem: short and unsplit rows, later headers, totals and headings."""

import csv
import io

import pytest

import dalod
from dalod.core.errors import SourceError
from dalod.read.limits import MAX_COLUMNS
from dalod.read.tables.delimited import read_delimited
from dalod.read.tables.workbook import read_workbook
from tests.read.tables import read_with
from tests.read.workbooks import Page, ods, xls, xlsx

NAMES = ["登錄號", "品名", "類別", "說明", "庫房位置", "保險金額"]
HEADER = ",".join(NAMES)
MAPPED = {"known": NAMES, "private": frozenset(NAMES[-2:]), "id_names": frozenset(NAMES[:1])}
MAPPING = "examples/folk-museum/mapping.yaml"


def record(number, id_form="F-{:04}"):
    return [id_form.format(number), "瓷盤", "陶瓷", "說明文字", f"ZQK{number}", f"98765{number}"]


def line(number):
    return ",".join(record(number))


def padded(text):
    """The row that has these cells, which are divided by `|`."""
    return [*text.split("|"), *[""] * len(NAMES)][: len(NAMES)]


def read_lines(*lines, **options):
    return read_with(read_delimited, "\n".join(lines) + "\n", **(MAPPED | options))


def read_rows(rows, kind="csv", **options):
    if kind == "csv":
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return read_with(read_delimited, text.getvalue(), **(MAPPED | options))
    page = Page([[cell or None for cell in cells] for cells in rows])
    data = {"xlsx": xlsx, "xls": xls, "ods": ods}[kind](page)
    return read_with(read_workbook, data, f"a.{kind}", **(MAPPED | options))


@pytest.mark.parametrize("place", [0, 1, 2, 70])
def test_a_short_row_that_could_have_moved_a_private_value_is_rejected(place):
    lines = [line(number) for number in range(max(place, 2))]
    lines.insert(place, "F-0099,瓷盤,陶瓷,ZQK,98765")
    assert read_lines(HEADER, *lines).faults == [(place + 2, "error", "row-too-short")]


def test_a_short_row_gets_a_warning_where_nothing_private_could_have_moved():
    reading = read_lines(HEADER, line(1), "F-0002,瓷盤,陶瓷", line(3), private=frozenset())
    assert (reading.values[1], reading.faults) == (padded("F-0002|瓷盤|陶瓷"), [(3, "warning", "row-short")])
    reading = read_lines("庫房位置,登錄號,品名,說明", "ZQK,F-1,a,b", ",F-2,a", "ZQK,F-3,a,b")
    assert reading.faults == [(3, "warning", "row-short")]


def test_a_column_that_the_mapping_leaves_out_is_guarded_like_a_private_one():
    reading = read_lines("登錄號,品名,捐贈者電話", "F-1,瓷盤,0912", "F-2,0913", "F-3,瓷盤,0914")
    assert reading.faults == [(3, "error", "row-too-short")]


@pytest.mark.parametrize(("short", "is_ragged"), [(16, False), (17, True)])
def test_a_file_is_ragged_if_a_third_of_its_first_50_rows_are_short(short, is_ragged):
    lines = [f"F-{number:04},瓷盤,陶瓷,說明文字" if number < short else line(number) for number in range(80)]
    reading = read_lines(HEADER, *lines)
    assert reading.said == ([("info", "rows-ragged")] if is_ragged else [])
    assert reading.values[0] == (padded("F-0000|瓷盤|陶瓷|說明文字") if is_ragged else None)
    assert len(reading.faults) == (0 if is_ragged else short)


@pytest.mark.parametrize(
    "row",
    [
        f'"{line(2)}"',
        f'"{line(2)}",,,,,',
        '"F-0002,""瓷盤, 大"",陶瓷,,ZQK,98765"',
        "F-0002;瓷盤, 大;陶瓷;;ZQK;98765",
        *(line(2).replace(",", separator) for separator in ";\t|， "),
    ],
)
def test_an_unsplit_row_is_rejected_and_not_quoted(row):
    reading = read_lines(HEADER, line(1), row, line(3))
    assert (reading.values, reading.faults) == ([record(1), None, record(3)], [(3, "error", "row-unsplit")])
    assert "ZQK" not in str(reading.records[1])


def test_a_line_pasted_into_one_cell_of_a_sheet_is_rejected():
    reading = read_rows([NAMES, record(1), [line(2)], record(3)], "xlsx")
    assert reading.faults == [(3, "error", "row-unsplit")]


def test_a_lost_separator_before_a_private_cell_in_quotes_is_rejected():
    reading = read_lines(HEADER, line(1), 'F-0002,瓷盤,陶瓷,說明"ZQK, ZQK",98765', 'F-0003,12"尺,a,b"c,ZQK,1')
    assert reading.faults == [(3, "error", "quote-stray")]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "xls", "ods"])
@pytest.mark.parametrize("order", [(0, 1, 2, 4, 3, 5), (5, 4, 3, 2, 1, 0), (0, 4, 1), (0, 1, 6, 2, 3, 4, 5)])
@pytest.mark.parametrize("count", [1, 60])
def test_a_second_header_is_followed(kind, order, count):
    names, last = [*NAMES, "備註"], [*record(99), "新欄"]
    later = [[cells[column] for column in order] for cells in (names, last)]
    reading = read_rows([NAMES, *map(record, range(count)), *later], kind)
    assert [cells[: len(NAMES)] for cells in reading.values[:-1]] == [
        record(number) for number in range(count)
    ]
    assert [list(reading.records[-1].names), reading.values[-1]] == later
    assert (reading.faults, reading.said) == ([], [("info", "header-changed")])


@pytest.mark.parametrize("joiner", ["\n", None])
def test_a_second_header_in_two_languages_is_followed(joiner):
    english = ["No.", "Title", "Category", "Description", "Location", "Value"]
    header = [list(map(joiner.join, zip(NAMES, english, strict=True)))] if joiner else [NAMES, english]
    reading = read_rows([*header, record(1), *(cells[::-1] for cells in (*header, record(2)))], "xlsx")
    assert [dict(zip(each.names, each.values, strict=True)) for each in reading.records] == [
        dict(zip(NAMES, record(number), strict=True)) for number in (1, 2)
    ]


def test_a_record_whose_values_are_column_names_is_no_header():
    row = ["F-0002", "說明", "類別", "品名", "", ""]
    assert read_rows([NAMES, record(1), row]).values == [record(1), row]


NO_RECORDS = {
    "row-total": [
        "合計", "合　計|3 件||||12,345", "||||總計|12345", "共 3 筆", "本表共3件", "陶瓷類小計|||||300", "合计|3",
        "Total|3", "Grand Total:|||||NT$5,000", "Subtotal||Ceramics|||300", "3 rows selected.", "|||||296295",
        "合計金額|||||300", "總計|3筆|||保險金額|300", "合計|共3件，保險金額300元", "1930年代小計|||||30", "筆數|3",
        "共計 3 件文物", "合計|—|—|—|—|300", "Total insurance|||||300", "Totals:|3 prints",
    ],
    "row-remark": [
        "製表人：王小明", "製表人|王小明||審核|李大華", "承辦人：||單位主管：||機關首長：",
        "填表人（簽章）：王", "|||製表人：王", "典藏人員：王||組長：李", "更新日期：2024/5/1", "資料截至113年5月1日",
        "Inventoried by: J. Smith|||Witness: B. Lee", "Printed 5/1/2024", "-----|-----|-----", "製表人/王小明",
        "註：保險金額以新臺幣計", "以下空白", "中華民國113年5月1日", "Prepared by: J. Smith", "Checked by J. Smith",
        "Prepared by|J. Smith||Date|2024-05-01", "Page 1 of 3",
    ],
    "row-heading": [
        "一、陶瓷類", "（二）木器", "壹、陶瓷", "第一類 陶瓷", "陶瓷類", "三、20世紀繪畫",
        "一、陶瓷類|3件", "|一、陶瓷類", "一|陶瓷類", "一、陶瓷類|Ceramics", "陶瓷類|陶瓷類|陶瓷類", "陶瓷類（共12件）",
        "1.1 陶瓷類", "20世紀繪畫", "19th Century", "Ceramics (12 items)", "Room 3", "Maps", "Paintings/Drawings",
        "II. Textiles", "1. Ceramics", "CERAMICS AND GLASS", "Series 2: Letters, 1900-1920",
    ],
}  # fmt: skip


@pytest.mark.parametrize(("code", "text"), [(code, text) for code in NO_RECORDS for text in NO_RECORDS[code]])
def test_a_row_that_is_no_record_is_skipped_unless_all_rows_are_asked_for(code, text):
    for kind, id_form, place in [("csv", "F-{:04}", 0), ("csv", "{}", 1), ("xlsx", "1990.{}", 2)]:
        records = [record(number, id_form) for number in (1, 2)]
        rows = [*records[:place], padded(text), *records[place:]]
        reading = read_rows([NAMES, *rows], kind)
        assert (reading.values, reading.said) == (records, [("info", code)])
        assert reading.notices[0][0].line == place + 2
        assert read_rows([NAMES, *rows], kind, all_rows=True).values == rows


@pytest.mark.parametrize(
    "text",
    [
        "F-0009|合計", "F-0009|Total", "F-0009|一、陶瓷類", "F-0009|製表人：王", "F-0009", "X9", "G77|Total",
        "SUM-1|算盤", "計-001|算盤", "待編|瓷盤|陶瓷", "Total|Poster|Print|Esso", "|無號瓷盤", "|Total Eclipse|Photo",
        "|合計|帳冊|某商號的帳冊", "|Count Basie|Photo", "|一、二號窯出土瓷片|陶瓷",
        "urn:7", "TEMP 12", "典藏號：12|瓷盤", "|Note: to my wife|Letter", "|Untitled: blue", "甲|瓷盤|陶瓷",
    ],
)  # fmt: skip
def test_an_object_that_only_looks_like_a_total_or_a_heading_stays(text):
    rows = [record(1), padded(text), record(2)]
    reading = read_rows([NAMES, *rows])
    assert (reading.values, reading.said) == (rows, [])


def test_titles_stay_in_a_table_without_ids():
    rows = [["Vase", "Li", "1930"], ["Total", "Esso", "1960"], ["Director", "", ""], ["A. Lincoln", "", ""]]
    reading = read_rows([["title", "maker", "date"], *rows, ["Total", "", "4"]], known=None)
    assert (reading.values, reading.said) == (rows, [("info", "row-total")])


def test_one_id_without_a_number_does_not_hide_the_headings():
    rows = [*map(record, range(5)), record(5, "待編")]
    assert read_rows([NAMES, padded("陶瓷類"), *rows]).values == rows


def test_all_rows_is_an_option_of_every_command_that_reads(cli, tmp_path):
    source = tmp_path / "a.csv"
    source.write_text("\n".join([HEADER, line(1), line(2), "合計,2,,,,"]), "utf-8")
    assert [item.id for item in dalod.items(source, MAPPING, shapes="basic")] == ["F-0001", "F-0002"]
    assert dalod.validate(source, MAPPING, shapes="basic", all_rows=True).read == 3
    given = [source, "--all-rows", "-m", MAPPING, "--shapes", "basic"]
    assert "合計" in cli("convert", *given, "--to", "dc").out
    for done in (cli("validate", *given), cli("load", *given, "--store", tmp_path / "store")):
        assert "3 read" in done.out + done.err
    drafted = cli("init", source, "--all-rows").err
    assert "--all-rows -m" in drafted and "skipped" not in drafted


@pytest.mark.parametrize("title", ["", "Inventory\n"])
@pytest.mark.parametrize("separator", ",\t")
def test_too_many_columns_are_named_as_the_cause(title, separator):
    def table(width):
        return title + "".join(separator.join(f"{row}{n}" for n in range(width)) + "\n" for row in "ab")

    with pytest.raises(SourceError, match="more than 16,384 columns"):
        read_with(read_delimited, table(MAX_COLUMNS + 1))
    assert len(read_with(read_delimited, table(MAX_COLUMNS)).values[0]) == MAX_COLUMNS
