"""JSON-LD with its context inside, one node a line, and its keys in the order that streaming parsers need."""

import json
from json.encoder import encode_basestring as quoted

from dalod.item import TYPE
from dalod.memo import Memo
from dalod.terms import PREFIXES, Description, abbreviate, datatype_of, language_of, text_of
from dalod.write.writer import RdfWriter, Settings


class JsonLd(RdfWriter):
    ending = ".jsonld"
    head = f'{{"@context": {json.dumps(PREFIXES)},\n"@graph": ['.encode()
    tail = b"\n]}\n"
    separator = b","

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._entries = Memo(_entry)

    def subject(self, term: str, description: Description) -> str:
        identity = f'"@id": {quoted(text_of(term))}'
        classes = [self._entries[TYPE, description[TYPE]]] if TYPE in description else []
        others = [self._entries[entry] for entry in description.items() if entry[0] != TYPE]
        return f",\n{{{', '.join([*classes, identity, *others])}}}"


def _entry(statement: tuple[str, tuple[str, ...]]) -> str:
    predicate, values = statement
    if predicate == TYPE and all(value[0] == "<" for value in values):
        key, written = '"@type"', [_name(value) for value in values]
    else:
        key, written = _name(predicate), [_value(value) for value in values]
    return f"{key}: {written[0]}" if len(written) == 1 else f"{key}: [{', '.join(written)}]"


def _name(term: str) -> str:
    return quoted(abbreviate(term).strip("<>"))


def _value(term: str) -> str:
    if term[0] != '"':
        return f'{{"@id": {_name(term)}}}'
    text = quoted(text_of(term))
    if datatype := datatype_of(term):
        return f'{{"@type": {_name(datatype)}, "@value": {text}}}'
    return f'{{"@value": {text}, "@language": "{tag}"}}' if (tag := language_of(term)) else text
