"""The JSON-LD output format, with an embedded context and one node on each line.

A node's keys are in the order that streaming parsers need.
"""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from json.encoder import encode_basestring as quoted

from dalod.core.graphs import Terms
from dalod.core.item import TYPE
from dalod.core.terms import PREFIXES, abbreviate, datatype_of, language_of, text_of
from dalod.write.writer import RdfWriter

_AFTER_CLASSES = "\1"


class JsonLd(RdfWriter):
    """Writes JSON-LD, as one `@graph` of nodes."""

    head = f'{{"@context": {json.dumps(PREFIXES)},\n"@graph": ['.encode()
    tail = b"\n]}\n"
    separator = b","

    def statements(self, predicate: str, values: list[Terms]) -> str:
        """Return a JSON key and value for each tuple in `values`, with a NUL character between the tuples."""
        return "\0".join([_entry(predicate, terms) for terms in values])

    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject as a JSON object on a line of its own."""
        pairs = zip(terms, statements, strict=True)
        return [
            b',\n{%b"@id": %b%b}' % _around_id(quoted(text_of(term)).encode(), text) for term, text in pairs
        ]


def _around_id(identity: bytes, statements: bytes) -> tuple[bytes, bytes, bytes]:
    """Return a node's `@type` entry, its id and its other entries, in the order in which they are written."""
    classes, _, others = statements.rpartition(_AFTER_CLASSES.encode())
    return classes, identity, others


def _entry(predicate: str, values: Terms) -> str:
    if predicate == TYPE and all(value[0] == "<" for value in values):
        return f'"@type": {_one_or_list([_name(value) for value in values])}, {_AFTER_CLASSES}'
    return f", {_name(predicate)}: {_one_or_list([_value(value) for value in values])}"


def _one_or_list(values: list[str]) -> str:
    return values[0] if len(values) == 1 else f"[{', '.join(values)}]"


@lru_cache(maxsize=1024)
def _name(term: str) -> str:
    return quoted(abbreviate(term).strip("<>"))


def _value(term: str) -> str:
    if term[0] != '"':
        return f'{{"@id": {_name(term)}}}'
    text = quoted(text_of(term))
    if datatype := datatype_of(term):
        return f'{{"@type": {_name(datatype)}, "@value": {text}}}'
    return f'{{"@value": {text}, "@language": "{tag}"}}' if (tag := language_of(term)) else text
