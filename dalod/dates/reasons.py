"""Why a text is not read as a date, and what to do about it."""

from __future__ import annotations

from dalod.core.messages import gettext, legacy_pair
from dalod.dates.gregorian import iso_year, month_length
from dalod.dates.reading import DateStatus

UNKNOWN_FORM = legacy_pair(
    "This is not a date in a known form. Write it like 1986-08-21, 1920~1925, c.1850 or 民國75年8月21日.",
    "無法辨識這個日期的寫法。請寫成 1986-08-21、1920~1925、約1850年或民國75年8月21日等形式。",
)
LEADING_DASH = legacy_pair(
    'A dash before a year may mean "up to" or B.C. Set `leading_dash: until` or `leading_dash: bc` in the '
    "mapping, or `edtf: true` if the dates are EDTF.",
    "年份前的連字號可能表示「某年以前」，也可能表示西元前。請在對照表設定 `leading_dash: until`（以前）或 "
    "`leading_dash: bc`（西元前）；若日期採用 EDTF，則用 `edtf: true`。",
)
BACKWARDS = legacy_pair(
    "The range starts after it ends. Correct one end, or swap them.",
    "起始日期晚於結束日期。請更正其中一個日期，或將兩者對調。",
)
BACKWARDS = gettext("The range starts after it ends. Correct one end, or swap them.")


class DateRefusal(Exception):
    """The text has the form of a date, but no single meaning."""

    def __init__(self, status: DateStatus, en: str, zh: str) -> None:
        super().__init__(en)
        self.status: DateStatus = status
        self.reason = legacy_pair(en, zh)


def no_such_month(month: int) -> DateRefusal:
    return DateRefusal(
        "invalid",
        f"There is no month {month}. Correct it, and check the order of day and month.",
        f"沒有 {month} 月。請更正月份，並檢查月與日的順序。",
    )


def no_such_day(year: int, month: int, day: int) -> DateRefusal:
    if not month:
        return DateRefusal(
            "invalid", f"No month has {day} days. Correct the day.", f"沒有 {day} 日。請更正日期。"
        )
    name, length = f"{iso_year(year)}-{month:02d}", month_length(year, month)
    return DateRefusal(
        "invalid",
        f"There is no day {day} in {name}, which has {length} days. Correct the day or the month.",
        f"{name} 只有 {length} 天，沒有 {day} 日。請更正月或日。",
    )


def no_such_time() -> DateRefusal:
    return DateRefusal(
        "invalid", "There is no such time of day. Correct or remove it.", "沒有這個時刻。請更正或刪除時間。"
    )


def counted_from_one() -> DateRefusal:
    return DateRefusal(
        "invalid",
        "Years and centuries are counted from 1. Correct the number, or leave the date empty.",
        "紀年與世紀都從 1 起算。請更正數字，或將日期留空。",
    )


def no_such_roc_year(year: int) -> DateRefusal:
    return DateRefusal(
        "invalid",
        f"民國 has no year {year}. If it is a Western year, write 西元{year}年.",
        f"民國沒有 {year} 年。若是西元紀年，請寫成「西元{year}年」。",
    )


def missing_year() -> DateRefusal:
    return DateRefusal(
        "unknown",
        "The date has no year. Add the year, or leave the date empty.",
        "日期缺少年份。請補上年份，或將日期留空。",
    )


def short_year() -> DateRefusal:
    return DateRefusal(
        "ambiguous",
        "The year may be 民國, or a Western year cut short. If it is 民國, set `calendar: roc` in the "
        "mapping; if not, write it with four digits, or with A.D. or B.C.",
        "年份可能是民國紀年，也可能是西元年的簡寫。若是民國，請在對照表設定 `calendar: roc`；"
        "否則請寫出四位數的年份，或註明西元、西元前。",
    )


def day_month_order(one: int, other: int, year: str) -> DateRefusal:
    dmy, mdy = f"{year}-{other:02d}-{one:02d}", f"{year}-{one:02d}-{other:02d}"
    return DateRefusal(
        "ambiguous",
        f"This may be {dmy} or {mdy}. Set `order: dmy` (day first) or `order: mdy` in the mapping.",
        f"可能是 {dmy}，也可能是 {mdy}。請在對照表設定 `order: dmy`（日在前）或 `order: mdy`（月在前）。",
    )


def either(one: str, other: str) -> DateRefusal:
    return DateRefusal(
        "ambiguous",
        f"This may be {one} or {other}. Write the one that is meant.",
        f"可能是 {one}，也可能是 {other}。請改寫成其中正確的一個。",
    )


def decade_or_century(year: int) -> DateRefusal:
    decade, century = f"{year}–{year + 9}", f"{year}–{year + 99}"
    return DateRefusal(
        "ambiguous",
        f"This may be {decade} or {century}. Set `hundreds: decade` or `hundreds: century` in the mapping.",
        f"可能是 {decade}，也可能是 {century}。請在對照表設定 `hundreds: decade`（十年）或 "
        "`hundreds: century`（百年）。",
    )


def clauses_disagree(one: str, other: str) -> DateRefusal:
    return DateRefusal(
        "invalid",
        f"One part of the date says {one}, but another says {other}. Correct one of them.",
        f"日期的一部分是 {one}，另一部分卻是 {other}。請更正其中一個。",
    )


def spreadsheet_number() -> DateRefusal:
    return DateRefusal(
        "unknown",
        "This may be a spreadsheet's day count. Format the column as dates and save the file again.",
        "這可能是試算表的日期序號。請將該欄設為日期格式後重新存檔。",
    )


def disagreement(one: str, other: str) -> DateRefusal:
    return DateRefusal(
        "invalid",
        f"The date is {one}, but the one in brackets is {other}. Correct one of them.",
        f"日期是 {one}，括號內卻是 {other}。請更正其中一個。",
    )
