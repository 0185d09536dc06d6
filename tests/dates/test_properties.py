"""Rules that hold for every date, and for every text."""

import random
import time
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.dates import CALENDARS, HUNDREDS, LEADING_DASHES, ORDERS, iso_day, parse
from dalod.dates.chinese.numerals import read_numeral
from dalod.dates.gregorian import day_number
from dalod.dates.phrases import read_text

PIECES = [
    *("0", "00", "0000", "1", "2", "08", "12", "21", "63", "105", "206", "1799", "1920", "1986", "12000"),
    *"-/.~–?%,;()[]{} :sXY年月日至前約或元十廿初",
    *("..", "c.", " BC", " A.D.", "th", " century", "early ", "after ", "before ", " or ", "Aug", "printed "),
    *("民國", "西元", "世紀", "年代", "不詳", "以後", " 10:30", "-08-21", "/8/21"),
]
REIGN_PIECES = [
    *(
        "清",
        "漢",
        "元",
        "民國",
        "日治",
        "光緒",
        "至元",
        "太平",
        "元康",
        "昭和",
        "明治",
        "令和",
        "德宗",
        "晚期",
    ),
    *(
        "元年",
        "5年",
        "十八年",
        "64年",
        "10年代",
        "閏",
        "6月",
        "正月",
        "臘月",
        "初三",
        "30日",
        "甲子",
        "癸丑朔",
    ),
    *(
        "晦",
        "農曆",
        "國曆",
        "0",
        "3",
        "~",
        "至",
        "-",
        "(",
        ")",
        "(1892)",
        "(1750-1800)",
        "約",
        "或",
        "以後",
        "年",
    ),
]
reign_like = st.lists(st.sampled_from(REIGN_PIECES), max_size=7).map("".join)
date_like = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)


def julian_day(day):
    return 2451545 + (day - date(2000, 1, 1)).days


@given(st.dates())
def test_day_numbers_agree_with_datetime(day):
    assert day_number(day.year, day.month, day.day) == julian_day(day)
    assert iso_day(julian_day(day)) == day.isoformat()


def test_day_zero_is_24_november_4714_bce():
    assert (day_number(-4713, 11, 24), iso_day(0)) == (0, "-4713-11-24")


@given(st.integers(-1_900_000, 1_721_059))
def test_days_before_the_era_read_back(day):
    assert parse(iso_day(day))[:3] == ("ok", day, day)


@given(st.dates(), st.dates(), st.sampled_from(["", "-", "/"]), st.sampled_from([None, *CALENDARS]))
def test_the_short_cut_agrees_with_the_grammar(one, other, separator, calendar):
    start, end = (day.isoformat().replace("-", separator) for day in (one, other))
    for text in (start, f"{start}~{end}"):
        assert parse(text, calendar) == read_text(text, calendar, None)
    assert parse(f"{start}~{end}")[1:3] == (julian_day(one), julian_day(other))


def test_years_and_unpadded_days_agree_with_the_grammar_under_every_option():
    chance = random.Random(16)
    options = [(None, *CALENDARS), (None, *ORDERS), (None, (2400000, 2410000)), (None, *HUNDREDS)]
    options += [(None, *LEADING_DASHES), (False, True)]

    def year():
        return str(
            chance.choice([999, 1000, 1011, 1112, 1900, 1901, 1912, 2000, 2999, chance.randrange(3100)])
        )

    def day(sign):
        numbers = (f"{chance.randrange(limit):0{chance.choice([1, 2])}}" for limit in (14, 33))
        return sign.join([year(), *numbers])

    for _ in range(600):
        sign, chosen = chance.choice("-/."), list(map(chance.choice, options))
        one = day(sign)
        years = year() + chance.choice("-–~/") + year()
        for text in (year(), years, one, f"{one}~{one}", f"{one}~{day(sign)}"):
            assert parse(text, *chosen) == read_text(text, *chosen), (text, chosen)


@given(st.dates(date(1912, 1, 1), date(2100, 1, 1)))
def test_roc_days(day):
    year = day.year - 1911
    assert parse(f"民國{year}年{day.month}月{day.day}日").earliest == julian_day(day)
    assert parse(f"{year:03d}{day:%m%d}", "roc").earliest == julian_day(day)


@settings(max_examples=900)
@given(
    date_like | reign_like | st.text(), st.sampled_from([None, *CALENDARS]), st.sampled_from([None, *ORDERS])
)
def test_any_text_gives_a_sound_reading(text, calendar, order):
    reading = parse(text, calendar, order)
    if reading.status == "ok":
        assert reading.reason is None and not reading.backwards
        assert parse(reading.edtf)[:3] == reading[:3]
    else:
        assert reading.reason.en and reading.reason.zh and not reading.edtf


@pytest.mark.parametrize(
    "piece", ["1", "1-", "1986, ", "[", "c.", "十", " or ", "printed ", "(1)", "0", "ﷺ", "至元", "漢"]
)
def test_long_text_is_quick(piece):
    parse("c.1986")
    began = time.process_time()
    for length in (199, 1_000_000):
        parse(piece * (length // len(piece)))
    assert time.process_time() - began < 0.2


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *(("十", 10), ("十二", 12), ("二十", 20), ("廿九", 29), ("卅", 30), ("一百", 100), ("一百一十", 110)),
        *(("壹佰零伍", 105), ("一千九百八十六", 1986), ("二千零五", 2005), ("二○○五", 2005), ("叁拾陆", 36)),
        *(("", None), ("一百五", None), ("十百", None), ("二三十", None), ("年", None)),
    ],
)
def test_numerals(text, value):
    assert read_numeral(text) == value
