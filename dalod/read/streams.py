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


def refusing(error: SourceError) -> Callable[[], NoReturn]:
    """An opener that fails, so that the file is reported in its turn and the others go on."""

    def refuse() -> NoReturn:
        raise error

    return refuse


class StreamView(io.RawIOBase):
    """Reads a stream from a position of its own, so that several views can share one temporary file."""

    def __init__(self, stream: IO[bytes], name: str, *, shared: bool = False) -> None:
        self._stream = stream
        self._name = name
        self._shared = shared
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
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
        if not self._shared:
            self._stream.close()
        super().close()


class Streams:
    """Opens files. Each is opened for its format, encoding and records, so the last small one is kept."""

    def __init__(self) -> None:
        self._last: tuple[Opener | None, bytes] = (None, b"")

    def open(self, opener: Opener, name: str, size: int) -> BinaryIO:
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
