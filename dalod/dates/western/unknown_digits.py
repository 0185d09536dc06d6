"""Rewrite years with unknown digits from library notation (19--, [186-?], 19uu) to EDTF's (19xx, 186x)."""

from __future__ import annotations

import re

_START = r"(?<![\dx])(?<!\d[./])(?<![㐀-紃紅-鿿])"
"""A pattern for the positions at which a year with unknown digits, such as 19--, may start.

The year may not start inside a number or a date, or after a Chinese character such as the end of a reign
title or an era. It may follow 約 (circa).
"""
_END = (
    r"(?=$|[?\]),;>~–/年]|\.$| (?:or|and|to|[-–]) |-(?:\[|(?:ca?\. ?)?(?:\d{4}|\d{3}[-u?]|\d\d(?:--|uu))|$))"
)
_MASKED = re.compile(
    rf"""{_START}(?:
        (?P<millennium>[12])(?:---|uuu|\?\?\?|___)
      | (?<!-\d\d-)(?:(?<!\d-)|(?!1[0-2]))(?P<century>1\d|20)(?:--|––|uu|\?\?|__|\*\*|□□|\ -\ ?-)
      | (?<=\[)(?P<bracketed>1[4-9]|20)[-–\ ](?=\??\])
      | (?<=\[)(?P<blank>1[4-9]\d|20[0-3])\ (?=\??\])
      | (?<=\[)(?P<first_millennium>[1-9])(?:--|––)(?=\??\])
      | (?P<decade>1\d\d|20\d)[u_*□]
      | (?P<dashed>1[4-9]\d|20[0-3])(?:[-–]|(?:(?<!150|200)|(?<=\[...))\?)
      | (?<=\[)(?P<early>1[23]\d)[-–]
    ){_END.replace(" ", "[ ]")}""",
    re.VERBOSE,
)
"""Matches a year that has unknown digits, such as 19--, 19uu or 186?.

After three digits, a dash may instead start an open range, and a ? may mean doubt. So those two count as an
unknown digit only in years from the 1400s to today.
"""
_NO_YEAR = re.compile(r"(?<![a-z])uuuu|^(?:\?\?\?\?|____)(?=[-/.]\d)|^-(?=-\d\d-\d\d$)")
_MONTH_OR_DAY = re.compile(r"(?<=[\du?][-/])(?:uu|\?\?)(?=$|[-/])")
_ERA = re.compile(r"(?<![a-z])(?:ad|ce|bce?)(?![a-z])")


def mask_unknown_digits(text: str) -> str:
    """Write each unknown digit of a year as EDTF's x.

    >>> mask_unknown_digits("[186-?]-19--"), mask_unknown_digits("618-"), mask_unknown_digits("ad 150-")
    ('[186x?]-19xx', '618-', 'ad 150-')
    """
    if _ERA.search(text):
        return text
    text = _MONTH_OR_DAY.sub("xx", _NO_YEAR.sub("xxxx", text))
    return _MASKED.sub(_masked_year, text)


def _masked_year(found: re.Match[str]) -> str:
    known = found[found.lastindex or 0]
    return ("0" + known if found["first_millennium"] else known).ljust(4, "x")
