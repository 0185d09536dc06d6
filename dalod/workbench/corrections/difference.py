"""Pick out the part of a text that a correction changes, for a preview to highlight."""

from typing import NamedTuple

_AROUND = 40


class Marked(NamedTuple):
    """One version of a text in three parts: the changed part, and the unchanged parts before and after it."""

    start: str
    changed: str
    end: str


def marked_difference(before: str, after: str) -> tuple[Marked, Marked]:
    """Split two versions of a text round the part in which they differ. Long unchanged parts are shortened.

    >>> [tuple(each) for each in marked_difference("紅色剪只花", "紅色剪紙花")]
    [('紅色剪', '只', '花'), ('紅色剪', '紙', '花')]
    """
    start = _common_start(before, after)
    rests = before[len(start) :], after[len(start) :]
    end = _common_start(*(rest[::-1] for rest in rests))[::-1]
    old, new = (rest.removesuffix(end) for rest in rests)
    start = start if len(start) <= _AROUND else "…" + start[-_AROUND:]
    end = end if len(end) <= _AROUND else end[:_AROUND] + "…"
    return Marked(start, old, end), Marked(start, new, end)


def _common_start(one: str, other: str) -> str:
    differences = (index for index, pair in enumerate(zip(one, other, strict=False)) if pair[0] != pair[1])
    return one[: next(differences, len(other))]
