"""Export source fields as CSV or xlsx, edit them, and load them again."""

import csv
import io
import json
import random
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

import dalod
from dalod.cli import main
from dalod.store import loader, staff_records
from dalod.store.folder import StoreFolder

CROSSWALKS = sorted(
    path.parent for path in (Path(__file__).parents[1] / "crosswalks").glob("*/expected.json")
)
FORMATS = pytest.mark.parametrize("format", ["csv", "xlsx"])
MAPPING = """
name: pots
id: id
exclude: [SECRET-x]
fields:
  id: dcterms:identifier
  title: {property: dcterms:title, required: true}
  date: dcterms:created
  tags: {property: dcterms:subject, split: ";"}
  maker-name: dcterms:creator
  maker-role: {property: dcterms:type, of: maker-name}
  maker-alias: {property: skos:altLabel, of: maker-name}
  maker-phone: {private: true}
  site:
  open:
  shelf: {private: true}
  memo:
  note: dcterms:description
dc:
  title: "{title}"
  creator: "{maker-name} ({maker-role})"
  coverage: {value: "{site}", when: {open: "yes"}}
"""
AWKWARD = [
    *("007", "12345678901234567890", "1.10", "1e5", "1986/8/21", "民國75年8月", "71-00030", "TRUE", "#N/A"),
    *(
        "=1+1",
        "+886 2",
        "-3.5",
        "-a",
        "@SUM(A1)",
        "＝1",
        " =1",
        "\t=1",
        "'=1",
        "''-",
        "'tis",
        '="007"',
        '="a"&"b"',
    ),
    *(
        "a\nb",
        "a\r\nb",
        "a\rb",
        "a, b\nc, d",
        'a 12" ruler',
        '"',
        '"Blue" vase',
        "a,b",
        "a;b|c\td",
        " padded ",
    ),
    *("𠮷堃", "_x0041_", "a\x0bb", "<b>&amp;", "C:\\", "合計", "title", "sep=;", "a\u2028b"),
]
POT = {
    "id": "007",
    "title": "=1+1",
    "tags": "blue;SECRET-x;glazed",
    "maker": [
        {"name": "Wu", "role": "potter", "phone": "SECRET-1"},
        {"name": "Li", "alias": ["Ah Li", "Lee"]},
    ],
    "site": "SECRET-2",
    "open": "SECRET-3",
    "shelf": "SECRET-4",
    "memo": "SECRET-5",
    "note": "SECRET-x",
}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DALOD_ID_KEY", "a key for the tests")
    Path("pots.yaml").write_text(MAPPING, "utf-8")


@pytest.fixture
def store():
    store = dalod.Store("store")
    assert store.load([POT, {"id": "008", "title": "Jar", "site": "Tainan", "open": "yes"}], "pots.yaml").ok
    return store


def load(source, mapping="pots.yaml", *, update=False, clear_empty=False, **options):
    with StoreFolder("store").write(create=True) as writing:
        return loader.load(writing, source, mapping, False, options, update=update, clear_empty=clear_empty)


def stored():
    with StoreFolder("store").read() as view:
        records = staff_records.first_live(view, view.collection("pots"), 1000)
    return {
        each.id: {name: [cell[:2] for cell in cells] for name, cells in each.values.items()}
        for each in records
    }


def table(text):
    return io.BytesIO(text.encode())


def codes(report):
    return {finding.code: str(finding) for finding in report.general}


def run(*arguments, status=0):
    done = CliRunner().invoke(main, [*arguments, "--lang", "en"])
    assert done.exit_code == status, done.output
    return done.stderr


def generated(seed):
    chance = random.Random(seed)

    def some(*names):
        return {name: chance.choice(AWKWARD) for name in names if chance.random() < 0.7}

    def maker():
        return some("name", "role", "phone") | {"alias": chance.sample(AWKWARD, chance.randrange(3))}

    return [
        {
            "id": chance.choice(["{:05}", "={}", "9999999999999999{}", "1990.{}0"]).format(number),
            "title": chance.choice([text for text in AWKWARD if len(text) > 1]),
            "maker": chance.choice([maker(), [maker() for _ in range(chance.randrange(4))]]),
            **some("date", "tags", "site", "open", "shelf", "memo", "note"),
        }
        for number in range(1, 60)
    ]


@FORMATS
@pytest.mark.parametrize("seed", range(2))
def test_an_export_with_private_values_loaded_again_changes_nothing(format, seed):
    first = load(generated(seed))
    before = stored()
    assert first.added > 50
    dalod.Store("store").export(to=format, output=f"all.{format}", include_private=True)
    for options in ({}, {"update": True}, {"update": True, "clear_empty": True}):
        again = load(f"all.{format}", **options)
        assert (again.added, again.changed, again.unchanged) == (0, 0, first.added)
        assert stored() == before
        assert not {"columns-emptied", "not-mapped", "empty-kept"} & codes(again.report).keys()


@pytest.mark.parametrize("folder", CROSSWALKS, ids=lambda folder: folder.name)
def test_a_bundled_crosswalks_table_converts_to_the_same_records(folder):
    case = json.loads((folder / "expected.json").read_text("utf-8"))
    tables = {name: folder / file for name, file in case.get("tables", {}).items()}
    options = {"mapping": folder.name, "include_private": True}
    dalod.convert(folder / case["source"], to="csv,xlsx,ntriples", output="out", tables=tables, **options)
    for format in ("csv", "xlsx"):
        dalod.convert(f"out/records.{format}", to="ntriples", output="again.nt", **options)
        assert set(Path("again.nt").read_bytes().splitlines()) == set(
            Path("out/records.nt").read_bytes().splitlines()
        )


def test_other_readers_see_text_and_no_formula(store):
    store.export(to="csv,xlsx", output="out", include_private=True)
    header, first, _ = CalamineWorkbook.from_path("out/records.xlsx").get_sheet_by_index(0).to_python()
    row = dict(zip(header, first, strict=True))
    assert (row["id"], row["title"], row["maker-name[#2]"], row["maker-alias[#2.2]"]) == (
        "007",
        "=1+1",
        "Li",
        "Lee",
    )
    sheet = openpyxl.load_workbook("out/records.xlsx").active
    assert {cell.data_type for cells in sheet for cell in cells if cell.value} == {"s"}
    assert sheet.column_dimensions["A"].number_format == "@"
    text = Path("out/records.csv").read_text("utf-8")
    assert text[0] == "\ufeff"
    assert next(csv.DictReader(io.StringIO(text[1:]))) == row | {"title": "'=1+1"}


def test_a_public_table_has_only_what_the_graph_shows(store):
    store.export(to="csv,ntriples", output="out")
    dalod.convert([POT], "pots.yaml", to="csv", output="one.csv")
    text = Path("out/records.csv").read_text("utf-8-sig")
    assert "SECRET" not in text + Path("one.csv").read_text("utf-8")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(row["tags"], row["site"]) for row in rows] == [("blue;;glazed", ""), ("", "Tainan")]
    assert not {"shelf", "memo", "maker-phone"} & rows[0].keys()
    dalod.convert("out/records.csv", "pots.yaml", to="ntriples", output="again.nt")
    assert set(Path("again.nt").read_bytes().splitlines()) == set(
        Path("out/records.nt").read_bytes().splitlines()
    )


@FORMATS
def test_an_update_from_a_public_table_keeps_what_is_not_public(store, format):
    before = stored()
    store.export(to=format, output=f"public.{format}")
    assert load(f"public.{format}", update=True).unchanged == 2
    assert stored() == before


def test_a_table_without_its_key_warns():
    Path("pots.yaml").write_text(MAPPING.replace("id: id", "id: shelf"), "utf-8")
    assert (
        "cannot be loaded back"
        in codes(dalod.convert([POT], "pots.yaml", to="csv", output="a.csv"))["no-key"]
    )
    load([POT])
    with pytest.warns(UserWarning, match="lacks the key shelf"):
        dalod.Store("store").export(to="csv", output="a.csv")
    export = "export", "--store", "store", "--to", "csv", "-o", "a.csv"
    assert "cannot be loaded back" in run(*export)
    assert run(*export, "--include-private") == "1 written\n"


def test_records_whose_ids_come_from_their_content_load_back_unedited():
    load(table("title,memo\nBowl,a\nJar,b\n"))
    with pytest.warns(UserWarning, match="has no key"):
        dalod.Store("store").export(to="csv", output="a.csv", include_private=True)
    assert load("a.csv").unchanged == 2


def test_a_link_to_a_private_id_is_not_in_a_public_table():
    text = MAPPING.replace("id: id", "id: shelf").replace(
        "memo:", "memo: {property: dcterms:isPartOf, type: item}"
    )
    Path("pots.yaml").write_text(text, "utf-8")
    dalod.convert([POT, {"title": "Set", "shelf": POT["memo"]}], "pots.yaml", to="csv", output="a.csv")
    assert "SECRET" not in Path("a.csv").read_text("utf-8")


def test_gathered_columns_survive_an_export_and_replace_the_field_in_an_update():
    Path("pots.yaml").write_text(MAPPING.replace('split: ";"', "gather: true"), "utf-8")
    load(table("id,title,tags 1,tags 2,tags 3\n1,Bowl,a,b,c\n"))
    dalod.Store("store").export(to="csv", output="a.csv")
    assert load("a.csv").unchanged == 1
    load(table("id,tags 1,tags 2\n1,b,c\n"), update=True, clear_empty=True)
    assert stored()["1"]["tags"] == [("b", (0,)), ("c", (1,))]


def test_a_lone_record_under_numbered_columns_is_not_taken_for_a_header():
    record = {"id": "a1", "title": ["Bowl", "Cup"], "tags": ["Tags"], "memo": ["Old"], "note": ["Note"]}
    dalod.convert([record], "pots.yaml", to="csv", output="a.csv", include_private=True)
    assert [item.dc["title"] for item in dalod.items("a.csv", "pots.yaml")] == [["Bowl", "Cup"]]


def test_several_collections_get_a_file_each(store):
    store.load([POT], "pots.yaml", collection="陶/罐")
    with pytest.raises(dalod.DalodError, match="--collection"):
        store.export(to="csv", output="all.csv")
    assert store.export(to="csv", output="out/") == 3
    assert sorted(path.name for path in Path("out").iterdir()) == ["pots.csv", "陶%2F罐.csv"]


def test_what_cannot_be_a_table_is_refused(store):
    with pytest.raises(dalod.DalodError, match="csv and xlsx only"):
        store.export(to="csv,turtle", output="out", include_private=True)
    store.export(to="turtle", output="rdf.ttl")
    store.load("rdf.ttl")
    with pytest.raises(dalod.DalodError, match="without a mapping"):
        store.export(to="csv", output="a.csv", collection="rdf")
    for mapping in (None, "pots.yaml"):
        with pytest.raises(dalod.DalodError, match="without a mapping"):
            dalod.convert("rdf.ttl", mapping, to="csv", output="a.csv")
    assert not Path("a.csv").exists()


def test_an_update_changes_only_the_files_columns_and_adds_new_ids(store):
    before = stored()
    Path("some.csv").write_text("id,title,maker-name[#2]\n007,Bowl,Lin\n009,Cup,\n010,,Ho\n")
    said = run("load", "some.csv", "-m", "pots.yaml", "--store", "store", "--update", status=1)
    assert "1 added, 1 changed, 0 unchanged" in said
    before["007"] |= {"title": [("Bowl", ())], "maker-name": [("Wu", (0,)), ("Lin", (1,))]}
    assert stored() == before | {"009": {"id": [("009", ())], "title": [("Cup", ())]}}


def test_a_plain_column_updates_a_groups_first_repetition(store):
    store.load(table("id,maker-name\n007,Ho\n"), "pots.yaml", update=True)
    assert stored()["007"]["maker-name"] == [("Ho", (0,)), ("Li", (1,))]


def test_an_empty_cell_erases_only_with_clear_empty(store):
    report = store.load(table("id,shelf,title\n007,,Bowl\n"), "pots.yaml", update=True)
    assert "shelf" in codes(report)["empty-kept"]
    assert "shelf" in stored()["007"]
    store.load(table("id,shelf,title\n007,,Bowl\n008,A,\n"), "pots.yaml", update=True, clear_empty=True)
    assert "shelf" not in stored()["007"]
    # The merged record has no title, so it is rejected and stays as it was.
    assert stored()["008"].keys() == {"id", "title", "site", "open"}


def test_an_update_needs_the_id(store):
    with pytest.raises(dalod.DalodError, match="by id, which the file lacks"):
        store.load(table("title,note\nBowl,x\n"), "pots.yaml", update=True)
    with pytest.raises(dalod.DalodError, match="for --update only"):
        store.load([POT], "pots.yaml", clear_empty=True)


def test_a_load_warns_of_the_columns_that_it_empties(store):
    warning = codes(store.load(table("id,title\n008,Jug\n"), "pots.yaml"))["columns-emptied"]
    assert "empties them: site, open." in warning
    assert "--update" in warning
    assert "columns-emptied" not in codes(store.load(table("id,title\n008,Ewer\n011,Cup\n"), "pots.yaml"))
