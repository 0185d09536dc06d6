"""Process a run's batches, in this process or in workers. Results come back in the order of submission."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle
from typing import Protocol

from dalod.core.errors import DalodError
from dalod.core.messages import Text, comma_separated, gettext, sentences
from dalod.core.worker_process import WorkerDied, WorkerProcess
from dalod.run.job import BatchProcessor, BatchResult, Job
from dalod.run.task import Batch

# Otherwise glibc hands each batch's buffers back to the system, and faults them in again for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}
_DIED = gettext(
    "A worker process ended unexpectedly (status {status}), so the run was stopped. "
    "If memory ran out, run again with fewer --jobs."
)


class Executor(Protocol):
    """Something that processes batches: `InProcess`, `WorkerPool` or `Cluster`."""

    window: int
    """The most batches that may be submitted and still waiting for their results to be taken."""

    def submit(self, batch: Batch) -> None:
        """Submit a batch for processing. `take` returns the results in the order of submission."""

    def take(self) -> BatchResult:
        """Wait for the result of the oldest batch, and return it."""

    def close(self) -> None:
        """Stop all work, and drop the results that were not taken."""


class InProcess:
    """An executor that processes each batch in this process, when its result is asked for."""

    window = 1

    def __init__(self, job: Job) -> None:
        self._processor = BatchProcessor(job)
        self._waiting: deque[Batch] = deque()

    def submit(self, batch: Batch) -> None:
        """Queue a batch."""
        self._waiting.append(batch)

    def take(self) -> BatchResult:
        """Process the oldest batch, and return its result."""
        return self._processor.process(self._waiting.popleft())

    def close(self) -> None:
        """Drop the batches that are still queued."""
        self._waiting.clear()


class WorkerPool:
    """An executor that sends batches to `size` worker processes in rotation."""

    def __init__(self, job: Job, size: int) -> None:
        self.window = 2 * size + 1
        self._job = job
        self._workers: list[WorkerProcess] = []
        self._busy: deque[WorkerProcess] = deque()
        with self._closing_on_error():
            for _ in range(size):
                self._workers.append(WorkerProcess("dalod.run.worker", environment=_KEEP_MEMORY))
            for worker in self._workers:
                worker.send(job)
        self._turns = cycle(self._workers)

    def submit(self, batch: Batch) -> None:
        """Send a batch to the worker whose turn it is."""
        self._busy.append(next(self._turns))
        with self._closing_on_error():
            self._busy[-1].send(batch)

    def take(self) -> BatchResult:
        """Wait for the oldest submitted batch, and return its result, or raise the worker's exception."""
        with self._closing_on_error():
            answer: BatchResult | Exception = self._busy.popleft().receive()
        if isinstance(answer, Exception):
            raise answer
        return answer

    def close(self) -> None:
        """Kill the workers."""
        for worker in self._workers:
            worker.close()

    @contextmanager
    def _closing_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self.close()
            if isinstance(error, WorkerDied):
                raise DalodError(_worker_died(self._job, error.status)) from None
            raise


def _worker_died(job: Job, status: int) -> Text:
    """Return the error message for a worker process that ended unexpectedly with exit status `status`.

    The message names the mapping's transform plug-ins, since one of them may be the cause.
    """
    fields = job.mapping.fields.values() if job.mapping else ()
    plugins = sorted({each.name for field in fields for each in field.transform if each.plugin})
    suspects = gettext("The cause may also be a plug-in that it ran: {names}.")
    return sentences(
        _DIED.format(status=status), suspects.format(names=comma_separated(plugins)) if plugins else None
    )


def available_cores() -> int:
    """Return the number of processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
