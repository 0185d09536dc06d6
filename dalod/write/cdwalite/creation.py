"""The CDWA Lite elements that say who made the work, and when."""

import re

from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.write.cdwalite.markup import each, element, source_of, unknown, wrap
from dalod.write.work import Date, Value, Values
from dalod.write.work.dates import TO
from dalod.write.work.display_text import joined, texts
from dalod.write.xml import escape

_YEAR = re.compile(r"(-?[0-9]{4,9})(?:-[0-9X]{2}){0,2}[?~%]?")
# Translators: a maker's name, with the nationality and the dates of birth and death.
_BIOGRAPHY = pgettext("CDWA Lite", "{name} ({facts})")
# Translators: this stands between a maker's nationality and dates.
_COMMA = pgettext("CDWA Lite", ", ")
_BORN = pgettext("CDWA Lite", "born {year}")
_DIED = pgettext("CDWA Lite", "died {year}")
_BCE = pgettext("CDWA Lite", "{year} BCE")


def makers(
    creators: Values, contributors: Values, creator_descriptions: Values, wording_language: Language
) -> str:
    """Return `displayCreator`, and an indexing set for each creator and contributor."""
    language = wording_language
    described = texts(creator_descriptions) or [_name_with_facts(maker, language) for maker in creators]
    return element("displayCreator", joined(described, language) or unknown(language)) + wrap(
        "indexingCreatorWrap",
        *[_maker(maker, "creator", language) for maker in creators or [Value(unknown(language))]],
        *[_maker(maker, "contributor", language) for maker in contributors],
    )


def _name_with_facts(maker: Value, language: Language) -> str:
    facts = filter(None, [*texts(maker.nationalities), _life_dates(maker, language)[0]])
    said = _COMMA.say(language).join(facts)
    return _BIOGRAPHY.say(language).format(name=maker.text, facts=said) if said else maker.text


def _maker(maker: Value, role: str, language: Language) -> str:
    """Return a maker's `indexingCreatorSet`. `role` is written if the record gives the maker no role."""
    life, born, died = _life_dates(maker, language)
    return wrap(
        "indexingCreatorSet",
        wrap("nameCreatorSet", element("nameCreator", maker.text, **source_of(maker))),
        *[wrap("nameCreatorSet", element("nameCreator", name)) for name in texts(maker.other_names)],
        each("nationalityCreator", texts(maker.nationalities + maker.ethnicities)),
        each("vitalDatesCreator", [life], birthDate=born, deathDate=died),
        each("roleCreator", texts(maker.roles) or [role]),
    )


def _life_dates(maker: Value, language: Language) -> tuple[str, str, str]:
    """Return a maker's dates as display text (such as `1895–1947`), the birth year and the death year.

    A part that is not known is ''.
    """
    dates = [date.text if date else "" for date in (maker.born, maker.died)]
    years = [year_of(date) for date in dates]
    born, died = (
        _BCE.say(language).format(year=year[1:]) if year[:1] == "-" else year or date
        for year, date in zip(years, dates, strict=True)
    )
    if born and died:
        return born + TO.say(language) + died, years[0], years[1]
    alone = (_BORN if born else _DIED).say(language).format(year=born or died) if born or died else ""
    return alone, years[0], years[1]


def dates(date: Date | None, wording_language: Language) -> str:
    """Return `displayCreationDate`, and the earliest and latest years for indexing.

    Years are never guessed: an unknown earliest or latest year is written as an empty element.
    """
    date = date or Date("")
    shown = date.typed or date.text or unknown(wording_language)
    qualifier = element("dateQualifier", "publication") if date.property_name == "dcterms:issued" else ""
    return f"""
    <cdwalite:displayCreationDate>{escape(shown)}</cdwalite:displayCreationDate>
    <cdwalite:indexingDatesWrap>
      <cdwalite:indexingDatesSet>{qualifier}
        <cdwalite:earliestDate>{year_of(date.earliest)}</cdwalite:earliestDate>
        <cdwalite:latestDate>{year_of(date.latest)}</cdwalite:latestDate>
      </cdwalite:indexingDatesSet>
    </cdwalite:indexingDatesWrap>"""


def year_of(date: str) -> str:
    """Return an ISO 8601 date's year as CDWA counts it, or ''. For CDWA, 1 BCE is -1 and not 0.

    >>> [year_of(date) for date in ("0960-02-04", "0000-01-01", "-0499", "1930?", "19XX")]
    ['960', '-1', '-500', '1930', '']
    """
    match = _YEAR.fullmatch(date)
    if not match:
        return ""
    year = int(match[1])
    return str(year if year > 0 else year - 1)
