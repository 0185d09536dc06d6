"""Byte streams whose every failure is a SourceError, for files on disk, in zips and from pipes."""

from __future__ import annotations

import io
import lzma
import zlib
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, BinaryIO, NoReturn
from zipfile import BadZipFile

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

Opener = Callable[[], IO[bytes]]

READ_FAILURES = (OSError, BadZipFile, EOFError, RuntimeError, ValueError, zlib.error, lzma.LZMAError)
"""What the system and zipfile raise for a file that is missing, locked or damaged."""

_SMALL_FILE = 1 << 20


def unreadable(name: str, cause: BaseException) -> SourceError:
    """Return the error for a file or zip that cannot be opened or unpacked."""
    if isinstance(cause, OSError) and cause.strerror:
        text = gettext(
            "This cannot be read ({reason}). Check that it is there and that you may read it."
        ).format(reason=cause.strerror)
    elif isinstance(cause, NotImplementedError):
        text = gettext(
            "The zip uses a compression method that dalod cannot unpack. Unpack it and name the folder."
        )
    else:
        text = gettext("The zip is damaged or incomplete. Copy it again, or make it anew.")
    return SourceError(text, Position(name))


def unreadable_file(name: str, error: OSError) -> SourceError:
    """Return the error for a file that the system fails to read."""
    message = gettext("The file cannot be read ({reason}). Check that it exists and that you may read it.")
    return SourceError(message.format(reason=error.strerror or type(error).__name__), Position(name))


def failing_opener(error: SourceError) -> Callable[[], NoReturn]:
    """Return an opener that raises `error`, so that a file is reported in its turn and the others go on."""

    def refuse() -> NoReturn:
        raise error

    return refuse


class StreamView(io.RawIOBase):
    """A view of a stream with a position of its own, so that several can share one temporary file."""

    def __init__(self, stream: IO[bytes], name: str, *, shared: bool = False) -> None:
        self._stream = stream
        self._name = name
        self._shared = shared
        self._position = 0

    def readable(self) -> bool:
        """Return True, since a view is made for reading."""
        return True

    def seekable(self) -> bool:
        """Return True, since readers go through a file more than once."""
        return True

    def tell(self) -> int:
        """Return this view's own position."""
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move to another position, and return that position."""
        if whence == io.SEEK_CUR:
            offset, whence = self._position + offset, io.SEEK_SET
        try:
            self._position = self._stream.seek(offset, whence)
        except OSError:
            raise  # zipfile seeks before the start of a short file, and expects this.
        except READ_FAILURES as cause:
            raise unreadable(self._name, cause) from cause
        return self._position

    def readinto(self, buffer: WriteableBuffer) -> int:
        """Fill a buffer from this view's position, and return the number of bytes read."""
        target = memoryview(buffer)
        try:
            if self._shared:
                self._stream.seek(self._position)
            data = self._stream.read(len(target))
        except READ_FAILURES as cause:
            raise unreadable(self._name, cause) from cause
        target[: len(data)] = data
        self._position += len(data)
        return len(data)

    def close(self) -> None:
        """Close the view, and the stream too unless other views share it."""
        if not self._shared:
            self._stream.close()
        super().close()


class FileOpener:
    """Opens files, and keeps the last small one in memory.

    Each file is opened three times: for its format, its encoding and its records.
    """

    def __init__(self) -> None:
        self._last: tuple[Opener | None, bytes] = (None, b"")

    def open(self, opener: Opener, name: str, size: int) -> BinaryIO:
        """Return a new seekable stream of a file's bytes, or raise `SourceError`."""
        last_opener, content = self._last
        if opener is not last_opener:
            try:
                if size > _SMALL_FILE:
                    return io.BufferedReader(StreamView(opener(), name), 1 << 16)
                with opener() as stream:
                    content = stream.read()
            except READ_FAILURES as cause:
                raise unreadable(name, cause) from cause
            self._last = (opener, content)
        return io.BytesIO(content)
