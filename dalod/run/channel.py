"""Messages between the coordinator and a worker, over a pipe."""

import pickle
import sys
from contextlib import suppress
from typing import IO, Any

_PIPE_SIZE = 1 << 20


def send(pipe: IO[bytes], message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    pipe.write(len(data).to_bytes(8))
    pipe.write(data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """Raises `EOFError` when the other end has gone, also in the middle of a message."""
    size = int.from_bytes(pipe.read(8))
    data = pipe.read(size)
    if not data or len(data) < size:
        raise EOFError
    return pickle.loads(data)


def widen(pipe: IO[bytes]) -> None:
    """A batch is megabytes, and a pipe's usual 64 kB costs a context switch for each part."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
