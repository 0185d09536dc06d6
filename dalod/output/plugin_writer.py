"""Run a writer plug-in: a function `write(items, stream)` from the entry-point group `dalod.writers`.

A run pushes its records out batch by batch, and a plug-in pulls them in one call. So the plug-in runs in a
thread of its own, and the two take turns. Only the run's thread reads the source and writes to the
destination. A bad source, a full disk or Ctrl-C is therefore never raised inside the plug-in, which could
swallow it or get the blame.
"""

from __future__ import annotations

import gc
import io
from collections.abc import AsyncGenerator, Callable, Coroutine, Generator, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Semaphore, Thread, current_thread
from typing import TYPE_CHECKING, NamedTuple

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.item import Item
from dalod.core.messages import gettext
from dalod.core.terms import Nodes
from dalod.output.destinations import Writable
from dalod.plugins import Plugin, find_plugin, plugin_names
from dalod.run.options import check_choice
from dalod.write.formats import OUTPUT_FORMATS, TABLE_FORMATS

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_BUFFER_BYTES = 1 << 18
_POLL_SECONDS = 0.1
_CLEAN_UP_SECONDS = 2


def find_writer_plugin(name: str) -> Plugin:
    """Return the writer plug-in called `name`. If there is none, raise `DalodError` with `--to`'s choices."""
    plugin = find_plugin("dalod.writers", name)
    if plugin is None:
        built_in = [*OUTPUT_FORMATS, *TABLE_FORMATS]
        installed = [other for other in plugin_names("dalod.writers") if other.lower() not in built_in]
        check_choice("--to", name.lower(), [*built_in, *installed])
        raise ValueError(f"{name} is a built-in format")
    return plugin


class _WantsItems:
    """The plug-in's signal that it is ready for the next batch."""


class _Ended(NamedTuple):
    """The plug-in's signal that its function has returned, or has raised `error`."""

    error: BaseException | None


class _Cancelled(BaseException):
    """Raised inside a plug-in when the run has failed. `except Exception` does not catch it."""


class PluginWriter:
    """One call of a writer plug-in. Call `add` for each batch, then `end`, and in any case `close`.

    The constructor imports the plug-in. With `has_private_values`, the error message for a failed plug-in
    omits the exception's text, which might quote a private value.
    """

    def __init__(self, plugin: Plugin, has_private_values: bool) -> None:
        self.name = plugin.name
        self._plugin = plugin
        self._function = plugin.load()
        self._has_private_values = has_private_values
        self._thread = Thread(target=self._call_plugin, name=f"dalod writer {plugin.name}", daemon=True)
        self._run_thread = current_thread()
        self._to_plugin: SimpleQueue[Sequence[Nodes] | None] = SimpleQueue()
        self._from_plugin: SimpleQueue[bytes | _WantsItems | _Ended] = SimpleQueue()
        self._written = Semaphore(0)
        self._has_ended = False
        self._items_offered = self._items_taken = 0
        self._is_cancelled = False

    def add(self, graphs: Sequence[Nodes], out: Writable) -> None:
        """Give the plug-in a batch of item graphs, and copy what it writes to `out`."""
        self._items_offered += len(graphs)
        self._take_turn(graphs, out)

    def warning(self) -> Fault | None:
        """Return a warning if the plug-in returned before it had taken every item, or else None."""
        if self._items_taken == self._items_offered:
            return None
        message = gettext(
            "The plug-in {name} took only {taken} of {offered} records, so its output lacks the others. "
            "If that is not meant, tell its authors."
        ).format(name=self.name, taken=self._items_taken, offered=self._items_offered)
        return Fault("warning", "writer-ended-early", message)

    def end(self, out: Writable) -> None:
        """Tell the plug-in that no more items come, and copy the rest of what it writes to `out`."""
        self._take_turn(None, out)

    def close(self) -> None:
        """Stop a plug-in that is still running, and give its `finally` blocks a moment to run."""
        self._is_cancelled = True
        self._to_plugin.put(None)
        self._written.release()
        if self._thread.is_alive():
            self._thread.join(_CLEAN_UP_SECONDS)

    def _take_turn(self, graphs: Sequence[Nodes] | None, out: Writable) -> None:
        """Give the plug-in `graphs`, and copy its output to `out` until it wants the next batch or ends.

        `graphs` is None when there are no more items.
        """
        # A plug-in may return early. The run goes on, for the report and the other formats.
        if self._has_ended:
            return
        self._to_plugin.put(graphs)
        if self._thread.ident is None:
            self._thread.start()
        while isinstance(event := self._next_event(), bytes):
            out.write(event)
            self._written.release()
        if isinstance(event, _Ended):
            self._has_ended = True
            if event.error is not None:
                self._fail(event.error)

    def _next_event(self) -> bytes | _WantsItems | _Ended:
        # On Windows, Ctrl-C does not interrupt a wait that has no time limit.
        while True:
            with suppress(Empty):
                return self._from_plugin.get(timeout=_POLL_SECONDS)

    def _fail(self, error: BaseException) -> None:
        if isinstance(error, KeyboardInterrupt):
            raise error
        message = self._plugin.failure(error, with_text=not self._has_private_values)
        raise DalodError(message) from None if self._has_private_values else error

    # The methods below run in the plug-in's thread.

    def _call_plugin(self) -> None:
        stream = _PluginStream(self._send)
        try:
            _check_result(self._function(self._items(), stream), stream)
            stream.finish()
        except BaseException as error:
            self._from_plugin.put(_Ended(error))
        else:
            self._from_plugin.put(_Ended(None))

    def _items(self) -> Iterator[Item]:
        while (graphs := self._to_plugin.get()) is not None:
            for nodes in graphs:
                self._items_taken += 1
                yield Item(next(iter(nodes)), nodes)
            self._from_plugin.put(_WantsItems())
        # A plug-in must not take the items of a failed run for the whole collection.
        if self._is_cancelled:
            raise _Cancelled

    def _send(self, data: bytes) -> None:
        """Hand bytes to the run's thread, and wait until they are written, so that they cannot pile up."""
        if not self._is_cancelled:
            self._from_plugin.put(data)
            # The garbage collector can flush a dropped wrapper in the run's thread, which must never wait here.
            if current_thread() is not self._run_thread:
                self._written.acquire()
        if self._is_cancelled:
            raise _Cancelled


class _PluginStream(io.BufferedIOBase):
    """The binary stream that a plug-in writes to. It cannot seek, and closing it does nothing."""

    def __init__(self, send: Callable[[bytes], None]) -> None:
        self._send = send
        self._buffer = io.BytesIO()
        self._sent = 0

    def writable(self) -> bool:
        """Return True, as `io.TextIOWrapper` requires."""
        return True

    def write(self, data: ReadableBuffer, /) -> int:
        """Buffer all of `data` for the output, and return its length in bytes."""
        length = self._buffer.write(data)
        if self._buffer.tell() >= _BUFFER_BYTES:
            self._send_buffer()
        return length

    def tell(self) -> int:
        """Return how many bytes have been written."""
        return self._sent + self._buffer.tell()

    def close(self) -> None:
        """Do nothing, so that the stream stays open.

        A `TextIOWrapper` closes its stream when it is garbage-collected, and the plug-in may write more
        later.
        """

    def finish(self) -> None:
        """Send all buffered bytes, including those in a wrapper that the plug-in did not flush."""
        _flush_wrappers(self)
        self._send_buffer()

    def _send_buffer(self) -> None:
        data, self._buffer = self._buffer.getvalue(), io.BytesIO()
        self._sent += len(data)
        self._send(data)


def _flush_wrappers(stream: object) -> None:
    """Flush the `io` wrappers around a stream, outermost first.

    A wrapper in a global or in a reference cycle is not collected, and so not flushed, when a plug-in returns.
    """
    for holder in gc.get_referrers(stream):
        if isinstance(holder, io.TextIOWrapper | io.BufferedWriter):
            _flush_wrappers(holder)
            holder.flush()


def _check_result(result: object, stream: _PluginStream) -> None:
    """Raise `TypeError` if a plug-in yielded or returned its output instead of writing it to `stream`.

    Such a plug-in would otherwise produce an empty file.
    """
    if isinstance(result, Coroutine):
        result.close()
    if isinstance(result, Generator | Coroutine | AsyncGenerator) or (
        isinstance(result, str | bytes) and result and not stream.tell()
    ):
        raise TypeError(f"a writer must write to its stream, and this one returned {type(result).__name__}")
