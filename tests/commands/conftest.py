import pytest

from tests.commands.things import collection


@pytest.fixture(autouse=True)
def in_a_collection(tmp_path, monkeypatch):
    """Each test works in a folder of its own, which holds two good records and their mapping."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1286668800")
    collection()
