"""Handle a dash before a year, which means "up to" in some columns and B.C. in others."""

from __future__ import annotations

import re

from dalod.dates.gregorian import day_number
from dalod.dates.result import Reading

_COMMON_ERA = day_number(1, 1, 1)
_DASHED_YEAR = re.compile(r"(?<![\w?%])[-‐‑−－][1-9１-９]\d{3}(?!\d)")
_UP_TO = re.compile(r"(^\[?|^ca?\.? ?)~? ?- ?(?=[\dc\[民西約])")
_UP_TO_AS_END = re.compile(r"(?<=[~–/]) ?-(?=\d)")
_MINUS = re.compile(r"(^|[~/]|to )[-–] ?(?=\d)")
_SIGNED_PAIR = re.compile(r"^(-\d+) ?[-– ] ?(?=-\d)")
_SIGNED_YEAR = re.compile(r"(?<!\d)(-\d+)(?:\.0(?!\d)|年(?!\d))")


def rewrite_dashes(text: str, leading_dash: str) -> str:
    """Rewrite the dashes before years in a date's text, according to the `leading_dash` option.

    With "until", a dash becomes the word `before`. With "bc", it becomes a minus sign.

    >>> rewrite_dashes("-1952", "until"), rewrite_dashes("–640--420", "bc")
    ('before 1952', '-640~-420')
    """
    if leading_dash == "until":
        return _UP_TO_AS_END.sub("", _UP_TO.sub(r"\1before ", text))
    return _SIGNED_PAIR.sub(r"\1~", _SIGNED_YEAR.sub(r"\1", _MINUS.sub(r"\1-", text)))


def is_doubtful(text: str, reading: Reading) -> bool:
    """Return whether `reading` took a year such as -1952 in `text` as B.C., when it may mean "up to 1952".

    ISO 8601 reads -1952 as 1953 B.C. A zero-padded year such as -0205 is not doubtful, since only ISO 8601
    pads years.
    """
    day = reading.latest if reading.earliest is None else reading.earliest
    if day is None or day >= _COMMON_ERA:
        return False
    return any(f"-{int(year[1:])}" in reading.edtf for year in _DASHED_YEAR.findall(text))
