"""Read the bundled table of Taiwan's counties, cities and townships."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple


class Place(NamedTuple):
    """A row of the bundled table of places: Taiwan itself, a county or city, or a township or district."""

    id: str
    """The Ministry of the Interior's code, or `TW` for Taiwan."""
    name: str
    """The official name. A township's name starts with its county's, as in 新北市板橋區."""
    parent: str
    """The id of the place that this place is in, or ''."""
    english: str
    latitude: str
    longitude: str
    former_names: tuple[str, ...]
    """The place's earlier official names, in full, such as 臺北縣板橋市."""
    old_names: tuple[str, ...]
    """The place's well-known old names, such as 枋橋. A language model supplied them (model-labelled)."""
    same_as: tuple[str, ...]


@cache
def taiwan_places() -> tuple[Place, ...]:
    """Return Taiwan, its 22 counties and cities and its 368 townships. Each place comes after its parent."""
    with (Path(__file__).with_name("data") / "taiwan-places.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return tuple(
        Place(id, name, parent, english, latitude, longitude, *(tuple(names.split()) for names in lists))
        for id, name, parent, english, latitude, longitude, *lists in rows
    )
