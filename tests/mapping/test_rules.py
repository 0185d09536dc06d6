"""The rules that the reports share, and the options of a mapping, each on a small record."""

import pytest

from tests.records import lift


def shown(folder, rule, record, fields=""):
    mapping = f"id: n\nfields: {{{fields}}}\ndc:\n  identifier: '{{n}}'\n  subject: {rule}\n"
    return lift(folder, mapping, {"n": "1", **record})[0].dc.get("subject", [])


@pytest.mark.parametrize(
    "null", ["", " ", "\u3000", "未知", "不詳", "作者不詳", "0", "-- g", "--mm", "— 公分", None, []]
)
def test_a_null_value_is_not_exported(tmp_path, null):
    assert shown(tmp_path, "'標籤：{a}'", {"a": null}) == []


@pytest.mark.parametrize("text", ["不詳之兆", "00", "0.5", "-- 未完", "-5 m", "None", "nan", "-"])
def test_only_whole_values_are_null(tmp_path, text):
    assert shown(tmp_path, "'{a}'", {"a": text}) == [text]


def test_the_null_list_changes_for_one_field_or_all(tmp_path):
    record = {"a": "0", "b": "0", "c": "無"}
    assert shown(tmp_path, "['a{a}', 'b{b}', 'c{c}']", record, "a: {nulls: []}, b: , c: ") == ["a0", "c無"]
    (item,) = lift(tmp_path, "nulls: [無]\ndc: {title: ['{a}', '{c}']}", record)
    assert item.dc["title"] == ["0"]


@pytest.mark.parametrize(
    ("low", "high", "expected"), [("0", "0", []), ("0", "300", ["0~300"]), ("0", "", [])]
)
def test_altitudes_go_only_when_both_are_zero(tmp_path, low, high, expected):
    fields = "low: {nulls: []}, high: {nulls: []}, range: {value: '{low}~{high}', nulls: [0~0, 0]}"
    assert shown(tmp_path, "'{range}'", {"low": low, "high": high}, fields) == expected


def test_a_repeated_value_is_exported_once(tmp_path):
    record = {"a": ["清乾隆", "清乾隆", "清嘉慶"], "b": "清嘉慶"}
    assert shown(tmp_path, "['{a}', '{b}']", record) == ["清乾隆", "清嘉慶"]
    assert shown(tmp_path, "'款：{a}'", record) == ["款：清乾隆、清嘉慶"]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("'{a}'", ["甲", "乙"]),
        ("'詞：{a}'", ["詞：甲、乙"]),
        ("{value: '詞：{a}', join: false}", ["詞：甲", "詞：乙"]),
        ("{value: '{a}', join: ' / '}", ["甲 / 乙"]),
    ],
)
def test_splitting_and_joining(tmp_path, rule, expected):
    assert shown(tmp_path, rule, {"a": " 甲 ;不詳；乙;"}, "a: {split: [';', ；]}") == expected


def test_repeated_groups_stay_paired(tmp_path):
    sizes = [{"位置": "碑陽", "數值": "229x90"}, {"數值": "3"}, {"位置": "碑陰", "數值": "228x90"}]
    rule = "'{高廣-位置} {高廣-數值} {單位}'"
    expected = ["碑陽 229x90 公分", "3 公分", "碑陰 228x90 公分"]
    assert shown(tmp_path, rule, {"高廣": sizes, "單位": "公分"}) == expected


def test_parallel_cells_pair_by_place(tmp_path):
    record = {"kind": "地名;;人名", "word": "肩水;某;湯"}
    fields = "kind: {split: ;}, word: {split: ;}"
    assert shown(tmp_path, "'{kind}：{word}'", record, fields) == ["地名：肩水", "某", "人名：湯"]


def test_a_two_level_term_keeps_both_levels(tmp_path):
    record = {"主題": [{"類": "花草", "目": ["水仙", "菊"]}, {"類": "山水"}]}
    assert shown(tmp_path, "'{主題-類}-{主題-目}'", record) == ["花草-水仙", "花草-菊", "山水"]


def test_a_unit_goes_with_its_number(tmp_path):
    sizes = [{"數值": "0", "單位": "公分"}, {"數值": "3", "單位": "公克"}]
    rule = "{value: '{度量-數值} {度量-單位}', when: 度量-數值}"
    assert shown(tmp_path, rule, {"度量": sizes}) == ["3 公克"]


def test_an_excluded_value_is_in_no_layer(tmp_path):
    mapping = "fields: {a: {property: dcterms:relation, exclude: 簡牘整理小組}}\ndc: {relation: '{a}'}"
    (item,) = lift(tmp_path, mapping, {"a": ["簡牘整理小組", "居延漢簡"]}, include_private=True)
    assert item.dc == {"relation": ["居延漢簡"]}
    assert "整理小組" not in item.graph().serialize(format="nt")


@pytest.mark.parametrize(
    ("options", "expected"),
    [("", ["良好", "z"]), (", otherwise: 其他", ["良好", "其他"]), (", otherwise: ''", ["良好"])],
)
def test_look_ups(tmp_path, options, expected):
    assert shown(tmp_path, "'{a}'", {"a": ["f-1", "z"]}, f"a: {{lookup: {{f-1: 良好}}{options}}}") == expected


@pytest.mark.parametrize(
    ("kind", "expected"), [("圖", "型式：靜態圖像"), ("公文", "型式：文字"), ("", "型式：文字")]
)
def test_conditions(tmp_path, kind, expected):
    first = "{first: [{value: 型式：靜態圖像, when: {類型: [圖, 照片]}}, 型式：文字]}"
    both = "[{value: 型式：靜態圖像, when: {類型: 圖}}, {value: 型式：文字, unless: {類型: 圖}}]"
    assert shown(tmp_path, first, {"類型": kind}) == shown(tmp_path, both, {"類型": kind}) == [expected]


def test_a_condition_in_a_group_is_tested_for_each_repetition(tmp_path):
    people = [{"name": "A", "role": "artist"}, {"name": "B", "role": "after"}, {"name": "C"}]
    assert shown(tmp_path, "{value: '{p-name}', unless: {p-role: after}}", {"p": people}) == ["A", "C"]


@pytest.mark.parametrize(
    ("options", "typed", "expected"),
    [
        ("", "1986/8/21", "1986-08-21"),
        ("", "民國 63 年 2 月 22 日", "1974-02-22"),
        (", show: typed", "1986/8/21", "1986/8/21"),
        (", calendar: roc", "89/02/29", "2000-02-29"),
        (", order: dmy", "03/04/1986", "1986-04-03"),
        ("", "某年某月", "某年某月"),
    ],
)
def test_dates_are_shown_as_iso(tmp_path, options, typed, expected):
    assert shown(tmp_path, "'{a}'", {"a": typed}, f"a: {{type: date{options}}}") == [expected]


def test_names_match_despite_spelling(tmp_path):
    assert shown(tmp_path, "'{臺灣-Name}'", {" 台灣 – ＮＡＭＥ": "甲"}) == ["甲"]


def test_one_name_in_two_spellings_loses_neither_value(tmp_path):
    assert shown(tmp_path, "'{Name}'", {"name": "甲", "NAME": "乙"}) == ["甲", "乙"]


def test_records_in_one_batch_give_what_each_gives_alone(tmp_path):
    mapping = """
        id: n
        fields:
          a: {property: dcterms:subject}
          b: {property: dcterms:creator, split: ;}
          d: dcterms:created
          up: {property: dcterms:isPartOf, levels: [a, c]}
        dc: {title: "{a}（{c}）", creator: "人：{b}", date: "{d}", subject: ["{a}", "{c}"], relation: "{up}"}
    """
    records = [
        {"n": "1", "a": "甲", "c": "丙"},
        {"n": "2", "a": ["甲", '乙"'], "b": "A;B", "d": "1950"},
        {"n": "3", "c": "-- g", "a": "x\x01y", "d": "?"},
        {"n": "4", "b": "A", "c": "a\nb"},
    ]
    together = [set(item.graph()) for item in lift(tmp_path, mapping, *records)]
    assert together == [set(lift(tmp_path, mapping, record)[0].graph()) for record in records]
