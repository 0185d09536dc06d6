"""Intervals and sets in EDTF (ISO 8601-2), whose signs mean other things in free text."""

from __future__ import annotations

import re

from dalod.dates.span import OPEN, Span, covering, date_span

_DATE = r"(?:-?[0-9]{4}(?:-[0-9]{2}){0,2}|y-[0-9]{5,7})"
_END = rf"{_DATE}[~?%]?|\.\.|"
_INTERVAL = re.compile(f"({_END})/({_END})")
_MARKED_MONTH = re.compile(r"(?!0000)[0-9]{4}-(?:0[1-9]|1[0-2])[?%]")
_ZEROS = re.compile("0000(?:-00)*")
_SET = re.compile(rf"\[{_DATE}(?:,{_DATE})+\]|\{{{_DATE}(?:,{_DATE})+\}}")
_SET_RANGE = re.compile(rf"\[({_DATE}|)\.\.({_DATE}|)\]")


def read_edtf(text: str) -> Span | None:
    """Read tidied text that is an EDTF interval or set, or a month such as 1801-10?."""
    if found := _INTERVAL.fullmatch(text) or _SET_RANGE.fullmatch(text):
        if not text.startswith(("-", "y-")) and any(map(_ZEROS.fullmatch, found.groups())):
            return None  # An empty end, rather than 1 BCE.
        start, end = _end(found[1]), _end(found[2])
        if start and end:
            return start.until(end)
        return start.onwards() if start else end.or_earlier() if end else None
    if _MARKED_MONTH.fullmatch(text):
        return _end(text)
    if _SET.fullmatch(text):
        return covering([_date(member) for member in text[1:-1].split(",")], text[0] + text[-1])
    return None


def _end(text: str) -> Span | None:
    if text in ("", OPEN):
        return None
    plain = text.rstrip("~?%")
    return _date(plain).marked(text[len(plain) :])


def _date(text: str) -> Span:
    text = text.removeprefix("y")
    year, *rest = map(int, text.removeprefix("-").split("-"))
    return date_span(-year if text[0] == "-" else year, *rest)
