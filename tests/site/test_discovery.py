"""What the site tells programs: schema.org data, share previews, the sitemap, robots.txt and VoID."""

import json
from urllib.robotparser import RobotFileParser

import lxml.etree
import pytest
from rdflib import VOID, Graph, Literal, URIRef

from dalod.store.folder import StoreFolder
from dalod.web.discovery import sitemap
from tests.site import test_map, test_nodes
from tests.site.illustrating import attach, quarters
from tests.site.visiting import BASE, Visitor, load_things, texts

PROXY = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "data.example", "X-Forwarded-Prefix": "/lod"}
ROOT = "https://data.example/lod"
MARKUP = '</script><!-- "x" & <script>'


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return test_nodes.catalogue(tmp_path_factory.mktemp("discovery"))


@pytest.fixture(scope="module")
def things(tmp_path_factory):
    store = StoreFolder(tmp_path_factory.mktemp("things") / "store")
    record = {
        "title": MARKUP,
        "kind": "照片",
        "date": "1930~1940",
        "maker": "國立臺灣博物館",
        "note": "A quay.",
    }
    load_things(store, record)
    for name in ("sitemap.xml", "robots.txt"):
        load_things(store, {"title": "Vase"}, collection=name)
    attach(store, "1", quarters(40, 40))
    return Visitor(store)


def data(page):
    (script,) = page.xpath("//script")
    assert script.get("type") == "application/ld+json"
    return json.loads(script.text)


def locations(visitor, url):
    root = lxml.etree.fromstring(visitor.client.get(url.removeprefix(ROOT), headers=PROXY).data)
    return {each.findtext("{*}loc"): each.findtext("{*}lastmod") for each in root}


def test_a_record_is_described_with_its_makers_date_and_place(site):
    found = data(site.open("/paintings/item/a?lang=zh"))
    assert (found["@type"], found["@id"]) == ("CreativeWork", BASE + "paintings/item/a")
    assert found["creator"] == [{"@type": "Person", "@id": test_nodes.CHANG, "name": "張大千"}]
    assert (found["dateCreated"], found["material"]) == ("1950", ["紙"])
    assert round(found["spatialCoverage"][0]["geo"]["latitude"]) == 25


def test_the_site_collections_and_nodes_are_described(site):
    action = data(site.open("/", headers=PROXY))["potentialAction"]
    assert action["target"]["urlTemplate"] == ROOT + "/search?q={search_term_string}"
    assert data(site.open("/paintings"))["collectionSize"] == 3
    person = data(site.open("/authority/people/P1"))
    assert (person["birthDate"], person["sameAs"]) == ("1899", ["http://www.wikidata.org/entity/Q150573"])
    place = data(site.open("/authority/taiwan-places/65000010?lang=zh"))
    assert (place["@type"], place["containedInPlace"][0]["name"]) == ("Place", "新北市")


def test_a_blurred_point_is_a_box(tmp_path):
    page = test_map.catalogue(tmp_path, test_map.FINDS[5:6]).open("/finds/item/orchid")
    assert data(page)["spatialCoverage"][0]["geo"] == {"@type": "GeoShape", "box": "23.5 120.8 23.6 120.9"}


def test_a_preview_has_whole_addresses_and_no_text_can_end_its_script(things):
    page = things.open("/things/item/1?picture=1", headers=PROXY)
    tags = {each.get("property"): each.get("content") for each in page.xpath("//meta")}
    found = data(page)
    assert (found["name"], found["@type"], found["temporal"]) == (MARKUP, "Photograph", "1930/1940")
    assert found["creator"][0]["@type"] == "Organization"
    assert (tags["og:title"], tags["og:description"].endswith("A quay.")) == (MARKUP, True)
    assert page.xpath("//link[@rel='canonical']/@href") == [tags["og:url"]] == [ROOT + "/things/item/1"]
    assert found["image"] == [tags["og:image"]]
    assert things.client.get(tags["og:image"].removeprefix(ROOT)).mimetype == "image/jpeg"


def test_the_sitemap_lists_the_public_pages_in_parts(site, monkeypatch):
    monkeypatch.setattr(sitemap, "PART_SIZE", 3)
    robots = RobotFileParser()
    robots.parse(site.client.get("/robots.txt", headers=PROXY).text.splitlines())
    assert robots.site_maps() == [ROOT + "/sitemap.xml"]
    parts = [locations(site, url) for url in locations(site, "/sitemap.xml")]
    assert all(0 < len(part) <= 3 for part in parts)
    pages = {url.removeprefix(ROOT): changed for part in parts for url, changed in part.items()}
    records = {path for path in pages if "/item/" in path}
    assert records == {"/letters/item/d", *(f"/paintings/item/{id}" for id in "abc")}
    assert all(pages[path].endswith("Z") for path in ("/", "/letters", *records))
    assert "/authority/people/P1" in pages and "/authority/people/P4" not in pages
    for path in pages:
        assert robots.can_fetch("*", ROOT + path)
        assert site.open(path, headers=PROXY).xpath("//link[@rel='canonical']/@href") == [ROOT + path]
    for part in ("records-0", "records-99", "nodes-x", "other"):
        assert site.client.get(f"/sitemap.xml?part={part}").status_code == 404


def test_a_collection_keeps_a_path_that_crawlers_use(things):
    for path in ("/sitemap.xml", "/robots.txt"):
        assert texts(things.open(path), "//header[@class='heading']//code") == [BASE + path[1:]]
    assert ROOT + "/sitemap.xml?part=records-1" in locations(things, "/sitemap.xml?part=index")


@pytest.mark.parametrize("media_type", ["text/turtle", "application/ld+json", "application/n-triples"])
def test_void_describes_each_collection(site, media_type):
    (path,) = site.open("/").xpath("//link[@rel='describedby']/@href")
    response = site.client.get(path, headers=PROXY | {"Accept": media_type})
    graph = Graph().parse(data=response.text, format=response.mimetype)
    whole, paintings = URIRef(ROOT + "/.well-known/void#catalogue"), URIRef(BASE + "paintings")
    assert response.mimetype == media_type
    assert set(graph.objects(whole, VOID.subset)) == {paintings, URIRef(BASE + "letters")}
    assert graph.value(whole, VOID.sparqlEndpoint) == URIRef(ROOT + "/sparql")
    assert graph.value(graph.value(whole, VOID.classPartition), VOID.entities) == Literal(4)
    assert graph.value(paintings, VOID.entities) == Literal(3)
    assert graph.value(paintings, VOID.exampleResource).startswith(graph.value(paintings, VOID.uriSpace))
    assert all(each in VOID for each in graph.predicates() if each.startswith(str(VOID)))
