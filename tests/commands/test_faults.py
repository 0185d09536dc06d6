"""A fault in the arguments or the files gives one line and exit 2, and changes nothing."""

import os
import re
import shutil
from pathlib import Path

import pytest

from dalod import pipeline
from tests.commands.things import BLANK, SOURCE, collection, run, titles, tree

LONG = "x" * 300
CHINESE = re.compile("[一-龥]")
CONVERT = ("convert", *SOURCE, "--to", "dc")

IN_BOTH_LANGUAGES = [
    (("-o", ""), "-o has no usable name"),
    (("-o", "records.csv"), "would overwrite"),
    (("-o", "folder/../own.yaml"), "would overwrite"),
    (("-o", "records.csv/x.xml"), "cannot write here"),
    (("-o", LONG), "cannot write here"),
    (("-o", "loop"), "cannot write here"),
    (("-o", "same.xml", "--report", "same.xml"), "would overwrite"),
    (("--to", "turtle"), "Add -o FOLDER"),
    (("--to", "turtle", "-o", "all.xml"), "a folder is needed"),
    (("--to", "turtle", "-o", "new", "--report", "new/records.ttl"), "would overwrite"),
    (("--report", "folder"), "needs a file's name"),
    (("--report", "new/"), "needs a file's name"),
    (("--report", "-"), "needs a file's name"),
    (("--report", "loop"), "cannot write here"),
    (("--report", "records.csv"), "would overwrite"),
    (("--output-encoding", "big5"), "DACatalog only"),
    (("record.csv",), "did you mean records.csv?"),
    ((LONG,), "No such file"),
    (("--characters", "folder"), "cannot be read"),
    (("--encoding", "hex"), "not a known encoding"),
]
IN_ENGLISH = [
    (("--to", "turtel"), "did you mean turtle?"),
    (("--id", "cod"), "did you mean code?"),
    (("--id", "\udcff"), "no field"),
    (("--base", "museum"), "cannot start an IRI"),
    (("--shapes", "basik"), "did you mean basic?"),
    (("--shapes", LONG), LONG),
    (("-m", LONG), LONG),
    (("-m", "taiwan-historica"), "None of its 5 fields"),
    (("-m", "records.csv"), "records.csv"),
    pytest.param(("-m", "."), "no mapping"),
    pytest.param(("-m", "~no-such-user/m.yaml"), "no mapping"),
    pytest.param(("--collection", "\udcff"), "--collection"),
]


@pytest.fixture
def obstacles():
    Path("folder").mkdir()
    Path("loop").symlink_to("loop")


@pytest.mark.parametrize(
    ("arguments", "said"), IN_BOTH_LANGUAGES + IN_ENGLISH, ids=lambda each: str(each)[:40]
)
def test_a_faulty_argument(obstacles, arguments, said):
    before = tree()
    done = run(*CONVERT, *arguments, status=2)
    assert done.err.startswith("Error: ")
    assert said in done.err
    assert done.err.count("\n") == 1
    assert not done.out
    assert tree() == before


def test_errors_are_said_in_chinese(obstacles):
    for arguments, _ in IN_BOTH_LANGUAGES:
        error = run(*CONVERT, *arguments, "--lang", "zh", status=2).err
        assert CHINESE.search(error.removeprefix("錯誤：")), error


def test_the_language_is_the_flags_or_the_variables_or_the_locales(monkeypatch):
    collection([BLANK])
    monkeypatch.setenv("LC_ALL", "zh_TW.UTF-8")
    assert "1 rejected" in run(*CONVERT, status=1).err
    monkeypatch.delenv("DALOD_LANG")
    assert "退回 1 筆" in run(*CONVERT, status=1).err
    assert "1 rejected" in run(*CONVERT, "--lang", "en", status=1).err


def test_an_error_cannot_drive_the_terminal():
    error = run(*CONVERT, "--id", "a\x1b]0;title\x07\nb", status=2).err
    assert r"a\x1b]0;title\x07\nb" in error


@pytest.mark.parametrize("name", ["a b#%?.csv", "\x1b[2J\n.csv", os.fsdecode(b"\xb3\\\xff.csv"), "-x.csv"])
def test_an_odd_file_name_is_read_and_reported(cli, name):
    collection([BLANK])
    Path("records.csv").rename(name)
    done = cli("convert", "-m", "own.yaml", "--to", "dc", "--report", "r.json", "--", name, status=1)
    assert ".csv:2 (c3)" in done.err
    assert "\x1b" not in done.err


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.xlsx", b"PK\3\4 cut"), ("a.json", b'[{"code": '), ("a.xml", b"<a><b></a>"), ("a.ttl", b"<a> <b>")],
)
def test_a_broken_file_is_one_rejection_in_a_folder_and_an_error_alone(name, content):
    Path("in").mkdir()
    shutil.copy("records.csv", "in")
    Path("in", name).write_bytes(content)
    done = run("convert", "in", "-m", "own.yaml", "--to", "dc", status=1)
    assert titles(done.bytes) == ["花瓶", "Bowl"]
    assert f"in/{name}" in done.err
    assert done.err.endswith("3 read, 2 written, 1 rejected\n")
    assert not run("convert", f"in/{name}", "-m", "own.yaml", "--to", "dc", status=2).out


def test_a_table_needs_a_mapping():
    assert "Choose one with -m" in run("convert", "records.csv", "--to", "dc", status=2).err


def test_a_fault_of_our_own_does_not_pass_for_a_rejection(monkeypatch):
    monkeypatch.setattr(pipeline, "convert", lambda **_: 1 / 0)
    monkeypatch.setattr("sys.excepthook", lambda *_: None)
    assert "a fault in dalod" in run(*CONVERT, status=2).err
