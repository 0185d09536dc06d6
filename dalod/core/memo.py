"""Caches for results computed from values that recur in records. All the caches share one memory budget."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar
from weakref import WeakValueDictionary

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

_BUDGET = 1_000_000
"""How many characters of source text may be processed before every `Memo` cache is emptied."""

_TRIAL = 32
"""How many of a column's keys `Memo.each` looks up before it decides whether the cache helps."""

_FEWEST_HITS = 3
"""How many of the first `_TRIAL` keys must be found in the cache for `Memo.each` to go on using it."""

_memos: WeakValueDictionary[int, "Memo[Any, Any]"] = WeakValueDictionary()
_spent = 0


class Memo(dict[K, V]):
    """A cache: a dictionary that computes the value of a missing key, and keeps it.

    A key that is already cached costs one look-up and no function call.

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

    def each(self, keys: Sequence[K], in_bulk: Callable[[Sequence[K]], Iterable[V]] | None = None) -> list[V]:
        """Return the value for each of `keys`, and bypass the cache if the keys hardly ever recur.

        Keeping a value that is never asked for again, such as a title's, can cost more than computing it.
        `in_bulk` is an optional, quicker function that computes the same values for many keys at once.

        >>> Memo(str.upper).each(["a", "b", "a"])
        ['A', 'B', 'A']
        """
        known = len(self)
        values = list(map(self.__getitem__, keys[:_TRIAL]))
        hits, rest = _TRIAL - (len(self) - known), keys[_TRIAL:]
        if hits >= _FEWEST_HITS:
            values += map(self.__getitem__, rest)
        elif rest:
            values += in_bulk(rest) if in_bulk else map(self._compute, rest)
        return values


def spend(characters: int) -> None:
    """Count `characters` of processed source text, and empty every `Memo` once the total exceeds `_BUDGET`.

    Counting text rather than cache entries also bounds the memory that long values take.
    """
    global _spent
    _spent += characters
    if _spent > _BUDGET:
        _spent = 0
        for memo in list(_memos.values()):
            memo.clear()
