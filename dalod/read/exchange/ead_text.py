"""Turn the mixed content of EAD elements into plain text, and take out what is marked as internal."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

_BREAK = "\0"
"""The mark for the end of a paragraph while text is being gathered. XML cannot contain this character."""
_BLOCKS = frozenset((
    "p", "head", "item", "defitem", "chronitem", "row", "addressline", "blockquote", "list", "chronlist",
    "listhead", "table", "legalstatus",
))  # fmt: skip
_CITATIONS = frozenset({"bibref", "archref"})
_CELL_SEPARATORS = {"defitem": ": ", "chronitem": ": ", "row": " | ", "listhead": " | ", "daterange": "-"}
_CELL_SEPARATORS |= dict.fromkeys(("eventgrp", "chronitemset"), "; ") | {"dateset": ", "}
_PART_SEPARATORS = {"persname": ", ", "famname": ", ", "name": ", ", "corpname": ". ", "title": ". "}
_HAN = "\u3001-\u30ff\u3400-\u9fff\uff01-\uff60"
_LINE_BREAK_IN_CHINESE = re.compile(rf"(?<=[{_HAN}])[ \t]*+\n[ \t\n]*+(?=[{_HAN}])")
_SPACE_BEFORE_PUNCTUATION = re.compile(r"\A\s+(?=[.,;)](?:\s|$))")
_WORD_JOINT = re.compile(rf"[^\s({_HAN}][^\W{_HAN}]")


def name_of(element: Element) -> str:
    """Return an element's tag in lower case, without its namespace prefix."""
    return element.tag.rpartition(":")[2].lower()


def attribute(element: Element, *names: str) -> str:
    """Return the value of the first attribute in `names` that is filled, whatever its prefix, or ''."""
    values = {key.rpartition(":")[2].lower(): value.strip() for key, value in element.items()}
    return next((values[name] for name in names if values.get(name)), "")


def is_internal(element: Element) -> bool:
    """Return whether an element is marked `audience="internal"`, which means that only staff may see it."""
    return attribute(element, "audience").lower() == "internal"


def remove_internal(element: Element) -> list[str]:
    """Remove all internal elements from within `element`, and return their texts.

    The public text that follows an internal element stays in place.
    """
    removed = []
    kept: list[Element] = []
    for child in element:
        if not is_internal(child):
            removed += remove_internal(child)
            kept.append(child)
            continue
        removed.append(text_of(child))
        if kept:
            kept[-1].tail = (kept[-1].tail or "") + (child.tail or "")
        else:
            element.text = (element.text or "") + (child.tail or "")
    element[:] = kept
    return removed


def find(element: Element, *names: str) -> list[Element]:
    """Return all elements within `element`, at any depth, that have one of `names`, in document order."""
    return [each for each in element.iter() if name_of(each) in names and each is not element]


def text_of(element: Element) -> str:
    """Return all the text of an element, on one line."""
    return " ".join(_paragraphs(element))


def note_of(element: Element) -> str:
    """Return the text of a note without its heading, with one line for each paragraph or list item."""
    lines = _paragraphs(element)
    has_heading = len(element) and name_of(element[0]) == "head" and lines[:1] == [text_of(element[0])]
    return "\n".join(lines[1:] if has_heading else lines)


def _paragraphs(element: Element) -> list[str]:
    text = _content(element)
    if not text.isascii():
        text = _LINE_BREAK_IN_CHINESE.sub("", text)
    return [line for piece in text.split(_BREAK) if (line := " ".join(piece.split()))]


def _content(element: Element) -> str:
    """Return an element's text with `_BREAK` around each paragraph, before white space is collapsed."""
    name = name_of(element)
    if name == "lb":
        return " "
    if len(element) and not _has_own_text(element):
        if name in _CELL_SEPARATORS:
            return _CELL_SEPARATORS[name].join(filter(None, map(text_of, element)))
        if name_of(element[0]) == "part":
            return _joined_parts(element, _PART_SEPARATORS.get(name, " -- "))
    return "".join(_pieces(element))


def _pieces(element: Element) -> Iterator[str]:
    """Yield the text of an element and of each of its children, with spaces where two children would touch."""
    yield element.text or ""
    is_prose = _has_own_text(element)
    touching = ""
    for child in element:
        name, content = name_of(child), _content(child)
        if name in _BLOCKS or (name in _CITATIONS and not is_prose):
            content = f"{_BREAK}{content}{_BREAK}"
        elif len(child):
            content = content.strip(" \t\n") if is_prose and not _has_own_text(child) else content
        # Emphasis may cover a part of a word, as in a superscript.
        if name != "emph" and _WORD_JOINT.fullmatch(touching + content[:1]):
            yield " "
        yield content
        yield _SPACE_BEFORE_PUNCTUATION.sub("", child.tail or "")
        touching = "" if child.tail else content[-1:]


def _joined_parts(element: Element, separator: str) -> str:
    """Return an EAD3 name or subject as one heading, such as `Johnson, W. H. (William Hugh), 1932-`."""
    heading = ""
    for part in element:
        if not (text := text_of(part)):
            continue
        if not heading:
            heading = text
        elif attribute(part, "localtype").lower() in ("fullerform", "fuller_form", "q"):
            heading += f" ({text.strip('(),')})"
        elif heading.endswith(separator.strip()) or text.startswith("("):
            heading += f" {text}"
        else:
            heading += separator + text
    return heading


def _has_own_text(element: Element) -> bool:
    return any(text and not text.isspace() for text in (element.text, *(child.tail for child in element)))
