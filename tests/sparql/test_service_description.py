"""The terms are those of the SPARQL 1.1 Service Description, and rdflib reads the answers."""

import pytest
import rdflib
from werkzeug.test import EnvironBuilder, run_wsgi_app

from dalod.store import maintenance
from dalod.web.app import create_app
from tests.sparql.asking import ask, rows
from tests.store.stores import pots

SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
RDF_FORMATS = {
    "Turtle": "text/turtle",
    "N-Triples": "application/n-triples",
    "RDF_XML": "application/rdf+xml",
    "JSON-LD": "application/ld+json",
}


def described(answer):
    assert answer.status_code == 200
    return rdflib.Graph().parse(data=answer.data, format=answer.mimetype)


@pytest.mark.parametrize("media_type", RDF_FORMATS.values())
def test_each_format_describes_the_service_and_its_graphs(client, media_type):
    answer = client.get("/sparql", headers={"Accept": media_type})
    assert (answer.mimetype, answer.headers["Access-Control-Allow-Origin"]) == (media_type, "*")
    graph = described(answer)
    (service,) = graph.subjects(SD.endpoint, rdflib.URIRef("http://localhost/sparql"))
    assert graph.value(service, rdflib.RDF.type) == SD.Service
    assert list(graph.objects(service, SD.supportedLanguage)) == [SD.SPARQL11Query]
    assert list(graph.objects(service, SD.feature)) == [SD.UnionDefaultGraph]
    names = graph.objects(service, SD.defaultDataset / SD.namedGraph / SD.name)
    assert {(str(name),) for name in names} == set(
        rows(ask(client, "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }"))
    )


def test_every_format_that_it_names_is_served(client):
    tables = {"JSON": "application/sparql-results+json", "XML": "application/sparql-results+xml"}
    tables |= {"CSV": "text/csv", "TSV": "text/tab-separated-values"}
    known = {**RDF_FORMATS, **{f"SPARQL_Results_{name}": each for name, each in tables.items()}}
    named = described(client.get("/sparql")).objects(None, SD.resultFormat)
    assert {each.removeprefix("http://www.w3.org/ns/formats/") for each in named} == known.keys()
    for name, media_type in known.items():
        query = "CONSTRUCT {} {}" if name in RDF_FORMATS else "SELECT * {}"
        answer = client.get("/sparql", query_string={"query": query}, headers={"Accept": media_type})
        assert (answer.status_code, answer.mimetype) == (200, media_type)


@pytest.mark.parametrize(
    ("path", "accept", "status", "media_type"),
    [
        ("/sparql", "*/*", 200, "text/turtle"),
        ("/sparql?format=jsonld", "*/*", 200, "application/ld+json"),
        ("/sparql", "text/html,application/xml;q=0.9,*/*;q=0.8", 200, "text/html"),
        ("/sparql", "application/sparql-results+json", 400, "text/plain"),
        ("/sparql?qeury=ASK{}", "*/*", 400, "text/plain"),
        ("/sparql?query=", "text/turtle", 400, "text/plain"),
    ],
)
def test_who_gets_the_description(client, path, accept, status, media_type):
    answer = client.get(path, headers={"Accept": accept})
    assert (answer.status_code, answer.mimetype) == (status, media_type)


def test_it_follows_a_proxy_and_leaves_out_removed_collections(load, tmp_path):
    for name in ("kept", "removed"):
        load(*pots(tmp_path, ["1", "甕"]), collection=name, base="https://museum.example/")
    maintenance.remove(load.store, "removed")
    headers = {
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Host": "museum.example",
        "X-Forwarded-Prefix": "/lod",
    }
    graph = described(create_app(load.store).test_client().get("/sparql", headers=headers))
    assert list(map(str, graph.objects(None, SD.endpoint))) == ["https://museum.example/lod/sparql"]
    assert list(map(str, graph.objects(None, SD.name))) == ["https://museum.example/kept"]


@pytest.mark.parametrize(
    ("headers", "host"),
    [
        ({"Host": "dalod_web:8000"}, "dalod_web:8000"),
        ({"X-Forwarded-Host": "lod_1.museum.example"}, "lod_1.museum.example"),
        ({"X-Forwarded-Host": "[2001:db8::1]:8443"}, "[2001:db8::1]:8443"),
        *(({"X-Forwarded-Host": bad}, "localhost") for bad in ("[1:2]", "[", "a:b", "a:99999", ":80")),
    ],
)
def test_the_endpoint_has_the_host_that_was_asked_for_unless_that_is_malformed(client, headers, host):
    graph = described(client.get("/sparql", headers=headers))
    assert list(map(str, graph.objects(None, SD.endpoint))) == [f"http://{host}/sparql"]


@pytest.mark.parametrize("host", ["[1:2]", "a b", "a:99999", ""])
def test_a_malformed_host_is_a_bad_request(client, host):
    environ = EnvironBuilder("/sparql").get_environ() | {"HTTP_HOST": host}
    assert run_wsgi_app(client.application, environ)[1] == "400 BAD REQUEST"
