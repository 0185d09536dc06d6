"""Build CDWA Lite elements as lines of text.

Attributes get the `cdwalite:` prefix, as the schema requires.
"""

from collections.abc import Iterable

from dalod.write.xml import escape, escape_attribute

Lines = list[str]


def element(name: str, text: str, **attributes: str) -> Lines:
    """Return an element that holds a text. An attribute without a value is left out.

    >>> element("title", "A & B", lang="en", pref="")
    ['<cdwalite:title cdwalite:lang="en">A &amp; B</cdwalite:title>']
    """
    return [f"<cdwalite:{name}{_attributes(attributes)}>{escape(text)}</cdwalite:{name}>"]


def each(name: str, texts: Iterable[str], **attributes: str) -> Lines:
    """Return one XML element called `name` for each distinct, non-empty string in `texts`."""
    return [line for text in dict.fromkeys(texts) if text for line in element(name, text, **attributes)]


def wrap(name: str, *children: Lines, **attributes: str) -> Lines:
    """Return the lines of an XML element called `name` that contains `children`, or `[]` if all are empty.

    A repeated child is written once.
    """
    inner = ["  " + line for child in dict.fromkeys(map(tuple, children)) for line in child]
    return [f"<cdwalite:{name}{_attributes(attributes)}>", *inner, f"</cdwalite:{name}>"] if inner else []


def _attributes(attributes: dict[str, str]) -> str:
    return "".join(
        [f' cdwalite:{name}="{escape_attribute(text)}"' for name, text in attributes.items() if text]
    )
