"""Headers, through the simplest format that has them."""

from functools import partial

import pytest

from dalod.core.errors import SourceError
from dalod.read.tables.delimited import read_delimited
from tests.read.tables import read_with

read = partial(read_with, read_delimited)

GROUPED = ["編號", "品名-中文品名", "品名-英文品名", "年代"]


@pytest.mark.parametrize("known", [None, ["編號", "題名"]])
@pytest.mark.parametrize(
    "above",
    [
        "藏品清冊\n",
        "藏品清冊,,\n,,\n",
        ",藏品清冊,\n第二版\n",
        "藏品清冊\n輸出數量：,2\n\n",
        "製表人：王,,日期：2020/1/1\n",
        "Exported,2020-01-01\n",
        '"藏品\n清冊"\n',
    ],
)
def test_titles_above_the_header_are_skipped(above, known):
    reading = read(f"{above}編號,題名,作者\n1,花瓶,王\n甲2,山水,\n", known=known)
    assert reading.names == ["編號", "題名", "作者"]
    assert reading.values == [["1", "花瓶", "王"], ["甲2", "山水", ""]]
    assert reading.said == [("info", "header-found")]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("id,title,,,,\n1,a,b,c,d,e\n2,a,b,c,d,e\n", ["id", "title", *(f"column {c}" for c in "CDEF")]),
        ("id,title\nx,a,b,c,d\ny,a\n", ["id", "title"]),
        ("id,title,note\nx,,\ny,,\n", ["id", "title", "note"]),
        ("id,title\nx,\ny,\n", ["id", "title"]),
        ("id,2019,2020\n1,3,4\n2,5,6\n", ["id", "2019", "2020"]),
        ("dc:identifier,dc:title\nx,a\ny,b\n", ["dc:identifier", "dc:title"]),
        ("編號,尺寸：長,尺寸：寬\n甲,大,小\n乙,大,小\n", ["編號", "尺寸：長", "尺寸：寬"]),
        ("編號：,題名：\n甲,花瓶\n乙,山水\n", ["編號：", "題名："]),
        (' id ,"main\ntitle"\n1,a\n2,b\n', ["id", "main title"]),
    ],
)
def test_an_odd_header_does_not_cost_the_first_record(text, names):
    reading = read(text)
    assert len(reading.records) == 2 and list(reading.records[1].names) == names


@pytest.mark.parametrize("known", [None, GROUPED, ["編號", "年代"]])
@pytest.mark.parametrize(
    "header",
    [
        "編號,品名,,年代\n,中文品名,英文品名,",
        "清冊\n編號,品名,品名,年代\n,中文品名,英文品名,",
        "編號,品名,品名,年代\n編號,中文品名,英文品名,年代",
    ],
)
def test_grouped_headers(header, known):
    reading = read(f"{header}\n甲,花瓶,Vase,清\n", known=known)
    assert (reading.names, reading.values) == (GROUPED, [["甲", "花瓶", "Vase", "清"]])


def test_three_levels():
    reading = read("編號,尺寸,,,,年代\n,外,,內,,\n,長,寬,長,寬,\n1,2,3,4,5,清\n")
    assert reading.names == ["編號", "尺寸-外-長", "尺寸-外-寬", "尺寸-內-長", "尺寸-內-寬", "年代"]
    assert reading.lines == [4]


def test_groups_above_a_full_row_of_names():
    reading = read(",品名,,作者,\n編號,中文,英文,中文,英文\n1,a,b,c,d\n")
    assert reading.names == ["編號", "品名-中文", "品名-英文", "作者-中文", "作者-英文"]
    assert read(",品名,,\n編號,中文品名,英文品名,年代\n1,a,b,c\n", known=GROUPED).names == GROUPED


def test_a_mapping_may_know_only_the_last_level():
    reading = read("編號,品名,\n,中文品名,英文品名\n1,a,b\n", known=["編號", "中文品名"])
    assert reading.names == ["編號", "中文品名", "品名-英文品名"]


def test_known_names_find_a_header_below_a_full_row():
    reading = read("單位,歷史博物館\nＩＤ ,臺灣名\n1,a\n", known=["id", "台灣名"])
    assert (reading.names, reading.values) == (["ＩＤ", "臺灣名"], [["1", "a"]])


def test_known_names_tell_a_sparse_header_from_a_title():
    reading = read("name,\nVase,blue\nBowl,red\n", known=["name"])
    assert (reading.names, reading.lines) == (["name", "column B"], [2, 3])


def test_the_header_can_be_given():
    text = "a,b\n\nc,d\ne,f\n1,2\n"
    assert read(text, header=(3, 3)).values == [["e", "f"], ["1", "2"]]
    assert read(text, header=(3, 4)).names == ["c-e", "d-f"]
    assert read("x,y\n" * 900 + text, header=(904, 904)).lines == [905]
    for line in (2, 99):
        with pytest.raises(SourceError, match="--header"):
            read(text, header=(line, line))


def test_repeated_names_are_kept_apart():
    reading = read("Title,title,title (2),ＴＩＴＬＥ\n1,2,3,4\n")
    assert reading.names == ["Title", "title (3)", "title (2)", "ＴＩＴＬＥ (4)"]
    assert reading.said == [("warning", "column-repeated")] * 2
    assert read("題名,作者,題名\n1,2,3\n").names == ["題名", "作者", "題名 (2)"]
    assert read("id,,column B\n1,2,3\n").names == ["id", "column B (2)", "column B"]


def test_a_table_without_a_header_gets_a_warning():
    assert read("1,花瓶,1900\n2,山水,1901\n").said == [("warning", "header-doubtful")]


def test_a_header_repeated_on_each_page_is_no_record():
    reading = read("id,title\n1,a\nid,title\n2,b\n")
    assert (reading.lines, reading.said) == ([2, 4], [("info", "header-repeated")])
