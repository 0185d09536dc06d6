import io
import json
import shutil

import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dalod
from dalod.core.bundled import bundled
from dalod.mapping.load import load_mapping
from dalod.store import exporter, maintenance
from dalod.store.record_codec import SOURCE, unpack
from tests.records import WORKED_EXAMPLES, write_mapping
from tests.store.stores import changes, pots, quads, titles


def counts(loaded):
    return loaded.added, loaded.changed, loaded.unchanged, loaded.withdrawn, loaded.report.rejected


def test_loading_again_updates_what_changed_and_leaves_the_rest(tmp_path, load):
    assert counts(load(*pots(tmp_path, "1甲", "2乙", "3丙"))) == (3, 0, 0, 0, 0)
    assert counts(load(*pots(tmp_path, "1甲", "2丁", "4戊"))) == (1, 1, 1, 0, 0)
    assert titles(load.store) == {"1": "甲", "2": "丁", "3": "丙", "4": "戊"}
    assert changes(load.store) == {"1": (1, False), "2": (2, False), "3": (1, False), "4": (2, False)}


def test_a_private_change_is_kept_and_moves_no_datestamp(tmp_path, load):
    load(*pots(tmp_path, ["1", "甲", "", "", "", "SECRET-A"]))
    assert counts(load(*pots(tmp_path, ["1", "甲", "", "", "", "SECRET-B"]))) == (0, 0, 1, 0, 0)
    assert changes(load.store) == {"1": (1, False)}
    with load.store.read() as view:
        ((source,),) = view.db.execute(f"SELECT {SOURCE} FROM contents")
    assert unpack(source)["fields"]["shelf"] == "SECRET-B"
    assert "SECRET" not in str(quads(load.store))


def test_a_changed_mapping_changes_only_the_records_that_it_affects(tmp_path, load):
    source, mapping = pots(tmp_path, "1甲", ["2", "乙", "窯"])
    load(source, mapping)
    mapping.write_text(mapping.read_text("utf-8").replace('"{t}"', '"{t}（{by}）"'), "utf-8")
    assert counts(load(source, mapping)) == (0, 1, 1, 0, 0)
    assert titles(load.store) == {"1": "甲", "2": "乙（窯）"}


def test_replace_leaves_tombstones_and_a_rejected_record_keeps_its_last_good_version(tmp_path, load):
    load(*pots(tmp_path, "1甲", "2乙", "3丙"))
    load(*pots(tmp_path, "9壬"), collection="other")
    assert counts(load(*pots(tmp_path, "1甲", "2"), replace=True)) == (0, 0, 1, 1, 1)
    assert titles(load.store) == {"1": "甲", "2": "乙", "9": "壬"}
    assert changes(load.store)["3"] == (3, True)
    assert counts(load(*pots(tmp_path, "3丙"))) == (1, 0, 0, 0, 0)
    assert changes(load.store)["3"] == (4, False)


def test_replace_withdraws_nothing_while_a_record_cannot_be_identified(tmp_path, load):
    load(*pots(tmp_path, "1甲", "2乙"))
    loaded = load(*pots(tmp_path, "1甲", ["", "乙"]), replace=True)
    assert titles(load.store) == {"1": "甲", "2": "乙"}
    assert "not-withdrawn" in [finding.code for finding in loaded.report.general]


def test_a_removed_collection_leaves_only_tombstones(tmp_path, load):
    load(*pots(tmp_path, ["1", "甲", "窯", "1900", "", "", "F", "V"]))
    assert maintenance.remove(load.store, "pots") == 1
    assert (quads(load.store), changes(load.store)) == (set(), {"1": (2, True)})


rows = st.tuples(
    *map(
        st.sampled_from,
        (["甲", "乙", ""], ["A", "B", ""], ["1900", "1901", ""], ["5.50", "5.5", ""], "s", "FG", ["V", ""]),
    )
)
sources = st.dictionaries(st.sampled_from("1234"), rows, min_size=1)


@settings(max_examples=20)
@given(st.lists(st.tuples(sources, st.booleans()), min_size=2, max_size=4))
def test_after_any_loads_the_graph_is_that_of_converting_the_live_records(tmp_path, load, steps):
    shutil.rmtree(load.store.folder, ignore_errors=True)
    live = {}
    for source, replace in steps:
        load(*pots(tmp_path, *([id, *row] for id, row in source.items())), replace=replace)
        live = {id: row for id, row in live.items() if id in source or not replace}
        live |= {id: row for id, row in source.items() if row[0]}
    expected, out = pyoxigraph.Store(), io.BytesIO()
    if live:
        dalod.convert(*pots(tmp_path, *([id, *row] for id, row in live.items())), to="ntriples", output=out)
    expected.load(
        out.getvalue(),
        pyoxigraph.RdfFormat.N_TRIPLES,
        to_graph=pyoxigraph.NamedNode("https://example.org/pots"),
    )
    assert quads(load.store) == set(expected)


def test_a_large_change_gives_the_same_graph_as_a_first_load(tmp_path, load):
    many = [[str(n), f"甲{n}", f"窯{n % 7}"] for n in range(3600)]
    load(*pots(tmp_path, *many), jobs=2)
    assert counts(load(*pots(tmp_path, *many[:50]), replace=True)) == (0, 0, 50, 3550, 0)
    assert titles(load.store) == {id: title for id, title, _ in many[:50]}


@pytest.mark.parametrize("format", ["dc", "dacatalog", "cdwalite"])
def test_export_gives_the_xml_of_convert(load, format):
    cases = [
        (path.parent / json.loads(path.read_bytes())["source"], path.parent.name)
        for path in WORKED_EXAMPLES.glob("*/expected.json")
    ]
    for source, mapping in cases:
        load(source, mapping)
        converted, exported = io.BytesIO(), io.BytesIO()
        dalod.convert(source, mapping, to=format, output=converted)
        exporter.export(load.store, [format], exported, "utf-8", [mapping])
        assert exported.getvalue() == converted.getvalue()


def test_a_whole_source_gives_the_order_and_a_part_adds_to_the_end(tmp_path, load):
    load(*pots(tmp_path, "1甲", "2乙"))
    load(*pots(tmp_path, "2乙", "3丙", "1甲"))
    load(*pots(tmp_path, "0丁", "3戊"))
    assert list(titles(load.store)) == ["2", "3", "1", "0"]


def test_a_store_keeps_its_base_and_its_key(tmp_path, load, monkeypatch):
    source, _ = pots(tmp_path, "1甲")
    mapping = write_mapping(tmp_path, "id: n\nfields: {n: {private: true}}\ndc: {title: '{t}'}")
    load(source, mapping, base="https://m.example/id")
    monkeypatch.setenv("DALOD_ID_KEY", "another key")
    assert counts(load(source, mapping)) == (0, 0, 1, 0, 0)
    assert {quad.graph_name.value for quad in quads(load.store)} == {"https://m.example/id/own"}
    with pytest.raises(dalod.DalodError, match="cannot change"):
        load(source, mapping, base="https://other.example/")


def test_the_stored_mapping_stands_alone(tmp_path, load):
    source, parent = pots(tmp_path, "1甲")
    (tmp_path / "rules.ttl").write_bytes(bundled("shapes")["basic"].read_bytes())
    load(source, write_mapping(tmp_path, f"extends: {parent.name}\nshapes: rules.ttl", "child.yaml"))
    with load.store.read() as view:
        ((yaml, files),) = view.db.execute("SELECT yaml, files FROM mappings")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    for name, text in {"kept.yaml": yaml, **json.loads(files)}.items():
        (elsewhere / name).write_text(text, "utf-8")
    assert load_mapping(elsewhere / "kept.yaml").fields["shelf"].private
    assert counts(load(source, elsewhere / "kept.yaml")) == (0, 0, 1, 0, 0)


def test_rdf_from_elsewhere_keeps_its_blank_nodes_apart(tmp_path, load):
    for name in ("甲", "乙"):
        (tmp_path / "in.ttl").write_text(
            "@prefix d: <http://purl.org/dc/terms/> . @prefix r: <http://www.w3.org/2000/01/rdf-schema#> .\n"
            f'[] d:identifier "{name}" ; d:title "{name}" ; d:creator [ r:label "{name}窯" ] .',
            "utf-8",
        )
        load(tmp_path / "in.ttl")
    assert titles(load.store) == {"甲": "甲", "乙": "乙"}
    assert (
        len({quad.object for quad in quads(load.store) if quad.predicate.value.endswith("terms/creator")})
        == 2
    )
