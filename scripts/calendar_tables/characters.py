"""Simplified and variant characters, for those that names and dates are written with."""

from collections import defaultdict

from sources import package_text

DATE_WORDS = "閏臘歲載後農舊陰陽國曆間製時葉號穀紀華臺灣統節"
VARIANTS = {
    "曆": "歷暦厤",
    "啟": "啓",
    "緒": "緖",
    "熙": "煕熈",
    "德": "徳",
    "寶": "寳",
    "真": "眞",
    "清": "淸",
    "祐": "佑",
    "閏": "潤",
    "臘": "臈",
    "歲": "歳",
    "舊": "旧",
    "廿": "念",
    "晉": "晋",
    "吳": "呉",
}


def character_rows(names: str) -> list[tuple[str, str]]:
    wanted = set(names + DATE_WORDS)
    standard = {variant: character for character, variants in VARIANTS.items() for variant in variants}
    for line in package_text(
        "opencc-python-reimplemented", "opencc/dictionary/TSCharacters.txt"
    ).splitlines():
        traditional, *simplified = line.split()
        # 丑 is a branch, whatever else it may be short for.
        for variant in set(simplified) - {traditional, "丑"} if traditional in wanted else ():
            standard.setdefault(variant, standard.get(traditional, traditional))
    found = defaultdict(list)
    for variant, character in standard.items():
        found[character].append(variant)
    return sorted((character, "".join(sorted(variants))) for character, variants in found.items())
