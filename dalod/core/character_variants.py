"""Fold the simplified, Japanese and variant forms of Chinese characters together, for comparing texts.

The result is only ever a key, and is never shown: conversion corrupts names, making 范寬 into 範寬.
"""

import re
from functools import cache
from typing import Any

_PAIRS = (
    # Variants that are common in catalogues.
    "裏裡 峯峰 羣群 綫線 爲為 衆眾 啓啟 鷄雞 綉繡 擧舉 敎教 淸清 靑青 眞真 硏研 舘館 甁瓶 盌碗 椀碗 "
    "邨村 迺乃 鑪爐 菓果 籐藤 荳豆 燄焰 隄堤 鎗槍 髙高 﨑崎 𠮷吉 "
    # Japanese forms.
    "戸戶 呉吳 挙舉 渋澀 澁澀 溌潑 竃竈 繋繫 聡聰 舗鋪 舖鋪 輌輛 郷鄉 鄕鄉 隣鄰 醗醱 闘鬥 鬪鬥 鬭鬥 駈驅 "
    "鼈鱉 頴穎 侭儘 "
    # Simplified forms that are OpenCC's second choice.
    "钜鉅 锺鍾 馀餘 谘諮 迳逕 讬託 镟鏇 颚顎 鲶鯰 缐線 渖瀋 硷鹼"
)
_COMMON_FORM = {pair[0]: pair[1] for pair in _PAIRS.split()}
"""The usual form of each variant character that OpenCC may fail to convert, keyed by the variant."""
_NOT_JAPANESE = "沪"
"""Characters that are not read as Japanese: 沪 is 濾 in Japan, but 滬 (as in 滬尾) in simplified Chinese."""
_HAN = r"[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"
"""The pattern of a Chinese character. It is slow to compile, so that is left until its first use."""


def fold_characters(text: str) -> str:
    """Return a text with each Chinese character replaced by one form that all its variants share.

    Each character is folded on its own, so a part of a text folds to a part of the folded text.

    >>> fold_characters("張大千") == fold_characters("张大千"), fold_characters("広重") == fold_characters("廣重")
    (True, True)
    """
    return text if text.isascii() else text.translate(_FOLDED)


class _Folded(dict[int, str]):
    """A table for `str.translate` that asks OpenCC about each character when that character is first met."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        if re.match(_HAN, character):
            # A second round unifies variants that the first turns into different simplified characters.
            for _ in range(2):
                for converter in _converters():
                    character = _COMMON_FORM.get(character, character)
                    converted = character if character in _NOT_JAPANESE else converter.convert(character)
                    character = converted if len(converted) == 1 else character
        self[code] = character
        return character


_FOLDED = _Folded()


@cache
def _converters() -> tuple[Any, ...]:
    """Return the OpenCC converters that a character goes through, in order, to reach its simplified form.

    Simplifying comes before the Japanese converters, which would turn 衛 into the old form 衞 that has no
    simplified form. Converting to Japanese and back joins such old forms to the usual ones.
    """
    from opencc import OpenCC

    simplify = OpenCC("tw2s")
    return OpenCC("hk2t"), simplify, OpenCC("t2jp"), simplify, OpenCC("jp2t"), simplify
