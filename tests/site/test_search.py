"""Keywords, fields and periods."""

import pytest

from dalod.store.folder import StoreFolder
from tests.site.visiting import Visitor, load_things, texts, total

THINGS = {
    "vase": {"title": "青花瓷瓶", "maker": "景德鎮窯", "date": "1403~1424"},
    "album": {"title": "丹青、花鳥冊", "note": "景德鎮所見", "date": "1892-07-26"},
    "map": {"title": "臺灣府圖", "date": "1934-08-23"},
    "card": {"title": "台南孔廟", "date": "1974-02-22"},
    "mirror": {"title": "銅鏡", "date": "150 BCE"},
    "cafe": {"title": "Café at Tromsø", "note": "Blue vases, and a white bowl", "date": "before 1866"},
    "bowl": {"title": "A blue and white bowl", "maker": "J. M. W. Turner"},
    "NSK-0495": {"title": "𠮷祥のうつわ ＡＢＣ"},
}


@pytest.fixture(scope="module")
def things(tmp_path_factory):
    store = StoreFolder(tmp_path_factory.mktemp("things") / "store")
    load_things(store, *[{"id": id} | record for id, record in THINGS.items()])
    return Visitor(store)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("瓷", "vase"),
        ("青花", "vase"),
        ("青花瓷瓶", "vase"),
        ("瓶 青花", "vase"),
        ("瓶，青花", "vase"),
        ("青瓷", ""),
        ("青 花", "album vase"),
        ("台", "card map"),
        ("臺", "card map"),
        ("台灣", "map"),
        ("臺南", "card"),
        ("𠮷", "NSK-0495"),
        ("うつわ", "NSK-0495"),
        ("abc", "NSK-0495"),
        ("nsk0495", "NSK-0495"),
        ("CAFE tromso", "cafe"),
        ("blue white", "bowl cafe"),
        ('"blue and white"', "bowl"),
        ("「blue and white」", "bowl"),
        ("vases", "cafe vase"),
        ("turn", "bowl"),
        ('"turn"', ""),
        ("urner", ""),
        ("瓶景", ""),
    ],
)
def test_keywords(things, words, expected):
    assert sorted(things.finds(words)) == expected.split()


@pytest.mark.parametrize("words", ['"', "*", "瓷 OR 鏡", "NEAR(瓷 鏡)", "text:瓷", "'; --", "\0", "%", "¶"])
def test_nothing_typed_is_an_operator(things, words):
    assert things.finds(words) == []


def test_no_words_list_everything_in_source_order(things):
    assert things.finds() == list(THINGS)


def test_titles_come_before_makers_and_those_before_notes(visit):
    visitor = visit(
        {"title": "甲", "note": "龍泉窯"},
        {"title": "乙", "maker": "龍泉窯"},
        {"title": "龍泉窯青瓷蓮瓣碗"},
        {"title": "龍泉窯"},
    )
    assert visitor.finds("龍泉") == ["4", "3", "2", "1"]


def test_sorting_by_date_puts_the_undated_last(things):
    dated = ["mirror", "vase", "cafe", "album", "map", "card"]
    assert things.finds(sort="oldest") == [*dated, "bowl", "NSK-0495"]
    assert things.finds(sort="newest") == [*reversed(dated), "bowl", "NSK-0495"]


def test_a_brief_marks_the_words_as_the_record_spells_them(things):
    assert texts(things.search("台灣"), "//h3//mark") == ["臺灣"]
    assert texts(things.search("所見"), "//p[@class='excerpt']/mark") == ["所見"]


def test_a_brief_says_where_the_words_are_if_its_heading_lacks_them(things, demo):
    assert texts(demo.search("苗栗"), "//p[@class='excerpt']") == ["Coverage 苗栗"]
    page = things.search("Turner")
    assert (texts(page, "//mark"), texts(page, "//p[@class='excerpt']")) == (["Turner"], [""])


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("19340823~19350620", "1934-08-23~1935-06-20"), ("昭和9年", "昭和9年"), ("?1863", "?1863")],
)
def test_a_brief_has_the_maker_a_readable_date_the_identifier_and_the_collection(visit, typed, shown):
    page = visit({"id": "R-1", "title": "圖", "maker": "土木課", "date": typed}).search()
    assert texts(page, "//p[@class='byline']/span") == ["土木課", shown, "R-1", "Things"]


def test_an_excerpt_shows_a_word_from_deep_in_a_description(visit):
    page = visit({"title": "圖", "note": "山" * 500 + "樟腦" + "水" * 500}).search("樟腦")
    (excerpt,) = texts(page, "//p[@class='excerpt']")
    assert "山樟腦水" in excerpt
    assert len(excerpt) < 200


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"q": "景德鎮"}, "album vase"),
        ({"creator": "景德鎮"}, "vase"),
        ({"description": "景德鎮"}, "album"),
        ({"title": "景德鎮"}, ""),
        ({"title": "青", "creator": "窯"}, "vase"),
        ({"identifier": "NSK-0495"}, "NSK-0495"),
        ({"q": "台", "from": "1950"}, "card"),
        ({"q": "瓷", "collection": "things"}, "vase"),
        ({"q": "瓷", "collection": "others"}, ""),
    ],
)
def test_fields(things, fields, expected):
    assert sorted(things.finds(**fields)) == expected.split()


def test_the_form_has_a_labelled_box_for_each_element_and_keeps_what_was_typed(things):
    (form,) = things.open("/advanced", creator="窯", collection="things", to="清").forms
    elements = "title creator subject description publisher contributor date type format identifier source"
    names = {*elements.split(), "language", "relation", "coverage", "rights", "q", "collection", "from", "to"}
    assert {box.name for box in form.inputs if box.label is not None} == names
    assert {name: value for name, value in form.form_values() if value} == {
        "creator": "窯",
        "collection": "things",
        "to": "清",
    }


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("1424", "1892", "album cafe vase"),
        ("1425", "1865", ""),
        ("1934-08-23", "1934-08-23", "map"),
        ("1934-08-24", "", "card"),
        ("", "1402", "mirror"),
        ("206 BCE", "西元前100年", "mirror"),
        ("15th century", "十五世紀", "vase"),
        ("民國63年2月", "民國63年2月", "card"),
        ("清光緒十八年閏六月初三", "清光緒十八年閏六月初三", "album"),
        ("光緒十八年閏六月初四", "清", ""),
        ("昭和9年", "昭和9年", "map"),
        ("明永樂", "明永樂", "vase"),
        ("西漢", "西漢", "mirror"),
        ("民國", "民國", "card map"),
    ],
)
def test_periods_in_any_calendar(things, start, end, expected):
    assert sorted(things.finds(**{"from": start, "to": end})) == expected.split()


@pytest.mark.parametrize(
    ("given", "box", "english", "chinese"),
    [
        ({"from": "some day"}, "from", "cannot be read as a date", "無法解讀"),
        ({"from": "9" * 5000}, "from", "cannot be read as a date", "無法解讀"),
        ({"to": "唐上元二年"}, "to", "唐肅宗上元二年 (761)", "唐肅宗上元二年"),
        ({"to": "89"}, "to", "民國89年", "民國89年"),
        ({"from": "1900", "to": "1800"}, "to", "ends before it starts", "迄日早於起日"),
        ({"q": " ".join(map(str, range(41)))}, "q", "40 words", "40 個詞"),
    ],
)
def test_a_search_that_cannot_run_comes_back_with_the_reason(things, given, box, english, chinese):
    for language, reason in (("en", english), ("zh", chinese)):
        page = things.open("/search", 400, lang=language, **given)
        (wrong,) = page.xpath("//input[@aria-invalid]")
        assert (wrong.name, wrong.value) == (box, given[box])
        assert reason in page.get_element_by_id(wrong.get("aria-describedby")).text


@pytest.mark.parametrize(
    "odd", [{"page": "0"}, {"page": "-1"}, {"page": "９"}, {"page": "99"}, {"sort": "x"}]
)
def test_an_odd_page_or_order_still_lists_records(things, odd):
    assert things.finds(**odd) == list(THINGS)


def test_each_condition_can_be_taken_away(things):
    page = things.search("台", **{"from": "1950"})
    without_words, without_period, change = page.xpath("//ul[@class='chips']//a/@href")
    assert [total(things.open(link)) for link in (without_words, without_period)] == [1, 2]
    assert things.open(change).forms[0].fields["from"] == "1950"
