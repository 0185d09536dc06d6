"""What is not read, and why: nothing is guessed."""

import pickle

import pytest

from dalod.dates import iso_day, parse


@pytest.mark.parametrize(
    ("text", "status", "hint"),
    [
        ("89/02/29", "ambiguous", "calendar: roc"),
        ("0890229", "ambiguous", "calendar: roc"),
        ("63", "ambiguous", "calendar: roc"),
        ("105年2月29日", "ambiguous", "calendar: roc"),
        ("六十年代", "ambiguous", "calendar: roc"),
        ("21-Aug-86", "ambiguous", "calendar: roc"),
        ("03/04/1986", "ambiguous", "order: dmy"),
        ("1800s", "ambiguous", "1800–1899"),
        ("1826-8", "ambiguous", "1826–1828"),
        ("1799-00", "ambiguous", "1799–1800"),
        ("前202年-8年", "ambiguous", "A.D. 8"),
        ("1986/21/8", "invalid", "21"),
        ("1986-13", "invalid", "13"),
        ("19000229", "invalid", "28"),
        ("19340231~19350620", "invalid", "31"),
        ("民國63年2月29日", "invalid", "28"),
        ("民國1974年", "invalid", "西元1974年"),
        ("民國63年(1975)", "invalid", "1975"),
        ("0 B.C.", "invalid", "1"),
        ("1986-08-21 25:00", "invalid", ""),
        ("0000/08/21", "unknown", ""),
        ("8月21日", "unknown", ""),
        ("31645", "unknown", ""),
        ("c.18799–1802", "unknown", "1986-08-21"),
        ("3000年前", "unknown", ""),
        ("3000年以前", "unknown", ""),
        ("1986-08-21-3", "unknown", ""),
        ("1934-W01-1", "unknown", ""),
        ("300, 250 or 200 BC", "unknown", ""),
        ("鐵器時代", "unknown", "1986-08-21"),
    ],
)
def test_refusal(text, status, hint):
    reading = parse(text)
    assert reading[:5] == (status, None, None, "", "")
    assert hint in reading.reason.en and hint in reading.reason.zh
    assert not reading.empty and not reading.backwards


@pytest.mark.parametrize(
    "text",
    [
        *("", " ", "0", "0000", "0000/00/00", "00000000~00000000", "0000-00-00 00:00:00", "~", "--", "?"),
        *("n.d.", "[n.d.]", "Undated", "date not known", "no date", "無", "年代不詳", "不詳~不詳"),
    ],
)
def test_no_date(text):
    reading = pickle.loads(pickle.dumps(parse(text)))
    assert (reading.status, reading.empty) == ("unknown", True)


@pytest.mark.parametrize(
    ("text", "earliest", "latest", "iso"),
    [
        ("19350620~19340823", "1935-06-20", "1934-08-23", "1935-06-20~1934-08-23"),
        ("1798–5", "1798-01-01", "1795-12-31", "1798~1795"),
        ("200-300 B.C.", "-0199-01-01", "-0299-12-31", "-0199~-0299"),
        ("民國105年至99年", "2016-01-01", "2010-12-31", "2016~2010"),
    ],
)
def test_a_backwards_range_keeps_its_bounds(text, earliest, latest, iso):
    reading = parse(text)
    assert (reading.status, reading.backwards, reading.edtf, reading.iso) == ("invalid", True, "", iso)
    assert (iso_day(reading.earliest), iso_day(reading.latest)) == (earliest, latest)


def test_five_digits_alone_may_be_a_spreadsheets_day_count():
    assert "spreadsheet" in parse("31645").reason.en
