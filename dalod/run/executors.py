"""Run the steps of a job, such as parsing a piece or processing a batch, in this process or in workers."""

from __future__ import annotations

import os
import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import cycle
from typing import Any, Protocol, TypeVar

from dalod.core.errors import DalodError
from dalod.core.messages import Text, comma_separated, gettext, sentences
from dalod.core.worker_process import WorkerDied, WorkerProcess

A = TypeVar("A")
R = TypeVar("R")

FEW_INPUTS = 6
"""The most batches or pieces that a run handles without worker processes.

For so few, starting the workers would take more time than it saves.
"""

_LARGE_BYTES = 4 << 20
_FILES_MEASURED = 100

# Otherwise glibc hands each batch's buffers back to the system, and faults them in again for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}
_own_number: int | None = None
_DIED = gettext(
    "A worker process ended unexpectedly (status {status}), so the run was stopped. "
    "If memory ran out, run again with fewer --jobs."
)


class Executor(Protocol):
    """Something that runs steps: `InProcess`, `WorkerPool` or `Cluster`."""

    window: int
    """How many inputs of one step to submit before waiting for the first result, to keep all workers busy."""

    def submit(self, step: Callable[[A], R], argument: A) -> Callable[[], R]:
        """Start `step(argument)`, and return a function that waits for its result or raises its exception.

        `step` must be picklable and hashable. A worker keeps it, with its caches, for the next argument.
        """

    def close(self) -> None:
        """Stop all work, and drop the results that were not taken."""


class Executors:
    """Chooses and starts a run's executor, once it is known whether there is enough work for workers."""

    def __init__(self, jobs: int | None, scheduler: str | None) -> None:
        self.jobs = jobs or available_cores()
        self._scheduler = scheduler
        self._started: Executor | None = None
        self.plugins: set[str] = set()
        """The names of the plug-ins that the workers run, for the error if a worker dies."""

    def start_early(self, sources: object) -> None:
        """Start the local workers now if `sources` has large files, so that they are ready when work comes."""
        listed = sources[:_FILES_MEASURED] if isinstance(sources, list | tuple) else [sources]
        files = [each for each in listed if isinstance(each, str | os.PathLike) and os.path.isfile(each)]  # noqa: PTH113
        if not self._scheduler and sum(map(os.path.getsize, files)) > _LARGE_BYTES:
            self.choose(FEW_INPUTS + 1)

    def choose(self, inputs: int) -> Executor:
        """Return the executor for a step that has at least this many inputs."""
        if not self._started and self._scheduler:
            from dalod.run.cluster import Cluster

            self._started = Cluster(self._scheduler)
        elif not self._started and self.jobs > 1 and inputs > FEW_INPUTS:
            self._started = WorkerPool(self.jobs, self.plugins)
        return self._started or InProcess()

    def close(self) -> None:
        """Stop the workers, if any were started."""
        if self._started:
            self._started.close()
            self._started = None


def in_order(executor: Executor, step: Callable[[A], R], inputs: Iterable[A]) -> Iterator[tuple[A, R]]:
    """Submit the inputs to `step`, a few ahead, and yield each with its result, in the inputs' order."""
    sent: deque[tuple[A, Callable[[], R]]] = deque()

    def oldest() -> tuple[A, R]:
        argument, wait = sent.popleft()
        return argument, wait()

    for argument in inputs:
        sent.append((argument, executor.submit(step, argument)))
        if len(sent) >= executor.window:
            yield oldest()
    while sent:
        yield oldest()


class InProcess:
    """An executor that runs each step in this process, when its result is asked for."""

    window = 1

    def submit(self, step: Callable[[A], R], argument: A) -> Callable[[], R]:
        """Return a function that runs the step."""
        return partial(step, argument)

    def close(self) -> None:
        """Do nothing, since nothing runs in the background."""


class _Worker:
    """One process of a `WorkerPool`. It answers in the order in which it was asked."""

    def __init__(self, number: int, hash_seed: str) -> None:
        environment = _KEEP_MEMORY | {"PYTHONHASHSEED": hash_seed}
        self.process = WorkerProcess("dalod.run.worker", environment=environment)
        self.process.send(number)
        self._steps: dict[object, int] = {}
        self._unanswered: deque[list[Any]] = deque()

    def ask(self, step: object, argument: object) -> list[Any]:
        """Send a step's argument, and the step if it is new. Return an empty list that is to get the answer."""
        is_new = step not in self._steps
        number = self._steps.setdefault(step, len(self._steps))
        # As bytes, so that the worker's main thread does the imports that unpickling needs.
        request = pickle.dumps((number, step if is_new else None, argument), pickle.HIGHEST_PROTOCOL)
        self.process.send(request)
        self._unanswered.append([])
        return self._unanswered[-1]

    def wait(self, answer: list[Any]) -> Any:
        """Receive answers until the one that `ask` promised has come, and return it."""
        while not answer:
            self._unanswered.popleft().append(self.process.receive())
        return answer.pop()


class WorkerPool:
    """An executor that sends each step's inputs to `size` worker processes in rotation."""

    def __init__(self, size: int, plugins: set[str]) -> None:
        self.window = 2 * size + 1
        self._plugins = plugins
        self._workers: list[_Worker] = []
        self._turns: dict[object, Iterator[_Worker]] = {}
        hash_seed = os.environ.get("PYTHONHASHSEED", str(int.from_bytes(os.urandom(4))))
        self.hashes_alike = hash_seed.isdigit()
        """Whether `hash` gives a text the same number in all workers."""
        with self._closing_on_error():
            for number in range(size):
                self._workers.append(_Worker(number, hash_seed))

    def submit(self, step: Callable[[A], R], argument: A) -> Callable[[], R]:
        """Send the argument to the worker whose turn it is, or else to the one that its `worker` names."""
        number = getattr(argument, "worker", None)
        # Each step has its own turns. Otherwise one worker of two might get all of the slower step.
        turns = self._turns.setdefault(step, cycle(self._workers))
        worker = next(turns) if number is None else self._workers[number]
        with self._closing_on_error():
            return partial(self._result, worker, worker.ask(step, argument))

    def close(self) -> None:
        """Kill the workers."""
        for worker in self._workers:
            worker.process.close()

    def _result(self, worker: _Worker, answer: list[Any]) -> Any:
        with self._closing_on_error():
            result, error = worker.wait(answer)
        if error:
            raise error
        return result

    @contextmanager
    def _closing_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self.close()
            if isinstance(error, WorkerDied):
                raise DalodError(_worker_died(self._plugins, error.status)) from None
            raise


def _worker_died(plugins: set[str], status: int) -> Text:
    """Return the error message for a worker process that ended unexpectedly with exit status `status`.

    The message names the mapping's transform plug-ins, since one of them may be the cause.
    """
    suspects = gettext("The cause may also be a plug-in that it ran: {names}.")
    return sentences(
        _DIED.format(status=status),
        suspects.format(names=comma_separated(sorted(plugins))) if plugins else None,
    )


def worker_number() -> int | None:
    """Return this process's number in its `WorkerPool`, from 0, or None if it is no worker of a pool."""
    return _own_number


def become_worker(number: int) -> None:
    """Note that this process is a pool's worker, with this number."""
    global _own_number
    _own_number = number


def available_cores() -> int:
    """Return the number of processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
