"""`type: item`: a field whose value is the id of another record."""

import pytest

import dalod
from dalod.run import item_links
from tests.records import write_csv, write_mapping

MAPPING = """
id: id
fields:
  id: {private: %s}
  title: dcterms:title
  parent: {property: dcterms:isPartOf, type: item, split: ;}
dc: {title: "{title}", relation: "{parent}"}
"""
HEADER = ["id", "title", "parent"]
ROWS = [["SECRET/1", "Letter", " SECRET 甲 "], ["SECRET 甲", "Fonds", ""], ["SECRET/3", "Stray", "SECRET/9"]]


def missing(report):
    found = (each for each in report.findings() if each.code == "item-missing")
    return [(each.position.line, each.fault.value) for each in found]


@pytest.mark.parametrize("private", ["true", "false"])
def test_the_value_becomes_the_iri_that_the_other_record_gets(tmp_path, private):
    source, mapping = write_csv(tmp_path, HEADER, *ROWS), write_mapping(tmp_path, MAPPING % private)
    query = """PREFIX dcterms: <http://purl.org/dc/terms/>
        SELECT ?child ?parent { [dcterms:title ?child] dcterms:isPartOf [dcterms:title ?parent] }"""
    assert [tuple(map(str, row)) for row in dalod.graph(source, mapping).query(query)] == [
        ("Letter", "Fonds")
    ]
    letter, fonds, _ = dalod.items(source, mapping)
    assert letter.dc["relation"] == [fonds.id]
    assert missing(dalod.validate(source, mapping)) == [(4, "" if private == "true" else "SECRET/9")]


@pytest.mark.parametrize("format", ["turtle", "jsonld", "dc", "dacatalog", "cdwalite"])
def test_a_private_id_is_in_no_output_and_no_finding(tmp_path, format):
    source = write_csv(tmp_path, HEADER, *ROWS, ["SECRET/4", "Odd", "SECRET\x01 甲"])
    mapping = write_mapping(tmp_path, MAPPING % "true")
    report = dalod.convert(source, mapping, to=format, output=tmp_path / "out.txt")
    written = (tmp_path / "out.txt").read_text("utf-8")
    assert "Letter" in written
    assert "SECRET" not in written + "".join(map(str, report.findings()))


def test_the_crosswalk_report_shows_no_private_id(tmp_path, cli):
    source, mapping = write_csv(tmp_path, HEADER, *ROWS), write_mapping(tmp_path, MAPPING % "true")
    cli("mappings", "report", mapping, source, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "links to that item" in page
    assert "SECRET" not in page


def test_a_parent_in_another_batch_is_found_by_any_number_of_workers(tmp_path):
    rows = [[f"A{number}", "x", f"A{3600 - number}"] for number in range(1, 3600)]
    rows[700][2] = "A1;B1"
    source, mapping = write_csv(tmp_path, HEADER, *rows), write_mapping(tmp_path, MAPPING % "true")
    for jobs in (1, 2):
        assert missing(dalod.validate(source, mapping, jobs=jobs, shapes="basic")) == [(702, "")]


def test_links_beyond_the_limit_are_only_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(item_links, "MAX_WARNINGS", 1)
    source = write_csv(tmp_path, HEADER, ["1", "x", "7;8;9"])
    report = dalod.validate(source, write_mapping(tmp_path, MAPPING % "false"), shapes="basic")
    assert missing(report) == [(2, "7"), (0, "")]
    assert str(report.general[-1]) == "2 more links lead to no record."


@pytest.mark.parametrize(("replace", "expected"), [(False, []), (True, [(2, "")])])
def test_a_load_knows_the_parents_that_the_collection_keeps(tmp_path, load, replace, expected):
    mapping = write_mapping(tmp_path, MAPPING % "true")
    load(write_csv(tmp_path, HEADER, ROWS[1]), mapping)
    assert missing(load(write_csv(tmp_path, HEADER, ROWS[0]), mapping, replace).report) == expected
