"""Build CDWA Lite elements as text. Each starts on a new line, indented as deep as the schema nests it.

Attributes get the `cdwalite:` prefix, as the schema requires. The sections that differ in nearly every
record spell their elements out instead, because a call for each element makes a section much slower.
"""

from collections.abc import Iterable
from functools import lru_cache

from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES
from dalod.write.work import Value
from dalod.write.work.display_text import wording
from dalod.write.xml import escape, escape_attribute

# Translators: this stands in for a title, a maker, a date or a material that a record lacks.
_UNKNOWN = pgettext("CDWA Lite", "unknown")
_LEVELS = (
    "objectWorkTypeWrap titleWrap displayCreator indexingCreatorWrap displayMeasurements"
    " indexingMeasurementsWrap displayMaterialsTech indexingMaterialsTechWrap styleWrap locationWrap"
    " indexingSubjectWrap classWrap descriptiveNoteWrap inscriptionsWrap relatedWorksWrap rightsWork"
    " resourceWrap",
    "objectWorkType indexingCreatorSet indexingMeasurementsSet indexingMaterialsTechSet style locationSet"
    " indexingSubjectSet classification descriptiveNoteSet inscriptions recordSource recordInfoWrap",
    "title nameCreatorSet nationalityCreator vitalDatesCreator roleCreator measurementsSet extentMeasurements"
    " termMaterialsTech dateQualifier locationName workID subjectTerm descriptiveNote linkRelatedWork"
    " labelRelatedWork recordInfoLink",
    "nameCreator",
)
"""The names of the elements at each depth, from the children of `descriptiveMetadata` and its sibling down."""
_NEW_LINE = {name: "\n" + "  " * depth for depth, names in enumerate(_LEVELS, 2) for name in names.split()}


def element(name: str, text: str, **attributes: str) -> str:
    r"""Return an element that holds a text. An attribute without a value is left out.

    >>> element("title", "A & B", lang="en", pref="")
    '\n        <cdwalite:title cdwalite:lang="en">A &amp; B</cdwalite:title>'
    """
    start = _start(name, *attributes.items()) if attributes else name
    return f"{_NEW_LINE[name]}<cdwalite:{start}>{escape(text)}</cdwalite:{name}>"


def each(name: str, texts: Iterable[str], **attributes: str) -> str:
    """Return one XML element called `name` for each distinct, non-empty string in `texts`."""
    start = _start(name, *attributes.items()) if attributes else name
    found = ""
    for text in dict.fromkeys(texts):
        if text:
            found += f"{_NEW_LINE[name]}<cdwalite:{start}>{escape(text)}</cdwalite:{name}>"
    return found


def wrap(name: str, *children: str, **attributes: str) -> str:
    """Return an XML element called `name` that contains `children`, or '' if all are empty.

    A repeated child is written once.
    """
    if not (inner := "".join(dict.fromkeys(children) if len(children) > 1 else children)):
        return ""
    start = _start(name, *attributes.items()) if attributes else name
    return f"{_NEW_LINE[name]}<cdwalite:{start}>{inner}{_NEW_LINE[name]}</cdwalite:{name}>"


def terms(name: str, values: Iterable[Value], **attributes: str) -> list[str]:
    """Return an element called `name` for each value, with the vocabulary that the value comes from."""
    start = f"{_NEW_LINE[name]}<cdwalite:{_start(name, *attributes.items()) if attributes else name}>"
    return [
        element(name, value.text, **attributes, **source_of(value))
        if value.address
        else f"{start}{escape(value.text)}</cdwalite:{name}>"
        for value in values
    ]


def source_of(value: Value) -> dict[str, str]:
    """Return the `termsource` and `termsourceID` attributes of a term from outside the collection, or `{}`."""
    if not value.address:
        return {}
    scheme = "DCMI Type Vocabulary" if value.address.startswith(PREFIXES["dcmitype"]) else value.scheme
    return {"termsource": scheme, "termsourceID": value.address}


def unknown(language: Language) -> str:
    """Return the word "unknown" in `language`, which is written where a required value is missing."""
    return wording(_UNKNOWN, language)


@lru_cache(maxsize=1024)
def _start(name: str, *attributes: tuple[str, str]) -> str:
    """Return an element's `name`, followed by those of its (name, value) `attributes` that have a value."""
    return name + "".join(f' cdwalite:{key}="{escape_attribute(text)}"' for key, text in attributes if text)
