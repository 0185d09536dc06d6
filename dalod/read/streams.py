"""Open files on disk, in zips and from pipes as byte streams that report failures as `SourceError`."""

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
"""The exceptions that the system and `zipfile` raise for a file that is missing, locked or damaged."""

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
        ).or_in_browser(
            gettext(
                "The zip uses a compression method that dalod cannot unpack. Unpack it, and upload the "
                "file inside."
            )
        )
    else:
        text = gettext("The zip is damaged or incomplete. Copy it again, or make it anew.")
    return SourceError(text, Position(name))


def unreadable_file(name: str, error: OSError) -> SourceError:
    """Return the error for a file that the system fails to read."""
    message = gettext("The file cannot be read ({reason}). Check that it exists and that you may read it.")
    return SourceError(message.format(reason=error.strerror or type(error).__name__), Position(name))


def failing_opener(error: SourceError) -> Callable[[], NoReturn]:
    """Return a stand-in for a file's `open` function, which raises `error` when called.

    The error is then reported when that file's turn comes, and the other files are still read.
    """

    def refuse() -> NoReturn:
        raise error

    return refuse


class StreamView(io.RawIOBase):
    """A reader of a binary stream that keeps a separate position, so several readers can share one file."""

    def __init__(self, stream: IO[bytes], name: str, *, shared: bool = False) -> None:
        self._stream = stream
        self._name = name
        self._shared = shared
        self._position = 0

    def readable(self) -> bool:
        """Return True, since the stream can always be read."""
        return True

    def seekable(self) -> bool:
        """Return True, since readers go through a file more than once."""
        return True

    def tell(self) -> int:
        """Return this view's position in the stream, in bytes."""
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
        """Close this view, and close the underlying stream too unless other views share it."""
        if not self._shared:
            self._stream.close()
        super().close()


class FileOpener:
    """Opens source files, and caches the content of the most recent small file.

    The cache helps because each file is opened three times: for its format, its encoding and its records.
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
