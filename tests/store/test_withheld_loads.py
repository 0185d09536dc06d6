"""Loading and exporting withheld records. A load fails closed."""

import csv
import io

import pytest

import dalod
from dalod.store import edits, loader, staff_records
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from tests.records import write_csv, write_mapping
from tests.store.stores import titles

PLAIN = """
    name: pots
    id: n
    fields:
      t: dcterms:title
      made: {property: dcterms:created, type: date}
      state: {private: true}
    dc: {title: "{t}"}
"""
RULED = PLAIN + "    withhold: {state: [draft]}\n"


class Pots:
    """A store of one collection, loaded from rows such as "1,Bowl,done"."""

    def __init__(self, folder):
        self.folder = folder
        self.store = StoreFolder(folder / "store")
        self.api = dalod.Store(folder / "store")

    def load(self, *rows, header="n,t,state", mapping=RULED, **given):
        source = write_csv(self.folder, *(row.split(",") for row in (header, *rows)))
        with self.store.write(create=True) as writing:
            path = write_mapping(self.folder, mapping)
            loaded = loader.load(writing, source, path, False, {"collection": "pots"}, **given)
        counts = (loaded.added, loaded.changed, loaded.unchanged, loaded.kept, loaded.withheld)
        assert min(counts) >= 0
        assert sum(counts) + loaded.report.rejected == loaded.report.read
        return loaded

    def public(self):
        return titles(self.store)

    def change(self, key, action):
        with self.store.write() as writing:
            collection = writing.collection("pots")
            action(writing, collection, [staff_records.with_key(writing, collection, key).serial])

    def hold(self, key):
        self.change(key, lambda writing, *which: writing.withhold(*which, Hold.BY_STAFF))

    def mark_edited(self, key):
        self.change(key, lambda writing, _, serials: edits.mark_edited(writing, serials))

    def table(self, **options):
        count = self.api.export(to="csv", output=(out := io.BytesIO()), **options)
        rows = list(csv.DictReader(io.StringIO(out.getvalue().decode("utf-8-sig"))))
        assert count == len(rows)
        return rows


@pytest.fixture
def pots(tmp_path):
    pots = Pots(tmp_path)
    loaded = pots.load("1,Bowl,done", "2,Jar,done", "3,Cup,draft")
    assert (loaded.added, loaded.withheld, loaded.taken_down, loaded.report.ok) == (2, 1, 0, True)
    return pots


def test_the_rule_takes_records_down_and_publishes_them(pots, cli):
    assert pots.public() == {"1": "Bowl", "2": "Jar"}
    loaded = pots.load("1,Bowl,draft", "2,Jar,done", "3,Cup,done")
    assert (loaded.changed, loaded.unchanged, loaded.withheld, loaded.taken_down) == (1, 1, 1, 1)
    assert pots.public() == {"2": "Jar", "3": "Cup"}
    write_csv(pots.folder, ["n", "t", "state"], ["2", "Jar", "draft"], ["3", "Cup", "draft"])
    said = cli("load", "records.csv", "-m", "own.yaml", "--store", "store", cwd=pots.folder).err
    assert "0 withdrawn, 2 withheld\n2 records that were public are now withheld." in said
    assert [(each.records, each.withheld) for each in pots.api.collections()] == [(0, 3)]
    assert cli("collections", "--store", pots.store.folder).out.split() == [
        "pots",
        "0",
        "pots",
        "(3",
        "withheld)",
    ]


def test_a_rejected_version_takes_the_stored_one_down_until_a_good_one_comes(pots):
    loaded = pots.load("1,,draft")
    assert (loaded.report.rejected, loaded.withheld, loaded.taken_down) == (1, 0, 1)
    pots.load("1,,done")
    pots.load("1,Dish", header="n,t", update=True)
    pots.load("1,Dish,", update=True)
    assert pots.public() == {"2": "Jar"}
    pots.load("1,done", header="n,state", update=True)
    assert pots.public() == {"1": "Dish", "2": "Jar"}


def test_an_edit_is_kept_and_taken_down(pots):
    pots.mark_edited("1")
    assert pots.load("1,Dish,draft").taken_down == 1
    assert pots.public() == {"2": "Jar"}
    assert pots.load("1,Dish,done").kept == 1
    assert pots.public() == {"1": "Bowl", "2": "Jar"}


def test_a_second_row_with_the_same_id_can_withhold_the_record(pots):
    for _ in range(2):
        pots.load("1,Dish,done", "1,Dish,draft")
        assert pots.public() == {"2": "Jar"}


def test_a_source_without_the_column_needs_update_and_adds_no_record(pots):
    rows = "1,Dish", "3,Mug", "4,Lid"
    with pytest.raises(dalod.DalodError, match="lacks state"):
        pots.load(*rows, header="n,t")
    assert pots.public() == {"1": "Bowl", "2": "Jar"}
    report = pots.load(*rows, header="n,t", update=True).report
    assert [(each.record, each.code) for each in report.findings() if each.severity == "error"] == [
        ("4", "withhold-unknown")
    ]
    assert pots.public() == {"1": "Dish", "2": "Jar"}


def test_a_changed_rule_reaches_the_records_that_the_load_leaves_alone(pots):
    assert pots.load("4,Lid,draft", mapping=RULED.replace("draft", "done")).taken_down == 2
    assert pots.public() == {"3": "Cup", "4": "Lid"}
    pots.load("5,Pan,done", mapping=PLAIN)
    assert list(pots.public()) == ["1", "2", "3", "4", "5"]
    pots.load("6,Wok,done", mapping=RULED.replace("name: pots", "name: other"))
    assert list(pots.public()) == ["1", "2", "5", "6"]


def test_no_load_lifts_the_staffs_hold(pots):
    pots.hold("1")
    pots.load("1,,draft")
    pots.load("1,Dish,done,no", header="n,t,state,dalod:withheld", overwrite_edits=True)
    assert pots.public() == {"2": "Jar"}


def test_the_quality_page_counts_no_withheld_record(pots):
    pots.hold("1")
    rows = "1,Bowl,done,soon", "2,Jar,done,soon", "3,Cup,draft,soon", "4,,draft,"
    assert pots.load(*rows, header="n,t,state,made").report.count("warning") == 3
    with pots.store.read() as view:
        quality = view.collection("pots").quality
    assert (quality["read"], quality["rejected"]) == (1, 0)
    assert [(cause["severity"], cause["count"]) for cause in quality["causes"]] == [("warning", 1)]


def test_only_a_private_table_has_them_and_it_withholds_them_again(pots, tmp_path):
    pots.hold("1")
    with pytest.warns(UserWarning, match="lacks state"):
        assert pots.table() == [{"n": "2", "t": "Jar", "made": ""}]
    rows = pots.table(include_private=True)
    assert {row["n"]: row["dalod:withheld"] for row in rows} == {"1": "yes", "2": "", "3": "yes"}
    (tmp_path / "copy").mkdir()
    copy = Pots(tmp_path / "copy")
    assert (
        copy.load(*(",".join(row.values()) for row in rows), header=",".join(rows[0]), mapping=PLAIN).withheld
        == 2
    )
    assert copy.public() == {"2": "Jar"}
