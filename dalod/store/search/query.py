"""Search the public records: find the matches, sort them, and count them by facet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from dalod.store.public_view import PublicView, Record
from dalod.store.search.bitsets import RecordSet, Tally, members, union
from dalod.store.search.facet_cache import FacetData, Hits, LabelPath
from dalod.store.search.text_index import SLOT_BITS, SLOT_MASK, SLOTS, WordTable
from dalod.store.search.tokens import PAUSES, fold, words

Order = Literal["relevance", "oldest", "newest"]

_TERM = re.compile(rf'["“「『]([^"”」』]*)["”」』]|([^\s"“「『{PAUSES}]+)')
_PREFIX_FROM = 4
"""The least length at which a search word also matches the longer words that start with it."""
_TIERS = {"title": 0, "creator": 1, "subject": 1, "identifier": 1}
"""The rank of a match in each Dublin Core element, as an index into `Hits`. Unlisted elements rank last."""
_REMEMBERED_FROM = 500
_REMEMBERED_BYTES = 64 << 20


class Phrase(NamedTuple):
    """Words that a record must have next to each other. An exact phrase was typed in quotes."""

    words: tuple[str, ...]
    element: str = ""
    """The Dublin Core element to search in, such as `title`, or '' for all elements."""
    exact: bool = False

    @property
    def open_ended(self) -> bool:
        """Whether the last word also matches longer words that start with it."""
        return not self.exact and len(self.words[-1]) >= _PREFIX_FROM


def phrases(text: str, element: str = "") -> list[Phrase]:
    """Split the text of a search into phrases.

    Spaces and separators such as commas divide the text, except within quotes. There are no other operators.

    >>> [(each.words, each.exact) for each in phrases('青花，OR* "blue vase"')]
    [(('青', '花'), False), (('or',), False), (('blue', 'vase'), True)]
    """
    found = (
        Phrase(tuple(words(quoted or bare)), element, bool(quoted))
        for quoted, bare in _TERM.findall(fold(text))
    )
    return [phrase for phrase in dict.fromkeys(found) if phrase.words]


@dataclass(frozen=True)
class Query:
    """The phrases and filters of a search. A record must meet them all."""

    phrases: Sequence[Phrase] = ()
    collection: int | None = None
    type: str = ""
    category: LabelPath = ()
    first_day: int | None = None
    last_day: int | None = None
    illustrated: bool = False
    """Whether a record must have a public picture."""


class SearchResult:
    """The records that match a query, to be paged through and counted by facet."""

    def __init__(self, view: PublicView, facet_data: FacetData, query: Query) -> None:
        self._view = view
        self.facet_data = facet_data
        self.query = query
        bits = in_title = in_headings = self._filtered()
        for phrase in query.phrases:
            if bits:
                hits = self._hits(phrase)
                bits &= hits.anywhere
                # A phrase that was asked for in one element says nothing of the order.
                in_title &= hits.anywhere if phrase.element else hits.in_title
                in_headings &= hits.anywhere if phrase.element else hits.in_headings
        self.bits = bits
        self.count = bits.bit_count()
        self.illustrated = bits & facet_data.illustrated
        """The bitset of the matching records that have a public picture."""
        self._tiers = (in_title, in_headings ^ in_title, bits ^ in_headings)
        self._tally = Tally(bits, facet_data.size)

    def records(self, skip: int, count: int, order: Order = "relevance") -> list[Record]:
        """Return one page of the matching records."""
        return self._view.records_with_serials(list(islice(self._serials(skip, order), count)))

    def showpieces(self, count: int) -> list[Record]:
        """Return up to `count` of the matching records that have pictures, evenly spread among those records."""
        total = self.illustrated.bit_count()
        ranks = sorted({total * step // count for step in range(count)}) if total else []
        return self._view.records_with_serials([next(members(self.illustrated, rank)) for rank in ranks])

    def collections(self) -> list[tuple[int, int]]:
        """Return each collection's number with its count of matches, the largest first."""
        counts = (
            (number, (self.bits & bits).bit_count()) for number, bits in self.facet_data.collections.items()
        )
        return sorted((pair for pair in counts if pair[1]), key=lambda pair: -pair[1])

    def types(self) -> list[tuple[str, int]]:
        """Return each type with its count of matches, the largest first."""
        return self._counts(self.facet_data.types)

    def branches(self, path: LabelPath) -> list[tuple[str, int]]:
        """Return (name, count of matches) for each direct subcategory of `path`, the largest count first."""
        return self._counts(self.facet_data.categories.get(path, {}))

    def _counts(self, groups: dict[str, RecordSet]) -> list[tuple[str, int]]:
        counts = zip(groups, map(self._tally, groups.values()), strict=True)
        return sorted((pair for pair in counts if pair[1]), key=lambda pair: (-pair[1], pair[0]))

    def _filtered(self) -> int:
        facet_data, query = self.facet_data, self.query
        bits = (
            facet_data.everything
            if query.collection is None
            else facet_data.collections.get(query.collection, 0)
        )
        chosen = [facet_data.types.get(query.type)] if query.type else []
        if query.category:
            chosen.append(facet_data.categories.get(query.category[:-1], {}).get(query.category[-1]))
        for group in chosen:
            bits &= union([group] if group else [], facet_data.size)
        if query.illustrated:
            bits &= facet_data.illustrated
        if query.first_day is not None or query.last_day is not None:
            bits &= facet_data.within(query.first_day, query.last_day)
        return bits

    def _hits(self, phrase: Phrase) -> Hits:
        facet_data = self.facet_data
        # A word never holds a quote, so this is always one phrase to FTS5.
        match = f'"{" ".join(phrase.words)}"{"*" * phrase.open_ended}'
        if known := facet_data.phrases.get((phrase.element, match)):
            return known
        own, labels = (
            self._rows("words", match, phrase.element),
            self._rows("label_words", match, phrase.element),
        )
        title, headings, rest = (
            union(filter(None, map(facet_data.texts.get, numbers)), facet_data.size, serials)
            for serials, numbers in zip(own, labels, strict=True)
        )
        hits = Hits(title, title | headings, title | headings | rest)
        if len(facet_data.phrases) * facet_data.size * len(hits) // 8 > _REMEMBERED_BYTES:
            facet_data.phrases.clear()
        if hits.anywhere.bit_count() >= _REMEMBERED_FROM:
            facet_data.phrases[phrase.element, match] = hits
        return hits

    def _rows(self, table: WordTable, match: str, element: str) -> list[list[int]]:
        """Return the numbers of the records or labels that match an FTS5 phrase, in three lists.

        The lists are for matches in the title; in the creator, subject or identifier; and in any other
        element.
        """
        tiers: list[list[int]] = [[], [], []]
        by_slot = [tiers[_TIERS.get(name, -1)] for name in SLOTS]
        for row in self._view.text_index.matching_rows(table, match, element):
            by_slot[row & SLOT_MASK].append(row >> SLOT_BITS)
        return tiers

    def _serials(self, skip: int, order: Order) -> Iterator[int]:
        facet_data = self.facet_data
        if order != "relevance":
            dated = self.bits & facet_data.dated
            parts = [
                (dated, facet_data.latest if order == "newest" else facet_data.earliest),
                (self.bits ^ dated, None),
            ]
        else:
            # Shorter titles rank first, since the search words make up more of them.
            by_title = any(phrase.element in ("", "title") for phrase in self.query.phrases)
            first, *others = self._tiers
            parts = [
                (first, facet_data.title_length if by_title else None),
                *((tier, None) for tier in others),
            ]
        for bits, numbers in parts:
            count = bits.bit_count()
            if skip < count:
                for tie, passed in (
                    numbers.in_order(bits, skip, order == "newest") if numbers else [(bits, skip)]
                ):
                    yield from members(tie, passed)
            skip = max(0, skip - count)
