"""A store of every format opens whole. Each has the pots of the workbench's tests, after some work on them."""

import pytest

from dalod.store.images import pictures, public_pictures
from dalod.store.schema import FORMAT_VERSION
from dalod.web import store_access
from dalod.web.app import create_app
from tests.store.old_stores import FORMATS, old_store
from tests.store.stores import titles
from tests.workbench.staff import Staff, contents

# The current format has a dump from its release on.
VERSIONS = sorted({*range(1, FORMAT_VERSION), *(int(path.stem) for path in FORMATS.glob("*.sql"))})


@pytest.mark.parametrize("version", VERSIONS)
def test_records_users_drafts_and_history_are_all_there(tmp_path, version):
    store = old_store(tmp_path, version)
    app = create_app(store)
    rae = Staff(app, "rae")
    assert titles(store) == {"1": "Blue cup"}
    assert "Blue cup" in rae.client.get("/search?q=台南").text
    rae.open("/log").press("Restore this record")
    rae.open("/1").follow("Plate").press("Save and publish")
    store_access.detach(app)
    places = {id: each["place"] for id, each in contents(store)[0].items()}
    assert places == {"1": ["vault-7"], "2": ["vault-9"], "3": ["drawer"]}
    if version >= 2:
        with store.read() as view:
            front, restricted = pictures.pictures_of(view, [1])[1]
            assert [each.token for each in public_pictures.pictures_of(view, [1])[1]] == [front.token]
            assert (view.collection("held").stored, view.collection("held").live) == (1, 0)
        assert front.caption == "Front"
        assert pictures.thumbnail_path(store.folder, restricted).read_bytes().startswith(b"\xff\xd8")
