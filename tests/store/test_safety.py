"""A write is all or nothing, and readers and other writers are safe beside it."""

import resource
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pyoxigraph
import pytest

import dalod
from dalod.store.folder import StoreFolder
from tests.store.stores import changes, pots, quads, titles

OLD = {"1": "甲", "2": "乙"}
NEW = {str(n): f"新{n}" for n in range(2, 900)}

# Dies at once, with no clean-up, on the given call of a function.
DYING = """
import importlib, os, signal, sys
module, owner, name, when = sys.argv[1].split(":")
target = importlib.import_module(module)
target = getattr(target, owner) if owner else target
real = getattr(target, name)
def dying(*arguments, **options):
    if when == "after":
        real(*arguments, **options)
    os.kill(os.getpid(), signal.SIGKILL)
setattr(target, name, dying)
from dalod.cli import main
main(sys.argv[2:])
"""


@pytest.fixture
def reload(tmp_path, load):
    """The arguments that take the store from OLD to NEW."""
    load(*pots(tmp_path, *OLD.items()))
    source, mapping = pots(tmp_path, *NEW.items())
    return [str(word) for word in ("load", source, "-m", mapping, "--store", load.store.folder, "--replace")]


@pytest.mark.parametrize(
    ("moment", "state"),
    [
        ("dalod.store.transaction:Transaction:add:after", OLD),
        ("dalod.store.transaction:Transaction:withdraw:after", OLD),
        ("dalod.store.triples.snapshots::new:after", OLD),
        ("dalod.store.triples.update:_Remover:remove_shared:after", OLD),
        ("dalod.store.triples.snapshots::seal:after", OLD),
        ("dalod.store.transaction:Transaction:stamp:after", OLD),
        ("dalod.store.folder:StoreFolder:_commit:after", NEW),
        ("dalod.store.triples.snapshots::remove_others:before", NEW),
    ],
)
def test_a_load_killed_at_each_step_leaves_the_old_state_or_the_new(load, reload, cli, moment, state):
    assert (
        subprocess.run([sys.executable, "-c", DYING, moment, *reload], capture_output=True).returncode == -9
    )
    assert titles(load.store) == state
    cli(*reload)
    assert titles(load.store) == NEW
    assert len(list((load.store.folder / "graphs").iterdir())) == 1


def killed(moment, *command):
    dying = [sys.executable, "-c", DYING, moment, *map(str, command)]
    return subprocess.run(dying, capture_output=True).returncode == -9


def test_a_deferred_load_and_its_catch_up_killed_at_each_step_lose_nothing(tmp_path, load):
    store, new = load.store, {"2": "丙", "3": "丁"}
    load(*pots(tmp_path, *OLD.items()))
    source, mapping = pots(tmp_path, *new.items())
    deferred = ("load", source, "-m", mapping, "--store", store.folder, "--replace", "--defer-index")
    assert killed("dalod.store.triples.backlog:Backlog:fall_behind:after", *deferred)
    assert (store.triples_are_behind(), titles(store)) == (False, OLD)
    assert killed("dalod.store.folder:StoreFolder:_commit:after", *deferred)
    for moment in (
        "dalod.store.triples.update:_Remover:remove_own:after",
        "dalod.store.triples.snapshots::seal:after",
        "dalod.store.triples.backlog:Backlog:adopt:after",
    ):
        assert killed(moment, "query", "ASK {}", "--store", store.folder)
        # Each catch-up removes the snapshot that the one before left unfinished.
        assert (store.triples_are_behind(), len(list(store.folder.glob("graphs/*")))) == (True, 2)
    assert titles(store) == new
    assert len(list(store.folder.glob("graphs/*"))) == 1


def test_a_load_killed_at_any_time_leaves_the_old_state_or_the_new(load, reload):
    for delay in range(3, 15, 2):
        with subprocess.Popen([sys.executable, "-m", "dalod", *reload], stderr=subprocess.DEVNULL) as process:
            time.sleep(delay / 10)
            process.kill()
        assert titles(load.store) in (OLD, NEW)


def test_a_first_load_that_is_killed_can_be_run_again(tmp_path, cli):
    source, mapping = pots(tmp_path, *OLD.items())
    command = ["load", str(source), "-m", str(mapping), "--store", str(tmp_path / "new")]
    subprocess.run(
        [sys.executable, "-c", DYING, "dalod.store.triples.snapshots::seal:after", *command],
        capture_output=True,
    )
    assert "no store here" in cli("collections", "--store", tmp_path / "new", status=2).err
    cli(*command)
    assert titles(StoreFolder(tmp_path / "new")) == OLD


@pytest.mark.parametrize("kilobytes", [40, 300, 900])
def test_a_full_disk_leaves_the_old_state(load, reload, kilobytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (kilobytes << 10, kilobytes << 10))

    done = subprocess.run(
        [sys.executable, "-m", "dalod", *reload], capture_output=True, text=True, preexec_fn=limit
    )
    assert (done.returncode, titles(load.store)) == (2, OLD)
    assert "Traceback" not in done.stderr
    assert "space" in done.stderr


def test_readers_keep_their_state_through_a_load_and_then_see_the_new(load, reload, cli):
    with load.store.read() as view, load.store.snapshot() as folder:
        before = quads(load.store)
        cli(*reload)
        assert [record.id for record in view.in_order(view.collection("pots"))] == list(OLD)
        assert set(pyoxigraph.Store.read_only(str(folder))) == before
        assert titles(load.store) == NEW
    cli(*reload)
    assert not folder.exists()


def test_a_second_writer_says_that_it_waits_and_then_writes(load, reload):
    with load.store.write():
        second = subprocess.Popen([sys.executable, "-m", "dalod", *reload], stderr=subprocess.PIPE, text=True)
        assert "Waiting" in second.stderr.readline()
        assert titles(load.store) == OLD
    second.communicate(timeout=120)
    assert (second.returncode, titles(load.store)) == (0, NEW)


def test_a_write_is_stamped_after_every_view_that_lacks_it(load, tmp_path):
    load(*pots(tmp_path, *OLD.items()))
    with load.store.write() as writing:
        writing.withdraw(writing.collection("pots"), [1])
        time.sleep(1.1)
        with load.store.read(settled=True) as view:
            asked = view.now
    with load.store.read() as view:
        assert view.records_with_serials([1])[0].datestamp >= asked > writing.now


def test_a_newer_format_is_refused_and_left_alone(load, reload, cli):
    with closing(sqlite3.connect(load.store.file)) as db:
        db.execute("PRAGMA user_version = 99")
    before = load.store.file.read_bytes()
    for command in (reload, ("collections", "--store", load.store.folder)):
        assert "Upgrade dalod" in cli(*command, status=2).err
    assert load.store.file.read_bytes() == before


def test_a_lost_triple_store_is_made_again(load, reload):
    before = quads(load.store)
    shutil.rmtree(load.store.folder / "graphs")
    assert quads(load.store) == before


def test_a_backup_restores_the_whole_store(tmp_path, load, reload, cli):
    cli(*reload)
    cli("backup", tmp_path / "saved.db", "--store", load.store.folder)
    cli("restore", tmp_path / "saved.db", "--store", tmp_path / "again")
    again = StoreFolder(tmp_path / "again")
    assert (quads(again), changes(again)) == (quads(load.store), changes(load.store))
    assert "not empty" in cli("restore", tmp_path / "saved.db", "--store", load.store.folder, status=2).err
    assert "no sound dalod backup" in cli("restore", reload[1], "--store", tmp_path / "x", status=2).err
    assert "is not replaced" in cli("backup", reload[1], "--store", load.store.folder, status=2).err
    assert "no such file" in cli("restore", tmp_path / "lost", "--store", tmp_path / "x", status=2).err
    assert (tmp_path / "saved.db").stat().st_mode & 0o077 == again.file.stat().st_mode & 0o077 == 0


def test_a_folder_that_is_no_store_is_not_taken_over(tmp_path, cli):
    source, mapping = pots(tmp_path, *OLD.items())
    assert "new or empty folder" in cli("load", source, "-m", mapping, "--store", tmp_path, status=2).err
    (tmp_path / "catalog.sqlite").write_bytes(b"not a database" * 100)
    with pytest.raises(dalod.DalodError, match="damaged"), StoreFolder(tmp_path).read():
        pass
