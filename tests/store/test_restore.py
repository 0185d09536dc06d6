"""Where a backup can be restored, and what SQLite must offer."""

import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from dalod.store import maintenance
from dalod.store.folder import StoreFolder
from tests.commands.things import run, tree
from tests.store.stores import pots, titles
from tests.store.test_safety import DYING


@pytest.fixture
def backup(tmp_path, load):
    load(*pots(tmp_path, ("1", "甲")))
    maintenance.back_up(load.store, tmp_path / "saved.db")
    return tmp_path / "saved.db"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "again").mkdir()
    return tmp_path / "again"


def test_the_working_folder_is_filled_and_not_replaced(backup, folder, monkeypatch):
    folder.chmod(0o710)
    before = folder.stat()
    monkeypatch.chdir(folder)
    run("restore", backup, "--store", ".")
    assert sorted(path.name for path in Path().iterdir()) == ["catalog.sqlite", "commit.lock", "graphs"]
    assert titles(StoreFolder(".")) == {"1": "甲"}
    assert (folder.stat().st_ino, folder.stat().st_mode) == (before.st_ino, before.st_mode)
    assert Path("catalog.sqlite").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("name", ["desktop.ini", "Thumbs.db", ".DS_Store"])
def test_a_file_that_the_system_hides_is_no_obstacle(backup, folder, name):
    (folder / name).write_text("kept")
    run("restore", backup, "--store", folder)
    assert (titles(StoreFolder(folder)), (folder / name).read_text()) == ({"1": "甲"}, "kept")


@pytest.mark.parametrize("killed", [False, True])
def test_a_failed_first_load_is_no_obstacle(backup, folder, tmp_path, killed):
    source, mapping = pots(tmp_path, ("2", "乙"))
    flags = ["-m", str(mapping), "--store", str(folder)]
    if killed:
        subprocess.run(
            [sys.executable, "-c", DYING, "dalod.store.triples.snapshots::seal:after", "load", source, *flags]
        )
    else:
        run("load", tmp_path / "absent.csv", *flags, status=2)
    assert (folder / "catalog.sqlite").exists()
    run("restore", backup, "--store", folder)
    assert titles(StoreFolder(folder)) == {"1": "甲"}


def test_a_first_load_that_is_running_is_left_alone(backup, folder):
    with StoreFolder(folder).write(create=True) as writing:
        writing.put_setting("mine", 1)
        assert "not empty" in run("restore", backup, "--store", folder, status=2).err
    with StoreFolder(folder).read() as view:
        assert view.setting("mine") == 1


@pytest.mark.parametrize("name", ["notes.txt", "graphs/mine.png", "catalog.sqlite", "catalog.sqlite-wal"])
def test_any_other_file_is_left_alone(backup, folder, name):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text("somebody's work")
    before = tree(folder)
    assert "not empty" in run("restore", backup, "--store", folder, status=2).err
    assert tree(folder) == before


def test_a_killed_restore_can_be_run_again(backup, folder):
    command = ["restore", str(backup), "--store", str(folder)]
    subprocess.run([sys.executable, "-c", DYING, "dalod.store.triples.snapshots::seal:after", *command])
    assert [path.suffix for path in folder.iterdir()] == [".part"]
    run(*command)
    assert (titles(StoreFolder(folder)), list(folder.glob("*.part"))) == ({"1": "甲"}, [])


@pytest.mark.parametrize(("language", "who"), [("en", "Harvesters"), ("zh", "擷取端")])
def test_it_says_what_harvesters_and_other_servers_need(backup, folder, language, who):
    said = run("restore", backup, "--store", folder, "--lang", language).err
    assert [part for part in (who, "dalod harvest URL --full", "dalod publish") if part not in said] == []


def test_an_old_sqlite_is_named_before_anything_is_made(backup, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 32, 3))
    for command in (("load", tmp_path / "records.csv"), ("restore", backup), ("collections",)):
        said = run(*command, "--store", tmp_path / "new", status=2).err
        assert "needs SQLite 3.33.0 or later, and this Python has 3.32.3" in said
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(("module", "extension"), [("fts5", "FTS5"), ("json_each", "JSON1")])
def test_a_missing_extension_is_named(backup, load, monkeypatch, module, extension):
    class Lacking(sqlite3.Connection):
        def execute(self, sql, *parameters):
            return super().execute(sql.replace(module, "absent"), *parameters)

    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda *given, **named: connect(*given, factory=Lacking, **named))
    assert f"SQLite's {extension} extension" in run("collections", "--store", load.store.folder, status=2).err
