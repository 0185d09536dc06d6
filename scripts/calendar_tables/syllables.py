"""The pinyin and Wade-Giles of each character that names are written with."""

import re
from collections import defaultdict

from pypinyin import Style, lazy_pinyin

CYCLE = "甲乙丙丁戊己庚辛壬癸子丑寅卯辰巳午未申酉戌亥"
# In names, these are not read as they most often are. Each has a character with the sound meant.
SOUNDS_LIKE = {"長": "常", "重": "崇", "調": "條", "地": "帝", "都": "督", "朝": "潮", "子": "紫", "乾": "前"}
WADE_GILES = {
    **{"le": "lo le", "he": "ho he", "yi": "i yi", "si": "ssu szu", "ke": "k'o k'e", "e": "o e"},
    **{"ai": "ai", "hai": "hai", "mai": "mai", "tie": "t'ieh", "shuo": "shuo"},
}
"""By their pinyin, the syllables that are spelt in two ways, and those that pypinyin misspells."""


def syllable_rows(names: str) -> list[tuple[str, str, str]]:
    found = defaultdict(list)
    for character in sorted(set(re.findall("[一-鿿]", names + CYCLE))):
        sound = SOUNDS_LIKE.get(character, character)
        # Catalogues often drop the dots of ü, so it is written u.
        pinyin, wade = (
            lazy_pinyin(sound, style)[0].replace("v", "u") for style in (Style.NORMAL, Style.WADEGILES)
        )
        found[pinyin, WADE_GILES.get(pinyin, wade)].append(character)
    return sorted((*spellings, "".join(characters)) for spellings, characters in found.items())
