"""`dalod validate`."""

import json
from pathlib import Path

import pytest
from lxml import etree
from rdflib import RDF, SH, Graph

from tests.commands.things import BLANK, GOOD, MAPPING, SOURCE, collection, run

BASIC = (*SOURCE, "--shapes", "basic")


def test_the_default_is_the_union_catalogue_unless_the_mapping_names_shapes():
    assert "Rights" in run("validate", *SOURCE, status=1).out
    collection(GOOD, MAPPING + "    shapes: basic\n")
    assert run("validate", *SOURCE).err == "2 read, 2 passed, 0 rejected\n"
    run("validate", *SOURCE, "--shapes", "union-catalog", status=1)


@pytest.mark.parametrize(
    ("format", "failures"),
    [
        ("text", lambda data: data.count(b"records.csv:4 (c3): ")),
        ("json", lambda data: json.loads(data)["rejected"]),
        ("junit", lambda data: len(etree.fromstring(data).xpath("//failure"))),
        ("github", lambda data: data.count(b"::error file=records.csv,line=4")),
        ("shacl", lambda data: len([*Graph().parse(data=data).subjects(RDF.type, SH.ValidationResult)])),
        ("html", lambda data: "records.csv:4" in etree.HTML(data).xpath("string()")),
    ],
)
def test_the_report_is_the_data(format, failures):
    collection([*GOOD, BLANK])
    done = run("validate", *BASIC, "--format", format, status=1)
    assert failures(done.bytes) == 1
    assert done.err == "3 read, 2 passed, 1 rejected\n"


def test_a_report_file_is_written_as_well():
    run("validate", *BASIC, "--report", "r.json")
    assert json.loads(Path("r.json").read_bytes())["ok"]


def test_shapes_that_apply_to_nothing_are_an_error():
    Path("s.ttl").write_text(f"<s> <{SH.targetClass}> <Nothing>; <{SH.nodeKind}> <{SH.IRI}> .")
    done = run("validate", *SOURCE, "--shapes", "s.ttl", status=2)
    assert "apply to nothing" in done.err
    assert not done.out
