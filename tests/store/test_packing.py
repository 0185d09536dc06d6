"""Packing and indexing records by batch gives what doing so one by one would, and can be undone."""

import json
import pickle
import sqlite3
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from zstandard import ZstdError

from dalod.core.graphs import Graphs
from dalod.core.terms import iri
from dalod.run.task import Task
from dalod.store import graph_codec, record_codec, staff_records
from dalod.store.bulk_rows import execute_for_rows
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.loader import load
from dalod.store.numbered_nodes import NumberedNodes
from dalod.store.search import index_entry, link_writer, tokens
from dalod.store.search.searched_texts import searched_columns, searched_texts
from tests.records import write_mapping

TITLE, CREATOR, PART_OF = map(iri, ("dc:title", "dcterms:creator", "dcterms:isPartOf"))
LABEL, BORN = iri("rdfs:label"), iri("cdwa:birthPlace")
GRAPHS = [
    {
        "<urn:a>": {TITLE: ('"荷花"@zh', '"Lotus"'), CREATOR: ("<urn:maker>",), "<urn:p>": ('"a\\nb"',)},
        "<urn:maker>": {LABEL: ('"張大千"',), BORN: ("<urn:place>",)},
        "<urn:place>": {LABEL: ('"內江"',), PART_OF: ("<urn:place>",)},
    },
    # The same maker is described in another way, and then not at all.
    {
        "<urn:b>": {"<urn:p>": ('"https://a.example/"', '"b"'), CREATOR: ("<urn:maker>", '"佚名"')},
        "<urn:maker>": {LABEL: ('"張爰"',)},
    },
    {"<urn:c>": {CREATOR: ("<urn:maker>",), PART_OF: ("<urn:place>",)}},
]


def test_a_graph_unpacks_as_it_was_however_it_was_packed():
    graphs = Graphs.of(GRAPHS)
    by_batch = graph_codec.pack_graphs(graphs, NumberedNodes.of(graphs))
    for graph, packed in zip(GRAPHS, by_batch, strict=True):
        for blob in (packed, graph_codec.pack_graph(graph), zlib.compress(json.dumps(graph).encode())):
            assert list(graph_codec.unpack_graph(blob).items()) == list(graph.items())
            assert graph_codec.unpack_item(blob) == next(iter(graph.values()))
            assert graph_codec.same_graph(blob, packed)
    with pytest.raises(ZstdError):
        graph_codec.unpack_graph(by_batch[0][:-5])


def test_a_stored_graph_keeps_its_meaning():
    blob = bytes.fromhex("28b52ffd2433a50000583c75726e3a61700022782202005c0780714c115e595666")
    assert graph_codec.unpack_graph(blob) == {
        "<urn:a>": {iri("rdf:type"): (iri("dalod:Item"),), iri("cdwa:creditLine"): ('"x"',)}
    }


@pytest.mark.parametrize(
    ("names", "values"),
    [
        (("題名", '100% "%s"'), ["碗\n\\ %s", "\ud800\0"]),
        (("a", "b", "a"), ["1", "2", "3"]),
        (("a",), [(("1", 0, "zh"),)]),
        ((), []),
    ],
)
def test_a_rows_digest_is_of_its_json(names, values):
    source = {"kind": "row", "fields": dict(zip(names, values, strict=True))}
    text = json.dumps(source, ensure_ascii=False, separators=(",", ":"))
    task = Task("row", names, values, None, "<urn:a>", "a")
    assert record_codec._source_json(task) == text.encode(errors="backslashreplace")


def test_packed_records_arrive_from_a_worker_as_they_were():
    records = record_codec.pack_records([(graph, {"a": "b"}, ()) for graph in GRAPHS])
    assert repr(pickle.loads(pickle.dumps(record_codec._PackedBatch(records)))) == repr(records)


def test_a_records_entry_does_not_depend_on_its_batch():
    graphs = Graphs.of(GRAPHS)
    assert index_entry.entries(graphs) == [index_entry.entries(Graphs.of([each]))[0] for each in GRAPHS]
    columns = searched_columns(graphs, NumberedNodes.of(graphs))
    for row, graph in enumerate(GRAPHS):
        found = {(element, term) for element, column in columns.items() for term in column[row]}
        assert found == {(element, term) for element, _, term in searched_texts(graph)}


@settings(max_examples=150, deadline=None)
@given(
    st.lists(st.text("青後裏か\u3099ᄀ\u1161\ue000𠀀、。，;: \n\x1c\1\2-_aßØé\u0301Ｃ0９٣²½ⅷ", max_size=8))
)
def test_splitting_many_texts_gives_the_words_of_each(texts):
    spaced = tokens.spaced_words(texts)
    assert [spaced[text] for text in texts] == [" ".join(["", *tokens.words(text), ""]) for text in texts]


def test_rows_with_none_and_bytes_arrive_as_they_are():
    rows = [(None, b"", 1.5, b"a"), (0, b"\0b", None, None)]
    db = sqlite3.connect(":memory:")
    db.execute("CREATE TABLE t (a, b, c, d)")
    execute_for_rows(db, "INSERT INTO t VALUES (?, ?, ?, ?)", rows)
    assert db.execute("SELECT * FROM t").fetchall() == rows
    db.close()


@pytest.fixture
def load_rows(tmp_path):
    """Return a function that loads the rows of a CSV file into one store, and returns the store."""
    fields = "{id: dcterms:identifier, title: dcterms:title, maker: dcterms:creator}"
    mapping = write_mapping(tmp_path, f"name: pots\nid: id\nfields: {fields}")
    store = StoreFolder(tmp_path / "store")

    def load_rows(*rows):
        (tmp_path / "pots.csv").write_text("\n".join(["id,title,maker", *rows]), encoding="utf-8")
        with store.write(create=True) as writing:
            writing.triples.defer = True
            load(writing, tmp_path / "pots.csv", mapping, False, {"jobs": 1, "keep_rejected": True})
        return store

    return load_rows


def test_short_and_long_rows_keep_their_values(load_rows):
    titles = ["碗", "long " * 200 + "end", "a\\u0000b"]
    with load_rows(*(f"{id},{title}," for id, title in enumerate(titles))).read() as view:
        [records] = staff_records.in_batches(view, view.collection("pots"), [1, 2, 3])
        assert view.db.execute("SELECT count(*) FROM headers").fetchone() == (1,)
    assert [record.values["title"][0][0] for record in records] == titles


def test_nodes_that_are_saved_in_several_rounds_are_counted_once(load_rows, monkeypatch):
    monkeypatch.setattr(link_writer, "_MOST_WAITING", 1)
    with load_rows(*(f"{id},cup,maker {id % 2}" for id in range(600))).read() as view:
        assert [node.records for node in view.links.named(["maker 0", "maker 1"])] == [300, 300]


@pytest.mark.parametrize("folding_changed", [False, True])
def test_a_withheld_records_words_leave_the_index(load_rows, monkeypatch, folding_changed):
    store = load_rows("1,celadon cup,Wang", "2,white cup,Wang")
    if folding_changed:
        monkeypatch.setattr(tokens, "normalise", lambda text: text.lower().replace("celadon", "green"))
    with store.write() as writing:
        writing.withhold(writing.collection("pots"), [1], Hold.BY_STAFF)
    with store.read() as view:
        assert not view.text_index.has_match("celadon", "")
        assert view.text_index.matching_rows("words", "cup", "title") == [2 << 4]
        assert [node.records for node in view.links.named(["Wang"])] == [1]
