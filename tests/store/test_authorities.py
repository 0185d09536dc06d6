"""Authorities in the store: loads, changes to entries, and what is published."""

import textwrap
from contextlib import closing

import pyoxigraph
import pytest

import dalod
from dalod.authority.entries import Entry
from dalod.core.errors import DalodError
from dalod.store import (
    authorities,
    authority_tables,
    change_log,
    maintenance,
    public_authorities,
    stored_mapping,
)
from dalod.store.authority_files import with_authority_files
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.public_store import PublicStore
from tests.store.stores import changes, quads

BASE = "https://museum.example/"
PEOPLE = BASE + "authority/people/"
DECLARED = "{file: people.csv, type: agent, id: id, name: name, also: also, born: born, parent: parent%s}"
MAPPING = """
    name: pots
    id: n
    authorities:
      people: %s
    fields:
      t: dcterms:title
      by: {property: dcterms:creator, authority: people}
      donor: {property: dcterms:contributor, authority: people, private: true}
      at: {property: dcterms:spatial, authority: taiwan-places}
    dc: {title: "{t}"}
"""
ROWS = ["1,王明,,1900,,secret", "2,李華,Li Hua,,4,", "3,陳三,,,,", "4,李家窯,,,,"]


class Museum:
    """A store, with the files that are loaded into it."""

    def __init__(self, folder):
        self.folder = folder
        self.api = dalod.Store(folder / "store")
        self.store = StoreFolder(folder / "store")

    def load(self, *records, people=ROWS, declared=DECLARED % "", **options):
        for name, lines in {
            "people.csv": ["id,name,also,born,parent,remark", *people],
            "pots.csv": ["n,t,by,donor,at", *records],
            "pots.yaml": [textwrap.dedent(MAPPING % declared)],
        }.items():
            (self.folder / name).write_text("\n".join(lines) + "\n", "utf-8")
        return self.api.load(self.folder / "pots.csv", self.folder / "pots.yaml", base=BASE, **options)

    def change(self, function, *arguments):
        with self.store.write() as writing:
            return function(writing, "rae", "people", *arguments)

    def staff(self, function, *arguments):
        with self.store.read() as view:
            return function(view, *arguments)

    def public(self, function, *arguments):
        with closing(PublicStore(self.store.folder)) as store, store.read() as view:
            return function(view, *arguments)

    def published(self):
        """The ids of the published people, from the public reads and, as a check, from the triple store."""
        ids = set(self.public(public_authorities.published_entries, "people"))
        subjects = {quad.subject.value for quad in quads(self.store)}
        assert {each.removeprefix(PEOPLE) for each in subjects if each.startswith(PEOPLE)} == ids
        return ids

    def makers(self):
        found = [quad for quad in quads(self.store) if quad.predicate.value.endswith("terms/creator")]
        return {
            quad.subject.value.rpartition("/")[2]: quad.object.value.removeprefix(PEOPLE)
            for quad in found
            if quad.object.value.startswith(PEOPLE)
        }


@pytest.fixture
def museum(tmp_path):
    return Museum(tmp_path)


def test_a_different_list_is_refused_unless_it_is_to_replace_the_stores(museum):
    museum.load("a,A,王明,,")
    museum.load("b,B,王明,,", "c,C,陳三,,", declared="{type: agent}", collection="other")
    before, logged = changes(museum.store), museum.staff(change_log.last_number)
    museum.load("a,A,王明,,", people=ROWS[::-1])
    assert (changes(museum.store), museum.staff(change_log.last_number)) == (before, logged)

    other = ["1,王明,王小明,1900,,secret", *ROWS[1:], "5,林五,,,,"]
    with pytest.raises(DalodError, match=r"林五 \[5\].*王明 \[1\].*--replace-authorities"):
        museum.load("a,A,王明,,", people=other)
    museum.load("a,A,王明,,", people=other, replace_authorities=True)
    assert {id for id, change in changes(museum.store).items() if change != before[id]} == {"a", "b"}
    assert sum(quad.object.value == "王小明" for quad in quads(museum.store)) == 2


def test_a_declaration_without_a_file_needs_the_stores_list(museum):
    with pytest.raises(DalodError, match="no list of that name"):
        museum.load("a,A,王明,,", declared="{type: agent}")


def test_edits_reach_records_and_outlast_a_reload(museum):
    records = "a,A,王明,,", "b,B,林五,,", "c,C,陳三,,", "d,D,Li Hua,,"
    museum.load(*records)
    with museum.store.write() as writing:
        writing.withhold(writing.collection("pots"), [3], Hold.BY_STAFF)
    progress = []
    edited = [Entry("5", "林五"), Entry("6", "王明"), Entry("3", "陳參")]
    assert museum.change(authorities.save_entries, edited, lambda *counts: progress.append(counts)) == 3
    assert progress == [(3, 3)]
    museum.load(*records)
    assert museum.makers() == {"b": "5", "d": "2"}
    assert museum.staff(authorities.usage, "people") == {"5": 1, "3": 1, "2": 1}
    assert museum.staff(authorities.unlinked, "people") == {"王明": 1}
    assert museum.staff(authorities.get, "people").entries["3"].also == ("陳三",)
    with museum.store.read() as view:
        assert view.db.execute("SELECT max(edited) FROM records").fetchone() == (0,)
        (entry,) = change_log.newest(view, 5, user="rae")
    assert entry.sentences[-1].say("en") == "3 records changed with it"


def test_merged_entries_redirect_through_chains(museum):
    museum.load("a,A,王明 [1],,", "b,B,陳三,,")
    museum.change(authorities.merge, "3", ["1"])
    museum.change(authorities.merge, "2", ["3", "4"])
    assert museum.makers() == {"a": "2", "b": "2"}
    assert museum.public(public_authorities.redirect_of, PEOPLE + "1") == PEOPLE + "2"
    assert museum.published() == {"2"}
    museum.api.remove("pots")
    assert museum.public(public_authorities.redirect_of, PEOPLE + "1") is None
    assert museum.published() == set()


@pytest.mark.parametrize(
    ("entry", "error"), [(Entry("9", ""), "no name"), (Entry("4", "李家窯", parent="2"), "own ancestor")]
)
def test_a_faulty_entry_is_refused(museum, entry, error):
    museum.load("a,A,王明,,")
    with pytest.raises(DalodError, match=error):
        museum.change(authorities.save_entries, [entry])


def test_only_public_use_or_a_public_authority_publishes_an_entry(museum, tmp_path):
    museum.load("a,A,李華,陳三,板橋區", "b,B,王明,無名,")
    assert museum.published() == {"1", "2", "4"}
    assert museum.staff(authorities.unlinked, "people").private == {"無名"}
    assert list(museum.public(public_authorities.description, PEOPLE + "2")) == [
        f"<{PEOPLE}2>",
        f"<{PEOPLE}4>",
    ]
    assert museum.public(public_authorities.description, PEOPLE + "3") is None
    everything = museum.public(public_authorities.published_authorities)
    assert "secret" not in repr(everything)
    assert {entry.name for entry in everything["taiwan-places"].entries.values()} >= {
        "新北市板橋區",
        "新北市",
    }
    with museum.store.write() as writing:
        writing.withhold(writing.collection("pots"), [1], Hold.BY_STAFF)
    assert museum.published() == {"1"}
    assert list(museum.public(public_authorities.published_authorities)) == ["people"]

    museum.change(authorities.set_public, True)
    museum.change(authorities.remove_entries, ["4"])
    assert museum.published() == {"1", "2", "3"}
    museum.api.export(to="turtle", output=tmp_path / "all.ttl")
    exported = {each.triple for each in pyoxigraph.parse(path=tmp_path / "all.ttl")}
    assert {each.subject for each in exported} == {quad.subject for quad in quads(museum.store)}
    assert "secret" not in str(exported)
    maintenance.back_up(museum.store, tmp_path / "backup")
    maintenance.restore(restored := StoreFolder(tmp_path / "restored"), tmp_path / "backup")
    assert quads(restored) == quads(museum.store)
    museum.change(authorities.set_public, False)
    assert museum.published() == {"1"}


def test_a_coordinate_written_anew_stays_in_the_triple_store(museum):
    museum.load("a,A,陳三,,")
    for latitude in ("25.5", "25.50"):
        museum.change(authorities.save_entries, [Entry("3", "陳三", latitude=latitude, longitude="121")])
    assert [quad.object.value for quad in quads(museum.store) if "#lat" in quad.predicate.value] == ["25.5"]


def test_a_review_of_the_bundled_places_reaches_all_collections_and_the_download(museum):
    museum.load("a,A,,,艾草村")
    town = next(iter(museum.staff(authorities.get, "taiwan-places").entries))
    (museum.folder / "review.csv").write_text(f"value,confirm,id,iri\n艾草村,yes,{town},\n", "utf-8")
    declared = "{type: agent}\n      taiwan-places: {review: review.csv}"
    museum.load("b,B,,,艾草村", declared=declared, collection="other")
    with museum.store.read() as view:
        assert authorities.usage(view, "taiwan-places") == {town: 2}
        pots = view.collection("pots")
        stored = stored_mapping.prepare_mapping(stored_mapping.stored_mapping(view, pots.mapping), pots, view)
    yaml, files = with_authority_files(stored.portable, stored.authorities)
    assert "review: authority-2-taiwan-places.csv" in yaml
    assert files["authority-2-taiwan-places.csv"].splitlines()[1:] == [f"艾草村,{town},,yes"]


def test_rebuild_brings_a_newer_bundled_list(museum, monkeypatch):
    museum.load("a,A,,,艾草村")
    places = museum.staff(authorities.get, "taiwan-places")
    newer = type(places)(places.name, "place", {"new": Entry("new", "艾草村")})
    monkeypatch.setattr(authority_tables, "bundled_authority", lambda name: newer)
    stored_mapping._lifting.cache_clear()
    maintenance.rebuild(museum.store)
    stored_mapping._lifting.cache_clear()
    assert BASE + "authority/taiwan-places/new" in {quad.object.value for quad in quads(museum.store)}
