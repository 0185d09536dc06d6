"""Let the workers on this machine write their own text into the output files.

The output is many times larger than the source, so passing it through the coordinator would limit a run to a
few cores. Instead, a worker keeps each batch's text and reports its size. The coordinator reserves a place
for it, in source order, and the worker writes it there.
"""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from itertools import compress
from typing import NamedTuple, Protocol

from dalod.run.executors import Executor, WorkerPool, worker_number
from dalod.run.product import Written
from dalod.write.writer import Chunk

_kept: deque[Chunk] = deque()
"""In a worker, the chunks that are waiting for their places, oldest first."""


class KeptChunk(NamedTuple):
    """What the coordinator needs to know of a `Chunk` that a worker has kept."""

    worker: int | None
    """The worker's number in its pool."""
    size: int
    """The length of `Chunk.items`."""
    shared: list[int]
    """The hash of each text in `Chunk.shared`. Two differ with odds of 10¹⁹ to one, if the texts do."""
    shared_sizes: list[int]


class Placement(NamedTuple):
    """Where a worker is to write a chunk, and which parts of it."""

    worker: int | None
    """The number of the worker that has the chunk."""
    path: str
    offset: int
    skip: int
    """How many bytes to leave out at the start of `Chunk.items`."""
    is_new: Sequence[bool]
    """Whether each text in `Chunk.shared` is to be written."""


class OpenFiles(Protocol):
    """Output files that other processes may write to."""

    def reserve(self, format: str, chunk: KeptChunk) -> Placement:
        """Reserve the next place in a format's file for a chunk."""

    def errors(self) -> AbstractContextManager[None]:
        """Return a context that turns an `OSError` into an error that names the output."""


class DirectWrites:
    """Tells a pool's workers where to write the chunks that they have kept."""

    def __init__(self, pool: WorkerPool, files: OpenFiles, formats: Sequence[str]) -> None:
        self._pool = pool
        self._files = files
        self._formats = formats
        self._unfinished: deque[Callable[[], OSError | None]] = deque()

    @classmethod
    def of(cls, executor: Executor, files: OpenFiles | None, formats: Sequence[str]) -> DirectWrites | None:
        """Return the direct writes of a run, or None if its text must pass through the coordinator."""
        # Windows fills any gap in a file with zeros first, and may scan the file each time that it is closed.
        is_suitable = sys.platform != "win32" and sys.hash_info.width >= 64
        if is_suitable and files and isinstance(executor, WorkerPool) and executor.hashes_alike:
            return cls(executor, files, formats)
        return None

    def start(self, outputs: list[Written]) -> None:
        """Have a batch's kept chunks written. Call this for each batch in turn."""
        for format, written in zip(self._formats, outputs, strict=True):
            if chunk := written.kept:
                with self._files.errors():
                    placement = self._files.reserve(format, chunk)
                self._unfinished.append(self._pool.submit(_write_oldest, placement))
        self.wait(left=2 * self._pool.window * len(outputs))

    def wait(self, left: int = 0) -> None:
        """Wait until at most `left` writes are unfinished. Raise `DalodError` if one has failed."""
        while len(self._unfinished) > left:
            if error := self._unfinished.popleft()():
                with self._files.errors():
                    raise error


def keep(written: Written) -> Written:
    """In a worker, keep a batch's text in one format, and return `written` with only a description of it."""
    chunk = written.chunk
    if not (chunk.items or chunk.shared):
        return written
    _kept.append(chunk)
    kept = KeptChunk(worker_number(), len(chunk.items), [*map(hash, chunk.shared)], [*map(len, chunk.shared)])
    return written._replace(chunk=Chunk(b""), kept=kept)


def _write_oldest(placement: Placement) -> OSError | None:
    """In a worker, write the oldest kept chunk in its place. Return the error, if that fails."""
    chunk = _kept.popleft()
    try:
        with open(placement.path, "r+b") as file:  # noqa: PTH123
            file.seek(placement.offset)
            file.write(memoryview(chunk.items)[placement.skip :])
            file.write(b"".join(compress(chunk.shared, placement.is_new)))
    except OSError as error:
        return error
    return None
