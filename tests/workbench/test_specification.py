"""Editing the specification and the code lists."""

import io
import json
import zipfile

import pytest
import yaml

import dalod
from dalod.core import languages
from dalod.core.errors import DalodError
from dalod.mapping.load import load_mapping
from dalod.store import change_log, edits, staff_records
from dalod.store.portable_mapping import portable
from dalod.store.stored_mapping import StoredMapping
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import migration, pending_changes
from dalod.workbench.specification.migration import dublin_core
from dalod.workbench.specification.revision import EditRefused
from tests.records import write_json, write_mapping
from tests.store.stores import changes, quads
from tests.workbench.staff import MAPPING, POTS, Page, as_csv, contents
from tests.workbench.test_forms import CROSSWALKS

JAPANESE = r"""
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\n"

msgid "Rename {name} to {new}"
msgstr "{name} を {new} に改名"

msgid "Undo: {change}"
msgstr "取り消し：{change}"
"""


def labels(page):
    return page.html.xpath("//div[@class='parts']//@data-field")


def undo(who):
    return who.open("/1/specification").follow("Undo").press("Apply")


def test_a_change_shows_at_once_and_takes_effect_only_when_applied(rae, store):
    before = contents(store)
    typed = {"name": "label", "required": "true"}
    editor = rae.open("/1/specification?field=title")
    effect = editor.press("Add to", typed, to="/manage/1/specification/effect?field=title")
    assert effect.texts("//div[@class='caption']") == ["label*"] and "Blue cup" in effect.texts("//dd")
    page = rae.propose("rules=dc:description", {"new-value": "Note: {note}"})
    assert "Note: chipped" in page.texts("//dd") and contents(store) == before
    review = rae.open("/1/specification/review")
    assert (review.texts("//dl[@class='figures']//dd"), review.texts("//ins")) == (
        ["2", "0", "1"],
        ["Note: chipped"],
    )
    review.press("Apply")
    assert contents(store)[1]["1"]["description"] == ["Note: chipped"]
    assert "chipped" in rae.client.get("/search?q=chipped").text


def test_renaming_and_moving_lose_no_value_and_change_nothing_public(rae, store):
    (fields, dc), stamps = contents(store), changes(store)
    rae.propose("field=maker", {"name": "potter"})
    rae.propose("field=no", {"name": "number", "group": "register"})
    rae.propose("field=shelf", {"group": "register"})
    rae.propose("field=form", {"name": "shape"})
    rae.propose("field=title", button="Down")
    rae.apply()
    names = {
        "maker-name": "potter-name",
        "maker-born": "potter-born",
        "no": "register-number",
        "shelf": "register-shelf",
        "form": "shape",
    }
    assert contents(store) == (
        {id: {names.get(name, name): each[name] for name in each} for id, each in fields.items()},
        dc,
    )
    assert changes(store) == stamps
    order = list(dict.fromkeys(labels(rae.open("/1/records/1/edit"))))
    assert order[:5] + order[-2:] == [
        "kind",
        "title",
        "shape",
        "potter-name",
        "potter-born",
        "register-number",
        "register-shelf",
    ]
    assert rae.open("/1?field=register-shelf&text=7").texts("//tbody/tr/td[1]") == ["1"]
    undo(rae)
    assert contents(store) == (fields, dc)


def test_open_forms_drafts_old_versions_and_old_files_follow_a_rename(rae, sam, store):
    sam.edit(2, {"f::shelf": "attic"})
    sam.open("/1/new").press("draft", {"f::no": "3", "f::title": "Plate", "f::shelf": "drawer"})
    form = sam.open("/1/records/1/edit")
    rae.propose("field=shelf", {"name": "place"})
    rae.apply()
    assert "Saved" in form.press("Save and publish", {"f::shelf": "cellar"}).text
    sam.open("/1").follow("Plate").press("Save and publish")
    rae.open("/log?serial=2").press("Restore the version before")
    sam.upload(as_csv(["no", "title", "shelf"], ["4", "Lid", "box"])).press("Import and")
    assert [(each["place"], each.get("shelf")) for each in contents(store)[0].values()] == [
        ([text], None) for text in ("cellar", "vault-9", "drawer", "box")
    ]


def test_a_removed_fields_values_are_kept_and_come_back(rae, store):
    fields, dc = contents(store)
    rae.propose("field=maker-born", button="Remove")
    rae.propose("field=form", button="Remove")
    rae.propose("field=shelf", button="Remove")
    rae.apply()
    assert contents(store)[0] == fields
    assert contents(store)[1]["1"] == {
        "title": ["Blue cup"],
        "creator": ["Lin", "Wu", "Ho"],
        "type": ["porcelain"],
    }
    assert not [quad for quad in quads(store) if "Yingge" in str(quad)]
    rae.edit(1, {})
    undo(rae)
    assert contents(store)[1]["1"] == dc["1"] | {"rights": ["Example Museum"]}


def test_publishing_what_was_private_is_pointed_out(rae):
    rae.propose("field=shelf", button="Remove")
    rae.apply()
    rae.propose("add=1", {"name": "shelf", "element": "source"})
    review = rae.open("/1/specification/review")
    assert "shelf" in review.texts("//p[@class='notice error']")[0] and "shelf：vault-7" in review.texts(
        "//ins"
    )


def test_a_field_made_private_leaves_every_public_place_even_if_its_record_then_fails(rae, store):
    rae.propose("field=maker-name", {"private": "true"})
    rae.propose("field=made", {"required": "true"})
    assert "2 records made is empty" in rae.open("/1/specification/review").text
    rae.apply()
    assert not [quad for quad in quads(store) if "Lin" in str(quad) or "臺南" in str(quad)]
    assert "Blue cup" not in rae.client.get("/search?q=Lin").text
    assert rae.edit(1, {}).status == 422


def test_a_key_made_private_gives_new_addresses(rae, store):
    rae.propose("field=no", {"private": "true"})
    assert "permanent link of 2 records" in rae.open("/1/specification/review").text
    rae.apply()
    assert [len(id) for id in contents(store)[0]] == [24, 24]
    assert rae.client.get("/pots/item/1").status_code == 410
    undo(rae)
    assert list(contents(store)[0]) == ["1", "2"]


def test_types_and_flags_reach_the_form_the_lists_and_the_graph(rae, store):
    rae.propose(
        "add=1",
        {
            "name": "height",
            "type": "number",
            "property": "dcterms:extent",
            "default": "10",
            "repeats": "true",
        },
    )
    rae.propose("field=note", {"type": "long", "searchable": "true", "brief": "true"})
    rae.propose("field=kind", {"brief": None})
    rae.apply()
    form = rae.open("/1/new")
    assert form.html.xpath("//textarea/@name") == ["f::note"]
    form.press("Save and publish", {"f::no": "3", "f::title": "Plate", "f:1.:height": "1,200"})
    assert sorted(quad.object.value for quad in quads(store) if "extent" in str(quad.predicate)) == [
        "10",
        "1200",
    ]
    assert rae.open("/1?q=chipped").texts("//tbody/tr/td")[:-1] == [
        "1",
        "Blue cup",
        "cup; bowl",
        "Lin、Wu、Ho",
        "chipped",
    ]


def test_rules_are_retyped_removed_moved_and_given_conditions(rae, store):
    rae.propose(
        "rules=dc:type",
        {
            "rule": ["Ware: {kind}", "Teaware"],
            "new-value": "Heavy",
            "new-when": "kind",
            "new-values": "stoneware",
        },
    )
    rae.post("/1/specification?rules=dc:type", {"do": "up-1", "rule": ["Ware: {kind}", "Teaware", "Heavy"]})
    rae.propose("rules=dc:format", {"rule": [""]})
    rae.apply()
    dc = contents(store)[1]
    assert (dc["1"]["type"], dc["2"]["type"]) == (
        ["Teaware", "Ware: porcelain"],
        ["Ware: stoneware", "Heavy"],
    )
    assert "format" not in dc["1"]


@pytest.mark.parametrize(
    ("about", "typed", "button", "said"),
    [
        ("field=note", {"name": "Title"}, "Add to", "There is a field title"),
        ("field=note", {"name": "{x}"}, "Add to", "no braces"),
        ("field=no", {}, "Remove", "key"),
        ("field=maker-name", {}, "Remove", "maker-born depends on"),
        ("field=maker-name", {"type": "number"}, "Add to", "its type must be one of"),
        ("rules=dc:title", {"new-value": "{shelf}"}, "Add to", "private"),
        ("rules=dc:title", {"new-value": "{titel}"}, "Add to", "Did you mean title"),
        ("rules=dc:title", {"new-value": "{title"}, "Add to", "brace"),
        ("", {"id": "title"}, "Add to", "cannot change"),
    ],
)
def test_a_change_that_cannot_be_is_refused_in_words(rae, about, typed, button, said):
    page = rae.propose(about, typed, button)
    assert page.status == 422 and said in page.texts("//*[@role='alert']")[0]
    assert "not applied yet" not in page.text


def test_a_rename_never_lands_on_kept_values(rae):
    rae.propose("field=note", {"name": "legacy"})
    assert "still keep values" in rae.open("/1/specification/review").text
    rae.open("/1/specification").press("Take back")
    assert "not applied yet" not in rae.open("/1/specification").text


def test_a_migration_that_fails_midway_changes_nothing(rae, store, monkeypatch):
    before, calls, lift_again = contents(store), [], edits.lift_again

    def failing(*arguments):
        lift_again(*arguments)
        calls.append(1)
        if calls[1:]:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(staff_records, "BATCH_SIZE", 1)
    monkeypatch.setattr(edits, "lift_again", failing)
    rae.propose("field=title", {"name": "label"})
    page = rae.open("/1/specification/review").press("Apply")
    assert "No space" in page.text and str(store.folder) not in page.text
    assert contents(store) == before and "title" in labels(rae.open("/1/new"))


def test_anothers_change_meanwhile_is_previewed_again_and_not_lost(rae, sam):
    rae.propose("field=title", {"name": "label"})
    review = rae.open("/1/specification/review")
    sam.open("/1/codes?list=kinds").press("Add", {"label": "earthenware"})
    again = review.press("Apply")
    assert again.status == 409
    again.press("Apply")
    form = rae.open("/1/new")
    assert "label" in labels(form) and "earthenware" in form.texts("//option")


def test_the_download_converts_on_the_command_line_and_a_load_respects_it(rae, store, pots, load, tmp_path):
    rae.propose("field=title", {"name": "label"})
    rae.propose("rules=dc:description", {"new-value": "{note}"})
    rae.propose("field=made", button="Remove")
    rae.apply()
    (tmp_path / "downloaded.yaml").write_bytes(rae.client.get("/manage/1/mapping").data)
    assert {item.id: item.dc for item in dalod.items(pots[0], tmp_path / "downloaded.yaml")} == contents(
        store
    )[1]
    with pytest.raises(DalodError, match="--overwrite-edits"):
        load(*pots)
    assert load(pots[0], tmp_path / "downloaded.yaml").unchanged == 2


def test_shapes_of_its_own_are_stored_with_their_imports_and_downloaded(rae, load, pots, tmp_path):
    prefixes = (
        "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix dalod: <https://w3id.org/dalod/terms#> .\n"
    )
    (tmp_path / "own.ttl").write_text("<> <http://www.w3.org/2002/07/owl#imports> <part.ttl> .")
    (tmp_path / "part.ttl").write_text(
        prefixes
        + "[] sh:targetClass dalod:Item ; "
        + "sh:property [ sh:path <http://purl.org/dc/elements/1.1/title> ; sh:maxLength 12 ] ."
    )
    load(pots[0], write_mapping(tmp_path, MAPPING + "    shapes: own.ttl\n"))
    for name in ("own.ttl", "part.ttl"):
        (tmp_path / name).unlink()
    assert rae.edit(1, {"f::title": "A title that is too long"}).status == 422
    zipfile.ZipFile(io.BytesIO(rae.client.get("/manage/1/mapping").data)).extractall(tmp_path / "out")
    assert load(pots[0], tmp_path / "out/mapping.yaml").unchanged == 2


def test_a_renamed_term_is_renamed_in_its_records_rules_and_defaults(rae, sam, store):
    def rename(codes, label, new):
        return sam.open(f"/1/codes?list={codes}").press("Change", {"new": new}, f"[input[@value='{label}']]")

    review = rename("forms", "cup", "teacup")
    assert review.texts("//dl[@class='figures']//dd") == ["2", "2", "2"]
    review.press("Apply")
    rename("kinds", "porcelain", "china").press("Apply")
    fields, dc = contents(store)
    assert (fields["1"]["form"], fields["2"]["form"], dc["1"]["type"]) == (
        ["teacup; bowl"],
        ["teacup"],
        ["china", "For tea"],
    )
    assert not [quad for quad in quads(store) if str(quad.object) in ('"cup"@en', '"porcelain"@en')]
    form = sam.open("/1/new")
    assert form.value("f::kind") == ["china"] and form.html.xpath("//option[.='teacup']/@data-under") == [
        "china"
    ]
    assert (
        "already" in rename("forms", "jar", "BOWL").text and "separates" in rename("forms", "jar", "a;b").text
    )
    undo(rae)
    assert contents(store)[0]["1"]["kind"] == ["porcelain"]


def test_lists_are_made_filled_ordered_and_closed(rae, sam, store):
    sam.open("/1/codes").press("Create", {"list": "保存狀況"})
    for label in ("chipped", "whole", "lost"):
        sam.open("/1/codes?list=保存狀況").press("Add", {"label": label})
    sam.open("/1/codes?list=保存狀況").press("↑", within="[input[@value='whole']]")
    sam.open("/1/codes?list=保存狀況").press("Remove", within="[input[@value='lost']]").press("Apply")
    sam.open("/1/codes?list=保存狀況").press("Save", {"open": None})
    rae.propose("field=note", {"codes": "保存狀況", "property": "dcterms:subject"})
    rae.apply()
    assert sam.open("/1/new").texts("//select[@name='f::note']/option") == ["", "whole", "chipped"]
    assert [
        quad
        for quad in quads(store)
        if "subject" in str(quad.predicate) and "/pots/codes/" in str(quad.object)
    ]


def test_a_term_added_to_a_closed_paper_cut_list_passes_the_shapes(rae):
    rae.open("/new").press("Create", {"mapping": "nmh-papercuts"})

    def faults():
        reply = rae.post("/2/check", {"f::藏品類型-館藏類型": "皮影"})
        return Page(rae.client, reply).html.xpath("//li[@class='error']/@data-control")

    assert "f::藏品類型-館藏類型" in faults()
    rae.open("/2/codes?list=classification").press("Add", {"label": "皮影"})
    assert "f::藏品類型-館藏類型" not in faults()


@pytest.mark.parametrize("name", [path.parent.name for path in CROSSWALKS[::4]] + ["nmh-papercuts", "tate"])
def test_any_part_of_a_bundled_mapping_can_be_renamed_hidden_or_removed(store, name):
    with store.write() as writing:
        collection = writing.open_collection(name, load_mapping(name).title)
        writing.set_mapping(collection, writing.save_mapping(portable(load_mapping(name), None)), False)
        context = CollectionContext(writing, collection.number)
        members = [each.name for each in context.form.root.members]
        renamed = pending_changes.replay(
            context, [{"do": "rename", "name": each, "new": f"新{each}"} for each in members]
        )
        assert all(each.startswith("新") for each in renamed.mapping().source_fields)
        values = {each: ((f"值{n}", (), ""),) for n, each in enumerate(context.form.inputs)}
        (before,) = context.stored_mapping.check([values], lambda: b"key")
        (after,) = StoredMapping(renamed.portable(), name, collection.iri).check(
            [{f"新{each}": values[each] for each in values}], lambda: b"key"
        )
        assert dublin_core(after.graph) == dublin_core(before.graph)
        for each in members[::3]:
            try:
                pending_changes.replay(context, [{"do": "remove", "name": each}])
            except EditRefused as refusal:
                assert "its type must be one of" not in str(refusal)
        for each in list(context.form.inputs)[:: max(9, len(context.form.inputs) // 8)]:
            hidden = pending_changes.replay(
                context, [{"do": "set_options", "name": each, "options": {"private": "true"}, "brief": []}]
            )
            assert hidden.mapping().fields[each].private


def downloaded(who):
    return yaml.load(who.client.get("/manage/1/mapping").data, yaml.BaseLoader)


def test_changes_that_a_store_holds_are_still_understood(store):
    term = {"codes": "forms", "label": "mug"}
    rule = {"value": "{label}", "when": "", "values": ""}
    stored = [
        ({"do": "add", "name": "size"}, "Add the field size"),
        ({"do": "rename", "name": "title", "new": "label"}, "Rename title to label"),
        ({"do": "move", "name": "size", "past": "note", "up": True}, "Move size before note"),
        ({"do": "remove", "name": "made"}, "Remove made; its values are kept"),
        (
            {"do": "set_options", "name": "size", "options": {"required": "true"}, "brief": []},
            "size · Required: yes",
        ),
        ({"do": "set_rules", "target": "dc:source", "texts": [], "new": rule, "up": None}, "Source: {label}"),
        ({"do": "set_collection", "title": ["Jars", "罐"], "shapes": ["basic"], "id": ""}, "Title: Jars"),
        ({"do": "add_list", "name": "sizes"}, "Add the code list sizes"),
        ({"do": "set_open", "codes": "kinds", "open": True}, "kinds: allow other values"),
        ({"do": "add_term", **term, "under": ""}, "forms: add mug"),
        ({"do": "place_term", **term, "under": "stoneware"}, "forms: mug under stoneware"),
        ({"do": "move_term", **term, "up": False}, "forms: move mug down"),
        ({"do": "rename_term", **term, "new": "beaker"}, "forms: rename mug to beaker"),
        ({"do": "remove_term", "codes": "forms", "label": "jar"}, "forms: remove jar"),
    ]
    with store.read() as view:
        revision = pending_changes.replay(CollectionContext(view, 1), [change for change, _ in stored])
    assert [each.say("en") for each in revision.descriptions] == [sentence for _, sentence in stored]


def test_a_new_title_keeps_those_in_other_languages(rae, load, pots, tmp_path):
    load(pots[0], write_mapping(tmp_path, MAPPING + "    title: {zh-Hant: 陶器, ja: 焼き物, en: Pots}\n"))
    rae.propose("", {"title-zh": "陶器"})
    assert "not applied yet" not in rae.open("/1/specification").text
    rae.propose("", {"title-zh": "陶瓷"})
    rae.apply()
    assert downloaded(rae)["title"] == {"en": "Pots", "zh": "陶瓷", "ja": "焼き物"}
    assert "陶瓷" in rae.open("/1?lang=zh").texts("//title")[0]


def test_editing_a_field_keeps_the_options_that_its_panel_does_not_show(rae, load, store, tmp_path):
    hidden = {
        "transform": ["html-to-text", "collapse-spaces"],
        "replace": {"chipped": "nicked"},
        "split": "/",
        "nulls": ["none"],
        "language": "de",
    }
    mapping = MAPPING.replace("      note:\n", f"      note: {json.dumps(hidden)}\n")
    load(
        write_json(tmp_path, POTS[0] | {"note": "<b>chipped</b>   rim/none"}),
        write_mapping(tmp_path, mapping),
    )
    rae.propose("field=note", {"name": "state", "type": "term", "property": "dcterms:subject"})
    rae.propose("field=state", {"required": "true", "type": "long"}, button="Up")
    rae.propose("rules=dc:description", {"new-value": "{state}"})
    rae.apply()
    assert downloaded(rae)["fields"]["state"] == hidden | {
        "property": ["dcterms:subject"],
        "type": "text",
        "required": "true",
        "aliases": ["note"],
    }
    assert contents(store)[1]["1"]["description"] == ["nicked rim"]


def test_a_renamed_term_reaches_a_record_that_has_it_only_after_a_transform(rae, load, store, tmp_path):
    mapping = MAPPING.replace("codes: kinds}", "codes: kinds, transform: html-to-text}")
    load(write_json(tmp_path, POTS[0] | {"kind": "<i>porcelain</i>"}), write_mapping(tmp_path, mapping))
    page = rae.open("/1/codes?list=kinds").press("Change", {"new": "china"}, "[input[@value='porcelain']]")
    page.press("Apply")
    published = {str(quad.object) for quad in quads(store)}
    assert '"china"@en' in published and '"porcelain"@en' not in published


def test_options_that_name_a_field_follow_its_rename_and_removal(rae, load, pots, tmp_path):
    more = "      fired: {type: date, agrees_with: made}\n      path: {levels: [holder, note]}\n      note:\n"
    load(pots[0], write_mapping(tmp_path, MAPPING.replace("      note:\n", more)))
    for old, new in {"made": "thrown", "note": "state", "kind": "ware", "maker-name": "who"}.items():
        rae.propose(f"field={old}", {"name": new})
    rae.apply()
    fields, form = (downloaded(rae)[section] for section in ("fields", "form"))
    assert (fields["fired"]["agrees_with"], fields["path"]["levels"]) == ("thrown", ["holder", "state"])
    assert (fields["maker-born"]["of"], form["form"]) == ("maker-who", {"depends_on": "ware"})
    for name in ("thrown", "state", "ware"):
        rae.propose(f"field={name}", button="Remove")
    rae.apply()
    fields, form = (downloaded(rae)[section] for section in ("fields", "form"))
    assert (fields["fired"], fields["path"]) == ({"type": "date"}, {"levels": ["holder"]})
    assert "form" not in form


def test_a_change_is_described_logged_and_undone_in_a_third_language(
    rae, store, tmp_path, monkeypatch, request
):
    (tmp_path / "ja/LC_MESSAGES").mkdir(parents=True)
    (tmp_path / "ja/LC_MESSAGES/dalod.po").write_text(JAPANESE, "utf-8")
    monkeypatch.setattr(languages, "LOCALE_FOLDER", tmp_path)
    for cached in (languages._catalogue_files, languages.catalogue):
        cached.cache_clear()
        request.addfinalizer(cached.cache_clear)
    rae.propose("field=title", {"name": "label"})
    rae.apply()
    with store.read() as view:
        context = CollectionContext(view, 1)
        entry = change_log.latest_specification_change(view, context.collection)
        (undone,) = migration.plan_undo(context, entry).descriptions
    assert undone.translations() == {
        "en": "Undo: Rename title to label",
        "ja": "取り消し：title を label に改名",
    }
