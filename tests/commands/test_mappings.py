"""`dalod mappings`."""

import csv
from pathlib import Path

import pytest
import yaml

from tests.commands.things import GOOD, HEADER, MAPPING, collection, run

SHIPPED = {"taiwan-historica", "nmns-archaeology", "hsiao-clippings", "nmh-papercuts", "npm-antiquities"}


def test_list_prints_a_line_a_mapping_and_each_passes_check():
    names = [line.split()[0] for line in run("mappings", "list").out.splitlines()]
    assert {*SHIPPED, "moc-collections", "tate"} <= set(names)
    for name in names:
        assert run("mappings", "check", name).out.startswith(f"{name} is valid")


def test_check_says_what_the_union_catalogue_lacks(monkeypatch):
    assert "identifier, subject, publisher, format, rights" in run("mappings", "check", "own.yaml").out
    monkeypatch.setenv("DALOD_LANG", "zh")
    assert "聯合目錄" in run("mappings", "check", "own.yaml").out


@pytest.mark.parametrize("command", ["check", "template"])
def test_a_faulty_mapping_is_refused_with_its_line(command):
    collection(GOOD, MAPPING.replace("split:", "spilt:"))
    error = run("mappings", command, "own.yaml", status=2).err
    assert "own.yaml:6" in error
    assert "did you mean split?" in error


def test_template_prints_the_header():
    assert list(csv.reader(run("mappings", "template", "own.yaml").out.splitlines())) == [HEADER]


def test_show_prints_a_mapping_to_start_from():
    Path("copy.yaml").write_bytes(run("mappings", "show", "taiwan-historica").bytes)
    assert yaml.safe_load(Path("copy.yaml").read_bytes())["name"] == "taiwan-historica"
    assert run("mappings", "template", "copy.yaml").out == run("mappings", "template", "taiwan-historica").out


@pytest.mark.parametrize("command", ["check", "template", "show"])
def test_a_slip_in_a_name_gets_a_suggestion(command):
    assert "did you mean tate?" in run("mappings", command, "tates", status=2).err


@pytest.mark.parametrize("name", ["npm-paintings", "sinica-shells", "indigenous-music"])
def test_the_optional_addresses_come_last(name):
    assert run("mappings", "template", name).out.strip().endswith(",原始資料網址,縮圖網址")


def test_a_last_field_follows_those_of_a_mapping_that_extends_it():
    text = "extends: npm-paintings\nfields:\n  縮圖網址: {last: false}\n  備註:\n"
    Path("more.yaml").write_text(text, "utf-8")
    header = run("mappings", "template", "more.yaml").out.strip().split(",")
    assert (header[0], header[-2:]) == ("縮圖網址", ["備註", "原始資料網址"])


@pytest.mark.parametrize("command", ["check", "template", "show"])
def test_each_command_takes_a_language(command):
    assert run("mappings", command, "nowhere", "--lang", "zh", status=2).err.startswith("錯誤")
