"""The child process that runs, queries and uploads share."""

import sys
from contextlib import ExitStack, closing

import psutil
import pytest

from dalod.core.worker_process import WorkerDied, WorkerProcess

EVALUATOR = """
import importlib.metadata, os, sys, time
from dalod.core.worker_process import limit_this_process

print("printed on import", flush=True)

def main(parent):
    while True:
        parent.send(eval(parent.receive()))
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Start a worker that evaluates expressions. Its module is only on this process's import path."""
    (tmp_path / "evaluator.py").write_text(EVALUATOR)
    monkeypatch.syspath_prepend(tmp_path)
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(closing(WorkerProcess("evaluator", **options)))


def ask(worker, expression):
    worker.send(expression)
    return worker.receive()


def test_a_plugin_on_the_parents_path_is_found_from_another_folder(start, tmp_path, monkeypatch):
    (tmp_path / "site/shout-1.dist-info").mkdir(parents=True)
    (tmp_path / "site/shout-1.dist-info/entry_points.txt").write_text("[dalod.transforms]\nshout = shout:up")
    (tmp_path / "site/shout-1.dist-info/METADATA").write_text("Name: shout\n")
    (tmp_path / "site/shout.py").write_text("up = str.upper")
    (tmp_path / "upload").mkdir()
    (tmp_path / "upload/shout.py").write_text("up = str.lower")
    monkeypatch.chdir(tmp_path / "site")
    monkeypatch.syspath_prepend("")
    worker = start(folder=tmp_path / "upload")
    assert ask(worker, "os.listdir()") == ["shout.py"]
    assert (
        ask(worker, "importlib.metadata.entry_points(group='dalod.transforms')['shout'].load()('Aa')") == "AA"
    )


def test_the_standard_streams_are_apart_from_the_messages(start, capfd):
    assert ask(start(), "print('a'), os.write(1, b'b'), sys.stdin.read()") == (None, 1, "")
    assert tuple(capfd.readouterr()) == ("", "printed on import\na\nb")


def test_large_messages_in_both_directions_do_not_block(start):
    worker = start()
    for digit in "123":
        worker.send(repr(digit * 2_000_000))
    assert [set(worker.receive()) for _ in "123"] == [{"1"}, {"2"}, {"3"}]


@pytest.mark.parametrize(
    ("expression", "status", "printed"),
    [("os._exit(7)", 7, "on import"), ("1 / 0", 1, "ZeroDivisionError"), ("lambda: 0", 1, "pickle")],
)
def test_a_death_comes_with_its_status_and_output(start, expression, status, printed):
    worker = start(capture_output=True)
    with pytest.raises(WorkerDied) as death:
        ask(worker, expression)
    assert (death.value.status, death.value.out_of_memory, worker.timed_out) == (status, False, False)
    assert printed in death.value.output
    with pytest.raises(WorkerDied):
        worker.send("0")


def test_the_time_limit_ends_a_worker(start):
    worker = start(capture_output=True)
    with pytest.raises(WorkerDied), worker.exchange(0.1):
        ask(worker, "time.sleep(600)")
    assert (worker.timed_out, worker.alive) == (True, False)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory")
def test_the_memory_limit_ends_a_worker(start):
    with pytest.raises(WorkerDied) as death:
        ask(start(capture_output=True), "limit_this_process(0, 200 << 20), len(bytes(400 << 20))")
    assert death.value.out_of_memory


def test_a_worker_ends_when_it_is_dropped(start):
    worker = WorkerProcess("evaluator", capture_output=True)
    process = psutil.Process(ask(worker, "os.getpid()"))
    del worker
    assert not process.is_running()
