"""The tables against themselves, and conversion there and back."""

from collections import defaultdict
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.dates import parse
from dalod.dates.chinese import eras, month_table
from dalod.dates.chinese.from_western import day_forms, year_forms
from dalod.dates.gregorian import day_number

YEARS = range(month_table.FIRST_YEAR, month_table.LAST_YEAR + 1)
LUNAR_ERAS = [era for era in eras.eras() if not era.begins]
SYNODIC_MONTH, A_NEW_MOON = 29.5305888, 2451550.1


def months_in(calendar, years):
    return [(year, month) for year in years for month in month_table.months_of(year, calendar)]


def test_months_follow_on_and_follow_the_moon():
    used = defaultdict(set)
    for era in LUNAR_ERAS:
        used[era.calendar].update(range(era.first, era.last + 1))
    for calendar, years in (used | {"": YEARS}).items():
        for (year, month), (next_year, following) in pairwise(months_in(calendar, sorted(years))):
            place = calendar, year, month
            assert following.first == month.last + 1 or next_year > year + 1, place
            # 魏 changed its reckoning at the end of 236, which cut a month short.
            assert month.last - month.first in (28, 29) or (year, month.name) == (236, "12"), place
            age = (month.first - A_NEW_MOON) % SYNODIC_MONTH
            assert min(age, SYNODIC_MONTH - age) < 2.5, place


def test_years_are_numbered_in_order_except_where_the_new_year_moved():
    odd = set()
    for year in YEARS:
        names = [month.name for month in month_table.months_of(year)]
        start = 9 if year < -103 else 0
        if [name for name in names if name[0] != "閏"] != [str((start + n) % 12 + 1) for n in range(12)]:
            odd.add(year)
        assert all(name == f"閏{before}" for before, name in pairwise(names) if name[0] == "閏"), year
    assert odd == {-103, 8, 237, *range(689, 701)}


def test_a_dynastys_eras_follow_on():
    by_state = defaultdict(list)
    for era in LUNAR_ERAS:
        assert era.first <= era.last < era.first + 61, era
        by_state[era.state].append(era)
    gaps = set()
    for state, own in by_state.items():
        reached = own[0].last
        for era in sorted(own, key=lambda era: era.first):
            if era.first > reached + 1:
                gaps.add((state, era.first))
            reached = max(reached, era.last)
    # 武周 came between, and 西秦 and 南涼 were for a time subject to 後秦.
    assert gaps == {("唐", 705), ("西秦", 409), ("南涼", 408)}


def test_the_great_dynasties_end_with_their_eras():
    spans = {dynasty.names[0]: dynasty.years for dynasty in eras.dynasties() if dynasty.years}
    for state in ("西漢", "東漢", "曹魏", "西晉", "東晉", "北魏", "隋", "唐", "北宋", "南宋", "金", "明"):
        own = [era for era in LUNAR_ERAS if era.state == state]
        assert abs(min(era.first for era in own) - spans[state][0]) <= 1, state
        assert abs(max(era.last for era in own) - spans[state][1]) <= 1, state


def test_no_title_is_listed_twice_for_a_state_within_a_reign():
    for one in LUNAR_ERAS:
        same = [era for era in LUNAR_ERAS if era[:2] == one[:2] and one.first < era.first <= one.last]
        assert not (same and one.titles), one


def test_every_month_of_every_era_reads_back():
    for era in LUNAR_ERAS:
        for year, month in months_in(era.calendar, range(era.first, era.last + 1)):
            text = era.year_text(year) + month_table.month_text(month.name, year)
            reading = parse(text)
            if year == -103 and month.name in ("10", "11", "12"):
                assert reading.status == "ambiguous", text
            else:
                assert reading[:3] == ("ok", month.first, month.last), text


def test_every_other_month_reads_back():
    named = {year for era in LUNAR_ERAS if not era.calendar for year in range(era.first, era.last + 1)}
    for year, month in months_in("", set(YEARS) - named):
        assert parse(f"西元{year}年農曆{month_table.month_text(month.name, year)}")[1:3] == month[1:]


def test_every_name_can_be_read():
    for dynasty in eras.dynasties():
        for name in dynasty.names if dynasty.years else ():
            assert parse(name).status in ("ok", "ambiguous"), name
    for ruler in eras.rulers().values():
        for name in ruler.names:
            assert parse(ruler.state + name).status in ("ok", "ambiguous"), (ruler.state, name)
    for era in LUNAR_ERAS:
        for title in era.titles:
            assert parse(f"{title}元年").status in ("ok", "ambiguous"), title


@settings(max_examples=300)
@given(st.integers(day_number(-244, 1, 1), day_number(2100, 12, 31)) | st.integers(2_400_000, 2_460_000))
def test_a_day_converts_there_and_back(day):
    forms = day_forms(day)
    assert forms.reign or day > day_number(1912, 2, 17)
    for text in filter(None, (*forms.reign, forms.lunar, forms.roc, forms.japanese)):
        assert parse(text)[:3] == ("ok", day, day), text


@given(st.integers(-244, 1911))
def test_a_year_converts_to_one_that_holds_its_summer(year):
    forms = year_forms(year)
    for text in forms.reign:
        reading = parse(text + forms.sexagenary)
        assert reading.earliest < day_number(year, 7, 1) < reading.latest, text
