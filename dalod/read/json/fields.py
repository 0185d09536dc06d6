"""Flatten one JSON object into a record's fields."""

from __future__ import annotations

import json
import re
from functools import partial
from typing import Any

from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.records import RepetitionPath, SourceRecord
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH
from dalod.read.nested.flat_record import TOO_DEEP, Fields, Unreadable, add_cell, flat_record, shared_names

Pairs = tuple[tuple[str, Any], ...]
"""A parsed JSON object, as (key, value) pairs. A value is a str, a bool, None, a list or another object."""

_NOT_AN_OBJECT = gettext(
    'This is a bare value where a record should be. A JSON record is an object: {"field": "value"}.'
)
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}]', re.DOTALL)


def json_record(file: str, value: Any, line: int, text: str, key: str | None = None) -> SourceRecord:
    """Convert a parsed JSON value to a record, which is `broken` if the value is not an object.

    An object that is too large or too deep gives a `broken` record too. `text` is the value's JSON source,
    which starts at `line`. `key` is the record's key in a file of the form `{"A1": {…}, "A2": {…}}`, and is
    added as a field.
    """
    locate = partial(_line_of, text, line) if "\n" in text else None
    try:
        if type(value) is not tuple:
            raise Unreadable("not-a-record", _NOT_AN_OBJECT)
        if key is not None:
            value = (("_key" if "key" in dict(value) else "key", key), *value)
        plain = dict(value)
        if len(plain) == len(value) and len(text) <= MAX_CELL_CHARACTERS:
            values = list(plain.values())
            if {*map(type, values)} == {str}:
                names = shared_names(tuple(plain))
                return SourceRecord(file, line, "", "tree", names, values, len(text), (), locate)
        return flat_record(file, line, "tree", flatten_object(value), len(text), locate)
    except Unreadable as unreadable:
        return unreadable.record(file, line)


def flatten_object(pairs: Pairs) -> Fields:
    """Flatten a JSON object into fields. A nested value's field name is its path of keys, joined with `-`.

    >>> flatten_object((("size", (("height", "3"),)), ("note", None)))
    {'size-height': '3'}
    """
    fields: Fields = {}
    _add_object(fields, pairs, "", (), 1)
    return fields


def _add_object(fields: Fields, pairs: Pairs, prefix: str, path: RepetitionPath, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise Unreadable("too-deep", TOO_DEEP)
    if len(dict(pairs)) < len(pairs):
        pairs = _repeats_as_lists(pairs)
    for key, value in pairs:
        name = prefix + key
        if type(value) is str:
            if name not in fields:
                fields[name] = [(value, path, "")] if path else value
            elif type(cells := fields[name]) is list:
                cells.append((value, path, ""))
            else:
                add_cell(fields, name, (value, path, ""))
        elif value is not None:
            _add_value(fields, name, value, path, depth)


def _add_value(fields: Fields, name: str, value: Any, path: RepetitionPath, depth: int) -> None:
    if type(value) is list:
        if depth >= MAX_DEPTH:
            raise Unreadable("too-deep", TOO_DEEP)
        prefix = name + "-"
        for index, element in enumerate(value):
            if type(element) is tuple:
                _add_object(fields, element, prefix, (*path, index), depth + 2)
            elif element is not None:
                _add_value(fields, name, element, (*path, index), depth + 1)
    elif type(value) is tuple:
        _add_object(fields, value, name + "-", path, depth + 1)
    else:
        text = value if type(value) is str else "true" if value else "false"
        if path or name in fields:
            add_cell(fields, name, (text, path, ""))
        else:
            fields[name] = text


def _repeats_as_lists(pairs: Pairs) -> Pairs:
    """Return `pairs` with the values of each repeated key gathered into a list.

    JSON that was converted from XML often repeats keys.
    """
    by_key: dict[str, list[Any]] = {}
    for key, value in pairs:
        by_key.setdefault(key, []).append(value)
    return tuple((key, values if len(values) > 1 else values[0]) for key, values in by_key.items())


def _line_of(text: str, first_line: int, field: str) -> int:
    """Return the line number of `field` in a record's JSON `text`, or 0 if the field is not found.

    `first_line` is the line of the file at which `text` starts.
    """
    wanted = fold(field)
    keys: list[str] = []
    for token in _TOKEN.finditer(text):
        if token[0] == "{":
            keys.append("")
        elif token[0] == "}":
            keys.pop()
        elif token[2]:
            keys[-1] = json.loads(token[1], strict=False)
            if fold("-".join(keys)) == wanted:
                return first_line + text.count("\n", 0, token.start())
    return 0
