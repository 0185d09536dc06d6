"""An answer as a file: `dalod query -o`, and the page's downloads."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
import rdflib

from tests.commands.things import run, tree
from tests.sparql.asking import COUNT, ask

MIXED = "SELECT ('=1+1' AS ?a) (-3 AS ?b) ('007' AS ?c) ('=2'^^xsd:integer AS ?d) ?e ('甲,乙' AS ?題名) {}"
GRAPH = "CONSTRUCT { <urn:s> <urn:p> '甕' } {}"
AS_CSV = "\ufeffa,b,c,d,e,題名\r\n'=1+1,-3,007,'=2,,\"甲,乙\"\r\n".encode()
AS_CELLS = [("a", "b", "c", "d", "e", "題名"), ("=1+1", -3, "007", "=2", None, "甲,乙")]
TOO_LONG = f"SELECT ('{'x' * 32_768}' AS ?a) {{}}"


def cells(workbook):
    """A formula would come back as None, since none has been calculated."""
    return list(openpyxl.load_workbook(io.BytesIO(workbook), data_only=True).active.values)


@pytest.fixture
def save(demo, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def saved(query, name, *flags, status=0):
        done = run("query", query, "--store", demo.folder, "-o", name, *flags, status=status)
        assert done.out == ""
        return done.err if status else Path(name).read_bytes()

    return saved


def test_the_ending_chooses_the_format(save):
    assert cells(save(MIXED, "new/答案.XLSX")) == AS_CELLS
    assert save(MIXED, "a.csv") == AS_CSV
    assert json.loads(save(COUNT, "a.json"))["results"]["bindings"][0]["n"]["value"] == "47"
    assert len(rdflib.Graph().parse(data=save(GRAPH, "a.ttl"))) == 1
    assert save(COUNT, "a.txt").split() == [b"n", b"--", b"47"]
    assert cells(save(GRAPH, "b.xlsx")) == [("subject", "predicate", "object"), ("urn:s", "urn:p", "甕")]


def test_the_flag_chooses_where_the_ending_does_not(save):
    assert save(MIXED, "answer", "--format", "csv") == save(MIXED, "a.txt", "--format", "csv") == AS_CSV


@pytest.mark.parametrize(
    ("query", "arguments", "said"),
    [
        ("SELEC * {}", ["old.xlsx"], "line 1"),
        (TOO_LONG, ["old.xlsx"], "Cell A2"),
        (COUNT, ["old.xlsx", "--format", "csv"], "does not fit"),
        (COUNT, ["new.xls"], ".xlsx, .csv"),
        (COUNT, [""], ".xlsx, .csv"),
        (COUNT, ["new/a.ttl"], "JSON or CSV"),
        (COUNT, ["new.csv/"], "folder"),
        (COUNT, ["-", "--format", "xlsx"], "Add -o"),
        ("query.txt", ["query.txt"], "already uses"),
    ],
    ids=range(9),
)
def test_a_failure_changes_no_file(save, query, arguments, said):
    Path("old.xlsx").write_text("earlier")
    Path("query.txt").write_text(COUNT)
    before = tree()
    assert said in save(query, *arguments, status=2)
    assert tree() == before


def test_the_store_is_not_written_over(load):
    with load.store.write(create=True):
        file = load.store.file
    done = run("query", COUNT, "--store", load.store.folder, "--format", "csv", "-o", file, status=2)
    assert "already uses" in done.err
    assert file.read_bytes().startswith(b"SQLite")


def test_the_protocols_csv_stays_by_the_standard(client):
    standard = 'a,b,c,d,e,題名\r\n=1+1,-3,007,=2,,"甲,乙"\r\n'.encode()
    assert ask(client, MIXED, "text/csv").data == ask(client, MIXED, format="csv").data == standard


def test_a_download_has_more_rows_than_the_page_shows(client):
    query = "SELECT * { ?s ?p ?o } LIMIT 1200"
    assert len(cells(ask(client, query, format="xlsx").data)) == 1201


def test_without_a_query_the_formats_for_excel_are_passed_over(client):
    assert client.get("/sparql?format=xlsx").mimetype == client.get("/sparql").mimetype


def test_a_download_has_the_endpoints_limits_and_excels(client, demo_app):
    assert "Cell A2" in ask(client, TOO_LONG, format="xlsx").text
    demo_app.config["SPARQL_ANSWER_BYTES"] = 20_000
    assert ask(client, "SELECT * { ?s ?p ?o }", format="xlsx").status_code == 503


@pytest.mark.parametrize(("locale", "label"), [("en-GB", "CSV for Excel"), ("zh-TW", "CSV（Excel 用）")])
def test_a_visitor_downloads_the_answer_for_excel(serve, demo, new_page, locale, label):
    page = new_page(locale=locale, viewport={"width": 320, "height": 700})
    page.goto(serve(demo) + "/sparql")
    page.fill("#query", MIXED)
    page.click(".actions button")
    files = {}
    for name in ("Excel", label):
        with page.expect_download() as download:
            page.get_by_role("link", name=name, exact=True).click()
        files[download.value.suggested_filename] = Path(download.value.path()).read_bytes()
    assert (cells(files["query.xlsx"]), files["query.csv"]) == (AS_CELLS, AS_CSV)
    assert page.evaluate("document.documentElement.scrollWidth") == 320
