"""A store of format 1 becomes one of the current format whole or not at all."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from dalod.core.errors import DalodError
from dalod.store import folder, maintenance, schema
from dalod.store.database import file_uri
from dalod.store.folder import StoreFolder
from tests.store.old_stores import old_store
from tests.store.stores import titles

UPGRADING = """
import itertools, os, shutil, signal, sys, time
from dalod.store.folder import StoreFolder

def upgrade_in_a_process(folder, before_statement):
    if process := os.fork():
        return process
    connect = StoreFolder._connect
    def watched(store):
        db = connect(store)
        db.set_trace_callback(before_statement)
        return db
    StoreFolder._connect = watched
    with StoreFolder(folder).read():
        pass
    os._exit(0)

def status(process):
    return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])

for fatal in itertools.count():
    numbers = itertools.count()
    def die(sql):
        if next(numbers) == fatal:
            os.kill(os.getpid(), signal.SIGKILL)
    if status(upgrade_in_a_process(shutil.copytree("old", f"killed-{fatal:03}"), die)) != -signal.SIGKILL:
        break

def meet(sql):
    # Neither process takes the write lock until both have found the store to be old.
    if "BEGIN IMMEDIATE" in sql:
        open(f"ready/{os.getpid()}", "w").close()
        while len(os.listdir("ready")) < 2:
            time.sleep(0.01)
os.mkdir("ready")
shutil.copytree("old", "raced")
print(*map(status, [upgrade_in_a_process("raced", meet) for _ in range(2)]))
"""


def dump(file):
    with closing(sqlite3.connect(file)) as db:
        return schema.version(db), list(db.iterdump())


@pytest.fixture
def old(tmp_path):
    store = old_store(tmp_path / "old", 1)
    with closing(sqlite3.connect(store.file)) as db:
        db.execute("PRAGMA journal_mode = WAL")
    return store


def test_a_kill_at_any_statement_and_two_upgrades_at_once(old, tmp_path):
    done = subprocess.run([sys.executable, "-c", UPGRADING], cwd=tmp_path, capture_output=True, timeout=120)
    assert (done.stdout.split(), done.stderr) == ([b"0", b"0"], b"")
    before = dump(old.file)
    old.upgrade()
    after = dump(old.file)
    *killed, spared = map(StoreFolder, sorted(tmp_path.glob("killed-*")))
    found = [dump(store.file) for store in killed]
    committed = found.index(after)
    assert committed > 20
    assert found == [before] * committed + [after] * (len(killed) - committed)
    assert dump(spared.file) == dump(tmp_path / "raced/catalog.sqlite") == after
    assert titles(killed[committed - 1]) == {"1": "Blue cup"}


def test_a_backup_leaves_the_format_and_restores(old, tmp_path):
    before = dump(old.file)
    maintenance.back_up(old, tmp_path / "backup")
    assert dump(old.file) == dump(tmp_path / "backup") == before
    maintenance.restore(again := StoreFolder(tmp_path / "again"), tmp_path / "backup")
    assert (titles(again), dump(tmp_path / "backup")) == ({"1": "Blue cup"}, before)


def test_a_read_only_store_says_how_to_upgrade_it(old, monkeypatch):
    # SQLite opens a write-protected file in this way. Permissions would not bind a test that runs as root.
    monkeypatch.setattr(folder, "file_uri", lambda path, mode: file_uri(path, "ro"))
    with pytest.raises(DalodError, match=r"must be upgraded.*read-only.*copy the folder"), old.read():
        pass
