"""Read the dates of an EAD unit, both as the archivist wrote them and as one coded range."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from dalod.read.exchange.ead_text import attribute, find, name_of, text_of

_COMPACT_DAY = re.compile(r"\b(\d{4})(\d\d)(\d\d)\b")
_YEARS = re.compile(r"(\d{4})\s*[-\u2013]\s*(\d{4})")
_ISO_END = re.compile(r"\d{4}(?:-\d\d){0,2}|\.\.")
_DECADES = re.compile(r"\b(\d\d)00s\s*[-\u2013]\s*\1([1-9])0s")
"""Matches a range such as `1900s-1930s`, whose end shows that its start is a decade and not a century."""
_UNKNOWN_PART = re.compile(r"(?:-00)+$")
_PLACEHOLDER_YEARS = ("0000", "9999")
_REMARKS = re.compile(
    r"[\s,;(\[]++(?:bulk\b.*|(?:(?:and|&) )?(?:undated|n\.? ?d\.?)[)\].]*$)|\(inclusive\)", re.IGNORECASE
)
"""Matches what archivists add after the inclusive dates, such as ` (bulk 1950-1960)` or ` and undated`."""


def date_fields(did: Element) -> dict[str, Any]:
    """Return the date fields for a unit's `did` element.

    `date` and `bulk_date` are for display. `coded_date` is an EDTF range that covers all the coded dates.
    If the file codes no date, `uncoded_date` has the text for the date parser, without remarks.
    """
    written, structured = find(did, "unitdate"), find(did, "unitdatestructured")
    bulk = [each for each in written + structured if _is_bulk(each)]
    written, structured = ([each for each in dates if each not in bulk] for dates in (written, structured))
    shown = _shown(written) or _shown(structured)
    texts = [_DECADES.sub(r"\g<1>00-\g<1>\g<2>9", _REMARKS.sub("", text)) for text in shown]
    codes = [code for each in written + structured for code in _codes(each) if code]
    return {
        "date": shown,
        "bulk_date": _shown(bulk)[:1],
        "coded_date": _covering(codes),
        "uncoded_date": [] if codes else texts,
    }


def _is_bulk(date: Element) -> bool:
    return attribute(date, "unitdatetype", "type").lower() == "bulk"


def _shown(dates: list[Element]) -> list[str]:
    """Return the display text of each date element, or its coded value where the element has no text."""
    texts = []
    for date in dates:
        if name_of(date) == "unitdate":
            texts.append(text_of(date).strip(" ,;") or _normal(attribute(date, "normal")))
            continue
        for ends in _ranges(date):
            words = [text_of(end) or attribute(end, "standarddate") for end in ends]
            is_iso = any("-" in word for word in words)
            texts.append(("/" if is_iso else "-").join(dict.fromkeys(filter(None, words))))
    return list(filter(None, texts))


def _ranges(structured: Element) -> Iterator[list[Element]]:
    """Yield the elements of each date in `unitdatestructured`: a `datesingle`, or the ends of a range."""
    for date in find(structured, "datesingle", "daterange"):
        yield find(date, "fromdate", "todate") or [date]


def _codes(date: Element) -> Iterator[str]:
    """Yield the EDTF form of each date in a date element, or '' for a date that is not coded."""
    if name_of(date) == "unitdate":
        yield _normal(attribute(date, "normal"))
        return
    for ends in _ranges(date):
        codes = [
            _normal(attribute(end, "standarddate"))
            or _normal(f"{attribute(end, 'notbefore')}/{attribute(end, 'notafter')}")
            or _normal(text_of(end))
            for end in ends
        ]
        if [name_of(end) for end in ends] == ["fromdate"]:
            codes.append("..")
        elif [name_of(end) for end in ends] == ["todate"]:
            codes.insert(0, "..")
        if all(codes):
            yield _normal(f"{codes[0].partition('/')[0]}/{codes[-1].rpartition('/')[2]}")


def _normal(value: str) -> str:
    """Return an ISO 8601 date or range as EDTF, or '' if it is a placeholder or is not ISO 8601.

    >>> [_normal(value) for value in ("19450102/1950", "1901/1901", "1990/9999", "0000/0000", "1945-1991")]
    ['1945-01-02/1950', '1901', '1990/..', '', '1945/1991']
    """
    value = _YEARS.sub(r"\1/\2", _COMPACT_DAY.sub(r"\1-\2-\3", value))
    ends = [_UNKNOWN_PART.sub("", end.partition("T")[0].strip()) for end in value.split("/")]
    ends = [".." if not end or end.startswith(_PLACEHOLDER_YEARS) else end for end in ends]
    is_iso = len(ends) <= 2 and all(map(_ISO_END.fullmatch, ends)) and set(ends) != {".."}
    return "/".join(dict.fromkeys(ends)) if is_iso else ""


def _covering(codes: list[str]) -> str:
    """Return one EDTF date that runs from the earliest to the latest of `codes`, or '' if there are none.

    >>> _covering(["1950-03/1960-02", "1940", "1960"])
    '1940/1960'
    """
    if not codes:
        return ""
    start = min(code.partition("/")[0] for code in codes)
    # "~" sorts after every digit and dash, so that a year ends later than its months, and an open end is last.
    end = max((code.rpartition("/")[2] for code in codes), key=lambda end: end.strip(".") + "~")
    return _normal(f"{start}/{end}")
