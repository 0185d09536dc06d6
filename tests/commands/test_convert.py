"""`dalod convert`: what it writes, what it says, and how it exits."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from lxml import etree
from rdflib import RDF, Graph, Namespace

from tests.commands.things import BLANK, FORMATS, GOOD, SOURCE, UNDATED, collection, run, titles, tree

DALOD = Namespace("https://w3id.org/dalod/terms#")


def test_the_worked_examples_match(shared):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, shared / "examples/check.py"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PATH": path})
    assert done.stdout == "5 of 5 examples match\n", done.stderr


@pytest.mark.parametrize("output", [(), ("-o", "-")])
def test_data_goes_to_standard_output_and_the_count_to_standard_error(output):
    done = run("convert", *SOURCE, "--to", "dc", *output)
    assert etree.fromstring(done.bytes).tag == "records"
    assert titles(done.bytes) == ["花瓶", "Bowl"]
    assert done.err == "2 read, 2 written, 0 rejected\n"


def test_a_rejected_record_is_named_and_the_rest_are_written():
    collection([GOOD[0], BLANK, GOOD[1]])
    done = run("convert", *SOURCE, "--to", "dc", status=1)
    assert titles(done.bytes) == ["花瓶", "Bowl"]
    assert "records.csv:3 (c3): " in done.err
    assert done.err.endswith("3 read, 2 written, 1 rejected\n")


def test_keep_rejected_writes_them_too_and_still_fails():
    collection([GOOD[0], BLANK])
    assert titles(run("convert", *SOURCE, "--to", "dc", "--keep-rejected", status=1).bytes) == ["花瓶", ""]


def test_a_warning_rejects_only_under_strict():
    collection([GOOD[0], UNDATED])
    lenient = run("convert", *SOURCE, "--to", "dc")
    assert "records.csv:3 (d4)" in lenient.err
    assert "the day before" in lenient.out
    assert titles(run("convert", *SOURCE, "--to", "dc", "--strict", status=1).bytes) == ["花瓶"]


def test_shapes_come_from_the_flag_before_the_default():
    done = run("convert", *SOURCE, "--to", "dc", "--shapes", "union-catalog", status=1)
    assert titles(done.bytes) == []


@pytest.mark.parametrize("format", FORMATS)
def test_only_include_private_shows_a_private_value_and_only_in_rdf(format):
    assert "SECRET" not in run("convert", *SOURCE, "--to", format).out
    shown = "SECRET" in run("convert", *SOURCE, "--to", format, "--include-private").out
    assert shown == (format not in ("dc", "dacatalog"))


def test_the_report_holds_every_finding_whatever_is_shown():
    collection([[f"n{n}", "", "", "", ""] for n in range(30)])
    done = run("convert", *SOURCE, "--to", "dc", "--show", "2", "--report", "new/report.json", status=1)
    assert done.err.count("records.csv:") == 2
    report = json.loads(Path("new/report.json").read_bytes())
    assert (report["read"], report["written"], len(report["findings"])) == (30, 0, 30)


@pytest.mark.parametrize(
    ("name", "mark"),
    [("r.txt", "records.csv:2"), ("r.xml", "<testsuite"), ("r.ttl", "ValidationReport"), ("r.HTML", "<html")],
)
def test_the_reports_ending_chooses_its_format(name, mark):
    collection([BLANK])
    run("convert", *SOURCE, "--to", "dc", "--report", name, status=1)
    assert mark in Path(name).read_text("utf-8")


def test_standard_input_is_a_source(cli):
    collection([GOOD[0], BLANK])
    data = Path("records.csv").read_text("utf-8").encode("big5")
    done = cli("convert", "-", "-m", "own.yaml", "--to", "dc", "--encoding", "big5", stdin=data, status=1)
    assert titles(done.bytes) == ["花瓶"]
    assert "<stdin>:3 (c3)" in done.err


def test_the_default_base_gets_a_hint_where_iris_are_written():
    assert "--base" in run("convert", *SOURCE, "--to", "turtle").err
    assert "--base" not in run("convert", *SOURCE, "--to", "turtle", "--base", "https://m.example/").err
    assert "--base" not in run("convert", *SOURCE, "--to", "dc").err


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ((), "https://example.org/things/item/a1"),
        (("--base", "https://m.example/id"), "https://m.example/id/things/item/a1"),
        (("--collection", "east wing"), "https://example.org/east%20wing/item/a1"),
        (("--id", "title"), "https://example.org/things/item/Bowl"),
    ],
)
def test_an_iri_is_made_of_base_collection_and_id(options, expected):
    graph = Graph().parse(data=run("convert", *SOURCE, "--to", "turtle", *options).out)
    assert expected in map(str, graph.subjects(RDF.type, DALOD.Item))


def test_two_runs_give_the_same_bytes(cli, monkeypatch):
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        cli("convert", *SOURCE, "--to", ",".join(FORMATS), "-o", f"{seed}/out.zip", "--include-private")
    assert tree("1") == tree("2")


def test_gendate_follows_source_date_epoch(monkeypatch):
    root = etree.fromstring(run("convert", *SOURCE, "--to", "dacatalog").bytes)
    assert root.xpath("//@GenDate") == ["2010-10-10"] * 2
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "soon")
    assert "SOURCE_DATE_EPOCH" in run("convert", *SOURCE, "--to", "dacatalog", status=2).err


def test_dacatalog_in_big5_is_valid_and_loses_nothing(shared):
    collection([["a1", "許功蓋𠮷é", "", "", ""]])
    run("convert", *SOURCE, "--to", "dacatalog", "--output-encoding", "Big5", "-o", "out")
    data = Path("out/a1.xml").read_bytes()
    assert "許功蓋&#134071;&#233;" in data.decode("big5")
    root = etree.fromstring(data)
    assert root.findtext("MetaDesc/Title") == "許功蓋𠮷é"
    etree.DTD(str(shared / "schemas/dacatalog-2003.dtd")).assertValid(root)
