"""Read the names that open a Chinese or Japanese date: its dynasty, its ruler and its reign title."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice
from typing import Any, NamedTuple

from dalod.dates.chinese import eras
from dalod.dates.chinese.eras import Dynasty, Era, Ruler
from dalod.dates.chinese.numerals import NUMERAL
from dalod.dates.western.forms import PORTIONS

_PORTION_WORDS = {
    PORTIONS["early"]: "初 初期 初年 初葉 早期 前期",
    PORTIONS["mid"]: "中 中期 中葉 盛期",
    PORTIONS["late"]: "末 末期 末年 末葉 晚期 晚年 後期",
    PORTIONS["first half"]: "前半 前半期 上半葉",
    PORTIONS["second half"]: "後半 後半期 下半葉",
    (0, 75, "~"): "早中期 初中期 前中期",
    (25, 100, "~"): "中晚期 中後期 中末期",
}
_PORTION_PREFIXES = {"初": "early", "早": "early", "盛": "mid", "中": "mid", "晚": "late"}
_BEFORE_A_NAME = ("大", "皇", "中國", "臺灣")
_AFTER_A_NAME = ("代", "朝", "國", "時代", "時期", "年間", "帝", "皇帝", "天皇", "王朝")
_MOST_WORDS = 10
_MOST_READINGS = 50
_NO_PART_OF_A_NAME = re.compile(f"[0-9]|{NUMERAL}+[年載月]")

Portion = tuple[int, int, str]
"""A part of a period, such as its early years, as (start, end, EDTF mark).

The start and the end are percentages of the period's length.
"""


class ReignNames(NamedTuple):
    """The dynasties, rulers and eras that the names in a date may mean.

    `dynasties`, `rulers` and `eras` each list every match for the name in the date, and are empty if the date
    has no name of that kind.
    """

    dynasties: tuple[Dynasty, ...] = ()
    rulers: tuple[Ruler, ...] = ()
    eras: tuple[Era, ...] = ()
    portion: Portion | None = None
    states: frozenset[str] | None = None
    """The states that fit every dynasty name in the date, or None if the date names no dynasty."""
    title: str = ""


@cache
def _word_index() -> tuple[dict[str, dict[str, Any]], dict[str, int]]:
    """Return two tables for looking up the words that can start a Chinese or Japanese date.

    The first table maps each word to its meanings, grouped by kind, such as "dynasty" or "title". The second
    maps a character to the length of the longest word that starts with that character.
    """
    words: dict[str, dict[str, Any]] = {}
    standard = eras.standard_characters()

    def add(kind: str, names: tuple[str, ...], meaning: object) -> None:
        for name in dict.fromkeys(" ".join(names).translate(standard).split()):
            kinds = words.setdefault(name, {})
            kinds[kind] = (*kinds.get(kind, ()), meaning)

    for era in eras.eras():
        add("title", era.titles, era)
    for dynasty in eras.dynasties():
        add("dynasty", dynasty.names, dynasty)
    for ruler in eras.rulers().values():
        add("ruler", ruler.names, ruler)
    for portion, names in _PORTION_WORDS.items():
        add("portion", tuple(names.split()), portion)
    for prefix, name in _PORTION_PREFIXES.items():
        add("prefix", (prefix,), PORTIONS[name])
    add("prefix", _BEFORE_A_NAME, None)
    add("suffix", _AFTER_A_NAME, None)
    return words, {word[0]: len(word) for word in sorted(words, key=len)}


def read_names(text: str, before: ReignNames | None = None) -> list[tuple[ReignNames, str]]:
    """Return each way to parse a dynasty, a ruler and a reign title from the start of `text`.

    Each item is (names, remaining text), and longer names come first. `before` is the names that are already
    known, from the start of a range.
    """
    found = _NO_PART_OF_A_NAME.search(text)
    head, tail = (text[: found.start()], text[found.start() :]) if found else (text, "")
    return [(names, rest + tail) for names, rest in _cached_readings(head, before)]


@lru_cache(maxsize=1024)
def _cached_readings(head: str, before: ReignNames | None) -> tuple[tuple[ReignNames, str], ...]:
    """Return each way to parse the dynasty, ruler and reign title in `head`, as (names, remaining text).

    The result is cached, since a collection has few distinct names and many dates.
    """
    return tuple(islice(_read_words(head, before or ReignNames(), False, _MOST_WORDS), _MOST_READINGS))


def _read_words(
    text: str, names: ReignNames, after_prefix: bool, allowed: int
) -> Iterator[tuple[ReignNames, str]]:
    """Yield each way to parse up to `allowed` more names from `text`, as (names, remaining text).

    `names` is the dynasty, ruler and reign title parsed so far. `after_prefix` is true if the last word was a
    prefix such as 大, which a dynasty or a title must follow.
    """
    words, longest = _word_index()
    for size in range(min(longest.get(text[:1], 0), len(text)) if allowed else 0, 0, -1):
        if kinds := words.get(word := text[:size]):
            for kind, meanings in kinds.items():
                if after_prefix and kind not in ("dynasty", "title", "prefix"):
                    continue
                if more := _with_word(names, kind, word, meanings):
                    yield from _read_words(text[size:], more, kind == "prefix", allowed - 1)
    if not after_prefix:
        yield names, text


def _with_word(names: ReignNames, kind: str, word: str, meanings: tuple[Any, ...]) -> ReignNames | None:
    """Return a date's `names` with one more word added, or None if `word` cannot follow those names.

    `kind` is the word's kind, such as "dynasty" or "title", and `meanings` is what it may refer to.
    """
    dynasties, rulers, titled, portion, states, title = names
    if kind == "title":
        # Split fields can give the title twice, as the ruler (光緒帝) and as itself.
        if titled and titled != meanings:
            return None
        if dynasties and word.endswith("民國"):
            return None  # 清末民初 is two periods.
        return ReignNames(dynasties, rulers, meanings, None, states, word)
    if kind == "dynasty":
        fitting = tuple(each for each in meanings if states is None or states & each.states)
        if not fitting or rulers or titled:
            return None
        allowed = frozenset().union(*[each.states for each in fitting])
        if states is not None and any(each.years for each in dynasties if each.states < allowed):
            return names  # The wider name came second, as in 西漢 漢宣帝.
        return ReignNames(fitting, (), (), portion, allowed if states is None else allowed & states)
    if kind == "ruler":
        same = tuple(each for each in meanings if not rulers or each in rulers)
        return ReignNames(dynasties, same, (), None, states) if same and not titled else None
    if kind == "prefix":
        return None if rulers or titled else ReignNames(dynasties, (), (), meanings[0] or portion, states)
    if not (dynasties or rulers or titled):
        return None
    return names if kind == "suffix" else ReignNames(dynasties, rulers, titled, meanings[0], states, title)
