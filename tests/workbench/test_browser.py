"""The workbench in Chromium, in Chinese. With SCREENSHOTS set to a folder, each page is saved there."""

import os
import re
from pathlib import Path

import openpyxl
import pytest

from dalod.workbench import accounts
from tests.workbench.staff import PASSWORD, add_users, contents

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=20_000)

NUMBER = "入藏-藏品登錄資料-登錄號"
# The report's §6.1, with a description and staff names of our own.
CHOSEN = {
    **{"藏品類型-館藏類型": "剪紙", "作者資料-族群": "漢", "材質-類別": "紙", "作品形式-技法-剪": "單剪"},
    **{"作品形式-技法-貼": "點綴貼", "作品內容-題材-類別": "民間故事", "作品內容-用途-類別": "創作觀賞"},
}
TYPED = {
    **{"品名-中文品名": "蟠桃仙子", "品名-英文品名": "The Fairy of the Heavenly Peaches."},
    **{"作者資料-姓名": "鄧龔雲章", "作者資料-別名/字號": "慈仁", "作者資料-出生地點": "山西"},
    **{
        "作者資料-生年-中曆-朝代別": "清",
        "作者資料-生年-中曆-帝王": "德宗",
        "作者資料-生年-中曆-年號": "光緒",
    },
    **{"作者資料-生年-中曆-年": "18", "作者資料-卒年-西曆-年": "1971", "作者資料-卒年-西曆-月": "10"},
    **{"作者資料-卒年-西曆-日": "26", "作者資料-國籍": "中華民國", "作者資料-籍貫": "山西懷仁"},
    **{"作者資料-活動區域": "山西，四川，台灣", "作者資料-創作地點": "台灣"},
    **{"作品資料-中曆-起-朝代別": "民國", "作品資料-中曆-起-年": "55", "作品資料-西曆-迄-年": "1966"},
    **{
        "材質-色彩": "紅、桃紅、藍、黑、綠、黃",
        "作品形式-尺寸-縱長": "53.5 公分",
        "作品形式-尺寸-橫長": "38.2 公分",
    },
    **{"說明與詮釋": "多色剪紙，主題為看守蟠桃園的仙子。", "入藏-入藏日期": "民國 63 年 2 月 22 日"},
    **{
        "著錄-館內出版品-頁碼": "35",
        "建檔紀錄-填表人": "填表員甲",
        "建檔紀錄-填表時間": "2005-08-15",
        NUMBER: "32075",
    },
}
OTHER = {"入藏-取得方式": "鄧龔雲章剪紙作品第一批捐贈", "著錄-館內出版品-名稱": "中國剪紙藝術"}


class Curator:
    def __init__(self, page, address, name):
        self.page, self.address, self.errors = page, address, []
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("pageerror", self.errors.append)
        page.on("console", lambda line: "Content Security" in line.text and self.errors.append(line.text))
        page.goto(f"{address}/manage")
        self.look("login")
        self.log_in(page, name, PASSWORD)

    def log_in(self, page, name, password):
        page.get_by_label("帳號").fill(name)
        page.get_by_label("密碼").fill(password)
        page.get_by_label("密碼").press("Enter")
        expect(page.get_by_role("button", name="登出")).to_be_visible()

    def field(self, name):
        return self.page.get_by_label(name, exact=True)

    def remarks(self, name):
        return self.page.locator(f'[data-field="{name}"] .remarks')

    def go(self, name, within="body"):
        """Follows a link or presses a button, and waits for the page that comes."""
        scope = self.page.locator(within) if isinstance(within, str) else within
        with self.page.expect_navigation():
            scope.locator("a, button").filter(has_text=re.compile(f"^(＋ )?{name}")).first.click()
        assert not self.errors

    def look(self, name):
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{name}.png"))


@pytest.fixture
def arrive(new_page):
    def make(address, name, width=1400):
        return Curator(new_page(locale="zh-TW", viewport={"width": width, "height": 900}), address, name)

    return make


def test_a_curators_day(load, serve, arrive, tmp_path):
    add_users(load.store, 王小明="researcher")
    address = serve(load.store)
    me = arrive(address, "王小明")
    page = me.page
    me.go("建立典藏集")
    page.locator("details.card summary").click()
    page.get_by_label("欄位規格").select_option("nmh-papercuts")
    page.locator("[name=base]").fill("https://museum.example/")
    me.go("建立", "details.card")

    enter_the_fairy(me)
    be_stopped_by_her_number(me)
    import_a_spreadsheet(me, tmp_path)
    before = contents(load.store)[0]
    add_a_field_and_rename_another(me)
    renamed = {"材質-色彩": "材質-顏色"}
    assert contents(load.store)[0] == {
        id: {renamed.get(name, name): each[name] for name in each} for id, each in before.items()
    }

    me.go("紀錄", ".tabs")
    me.go("編輯", page.locator("tr", has_text="蟠桃仙子"))
    expect(me.field("材質-顏色")).to_have_value("紅、桃紅、藍、黑、綠、黃")
    me.field("材質-紙種").fill("蠟光紙")
    me.go("儲存並發布")
    me.go("刪除")
    assert "蟠桃仙子" not in page.request.get(f"{address}/search?q=剪紙").text()
    me.go("異動紀錄")
    me.look("log")
    me.go("還原這筆紀錄")
    expect(page.get_by_role("status")).to_have_text("已還原。")

    me.go("登出")
    page.goto(f"{address}/search?q=蟠桃")
    me.go("蟠桃仙子")
    for public in ("鄧龔雲章", "1966", "縱長：53.5 公分", "紙種：蠟光紙", "中國剪紙藝術", "國立歷史博物館"):
        expect(page.locator("main")).to_contain_text(public)
    everything = page.url + page.content() + page.request.get(page.url + "?format=turtle").text()
    assert [text for text in ("32075", "王小明", "填表員甲", "第一批捐贈") if text in everything] == []


def enter_the_fairy(me):
    page = me.page
    me.go("著錄第一筆紀錄")
    expect(me.field("入藏-收藏地點-典藏單位")).to_have_value("國立歷史博物館")
    expect(me.field("藏品狀況-外觀描述-基底材狀況")).to_have_value("f-1 狀況良好")
    for name, term in CHOSEN.items():
        me.field(name).select_option(term)
    for name, text in TYPED.items():
        me.field(name).fill(text)
    for name, text in OTHER.items():
        me.field(name).select_option(label="其他(手填)")
        page.keyboard.insert_text(text)
    page.keyboard.press("Enter")
    filled = {"作者資料-生年-西曆-年": "1892", "作者資料-卒年-中曆-年": "60", "作者資料-卒年-中曆-日": "26"}
    for name, text in (filled | {"作品資料-西曆-起-年": "1966", "作品資料-中曆-迄-朝代別": "民國"}).items():
        expect(me.field(name)).to_have_value(text)
    expect(me.remarks("入藏-入藏日期")).to_contain_text("1974-02-22")
    expect(page.locator("#verdict")).to_contain_text("全部通過檢核")
    expect(page.locator("#verdict")).to_contain_text("題材 - 類別：民間故事")
    page.locator(".outline").get_by_text("作者資料").click()
    me.look("form")
    me.go("儲存並發布")
    expect(page.locator(".values div", has_text="建檔人")).to_contain_text("王小明")
    me.look("record")


def be_stopped_by_her_number(me):
    page = me.page
    me.go("複製")
    me.field("品名-中文品名").fill("麻姑獻壽")
    page.get_by_role("button", name="再加一組作者資料").click()
    page.keyboard.insert_text("鄧")
    expect(page.locator("#suggestions option")).to_have_attribute("value", "鄧龔雲章")
    me.field("作者資料-姓名").nth(1).fill("袁筠鈺")
    me.field(NUMBER).fill("123")
    expect(me.remarks(NUMBER)).to_contain_text("格式須如")
    me.field(NUMBER).fill("32075")
    expect(me.remarks(NUMBER)).to_contain_text("與另一筆紀錄重複：蟠桃仙子")
    me.go("儲存並發布")
    expect(me.field(NUMBER)).to_be_focused()
    expect(me.field(NUMBER)).to_have_attribute("aria-invalid", "true")
    me.look("duplicate")
    me.field(NUMBER).fill("32076")
    me.go("儲存並發布")
    expect(page.locator(".values div", has_text="作者資料 2")).to_have_text(re.compile("姓名.*袁筠鈺"))


def import_a_spreadsheet(me, folder):
    page = me.page
    me.go("整批匯入")
    with page.expect_download() as download:
        page.get_by_text("下載 Excel 範本").click()
    download.value.save_as(file := folder / "剪紙.xlsx")
    book = openpyxl.load_workbook(file)
    needed = {
        "藏品類型-館藏類型": "剪紙",
        "作品形式-尺寸-縱長": "20 公分",
        "入藏-入藏日期": "1980-01-05",
        "藏品狀況-外觀描述-基底材狀況": "f-1",
    }
    for row in (
        needed | {"品名-中文品名": "連年有餘", NUMBER: "71-00030"},
        needed | {"品名-中文品名": "喜上眉梢", NUMBER: "71-30"},
        {NUMBER: "32076", "作品形式-尺寸-橫長": "40 公分"},
    ):
        book.active.append([row.get(cell.value) for cell in book.active[1]])
    book.save(file)
    page.get_by_label("檔案").set_input_files(file)
    me.go("上傳並預覽")
    expect(page.locator(".figures dd")).to_have_text(["1", "1", "1", "0"])
    expect(page.locator("#rejected tbody tr").first).to_contain_text(
        re.compile(r"3\s+喜上眉梢.*格式須如", re.DOTALL)
    )
    me.look("import")
    me.go("確認匯入")
    expect(page.locator(".listing tbody tr")).to_have_count(3)
    me.look("records")


def add_a_field_and_rename_another(me):
    page = me.page
    me.go("欄位規格")
    me.go("材質", ".tree")
    me.go("新增欄位")
    page.get_by_label("名稱", exact=True).fill("紙種")
    page.get_by_label("對外顯示於").select_option(label="格式")
    expect(page.locator("#effect .marked")).to_contain_text("紙種")
    me.go("加入修改")
    me.go("色彩", ".tree")
    page.get_by_label("名稱", exact=True).fill("顏色")
    expect(page.locator("#effect").get_by_label("材質-顏色")).to_have_value("紅、桃紅、藍、黑、綠、黃")
    me.look("specification")
    me.go("加入修改")
    me.go("預覽並套用")
    me.look("review")
    me.go("套用到所有紀錄")


def test_drop_downs_repetitions_and_a_conflict(store, serve, arrive):
    address = serve(store)
    rae, sam = arrive(address, "rae"), arrive(address, "sam")
    for who in (rae, sam):
        who.page.goto(f"{address}/manage/1/records/1/edit")
    offered = rae.field("form").first.locator("option:not([hidden])")
    expect(offered).to_have_text(["", "cup", "bowl", "其他(手填)"])
    rae.field("kind").select_option("stoneware")
    expect(offered).to_have_text(["", "jar", "bowl", "其他(手填)"])
    rae.page.get_by_role("button", name="再加一個值：form").click()
    rae.field("form").nth(2).select_option("jar")
    rae.page.get_by_role("button", name="移除這一組").nth(1).click()
    rae.field("title").fill("Rae's jar")
    sam.field("title").fill("Sam's cup")
    sam.go("儲存並發布")
    rae.go("儲存並發布")
    expect(rae.page.get_by_role("alert")).to_contain_text("Sam's cup")
    rae.look("conflict")
    rae.go("儲存並發布")
    dc = contents(store)[1]["1"]
    assert (dc["title"], dc["creator"], dc["format"]) == (
        ["Rae's jar"],
        ["Lin (臺南)", "Ho (Yingge)"],
        ["Form: bowl、jar"],
    )


def test_a_session_that_ends_costs_no_typing(store, serve, arrive):
    me = arrive(serve(store), "sam")
    me.go("新增紀錄")
    me.field("no").fill("3")
    me.field("title").fill("An hour's work")
    with store.write() as writing:
        accounts.set_password(writing, "", "sam", accounts.hash_password("a longer secret"))
    me.page.get_by_role("button", name="儲存並發布").click()
    with me.page.context.expect_page() as tab:
        me.page.get_by_role("link", name="重新登入").click()
    me.log_in(tab.value, "sam", "a longer secret")
    me.page.get_by_role("button", name="關閉").click()
    me.go("儲存並發布")
    assert contents(store)[1]["3"]["title"] == ["An hour's work"]


def test_every_page_fits_a_phone_and_names_its_controls(store, serve, arrive):
    address = serve(store)
    me = arrive(address, "ada", width=390)
    paths = (
        "?q=cup",
        "/1?field=title",
        "/1/records/1",
        "/1/records/1/edit",
        "/1/import",
        "/1/codes?list=forms",
        "/new",
        "/log",
        "/users",
        "/password",
    )
    editor = [f"/1/specification{about}" for about in ("", "?field=form", "?rules=dc:type")]
    unnamed = """[...document.querySelectorAll('input:not([type=hidden]), select, textarea')]
        .filter((each) => !each.labels.length && !each.ariaLabel).map((each) => each.name)"""
    for number, path in enumerate((*paths, *editor)):
        assert me.page.goto(f"{address}/manage{path}").ok
        assert me.page.evaluate(unnamed) == [], path
        me.look(f"phone-{number}")
    assert not me.errors
