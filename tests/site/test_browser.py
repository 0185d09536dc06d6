"""A visitor's walk in Chromium. The fixtures fail a test whose page asks for anything outside the site."""

import pytest

from tests.serving import running
from tests.site.visiting import load_things

PHONE = {"viewport": {"width": 320, "height": 640}, "is_mobile": True, "has_touch": True}
WIDTH = "document.documentElement.scrollWidth"


@pytest.fixture(scope="module")
def address():
    with running("demo") as address:
        yield address


def titles(page):
    return page.locator(".briefs h3").all_inner_texts()


def tab_to(page, name):
    """Each stop on the way must show that it has the focus."""
    for _ in range(80):
        page.keyboard.press("Tab")
        label, seen = page.evaluate("""() => {
            const focused = document.activeElement, box = focused.getBoundingClientRect();
            const label = focused.ariaLabel || (focused.labels?.[0] ?? focused).textContent;
            const outlined = getComputedStyle(focused).outlineStyle != "none";
            return [label.trim(), outlined && box.width > 4 && box.bottom > 0 && box.top < innerHeight];
        }""")
        assert seen, label
        if label.startswith(name):
            return
    pytest.fail(f"Tab does not reach {name}")


def enter(page):
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_from_the_front_page_to_a_record_in_chinese_and_on_in_english(new_page, address):
    page = new_page(locale="zh-TW")
    page.goto(address)
    page.get_by_role("searchbox").fill("青花")
    page.get_by_role("button", name="檢索").click()
    page.locator(".facet").get_by_role("link", name="範例文物館 器物").click()
    page.get_by_role("link", name="1400–1449").click()
    page.get_by_role("link", name="青花瓷瓶").click()
    assert page.get_by_label("引用連結").input_value() == page.url == f"{address}/antiquities/item/A-010"

    page.get_by_role("link", name="English").click()
    page.get_by_role("link", name="Advanced search").click()
    page.get_by_label("From", exact=True).fill("北宋")
    page.get_by_label("To", exact=True).fill("南宋")
    page.get_by_label("Title").fill("碗")
    with page.expect_navigation():
        page.get_by_role("button", name="Search").click()
    assert sorted(titles(page)) == ["青瓷蓮瓣碗", "青白瓷刻花碗"]


def test_by_keyboard_alone(page, address):
    page.goto(address)
    tab_to(page, "Skip to the content")
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("台")
    enter(page)
    tab_to(page, "Narrow down")
    page.keyboard.press("Enter")
    tab_to(page, "Example Library")
    enter(page)
    tab_to(page, "1920")
    assert page.evaluate("getComputedStyle(document.activeElement.firstChild).opacity") == "1"
    enter(page)
    tab_to(page, "台南孔廟大成殿")
    enter(page)
    tab_to(page, "Citation")
    assert page.title() == "台南孔廟大成殿 · Union Catalogue"


@pytest.mark.parametrize("locale", ["zh-TW", "en-GB"])
def test_no_page_scrolls_sideways_on_a_phone(new_page, address, locale):
    page = new_page(locale=locale, **PHONE)
    paths = ("/", "/search", "/search?q=青花&category=內容主題:器物", "/advanced", "/search?to=89", "/sparql")
    paths += ("/archives", "/archives/item/R-009", "/quality?collection=archives", "/nothing")
    for path in paths:
        page.goto(address + path)
        assert page.evaluate(WIDTH) == 320, path


def test_long_words_fit_a_phone_and_a_load_shows_at_once(new_page, visit, serve):
    long = "W" * 150
    store = visit({"title": "瓶"}).store
    address, page = serve(store, "--name", long), new_page(**PHONE)
    record = dict.fromkeys(("id", "title", "maker", "note", "kind", "category"), long)
    load_things(store, record | {"date": "300 BCE"}, {"title": "碗", "date": "1999"}, collection=long)
    for path in ("/", "/advanced", f"/{long}", f"/{long}/item/{long}", f"/quality?collection={long}"):
        assert page.goto(address + path).status == 200
        assert page.evaluate(WIDTH) == 320, path
    page.goto(f"{address}/search?q={long}&kind={long}")
    assert page.evaluate(WIDTH) == 320
    assert titles(page)[0].startswith("WWW")
