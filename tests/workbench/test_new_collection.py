"""The guided first upload, in a store that has only a user."""

import io

import openpyxl
import pytest

import dalod
from dalod.mapping.load import load_mapping
from dalod.store.folder import StoreFolder
from dalod.web import store_access
from dalod.web.app import create_app
from dalod.workbench.site_address import checked_address
from dalod.workbench.specification.revision import EditRefused
from tests.workbench.staff import Staff, add_users, as_csv, contents

BASE = "https://collection.museum.example/"
ANSWERS = {"publisher": "鹿港{小}館", "rights": "CC BY 4.0", "base": BASE}
ROWS = (
    ["登錄號", "品名", "師傅", "材質", "保險金額", "照片", "是否公開"],
    ["A1", "紅龜粿印", "李松林", "木", "50000", "A1.jpg", "是"],
    ["A2", "錫製油燈", "陳萬能", "", "80000", "A2.jpg", "是"],
    ["A3", "還沒有整理好的剪刀", "", "鐵", "70000", "", "否"],
)


@pytest.fixture
def store(tmp_path):
    add_users(made := StoreFolder(tmp_path / "store"), ada="admin")
    return made


@pytest.fixture
def ada(store):
    app = create_app(store)
    app.testing = True
    yield Staff(app, "ada")
    store_access.detach(app)


def upload(ada, data, name):
    return ada.open("").follow("New collection").press("Upload", {"file": (io.BytesIO(data), name)})


def kinds(page):
    return {each.name.removeprefix("kind:"): each.value for each in page.html.xpath("//table//select")}


def test_a_big5_table_passes_the_union_catalogue_after_one_page(ada, store, tmp_path):
    page = upload(ada, as_csv(*ROWS, encoding="big5"), "folk.csv")
    assert kinds(page) == {
        "登錄號": "key",
        "品名": "title",
        "師傅": "unpublished",
        "材質": "material",
        "保險金額": "private",
        "照片": "picture",
        "是否公開": "unpublished",
    }
    assert "紅龜粿印" in page.text and "--" not in page.text and page.value("base") == []
    assert "whose 是否公開 is 否. The file has 1 such record." in page.text

    typed = ANSWERS | {
        "kind:師傅": "creator",
        "title": "民俗文物",
        "category": "器物",
        "base": "museum.example",
    }
    page = page.press("Create", typed)
    assert page.status == 422 and "with https:// in front" in page.text
    assert all(page.value(name) == [value] for name, value in typed.items())
    page.press("Create", {"base": BASE}).press("Import")

    assert contents(store)[1]["A2"] == {
        "title": ["錫製油燈"],
        "creator": ["陳萬能"],
        "subject": ["民俗文物"],
        "publisher": ["鹿港{小}館"],
        "type": ["PhysicalObject"],
        "format": ["Physical object"],
        "identifier": ["A2"],
        "rights": ["CC BY 4.0"],
    }
    assert contents(store)[1]["A1"]["format"] == ["木"]
    assert [ada.client.get(f"/folk/item/{id}").status_code for id in ("A1", "A3")] == [200, 404]
    dalod.Store(store.folder).export(output=tmp_path / "out.xml", to="dacatalog")
    written = (tmp_path / "out.xml").read_text("utf-8")
    assert ">民俗文物</Project>" in written and "內容主題:器物" in written and "50000" not in written
    report = dalod.validate(tmp_path / "out.xml", shapes="union-catalog")
    assert (report.read, report.rejected) == (2, 0)


def test_another_sheet_is_shown_before_it_is_used(ada, store):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    other = book.create_sheet("Maps")
    for row in (["Map room"], ["no", "title", "public"], ["M1", "Harbour", 0]):
        other.append(row)
    book.save(data := io.BytesIO())
    page = upload(ada, data.getvalue(), "book.xlsx")
    assert page.texts("//select[@name='sheet']/option") == ["Detect it", "Sheet", "Maps"]

    page = page.press("Create", ANSWERS | {"sheet": "Maps", "header": "2"})
    assert "Check its columns again" in page.text and list(kinds(page)) == ["no", "title", "public"]
    page.press("Create", {"withhold": None, "withheld": "1", "kind:no": "key"}).press("Import")
    with store.read() as view:
        collection = view.collections[1]
        assert (collection.stored, collection.live, view.setting("base")) == (1, 0, BASE)
    assert "withhold" not in ada.client.get("/manage/1/mapping").text


def test_a_paper_cut_file_is_offered_its_specification_and_rule(ada, store):
    names = list(load_mapping("nmh-papercuts").source_fields)
    page = upload(ada, as_csv(names, ["1"] * len(names)), "cuts.csv")
    assert page.value("mapping") == page.value("rule") == ["nmh-papercuts"]
    page.press("Create", {"no_address": "1"})
    assert "著錄中" in ada.client.get("/manage/1/mapping").text.split("withhold:")[1][:60]
    with store.read() as view:
        assert view.setting("base") == "https://example.org/"


def test_a_ready_specification_needs_an_address_and_takes_the_title_as_its_project(ada):
    page = ada.open("/new").press("Create", {"mapping": "marc", "title": "Old books"})
    assert page.status == 422 and "tick that you have none yet" in page.text
    page.press("Create", {"base": BASE})
    assert "project: Old books" in ada.client.get("/manage/1/mapping").text
    ada.open("/new").press("Create", {"mapping": "nmh-papercuts", "rule": None})
    assert "withhold:" not in ada.client.get("/manage/2/mapping").text
    ada.open("/new").press("Create", {"mapping": "nmh-papercuts", "name": "cuts"})
    assert "withhold:" in ada.client.get("/manage/3/mapping").text


@pytest.mark.parametrize(
    "address",
    [
        "",
        "museum.tw",
        "museum.tw:8000",
        "https://",
        "https://a b.tw/",
        "http://a.tw/?x",
        "http://a.tw:x/",
        "http://a.tw/manage/new",
    ],
)
def test_an_address_that_cannot_last_is_refused(address):
    with pytest.raises(EditRefused):
        checked_address(address)
