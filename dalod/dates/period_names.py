"""Decide whether unrecognised words beside a date only name its period, and so can be ignored.

`Classic period, 600-900` can be read as 600-900. `in the style of the Ming, 1900` cannot be read as 1900,
because its words may change what the year means.
"""

from __future__ import annotations

import re

_PERIOD_WORDS = (
    "period periods dynasty dynasties dynastic era age epoch kingdom kingdoms empire reign culture phase "
    "horizon republic caliphate sultanate shogunate"
)
_CHINESE_PERIOD_WORDS = "時代 时代 時期 时期 文化 王朝 年間 早期 中期 晚期"
_IMPLIED = re.compile("china|chinese|japan(?:ese)?|korean?|dynasty|dynasties|periods?")
"""Matches words such as `china` or `dynasty`, which add nothing to a known period's name."""
_WARNING_WORDS = (
    # The date may not be the item's.
    "not no or after before since until pre post later earlier than from copy copies style manner imitation "
    "reproduction replica revival fake forgery spurious apocryphal mark marks marked depicts depicting "
    "depicted showing subject born died active life lifetime artist acquired accessioned purchased "
    "bequeathed donated gift found excavated collected restored "
    # The number may not be a Western year.
    "bc bce ad ce bp ah be vs am ago years anno calendar lunar buddhist hijri hijra hegira islamic samvat "
    "vikram saka shaka bengali nepal koki dangi juche roc "
    # It may be no year at all.
    "number lot inv cat page pages pp box folder size cm mm"
)
_CHINESE_WARNING_WORDS = "仿 款 式 風格 非 或 以前 以後 之前 之後 入藏 出土 佛曆 皇紀 距今"


def _any_of(english: str, chinese: str = "") -> re.Pattern[str]:
    return re.compile("|".join([rf"(?<![a-z])(?:{english.replace(' ', '|')})(?![a-z])", *chinese.split()]))


_PERIOD = _any_of(_PERIOD_WORDS, _CHINESE_PERIOD_WORDS)
_WARNING = _any_of(_WARNING_WORDS, _CHINESE_WARNING_WORDS)
_PART_OF_A_NAME = re.compile(
    r"(?:pre|post)[- ](?=classic|columbian|dynastic)|later(?= \w+ (?:period|dynasty))|islamic(?= period)"
)
_NUMBERED_DYNASTY = re.compile(
    r"(?<=dynasty )\d\d?(?:[-–/]\d\d?)?(?!\d)|(?<=dynasties )\d\d?[-–/]\d\d?(?!\d)"
    r"|(?:\d\d?(?:st|nd|rd|th)(?: ?[-–/] ?| to | ))+(?=dynast|intermediate)"
)
_REIGN_YEAR = re.compile(r"[^\W\d]{4,} \d\d?(?: nen| nian)?")
_WORDS = re.compile(r"(?:[^\W\d_]|[ '’ʻ.&/–?-])+")
_MARK_AND_PERIOD = re.compile(r"(?:(?:six|four)[- ]character |seal |reign )*mark and (?:of the )?period")
_SECOND_SPELLING = re.compile(r"(?<=[a-z]) ?\[[^\W\d][^\d\[\]]*\](?! ?\d)")
_GOES_ON = re.compile(r"(?:to|and|through|into) |[-–/至到迄及]")
_REIGNED = re.compile(r"^(?:r\. ?|reigned |reign )")


def is_label(text: str) -> bool:
    """Return whether a clause of a date has only words, and no date in digits.

    The number of a dynasty or of a reign's year, as in `dynasty 18` or `showa 9`, counts as a word.
    """
    return bool(_WORDS.fullmatch(_NUMBERED_DYNASTY.sub("", text)) or _REIGN_YEAR.fullmatch(text))


def ends_as_a_period(text: str) -> bool:
    """Return whether `text` ends in a word such as `period`, `dynasty` or 時代.

    A date can follow such a word with no comma between them.
    """
    return any(found.end() == len(text) for found in _PERIOD.finditer(text))


def can_be_dropped(label: str, has_years: bool, before_range: bool, before_bracket: bool) -> bool:
    """Return whether a date means the same without `label`, a clause that has only words.

    `has_years` is true if another clause gives years. `before_range` is true if the label comes before a
    range of years, and `before_bracket` if it comes before a date in brackets.
    """
    if _IMPLIED.fullmatch(label):
        return True
    if not has_years or _GOES_ON.match(label) or _WARNING.search(_PART_OF_A_NAME.sub("", label)):
        return False
    if _REIGN_YEAR.fullmatch(label) and not _PERIOD.search(label):
        return before_bracket
    return bool(_PERIOD.search(label)) or (before_range and not re.search("[㐀-鿿]", label))


def without_asides(text: str) -> str:
    """Remove remarks that do not affect the date from `text`.

    A second spelling in square brackets is dropped, as in `qing [ch'ing]`, and `mark and period` becomes
    `period`.
    """
    return _MARK_AND_PERIOD.sub("period", _SECOND_SPELLING.sub(_kept_if_warning, text))


def _kept_if_warning(found: re.Match[str]) -> str:
    return found[0] if _WARNING.search(found[0]) else ""


def without_reigned(text: str) -> str:
    """Remove the word for "reigned" from a ruler's years, so that `r. 1736-95` becomes `1736-95`."""
    return _REIGNED.sub("", text)
