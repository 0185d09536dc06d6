"""Values, their repetitions and their privacy, where one feature meets another."""

import json

import pytest

from dalod.store import loader, maintenance, staff_records
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import pending_changes
from dalod.workbench.specification.revision import EditRefused
from tests.records import write_csv, write_json, write_mapping
from tests.store.stores import changes, quads
from tests.workbench.staff import MAPPING, POTS, as_csv, contents


def cells(store, name, serial=1, number=1):
    with store.read() as view:
        return staff_records.with_serial(view, view.collections[number], serial).values.get(name)


def reload(store, source, mapping, overwrite=False):
    with store.write() as writing:
        return loader.load(writing, (str(source),), mapping, False, {}, overwrite)


def downloaded(who, folder):
    return write_mapping(folder, who.client.get("/manage/1/mapping").text, "downloaded.yaml")


def assert_as_rebuilt(store):
    before = quads(store)
    maintenance.rebuild(store)
    assert quads(store) == before


def test_a_value_keeps_its_language(rae, store, pots, tmp_path):
    source = tmp_path / "pots.xml"
    titles = '<title xml:lang="de">Tasse</title><title xml:lang="fr">Tase</title>'
    source.write_text(f"<pots><pot><no>1</no>{titles}</pot><pot><no>2</no><title>Jar</title></pot></pots>")
    reload(store, source, pots[1])
    rae.edit(1, {"f:1.:title": "La tasse"})
    assert cells(store, "title") == (("Tasse", (0,), "de"), ("La tasse", (1,), "fr"))


def test_odd_characters_are_kept_and_odd_numbers_are_not_found(rae, store, pots, tmp_path):
    odd = {"note": "a\0b", "shelf": "half \ud83d pair", "two\nlines": "x"}
    reload(store, write_json(tmp_path, POTS[0] | odd), pots[1])
    assert [rae.open(path).status for path in ("/1/records/1", "/1?q=half")] == [200, 200]
    rae.edit(1, {"f::title": "Cup"})
    fields = contents(store)[0]["1"]
    assert fields["title"] == ["Cup"] and {name: fields[name][0] for name in odd} == odd
    assert fields["form"] == ["cup; bowl"] and rae.open("/log").status == 200
    too_large = [f"/1/{path}/{10**30}" for path in ("records", "drafts", "specification/undo")]
    assert [rae.open(path).status for path in too_large] == [404] * 3


def test_an_open_form_follows_a_record_whose_key_is_corrected(rae, store):
    form = rae.open("/1/records/1/edit")
    rae.edit(1, {"f::no": "10"})
    conflict = form.press("Save and publish", {"f::title": "Azure cup"})
    assert "was changed while you edited it (rae" in conflict.text
    conflict.press("Save and publish")
    assert {id: each["title"] for id, each in contents(store)[0].items()} == {
        "10": ["Azure cup"],
        "2": ["Brown jar"],
    }
    assert changes(store)["1"][1]
    assert_as_rebuilt(store)


def test_a_deleted_record_keeps_its_history_when_another_takes_its_key(rae, store):
    rae.open("/1/records/2").press("Delete")
    rae.edit(1, {"f::no": "2"})
    form = rae.open("/log").press("Restore this record")
    assert "is taken by another record" in form.text
    form.press("Save and publish", {"f::no": "3"})
    assert {id: each["title"] for id, each in contents(store)[0].items()} == {
        "2": ["Blue cup"],
        "3": ["Brown jar"],
    }
    deletion = rae.open("/log?action=delete")
    assert deletion.texts("//article//button") == ["Restore the version before"]
    assert_as_rebuilt(store)


def test_edits_outlast_making_the_key_private(rae, store, pots, tmp_path):
    rae.open("/1/records/2").press("Delete")
    form = rae.open("/1/records/1/edit")
    rae.propose("field=no", {"private": "true"})
    rae.apply()
    assert "Saved" in form.press("Save and publish", {"f::title": "Azure cup"}).text
    assert reload(store, pots[0], downloaded(rae, tmp_path)).kept == 2
    assert [each["title"] for each in contents(store)[0].values()] == [["Azure cup"]]
    assert_as_rebuilt(store)


def test_records_that_came_without_their_key_stay_apart(rae, store, pots, tmp_path):
    reload(store, write_csv(tmp_path, ["title", "shelf"], ["Shard", "a"], ["Shard", "b"]), pots[1])
    before = contents(store)[0]
    rae.propose("field=note", {"name": "remark"})
    rae.apply()
    after = contents(store)[0]
    assert len(after) == 4 and list(after) == list(before)


def test_renames_are_taken_back_with_the_mapping_that_made_them(rae, store, pots, tmp_path):
    rae.propose("field=no", {"name": "number"})
    rae.propose("field=title", {"name": "label"})
    rae.apply()
    rae.edit(1, {"f::label": "Azure cup"})
    reload(store, write_json(tmp_path, POTS[0]), pots[1], overwrite=True)
    assert {id: each["title"] for id, each in contents(store)[0].items()} == {
        "1": ["Blue cup"],
        "2": ["Brown jar"],
    }
    rae.open("/log?action=overwrite").press("Restore the version before")
    assert contents(store)[1]["1"]["title"] == ["Azure cup"]
    rae.open("/log?action=specification").follow("Undo").press("Apply")
    assert [each["label"] for each in contents(store)[0].values()] == [["Azure cup"], ["Brown jar"]]


def test_a_mapping_file_that_renames_a_field_takes_the_edits_along(rae, store, pots, tmp_path):
    rae.edit(1, {"f::title": "Azure cup"})
    renamed = MAPPING.replace("title: dcterms:title", "label: {property: dcterms:title, aliases: [title]}")
    reload(store, pots[0], write_mapping(tmp_path, renamed.replace("{title}", "{label}")))
    assert contents(store)[1]["1"]["title"] == ["Azure cup"]
    rae.open("/log?action=edit").press("Restore the version before")
    assert contents(store)[0]["1"]["label"] == ["Blue cup"]


def test_a_load_that_makes_a_field_private_hides_it_in_records_that_it_lacks(store, tmp_path):
    private = MAPPING.replace("of: maker-name,", "of: maker-name, private: true,")
    mapping = write_mapping(tmp_path, private.replace(" ({maker-born})", ""))
    reload(store, write_json(tmp_path, POTS[1]), mapping)
    assert "Yingge" not in str(quads(store)) and contents(store)[1]["1"]["creator"] == ["Lin", "Wu", "Ho"]


def test_several_values_stay_together_when_their_group_comes_to_repeat(rae, store):
    rae.propose("add=1", {"group": "owner", "name": "name"})
    rae.propose("add=1", {"group": "owner", "name": "alias", "repeats": "true"})
    rae.apply()
    rae.edit(1, {"f::owner-name": "Chen", "f:0.:owner-alias": "A", "f:1.:owner-alias": "B"})
    rae.propose("field=owner", {"repeats": "true"})
    rae.apply()
    form = rae.open("/1/records/1/edit")
    assert [form.value(f"f:0.{index}.:owner-alias") for index in (0, 1)] == [["A"], ["B"]]


def test_and_when_they_move_into_a_group_that_repeats(rae, store):
    rae.propose("add=1", {"name": "alias", "repeats": "true"})
    rae.apply()
    rae.edit(1, {"f:0.:alias": "A", "f:1.:alias": "B"})
    before = cells(store, "alias")
    rae.propose("field=alias", {"group": "maker"})
    rae.apply()
    assert [path for _, path, _ in cells(store, "maker-alias")] == [(0, 0), (0, 1)]
    rae.open("/1/specification").follow("Undo").press("Apply")
    assert cells(store, "alias") == before


def test_a_conflict_does_not_mix_a_group_that_only_the_source_repeats(rae, store, tmp_path):
    unmarked = write_mapping(tmp_path, MAPPING.replace("maker: {repeats: true}", ""))
    reload(store, write_json(tmp_path, *POTS), unmarked)
    form = rae.open("/1/records/1/edit")
    rae.edit(1, {"f:3.:maker-name": "Su"})
    conflict = form.press("Save and publish", {"f:3.:maker-born": "Miaoli"})
    assert "You both changed these" in conflict.text and conflict.value("f:3.:maker-name") == []


def test_a_row_clears_no_repetition_but_the_first(rae, store):
    rae.upload(as_csv(["no", "maker-name", "maker-born"], ["1", "Lim", ""]), clear="1").press("Import")
    assert contents(store)[1]["1"]["creator"] == ["Lim", "Wu", "Ho (Yingge)"]


def test_a_list_of_repetitions_takes_the_place_of_the_records(rae, store):
    given = [{"no": "1", "maker": [{"name": "Ho"}, {"name": "Su"}]}]
    rae.upload(json.dumps(given).encode(), "pots.json").press("Import")
    assert contents(store)[1]["1"]["creator"] == ["Ho", "Su"]


def test_values_that_go_together_stand_in_one_row(rae, store, tmp_path):
    mapping = write_mapping(tmp_path, MAPPING.replace('"{title}"', '"{title} ({note})"'))
    source = write_json(tmp_path, {"no": "1", "title": ["Cup", "Lid"], "note": ["", "cracked"]})
    reload(store, source, mapping)
    boxes = rae.open("/1/records/1/edit").html.xpath("//*[@data-field='note']//input/@value")
    assert boxes == ["", "cracked"]


def test_what_would_publish_a_private_value_or_break_the_mapping_is_refused_in_words(store):
    def options(name, **given):
        return {"do": "set_options", "name": name, "options": given, "brief": []}

    def rename(name, new):
        return {"do": "rename", "name": name, "new": new}

    word = {"value": "note", "when": "", "values": ""}
    refusals = {
        "不公開欄位「place」的舊名稱": [rename("shelf", "place"), {"do": "add", "name": "shelf"}],
        "已移除": [{"do": "remove", "name": "shelf"}, rename("title", "shelf")],
        "型別只能是": [options("maker-name", type="date")],
        "鏈結資料屬性": [options("maker-name", property="")],
        "不能設為條目": [options("maker-born", type="entry")],
        "請寫成 {note}": [{"do": "set_rules", "target": "dc:source", "texts": [], "new": word, "up": None}],
    }
    for said, asked in refusals.items():
        with store.read() as view, pytest.raises(EditRefused) as refusal:
            pending_changes.replay(CollectionContext(view, 1), asked)
        assert said in refusal.value.text.zh
