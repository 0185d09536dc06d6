"""`dalod date` in a language that has nothing but a catalogue."""

import pytest
from click.testing import CliRunner

from dalod.cli import main
from dalod.cli.date import _padded_labels
from dalod.core import languages

JAPANESE = """
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\\n"

msgctxt "a label in dalod date"
msgid "reign"
msgstr "中国の元号と年"

msgid "This may be {decade} or {century}. Set --hundreds decade or --hundreds century."
msgstr "{decade} か {century} です。--hundreds を指定してください。"
"""


@pytest.fixture(autouse=True)
def japanese(tmp_path, monkeypatch):
    folder = tmp_path / "ja/LC_MESSAGES"
    folder.mkdir(parents=True)
    (folder / "dalod.po").write_text(JAPANESE, "utf-8")
    caches = (languages._catalogue_files, languages.catalogue, _padded_labels)
    monkeypatch.setattr(languages, "LOCALE_FOLDER", tmp_path)
    for cached in caches:
        cached.cache_clear()
    yield
    for cached in caches:
        cached.cache_clear()


def date(text, language):
    return CliRunner().invoke(main, ["date", text], env={"DALOD_LANG": language}).output.splitlines()


@pytest.mark.parametrize("name", ["ja", "ja_JP.UTF-8", "ja-JP", "Japanese_Japan.932"])
def test_any_name_for_the_locale_gives_its_advice(name):
    assert date("1400s", name)[1] == "  1400–1409 か 1400–1499 です。--hundreds を指定してください。"


@pytest.mark.parametrize("name", ["fr_FR", "French_France.1252", "POSIX"])
def test_a_language_without_a_catalogue_gives_english(name):
    assert date("1400s", name)[1].endswith("Set --hundreds decade or --hundreds century.")


def test_labels_line_up_with_the_widest():
    lines = date("1894", "ja")
    # Seven Japanese characters take fourteen columns.
    assert "  中国の元号と年  清光緒二十年" in lines
    assert "  sexagenary      甲午年" in lines
