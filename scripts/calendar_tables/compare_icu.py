"""Compare the tables with ICU, through Node's Intl: python scripts/calendar_tables/compare_icu.py"""

import json
import subprocess

from dalod.dates import iso_day, parse
from dalod.dates.chinese import month_table

PROGRAM = """
const [calendar, days] = JSON.parse(require("fs").readFileSync(0));
const parts = {timeZone: "UTC", year: "numeric", month: "numeric", day: "numeric"};
const format = new Intl.DateTimeFormat(calendar, parts);
const write = day => { try { return format.format((day - 2440588) * 864e5) } catch { return "" } };
console.log(JSON.stringify([process.versions.icu, days.map(write)]));
"""


def icu(calendar: str, days: list[int]) -> list[str]:
    done = subprocess.run(
        ["node", "-e", PROGRAM],
        input=json.dumps([calendar, days]),
        capture_output=True,
        text=True,
        check=True,
    )
    version, texts = json.loads(done.stdout)
    print(f"ICU {version}, {calendar}:", end=" ")
    return list(texts)


for first, last in ((1645, 1911), (1912, 2100)):
    months = [(year, month) for year in range(first, last + 1) for month in month_table.months_of(year)]
    theirs = icu("en-u-ca-chinese", [month.first for _, month in months])
    differing = [
        f"{year}/{month.name}"
        for (year, month), text in zip(months, theirs, strict=True)
        if text != f"{month.name.lstrip('閏')}{'bis' if month.name[0] == '閏' else ''}/1/{year}"
    ]
    print(f"{len(months) - len(differing)} of {len(months)} months of {first}–{last} agree. Not:", *differing)

days = list(range(parse("1873").earliest or 0, (parse("2030").latest or 0) + 1))
texts = icu("zh-TW-u-ca-japanese", days)
agreeing = sum(
    parse(text.replace("/", ".")).edtf == iso_day(day) for day, text in zip(days, texts, strict=True)
)
print(f"{agreeing} of {len(days)} days of 1873–2030 read back.")
