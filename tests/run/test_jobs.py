"""Worker processes."""

import errno
import os
import signal
import subprocess
import time
from pathlib import Path

import psutil
import pytest

import dalod
from dalod.read import pieces
from tests.commands.things import FORMATS, MAPPING, PATIENCE, SOURCE, collection, many, paused, run, tree

CONVERT = ("convert", *SOURCE, "--to", "dc,ntriples", "-o", "out", "--jobs", "2")


def assert_gone(workers):
    def is_running(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + PATIENCE
    while any(map(is_running, workers)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize(("to", "output"), [(",".join(FORMATS), "out"), ("dacatalog", "out.zip")])
def test_the_output_is_the_same_for_any_number_of_jobs(to, output):
    collection([*many(3600), ["n1", "Again", "", "", ""], ["N1", "Another", "", "", ""]])
    others = set(psutil.Process().children())
    workers = {}
    for jobs in (1, 2, 3):
        dalod.convert(
            "records.csv",
            "own.yaml",
            to=to,
            output=f"{jobs}/{output}",
            report=f"{jobs}/report.json",
            jobs=jobs,
            progress=lambda *_, jobs=jobs: workers.update({jobs: set(psutil.Process().children()) - others}),
        )
        assert_gone(workers[jobs])
    assert [len(found) for found in workers.values()] == [0, 2, 3]
    assert tree("1") == tree("2") == tree("3")


def test_rdf_input_gives_the_same_output_in_workers():
    collection(many(1000))
    dalod.convert("records.csv", "own.yaml", to="ntriples", output="a.nt")
    dalod.convert("records.csv", "own.yaml", to="turtle", output="b.ttl", collection="b")
    Path("c.nt").write_text(
        "".join(f'_:n{n} <http://purl.org/dc/terms/identifier> "{n}" .\n' for n in range(1600))
    )
    for jobs in (1, 2):
        assert (
            dalod.convert(["a.nt", "b.ttl", "c.nt"], to="dc,turtle", output=str(jobs), jobs=jobs).read > 3500
        )
    assert tree("1") == tree("2")


@pytest.fixture
def mid_run():
    run(*CONVERT)
    collection(many(6000))
    before = tree()
    with paused(*CONVERT) as process:
        workers = psutil.Process(process.pid).children()
        assert len(workers) == 2
        yield process, workers, before


def test_a_workers_death_ends_the_run(mid_run):
    process, workers, before = mid_run
    workers[0].kill()
    _, error = process.communicate("\n", PATIENCE)
    assert process.returncode == 2
    assert error.startswith("Error: A worker process ended")
    assert_gone(workers)
    assert tree() == before


def test_ctrl_c_ends_the_run(mid_run):
    process, workers, before = mid_run
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(PATIENCE) == 130
    assert_gone(workers)
    assert process.stderr.read().strip() == "Interrupted."
    assert tree() == before


def test_workers_go_when_the_coordinator_is_killed(mid_run):
    process, workers, _ = mid_run
    process.kill()
    assert_gone(workers)
    assert process.stderr.read() == ""


def test_workers_go_when_items_are_dropped():
    collection(many(3600))
    others = set(psutil.Process().children())
    items = dalod.items("records.csv", "own.yaml", jobs=2)
    next(items)
    workers = set(psutil.Process().children()) - others
    assert len(workers) == 2
    del items
    assert_gone(workers)


def test_a_write_that_fails_in_a_worker_leaves_the_earlier_output(mid_run):
    process, workers, before = mid_run
    for worker in workers:
        worker.rlimit(psutil.RLIMIT_FSIZE, (1000, 1000))
    _, error = process.communicate("\n", PATIENCE)
    assert process.returncode == 2
    assert error.startswith("Error: out: cannot write here: File too large. Free some space")
    assert tree() == before


def test_workers_hash_private_ids_with_the_users_key():
    collection(many(4200), MAPPING.replace("code: dcterms:identifier", "code: {private: true}"))
    for jobs in (1, 2):
        dalod.convert("records.csv", "own.yaml", to="ntriples", output=f"{jobs}.nt", jobs=jobs)
    assert Path("1.nt").read_bytes() == Path("2.nt").read_bytes()
    assert b"n4100" not in Path("2.nt").read_bytes()


def test_workers_that_cannot_start_are_no_fault_of_the_source(monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EMFILE, "Too many open files")

    monkeypatch.setattr(pieces, "PIECE_RECORDS", 3)
    monkeypatch.setattr(subprocess, "Popen", refuse)
    collection(many(100))
    Path("more.csv").write_text("code,title\nz1,Cup\n")
    with pytest.raises(dalod.DalodError, match="could not be started"):
        dalod.validate(["records.csv", "more.csv"], "own.yaml", jobs=2)
