"""A limit on the memory that all threads together spend on decoding images."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image

# On Linux, a freed block of up to 32 MB stays with its thread, so each thread would keep its largest image's
# worth of Pillow's usual 16 MB blocks. A larger block goes back to the system.
Image.core.set_block_size(64 << 20)  # type: ignore[attr-defined]


class MemoryBudget:
    """A memory allowance that threads share. A thread waits until the bytes that it asks for are free."""

    def __init__(self, total: int) -> None:
        self._total = self._free = total
        self._changed = threading.Condition()
        self._next_in_line = threading.Lock()

    @contextmanager
    def reserve(self, size: int) -> Iterator[None]:
        """Reserve `size` bytes for the `with` block. A block that needs more than the total runs alone."""
        size = min(size, self._total)
        # While a large reservation waits, no small one may overtake it.
        with self._next_in_line, self._changed:
            self._changed.wait_for(lambda: self._free >= size)
            self._free -= size
        try:
            yield
        finally:
            with self._changed:
                self._free += size
                self._changed.notify_all()


DECODING = MemoryBudget(768 << 20)
"""The budget that all decoding of images in this process shares."""
