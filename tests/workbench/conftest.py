from contextlib import chdir

import pytest

from dalod.web import store_access
from dalod.web.app import create_app
from dalod.workbench import upload_reader, uploads
from tests.records import write_json, write_mapping
from tests.workbench.staff import MAPPING, POTS, Staff, add_users


@pytest.fixture
def pots(tmp_path):
    return write_json(tmp_path, *POTS), write_mapping(tmp_path, MAPPING)


@pytest.fixture
def store(load, pots):
    load(*pots)
    add_users(load.store, ada="admin", rae="researcher", sam="assistant")
    return load.store


@pytest.fixture
def app(store):
    made = create_app(store)
    made.testing = True
    yield made
    store_access.detach(made)


@pytest.fixture
def rae(app):
    return Staff(app, "rae")


@pytest.fixture
def sam(app):
    return Staff(app, "sam")


@pytest.fixture(autouse=True)
def reading_in_process(request, monkeypatch):
    """Run the real reader of uploads in this process, which spares the start of a worker for each file.

    The tests that are marked `isolated`, and those that start a server, use the worker.
    """

    def run(path, job, *arguments, progress=lambda count: None):
        with chdir(path.parent):
            return upload_reader.run_job(job, [path.name, *arguments], progress)

    if not request.node.get_closest_marker("isolated"):
        monkeypatch.setattr(uploads, "run_isolated", run)
