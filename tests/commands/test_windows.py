"""What differs on Windows, simulated: no test here runs on it."""

import errno
import io
import locale
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from dalod.mapping import id_key
from dalod.output import staged_files, write_errors
from dalod.store.database import file_uri
from dalod.store.folder import StoreFolder
from dalod.workbench import uploads
from tests.commands.things import MAPPING, SOURCE, collection, many, run, tree

NO_DLL = "DLL load failed while importing pyoxigraph: 找不到指定的模組。"


@pytest.fixture
def windows(monkeypatch):
    """Only dalod's modules are told, since the libraries would then look for the real thing."""
    for module in (id_key, write_errors, staged_files):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))


@pytest.mark.parametrize(
    ("name", "variables", "starts"),
    [
        ("Chinese (Traditional)_Taiwan.950", {}, "錯誤"),
        ("Chinese (Traditional)_Hong Kong SAR.950", {}, "錯誤"),
        ("Chinese_Taiwan.utf8", {}, "錯誤"),
        ("zh-TW", {}, "錯誤"),
        ("English_United States.1252", {}, "Error"),
        ("en-GB", {}, "Error"),
        ("C", {}, "Error"),
        ("Chinese (Traditional)_Taiwan.950", {"DALOD_LANG": "en"}, "Error"),
    ],
)
def test_the_language_comes_from_the_locale(monkeypatch, name, variables, starts):
    for variable in ("DALOD_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(variable, variables.get(variable, ""))
    for function in ("setlocale", "_setlocale"):
        monkeypatch.setattr(locale, function, lambda *_: name)
    assert run("mappings", "check", "nowhere", status=2).err.startswith(starts)


@pytest.mark.parametrize(
    "name", [r"\\server\share\備份 #1?.db", r"\\?\UNC\server\share\a.db", r"C:\100%25\a.db"]
)
def test_sqlite_opens_a_windows_path_just_as_it_is_written(name):
    """Here a backslash is an ordinary character, so the file that appears shows what SQLite asked for."""
    with closing(sqlite3.connect(file_uri(PureWindowsPath(name), "rwc"), uri=True)) as db:
        db.execute("CREATE TABLE t (a)")
    assert Path(name).is_file()


def test_backups_work_where_a_paths_uri_has_a_host(monkeypatch):
    monkeypatch.setattr(Path, "as_uri", lambda path: f"file://server/share{path}")
    run("load", *SOURCE, "--store", "store")
    for _ in range(2):
        run("backup", "備份 #1?.db", "--store", "store")
    run("restore", "備份 #1?.db", "--store", "again")
    assert run("collections", "--store", "again").out.split()[1] == "2"


def test_a_drive_that_is_not_connected_is_a_missing_path():
    class Unconnected(PureWindowsPath):
        def exists(self):
            return False

    with pytest.raises(FileNotFoundError, match="Z:"):
        staged_files.draft_path(Unconnected(r"Z:\backups\a.db"))


def test_the_drafts_of_ended_runs_go_and_those_of_running_ones_stay(windows):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        pass
    running = staged_files.draft_path(Path.cwd() / "out.xml")
    dead = running.with_name(running.name.replace(f"-{os.getpid()}-", f"-{ended.pid}-"))
    running.touch()
    dead.touch()
    run("convert", *SOURCE, "--to", "dc", "-o", "out.xml")
    assert (running.exists(), dead.exists()) == (True, False)


def test_a_file_that_is_open_in_excel_stays_and_the_user_is_told(windows, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    Path("open.csv").write_text("code,title\n")
    before = tree()
    monkeypatch.setattr(Path, "replace", refuse)
    assert "open in Excel" in run("mappings", "template", "own.yaml", "-o", "open.csv", status=2).err
    assert tree() == before


def test_the_id_key_needs_no_hard_link(windows, monkeypatch, tmp_path):
    for name in ("DALOD_ID_KEY", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name)
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.delattr(os, "link")
    made = id_key.id_key(print)
    assert tree(tmp_path / "Roaming" / "dalod") == {"id-key": made + b"\n"}


def test_an_upload_is_not_named_like_a_device():
    store = StoreFolder(".")
    token = uploads.save(store, r"C:\fakepath\CON.csv", io.BytesIO(b"a"))
    assert uploads.path_of(store, token).name == "_CON.csv"


@pytest.fixture
def broken(tmp_path):
    """A folder with a pyoxigraph that fails as it does without the runtime."""
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/pyoxigraph.py").write_text(f"raise ImportError({NO_DLL!r})", "utf-8")
    return str(tmp_path / "broken")


@pytest.mark.parametrize(
    "command",
    [
        ("load", *SOURCE, "--store", "store"),
        ("convert", "graph.ttl", "--to", "dc"),
        ("validate", *SOURCE),
        ("query", "makers", "--store", "store"),
    ],
)
def test_the_visual_c_runtime_is_named_when_pyoxigraph_cannot_load(cli, broken, monkeypatch, command):
    Path("graph.ttl").write_text("<urn:a> <urn:b> <urn:c> .")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([broken, *sys.path]))
    assert "Visual C++ Redistributable" in cli(*command, status=2).err


def test_it_is_named_when_only_a_worker_finds_that_out(broken, monkeypatch):
    import pyoxigraph  # noqa: F401 (this process keeps the one that works)

    rows = [[*row[:2], f"https://makers.example/{row[0]}", *row[3:]] for row in many(6000)]
    collection(rows, MAPPING.replace("split: /", "type: link"))
    monkeypatch.syspath_prepend(broken)
    assert "Visual C++ Redistributable" in run("validate", *SOURCE, "--jobs", "2", status=2).err
