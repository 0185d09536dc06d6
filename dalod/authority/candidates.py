"""Find the entries of an authority that a value may stand for, and score them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from dalod.authority.candidates_names import Name, parse_name, year_in
from dalod.authority.entries import Authority, Entry

LIKELY = 85
"""The lowest score, out of 100, at which a candidate for a link is usually the right entry."""
_LOWEST = 50
_QUALIFIED = 70
"""The highest score for a value such as "after Titian", whose maker is not Titian himself."""
_MAX_LENGTH = 300
_ENOUGH_NAMES = 2000
"""The most names to gather for comparing with one value.

Names are gathered by the index keys that they share with the value, rarest key first. The rarest key's names
are always gathered, however many they are.
"""
_SCORED_NAMES = 40


class LinkCandidate(NamedTuple):
    """An entry, or an entity of an outside service, that a value may stand for."""

    id: str
    name: str
    score: float
    """How well the candidate matches the value.

    A local entry scores from 0 to 100, where 100 is the same name. An outside service has its own scale.
    """
    description: str = ""
    """A text that distinguishes the candidate from its namesakes, such as life dates or a county."""
    iri: str = ""
    """The IRI of an outside entity or of an entry from SKOS, or else ''."""


class CandidateFinder:
    """A fuzzy index of an authority's names, variants and labels. Build one, and call `find` for each value.

    A value is compared only with the names that share a blocking key with it, such as the start of a word.
    """

    def __init__(self, authority: Authority) -> None:
        self._authority = authority
        self._is_agent = authority.type == "agent"
        self._names: list[tuple[Name, Entry]] = []
        self._texts: list[str] = []
        blocks: defaultdict[str, list[int]] = defaultdict(list)
        for entry in authority.entries.values():
            for text in dict.fromkeys((entry.name, *entry.also, *(label for _, label in entry.labels))):
                name = parse_name(text[:_MAX_LENGTH], self._is_agent)
                for key in set(_blocking_keys(name)):
                    blocks[key].append(len(self._names))
                self._names.append((name, entry))
                self._texts.append(_rough_text(name))
        self._blocks = dict(blocks)

    def find(self, text: str, limit: int = 5) -> list[LinkCandidate]:
        """Return at most `limit` candidates for a value, the best first."""
        asked = parse_name(text[:_MAX_LENGTH], self._is_agent)
        scores: dict[str, float] = {}
        for number in self._shortlist(asked, max(limit, _SCORED_NAMES)):
            name, entry = self._names[number]
            score = _name_score(asked, name, self._is_agent)
            if score >= _LOWEST:
                scores[entry.id] = max(_adjusted(score, asked, name, entry), scores.get(entry.id, 0))
        best = sorted(scores, key=lambda id: (-scores[id], id))[:limit]
        return [self.candidate(id, round(scores[id])) for id in best]

    def candidate(self, id: str, score: float) -> LinkCandidate:
        """Return the entry with the given id as a candidate that has the given score."""
        entry = self._authority.entries[id]
        return LinkCandidate(id, entry.name, score, describe(self._authority, entry), entry.iri)

    def _shortlist(self, asked: Name, count: int) -> set[int]:
        """Return the indexes in `_names` of the names that resemble `asked` enough to be scored in full."""
        blocks = sorted(filter(None, map(self._blocks.get, dict.fromkeys(_blocking_keys(asked)))), key=len)
        chosen: set[int] = set()
        gathered: set[int] = set()
        for block in blocks:
            if gathered and len(gathered) + len(block) > _ENOUGH_NAMES:
                break
            gathered.update(block)
            if len(chosen) + len(block) <= count:
                chosen.update(block)
        texts = {number: self._texts[number] for number in sorted(gathered)}
        nearest = process.extract(_rough_text(asked), texts, scorer=fuzz.ratio, limit=count)
        return chosen.union(number for _, _, number in nearest)


def describe(authority: Authority, entry: Entry) -> str:
    """Return a text that distinguishes an entry from others of the same name.

    The text has the entry's life dates, its parent's name and up to three variants.
    """
    parent = authority.entries.get(entry.parent)
    life = f"{entry.born}–{entry.died}" if entry.born or entry.died else ""
    return "; ".join(filter(None, (life, parent.name if parent else "", ", ".join(entry.also[:3]))))


def _rough_text(name: Name) -> str:
    """Return a name as one string that does not depend on word order, for the quick first comparison."""
    return " ".join((*sorted(name.words), *(text for text, _ in name.chinese[:1])))


def _blocking_keys(name: Name) -> Iterator[str]:
    """Yield the keys under which a name is indexed, such as its words and their first three letters.

    The keys are chosen so that two names that differ by one typing error share a key.
    """
    if words := name.words:
        yield "".join(words)
        yield f"{words[0][0]} {words[-1]}"
        for word in words:
            if len(word) > 1:
                yield word
            if len(word) > 3:
                yield word[:3] + "-"
                yield "-" + word[-3:]
    for text, _ in name.chinese:
        yield text
        yield from map("".join, pairwise(text))
        if 2 <= len(text) <= 3:
            yield from (f"{text[:index]}?{text[index + 1 :]}" for index in range(len(text)))


def _name_score(asked: Name, name: Name, is_agent: bool) -> float:
    """Return how alike two names are, from 0 to 100, leaving dates and qualifiers aside."""
    scores = [
        _chinese_score(first, second) - penalty - other_penalty
        for first, penalty in asked.chinese
        for second, other_penalty in name.chinese
    ]
    if asked.words and name.words:
        score = _person_score(asked.words, name.words) if is_agent else _term_score(asked.words, name.words)
        # Different Chinese names can have one romanisation, or end in the same number.
        scores = [(score + max(scores)) / 2 if score > max(scores) else max(scores)] if scores else [score]
    elif not is_agent and (asked.words or name.words):
        scores = [score - 10 for score in scores]
    return max(scores, default=0)


def _chinese_score(first: str, second: str) -> float:
    """Return how alike two Chinese names are. One wrong character scores less in a shorter name."""
    if first == second:
        return 100
    shorter, longer = sorted((first, second), key=len)
    if len(shorter) > 1 and shorter in longer:
        return 60 + 25 * len(shorter) / len(longer)
    if len(shorter) > 1 and OSA.distance(first, second) == 1:
        return {2: 50, 3: 75}.get(len(longer), 82)
    return 0.85 * fuzz.ratio(first, second)


def _term_score(first: Sequence[str], second: Sequence[str]) -> float:
    """Return how alike the words of two places, terms or organisations are."""
    if "".join(first) == "".join(second):
        return 100
    return 0.95 * fuzz.token_sort_ratio(" ".join(first), " ".join(second))


def _person_score(first: Sequence[str], second: Sequence[str]) -> float:
    """Return how alike two people's names are. Each is a list of words that ends with the surname."""
    if "".join(first) == "".join(second):
        return 100
    if sorted(first) == sorted(second) or "".join((*first[1:], first[0])) == "".join(second):
        return 96
    if "".join((*second[1:], second[0])) == "".join(first):
        return 96
    fewer, more = sorted((first, second), key=len)
    surname = _spelling_penalty(fewer[-1], more[-1])
    if surname is None:
        if set(fewer) < set(more):
            # Pablo Picasso is within Pablo Picasso Ruiz, and Rembrandt within Rembrandt van Rijn.
            return 78 if len(fewer) > 1 else 62
        return 0.65 * fuzz.token_sort_ratio(" ".join(first), " ".join(second))
    if len(fewer) == 1:
        return (72 if len(more) > 1 else 90) - surname
    given = _given_names_penalty(fewer[:-1], more[:-1])
    return 52 - surname if given is None else 100 - surname - given


def _given_names_penalty(fewer: Sequence[str], more: Sequence[str]) -> int | None:
    """Return the penalty for the differences between two lists of given names, or None if they conflict.

    Each name in `fewer` must agree with a name in `more`, in order. An initial agrees with a full name.
    """
    total, start = min(8, 5 * (len(more) - len(fewer))), 0
    has_full_name = False
    for word in fewer:
        for index, other in enumerate(more[start:], start):
            is_initial = min(len(word), len(other)) == 1
            penalty = (
                (word != other if word[0] == other[0] else None)
                if is_initial
                else _spelling_penalty(word, other)
            )
            if penalty is not None:
                # John Smith is seldom the same person as William John Smith.
                total += penalty + (12 if index and not start else 0)
                start, has_full_name = index + 1, has_full_name or not is_initial
                break
        else:
            return None
    return total if has_full_name else total + (16 if len(fewer) == 1 else 8)


def _spelling_penalty(first: str, second: str) -> int | None:
    """Return the penalty for the difference between two spellings, or None if they are different words."""
    if first == second:
        return 0
    distance, length = OSA.distance(first, second, score_cutoff=2), max(len(first), len(second))
    if distance == 1 and length >= 4:
        return 10 if length >= 7 else 16
    return 20 if distance == 2 and length >= 7 else None


def _adjusted(score: float, asked: Name, name: Name, entry: Entry) -> float:
    """Return the `score` of an entry's `name` against the name `asked`, adjusted for more than spelling.

    Matching life dates raise the score. Conflicting dates lower it, as does a difference in generation ("Jr")
    or in having a qualifier ("after").
    """
    born, died = year_in(entry.born) or name.born, year_in(entry.died) or name.died
    gaps = [
        abs(ours - theirs) for ours, theirs in ((asked.born, born), (asked.died, died)) if ours and theirs
    ]
    lifetimes = [end - start for start, end in ((asked.born, died), (born, asked.died)) if start and end]
    if max(gaps, default=0) > 5 or not all(0 <= years <= 120 for years in lifetimes):
        score -= 35
    elif gaps:
        score = score - 3 if max(gaps) > 1 else max(score, min(99, score + 6))
    if asked.generation != name.generation:
        score -= 35 if asked.generation and name.generation else 16
    if asked.is_qualified != name.is_qualified:
        score *= _QUALIFIED / 100
    return score
