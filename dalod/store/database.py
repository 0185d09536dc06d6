"""Check that SQLite has the features that a store needs, and build the URIs by which it opens files."""

import os
import sqlite3
from contextlib import closing
from pathlib import PurePath
from urllib.parse import quote

from dalod.core.errors import DalodError
from dalod.core.messages import gettext

OLDEST_SQLITE = (3, 33, 0)
"""The oldest SQLite that works: the first with `UPDATE … FROM` and the name `sqlite_schema`."""

# A build of SQLite can leave these out.
_PROBES = {"FTS5": "CREATE VIRTUAL TABLE probe USING fts5 (text)", "JSON1": "SELECT * FROM json_each('[]')"}


def check_sqlite() -> None:
    """Raise `DalodError` if this Python's SQLite is too old for a store, or lacks FTS5 or JSON1."""
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        needed, found = (".".join(map(str, each)) for each in (OLDEST_SQLITE, sqlite3.sqlite_version_info))
        message = gettext(
            "A store needs SQLite {needed} or later, and this Python has {found}. "
            "Install dalod in a Python with a newer SQLite, such as one from python.org or conda-forge."
        ).format(needed=needed, found=found)
        raise DalodError(message)
    with closing(sqlite3.connect(":memory:")) as db:
        for extension, probe in _PROBES.items():
            try:
                db.execute(probe)
            except sqlite3.OperationalError:
                message = gettext(
                    "A store needs SQLite's {extension} extension, which this Python's SQLite lacks. "
                    "Install dalod in a Python that has it, such as one from python.org or conda-forge."
                ).format(extension=extension)
                raise DalodError(message) from None


def file_uri(path: PurePath, mode: str) -> str:
    r"""Return the URI by which SQLite opens a file in the mode `ro`, `rw` or `rwc`.

    `Path.as_uri` makes a host of the server in `\\server\share`, and SQLite refuses hosts. With its slashes
    escaped too, any path reaches the system just as it is written.
    """
    return f"file:{quote(os.fsencode(path), safe='')}?mode={mode}"
