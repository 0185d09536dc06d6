"""Derived, repeated and private ids."""

import stat
from pathlib import Path

import pytest

import dalod
from tests.commands.things import GOOD, HEADER, MAPPING, SOURCE, collection, many, run, titles
from tests.records import write_csv

PRIVATE_ID = MAPPING.replace("id: code", "id: price")
PRICED = [["a1", "Bowl", "", "", "70001"]]


def ids():
    return [item.id for item in dalod.items("records.csv", "own.yaml")]


def test_a_derived_id_follows_the_content_and_not_the_place():
    keyless = MAPPING.replace("id: code", "")
    collection(GOOD, keyless)
    first, second = ids()
    assert run("convert", *SOURCE, "--to", "dc", "--strict").err.count("an edit will change it") == 1
    assert "an edit" not in run("convert", *SOURCE, "--to", "dc", "--id", "code").err
    collection([GOOD[1], [*GOOD[0][:1], "Edited", *GOOD[0][2:]]], keyless)
    moved, edited = ids()
    assert moved == second
    assert edited != first


def test_a_repeated_id_is_rejected_with_both_positions_across_batches():
    collection([*GOOD, *many(600)[10:300], *many(600)[310:], ["a1", "Again", "", "", ""]])
    done = run("convert", *SOURCE, "--to", "dc", status=1)
    (line,) = (line for line in done.err.splitlines() if "(a1)" in line)
    assert line.startswith("records.csv:584 ")
    assert "records.csv:3]" in line
    assert "Again" not in titles(done.bytes)


def test_a_repeated_id_is_rejected_with_both_positions_across_files():
    write_csv(Path(), HEADER, ["a1", "Again", "", "", ""], name="more.csv")
    done = run("convert", "more.csv", *SOURCE, "--to", "dc", status=1)
    assert "records.csv:3 (a1)" in done.err
    assert "more.csv:2" in done.err


@pytest.fixture
def key_file(monkeypatch, tmp_path):
    monkeypatch.delenv("DALOD_ID_KEY")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    collection(PRICED, PRIVATE_ID)
    return tmp_path / "config" / "dalod" / "id-key"


def test_the_key_is_made_once_with_a_notice(key_file, monkeypatch):
    first, second = (run("convert", *SOURCE, "--to", "ntriples") for _ in range(2))
    assert str(key_file) in first.err
    assert str(key_file) not in second.err
    assert "70001" not in first.out + first.err
    assert stat.S_IMODE(key_file.stat().st_mode) == 0o600
    monkeypatch.setenv("DALOD_ID_KEY", key_file.read_text())
    key_file.unlink()
    assert first.out == second.out == run("convert", *SOURCE, "--to", "ntriples").out
    monkeypatch.setenv("DALOD_ID_KEY", "another key")
    assert run("convert", *SOURCE, "--to", "ntriples").out != first.out
    assert not key_file.exists()


def test_public_ids_need_no_key(key_file):
    collection()
    run("convert", *SOURCE, "--to", "dc")
    assert not key_file.parent.exists()


def test_a_private_id_names_no_file(key_file):
    run("convert", *SOURCE, "--to", "dacatalog", "-o", "out")
    (file,) = Path("out").iterdir()
    assert "70001" not in file.name + file.read_text("utf-8")


def test_an_emptied_key_is_not_replaced(key_file):
    key_file.parent.mkdir(parents=True)
    key_file.touch()
    assert "Restore it" in run("convert", *SOURCE, "--to", "dc", status=2).err


def test_a_key_that_cannot_be_kept_points_to_the_variable(key_file):
    key_file.parents[1].touch()
    assert "Set DALOD_ID_KEY" in run("convert", *SOURCE, "--to", "dc", status=2).err
