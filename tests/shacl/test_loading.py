"""Imports, and shapes that cannot be right."""

import socket

import pytest

import dalod
from tests.shacl.helpers import PREFIXES, failing, on_items, run, turtle

NEEDS_CREATOR = "ex:Made sh:targetClass dalod:Item ; sh:property [ sh:path dc:creator ; sh:minCount 1 ] ."
LINE = PREFIXES.count("\n") + 1


@pytest.fixture
def data(tmp_path):
    text = 'ex:a dc:identifier "a" ; dc:title "A" ; dc:creator "C" . ex:b dc:identifier "b" .'
    return turtle(tmp_path, text, "data.ttl")


def refusal(data, *shapes):
    done = run("validate", data, *(part for path in shapes for part in ("--shapes", path)))
    assert (done.exit_code, done.stdout) == (2, ""), done.output
    return done.stderr


def on_title(text):
    return f"sh:property [ sh:path dc:title ; {text} ]"


def query(text):
    return f"sh:sparql [ sh:select '''{text}''' ]"


@pytest.mark.parametrize(
    ("constraints", "said"),
    [
        (on_title("sh:minCont 1"), "no sh:minCont; did you mean sh:minCount?"),
        (on_title("sh:singleLine true"), "no sh:singleLine"),
        ("sh:nodeKind sh:IRI . ex:Other sh:targetclass dalod:Item", "did you mean sh:targetClass?"),
        (on_title('sh:minCount "1"'), 'sh:minCount cannot be "1". Give a whole number'),
        (on_title("sh:maxCount -1"), "Give a whole number"),
        (on_title("sh:minCount 1, 2"), "takes one sh:minCount"),
        (on_title('sh:pattern "(a"'), "no regular expression"),
        (on_title('sh:pattern "a" ; sh:flags "s"'), "(?s)"),
        (on_title('sh:in "a"'), "Give a list"),
        (on_title('sh:datatype "xsd:string"'), "without quotes"),
        (on_title("sh:nodeKind sh:Iri"), "sh:nodeKind cannot be sh:Iri"),
        (on_title("sh:minCount 1 ; sh:severity sh:warning"), "sh:Warning"),
        (on_title('sh:deactivated "false"'), "true or false"),
        (on_title("sh:qualifiedMinCount 1"), "without sh:qualifiedValueShape"),
        (on_title("sh:qualifiedValueShape [ sh:minLength 1 ]"), "without sh:qualifiedMinCount"),
        (on_title("a sh:NodeShape"), "a sh:NodeShape has none"),
        ("sh:minCount 1", "without sh:path"),
        ("sh:property [ sh:minCount 1 ]", "a shape that has a sh:path"),
        ("sh:property ex:Misspelt", "a shape that has a sh:path"),
        ("sh:node ex:Misspelt", "a shape that the files define"),
        ("sh:or [ sh:nodeKind sh:IRI ]", "a list of shapes"),
        ('sh:property [ sh:path "dc:title" ; sh:minCount 1 ]', "sh:path cannot be"),
        ("sh:property [ sh:path ex:unused ; sh:node [ sh:pattern '[' ] ]", "no regular expression"),
        ("sh:js [ ]", "does not run sh:js"),
        ("sh:rule [ ]", "does not run sh:rule"),
        ("sh:sparql [ sh:ask 'ASK {}' ]", "sh:select"),
        (query("SELEC $this"), "no SPARQL query"),
        (query("ASK { }"), "SELECT queries only"),
        (query("SELECT ?title { $this dc:title ?title }"), "SELECT $this"),
        ("sh:property [ sh:path", "not valid turtle"),
    ],
)
def test_a_slip_is_refused_with_its_line(tmp_path, data, constraints, said):
    message = refusal(data, on_items(tmp_path, constraints))
    assert f"shapes.ttl:{LINE}: " in message
    assert said in message


@pytest.mark.parametrize(
    ("text", "said"),
    [("SELECT $this { $this no:title ?x }", "prefix"), ("SELECT $this { $this ?p ?o MINUS { } }", "MINUS")],
)
def test_a_query_that_cannot_run_is_no_pass(tmp_path, data, text, said):
    message = refusal(data, on_items(tmp_path, query(text)))
    assert "shapes.ttl: these shapes cannot be run" in message
    assert said in message


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no shape here has a target"),
        ("ex:S a sh:NodeShape ; sh:nodeKind sh:IRI .", "no shape here has a target"),
        ("<> owl:imports <parts.ttl> .", "no shape here has a target"),
        ("ex:S sh:targetClass dalod:item .", "apply to nothing, since the data has no dalod:item"),
        ("ex:S sh:targetSubjectsOf dc:titel .", "apply to nothing"),
        (
            "<> owl:imports <https://w3id.org/dalod/shapes/basic> . ex:S sh:targetClass ex:No .",
            "apply to nothing",
        ),
    ],
)
def test_shapes_that_apply_to_nothing(tmp_path, data, text, said):
    turtle(tmp_path, "ex:Part sh:minLength 1 .", "parts.ttl")
    assert said in refusal(data, turtle(tmp_path, text))
    assert said in refusal(data, "basic", turtle(tmp_path, text))


def test_shapes_that_apply_to_nothing_leave_earlier_output(tmp_path, data):
    (out := tmp_path / "out.ttl").write_text("earlier")
    with pytest.raises(dalod.ShapesError):
        dalod.convert(data, to="turtle", output=out, shapes=turtle(tmp_path, "ex:S sh:targetClass ex:No ."))
    assert out.read_text() == "earlier"


def test_imports_of_one_name_in_two_folders_and_in_a_circle(tmp_path, data):
    titled = NEEDS_CREATOR.replace("Made", "Titled").replace("creator", "title")
    for name, text in {"one": NEEDS_CREATOR, "two": titled}.items():
        (tmp_path / name).mkdir()
        turtle(tmp_path / name, "<> owl:imports <rules.ttl> .", "index.ttl")
        turtle(tmp_path / name, f"<> owl:imports <index.ttl> . {text}", "rules.ttl")
    shapes = turtle(
        tmp_path, f"<> owl:imports <one/index.ttl>, <{(tmp_path / 'two/index.ttl').as_uri()}>, sh: ."
    )
    assert dalod.validate(data, shapes=shapes).count("error") == 2


def test_an_imported_library_need_not_apply(tmp_path, data):
    turtle(tmp_path, "ex:Person sh:targetClass ex:No ; sh:nodeKind sh:IRI .", "library.ttl")
    shapes = turtle(tmp_path, f"<> owl:imports <library.ttl> . {NEEDS_CREATOR}")
    assert failing(dalod.validate(data, shapes=shapes)) == ["b"]


@pytest.mark.parametrize("imported", [True, False])
def test_a_bundled_rule_can_be_switched_off(tmp_path, data, imported):
    text = "<https://w3id.org/dalod/shapes/union-catalog#icon> sh:deactivated true ."
    text += "<> owl:imports <https://w3id.org/dalod/shapes/union-catalog> ." * imported
    shapes = [turtle(tmp_path, text), *["union-catalog"] * (not imported)]
    said = "\n".join(map(str, dalod.validate(data, shapes=shapes).findings()))
    assert "no hyperlink" in said
    assert "no icon" not in said


@pytest.mark.parametrize("address", ["missing.ttl", "../shapes.ttl", "https://w3id.org/dalod/shapes/basik"])
def test_an_import_that_is_not_found(tmp_path, data, address):
    shapes = turtle(tmp_path, f"<> owl:imports <{address}> . {NEEDS_CREATOR}")
    assert f"shapes.ttl:{LINE}: " in refusal(data, shapes)


def test_a_remote_import_is_met_by_a_local_copy(tmp_path, data):
    shapes = turtle(
        tmp_path, "<> owl:imports ex:rules . ex:S sh:targetClass dalod:Item ; sh:property ex:made ."
    )
    copy = turtle(
        tmp_path, "ex:rules a owl:Ontology . ex:made sh:path dc:creator ; sh:minCount 1 .", "copy.ttl"
    )
    assert failing(dalod.validate(data, shapes=[shapes, copy])) == ["b"]


@pytest.mark.parametrize(
    "constraints",
    [
        "owl:imports <URL>",
        query("SELECT $this FROM <URL> { $this ?p ?o }"),
        query("SELECT $this FROM NAMED <URL> { $this ?p ?o }"),
        query("SELECT $this { $this ?p ?o . OPTIONAL { SERVICE <URL> { ?s ?p ?o } } }"),
        "sh:target [ a sh:SPARQLTarget ; sh:select 'SELECT ?this { SERVICE <URL> { ?this ?p ?o } }' ]",
    ],
)
def test_nothing_is_fetched(tmp_path, data, constraints):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/shapes"
        assert "fetches nothing" in refusal(data, on_items(tmp_path, constraints.replace("URL", address)))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
