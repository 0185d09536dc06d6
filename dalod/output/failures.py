"""What to say when the system refuses a write."""

import errno
import sqlite3
import sys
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
        raise DalodError(_cannot_write(error), Position(str(path or "<stdout>"))) from None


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


def _cannot_write(error: OSError) -> Text:
    reason = error.strerror or error
    if error.errno in _NO_ROOM:
        return Text(
            f"cannot write here: {reason}. Free some space, or choose another place.",
            f"無法寫入（{reason}）。請清出空間，或改用其他位置。",
        )
    # Windows will not replace a file that is open.
    if isinstance(error, PermissionError) and sys.platform == "win32":
        return Text(
            f"cannot write here: {reason}. If the file is open in Excel or another program, close it. "
            "Otherwise check your permissions, or choose another place.",
            f"無法寫入（{reason}）。若檔案正在 Excel 或其他程式中開啟，請先關閉；否則請檢查權限，或改用其他位置。",
        )
    return Text(
        f"cannot write here: {reason}. Check the path and your permissions, or choose another place.",
        f"無法寫入（{reason}）。請檢查路徑與權限，或改用其他位置。",
    )


def _no_scratch(reason: object) -> DalodError:
    message = Text(
        f"Temporary files cannot be written ({reason}). Free some space, or set TMPDIR to a folder with room.",
        f"無法寫入暫存檔（{reason}）。請清出空間，或將 TMPDIR 設為空間足夠的資料夾。",
    )
    return DalodError(message)
