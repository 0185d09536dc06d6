"""Fold the simplified, Japanese and variant forms of Chinese characters together, for comparing texts.

The result is only ever a key, and is never shown: conversion corrupts names, making 范寬 into 範寬.
"""

import re
from functools import cache
from typing import Any

_PAIRS = "裏裡 峯峰 羣群 綫線 爲為 衆眾 啓啟 鷄雞 綉繡 擧舉 敎教 淸清 靑青 眞真 硏研 舘館 甁瓶 盌碗 戸戶"
_COMMON_FORM = {pair[0]: pair[1] for pair in _PAIRS.split()}
"""Variants that are common in catalogues, some of which OpenCC keeps apart."""
_HAN = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")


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
        if _HAN.match(character):
            # A second round lets forms meet that the first takes to different simplified characters.
            for _ in range(2):
                character = _COMMON_FORM.get(character, character)
                for converter in _converters():
                    converted = converter.convert(character)
                    character = converted if len(converted) == 1 else character
        self[code] = character
        return character


_FOLDED = _Folded()


@cache
def _converters() -> tuple[Any, ...]:
    """Return OpenCC's converters from Japanese to traditional characters, and from those to simplified ones."""
    from opencc import OpenCC

    return OpenCC("jp2t"), OpenCC("tw2s")
