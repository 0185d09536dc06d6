"""Convert an authority entry to and from cells of text, for its edit form and its workbook row.

A cell's key is an attribute of `Entry` such as `born`, `name@en` for a name in another language, `<IRI>` for
a further published value, or `private:HEADING` for a note. A cell has one value on each line.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from hashlib import blake2b
from typing import Any

from dalod.authority.entries import Authority, Entry
from dalod.authority.spec import DEFAULT_SEPARATORS
from dalod.core.messages import Text, gettext, pgettext, verbatim
from dalod.core.terms import FORBIDDEN, abbreviate
from dalod.write.vocabulary import name_of, vocabulary

EntryCells = dict[str, str]

NOTE, LABEL = "private:", "name@"
HEADINGS = {
    "id": pgettext("of an authority's entry", "Id"),
    "name": pgettext("of an authority's entry", "Name"),
    "also": gettext("Other names"),
    "born": gettext("Born"),
    "died": gettext("Died"),
    "parent": gettext("Broader entry"),
    "latitude": gettext("Latitude"),
    "longitude": gettext("Longitude"),
    "same_as": gettext("Outside links"),
}
_KEYS_OF_TYPE = {"agent": ("born", "died"), "place": ("parent", "latitude", "longitude"), "term": ("parent",)}
_BETWEEN = {
    "also": re.compile("|".join(map(re.escape, DEFAULT_SEPARATORS))),
    "same_as": re.compile(r"[\s|；、，]+|[;,](?=\s|$|https?:)"),
}
_PAIRS = {"labels": LABEL + "{}", "details": "<{}>", "notes": NOTE + "{}"}
"""The format of the cell keys, such as `<{}>`, for each `Entry` attribute made of (name, text) pairs."""


def tidied(text: str) -> str:
    """Return a cell's text without forbidden characters, empty lines and spaces around its lines."""
    return "\n".join(filter(None, (FORBIDDEN.sub("", line).strip() for line in text.splitlines())))


def cells_of(entry: Entry) -> EntryCells:
    """Return the cells of `entry` that are not empty.

    >>> cells_of(Entry("P1", "張大千", ("張爰", "季爰"), notes=(("電話", "02"),)))
    {'id': 'P1', 'name': '張大千', 'also': '張爰\\n季爰', 'private:電話': '02'}
    """
    cells = {key: getattr(entry, key) for key in HEADINGS}
    cells |= {key: "\n".join(cells[key]) for key in _BETWEEN}
    for attribute, pattern in _PAIRS.items():
        for name, text in getattr(entry, attribute):
            key = pattern.format(name)
            cells[key] = f"{cells.get(key, '')}\n{text}"
    return {key: tidy for key, text in cells.items() if text and (tidy := tidied(text))}


def with_cells(entry: Entry, cells: EntryCells) -> Entry:
    """Return `entry` with the values in `cells`. A value whose cell is absent or unchanged stays as it is."""
    had = cells_of(entry)
    for key, typed in cells.items():
        if (text := tidied(typed)) == had.get(key, ""):
            continue
        changes: dict[str, Any] = {}
        if key in _BETWEEN:
            old = getattr(entry, key)
            lines = ([line] if line in old else _BETWEEN[key].split(line) for line in text.splitlines())
            changes[key] = tuple(dict.fromkeys(filter(None, (one.strip() for line in lines for one in line))))
        elif key in HEADINGS:
            changes[key] = " ".join(text.split())
        for attribute, pattern in _PAIRS.items():
            if match := re.fullmatch(pattern.format("(.+)"), key, re.DOTALL):
                kept = [pair for pair in getattr(entry, attribute) if pair[0] != match[1]]
                changes[attribute] = (*kept, *((match[1], line) for line in text.splitlines()))
        entry = entry._replace(**changes)
    return entry


def keys_of(authority: Authority, properties: Iterable[str] = ()) -> list[str]:
    """Return the keys of the cells that suit an authority's type, or that any of its entries fills.

    `properties` are further properties, as `<IRI>`, that get a cell even if no entry has a value for them.
    """
    entries, suited = (
        authority.entries.values(),
        ("id", "name", "also", "same_as", *_KEYS_OF_TYPE[authority.type]),
    )
    keys = [key for key in HEADINGS if key in suited or any(getattr(each, key) for each in entries)]
    keys += [] if authority.language.startswith("en") else [LABEL + "en"]
    for attribute, pattern in _PAIRS.items():
        keys += properties if attribute == "details" else ()
        keys += map(pattern.format, {name: 0 for each in entries for name, _ in getattr(each, attribute)})
    return list(dict.fromkeys(keys))


def heading(key: str) -> Text:
    """Return the label of the cell `key`, for a page."""
    if key.startswith(LABEL):
        return gettext("Name ({language})").format(language=key.removeprefix(LABEL))
    if key.startswith("<"):
        return name_of(key) if key in vocabulary("cdwa") else verbatim(abbreviate(key))
    return HEADINGS.get(key) or verbatim(key.removeprefix(NOTE))


def fingerprint(*rows: EntryCells) -> str:
    """Return a hash of the non-empty cells in `rows`, for detecting that an entry has since changed."""
    filled = [sorted((key, tidy) for key, text in row.items() if (tidy := tidied(text))) for row in rows]
    return "v" + blake2b(repr(filled).encode(), digest_size=6).hexdigest()
