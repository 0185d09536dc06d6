"""Read the names of dynasties, rulers and reigns in pinyin, Wade-Giles and Hepburn.

This module also reads the names of Japanese and Korean periods, such as Edo.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice, product
from typing import NamedTuple

from dalod.dates import reasons
from dalod.dates.chinese import eras, reigns, sexagenary
from dalod.dates.chinese.month_table import table_lines
from dalod.dates.span import Ambiguity, Candidate, DateOptions, Span, covering, year_span
from dalod.dates.western.forms import PORTIONS

_COMPASS = {
    "northern": "北",
    "southern": "南",
    "eastern": "東",
    "western": "西",
    "former": "前",
    "later": "後",
}
_PORTIONS = {
    "early+mid": "早中期",
    "mid+late": "中晚期",
    "early": "早期",
    "middle": "中期",
    "mid": "中期",
    "late": "晚期",
    "end": "晚期",
    "beginning": "早期",
    "first half": "前半",
    "second half": "後半",
}
_SHARES = {"早中期": "early to mid", "中晚期": "mid to late", "早期": "early", "中期": "mid", "晚期": "late"}
_SHARES |= {"前半": "first half", "後半": "second half", "初期": "early", "前期": "early", "後期": "late"}
_SHARES |= {"后期": "late", "末期": "late"}
_KINDS = frozenset(("dynasty", "dynasties", "period", "periods", "era", "reign", "emperor"))
_FILLERS = _KINDS | {"the", "of", "great", "da", "china", "chinese", "japan", "japanese"}
_USUAL_STATES = ("明", "南明", "清", "民國")
"""The states to prefer when a romanised reign title, written without its dynasty, fits several."""

_PORTION = re.compile(f"(?:the )?({'|'.join(map(re.escape, _PORTIONS))})[ -]")
_YEAR = re.compile(
    r"(?:the )?(\d\d?)(?:st|nd|rd|th) year of (?P<after>.+)"
    r"|(?P<before>.+?),? (?:year )?(\d\d?|yuan(?= nian)|gan(?= ?nen))(?:(?:st|nd|rd|th)? year| ?nian| ?nen)?"
)
_JOIN = re.compile(r" (?:to|or|and|through) | ?[/~] ?| ?- ?")
_IN_KANJI = re.compile(f"(?:日本)?(.+?)(?:時代|时代|時期|时期|王朝)?({'|'.join(_SHARES)})?")
_LONGEST_NAME = 5
"""The maximum number of words that one romanised name of a dynasty, ruler or reign may have."""
_MOST_WORDS = 12
_MOST_SPELLINGS = 60


class NameMeanings(NamedTuple):
    """The periods that a romanised name may mean."""

    likely: tuple[Candidate, ...]
    possible: tuple[Candidate, ...] = ()
    """Less likely meanings, which are used only if the date's other clauses rule out the `likely` ones.

    For example, `Chin` may be Ch'in (秦) with its apostrophe left out.
    """
    translated: bool = False
    """Whether the name is an English translation, such as Three Kingdoms, that other countries also use."""


class _Word(NamedTuple):
    """One Chinese name that a romanised word may stand for."""

    chinese: str
    kind: str
    exact: bool = True
    """Whether the romanised spelling is exact. It is false if a Wade-Giles apostrophe was left out."""


def without_accents(text: str) -> str:
    """Remove the accents from a text, and replace every kind of apostrophe with the ASCII apostrophe.

    >>> without_accents("shōwa, chʻien-lung")
    "showa, ch'ien-lung"
    """
    text = re.sub("[ʻʼʹ‘`´]", "'", text)
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


@lru_cache(maxsize=512)
def read_name(text: str) -> NameMeanings | None:
    """Return the periods that a name such as `late ming dynasty`, `showa 9` or `ming-qing` may mean.

    Returns None if the name is not recognised.
    """
    text = without_accents(text).replace("–", " to ")
    if not text.isascii():
        found = _IN_KANJI.fullmatch(text)
        return _conventional_period(found[1], found[2] or "") if found else None
    if named := _read_one_name(text):
        return named
    for join in islice(_JOIN.finditer(text), _LONGEST_NAME):
        start, end = _read_one_name(text[: join.start()]), _read_one_name(text[join.end() :])
        if start and end:
            return NameMeanings(tuple(_joined(start, end)))
    return None


def _joined(start: NameMeanings, end: NameMeanings) -> Iterator[Candidate]:
    """Yield a candidate that covers both periods, for each pair of likely meanings of `start` and `end`."""
    for one, other in product(start.likely, end.likely):
        yield Candidate(f"{one.name}~{other.name}", covering([one.span, other.span], "[]"))


def _read_one_name(text: str) -> NameMeanings | None:
    portion = year = ""
    if found := _PORTION.match(text):
        portion, text = _PORTIONS[found[1]], text[found.end() :]
    elif found := _YEAR.fullmatch(text):
        number = found[1] or found[4]
        year, text = f"{number if number.isdigit() else 1}年", found["after"] or found["before"]
    written = re.split("[ -]+", text)
    if len(written) > _MOST_WORDS:
        return None
    period = (
        None
        if year
        else _conventional_period("".join(word for word in written if word not in _FILLERS), portion)
    )
    spellings = [words for words in islice(_spellings(written), _MOST_SPELLINGS) if words]
    if not year and _KINDS.isdisjoint(written):
        # Many an old title sounds like a town or a word, so it needs "era" or its dynasty beside it.
        spellings = [words for words in spellings if words[0].kind not in ("title", "ruler")]
    named = _meanings(spellings, portion + year)
    if period and named:
        return named._replace(likely=period.likely + named.likely)
    return period or named


def _meanings(spellings: Sequence[tuple[_Word, ...]], ending: str) -> NameMeanings | None:
    """Parse each Chinese spelling of a romanised name as a date, and rank the results by likelihood.

    `ending` is Chinese text to add to each spelling: a part of the period such as 晚期, a year such as 9年,
    or ''. Returns None if no spelling is a date.
    """
    ranked: dict[tuple[bool, bool], dict[Span, Candidate]] = {}
    refusal = None
    for words in spellings:
        chinese = "".join(word.chinese for word in words) + ending
        try:
            span = reigns.read_date(chinese, DateOptions(), "", "")
            found: Sequence[Candidate] = [Candidate(chinese, span)] if span else []
        except Ambiguity as error:
            found = error.candidates
        except reasons.DateRefusal as error:
            # Of several titles that sound alike, the fault of the usual one is the one to report.
            refusal = error if not refusal or any(word.kind == "usual" for word in words) else refusal
            continue
        kinds = {word.kind for word in words}
        for each in found if kinds != {"cycle"} else ():
            usual = "usual" in kinds and (len(found) == 1 or each.name.startswith(_USUAL_STATES))
            rank = (not all(word.exact for word in words), not usual and not kinds <= {"dynasty", "english"})
            ranked.setdefault(rank, {}).setdefault(each.span, each)
    if not ranked:
        if refusal and refusal.status == "invalid" and ending.endswith("年"):
            raise refusal
        return None
    best, *rest = (tuple(ranked[rank].values()) for rank in sorted(ranked))
    translated = any(word.kind == "english" for words in spellings for word in words)
    return NameMeanings(best, tuple(each for group in rest for each in group), translated)


def _spellings(written: Sequence[str]) -> Iterator[tuple[_Word, ...]]:
    """Yield each sequence of Chinese names that the romanised words in `written` may stand for.

    One name may be spread over several words, as in `qian long`.
    """
    if not written:
        yield ()
        return
    for size in range(min(_LONGEST_NAME, len(written)), 0, -1):
        key = "".join(written[:size])
        if meanings := _names_by_spelling().get(key) or _names_by_spelling().get(key.replace("'", "")):
            rests = list(islice(_spellings(written[size:]), _MOST_SPELLINGS))
            yield from ((word, *rest) for word in meanings for rest in rests)
    if written[0] in _FILLERS:
        yield from _spellings(written[1:])


@cache
def _names_by_spelling() -> dict[str, list[_Word]]:
    """Return a table from each romanised spelling to the Chinese names that it may stand for.

    The spellings are in lower case, with no spaces or hyphens.
    """
    pinyin: dict[str, tuple[str, ...]] = {}
    wade_giles: dict[str, tuple[str, ...]] = {}
    for line in table_lines("syllables"):
        first, second, characters = line.split("\t")
        pinyin |= dict.fromkeys(characters, (first,))
        wade_giles |= dict.fromkeys(characters, tuple(second.split()))
    words: dict[str, dict[str, _Word]] = {}

    def add(name: str, kind: str, english: str = "") -> None:
        for system in (pinyin, wade_giles):
            for syllables in product(*(system.get(each, ()) for each in name[bool(english) :])):
                key = english + "".join(syllables)
                words.setdefault(key.replace("'", ""), {}).setdefault(name, _Word(name, kind, "'" not in key))
                words.setdefault(key, {}).setdefault(name, _Word(name, kind))

    for name in (
        name for dynasty in eras.dynasties() if dynasty.states != {"日本"} for name in dynasty.names
    ):
        add(name, "dynasty")
        for english, side in _COMPASS.items():
            if name.startswith(side):
                add(name, "dynasty", english)
    for era in sorted(eras.eras(), key=lambda era: era.state not in _USUAL_STATES):
        for title in era.titles if era.state != "日本" else ():
            add(title, "usual" if era.state in _USUAL_STATES else "title")
    for name in (name for ruler in eras.rulers().values() for name in ruler.names):
        if len(name) == 2 and name[1] in "宗祖帝":
            add(name, "ruler")
    for name in sexagenary.NAMES:
        add(name, "cycle")
    for english, chinese in (line.split("\t") for line in table_lines("english_names")):
        kind = "english" if " " in english else "usual"
        words[english.replace(" ", "")] = {chinese: _Word(chinese, kind)}
    return {key: list(names.values()) for key, names in words.items()}


@cache
def _periods() -> dict[str, tuple[int, int]]:
    rows = (line.split("\t") for line in table_lines("periods"))
    return {name: (int(first), int(last)) for names, first, last in rows for name in names.split()}


def _conventional_period(name: str, portion: str) -> NameMeanings | None:
    """Return the years of a Japanese or Korean period such as Edo, or None if `name` is not listed.

    These periods have conventional years in tables/periods.tsv, but no calendar. `portion` names a part of
    the period, such as 早期, or is '' for the whole period.
    """
    if name not in _periods():
        return None
    first, last = _periods()[name]
    begin, finish, mark = PORTIONS[_SHARES[portion]] if portion else (0, 100, "")
    length = last - first + 1
    years = first + length * begin // 100, first - (-length * finish // 100) - 1
    return NameMeanings((Candidate(name.title(), year_span(*years)._replace(years=years).marked(mark)),))
