import json

import rdflib

from tests.sparql.asking import COUNT


def test_a_table_aligns_chinese_and_shows_control_characters(cli, demo):
    query = r"SELECT ?a ?n { VALUES (?a ?n) { ('青花瓷' 5) ('ab\n' 100) (dc:title UNDEF) } }"
    assert cli("query", query, "--store", demo.folder).out.splitlines() == [
        "a         n",
        "--------  ---",
        "青花瓷      5",
        r"ab\n      100",
        "dc:title",
    ]


def test_csv_keeps_text_as_text_and_numbers_as_numbers(cli, demo):
    query = "SELECT ('=1+1' AS ?a) (-3 AS ?b) ('-3' AS ?c) ('=2'^^xsd:integer AS ?d) ('甲,乙' AS ?e) {}"
    done = cli("query", query, "--store", demo.folder, "--format", "csv")
    assert done.out == "a,b,c,d,e\n'=1+1,-3,'-3,'=2,\"甲,乙\"\n"


def test_standard_input_to_json(cli, demo):
    done = cli("query", "-", "--store", demo.folder, "--format", "json", stdin=COUNT.encode("utf-8-sig"))
    assert json.loads(done.out)["results"]["bindings"][0]["n"]["value"] == "47"


def test_an_example_by_name_and_a_graph_as_turtle(cli, demo):
    graph = rdflib.Graph().parse(data=cli("query", "schema-org", "--store", demo.folder).out)
    assert len(graph) == 5 * 3


def test_a_syntax_error_names_its_file_and_line(cli, demo, tmp_path):
    (tmp_path / "mine.rq").write_text("SELECT * {\n  ?s dc:title ?o\n  FILTR (?o)\n}\n")
    done = cli("query", "mine.rq", "--store", demo.folder, "--lang", "zh", status=2, cwd=tmp_path)
    assert "mine.rq:3: 第 3 行第 3 字" in done.err
    assert done.out == ""


def test_what_cannot_be_answered(cli, demo, tmp_path):
    assert "no such file or example" in cli("query", "absent.rq", "--store", demo.folder, status=2).err
    assert "no store here" in cli("query", COUNT, "--store", tmp_path, status=2).err
    assert "JSON or CSV" in cli("query", COUNT, "--store", demo.folder, "--format", "turtle", status=2).err


def test_a_graph_and_a_boolean_as_rows(cli, demo):
    def as_csv(query):
        return cli("query", query, "--store", demo.folder, "--format", "csv").out

    assert as_csv("CONSTRUCT { <urn:s> <urn:p> '甕' } {}") == "subject,predicate,object\nurn:s,urn:p,甕\n"
    assert as_csv("ASK { ?item dc:title '玉蟬' }") == "answer\ntrue\n"
