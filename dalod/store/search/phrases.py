"""Split the text of a search into phrases, and find the public records that match each phrase."""

import re
from typing import NamedTuple

from dalod.store.public_view import PublicView
from dalod.store.search.bitsets import union
from dalod.store.search.facet_cache import FacetData, Hits
from dalod.store.search.text_index import SLOT_BITS, SLOT_MASK, SLOTS, WordTable
from dalod.store.search.tokens import PAUSES, fold, words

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


def hits_of(view: PublicView, facet_data: FacetData, phrase: Phrase) -> Hits:
    """Return the public records that match a phrase, grouped by where they match."""
    # A word never holds a quote, so this is always one phrase to FTS5.
    match = f'"{" ".join(phrase.words)}"{"*" * phrase.open_ended}'
    if known := facet_data.phrases.get((phrase.element, match)):
        return known
    own, labels = (
        _rows(view, "words", match, phrase.element),
        _rows(view, "label_words", match, phrase.element),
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


def _rows(view: PublicView, table: WordTable, match: str, element: str) -> list[list[int]]:
    """Return the numbers of the records or labels that match an FTS5 phrase, in three lists.

    The lists are for matches in the title; in the creator, subject or identifier; and in any other
    element.
    """
    tiers: list[list[int]] = [[], [], []]
    by_slot = [tiers[_TIERS.get(name, -1)] for name in SLOTS]
    for row in view.text_index.matching_rows(table, match, element):
        by_slot[row & SLOT_MASK].append(row >> SLOT_BITS)
    return tiers
