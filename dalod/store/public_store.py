"""Read-only access to a store's public contents, for the site, OAI-PMH and SPARQL.

There are two guards. `PublicView` offers only public reads. Beneath it, SQLite refuses to write, and to read
any table or view that this module does not list, so that a faulty query fails and leaks nothing.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from dalod.store.failures import reporting_failures
from dalod.store.folder import (
    CATALOG_FILE,
    begin_read,
    connect,
    lease_snapshot,
)
from dalod.store.public_view import PublicView

if TYPE_CHECKING:
    from dalod.store.images.public_pictures import Picture

_PUBLIC_VIEWS = {
    "public_collections",
    "public_records",
    "harvestable_records",
    "public_pictures",
    "public_authorities",
    "public_uses",
    "public_entries",
    "public_merges",
}
"""The views that public code may read. They leave out whatever is private, withheld or restricted."""
# A new table is private until it is listed here.
_PUBLIC_TABLES = {
    *_PUBLIC_VIEWS,
    "changes",
    "site",
    "sqlite_master",
    "sqlite_schema",
    # The text index, which is made from the public graphs, with the tables in which FTS5 keeps its part.
    "labels",
    "entries",
    *(
        table + part
        for table in ("words", "label_words")
        for part in ("", "_config", "_content", "_data", "_idx")
    ),
    # The link index, which is made from the public graphs too, and the function that unpacks a list of numbers.
    *("nodes", "record_links", "json_each"),
    *("node_records" + part for part in ("", "_config", "_data", "_idx")),
}
_PUBLIC_SETTINGS = "SELECT name, value FROM settings WHERE name IN ('base', 'state', 'index', 'snapshot')"
_ALLOWED_ACTIONS = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_TRANSACTION}
_ALLOWED_PRAGMAS = {"application_id", "user_version", "data_version", "page_size"}


class TriplesBehind(Exception):
    """Raised instead of giving out a triple store that lacks the changes of a deferred load."""


class PublicStore:
    """Read-only access to the public contents of a store. Threads may share one instance.

    Database connections stay open between reads, since opening one would take half of the time needed to
    serve a record's page.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._idle: list[_PublicConnection] = []

    @contextmanager
    def read(self, settled: bool = False) -> Iterator[PublicView]:
        """Yield a view of the store's public contents at one moment, which later writes do not change.

        Finish every query within the `with` block. With `settled`, wait for any commit in progress. Every
        write that the view does not include then has a datestamp of `view.now` or later.
        """
        with reporting_failures(self._folder):
            connection = self._take_connection()
            try:
                now = begin_read(connection.db, self._folder, settled)
                yield PublicView(connection.db, now, connection.public_settings().get)
            finally:
                # An idle connection has no transaction, and so holds up no write.
                connection.db.rollback()
                self._idle.append(connection)

    def snapshot(self) -> AbstractContextManager[Path]:
        """Return a context manager that yields the folder of the current triple store, to open read-only.

        The folder is not removed before the `with` block ends. Raises `TriplesBehind` if the triple store is
        not up to date.
        """

        def refuse() -> None:
            raise TriplesBehind

        return lease_snapshot(self._folder, self.read, refuse)

    def picture_file(self, picture: "Picture", kind: Literal["large", "thumbnail"]) -> Path:
        """Return the path of a public picture's JPEG, which is made if it is missing.

        The file's name has the digest of the original, so do not send that name to the public.
        """
        # Imported here, so that a command that shows no picture does not load Pillow.
        from dalod.store.images.derived import derivative

        sides = {
            "large": max(picture.width, picture.height),
            "thumbnail": max(picture.thumbnail_width, picture.thumbnail_height),
        }
        with reporting_failures(self._folder):
            return derivative(self._folder, picture.image, sides[kind]).absolute()

    def close(self) -> None:
        """Close the idle connections. A later read opens a new one."""
        while self._idle:
            self._idle.pop().db.close()

    def _take_connection(self) -> "_PublicConnection":
        file_id = None
        with suppress(OSError):
            status = (self._folder / CATALOG_FILE).stat()
            file_id = status.st_dev, status.st_ino
        with suppress(IndexError):
            # The folder may have been removed, and another store made or restored in its place.
            while (connection := self._idle.pop()).file_id != file_id:
                connection.db.close()
            return connection
        return _PublicConnection(self._folder, file_id)


class _PublicConnection:
    """A read-only connection on which SQLite refuses every statement that names something private."""

    def __init__(self, folder: Path, file_id: tuple[int, int] | None) -> None:
        self.file_id = file_id
        self._authorizer = _Authorizer()
        self.db = connect(folder, "ro")
        self.db.set_authorizer(self._authorizer)

    def public_settings(self) -> dict[str, Any]:
        """Return the public settings, by name.

        The `settings` table also has the secret id key as a row, and SQLite's authorizer can forbid columns
        but not rows. So reading that table is allowed only during this one query.
        """
        self._authorizer.allows_settings = True
        try:
            return dict(self.db.execute(_PUBLIC_SETTINGS))
        finally:
            self._authorizer.allows_settings = False


class _Authorizer:
    """The callback that allows or denies each part of a statement as SQLite compiles it.

    It allows only reads of public tables and views.
    """

    allows_settings = False

    def __call__(
        self, action: int, name: str | None, detail: str | None, _: str | None, view: str | None
    ) -> int:
        if action == sqlite3.SQLITE_READ:
            allowed = (
                view in _PUBLIC_VIEWS
                or name in _PUBLIC_TABLES
                or (name == "settings" and self.allows_settings)
            )
        elif action == sqlite3.SQLITE_PRAGMA:
            allowed = name in _ALLOWED_PRAGMAS and detail is None
        elif action == sqlite3.SQLITE_UPDATE:
            # Some versions of SQLite ask for this as they open an FTS5 table, and write nothing.
            allowed = name == "sqlite_master"
        else:
            allowed = action in _ALLOWED_ACTIONS
        return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY
