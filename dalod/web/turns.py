"""Let the threads that make pages take turns, in the order in which their requests came.

Making a page is mostly Python, so only one thread can work at a time. But each of a page's many small SQLite
calls hands Python's lock to another thread, and may then wait milliseconds to get it back. Pages that are made
side by side therefore cost more, and some of them finish very late.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_TURN = 0.05
"""The seconds after which the next thread starts anyway, so that a slow page does not hold up the others."""


class _Turn:
    """One thread's place in the queue, with the events that the next thread waits for."""

    def __init__(self) -> None:
        self.started = threading.Event()
        self.finished = threading.Event()


class Turns:
    """A first-come, first-served queue of threads. It saves time, and is no guard for shared data."""

    def __init__(self, longest: float = _LONGEST_TURN) -> None:
        """Make an empty queue, in which a thread waits at most `longest` seconds for each thread ahead of it."""
        self._longest = longest
        self._lock = threading.Lock()
        self._last: _Turn | None = None

    @contextmanager
    def take(self) -> Iterator[None]:
        """Run a `with` block once the previous thread's block has ended, or has run for too long."""
        own = _Turn()
        with self._lock:
            ahead, self._last = self._last, own
        try:
            if ahead:
                ahead.started.wait()
                ahead.finished.wait(self._longest)
            own.started.set()
            yield
        finally:
            own.finished.set()
            own.started.set()
