"""A record's page."""

import pytest

from dalod.store.folder import StoreFolder
from tests.site.visiting import Visitor, elements, load_into, texts

# As on the pages that the reports show, under 匯出聯合目錄網頁樣式.
LABELS = {
    **{"title": "題名", "identifier": "資料識別", "type": "資料類型", "creator": "著作者"},
    **{"subject": "主題與關鍵字", "description": "描述", "publisher": "出版者", "contributor": "貢獻者"},
    **{"date": "日期", "format": "格式", "source": "來源", "language": "語言", "relation": "關聯"},
    **{"coverage": "範圍", "rights": "管理權"},
}
MARKUP = '<script>alert(1)</script><img src=x onerror="alert(1)"> &amp; {{ 7 * 7 }} \'"'


def test_the_worked_examples_show_the_elements_that_have_values_in_the_reports_order(worked):
    assert len(worked.cases) == 5
    for name, case in worked.cases.items():
        links = worked.search(collection=name).xpath("//h3/a/@href")
        for link, record in zip(links, case["records"], strict=True):
            page = worked.open(link, lang="zh")
            values = {key: [" ".join(text.split()) for text in record[key]] for key in record}
            assert texts(page, "//h1") == [values["title"].pop(0)]
            for typed in page.xpath("//dd[@class='aside']"):
                typed.drop_tree()
            expected = [(label, values[key]) for key, label in LABELS.items() if values.get(key)]
            assert list(elements(page).items()) == expected


def test_a_record_has_its_icon_its_original_and_a_citation(visit):
    record = {"title": "青花瓷瓶", "maker": "景德鎮窯", "date": "民國42年"}
    visitor = visit(record | {"link": "https://a.example/1?x=1&y=2", "icon": "https://a.example/1.jpg"})
    page = visitor.open("/things/item/1", lang="zh")
    assert page.xpath("//img/@src") == visitor.search().xpath("//img/@src") == ["https://a.example/1.jpg"]
    assert page.xpath("//a[.='連結到原始資料']/@href") == ["https://a.example/1?x=1&y=2"]
    assert "您即將開啟新視窗離開本站" in page.text_content()
    assert elements(page)["日期"] == ["1953", "原著錄：民國42年"]
    boxes = {label.text: label.for_element.value for label in page.xpath("//label")}
    assert boxes["引用連結"] == "https://museum.example/things/item/1"
    assert boxes["引用資訊"].startswith(f"景德鎮窯。青花瓷瓶。民國42年。1。聯合目錄。{boxes['引用連結']}（")


def test_a_bare_record_has_no_empty_parts(visit):
    page = visit({"title": "Vase"}).open("/things/item/1")
    assert elements(page) == {"Identifier": ["1"]}
    assert texts(page, "//h2") == ["Metadata", "Cite this record", "Linked data"]
    assert page.xpath("//img") == []


def test_each_level_of_a_records_category_leads_to_its_neighbours(demo):
    links = demo.open("/antiquities/item/A-002").xpath("//p[@class='path']/a")
    assert [link.text for link in links] == ["內容主題", "器物", "金屬器", "銅鏡"]
    assert texts(demo.open(links[-1].get("href")), "//h3") == ["規矩紋銅鏡", "海獸葡萄紋銅鏡"]


def test_text_stays_text_on_every_page(visit):
    record = dict.fromkeys(("id", "title", "maker", "note", "kind", "category"), MARKUP.replace(";", ""))
    visitor = visit(record | {"title": MARKUP}, collection="<script>alert(1)")
    results = visitor.search("script alert")
    page = visitor.open(results.xpath("//h3/a/@href")[0])
    assert texts(results, "//h3") == texts(page, "//h1") == [MARKUP]
    front = visitor.open("/")
    others = [visitor.open(link) for link in front.xpath("//ul[@class='cards']//a/@href")]
    others += [visitor.search(MARKUP, kind=MARKUP, category=MARKUP), visitor.open("/advanced", q=MARKUP)]
    others.append(visitor.open("/search", 400, to=MARKUP))
    for each in (results, page, front, *others):
        assert each.xpath("//script[not(@type='application/ld+json')] | //img | //@onerror") == []


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("國立自然科學博物館 (http://www.nmns.edu.tw/)", ["http://www.nmns.edu.tw/"]),
        (
            "見https://a.example/x?a=1&b=2。另見 HTTP://b.example.",
            ["https://a.example/x?a=1&b=2", "HTTP://b.example"],
        ),
        ("https://a.example/wiki/青花瓷", ["https://a.example/wiki/青花瓷"]),
        ("See https://a.example/Vase_(blue), or not.", ["https://a.example/Vase_(blue)"]),
        ('https://a.example/"onmouseover="alert(1)', ["https://a.example/"]),
        ("javascript:alert(1) data:text/html,x ftp://a.example/ //a.example/ mailto:a@a.example", []),
    ],
)
def test_only_web_addresses_become_links(visit, text, links):
    page = visit({"title": "圖", "note": text}).open("/things/item/1")
    assert elements(page)["Description"] == [text]
    assert page.xpath("//dd/a/@href") == links


def test_an_icon_or_original_that_is_no_web_address_is_left_out(tmp_path):
    odd = ["javascript:alert(1)", "data:image/svg+xml,x", "//a.example/x", "file:///x.jpg", "1.jpg"]
    source = tmp_path / "delivery.xml"
    records = "".join(
        f"""<DACatalog><AdminDesc><DigiArchiveID>{number}</DigiArchiveID><Hyperlink>{address}</Hyperlink>
        <ICON>{address}</ICON></AdminDesc><MetaDesc><Title>圖</Title></MetaDesc></DACatalog>"""
        for number, address in enumerate([*odd, "https://a.example/x"])
    )
    source.write_text(f"<records>{records}</records>", "utf-8")
    load_into(StoreFolder(tmp_path / "store"), source)
    visitor = Visitor(StoreFolder(tmp_path / "store"))
    pages = [visitor.open(link) for link in visitor.search().xpath("//h3/a/@href")]
    found = [page.xpath("//img/@src | //a[@target]/@href") for page in pages]
    assert found == [*[[]] * len(odd), ["https://a.example/x"] * 2]
