"""Suppress a library's warnings and log messages during one call, without affecting other threads."""

import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def silenced(*logger_names: str) -> Iterator[None]:
    """Suppress this thread's warnings, and its messages to the named loggers, inside the `with` block.

    `warnings.catch_warnings` would silence every thread, and permanently if two threads used it at once.
    """
    thread: int | None = threading.get_ident()

    class InThisThread(type):
        def __subclasscheck__(cls, subclass: type) -> bool:
            return threading.get_ident() == thread

    class AnyWarning(Warning, metaclass=InThisThread):
        pass

    def from_another_thread(record: logging.LogRecord) -> bool:
        return threading.get_ident() != thread

    loggers = list(map(logging.getLogger, logger_names))
    warnings.simplefilter("ignore", AnyWarning)
    for logger in loggers:
        logger.addFilter(from_another_thread)
    try:
        yield
    finally:
        # Another thread's `catch_warnings` may have put the filter aside, and may bring it back.
        thread = None
        with suppress(ValueError):
            warnings.filters.remove(("ignore", None, AnyWarning, None, 0))  # type: ignore[attr-defined]
        for logger in loggers:
            logger.removeFilter(from_another_thread)
