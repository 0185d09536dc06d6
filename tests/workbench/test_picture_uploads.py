"""Uploading many pictures at once in the workbench."""

import http.client
import io
import os
import zipfile

from PIL import Image

from dalod.store import change_log
from dalod.store.images import pictures
from dalod.web.manage.access import SESSION_COOKIE
from tests.workbench.staff import PASSWORD, Page


def jpeg(width):
    out = io.BytesIO()
    Image.new("RGB", (width, 30), "red").save(out, "JPEG")
    return out.getvalue()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


def upload(staff, files):
    posted = [(io.BytesIO(data), name) for name, data in files.items()]
    return staff.open("/1/pictures").press("Upload and preview", {"files": posted})


def file_names(store):
    with store.read() as view:
        found = pictures.pictures_of(view, [1, 2])
    return {serial: [each.file_name for each in had] for serial, had in found.items()}


def test_a_zip_from_windows_is_previewed_and_then_attached(rae, store):
    members = {
        "XXXX/1.JPG": jpeg(40),
        "../../1_2.jpg": jpeg(41),
        "XXXX/02.jpg": jpeg(42),
        "XXXX/2.jpg": b"no",
    }
    members |= {"__MACOSX/._1.JPG": b"", "Thumbs.db": b"", "2.heic": b""}
    # The second byte of both letters is that of a backslash.
    archive = zipped(members).replace(b"XXXX/", "許功/".encode("cp950"))
    page = upload(rae, {"photos.zip": archive, "1-3.jpg": jpeg(43), "broken.zip": b"PK"})
    assert page.texts("//dl[@class='figures']//dd") == ["3", "1", "3", "1"]
    assert "photos.zip/許功/02.jpg The nearest name is 2." in page.text
    assert page.texts("//li[@class='error']/b") == [
        "broken.zip",
        "photos.zip/2.heic",
        "photos.zip/許功/2.jpg",
    ]
    assert page.texts("//ul[@class='lacking']/li") == ["Brown jar（2）"]
    assert rae.client.get(page.html.xpath("//main//img/@src")[0]).mimetype == "image/jpeg"
    assert not file_names(store)

    assert "The pictures are attached." in page.press("Attach 3 pictures").text
    assert file_names(store) == {1: ["1.JPG", "1_2.jpg", "1-3.jpg"]}
    with store.read() as view:
        assert [each.user for each in change_log.newest(view, 9, action="pictures")] == ["rae"]
    assert "3 pictures were attached" in rae.open("/log").text
    assert not list(store.folder.glob("workbench/pictures/*"))


def test_a_zip_bomb_is_refused_before_it_is_unpacked(rae, store):
    page = upload(rae, {"bomb.zip": zipped({"1.bmp": bytes(65 << 20)})})
    assert "too much for one upload" in page.text
    assert not list(store.folder.glob("workbench/pictures/*/*.bmp"))


def test_nothing_is_attached_if_the_matches_changed_after_the_preview(rae, store):
    page = upload(rae, {"1_2.jpg": jpeg(40)})
    rae.upload(b"no,title\n1_2,Lid\n").press("Import")
    assert "changed after the preview" in page.press("Attach").text
    assert not file_names(store)


def test_an_abandoned_upload_expires(rae, store):
    page = upload(rae, {"1.jpg": jpeg(40)})
    (folder,) = store.folder.glob("workbench/pictures/*")
    os.utime(folder, (1, 1))
    assert "No file was uploaded" in upload(rae, {}).text
    assert Page(rae.client, rae.client.get(page.url)).status == 404


def test_a_browser_sends_a_folder_in_pieces_and_only_the_staff_may_post_a_large_body(
    store, serve, page, tmp_path
):
    (tmp_path / "照片/deep").mkdir(parents=True)
    large = jpeg(40) + bytes(9 << 20)
    (tmp_path / "照片/deep/1.jpg").write_bytes(large)
    (tmp_path / "照片/2.jpg").write_bytes(jpeg(41))
    address = serve(store)
    page.goto(f"{address}/manage/1/pictures")
    page.fill("[name=name]", "rae")
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    page.set_input_files("[name=folder]", tmp_path / "照片")
    page.click("text=Upload and preview")
    page.click("text=Attach 2 pictures")
    page.wait_for_selector("text=The pictures are attached.")
    with store.read() as view:
        (picture,) = pictures.pictures_of(view, [1])[1]
    assert pictures.original_path(store.folder, picture).read_bytes() == large

    session = next(each["value"] for each in page.context.cookies() if each["name"] == SESSION_COOKIE)
    token = page.get_attribute("[name=token]", "value")
    part = b'--x\r\nContent-Disposition: form-data; name="%s"%s\r\n\r\n%s\r\n'
    body = part % (b"token", b"", token.encode())
    body += part % (b"files", b'; filename="2_2.jpg"', jpeg(42) + bytes(41 << 20)) + b"--x--\r\n"

    def status(path, cookie, send):
        headers = {"Cookie": f"{SESSION_COOKIE}={cookie}", "Content-Length": len(body)}
        headers["Content-Type"] = "multipart/form-data; boundary=x"
        connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=30)
        connection.request("POST", path, body if send else None, headers)
        with connection.getresponse() as response:
            connection.close()
            return response.status

    assert status("/manage/1/pictures", "unknown", send=False) == 413
    assert status("/manage/1/import", session, send=False) == 413
    assert status("/manage/1/pictures", session, send=True) == 303
