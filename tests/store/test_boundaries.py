"""SQL stays in the store, and what the public side holds cannot reach a private value."""

import ast
import gc
import re
import sqlite3
import zlib
from contextlib import closing, suppress
from pathlib import Path
from types import FunctionType, ModuleType

import pytest
from zstandard import FRAME_HEADER

import dalod
from dalod.store import accounts, change_log, drafts
from dalod.store.folder import StoreFolder
from dalod.store.graph_codec import unpack_graph
from dalod.store.public_store import PublicStore
from dalod.store.sessions import open_sessions
from dalod.store.staff_view import StaffView
from dalod.web.app import create_app
from tests.store.stores import pots, titles

PACKAGE = Path(dalod.__file__).parent
SCRATCH_DATABASES = {
    "core/repeated_keys.py",
    "read/exchange/dwca.py",
    "read/rdf/subject_index.py",
    "run/graph_results.py",
}
SQL = re.compile(
    r"\bSELECT [^{]* FROM \w|\bINSERT (OR \w+ )?INTO |\bDELETE FROM |\bUPDATE \w+ SET |\bCREATE TABLE |\w = \?( |$)"
)
MARK = "secret"


def test_no_module_outside_the_store_has_sql_or_a_connection():
    found = []
    for path in PACKAGE.rglob("*.py"):
        name = path.relative_to(PACKAGE).as_posix()
        if not name.startswith("store/") and name not in SCRATCH_DATABASES:
            found += [
                f"{name}:{node.lineno}"
                for node in ast.walk(ast.parse(path.read_bytes()))
                if (isinstance(node, ast.Attribute) and re.fullmatch("_?db|execute(many|script)?", node.attr))
                or (isinstance(node, ast.Constant) and isinstance(node.value, str) and SQL.search(node.value))
            ]
    assert found == []


@pytest.fixture
def store(load, tmp_path):
    """A store with a marked value in each private place."""
    source, mapping = pots(tmp_path, ["1", "甲", "", "", "", f"{MARK} shelf"])
    mapping = Path(mapping)
    mapping.write_text(
        mapping.read_text("utf-8").replace("shelf: {", f"{MARK}: {{private: true}}\n  shelf: {{"), "utf-8"
    )
    load(source, mapping)
    values = {"shelf": ((MARK, (), ""),)}
    with load.store.write() as writing:
        collection = writing.collection("pots")
        writing.put_setting("id_key", MARK.encode())
        accounts.add(writing, f"{MARK} name", "admin", f"{MARK} hash")
        change_log.add_entry(writing, MARK, "edit", collection, 1, values, values, reason=MARK)
        drafts.add(
            writing,
            collection,
            MARK,
            number=None,
            version=1,
            serial=1,
            revision=1,
            before=values,
            after=values,
        )
    with open_sessions(load.store) as sessions:
        sessions.add(MARK, MARK, MARK, 0)
    return load.store


@pytest.fixture
def public(store):
    with closing(PublicStore(store.folder)) as public:
        yield public


def reachable(*roots):
    """All that the roots hold, through attributes, containers, bound methods and closures."""
    waiting, seen = list(roots), set(map(id, roots))
    for each in waiting:
        held = list(each.__closure__ or ()) if isinstance(each, FunctionType) else gc.get_referents(each)
        new = {id(one): one for one in held if id(one) not in seen and not isinstance(one, type | ModuleType)}
        seen |= new.keys()
        waiting += new.values()
    return waiting


def is_marked(value):
    with suppress(zlib.error, TypeError):
        value = zlib.decompress(value)
    if isinstance(value, bytes) and value.startswith(FRAME_HEADER):
        value = repr(unpack_graph(value))
    return isinstance(value, str | bytes) and MARK in repr(value)


def marked_columns(store, db):
    """Try every column of every table through `db`, and name those that give a marked value."""
    with store.read() as view:
        columns = view.db.execute(
            "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'"
        ).fetchall()
    found = set()
    for table, column in columns:
        try:
            if any(is_marked(value) for (value,) in db.execute(f'SELECT "{column}" FROM "{table}"')):
                found.add(f"{table}.{column}")
        except sqlite3.DatabaseError as error:
            assert error.sqlite_errorname == "SQLITE_AUTH" or "does not support scanning" in str(error)
    return found


def test_the_staffs_view_finds_the_marks(store):
    with store.read() as view:
        assert marked_columns(store, view.db) == {
            *("contents.source", "mappings.yaml", "settings.value", "users.name", "users.password"),
            *("log.user", "log.before", "log.after", "log.detail"),
            *("drafts.user", "drafts.before", "drafts.after"),
        }


def test_nothing_that_the_public_store_holds_reaches_a_mark(store, public):
    with public.read() as view:
        assert [record.id for record in view.in_order(view.collection("pots"))] == ["1"]
        held = reachable(public, view)
        assert [each for each in held if isinstance(each, StoreFolder | StaffView) or is_marked(each)] == []
        [db] = [each for each in held if isinstance(each, sqlite3.Connection)]
        assert marked_columns(store, db) == set()


def test_the_application_holds_only_the_public_store(store):
    app = create_app(store)
    client = app.test_client()
    for path in ("/search?q=甲", "/oai?verb=Identify", "/manage/login"):
        assert client.get(path).status_code == 200
    held = reachable(app)
    assert not any(isinstance(each, StoreFolder | StaffView) for each in held)
    connections = [each for each in held if isinstance(each, sqlite3.Connection)]
    assert connections and not any(marked_columns(store, db) for db in connections)


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT count(*) FROM users",
        "SELECT serial FROM contents WHERE length(source) > 0",
        "SELECT digest FROM records",
        "SELECT count(*) FROM records",
        "SELECT graph FROM contents",
        "SELECT name FROM collections",
        "SELECT token FROM pictures",
        "WITH entries AS (SELECT value FROM settings) SELECT * FROM entries",
        "ATTACH ':memory:' AS other",
        "CREATE TEMP TABLE copied (text)",
        "PRAGMA user_version = 2",
        "DELETE FROM records",
        "UPDATE collections SET live = 0",
    ],
)
def test_the_public_connection_refuses(public, statement):
    with public.read() as view, pytest.raises(sqlite3.DatabaseError, match=r"not authorized|prohibited"):
        view._db.execute(statement)


def test_the_public_connection_is_read_only_without_its_authorizer_too(store, public):
    with public.read() as view, pytest.raises(sqlite3.OperationalError, match="readonly"):
        view._db.set_authorizer(None)
        view._db.execute("DELETE FROM records")
    assert titles(store) == {"1": "甲"}


def test_a_connection_that_is_used_again_sees_later_writes(load, public, tmp_path):
    with public.read() as view:
        before = view.state, view.first_record().id, view.collection("pots").live
    load(*pots(tmp_path, ["2", "乙"]))
    with public.read() as view:
        assert (view.state != before[0], *before[1:], view.collection("pots").live) == (True, "1", 1, 2)
