"""Each example on the demo. Expected values are worked out from its CSV files, without dalod."""

import csv
import re
from collections import Counter, defaultdict
from pathlib import Path

import pytest
import rdflib

from dalod.sparql.examples import examples
from tests.sparql.asking import ask, rows

ROOT = Path(__file__).parents[2]
BASE = "https://example.org/"
FILES = {name: f"demo/{name}.csv" for name in ("antiquities", "archives", "pictures")}
FILES["folk-museum"] = "folk-museum/records.csv"
SAME = {
    "檔號": "編號",
    "登錄號": "編號",
    "題名": "品名",
    "產生者": "製作者",
    "日期": "年代",
    "地點": "產地",
    "摘要": "說明",
}

# The entries that the demo's values stand for, by makers.csv and by a map of Taiwan.
ENTRIES = {
    **{"鶯歌窯": "鶯歌窯場", "臺北縣鶯歌鎮": "新北市鶯歌區", "鶯歌": "新北市鶯歌區"},
    **{"竹塹": "新竹市", "滬尾": "新北市淡水區"},
    **{name: name + "市" for name in ("臺南", "臺北", "臺中")},
    **{name: name + "縣" for name in ("彰化", "雲林", "苗栗", "臺東")},
}


def records():
    for name, file in FILES.items():
        with (ROOT / "examples" / file).open(encoding="utf-8-sig", newline="") as lines:
            for row in csv.DictReader(lines):
                # The archives' mapping says that all is paper, and 不詳 means unknown.
                record = defaultdict(str, 材質="紙", collection=BASE + name)
                record |= {SAME.get(key, key): text for key, text in row.items() if not text.endswith("不詳")}
                record["iri"] = f"{BASE}{name}/item/{record['編號']}"
                if record["品名"]:
                    yield record


RECORDS = list(records())


def tally(field):
    """Each value with how many items and collections have it, the commonest first."""
    holders = defaultdict(list)
    for record in RECORDS:
        for value in filter(None, record[field].split(";")):
            holders[ENTRIES.get(value, value) if field in ("製作者", "產地") else value].append(
                record["collection"]
            )
    counts = [(value, len(each), len(set(each))) for value, each in holders.items()]
    return sorted(counts, key=lambda row: (-row[1], row[0]))


def completeness():
    for name in sorted(FILES):
        own = [record for record in RECORDS if record["collection"] == BASE + name]
        filled = (
            sum(bool(each[field]) for each in own) for field in ("製作者", "年代", "關鍵詞", "說明", "材質")
        )
        yield BASE + name, len(own), *(100 * count // len(own) for count in filled)


def hierarchy():
    counts = Counter((record["全宗"], record["系列"]) for record in RECORDS if record["全宗"])
    found = [(BASE + "archives", *levels, count) for levels, count in counts.items()]
    return sorted(found, key=lambda row: (row[1], -row[3], row[2]))


def largest():
    sizes = [(each, re.findall(r"[\d.]+", each["尺寸"])) for each in RECORDS]
    found = [(each["iri"], each["品名"], max(numbers, key=float)) for each, numbers in sizes if numbers]
    return sorted((row for row in found if float(row[2]) >= 100), key=lambda row: -float(row[2]))


EXPECTED = {
    # 300 BCE to the end of the 19th century; 乾隆四十二年 to 民國57年; 約1640年 to 民國57年; 1930 to 1968.
    "collections": [
        (BASE + "antiquities", 18, 18, -299, 1899),
        (BASE + "archives", 14, 14, 1777, 1968),
        (BASE + "pictures", 12, 11, 1640, 1968),
        (BASE + "folk-museum", 3, 3, 1930, 1968),
    ],
    "completeness": completeness(),
    # 昭和 began in 1926.
    "period": [
        (BASE + "archives/item/R-010", "陶瓷器製造業調查", "昭和5年"),
        (BASE + "pictures/item/P-009", "布袋鹽田收鹽", "昭和9年"),
        (BASE + "archives/item/R-011", "震災校舍復舊計畫", "昭和10年6月"),
    ],
    "centuries": [
        (-300, 2, 1),  # 300 BCE, 西漢
        (0, 1, 1),  # 東漢
        (600, 1, 1),  # 唐
        (700, 1, 1),
        (900, 1, 1),  # 北宋
        (1100, 2, 1),  # 南宋, 12世紀
        (1300, 1, 1),
        (1400, 1, 1),  # 永樂
        (1500, 1, 1),  # 萬曆
        (1600, 3, 2),  # 17世紀, 康熙, 約1640年
        (1700, 4, 3),  # 乾隆 three times, and 嘉慶 from 1796
        (1800, 10, 3),  # P-003 to P-005
        (1900, 18, 3),  # P-006 to P-011, and the folk museum's three
    ],
    "maker-or-place": [
        (BASE + "antiquities", BASE + "antiquities/item/A-018", "青花囍字罐", "新北市鶯歌區"),
        (BASE + "antiquities", BASE + "antiquities/item/A-018", "青花囍字罐", "鶯歌窯場"),
        (BASE + "archives", BASE + "archives/item/R-010", "陶瓷器製造業調查", "新北市鶯歌區"),
        (BASE + "folk-museum", BASE + "folk-museum/item/F-0001", "青花花鳥紋瓷盤", "鶯歌窯場"),
        (BASE + "pictures", BASE + "pictures/item/P-005", "淡水港眺望", "新北市淡水區"),
        (BASE + "pictures", BASE + "pictures/item/P-010", "鶯歌窯場曬坯", "新北市鶯歌區"),
    ],
    "makers": tally("製作者"),
    "materials": tally("材質"),
    "places": tally("產地"),
    "hierarchy": hierarchy(),
    "subjects": sorted(
        ((value, holders, items) for value, items, holders in tally("關鍵詞")), key=lambda row: -row[1]
    )[:50],
    "title-words": sorted(
        (each["iri"], each["品名"]) for each in RECORDS if re.search("花鳥|山水", each["品名"])
    ),
    "largest": largest(),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_table(client, name):
    expected = [tuple(map(str, row)) for row in EXPECTED[name]]
    assert expected
    assert rows(ask(client, examples()[name].query)) == expected


def test_the_graph(client):
    graph = rdflib.Graph().parse(data=ask(client, examples()["schema-org"].query).text)
    # 300 BCE, 西漢, 東漢, 唐 and the 8th century.
    oldest = {"灰陶繩紋罐", "規矩紋銅鏡", "玉蟬", "三彩馬", "海獸葡萄紋銅鏡"}
    assert set(map(str, graph.objects(None, rdflib.SDO.name))) == oldest


def test_every_example_is_tested_titled_and_in_the_manual():
    assert set(examples()) == {*EXPECTED, "schema-org"}
    manual = (ROOT / "docs/how-to/sparql.md").read_text("utf-8")
    for name, (title, _) in examples().items():
        assert title.en.isascii() and not title.zh.isascii()
        assert f"`{name}`" in manual


def test_every_file_is_offered_under_the_title_that_it_starts_with():
    files = (ROOT / "examples" / "queries").glob("*.rq")
    assert {file.stem: file.read_text("utf-8").splitlines()[:2] for file in files} == {
        name: [f"# {title.say('en')}", f"# {title.say('zh')}"] for name, (title, _) in examples().items()
    }
