"""Split the text of a search into phrases, and find the public records that match each phrase."""

import re
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from dalod.store.public_view import PublicView
from dalod.store.search.bitsets import union
from dalod.store.search.facet_cache import FacetData, Hits
from dalod.store.search.plurals import other_numbers
from dalod.store.search.text_index import SLOT_BITS, SLOT_MASK, SLOTS, WordTable
from dalod.store.search.tokens import PAUSES, kindred, normalise, words

TERM = re.compile(rf'["“「『]([^"”」』]*)["”」』]|([^\s"“「『{PAUSES}]+)')
"""One phrase of a search's text. Group 1 is a phrase in quotes, and group 2 is a phrase without them."""
_PREFIX_FROM = 4
"""The least length at which a search word also matches the longer words that start with it."""
_TIERS = {"title": 0, "creator": 1, "subject": 1, "identifier": 1}
"""The rank of a search match in each listed Dublin Core element, as an index into `Hits`.

Rank 0 is the best. A match in any other element ranks last.
"""
_MOST_WORDS = 600
"""The most words in all the spellings of one phrase together, which bounds the time that the phrase takes."""
_REMEMBERED_FROM = 500
_REMEMBERED_BYTES = 64 << 20


class Phrase(NamedTuple):
    """Words that a record must have next to each other. An exact phrase was typed in quotes."""

    words: tuple[str, ...]
    element: str = ""
    """The Dublin Core element to search in, such as `title`, or '' for all of a record's public text."""
    exact: bool = False

    @property
    def open_ended(self) -> bool:
        """Whether the last word also matches longer words that start with it."""
        return not self.exact and len(self.words[-1]) >= _PREFIX_FROM

    @property
    def other_endings(self) -> tuple[str, ...]:
        """The singulars and plurals that may replace the last word. An exact phrase has none."""
        return () if self.exact else other_numbers(self.words[-1])


def phrases(text: str, element: str = "") -> list[Phrase]:
    """Split the text of a search into phrases.

    Spaces and separators such as commas divide the text, except within quotes. There are no other operators.

    >>> [(each.words, each.exact) for each in phrases('青花，OR* "blue vase"')]
    [(('青', '花'), False), (('or',), False), (('blue', 'vase'), True)]
    """
    found = (
        Phrase(tuple(words(quoted or bare)), element, bool(quoted))
        for quoted, bare in TERM.findall(normalise(text))
    )
    return [phrase for phrase in dict.fromkeys(found) if phrase.words]


def hits_of(view: PublicView, facet_data: FacetData, phrase: Phrase) -> Hits:
    """Return the public records that match a phrase, in three sets by rank.

    Some characters are different words that simplified Chinese writes alike, such as 后 and 後. Records that
    have the phrase as typed rank above records that have it only with the other character. A phrase in quotes
    finds the second group only if the first group is empty.
    """
    typed, *others = _spellings(phrase)
    hits = _hits(view, facet_data, _expression(phrase, [typed]), phrase.element)
    if not others or (phrase.exact and hits.anywhere):
        return hits
    loose = _hits(view, facet_data, _expression(phrase, others), phrase.element)
    if not hits.anywhere:
        return loose
    anywhere = hits.anywhere | loose.anywhere
    return hits if anywhere == hits.anywhere else Hits(hits.in_title, hits.anywhere, anywhere)


def occurs(view: PublicView, phrase: Phrase) -> bool:
    """Return whether any public record matches a phrase. This is faster than `hits_of`."""
    return view.text_index.has_match(_expression(phrase, _spellings(phrase)), phrase.element)


def _spellings(phrase: Phrase) -> list[tuple[str, ...]]:
    """Return a limited number of spellings of a phrase, each as a tuple of words, with the typed one first.

    The other spellings swap characters that simplified Chinese writes alike, such as 后 and 後.
    """
    choices, size = [], len(phrase.words)
    for word in phrase.words:
        forms = kindred(word)
        choices.append(forms if size * len(forms) <= _MOST_WORDS else (word,))
        size *= len(choices[-1])
    return list(product(*choices))


def _expression(phrase: Phrase, spellings: Iterable[tuple[str, ...]]) -> str:
    """Return the FTS5 query for any of a phrase's `spellings`, in the singular or the plural."""
    star = "*" * phrase.open_ended
    endings = [each for each in phrase.other_endings if not (star and each.startswith(phrase.words[-1]))]
    # A word never holds a quote, so each of these is one phrase to FTS5.
    return " OR ".join(
        f'"{" ".join([*start, ending])}"{star if ending == last else ""}'
        for *start, last in spellings
        for ending in (last, *endings)
    )


def _hits(view: PublicView, facet_data: FacetData, match: str, element: str) -> Hits:
    """Return the records that match an FTS5 query, in one element or, for '', in any text."""
    if known := facet_data.phrases.get((element, match)):
        return known
    own, labels = _rows(view, "words", match, element), _rows(view, "label_words", match, element)
    title, headings, rest = (
        union(filter(None, map(facet_data.texts.get, numbers)), facet_data.size, serials)
        for serials, numbers in zip(own, labels, strict=True)
    )
    hits = Hits(title, title | headings, title | headings | rest)
    if len(facet_data.phrases) * facet_data.size * len(hits) // 8 > _REMEMBERED_BYTES:
        facet_data.phrases.clear()
    if hits.anywhere.bit_count() >= _REMEMBERED_FROM:
        facet_data.phrases[element, match] = hits
    return hits


def _rows(view: PublicView, table: WordTable, match: str, element: str) -> list[list[int]]:
    """Return the numbers of the records or labels that match an FTS5 query, in three lists.

    The lists are for matches in the title; in the creator, subject or identifier; and in any other text.
    """
    tiers: list[list[int]] = [[], [], []]
    by_slot = [tiers[_TIERS.get(name, -1)] for name in SLOTS]
    for row in view.text_index.matching_rows(table, match, element):
        by_slot[row & SLOT_MASK].append(row >> SLOT_BITS)
    return tiers
