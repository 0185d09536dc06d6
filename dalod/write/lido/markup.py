"""The small pieces of a LIDO record, as XML text: elements, identifiers, concepts, names and dates.

Every function returns '' if it has nothing to write.
"""

import re
from functools import lru_cache

from dalod.core.memo import Memo
from dalod.write.work import Date, Value
from dalod.write.xml import escape, escape_attribute

TERMINOLOGY = "http://terminology.lido-schema.org/lido"
"""The start of each IRI in the LIDO Terminology. Five digits follow."""


def typed(number: str) -> str:
    """Return the attribute `lido:type`, given the five digits of a concept in the LIDO Terminology."""
    return f' lido:type="{TERMINOLOGY}{number}"'


URI, LOCAL = typed("00099"), typed("00100")
PREFERRED, ALTERNATIVE = (f' lido:pref="{TERMINOLOGY}{number}"' for number in ("00169", "00170"))
_EXACT, _ESTIMATED = typed("00528"), typed("00529")
_LANGUAGE_TAG = re.compile(r"[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*")
_DAY = re.compile(r"-?[0-9]{4,}-[0-9]{2}-[0-9]{2}")
_NO_BOUNDS = ("", "", "")


def element(name: str, markup: str, attributes: str = "") -> str:
    """Return the element `name` around `markup`, which is XML, or '' if `markup` is empty."""
    return f"<lido:{name}{attributes}>{markup}</lido:{name}>" if markup else ""


def line(name: str, markup: str, attributes: str = "") -> str:
    """Return the element `name` around `markup` as a line of its own, or '' if `markup` is empty."""
    return f"<lido:{name}{attributes}>{markup}</lido:{name}>\n" if markup else ""


def block(name: str, lines: str, attributes: str = "") -> str:
    """Return the element `name` around `lines`, with each tag on its own line, or '' if there are no lines."""
    return f"<lido:{name}{attributes}>\n{lines}</lido:{name}>\n" if lines else ""


@lru_cache(maxsize=256)
def language(tag: str) -> str:
    """Return the attribute `xml:lang` for a language tag, or '' if the tag is empty or ill-formed."""
    return f' xml:lang="{tag}"' if _LANGUAGE_TAG.fullmatch(tag) else ""


def text(name: str, value: Value, attributes: str = "") -> str:
    """Return the element `name` with the text and the language of `value`."""
    return f"<lido:{name}{attributes}{language(value.language)}>{escape(value.text)}</lido:{name}>"


def iris_of(value: Value) -> list[str]:
    """Return the IRIs by which other institutions can know `value`: its equivalents, then its own address."""
    return list(dict.fromkeys((*value.same_as, value.address))) if value.address else list(value.same_as)


def identifiers(name: str, iris: list[str]) -> str:
    """Return an identifier element called `name`, such as `actorID`, for each of `iris`."""
    return "".join([element(name, escape(iri), URI) for iri in iris])


def names(name: str, value: Value) -> str:
    """Return an element called `name`, such as `nameActorSet`, for the name of `value` and for each variant."""
    variants = {each.text: each for each in value.variants + value.other_names if each.text != value.text}
    return element(name, text("appellationValue", value, PREFERRED if variants else "")) + "".join(
        [element(name, text("appellationValue", each, ALTERNATIVE)) for each in variants.values()]
    )


def legal_body(value: Value) -> str:
    """Return the content of an element that names an institution, such as `recordSource`."""
    return identifiers("legalBodyID", iris_of(value)) + names("legalBodyName", value)


def concept_iri(iri: str) -> str:
    """Return the `skos:Concept` element that identifies a concept."""
    return f'<skos:Concept rdf:about="{escape_attribute(iri)}"/>' if iri else ""


def known_concept(iri: str, english: str) -> str:
    """Return the content of a concept element for a concept that dalod itself chooses, such as an event type."""
    return concept_iri(iri) + element("term", escape(english), ' xml:lang="en"')


def _concept(value: Value) -> str:
    first, *others = iris_of(value) or [""]
    terms = [text("term", value)] if value.is_named or not first else []
    terms += [text("term", each, ALTERNATIVE) for each in value.variants]
    if value.broader:
        terms += [text("term", each, ' lido:addedSearchTerm="yes"') for each in value.broader.path]
    return concept_iri(first) + identifiers("conceptID", others) + "".join(terms)


CONCEPTS = Memo(_concept)
"""The content of a concept element for each value: its IRIs, its terms, and its broader terms for searching."""


def date_span(start: Date | None, end: Date | None) -> str:
    """Return the `earliestDate` of `start` and the `latestDate` of `end`, leaving out an end that is unknown."""
    first = _bounds(start) if start else _NO_BOUNDS
    last = first if end is start else _bounds(end) if end else _NO_BOUNDS
    return element("earliestDate", first[0], first[2]) + element("latestDate", last[1], last[2])


def _bounds(date: Date) -> tuple[str, str, str]:
    """Return the first day and the last day of `date`, and the attribute that says how exact they are.

    A date that covers whole years gives only the year, so that it does not seem to be known to the day.
    """
    first = date.earliest if _DAY.fullmatch(date.earliest) else ""
    last = date.latest if _DAY.fullmatch(date.latest) else ""
    if first[-5:] in ("", "01-01") and last[-5:] in ("", "12-31"):
        first, last = first[:-6], last[:-6]
    is_estimated = date.is_approximate or date.is_uncertain
    return first, last, _ESTIMATED if is_estimated else _EXACT if first == last else ""
