"""Expected values are from the SPARQL 1.1 Protocol and the demo's sources, and rdflib reads the answers."""

import io

import pytest
import rdflib
from lxml import html
from rdflib.query import Result

from dalod.web.app import create_app
from tests.sparql.asking import COUNT, ask, rows
from tests.store.stores import pots

ARCHIVES, PICTURES = "https://example.org/archives", "https://example.org/pictures"
ITEM = "https://example.org/antiquities/item/A-010"
TITLE = f"SELECT ?title {{ <{ITEM}> dc:title ?title }}"
GRAPH = f"CONSTRUCT WHERE {{ <{ITEM}> dc:title ?title }}"
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


def test_get_and_both_forms_of_post(client):
    query = 'SELECT ?item { ?item dc:title "青花瓷瓶" FILTER (1+1 = 2 && true) }'
    answers = (
        client.get("/sparql", query_string={"query": query}),
        client.post("/sparql", data={"query": query}),
        client.post("/sparql", data=query.encode(), content_type="application/sparql-query; charset=UTF-8"),
    )
    assert [rows(answer) for answer in answers] == [[(ITEM,)]] * 3


@pytest.mark.parametrize(
    ("accept", "given", "parser"),
    [
        (None, "application/sparql-results+json", "json"),
        ("*/*", "application/sparql-results+json", "json"),
        ("application/json", "application/sparql-results+json", "json"),
        ("application/sparql-results+xml", "application/sparql-results+xml", "xml"),
        ("text/csv; charset=utf-8", "text/csv", "csv"),
        ("text/turtle, text/csv;q=0.2, text/tab-separated-values;q=0.5", "text/tab-separated-values", "tsv"),
    ],
)
def test_table_formats(client, accept, given, parser):
    answer = ask(client, TITLE, accept)
    assert answer.mimetype == given
    assert "Accept" in answer.vary
    assert [str(row[0]) for row in Result.parse(io.BytesIO(answer.data), format=parser)] == ["青花瓷瓶"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "accept", [None, "application/n-triples", "application/rdf+xml", "application/ld+json"]
)
def test_graph_formats(client, accept):
    answer = ask(client, GRAPH, accept)
    assert answer.mimetype == (accept or "text/turtle")
    graph = rdflib.Graph().parse(data=answer.data, format=answer.mimetype)
    assert set(graph) == {(rdflib.URIRef(ITEM), rdflib.DC.title, rdflib.Literal("青花瓷瓶"))}


def test_ask_and_describe(client):
    assert ask(client, "ASK { ?item dalod:id 'R-015' }").json["boolean"] is False
    assert "青花瓷瓶" in ask(client, f"DESCRIBE <{ITEM}>").text


def test_the_protocols_csv_is_the_w3c_format(client):
    assert ask(client, 'SELECT ("=1+1" AS ?a) ("x,y" AS ?b) {}', "text/csv").text == 'a,b\r\n=1+1,"x,y"\r\n'


@pytest.mark.parametrize(
    ("query", "accept"),
    [
        (TITLE, "text/turtle"),
        (GRAPH, "text/csv"),
        (TITLE, "image/png"),
        ("CONSTRUCT { <urn:s> <urn:p> <<(<urn:s> <urn:p> 1)>> } {}", "application/ld+json"),
    ],
)
def test_no_acceptable_format(client, query, accept):
    assert ask(client, query, accept).status_code == 406


@pytest.mark.parametrize(
    ("clause", "parameters", "in_default", "in_named"),
    [
        ("", {}, 47, 47),
        (f"FROM <{ARCHIVES}>", {}, 14, 0),
        (f"from<{ARCHIVES}>FROM NAMED<{PICTURES}>", {}, 14, 12),
        (f"# FROM <{ARCHIVES}>\n", {}, 47, 47),
        ("", {"default-graph-uri": [ARCHIVES, PICTURES, ARCHIVES]}, 26, 0),
        ("", {"named-graph-uri": PICTURES}, 0, 12),
        (f"FROM <{ARCHIVES}>", {"default-graph-uri": PICTURES}, 12, 0),
    ],
)
def test_the_dataset(client, clause, parameters, in_default, in_named):
    patterns = "{ ?from a dalod:Item } UNION { GRAPH ?g { ?named a dalod:Item } }"
    query = f"SELECT (COUNT(?from) AS ?a) (COUNT(?named) AS ?b) {clause} {{ {patterns} }}"
    assert rows(ask(client, query, **parameters)) == [(str(in_default), str(in_named))]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("SELECT * {\n  ?s dc:title '青花'\n  FILTR (?s)\n}\nLIMIT 10", 'line 3, column 3, near "FILTR'),
        ("SELEC * { ?s ?p ?o }", "line 1, column 1,"),
        ("SELECT * { ?s ?p ?o ", "line 1, column 21, at the end"),
        ("SELECT * {\n ?s nowhere:name ?o }", "(Prefix not found)"),
        ("SELECT ?service {\n  ?service ?p ?o\n  FILTR (?o) }", "line 3, column 3,"),
        ("SELECT (<urn:f>(1) AS ?x) {}", "<urn:f> is not supported"),
    ],
)
def test_a_bad_query_is_400_with_its_place(client, query, said):
    answer = ask(client, query)
    assert (answer.status_code, answer.mimetype) == (400, "text/plain")
    assert said in answer.text


def test_bad_requests(client):
    answers = (
        client.post("/sparql", data={"format": "json"}),
        client.get("/sparql?query=ASK{}&query=ASK{}"),
        client.get("/sparql?query=ASK{?s ?p '%ABC%AA%E1'}"),
        ask(client, "ASK {}", **{"default-graph-uri": "no iri"}),
        client.post("/sparql", data="ASK {}", content_type="text/plain"),
        client.put("/sparql?query=ASK{}"),
        ask(client, "#" * (2 << 20)),
    )
    assert [answer.status_code for answer in answers] == [400, 400, 400, 400, 415, 405, 413]


def test_updates_are_refused(client):
    answers = (
        client.post("/sparql", data={"update": "DROP ALL"}),
        client.post("/sparql", data="DROP ALL", content_type="application/sparql-update"),
        ask(client, "PREFIX a: <urn:a#> # all\nDELETE WHERE { ?s ?p ?o }"),
    )
    assert [(answer.status_code, "read-only" in answer.text) for answer in answers] == [(403, True)] * 3
    assert rows(ask(client, COUNT)) == [("47",)]


def test_other_origins_may_ask(client):
    headers = {"Origin": "https://a.example", "Access-Control-Request-Method": "POST"}
    preflight = client.options("/sparql", headers=headers)
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Content-Type" in preflight.headers["Access-Control-Allow-Headers"]
    answers = (preflight, ask(client, COUNT), ask(client, "?"))
    assert [answer.headers["Access-Control-Allow-Origin"] for answer in answers] == ["*"] * 3


def test_a_load_shows_at_the_next_query_and_nothing_private_does(load, tmp_path):
    load(*pots(tmp_path, ["1", "甕"]))
    client = create_app(load.store).test_client()
    assert rows(ask(client, COUNT)) == [("1",)]
    load(*pots(tmp_path, ["2", "壺", "", "", "", "shelf 9"]))
    everything = ask(client, "SELECT * { ?s ?p ?o }").text
    assert "壺" in everything
    assert "shelf" not in everything


def browse(client, status=200, **parameters):
    answer = client.get("/sparql", query_string=parameters, headers={"Accept": BROWSER})
    assert (answer.status_code, answer.mimetype) == (status, "text/html")
    return html.fromstring(answer.text)


def test_the_page_leads_from_an_example_to_an_item_and_a_download(client):
    (address,) = browse(client, lang="zh").xpath("//a[contains(., '某段期間')]/@href")
    page = html.fromstring(client.get(address, headers={"Accept": BROWSER}).text)
    assert page.xpath("//h2[@id='count']/text()") == ["3 列結果"]
    assert "陶瓷器製造業調查" in client.get(page.xpath("//td/a/@href")[0]).text
    download = client.get(page.xpath("//a[.='CSV']/@href")[0], headers={"Accept": BROWSER})
    assert download.text.startswith("item,title,date\r\n")


def test_on_the_page_text_stays_text_and_only_web_addresses_are_links(client):
    query = "SELECT * { VALUES ?x { '</textarea><script>1</script>' <javascript:alert(1)> <https://a.example/> } }"
    page = browse(client, query=query)
    cells = [cell.text_content().strip() for cell in page.xpath("//td")]
    assert cells == ["</textarea><script>1</script>", "javascript:alert(1)", "https://a.example/"]
    assert page.xpath("//td//@href") == ["https://a.example/"]
    assert not page.xpath("//script")


def test_the_page_keeps_a_bad_query_and_cuts_a_long_answer(client):
    page = browse(client, 400, query="SELEC * { ?s ?p ?o }")
    assert page.xpath("string(//textarea)").strip() == "SELEC * { ?s ?p ?o }"
    assert "line 1" in page.xpath("string(//*[@role='alert'])")
    page = browse(client, query="SELECT ?c { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")
    assert (len(page.xpath("//tbody/tr")), page.xpath("string(//h2[@id='count'])")) == (
        1000,
        "The first 1,000 rows",
    )
