"""Turn a value that names an authority's entry into that entry's node."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from dalod.authority.description import EntryDescriber
from dalod.authority.entries import Authority, Entry
from dalod.authority.index import BRACKETED_ID, AuthorityIndex, name_key
from dalod.core.graphs import Node
from dalod.core.memo import Memo
from dalod.core.records import Cell
from dalod.mapping.clean_text import splitter
from dalod.mapping.field import Field

_BRACKET_AFTER_NAME = re.compile(r"(?<=\S)\s*" + BRACKETED_ID.pattern)


class EntryNodes:
    """The RDF nodes of one authority's entries, each built on first use, and an index of the entries."""

    def __init__(self, base: str, authority: Authority) -> None:
        self.index = AuthorityIndex(authority)
        self._entries = authority.entries
        self._describer = EntryDescriber(base, authority)
        self.by_term: dict[str, Entry] = {}
        """The entries whose nodes have been built so far, keyed by their IRIs as N-Triples terms."""
        self.nodes = Memo(self._nodes)
        """A cache that maps an entry's id to the entry's node, followed by its ancestors' nodes."""

    def _nodes(self, id: str) -> tuple[Node, ...]:
        entry = self._entries[id]
        term = self._describer.term(entry)
        self.by_term[term] = entry
        if entry.parent:
            return tuple(self._describer.nodes(entry).items())
        return ((term, self._describer.describe(entry)),)

    def is_named(self, entry: Entry, text: str) -> bool:
        """Return whether `text` is a name, a variant or the id of `entry`."""
        if text == entry.name or entry.id in self.index.lookup(text):
            return True
        return name_key(text) in map(name_key, (entry.name, *entry.also))

    def keeping_chosen_whole(self, split: Callable[[str], list[str]]) -> Callable[[str], list[str]]:
        """Return a function that splits a cell as `split` does, but never inside an entry's `NAME [ID]`.

        For example, `Turner, J. [P3]` is not split at its comma.
        """

        def split_around(text: str) -> list[str]:
            pieces, start = [""], 0

            def add(stretch: str) -> None:
                first, *rest = split(stretch)
                pieces[-1:] = [pieces[-1] + first, *rest]

            for bracket in BRACKETED_ID.finditer(text):
                if entry := self.index.entry(bracket[1].strip()):
                    before = text[start : bracket.start()].rstrip()
                    names = (name for name in (entry.name, *entry.also) if before.endswith(name))
                    before = before.removesuffix(max(names, key=len, default=""))
                    add(before)
                    pieces[-1] += text[start + len(before) : bracket.end()]
                    start = bracket.end()
            add(text[start:])
            return pieces

        return lambda text: split_around(text) if "[" in text or "［" in text else split(text)


def without_ids(
    cells: Sequence[str | tuple[Cell, ...]], is_id: Callable[[str], bool]
) -> Sequence[str | tuple[Cell, ...]]:
    """Return a column of cells without the bracketed ids of entries, so that `王明 [P12]` becomes `王明`.

    `is_id` tells whether the text in a bracket is an id. If no cell has a bracket, `cells` itself is returned.
    """
    try:
        whole = "".join(cells)  # type: ignore[arg-type]
    except TypeError:
        whole = "".join(
            cell if isinstance(cell, str) else "".join(each[0] for each in cell) for cell in cells
        )
    if "[" not in whole and "［" not in whole:
        return cells

    def reduced(text: str) -> str:
        return _BRACKET_AFTER_NAME.sub(lambda match: "" if is_id(match[1].strip()) else match[0], text)

    return [
        reduced(cell)
        if isinstance(cell, str)
        else tuple((reduced(text), path, tag) for text, path, tag in cell)
        for cell in cells
    ]


def without_listed_ids(field: Field, text: str) -> str:
    """Return `text` with `NAME [ID]` reduced to `NAME` if the field's `exclude` or `lookup` lists NAME.

    Otherwise those options would miss the name, and a name that they should hide would be published.
    """
    if not field.chosen_from or not (field.exclude or field.lookup):
        return text
    listed = {*field.exclude, *field.lookup}

    def reduced(match: re.Match[str]) -> str:
        before = text[: match.start()].strip()
        last = splitter(field.split)(before)[-1].strip() if field.split else before
        return "" if last in listed else match[0]

    return _BRACKET_AFTER_NAME.sub(reduced, text)
