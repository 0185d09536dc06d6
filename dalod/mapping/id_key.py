"""Find or create the secret key that turns private ids into public ones."""

import os
import secrets
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.core.position import Position

_EMPTY = gettext("The id key is empty. Restore it, or delete the file to start with new IRIs.")


def id_key(notify: Callable[[Fault], None]) -> bytes:
    """Return the secret key for hashing private ids: `DALOD_ID_KEY`, or else the user's key file.

    The key file is created on first use, and `notify` then gets a note about it.
    """
    if key := os.environ.get("DALOD_ID_KEY", "").strip():
        return os.fsencode(key)
    try:
        path = _configuration_folder() / "id-key"
        if not path.exists() and _create(path):
            notify(_new_key_note(path))
        stored = path.read_bytes().strip()
    except (OSError, RuntimeError) as error:  # RuntimeError means that there is no home folder.
        raise DalodError(_cannot_keep_key(error)) from None
    if not stored:
        raise DalodError(_EMPTY, Position(str(path)))
    return stored


def _configuration_folder() -> Path:
    roaming = os.environ.get("APPDATA") if sys.platform == "win32" else None
    return Path(os.environ.get("XDG_CONFIG_HOME") or roaming or Path.home() / ".config") / "dalod"


def _create(path: Path) -> bool:
    """Create a key file at `path` and return True, or return False if the file exists already.

    The file is created atomically, so that two simultaneous first runs use the same key.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    # On Windows a rename never replaces a file, and a profile on a share may have no hard links.
    place = os.rename if sys.platform == "win32" else os.link
    handle, draft = tempfile.mkstemp(dir=path.parent)
    try:
        with os.fdopen(handle, "w", encoding="ascii") as file:
            file.write(secrets.token_hex(32) + "\n")
        place(draft, path)
    except FileExistsError:
        return False
    finally:
        Path(draft).unlink(missing_ok=True)
    return True


def _cannot_keep_key(error: Exception) -> Text:
    return gettext(
        "The ids are private, and their key cannot be kept in the configuration folder ({error}). "
        "Set DALOD_ID_KEY to a long random text, and use the same one every time."
    ).format(error=error)


def _new_key_note(path: Path) -> Fault:
    message = gettext(
        "The ids are private, so public ids are made with a new key, now in {path}. Keep a copy of it: "
        "without it every IRI changes. On another machine, set DALOD_ID_KEY to its content."
    ).format(path=path)
    return Fault("info", "id-key-made", message)
