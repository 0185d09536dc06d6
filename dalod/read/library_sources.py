"""Classify the sources that a program passes to dalod as paths, binary streams or iterables of dicts."""

from __future__ import annotations

import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from itertools import chain, islice
from typing import Any

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.dicts.rows import is_table
from dalod.read.source import DictSource, Source, StreamSource

TEXT_STREAM = gettext(
    "This stream gives text, and dalod reads bytes so that it can tell their format and encoding. "
    'Open the file with "rb", or give io.BytesIO(text.encode()).'
)
_CLOSED_STREAM = gettext(
    'This stream is closed, or not open for reading. Open it with "rb", and keep it open until dalod is done.'
)
_NO_SOURCE = gettext(
    "No source is given: the list or iterator is empty. Give a path, a binary stream or some dicts. "
    "An iterator can be read only once."
)
_ONE_DICT = gettext("The source is a single dict. Give a list with a dict for each record, as in [record].")
_RAW_BYTES = gettext(
    "The source is bytes. Give a stream of them, as in io.BytesIO(data), or a path as a str."
)
_NOT_A_SOURCE = gettext(
    "A source cannot be of the type {type}. Give a path, a binary stream or an iterable of dicts."
)


def sort_sources(given: Any) -> tuple[Source, ...]:
    """Return what a program gave as its source, or sources, as a tuple of `Source` values.

    `given` is a path, a binary stream, an iterable of dicts, a cursor, a data frame, or an iterable of
    several such sources. Raise `DalodError` for anything else.
    """
    parts: Iterable[Any] = [given]
    if isinstance(given, Iterable) and not (_is_one_source(given) or isinstance(given, Mapping)):
        # Only its first element tells `folder.glob("*.csv")` from a generator of dicts.
        rest = iter(given)
        if not (first := list(islice(rest, 1))):
            raise DalodError(_NO_SOURCE)
        whole = given if isinstance(given, Sequence) else chain(first, rest)
        parts = whole if _is_one_source(first[0]) or isinstance(first[0], Iterator) else [whole]
    nameless: Counter[str] = Counter()
    return tuple(_as_source(part, nameless) for part in parts)


def _is_one_source(given: object) -> bool:
    """Return whether an object is a single source, such as a path or a stream, even if it is iterable."""
    is_plain = isinstance(given, Source | os.PathLike | bytes | bytearray | memoryview)
    return is_plain or is_table(given) or _is_stream(given)


def _is_stream(given: object) -> bool:
    return callable(getattr(given, "read", None))


def _as_source(given: Any, nameless: Counter[str]) -> Source:
    if isinstance(given, str | os.PathLike):
        return os.fsdecode(given)
    if isinstance(given, StreamSource | DictSource):
        return given
    if isinstance(given, bytes | bytearray | memoryview):
        raise DalodError(_RAW_BYTES)
    if isinstance(given, Mapping):
        raise DalodError(_ONE_DICT)
    if _is_stream(given) and not is_table(given):
        return _stream_source(given, nameless)
    if is_table(given) or isinstance(given, Iterable):
        return DictSource(
            _next_name("records", nameless), given, len(given) if isinstance(given, Sized) else 1
        )
    raise DalodError(_NOT_A_SOURCE.format(type=type(given).__name__))


def _stream_source(stream: Any, nameless: Counter[str]) -> StreamSource:
    # The name of a temporary file or a pipe is a number.
    own = getattr(stream, "name", None)
    has_name = own and isinstance(own, str | bytes | os.PathLike)
    name = os.fsdecode(stream.name) if has_name else _next_name("stream", nameless)
    if isinstance(stream, io.TextIOBase):
        raise DalodError(TEXT_STREAM, Position(name))
    if getattr(stream, "closed", False) or (getattr(stream, "mode", "") in ("wb", "ab", "xb")):
        raise DalodError(_CLOSED_STREAM, Position(name))
    return StreamSource(name, stream)


def _next_name(kind: str, nameless: Counter[str]) -> str:
    """Return a name for a source that has none: `<stream>`, then `<stream 2>`."""
    nameless[kind] += 1
    return f"<{kind}>" if nameless[kind] == 1 else f"<{kind} {nameless[kind]}>"
