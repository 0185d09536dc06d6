"""Build CDWA Lite elements as text, with a NUL character in place of the line break before each tag.

Each NUL later becomes a line break and an indent. A line feed cannot be the marker, since an element's text
may contain line feeds. Attributes get the `cdwalite:` prefix, as the schema requires.
"""

from collections.abc import Iterable
from functools import lru_cache

from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES
from dalod.write.work import Value
from dalod.write.xml import escape, escape_attribute

# Translators: this stands in for a title, a maker, a date or a material that a record lacks.
_UNKNOWN = pgettext("CDWA Lite", "unknown")


def element(name: str, text: str, **attributes: str) -> str:
    r"""Return an element that holds a text. An attribute without a value is left out.

    >>> element("title", "A & B", lang="en", pref="")
    '\x00<cdwalite:title cdwalite:lang="en">A &amp; B</cdwalite:title>'
    """
    start = _start(name, *attributes.items()) if attributes else name
    return f"\0<cdwalite:{start}>{escape(text)}</cdwalite:{name}>"


def each(name: str, texts: Iterable[str], **attributes: str) -> str:
    """Return one XML element called `name` for each distinct, non-empty string in `texts`."""
    return "".join([element(name, text, **attributes) for text in dict.fromkeys(texts) if text])


def wrap(name: str, *children: str, **attributes: str) -> str:
    """Return an XML element called `name` that contains `children`, or '' if all are empty.

    A repeated child is written once.
    """
    if not (inner := "".join(dict.fromkeys(children)).replace("\0", "\0  ")):
        return ""
    start = _start(name, *attributes.items()) if attributes else name
    return f"\0<cdwalite:{start}>{inner}\0</cdwalite:{name}>"


def terms(name: str, values: Iterable[Value], **attributes: str) -> list[str]:
    """Return an element called `name` for each value, with the vocabulary that the value comes from."""
    return [element(name, value.text, **attributes, **source_of(value)) for value in values]


def source_of(value: Value) -> dict[str, str]:
    """Return the `termsource` and `termsourceID` attributes of a term from outside the collection, or `{}`."""
    if not value.address:
        return {}
    scheme = "DCMI Type Vocabulary" if value.address.startswith(PREFIXES["dcmitype"]) else value.scheme
    return {"termsource": scheme, "termsourceID": value.address}


def unknown(language: Language) -> str:
    """Return the word "unknown" in `language`, which is written where a required value is missing."""
    return _UNKNOWN.say(language)


@lru_cache(maxsize=1024)
def _start(name: str, *attributes: tuple[str, str]) -> str:
    """Return an element's `name`, followed by those of its (name, value) `attributes` that have a value."""
    return name + "".join(f' cdwalite:{key}="{escape_attribute(text)}"' for key, text in attributes if text)
