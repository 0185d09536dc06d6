"""Searching beyond the 15 elements, folded characters and plurals, and searches that match nothing."""

import sqlite3
from contextlib import closing

import pytest

from dalod.core.character_variants import fold_characters
from dalod.core.graphs import Graphs
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.public_store import PublicStore
from dalod.store.search import index_entry
from dalod.store.search.plurals import other_numbers
from dalod.store.search.text_index import IndexReader
from dalod.workbench.corrections.near_duplicates import near_duplicates
from tests.records import write_json, write_mapping
from tests.site.visiting import BASE, Visitor, load_into, load_things, texts, total

MAPPING = """
    name: works
    id: id
    authorities:
      people: {file: people.csv, type: agent, id: id, name: name, also: also}
    fields:
      title: dcterms:title
      english: cdwa:otherTitle
      maker: {property: dcterms:creator, authority: people}
      place: {property: dcterms:spatial, authority: taiwan-places}
      note: dcterms:description
      colour: cdwa:color
      date: dcterms:created
      donor: {property: dcterms:provenance, private: true}
    dc: {title: "{title}", creator: "{maker}", description: "{note}"}
"""
WORKS = {
    "note": {"title": "雜記", "note": "Heavenly bodies over two cities, and a glass", "colour": "靛藍"},
    "fairy": {"title": "蟠桃仙子", "english": "The Heavenly Peaches", "date": "民國55年"},
    "script": {"title": "行書", "maker": "張大千", "note": "書法", "place": "新北市板橋區"},
    "lotus": {"title": "荷花", "maker": "張大千", "donor": "Rockefeller 王永慶"},
    "model": {"title": "範寬"},
    "travellers": {"title": "谿山行旅圖", "note": "范寬"},
    "city": {"title": "A city landscape with a man", "note": "New porcelain"},
    "men": {"title": "Men with glasses", "note": "Landscapes in the news, by 廣重"},
    "bus": {"title": "Buses", "note": "A Roman still life"},
}


@pytest.fixture(scope="module")
def works(tmp_path_factory):
    folder = tmp_path_factory.mktemp("works")
    (folder / "people.csv").write_text("id,name,also\n1,張大千,張爰\n", "utf-8")
    source = write_json(folder, *[{"id": id} | work for id, work in WORKS.items()])
    store = StoreFolder(folder / "store")
    load_into(store, source, write_mapping(folder, MAPPING), base=BASE)
    return Visitor(store)


def notice(page):
    return "".join(texts(page, "//p[@class='reworded']"))


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({"q": "Heavenly"}, "fairy note"),
        ({"title": "Heavenly"}, "fairy"),
        ({"q": "板橋市"}, "script"),
        ({"coverage": "Taipei"}, "script"),
        ({"creator": "張爰"}, "script lotus"),
        ({"q": "靛藍"}, "note"),
        ({"description": "靛藍"}, ""),
        ({"date": "1966"}, "fairy"),
        # The collection's name, an IRI, a day number and a coordinate.
        *[({"q": words}, "") for words in ("works", "museum", "2439127", "121")],
        ({"q": "张大千"}, "script lotus"),
        ({"q": '"张大千"'}, "script lotus"),
        ({"q": "広重"}, "men"),
        ({"q": "范寬"}, "travellers model"),
        ({"q": "範寬"}, "model travellers"),
        ({"q": "「范寬」"}, "travellers"),
        ({"q": "landscapes"}, "city men"),
        ({"q": '"landscapes"'}, "men"),
        # 板橋區 is in New Taipei City.
        ({"q": "city"}, "city note script"),
        ({"q": "cities"}, "city note script"),
        ({"q": "glasses"}, "men note"),
        ({"q": "men"}, "men city"),
        ({"q": "man"}, "men city"),
        ({"q": "bus"}, "bus"),
        ({"q": "news"}, "men"),
        ({"q": "new", "description": "porcelain"}, "city"),
    ],
)
def test_what_a_search_finds_and_in_which_order(works, asked, expected):
    assert works.finds(**asked) == expected.split()
    assert not notice(works.search(**asked))


@pytest.mark.parametrize(
    ("words", "excerpt", "marked"),
    [
        ("peach", "Other title The Heavenly Peaches", ["Peaches"]),
        ("荷花 张爰", "Creator 張爰", ["荷花", "張爰"]),
        ("靛蓝", "Colour 靛藍", ["靛藍"]),
        ("cities men", "New porcelain", ["city", "man"]),
    ],
)
def test_a_result_says_where_it_matched(works, words, excerpt, marked):
    page = works.search(words)
    assert (texts(page, "//p[@class='excerpt']"), texts(page, "//mark")) == ([excerpt], marked)


def test_a_text_that_the_graph_repeats_is_indexed_once(works):
    with works.store.read() as view:
        [entry] = index_entry.entries(Graphs.of([view.find(BASE + "works/item/lotus").graph()]))
    assert sorted(text[1:] for text in entry.texts) == ["lotus", "张 大 千", "张 爰", "荷 花"]


@pytest.mark.parametrize(
    ("typed", "instead", "count"),
    [
        ("張大千書法", "張大千 書法", 1),
        ("张大千的荷花", "张大千 荷花", 1),
        ("板橋張大千 行書", "板橋 張大千 行書", 1),
        ("porcelian City", "porcelain City", 1),
        ("lanscapes", "landscapes", 2),
        ("stilllife", "still life", 1),
    ],
)
def test_a_search_that_matches_nothing_is_reworded_and_says_so(works, typed, instead, count):
    page = works.search(typed)
    assert notice(page) == f"Nothing matches “{typed}”. These are the results for “{instead}”."
    assert total(page) == count


@pytest.mark.parametrize(
    "asked",
    [
        {"q": '"張大千書法"'},
        {"q": "張大千油畫"},
        {"q": "荷張"},
        {"q": "張大千書法", "from": "1900"},
        {"q": "張大千書法", "place": BASE + "nowhere"},
        {"title": "porcelian"},
        {"q": "Rockefeler"},
        {"q": "張大千王永慶"},
        {"q": "後范" * 500},
        {"q": "a" * 1000},
    ],
)
def test_no_rewording_drops_a_word_or_a_condition_or_uses_a_private_value(works, asked):
    page = works.search(**asked)
    assert (total(page), notice(page)) == (0, "")


def test_many_misspelt_words_cost_a_bounded_number_of_lookups(works, monkeypatch):
    lookups = []
    has_match = IndexReader.has_match
    monkeypatch.setattr(IndexReader, "has_match", lambda *given: lookups.append(1) or has_match(*given))
    assert total(works.search(" ".join(f"porcelai{letter}" for letter in "abcdefghijklm"))) == 0
    assert 0 < len(lookups) < 2000


def test_a_shared_text_leaves_the_index_and_the_suggestions_with_its_last_public_record(visit):
    visitor = visit(*[{"title": "碗", "note": "celadon", "kind": "celadon"}] * 9, {"title": "瓶"})

    def after_withholding(serials):
        with visitor.store.write() as writing:
            writing.withhold(writing.collection("things"), serials, Hold.BY_RULE)
        with closing(sqlite3.connect(visitor.store.file)) as db:
            rows = db.execute("SELECT text FROM labels UNION ALL SELECT text FROM label_words").fetchall()
        return total(visitor.search("celadun")), "celadon" in str(rows)

    assert after_withholding(range(1, 9)) == (1, True)
    assert after_withholding([9]) == (0, False)


def test_an_older_index_is_made_again_while_a_reader_still_has_it_open(tmp_path):
    store = StoreFolder(tmp_path / "store")
    load_things(store, {"title": "張大千"})
    with store.write() as writing:
        writing.db.execute("INSERT INTO words (words) VALUES ('delete-all')")
        writing.db.execute("INSERT INTO words (rowid, text) VALUES (16, '張 大 千')")
        writing.put_setting("index", 1)
    with closing(PublicStore(store.folder)) as public:
        with public.read() as view:
            assert Visitor(store).finds("张大千") == ["1"]
            assert (view.index_version, view.text_index.has_match('"張"', "")) == (1, True)
        with public.read() as view:
            assert view.text_index.has_match('"张"', "")


@pytest.mark.parametrize(
    "pair", ["box:boxes", "church:churches", "hero:heroes", "knife:knives", "woman:women"]
)
def test_plurals_go_both_ways(pair):
    singular, plural = pair.split(":")
    assert plural in other_numbers(singular)
    assert singular in other_numbers(plural)


@pytest.mark.parametrize(
    "pair", ["news:new", "bus:bu", "his:hi", "bases:bas", "paris:pari", "omen:oman", "is:i"]
)
def test_words_that_only_look_like_plurals_stay_apart(pair):
    one, other = pair.split(":")
    assert other not in other_numbers(one)
    assert one not in other_numbers(other)


def test_simplified_japanese_and_old_forms_fold_together():
    groups = [
        "衛卫衞",
        "餅饼餠",
        "緒绪緖",
        "並并竝",
        "吳吴呉",
        "鄉乡郷",
        "澀涩渋",
        "鐵铁鉄",
        "藝艺芸",
        "鬥斗闘",
        "臺台",
        "滬沪",
        "濾滤",
    ]
    keys = [set(fold_characters(group)) for group in groups]
    assert [len(each) for each in keys] == [1] * len(groups)
    assert len(set.union(*keys)) == len(groups)


def test_near_duplicates_fold_characters_and_plurals_but_not_numbers():
    values = ("張大千", "张大千", "Old city", "old cities", "news", "new", "新臺幣貳圓", "新臺幣陸圓")
    assert near_duplicates(values) == [(["張大千", "张大千"], []), (["Old city"], ["old cities"])]
