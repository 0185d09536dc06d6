"""Languages, the quality page, failures, and what a load changes."""

import re
import shutil

import pytest

from tests.site.visiting import load_things, texts

PAGES = {
    **dict.fromkeys(("/", "/search", "/search?q=青花", "/search?q=zzz", "/advanced", "/sparql"), 200),
    **dict.fromkeys(("/archives", "/archives/item/R-001", "/quality?collection=archives"), 200),
    **{"/search?from=x": 400, "/nothing": 404, "/quality": 404, "/resource?iri=x": 404},
}


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ({}, "en"),
        ({"Accept-Language": "zh-TW,zh;q=0.9,en;q=0.8"}, "zh-Hant-TW"),
        ({"Accept-Language": "ja, en;q=0.5, zh-HK;q=0.8"}, "zh-Hant-TW"),
        ({"Accept-Language": "zh;q=0, fr"}, "en"),
        ({"Accept-Language": "zh-TW", "Cookie": "dalod-language=en"}, "en"),
    ],
)
def test_the_language_is_the_visitors(demo, headers, expected):
    assert demo.open("/", headers=headers).get("lang") == expected
    assert {"Accept-Language", "Cookie"} <= set(demo.client.get("/").vary)


@pytest.mark.parametrize(("path", "status"), PAGES.items())
def test_every_page_has_its_wording_in_both_languages(demo, path, status):
    wording = "//title | //h1 | //h2 | //label | //button | //legend | //th | //nav/a"
    wording += " | //dt[not(ancestor::details)] | //*[@role='alert']"
    english, chinese = (
        texts(demo.open(path, status, {"Accept-Language": tag}), wording) for tag in ("en", "zh")
    )
    assert all(english + chinese)
    # A record's own text is the same in both.
    alike = {one for one, other in zip(english, chinese, strict=True) if one == other}
    assert alike <= {"SPARQL", "水圳開鑿合約", "1", "2", "3"}


@pytest.mark.parametrize(("path", "status"), PAGES.items())
def test_no_page_has_a_script_or_an_outside_asset(demo, path, status):
    page = demo.open(path, status)
    assets = page.xpath("//@src | //link[not(@rel='canonical')]/@href")
    assert [asset for asset in assets if not re.match("/(?!/)|data:", asset)] == []
    assert page.xpath("//script[not(@type='application/ld+json')] | //style | //@style") == []
    response = demo.client.get(path, headers={"Accept": "text/html"})
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_the_stylesheet_fetches_nothing(demo):
    response = demo.client.get(demo.open("/").xpath("//link[@rel='stylesheet']/@href")[0])
    assert response.mimetype == "text/css"
    assert not re.search(r"@import|url\(", response.text)


def test_the_quality_page_counts_what_the_source_has(demo):
    page = demo.open(demo.open("/archives").xpath("//a[.='Data quality']/@href")[0])
    # archives.csv has 15 rows. One has no title, and of the rest 10 have a maker and 10 a summary.
    assert texts(page, "//dl[@class='figures']//dd") == ["14", "15", "1"]
    rows = {texts(row, "th")[0]: texts(row, "td") for row in page.xpath("//tr")}
    assert rows["Title required"] == ["100%", "14"]
    assert rows["Creator"] == rows["Description"] == ["71.4%", "10"]
    assert rows["Icon"] == ["14.2%", "2"]
    (error,) = texts(page, "//section[@class='cause error']")
    assert "Error × 1" in error
    assert "題名" in error


def test_the_quality_page_shows_nothing_of_a_rejected_record(visit):
    visitor = visit({"title": "瓶"}, {"id": "退件", "maker": "某甲", "date": "1990~1980"}, strict=True)
    page = visitor.open("/quality", collection="things")
    assert texts(page, "//dl[@class='figures']//dd") == ["1", "2", "1"]
    assert not re.search("退件|某甲|1990|records.jsonl", page.text_content())


def test_a_load_shows_without_a_restart(visit):
    many = [{"title": "山水", "kind": "畫"}] * 520
    visitor = visit(*many)
    assert texts(visitor.search("山水"), "//h1") == ["520 records"]
    load_things(visitor.store, {"title": "花鳥", "kind": "扇"}, {"id": "new", "title": "花鳥"})
    assert texts(visitor.search("山水"), "//h1") == ["519 records"]
    assert visitor.finds("花鳥") == ["1", "new"]
    assert visitor.finds(kind="扇") == ["1"]


def test_a_lost_store_is_reported_without_its_path(visit, tmp_path):
    visitor = visit({"title": "瓶"})
    assert visitor.finds() == ["1"]
    shutil.rmtree(visitor.store.folder)
    response = visitor.client.get("/search")
    assert (response.status_code, response.headers["Retry-After"]) == (503, "30")
    assert tmp_path.name not in response.text


def test_a_store_that_takes_the_place_of_another_is_served(visit):
    visitor = visit({"title": "瓶"})
    assert visitor.finds() == ["1"]
    shutil.rmtree(visitor.store.folder)
    load_things(visitor.store, {"id": "new", "title": "碗"})
    assert visitor.finds() == visitor.finds("碗") == ["new"]


def test_pages_cannot_be_written_to(demo):
    assert demo.client.post("/search").status_code == 405
    assert demo.client.delete("/archives/item/R-001").status_code in (404, 405)
