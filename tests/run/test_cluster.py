"""`--scheduler`, with a real Dask scheduler and workers on loopback."""

import logging
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.commands.things import FORMATS, PATIENCE, SOURCE, collection, many, paused, run, tree

CONVERT = ("convert", *SOURCE, "--to", ",".join(FORMATS))
_SCHEDULER = """
import asyncio, distributed

async def serve():
    async with distributed.Scheduler(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0") as it:
        print(it.address, flush=True)
        await it.finished()

asyncio.run(serve())
"""
_WORKER = """
import asyncio, distributed, sys

async def serve():
    async with distributed.Worker(sys.argv[1], host="127.0.0.1", nthreads=2, dashboard_address="127.0.0.1:0") as it:
        print(it.address, flush=True)
        await it.finished()

asyncio.run(serve())
"""


@pytest.fixture
def cluster(tmp_path_factory, monkeypatch):
    elsewhere = tmp_path_factory.mktemp("cluster")
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(elsewhere))
    with ExitStack() as stack:

        def start(code, *arguments):
            command = [sys.executable, "-c", code, *arguments]
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
            process = stack.enter_context(subprocess.Popen(command, cwd=elsewhere, text=True, **streams))
            stack.callback(process.kill)
            return process

        scheduler = start(_SCHEDULER)
        address = scheduler.stdout.readline().strip()
        workers = [start(_WORKER, address) for _ in range(2)]
        assert all(worker.stdout.readline() for worker in workers)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=workers)


def test_the_output_is_the_same_although_a_worker_dies(cluster):
    collection(many(6000))
    run(*CONVERT, "-o", "here", "--report", "here/report.json", "--jobs", "1", status=1)
    with paused(
        *CONVERT, "-o", "there", "--report", "there/report.json", "--scheduler", cluster.address
    ) as process:
        Path("own.yaml").unlink()
        Path("records.csv").unlink()
        cluster.workers[0].kill()
        _, error = process.communicate("\n", PATIENCE)
    assert process.returncode == 1, error
    assert tree("there") == tree("here")


def test_a_scheduler_that_dies_ends_the_run(cluster):
    run(*CONVERT, "-o", "out")
    collection(many(6000))
    before = tree()
    with paused(*CONVERT, "-o", "out", "--scheduler", cluster.address) as process:
        cluster.scheduler.kill()
        _, error = process.communicate("\n", PATIENCE)
    assert process.returncode == 2, error
    assert error.startswith(f"Error: {cluster.address}: The cluster failed (the connection was lost)")
    assert error.count("\n") == 1, error
    assert tree() == before


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{}", "pigeon://127.0.0.1:{}", "127.0.0.1:{}x"])
def test_an_address_where_nothing_listens(cli, address):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = address.format(reserved.getsockname()[1])
        done = cli(*CONVERT, "-o", "out", "--scheduler", address, status=2)
    assert done.err.startswith(f"Error: {address}: No Dask scheduler answers")
    assert done.err.count("\n") == 1
    assert not Path("out").exists()


def test_dask_logs_as_before_once_a_run_has_ended():
    import distributed  # noqa: F401 (it sets its own levels)

    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client")]
    before = [(each.level, *each.filters) for each in loggers]
    assert "No Dask scheduler" in run(*CONVERT, "-o", "out", "--scheduler", "127.0.0.1:x", status=2).err
    assert [(each.level, *each.filters) for each in loggers] == before


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "[cluster]" in run(*CONVERT, "-o", "out", "--scheduler", "unused", status=2).err
