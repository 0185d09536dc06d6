"""The store's tables, as the steps from each format to the next.

A new store runs every step, and an older store runs the steps after its own format. A step never changes once
it is released.
"""

import sqlite3
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position

APPLICATION_ID = 0x64616C6F

_FORMAT_1 = """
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

_FORMAT_2 = """
-- Why a record is kept from the public, as the bits of `Hold`. It keeps its contents, for the staff.
ALTER TABLE records ADD COLUMN withheld INTEGER NOT NULL DEFAULT 0;
-- The number of a change at which the record was public under this key, or 0 if it never was.
-- Only such a record leaves a tombstone.
ALTER TABLE records ADD COLUMN was_public INTEGER NOT NULL DEFAULT 1;

-- `live` counts the public records, and `stored` the withheld ones too.
ALTER TABLE collections ADD COLUMN stored INTEGER NOT NULL DEFAULT 0;
UPDATE collections SET stored = live;
ALTER TABLE collections ADD COLUMN withheld INTEGER NOT NULL DEFAULT 0;
ALTER TABLE collections ADD COLUMN was_public INTEGER NOT NULL DEFAULT 1;
-- The longest side of a public picture, in pixels.
ALTER TABLE collections ADD COLUMN image_size INTEGER NOT NULL DEFAULT 2000;

-- The column names that rows of a table share. A row's packed source is `names` followed by `contents.source`.
-- A source or graph may also be packed in other ways than JSON: see `record_codec` and `graph_codec`.
CREATE TABLE headers (number INTEGER PRIMARY KEY, names BLOB NOT NULL UNIQUE);
ALTER TABLE contents ADD COLUMN header INTEGER REFERENCES headers;

-- The entry of the import or batch edit that this record's entry is a part of.
ALTER TABLE log ADD COLUMN operation INTEGER REFERENCES log;
CREATE INDEX log_by_operation ON log (operation) WHERE operation IS NOT NULL;

-- An original image file, kept once under its digest. The width and height are those of the upright image.
CREATE TABLE images (
    digest TEXT PRIMARY KEY,
    media_type TEXT NOT NULL,
    width INTEGER NOT NULL,
    height INTEGER NOT NULL
);

-- An image as one record shows it. `token` is its name in public addresses.
CREATE TABLE pictures (
    token TEXT PRIMARY KEY,
    serial INTEGER NOT NULL REFERENCES records,
    position INTEGER NOT NULL,
    image TEXT NOT NULL REFERENCES images,
    file_name TEXT NOT NULL,
    caption TEXT NOT NULL DEFAULT '',
    -- Why the picture is kept from the public, as the bits of `Restriction`.
    restricted INTEGER NOT NULL DEFAULT 0,
    UNIQUE (serial, image)
);
CREATE INDEX pictures_by_image ON pictures (image);

-- The pictures of a draft's form, as a JSON array of arrays, each of which starts with an original's digest.
ALTER TABLE drafts ADD COLUMN pictures TEXT NOT NULL DEFAULT '[]';

-- The site's name, introduction and logo.
CREATE TABLE site (name TEXT PRIMARY KEY, value NOT NULL);

-- A list of people, places or terms that all collections share.
-- A bundled one has rows here only if a review table has added to it.
CREATE TABLE authorities (
    name TEXT PRIMARY KEY,
    type TEXT NOT NULL,
    language TEXT NOT NULL,
    public INTEGER NOT NULL,
    was_public INTEGER NOT NULL,
    -- A cache key, which is new after every change.
    version TEXT NOT NULL,
    -- The digests of the files that loads brought since the list was last replaced, as a JSON array.
    loaded TEXT NOT NULL DEFAULT '[]',
    -- The names of the collections whose mappings last declared it public, as a JSON array.
    public_in TEXT NOT NULL DEFAULT '[]'
);

-- `published` and `notes` are JSON. The notes are for the staff alone.
CREATE TABLE authority_entries (
    authority TEXT NOT NULL REFERENCES authorities,
    id TEXT NOT NULL,
    iri TEXT NOT NULL,
    published TEXT NOT NULL,
    notes TEXT NOT NULL,
    UNIQUE (authority, id)
);
CREATE INDEX entries_by_iri ON authority_entries (iri);

-- An entry that was merged away. `kept` is always the id of an entry that exists.
CREATE TABLE authority_merges (
    authority TEXT NOT NULL REFERENCES authorities,
    id TEXT NOT NULL,
    iri TEXT NOT NULL,
    kept TEXT NOT NULL,
    UNIQUE (authority, id)
);
CREATE INDEX merges_by_iri ON authority_merges (iri);

-- Each record's dependencies on authorities, with the columns of `Use`.
CREATE TABLE authority_uses (
    serial INTEGER NOT NULL REFERENCES records,
    authority TEXT NOT NULL,
    kind TEXT NOT NULL,
    value TEXT NOT NULL,
    is_private INTEGER NOT NULL,
    PRIMARY KEY (serial, authority, kind, value, is_private)
) WITHOUT ROWID;
CREATE INDEX uses_by_value ON authority_uses (authority, kind, value);

-- The records that the triple store lacks the last change of, with the write that made the change.
-- `old_graph` is as `contents.graph`, and has triples to remove. Without it, the record's triples are to be added.
CREATE TABLE record_backlog (
    revision INTEGER NOT NULL,
    collection INTEGER NOT NULL REFERENCES collections,
    serial INTEGER NOT NULL REFERENCES records,
    old_graph BLOB
);

-- The same for the entries of public authorities. A row without an id stands for the whole authority.
CREATE TABLE entry_backlog (revision INTEGER NOT NULL, authority TEXT NOT NULL, id TEXT, iri TEXT);

-- Public code reads records, collections, pictures and authorities through these views alone.
CREATE VIEW public_authorities AS SELECT name, type, language, public FROM authorities;

CREATE VIEW public_uses AS
SELECT authority, value AS entry, serial FROM authority_uses CROSS JOIN records USING (serial)
WHERE kind IN ('linked', 'above') AND NOT is_private AND NOT withheld;

CREATE VIEW public_entries AS
SELECT own.authority, own.id, iri, published, own.rowid AS position
FROM authority_entries AS own CROSS JOIN authorities ON name = own.authority
WHERE public OR EXISTS (SELECT 1 FROM public_uses WHERE authority = own.authority AND entry = own.id);

CREATE VIEW public_merges AS
SELECT merges.authority, merges.id, merges.iri, kept, target.iri AS kept_iri
FROM authority_merges AS merges
CROSS JOIN public_entries AS target ON target.authority = merges.authority AND target.id = kept;

CREATE VIEW public_collections AS
SELECT number, name, title_en, title_zh, live, quality, mapping, edited,
    live AS stored, 0 AS withheld, was_public, image_size
FROM collections WHERE was_public;

CREATE VIEW public_records AS
SELECT records.serial, collection, key, id, position, change, graph
FROM records CROSS JOIN contents USING (serial) WHERE NOT deleted AND NOT withheld;

-- The public records together with the tombstones, which have no graph.
CREATE VIEW harvestable_records AS
SELECT serial, collection, key, id, change,
    (SELECT graph FROM contents WHERE serial = records.serial AND NOT withheld) AS graph
FROM records WHERE was_public;

CREATE VIEW public_pictures AS
SELECT token, serial, collection, pictures.position, caption, image, width, height,
    (SELECT image_size FROM collections WHERE number = collection) AS image_size
FROM pictures CROSS JOIN records USING (serial) JOIN images ON images.digest = image
WHERE NOT restricted AND NOT deleted AND NOT withheld;
"""

_STEPS = (_FORMAT_1, _FORMAT_2)
FORMAT_VERSION = len(_STEPS)


def version(db: sqlite3.Connection) -> int:
    """Return the format of a store's database, or 0 if the database is blank."""
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def upgrade(db: sqlite3.Connection) -> None:
    """Bring a blank or older database to the current format, within the caller's transaction.

    The statements run one by one, because `executescript` would commit that transaction.
    """
    statement = ""
    for line in "".join(_STEPS[version(db) :]).splitlines(keepends=True):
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
    is_store = db.execute("PRAGMA application_id").fetchone() == (APPLICATION_ID,)
    check_format(version(db) if is_store else None, place)


def check_format(number: int | None, place: Path) -> None:
    """Raise `DalodError` unless this dalod reads the format `number`, which is None for another program's file."""
    if number is None:
        message = gettext("this is not a dalod store or backup. Check the path.")
        raise DalodError(message, Position(str(place)))
    if number > FORMAT_VERSION:
        message = gettext(
            "a newer dalod wrote this, in format {version}, and this one reads up to {format_version}. "
            "Upgrade dalod."
        ).format(version=number, format_version=FORMAT_VERSION)
        raise DalodError(message, Position(str(place)))
