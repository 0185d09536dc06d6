"""A store of every format opens whole. Each has the pots of the workbench's tests, after some work on them."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from dalod.store.folder import StoreFolder
from dalod.store.schema import FORMAT_VERSION
from dalod.web import store_access
from dalod.web.app import create_app
from tests.store.stores import titles
from tests.workbench.staff import Staff, contents


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION))
def test_records_users_drafts_and_history_are_all_there(tmp_path, version):
    store = StoreFolder(tmp_path)
    with closing(sqlite3.connect(store.file)) as db:
        db.executescript((Path(__file__).parent / f"formats/{version}.sql").read_text("utf-8"))
    app = create_app(store)
    rae = Staff(app, "rae")
    assert titles(store) == {"1": "Blue cup"}
    assert "Blue cup" in rae.client.get("/search?q=台南").text
    rae.open("/log").press("Restore this record")
    rae.open("/1").follow("Plate").press("Save and publish")
    store_access.detach(app)
    places = {id: each["place"] for id, each in contents(store)[0].items()}
    assert places == {"1": ["vault-7"], "2": ["vault-9"], "3": ["drawer"]}
