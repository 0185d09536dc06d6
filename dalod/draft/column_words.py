"""Split a column's name into words, whether it is spaced, in camel case, run together or in Chinese."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Mapping

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z](?!s\b)[a-z])")
_ACCENT = re.compile("[\u0300-\u036f]")
_RUN = re.compile(r"[a-z]+|[^\W\d_a-z]+")
_SIGNS = str.maketrans({"#": " no ", "°": "o ", "@": " at "})
_LONGEST_WORD = 24
_LONGEST_COMPOUND = 40
# Any other two letters would be found by chance in unknown words.
_SHORT_WORDS = frozenset({"id", "no", "nr", "by", "of", "dc"})
# A shorter ending would find `date` in `candidate`.
_SHORTEST_ENDING = 5


def runs_of(name: str, characters: Mapping[int, str]) -> list[str]:
    """Return the runs of letters in `name`, in lower case and without accents.

    Digits, punctuation, camel case and a change of script all end a run. `characters` is a `str.translate`
    table that gives one form to the variants of a Chinese character.

    >>> runs_of("dc.ObjectID_2 Größe 圖片URL", {})
    ['dc', 'object', 'id', 'grosse', '圖片', 'url']
    """
    unaccented = _ACCENT.sub("", unicodedata.normalize("NFKD", name).translate(_SIGNS))
    spaced = _CAMEL.sub(" ", unicodedata.normalize("NFC", unaccented))
    return _RUN.findall(spaced.casefold().translate(characters))


def split_compound(run: str, known: Container[str]) -> list[str]:
    """Split a run of letters into the `known` words that it is made of, and any unknown remainder.

    >>> split_compound("datebegin", {"date", "begin"}), split_compound("卷件日期", {"日期"})
    (['date', 'begin'], ['卷件', '日期'])
    """
    if run in known or len(run) > _LONGEST_COMPOUND:
        return [run]
    if not run.isascii():
        return _split_east_asian(run, known)
    if singular := known_form(run, known):
        return [singular]
    if words := _split_latin(run, known):
        return words
    cuts = range(4, len(run) - _SHORTEST_ENDING + 1)
    return next(([run[:cut], run[cut:]] for cut in cuts if run[cut:] in known), [run])


def known_form(word: str, known: Container[str]) -> str | None:
    """Return the `known` word that `word` is, or is the plural of. Return None if there is no such word."""
    forms = [word]
    if len(word) > 3 or word == "ids":
        forms += [word.removesuffix("s"), re.sub("ies$", "y", word)]
    if len(word) > 6:
        forms += [word.removesuffix("es"), word.removesuffix("en")]
    return next((form for form in forms if form in known), None)


def _split_latin(run: str, known: Container[str]) -> list[str] | None:
    """Return the fewest `known` words that together spell `run`, or None if no known words do."""
    best: dict[int, list[str]] = {0: []}
    for end in range(2, len(run) + 1):
        splits = [
            [*words, word]
            for start, words in best.items()
            if (end - start > 2 or run[start:end] in _SHORT_WORDS)
            and (word := known_form(run[start:end], known))
        ]
        if splits:
            # In a tie the earlier word is the longer: `herstellungs ort`, and not `herstellung sort`.
            best[end] = min(reversed(splits), key=len)
    return best.get(len(run))


def _split_east_asian(run: str, known: Container[str]) -> list[str]:
    """Split Chinese, Japanese or Korean text so that `known` words cover the most, in the fewest words."""
    # For each length of prefix: its unknown characters, and its words.
    best: list[tuple[int, list[str]]] = [(0, [])]
    for end in range(1, len(run) + 1):
        splits = [
            (unknown + (0 if run[start:end] in known else end - start), [*words, run[start:end]])
            for start, (unknown, words) in enumerate(best)
            if end - start <= _LONGEST_WORD
        ]
        best.append(min(splits, key=lambda split: (split[0], len(split[1]))))
    return best[-1][1]
