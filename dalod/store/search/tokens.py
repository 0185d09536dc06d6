"""Normalise text and split it into words for searching.

Chinese has no spaces, so each character is indexed as a word, and a query is matched as a phrase.
"""

import re
import unicodedata

_VARIANTS = (
    "臺台 裏裡 峯峰 羣群 綫線 爲為 衆眾 啓啟 鷄雞 綉繡 擧舉 敎教 淸清 靑青 眞真 硏研 舘館 甁瓶 盌碗 戸戶"
)
_STROKED = "øo łl đd ħh ıi"
_SAME = {pair[0]: pair[1] for pair in f"{_VARIANTS} {_STROKED}".split()} | {"æ": "ae", "œ": "oe"}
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

_WORD = re.compile(
    rf"[{_UNSPACED}]|\d+|[^\W\d_{_UNSPACED}]+|(?<=[{_UNSPACED}])[{PAUSES}](?=\s*[{_UNSPACED}])"
)


def fold(text: str) -> str:
    """Normalise a text for searching, by removing differences of width, case, accent and character variant.

    >>> fold("臺灣 Ｃafé"), fold("が")
    ('台灣 cafe', 'が')
    """
    if text.isascii():
        return text.lower()
    plain = _TO_FOLD.sub(
        lambda match: _SAME.get(match[0], ""), unicodedata.normalize("NFKD", text).casefold()
    )
    return unicodedata.normalize("NFC", plain)


def words(text: str) -> list[str]:
    """Split a text into the words that the text index stores, each normalised by `fold`.

    >>> words("青花，瓶 (NSK-0495b)")
    ['青', '花', ',', '瓶', 'nsk', '0495', 'b']
    """
    return _WORD.findall(fold(text))
