"""Compare field names despite the ways in which people type them, and suggest a name for a mistyped one."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from dalod.core.messages import Text, comma_separated, gettext, pgettext

_DASHES = re.compile("[-‐‑‒–—―−─﹘]+")
_UNSEEN = re.compile("[\\s\u200b-\u200d\u2060\ufeff]")


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """Normalise a name's case, width, spaces and dashes, so that two spellings of it are equal.

    >>> fold("品名 –– 臺灣Ｔｉｔｌｅ")
    '品名-台灣title'
    """
    plain = unicodedata.normalize("NFKC", name).casefold()
    return _DASHES.sub("-", _UNSEEN.sub("", plain)).replace("臺", "台")


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """Return the candidate that `name` is most likely a mistyping of, or None if none is close.

    >>> closest("題目", ["時間", "題名"]), closest("titel", ["date", "title"]), closest("size", ["title"])
    ('題名', 'title', None)
    """
    by_fold = {fold(candidate): candidate for candidate in candidates}
    # One wrong character is half of a two-character Chinese name.
    cutoff = 0.72 if name.isascii() else 0.5
    matches = difflib.get_close_matches(fold(name), by_fold, n=1, cutoff=cutoff)
    return by_fold[matches[0]] if matches else None


def advice(name: str, candidates: Iterable[str]) -> Text:
    """Return the ending for an error message about an unknown `name`.

    The ending suggests the closest of `candidates`. If none is close, it lists the candidates, or is only a
    full stop if there are none or more than 24.

    >>> print(advice("turtel", ["turtle", "dc"]))
    ; did you mean turtle?
    """
    choices = list(candidates)
    if match := closest(name, choices):
        # Translators: this ends a sentence such as "--to cannot be turtel".
        return gettext("; did you mean {name}?").format(name=match)
    if 0 < len(choices) <= 24:
        # Translators: this ends a sentence such as "--to cannot be x", and adds another.
        return gettext(". Use one of: {choices}.").format(choices=comma_separated(choices))
    return pgettext("the end of a sentence", ".")
