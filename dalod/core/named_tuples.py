"""Create and serialise long lists of named tuples quickly."""

import marshal
import pickle
from collections.abc import Iterable
from itertools import repeat
from typing import Any, TypeVar

T = TypeVar("T", bound=tuple[Any, ...])

_MARSHAL_VERSION = 4
"""Fixed, because a cluster's machines may have different versions of Python."""


def named(kind: type[T], rows: Iterable[tuple[object, ...]]) -> list[T]:
    """Return plain tuples as named tuples. Their constructor is written in Python, and costs a call for each."""
    return list(map(tuple.__new__, repeat(kind), rows))


def pack(rows: Iterable[tuple[object, ...]]) -> bytes:
    """Serialise named tuples as plain ones, which is several times faster."""
    plain: list[Any] = list(map(tuple, rows))
    try:
        # Quicker again than pickle, but only for the built-in types.
        return marshal.dumps(plain, _MARSHAL_VERSION)
    except ValueError:
        return pickle.dumps(plain, pickle.HIGHEST_PROTOCOL)


def unpack(kind: type[T], packed: bytes) -> list[T]:
    """Return the named tuples that `pack` serialised."""
    return named(kind, (pickle if packed.startswith(pickle.PROTO) else marshal).loads(packed))
