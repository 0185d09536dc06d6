"""A record's pictures in its form and on its page."""

import io
import os

import lxml.html

from dalod.store.backup_file import unpack_backup, write_backup
from dalod.store.images import pictures, public_pictures
from tests.records import write_mapping
from tests.workbench.staff import MAPPING, PASSWORD, contents
from tests.workbench.test_picture_uploads import jpeg

RULE = """
    images:
      restricted: {when: {note: [secret]}}
"""


def send(staff, name, data):
    return staff.post("/1/images", {"file": (io.BytesIO(data), name)})


def add(staff, form, **widths):
    """Does what the form's script does with chosen files, and returns their digests."""
    rows = [
        lxml.html.fromstring(send(staff, f"{name}.jpg", jpeg(width)).json["row"])
        for name, width in widths.items()
    ]
    form.html.xpath("//*[@id='form-pictures']/ol")[0].extend(rows)
    return [row.get("data-image") for row in rows]


def stored(store, serial=1):
    with store.read() as view:
        found = pictures.pictures_of(view, [serial]).get(serial, [])
    return [(each.file_name, each.caption, bool(each.restricted)) for each in found]


def public_widths(store, serial=1):
    with store.read() as view:
        return [each.width for each in public_pictures.pictures_of(view, [serial]).get(serial, [])]


def illustrate(staff, **widths):
    form = staff.open("/1/records/1/edit")
    digests = add(staff, form, **widths)
    form.press("Save and publish")
    return digests


def test_a_new_records_pictures_outlast_a_failed_save_a_draft_and_a_sweep(sam, store):
    form = sam.open("/1/new")
    front, back = add(sam, form, front=40, back=41)
    failed = form.press("Save and publish", {f"caption:{front}": '正面 "A"', f"restricted:{back}": "on"})
    assert failed.status == 422
    draft = failed.press("Keep as a draft", {"f::title": "Plate"})
    unused = add(sam, sam.open("/1/new"), unused=42)[0]
    for path in (store.folder / "images").glob("*/??/*"):
        os.utime(path, (0, 0))
    with store.write() as writing:
        writing.sweep_images = True
    assert [sam.client.get(f"/manage/1/images/{each}").status_code for each in (front, unused)] == [200, 404]
    assert stored(store, 3) == []
    page = draft.press("Save and publish", {"f::no": "3"})
    assert stored(store, 3) == [("front.jpg", '正面 "A"', False), ("back.jpg", "", True)]
    assert public_widths(store, 3) == [40]
    assert sam.client.get(page.html.xpath("//a[contains(., 'back.jpg')]/@href")[0]).data == jpeg(41)


def test_a_backup_holds_the_pictures_of_drafts(sam, store, tmp_path):
    form = sam.open("/1/new")
    add(sam, form, front=40)
    form.press("Keep as a draft")
    write_backup(store.folder, tmp_path / "backup")
    (restored := tmp_path / "restored").mkdir()
    unpack_backup(tmp_path / "backup", restored)
    assert [path.read_bytes() for path in restored.glob("images/originals/*/*")] == [jpeg(40)]


def test_order_caption_and_removal_are_saved_and_logged_and_leave_the_values(rae, store):
    a, b, _ = illustrate(rae, a=40, b=41, c=42)
    values = contents(store)[0]
    form = rae.open("/1/records/1/edit")
    page = form.press(
        "Save and publish",
        {"picture": form.value("picture")[::-1], f"caption:{a}": "Foot", f"removed:{b}": "on"},
    )
    assert stored(store) == [("c.jpg", "", False), ("a.jpg", "Foot", False)]
    assert contents(store)[0] == values
    history = page.follow("Its history").text
    for said in ("c.jpg was attached", "b.jpg was removed", "a.jpg: — → Foot", "order: c.jpg, a.jpg"):
        assert said in history


def test_a_colleagues_changes_to_pictures_and_ones_own_outlast_a_conflict(rae, sam, store):
    a, b = illustrate(rae, a=40, b=41)
    mine, theirs = rae.open("/1/records/1/edit"), sam.open("/1/records/1/edit")
    add(sam, theirs, theirs=42)
    theirs.press("Save and publish", {"f::note": "mended", f"restricted:{a}": "on", f"removed:{b}": "on"})
    add(rae, mine, mine=43)
    conflict = mine.press("Save and publish", {f"caption:{a}": "Side"})
    assert conflict.status == 409
    conflict.press("Save and publish")
    assert stored(store) == [("a.jpg", "Side", True), ("theirs.jpg", "", False), ("mine.jpg", "", False)]


def test_a_picture_that_the_mapping_restricts_says_why(load, pots, rae, store, tmp_path):
    load(pots[0], write_mapping(tmp_path, MAPPING + RULE))
    (image,) = illustrate(rae, a=40)
    form = rae.open("/1/records/1/edit")
    assert form.texts("//*[@class='by-rule'][not(@hidden)]") == []
    preview = form.press("Save and publish", {"f::note": "secret"}, to="/manage/1/check")
    assert preview.html.xpath("//@data-by-rule") == [image]
    page = form.press("Save and publish", {"f::note": "secret"})
    for each in (page, page.follow("Edit")):
        assert "because of note" in each.texts("//*[@class='by-rule'][not(@hidden)]")[0]
    assert public_widths(store) == []


def test_bad_files_and_expired_uploads_are_refused_with_a_remedy(sam, store):
    assert "Export it" in send(sam, "DSC_1.NEF", b"II*\0").json["problem"]
    assert send(sam, "half.jpg", jpeg(400)[:300]).status_code == 422
    assert sam.post("/1/save", {"picture": '["../x", "a", null, "", false, false]'}).status_code == 400
    form = sam.open("/1/records/1/edit")
    (image,) = add(sam, form, old=40)
    next((store.folder / "images" / "originals").glob("*/*")).unlink()
    page = form.press("Save and publish", {"f::title": "Typed"})
    assert "old.jpg has expired" in page.text and page.value("f::title") == ["Typed"]
    assert contents(store)[0]["1"]["title"] == ["Blue cup"]
    assert "Saved and published" in page.press("Save and publish", {f"removed:{image}": "on"}).text


def test_files_are_chosen_dropped_and_ordered_in_a_browser(store, serve, new_page):
    page, address = new_page(locale="en"), serve(store)
    page.goto(f"{address}/manage/1/records/1/edit")
    page.locator("[name=name]").fill("sam")
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_label("title", exact=True).fill("Typed")
    files = {"a.jpg": jpeg(40), "b.jpg": b"no image", "c.jpg": jpeg(41)}
    page.get_by_label("Picture files").set_input_files(
        [{"name": name, "mimeType": "image/jpeg", "buffer": data} for name, data in files.items()]
    )
    drop = """bytes => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], "d.jpg"));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    page.get_by_label("Move c.jpg earlier").wait_for()
    assert page.locator("#form-pictures .error b").all_inner_texts() == ["b.jpg"]
    page.evaluate(drop, list(jpeg(42)))
    page.get_by_label("Move d.jpg earlier").press("Enter")
    page.keyboard.press("Enter")
    with page.expect_navigation():
        page.get_by_role("button", name="Save and publish").click()
    assert [name for name, *_ in stored(store)] == ["d.jpg", "a.jpg", "c.jpg"]
    assert contents(store)[0]["1"]["title"] == ["Typed"]
