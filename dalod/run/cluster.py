"""Run a job's steps on a Dask cluster. Each task carries its step, so workers read none of the user's files."""

from __future__ import annotations

import logging
import pickle
import threading
from asyncio import CancelledError
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

from dalod import __version__
from dalod.core.errors import DalodError
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.run.executors import A, R

_CONNECT_SECONDS = 5
_WORKERLESS_SECONDS = 60
_POLL_SECONDS = 1
_MAX_WINDOW = 64
_LARGEST_STEP_IN_TASK = 1 << 19
"""The pickled size in bytes above which a step is sent to the cluster once, and not with every argument.

A long authority can make a step this large.
"""
_NEEDS_DASK = gettext('--scheduler needs Dask. In a clone of dalod, run: pip install ".[cluster]"')
_NO_ANSWER = gettext(
    "No Dask scheduler answers here. "
    "Start one with `dask scheduler`, and give its address, such as tcp://127.0.0.1:8786."
)

# rdflib's SPARQL parser is not thread-safe, and threads would gain nothing under the GIL.
_one_at_a_time = threading.Lock()


class Cluster:
    """An executor that sends steps to the Dask scheduler at `address`."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise DalodError(_NEEDS_DASK) from None
        self._log_filter = _QuietClient()
        dask: Any = distributed
        self._address = address
        self._steps: dict[object, Any] = {}
        try:
            # A client that is given a malformed address hangs when the program ends.
            dask.comm.resolve_address(address)
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except Exception:
            self._log_filter.remove()
            raise DalodError(_NO_ANSWER, Position(address)) from None
        try:
            self.window = min(_MAX_WINDOW, 2 * max(1, self._workers()) + 2)
        except BaseException:
            self.close()
            raise

    def submit(self, step: Callable[[A], R], argument: A) -> Callable[[], R]:
        """Send an argument to the cluster, together with its step."""
        # As bytes, since Dask would search a batch's every value for futures.
        task = pickle.dumps(argument, pickle.HIGHEST_PROTOCOL)
        try:
            future = self._client.submit(_run, __version__, self._sendable(step), task, pure=False)
        except Exception as error:
            raise self._failed(error) from None
        return partial(self._result, future)

    def _sendable(self, step: object) -> Any:
        """Return a step as each task carries it: pickled, or as a future if it is large."""
        if step not in self._steps:
            pickled = pickle.dumps(step)
            is_large = len(pickled) > _LARGEST_STEP_IN_TASK
            self._steps[step] = self._client.submit(bytes, pickled, pure=False) if is_large else pickled
        return self._steps[step]

    def _result(self, future: Any) -> Any:
        """Wait for a task, and return its result.

        Raise `DalodError` if the cluster fails, or has no worker for a minute.
        """
        idle = 0
        while True:
            try:
                return pickle.loads(future.result(timeout=_POLL_SECONDS))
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
        """Disconnect from the scheduler, which then drops the unfinished tasks."""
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


def _run(version: str, step: bytes, argument: bytes) -> bytes:
    """Run a pickled step on a Dask worker, and return the pickled result."""
    if version != __version__:
        message = gettext(
            "A worker has dalod {worker_version}, and this is {own_version}. Install one version everywhere."
        ).format(worker_version=__version__, own_version=version)
        raise DalodError(message)
    with _one_at_a_time:
        return pickle.dumps(_kept_step(step)(pickle.loads(argument)), pickle.HIGHEST_PROTOCOL)


@lru_cache(maxsize=4)
def _kept_step(step: bytes) -> Any:
    return pickle.loads(step)
