"""Adding, editing and deleting records, and what a later load does about it."""

from datetime import date

import pytest

from dalod.store import loader
from dalod.web.manage import page_helpers
from tests.records import write_json, write_mapping
from tests.store.stores import quads
from tests.workbench.staff import MAPPING, POTS, contents


def findings(page):
    return {item.get("data-control"): item.text_content() for item in page.html.xpath("//li[@class='error']")}


def test_a_saved_record_shows_at_once_everywhere_but_not_its_private_fields(sam, store):
    typed = {
        "f::no": "3",
        "f::title": "青花盤",
        "f::shelf": "vault-3",
        "f::by": "forged",
        "f::holder": "forged",
    }
    assert "Saved" in sam.open("/1/new").press("Save and publish", typed).text
    assert contents(store)[0]["3"] == {
        **{"no": ["3"], "title": ["青花盤"], "kind": ["porcelain"], "shelf": ["vault-3"]},
        **{"holder": ["Example Museum"], "serial": ["1"], "by": ["sam"], "on": [date.today().isoformat()]},
    }
    public = ("/search?q=青花", "/oai?verb=ListRecords&metadataPrefix=oai_dc", "/pots/item/3")
    for address in (*public, "/sparql?query=SELECT * {?s ?p ?o}"):
        text = sam.client.get(address, headers={"Accept": "text/csv" if "sparql" in address else "*/*"}).text
        assert "盤" in text and "vault" not in text and "sam" not in text.replace("same", "")


def test_an_edit_changes_only_what_was_typed_and_says_who_checked(rae, sam, store):
    sam.open("/1/new").press("Save and publish", {"f::no": "3", "f::title": "Plate", "f::note": "one\r\ntwo"})
    rae.edit(3, {"f::title": "Dish"})
    rae.edit(1, {"f::title": "Azure cup"})
    fields, dc = contents(store)
    assert [fields["3"][name] for name in ("by", "checked by", "serial", "note")] == [
        ["sam"],
        ["rae"],
        ["1"],
        ["one\ntwo"],
    ]
    assert dc["1"]["creator"] == ["Lin (臺南)", "Wu", "Ho (Yingge)"]
    assert (dc["1"]["format"], fields["1"]["legacy"], fields["1"]["serial"]) == (
        ["Form: cup、bowl"],
        ["old-42"],
        ["2"],
    )
    assert "by" not in fields["1"]


def test_findings_stand_at_their_fields_and_nothing_typed_is_lost(sam, store):
    before = contents(store)
    page = sam.open("/1/new").press(
        "Save and publish", {"f::no": " 1", "f::title": "Twin", "f::kind": "glass"}
    )
    assert page.status == 422 and contents(store) == before
    assert findings(page).keys() == {"f::no", "f::kind"}
    assert "Blue cup" in findings(page)["f::no"]
    assert (page.value("f::title"), page.value("f::kind")) == (["Twin"], ["glass"])
    assert findings(sam.open("/1/new").press("Save and publish", {"f::title": "No id"})) == {
        "no": "Fill in no."
    }


def test_the_check_previews_the_public_record(sam):
    typed = {"f::title": "<b>Cup</b>", "f::made": "光緒十八年閏六月初三", "f::shelf": "vault-1"}
    page = sam.open("/1/new").press("Save and publish", typed, to="/manage/1/check")
    assert page.texts("//dd") == ["<b>Cup</b>", "porcelain", "Example Museum"]
    assert "1892-07-26" in page.texts("//li[@class='hint']")[0]


def test_a_copy_lacks_the_id_and_the_stamps(sam, store):
    page = sam.open("/1/records/1").follow("Copy")
    assert (page.value("f::no"), page.value("f:2.:maker-born")) == ([], ["Yingge"])
    page.press("Save and publish", {"f::no": "3"})
    fields, dc = contents(store)
    assert dc["3"]["creator"] == dc["1"]["creator"] and "legacy" not in fields["3"]


def test_a_corrected_id_moves_the_record_and_its_history(rae, store):
    rae.edit(1, {"f::title": "Azure cup"})
    page = rae.edit(1, {"f::no": "9"})
    assert list(contents(store)[0]) == ["9", "2"]
    assert rae.client.get("/pots/item/1").status_code == 410
    assert "Blue cup" in page.follow("Its history").text
    assert not [quad for quad in quads(store) if "/item/1>" in str(quad)]


def test_an_id_made_from_content_stays_through_edits(load, tmp_path, rae):
    load(write_json(tmp_path, {"t": "Shard"}), write_mapping(tmp_path, "{name: shards, dc: {title: '{t}'}}"))
    (id,) = contents(load.store, 2)[0]
    rae.open("/2/new").press("Save and publish", {"f::t": "Shard"})
    rae.open("/2/records/3/edit").press("Save and publish", {"f::t": "Rim"})
    assert contents(load.store, 2)[0] == {id: {"t": ["Rim"]}, f"{id}-2": {"t": ["Shard"]}}


def test_a_draft_is_kept_unpublished_and_another_can_finish_it(rae, sam, store):
    before = contents(store)
    sam.open("/1/new").press("draft", {"f::title": "Half a pot"})
    sam.open("/1/records/1/edit").press("draft", {"f::title": "Maybe azure"})
    assert contents(store) == before and "Half" not in sam.client.get("/search?q=pot").text
    draft = rae.open("/1").follow("Half a pot")
    assert draft.press("Save and publish").status == 422
    rae.open("/1").follow("Half a pot").press("Save and publish", {"f::no": "3"})
    rae.open("/1").follow("Maybe azure").press("Discard")
    assert [each["title"] for each in contents(store)[1].values()] == [
        ["Blue cup"],
        ["Brown jar"],
        ["Half a pot"],
    ]
    assert "Drafts" not in rae.open("/1").text


def test_two_people_on_one_draft_lose_nothing(rae, sam):
    one = sam.open("/1/new").press("draft", {"f::title": "First"})
    other = rae.open("/1").follow("First")
    one.press("draft", {"f::title": "Sam's"})
    other.press("draft", {"f::title": "Rae's"})
    assert sorted(rae.open("/1").texts("//a[contains(@href, 'drafts')]")) == ["Rae's", "Sam's"]


def test_the_second_editor_is_shown_the_conflict_and_loses_no_typing(rae, sam, store):
    mine = rae.open("/1/records/1/edit")
    sam.edit(1, {"f::title": "Sam's cup", "f::shelf": "vault-8", "f:3.:maker-name": "Su"})
    page = mine.press(
        "Save and publish", {"f::title": "Rae's cup", "f::note": "mended", "f:3.:maker-born": "Kyoto"}
    )
    assert page.status == 409 and "sam" in page.texts("//*[@role='alert']")[0]
    assert page.texts("//del") == ["Sam's cup", "Lin Wu Ho Su"]
    assert contents(store)[0]["1"]["title"] == ["Sam's cup"]
    page.press("Save and publish")
    saved = contents(store)[0]["1"]
    assert [saved[name] for name in ("title", "shelf", "note")] == [["Rae's cup"], ["vault-8"], ["mended"]]


def test_a_record_deleted_meanwhile_comes_back_only_when_asked(rae, sam, store):
    mine, stale = rae.open("/1/records/2/edit"), rae.open("/1/records/1")
    sam.open("/1/records/2").press("Delete")
    page = mine.press("Save and publish", {"f::title": "Rae's jar"})
    assert page.status == 409 and "2" not in contents(store)[0]
    page.press("Save and publish")
    assert contents(store)[0]["2"]["title"] == ["Rae's jar"]
    sam.edit(1, {"f::title": "Sam's cup"})
    assert stale.press("Delete").status == 409 and "1" in contents(store)[0]


def test_during_a_long_load_the_form_comes_back(sam, store, monkeypatch):
    monkeypatch.setattr(page_helpers, "LOCK_WAIT_SECONDS", 0)
    with store.write():
        page = sam.edit(1, {"f::title": "Azure cup"})
    assert (page.status, page.value("f::title")) == (503, ["Azure cup"])
    assert "Saved" in page.press("Save and publish").text


def test_the_log_has_who_and_both_values_and_restores(rae, sam, store):
    before = contents(store)[1]
    sam.edit(1, {"f::shelf": "vault-8", "f::title": "Azure cup"})
    sam.open("/1/records/2").press("Delete")
    log = rae.open("/log?action=edit")
    assert "sam" in log.texts("//article/header")[0] and date.today().isoformat() in log.text
    assert {("Blue cup", "Azure cup"), ("vault-7", "vault-8")} <= set(
        zip(log.texts("//del"), log.texts("//ins"), strict=True)
    )
    log.press("Restore the version before")
    rae.open("/log").press("Restore this record")
    fields, dc = contents(store)
    assert {id: each | {"rights": []} for id, each in dc.items()} == {
        id: each | {"rights": []} for id, each in before.items()
    }
    assert (fields["1"]["shelf"], fields["2"]["shelf"]) == (["vault-7"], ["vault-9"])


def test_restoring_does_not_take_an_id_from_another_record(rae, store):
    rae.edit(1, {"f::no": "9"})
    rae.edit(2, {"f::no": "8"})
    rae.open("/1/new").press("Save and publish", {"f::no": "7", "f::title": "Plate"})
    rae.open("/1/records/5/edit").press("Save and publish", {"f::no": "1"})
    page = rae.open("/log?serial=1").press("Restore the version before")
    assert page.status == 422 and contents(store)[0]["1"]["title"] == ["Plate"]


@pytest.fixture
def edited(sam):
    sam.edit(1, {"f::shelf": "vault-8"})
    sam.open("/1/records/2").press("Delete")
    sam.open("/1/new").press("Save and publish", {"f::no": "3", "f::title": "Plate"})


def test_a_later_load_keeps_edits_and_says_so(edited, store, pots, cli):
    before = contents(store)
    done = cli("load", pots[0], "-m", pots[1], "--store", store.folder, "--replace")
    assert contents(store) == before
    assert "records.jsonl:1" in done.err and "--overwrite-edits" in done.err and "Not withdrawn" in done.err
    assert "0 added, 0 changed, 0 unchanged, 0 withdrawn, 2 kept as edited" in done.err


def test_a_load_overwrites_when_told_and_the_log_can_bring_it_back(edited, store, pots, cli, rae):
    cli("load", pots[0], "-m", pots[1], "--store", store.folder, "--replace", "--overwrite-edits")
    assert {id: each["shelf"] for id, each in contents(store)[0].items()} == {
        "1": ["vault-7"],
        "2": ["vault-9"],
    }
    rae.open("/log?serial=1&action=overwrite").press("Restore the version before")
    rae.open("/log?serial=3").press("Restore this record")
    assert (contents(store)[0]["1"]["shelf"], list(contents(store)[0])) == (["vault-8"], ["1", "2", "3"])


def test_a_source_that_has_caught_up_is_no_conflict(sam, load, tmp_path, pots):
    sam.edit(2, {"f::title": "Black jar"})
    loaded = load(write_json(tmp_path, POTS[0], POTS[1] | {"title": "Black jar"}), pots[1])
    assert (loaded.kept, loaded.unchanged) == (0, 2)


def test_an_edited_record_follows_a_mapping_that_makes_a_field_private(sam, store, tmp_path, pots):
    sam.edit(1, {"f::made": "1887"})
    stricter = write_mapping(tmp_path, MAPPING.replace("made: dcterms:created", "made: {private: true}"))
    with store.write() as writing:
        loader.load(writing, (str(pots[0]),), stricter, False, {})
    assert contents(store)[0]["1"]["made"] == ["1887"]
    assert not [quad for quad in quads(store) if "1887" in str(quad.object)]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=VAULT", ["1", "2"]),
        ("q=vault-9+brown", ["2"]),
        ("q=台南", ["1"]),
        ("q=cup", ["1", "2"]),
        ("q=jars", ["2"]),
        ("field=title&text=cups", ["1"]),
        ("q=chipped", []),
        ("q=shelf", []),
        ("q=%25", []),
        ("field=title&text=cup", ["1"]),
        ("field=maker&text=yingge", ["1"]),
        ("field=maker-name&text=yingge", []),
        ("field=maker-name&text=", ["1"]),
        ("field=shelf&text=7&field=title&text=jar", []),
    ],
)
def test_staff_search(sam, query, found):
    assert sam.open(f"/1?{query}").texts("//tbody/tr/td[1]") == found


def test_the_search_and_the_authority_lists_follow_edits_and_loads(sam, load, tmp_path, pots):
    def suggested(control, text):
        return sam.post("/1/suggest", {"control": control, control: text}).json

    assert (suggested("f:0.:maker-name", "l"), suggested("f:0.:maker-born", "台")) == (["Lin"], ["臺南"])
    sam.edit(1, {"f:0.:maker-name": "Liao", "f::shelf": "attic"})
    load(write_json(tmp_path, POTS[1] | {"shelf": "cellar", "maker": {"name": "Ali"}}), pots[1])
    assert suggested("f:0.:maker-name", "li") == ["Liao", "Ali"]
    assert [sam.open(f"?q={word}").texts("//tbody/tr/td[1]") for word in ("vault", "attic", "cellar")] == [
        [],
        ["1"],
        ["2"],
    ]
