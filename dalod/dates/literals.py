"""Write a parsed date, or a day number, as an RDF literal."""

from functools import lru_cache

from dalod import dates
from dalod.core.terms import iri, literal

_DATE = "^^" + iri("xsd:date")
_INTEGER = "^^" + iri("xsd:integer")
_EDTF = "^^" + iri("edtf:EDTF")


@lru_cache(maxsize=1 << 15)
def day_terms(day: int | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return a day number's `xsd:date` and `xsd:integer` literals, each in a tuple that is empty for None."""
    if day is None:
        return (), ()
    return (f'"{dates.iso_day(day)}"{_DATE}',), (f'"{day}"{_INTEGER}',)


def date_term(text: str, reading: dates.Reading) -> str:
    """Return a date's RDF literal: `xsd:date` for one known day, and EDTF for any other date.

    A date that could not be read gives `text` as an untyped literal.
    """
    if reading.status != "ok":
        return literal(text)
    if reading.earliest is not None and reading.earliest == reading.latest:
        day = day_terms(reading.earliest)[0][0]
        if day.startswith(f'"{reading.edtf}"'):
            return day
    return f'"{reading.edtf}"{_EDTF}'
