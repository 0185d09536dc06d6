"""The XML of EDM's resources and of their properties, and addresses in a form that XML Schema accepts."""

import re
from functools import lru_cache
from urllib.parse import quote

from dalod.write.xml import escape

_LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")
_WEB_ADDRESS = re.compile(r"(https?://(?:[\w.-]+|\[[0-9a-f:]+\])(?::[0-9]{1,5})?)((?:[/?#].*)?)", re.I | re.S)
"""Matches a web address, as its origin and the rest. `:web-address` in `shapes/edm.ttl` matches the same."""
_AMPERSAND = ("&", "&amp;")
"""The only character of an IRI that an XML attribute cannot hold, and its escape."""
_UNSAFE = re.compile(r"[^\w.~:/?@!$&'()*+,;=%-]|%(?![0-9A-Fa-f]{2})")


def resource(tag: str, iri: str, properties: str = "") -> str:
    """Return the element of a resource of the class `tag`, around the XML of its `properties`."""
    start = f'  <{tag} rdf:about="{iri.replace(*_AMPERSAND)}"'
    return f"{start}>\n{properties}  </{tag}>\n" if properties else f"{start}/>\n"


def literal(tag: str, text: str, language: str = "") -> str:
    """Return the element of the property `tag` with a text as its value, or '' if `text` is empty."""
    return f"    <{tag}{language and _language_attribute(language)}>{escape(text)}</{tag}>\n" if text else ""


def reference(tag: str, iri: str) -> str:
    """Return the element of the property `tag` with a resource as its value, or '' if `iri` is empty."""
    return f'    <{tag} rdf:resource="{iri.replace(*_AMPERSAND)}"/>\n' if iri else ""


def part_of(iri: str, name: str) -> str:
    """Return the IRI for the part called `name` of the resource `iri`.

    >>> part_of("https://example.org/1", "date"), part_of("https://example.org/#1", "date")
    ('https://example.org/1#date', 'https://example.org/#1-date')
    """
    return f"{iri}-{name}" if "#" in iri else f"{iri}#{name}"


def web_address(text: str) -> str:
    """Return `text` with what an IRI cannot hold percent-encoded, or '' if `text` is no web address.

    >>> web_address("https://example.org/畫 1.jpg?size=[50%]"), web_address("1.jpg")
    ('https://example.org/畫%201.jpg?size=%5B50%25%5D', '')
    """
    if not (match := text and _WEB_ADDRESS.fullmatch(text)):
        return ""
    if not _UNSAFE.search(match[2]):
        return text
    parts = (_UNSAFE.sub(lambda unsafe: quote(unsafe[0]), part) for part in match[2].split("#", 1))
    return match[1] + "#".join(parts)


@lru_cache(maxsize=256)
def _language_attribute(language: str) -> str:
    """Return the `xml:lang` attribute for a language tag, or '' if XML Schema would refuse the tag."""
    return f' xml:lang="{language}"' if _LANGUAGE_TAG.fullmatch(language) else ""
