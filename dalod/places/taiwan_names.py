"""Find the places of Taiwan that a name can mean, in the many ways that catalogues write it.

A township may be written with its county or without, by today's names or earlier ones, and with or without
the endings such as 縣 and 鄉. The bundled authority publishes only the full names, since listing every
combination would add dozens of labels to each record.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import product

from dalod.core.character_variants import fold_characters
from dalod.places.taiwan import Place, taiwan_places

# 、 and ; are not among the separators, because they divide a list of several places.
_SEPARATORS = re.compile(r"[\s,/\\>|:·・.'’_–—→-]+")
_COUNTRY = re.compile("^(?:中华民国)?(?:台湾省?|taiwan)?(?=.)|(?<=.)taiwan$")
_COUNTY_LENGTH = 3
_BETTER_KNOWN_ELSEWHERE = frozenset(
    "琉球 滿州 關西 岡山 松山 西湖 泰山 峨眉 潮州 長治 泰安 金山 寶山 延平 桃源 三峽 永康 新化 連江".split()  # noqa: SIM905
)
"""Short names that, without a county, may well mean a place in China or Japan."""


def find_places(text: str) -> tuple[str, ...]:
    """Return the ids of all the places in `taiwan_places` that a text can mean.

    >>> find_places("台灣省 台北縣 板橋市"), find_places("新竹"), find_places("東京")
    (('65000010',), ('10004', '10018'), ())
    """
    return _ids_by_key().get(_key(text), ())


def _key(text: str) -> str:
    """Return the lookup key of a place name, so that different spellings of the name compare equal.

    The key has no separators and no country name, and ignores case, width and variant characters.
    """
    folded = fold_characters(unicodedata.normalize("NFKC", text).casefold())
    return _COUNTRY.sub("", _SEPARATORS.sub("", folded))


@cache
def _ids_by_key() -> dict[str, tuple[str, ...]]:
    """Return the ids of the places that each spelling can mean, by the spelling's `_key`."""
    places = {place.id: place for place in taiwan_places()}
    found: dict[str, dict[str, None]] = {}
    for place in places.values():
        parent = places.get(place.parent)
        spellings = _township_spellings(place, parent) if parent and parent.parent else _spellings(place)
        for spelling in spellings:
            found.setdefault(_key(spelling), {})[place.id] = None
    # 宜蘭 is a county and the city in it, and 桃園市 was once only today's 桃園區. The county wins.
    return {key: tuple(id for id in ids if places[id].parent not in ids) for key, ids in found.items()}


def _spellings(place: Place) -> Iterator[str]:
    """Yield the ways to write Taiwan itself, or a county or city."""
    yield from (place.name, place.english, *place.former_names, *place.old_names)
    if not place.parent:
        yield "臺灣省"
        return
    yield _short_english(place.english)
    if place.name[:-1] not in _BETTER_KNOWN_ELSEWHERE:
        yield place.name[:-1]


def _township_spellings(place: Place, county: Place) -> Iterator[str]:
    """Yield the ways to write a township or district of the given `county`."""
    counties = (county.name, *county.former_names)
    for full in (place.name, *place.former_names):
        own_county, name = full[:_COUNTY_LENGTH], full[_COUNTY_LENGTH:]
        yield name
        for before in (own_county, *counties):
            yield from (before + name, before[:-1] + name, name + before)
        # 東區 has no short form.
        if len(short := name[:-1]) > 1:
            yield from (own_county + short, own_county[:-1] + short)
            if short not in _BETTER_KNOWN_ELSEWHERE:
                yield short
    for before, name in product(("", *counties, *(each[:-1] for each in counties)), place.old_names):
        yield before + name
    english = place.english.partition(",")[0]
    yield english
    names = (english, _short_english(english)), (county.english, _short_english(county.english))
    for name, after in product(*names):
        yield from (name + after, after + name)


def _short_english(name: str) -> str:
    """Return an English name without its last word, which is County, City, District or Township."""
    return name.rpartition(" ")[0]


def without_county(name: str) -> str:
    """Return a township's Chinese or English name without its county's. A county's name stays whole.

    >>> [without_county(name) for name in ("新北市板橋區", "Banqiao District, New Taipei City", "新北市")]
    ['板橋區', 'Banqiao District', '新北市']
    """
    return re.sub(r"^..[縣市](?=.+[鄉鎮市區]$)", "", name).partition(", ")[0]
