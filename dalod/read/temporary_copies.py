"""Copy standard input, pipes and streams to temporary files, so that they can be read more than once."""

from __future__ import annotations

import io
import stat
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from dalod.core.errors import DalodError
from dalod.core.position import Position
from dalod.read.file_names import STDIN_NAME, printable_path
from dalod.read.library_sources import TEXT_STREAM
from dalod.read.source import Source, SourceFile, StreamSource
from dalod.read.streams import StreamView, unreadable


def is_read_once(source: Source) -> bool:
    """Return whether a source's bytes can be read only once, as with standard input, a pipe or a stream."""
    if not isinstance(source, str):
        return isinstance(source, StreamSource) and not source.is_copy
    try:
        return source == "-" or stat.S_IFMT(Path(source).stat().st_mode) not in (stat.S_IFREG, stat.S_IFDIR)
    except (OSError, ValueError):
        return False


def rereadable(sources: Sequence[Source], cleanup: ExitStack) -> tuple[Source, ...]:
    """Return `sources` with a temporary copy in place of each that can be read only once.

    The copies are deleted when `cleanup` is closed.
    """
    return tuple(_copied(source, cleanup) if is_read_once(source) else source for source in sources)


def _copied(source: Source, cleanup: ExitStack) -> StreamSource:
    """Copy standard input, a pipe or a stream to a temporary file, and return that file as a source."""
    name = STDIN_NAME if source == "-" else str(source)
    try:
        copy = cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        if isinstance(source, StreamSource):
            copy_stream(source.stream, copy, name)
        elif source == "-":
            copy_stream(sys.stdin.buffer, copy, name)
        else:
            with Path(name).open("rb") as pipe:
                copy_stream(pipe, copy, name)
    except OSError as cause:
        if isinstance(source, StreamSource):
            raise
        raise unreadable(printable_path(name), cause) from cause
    return StreamSource(name, copy, is_copy=True)


def copy_stream(pipe: IO[bytes], copy: IO[bytes], name: str) -> None:
    """Copy the unread part of `pipe` to `copy`, or raise `DalodError` if the pipe gives text."""
    while chunk := pipe.read(1 << 20):
        if isinstance(chunk, str):
            raise DalodError(TEXT_STREAM, Position(name))
        copy.write(chunk)


def shared_file(copy: IO[bytes], name: str) -> SourceFile:
    """Return an open temporary file as a file to read, which several readers may open at once."""
    size = copy.seek(0, io.SEEK_END)
    return SourceFile(name, size, lambda: io.BufferedReader(StreamView(copy, name, shared=True), 1 << 16))
