"""Workers as their parent sees them: one, and a pool that lets few queries in at once."""

import logging
import os
import pickle
import re
import subprocess
import sys
import tempfile
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from threading import TIMEOUT_MAX, Event, Semaphore, Timer
from typing import IO, NamedTuple

from dalod.core.messages import gettext
from dalod.run.channel import OWN_PROCESS_GROUP
from dalod.sparql.job import (
    End,
    Limits,
    QueryError,
    QueryJob,
    Question,
    Start,
    over_memory,
    over_size,
    over_time,
    send,
)
from dalod.store.folder import StoreFolder

RUNNING = 2
WAITING = 4
_MOMENT = 0.5

# How a stack overflows in Rust that Python has loaded: by SIGSEGV, or with Windows' own status.
_STACK_OVERFLOW = (-11, 0xC00000FD)
_OUT_OF_MEMORY = re.compile(r"memory allocation|allocate memory|bad_alloc|MemoryError")
_BUSY = gettext("Too many queries are running. Try again shortly.")
_TOO_DEEP = gettext("The query is too long or too deeply nested for the engine. Simplify it.")
_FAILED = gettext(
    "The query engine stopped unexpectedly. Try again; if it recurs, the store may need `dalod rebuild`."
)


class Answer(NamedTuple):
    start: Start
    body: bytes


class Worker:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            # It imports from where this process does, and not from the working folder.
            [sys.executable, "-P", "-m", "dalod.sparql.worker"],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            # Ctrl-C is the parent's to handle.
            start_new_session=True,
            creationflags=OWN_PROCESS_GROUP,
        )
        self._end = weakref.finalize(self, _end, self._process, self._log)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        self._end()

    def run(
        self, store: StoreFolder, question: Question, limits: Limits, write: Callable[[bytes], object]
    ) -> Start:
        """Gives the answer to `write` in pieces. After an error, the worker may no longer be `alive`."""
        with store.snapshot() as folder, self._killed_after(limits.seconds) as late:
            try:
                start, last = self._exchange(QueryJob(question, str(folder.absolute()), limits), write)
            except BaseException:
                self._kill()
                raise
        if last is None:
            raise over_time(limits) if late.is_set() else self._cause_of_death(limits)
        if late.is_set() or (last.swollen if isinstance(last, End) else last.reason == "limit"):
            self._kill()
        if isinstance(last, QueryError):
            raise last
        assert start
        return start

    def _exchange(
        self, job: QueryJob, write: Callable[[bytes], object]
    ) -> tuple[Start | None, End | QueryError | None]:
        assert self._process.stdin and self._process.stdout
        start, size = None, 0
        # A pipe to a dead process fails with EPIPE, or on Windows with EINVAL.
        with suppress(OSError):
            send(self._process.stdin, job)
        while True:
            try:
                message = pickle.load(self._process.stdout)
            except (EOFError, pickle.UnpicklingError):
                self._kill()
                return start, None
            if isinstance(message, Start):
                start = message
            elif isinstance(message, bytes):
                size += len(message)
                if 0 < job.limits.answer_bytes < size:
                    raise over_size(job.limits)
                write(message)
            else:
                return start, message

    @contextmanager
    def _killed_after(self, seconds: float) -> Iterator[Event]:
        late = Event()

        def stop() -> None:
            late.set()
            self._kill()

        timer = Timer(min(seconds or TIMEOUT_MAX, TIMEOUT_MAX), stop)
        timer.daemon = True
        timer.start()
        try:
            yield late
        finally:
            timer.cancel()
            timer.join()

    def _kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _cause_of_death(self, limits: Limits) -> QueryError:
        self._log.seek(0)
        said = self._log.read().decode(errors="replace")
        if _OUT_OF_MEMORY.search(said):
            return over_memory(limits)
        if self._process.returncode in _STACK_OVERFLOW:
            return QueryError("invalid", _TOO_DEEP)
        logging.getLogger(__name__).error("A query's worker ended (%s). %s", self._process.returncode, said)
        return QueryError("failed", _FAILED)


def _end(process: subprocess.Popen[bytes], log: IO[bytes]) -> None:
    process.kill()
    # Leaving it closes the pipes, and waits.
    with log, suppress(OSError), process:
        pass


class QueryPool:
    """`RUNNING` queries run and `WAITING` more wait, so that a server keeps threads for its pages."""

    def __init__(self, store: StoreFolder) -> None:
        self._store = store
        self._admitted = Semaphore(RUNNING + WAITING)
        self._running = Semaphore(RUNNING)
        self._idle: list[Worker] = []
        self._last_start = -_MOMENT

    def ask(self, question: Question, limits: Limits) -> Answer:
        """The whole answer or an error, never a part."""
        # A burst of quick queries need not be turned away, since room comes in a moment.
        brisk = time.monotonic() - self._last_start < _MOMENT
        pieces: list[bytes] = []
        with ExitStack() as held:
            for gate, seconds in ((self._admitted, _MOMENT * brisk), (self._running, limits.seconds)):
                if not gate.acquire(timeout=min(seconds, TIMEOUT_MAX)):
                    raise QueryError("busy", _BUSY)
                held.callback(gate.release)
            self._last_start = time.monotonic()
            start = held.enter_context(self._worker()).run(self._store, question, limits, pieces.append)
        return Answer(start, b"".join(pieces))

    @contextmanager
    def _worker(self) -> Iterator[Worker]:
        try:
            while not (worker := self._idle.pop()).alive:
                worker.close()
        except IndexError:
            worker = Worker()
        try:
            yield worker
        finally:
            self._idle.append(worker)
