import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.release import history
from tests.release.versions import RELEASES, Dalod, in_history, install


@pytest.fixture(scope="session", params=RELEASES, ids=lambda release: release.version)
def release(request):
    if not in_history(request.param):
        pytest.skip(f"needs git and a clone that has commit {request.param.commit}")
    return request.param


@pytest.fixture(scope="session")
def once(release, tmp_path_factory):
    """`once(name, fill)` gives a folder that `fill` has filled, once in a run of any number of workers."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def filled(name, fill):
        folder = base / f"release-{release.version}-{name}"
        # SQLite serves as a file lock that works on every platform.
        with closing(sqlite3.connect(f"{folder}.lock", timeout=600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            if not (folder / "filled").exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                fill(folder)
                (folder / "filled").touch()
        return folder

    return filled


@pytest.fixture(scope="session")
def released(release, once):
    """The release, installed."""
    folder = once("installed", lambda folder: install(release, folder))
    return Dalod(folder / "checkout", folder / "site")


@pytest.fixture(scope="session")
def legacy(released, once):
    """The stores and the backup that the release made. A test copies a store before it opens it."""
    return history.Legacy(once("stores", lambda folder: history.make(released, folder)))
