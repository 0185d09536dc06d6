"""Holding one record back, and publishing it, from its form and its page."""

from tests.records import write_json, write_mapping
from tests.workbench.staff import MAPPING, POTS, contents, public_ids


def test_a_record_saved_held_back_stays_so_until_it_is_published(rae, store):
    page = rae.open("/1/new").press("Save, held back", {"f::no": "3", "f::title": "Plate"})
    assert "Saved. It is not published, because: The staff hold it back." in page.text
    assert "Its public page" not in page.text and "Saved and published" not in page.text
    assert rae.client.get("/pots/item/3").status_code == 404
    form = page.follow("Edit")
    assert form.texts("//button[@name='do']")[0] == "Save, held back"
    page = form.press("Save, held back", {"f::title": "Dish"})
    assert public_ids(store) == ["1", "2"]
    page = page.follow("Edit").press("Save and publish")
    assert "Saved and published" in page.text and public_ids(store) == ["1", "2", "3"]
    assert page.follow("Its history").texts("//article/header/span[1]") == [
        "No longer held back",
        "Edited",
        "Held back",
        "Added",
    ]


def test_a_record_that_is_taken_down_is_published_by_no_older_form_and_no_restoring(rae, sam, store):
    form = sam.open("/1/records/1/edit")
    stale = rae.open("/1/records/1").press("Take it down")
    assert "It is not published" in form.press("Save and publish", {"f::title": "Azure cup"}).text
    assert stale.press("Publish").status == 409
    rae.open("/1/records/1").press("Delete")
    page = rae.open("/log?serial=1").press("Restore this record")
    assert "The staff hold it back" in page.text and public_ids(store) == ["2"]
    assert "Its public page" in page.press("Publish").text and public_ids(store) == ["1", "2"]


def test_publishing_drops_the_sources_mark(load, pots, rae, store, tmp_path):
    load(write_json(tmp_path, *({**each, "dalod:withheld": "yes"} for each in POTS)), pots[1])
    page = rae.open("/1/records/1")
    assert "loaded from withholds it" in page.text and "rule" not in page.text
    page.press("Publish")
    assert public_ids(store) == ["1"]
    rae.edit(2, {})
    assert public_ids(store) == ["1", "2"]
    assert not any("dalod:withheld" in each for each in contents(store)[0].values())


def test_the_preview_and_the_notice_name_the_rule_and_the_collection(load, pots, rae, store, tmp_path):
    load(pots[0], write_mapping(tmp_path, MAPPING + "    withhold: {note: [unfinished]}\n"))
    form = rae.open("/1/records/1/edit")
    assert "Saving will not publish" not in form.text
    for to in ("/manage/1/check", None):
        page = form.press("Save and publish", {"f::note": "unfinished"}, to=to)
        assert "rule withholds it, because of note" in page.text and "Saved and published" not in page.text
    with store.write() as writing:
        writing.withhold_collection(writing.collections[1], True)
    assert (
        "not published, because: The whole collection is held back" in rae.edit(1, {"f::note": "done"}).text
    )
