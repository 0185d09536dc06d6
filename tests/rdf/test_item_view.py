"""A validation that reads only what its shapes can see must find what one that reads everything finds."""

import random

import pytest

import dalod
from dalod.core.terms import iri
from dalod.read.rdf import subject_index, text_pieces
from dalod.read.rdf.item_graphs import ItemPiece
from dalod.run import intake
from dalod.run.item_view import item_view
from dalod.shacl.load import load_shapes
from tests.rdf.test_pieces import PREFIXES, rewritten

HEADER = f"""{PREFIXES}@prefix dcterms: <http://purl.org/dc/terms/> .
@prefix cdwa: <https://w3id.org/dalod/cdwa#> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
"""
RULES = """sh:property [ sh:path ex:maker ; sh:nodeKind sh:Literal ] , [ sh:path ex:low ; sh:equals ex:high ] ;
    sh:or ( [ sh:path ex:shelf ; sh:minCount 1 ] [ sh:path dcterms:creator ; sh:maxCount 0 ] )"""
FORBIDDEN = ("\x01", r"\b", "\uffff", "\x0b")
USUAL = [
    *('dc:title "Bowl"', 'dc:title " ", "\u3000", "第 期"', 'dalod:order "title 3 1 2"', 'dc:creator "Wu"'),
    *("dcterms:creator ex:lin", "dcterms:type ex:lin", 'dalod:icon "lost.jpg"', "dalod:withheld true"),
    *('cdwa:earliestDate "soon"', 'dalod:dateText "late Qing"', "dalod:earliestDay 2", "dalod:latestDay 1"),
    *("ex:low 1", "ex:high 2", 'ex:shelf "A"', 'ex:maker "Lin"', "dcterms:relation ex:item1", "ex:in _:box"),
]
ODD = [
    "",
    *(
        f"ex:odd a dalod:Item ; dalod:collection ex:pots ; dcterms:creator ex:lin ; {clause} ."
        for clause in (
            *("dc:title ex:blank", "ex:maker ex:lin", "ex:high ex:lin", "dalod:category ex:blank"),
            *('ex:note "a\x01"', r'ex:note "a\b"', 'ex:note "\uffff"', "ex:note [ rdfs:label 1 ]"),
            'dc:title " " ;\n dalod:privateProperty dc:title',
        )
    ),
    *('ex:town rdfs:label "\x0b" .', "ex:town dalod:privateProperty dc:title .", 'ex:item2 dc:format " " .'),
    *("ex:item2 ex:maker ex:town .", "ex:item3 a dalod:Level ; dalod:withheld true .", "ex:a ex:b ."),
    'ex:item4 a dalod:Item ; dalod:collection ex:pots ; dc:rights " " .',
    'ex:odd a dalod:Item ; dcterms:title "Jar" ; dcterms:created ex:lin .',
    'ex:odd dcterms:title "Jar" ; dcterms:subject ex:blank ; dcterms:created ex:item1, ex:lin .',
    'ex:odd a dalod:Item ; dalod:collection ex:pots ; dc:title " " ; ex:in ex:town .\n'
    'ex:item1 dalod:privateProperty ex:phone .\nex:town ex:phone "1" .',
]


def catalogue(chance, odd):
    """Return Turtle for some items as dalod exports them, with the statement `odd` somewhere among them."""
    statements = [
        f'ex:item{number} a dalod:Item ;\n dalod:collection ex:pots ;\n dalod:id "{number}" ;\n '
        + " ;\n ".join(chance.sample(USUAL, 7))
        + " ."
        for number in range(8)
    ]
    nodes = ['ex:lin a dcterms:Agent ;\n rdfs:label "Lin" ;\n ex:in ex:town .', 'ex:blank rdfs:label " " .']
    for statement in (*nodes, 'ex:town rdfs:label "Yingge" .', odd):
        statements.insert(chance.randint(0, len(statements)), statement)
    return "\n".join(statements) + "\n"


def shapes_file(folder, rules):
    path = folder / "shapes.ttl"
    path.write_text(f"{HEADER}ex:Shape sh:targetClass dalod:Item ; {rules} .")
    return str(path)


@pytest.mark.parametrize("seed", range(len(ODD)))
def test_outlines_give_the_findings_of_whole_graphs(tmp_path, monkeypatch, seed):
    chance = random.Random(seed)
    monkeypatch.setattr(subject_index, "_SMALL_FILE", -1)
    monkeypatch.setattr(text_pieces, "PIECE_BYTES", 2500)
    graph_sizes, read = [], ItemPiece.read

    def watched(piece, notify):
        found = read(piece, notify)
        graph_sizes.append(max(len(record.graph) for record in found))
        return found

    monkeypatch.setattr(ItemPiece, "read", watched)
    first, second = tmp_path / "a.ttl", tmp_path / "b.nt"
    first.write_text(HEADER + catalogue(chance, ODD[seed]), "utf-8")
    second.write_text(
        rewritten(HEADER + catalogue(chance, "").replace(":item", ":jar"), "", "ntriples"), "utf-8"
    )
    sources = chance.sample([first, second], 2)
    shapes = [chance.choice(["union-catalog", "union-catalog", "basic"]), shapes_file(tmp_path, RULES)]

    def findings():
        report = dalod.validate(sources, shapes=shapes, jobs=1)
        return report.read, report.rejected, report.withheld, report.filled, list(report.findings())

    found = findings()
    monkeypatch.setattr(intake, "item_view", lambda shapes: None)
    assert found == findings()
    assert found[-1]
    assert ("forbidden-character" in repr(found)) == any(map(ODD[seed].__contains__, FORBIDDEN))
    if not ODD[seed]:
        assert graph_sizes[0] == 1 < graph_sizes[1]


@pytest.mark.parametrize("name", ["union-catalog", "basic"])
def test_the_bundled_shapes_see_no_linked_node(name):
    view = item_view(load_shapes([name]))
    assert iri("dalod:latestDay") in view.labelled
    assert iri("dcterms:creator") not in view.properties


@pytest.mark.parametrize(
    "rules",
    [
        "sh:closed true",
        "sh:targetClass dcterms:Agent",
        "sh:property [ sh:path ex:by ; sh:class ex:Maker ]",
        "sh:property [ sh:path ( ex:by rdfs:label ) ; sh:minCount 1 ]",
        "sh:property [ sh:path [ sh:zeroOrOnePath ex:by ] ; sh:minCount 2 ]",
        "sh:property [ sh:path ex:by ; sh:node [ sh:property [ sh:path rdfs:label ; sh:minCount 1 ] ] ]",
        'sh:sparql [ sh:select "SELECT $this WHERE { $this ?p 1 }" ]',
    ],
)
def test_shapes_that_see_further_get_whole_graphs(tmp_path, rules):
    assert item_view(load_shapes([shapes_file(tmp_path, rules)])) is None
