"""Run queries in worker processes: one `Worker` for a command, or a `QueryPool` for a server."""

import logging
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, suppress
from pathlib import Path
from threading import TIMEOUT_MAX, Semaphore
from typing import NamedTuple, Protocol

from dalod.core.messages import gettext
from dalod.core.worker_process import WorkerDied, WorkerProcess
from dalod.sparql.job import End, QueryError, QueryJob, Question, Start, over_memory, over_size, over_time
from dalod.sparql.limits import Limits

RUNNING = 2
WAITING = 4
_BURST_SECONDS = 0.5

_BUSY = gettext("Too many queries are running. Try again shortly.")
_TOO_DEEP = gettext("The query is too long or too deeply nested for the engine. Simplify it.")
_FAILED = gettext(
    "The query engine stopped unexpectedly. Try again; if it recurs, the store may need `dalod rebuild`."
).or_in_browser(
    gettext("The query engine stopped unexpectedly. Try again; if it recurs, tell whoever runs the server.")
)


class SnapshotSource(Protocol):
    """The interface that SPARQL queries need from a store: access to its public triples."""

    def snapshot(self) -> AbstractContextManager[Path]:
        """Provide the folder of the current triple store, to be opened read-only within a `with` block."""


class Answer(NamedTuple):
    """The whole answer to a query: its form and format, and its bytes."""

    start: Start
    body: bytes


class Worker(WorkerProcess):
    """A process that answers one query at a time."""

    def __init__(self) -> None:
        super().__init__("dalod.sparql.worker", capture_output=True)

    def run(
        self, store: SnapshotSource, question: Question, limits: Limits, write: Callable[[bytes], object]
    ) -> Start:
        """Run a query, pass its answer to `write` in pieces, and return the answer's form and format.

        Raises `QueryError` if the query fails or exceeds a limit, even after some pieces were written. The
        worker process may have ended afterwards, so check `alive` before reusing it.
        """
        size = 0
        try:
            with store.snapshot() as folder, self.exchange(limits.seconds):
                self.send(QueryJob(question, str(folder.absolute()), limits))
                while not isinstance(message := self.receive(), End | QueryError):
                    if isinstance(message, Start):
                        start = message
                    elif 0 < limits.answer_bytes < (size := size + len(message)):
                        raise over_size(limits)
                    else:
                        write(message)
        except WorkerDied as death:
            raise self._explain(death, limits) from None
        if message.holds_much_memory if isinstance(message, End) else message.reason == "limit":
            self.close()
        if isinstance(message, QueryError):
            raise message
        return start

    def _explain(self, death: WorkerDied, limits: Limits) -> QueryError:
        """Return the `QueryError` that explains why the worker process died during a query."""
        if self.timed_out:
            return over_time(limits)
        if death.out_of_memory:
            return over_memory(limits)
        if death.stack_overflowed:
            return QueryError("invalid", _TOO_DEEP)
        logging.getLogger(__name__).error("A query's worker ended (%s). %s", death.status, death.output)
        return QueryError("failed", _FAILED)


class QueryPool:
    """A web server's pool of worker processes for SPARQL queries.

    At most `RUNNING` queries run at once and `WAITING` more wait. Further queries are refused, so that the
    server has threads left for its other pages.
    """

    def __init__(self, store: SnapshotSource) -> None:
        self._store = store
        self._admitted = Semaphore(RUNNING + WAITING)
        self._running = Semaphore(RUNNING)
        self._idle: list[Worker] = []
        self._last_start = -_BURST_SECONDS

    def ask(self, question: Question, limits: Limits) -> Answer:
        """Return the complete answer to a query, or raise `QueryError`. No partial answer is returned."""
        # A burst of quick queries need not be turned away, since a slot will be free in a moment.
        in_burst = time.monotonic() - self._last_start < _BURST_SECONDS
        pieces: list[bytes] = []
        with ExitStack() as held:
            for gate, wait in ((self._admitted, _BURST_SECONDS * in_burst), (self._running, limits.seconds)):
                if not gate.acquire(timeout=min(wait, TIMEOUT_MAX)):
                    raise QueryError("busy", _BUSY)
                held.callback(gate.release)
            self._last_start = time.monotonic()
            worker = self._idle_worker()
            held.callback(self._idle.append, worker)
            start = worker.run(self._store, question, limits, pieces.append)
        return Answer(start, b"".join(pieces))

    def _idle_worker(self) -> Worker:
        with suppress(IndexError):
            while not (worker := self._idle.pop()).alive:
                worker.close()
            return worker
        return Worker()
