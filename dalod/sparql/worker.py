"""The worker process for queries: it is sent one `QueryJob` at a time, and streams back the answer."""

import io
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyoxigraph

from dalod.core.worker_process import Parent, limit_this_process
from dalod.sparql.evaluate import write_answer
from dalod.sparql.job import End, QueryError, QueryJob, over_memory

_PIECE_BYTES = 1 << 16
_MOST_IDLE_BYTES = 256 << 20


class _AnswerStream(io.RawIOBase):
    """A binary stream that sends each write to the parent as one message."""

    def __init__(self, parent: Parent) -> None:
        self._parent = parent

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._parent.send(bytes(data))
        return len(data)


def main(parent: Parent) -> None:
    """Answer queries, each within its limits, until the parent ends the process."""
    opened, at_rest = "", 0
    limit_this_process()
    while True:
        job: QueryJob = parent.receive()
        if job.snapshot != opened:
            store, opened = pyoxigraph.Store.read_only(job.snapshot), job.snapshot
            # A query's memory is counted above this, which is mostly the stacks of Oxigraph's threads.
            at_rest = at_rest or _memory("VmData")
        allowed = job.limits.megabytes << 20
        limit_this_process(job.limits.seconds, at_rest + allowed if allowed else 0)
        out = io.BufferedWriter(_AnswerStream(parent), _PIECE_BYTES)
        try:
            write_answer(store, job.question, parent.send, out)
            last: End | QueryError = End(_memory("VmRSS") > _MOST_IDLE_BYTES)
        except QueryError as error:
            last = error
        except MemoryError:
            last = over_memory(job.limits)
        out.close()
        limit_this_process()
        parent.send(last)


def _memory(name: str) -> int:
    """Return the memory figure `name`, such as `VmRSS`, of this process in bytes, or 0 if not on Linux."""
    with suppress(OSError):
        if found := re.search(rf"{name}:\s*(\d+) kB", Path("/proc/self/status").read_text("latin-1")):
            return int(found[1]) << 10
    return 0
