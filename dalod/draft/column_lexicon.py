"""Load the words of column names from mappings/columns/, whose README explains each file."""

from __future__ import annotations

import re
import tomllib
from collections import defaultdict
from functools import cache
from typing import Any, NamedTuple

from dalod.core import bundled
from dalod.draft.column_words import known_form, runs_of, split_compound

_LONGEST_PHRASE = 6


class Sense(NamedTuple):
    """One thing that a word in a column's name can mean, such as the date of publication."""

    role: str
    property: str = ""
    element: str = ""


class Lexicon:
    """The known words and phrases of column names, each under its letters without spaces."""

    def __init__(self) -> None:
        groups = _read("characters")["variants"].split()
        self._characters = {ord(variant): group[0] for group in groups for variant in group[1:]}
        grammar = _read("senses")
        self.senses = {name: Sense(**sense) for name, sense in grammar["senses"].items()}
        self.part_groups = [(parts.split(), roles.split()) for parts, roles in grammar["parts"].items()]
        """The parts that exclude each other, such as `start` and `end`, with the roles that can have them."""
        self.unnested = {
            (modifier, head) for modifier, heads in grammar["unnested"].items() for head in heads.split()
        }
        """The (modifier, head) senses for which `pairs` counts only in a nested path."""
        self.pairs: dict[tuple[str, str], str] = {
            (modifier, head): result
            for modifier, results in grammar["pairs"].items()
            for result, heads in results.items()
            for head in heads.split()
        }
        """The sense of two words together, by the senses of the modifier and of the head."""
        self.scores: dict[str, dict[str, float]] = defaultdict(dict)
        """Each phrase's senses, with the score of each."""
        self.qualifiers: dict[str, float] = {}
        """The phrases that have no sense, such as `display`, with the factor that each applies to a score."""
        self.parts: dict[str, str] = {}
        self.languages: dict[str, str] = {}
        self.connectives: set[str] = set()
        self._words: set[str] = set()
        for path in sorted((bundled.COLUMN_NAMES / "words").glob("*.toml")):
            self._add_words(_read(f"words/{path.stem}"))
        self._phrases = {*self.scores, *self.qualifiers, *self.parts, *self.languages}
        privacy = _read("private")
        self.public = self._pattern(privacy.pop("public"))
        self.doubtful = self._pattern(privacy.pop("doubtful"))
        self.private_alone = self._pattern(privacy.pop("alone"))
        self.private = {reason: self._pattern(listed) for reason, listed in privacy["reasons"].items()}

    def runs(self, name: str) -> list[str]:
        """Return the runs of letters in `name`, with one form for the variants of each Chinese character."""
        return runs_of(name, self._characters)

    def words(self, name: str) -> list[str]:
        """Return the words of `name`, with compounds split and known plurals made singular."""
        return [word for run in self.runs(name) for word in split_compound(run, self._words)]

    def phrases(self, name: str) -> list[str]:
        """Return the words of `name`, joined into the longest known phrases. The search starts at the end."""
        if (whole := "".join(self.runs(name))) in self._phrases:
            return [whole]
        words = self.words(name)
        found: list[str] = []
        while words:
            for size in range(min(len(words), _LONGEST_PHRASE), 0, -1):
                phrase = known_form("".join(words[-size:]), self._phrases)
                # The `en` of `title_en` is no plural ending.
                if phrase and len(phrase) > len("".join(words[-size:-1])):
                    break
            found.insert(0, phrase or words[-1])
            del words[-size:]
        return found

    def _add_words(self, listed: dict[str, Any]) -> None:
        """Add the contents of one file of mappings/columns/words/."""
        self.connectives.update(self._keys(listed.pop("connectives", "")))
        for percent, phrases in listed.pop("qualifier", {}).items():
            self.qualifiers |= dict.fromkeys(self._keys(phrases), int(percent) / 100)
        for kind, found in (("part", self.parts), ("in", self.languages)):
            for value, phrases in listed.pop(kind, {}).items():
                found.update(dict.fromkeys(self._keys(phrases), value))
        for sense, tiers in listed.items():
            for percent, phrases in tiers.items():
                for key in self._keys(phrases):
                    self.scores[key][sense] = max(int(percent) / 100, self.scores[key].get(sense, 0))

    def _keys(self, listed: str) -> list[str]:
        """Return the lookup key of each phrase in a comma-separated list, and remember the phrases' words."""
        phrases = [runs for phrase in listed.split(",") if (runs := self.runs(phrase))]
        self._words.update(run for runs in phrases for run in runs)
        return ["".join(runs) for runs in phrases]

    def _pattern(self, listed: str) -> re.Pattern[str]:
        """Compile a comma-separated list of phrases into a pattern that finds them among spaced words.

        A phrase in the Latin alphabet matches whole words, unless a `*` at one end lets that end lie inside
        a word. Any other phrase matches anywhere.
        """
        patterns = []
        for phrase in filter(None, map(str.strip, listed.split(","))):
            runs = self.runs(phrase)
            pattern = " ?".join(runs)
            if pattern.isascii():
                self._words.update(() if "*" in phrase else runs)
                before = "" if phrase.startswith("*") else r"\b"
                after = "" if phrase.endswith("*") else r"s?\b"
                pattern = before + pattern + after
            patterns.append(pattern)
        return re.compile("|".join(sorted(patterns, key=len, reverse=True)))


@cache
def lexicon() -> Lexicon:
    """Return the lexicon of column names, which is loaded on first use."""
    return Lexicon()


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((bundled.COLUMN_NAMES / f"{name}.toml").read_text(encoding="utf-8"))
