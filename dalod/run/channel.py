"""Messages between the coordinator and a worker, over a pipe."""

import pickle
import subprocess
import sys
from contextlib import suppress
from typing import IO, Any

_PIPE_SIZE = 1 << 20

OWN_PROCESS_GROUP: int = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
"""The `creationflags` that keep Ctrl-C from a worker on Windows. Elsewhere there are none."""


def send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """Raises `EOFError` when the other end has gone, also in the middle of a message."""
    try:
        return pickle.load(pipe)
    except pickle.UnpicklingError:
        raise EOFError from None


def widen(pipe: IO[bytes]) -> None:
    """A batch is megabytes, and a pipe's usual 64 kB costs a context switch for each part."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
