"""Make the rows of the table of Taiwan's counties, cities and townships."""

import tomllib
from collections import defaultdict
from pathlib import Path
from typing import Any

from shapely import MultiPolygon, Point
from shapely.ops import polylabel
from sources import Topology, geonames

NAMES = tomllib.loads(Path(__file__).with_name("names.toml").read_text("utf-8"))


def rows(atlas: Topology) -> list[dict[str, str]]:
    """Return a row for Taiwan, and then for each county or city and each township, in the order of codes."""
    towns = [each for each in geonames("cities500.json").values() if each["countrycode"] == "TW"]
    country = _row("TW", "臺灣", "", "Taiwan", _middle(atlas.shape(atlas.objects["nation"][0])), [])
    country["same_as"] = f"https://sws.geonames.org/{geonames('countries.json')['TW']['geonameid']}/"
    found = []
    old_counties = defaultdict(list)
    for county, merger in NAMES["mergers"].items():
        old_counties[merger["codes"][0][:5]].append(county)
    for geometry in atlas.objects["counties"]:
        code, name, english = _county(geometry["properties"])
        found.append(_row(code, name, "TW", english, _middle(atlas.shape(geometry)), old_counties[code]))
    for geometry in atlas.objects["towns"]:
        about, shape = geometry["properties"], atlas.shape(geometry)
        parent, county, county_english = _county(about)
        code, name = about["TOWNCODE"], about["TOWNNAME"]
        english = f"{NAMES['english'].get(county + name, about['TOWNENG'])}, {county_english}"
        point = _town_centre(name, shape, towns) or _middle(shape)
        found.append(_row(code, county + name, parent, english, point, _before_merger(code, name)))
    table = [country, *sorted(found, key=lambda row: row["id"])]
    if unknown := {*NAMES["former"], *NAMES["old"], *NAMES["english"]} - {row["name"] for row in table}:
        raise SystemExit(f"names.toml names places that do not exist: {sorted(unknown)}")
    return table


def _county(about: dict[str, str]) -> tuple[str, str, str]:
    """Return the code, the official name and the English name of the county in a geometry's properties."""
    return about["COUNTYCODE"], about["COUNTYNAME"].replace("台", "臺"), about["COUNTYENG"]


def _row(code: str, name: str, parent: str, english: str, point: Point, former: list[str]) -> dict[str, str]:
    return {
        "id": code,
        "name": name,
        "parent": parent,
        "english": english,
        "latitude": f"{point.y:.4f}",
        "longitude": f"{point.x:.4f}",
        "former_names": " ".join([*former, *NAMES["former"].get(name, "").split()]),
        "old_names_model_labelled": NAMES["old"].get(name, ""),
        "same_as": "",
    }


def _before_merger(code: str, name: str) -> list[str]:
    """Return a list with a district's full name before the merger of 2010 or 2014, or [] if it kept its name."""
    stem = name[:-1]
    return [
        county + stem + next((kind for kind in "市鎮" if stem in merger[kind].split()), "鄉")
        for county, merger in NAMES["mergers"].items()
        if merger["codes"][0] <= code <= merger["codes"][1]
    ]


def _town_centre(name: str, shape: MultiPolygon, towns: list[dict[str, Any]]) -> Point | None:
    """Return the point of the GeoNames town that has a township's `name` and lies well inside its `shape`."""
    for town in sorted(towns, key=lambda each: (-each["population"], each["geonameid"])):
        point = Point(town["longitude"], town["latitude"])
        if {name, name[:-1]} & set(town["alternatenames"]) and shape.contains(point.buffer(0.003)):
            return point
    return None


def _middle(shape: MultiPolygon) -> Point:
    """Return the point of a shape's largest part that is farthest from the border. A centroid may lie outside."""
    return polylabel(max(shape.geoms, key=lambda part: part.area), 0.0001)
