"""Turn failures of SQLite and of the disk into errors that name the store and say what to do."""

import errno
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.read.source import raised_by_source

_CANNOT_WRITE = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN)


@contextmanager
def reporting_failures(folder: Path) -> Iterator[None]:
    """Turn a failure of SQLite or of the disk into a `DalodError` that names the store."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (sqlite3.DatabaseError, OSError) as error:
        if isinstance(error, sqlite3.ProgrammingError | sqlite3.IntegrityError) or raised_by_source(error):
            raise
        raise DalodError(_cannot_use(error), Position(str(folder))) from error


@contextmanager
def if_read_only(message: Text, folder: Path) -> Iterator[None]:
    """Raise `DalodError` with `message` if the `with` block fails because the store cannot be written to."""
    try:
        yield
    except (sqlite3.OperationalError, OSError) as error:
        if isinstance(error, OSError):
            is_read_only = error.errno in (errno.EACCES, errno.EPERM, errno.EROFS)
        else:
            is_read_only = error.sqlite_errorcode & 0xFF in _CANNOT_WRITE
        if is_read_only:
            raise DalodError(message, Position(str(folder))) from error
        raise


def _cannot_use(error: Exception) -> Text:
    """Return the message for a store that failed with `error`, which may show that the store is damaged."""
    reason = getattr(error, "strerror", None) or str(error)
    if re.search("malformed|not a database|[Cc]orrupt", reason):
        return (
            gettext("the store is damaged ({reason}). Try `dalod rebuild`, or else restore a backup.")
            .or_in_browser(
                gettext(
                    "The store is damaged ({reason}). Ask whoever runs the server to rebuild it, or to "
                    "restore a backup."
                )
            )
            .format(reason=reason)
        )
    return gettext(
        "the store cannot be used ({reason}), and is as it was. Check the free space and your permissions."
    ).format(reason=reason)
