"""How the site chooses a language, and how it speaks one that has only a catalogue."""

import os
import shutil
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import lxml.html
import pytest

from dalod.core.dublin_core import DCMI_TYPES
from dalod.store.folder import StoreFolder
from tests.serving import running
from tests.site.visiting import load_things, texts, total
from tests.test_translations import with_esperanto  # noqa: F401


@pytest.mark.parametrize(
    ("tag", "expected"),
    [("zh-TW", "zh-Hant-TW"), ("zh-Hant", "zh-Hant-TW"), ("zh-CN", "zh-Hant-TW"), ("en-GB", "en")],
)
def test_a_browsers_tag_counts_by_its_language_alone(demo, tag, expected):
    other = "zh" if expected == "en" else "en"
    assert demo.open("/", headers={"Accept-Language": f"{tag}, {other};q=0.5"}).get("lang") == expected


@pytest.mark.parametrize("code", ["zh-TW", "zh-Hant", "zh-CN", "en-GB", "xx"])
def test_the_switch_and_its_cookie_take_only_a_languages_code(demo, code):
    for browser, expected in (("en", "en"), ("zh", "zh-Hant-TW")):
        headers = {"Accept-Language": browser, "Cookie": f"dalod-language={code}"}
        assert demo.open("/", headers=headers, lang=code).get("lang") == expected
    assert "Set-Cookie" not in demo.client.get(f"/?lang={code}").headers


def test_every_dcmi_type_has_a_label(demo):
    for name, chinese in DCMI_TYPES.items():
        kind = f"http://purl.org/dc/dcmitype/{name}"
        labels = [
            demo.search(kind=kind, lang=code).xpath("//ul[@class='chips']//small")[0].tail
            for code in ("en", "zh")
        ]
        assert [label.replace(" ", "").lower() for label in labels] == [name.lower(), chinese]


def test_a_malformed_host_is_refused_in_the_visitors_language(demo):
    response = demo.client.get("/", headers={"Accept-Language": "zh"}, environ_overrides={"HTTP_HOST": "a b"})
    assert (response.status_code, "不是主機的名稱" in response.text) == (400, True)


def test_a_harvester_hears_of_a_lost_store_in_every_language(visit):
    visitor = visit({"title": "瓶"})
    shutil.rmtree(visitor.store.folder)
    response = visitor.client.get("/oai?verb=Identify")
    assert response.status_code == 503
    assert "Try again later." in response.text
    assert "請稍後再試。" in response.text


@pytest.fixture(scope="module")
def in_esperanto(with_esperanto, tmp_path_factory):  # noqa: F811
    """Opens a page in Esperanto, from a store that was loaded before dalod had that language."""
    store = StoreFolder(tmp_path_factory.mktemp("older") / "store")
    dates = ("206 BCE", "89 CE", "1895", "1990~1980")
    load_things(store, *({"title": "瓶", "date": date} for date in dates), strict=True)
    with running("serve", "--store", store.folder, cwd=with_esperanto, env=os.environ) as address:

        def open_page(path, **headers):
            asked = Request(
                address + path, headers={"Accept": "text/html"} | (headers or {"Accept-Language": "eo"})
            )
            try:
                response = urlopen(asked)
            except HTTPError as refusal:
                response = refusal
            with response:
                return lxml.html.fromstring(response.read().decode())

        yield open_page


def test_the_switch_offers_each_other_language(in_esperanto):
    links = in_esperanto("/search?q=a&lang=zh").xpath("//a[@class='language']")
    assert [(link.get("lang"), link.get("href")) for link in links] == [
        ("en", "?q=a&lang=en"),
        ("eo", "?q=a&lang=eo"),
    ]
    assert in_esperanto("/?lang=eo", Cookie="dalod-language=zh").get("lang") == "eo"
    assert in_esperanto("/", Cookie="dalod-language=eo").get("lang") == "eo"


def test_a_bar_finds_its_records_though_dalod_cannot_read_its_label(in_esperanto):
    bars = in_esperanto("/search").xpath("//section[@class='timeline']//a")
    assert texts(bars[0], ".")[0].startswith("⟦300 BCE⟧")
    assert [total(in_esperanto(bar.get("href") + "&lang=en")) for bar in bars] == [1, 1, 1]


def test_a_dates_reason_and_a_citation_are_translated(in_esperanto):
    (reason,) = texts(in_esperanto("/search?from=1990~1980"), "//*[@role='alert']")
    assert reason.startswith("⟦The range starts after it ends. ⟦Write it in full")
    assert in_esperanto("/things/item/1").get_element_by_id("citation").text.startswith("⟦瓶⟦. ⟧")


def test_findings_that_were_stored_without_a_language_are_shown_in_english(in_esperanto):
    page = in_esperanto("/quality?collection=things")
    assert texts(page, "//h1") == ["⟦Data quality⟧"]
    assert texts(page, "//h3") == ["The date starts after it ends. Correct date."]
