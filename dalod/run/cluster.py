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
from dalod.model import DalodError, Position, Text
from dalod.run.job import Batch, Done, Job, Processor

_CONNECT_SECONDS = 5
_WORKERLESS_SECONDS = 60
_POLL_SECONDS = 1
_MAX_WINDOW = 64
_NEEDS_DASK = Text(
    '--scheduler needs Dask. In a clone of dalod, run: pip install ".[cluster]"',
    '--scheduler 需要 Dask。請在 dalod 的原始碼資料夾中執行：pip install ".[cluster]"',
)
_NO_ANSWER = Text(
    "No Dask scheduler answers here. Start one with `dask scheduler`, and give its address, "
    "such as tcp://127.0.0.1:8786.",
    "此位址沒有 Dask 排程器回應。請用 dask scheduler 啟動排程器，再指定其位址，如 tcp://127.0.0.1:8786。",
)

# rdflib's SPARQL parser is not thread-safe, and threads would gain nothing under the GIL.
_one_at_a_time = threading.Lock()


class Cluster:
    def __init__(self, job: Job, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise DalodError(_NEEDS_DASK) from None
        # Dask logs its own retries, and whatever it cannot get over is reported below.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        dask: Any = distributed
        self._address = address
        self._job = pickle.dumps(job)
        self._futures: deque[Any] = deque()
        try:
            # A client that is given a malformed address hangs when the program ends.
            dask.comm.resolve_address(address)
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except Exception:
            raise DalodError(_NO_ANSWER, Position(address)) from None
        try:
            self.window = min(_MAX_WINDOW, 2 * max(1, self._workers()) + 2)
        except BaseException:
            self.close()
            raise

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
                idle = 0 if self._workers() else idle + _POLL_SECONDS
            except DalodError:
                raise
            except (Exception, CancelledError) as error:
                raise self._failed(error) from None
            if idle >= _WORKERLESS_SECONDS:
                message = Text(
                    f"The cluster has had no worker for {idle} s. Start one: dask worker {self._address}",
                    f"叢集已有 {idle} 秒沒有任何 worker。請啟動一個：dask worker {self._address}",
                )
                raise DalodError(message)

    def close(self) -> None:
        self._futures.clear()
        with suppress(OSError, CancelledError):
            self._client.close(timeout=2)

    def _workers(self) -> int:
        try:
            return len(self._client.sync(self._client.scheduler.ncores, callback_timeout=_CONNECT_SECONDS))
        except (Exception, CancelledError) as error:
            raise self._failed(error) from None

    def _failed(self, error: BaseException) -> DalodError:
        lost = isinstance(error, OSError) or self._client.status != "running"
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        reason = Text("the connection was lost", "連線中斷") if lost else Text(cause, cause)
        message = Text(
            f"The cluster failed ({reason.en}). "
            f"Check that the scheduler is up, and that every worker has dalod {__version__}.",
            f"叢集執行失敗（{reason.zh}）。請確認排程器仍在執行，且每個 worker 都裝有 dalod {__version__}。",
        )
        return DalodError(message, Position(self._address))


def _process(version: str, job: bytes, batch: bytes) -> bytes:
    if version != __version__:
        message = Text(
            f"A worker has dalod {__version__}, and this is {version}. Install one version everywhere.",
            f"worker 的 dalod 是 {__version__} 版，而本機是 {version} 版。請在每台機器安裝相同的版本。",
        )
        raise DalodError(message)
    with _one_at_a_time:
        return pickle.dumps(_processor(job).process(pickle.loads(batch)), pickle.HIGHEST_PROTOCOL)


@lru_cache(maxsize=2)
def _processor(job: bytes) -> Processor:
    return Processor(pickle.loads(job))
