"""What to say when the system refuses a write."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dalod.model import DalodError, Position, Text

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_DATABASE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN")


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    """Around writes to the user's `path`, or to standard output."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = error.strerror or error
        advice = (
            Text("Free some space", "請清出空間")
            if error.errno in _NO_ROOM
            else Text("Check the path and your permissions", "請檢查路徑與權限")
        )
        message = Text(
            f"cannot write here: {reason}. {advice.en}, or choose another place.",
            f"無法寫入（{reason}）。{advice.zh}，或改用其他位置。",
        )
        raise DalodError(message, Position(str(path or "<stdout>"))) from None


@contextmanager
def scratch_space() -> Iterator[None]:
    """Around a run, which keeps its ids, findings and triples in temporary files."""
    try:
        yield
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        raise _no_scratch(error.strerror) from None
    except sqlite3.OperationalError as error:
        if not error.sqlite_errorname.startswith(_DATABASE_FAILURES):
            raise
        raise _no_scratch(error) from None


def _no_scratch(reason: object) -> DalodError:
    message = Text(
        f"Temporary files cannot be written ({reason}). Free some space, or set TMPDIR to a folder with room.",
        f"無法寫入暫存檔（{reason}）。請清出空間，或將 TMPDIR 設為空間足夠的資料夾。",
    )
    return DalodError(message)
