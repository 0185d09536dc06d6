"""Drafting a mapping from Python."""

import pytest
import yaml
from click.testing import CliRunner

import dalod
from dalod.cli import main
from dalod.draft.api import draft_mapping
from tests.records import write_csv

ROWS = (["文物編號", "品名", "估價"], ["A-01", "瓷瓶", "98765"], ["A-02", "陶罐", "54321"])


@pytest.fixture
def source(tmp_path):
    return write_csv(tmp_path, *ROWS)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_it_returns_what_init_writes(source, language):
    written = CliRunner().invoke(main, ["init", str(source), "--lang", language]).stdout
    assert "品名: dcterms:title" in written
    assert draft_mapping(source, language=language) == written


def test_a_saved_draft_converts_its_source(source, tmp_path):
    mapping = tmp_path / "new/mapping.yaml"
    assert draft_mapping([source], output=mapping) == mapping.read_text("utf-8")
    assert [item.dc["title"] for item in dalod.items(source, mapping)] == [["瓷瓶"], ["陶罐"]]


def test_it_never_replaces_a_file(source):
    before = source.read_bytes()
    with pytest.raises(dalod.DalodError, match="this file exists"):
        draft_mapping(source, output=source)
    assert source.read_bytes() == before


@pytest.mark.parametrize("name", ["pots", "pots: old # and new"])
def test_the_collection_can_be_named(source, tmp_path, name):
    graph = tmp_path / "items.nt"
    graph.write_text('<http://a.example/1> <http://purl.org/dc/terms/title> "Vase" .\n', "utf-8")
    assert [yaml.safe_load(draft_mapping(each, name=name))["name"] for each in (source, graph)] == [name] * 2


def test_reading_options_apply(tmp_path):
    source = tmp_path / "old.txt"
    source.write_bytes("\n".join("!".join(row) for row in ROWS).encode("big5"))
    drafted = draft_mapping(source, input_format="csv", encoding="big5", delimiter="!")
    assert list(yaml.safe_load(drafted)["fields"]) == ROWS[0]


def test_a_mistyped_option_is_refused(source):
    with pytest.raises(TypeError, match="no option shet; did you mean sheet"):
        draft_mapping(source, shet="A")


def test_no_source_is_refused():
    with pytest.raises(dalod.DalodError, match="No source is given"):
        draft_mapping([])


def test_it_warns_of_what_it_could_not_read(source, tmp_path):
    broken = tmp_path / "broken.json"
    broken.write_text('[{"a": ', "utf-8")
    with pytest.warns(UserWarning, match="1 record or file could not be read"):
        assert "dcterms:title" in draft_mapping([source, broken])
