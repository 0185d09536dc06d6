"""The first day of every lunar month."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import sxtwl
from sources import sanmiao, whole

SXTWL_FROM, LAST_YEAR = -102, 2100

# Years that sanmiao has right and sxtwl has wrong, with sanmiao's stream for them.
FROM_SANMIAO = {
    **dict.fromkeys((23, 239), 1),  # sxtwl numbers the first of two 十二月 as 0.
    **dict.fromkeys((278, 314, 430), 1),  # 278/3, 314/1, 314/3 and 430/2 start a day out.
    **dict.fromkeys(range(689, 701), 3),  # The year began with 正月, 臘月 and 一月.
    **dict.fromkeys((724, 725), 3),  # The leap month is 724/閏12, and not 725/閏1.
}
# States that reckoned their own months: sanmiao's stream, and the years to take from it.
OTHER_CALENDARS = {
    "蜀": (3, 222, 262),
    "吳": (2, 223, 279),
    "北魏": (2, 386, 576),
    "北周": (3, 535, 589),
    "遼金": (1, 947, 1232),
    "日本": (4, 1868, 1872),
}
# sanmiao has lost 1189/閏5, and starts 1213/9 in mid-month. The standard months stand in.
BROKEN = {("遼金", 1189), ("遼金", 1213)}
JAPAN_TURNS_GREGORIAN = 2405160  # 1873-01-01, which would have been 十二月三日.


class Month(NamedTuple):
    first: int
    year: int
    name: str


def _name(number: int, leap: bool) -> str:
    return f"閏{number}" if leap else str(number)


def _sxtwl_months(first: int) -> Iterator[Month]:
    def day(number: int) -> sxtwl.Day:
        julian = sxtwl.JD2DD(number)
        return sxtwl.fromSolar(julian.Y, julian.M, int(julian.D))

    while (found := day(first)).getLunarYear() <= LAST_YEAR + 1:
        yield Month(first, found.getLunarYear(), _name(found.getLunarMonth(), found.isLunarLeap()))
        first += next(length for length in (28, 29, 30) if day(first + length).getLunarDay() == 1)


def _sanmiao_streams() -> dict[int, list[Month]]:
    streams: dict[int, list[Month]] = {}
    for row in sanmiao("lunar_table_dump"):
        name = _name(whole(row["month"]), row["intercalary"] == "1")
        month = Month(whole(row["nmd_jdn"]) + 1, whole(row["ind_year"]), name)
        streams.setdefault(whole(row["cal_stream"]), []).append(month)
    return {stream: sorted(set(months)) for stream, months in streams.items()}


def _in_wu_zetians_years(month: Month) -> Month:
    """sanmiao numbers 正月, 臘月 and 一月 as 1, 13 and 14."""
    if 690 <= month.year <= 700:
        return month._replace(name={"1": "正", "13": "臘", "14": "1"}.get(month.name, month.name))
    return month


def _standard(streams: dict[int, list[Month]]) -> list[Month]:
    early = [month for month in streams[1] if month.year < SXTWL_FROM]
    months = early + list(_sxtwl_months(streams[1][len(early)].first))
    for year, stream in FROM_SANMIAO.items():
        right = [_in_wu_zetians_years(month) for month in streams[stream] if month.year == year]
        kept = [month for month in months if not right[0].first - 9 < month.first < right[-1].first + 9]
        months = sorted(kept + right)
    # For five months from late 761, months went by their branches (建子月). Both packages number
    # those 1 to 5, which gives 762 two 四月 and two 五月. They get their usual numbers here.
    start = next(index for index, month in enumerate(months) if month.year == 762)
    for index, (year, number) in enumerate(((761, 11), (761, 12), (762, 1), (762, 2), (762, 3)), start):
        months[index] = Month(months[index].first, year, str(number))
    return months


def _tidied(months: list[Month]) -> list[Month]:
    """sanmiao repeats a month where a title changes, and puts two 遼 十二月 in the next year."""
    tidy = months[:1]
    for month in months[1:]:
        if month.name == "12" and tidy[-1].name == "11":
            month = month._replace(year=tidy[-1].year)
        if month[1:] != tidy[-1][1:]:
            tidy.append(month)
    return tidy


def _years(months: list[Month]) -> dict[int, tuple[int, str]]:
    """Each year's first day and its months. The last month given only ends the one before."""
    years = {}
    for year, group in groupby(pairwise(months), key=lambda pair: pair[0].year):
        pairs = list(group)
        years[year] = pairs[0][0].first, " ".join(f"{a.name}:{b.first - a.first}" for a, b in pairs)
    return years


def month_rows() -> Iterator[tuple[str, int, int, str]]:
    streams = _sanmiao_streams()
    months = _standard(streams)
    standard = _years(months)
    yield from (("", year, *row) for year, row in standard.items() if year <= LAST_YEAR)
    # 更始 went back to the Han months while 新 still counted one ahead.
    own = [month for month in months if month.year in (23, 24)][1:]
    yield "更始", 23, *_years([m._replace(name=str(n)) for n, m in enumerate(own[:13], 1)])[23]
    streams[4].append(Month(JAPAN_TURNS_GREGORIAN, 1873, "1"))
    for calendar, (stream, first, last) in OTHER_CALENDARS.items():
        for year, row in _years(_tidied(streams[stream])).items():
            if first <= year <= last and row != standard[year] and (calendar, year) not in BROKEN:
                yield calendar, year, *row
