"""Correcting many records at once, from the list of records and from a field's values."""

import io

import pytest
from PIL import Image

from dalod.store import edits, staff_records
from dalod.store.images import pictures
from dalod.store.images.ingest import ingest
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.corrections.field_edit import FieldEdit
from dalod.workbench.corrections.near_duplicates import near_duplicates
from tests.records import write_json, write_mapping
from tests.workbench.staff import MAPPING, POTS, Staff

RULES = """
    withhold: {shelf: [unsorted]}
    images: {file: photo, restricted: {when: {use: [staff]}}}
"""
MORE_FIELDS = """note:
      photo: {private: true}
      use: {private: true}
      part: {property: dcterms:subject, type: term, split: ";"}
      part colour: {property: dcterms:description, of: part, split: ";"}
      shelf:"""
THIRD = {"no": "3", "title": "Blue jar", "kind": "stoneware", "shelf": "unsorted", "use": "staff"}
PARTS = {"part": "lid;foot;rim", "part colour": "red;blue;red", "maker": [{"name": "Ko", "born": "台南"}]}


@pytest.fixture
def pots(tmp_path):
    mapping = MAPPING.replace("note:\n      shelf:", MORE_FIELDS) + RULES
    return write_json(tmp_path, *POTS, THIRD | PARTS), write_mapping(tmp_path, mapping)


def stored(store, field):
    with store.read() as view:
        records = staff_records.first_live(view, view.collections[1], 100)
    return [[cell[0] for cell in each.values.get(field, ())] for each in records]


def preview(staff, kind, target, find="", new="", query="", **chosen):
    typed = {"kind": kind, "target": target, "find": find, "new": new, **(chosen or {"all": "1"})}
    return staff.open(f"/1?{query}").press("Preview the correction", typed)


def figures(page):
    """How many records would be changed, rejected and unchanged."""
    return [int(each) for each in page.texts("//dl[@class='figures']//dd")]


def listed(page):
    return sorted(page.html.xpath("//input[@name='serials']/@value"))


def test_all_that_a_search_finds_is_corrected_across_pages_as_one_log_entry(sam, store, monkeypatch):
    monkeypatch.setattr("dalod.web.manage.search.PAGE_SIZE", 1)
    page = preview(sam, "replace", "title", "jar", "urn", query="q=stoneware")
    assert figures(page) == [2, 0, 0]
    assert (page.texts("//del"), page.texts("//ins")) == (["jar", "jar"], ["urn", "urn"])
    assert stored(store, "title") == [["Blue cup"], ["Brown jar"], ["Blue jar"]]

    done = page.press("Change 2 records")
    assert stored(store, "title") == [["Blue cup"], ["Brown urn"], ["Blue urn"]]
    assert stored(store, "checked by") == [[], ["sam"], ["sam"]]
    with store.read() as view:
        actions = view.db.execute(
            "SELECT action FROM log WHERE user = 'sam' AND operation IS NULL"
        ).fetchall()
    assert actions == [("batch",)]
    done.follow("Undo").press("Undo in 2 records")
    assert stored(store, "title") == [["Blue cup"], ["Brown jar"], ["Blue jar"]]


def test_a_record_that_changed_after_the_preview_is_left_alone_and_previewed_again(sam, store):
    page = preview(sam, "set", "note", new="line 1\r\nline 2", serials=["1", "2"])
    sam.edit(2, {"f::note": "mine"})
    again = page.press("Change 2 records")
    assert "1 record was changed. 1 record had changed since the preview" in again.text
    assert stored(store, "note") == [["line 1\nline 2"], ["mine"], []]
    again.press("Change 1 record")
    assert stored(store, "note") == [["line 1\nline 2"], ["line 1\nline 2"], []]


def test_what_is_rejected_and_refused(sam, store):
    for edit, expected, reason in [
        (("set", "kind", "", "glass"), [0, 3, 0], "kind"),
        (("clear", "no"), [0, 3, 0], "no is required"),
        (("set", "no", "", "9"), [0, 3, 0], "two records the same key"),
        (("replace-whole", "no", "1", "2"), [0, 1, 2], "two records the same key"),
        (("replace", "part", "lid;"), [0, 1, 2], "no longer pair up with those of part colour"),
    ]:
        page = preview(sam, *edit)
        assert figures(page) == expected and reason in page.texts("//table[@id='rejected']//li")[0]
    for page, problem in [
        (preview(sam, "set", "holder", new="x"), "filled in automatically"),
        (preview(sam, "replace", "title"), "Type the text to find"),
        (preview(sam, "set", ""), "Choose the field"),
        (preview(sam, "clear", "note", all=None), "Nothing is chosen"),
    ]:
        assert page.status == 422 and problem in page.text
    assert sam.post("/1/corrections", {"do": "hold", "serials": "1 x"}).status_code == 400

    page = preview(sam, "replace", "no", "1", "A1")
    assert "1 record would get a new id" in page.text
    page.press("Change 1 record")
    assert stored(store, "no") == [["A1"], ["2"], ["3"]]


def test_a_typo_can_be_fixed_in_a_record_that_fails_for_another_reason(sam, store):
    with store.write() as writing:
        context = CollectionContext(writing, 1)
        old = context.record(2)
        (broken,) = context.check([old.values | {"kind": (("glass", (), ""),)}])
        assert broken.rejected
        edits.put(writing, context.collection, context.mapping_number, [broken], [old])
    assert figures(preview(sam, "set", "kind", new="wood", serials="2")) == [0, 1, 0]
    preview(sam, "replace", "title", "Brown", "Red").press("Change 1 record")
    assert stored(store, "title")[1] == ["Red jar"]


def test_holding_back_and_publishing(sam):
    assert "3 records · 1 withheld" in sam.open("").text
    sam.open("/1").press("Hold back", {"serials": ["1", "3"]}).press("Hold back 2 records")
    held = sam.open("/1").follow("Withheld")
    assert listed(held) == ["1", "3"] and listed(held.follow("Published")) == ["2"]
    assert sorted(held.texts("//tbody//span")) == ["Held back by staff"] * 2 + ["Withheld by rule"]
    assert held.html.xpath("//a[.='Download as Excel']/@href") == ["/manage/1/download.xlsx?status=withheld"]
    assert sam.client.get("/pots/item/1").status_code in (404, 410)

    page = held.press("Publish", {"all": "1"})
    assert "1 record would lose the staff's hold, but stay withheld" in page.text
    page.press("Publish 2 records")
    assert sam.client.get("/pots/item/1").status_code == 200
    page = sam.open("/1").press("Publish", {"all": "1"})
    assert figures(page) == [0, 1, 2] and "rule withholds this record" in page.text

    assert "2 public records would be withheld" in preview(sam, "set", "shelf", new="unsorted").text
    page = preview(sam, "replace", "shelf", "unsorted", "vault-1")
    assert "1 withheld record would become public" in page.text
    assert listed(page.press("Change 1 record")) == ["1", "2", "3"]
    assert sam.client.get("/pots/item/3").status_code == 200


def test_publishing_removes_the_mark_of_a_loaded_file(sam, load, pots, tmp_path):
    load(write_json(tmp_path, POTS[0] | {"dalod:withheld": "yes"}), pots[1])
    assert listed(sam.open("/1?status=withheld")) == ["1", "3"]
    sam.open("/1").press("Publish", {"all": "1"}).press("Publish 1 record")
    assert sam.client.get("/pots/item/1").status_code == 200


def test_merging_near_duplicates(sam, store):
    page = sam.open("/1/values?field=maker-born")
    assert sorted(page.texts("//form[contains(@class, 'card')]//a")) == ["台南", "臺南"]
    assert listed(page.follow("臺南")) == ["1"]
    assert sam.open("/1/values?field=form&q=cu").texts("//tbody/tr") == ["cup 1"]
    assert sam.open("/1/values?field=part+colour").texts("//tbody/tr") == ["blue 1", "red 1"]

    page = page.press("Preview the merge", {"new": "Tainan"}).press("Change 2 records")
    assert page.texts("//tbody/tr") == ["Tainan 2", "Yingge 1"]
    page.press("Preview the merge", {"value": "Yingge", "into": "Tainan"}).press("Change 1 record")
    assert stored(store, "maker-born") == [["Tainan", "Tainan"], [], ["Tainan"]]


def test_staff_see_the_pictures_of_a_withheld_record(app, sam, store, tmp_path):
    Image.new("RGB", (800, 600), "red").save(photo := tmp_path / "罐.png")
    (image,) = ingest(store.folder, [photo], 2000, jobs=1)
    with store.write() as writing:
        pictures.attach(writing, writing.collections[1], 3, image, photo.name)
    (thumbnail,) = sam.open("/1").html.xpath("//tbody//img/@src")
    original = thumbnail.replace("thumbnail", "original")
    with sam.client.get(thumbnail) as small, sam.client.get(original) as whole:
        assert Image.open(io.BytesIO(small.data)).size == (400, 300)
        assert whole.data == photo.read_bytes() and "attachment" in whole.headers["Content-Disposition"]
    assert [Staff(app).client.get(each).status_code for each in (thumbnail, original)] == [303, 303]
    assert sam.open("/1/pictures/none/original").status == 404
    assert "a picture would no longer be restricted" in preview(sam, "clear", "use").text


def test_repetitions_split_cells_and_language_tags(store):
    def cells(*texts):
        return tuple((text, (index,), "") for index, text in enumerate(texts) if text)

    def one(text, language=""):
        return ((text, (), language),)

    makers = {"maker-name": cells("Lin", "Wu", "Ho"), "maker-born": cells("A", "", "B")}
    parts = {"part": one("lid;foot;rim"), "part colour": one("red;blue;red")}
    titles = {"title": (("cop", (0,), "en"), ("杯", (1,), "zh"))}
    with store.read() as view:
        form = CollectionContext(view, 1).form
    for values, kind, field, find, text, expected in [
        (makers, "set", "maker-born", (), "C", cells("C", "C", "C")),
        (makers, "replace-whole", "maker-born", ("A",), "", cells("", "", "B")),
        (makers, "replace-whole", "maker-name", ("Wu",), "Lin", cells("Lin", "Lin", "Ho")),
        (makers, "set", "note", (), "x", one("x")),
        (parts, "replace-whole", "part colour", ("red",), "", one(";blue;")),
        (parts, "replace-whole", "part colour", ("blue",), "red", one("red;red;red")),
        (parts, "set", "part colour", (), "white", one("white;white;white")),
        ({"form": one("cup; cups; bowl")}, "replace-whole", "form", ("cups",), "cup", one("cup; bowl")),
        ({"form": one("cup; cups")}, "replace-whole", "form", ("cup",), "", one("cups")),
        ({"note": cells("a", "A", "b")}, "replace-whole", "note", ("A",), "a", cells("a", "", "b")),
        ({"note": one("a.b a-b")}, "replace", "note", ("a.b",), r"\1", one(r"\1 a-b")),
        (titles, "replace", "title", ("cop",), "cup", (("cup", (0,), "en"), ("杯", (1,), "zh"))),
        ({"title": one("杯", "zh")}, "set", "title", (), "碗", one("碗", "zh")),
    ]:
        assert FieldEdit(kind, field, find, text).applied_to(form, values) == values | {field: expected}


@pytest.mark.parametrize(
    "values",
    [
        ("ＡＢＣ", "abc"),
        ("王 小明", "王小明"),
        ("臺北市", "台北市。"),
        ("Lin, Mei", "Mei Lin"),
        ("國立歷史博物館", "國立歷史博物官"),
        ("stoneware", "stonewre"),
    ],
)
def test_near_duplicates(values):
    assert [(*each.alike, *each.similar) for each in near_duplicates((*values, "other"))] == [values]


@pytest.mark.parametrize(
    "values",
    [
        ("Volume 11", "Volume 12", "Volume 1", "Volume"),
        ("1.5 cm", "15 cm", "1-5 cm", "-15 cm"),
        ("3 x 5", "5 x 3"),
        ("光緒二十一年", "光緒二十二年"),
        ("George II", "George III"),
        ("臺北", "臺南", "cup", "cap", "?", "-"),
    ],
)
def test_different_values(values):
    assert near_duplicates(values) == []
