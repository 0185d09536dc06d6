"""Mark the words of a search in the texts that a list of results shows."""

import re
from collections.abc import Sequence
from functools import lru_cache

from markupsafe import Markup

from dalod.core.character_variants import fold_characters
from dalod.store.search.phrases import Phrase
from dalod.store.search.tokens import fold
from dalod.templates.quick_escape import html_of


class Highlighter:
    """A callable that wraps a search's words in `<mark>` wherever they occur in a text.

    An instance is falsy if the search has no words.

    >>> print(Highlighter([Phrase(("台", "南"))])("<臺南>"))
    &lt;<mark>臺南</mark>&gt;
    """

    def __init__(self, phrases: Sequence[Phrase]) -> None:
        self._phrases = tuple(phrases)
        self._pattern = _any_of(self._phrases) if phrases else None

    def __bool__(self) -> bool:
        return self._pattern is not None

    def find(self, text: str) -> int | None:
        """Return the index in `text` of the first match of the search's words, or None if nothing matches."""
        match = self._pattern and self._pattern.search(text.translate(_FOLDED))
        return match.start() if match else None

    def lacking(self, text: str) -> "Highlighter":
        """Return a highlighter for only those of the search's phrases that `text` does not have."""
        folded = text.translate(_FOLDED) if self._phrases else ""
        return Highlighter([each for each in self._phrases if not _any_of((each,)).search(folded)])

    def __call__(self, text: str) -> str:
        """Return the text as HTML with its matches marked, or unchanged if nothing matches."""
        html, done = "", 0
        for match in self._pattern.finditer(text.translate(_FOLDED)) if self._pattern else ():
            start, end = match.span()
            html += f"{html_of(text[done:start])}<mark>{html_of(text[start:end])}</mark>"
            done = end
        return Markup(html + html_of(text[done:])) if html else text


@lru_cache(maxsize=256)
def _any_of(phrases: tuple[Phrase, ...]) -> re.Pattern[str]:
    """Return a regular expression that matches any of a search's phrases, and tries the longest first."""
    return re.compile("|".join(sorted(map(_pattern, phrases), key=len, reverse=True)))


def _pattern(phrase: Phrase) -> str:
    """Return a regular expression that matches a search phrase as the search does.

    The text to match must first have its case and variant characters normalised with `_FOLDED`.
    """
    *before, last = map(fold_characters, phrase.words)
    first = phrase.words[0]
    start = "(?<![a-z])" if first.isascii() and first.isalpha() else r"(?<!\d)" * first.isdigit()
    end = "(?![a-z])" if last.isascii() and last.isalpha() else r"(?!\d)" * last.isdigit()
    endings = [each + end for each in phrase.other_endings] + [
        re.escape(last) + end * (not phrase.open_ended)
    ]
    return start + r"\W{0,4}".join([*map(re.escape, before), f"(?:{'|'.join(endings)})"])


class _FoldingTable(dict[int, str]):
    """A `str.translate` table that normalises case and variant characters (臺, 台) as the search does.

    Each character maps to exactly one character, so that a match has the same index in the original text.
    """

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, fold(chr(code))[:1] or chr(code))


_FOLDED = _FoldingTable()
