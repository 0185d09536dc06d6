"""Turn a failed write into a `DalodError` that gives the cause and the remedy."""

import errno
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.read.source import raised_by_source

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_DATABASE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN")


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    """Turn an `OSError` in the block into a `DalodError` that names `path`, or standard output if None."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DalodError(_cannot_write(error), Position(str(path or "<stdout>"))) from None


@contextmanager
def scratch_space() -> Iterator[None]:
    """Turn an error in the block that means a lack of room for temporary files into a `DalodError`.

    A run keeps its ids, findings and triples in temporary files.
    """
    try:
        yield
    except OSError as error:
        if error.errno not in _NO_ROOM or raised_by_source(error):
            raise
        raise _no_scratch(error.strerror) from None
    except sqlite3.OperationalError as error:
        if raised_by_source(error) or not error.sqlite_errorname.startswith(_DATABASE_FAILURES):
            raise
        raise _no_scratch(error) from None


def _cannot_write(error: OSError) -> Text:
    reason = error.strerror or error
    if error.errno in _NO_ROOM:
        return gettext("cannot write here: {reason}. Free some space, or choose another place.").format(
            reason=reason
        )
    # Windows will not replace a file that is open.
    if isinstance(error, PermissionError) and sys.platform == "win32":
        return gettext(
            "cannot write here: {reason}. If the file is open in Excel or another program, close it. "
            "Otherwise check your permissions, or choose another place."
        ).format(reason=reason)
    return gettext(
        "cannot write here: {reason}. Check the path and your permissions, or choose another place."
    ).format(reason=reason)


def _no_scratch(reason: object) -> DalodError:
    message = gettext(
        "Temporary files cannot be written ({reason}). Free some space, or set TMPDIR to a folder with room."
    ).format(reason=reason)
    return DalodError(message)
