"""Outline a JSON file's structure in bounded memory, to learn where its records are."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from dalod.core.errors import SourceError
from dalod.core.position import Position
from dalod.read.json.scanner import WINDOW, BadValue, JsonStream
from dalod.read.limits import MAX_DEPTH
from dalod.read.nested.flat_record import TOO_DEEP
from dalod.read.nested.outline import ANY_KEY, SAMPLES, Outline

_OUTLINE_DEPTH = 24
_ID_LIKE = re.compile(f"[0-9{ANY_KEY}]")


def survey(stream: JsonStream, node: Outline, depth: int = 0) -> Iterator[None]:
    """Consume the stream's next JSON value, and add its structure to the outline `node`.

    A large value is read in parts. The generator yields after each part, so that the caller can stop early.
    """
    first = stream.peek()
    try:
        add_to_outline(node, stream.value(WINDOW)[0], depth)
    except BadValue as bad:
        if first == "{" and node.listed and bad.fault.code != "record-too-large":
            if not stream.skip_object():
                raise stream.fatal(bad) from None
        elif first in ("{", "["):
            yield from _survey_parts(stream, node, first, depth)
        else:
            try:
                add_to_outline(node, stream.value()[0], depth)
            except BadValue:
                raise stream.fatal(bad) from None
    yield


def add_to_outline(node: Outline, value: Any, depth: int = 0) -> None:
    """Add the structure of a parsed value to a node of the outline."""
    if depth > _OUTLINE_DEPTH:
        node.has_text = True
    elif type(value) is tuple:
        node.count += 1
        if node.count <= SAMPLES:
            for key, member in value:
                add_to_outline(node.child(key), member, depth + 1)
            if len(dict(value)) < len(value):
                seen = set()
                for key, _ in value:
                    node.child(key).listed |= key in seen
                    seen.add(key)
    elif type(value) is list:
        node.listed = True
        for element in value:
            add_to_outline(node, element, depth + 1)
    elif value is not None and not node.children:
        node.has_text = True


def merge_keyed(node: Outline) -> None:
    """Rewrite the outline below `node`, so that an object of records keyed by id looks like a list.

    For `{"A1": {…}, "A2": {…}}`, the children `A1` and `A2` are merged into one child named `ANY_KEY`.
    """
    children = [child for child in node.children.values() if child.children or child.has_text]
    if node.children:
        node.has_text = False  # A stray value among objects does not make them text.
    if not node.listed and _are_keyed(children):
        merged = Outline(ANY_KEY)
        for child in children:
            merged.merge(child)
        merged.listed = True
        node.children = {ANY_KEY: merged}
    for child in node.children.values():
        if child.children:
            child.has_text = False
            if not node.listed:
                merge_keyed(child)


def _are_keyed(children: list[Outline]) -> bool:
    """Return whether sibling nodes look like records keyed by id, as in `{"A1": {…}, "A2": {…}}`."""
    if not children or not all(child.children for child in children):
        return False
    first = children[0].children.keys()
    if all(_ID_LIKE.search(child.name) for child in children):
        return len(children) == 1 or any(first & child.children.keys() for child in children[1:])
    return len(children) >= 3 and len(first) > 1 and all(child.children.keys() == first for child in children)


def _survey_parts(stream: JsonStream, node: Outline, first: str, depth: int) -> Iterator[None]:
    """Add a JSON list or object to the outline one member at a time, when it cannot be parsed whole."""
    if depth > MAX_DEPTH:
        raise SourceError(TOO_DEEP, Position(stream.file, stream.line()))
    if first == "[":
        node.listed = True
        for _ in stream.elements():
            yield from survey(stream, node, depth + 1)
    else:
        node.count += 1
        for key, _ in stream.members():
            yield from survey(stream, node.child(key), depth + 1)
