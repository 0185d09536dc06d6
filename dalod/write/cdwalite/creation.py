"""The CDWA Lite elements that say who made the work, and when."""

import re

from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.messages import pgettext
from dalod.core.terms import abbreviate, datatype_of
from dalod.write.cdwalite.markup import Lines, each, element, wrap
from dalod.write.cdwalite.work import Work, WorkValue, unlabelled

_DATING = ("dcterms:created", "dcterms:date", "dcterms:issued")
_OTHER_DATES = (
    *(
        name
        for term, kind in ELEMENT_OF.items()
        if kind == "date" and (name := abbreviate(term)) not in _DATING
    ),
    "cdwa:acquisitionDate",
)
_YEAR = re.compile(r"(-?[0-9]{4,9})(?:-[0-9X]{2}){0,2}[?~%]?")
_ONLY_FIGURES = re.compile(r"[0-9\s/.~-]+")
_ISO = re.compile(r"[0-9]{4}(?:-[0-9]{2}){0,2}(?:/[0-9]{4}(?:-[0-9]{2}){0,2})?")
# Translators: this stands between the two ends of a span of years or dates.
_TO = pgettext("CDWA Lite", "–")
# Translators: a maker's name, with the nationality and the dates of birth and death.
_BIOGRAPHY = pgettext("CDWA Lite", "{name} ({facts})")
# Translators: this stands between a maker's nationality and dates.
_COMMA = pgettext("CDWA Lite", ", ")
_BORN = pgettext("CDWA Lite", "born {year}")
_DIED = pgettext("CDWA Lite", "died {year}")
_BCE = pgettext("CDWA Lite", "{year} BCE")


def creators(work: Work) -> Lines:
    """Return `displayCreator`, and an indexing set for each creator and contributor."""
    makers = work.clean_or_shown("creator", "dcterms:creator")
    helpers = work.clean_or_shown("contributor", "dcterms:contributor")
    described = work.texts("cdwa:creatorDescription") or [_name_with_facts(work, maker) for maker in makers]
    return element("displayCreator", work.joined(described) or work.unknown) + wrap(
        "indexingCreatorWrap",
        *(_creator(work, maker, "creator") for maker in makers or [WorkValue(work.unknown)]),
        *(_creator(work, helper, "contributor") for helper in helpers),
    )


def _name_with_facts(work: Work, maker: WorkValue) -> str:
    facts = filter(None, [*_maker_texts(work, maker, "cdwa:nationality"), _life_dates(work, maker)[0]])
    said = _COMMA.say(work.language).join(facts)
    return _BIOGRAPHY.say(work.language).format(name=maker.text, facts=said) if said else maker.text


def _creator(work: Work, maker: WorkValue, role: str) -> Lines:
    life, born, died = _life_dates(work, maker)
    return wrap(
        "indexingCreatorSet",
        wrap("nameCreatorSet", element("nameCreator", maker.text, **work.source_of(maker))),
        *(
            wrap("nameCreatorSet", element("nameCreator", name))
            for name in _maker_texts(work, maker, "cdwa:otherName")
        ),
        each(
            "nationalityCreator",
            _maker_texts(work, maker, "cdwa:nationality") + _maker_texts(work, maker, "cdwa:ethnicity"),
        ),
        each("vitalDatesCreator", [life], birthDate=born, deathDate=died),
        element("roleCreator", role),
    )


def _maker_texts(work: Work, maker: WorkValue, name: str) -> list[str]:
    return work.texts(name, of=maker.term) if maker.term else []


def _life_dates(work: Work, maker: WorkValue) -> tuple[str, str, str]:
    """Return a maker's dates as display text (such as `1895–1947`), the birth year and the death year.

    A part that is not known is ''.
    """
    language = work.language
    dates = [
        min(_maker_texts(work, maker, name), default="") for name in ("cdwa:birthDate", "cdwa:deathDate")
    ]
    years = [year_of(date) for date in dates]
    born, died = (
        _BCE.say(language).format(year=year[1:]) if year[:1] == "-" else year or date
        for year, date in zip(years, dates, strict=True)
    )
    if born and died:
        return born + _TO.say(language) + died, years[0], years[1]
    alone = (_BORN if born else _DIED).say(language).format(year=born or died) if born or died else ""
    return alone, years[0], years[1]


def dates(work: Work) -> Lines:
    """Return `displayCreationDate`, and the earliest and latest years for indexing.

    Years are never guessed: an unknown earliest or latest year is written as an empty element.
    """
    dating = next((name for name in _DATING if work.values(name)), "")
    earliest, latest = (year_of(work.first(name)) for name in ("cdwa:earliestDate", "cdwa:latestDate"))
    return element("displayCreationDate", work.joined(_date_texts(work, dating)) or work.unknown) + wrap(
        "indexingDatesWrap",
        wrap(
            "indexingDatesSet",
            element("dateQualifier", "publication") if dating == "dcterms:issued" else [],
            element("earliestDate", earliest),
            element("latestDate", latest),
        ),
    )


def _date_texts(work: Work, dating: str) -> list[str]:
    """Return the texts for `displayCreationDate`. `dating` is the property that gives the work's date.

    A date in the cataloguer's words is kept as typed, to keep its nuance. A date in digits only, such as
    19340823, is written in ISO 8601, which is easier to read.
    """
    typed, clean = work.texts("dalod:dateText", like="date"), work.values(dating, like="date")
    is_plain = clean and all(datatype_of(value.term) and _ISO.fullmatch(value.text) for value in clean)
    if is_plain and all(map(_ONLY_FIGURES.fullmatch, typed)):
        return [_TO.say(work.language).join(dict.fromkeys(value.text.split("/"))) for value in clean]
    if typed or clean:
        return typed + [value.text for value in clean if not typed or not datatype_of(value.term)]
    others = work.texts(*_OTHER_DATES)
    return [text for text in work.shown("date") if unlabelled(text) not in others]


def year_of(date: str) -> str:
    """Return an ISO 8601 date's year as CDWA counts it, or ''. For CDWA, 1 BCE is -1 and not 0.

    >>> [year_of(date) for date in ("0960-02-04", "0000-01-01", "-0499", "1930?", "19XX")]
    ['960', '-1', '-500', '1930', '']
    """
    match = _YEAR.fullmatch(date)
    return str(int(match[1]) - (int(match[1]) <= 0)) if match else ""
