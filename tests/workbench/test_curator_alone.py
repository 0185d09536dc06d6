"""A curator takes a workbook and its photographs to a delivery, in Chinese and in the browser alone."""

import zipfile

import openpyxl
from lxml import etree
from PIL import ExifTags, Image

from tests.workbench.staff import PASSWORD
from tests.workbench.test_browser import Curator, expect

COUNT = 200
BASE = "https://collection.museum.example/"
FORMS = ("茶碗", "花瓶", "水缸", "香爐", "酒壺")


def write_sources(folder):
    """A workbook in which every record has 陶磁 for 陶瓷, and a photograph of each with a camera's data."""
    book = openpyxl.Workbook()
    book.active.append(["登錄號", "品名", "作者", "年代", "材質", "尺寸", "說明", "庫房位置"])
    (folder / "照片").mkdir()
    exif = Image.Exif()
    exif[ExifTags.Base.Make] = "SecretCamera"
    for number in range(1, COUNT + 1):
        id, title = f"K{number:03}", f"{FORMS[number % 5]}第{number}號"
        row = [id, title, "林葆家", f"民國{30 + number % 40}年", "陶磁", f"高 {number} 公分", "鶯歌燒製。"]
        book.active.append([*row, f"密庫{number}"])
        colour = (90 + number % 120, 140, 200 - number % 120)
        Image.new("RGB", (240, 180), colour).save(folder / f"照片/{id}.jpg", exif=exif)
    book.save(folder / "藏品.xlsx")
    Image.new("RGB", (180, 240), "brown").save(folder / "照片/K001_2.jpg")
    Image.new("RGB", (180, 240), "grey").save(folder / "照片/同仁合照.jpg")


def test_from_a_workbook_and_photographs_to_a_delivery(cli, serve, new_page, tmp_path):
    write_sources(tmp_path)
    store = tmp_path / "store"
    cli(
        "user",
        "add",
        "王小明",
        "--role",
        "admin",
        "--store",
        store,
        "--password-stdin",
        stdin=PASSWORD.encode(),
    )
    address = serve(store)
    me = Curator(new_page(locale="zh-TW", viewport={"width": 1280, "height": 900}), address, "王小明")
    page, visitor = me.page, new_page(locale="zh-TW")
    page.set_default_timeout(60_000)

    def found(words):
        visitor.goto(f"{address}/search?q={words}")
        return visitor.locator("h1").inner_text()

    me.go("建立典藏集")
    page.locator("[name=file]").set_input_files(tmp_path / "藏品.xlsx")
    me.go("上傳並檢查欄位")
    expect(page.locator("[name=base]")).to_have_value("")
    answers = {
        "publisher": "鶯歌鄉土館",
        "rights": "CC BY 4.0",
        "title": "鶯歌陶瓷",
        "name": "pots",
        "base": BASE,
    }
    for name, answer in answers.items():
        page.locator(f"input[name={name}]").fill(answer)
    me.look("alone-columns")
    me.go("建立並預覽匯入")
    me.look("alone-import")
    me.go(r"\s*匯入並發布 200")

    me.go("圖片", ".tabs")
    page.get_by_label("整個資料夾").set_input_files(tmp_path / "照片")
    me.go("上傳並預覽")
    expect(page.locator("#unmatched ~ ul").first).to_contain_text("同仁合照.jpg")
    me.look("alone-pictures")
    me.go("附加 201 張圖片")
    assert "200" in found("陶磁")
    visitor.goto(f"{address}/pots/item/K007")
    picture = visitor.locator("main img").first
    assert picture.evaluate("async image => { await image.decode(); return image.naturalWidth }") == 240
    picture_address = picture.evaluate("image => image.currentSrc")
    assert b"SecretCamera" not in visitor.request.get(picture_address).body()

    me.go("紀錄", ".tabs")
    page.get_by_label("選取找到的全部 200 筆紀錄").check()
    me.look("alone-list")
    if not page.locator("[name=target]").is_visible():
        page.get_by_text("校正欄位").click()
    page.locator("[name=target]").select_option("材質")
    page.get_by_label("要尋找的文字").fill("陶磁")
    page.get_by_label("新的文字").fill("陶瓷")
    me.go("預覽校正結果")
    me.look("alone-correction")
    me.go("修改 200 筆紀錄")
    assert "200" not in found("陶磁")
    me.go("復原…")
    me.look("alone-undo")
    me.go("復原 200 筆紀錄")
    assert "200" in found("陶磁")
    me.go("重做…")
    me.go("重做 200 筆紀錄")
    assert "200" not in found("陶磁")

    page.goto(f"{address}/manage/1?q=K007")
    page.locator("tbody input[type=checkbox]").check()
    me.go("設為暫不公開")
    me.go("將 1 筆紀錄設為暫不公開")
    gone = (f"{address}/pots/item/K007", f"{address}/pots/item/K007?format=iiif", picture_address)
    assert [visitor.request.get(each).status for each in gone] == [410, 410, 404]
    assert "199" in found("鶯歌")

    me.go("交付", ".tabs")
    expect(page.locator(".figures dd")).to_have_text(["199", "0", "1"])
    me.look("alone-delivery")
    with page.expect_download() as download:
        page.get_by_role("button", name="下載").click()
    download.value.save_as(tmp_path / "delivery.zip")

    cli("validate", tmp_path / "delivery.zip", "--shapes", "union-catalog")
    with zipfile.ZipFile(tmp_path / "delivery.zip") as archive:
        ids = [f"K{number:03}" for number in range(1, COUNT + 1) if number != 7]
        assert sorted(archive.namelist()) == [id + ending for id in ids for ending in (".jpg", ".xml")]
        texts = "".join(archive.read(f"{id}.xml").decode() for id in ids)
        first = etree.fromstring(archive.read("K001.xml"))
    assert "陶磁" not in texts and "密庫" not in texts
    assert [first.findtext(f".//{name}") for name in ("Project", "Hyperlink", "ICON", "Publisher")] == [
        *("鶯歌陶瓷", f"{BASE}pots/item/K001", "K001.jpg", "鶯歌鄉土館")
    ]
    assert "陶瓷" in first.findtext(".//Format")
