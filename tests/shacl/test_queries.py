"""Rules across records, against pySHACL and the standard. DALOD_TEST_QUERIES sets how many are generated."""

import os
import tempfile
from collections import Counter
from itertools import chain
from random import Random

import pytest
from rdflib.plugins.sparql.parserutils import Expr

import dalod
from dalod.core.errors import ShapesError
from dalod.core.terms import iri
from dalod.run import batches
from dalod.shacl import stored_graph, syntax
from dalod.shacl.graph_validator import GraphValidator
from dalod.shacl.load import load_shapes
from dalod.shacl.pyshacl_engine import PyshaclValidator, sort_key
from tests.records import write_mapping
from tests.shacl.generated import ShapeMaker, record
from tests.shacl.generated_queries import DECLARED, EX, QueryMaker, graph
from tests.shacl.helpers import SHAPES, failing, results, turtle

SAMPLE = int(os.environ.get("DALOD_TEST_QUERIES", "30"))
A, B, P = (f"<{EX}{name}>" for name in "abp")
ONE, PADDED, ZERO = (f'"{text}"^^{iri("xsd:integer")}' for text in ("1", "01", "0"))
DATA = {A: {P: (ONE, ZERO)}, B: {P: (PADDED,)}}


@pytest.fixture
def fallbacks(monkeypatch):
    """A list that gains a member whenever a `GraphValidator` calls on pySHACL."""
    calls, validate = [], PyshaclValidator.validate_stored
    monkeypatch.setattr(
        PyshaclValidator, "validate_stored", lambda *given: calls.append(1) or validate(*given)
    )
    # Loading would parse each query once more, which takes a third of these tests' time.
    monkeypatch.setattr(syntax, "_in_queries", lambda *_: ())
    return calls


def load(folder, text):
    shapes = load_shapes([str(turtle(folder, text))])
    return shapes, shapes.all_targeted()


def validate(shapes, data):
    """The results on the graph of all of `data`, for which the queries are planned as they are in a run."""
    validator = GraphValidator(*shapes)
    text = stored_graph.encoded_triples(data, validator.visible)
    found = validator.validate_stored(stored_graph.StoredGraph([text], len(text)), shapes[1])
    return sorted(chain.from_iterable(found), key=sort_key)


def select(query, target="sh:targetNode ex:a, ex:b"):
    return f"{DECLARED}ex:S {target} ; ex:mark 42 ; sh:sparql [ sh:prefixes ex: ; sh:select '''{query}''' ] ."


def ask(query):
    return f"""{DECLARED}ex:S sh:targetNode ex:a, ex:b ; sh:property [ sh:path ex:p ; ex:limit 1 ] .
        ex:C a sh:ConstraintComponent ; sh:parameter [ sh:path ex:limit ] ;
            sh:validator [ sh:prefixes ex: ; sh:ask '''{query}''' ] ."""


def test_generated_queries_give_the_results_of_pyshacl(tmp_path, fallbacks):
    tally = Counter()
    for seed in range(SAMPLE):
        random = Random(seed)
        shapes, data = load(tmp_path, QueryMaker(random).turtle()), [graph(random)]
        fallbacks.clear()
        found = validate(shapes, data) if seed % 2 else GraphValidator(*shapes).validate_record(*data)
        assert found == PyshaclValidator(*shapes).validate(data), f"seed {seed}"
        tally.update(unaided=not fallbacks, failed=bool(found))
    assert tally["unaided"] > 0.9 * SAMPLE
    assert 0.4 * SAMPLE < tally["failed"] < 0.9 * SAMPLE


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_generated_core_shapes_give_the_results_of_pyshacl(tmp_path):
    for seed in range(SAMPLE):
        random = Random(seed)
        text = ShapeMaker(random).turtle().replace("sh:path ex:link", "sh:path [ sh:inversePath ex:link ]")
        shapes, data = load(tmp_path, text), [record(random, number) for number in range(4)]
        assert validate(shapes, data) == PyshaclValidator(*shapes).validate(data), f"seed {seed}"


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("FILTER ($this = ex:a)", [A]),
        ("{ { FILTER ($this = ex:a) } FILTER BOUND($this) }", [A]),
        ("{ FILTER (false) } UNION { FILTER ($this = ex:b) }", [B]),
        ("BIND ($this AS ?that) FILTER (?that = ex:a)", [A]),
        ("{ SELECT $this { FILTER ($this = ex:b) } }", [B]),
        ("{ SELECT * { $this ex:p 0 } }", [A]),
        ("{ SELECT $this { $this ex:p ?x } LIMIT 1 }", [A, B]),
        ("OPTIONAL { $this ex:p 0 } FILTER (!BOUND($this))", []),
        ("{ SELECT $this (COUNT(?x) AS ?n) { $this ex:none ?x } GROUP BY $this }", []),
        ("OPTIONAL { $this ex:p 0, ?x } FILTER (COALESCE(?x, 7) = 7)", [B]),
        ("$this ex:none* ?x FILTER (?x = ex:b)", [B]),
        ("FILTER BOUND($shapesGraph) GRAPH $shapesGraph { $currentShape ex:mark 42 }", [A, B]),
        ("$currentShape ex:mark 42", []),
        ("$this ex:p ?x . ?other ex:p ?x FILTER (?other != $this)", []),
        ("$this ex:p ?x . ?other ex:p ?y FILTER (?other != $this && ?x = ?y)", [A, B]),
        ('$this ex:p ?x FILTER (STR(?x) = "01" || STR(?x) = "MINUS {}")', [B]),
    ],
)
def test_variables_are_pre_bound_as_the_standard_says(tmp_path, fallbacks, pattern, expected):
    found = GraphValidator(*load(tmp_path, select(f"SELECT $this {{ {pattern} }}"))).validate_record(DATA)
    assert ([result.focus for result in found], fallbacks) == (expected, [])


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_a_value_of_zero_is_pre_bound(tmp_path, engine):
    shapes = load(tmp_path, ask("ASK { FILTER ($value < $limit) }"))
    assert [result.value for result in GraphValidator(*shapes, engine).validate_record(DATA)] == [PADDED, ONE]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (select("SELECT $this { $this ex:p ?x FILTER EXISTS { ?s ex:p ?x MINUS { ?s ex:p 0 } } }"), "MINUS"),
        (select("SELECT $this { VALUES ?x { 1 } }"), "VALUES"),
        (select("SELECT $this { } VALUES ?x { 1 }"), "VALUES"),
        (select("SELECT $this { SERVICE <urn:nowhere> { } }"), "fetches nothing"),
        (select("SELECT $this { BIND (1 AS ?x) BIND (2 AS $this) }"), "AS ?this"),
        (select("SELECT $this (1 AS $currentShape) { }"), "AS ?currentShape"),
        (select("SELECT $this { { SELECT (COUNT(*) AS ?n) { ?s ex:p ?o } } }"), "select $this"),
        (select("SELECT $this { { SELECT * { FILTER ($this = ex:a) } } }"), "select $this"),
        (ask("ASK { BIND (true AS ?value) }"), "AS ?value"),
        (ask("ASK { { SELECT $this $value { } } }"), "select $limit"),
    ],
)
def test_a_query_that_cannot_be_pre_bound_is_refused(tmp_path, fallbacks, text, said):
    for engine in ("auto", "pyshacl"):
        with pytest.raises(ShapesError, match="these shapes cannot be run") as caught:
            GraphValidator(*load(tmp_path, text), engine)
        assert said in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        select("SELECT $this ?value { $this ex:p ?value } ORDER BY DESC(?value) LIMIT 1"),
        select("SELECT (COUNT(?x) AS ?value) { $this ex:none ?x }"),
        select("SELECT $this { $this ex:p ?x { $this ex:p ?y OPTIONAL { $this ex:p ?x } } }"),
        select("SELECT $this { }", "sh:target [ sh:select 'SELECT ?this { VALUES ?this { rdf:nil } }' ]"),
    ],
)
def test_pyshacl_runs_what_oxigraph_cannot(tmp_path, fallbacks, text):
    shapes = load(tmp_path, text)
    found = GraphValidator(*shapes).validate_record(DATA)
    assert fallbacks and found
    assert found == PyshaclValidator(*shapes).validate([DATA])


def test_a_faulty_expression_is_no_pass(tmp_path, fallbacks):
    shapes = load(tmp_path, select("SELECT $this { FILTER REGEX(STR($this), '(') }"))
    with pytest.raises(ShapesError, match="cannot be run"):
        GraphValidator(*shapes).validate_record(DATA)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (select("SELECT $this { $this ex:a/^ex:b* [] FILTER NOT EXISTS { $this ex:p 1 } }"), (A, B, P)),
        ("ex:S sh:targetObjectsOf ex:a ; sh:not [ sh:path [ sh:inversePath ex:b ] ; sh:equals ex:p ] .", (A, B, P)),
        ("ex:S sh:targetClass ex:C .", (iri("rdf:type"), iri("rdfs:subClassOf"))),
        (select("SELECT $this { $this ?p 1 }"), None),
        (select("SELECT $this { $this !ex:p 1 }"), None),
        (select("SELECT $this { ?x ex:p* ?y }"), None),
        ("ex:S sh:targetNode ex:a ; sh:closed true .", None),
    ],
)  # fmt: skip
def test_only_the_triples_that_a_shape_can_see_are_stored(tmp_path, fallbacks, text, expected):
    assert GraphValidator(*load(tmp_path, text)).visible == expected


def test_comparing_values_does_not_try_every_pair(tmp_path, monkeypatch, fallbacks):
    query = (
        "SELECT $this { $this ex:p ?a . ?other ex:p ?b FILTER (LCASE(?a) = LCASE(?b) && ?other != $this) }"
    )
    data = {f"<{EX}n{number}>": {P: (f'"t{number}"',)} for number in range(100)} | {A: {P: ('"T7"',)}}
    shapes = load(tmp_path, select(query, "sh:targetSubjectsOf ex:p"))
    calls, evaluate = [], Expr.eval
    monkeypatch.setattr(Expr, "eval", lambda *given: calls.append(1) or evaluate(*given))
    assert [result.focus for result in validate(shapes, [data])] == [A, f"<{EX}n7>"]
    assert len(calls) < 10 * len(data)


def test_workers_and_a_store_on_disk_give_the_same_findings(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "MAX_RECORDS", 2)
    mapping = "name: own\nid: id\nfields: {id: dcterms:identifier, name: dcterms:title, by: dcterms:creator}"
    rows = [(str(number), f"T{number % 18}", "甲" if number in (5, 9) else "乙") for number in range(20)]
    records = [dict(zip(("id", "name", "by"), row, strict=True)) for row in rows]
    shared = """ex:S sh:targetObjectsOf dcterms:creator ;
        sh:property [ sh:path [ sh:inversePath dcterms:creator ] ; sh:minCount 3 ] ."""
    unique = (SHAPES.parent / "benchmarks/unique-titles.ttl").read_text("utf-8").replace("<> owl", "# ")
    shapes, mapping = turtle(tmp_path, unique + shared), write_mapping(tmp_path, mapping)
    report = dalod.validate(records, mapping, shapes=shapes, jobs=1)
    assert failing(report) == ["0", "1", "5", "9", "18", "19"]

    monkeypatch.setattr(stored_graph, "MOST_IN_MEMORY", 0)
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    assert results(dalod.validate(records, mapping, shapes=shapes, jobs=2)) == results(report)
    assert list(scratch.iterdir()) == []
