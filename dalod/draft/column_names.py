"""Judge from a column's name what the column contains, and whether it must stay unpublished.

The words, and the rules for combining them, are data in mappings/columns/.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from dalod.core.dublin_core import ELEMENTS
from dalod.core.messages import Text, gettext
from dalod.draft.bundled_names import bundled_names, name_key
from dalod.draft.column_lexicon import lexicon
from dalod.read.tables.bilingual_headers import split_name

_MAX_NAME = 200
_UNKNOWN = "unknown"
_BRACKETED = re.compile(r"[(\[【<]([^)\]】>]*)[)\]】>]")
_PATH = re.compile(r"[-/.:—]")
_LABEL = re.compile("[\u3040-\u30ff\u3400-\u9fff]{1,8}")
# The share of a score that is left after each kind of doubt.
_PAIRED, _UNPAIRED, _UNKNOWN_MODIFIER, _UNKNOWN_HEAD, _PARTIAL, _TRANSLATED = 0.95, 0.7, 0.6, 0.4, 0.85, 0.97
_NEW_SENSE_SCORE = 0.8
_DECLARED_SCORE = 0.75
_REASONS = {
    "money": gettext("looks like a price, a valuation or insurance"),
    "storage": gettext("looks like a storage location"),
    "party": gettext("looks like details of a donor, a seller or a loan"),
    "staff": gettext("looks like the names or the work of staff"),
    "contact": gettext("looks like contact or personal details"),
    "internal": gettext("looks internal"),
}


class Meaning(NamedTuple):
    """One thing that a column may contain, to judge by its name."""

    role: str
    """What the column tells about the item, such as `title`. mappings/columns/senses.toml lists the roles."""
    score: float
    """From 0 to 1: how sure the meaning is, and how good the column is among rivals for the role."""
    property: str
    """The property for the column, such as `dcterms:title`, or '' if there is none."""
    element: str
    """The Dublin Core element for the column, or '' if there is none."""
    part: str
    """The piece of a value that the column contains, such as `start` or `height`, or '' for a whole value."""
    language: str
    """The language tag that the name gives, as `title_en` does, or ''."""
    label: str
    """The column's name, if it reads well as a label in Simple DC, or ''."""


def meanings(name: str) -> list[Meaning]:
    """Return what a column called `name` may contain, best first. The list is empty for an unknown name.

    >>> [(each.role, each.part) for each in meanings("ObjectBeginDate")]
    [('date', 'start')]
    """
    return list(_meanings(unicodedata.normalize("NFKC", name).strip())) if len(name) <= _MAX_NAME else []


def label_of(name: str) -> str:
    """Return a column's `name` if it reads well as a label in Simple DC, or else ''."""
    return name if _LABEL.fullmatch(name) else ""


def privacy(name: str) -> Text | None:
    """Return the reason why a column called `name` must stay unpublished, or None if its name gives none.

    >>> print(privacy("InsuranceValue"), privacy("Rights statement"), sep="; ")
    looks like a price, a valuation or insurance; None
    """
    known = lexicon()
    spellings = _searched_spellings(name)
    for reason, pattern in known.private.items():
        if any(map(pattern.search, spellings)):
            return _REASONS[reason]
    if any(map(known.private_alone.fullmatch, _bare_names(name))):
        return _REASONS["internal"]
    for each in (name, *split_name(name)):
        if name_key(each) in bundled_names().private and not _is_plainly_public(each):
            return _REASONS["internal"]
    return None


def may_be_private(name: str) -> bool:
    """Return whether only its values can show if a column called `name` is private.

    `Location` is a town in one catalogue and a shelf in another. `privacy` returns None for such a name.
    """
    return any(map(lexicon().doubtful.search, _searched_spellings(name)))


def _searched_spellings(name: str) -> list[str]:
    """Return `name` as spaced words to search for private phrases, with the public phrases blanked out.

    There are two spellings, with compounds in the Latin alphabet whole and split, since either can hide a word.
    """
    known = lexicon()
    spellings = (known.runs(name), filter(str.isascii, known.words(name)))
    return [known.public.sub("_", " ".join(words)) for words in spellings]


def _bare_names(name: str) -> list[str]:
    """Return `name`, or each half of a bilingual name, without brackets and qualifiers such as `object`."""
    known = lexicon()
    return [
        "".join(
            word
            for word in known.words(_BRACKETED.sub(" ", unicodedata.normalize("NFKC", each)))
            if word not in known.qualifiers or known.private_alone.fullmatch(word)
        )
        for each in (name, *split_name(name))
    ]


def _is_plainly_public(name: str) -> bool:
    """Return whether `name` is one known phrase for something that catalogues usually publish."""
    known = lexicon()
    return any(
        score >= _DECLARED_SCORE and known.senses[sense].element
        for sense, score in known.scores.get(name_key(name), {}).items()
    )


@lru_cache(maxsize=4096)
def _meanings(name: str) -> tuple[Meaning, ...]:
    """Return the meanings of a name that is already in Unicode's NFKC form, best first."""
    known = lexicon()
    halves = split_name(name)
    # In `作者 ID` the English is an abbreviation, and no translation.
    if halves and not any(re.fullmatch("[A-Z]{2,5}", half) for half in halves):
        # The Chinese counts first, since `Name` and `Date` are often short for more.
        found = [_meanings(half) for half in sorted(halves, key=str.isascii)]
        if all(found):
            return next((each for each in found if each[0].score >= _UNKNOWN_MODIFIER), found[0])
    phrases = _ordered_phrases(name)
    language = next((known.languages[each] for each in phrases if each in known.languages), "")
    if any(each in known.scores for each in phrases if each not in known.languages):
        phrases = [each for each in phrases if each not in known.languages]
    scores = _combine(phrases, is_nested=bool(_PATH.search(name)))
    if declared := _declared_senses(name, phrases):
        scores = {sense: score for sense, score in scores.items() if known.senses[sense].role != "admin"}
        scores |= {sense: max(_DECLARED_SCORE, scores.get(sense, 0)) for sense in declared}
    parts = {known.parts[each] for each in phrases if each in known.parts}
    label = label_of(name)
    best: dict[str, Meaning] = {}
    for sense, score in sorted(scores.items(), key=lambda pair: -pair[1]):
        role, property, element = known.senses[sense]
        part = _part(role, parts)
        score *= (_PARTIAL if part else 1) * (_TRANSLATED if language else 1)
        best.setdefault(role, Meaning(role, round(score, 3), property, element, part, language, label))
    return tuple(sorted(best.values(), key=lambda meaning: -meaning.score))


def _part(role: str, parts: set[str]) -> str:
    """Return which of the `parts` in a column's name applies to `role`, or '' for a whole value."""
    for group, roles in lexicon().part_groups:
        if role in roles and (named := parts.intersection(group)):
            return named.pop() if len(named) == 1 else ""
    return ""


def _ordered_phrases(name: str) -> list[str]:
    """Return the phrases of `name` with the head last: `place of birth` gives `birth` and then `place`.

    Known phrases in brackets count as modifiers, and unknown ones are dropped.
    """
    known = lexicon()
    outside = known.phrases(_BRACKETED.sub(" ", name))
    inside = [phrase for text in _BRACKETED.findall(name) for phrase in known.phrases(text)]
    if inside and all(map(_is_unknown, outside)):
        outside, inside = inside, []
    groups: list[list[str]] = [[]]
    for index, phrase in enumerate(outside):
        if phrase in known.connectives and 0 < index < len(outside) - 1:
            groups.insert(0, [])
        else:
            groups[0].append(phrase)
    modifiers = [phrase for phrase in inside if not _is_unknown(phrase) and phrase not in outside]
    return modifiers + [phrase for group in groups for phrase in group]


def _is_unknown(phrase: str) -> bool:
    known = lexicon()
    return not any(phrase in each for each in (known.scores, known.qualifiers, known.parts, known.languages))


def _combine(phrases: list[str], is_nested: bool) -> dict[str, float]:
    """Return the senses that `phrases` have together, with their scores.

    The last phrase is the head. `is_nested` is true if the column's name is a path, such as `images-title`.
    """
    known = lexicon()
    factor = 1.0
    senses: dict[str, float] = {}
    for phrase in reversed(phrases):
        own = known.scores.get(phrase, {_UNKNOWN: 1.0} if _is_unknown(phrase) else {})
        if not own or (phrase in known.qualifiers and len(phrases) > 1):
            factor *= known.qualifiers.get(phrase, 1)
        elif not senses:
            senses = dict(own)
        else:
            pairs = [_pair(modifier, head, is_nested) for modifier in own.items() for head in senses.items()]
            senses = dict(sorted(pairs, key=lambda pair: pair[1]))
    return {sense: min(score * factor, 1) for sense, score in senses.items() if sense != _UNKNOWN}


def _pair(modifier: tuple[str, float], head: tuple[str, float], is_nested: bool) -> tuple[str, float]:
    """Return the (sense, score) of a modifier and a head together. Each is given as (sense, score) too."""
    pairs, unnested = lexicon().pairs, lexicon().unnested
    (first, first_score), (last, last_score) = modifier, head
    if first == last:
        return last, max(first_score, last_score) * _PAIRED
    result = pairs.get((first, last)) or pairs.get((last, first)) or pairs.get((first, "any"))
    if result is None or (not is_nested and (first, last) in unnested):
        if last == _UNKNOWN:
            return first, first_score * _UNKNOWN_HEAD
        return last, last_score * (_UNKNOWN_MODIFIER if first == _UNKNOWN else _UNPAIRED)
    if result in (first, last):
        return result, (first_score if result == first else last_score) * _PAIRED
    return result, min(_NEW_SENSE_SCORE, max(first_score, last_score))


def _declared_senses(name: str, phrases: list[str]) -> list[str]:
    """Return the senses that are stated for `name`, rather than worked out from its `phrases`.

    A name can state its own Dublin Core element in brackets, as `Scan (dc:identifier)` does. A bundled mapping
    states the element for a field of the same name. A crosswalk may choose an unusual element, so a bundled
    mapping counts only for a name with an unknown word or more than two phrases.
    """
    bracketed = (name_key(text).removeprefix("dc") for text in _BRACKETED.findall(name))
    senses = ["id" if each == "identifier" else each for each in bracketed if each in ELEMENTS]
    if len(phrases) > 2 or any(map(_is_unknown, phrases)):
        names, key = bundled_names(), name_key(name)
        if sense := "id" if key in names.ids else names.elements.get(key):
            senses.append(sense)
    return senses
