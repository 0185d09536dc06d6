"""Process batches on a Dask cluster. Each task carries the job, so workers read none of the user's files."""

from __future__ import annotations

import logging
import pickle
import threading
from collections import deque
from contextlib import suppress
from functools import lru_cache
from typing import Any

from dalod import __version__
from dalod.model import DalodError
from dalod.run.job import Batch, Done, Job, Processor

_CONNECT_SECONDS = 10
_WORKERLESS_SECONDS = 60
_POLL_SECONDS = 1
_MAX_WINDOW = 64

# rdflib's SPARQL parser is not thread-safe, and threads would gain nothing under the GIL.
_one_at_a_time = threading.Lock()


class Cluster:
    def __init__(self, job: Job, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise DalodError(
                '--scheduler needs Dask. In a clone of dalod, run: pip install ".[cluster]"'
            ) from None
        # Dask logs its own retries, and whatever it cannot get over is reported below.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        connect: Any = distributed.Client
        self._address = address
        self._job = pickle.dumps(job)
        self._futures: deque[Any] = deque()
        try:
            self._client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise DalodError(
                f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
                "and give its address, such as tcp://127.0.0.1:8786."
            ) from None
        self.window = min(_MAX_WINDOW, 2 * max(1, len(self._client.nthreads())) + 2)

    def submit(self, batch: Batch) -> None:
        # As bytes, since Dask would search a batch's every value for futures.
        task = pickle.dumps(batch, pickle.HIGHEST_PROTOCOL)
        try:
            self._futures.append(self._client.submit(_process, __version__, self._job, task, pure=False))
        except Exception as error:
            raise self._failed(error) from None

    def take(self) -> Done:
        future = self._futures.popleft()
        idle = 0
        while True:
            try:
                done: Done = pickle.loads(future.result(timeout=_POLL_SECONDS))
                return done
            except TimeoutError:
                idle = 0 if self._has_workers() else idle + _POLL_SECONDS
            except DalodError:
                raise
            except Exception as error:
                raise self._failed(error) from None
            if idle >= _WORKERLESS_SECONDS:
                raise DalodError(
                    f"The cluster has had no worker for {idle} s. Start one: dask worker {self._address}"
                )

    def close(self) -> None:
        self._futures.clear()
        with suppress(OSError):
            self._client.close(timeout=2)

    def _has_workers(self) -> bool:
        try:
            return bool(self._client.sync(self._client.scheduler.ncores, callback_timeout=_CONNECT_SECONDS))
        except Exception as error:
            raise self._failed(error) from None

    def _failed(self, error: Exception) -> DalodError:
        reason = f"{type(error).__name__}: {str(error)[:200]}"
        return DalodError(
            f"The cluster at {self._address} failed ({reason}). "
            f"Check that the scheduler is up, and that every worker has dalod {__version__}."
        )


def _process(version: str, job: bytes, batch: bytes) -> bytes:
    if version != __version__:
        raise DalodError(
            f"A worker has dalod {__version__}, and this is {version}. Install one version everywhere."
        )
    with _one_at_a_time:
        return pickle.dumps(_processor(job).process(pickle.loads(batch)), pickle.HIGHEST_PROTOCOL)


@lru_cache(maxsize=2)
def _processor(job: bytes) -> Processor:
    return Processor(pickle.loads(job))
