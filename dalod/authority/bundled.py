"""The authorities that come with dalod, which a mapping may use without declaring them."""

from functools import cache

from dalod.authority.entries import Authority, AuthorityType, Entry
from dalod.core.messages import Text, gettext, verbatim
from dalod.places import Place, taiwan_places
from dalod.places.taiwan_names import find_places

BUNDLED_TYPES: dict[str, AuthorityType] = {"taiwan-places": "place"}
BUNDLED_NAMES = tuple(BUNDLED_TYPES)
NAME_FINDERS = {"taiwan-places": find_places}
"""For each bundled authority's name, the function that returns the ids of the entries with a given name.

Each function also recognises spellings that the entries do not list.
"""
_TITLES = {"taiwan-places": gettext("Places in Taiwan")}


def authority_title(name: str) -> Text:
    """Return what pages call the authority `name`: a bundled authority's title, or else the name itself."""
    return _TITLES.get(name) or verbatim(name)


@cache
def bundled_authority(name: str) -> Authority | None:
    """Return the bundled authority with this name, or None. All callers share the result, so none may change it."""
    if name not in BUNDLED_NAMES:
        return None
    entries = {place.id: _entry(place) for place in taiwan_places()}
    return Authority(name, "place", entries, language="zh-Hant")


def _entry(place: Place) -> Entry:
    return Entry(
        place.id,
        place.name,
        also=(*place.former_names, *place.old_names),
        parent=place.parent,
        latitude=place.latitude,
        longitude=place.longitude,
        same_as=place.same_as,
        labels=(("en", place.english),),
    )
