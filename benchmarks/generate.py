"""Make up archive records for the `taiwan-historica` mapping. The same count always gives the same records.

Like a real archive's, they repeat their offices, subjects and series, and seldom a title or a date range.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from random import Random

PLACES = ("臺北", "桃園", "新竹", "苗栗", "彰化", "斗六", "臺南", "鳳山", "高雄", "恆春", "臺東", "花蓮港")
SUBJECTS = (
    *("學校", "醫院", "宿舍", "道路", "鐵道", "埤圳", "燈塔", "市場"),
    *("樟腦", "製糖", "茶業", "礦區", "保甲", "地租", "電信", "郵便"),
)
ACTIONS = ("改正", "認可", "調查", "新設", "裁撤", "補助", "徵收", "許可", "通達", "復命")
OFFICES = ("庶務課", "民政部土木局", "殖產局山林課", "文教局學務課", "專賣局腦務課", "通信局海事課")
FAMILY_NAMES = ("林", "陳", "王", "蔡", "吳", "楊", "佐藤", "小林", "加藤", "吉田", "松本", "井上")
GIVEN_NAMES = ("太郎", "三郎", "秀雄", "信一", "勇", "實", "阿生", "天送", "添丁", "水源", "春木", "朝宗")

_FIRST_DAY = date(1896, 1, 1)
_DAYS = (date(1944, 9, 1) - _FIRST_DAY).days
_RECORDS_A_VOLUME = 40


def archive_records(
    count: int, untitled_every: int = 100, backwards: bool = False
) -> Iterator[dict[str, str]]:
    """Yield records numbered from 1. Every `untitled_every`th has no title, and so must be rejected.

    With `backwards`, each date range starts after it ends.
    """
    random = Random(0)
    for number in range(1, count + 1):
        subject, action = random.choice(SUBJECTS), random.choice(ACTIONS)
        title = f"{random.choice(PLACES)}廳{random.choice(SUBJECTS)}並{subject}{action}"
        people = [
            random.choice(FAMILY_NAMES) + random.choice(GIVEN_NAMES) for _ in range(random.randint(0, 3))
        ]
        yield {
            "館藏號": str(number).zfill(11),
            "描述層次": "件",
            "題名": f"{title}(訓令第{random.randint(1, 900)}號)" if number % untitled_every else "",
            "時間": _date_range(random, backwards),
            "產生者": random.choice(OFFICES),
            "標題資訊": subject + action,
            **_place_in_archive(random, number),
            "關鍵詞": random.choice(SUBJECTS) if random.random() < 0.7 else "",
            "原件使用限制": "限閱" if random.random() < 0.25 else "開放",
            "人名": " ".join(people),
            "保存狀況": random.choice(("完整", "水漬", "不詳", "")),
        }


def people(count: int) -> Iterator[dict[str, str]]:
    """Yield the rows of an authority of makers. Half have a variant, and a few share a name."""
    random = Random(1)
    characters = [chr(code) for code in random.sample(range(0x4E00, 0x9FA5), 2000)]
    for number in range(1, count + 1):
        born = random.randint(1820, 1895)
        yield {
            "編號": f"P{number}",
            "姓名": random.choice(FAMILY_NAMES) + "".join(random.choices(characters, k=2)),
            "別名": "".join(random.choices(characters, k=2)) + "居士" if number % 2 else "",
            "生年": str(born),
            "卒年": str(born + random.randint(50, 90)),
            "連結": f"http://www.wikidata.org/entity/Q{number}" if number % 4 == 0 else "",
        }


def records_with_makers(count: int) -> Iterator[dict[str, str]]:
    """Yield archive records whose makers are drawn from `people(count)`. One in twenty is in no entry."""
    random = Random(2)
    names = [row["姓名"] for row in people(count)]
    for record in archive_records(count):
        yield record | {"產生者": random.choice(names) + ("等" if random.random() < 0.05 else "")}


def _date_range(random: Random, backwards: bool) -> str:
    first = _FIRST_DAY + timedelta(random.randrange(_DAYS))
    days = [first, first + timedelta(random.randint(1, 400))]
    written = "~".join(day.isoformat() for day in sorted(days, reverse=backwards))
    return written.replace("-", "") if random.random() < 0.5 else written


def _place_in_archive(random: Random, number: int) -> dict[str, str]:
    return {
        "全宗名": "000 臺灣總督府檔案",
        "副全宗名": f"{random.randint(1, 10):02} 永久保存",
        "系列名": f"{random.randint(1, 9):02} {random.choice(PLACES)}地方",
        "副系列名": f"{random.randint(1, 12):02} {random.choice(SUBJECTS)}門",
        "宗名": f"{random.randint(1, 8):02} {random.choice(SUBJECTS)}類",
        "冊名": f"公文類纂第{1 + number // _RECORDS_A_VOLUME}冊",
    }
