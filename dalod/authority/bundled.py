"""The authorities that come with dalod, which a mapping may use without declaring them."""

from functools import cache

from dalod.authority.entries import Authority, Entry
from dalod.places import Place, taiwan_places

BUNDLED_NAMES = ("taiwan-places",)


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
