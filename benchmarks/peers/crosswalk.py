"""The crosswalk that every peer runs: the Dublin Core rules of `taiwan-historica`, as plain templates."""

from string import Formatter

BASE = "https://example.org/"
DCTERMS = "http://purl.org/dc/terms/"
ITEM_CLASS = BASE + "Item"
ID_COLUMN = "館藏號"

RULES = (
    ("title", "{題名}"),
    ("creator", "{產生者}"),
    ("subject", "標題資訊：{標題資訊}"),
    ("subject", "關鍵字：{關鍵詞}"),
    ("subject", "人名：{人名}"),
    ("publisher", "國史館臺灣文獻館"),
    ("date", "{時間}"),
    ("type", "檔案：{描述層次}"),
    ("type", "型式：文字"),
    ("format", "格式：紙"),
    ("identifier", "{館藏號}"),
    ("relation", "{全宗名}-{副全宗名}-{系列名}-{副系列名}-{宗名}-{冊名}"),
    ("rights", "典藏單位：國史館臺灣文獻館"),
    ("rights", "原件使用限制：{原件使用限制}"),
)
"""Each gives one triple, unless a column that it uses is empty."""


def columns_of(template: str) -> list[str]:
    """Return the columns that a template uses, in order."""
    return [name for _, name, _, _ in Formatter().parse(template) if name]
