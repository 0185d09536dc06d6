"""IRIs resolve, for people and for programs."""

import pytest
from rdflib import DC, RDF, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from dalod.store.folder import StoreFolder
from tests.site.visiting import BASE, Visitor, load_into, load_things, texts

ODD_IDS = [
    "甲/1",
    "a//b",
    "/",
    "a b",
    "50%",
    "%41",
    "a?b#c",
    ".",
    "..",
    "~..",
    "a:b",
    "a+b",
    "x.ttl",
    "a\\b",
    "é",
]
PARSERS = {"text/turtle": "turtle", "application/ld+json": "json-ld"}


def graph(visitor, path, media_type="text/turtle", **headers):
    response = visitor.client.get(path, headers=headers or {"Accept": media_type})
    assert (response.status_code, response.mimetype) == (200, media_type)
    return Graph().parse(data=response.text, format=PARSERS[media_type])


def check_every_record(visitor, titles):
    """Its link gives its page, and its RDF is about the IRI that the page cites."""
    iris = []
    for link, title in zip(visitor.search().xpath("//h3/a/@href"), titles, strict=True):
        page = visitor.open(link)
        assert texts(page, "//h1") == [title]
        iris.append(page.get_element_by_id("permalink").value)
        for alternate in page.xpath("//link[@rel='alternate']"):
            found = graph(visitor, alternate.get("href"), alternate.get("type"), Accept="text/html")
            assert str(found.value(URIRef(iris[-1]), DC.title)) == title
    return iris


@pytest.mark.parametrize("media_type", PARSERS)
def test_an_item_has_the_triples_that_convert_writes(visit, cli, tmp_path, media_type):
    visitor = visit({"title": '青花 "瓶"', "maker": "景德鎮窯", "date": "206 BCE", "category": "器物:陶瓷"})
    source = (tmp_path / "records.jsonl", "-m", tmp_path / "own.yaml")
    written = cli("convert", *source, "--base", BASE, "--to", "ntriples").out
    assert isomorphic(graph(visitor, "/things/item/1", media_type), Graph().parse(data=written, format="nt"))


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("", "text/html"),
        ("*/*", "text/html"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle, */*;q=0.1", "text/turtle"),
        ("text/turtle;q=0.5, application/ld+json", "application/ld+json"),
        ("text/html;q=0, text/*", "text/turtle"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"', "application/ld+json"),
        ("application/json", "application/ld+json"),
    ],
)
def test_negotiation(demo, accept, expected):
    response = demo.client.get("/antiquities/item/A-010", headers={"Accept": accept})
    assert (response.status_code, response.mimetype) == (200, expected)
    assert "Accept" in response.vary
    assert response.access_control_allow_origin == "*"


def test_odd_ids_resolve_at_their_iris(visit):
    titles = [f"第{place}件" for place in range(len(ODD_IDS))]
    visitor = visit(*[{"id": id, "title": title} for id, title in zip(ODD_IDS, titles, strict=True)])
    for iri, title in zip(check_every_record(visitor, titles), titles, strict=True):
        assert texts(visitor.open("/" + iri.removeprefix(BASE)), "//h1") == [title]
    assert texts(visitor.open("/things/item/%e7%94%b2/1"), "//h1") == titles[:1]


@pytest.mark.parametrize(
    ("options", "iri"),
    [
        ({"base": "https://museum.example/id/"}, "https://museum.example/id/things/item/1"),
        ({"base": "https://museum.example/典藏/"}, "https://museum.example/典藏/things/item/1"),
        ({"base": "urn:museum:"}, "urn:museum:things/item/1"),
        ({"collection": "器 物"}, BASE + "%E5%99%A8%20%E7%89%A9/item/1"),
        ({"collection": "search"}, BASE + "search/item/1"),
        ({"collection": "manage"}, BASE + "manage/item/1"),
    ],
)
def test_any_base_and_collection_can_be_reached(visit, options, iri):
    visitor = visit({"title": "瓶"}, **options)
    assert check_every_record(visitor, ["瓶"]) == [iri]
    (collection,) = visitor.open("/").xpath("//ul[@class='cards']//h3/a/@href")
    assert texts(visitor.open(collection), "//header//code") == [iri.removesuffix("/item/1")]


def test_an_item_from_elsewhere_keeps_its_iri(tmp_path):
    source = tmp_path / "partner.ttl"
    source.write_text('<http://partner.example/a?b=1#c> <http://purl.org/dc/terms/title> "Vase" .')
    load_into(StoreFolder(tmp_path / "store"), source)
    assert check_every_record(Visitor(StoreFolder(tmp_path / "store")), ["Vase"]) == [
        "http://partner.example/a?b=1#c"
    ]


def test_a_collections_iri_resolves(demo):
    assert texts(demo.open("/archives"), "//h1") == ["Example County Archives"]
    kind = graph(demo, "/archives").value(URIRef(BASE + "archives"), RDF.type)
    assert kind == URIRef("https://w3id.org/dalod/terms#Collection")


def test_a_withdrawn_record_is_gone_until_it_is_loaded_again(visit):
    visitor = visit({"title": "瓶"}, {"title": "碗"})
    load_things(visitor.store, {"title": "瓶"}, replace=True)
    for accept in ("text/html", *PARSERS):
        page = visitor.open("/things/item/2", 410, {"Accept": accept})
        assert texts(page, "//h1") == ["This has been withdrawn"]
        assert "碗" not in page.text_content()
    visitor.open("/things/item/3", 404)
    assert visitor.finds("碗") == []

    load_things(visitor.store, {"id": "2", "title": "盤"})
    assert (None, DC.title, Literal("盤")) in graph(visitor, "/things/item/2")
    assert visitor.finds("盤") == ["2"]


def test_a_removed_collection_is_gone(visit, cli):
    visitor = visit({"title": "瓶"})
    cli("remove", "things", "--store", visitor.store.folder)
    for path in ("/things", "/things/item/1", "/quality?collection=things"):
        visitor.open(path, 410)
    assert "No records have been loaded yet." in visitor.open("/").text_content()
    assert visitor.finds() == []


@pytest.mark.parametrize("base", [BASE, BASE + "catalog/"])
def test_behind_a_proxy_every_link_stays_under_its_prefix(visit, base):
    visitor, proxy = visit({"title": "瓶"}, base=base), {"X-Forwarded-Prefix": "/catalog"}
    (link,) = visitor.open("/search", headers=proxy).xpath("//h3/a/@href")
    assert link == "/catalog/things/item/1"
    page = visitor.open("/things/item/1", headers=proxy)
    own = [link for link in page.xpath("//@href | //@action") if link.startswith("/")]
    assert [link for link in own if not link.startswith("/catalog/")] == []


def test_a_proxys_headers_are_not_believed_from_afar(demo):
    response = demo.client.get(
        "/", headers={"X-Forwarded-Prefix": "/catalog"}, environ_base={"REMOTE_ADDR": "140.109.1.1"}
    )
    assert 'href="/search"' in response.text
