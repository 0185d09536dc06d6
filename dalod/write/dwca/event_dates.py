"""Write a record's dates as Darwin Core asks: in ISO 8601, with a slash between the ends of an interval."""

import re
from collections.abc import Sequence

from dalod import dates
from dalod.core import item
from dalod.core.graphs import Terms
from dalod.core.memo import Memo
from dalod.core.terms import datatype_of, iri, text_of
from dalod.write.dwca.batch import OccurrenceBatch, TableColumns, fill, joined

_MONTH, _DAY = "(?:0[1-9]|1[0-2])", "(?:0[1-9]|[12][0-9]|3[01])"
_MOMENT = rf"[0-9]{{4}}(?:-{_MONTH}(?:-{_DAY}(?:T[0-9][0-9:.]*(?:Z|[+-][0-9:]+)?)?)?)?"
_ISO = re.compile(rf"{_MOMENT}(?:/{_MOMENT})?")
_OTHER_DATES = ("dwc:dateIdentified", "dwc:georeferencedDate", "dcterms:modified")


def add_dates(batch: OccurrenceBatch, columns: TableColumns) -> None:
    """Set the date columns of the Occurrence core. A record without `dwc:eventDate` takes its `dcterms:date`.

    If ISO 8601 cannot say all of an event's date, as with `約1930`, the date's text fills `verbatimEventDate`.
    """
    graphs = batch.graphs
    own = graphs.column(iri("dcterms:date"))
    events = [stated or other for stated, other in zip(graphs.column(iri("dwc:eventDate")), own, strict=True)]
    found = list(map(_INTERVALS.__getitem__, events))
    columns["dwc:eventDate"] = [interval for interval, _ in found]
    if not all(is_whole for _, is_whole in found):
        verbatim = [
            "" if is_whole else joined(map(text_of, typed if typed and terms == own_terms else terms))
            for (_, is_whole), terms, own_terms, typed in zip(
                found, events, own, graphs.column(item.DATE_TEXT), strict=True
            )
        ]
        fill(columns, "dwc:verbatimEventDate", verbatim)
    for name in _OTHER_DATES:
        if column := graphs.properties.get(iri(name)):
            columns[name] = [_INTERVALS[terms][0] or joined(map(text_of, terms)) for terms in column]


def _interval(terms: Terms) -> tuple[str, bool]:
    """Return an ISO 8601 date or interval that covers the dates `terms`, and whether it is exact.

    It is exact if it loses none of the dates' meaning. The ISO text is '' if a date cannot be read, is open
    at one end, or is before the common era.

    >>> _interval(('"民國87年6月"',)), _interval(('"1930s"',)), _interval(('"after 1950"',))
    (('1998-06', True), ('1930/1939', False), ('', False))
    """
    if not terms:
        return "", True
    text = text_of(terms[0])
    # A typed date is already checked, and the parser would drop a time's zone.
    if len(terms) == 1 and (datatype_of(terms[0]) or "T" in text) and _ISO.fullmatch(text):
        return text, True
    readings = [dates.parse(text_of(term), edtf=bool(datatype_of(term))) for term in terms]
    if len(readings) == 1 and readings[0].status == "ok":
        text = (readings[0].iso or readings[0].edtf).replace("~", "/")
        if _ISO.fullmatch(text):
            return text, True
    ends = [end for each in readings for end in each[1:3] if each.status == "ok" and end is not None]
    text = _covering(ends) if len(ends) == 2 * len(readings) else ""
    return (text if _ISO.fullmatch(text) else ""), False


def _covering(days: Sequence[int]) -> str:
    """Return the ISO 8601 interval from the earliest to the latest of the day numbers `days`.

    An interval from 1 January to 31 December is written as years, such as `1930/1939`.
    """
    first, last = dates.iso_day(min(days)), dates.iso_day(max(days))
    if first.endswith("-01-01") and last.endswith("-12-31"):
        first, last = first[:-6], last[:-6]
    return first if first == last else f"{first}/{last}"


_INTERVALS = Memo(_interval)
