"""Shapes check private values, and no report shows one."""

import io

import pytest

import dalod
from dalod.report import REPORT_FORMATS, write_report
from tests.records import write_csv, write_mapping
from tests.shacl.helpers import failing, on_items, results, turtle

MAPPING = """
    name: own
    id: id
    fields:
      id: dcterms:identifier
      name: dcterms:title
      估價: {private: true}
      donor: {property: dcterms:contributor, private: true}
      file: {property: dcterms:source, type: link, private: true}
    dc: {title: "{name}"}
"""
HEADER = ("id", "name", "估價", "donor", "file")


def select(variables, pattern):
    message = "{?value} {?x} {$this} {?path}"
    return f"sh:sparql [ sh:message '{message}' ; sh:select 'SELECT $this {variables} {{ {pattern} }}' ]"


CASES = {
    "pattern": ("sh:property [ sh:path field:估價 ; sh:pattern '^[0-9]+$' ]", ["1"]),
    "closed": ("sh:closed true", ["1", "2"]),
    "equals": ("sh:property [ sh:path dcterms:title ; sh:equals field:估價 ]", ["1", "2"]),
    "label": ("sh:property [ sh:path ( dcterms:contributor rdfs:label ) ; sh:maxLength 1 ]", ["1"]),
    "nested": (
        "sh:property [ sh:path dcterms:source ; sh:property [ sh:path ex:p ; sh:minCount 1 ] ]",
        ["1"],
    ),
    "value": (select("?value", "$this field:估價 ?value"), ["1"]),
    "derived": (select("?value ?x", "$this field:估價 ?p BIND (UCASE(?p) AS ?x) BIND (?x AS ?value)"), ["1"]),
    "path": (select("?path", "$this dcterms:source ?path"), ["1"]),
    "another record's": (select("?value ?x", "?other field:估價 ?value, ?x"), ["1", "2"]),
    "target": ("sh:nodeKind sh:IRI . ex:T sh:targetObjectsOf field:估價 ; sh:maxLength 1", ["1"]),
    "no record": (
        f"sh:nodeKind sh:IRI . ex:T sh:targetNode ex:n ; {select('?value', '?s field:估價 ?value')}",
        [],
    ),
    "component": (
        """sh:property [ sh:path field:估價 ; ex:never true ] . ex:C a sh:ConstraintComponent ;
        sh:parameter [ sh:path ex:never ] ; sh:validator [ sh:message '{$value}' ; sh:ask 'ASK { FILTER (1 = 2) }' ]""",
        ["1"],
    ),
}


@pytest.mark.parametrize("as_rdf", [False, True])
@pytest.mark.parametrize("case", CASES)
def test_no_report_shows_a_private_value(tmp_path, case, as_rdf):
    rows = [("1", "A", r"secret\d", "secret donor", "https://example.org/secret"), ("2", "B", "", "", "")]
    given = write_csv(tmp_path, HEADER, *rows), write_mapping(tmp_path, MAPPING)
    if as_rdf:
        dalod.convert(*given, to="turtle", output=tmp_path / "data.ttl", include_private=True)
        given = (tmp_path / "data.ttl",)
    constraints, expected = CASES[case]
    for engine in ("auto", "pyshacl"):
        report = dalod.validate(*given, shapes=on_items(tmp_path, constraints), engine=engine)
        assert (report.ok, failing(report)) == (False, expected)
        out = io.StringIO()
        for format in REPORT_FORMATS:
            for language in ("en", "zh"):
                write_report(report, format, out, language, shown=0)
        assert "secret" not in out.getvalue().lower()


def test_a_private_value_that_is_also_public_elsewhere(tmp_path):
    given = write_csv(tmp_path, HEADER, ("1", "Same", "Same", "", "")), write_mapping(tmp_path, MAPPING)
    (finding,) = results(dalod.validate(*given, shapes=on_items(tmp_path, CASES["pattern"][0])))
    assert finding.message() == "field:估價 must match the pattern ^[0-9]+$. Correct 估價."
    assert finding.fault.constraint.value == ""


def test_what_is_public_is_still_shown(tmp_path):
    rows = [("1", "A", "9", "", ""), ("2", "B", "9", "", "")]
    given = write_csv(tmp_path, HEADER, *rows), write_mapping(tmp_path, MAPPING)
    text = """ex:S sh:targetClass dalod:Item ; sh:sparql [ sh:message "{?name} costs {?cost}, as {?other} does." ;
        sh:select '''SELECT $this ?name ?cost ?other { $this dcterms:title ?name ; field:估價 ?cost .
            ?other field:估價 ?cost FILTER (?other != $this) }''' ] ."""
    first, second = results(dalod.validate(*given, shapes=turtle(tmp_path, text)))
    assert first.message() == f"A costs …, as {second.item[1:-1]} does."
