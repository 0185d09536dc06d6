"""Run one of dalod's modules in a child process, and exchange pickled messages with it.

The parent holds a `WorkerProcess`. In the child, the module's `main` function is called with a `Parent`.

No library does this job. multiprocessing, and pebble on top of it, either fork or import the user's script
again, and a library should do neither. The standard pools and loky share one result pipe, so one worker's
death breaks or hangs the whole pool. None of them streams a task's answer.
"""

from __future__ import annotations

import os
import pickle
import re
import signal
import subprocess
import sys
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from threading import TIMEOUT_MAX, Thread, Timer
from typing import IO, Any, cast

_PIPE_SIZE = 1 << 20
_GRACE_SECONDS = 5
# How a stack overflows in native code: by SIGSEGV, or with Windows' own status.
_STACK_OVERFLOW = (-11, 0xC00000FD)
_OUT_OF_MEMORY = re.compile(r"memory allocation|allocate memory|bad_alloc|MemoryError")


class WorkerDied(Exception):
    """Raised when a worker process ends before it has answered.

    `status` is the worker's exit status, and `output` is what the worker printed, if that was captured.
    """

    def __init__(self, status: int, output: str) -> None:
        self.status, self.output = status, output
        self.out_of_memory = bool(_OUT_OF_MEMORY.search(output))
        self.stack_overflowed = status in _STACK_OVERFLOW


class WorkerProcess:
    """A child process that runs the `main` function of `module`.

    The child ends when this object is closed or garbage-collected, or when the parent process ends. What the
    child prints goes to standard error, unless `capture_output` is set. `folder` is its working folder, and
    `environment` has defaults for its environment variables.
    """

    def __init__(
        self,
        module: str,
        *,
        capture_output: bool = False,
        folder: Path | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        import tempfile  # Not at the top, which every child imports as it starts.

        # The child imports from where the parent does, so it finds the same plug-ins. With -P and absolute
        # paths, it imports nothing from `folder`, where an upload may be named like a module.
        import_path = os.pathsep.join(map(os.path.abspath, sys.path))
        self.timed_out = False
        """Whether `exchange` killed the worker for taking too long."""
        self._output = tempfile.TemporaryFile() if capture_output else None  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            cwd=folder,
            env={**(environment or {}), **os.environ, "PYTHONPATH": import_path},
            # Ctrl-C goes to the parent alone, which then ends its workers.
            process_group=0 if os.name == "posix" else None,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._close = weakref.finalize(self, _close, self._process, self._output)
        self._requests = _widened(cast(IO[bytes], self._process.stdin))
        self._answers = _widened(cast(IO[bytes], self._process.stdout))

    @property
    def alive(self) -> bool:
        """Whether the process is still running."""
        return self._process.poll() is None

    def send(self, message: object) -> None:
        """Send a message to the worker. Raise `WorkerDied` if the worker has ended."""
        try:
            _write(self._requests, message)
        except OSError:
            raise self._died() from None

    def receive(self) -> Any:
        """Wait for the worker's next message, and return it. Raise `WorkerDied` if the worker ends first."""
        try:
            return pickle.load(self._answers)
        except (EOFError, pickle.UnpicklingError):
            raise self._died() from None

    @contextmanager
    def exchange(self, seconds: float) -> Iterator[None]:
        """Kill the worker if the `with` block raises an exception or takes longer than `seconds`.

        0 means no time limit. Wrap one request and its answer in the block. A worker cannot be reused after a
        failure, because the unread part of its answer would be mistaken for the next answer.
        """

        def stop() -> None:
            self.timed_out = True
            self._process.kill()
            self._process.wait()

        timer = Timer(min(seconds or TIMEOUT_MAX, TIMEOUT_MAX), stop)
        timer.daemon = True
        timer.start()
        try:
            yield
        except BaseException:
            self.close()
            raise
        finally:
            timer.cancel()
            timer.join()

    def kill(self) -> None:
        """Kill the worker, from any thread. A thread that is waiting in `receive` then gets `WorkerDied`."""
        self._process.kill()

    def close(self) -> None:
        """Kill the worker, wait for its end and close its pipes."""
        self._close()

    def _died(self) -> WorkerDied:
        """Make sure that the worker has ended, and return a `WorkerDied` with its exit status and output."""
        self._process.kill()
        status, output = self._process.wait(), b""
        if self._output:
            self._output.seek(0)
            output = self._output.read()
        return WorkerDied(status, output.decode(errors="replace"))


class Parent:
    """A worker's connection to its parent process, for receiving and sending messages."""

    def __init__(self) -> None:
        # The pipes leave the standard streams, so that no library can read a request or print into an answer.
        nothing = os.open(os.devnull, os.O_RDWR)
        self._requests, self._answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(nothing, 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self._inbox: SimpleQueue[Any] = SimpleQueue()

    def receive(self) -> Any:
        """Wait for the parent's next message."""
        return self._inbox.get()

    def send(self, message: object) -> None:
        """Send a message to the parent. If that fails, the worker ends."""
        with _exit_on_error(quietly=(OSError,)):
            _write(self._answers, message)

    def _listen(self) -> None:
        """Queue the parent's messages as they arrive, and end the worker when the parent has gone.

        This method runs in its own thread, so that the parent never blocks on sending, and so that a busy
        worker notices the parent's exit.
        """
        with _exit_on_error(quietly=(EOFError, pickle.UnpicklingError)):
            while True:
                self._inbox.put(pickle.load(self._requests))


def limit_this_process(seconds: float = 0, memory_bytes: int = 0) -> None:
    """Limit this process to `seconds` more (plus a grace period) and to `memory_bytes`. 0 removes a limit.

    The time limit does not work on Windows, and the memory limit works only on Linux.
    """
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # The parent enforces the limit. The alarm is for native code that outlives it and blocks `_listen`.
        signal.alarm(int(min(seconds, 1e9)) + _GRACE_SECONDS if seconds else 0)
        if sys.platform == "linux":
            hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
            # A limit beyond what the system allows is met already.
            with suppress(ValueError, OverflowError):
                resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes or hard, hard))


def _write(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _widened(pipe: IO[bytes]) -> IO[bytes]:
    """Enlarge a pipe's buffer on Linux, and return the pipe.

    A message can be megabytes long, and the usual buffer costs a context switch for every 64 kB.
    """
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
    return pipe


def _close(process: subprocess.Popen[bytes], output: IO[bytes] | None) -> None:
    process.kill()
    # Leaving the block closes the pipes, and waits.
    with suppress(OSError), process:
        if output:
            output.close()


@contextmanager
def _exit_on_error(quietly: tuple[type[Exception], ...] = ()) -> Iterator[None]:
    """End the worker process, from any thread, if the `with` block raises an exception.

    The traceback is printed, except for the exception types in `quietly`, which mean that the parent has
    gone.
    """
    try:
        yield
    except BaseException as error:
        try:
            if not isinstance(error, quietly):
                sys.excepthook(*sys.exc_info())
        finally:
            os._exit(1)


if __name__ == "__main__":
    with _exit_on_error():
        parent = Parent()
        # Import before reading requests: unpickling imports too, and two importing threads can deadlock.
        main = import_module(sys.argv[1]).main
        Thread(target=parent._listen, daemon=True).start()
        main(parent)
    os._exit(0)
