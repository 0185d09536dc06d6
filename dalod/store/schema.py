"""The store's tables, and its format version."""

import sqlite3
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position

FORMAT_VERSION = 1
APPLICATION_ID = 0x64616C6F

TABLES = """
CREATE TABLE settings (name TEXT PRIMARY KEY, value NOT NULL);

-- One row for each write that changed a public record. It is stamped as it commits.
CREATE TABLE changes (number INTEGER PRIMARY KEY, datestamp TEXT NOT NULL);

CREATE TABLE collections (
    number INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    title_en TEXT NOT NULL,
    title_zh TEXT NOT NULL,
    live INTEGER NOT NULL DEFAULT 0,
    -- What the last load found, as JSON. It holds no value of any record.
    quality TEXT NOT NULL DEFAULT '{}',
    -- Its specification, which the workbench goes by, and whether that was edited there.
    mapping INTEGER REFERENCES mappings,
    edited INTEGER NOT NULL DEFAULT 0
);

-- A mapping with all that it extends merged in, and the text of its own shapes files, as JSON.
CREATE TABLE mappings (number INTEGER PRIMARY KEY, yaml TEXT NOT NULL, files TEXT NOT NULL, UNIQUE (yaml, files));

-- A withdrawn record keeps this row, as a tombstone, and loses its contents.
CREATE TABLE records (
    serial INTEGER PRIMARY KEY,
    collection INTEGER NOT NULL REFERENCES collections,
    -- The IRI after BASE/COLLECTION/item/, or the whole of an IRI from elsewhere.
    key TEXT NOT NULL,
    id TEXT NOT NULL,
    position INTEGER NOT NULL,
    change INTEGER NOT NULL,
    deleted INTEGER NOT NULL,
    -- Of the source record and of all else that decides its graph. While it is equal, a load has nothing to do.
    digest BLOB,
    -- The write that last changed any field, a private one too.
    revision INTEGER NOT NULL,
    -- Whether it was added, edited or deleted in the workbench. A load then leaves it.
    edited INTEGER NOT NULL DEFAULT 0,
    UNIQUE (collection, key)
);
CREATE INDEX records_by_key ON records (key);
CREATE INDEX records_in_order ON records (collection, position) WHERE NOT deleted;

-- Both are JSON in zlib. `source` has every field, the private ones too, and `graph` has no private value.
CREATE TABLE contents (
    serial INTEGER PRIMARY KEY REFERENCES records,
    mapping INTEGER REFERENCES mappings,
    graph BLOB NOT NULL,
    source BLOB NOT NULL
);

CREATE TABLE users (name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password TEXT NOT NULL);

-- `before` and `after` are as `contents.source`, and `detail` is JSON.
CREATE TABLE log (
    number INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    user TEXT NOT NULL,
    action TEXT NOT NULL,
    collection INTEGER REFERENCES collections,
    serial INTEGER REFERENCES records,
    before BLOB,
    after BLOB,
    detail TEXT NOT NULL
);
CREATE INDEX log_by_record ON log (serial, collection);

-- Unfinished, and not published. One of a record has that record's revision and fields when it was begun.
CREATE TABLE drafts (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    time TEXT NOT NULL,
    user TEXT NOT NULL,
    collection INTEGER NOT NULL REFERENCES collections,
    serial INTEGER REFERENCES records,
    revision INTEGER NOT NULL,
    -- The log's last entry then. Later ones may rename its fields.
    since INTEGER NOT NULL,
    before BLOB NOT NULL,
    after BLOB NOT NULL,
    version INTEGER NOT NULL
);
"""


def create(db: sqlite3.Connection) -> None:
    """Create the store's tables within the caller's transaction.

    The statements run one by one, because `executescript` would commit that transaction.
    """
    statement = ""
    for line in TABLES.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            db.execute(statement)
            statement = ""
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def is_blank(db: sqlite3.Connection) -> bool:
    """Whether a database has no tables yet."""
    return db.execute("SELECT 1 FROM sqlite_schema").fetchone() is None


def check(db: sqlite3.Connection, place: Path) -> None:
    """Raise `DalodError` unless the database is a store in a format that this dalod reads."""
    (application,), (version,) = (
        db.execute(f"PRAGMA {name}").fetchone() for name in ("application_id", "user_version")
    )
    if application != APPLICATION_ID:
        message = gettext("this is not a dalod store or backup. Check the path.")
        raise DalodError(message, Position(str(place)))
    if version > FORMAT_VERSION:
        message = gettext(
            "a newer dalod wrote this, in format {version}, and this one reads up to {format_version}. "
            "Upgrade dalod."
        ).format(version=version, format_version=FORMAT_VERSION)
        raise DalodError(message, Position(str(place)))
