"""Build the RDF literals of an item's earliest and latest dates, and the warnings about dates."""

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import attrgetter

from dalod import dates
from dalod.core.faults import Fault
from dalod.core.item import DATE_TEXT, EARLIEST_DATE, EARLIEST_DAY, LATEST_DATE, LATEST_DAY
from dalod.core.messages import gettext
from dalod.core.terms import literal, literals
from dalod.dates.literals import day_terms
from dalod.dates.reasons import LEADING_DASH
from dalod.mapping.lift.deposit_stamps import deposit_stamps

BOUNDS = (DATE_TEXT, EARLIEST_DATE, EARLIEST_DAY, LATEST_DATE, LATEST_DAY)

Dated = tuple[tuple[str, dates.Reading], ...]
"""Dates that have a known start or end, as pairs of the text as typed and the parsed date."""

_UNDATED = ("", dates.Reading("unknown"))


def bounds(found: Dated) -> tuple[tuple[str, ...], ...]:
    """Return an item's date texts and the earliest and latest of its dates, in the order of `BOUNDS`.

    If a date starts after it ends, only that date gives the earliest and latest, so that SHACL validation
    reports the mistake.
    """
    if not found:
        return ((),) * len(BOUNDS)
    if len(found) == 1:
        ((text, reading),) = found
        return ((literal(text),), *day_terms(reading.earliest), *day_terms(reading.latest))
    readings = [reading for _, reading in found if reading.backwards][:1] or [reading for _, reading in found]
    earliest = min((reading.earliest for reading in readings if reading.earliest is not None), default=None)
    latest = max((reading.latest for reading in readings if reading.latest is not None), default=None)
    # An open end, as in "after 1850" beside "before 1800", is no fault of order.
    if earliest is not None and latest is not None and earliest > latest and len(readings) > 1:
        earliest = latest = None
    return (
        tuple(dict.fromkeys(literal(text) for text, _ in found)),
        *day_terms(earliest),
        *day_terms(latest),
    )


def bounds_columns(records: Sequence[Dated]) -> Iterable[Sequence[tuple[str, ...]]]:
    """Return the date texts and the earliest and latest dates of a batch's items.

    The result has one column for each property in `BOUNDS`.
    """
    if max(map(len, records)) > 1:
        return zip(*(bounds(_without_stamps(found)) for found in records), strict=True)
    texts, readings = zip(*[found[0] if found else _UNDATED for found in records], strict=True)
    days = (
        zip(*map(day_terms, map(attrgetter(end), readings)), strict=True) for end in ("earliest", "latest")
    )
    return [literals(texts), *chain(*days)]


def _without_stamps(found: Dated) -> Dated:
    """Drop a repository's deposit timestamps from a record's dates, unless no date would be left."""
    if len(found) < 2:
        return found
    stamps = deposit_stamps([text for text, _ in found])
    return tuple(date for date in found if date[0] not in stamps) or found


def has_bounds(reading: dates.Reading) -> bool:
    """Return whether a parsed date has a known start or end, even if it starts after it ends."""
    return reading.status == "ok" or reading.backwards


def dash_fault(field: str, text: str) -> Fault:
    """Return the warning that a year such as -1952 was read as B.C. by default."""
    message = (
        gettext(
            "{field} has a dash before a year, and is read as B.C. Say what the dash means with `leading_dash` "
            "or `edtf` in the mapping."
        )
        .or_in_browser(
            gettext(
                "{field} has a dash before a year, and is read as B.C. "
                "Say what the dash means in the field, under Specification."
            )
        )
        .format(field=field)
    )
    return Fault("warning", "date-leading-dash", message, field, text, LEADING_DASH)


def date_fault(field: str, text: str, reading: dates.Reading) -> Fault:
    """Return the warning for a date that cannot be read, or that starts after it ends."""
    if reading.backwards:
        message = gettext("{field} starts after it ends. Correct {field}.").format(field=field)
        return Fault("warning", "date-backwards", message, field, text)
    message = gettext(
        "{field} cannot be read as a date. Its text is kept, but a search by period will miss it. "
        "Correct {field}."
    ).format(field=field)
    return Fault("warning", f"date-{reading.status}", message, field, text, reading.reason)
