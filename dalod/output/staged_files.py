"""Write a draft under a hidden name beside its target, and move it into place only at the end."""

import errno
import os
import platform
import re
import secrets
import shutil
import signal
import sys
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from dalod.output.write_errors import writing

# Machines can share a folder, and a process number means nothing on another.
_PREFIX = f".dalod-{zlib.crc32(os.fsencode(platform.node())):08x}"
_LEFTOVER = re.compile(rf"\{_PREFIX}-([0-9]{{1,9}})-[0-9a-f]{{8}}\.part")
_STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class StagedFile:
    """A file that is written as a hidden draft, and replaces its target on `commit`.

    A target that is a device or a pipe is written directly.
    """

    def __init__(self, target: Path) -> None:
        direct = target.exists() and not target.is_file()
        self._target = target if direct else real_path(target)
        self._draft = self._target if direct else draft_path(self._target)
        self.stream: BinaryIO = self._draft.open("wb" if direct else "xb")
        # On Windows the mode is only the read-only flag, and a draft that had it could not be removed.
        if not direct and self._target.exists() and sys.platform != "win32":
            shutil.copymode(self._target, self._draft)

    def finish(self) -> None:
        """Close the draft file, so that a full disk raises its error before the target is replaced."""
        self.stream.close()

    def commit(self) -> None:
        """Replace the target with the draft, and make any folders that the target needs."""
        if self._draft != self._target:
            self._target.parent.mkdir(parents=True, exist_ok=True)
            self._draft.replace(self._target)

    def discard(self) -> None:
        """Delete the draft, unless it was committed."""
        with suppress(OSError):
            self.stream.close()
        if self._draft != self._target:
            self._draft.unlink(missing_ok=True)


def save_file(path: Path, content: bytes) -> None:
    """Write a whole file. A file that is already there is replaced only once the new one is complete."""
    with writing(path):
        file = StagedFile(path)
        try:
            file.stream.write(content)
            file.finish()
            file.commit()
        finally:
            file.discard()


def real_path(path: Path) -> Path:
    """Return a path with its symbolic links followed.

    Unlike `Path.resolve`, this raises `OSError` on a loop of links in every version of Python.
    """
    with suppress(FileNotFoundError):
        path.stat()
    return Path(os.path.realpath(path))


def draft_path(target: Path) -> Path:
    """Return an unused hidden path for a draft of `target`, and delete killed runs' drafts in that folder.

    The path is in the nearest existing folder above `target`, so that a failed run creates no folder.
    """
    folder = next((parent for parent in target.parents if parent.exists()), None)
    if folder is None:
        # A Windows drive or share that is not connected.
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), target.anchor)
    _remove_leftovers(folder)
    return folder / f"{_PREFIX}-{os.getpid()}-{secrets.token_hex(4)}.part"


def _remove_leftovers(folder: Path) -> None:
    """Delete the drafts that killed runs on this machine have left in a folder."""
    for path in folder.glob(".dalod-*.part"):
        if (match := _LEFTOVER.fullmatch(path.name)) and _has_ended(int(match[1])):
            with suppress(OSError):
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def _has_ended(process: int) -> bool:
    # Not `os.kill(process, 0)`, which on Windows sends Ctrl-C.
    import psutil

    return not psutil.pid_exists(process)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C and termination within the block, so that files are never left half moved."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = {number: signal.signal(number, signal.SIG_IGN) for number in _STOPS}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
