"""Find the values of a field that are probably different spellings of the same thing."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from dalod.store.search.plurals import other_numbers
from dalod.store.search.tokens import fold

_NUMBER = re.compile(
    r"(?:(?<!\w)-)?\d+(?:[.,]\d+)*"
    # The pattern is for folded text, in which 萬, 貳, 參 and 陸 are simplified.
    r"|[〇零一二三四五六七八九十廿卅百千万壹贰参叁肆伍陆柒捌玖拾甲乙丙丁戊己庚辛壬癸]"
    r"|\b(?=[ivx]+\b)x{0,3}(?:ix|iv|v?i{0,3})\b"
)
_WORD = re.compile(r"(?:[^\W_]|[\ue000-\uf8ff\U000f0000-\U0010fffd])+")
_SHORTEST_CHINESE, _SHORTEST_LATIN, _LONGEST = 4, 6, 80
"""The limits, in letters, on the length of the values that are checked for one-character typing mistakes."""
_MOST_INFLECTED = 4
"""The most words that a value can have for its singular and plural forms to be searched for."""
_MOST_SLIPS = 5
"""The most values that can differ only at the same position and still count as typing mistakes.

A larger set is taken to be a deliberate series.
"""


class NearDuplicates(NamedTuple):
    """A group of a field's values that may all mean the same thing."""

    alike: list[str]
    """Values that differ only in width, case, spacing, punctuation, variant characters or word order."""
    similar: list[str]
    """Values that differ from a value in `alike` by one character or a plural, and are less surely the same."""


@lru_cache(maxsize=2)
def near_duplicates(values: tuple[str, ...]) -> list[NearDuplicates]:
    """Return the groups of near-duplicates among distinct `values`, which are given commonest first.

    Groups with several values in `alike` come first. Values whose numbers differ are never in one group.

    >>> near_duplicates(("臺南市", "台南市", "第1號", "第2號", "porcelain", "porcelian"))
    [NearDuplicates(alike=['臺南市', '台南市'], similar=[]), NearDuplicates(alike=['porcelain'], similar=['porcelian'])]
    """
    # A cluster has the values that are alike, and is known by the index of its first value.
    clusters: dict[int, list[str]] = defaultdict(list)
    cluster_of_key: dict[tuple[tuple[str, ...], str], int] = {}
    by_numbers: dict[tuple[str, ...], dict[str, int]] = defaultdict(dict)
    inflected: list[tuple[int, tuple[str, ...], str]] = []
    for index, value in enumerate(values):
        folded = fold(value)
        words, numbers = _WORD.findall(folded) or [folded], tuple(_NUMBER.findall(folded))
        letters = "".join(words)
        keys = (numbers, letters), (numbers, " ".join(sorted(words)))
        cluster = min(cluster_of_key.get(key, index) for key in keys)
        for key in keys:
            cluster_of_key.setdefault(key, cluster)
        clusters[cluster].append(value)
        by_numbers[numbers].setdefault(letters, cluster)
        inflected += [(cluster, numbers, each) for each in _in_other_numbers(words)]
    neighbours: dict[int, set[int]] = defaultdict(set)
    for cluster, numbers, letters in inflected:
        if (match := by_numbers[numbers].get(letters)) is not None:
            neighbours[cluster].add(match)
    for cluster_of in (each for each in by_numbers.values() if len(each) > 1):
        for one, other in _one_character_apart(cluster_of):
            neighbours[cluster_of[one]].add(cluster_of[other])
            neighbours[cluster_of[other]].add(cluster_of[one])
    groups = []
    # Only direct neighbours join a group, since a chain of small differences leads to unrelated values.
    for cluster in list(clusters):
        if alike := clusters.pop(cluster, None):
            similar = [value for other in sorted(neighbours[cluster]) for value in clusters.pop(other, ())]
            if len(alike) > 1 or similar:
                groups.append(NearDuplicates(alike, similar))
    return sorted(groups, key=lambda group: len(group.alike) < 2)


def _in_other_numbers(words: list[str]) -> Iterator[str]:
    """Yield the singular and plural variants of a value, changing one of its `words` at a time.

    Each variant is joined without spaces. Yield nothing if there are more than `_MOST_INFLECTED` words.
    """
    for at, word in enumerate(words if len(words) <= _MOST_INFLECTED else ()):
        for form in other_numbers(word):
            yield "".join([*words[:at], form, *words[at + 1 :]])


def _one_character_apart(texts: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield the pairs of texts that differ by one changed, added or swapped character.

    Texts that are very short or very long are left out.
    """
    by_length: dict[int, set[str]] = defaultdict(set)
    for text in texts:
        if (
            (_SHORTEST_LATIN if max(text, default="") < "\u2e80" else _SHORTEST_CHINESE)
            <= len(text)
            <= _LONGEST
        ):
            by_length[len(text)].add(text)
    for length, some in by_length.items():
        shorter = by_length.get(length - 1, ())
        for at in range(length):
            by_rest: dict[str, list[str]] = defaultdict(list)
            for text in some:
                by_rest[text[:at] + text[at + 1 :]].append(text)
                if at and (swapped := text[: at - 1] + text[at] + text[at - 1] + text[at + 1 :]) in some:
                    yield text, swapped
            for rest, found in by_rest.items():
                if rest in shorter:
                    found.append(rest)
                if 1 < len(found) <= _MOST_SLIPS:
                    yield from combinations(found, 2)
