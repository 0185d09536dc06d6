"""Tidy the spelling of a date's text, and recognise the words around a date, such as circa, before and printed."""

from __future__ import annotations

import re
import unicodedata

from dalod.dates.span import combine_marks
from dalod.dates.western.unknown_digits import mask_unknown_digits

# Every range sign becomes ~ or an en dash. A hyphen and a slash stay, since dates contain them.
_SIGNS = str.maketrans(
    dict.fromkeys("〜∼〰", "~")
    | dict.fromkeys("‒—―─", "–")
    | dict.fromkeys("‐‑−", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"’": "'", "、": ",", "。": "", "〔": "[", "〕": "]"}
)
_SPACE_BY_CHINESE = re.compile(r" (?=[〇-鿿])|(?<=[〇-鿿]) ")
_DOTTED = re.compile(
    r"(?<![a-z])(?:b\. ?c(?:\. ?e)?|a\. ?d|c\. ?e|[ap]\.m)(?![a-z])\.?"
    r"|(?<=bc|ad)\.|(?<=bce)\."
)
# What a template leaves of split fields: a unit or a name said twice, and units with no number.
_LEFT_BY_TEMPLATES = re.compile(
    r"(?<=年)年+|(?<=月)月+|(?<=日)日+|(?<=[0-9一-鿿]年)月日?(?=$|~)|(?<=[0-9一-鿿]月)日(?=$|~)"
    r"|(?:中華)?民國(?=(?:中華)?民國)"
)
_SPACED_NUMBERS = re.compile(r"(?<=\d) ?([/.]) ?(?=\d)")
# Digits of other scripts would match \d, but not the patterns' own 0 to 9.
_FOREIGN_DIGIT = re.compile(r"[^\D0-9]")
_THOUSANDS = re.compile(r"(?<![\d,])(\d{1,3}),(\d00)(?![\d,])")
_UNKNOWN_END = re.compile(r"^\? ?[-–~] ?| ?[-–~] ?\?$")
_MAY_LACK_DIGITS = re.compile(r"[-–](?!\d)|[?_*□u]| \]").search
_DASHED_DAY = re.compile(r"(?<!\d)(\d{4})–(0\d|1[0-2])–([0-3]\d)(?!\d)")

NO_DATE = re.compile(
    r"[-–~0/.,:?_ 年月日]*|(?:民國|西元)[0/.年月日]*0[年月日]?|x{4}(?:[-/]xx)*"
    r"|\[?(?:n\.? ?d|s\.? ?d|n/a|undated|not dated|no date"
    r"|(?:date )?(?:unknown|not known)|unknown date)\.?\]?"
    r"|[無无](?:年代|日期|紀年|纪年|年款|資料)?"
    r"|(?:年代|日期|時間|时间|年份|年月日?)?(?:不詳|不详|未詳|未详|不明|未知|待考)"
)
"""Matches a text that says that there is no date, such as `n.d.` or 不詳."""
COUNTED_DOWN = re.compile("bc|前")
"""Matches the marker of an era whose years count backwards, such as B.C. or 民國前."""
PRESENT = frozenset(("present", "the present", "now", "date", "ongoing", "今", "現在", "现在", "目前", ".."))
"""The words that leave the end of a range open, as in `1990 to present`."""

_MAKING = (
    "exhibited published printed engraved cast made dated worked constructed assembled fabricated produced "
    "painted issued created executed designed completed manufactured modeled modelled carved conceived "
    "photographed taken drawn etched woven built written composed recorded filmed premiered minted struck "
    "fired decorated mounted bound signed inscribed postmarked patented introduced released revised "
    "copyright copyrighted negative print printing design model manufacture production publication "
    "photograph image plate impression original"
)
"""Words for events in an item's making, such as `printed`.

The date of such an event is taken as the item's date if the event is the first in the text.
"""
_AFTERWARDS = "replica version edition example reconstruction restored repaired additions annotated arranged"
_HISTORY = (
    "altered enlarged rebuilt acquired accessioned digitized digitised scanned copied copy frame framed"
)
"""Words for events after an item was made, which count as events only if a date follows them.

`1950, acquired 1970` is read as 1950. `1950 (acquired)` is not, since there 1950 is the year of acquisition.
"""
_MAKING_IN_CHINESE = "作 製 制 製作 出版 發行 印行 攝 拍攝 設計 印刷 印製 創作 鑄造 生產 製造 繪製"
_AFTERWARDS_IN_CHINESE = "重印 再版 翻鑄 翻製 複製 重製 重修 修復"

EVENT = rf"(?:re[-–]?)?(?:{_MAKING.replace(' ', '|')})"
_EVENT_BEFORE = re.compile(rf"(?:first |originally |original )?{EVENT}(?: and {EVENT})?(?: in| on| date)?:? ")
_EVENT_AFTER = re.compile(rf"(?<=[年月日代紀])(?:{_MAKING_IN_CHINESE.replace(' ', '|')}|間|期間)$")
LATER_EVENT = re.compile(
    rf"(?<![a-z])(?:{EVENT}|{_AFTERWARDS.replace(' ', '|')}|(?:{_HISTORY.replace(' ', '|')})(?=.*\d))(?![a-z])"
    rf"|{_AFTERWARDS_IN_CHINESE.replace(' ', '|')}|(?:印刷|印製|沖印|鑄造|生產|製造)$"
)
"""Matches a word for an event, such as `printed` in `1970, printed 1990`.

If another date comes before the word, the event's date is not the item's date.
"""

_CIRCA_BEFORE = re.compile(r"(?:circa|ca|ci|c|about|around|approx(?:imately)?)(?![a-z])\.? ?|大?[約约]")
_DOUBT_BEFORE = re.compile(r"\? ?|(?:probably|possibly|perhaps) |疑為?|推測")
_CIRCA_AFTER = ("左右", "前後", "前后", "頃", "許")
_DOUBT_AFTER = ("(?)", "[?]", "?")

AFTER = re.compile(
    r"(?:after|post|since|from|not before|not? earlier than)[ -](.+)"
    r"|(.+?),? (?:or later|or after|and later|onwards?)"
    r"|(?:晚於|不早於)(.+)|自?(.+?)(?:以後|以后|之後|之后|以降|以來|起|(?<!前)後)"
)
# A round number with 年前 is left out: 2000年前 also means "2,000 years ago".
BEFORE = re.compile(
    r"(?:before|pre|by|until|not after|not? later than)[ -](.+)|(.+?),? (?:or earlier|or before|and earlier)"
    r"|(?:早於|不晚於)(.+)|(.+?)(?<![3-9]\d00年)(?<!2[1-9]00年)(?<![千百]年)"
    r"(?:以前|之前|(?<=[月日紀代])前|(?<=(?:1[89]|20)\d\d年)(?<!00年)前)"
)


def tidy(text: str) -> str:
    """Normalise a date's case, width, spaces and signs, so that one pattern matches its many spellings.

    >>> tidy(" ２０６ B.C. ～ 西元 220 年")
    '206 bc ~西元220年'
    """
    if text.isascii():
        text = " ".join(text.lower().split())
    else:
        text = " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).lower().split())
        if " " in text:
            text = _SPACE_BY_CHINESE.sub("", text)
        if "–" in text:
            text = _DASHED_DAY.sub(r"\1-\2-\3", text)
        text = _LEFT_BY_TEMPLATES.sub("", _FOREIGN_DIGIT.sub(lambda found: str(int(found[0])), text))
    if "." in text:
        text = _DOTTED.sub(lambda found: found[0].replace(".", "").replace(" ", ""), text)
    if _MAY_LACK_DIGITS(text):
        text = mask_unknown_digits(text)
    if "?" in text:
        text = _UNKNOWN_END.sub("–", text)
    if " " in text:
        text = _SPACED_NUMBERS.sub(r"\1", text)
    if "," in text and ("bc" in text or "前" in text):
        text = _THOUSANDS.sub(r"\1\2", text)
    return text


def without_event(text: str) -> str:
    """Remove the word for an event from a date's text, so that `exhibited 1842` becomes `1842`.

    A Chinese word follows the date, as in 1986年出版.
    """
    if found := _EVENT_BEFORE.match(text):
        return text[found.end() :]
    return text if text.isascii() else _EVENT_AFTER.sub("", text)


def split_marks(text: str) -> tuple[str, str]:
    """Remove the words for circa and for doubt from a date, and return (remaining text, EDTF mark).

    The mark is ~ for circa, ? for doubt, % for both, and '' for neither.

    >>> split_marks("?c.1800")
    ('1800', '%')
    """
    mark = ""
    while not text[:1].isdigit():
        if found := _CIRCA_BEFORE.match(text):
            mark = combine_marks(mark, "~")
        elif found := _DOUBT_BEFORE.match(text):
            mark = combine_marks(mark, "?")
        else:
            break
        text = text[found.end() :]
    for words, sign in ((_DOUBT_AFTER, "?"), (_CIRCA_AFTER, "~"), (("%",), "%")):
        if text.endswith(words):
            word = next(filter(text.endswith, words))
            text, mark = text.removesuffix(word).rstrip(), combine_marks(mark, sign)
    return text, mark
