"""Search an authority's entries by part of a name, and find the entries that may be duplicates."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from dalod.authority.candidates import CandidateFinder
from dalod.authority.description import life_date
from dalod.authority.entries import Authority, Entry, ancestors
from dalod.authority.index import AuthorityIndex, chosen, name_key
from dalod.store import authorities
from dalod.store.staff_view import StaffView
from dalod.workbench.corrections.near_duplicates import near_duplicates

_VARIANTS_SHOWN = 3


@dataclass(frozen=True)
class EntrySearch:
    """The indexes of one version of an authority. Each index is built when it is first used."""

    name: str
    version: str
    authority: Authority = field(compare=False)

    @cached_property
    def index(self) -> AuthorityIndex:
        """The index by which a record's value finds its entry."""
        return AuthorityIndex(self.authority)

    @cached_property
    def candidates(self) -> CandidateFinder:
        """The fuzzy index that scores the entries which a value may stand for."""
        return CandidateFinder(self.authority)

    def find(self, text: str) -> list[Entry]:
        """Return the entries that have `text` in a name or a variant, or all entries if `text` is blank.

        The entries that `text` names exactly come first, and then those with a name that starts with it.
        """
        entries, key = self.authority.entries, name_key(text)
        if not key:
            return list(entries.values())
        hits = [id for id, spellings in self._spellings.items() if key in spellings]
        hits.sort(key=lambda id: f"\1{key}" not in self._spellings[id])
        return [entries[id] for id in dict.fromkeys([*self.index.lookup(text), *hits])]

    def cell_text(self, entry: Entry, separators: tuple[str, ...] = ()) -> str:
        """Return the text to put in a record's field so that the field links to `entry`.

        The text is the entry's name. It is `NAME [ID]` if another entry has the same name, or if the name
        contains one of the field's `separators`.
        """
        is_enough = self.index.lookup(entry.name) == (entry.id,)
        return (
            entry.name if is_enough and not any(each in entry.name for each in separators) else chosen(entry)
        )

    def about(self, entry: Entry) -> str:
        """Return what distinguishes `entry` from its namesakes: its life dates, its ancestors and variants."""
        dash = " – " if "-" in entry.born + entry.died else "–"
        life = f"{entry.born}{dash}{entry.died}".strip() if entry.born or entry.died else ""
        above = " › ".join(reversed([each.name for each in ancestors(self.authority, entry)]))
        return " · ".join(filter(None, (life, above, " / ".join(entry.also[:_VARIANTS_SHOWN]))))

    @cached_property
    def duplicates(self) -> list[list[Entry]]:
        """The groups of entries whose names are the same or nearly so.

        A group is left out if each of its entries has a different year of birth or a different parent.
        """
        by_key: dict[str, list[Entry]] = defaultdict(list)
        for entry in self.authority.entries.values():
            by_key[name_key(entry.name)].append(entry)
        by_name = {some[0].name: some for some in by_key.values()}
        groups = [
            [entry for name in (*near.alike, *near.similar) for entry in by_name.pop(name)]
            for near in near_duplicates(tuple(by_name))
        ]
        groups += (some for some in by_name.values() if len(some) > 1)
        return [
            group
            for group in groups
            if len({(life_date(each.born)[1].edtf[:4], each.parent) for each in group} - {("", "")})
            < len(group)
        ]

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """Each entry's normalised names and variants as one text, with U+0001 before each name, by id."""
        entries = self.authority.entries
        texts = (
            "\1".join(("", each.name, *each.also, *(name for _, name in each.labels))).replace("\0", "")
            for each in entries.values()
        )
        # Folding one long text is many times as fast as folding each name.
        return dict(zip(entries, name_key("\0".join(texts)).split("\0"), strict=False))


def search_of(view: StaffView, name: str) -> EntrySearch:
    """Return the indexes of the store's authority `name`, which are cached until the authority changes."""
    return _first_equal(EntrySearch(name, authorities.version(view, name), authorities.get(view, name)))


@lru_cache(maxsize=6)
def _first_equal(search: EntrySearch) -> EntrySearch:
    """Return the cached `EntrySearch` with the same name and version as `search`, or else cache `search`."""
    return search
