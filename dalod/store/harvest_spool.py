"""The spool: a temporary database of the records that an OAI-PMH harvest has fetched so far.

Each page is saved together with its resumptionToken, so a harvest that is killed can resume.
"""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import Text, from_stored, gettext
from dalod.core.position import Position

# The size has a table of its own, so that a harvest that dalod began without one can be resumed.
_TABLES = """
CREATE TABLE IF NOT EXISTS progress (one INTEGER PRIMARY KEY, since, started, start, token, attempt, complete);
CREATE TABLE IF NOT EXISTS list_size (one INTEGER PRIMARY KEY, size);
CREATE TABLE IF NOT EXISTS entries (
    key TEXT NOT NULL UNIQUE, identifier, datestamp, deleted, xml, is_dublin, fault, page, attempt
);
"""
_RUNNING = gettext("another harvest of this repository into this store is running. Wait for it to end.")
_DAMAGED = gettext("what an earlier harvest left here is damaged. Delete this file, and harvest again.")


class HarvestedRecord(NamedTuple):
    """One record of a repository's reply, which may be deleted or unreadable."""

    key: str
    """The record's OAI identifier, or a digest of its content if it has none.

    The digest lets the harvest recognise such a record when it is sent again.
    """
    identifier: str
    datestamp: str
    deleted: bool = False
    xml: str = ""
    """The XML of the `record` element with its namespaces declared, or '' if it is deleted or unreadable."""
    is_dublin: bool = False
    """Whether the record is Dublin Core, and so can be read without a mapping."""
    fault: Fault | None = None


class HarvestProgress(NamedTuple):
    """How far a harvest has come through a repository's list."""

    since: str
    """The time after which changes are to be harvested, or '' to harvest all records."""
    started: str = ""
    """The responseDate of the harvest's first reply."""
    start: str = ""
    """The time from which the current ListRecords request asks for changes, or '' for all records."""
    token: str = ""
    attempt: int = 0
    """How many times the harvest has fetched a first page of the repository's list."""
    complete: bool = False
    """Whether the last page, which has no resumptionToken, has been fetched."""
    size: int = 0
    """The largest completeListSize that any page of the current list has announced, or 0 if none has."""


class Spool:
    """The records that one harvest has fetched and not yet stored, with its progress."""

    def __init__(self, db: sqlite3.Connection, path: Path) -> None:
        self._db = db
        self.path = path
        self.is_spent = False
        """Whether the spool is no longer needed. If true, `open_spool` deletes the spool's file on exit."""

    def progress(self, since: str) -> HarvestProgress:
        """Return the saved progress of the harvest that fetches the changes after `since`.

        If the spool was saved with a different `since`, empty the spool and return a fresh `HarvestProgress`.
        """
        query = "SELECT progress.*, coalesce(size, 0) FROM progress LEFT JOIN list_size USING (one)"
        row = self._db.execute(query).fetchone()
        if row and row[1] == since:
            return HarvestProgress(*row[1:])
        self.clear()
        return HarvestProgress(since, start=since)

    def add(self, entries: Sequence[HarvestedRecord], page: str, progress: HarvestProgress) -> int:
        """Save one page's records and the harvest's progress, and return how many of the records are new.

        A record is new if it has not yet come during `progress.attempt`, the current pass through the list.
        Of two versions of a record, the later one is kept. `page` is the page's URL.
        """
        db, new = self._db, 0
        with db:
            for entry in entries:
                query = "SELECT datestamp, attempt FROM entries WHERE key = ?"
                stamp, attempt = db.execute(query, (entry.key,)).fetchone() or ("", None)
                new += attempt != progress.attempt
                if entry.datestamp < stamp[: len(entry.datestamp)]:
                    db.execute("UPDATE entries SET attempt = ? WHERE key = ?", (progress.attempt, entry.key))
                    continue
                fault = entry.fault and json.dumps(entry.fault[:3], default=Text.translations)
                row = (*entry[:-1], fault, "" if entry.identifier else page, progress.attempt)
                db.execute("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
            db.execute("INSERT OR REPLACE INTO progress VALUES (1, ?, ?, ?, ?, ?, ?)", progress[:-1])
            db.execute("INSERT OR REPLACE INTO list_size VALUES (1, ?)", (progress.size,))
        return new

    def count(self) -> int:
        """Count the different records that were fetched, deleted and unreadable ones included."""
        return int(self._db.execute("SELECT count(*) FROM entries").fetchone()[0])

    def count_in(self, attempt: int) -> int:
        """Count the distinct records last fetched in pass number `attempt` through the repository's list.

        Deleted and unreadable records are included.
        """
        return int(
            self._db.execute("SELECT count(*) FROM entries WHERE attempt = ?", (attempt,)).fetchone()[0]
        )

    def lists(self, identifier: str) -> bool:
        """Whether a record with this identifier was fetched."""
        return self._db.execute("SELECT 1 FROM entries WHERE key = ?", (identifier,)).fetchone() is not None

    def has_unidentified(self) -> bool:
        """Whether any fetched record has no identifier."""
        return self._db.execute("SELECT 1 FROM entries WHERE identifier = ''").fetchone() is not None

    def lacks_dublin_core(self) -> bool:
        """Whether the spool has metadata, and none of it can be read without a mapping."""
        any_with = "EXISTS (SELECT 1 FROM entries WHERE {})".format
        query = f"SELECT {any_with('length(xml)')} AND NOT {any_with('is_dublin')}"
        return bool(self._db.execute(query).fetchone()[0])

    def deleted(self) -> Iterator[str]:
        """Iterate over the identifiers of the records that the repository marked as deleted."""
        return (identifier for (identifier,) in self._db.execute("SELECT key FROM entries WHERE deleted"))

    def live(self) -> Iterator[tuple[int, HarvestedRecord]]:
        """Yield (row number, record) for each record that is not deleted, in the order of fetching."""
        for number, *row in self._db.execute("SELECT rowid, * FROM entries WHERE NOT deleted ORDER BY rowid"):
            yield number, _entry(row)

    def one(self, number: int) -> tuple[HarvestedRecord, str]:
        """Return the record with this row number, and its page's URL ('' if the record has an identifier)."""
        row = self._db.execute("SELECT * FROM entries WHERE rowid = ?", (number,)).fetchone()
        return _entry(row), row[7]

    def clear(self) -> None:
        """Delete all the fetched records and the saved progress from the spool."""
        self._db.executescript("BEGIN; DELETE FROM progress; DELETE FROM entries; COMMIT;")


@contextmanager
def open_spool(store: Path, url: str, identity: Sequence[str]) -> Iterator[Spool]:
    """Open and lock the spool (the temporary database) of one harvest.

    `identity` is the repository's URL, set and prefix. A second harvest with the same identity gets a
    `DalodError`. On exit, the spool's file is deleted if it is empty or `is_spent` is set. The file is in a
    hidden folder, since a new store needs a folder that looks empty.
    """
    path = store / ".harvest" / f"{blake2b(json.dumps(identity).encode(), digest_size=8).hexdigest()}.sqlite"
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    with closing(sqlite3.connect(path, timeout=0)) as db:
        try:
            db.executescript(f"PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; {_TABLES} COMMIT;")
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise DalodError(_RUNNING, Position(url)) from None
            if error.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise DalodError(_DAMAGED, Position(str(path))) from None
            raise
        spool = Spool(db, path)
        try:
            yield spool
        finally:
            with suppress(OSError, sqlite3.Error):
                if spool.is_spent or not spool.count():
                    db.close()
                    path.unlink()
                    path.parent.rmdir()


def _entry(row: Sequence[object]) -> HarvestedRecord:
    entry = HarvestedRecord._make(row[:7])
    if not row[6]:
        return entry
    severity, code, message = json.loads(str(row[6]))
    return entry._replace(fault=Fault(severity, code, from_stored(message)))
