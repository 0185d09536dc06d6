"""Makers, subjects, materials and places as facets and as pages, and the IRIs of all nodes."""

from urllib.parse import quote, urlsplit

import pytest
from rdflib import RDFS, SKOS, Graph, Literal, URIRef

from dalod.store import authorities
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.public_store import PublicStore
from dalod.store.search.facet_cache import FacetData
from dalod.store.search.query import Query, SearchResult
from tests.records import write_json, write_mapping
from tests.site.visiting import BASE, Visitor, ids, load_into, texts

PEOPLE = """id,name,also,born,died,link,memo
P1,張大千,張爰,1899,1983,http://www.wikidata.org/entity/Q150573,secret memo
P2,溥心畬,,1896,1963,,
甲/3,黃君璧,,,,,
P4,Unused,,,,,
"""
MAPPING = """
    name: NAME
    id: id
    language: zh-Hant
    withhold: {state: draft}
    authorities:
      people: {file: people.csv, type: agent, id: id, name: name, also: also, born: born, died: died,
               same_as: link}
    code_lists:
      forms: {iri: "BASEforms", terms: {立軸: {iri: "BASEforms/scroll", labels: {zh-Hant: 立軸, en: Scroll}}}}
    fields:
      state:
      title: dcterms:title
      maker: {property: dcterms:creator, authority: people, split: ;}
      life: {property: cdwa:nationality, of: helper}
      helper: dcterms:contributor
      sitter: {property: dcterms:subject, authority: people}
      subject: {property: dcterms:subject, split: ;}
      material: dcterms:medium
      place: {property: dcterms:spatial, authority: taiwan-places}
      date: dcterms:created
      kind: dcterms:type
      form: {property: dcterms:type, codes: forms}
      size: cdwa:measurement
      level: {property: dcterms:isPartOf, level_separator: /}
      whole: {property: dcterms:isPartOf, type: item}
      book: {property: cdwa:citation, type: entry}
    dc: {title: "{title}", creator: "{maker}"}
"""
PAINTINGS = [
    {"id": "a", "maker": "張大千", "subject": "山水;荷", "material": "紙", "place": "板橋區", "date": "1950"}
    | {"kind": "StillImage", "form": "立軸", "size": "高 20 公分", "book": "圖錄", "helper": "王裱"},
    {
        "id": "b",
        "maker": "張爰;溥心畬",
        "subject": "山水",
        "material": "絹",
        "place": "新北市",
        "date": "1962",
    }
    | {"kind": "靜態圖像", "level": "全宗/卷 10", "whole": "missing"},
    {"id": "c", "maker": "黃君璧", "sitter": "張大千", "place": "臺南市", "level": "全宗/卷 2", "whole": "a"},
    {
        "id": "h",
        "state": "draft",
        "maker": "Unused;Hidden",
        "subject": "機密",
        "helper": "王裱",
        "life": "密國",
    },
]
LETTERS = [
    {"id": "d", "maker": "张大千", "material": "紙", "helper": "王裱", "date": "1970"}
    | {"kind": "http://purl.org/dc/dcmitype/StillImage"}
]
CHANG = BASE + "authority/people/P1"


def catalogue(folder, base=BASE, names=("paintings", "letters")):
    store = StoreFolder(folder / "store")
    (folder / "people.csv").write_text(PEOPLE, "utf-8")
    for name, records in zip(names, (PAINTINGS, LETTERS), strict=False):
        mapping = write_mapping(folder, MAPPING.replace("NAME", name).replace("BASE", base))
        titled = [{"title": "Work " + each["id"], "state": ""} | each for each in records]
        load_into(store, write_json(folder, *titled), mapping, base=base)
    return Visitor(store)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return catalogue(tmp_path_factory.mktemp("nodes"))


def choices(page, heading):
    """The links of a facet, by their label and count."""
    links = page.xpath(f"//section[@class='facet'][h2='{heading}']//a")
    return {" ".join(link.text_content().split()): link.get("href") for link in links}


def facts(page):
    return {texts(row, "dt")[0]: texts(row, "dd")[0] for row in page.xpath("//dl/div")}


def rdf(visitor, path, **headers):
    response = visitor.client.get(path, headers={"Accept": "text/turtle"} | headers)
    assert (response.status_code, response.mimetype) == (200, "text/turtle"), path
    return Graph().parse(data=response.text, format="turtle")


def iri_named(visitor, record, name):
    return str(rdf(visitor, record).value(None, RDFS.label, Literal(name, "zh-Hant")))


def test_facets_count_across_collections_and_combine(site):
    page = site.search()
    assert {"張大千 3", "溥心畬 1", "黃君璧 1", "王裱 paintings 1", "王裱 letters 1"} == set(
        choices(page, "Maker")
    )
    assert list(choices(page, "Material")) == ["紙 2", "絹 1"]
    page = site.open(choices(page, "Maker")["張大千 3"])
    assert ids(page) == ["a", "b", "d"]
    both = site.open(choices(page, "Maker")["溥心畬 1"])
    assert ids(both) == ["b"]
    page = site.open(choices(page, "Material")["紙 2"])
    assert ids(page) == ["a", "d"]
    (without,) = page.xpath("//ul[@class='chips']//a[small='Material']/@href")
    assert ids(site.open(without)) == ["a", "b", "d"]
    assert both.xpath("//form//input[@name='maker']/@value") == [CHANG, BASE + "authority/people/P2"]


def test_a_place_includes_those_within_it(site):
    places = choices(site.search(), "Place")
    assert list(places) == ["Taiwan 3", "New Taipei City 2", "Tainan City 1"]
    page = site.open(places["New Taipei City 2"])
    assert ids(page) == ["a", "b"]
    assert any("Banqiao" in label for label in choices(page, "Place"))
    with PublicStore(site.store.folder).read() as view:
        found = SearchResult(view, FacetData(view), Query(nodes=[("maker", CHANG)]))
        counts = {node.label: count for node, count in found.places()}
    assert (counts["新北市"], counts["新北市板橋區"], "臺南市" in counts) == (2, 1, False)


def test_a_makers_page(site):
    page = site.open("/authority/people/P1")
    assert texts(page, "//h1") == ["張大千"]
    assert texts(page, "//header[@class='heading']/p[@class='byline']") == ["4 records 1950–1970"]
    assert facts(page) == {
        "Other names": "張爰",
        "Born": "1899",
        "Died": "1983",
        "On other sites": "wikidata.org",
    }
    assert ids(page) == ["a", "b", "c", "d"]
    assert ids(site.open(choices(page, "In these records as")["Subject 1"])) == ["c"]
    assert ids(site.open(choices(page, "Collection")["letters 1"])) == ["d"]
    graph = rdf(site, "/authority/people/P1")
    assert graph.value(URIRef(CHANG), SKOS.exactMatch) == URIRef("http://www.wikidata.org/entity/Q150573")
    assert "secret" not in graph.serialize()


def test_ordinary_nodes_and_plain_texts_have_pages(site):
    page = site.open(urlsplit(iri_named(site, "/paintings/item/a", "王裱")).path)
    assert ids(page) == ["a"]
    assert ids(site.open(page.xpath("//dd[@class='namesakes']//a/@href")[0])) == ["d"]
    (about,) = site.search(material="name:紙").xpath("//a[.='About 紙']/@href")
    assert ids(site.open(about)) == ["a", "d"]


def test_levels_lead_down_and_up(site):
    top = iri_named(site, "/paintings/item/b", "全宗")
    assert site.finds(within=top) == ["b", "c"]
    assert site.finds(within=BASE + "paintings/item/a") == ["c"]
    page = site.open(urlsplit(top).path)
    below = site.open(page.xpath("//main//a[starts-with(normalize-space(), '卷 2')]/@href")[0])
    with PublicStore(site.store.folder).read() as view:
        assert [each.iri for each in view.links.roots(view.collection("paintings"))] == [top]
        assert [each.label for each in view.links.children(top)] == ["卷 2", "卷 10"]
    assert (ids(below), texts(below, "//nav[@class='path']/a")) == (["c"], ["全宗"])


def test_types_are_one_value_in_the_readers_language(site):
    assert list(choices(site.search(), "Type")) == ["Still image 3", "Scroll 1"]
    assert site.finds(kind="靜態圖像") == site.finds(kind="StillImage") == ["a", "b", "d"]
    assert site.finds(kind="立軸") == ["a"]
    assert [texts(site.open("/forms/scroll", lang=code), "//h1")[0] for code in ("en", "zh")] == [
        "Scroll",
        "立軸",
    ]


@pytest.mark.parametrize(("base", "prefix"), [(BASE + "lod/", "/lod"), (BASE + "data/", "/lod")])
def test_every_iri_under_the_base_answers(tmp_path, base, prefix):
    visitor = catalogue(tmp_path, base, ["書畫"])
    headers = {"X-Forwarded-Prefix": prefix}

    def path(iri):
        return urlsplit(iri).path.removeprefix(prefix)

    graph = sum((rdf(visitor, path(f"{base}{quote('書畫')}/item/{id}"), **headers) for id in "abc"), Graph())
    iris = {str(term) for triple in graph for term in triple if str(term).startswith(base)}
    missing = f"{base}{quote('書畫')}/item/missing"
    assert all(
        any(part in each for each in iris) for part in ("#", "/measurement/", "/level/", "%2F", missing)
    )
    for each in (iris | {base + "authority/people"}) - {missing}:
        assert (URIRef(each), None, None) in rdf(visitor, path(each), **headers), each
        visitor.open(path(each), headers=headers)
        visitor.open("/resource", headers=headers, iri=each)
    visitor.open(path(missing), 404, headers)
    # A proxy may encode a path in its own way.
    visitor.open(path(base + "authority/people/%e7%94%b2/3"), headers=headers)
    links = visitor.open(path(base + "authority/people"), headers=headers).xpath("//main//a/@href")
    assert all(link.startswith(prefix + "/") for link in links)


def test_withheld_records_leave_no_trace(site):
    for path in ("/authority/people/P4", "/_site/name?text=機密"):
        site.open(path, 404)
    pages = ("/", "/search", "/authority/people", urlsplit(iri_named(site, "/paintings/item/a", "王裱")).path)
    whole = "".join(site.client.get(path).text for path in pages)
    assert [word for word in ("Unused", "Hidden", "機密", "密國") if word in whole] == []


def test_pages_follow_changes(tmp_path):
    site = catalogue(tmp_path)
    helper = urlsplit(iri_named(site, "/letters/item/d", "王裱")).path
    with site.store.write() as writing:
        writing.withhold_collection(writing.collection("letters"), True)
        authorities.merge(writing, "", "people", "P1", ["P2"], lambda *_: None)
    site.open(helper, 404)
    assert "張大千 2" in choices(site.search(), "Maker")
    moved = site.client.get("/authority/people/P2?format=turtle")
    assert (moved.status_code, moved.location) == (301, "/authority/people/P1?format=turtle")
    assert site.finds(maker=BASE + "authority/people/P2") == ["a", "b"]
    assert "Unused" not in site.client.get("/authority/people").text
    with site.store.write() as writing:
        authorities.set_public(writing, "", "people", True)
    page = site.open("/authority/people/P4")
    assert (texts(page, "//h1"), ids(page)) == (["Unused"], [])
    assert "Unused" in site.client.get("/authority/people").text
    with site.store.write() as writing:
        query = "SELECT iri, labels, parent, records FROM nodes"
        kept = writing.db.execute(query).fetchall()
        writing.rebuild_text_index()
        assert writing.db.execute(query).fetchall() == kept


def test_rdf_from_elsewhere_is_linked_and_forgets_a_withheld_description(tmp_path):
    store = StoreFolder(tmp_path / "store")
    for name, label in (("one", "Open name"), ("two", "Secret name")):
        source = tmp_path / f"{name}.ttl"
        source.write_text(
            f"""@prefix t: <http://purl.org/dc/terms/> . @prefix rdfs: <{RDFS}> .
            <urn:x:{name}> t:title "{name}" ; t:creator <urn:x:maker>, [ rdfs:label "Anon" ] ;
                <http://purl.org/dc/elements/1.1/subject> "Boats" .
            <urn:x:maker> rdfs:label "{label}" ."""
        )
        load_into(store, source, base=BASE, collection=name)
    site = Visitor(store)
    assert set(choices(site.search(), "Maker")) == {"Secret name 2", "Anon 2"}
    assert list(choices(site.search(), "Subject")) == ["Boats 2"]
    with store.write() as writing:
        writing.withhold(writing.collection("two"), [2], Hold.BY_STAFF)
    assert set(choices(site.search(), "Maker")) == {"Open name 1", "Anon 1"}
    assert texts(site.open("/resource", iri="urn:x:maker"), "//h1") == ["Open name"]


def test_a_repeated_id_answers_however_it_is_encoded(tmp_path):
    store, source = StoreFolder(tmp_path / "store"), tmp_path / "repeat.nt"
    source.write_text(f'<{BASE}things/item/%E7%94%B2~2> <http://purl.org/dc/terms/title> "Second" .')
    load_into(store, source, base=BASE, collection="things")
    site = Visitor(store)
    for id in ("%E7%94%B2~2", "%e7%94%b2%7E2"):
        assert texts(site.open("/things/item/" + id), "//h1") == ["Second"]


def test_too_many_conditions_are_refused(site):
    page = site.open("/search?" + "&".join(f"maker=urn:{number}" for number in range(21)), 400)
    assert "Remove some" in texts(page, "//p[@role='alert']")[0]


def test_the_bundled_places_have_a_title_and_a_township_is_short_under_its_county(site):
    county = site.open("/authority/taiwan-places/65000")
    assert texts(county, "//header//p[@class='aside']/a") == ["Places in Taiwan"]
    assert texts(county, "//section[@class='narrower']//a") == ["Banqiao District"]
    assert texts(site.open("/authority/taiwan-places"), "//h1") == ["Places in Taiwan"]
    narrowed = site.search(place=BASE + "authority/taiwan-places/65000", lang="zh")
    assert texts(narrowed, "//li[a/span='新北市']//li/a/span") == ["板橋區"]
