"""Counts and results, against a plain reading of the source."""

import random
import re
from collections import Counter

import pytest

from dalod.store.folder import StoreFolder
from tests.site.visiting import Visitor, load_things, texts, total

BRANCHES = ["器物:陶瓷:青花", "器物:陶瓷:白瓷", "器物:玉石", "檔案:契約", "檔案"]


def made_up(number, pick):
    first = pick.choice([None, *(pick.randrange(1500, 1990) for _ in range(5))])
    last = first and first + pick.choice([0, 0, 5, 40])
    return {
        "id": f"n{number}",
        "collection": pick.choice(["east", "east", "west"]),
        # A value that many share and one that is a record's own take different ways through the index.
        "title": pick.choice(["山水", "花鳥", f"山水第{number}號"]),
        "maker": pick.choice(["甲窯", "乙窯"]) if number % 150 else "山水堂",
        "kinds": pick.sample(["碗", "盤", "瓶"], pick.choice([0, 1, 1, 2])) if number % 200 else ["硯"],
        "paths": pick.sample(BRANCHES, pick.choice([0, 1, 2])) if number % 170 else ["器物:文房"],
        "years": first and (first, last),
    }


PICK = random.Random(6)
SOURCE = [made_up(number, PICK) for number in range(900)]


def under(path, record):
    return any(f"{own}:".startswith(f"{path}:") for own in record["paths"])


def overlaps(first, last, record):
    return bool(record["years"]) and record["years"][0] <= last and record["years"][1] >= first


SEARCHES = [
    ({}, lambda record: True),
    ({"q": "山水"}, lambda record: "山水" in record["title"] + record["maker"]),
    ({"creator": "山水"}, lambda record: "山水" in record["maker"]),
    ({"collection": "west"}, lambda record: record["collection"] == "west"),
    ({"kind": "硯"}, lambda record: "硯" in record["kinds"]),
    ({"category": "器物"}, lambda record: under("器物", record)),
    (
        {"q": "花", "kind": "碗", "category": "器物:陶瓷", "from": "1600", "to": "1849"},
        lambda record: (
            "花" in record["title"] + "".join(record["paths"])
            and "碗" in record["kinds"]
            and under("器物:陶瓷", record)
            and overlaps(1600, 1849, record)
        ),
    ),
]


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    store = StoreFolder(tmp_path_factory.mktemp("facets") / "store")
    for name in ("east", "west"):
        rows = [
            {key: record[key] for key in ("id", "title", "maker")}
            | {"kind": ";".join(record["kinds"]), "category": ";".join(record["paths"])}
            | {"date": "{}~{}".format(*record["years"]) if record["years"] else ""}
            for record in SOURCE
            if record["collection"] == name
        ]
        load_things(store, *rows, collection=name)
    return Visitor(store)


@pytest.fixture(params=SEARCHES, ids=lambda search: "-".join(search[0]) or "all")
def searched(request, catalogue):
    """The conditions, their page, and the source's records that meet them."""
    conditions, meets = request.param
    expected = [record for record in SOURCE if meets(record)]
    assert expected
    return conditions, catalogue.search(**conditions), expected


def facet(page, heading):
    """Each counted choice, by its path down the tree."""
    return {
        ":".join(texts(link, "ancestor::li/a/span")): int(texts(link, "small")[0])
        for link in page.xpath(f"//section[h2='{heading}']//a[small]")
    }


def bars(page):
    """Each one's label, count and link."""
    for link in page.xpath("//section[@class='timeline']//a"):
        period, count = texts(link, "span")[0].split(" · ")
        yield period, int(count.split()[0]), link.get("href")


def test_the_pages_hold_each_result_once(catalogue, searched):
    conditions, _, expected = searched
    assert sorted(catalogue.finds(**conditions)) == sorted(record["id"] for record in expected)


@pytest.mark.parametrize(("order", "end", "sign"), [("oldest", 0, 1), ("newest", 1, -1)])
def test_the_order_by_date_holds_across_pages(catalogue, order, end, sign):
    years = {record["id"]: record["years"] for record in SOURCE if record["collection"] == "west"}
    found = catalogue.finds(collection="west", sort=order)
    assert sorted(found) == sorted(years)
    assert found == sorted(found, key=lambda id: sign * years[id][end] if years[id] else 9999)


def test_collections_and_types_are_counted(searched):
    _, page, expected = searched
    assert facet(page, "Collection") == Counter(record["collection"] for record in expected)
    assert facet(page, "Type") == Counter(kind for record in expected for kind in record["kinds"])


def test_a_branch_counts_each_record_under_it_once(searched):
    _, page, expected = searched
    shown = facet(page, "Category")
    assert shown
    assert shown == {path: sum(under(path, record) for record in expected) for path in shown}


def test_the_tree_opens_at_the_chosen_branch(catalogue):
    top = {"器物", "器物:陶瓷", "器物:玉石", "器物:文房", "檔案", "檔案:契約"}
    assert set(facet(catalogue.open("/"), "Category")) == top
    page = catalogue.search(category="器物:陶瓷")
    assert set(facet(page, "Category")) == {"器物:陶瓷", "器物:陶瓷:青花", "器物:陶瓷:白瓷"}


def test_a_bar_counts_the_records_that_overlap_it_and_the_bars_miss_none(searched):
    _, page, expected = searched
    counts = {tuple(map(int, re.findall(r"\d+", period))): count for period, count, _ in bars(page)}
    assert counts == {years: sum(overlaps(*years, record) for record in expected) for years in counts}
    missed = [record for record in expected if not any(overlaps(*years, record) for years in counts)]
    assert missed == [record for record in expected if not record["years"]]
    said = re.findall(r"Not shown: (\d+)", page.text_content())
    assert said == ([str(len(missed))] if missed else [])


def test_a_choice_leads_to_as_many_records_as_it_says(catalogue):
    page = catalogue.search("山水", collection="west")
    choices = page.xpath("//section[@class='facet']//a[small and not(@aria-current)]")
    said = {link.get("href"): int(texts(link, "small")[0]) for link in choices}
    assert len(said) > 5
    assert {link: total(catalogue.open(link)) for link in said} == said


@pytest.mark.parametrize(
    ("dates", "period"),
    [
        (["300 BCE", "1 BCE", "1 CE", "89 CE", "50 BCE~50 CE", "1895"], {}),
        (["3 BCE", "1 BCE", "1 CE", "8 CE"], {}),
        (["12000 BCE", *map(str, range(1900, 1930))], {}),
        (["1895-02", "1895-09", "1896", "1897-02", "1897-11"], {"from": "1895-06", "to": "1897-06"}),
    ],
)
def test_a_bar_leads_to_as_many_records_as_it_says(visit, dates, period):
    visitor = visit(*[{"title": "圖", "date": date} for date in dates])
    assert total(visitor.search()) == len(dates)
    for language in ("en", "zh"):
        said = {link: count for _, count, link in bars(visitor.search(lang=language, **period))}
        assert len(said) > 1
        assert {link: total(visitor.open(link)) for link in said} == said


def test_the_demos_types_have_their_names_in_both_languages(demo):
    # 18 antiquities and 3 folk objects; 14 documents with titles; 12 pictures.
    english, chinese = facet(demo.open("/"), "Type"), facet(demo.open("/", lang="zh"), "類型")
    assert [english[name] for name in ("Physical object", "Text", "Still image")] == [21, 14, 12]
    assert [chinese[name] for name in ("實體物件", "文字", "靜態圖像")] == [21, 14, 12]
