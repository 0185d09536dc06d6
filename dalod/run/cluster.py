"""Process batches on a Dask cluster. Each task carries the job, so workers read none of the user's files."""

from __future__ import annotations

import logging
import pickle
import threading
from asyncio import CancelledError
from collections import deque
from contextlib import suppress
from functools import lru_cache
from typing import Any

from dalod import __version__
from dalod.core.errors import DalodError
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.run.job import BatchProcessor, BatchResult, Job
from dalod.run.task import Batch

_CONNECT_SECONDS = 5
_WORKERLESS_SECONDS = 60
_POLL_SECONDS = 1
_MAX_WINDOW = 64
_LARGEST_JOB_IN_TASK = 1 << 19
"""The pickled size in bytes above which a `Job` is sent to the cluster once, and not with every batch.

A long authority can make a job this large.
"""
_NEEDS_DASK = gettext('--scheduler needs Dask. In a clone of dalod, run: pip install ".[cluster]"')
_NO_ANSWER = gettext(
    "No Dask scheduler answers here. "
    "Start one with `dask scheduler`, and give its address, such as tcp://127.0.0.1:8786."
)

# rdflib's SPARQL parser is not thread-safe, and threads would gain nothing under the GIL.
_one_at_a_time = threading.Lock()


class Cluster:
    """An executor that sends batches to the Dask scheduler at `address`."""

    def __init__(self, job: Job, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise DalodError(_NEEDS_DASK) from None
        self._log_filter = _QuietClient()
        dask: Any = distributed
        self._address = address
        self._job: Any = pickle.dumps(job)
        self._futures: deque[Any] = deque()
        try:
            # A client that is given a malformed address hangs when the program ends.
            dask.comm.resolve_address(address)
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except Exception:
            self._log_filter.remove()
            raise DalodError(_NO_ANSWER, Position(address)) from None
        try:
            self.window = min(_MAX_WINDOW, 2 * max(1, self._workers()) + 2)
            if len(self._job) > _LARGEST_JOB_IN_TASK:
                self._job = self._client.submit(bytes, self._job, pure=False)
        except BaseException:
            self.close()
            raise

    def submit(self, batch: Batch) -> None:
        """Send a batch to the cluster, together with the job."""
        # As bytes, since Dask would search a batch's every value for futures.
        task = pickle.dumps(batch, pickle.HIGHEST_PROTOCOL)
        try:
            self._futures.append(self._client.submit(_process, __version__, self._job, task, pure=False))
        except Exception as error:
            raise self._failed(error) from None

    def take(self) -> BatchResult:
        """Wait for the oldest submitted batch, and return its result.

        Raise `DalodError` if the cluster fails, or has no worker for a minute.
        """
        future = self._futures.popleft()
        idle = 0
        while True:
            try:
                done: BatchResult = pickle.loads(future.result(timeout=_POLL_SECONDS))
                return done
            except TimeoutError:
                idle = 0 if self._workers() else idle + _POLL_SECONDS
            except DalodError:
                raise
            except (Exception, CancelledError) as error:
                raise self._failed(error) from None
            if idle >= _WORKERLESS_SECONDS:
                message = gettext(
                    "The cluster has had no worker for {seconds} s. Start one: dask worker {address}"
                ).format(seconds=idle, address=self._address)
                raise DalodError(message)

    def close(self) -> None:
        """Drop the unfinished batches, and disconnect from the scheduler."""
        self._futures.clear()
        with suppress(OSError, CancelledError):
            self._client.close(timeout=2)
        self._log_filter.remove()

    def _workers(self) -> int:
        """Return the number of workers that the cluster has now."""
        try:
            return len(self._client.sync(self._client.scheduler.ncores, callback_timeout=_CONNECT_SECONDS))
        except (Exception, CancelledError) as error:
            raise self._failed(error) from None

    def _failed(self, error: BaseException) -> DalodError:
        """Return the `DalodError` that reports `error` as a failure of the cluster."""
        lost = isinstance(error, OSError) or self._client.status != "running"
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        reason = gettext("the connection was lost") if lost else verbatim(cause)
        message = gettext(
            "The cluster failed ({reason}). Check that the scheduler is up, and that every worker has "
            "dalod {version}."
        ).format(reason=reason, version=__version__)
        return DalodError(message, Position(self._address))


class _QuietClient(logging.Filter):
    """A logging filter that drops Dask's messages about the client that `Cluster` opens.

    Those messages are retries, and errors that `Cluster` reports itself. The loggers' levels, and what Dask
    logs for the rest of the program, stay as they are.
    """

    def __init__(self) -> None:
        self._caller = threading.get_ident()
        self._older_threads = {thread.ident for thread in threading.enumerate()}
        names = [
            name for name in list(logging.root.manager.loggerDict) if name.split(".")[0] == "distributed"
        ]
        self._loggers = list(map(logging.getLogger, names))
        for logger in self._loggers:
            logger.addFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        # Each client starts a thread of this name.
        in_client = record.threadName == "IO loop" and record.thread not in self._older_threads
        return record.levelno >= logging.CRITICAL or not (in_client or record.thread == self._caller)

    def remove(self) -> None:
        for logger in self._loggers:
            logger.removeFilter(self)


def _process(version: str, job: bytes, batch: bytes) -> bytes:
    """Process one pickled batch on a Dask worker, and return the pickled result."""
    if version != __version__:
        message = gettext(
            "A worker has dalod {worker_version}, and this is {own_version}. Install one version everywhere."
        ).format(worker_version=__version__, own_version=version)
        raise DalodError(message)
    with _one_at_a_time:
        return pickle.dumps(_processor(job).process(pickle.loads(batch)), pickle.HIGHEST_PROTOCOL)


@lru_cache(maxsize=2)
def _processor(job: bytes) -> BatchProcessor:
    return BatchProcessor(pickle.loads(job))
