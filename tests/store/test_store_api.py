"""`dalod.Store`."""

import doctest
import io
import json
import shutil
from pathlib import Path

import pytest
from PIL import Image
from rdflib import Graph, Literal, URIRef
from rdflib.compare import isomorphic

import dalod
from tests.records import write_csv, write_mapping
from tests.store.stores import pots

ROOT = Path(__file__).parents[2]
BASE = "https://museum.example/"
ROWS = ["1", "甲", "王", "", "2.5", "vault-7"], ["2", '乙 "b"']


@pytest.fixture
def store(tmp_path):
    store = dalod.Store(tmp_path / "new" / "store")
    assert store.load(*pots(tmp_path, *ROWS), base=BASE).written == 2
    return store


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples/folk-museum", tmp_path / "examples/folk-museum")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/reference/python-store.md").read_text("utf-8")
    example = doctest.DocTestParser().get_doctest(page, {}, "python-store.md", None, 0)
    assert example.examples
    assert doctest.DocTestRunner().run(example).failed == 0


def test_rows_are_those_that_rdflib_gives(store, tmp_path):
    query = "SELECT ?item ?title ?by { ?item dc:title ?title OPTIONAL { ?item dcterms:creator ?by } } ORDER BY ?item"
    result = store.query(query)
    assert list(result) == list(dalod.graph(*pots(tmp_path, *ROWS), base=BASE).query(query))
    _, second = result
    assert tuple(second) == (URIRef(BASE + "pots/item/2"), Literal('乙 "b"'), None)
    assert (second.title, second["title"], second[1]) == (Literal('乙 "b"'),) * 3
    assert json.loads(result.serialize(format="json"))["head"]["vars"] == ["item", "title", "by"]


def test_terms_keep_their_kind_and_a_bce_date_logs_nothing(store, caplog):
    [row] = store.query('SELECT * { VALUES (?a ?b ?c) { (7 "瓷"@zh "-0200-01-01"^^xsd:date) } }')
    assert (row.a.toPython(), row.b, str(row.c)) == (7, Literal("瓷", "zh"), "-0200-01-01")
    assert caplog.records == []


def test_construct_gives_the_public_graph_and_ask_a_truth(store, tmp_path):
    graph = store.query("CONSTRUCT WHERE { ?s ?p ?o }").graph
    assert isomorphic(graph, dalod.graph(*pots(tmp_path, *ROWS), base=BASE))
    assert store.query("ASK { ?s ?p 'vault-7' }").askAnswer is False


@pytest.mark.parametrize(("query", "words"), [("SELECT ?x {", "line 1"), ("CLEAR ALL", "read-only")])
def test_a_bad_query_raises(store, query, words):
    with pytest.raises(dalod.DalodError, match=words):
        store.query(query)


def test_only_a_load_makes_a_store(tmp_path):
    store = dalod.Store(tmp_path / "none")
    for call in (store.collections, lambda: store.query("ASK {}"), lambda: store.remove("pots")):
        with pytest.raises(dalod.DalodError, match="no store here"):
            call()
    assert not store.path.exists()


def test_replace_withdraws_and_the_report_is_saved(store, tmp_path):
    report = store.load(*pots(tmp_path, ROWS[0], ["3"]), replace=True, report=tmp_path / "report.txt")
    assert (report.read, report.rejected, report.ok) == (2, 1, False)
    assert "title" in (tmp_path / "report.txt").read_text("utf-8").lower()
    assert store.collections() == [("pots", "pots", 1, BASE + "pots", 0)]


def test_a_report_replaces_neither_an_input_nor_the_store(store, tmp_path):
    source, mapping = pots(tmp_path, ["3", "丙"])
    for place in (source, mapping, store.path / "catalog.sqlite"):
        with pytest.raises(dalod.DalodError, match="already uses"):
            store.load(source, mapping, report=place)
    assert store.collections()[0].records == 2


@pytest.mark.parametrize("option", ["include_private", "keep_rejected"])
def test_no_option_publishes_what_is_private_or_rejected(store, tmp_path, option):
    with pytest.raises(TypeError, match=option):
        store.load(*pots(tmp_path, *ROWS), **{option: True})


def test_a_source_without_a_name_needs_one_and_is_left_unread(store):
    records = iter([{"title": "丙"}])
    with pytest.raises(dalod.DalodError, match="collection="):
        store.load(records)
    assert list(records) == [{"title": "丙"}]


def test_export_and_remove_take_one_collection(store, tmp_path):
    converted, exported = io.BytesIO(), io.BytesIO()
    dalod.convert(*pots(tmp_path, *ROWS), to="turtle", output=converted, base=BASE)
    mapping = write_mapping(tmp_path, "name: cups\nid: n\nfields: {t: dcterms:title}\ndc: {title: '{t}'}")
    assert store.load(write_csv(tmp_path, ["n", "t"], ["1", "杯"]), mapping).ok
    assert store.export(to="turtle", output=exported, collection="pots") == 2
    assert isomorphic(*(Graph().parse(data=each.getvalue()) for each in (converted, exported)))
    assert (store.remove("pots"), [each.name for each in store.collections()]) == (2, ["cups"])
    with pytest.raises(dalod.DalodError, match="did you mean cups"):
        store.remove("cupss")


def test_a_stream_and_a_generator_of_dicts_load_whole(tmp_path):
    store, (_, mapping) = dalod.Store(tmp_path / "store"), pots(tmp_path)
    assert store.load(io.BytesIO("n,t\n1,甲\n".encode()), mapping).written == 1
    assert store.load(({"n": n, "t": t} for n, t in ("2乙", "3丙")), mapping).written == 2
    rows = store.query("SELECT ?title { ?item dalod:id ?id; dc:title ?title } ORDER BY ?id")
    assert [str(title) for (title,) in rows] == ["甲", "乙", "丙"]


def test_a_load_attaches_a_folder_of_images(store, tmp_path, cli):
    (photos := tmp_path / "photos").mkdir()
    Image.new("RGB", (8, 8), "red").save(photos / "1.png")
    source, mapping = pots(tmp_path, *ROWS)
    assert store.load(source, mapping, images=photos).ok
    Image.new("RGB", (8, 8), "blue").save(photos / "2.png")
    Image.new("RGB", (8, 8), "green").save(photos / "stray.png")
    said = cli("load", source, "-m", mapping, "--store", store.path, "--images", photos).err
    assert "Images: 1 attached, 0 replaced, 1 unchanged, 1 unmatched, 0 refused" in said
