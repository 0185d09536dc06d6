"""Reword a search that matches nothing, by splitting its words or correcting their spelling.

A rewording is made only by splitting or editing what the visitor typed, and is offered only if public records
match it now. So a suggestion cannot reveal stored text, or the normalised form of a character.
"""

import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from string import ascii_lowercase

from dalod.store.public_view import PublicView
from dalod.store.search.phrases import TERM, Phrase, hits_of, occurs, phrases
from dalod.store.search.query import SearchResult
from dalod.store.search.tokens import WORD, words

_MOST_CHANGES = 3
"""The most phrases of one search that are reworded. With the limits below, this bounds the time taken."""
_LONGEST = 24
"""The most characters in a run of Chinese that is split, and the most letters in a word that is corrected."""
_MOST_CHOICES = 8
_SHORTEST_MISSPELT = 4
_SHORTEST_HALF = 3
_PARTICLES = frozenset("的之與与和及の")
"""Characters that join the words of a Chinese or Japanese phrase, and that a split may leave out."""

_Words = tuple[str, ...]


def reworded(view: PublicView, found: SearchResult, texts: Mapping[str, str]) -> dict[str, str] | None:
    """Return a rewording of the search `texts` that matches some records, or None if no rewording is found.

    `found` is the empty result, whose filters still apply. `texts` has what was typed for each Dublin Core
    element, and under '' what was typed for all text. A phrase in quotes is never changed, and no word is
    left out but a particle such as 的.
    """
    facet_data = found.facet_data
    bits = SearchResult(view, facet_data, replace(found.query, phrases=())).bits
    typed = {
        element: [match[0] for match in TERM.finditer(unicodedata.normalize("NFKC", text))]
        for element, text in texts.items()
    }
    asked = [
        (term, phrase, hits_of(view, facet_data, phrase).anywhere)
        for element, terms in typed.items()
        for term in dict.fromkeys(terms)
        for phrase in phrases(term, element)
    ]
    # The phrases that are least likely to change come first, and so guide the choices for the other phrases.
    asked.sort(key=lambda each: (not each[1].exact, not each[2], len(each[1].words)))
    changes: dict[tuple[str, str], str] = {}
    for term, phrase, matching in asked:
        if not bits & matching:
            if not bits or phrase.exact or len(changes) == _MOST_CHANGES:
                return None
            # A word that some record has is no misspelling.
            choices = _splits(view, term, phrase.element) or ([] if matching else _corrections(view, phrase))
            tried = []
            for parts in choices[:_MOST_CHOICES]:
                left = bits
                for part in phrases(" ".join(parts), phrase.element):
                    left = left and left & hits_of(view, facet_data, part).anywhere
                tried.append((left, parts))
            # Of two corrections, the commoner word wins. Splits are already in order.
            if len(phrase.words) == 1:
                tried.sort(key=lambda each: (len(each[1]), -each[0].bit_count()))
            matching, parts = next((each for each in tried if each[0]), (0, ()))
            if not matching:
                return None
            changes[phrase.element, term] = " ".join(parts)
        bits &= matching
    if not changes:
        return None
    return {
        element: " ".join(changes.get((element, term), term) for term in terms)
        for element, terms in typed.items()
    }


def _splits(view: PublicView, term: str, element: str) -> list[_Words]:
    """Return the best ways to cut a typed phrase into parts that each occur in some public record.

    Ways with fewer single characters come first, then ways with fewer parts, and then longer first parts.
    """
    spans = [match.span() for match in WORD.finditer(term)]
    # The pieces of a number such as NSK-0496 would find unrelated records.
    if not 1 < len(spans) <= _LONGEST or (term.isascii() and any(map(str.isdigit, term))):
        return []
    ways: dict[int, list[_Words]] = {len(spans): [()]}
    for start in reversed(range(len(spans))):
        found = list(ways[start + 1]) if term[slice(*spans[start])] in _PARTICLES else []
        for end in range(start + 1, len(spans) + 1):
            part = term[spans[start][0] : spans[end - 1][1]]
            if not any(occurs(view, each) for each in phrases(part, element)):
                break
            found += [(part, *rest) for rest in ways[end]]
        found.sort(key=lambda parts: (_singles(parts), len(parts), [-len(part) for part in parts]))
        ways[start] = found[:_MOST_CHOICES]
    # Single characters occur together in many unrelated records, so at most half of the parts may be single.
    return [parts for parts in ways[0] if parts and _singles(parts) * 2 <= len(parts)]


def _singles(parts: _Words) -> int:
    return sum(len(part) == 1 for part in parts)


def _corrections(view: PublicView, phrase: Phrase) -> list[_Words]:
    """Return the words of public records that differ from a one-word phrase by one slip of the keyboard.

    A slip is a letter that is missing, added, wrong or swapped, or else a missing space. The first letter is
    taken to be right, since changing it mostly gives an unrelated word.
    """
    word = " ".join(phrase.words)
    if not (word.isascii() and word.isalpha() and _SHORTEST_MISSPELT <= len(word) <= _LONGEST):
        return []
    cuts = [(word[:at], word[at:]) for at in range(1, len(word) + 1)]
    edits = [
        *(start + rest[1:2] + rest[:1] + rest[2:] for start, rest in cuts),
        *(start + rest[1:] for start, rest in cuts),
        *(start + new + rest[cut:] for cut in (0, 1) for start, rest in cuts for new in ascii_lowercase),
    ]
    halves = [pair for pair in cuts if min(map(len, pair)) >= _SHORTEST_HALF]
    return [
        parts
        for parts in (*zip(dict.fromkeys(edits)), *halves)
        if all(occurs(view, Phrase(tuple(words(part)), phrase.element, exact=True)) for part in parts)
    ]
