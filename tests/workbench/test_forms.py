"""The form that any mapping gives, and the calendars in it."""

import json
from pathlib import Path

import pytest

from dalod.mapping.aliases import under_own_names
from dalod.mapping.load import load_mapping
from dalod.read.records import Records
from dalod.run.options import read_options
from dalod.store.portable_mapping import portable
from dalod.store.source_values import spelled, values_of
from dalod.store.stored_mapping import StoredMapping
from dalod.workbench import calendars, form_values
from dalod.workbench.form import RecordForm
from tests.records import tate_artworks, write_json

CROSSWALKS = sorted(Path(__file__).parents[1].glob("crosswalks/*/expected.json"))
BORN = "作者資料-生年-"
CHINESE = [BORN + "中曆-" + part for part in ("朝代別", "帝王", "年號", "年", "月", "日")]
WESTERN = [BORN + "西曆-" + part for part in "年月日"]


def form_for(name):
    return RecordForm(StoredMapping(portable(load_mapping(name), None), name, "https://example.org/x"))


@pytest.fixture(scope="module")
def papercuts():
    return form_for("nmh-papercuts")


def check_round_trip(form, source):
    with Records([str(source)], read_options({}, form.mapping, lambda *_: None)) as read:
        found = [record for _, record in zip(range(300), under_own_names(read, form.mapping), strict=False)]
    values = [spelled(values_of(zip(each.names, each.values, strict=True)), form.mapping) for each in found]
    once = [form_values.to_form_values(form, each) for each in values]
    assert [form_values.to_form_values(form, each) for each in once] == once
    assert [form_values.to_stored_values(form, *each) for each in zip(once, values, strict=True)] == values
    # As if every field had been touched. A browser has one kind of line end.
    values = [
        {name: tuple((text.replace("\r\n", "\n"), *rest) for text, *rest in each[name]) for name in each}
        for each in values
    ]
    before, after = (
        [each.graph for each in form.stored_mapping.check(side, lambda: b"key")] for side in (values, once)
    )
    assert before and after == before


@pytest.mark.parametrize("expected", CROSSWALKS, ids=lambda path: path.parent.name)
def test_a_record_saved_untouched_publishes_the_same(expected):
    source = expected.parent / json.loads(expected.read_text("utf-8"))["source"]
    check_round_trip(form_for(expected.parent.name), source)


def test_so_does_a_real_one(shared, tmp_path):
    check_round_trip(form_for("moc-collections"), shared / "data/nmh/records.json")
    check_round_trip(form_for("tate"), write_json(tmp_path, *tate_artworks(shared, 300)))


def test_the_required_marks_are_the_reports(papercuts):
    required = [each.label for each in papercuts.inputs.values() if each.required]
    # §9.2 also marks 建檔人 and 建檔時間, which the login fills in.
    assert required == [
        "館藏類型",
        "中文品名",
        "縱長",
        "入藏日期",
        "登錄號",
        "基底材狀況",
        "填表人",
        "填表時間",
    ]


def test_a_description_gets_several_lines_without_a_hint():
    assert [name for name, each in form_for("moc-collections").inputs.items() if each.long] == ["Description"]


def test_a_field_that_repeats_does_not_make_its_group_repeat(papercuts):
    values = form_values.to_form_values(
        papercuts, values_of([("作品內容-題材-類別", "抒情"), ("作品內容-用途-類別", "創作觀賞")])
    )
    (section,) = (each for each in form_values.lay_out(papercuts, values) if each[0].name == "作品內容")
    assert section.blank is None


@pytest.mark.parametrize(
    ("chinese", "western"),
    [
        ("清 德宗 光緒 18 - -", "1892 - -"),  # §6.1
        ("民國 - - 60 10 26", "1971 10 26"),  # §6.1
        ("民國 - - 63 2 -", "1974 2 -"),
        ("清 德宗 光緒 18 閏6 3", "1892 7 26"),  # tests/dates/cases.tsv
        ("北宋 徽宗 宣和 2 - -", "1120 - -"),
    ],
)
def test_one_calendar_fills_in_the_other(papercuts, chinese, western):
    sides = [
        dict(zip(names, (part.strip("-") for part in text.split()), strict=True))
        for names, text in ((CHINESE, chinese), (WESTERN, western))
    ]
    for typed, filled in (sides, sides[::-1]):
        found = calendars.convert_date(
            papercuts.mapping, next(iter(typed)), lambda name, typed=typed: typed.get(name, "")
        )
        assert found == filled


@pytest.mark.parametrize(
    "typed",
    [
        {CHINESE[0]: "清"},
        {CHINESE[2]: "光緒", CHINESE[3]: "99"},
        {WESTERN[0]: "1960年代"},
        {WESTERN[0]: "1892", CHINESE[2]: "光緒", CHINESE[3]: "十八"},
    ],
)
def test_what_is_vague_or_agrees_already_fills_in_nothing(papercuts, typed):
    assert (
        calendars.convert_date(papercuts.mapping, next(iter(typed)), lambda name: typed.get(name, "")) == {}
    )


def test_rulers_and_reign_titles_depend_on_the_dynasty(papercuts):
    typed = {CHINESE[0]: "清", CHINESE[1]: "太宗"}
    rulers, titles = (
        calendars.era_choices(papercuts.mapping, name, lambda name: typed.get(name, ""))
        for name in CHINESE[1:3]
    )
    assert {"聖祖", "德宗"} <= set(rulers) and "徽宗" not in rulers
    assert titles == ["天聰", "崇德"]
