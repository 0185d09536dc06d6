"""Find the singular of an English plural, and the plural of a singular, for searching.

The rules may also give forms that are no words. Those match no record, and so do no harm. A stemmer would
join real words that differ, such as "news" and "new", or "universe" and "university".
"""

import re
from functools import lru_cache

_IRREGULAR = (
    "man:men child:children person:people foot:feet tooth:teeth goose:geese mouse:mice ox:oxen "
    "knife:knives wife:wives life:lives leaf:leaves loaf:loaves sheaf:sheaves thief:thieves wolf:wolves "
    "half:halves calf:calves shelf:shelves elf:elves scarf:scarves wharf:wharves dwarf:dwarves hoof:hooves "
    "gas:gases lens:lenses canvas:canvases atlas:atlases iris:irises menu:menus ski:skis taxi:taxis "
    "cactus:cacti fungus:fungi papyrus:papyri sarcophagus:sarcophagi genus:genera medium:media "
    "index:indices codex:codices appendix:appendices thesis:theses oasis:oases analysis:analyses "
    "stela:stelae amphora:amphorae larva:larvae tableau:tableaux chateau:chateaux"
)
_PLURAL_OF = dict(pair.split(":") for pair in _IRREGULAR.split())
_SINGULAR_OF = {plural: singular for singular, plural in _PLURAL_OF.items()}
_NOT_PLURAL = re.compile(
    r".*(?:ss|us|is)|news|means|goods|series|species|lens|canvas|atlas|does|hers|ours|yours"
    r"|mars|wales|hans|james|thames|leeds|andes|christmas"
)
"""Words that end in s, and are not the plural of the word without the s."""
_ENDINGS = (
    (re.compile(r".{2,}[^s]"), "", "s"),
    (re.compile(r".+(?:ss|us|[xzo]|[cs]h)"), "", "es"),
    (re.compile(r".+[^aeiou]"), "y", "ies"),
    (re.compile(r".{2,}"), "man", "men"),
)
"""The regular plurals, each as (pattern of the stem, the singular's ending, the plural's ending)."""


@lru_cache(maxsize=4096)
def other_numbers(word: str) -> tuple[str, ...]:
    """Return the possible plurals of a word in lower case, and its possible singulars.

    >>> other_numbers("glass"), other_numbers("men")[0], other_numbers("news"), other_numbers("瓶")
    (('glasses',), 'man', (), ())
    """
    if not (word.isascii() and word.isalpha()):
        return ()
    forms = [table[word] for table in (_SINGULAR_OF, _PLURAL_OF) if word in table]
    for pattern, singular, plural in _ENDINGS:
        for ending, other in ((singular, plural), (plural, singular)):
            stem = word.removesuffix(ending)
            if word.endswith(ending) and pattern.fullmatch(stem) and not _NOT_PLURAL.fullmatch(stem + plural):
                forms.append(stem + other)
    return tuple(dict.fromkeys(forms))


def has_word(text: str, word: str) -> bool:
    """Return whether `text` contains `word` anywhere, or has its singular or plural as a whole word.

    >>> has_word("two men", "man"), has_word("a roman", "men")
    (True, False)
    """
    return word in text or any(
        form in text and re.search(f"(?<![a-z]){form}(?![a-z])", text) for form in other_numbers(word)
    )
