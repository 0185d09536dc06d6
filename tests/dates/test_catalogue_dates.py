"""Dates as museums and libraries write them: unknown digits, seasons, corrections, clauses and names."""

import csv
from pathlib import Path

import pytest

from dalod.dates import iso_day, parse
from tests.dates.test_forms import whole_day

LINES = Path(__file__).with_name("catalogue_dates.tsv").read_text(encoding="utf-8").splitlines()
ROWS = [line.split("\t") for line in LINES[1:]]


def bounds(reading):
    return ["" if day is None else iso_day(day) for day in (reading.earliest, reading.latest)]


@pytest.mark.parametrize(("text", "earliest", "latest"), ROWS, ids=[row[0] for row in ROWS])
def test_bounds(text, earliest, latest):
    reading = parse(text)
    assert reading.status == "ok"
    assert bounds(reading) == [whole_day(earliest, last=False), whole_day(latest, last=True)]
    assert parse(reading.edtf)[:3] == reading[:3]


@pytest.mark.parametrize(
    "text",
    [
        "[19--]",
        "[201-]",
        "[9--]",
        "[19 ]",
        "19uu",
        "XXXX-10",
        "--10-05",
        "2024/3/6 (三)",
        "Tang dynasty (618-907)",
    ],
)
def test_the_roc_calendar_leaves_these_alone(text):
    assert parse(text, calendar="roc") == parse(text)


def test_a_roc_year_with_an_open_end_is_no_decade():
    assert parse("105-", calendar="roc").edtf == "2016/.."


@pytest.mark.parametrize(
    ("chinese", "spellings"),
    [
        ("清", ["Qing", "Ch'ing Dynasty", "Ch’ing", "Ching dynasty", "Qing [Ch'ing] Dynasty"]),
        ("秦", ["Qin dynasty", "Ch'in dynasty"]),
        ("北魏", ["Northern Wei", "Bei Wei dynasty"]),
        ("戰國", ["Warring States period", "Eastern Zhou dynasty, Warring States period"]),
        ("明晚期", ["late Ming dynasty"]),
        ("乾隆", ["Qianlong", "Ch'ien-lung period", "Qian Long reign", "Qing dynasty, Qianlong period"]),
        (
            "清乾隆",
            ["Qing dynasty, Qianlong period (1644-1911)", "Qianlong period, Qing dynasty (1644-1911)"],
        ),
        ("明永樂", ["Yongle", "Yung-lo"]),
        ("宣德", ["Xuande", "Hsüan-te", "Hsuan Te period"]),
        ("嘉靖", ["Jiajing", "Chia-ching"]),
        ("嘉慶", ["Jiaqing", "Chia-ch'ing"]),
        ("康熙至乾隆", ["Kangxi–Qianlong period"]),
        ("唐開元", ["Tang dynasty, Kaiyuan era"]),
        ("乾隆十五年", ["Qianlong 15", "Qianlong, 15th year", "fifteenth year of the Qianlong reign"]),
        ("大正", ["Taishō era", "Taisho period"]),
        ("昭和9年", ["Shōwa 9", "Showa 9 nen"]),
    ],
)
def test_a_romanised_name_is_read_as_its_characters_are(chinese, spellings):
    assert parse(chinese).status == "ok"
    assert {text: parse(text)[:3] for text in spellings} == dict.fromkeys(spellings, parse(chinese)[:3])


def test_a_period_settles_a_romanised_name():
    assert parse("Jin dynasty", period=parse("12th century")[1:3]).edtf == "1115/1234"


def test_a_time_in_chinese_is_kept_in_the_iso_form():
    assert parse("2020年5月6日（三）下午3點半").iso == "2020-05-06T15:30"


@pytest.mark.parametrize(
    ("text", "status"),
    [
        *((text, "unknown") for text in ("XXXX-10", "uuuu-10", "1905 [i.e. 06]", "1065 AH", "1300元")),
        *((text, "unknown") for text in ("acquired 1950", "1950 (acquired)", "2500 (Buddhist era)")),
        *(
            (text, "unknown")
            for text in ("Qianlong mark", "Ming style", "copy (1850-1860)", "仿清代(1644-1911)")
        ),
        *((text, "unknown") for text in ("Dynasty 18", "Korea, Three Kingdoms period", "日治時期至戰後時期")),
        *((text, "unknown") for text in ("1850 to Victorian period", "Ptolemaic period to 300 AD")),
        *((text, "ambiguous") for text in ("Jin dynasty", "Chin dynasty", "Dali period")),
        *((text, "invalid") for text in ("Ming dynasty (1644-1911)", "Ming dynasty, 19th century")),
        *((text, "invalid") for text in ("Meiji 33 (1905)", "Qianlong 70", "1953民國41年", "1905 [1906]")),
        *((text, "invalid") for text in ("Late Period (525-332)", "2020年5月6日25時", "195X-13")),
        *((text, "invalid") for text in ("17th century, after 1750", "before 1750; 19th century")),
    ],
)
def test_what_would_be_a_guess_is_refused(text, status):
    reading = parse(text)
    assert (reading.status, reading.earliest, reading.latest, reading.empty) == (status, None, None, False)


def test_the_dates_that_once_failed():
    with Path(__file__).with_name("misread_dates.tsv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            for found, wanted in zip(
                bounds(parse(row["text"])), (row["earliest"], row["latest"]), strict=True
            ):
                assert found.startswith(wanted) and bool(found) == bool(wanted), row["text"]
