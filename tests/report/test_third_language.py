"""The reports in a language that only a catalogue adds."""

import json
import shutil
import subprocess
import sys

import pytest
import rdflib
from lxml import html

from dalod.core.languages import LOCALE_FOLDER
from tests.records import write_csv, write_mapping

JAPANESE = r"""
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\n"

msgctxt "the name of this language"
msgid "English"
msgstr "日本語"

msgid "Completeness"
msgstr "充足率"

msgid "Another record has the same id. Give each record an id of its own, or remove one of the two."
msgstr "ID が重複しています。"
"""
PROGRAM = """
import pathlib, dalod, dalod.core.languages
from dalod.report import write_report

dalod.core.languages.LOCALE_FOLDER = pathlib.Path("locale")
dalod.core.languages._catalogue_files.cache_clear()
report = dalod.validate("records.csv", "own.yaml", shapes="basic")
for format in ("html", "json", "shacl"):
    with open(format, "w", encoding="utf-8") as out:
        write_report(report, format, out, "ja")
"""


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("third-language")
    shutil.copytree(LOCALE_FOLDER, folder / "locale")
    (folder / "locale/ja/LC_MESSAGES").mkdir(parents=True, exist_ok=True)
    (folder / "locale/ja/LC_MESSAGES/dalod.po").write_text(JAPANESE, "utf-8")
    write_csv(folder, ["code"], ["a"], ["a"])
    write_mapping(folder, "{id: code, fields: {code: dcterms:title}, dc: {title: '{code}'}}")
    subprocess.run([sys.executable, "-c", PROGRAM], cwd=folder, check=True)
    return folder


def test_the_switch_shows_one_language_at_a_time(reports, page):
    page.set_content((reports / "html").read_text("utf-8"))
    assert page.inner_text("#completeness") == "充足率"
    for label, heading in (("English", "Completeness"), ("中文", "欄位完整度"), ("日本語", "充足率")):
        page.click(f".switch >> text={label}")
        assert page.inner_text("#completeness") == heading


def test_every_format_holds_the_language(reports):
    message = "ID が重複しています。"
    assert message in html.parse(reports / "html").xpath("//h3/span[@lang='ja']/text()")
    assert json.loads((reports / "json").read_bytes())["causes"][0]["messages"]["ja"] == message
    messages = rdflib.Graph().parse(reports / "shacl", format="turtle").objects(None, rdflib.SH.resultMessage)
    assert {each.language for each in messages} == {"en", "ja", "zh-Hant"}
