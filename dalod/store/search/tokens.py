"""Normalise text and split it into words for searching.

Chinese has no spaces, so each character is indexed as a word, and a query is matched as a phrase.
"""

import re
import unicodedata
from collections.abc import Collection
from functools import cache
from itertools import filterfalse

from dalod.core.character_variants import fold_characters

_DISTINCT = (
    "後範乾幹餘於雲醜豐僕係繫傑傢幾齣製韆蔔捲隻颱檯嚮鹹迴睏薑嶽徵禦複誌慾摺採鬥曆麴硃樸鬆闆樑瀋衝遊髮鞦穀築"
    "緻鬍錶裡闢鬱鍾麵鬚準穫臟芸欠缶弁予"
)
"""The characters that `fold_characters` would turn into a different word, such as 後 (after) into 后 (queen).

The text index keeps these as they are, so that a search can rank the character that was typed first.
"""
_STROKED = "øo łl đd ħh ıi"
_SAME = {pair[0]: pair[1] for pair in _STROKED.split()} | {"æ": "ae", "œ": "oe"}
# Accents, the dot of Taiwanese o͘ among them, variation selectors, and what has no width.
_IGNORED = "\u0300-\u036f\u00ad\u200b-\u200d\ufe00-\ufe0f\U000e0100-\U000e01ef"
_TO_FOLD = re.compile(f"[{''.join(_SAME)}{_IGNORED}]")

# Han, kana, bopomofo and hangul, and the private use areas where user-defined characters (造字) lie.
_UNSPACED = (
    "\u2e80-\u2fdf\u3005-\u3007\u3021-\u3029\u3041-\u30fa\u30fc-\u9fff\uac00-\ud7a3\ue000-\ufaff"
    "\U00020000-\U0010fffd"
)
PAUSES = "、。,;:"
"""Punctuation that is indexed as a word between two characters, so that 青花 does not find 丹青、花鳥."""

WORD = re.compile(rf"[{_UNSPACED}]|\d+|[^\W\d_{_UNSPACED}]+|(?<=[{_UNSPACED}])[{PAUSES}](?=\s*[{_UNSPACED}])")
_ASCII_WORD = re.compile("[0-9]+|[a-z]+|\0")
_OTHER_PAUSE = re.compile(rf"[{PAUSES}](?:(?<![{_UNSPACED}].)|(?!\s*[{_UNSPACED}]))")
"""A pause that is not between two characters, and so is no word."""
_DIGIT, _LETTER, _NO_WORD = "\1{}\2", "\3{}\4", "\5"
"""The forms of a digit, a letter and any other character, with marks that show where a word starts and ends."""
_ENDS_TO_SPACES = bytes.maketrans(b"\2\4", b"  ")


def normalise(text: str) -> str:
    """Return a text without its differences of width, case and accent.

    >>> normalise("臺灣 Ｃafé"), normalise("が")
    ('臺灣 cafe', 'が')
    """
    if text.isascii():
        return text.lower()
    plain = _TO_FOLD.sub(
        lambda match: _SAME.get(match[0], ""), unicodedata.normalize("NFKD", text).casefold()
    )
    return unicodedata.normalize("NFC", plain)


def fold(text: str) -> str:
    """Return a key for comparing texts despite width, case, accent and the form of Chinese characters.

    Never show the key, since folding corrupts names.

    >>> fold("臺灣 Ｃafé") == fold("台湾 cafe")
    True
    """
    return fold_characters(normalise(text))


def words(text: str) -> list[str]:
    """Split a text into the words that the text index stores: folded as by `fold`, except for `_DISTINCT`.

    >>> words("青花，後漢 (NSK-0495b)")
    ['青', '花', ',', '後', '汉', 'nsk', '0495', 'b']
    """
    plain = normalise(text)
    return WORD.findall(plain if plain.isascii() else plain.translate(_INDEXED))


def spaced_words(texts: Collection[str]) -> dict[str, str]:
    """Return the `words` of each of `texts` as one string, with a space between words and at each end.

    This is quicker than calling `words` for each text. No text may contain NUL.

    >>> spaced_words(["青花，後漢", "(NSK-0495b)", "?"])
    {'(NSK-0495b)': ' nsk 0495 b ', '?': ' ', '青花，後漢': ' 青 花 , 後 汉 '}
    """
    in_ascii, others = [*filter(str.isascii, texts)], [*filterfalse(str.isascii, texts)]
    ascii_words = _ASCII_WORD.findall("\0".join(["", *in_ascii, ""]).lower())
    plain = _OTHER_PAUSE.sub(" ", normalise("\0".join([*others, ""])))
    marked = "".join(map(_MARKED.__getitem__, plain)).encode()
    # A word goes on where an end mark meets a start mark of the same kind.
    spaced = marked.replace(b"\2\1", b"").replace(b"\4\3", b"").translate(_ENDS_TO_SPACES, b"\1\3\5").decode()
    return dict(zip(in_ascii + others, " ".join([*ascii_words, spaced]).split("\0")[1:-1], strict=True))


def kindred(word: str) -> tuple[str, ...]:
    """Return `word`, followed by the other words of the text index that have the same `fold` key.

    >>> kindred("後"), kindred("后"), kindred("瓶")
    (('後', '后'), ('后', '後'), ('瓶',))
    """
    return (word,) if word.isascii() else tuple(dict.fromkeys((word, *_kin().get(fold_characters(word), ()))))


@cache
def _kin() -> dict[str, list[str]]:
    """Return the text index's words that share a `fold` key with a `_DISTINCT` character, grouped by key."""
    groups: dict[str, list[str]] = {}
    for character, folded in zip(_DISTINCT, fold_characters(_DISTINCT), strict=True):
        groups.setdefault(folded, [folded]).append(character)
    return groups


class _IndexedForms(dict[int, str]):
    """A `str.translate` table that gives each character the form in which the text index stores it."""

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, fold_characters(chr(code)))


_INDEXED = _IndexedForms({ord(character): character for character in _DISTINCT} | {ord("裏"): "裡"})


class _MarkedForms(dict[str, str]):
    """A table that gives each character its indexed form, with marks, or with a space if it is a whole word."""

    def __missing__(self, original: str) -> str:
        character = _INDEXED[ord(original)]
        if character.isdecimal():
            form = _DIGIT.format(character)
        elif not WORD.match(character):
            form = _NO_WORD
        else:
            form = _LETTER.format(character) if WORD.fullmatch(character * 2) else character + " "
        return self.setdefault(original, form)


_MARKED = _MarkedForms({character: character + " " for character in PAUSES + "\0"})
