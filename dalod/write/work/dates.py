"""Read a work's dates."""

import re
from collections.abc import Sequence
from typing import Any

from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import abbreviate, datatype_of
from dalod.write.work.batch import WorkBatch, by_distinct, concatenated, or_else
from dalod.write.work.display_text import joined, texts, unlabelled, wording
from dalod.write.work.model import Date, Value, Values
from dalod.write.work.nodes import date_of, read_as

_DATING = ("dcterms:created", "dcterms:date", "dcterms:issued")
"""The properties that can give a work's own date, the most preferred first."""
_OTHER_DATES = (
    *(
        name
        for term, kind in ELEMENT_OF.items()
        if kind == "date" and (name := abbreviate(term)) not in _DATING
    ),
    "cdwa:acquisitionDate",
)
_ONLY_FIGURES = re.compile(r"[0-9\s/.~-]+")
_ISO = re.compile(r"[0-9]{4}(?:-[0-9]{2}){0,2}(?:/[0-9]{4}(?:-[0-9]{2}){0,2})?")
_GENERAL_LABEL = re.compile(r"\A(?:創作|製作|產生)?(?:日期|時間|年代|時代)：\s*(?=\S)")
"""Matches a label that says only that a date follows. A label such as `入藏日期：` changes the date's meaning."""
# Translators: this stands between the two ends of a span of years or dates.
TO = pgettext("CDWA Lite", "–")


def read_dates(batch: WorkBatch, languages: Sequence[Language]) -> dict[str, Sequence[Any]]:
    """Return the columns `date` and `other_dates`. `languages` has each record's `Work.wording_language`."""
    dating = [batch.values(name, like="date") for name in _DATING]
    clean = or_else(*dating)
    others = batch.values(*_OTHER_DATES)
    typed = batch.values("dalod:dateText", like="date")
    shown = by_distinct(_not_among, batch.extra_shown("date", concatenated(clean, typed)), others)
    bounds = batch.text("cdwa:earliestDate"), batch.text("cdwa:latestDate")
    unused = [
        (date if created else ()) + (issued if created or date else ())
        for created, date, issued in zip(*dating, strict=True)
    ]
    return {
        "date": by_distinct(_own_date, clean, typed, shown, *bounds, languages),
        "other_dates": by_distinct(_other_dates, concatenated(unused, others)),
    }


def _other_dates(values: Values) -> tuple[Date, ...]:
    """Return `values` as dates, except `dcterms:modified`, which dates the record and not the work."""
    return tuple(date for date in map(date_of, values) if date.property_name != "dcterms:modified")


def _not_among(shown: Values, others: Values) -> Values:
    """Return the `dc:date` values in `shown` that repeat none of the dates in `others`."""
    return tuple(value for value in shown if unlabelled(value.text) not in texts(others))


def _own_date(
    clean: Values, typed: Values, shown: Values, earliest: str, latest: str, language: Language
) -> Date | None:
    """Return a work's main date, or None if it has none.

    The date comes from the `dcterms:` values `clean` and the cataloguer's wording `typed`. Without either, it
    comes from the `dc:date` values `shown`. `earliest` and `latest` are its first and last possible day.
    """
    if not (clean or typed):
        labelled = joined(texts(shown), language)
        text = joined([_GENERAL_LABEL.sub("", text) for text in texts(shown)], language)
        return Date(text, earliest, latest, "", "dc:date", labelled) if text or earliest or latest else None
    edtf = clean[0].text if len(clean) == 1 and datatype_of(clean[0].term) else ""
    name = read_as(clean[0].predicate) if clean else ""
    return Date(joined(_date_texts(clean, texts(typed), language), language), earliest, latest, edtf, name)


def _is_iso(value: Value) -> bool:
    """Return whether a value is a typed literal that holds an ISO 8601 date, or a span of two."""
    return bool(_ISO.fullmatch(value.text) and datatype_of(value.term))


def _date_texts(clean: Values, typed: list[str], language: Language) -> list[str]:
    """Return the display texts of a work's own date.

    A date in the cataloguer's words is kept as typed, to keep its nuance. A date in digits only, such as
    19340823, is written in ISO 8601, which is easier to read.
    """
    is_in_figures = clean and all(map(_ONLY_FIGURES.fullmatch, typed))
    if is_in_figures and all(map(_is_iso, clean)):
        return [wording(TO, language).join(dict.fromkeys(value.text.split("/"))) for value in clean]
    return typed + [value.text for value in clean if not typed or not datatype_of(value.term)]
