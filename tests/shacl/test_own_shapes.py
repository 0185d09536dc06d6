"""SHACL-SPARQL, and shapes that look across records."""

import pytest

import dalod
from dalod.run import batches
from tests.records import WORKED_EXAMPLES, write_csv, write_mapping
from tests.shacl.helpers import SHAPES, failing, on_items, results, turtle

MAPPING = """
    name: own
    id: id
    fields:
      id: dcterms:identifier
      name: dcterms:title
      maker: dcterms:creator
      see: {property: dcterms:relation, type: link}
    dc: {title: "{name}", identifier: "{id}"}
"""
UNIQUE = """sh:sparql [
    sh:message "{?value} is also the title of {?other}."@en, "{?value} 也是 {?other} 的題名。"@zh-Hant ;
    sh:select '''SELECT $this ?value ?other { $this dcterms:title ?value . ?other dcterms:title ?value
        FILTER (?other != $this) }''' ]"""
LINKED = "sh:property [ sh:path dcterms:relation ; sh:class dalod:Item ]"
UNCITED = "sh:property [ sh:path [ sh:inversePath dcterms:relation ] ; sh:maxCount 0 ]"
SAME_MAKER = "sh:property [ sh:path ( dcterms:relation dcterms:creator rdfs:label ) ; sh:in ( '乙' ) ]"


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(batches, "MAX_RECORDS", 2)


@pytest.fixture
def given(tmp_path):
    """Five records. The first and the last share a title, and the first links to the last."""
    mapping, header = write_mapping(tmp_path, MAPPING), ("id", "name", "maker", "see")
    (last,) = dalod.items(write_csv(tmp_path, header, ("5", "", "", "")), mapping)
    rows = [("1", r"C:\data", "甲", last.iri), ("2", "B", "甲", "https://example.org/none")]
    rows += [("3", "甲", "乙", ""), ("4", "D", "", ""), ("5", r"C:\data", "甲", "")]
    return write_csv(tmp_path, header, *rows), mapping


@pytest.mark.parametrize("as_rdf", [False, True])
@pytest.mark.parametrize(
    ("constraints", "expected"),
    [(UNIQUE, ["1", "5"]), (LINKED, ["2"]), (UNCITED, ["5"]), (SAME_MAKER, ["1"])],
)
def test_shapes_see_records_of_other_batches(tmp_path, given, constraints, expected, as_rdf):
    if as_rdf:
        dalod.convert(*given, to="turtle", output=tmp_path / "data.ttl")
        given = (tmp_path / "data.ttl",)
    shapes = on_items(tmp_path, constraints)
    assert failing(dalod.validate(*given, shapes=shapes, jobs=1)) == expected
    assert [item.id for item in dalod.items(*given, shapes=shapes)] == sorted({*"12345"} - {*expected})


def test_a_message_keeps_its_languages_and_any_value(tmp_path, given):
    first, last = results(dalod.validate(*given, shapes=on_items(tmp_path, UNIQUE)))
    other = last.item[1:-1]
    assert first.fault.message.en == rf"C:\data is also the title of {other}. Correct name."
    assert first.fault.message.zh == rf"C:\data 也是 {other} 的題名。請修正「name」。"


def test_a_constraint_component_words_each_result_by_itself(tmp_path, given):
    text = """
        ex:Short a sh:ConstraintComponent ; sh:parameter [ sh:path ex:most ] ;
            sh:validator [ a sh:SPARQLAskValidator ; sh:message "{$value} is longer than {$most}." ;
                sh:ask "ASK { FILTER (STRLEN($value) <= $most) }" ] .
        ex:S sh:targetClass dalod:Item ; sh:property [ sh:path dcterms:title ; ex:most 0 ] ."""
    found = results(dalod.validate(*given, shapes=turtle(tmp_path, text)))
    assert [finding.fault.message.en for finding in found] == [
        f"{title} is longer than 0. Correct name." for title in (r"C:\data", "B", "甲", "D", r"C:\data")
    ]


def test_a_sparql_target_and_a_sparql_function(tmp_path, given):
    target = """ex:S sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this { ?this dcterms:title 'B' }" ] ;
        sh:nodeKind sh:Literal ."""
    assert failing(dalod.validate(*given, shapes=turtle(tmp_path, target))) == ["2"]
    function = """
        ex:isB a sh:SPARQLFunction ; sh:parameter [ sh:path ex:text ] ; sh:returnType xsd:boolean ;
            sh:ask "ASK { FILTER ($text = 'B') }" .
        ex:S sh:targetClass dalod:Item ; sh:sparql [ sh:select
            "SELECT $this { $this dcterms:title ?x FILTER (<http://example.org/ns#isB>(?x)) }" ] ."""
    assert failing(dalod.validate(*given, shapes=turtle(tmp_path, function))) == ["2"]


@pytest.mark.parametrize("options", [{}, {"engine": "pyshacl"}, {"shape_scope": "graph"}])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            """ex:S sh:targetClass dalod:Item ; sh:property [ sh:path dcterms:creator ;
                sh:property [ sh:path rdfs:label ; sh:in ( "乙" ) ] ] .""",
            ["1", "2", "5"],
        ),
        ('ex:S sh:targetObjectsOf dcterms:title ; sh:not [ sh:hasValue "甲" ] .', ["3"]),
    ],
)
def test_a_shared_node_counts_once_against_each_record_at_fault(tmp_path, given, text, expected, options):
    report = dalod.validate(*given, shapes=turtle(tmp_path, text), **options)
    assert [finding.record for finding in results(report)] == expected


def test_a_class_hierarchy_in_rdf_is_seen(tmp_path):
    text = 'ex:Vase rdfs:subClassOf ex:Work . ex:a a ex:Vase ; dc:identifier "a" . ex:b dc:identifier "b" .'
    data = turtle(tmp_path, text, "data.ttl")
    assert failing(dalod.validate(data, shapes=on_items(tmp_path, "sh:class ex:Work"))) == ["b"]


def test_a_node_in_no_record_fails_the_run(tmp_path):
    data = turtle(tmp_path, 'ex:a dc:title "A" .\nex:p a ex:Person .', "data.ttl")
    shapes = turtle(
        tmp_path, "ex:S sh:targetClass ex:Person ; sh:property [ sh:path ex:name ; sh:minCount 1 ] ."
    )
    report = dalod.validate(data, shapes=shapes)
    assert (report.ok, report.rejected) == (False, 0)
    assert results(report)[0].position.line == len(data.read_text().splitlines())


def test_the_user_can_choose_the_scope(tmp_path, given):
    shapes = on_items(tmp_path, UNIQUE)
    assert failing(dalod.validate(*given, shapes=shapes, shape_scope="graph")) == ["1", "5"]
    assert failing(dalod.validate(*given, shapes=shapes, shape_scope="record")) == []
    alone = on_items(tmp_path, """sh:sparql [ sh:select "SELECT $this { $this dc:title 'D' }" ]""")
    assert failing(dalod.validate(*given, shapes=alone, shape_scope="record")) == ["4"]
    assert dalod.validate(*given, shapes=on_items(tmp_path, f"{UNIQUE} ; sh:deactivated true")).ok


@pytest.mark.parametrize(
    ("severity", "shown", "usual", "strict"),
    [
        ("sh:Violation", "error", 1, 1),
        ("sh:Warning", "warning", 0, 1),
        ("sh:Info", "info", 0, 0),
        ("ex:Own", "error", 1, 1),
    ],
)
def test_severities(tmp_path, given, severity, shown, usual, strict):
    shapes = on_items(
        tmp_path, f"sh:property [ sh:path dcterms:creator ; sh:minCount 1 ; sh:severity {severity} ]"
    )
    report = dalod.validate(*given, shapes=shapes)
    assert ([finding.severity for finding in results(report)], report.rejected) == ([shown], usual)
    assert dalod.validate(*given, shapes=shapes, strict=True).rejected == strict


def test_the_example_in_the_manual(tmp_path):
    manual = (SHAPES.parent / "docs" / "reference" / "validation.md").read_text("utf-8")
    (shapes := tmp_path / "my.ttl").write_text(manual.split("```turtle")[1].split("```")[0], "utf-8")
    original = WORKED_EXAMPLES / "hsiao-clippings/records.xlsx"
    assert dalod.validate(original, "hsiao-clippings", shapes=shapes).ok
    source = write_csv(tmp_path, ("原件編號", "主要名稱", "轉檔者"), ("1", "甲", ""), ("2", "甲", "乙"))
    said = "\n".join(map(str, dalod.validate(source, "hsiao-clippings", shapes=shapes).findings()))
    assert "(1): 轉檔者 is empty, and Digitiser is required." in said
    assert said.count("has the same title. Correct 主要名稱.") == 2
    assert "no icon" not in said
