"""Find an authority's entries by a name, a variant or an id."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import TypeVar

from dalod.authority.bundled import NAME_FINDERS
from dalod.authority.description import entry_iri as entry_iri
from dalod.authority.description import entry_nodes as entry_nodes
from dalod.authority.entries import Authority, Entry, ancestors
from dalod.core.character_variants import fold_characters
from dalod.core.field_names import fold

T = TypeVar("T")

BRACKETED_ID = re.compile(r"[\[［]([^\[\]［］]+)[\]］]")
"""A pattern that matches the bracketed id after an entry's name, as in `王明 [P12]`. Group 1 is the id."""

_BETWEEN_PLACES = " ,，、/／>-"
_LONGEST_ADDRESS = 60
_fold = fold.__wrapped__  # Names seldom recur, and would only push the fields' names out of the cache.


def name_key(text: str) -> str:
    """Return a key for comparing names that ignores case, width, spaces and variant Chinese characters.

    >>> name_key("張大千") == name_key("张 大千"), name_key("Ｔurner") == name_key("TURNER")
    (True, True)
    """
    return fold_characters(_fold(text))


def chosen(entry: Entry) -> str:
    """Return `NAME [ID]`, the cell text that identifies `entry` even if other entries share its name.

    >>> chosen(Entry("P12", "王明"))
    '王明 [P12]'
    """
    return f"{entry.name} [{entry.id}]"


def _by_key(keys: Sequence[str], values: Sequence[T]) -> dict[str, tuple[T, ...]]:
    """Group `values` by the key at the same index of `keys`, in order and without repeats.

    >>> _by_key(["a", "b", "a", "b"], [1, 2, 3, 2])
    {'a': (1, 3), 'b': (2,)}
    """
    grouped: dict[str, tuple[T, ...]] = dict(zip(keys, zip(values), strict=True))
    if len(grouped) < len(keys):
        shared: dict[str, dict[T, None]] = {key: {} for key, count in Counter(keys).items() if count > 1}
        for key, value in compress(zip(keys, values, strict=True), map(shared.__contains__, keys)):
            shared[key][value] = None
        grouped.update(zip(shared, map(tuple, shared.values()), strict=True))
    return grouped


class AuthorityIndex:
    """An index of one authority's entries by their spellings. It is built at the first look-up.

    >>> entries = [Entry("1", "范寬"), Entry("2", "範寬"), Entry("3", "張大千", ("張爰",))]
    >>> index = AuthorityIndex(Authority("people", "agent", {entry.id: entry for entry in entries}))
    >>> index.lookup("张爰"), index.lookup("范寬"), index.lookup("范宽"), index.lookup("范宽 [2]")
    (('3',), ('1',), ('1', '2'), ('2',))
    """

    def __init__(self, authority: Authority) -> None:
        self.authority = authority
        self._find_bundled = NAME_FINDERS.get(authority.name)

    def lookup(self, text: str) -> tuple[str, ...]:
        """Return the ids of the entries that a cell's `text` may mean. Several ids mean that it is ambiguous.

        The text is a chosen entry (`NAME [ID]`), a name, a variant or an id. A place's name may follow the
        name of a place that contains it, as in 臺北市中正區.
        """
        if entry := self.split_chosen(text)[1]:
            return (entry.id,)
        if found := self.named(text):
            return found
        if entry := self.entry(text.strip()):
            return (entry.id,)
        return self._after_ancestor(text) if self.authority.type == "place" else ()

    def named(self, text: str) -> tuple[str, ...]:
        """Return the ids of the entries that have `text` as a name or a variant.

        Simplified and variant characters are folded only if no entry is written with the text's own
        characters, because folding joins different names, such as 范寬 and 範寬.
        """
        if self._find_bundled and (found := self._find_bundled(text)):
            return tuple(id for id in found if id in self.authority.entries)
        key = _fold(text)
        return self._by_spelling.get(key) or self._by_folded_spelling.get(fold_characters(key), ())

    def lookup_path(self, labels: Sequence[str], join: str = "-") -> tuple[str, ...]:
        """Return the ids of the entries that a path of `labels`, top level first, may mean.

        The last label names the entry. If the entry has a parent, the label before must name an ancestor.
        The whole path may also be a variant, with `join` between its labels.
        """
        if len(labels) < 2:
            return self.lookup(labels[0]) if labels else ()
        if entry := self.split_chosen(labels[-1])[1]:
            return (entry.id,)
        if whole := self.named(join.join(labels)) or self.named("".join(labels)):
            return whole
        found, entries = self.lookup(labels[-1]), self.authority.entries
        above = (found and self.lookup_path(labels[:-1], join)) or ()
        within = tuple(id for id in found if self.is_under(id, above))
        return within or tuple(id for id in found if not entries[id].parent and not above)

    def entry(self, id: str) -> Entry | None:
        """Return the entry that has this id or IRI, or that the id was merged into, or else None."""
        entries, merged = self.authority.entries, self.authority.merged
        for _ in range(len(merged)):
            if id in entries or id not in merged:
                break
            id = merged[id]
        return entries.get(id) or (self._by_iri.get(id) if ":" in id else None)

    def split_chosen(self, text: str) -> tuple[str, Entry | None]:
        """Split a text such as `王明 [P12]` into (name, the entry with that id).

        Return (`text`, None) if the text does not end with an entry's id in brackets.
        """
        if text.endswith(("]", "］")):
            # An id may itself hold a bracket, so each opening bracket is tried.
            for opening in re.finditer(r"[\[［]", text):
                if entry := self.entry(text[opening.end() : -1].strip()):
                    return text[: opening.start()].strip() or entry.name, entry
        return text, None

    def is_under(self, id: str, above: Iterable[str]) -> bool:
        """Return whether the entry with this `id` has an ancestor whose id is in `above`."""
        return not {each.id for each in ancestors(self.authority, self.authority.entries[id])}.isdisjoint(
            above
        )

    def _after_ancestor(self, text: str) -> tuple[str, ...]:
        """Return the ids of the places that `text` names after one of their ancestors.

        For example, 臺北市中正區 means the 中正區 that is in 臺北市.
        """
        for start in range(1, len(text) if len(text) <= _LONGEST_ADDRESS else 0):
            if found := self.named(text[start:]):
                above = self.lookup(text[:start].rstrip(_BETWEEN_PLACES))
                if within := tuple(id for id in found if self.is_under(id, above)):
                    return within
        return ()

    @cached_property
    def _spellings(self) -> tuple[str, list[str]]:
        """A pair of all names as one text, and the list of each name's entry id.

        The names include variants, and are normalised by `fold` and joined by NULs.
        """
        entries = self.authority.entries.values()
        names, ids = [entry.name for entry in entries], list(self.authority.entries)
        names += [name for entry in entries for name in entry.also]
        ids += [entry.id for entry in entries for _ in entry.also]
        names += [name for entry in entries for _, name in entry.labels]
        ids += [entry.id for entry in entries for _ in entry.labels]
        # Folding one long text is many times as fast as folding each name.
        whole = "\0".join(names)
        if whole.count("\0") >= len(names):
            whole = "\0".join(name.replace("\0", "") for name in names)
        return _fold(whole), ids

    @cached_property
    def _by_spelling(self) -> dict[str, tuple[str, ...]]:
        keys, ids = self._spellings
        return _by_key(keys.split("\0"), ids) if ids else {}

    @cached_property
    def _by_folded_spelling(self) -> dict[str, tuple[str, ...]]:
        keys, ids = self._spellings
        folded = fold_characters(keys)
        return self._by_spelling if folded == keys else _by_key(folded.split("\0"), ids)

    @cached_property
    def _by_iri(self) -> dict[str, Entry]:
        return {entry.iri: entry for entry in self.authority.entries.values() if entry.iri}
