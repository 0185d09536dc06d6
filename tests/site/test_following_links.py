"""A visitor follows the links across the demo's collections, and every IRI in its export answers."""

import io
import os
from pathlib import Path
from urllib.parse import urldefrag

import pytest
import rdflib

from dalod.store import exporter
from tests.site.visiting import BASE

expect = pytest.importorskip("playwright.sync_api").expect


def test_from_a_record_to_its_maker_a_place_on_the_map_and_down_an_archive(demo, serve, new_page):
    page = new_page(java_script_enabled=False, locale="zh-TW", viewport={"width": 1280, "height": 900})

    def follow(link, heading):
        page.get_by_role("link", name=link).first.click() if isinstance(link, str) else link.click()
        expect(page.locator("h1")).to_have_text(heading)
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(
                path=Path(folder, f"links-{len(list(Path(folder).iterdir()))}.png"), full_page=True
            )

    page.set_default_timeout(15_000)
    page.goto(f"{serve(demo.store)}/folk-museum/item/F-0001")
    follow(page.get_by_role("link", name="鶯歌窯場", exact=True).first, "鶯歌窯場")
    expect(page.locator("#facets")).to_contain_text("範例文物館")
    # That museum calls the maker 鶯歌窯, and the place by its name before 2010.
    follow("青花囍字罐", "青花囍字罐")
    follow("臺北縣鶯歌鎮", "新北市鶯歌區")
    follow(page.locator(".path").get_by_role("link", name="新北市", exact=True), "新北市")
    follow("在地圖上看這些紀錄", "新北市")
    marker = page.locator("#map .marker", has_text="鶯歌")
    expect(marker.locator(".figure")).to_have_text("3")
    follow(marker.locator("circle"), "新北市")
    expect(page.locator(".briefs > li")).to_have_count(3)
    follow("陶瓷器製造業調查", "陶瓷器製造業調查")
    follow(
        page.locator(".breadcrumbs").get_by_role("link", name="範例縣檔案館 文書與檔案"),
        "範例縣檔案館 文書與檔案",
    )
    for name in ("地方廳檔案", "產業", "鹽業", "鹽田開設許可"):
        follow(page.locator(".tree").get_by_role("link", name=name, exact=True), name)
    expect(page.locator(".breadcrumbs a")).to_have_text(
        ["範例縣檔案館 文書與檔案", "地方廳檔案", "產業", "鹽業"]
    )


def test_every_iri_under_the_base_in_the_export_answers_about_itself(demo):
    exported = io.BytesIO()
    exporter.export(demo.store, ["ntriples"], exported, "utf-8", [])
    assert "丙櫃".encode() not in exported.getvalue()
    graph = rdflib.Graph().parse(data=exported.getvalue(), format="nt")
    # The demo's made-up hyperlinks are texts, and not IRIs.
    iris = {
        term
        for triple in graph
        for term in triple
        if isinstance(term, rdflib.URIRef) and term.startswith(BASE)
    }
    assert len(iris) > 150
    for iri in iris:
        path = "/" + urldefrag(iri).url.removeprefix(BASE)
        answer = demo.client.get(path, headers={"Accept": "text/turtle"})
        assert (answer.status_code, answer.mimetype) == (200, "text/turtle"), iri
        assert f"<{iri}>" in answer.text and "丙櫃" not in answer.text, iri
    # One page of each kind, since pages are slow beside RDF.
    for iri in {each.rpartition("/")[0]: each for each in sorted(iris)}.values():
        demo.open("/" + iri.removeprefix(BASE))
