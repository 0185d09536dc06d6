"""The keys `withhold` and `images`, and the column `dalod:withheld`."""

import re
from pathlib import Path

import pytest
import yaml

import dalod
from dalod.core import item
from dalod.core.errors import MappingError
from dalod.core.records import SourceRecord
from dalod.core.terms import iri
from dalod.mapping.identity import Identifier
from dalod.mapping.images import image_entries, without_restricted_images
from dalod.mapping.lift.lifter import Lifter
from dalod.mapping.load import load_mapping
from dalod.mapping.rdf_items import lower
from dalod.mapping.withhold import suggested_rule
from dalod.store.portable_mapping import portable
from tests.records import write_csv, write_mapping

TRUE = ('"true"^^<http://www.w3.org/2001/XMLSchema#boolean>',)
ITEM = "<urn:item>"
CODES = "code_lists: {states: {terms: {draft: {also: d}, done: }}}\n"


def repeated(*texts):
    return tuple((text, (index,), "") for index, text in enumerate(texts) if text)


def lifted(mapping, *records):
    names, cells = [tuple(each) for each in records], [list(each.values()) for each in records]
    batch = Lifter(mapping, "urn:c").lift([ITEM] * len(records), {}, {}, names, cells)
    return [batch.one(row) for row in range(len(records))]


def marks(mapping, *records):
    found = lifted(mapping, *records)
    public, full = ([each[part][ITEM].get(item.WITHHELD) for each in found] for part in (0, 1))
    assert public == full and set(public) <= {TRUE, None}
    return list(map(bool, public))


@pytest.fixture(scope="module")
def papercuts():
    return load_mapping("nmh-papercuts")


@pytest.mark.parametrize(
    ("fields", "rule", "held", "public"),
    [
        ("a: {private: true}", "{a: draft}", [" ＤＲＡＦＴ\u200b", repeated("x", "draft")], ["", "drafted"]),
        ("a: {}", "{a: 0}", ["0", "0.0"], ["1", ""]),
        ("a: {exclude: x}", "a", ["x", "不詳", "y"], ["", " ", "0"]),
        ("a: {lookup: {1: draft, x: ''}, otherwise: done}", "{a: [draft, x]}", ["1", "x", "draft"], ["2"]),
        ("a: {split: ;, transform: html-to-text}", "{a: 0}", ["<p>1;0</p>"], ["<p>10</p>"]),
        ("a: {codes: states}", "{a: d}", ["draft", "D"], ["done"]),
        ("a: , copy: {value: '{a}', codes: states}", "{a: draft}", ["d"], ["done"]),
        ("a: , made: {value: 'is {a}'}", "{made: is 0}", ["0"], ["1"]),
        ("a: {aliases: other}", "{Other: x}", ["x"], ["y"]),
        ("a: {type: date}", "{a: 1986-08-21}", ["1986/8/21"], ["1986"]),
        ("a: {}", "{a: [x, '']}", ["", "x"], ["y"]),
    ],
)
def test_cleaning_hides_no_match(tmp_path, fields, rule, held, public):
    mapping = load_mapping(write_mapping(tmp_path, f"{CODES}fields: {{{fields}}}\nwithhold: {rule}"))
    records = [{"a": cell} for cell in (*held, *public)]
    expected = [True] * len(held) + [False] * len(public)
    assert marks(mapping, *records) == marks(portable(mapping, None).mapping(), *records) == expected
    assert mapping.withhold_fields == ("a",)


def test_a_failing_transform_withholds(tmp_path, monkeypatch):
    mapping = load_mapping(write_mapping(tmp_path, "fields: {a: {transform: half-width}}\nwithhold: {a: x}"))
    monkeypatch.setattr("dalod.mapping.transforms.registry.Transform.load", lambda self: len)
    assert marks(mapping, {"a": "y"}, {"a": ""}) == [True, False]


def test_any_rule_suffices_and_a_child_keeps_its_parents(tmp_path):
    write_mapping(tmp_path, "fields: {a: , b: , c: }\nwithhold: {a: x, b: y}", "parent.yaml")
    mapping = load_mapping(write_mapping(tmp_path, "extends: parent.yaml\nwithhold: c"))
    assert marks(mapping, {"a": "x", "b": "y"}, {"a": "x"}, {"c": "z"}) == [True, False, True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("withhold: {staus: x}", "did you mean status"),
        ("withhold: [{}]", "names no field"),
        ("images: {restricted: {when: []}}", "names no field"),
        ("images: {description: staus}", "did you mean status"),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, text, message):
    with pytest.raises(MappingError, match=message) as caught:
        load_mapping(write_mapping(tmp_path, f"fields:\n  status:\n{text}"))
    assert caught.value.position.line == 3


@pytest.mark.parametrize("declared", ["", ", 'dalod:withheld': "])
def test_the_column_withholds_and_changes_no_derived_id(tmp_path, declared):
    mapping = load_mapping(write_mapping(tmp_path, f"fields: {{a: dcterms:title{declared}}}"))
    records = [{"a": "t", "dalod:withheld": text} for text in ("true", "?", "No", "0", "")]
    assert marks(mapping, *records) == [True, True, False, False, False]
    identify = Identifier(mapping, None, "urn:c", "c", bytes).identify
    sources = (SourceRecord("", 1, "", "row", tuple(each), list(each.values()), 0) for each in records)
    assert len({identify(each).id for each in sources}) == 1


def test_the_column_is_no_unmapped_field(tmp_path):
    source = write_csv(tmp_path, ["a", "dalod:withheld", "b"], ["t", "no", "u"])
    report = dalod.validate(source, write_mapping(tmp_path, "dc: {title: '{a}'}"))
    (note,) = [str(each.message) for each in report.findings() if each.code == "not-mapped"]
    assert "withheld" not in note


@pytest.mark.parametrize(("value", "kept"), [('"1"', TRUE), ('"false"', None)])
def test_rdf_keeps_its_mark(value, kept):
    graph = {ITEM: {item.WITHHELD: (value,), item.PRIVATE_PROPERTY: (item.WITHHELD,)}}
    assert lower(graph, "urn:c").public[ITEM].get(item.WITHHELD) == kept


def test_the_suggested_rule_is_the_manuals(tmp_path, papercuts):
    page = (Path(__file__).parents[2] / "docs/how-to/papercuts.md").read_text("utf-8")
    text = re.search(r"```yaml\n(extends: nmh-papercuts\nwithhold:.*?)```", page, re.DOTALL)[1]
    assert suggested_rule("nmh-papercuts")[0] == yaml.safe_load(text)["withhold"]
    assert suggested_rule("tate") is None and not papercuts.withhold
    records = [{"建檔紀錄-著錄狀態": state} for state in ("著錄中", "校對完成", "")]
    records.append({"異動紀錄-註銷-註銷日期": "不詳"})
    assert marks(load_mapping(write_mapping(tmp_path, text)), *records) == [True, False, False, True]


@pytest.mark.parametrize("files", [repeated("a.jpg", "b.jpg", "c.jpg"), ""])
def test_a_restricted_paper_cut_image_leaves_the_public_graph(papercuts, files):
    record = {
        "影像檔-檔名": files,
        "影像檔-使用權限": repeated("館內", " 一般", ""),
        "影像檔-影像格式": repeated("JPG", "JPG", ""),
        "影像檔-圖檔說明": repeated("SECRET", "front", "back"),
        "縮圖網址": "https://example.org/SECRET.jpg",
    }
    one, other = lifted(papercuts, record, record | {"影像檔-使用權限": "一般"})
    assert "SECRET" not in repr(one.public) and "front" in repr(one.public) and "back" in repr(one.public)
    assert [len(graph[ITEM][iri("cdwa:image")]) for graph in (one.public, one.full, other.public)] == [
        2,
        3,
        3,
    ]
    assert item.ICON in one.full[ITEM] and item.ICON in other.public[ITEM]
    again = lower(one.full, "urn:c").public
    assert "SECRET" not in repr(again) and iri("cdwa:image") not in again[ITEM]
    cells = {name: ((cell, (), ""),) if isinstance(cell, str) else cell for name, cell in record.items()}
    kept = repr(without_restricted_images(papercuts, cells))
    assert "SECRET" not in kept and "front" in kept
    if files:
        expected = [("a.jpg", "SECRET", True), ("b.jpg", "front", False), ("c.jpg", "back", False)]
        assert image_entries(papercuts, tuple(record), list(record.values())) == expected


def test_split_cells_are_restricted_by_position(tmp_path):
    text = """
        fields: {file: {split: ;, private: true}, note: {split: ;}, use: {split: ;}}
        dc: {description: "Picture: {note}"}
        images: {file: "{file}", caption: "View: {note}", restricted: {unless: {use: open}}, description: note}
    """
    mapping = load_mapping(write_mapping(tmp_path, text))
    record = {"file": "a;b;c", "note": "x;y;z", "use": "staff;Open"}
    assert lifted(mapping, record)[0].public[ITEM][iri("dc:description")] == ('"Picture: y"',)
    expected = [("a", "View: x", True), ("b", "View: y", False), ("c", "View: z", True)]
    assert image_entries(mapping, tuple(record), list(record.values())) == expected
    assert image_entries(mapping, ("file", "use"), ["a;a", "open;staff"]) == [("a", "", True)] * 2


def test_without_the_key_dacatalog_names_the_images(tmp_path):
    mapping = load_mapping(write_mapping(tmp_path, "dacatalog: {image: '{a}.tif', icon: '{b}'}"))
    found = [image_entries(mapping, ("a", "b"), cells) for cells in (["1", "x"], ["", "x"], ["", ""])]
    assert found == [[("1.tif", "", False)], [("x", "", False)], []]


def test_a_private_field_gives_no_caption(tmp_path):
    mapping = load_mapping(
        write_mapping(tmp_path, "fields: {b: {private: true}}\nimages: {file: '{a}', caption: '{b}'}")
    )
    assert image_entries(mapping, ("a", "b"), ["1.jpg", "secret"]) == [("1.jpg", "", False)]
