"""Caches for the values that catalogues repeat, within one memory budget."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

_BUDGET = 1_000_000
"""How many characters of source text may be processed before every cache is emptied."""

_memos: WeakValueDictionary[int, "Memo[Any, Any]"] = WeakValueDictionary()
_spent = 0


class Memo(dict[K, V]):
    """A dictionary that computes each missing value, and keeps it. A hit costs one look-up and no call.

    >>> Memo(str.upper)["a"]
    'A'
    """

    __slots__ = ("__weakref__", "_compute")

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute
        _memos[id(self)] = self

    def __missing__(self, key: K) -> V:
        value = self[key] = self._compute(key)
        return value


def spend(characters: int) -> None:
    """Count characters of source text against the budget, and empty every cache when it runs out.

    A bound on text, rather than on entries, also bounds the memory that long values take.
    """
    global _spent
    _spent += characters
    if _spent > _BUDGET:
        _spent = 0
        for memo in list(_memos.values()):
            memo.clear()
