"""Why a reign date has no single meaning, and what to do about it."""

from __future__ import annotations

from collections.abc import Sequence

from dalod.dates.chinese import sexagenary
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.lunar import FIRST_YEAR, LAST_YEAR, Month
from dalod.dates.gregorian import iso_day
from dalod.dates.reasons import DateRefusal
from dalod.dates.span import Ambiguity, Candidate

_MOST_LISTED = 12


class Impossible(DateRefusal):
    """Of several eras that fail, the one that fits most of the date (`depth`) gives the reason."""

    def __init__(self, depth: int, en: str, zh: str) -> None:
        super().__init__("invalid", en, zh)
        self.depth = depth


def _years(first: int, last: int) -> tuple[str, str]:
    years = dict.fromkeys((first, last))
    return (
        "–".join(str(year) if year > 0 else f"{1 - year} B.C." for year in years),
        "–".join(str(year) if year > 0 else f"西元前 {1 - year}" for year in years),
    )


def ambiguous(candidates: Sequence[Candidate], in_period: bool = True) -> Ambiguity:
    en, zh = [], []
    for name, span in candidates[-_MOST_LISTED:]:
        whole_years = (span.last or 0) - (span.first or 0) > 300
        when = _years(*span.years) if span.years and whole_years else (span.edtf, span.edtf)
        en.append(f"{name} ({when[0]})")
        zh.append(f"{name}（{when[1]}）")
    more = len(candidates) - len(en)
    more_en, more_zh = (f", or one of {more} earlier", f"，或更早的 {more} 個之一") if more else ("", "")
    return Ambiguity(
        f"This may be {' or '.join(en)}{more_en}. Write the one that is meant, add the Western year in "
        "brackets, or set `period` in the mapping.",
        f"可能是{'、'.join(zh)}{more_zh}。請寫明是哪一個、以括號加註西元年，或在對照表設定 `period`。",
        candidates,
        in_period,
    )


def lunar_or_solar(lunar: Candidate, solar: Candidate) -> Ambiguity:
    return Ambiguity(
        f"This may be a lunar date ({lunar.span.edtf}) or a Gregorian one ({solar.span.edtf}). "
        "Write 農曆 or 國曆 before the month.",
        f"可能是農曆（{lunar.span.edtf}），也可能是國曆（{solar.span.edtf}）。請在月份前註明「農曆」或「國曆」。",
        (lunar, solar),
    )


def no_such_cycle(name: str) -> Impossible:
    return Impossible(
        0,
        f"{name} is not one of the sixty 干支. Correct the stem or the branch.",
        f"六十干支中沒有「{name}」。請更正天干或地支。",
    )


def wrong_owner(name: str, owners: Sequence[str]) -> Impossible:
    return Impossible(
        0,
        f"{name} does not go with the name before it, but with {', '.join(owners)}. Correct one of them.",
        f"「{name}」與前面的朝代或帝王不符，它屬於{'、'.join(owners)}。請更正其中一項。",
    )


def needs_a_title() -> DateRefusal:
    return DateRefusal(
        "unknown",
        "The year has no reign title to count from. Add the title (年號).",
        "年份缺少年號，無從起算。請補上年號。",
    )


def no_such_year(era: Era, year: str) -> Impossible:
    count, (en, zh) = era.last - era.first + 1, _years(era.first, era.last)
    return Impossible(
        1,
        f"{era.name} has no year {year}: it ends with year {count} ({en}). Correct the year or the title.",
        f"{era.name}只有 {count} 年（{zh}），沒有 {year} 年。請更正年份或年號。",
    )


def no_year_named(name: str, cycle: str, first: int, last: int) -> Impossible:
    (en, zh), start, end = _years(first, last), sexagenary.of_year(first), sexagenary.of_year(last)
    return Impossible(
        1,
        f"{name} has no year {cycle}: it runs from {start} to {end} ({en}). Correct the 干支 or the name.",
        f"{name}起於{start}、止於{end}（{zh}），沒有{cycle}年。請更正干支或年號。",
    )


def wrong_cycle(name: str, actual: str, written: str) -> Impossible:
    return Impossible(
        2,
        f"{name} is {actual}, and not {written}. Correct the number or the 干支.",
        f"{name}是{actual}，不是{written}。請更正數字或干支。",
    )


def outside_the_table() -> DateRefusal:
    en, zh = _years(FIRST_YEAR, LAST_YEAR)
    return DateRefusal(
        "unknown",
        f"Lunar months are known for {en} only. Write a Western date.",
        f"農曆資料僅涵蓋{zh} 年。請改寫西元日期。",
    )


def no_such_month(year: str, month: str, leap: str | None) -> Impossible:
    """`leap` is the year's leap month, '' if it has none, or None if no leap month was asked for."""
    en = "" if leap is None else f": its leap month is {leap}" if leap else ": it has no leap month"
    zh = "" if leap is None else f"，該年的閏月是{leap}" if leap else "，該年不置閏"
    return Impossible(
        3,
        f"{year} has no {month}{en}. Correct the year or the month.",
        f"{year}沒有{month}{zh}。請更正年或月。",
    )


def wrong_new_moon(name: str, month: Month, written: str) -> Impossible:
    actual = sexagenary.of_day(month.first)
    return Impossible(
        4,
        f"{name} begins on {actual} ({iso_day(month.first)}), and not on {written}. Check the year and the month.",
        f"{name}是{actual}朔（{iso_day(month.first)}），不是{written}朔。請核對年、月與干支。",
    )


def no_such_day(name: str, month: Month, day: int) -> Impossible:
    length = month.last - month.first + 1
    return Impossible(
        5,
        f"There is no day {day} in {name}, which has {length} days. Correct the day or the month.",
        f"{name}只有 {length} 天，沒有 {day} 日。請更正月或日。",
    )


def no_day_named(name: str, month: Month, cycle: str) -> Impossible:
    first, last = sexagenary.of_day(month.first), sexagenary.of_day(month.last)
    return Impossible(
        5,
        f"{name} has no day {cycle}: it runs from {first} to {last}. Correct the day or the month.",
        f"{name}起於{first}、止於{last}，沒有{cycle}日。請更正月或日。",
    )


def outside_the_era(era: Era, day: int) -> Impossible:
    en, zh = ("began", "始於") if day == era.begins else ("ended", "止於")
    return Impossible(
        5,
        f"{era.name} {en} on {iso_day(day)}. Correct the date or the era.",
        f"{era.name}{zh} {iso_day(day)}。請更正日期或年號。",
    )
