"""Take a catalogue's name apart: the name itself, its life dates, and a qualifier such as "attributed to"."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from dalod.core.character_variants import fold_characters

_HAN = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff"
_HAN_RUN = re.compile(f"[{_HAN}]+")
_LATIN_WORD = re.compile(f"[^\\W_{_HAN}]+")
_ACCENTS = re.compile("[\u0300-\u036f'’ʻ`]")
_UNACCENTED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i"})
_BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
_YEAR = re.compile(r"(?<!\d)\d{3,4}(?!\d)")
_LIFE_DATES = re.compile(
    r"(?:\b(?P<word>born|died|active|fl|b|d)\b\.?\s*)?(?:\b(?:circa|ca|c)\.?\s*)?(?P<open>[-–—~]\s*)?"
    r"(?<!\d)(?P<first>\d{3,4})(?!\d)\??(?:\s*[-–—~]\s*(?:(?:circa|ca|c)\.?\s*)?(?P<last>\d{3,4})?)?"
)
_QUALIFIER = re.compile(
    r"\b(?:(?:formerly )?attrib(?:uted)?\b\.?(?: to)?|attr\b\.?|ascribed to|(?:copy )?after|possibly|probably"
    r"|(?:in the )?(?:school|circle|studio|workshop|followers?|manner|style|imitator|pupil) of|pseudo)\b"
    r"|[,(] ?(?:school|circle|studio|workshop|follower)\b|\?"
)
_TITLE_WORDS = (
    "sir dame lord lady dr prof professor mr mrs miss ms rev revd hon esq captain capt colonel col bt bart "
    "ra pra ara om ch obe cbe mbe kbe dbe the"
)
_TITLES = frozenset(_TITLE_WORDS.split())
_GENERATIONS = {"jr": "2", "jnr": "2", "junior": "2", "younger": "2", "ii": "2", "iii": "3"} | dict.fromkeys(
    ("sr", "snr", "senior", "elder"), "1"
)
_DYNASTIES = (
    "東漢 西漢 三國 東晉 西晉 南朝 北朝 北魏 五代 南唐 北宋 南宋 明末清初 清末民初 民國 日治 近代 現代 當代 "
    "漢 晉 隋 唐 宋 遼 金 元 明 清"
)
_CHINESE_PATTERNS = (
    f"(?:{_DYNASTIES.replace(' ', '|')})(?:時期|代|朝|初|末)?",
    "(?:傳為|舊傳|傳|仿|摹|臨)",
    "(?:款|畫派|傳人)",
    "(?:先生|女士|大師|法師|繪製|繪|畫|書|作|製|撰|攝|刻)",
    "(?:別號|又號|本名|原名|又名|筆名|字|號)",
)


class Name(NamedTuple):
    """The parts of a name, normalised for comparing."""

    words: tuple[str, ...]
    """The name's words in scripts other than Chinese, with the given names first and the surname last."""
    chinese: tuple[tuple[str, int], ...]
    """The Chinese names that the parsed text may mean, as (name, penalty for a match's score)."""
    born: int | None = None
    died: int | None = None
    is_qualified: bool = False
    """Whether a word such as "after" or 仿 says that the maker is not, or not surely, the named person."""
    generation: str = ""
    """The generation: '1' for "the elder", '2' for "the younger" or "Jr", '3' for "III", or '' for none."""


def year_in(text: str) -> int | None:
    """Return the first year of three or four digits in a date's text, or None."""
    match = _YEAR.search(text)
    return int(match[0]) if match else None


def parse_name(text: str, is_agent: bool = True) -> Name:
    """Take a name apart. Only the name of an agent can have dates, titles, a qualifier or an inverted order.

    >>> name = parse_name("after Reynolds, Sir Joshua (1723–1792)")
    >>> name.words, name.born, name.died, name.is_qualified
    (('joshua', 'reynolds'), 1723, 1792, True)
    """
    text = text.casefold()
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).translate(_UNACCENTED)
        text = fold_characters(unicodedata.normalize("NFC", text))
    text = text.replace("'", "").replace("&", " and ")
    if not is_agent:
        joined = "".join(_HAN_RUN.findall(text))
        return Name(tuple(_LATIN_WORD.findall(text)), ((joined, 0),) if joined else ())
    born, died = _life_dates(text)
    text, qualifiers = _QUALIFIER.subn(" ", _LIFE_DATES.sub(" ", text) if _YEAR.search(text) else text)
    chinese, is_qualified = ((), False) if text.isascii() else _chinese_names(text)
    outside = _BRACKETED.sub(" ", text)
    parts = [
        _LATIN_WORD.findall(part) for part in (outside if _LATIN_WORD.search(outside) else text).split(",")
    ]
    generation = next((_GENERATIONS[word] for part in parts for word in part if word in _GENERATIONS), "")
    plain = [[word for word in part if word not in _TITLES and word not in _GENERATIONS] for part in parts]
    first, *rest = [part for part in plain if part] or parts[:1]
    # A second part is the given names only after a bare surname. In "John Smith, American" it is a remark.
    is_inverted = rest and (len(first) == 1 or len(rest[0]) > 1 or len(first[0]) <= 3)
    words = (*rest[0], *first) if is_inverted else (*first, *(rest[0] if rest else ()))
    return Name(words, chinese, born, died, is_qualified or bool(qualifiers), generation)


def _life_dates(text: str) -> tuple[int | None, int | None]:
    """Return the years of birth and death in a name's text. Years of activity count as neither."""
    match = _LIFE_DATES.search(text) if _YEAR.search(text) else None
    if not match or match["word"] in ("active", "fl"):
        return None, None
    if not match["last"] and (match["word"] in ("died", "d") or match["open"]):
        return None, int(match["first"])
    return int(match["first"]), int(match["last"]) if match["last"] else None


@cache
def _chinese_patterns() -> tuple[re.Pattern[str], ...]:
    """Return five patterns for the words that may accompany a Chinese name.

    They match a dynasty (清), a qualifier before the name (仿), a qualifier after it (款), a role or title
    (繪), and a word that introduces another name (字).
    """
    return tuple(re.compile(fold_characters(pattern)) for pattern in _CHINESE_PATTERNS)


def _chinese_names(text: str) -> tuple[tuple[tuple[str, int], ...], bool]:
    """Return the Chinese names in `text` as (name, score penalty) pairs, and whether `text` has a qualifier.

    `text` has been through `fold_characters`. A name is returned both with and without an affix such as a
    dynasty, because the affix may be part of the name, as 唐 is in 唐寅.
    """
    dynasty, before, after, role, mark = _chinese_patterns()
    names: dict[str, int] = {}
    is_qualified = False
    for run in _HAN_RUN.findall(text):
        if before.fullmatch(run) or after.fullmatch(run):
            is_qualified = True
        elif not (dynasty.fullmatch(run) or role.fullmatch(run)):
            penalty = 8 if names else 0
            names.setdefault(run, penalty)
            for pattern in (before, dynasty, before):
                if (found := pattern.match(run)) and len(run) - found.end() >= 2:
                    run, is_qualified = run[found.end() :], is_qualified or pattern is before
                    names.setdefault(run, penalty + 4)
            for pattern in (role, after):
                if found := re.fullmatch(f"(.{{2,}}?){pattern.pattern}", run):
                    run, is_qualified = found[1], is_qualified or pattern is after
                    names.setdefault(run, penalty + 4)
            for index, piece in enumerate(mark.split(run)):
                if len(piece) >= 2:
                    names.setdefault(piece, 8 if index else penalty + 4)
    return tuple(names.items()), is_qualified
