"""RDF from elsewhere."""

import io
import random
from contextlib import closing
from pathlib import Path

import pytest
from rdflib import DC, DCTERMS, Graph, Literal, Namespace

import dalod
from dalod.read.rdf.records import RdfPool
from dalod.read.source import ReadOptions, SourceFile
from tests.commands.things import converted, run, simple_dc

EX = Namespace("http://ex.example/")
CDWA = Namespace("https://w3id.org/dalod/cdwa#")
PREFIXES = f"""@prefix : <{EX}> . @prefix dc: <{DC}> . @prefix dct: <{DCTERMS}> . \
@prefix foaf: <http://xmlns.com/foaf/0.1/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> . \
@prefix owl: <http://www.w3.org/2002/07/owl#> .\n"""
RDF_XML = f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="{DC}">%s</rdf:RDF>'
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def file(text, name="a.ttl", encoding="utf-8"):
    Path(name).write_bytes(((PREFIXES if name.endswith(".ttl") else "") + text).encode(encoding))
    return name


def lowered(*arguments):
    return simple_dc(converted(file(*arguments), to="dc"))


def test_refinements_fall_to_their_elements():
    text = """:a dct:title "T"; dct:alternative "A"; dct:abstract "B"; dct:issued "1999"; dct:extent "3 cm";
        dct:spatial "Tainan"; dct:license :by; dct:isPartOf :set; dct:bibliographicCitation "C";
        dct:provenance "no element"; dct:audience "none"; :other "none" ."""
    assert lowered(text) == [
        {
            "title": ["T", "A"],
            "description": ["B"],
            "date": ["1999"],
            "format": ["3 cm"],
            "identifier": ["C"],
            "relation": [str(EX.set)],
            "coverage": ["Tainan"],
            "rights": [str(EX.by)],
        }
    ]


def test_a_node_is_shown_by_its_label_or_else_its_address():
    text = """:a dc:creator [ foaf:name "Li" ], :wu, [ :nothing 1 ]; dct:subject :tea;
        dct:type <http://purl.org/dc/dcmitype/StillImage> . :tea skos:prefLabel "茶"@zh-hant ."""
    assert lowered(text) == [{"creator": ["Li", str(EX.wu)], "subject": ["茶"], "type": ["StillImage"]}]
    assert '<dc:subject xml:lang="zh-Hant">茶' in converted("a.ttl", to="dc").decode()


@pytest.mark.parametrize(
    ("text", "items"),
    [
        (':a dc:title "A" . :b foaf:name "B" .', "a"),
        (':a dct:license :b . :b dct:title "CC BY"; dct:creator "CC" .', "a"),
        (':a dct:relation :b . :b dct:title "B" .', "a"),
        (':a dct:relation :b . :b dct:title "B"; dct:date "1900" .', "ab"),
        (':a dct:relation :b; dc:title "A" . :b dct:relation :a; dc:title "B" .', "ab"),
        (':a dct:relation :a; dc:title "A" .', "a"),
        (':a dct:subject :b . :b dct:title "Tea"; dct:modified "2020" .', "a"),
        (':a dct:subject :b . :b dct:title "Mona Lisa"; dct:creator "Leonardo" .', "ab"),
        (':a dc:title "A"; foaf:depiction :b . :b dc:format "image/png" .', "a"),
        (':list :member :a . :a dc:title "A" .', "a"),
        (':a dc:title "A" . :b a skos:Concept; dct:source :c . :c dc:title "C" .', "ac"),
        (':a dc:title "A" . :b a owl:Ontology; dc:title "B" .', "a"),
    ],
)
def test_what_is_an_item_does_not_depend_on_the_order_of_triples(text, items):
    triples = sorted(Graph().parse(file(text)).serialize(format="nt").splitlines(keepends=True))
    # Between these, no two triples of a subject are neighbours.
    triples = [f'{triple}<urn:x:x> <urn:x:p> "x" .\n' for triple in triples]
    random.Random(0).shuffle(triples)
    for source in ("a.ttl", file("".join(triples), "a.nt")):
        assert sorted(item.iri for item in dalod.items(source)) == [str(EX[name]) for name in items]


def test_a_blank_node_needs_an_identifier_and_an_iri_is_one():
    text = '[] dc:title "A"; dc:identifier "n1"; dct:hasPart [ dc:title "D"; dc:identifier "n2" ] .\n'
    items = dalod.items(file(text + '[] dc:title "B" .\n:c dc:title "C" .'))
    assert sorted(item.id for item in items) == [str(EX.c), "n1", "n2"]
    assert [str(finding.position) for finding in items.report.findings()] == ["a.ttl:3"]


@pytest.mark.parametrize(("to", "syntax"), [("turtle", "turtle"), ("rdfxml", "xml"), ("jsonld", "json-ld")])
def test_blank_nodes_stay_apart_and_keep_their_labels_from_run_to_run(to, syntax):
    anonymous = '<dc:creator rdf:parseType="Resource"/>'
    node = f'<rdf:Description rdf:nodeID="x." dc:identifier="%s">{anonymous}</rdf:Description>'
    sources = [file(RDF_XML % (node % name), f"{name}.rdf") for name in "ab"]
    data = converted(sources, to=to)
    assert data == converted(sources, to=to)
    assert len(set(Graph().parse(data=data, format=syntax).subjects(DC.identifier))) == 2


def test_an_item_is_dated_by_its_making_and_not_by_an_edit():
    graph = dalod.graph(file(':a dct:modified "2020"; dct:created "民國元年" . :b dct:modified "2020" .'))
    assert str(graph.value(EX.a, CDWA.earliestDate)) == "1912-01-01"
    assert graph.value(EX.b, CDWA.earliestDate) is None


def test_what_is_not_dublin_core_survives_in_rdf():
    source = file(':a dc:title "A"; :height 1.50; :shelf [ :room "3" ] .')
    graph = Graph().parse(data=converted(source, to="turtle"))
    assert graph.value(graph.value(EX.a, EX.shelf), EX.room) == Literal("3")
    assert graph.value(EX.a, EX.height).toPython() == 1.5


def test_forbidden_characters_are_dropped_with_a_warning():
    done = run("convert", file(r':a dc:title "a\u0000\u0001\b\fb" .'), "--to", "dc")
    assert simple_dc(done.bytes) == [{"title": ["ab"]}]
    assert "U+0000" in done.err


def test_rdf_without_dublin_core_is_an_error_and_not_a_pass():
    assert "apply to nothing" in run("validate", file(':a foaf:name "A" .'), status=2).err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.ttl", ':a dc:title "A" .\n\n:b dc:title "B" ;\n dc:creator "C" .'),
        ("a.nt", f'\r<urn:x:a> <{DC.title}> "A" .\r\r<urn:x:b> <{DC.title}> "B" .\r'),
        ("a.rdf", RDF_XML % "".join(f'\n<rdf:Description rdf:about="{n}" dc:title="T"/>\n' for n in "ab")),
        ("a.jsonld", f'[\n{{"@id": "a", "{DC.title}": "A"}},\n\n{{"@id": "b", "{DC.title}": "B"}}\n]'),
        (
            "a.jsonld",
            f'{{"@context": {{"t": "{DC.title}", "d": "{DC.subject}", "ex": "{EX}"}}, "@graph": [\n'
            '{"@id": "ex:a", "t": "A", "ex:see": {"@id": "ex:b"}},\n\n{"@id": "ex:b",\n"t": "B", "d": "D"}\n]}',
        ),
    ],
)
def test_an_item_has_its_line(name, text):
    assert [outcome.position.line for outcome in dalod.validate(file(text, name)).outcomes()] == [2, 4]


@pytest.mark.parametrize(
    ("prologue", "content", "encoding"),
    [
        ('<?xml version="1.0"\n  encoding="Big5"?>\n', "<dc:title>許功蓋</dc:title>", "big5"),
        ('<?xml version="1.0" encoding="UTF-16"?>', "<dc:title>𠮷</dc:title>", "utf-16"),
        ("<!DOCTYPE r [<!ENTITY e 'a &#38;#60; b'>]>", "<dc:title>&e;</dc:title>", "utf-8"),
        ("", "<dc:title>a\r\nb&#13;c<!-- d -->e<![CDATA[<&]]></dc:title>", "utf-8"),
        ("", '<dc:title xml:lang="">a</dc:title><dc:title>b</dc:title>', "utf-8"),
        ("", f"<dc:title>{'長' * 70_000}</dc:title>", "utf-8"),
    ],
    ids=["big5", "utf-16", "entity", "line ends", "no language", "long line"],
)
def test_rdf_xml_is_read_as_xml_requires(prologue, content, encoding):
    text = RDF_XML % f'<rdf:Description rdf:about="{EX.a}" xml:lang="zh">{content}</rdf:Description>'
    expected = Graph().parse(data=prologue.partition("<?xml")[0] + text, format="xml")
    graph = dalod.graph(file(prologue + text, "a.rdf", encoding))
    assert set(graph.objects(EX.a, DC.title)) == set(expected.objects(EX.a, DC.title))


def test_a_node_that_is_described_with_every_item_is_kept_once():
    maker = '<a:maker> <http://www.w3.org/2000/01/rdf-schema#label> "Lin" .\n'
    text = "".join(f"<a:{n}> <http://purl.org/dc/terms/creator> <a:maker> .\n{maker}" for n in range(3))
    with closing(RdfPool()) as pool:
        pool.add(
            SourceFile("a.nt", len(text), lambda: io.BytesIO(text.encode())), "ntriples", ReadOptions(), 0
        )
        assert [subject for part in pool.descriptions() for subject in part] == [
            "<a:0>",
            "<a:maker>",
            "<a:1>",
            "<a:2>",
        ]
        assert [list(record.graph) for record in pool.records()] == [
            [f"<a:{n}>", "<a:maker>"] for n in range(3)
        ]
