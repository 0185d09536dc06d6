"""Where batches are processed. Results come back in the order of submission."""

from __future__ import annotations

import os
import subprocess
import sys
from collections import deque
from contextlib import suppress
from itertools import cycle
from typing import IO, Protocol, cast

from dalod.core.errors import DalodError
from dalod.run.channel import OWN_PROCESS_GROUP, receive, send, widen
from dalod.run.job import BatchProcessor, BatchResult, Job
from dalod.run.task import Batch

# Otherwise glibc hands each batch's buffers back to the system, and faults them in again for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}


class Executor(Protocol):
    window: int
    """How many batches may be in flight."""

    def submit(self, batch: Batch) -> None: ...

    def take(self) -> BatchResult:
        """The oldest batch's result."""

    def close(self) -> None: ...


class InProcess:
    window = 1

    def __init__(self, job: Job) -> None:
        self._processor = BatchProcessor(job)
        self._waiting: deque[Batch] = deque()

    def submit(self, batch: Batch) -> None:
        self._waiting.append(batch)

    def take(self) -> BatchResult:
        return self._processor.process(self._waiting.popleft())

    def close(self) -> None:
        self._waiting.clear()


class WorkerPool:
    """Worker processes, each on its own pair of pipes.

    The standard pools share one result pipe, and hang if a worker dies while writing to it. They also
    fork, or import the user's script again, and a library should do neither.
    """

    def __init__(self, job: Job, size: int) -> None:
        self.window = 2 * size + 1
        self._workers: list[subprocess.Popen[bytes]] = []
        self._busy: deque[subprocess.Popen[bytes]] = deque()
        try:
            for _ in range(size):
                self._workers.append(_start_worker())
            for worker in self._workers:
                self._send(worker, job)
        except BaseException:
            self.close()
            raise
        self._turns = cycle(self._workers)

    def submit(self, batch: Batch) -> None:
        self._busy.append(next(self._turns))
        self._send(self._busy[-1], batch)

    def take(self) -> BatchResult:
        worker = self._busy.popleft()
        try:
            answer: BatchResult | Exception = receive(cast(IO[bytes], worker.stdout))
        except EOFError:
            raise _died(worker) from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        for worker in self._workers:
            with suppress(OSError):
                worker.__exit__(None, None, None)
            worker.wait()

    def _send(self, worker: subprocess.Popen[bytes], message: object) -> None:
        try:
            send(cast(IO[bytes], worker.stdin), message)
        except OSError:
            raise _died(worker) from None


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker() -> subprocess.Popen[bytes]:
    worker = subprocess.Popen(
        [sys.executable, "-P", "-m", "dalod.run.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=_KEEP_MEMORY
        | os.environ
        | {"PYTHONPATH": os.pathsep.join(path or os.curdir for path in sys.path)},
        # Ctrl-C goes to the coordinator alone, which then ends the workers.
        process_group=0 if os.name == "posix" else None,
        creationflags=OWN_PROCESS_GROUP,
    )
    widen(cast(IO[bytes], worker.stdin))
    widen(cast(IO[bytes], worker.stdout))
    return worker


def _died(worker: subprocess.Popen[bytes]) -> DalodError:
    worker.kill()
    return DalodError(
        f"A worker process ended unexpectedly (status {worker.wait()}), so the run was stopped. "
        "If memory ran out, run again with fewer --jobs."
    )
