"""A load can leave the triple store for later, and no query sees it until it is up to date."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dalod
from dalod.sparql import background
from dalod.store import folder, maintenance
from dalod.store.database import file_uri
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.public_store import PublicStore, TriplesBehind
from dalod.store.triples import backlog, bulk, snapshots
from dalod.web.app import create_app
from tests.store.stores import pots, quads, titles
from tests.store.test_authorities import DECLARED, ROWS, Museum
from tests.store.test_loading import sources

TITLES = "SELECT ?title { ?item dc:title ?title } ORDER BY ?title"


@pytest.fixture
def store(tmp_path):
    return StoreFolder(tmp_path / "store")


def put(store, *rows, **options):
    dalod.Store(store.folder).load(*pots(store.folder.parent, *rows), jobs=1, **options)


def withhold(store, serial):
    with store.write(patience=0) as writing:
        writing.withhold(writing.collection("pots"), [serial], Hold.BY_STAFF)


def snapshot_count(store):
    return len(list(store.folder.glob("graphs/*")))


def rebuilt(store):
    maintenance.rebuild(store)
    return quads(store)


@pytest.fixture
def far_behind(store, monkeypatch):
    """A store whose backlog is too large for an ordinary write to apply."""
    monkeypatch.setattr(backlog.Backlog, "is_small", lambda self: False)
    put(store, "1A", "2B")
    put(store, "2C", "3D", replace=True, defer_index=True)
    return store


def test_the_records_are_public_at_once_and_a_query_catches_up(store):
    put(store, "1A", "2B", defer_index=True)
    with closing(PublicStore(store.folder)) as public:
        with public.read() as view:
            assert [record.id for record in view.live_records()] == ["1", "2"]
        with pytest.raises(TriplesBehind), public.snapshot():
            pass
    assert snapshot_count(store) == 0
    assert [str(row.title) for row in dalod.Store(store.folder).query(TITLES)] == ["A", "B"]
    put(store, "1A", "2B", defer_index=True)
    assert not store.triples_are_behind()


def test_the_command_says_that_it_catches_up(far_behind, cli):
    asked = cli("query", TITLES, "--store", far_behind.folder, "--format", "csv")
    assert (asked.out.split(), "up to date" in asked.err) == (["title", "C", "D"], True)


@settings(max_examples=5)
@given(st.lists(st.tuples(sources, st.booleans(), st.booleans()), min_size=2, max_size=4))
def test_any_mix_of_deferred_loads_gives_the_graph_of_the_live_records(store, steps):
    shutil.rmtree(store.folder, ignore_errors=True)
    for source, replace, catch_up in steps:
        put(store, *([id, *row] for id, row in source.items()), replace=replace, defer_index=True)
        if catch_up:
            store.catch_up()
    assert quads(store) == rebuilt(store)


def test_deferred_changes_to_a_public_authority_arrive(tmp_path):
    museum, public = Museum(tmp_path), {"declared": DECLARED % ", public: true", "replace_authorities": True}
    museum.load("1,Cup,王明,,", **public)
    museum.load("1,Cup,王明,,", people=[ROWS[0], "5,林五,,,,"], defer_index=True, **public)
    assert museum.store.triples_are_behind()
    names = {quad.object.value for quad in quads(museum.store)}
    assert ("林五" in names, "陳三" in names) == (True, False)
    assert quads(museum.store) == rebuilt(museum.store)


def test_a_small_change_loads_only_its_own_records(store, monkeypatch):
    put(store, *([str(n), f"T{n}"] for n in range(40)))
    put(store, "7X", defer_index=True)
    loaded, real = [], bulk.load
    monkeypatch.setattr(bulk, "load", lambda *given: loaded.append(real(*given)) or 0)
    assert titles(store)["7"] == "X"
    assert 0 < sum(loaded) < len(quads(store)) / 10


def test_an_ordinary_write_applies_a_small_backlog(store):
    put(store, "1A", "2B")
    put(store, "3C", defer_index=True)
    withhold(store, 1)
    assert not store.triples_are_behind()
    assert titles(store) == {"2": "B", "3": "C"}


def test_only_a_load_waits_for_a_large_backlog(far_behind):
    withhold(far_behind, 2)
    assert far_behind.triples_are_behind()
    put(far_behind, "4E")
    assert not far_behind.triples_are_behind()
    assert titles(far_behind) == {"3": "D", "4": "E"}


@pytest.mark.parametrize(
    ("write", "expected"),
    [
        (lambda store: withhold(store, 3), {"2": "C"}),
        (lambda store: put(store, "3E", replace=True), {"3": "E"}),
        (lambda store: put(store, "3E", replace=True, defer_index=True), {"3": "E"}),
    ],
)
@pytest.mark.parametrize("rebuilding", [False, True])
def test_a_write_during_a_catch_up_neither_waits_nor_is_missed(
    far_behind, monkeypatch, write, expected, rebuilding
):
    monkeypatch.setattr(backlog, "_FEW", 0 if rebuilding else 500)
    writes = [write]
    far_behind.catch_up(lambda *_: writes and writes.pop()(far_behind))
    assert (writes, far_behind.triples_are_behind(), snapshot_count(far_behind)) == ([], False, 1)
    assert titles(far_behind) == expected


def test_a_second_catch_up_waits_for_the_first_and_does_not_repeat_it(far_behind):
    waiting, repeated, second = Event(), [], []
    with ThreadPoolExecutor() as threads:

        def start_second(*_):
            other = StoreFolder(far_behind.folder, waiting.set)
            second.append(threads.submit(other.catch_up, lambda *_: repeated.append(True)))
            assert waiting.wait(60)

        far_behind.catch_up(start_second)
    assert (second[0].result(), repeated, titles(far_behind)) == (None, [], {"2": "C", "3": "D"})


def test_a_catch_up_that_fails_leaves_no_snapshot_of_its_own(far_behind, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(snapshots, "seal", full)
    with pytest.raises(dalod.DalodError, match="No space left"):
        far_behind.catch_up()
    assert (far_behind.triples_are_behind(), snapshot_count(far_behind)) == (True, 1)


def test_a_read_only_store_says_how_to_catch_up(far_behind, monkeypatch):
    # SQLite opens a write-protected file in this way. Permissions would not bind a test that runs as root.
    monkeypatch.setattr(folder, "file_uri", lambda path, mode: file_uri(path, "ro"))
    with pytest.raises(dalod.DalodError, match=r"brought up to date.*read-only.*copy the folder"):
        dalod.Store(far_behind.folder).query(TITLES)


def test_a_backup_of_a_store_that_is_behind_restores_up_to_date(far_behind, tmp_path):
    maintenance.back_up(far_behind, tmp_path / "saved")
    maintenance.restore(again := StoreFolder(tmp_path / "again"), tmp_path / "saved")
    assert not again.triples_are_behind()
    assert titles(again) == {"2": "C", "3": "D"}


def test_slices_and_compaction_give_the_same_triples(store, monkeypatch):
    put(store, *([str(n), f"T{n}", f"窯{n % 3}", str(1900 + n % 2)] for n in range(12)))
    whole = quads(store)
    for name, value in {"_SLICE_TRIPLES": 40, "_BULK_BYTES": 0, "_COMPRESSED_FROM": 1}.items():
        monkeypatch.setattr(bulk, name, value)
    assert rebuilt(store) == whole
    assert pyoxigraph.Literal("窯2") in {quad.object for quad in whole}


def eventually(ask, condition):
    """Return the first of `ask`'s answers that meets `condition`."""
    for _ in range(1200):
        if condition(answer := ask()):
            return answer
        time.sleep(0.05)
    pytest.fail("The condition was never met.")


def test_the_server_answers_503_until_it_has_caught_up(far_behind, monkeypatch):
    monkeypatch.setattr(background, "_CHECK_SECONDS", 0.05)
    app = create_app(far_behind)
    client, asking = app.test_client(), {"query": TITLES, "format": "csv"}
    try:
        with far_behind.locked():
            refused = client.get("/sparql", query_string=asking)
            page = client.get("/sparql", query_string={"query": TITLES}, headers={"Accept": "text/html"})
            form = client.get("/sparql", headers={"Accept": "text/html"})
            assert client.get("/pots/item/3", follow_redirects=True).status_code == 200
        for response, status in ((refused, 503), (page, 503), (form, 200)):
            assert (response.status_code, "brought up to date" in response.text) == (status, True)
        assert refused.headers["Retry-After"] == page.headers["Retry-After"] == "10"
        answer = eventually(
            lambda: client.get("/sparql", query_string=asking), lambda it: it.status_code == 200
        )
        assert answer.text.split() == ["title", "C", "D"]
        # The server notices a later load without being asked a query.
        put(far_behind, "3E", replace=True, defer_index=True)
        eventually(far_behind.triples_are_behind, lambda behind: not behind)
        assert client.get("/sparql", query_string=asking).text.split() == ["title", "E"]
    finally:
        app.extensions["dalod.catch_up"].stop()


def test_the_server_says_when_it_cannot_catch_up(far_behind, caplog):
    snapshots.catch_up_lock(far_behind.folder).write_bytes(b"not a lock" * 100)
    app = create_app(far_behind)
    client = app.test_client()
    try:
        answer = eventually(lambda: client.get("/sparql?query=ASK{}"), lambda it: "could not" in it.text)
    finally:
        app.extensions["dalod.catch_up"].stop()
    assert (answer.status_code, str(far_behind.folder) in answer.text) == (503, False)
    assert str(far_behind.folder) in caplog.text


def test_the_server_forgets_a_failure_once_another_program_has_caught_up(far_behind, monkeypatch):
    monkeypatch.setattr(background, "_CHECK_SECONDS", 0.01)
    monkeypatch.setattr(background, "_RETRY_SECONDS", 3600)
    with closing(PublicStore(far_behind.folder)) as public:
        watcher = background.BackgroundCatchUp(public, far_behind.folder)
        monkeypatch.setattr(watcher, "_update", lambda: "The disk is full.")
        watcher.start()
        try:
            eventually(watcher.explanation, lambda text: "could not" in text.say("en"))
            far_behind.catch_up()
            eventually(watcher.explanation, lambda text: "could not" not in text.say("en"))
            monkeypatch.setattr(watcher, "_update", lambda: far_behind.catch_up() or "")
            put(far_behind, "3E", defer_index=True)
            eventually(far_behind.triples_are_behind, lambda behind: not behind)
        finally:
            watcher.stop()
