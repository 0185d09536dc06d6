"""Pair the values of fields that repeat together, such as each maker's name and role.

Each value has a repetition path, a tuple of indexes such as `(1, 0)` that identifies its repetition. Two
values belong together if one's path is a prefix of the other's. So a value outside a repeated group goes with
every repetition of the group.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Generic, TypeVar, cast

from dalod.core.records import RepetitionPath
from dalod.mapping.lift.field_values import Shown, pieces_of

T = TypeVar("T")


class Repetitions(Generic[T]):
    """One field's values in one record, indexed by their repetition paths.

    >>> names = Repetitions([("all", ()), ("first", (0,)), ("second", (1,)), ("inner", (1, 0))])
    >>> names.belonging_to((1,))
    ['all', 'second', 'inner']
    """

    def __init__(self, values: Iterable[tuple[T, RepetitionPath]]) -> None:
        self._values: list[T] = []
        self._at: dict[RepetitionPath, list[int]] = {}
        self._below: dict[RepetitionPath, list[int]] = {}
        for place, (value, path) in enumerate(values):
            self._values.append(value)
            self._at.setdefault(path, []).append(place)
            for length in range(len(path)):
                self._below.setdefault(path[:length], []).append(place)

    def belonging_to(self, path: RepetitionPath) -> list[T]:
        """Return the values whose repetition path equals `path`, is a prefix of it or extends it."""
        above = (place for length in range(len(path) + 1) for place in self._at.get(path[:length], ()))
        return [self._values[place] for place in sorted([*above, *self._below.get(path, ())])]


def paired(cells: Sequence[Shown]) -> list[tuple[Sequence[str], RepetitionPath]]:
    """Line up several fields of one record, and return a `(texts, path)` pair for each repetition.

    `texts` has one text for each of `cells`, which is '' if that field has no value for the repetition.
    """
    if len(cells) == 1:
        return [((text,), path) for text, path in pieces_of(cells[0])]
    if tuple not in map(type, cells):
        return [(cast(Sequence[str], cells), ())]
    by_path = [{path: text for text, path in pieces_of(cell)} for cell in cells]
    paths = sorted(set[RepetitionPath]().union(*by_path))
    # In sorted order, a path that has others below it comes just before the first of them.
    innermost = [path for path, following in pairwise(paths) if following[: len(path)] != path] + paths[-1:]
    return [([_nearest(texts, path) for texts in by_path], path) for path in innermost]


def _nearest(texts: dict[RepetitionPath, str], path: RepetitionPath) -> str:
    """Return the text at `path`, or else at the longest prefix of `path` that has a text, or else ''."""
    while path and path not in texts:
        path = path[:-1]
    return texts.get(path, "")
