"""The worker process: jobs come on standard input, and answers leave on standard output."""

import io
import os
import pickle
import re
import signal
import sys
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any, NoReturn

import pyoxigraph

from dalod.sparql.evaluate import answer
from dalod.sparql.job import End, Limits, QueryError, QueryJob, over_memory, send

_PIECE = 1 << 16
_SWOLLEN = 256 << 20
_GRACE_SECONDS = 5


class _Pieces(io.RawIOBase):
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        send(self._pipe, bytes(data))
        return len(data)


def main() -> NoReturn:
    jobs: SimpleQueue[QueryJob] = SimpleQueue()
    Thread(target=_listen, args=(jobs,), daemon=True).start()
    pipe, opened, at_rest = sys.stdout.buffer, "", 0
    while True:
        job = jobs.get()
        if job.snapshot != opened:
            _limit(Limits(), 0)
            store, opened = pyoxigraph.Store.read_only(job.snapshot), job.snapshot
            at_rest = at_rest or _memory("VmData")
        _limit(job.limits, at_rest)
        out = io.BufferedWriter(_Pieces(pipe), _PIECE)
        try:
            answer(store, job.question, lambda start: send(pipe, start), out)
            last: End | QueryError = End(_memory("VmRSS") > _SWOLLEN)
        except QueryError as error:
            last = error
        except MemoryError:
            last = over_memory(job.limits)
        out.close()
        _limit(Limits(), 0)
        send(pipe, last)


def _listen(jobs: SimpleQueue[QueryJob]) -> None:
    """The pipe closes when the parent ends, however it ends. This notices even during a query."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _limit(limits: Limits, at_rest: int) -> None:
    """Memory is counted above `at_rest`, which is mostly the stacks of Oxigraph's threads, one a core."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # The parent keeps the time. This is for a query that outlives it and never lets `_listen` run.
        signal.alarm(int(min(limits.seconds, 1e9)) + _GRACE_SECONDS if limits.seconds else 0)
        if sys.platform == "linux":
            hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
            soft = at_rest + (limits.megabytes << 20) if limits.megabytes else hard
            # A limit beyond what the system allows is met already.
            with suppress(ValueError, OverflowError):
                resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


def _memory(name: str) -> int:
    """In bytes, or 0 where the system does not say."""
    with suppress(OSError):
        if found := re.search(rf"{name}:\s*(\d+) kB", Path("/proc/self/status").read_text("latin-1")):
            return int(found[1]) << 10
    return 0


if __name__ == "__main__":
    try:
        main()
    except BaseException:
        sys.excepthook(*sys.exc_info())
        # An ordinary exit would wait for standard input, which `_listen` holds.
        os._exit(1)
