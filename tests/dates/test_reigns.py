"""Chinese and Japanese dates. The days come from cases.tsv, which is model-labelled and was checked
against Yuk Tung Liu's tables and the Dharma Drum time authority; other forms must equal those."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest
from edtf import parse_edtf

from dalod.dates import iso_day, parse
from dalod.dates.chinese.sexagenary import of_day

with Path(__file__).with_name("cases.tsv").open(encoding="utf-8") as file:
    CASES = list(csv.DictReader(file, delimiter="\t"))


def days(text, period=None):
    reading = parse(text, period=period and days(period))
    assert reading.status == "ok", reading.reason
    return reading.earliest, reading.latest


@pytest.mark.parametrize("calendar", [None, "roc"])
@pytest.mark.parametrize("case", CASES, ids=[case["kind"] for case in CASES])
def test_case(case, calendar):
    reading = parse(case["text"], calendar)
    if case["earliest"].isalpha():
        assert reading[:5] == (case["earliest"].lower(), None, None, "", "")
        assert reading.reason.en and reading.reason.zh
        return
    size = 4 if case["kind"] == "dynasty" else None
    assert (iso_day(reading.earliest)[:size], iso_day(reading.latest)[:size]) == (
        case["earliest"],
        case["latest"],
    )
    assert parse(reading.edtf)[:3] == reading[:3]


SAME = {
    "清光緒十八年閏六月初三": "清德宗光緒18年閏6月3日|清 光緒 18 年 閏 6 月 3 日|清光緒十八年年閏六月月初三日日~"
    "|光绪十八年闰六月初三|光緒壹拾捌年閏陸月初叁日|清代晚期光緒帝光緒１８年閏月初三|光緒壬辰閏六月己未"
    "|清德宗18年閏6月3日|~光緒18年閏06月03日|1892年農曆閏六月初三|民國前20年閏6月3日|光緒十有八年閏六月三日",
    "元康五年二月癸丑朔癸亥": "西漢宣帝元康五年二月癸亥|漢西漢宣帝元康5年2月癸亥日|漢神爵元年二月十一日癸亥"
    "|西漢 漢宣帝 元康 五 年 二 月 癸亥 日|元康二月癸丑朔癸亥",
    "道光十年十二月晦": "道光十年臘月晦日|道光庚寅季冬晦",
    "乾隆三十年正月朔": "乾隆卅年元月初一|乾隆30年正月月1日|乾隆三十年元旦|乾隆30.1.1",
    "乾隆五十一年": "乾隆丙午春|乾隆51年月日|乾隆五十一年歲次丙午|乾隆51|乾隆五十一年(1786)|1786(乾隆51年)"
    "|丙午(1786)|乾隆五十一年（丙午）|乾隆五十一年(1786-1787)",
    "乾隆丙午年八月": "乾隆五十一年（1786）八月|乾隆丙午仲秋|乾隆五十一年秋八月|乾隆51年8月日|乾隆丙午桂月吉旦",
    "乾隆五十一年十一月二十七日": "乾隆五十一年(1786)十一月廿七日|乾隆51年11月27日(1787)|乾隆51年(1787-01-16)",
    "明永樂三年六月十五日": "永乐三年六月望|永樂三年六月十五日(1405年7月11日)",
    "清 乾隆": "清高宗|乾隆帝|大清乾隆年製|清乾隆年月日~年月日|乾隆(1736-1795)|乾隆時期|清中期乾隆",
    "至元二十年": "元至元二十年|元世祖至元20年",
    "遼太平五年": "太平五年(1025)|辽圣宗太平五年",
    "明": "明代|明朝|大明|明~明",
    "昭和九年八月二十三日": "昭和9.8.23|日治時期昭和9年8月23日|日本昭和9年年8月月23日日|昭和9年(1934)8月23日",
    "民國 63 年 2 月 22 日": "民國民國63年年2月月22日日",
    "西漢": "漢西漢|前漢|西汉",
    "劉宋": "南朝宋",
    "曹魏": "三國魏",
    "唐大和三年": "唐太和三年",
    "唐高宗上元二年": "唐上元二年(675)",
    "明建文四年": "洪武三十五年",
    "清嘉慶元年正月初一": "嘉慶元年正月朔",
    "道光三年正月": "道光三年正月朔至晦",
}


@pytest.mark.parametrize(
    ("text", "plain"), [(text, plain) for plain in SAME for text in SAME[plain].split("|")]
)
def test_another_way_to_write_it(text, plain):
    assert days(text) == days(plain)


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("光緒元年至三年", "光緒元年", "光緒三年"),
        ("光緒20-22年", "光緒20年", "光緒22年"),
        ("光緒二十年三至五月", "光緒20年3月", "光緒20年5月"),
        ("光緒20年3月5日~8", "光緒20年3月5日", "光緒20年3月8日"),
        ("光緒18年6月3日~閏6月3日", "光緒18年6月3日", "光緒18年閏6月3日"),
        ("清光緒18年~清20年", "光緒18年", "光緒20年"),
        ("光緒甲午至丙申", "光緒20年", "光緒22年"),
        ("光緒20或21年", "光緒20年", "光緒21年"),
        ("明崇禎十七年至順治二年", "崇禎17年", "順治2年"),
        ("宣統三年至民國元年", "宣統3年", "1912"),
        ("昭和9年8月23日~10年6月20日", "1934-08-23", "1935-06-20"),
        ("至元元年至二十年", "元世祖至元元年", "至元20年"),
        ("至正元年至至正三年", "至正1年", "至正3年"),
        ("元康元年至神爵二年", "西漢元康元年", "神爵2年"),
        ("乾隆十五年(1750)至二十年", "乾隆15年", "乾隆20年"),
        ("乾隆十五年(1750)至二十年(1755)", "乾隆15年", "乾隆20年"),
        ("乾隆十五至二十年(1750-1755)", "乾隆15年", "乾隆20年"),
        ("民國63年(1974)至65年", "1974", "1976"),
        ("宋至元", "宋", "元"),
        ("明清", "明", "清"),
        ("清末民初", "清末", "民國初年"),
        ("清早期至中期", "清早期", "清中期"),
        ("清~民國", "清", "民國"),
        ("日治昭和時期", "1926-12-25", "1945"),
    ],
)
def test_range(text, start, end):
    assert days(text) == (days(start)[0], days(end)[1])


@pytest.mark.parametrize(
    ("text", "edtf", "iso"),
    [
        ("清光緒十八年閏六月初三", "1892-07-26", "1892-07-26"),
        ("乾隆五十一年", "1786-01-30/1787-02-17", ""),
        ("約道光三年正月", "1823-02-11~/1823-03-12~", ""),
        ("乾隆五十一年以前", "../1787-02-17", ""),
        ("明", "1368/1644", ""),
        ("明晚期", "1506~/1644~", ""),
        ("民國", "1912/..", ""),
        ("明治29年", "1896", "1896"),
        ("昭和9年8月", "1934-08", "1934-08"),
        ("大正元年", "1912-07-30/1912-12-31", ""),
        ("明治45年7月30日", "1912-07-30", "1912-07-30"),
        ("明治5年12月2日", "1872-12-31", "1872-12-31"),
        ("平成31年", "2019-01-01/2019-04-30", ""),
        ("令和", "2019-05-01/..", ""),
        ("昭和10年代", "1935/1944", ""),
        ("民國113年農曆正月初一", "2024-02-10", "2024-02-10"),
    ],
)
def test_edtf_and_iso(text, edtf, iso):
    assert parse(text)[3:5] == (edtf, iso)
    assert parse_edtf(edtf)


@pytest.mark.parametrize(
    ("text", "status", "hints"),
    [
        ("太平二年", "ambiguous", "孫吳太平二年 257 遼太平二年 1022 period"),
        ("唐上元二年", "ambiguous", "唐高宗上元二年 675 唐肅宗上元二年 761"),
        ("康熙壬寅", "ambiguous", "1662 1722"),
        ("後漢", "ambiguous", "東漢 947"),
        ("西漢太初元年十月", "ambiguous", "-0104 -0103"),
        ("民國113年正月初一", "ambiguous", "2024-02-10 2024-01-01 農曆"),
        ("光緒十八年閏五月", "invalid", "閏六月"),
        ("光緒十八年閏六月三十日", "invalid", "29"),
        ("光緒十八年十三月", "invalid", "13"),
        ("雍正十五年", "invalid", "13 1735"),
        ("咸豐甲午", "invalid", "辛亥 辛酉"),
        ("同治三年乙丑", "invalid", "甲子"),
        ("光緒甲丑", "invalid", "甲丑"),
        ("西漢元康五年二月甲寅朔", "invalid", "癸丑"),
        ("清永樂元年", "invalid", "明成祖"),
        ("明康熙", "invalid", "清聖祖"),
        ("清高宗雍正二年", "invalid", "清世宗"),
        ("乾隆十五年（1751）七月", "invalid", "1750 1751"),
        ("乾隆十五年(1751)", "invalid", "1750 1751"),
        ("太平二年(1500)", "invalid", "1500"),
        ("光緒二十年(乙未)", "invalid", "乙未"),
        ("昭和元年1月", "invalid", "1926-12-25"),
        ("昭和64年1月8日", "invalid", "1989-01-07"),
        ("明治5年12月3日", "invalid", "2"),
        ("清18年", "unknown", "年號"),
        ("漢武帝五年", "unknown", "年號"),
        ("太平天國三年", "unknown", ""),
        ("3000年農曆正月", "unknown", "2100"),
    ],
)
def test_refusal(text, status, hints):
    reading = parse(text)
    assert reading[:5] == (status, None, None, "", "")
    assert all(hint in reading.reason.en and hint in reading.reason.zh for hint in hints.split())


def test_a_backwards_range():
    assert parse("光緒20年至18年").backwards


def test_a_period_settles_but_never_rejects():
    assert days("元康二年", "西漢~東漢") == days("西漢元康二年")
    assert days("丙午年", "乾隆") == days("乾隆五十一年")
    assert days("元康二年至三年", "漢") == days("漢元康二年至三年")
    assert days("乾隆五十一年", "漢") == days("乾隆五十一年")
    assert days("元康二年(292)", "漢") == days("晉元康二年")
    assert parse("元康二年", period=days("清")) == parse("元康二年")


def test_a_title_outlives_its_end_only_with_a_new_moon_to_prove_it():
    first, _ = days("漢地節元年正月")
    assert parse("本始五年正月").status == "invalid"
    assert days(f"本始五年正月{of_day(first)}朔") == (first, first)


def test_western_dates_load_no_tables():
    program = (
        "import sys; from dalod.dates import parse; "
        "[*map(parse, ['c.1850', '1986年8月21日', '民國63年(1974)2月至5月', '十八世紀', '約西元前206年'])]; "
        "sys.exit('dalod.dates.chinese.eras' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
