"""The workbench speaks any language that has a catalogue."""

import io
import os
import re
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, build_opener

import lxml.html
import openpyxl

from tests.serving import running
from tests.test_translations import with_esperanto  # noqa: F401
from tests.workbench.staff import PASSWORD

PAGES = ("", "/1", "/1/new", "/1/records/1", "/1/records/1/edit", "/1/import", "/log", "/users", "/password")


def test_a_third_language_reaches_every_page_and_the_excel_template(with_esperanto, store):  # noqa: F811
    visitor = build_opener(HTTPCookieProcessor(CookieJar()))
    visitor.addheaders = [("Accept-Language", "eo")]
    with running("serve", "--store", store.folder, cwd=with_esperanto, env=os.environ) as address:

        def fetch(path, **form):
            with visitor.open(f"{address}/manage{path}", urlencode(form).encode() or None) as response:
                return response.read()

        token = lxml.html.fromstring(fetch("/login")).forms[0].fields["token"]
        fetch("/login", token=token, name="ada", password=PASSWORD)
        pages = {path: lxml.html.fromstring(fetch(path)) for path in PAGES}
        sheet = openpyxl.load_workbook(io.BytesIO(fetch("/1/template.xlsx"))).worksheets[0]

    for page in pages.values():
        assert page.get("lang") == "eo"
        assert page.xpath("//a[@class='language']/@lang") == ["en", "zh-Hant-TW"]
        assert "⟦Log out⟧" in page.text_content()
        assert not re.search(r"⟦[^⟧]*\{", lxml.html.tostring(page, encoding="unicode"))
    assert set(pages["/1/new"].xpath("//*[@data-remove]/@data-confirm")) == {"⟦Remove?⟧"}
    assert sheet.title == "⟦Records⟧"
    assert sheet["A1"].comment.text == "⟦Required.⟧"
