from contextlib import suppress

import pyoxigraph
import pytest

from tests.sparql.asking import ask, rows

CALLS = [
    "ASK { SERVICE <URL> { ?s ?p ?o } }",
    "ASK{sErViCe<URL>{?s ?p ?o}}",
    "ASK{SERVICESILENT<URL>{?s ?p ?o}}",
    "ASK { SERVICE # a comment\n <URL> { ?s ?p ?o } }",
    "ASK { # a comment\rSERVICE <URL> { ?s ?p ?o } }",
    "PREFIX : <URL> ASK { SERVICE:x { ?s ?p ?o } }",
    "PREFIX : <URL> PREFIX service: <urn:a> ASK { service:x { ?s ?p ?o } }",
    "PREFIX : <URL> ASK { FILTER(1<2)SERVICE:x#>\n{ ?s ?p ?o } }",
    "ASK { FILTER(1<'>'||true) SERVICE <URL> { ?s ?p ?o } FILTER('a'='a') }",
    "ASK { BIND(<urn:a#> AS ?x) SERVICE <URL> { ?s ?p ?o } }",
    "ASK { BIND('''a'b''' AS ?x) BIND('\\\\' AS ?y) SERVICE <URL> { ?s ?p ?o } }",
    "PREFIX : <URL> ASK { OPTIONAL { ?a ?b :a\\#b } SERVICE <URL> { ?s ?p ?o } }",
    "ASK { FILTER EXISTS { { SELECT * { SERVICE <URL> { ?s ?p ?o } } } } }",
    "ASK { ?a ?b 1SERVICE<URL>{ ?s ?p ?o } }",
    # The respelled word must not become a prefix that the query has declared.
    "PREFIX : <URL> PREFIX trueserqice: <urn:a> ASK { ?a ?b trueservice:x { ?s ?p ?o } }",
    "PREFIX : <URL> PREFIX trueserVice: <urn:a> ASK { ?a ?b trueservice:x { ?s ?p ?o } }",
]


@pytest.mark.parametrize("query", CALLS)
def test_what_oxigraph_would_send_on_is_refused(client, recorder, query):
    query = query.replace("URL", recorder.url)
    answer = ask(client, query)
    assert (answer.status_code, recorder.seen) == (400, [])
    assert "SERVICE is refused" in answer.text

    unguarded = pyoxigraph.Store()
    for value in (True, 1):
        unguarded.add(
            pyoxigraph.Quad(*map(pyoxigraph.NamedNode, ("urn:s", "urn:p")), pyoxigraph.Literal(value))
        )
    with suppress(OSError, RuntimeError):
        unguarded.query(query)
    assert recorder.seen


@pytest.mark.parametrize("word", [r"\u0053ERVICE", r"SER\u0056ICE", r"ser\U00000076ice"])
def test_escapes_do_not_hide_it(client, recorder, word):
    answer = ask(client, f"ASK {{ {word} <{recorder.url}> {{ ?s ?p ?o }} }}")
    assert (answer.status_code, recorder.seen) == (400, [])


@pytest.mark.parametrize(
    ("query", "value"),
    [
        ('SELECT ("SERVICE <urn:a> {}" AS ?x) {}', "SERVICE <urn:a> {}"),
        ("SELECT ('''tea\n' service''' AS ?x) {}", "tea\n' service"),
        (r"SELECT ('ser\u0076ice' AS ?x) {}", "service"),
        ("SELECT (<urn:service> AS ?x) {}", "urn:service"),
        ("SELECT ?service { BIND (1 AS ?service) BIND (2 AS ?serVice) BIND (3 AS ?serqice) }", "1"),
        ("PREFIX service: <urn:> SELECT (service:SERVICE AS ?x) {}", "urn:SERVICE"),
        ("SELECT (1 AS ?x) { # SERVICE <urn:a> {}\n FILTER (1<2 && 'service'>'a') }", "1"),
    ],
)
def test_the_word_is_welcome_elsewhere(client, query, value):
    assert rows(ask(client, query)) == [(value,)]


def test_from_fetches_nothing(client, recorder):
    assert rows(ask(client, f"SELECT * FROM <{recorder.url}> {{ ?s ?p ?o }}")) == []
    assert recorder.seen == []


def test_the_command_refuses_it_too(cli, demo, recorder):
    done = cli("query", CALLS[0].replace("URL", recorder.url), "--store", demo.folder, status=2)
    assert "SERVICE is refused" in done.err
    assert recorder.seen == []
