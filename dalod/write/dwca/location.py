"""Fill Darwin Core's terms of location from a record's places and points."""

import math

from dalod.core.graphs import Terms, union
from dalod.core.terms import Description, Nodes, iri, text_of
from dalod.write.dwca.batch import OccurrenceBatch, TableColumns, fill, joined, name_of

_PLACES = (iri("dcterms:spatial"), iri("cdwa:discoveryPlace"))
_LATITUDE, _LONGITUDE, _PRECISION = iri("geo:lat"), iri("geo:long"), iri("dalod:precision")
_BROADER = iri("skos:broader")
_IN_TAIWAN = "/authority/taiwan-places/"
_NAMES = tuple(
    f"dwc:{name}"
    for name in ("country", "countryCode", "stateProvince", "county", "municipality", "locality")
)
_UNCERTAINTY, _GENERALIZATIONS = "dwc:coordinateUncertaintyInMeters", "dwc:dataGeneralizations"
_POINT = ("dwc:decimalLatitude", "dwc:decimalLongitude", "dwc:geodeticDatum")
_METRES_IN_A_DEGREE = 111_700
"""The length of the longest degree on the WGS84 ellipsoid, so that an uncertainty is never too small."""


def add_location(batch: OccurrenceBatch, columns: TableColumns) -> None:
    """Add the names of a batch's places, and the coordinates of its points, to the Occurrence core.

    A record's own `dwc:` values come first, except that a blurred point replaces any other coordinates.
    """
    stated = [batch.graphs.properties[name] for name in _PLACES if name in batch.graphs.properties]
    if not stated:
        return
    found = batch.read(union(stated), _location)
    given = dict.fromkeys(name for location in found for name in location)
    if "dwc:locality" in given:
        # A mapping that gives places as Darwin Core terms has usually made its place nodes from those terms.
        named = map(any, zip([""] * len(found), *filter(None, map(columns.get, _NAMES)), strict=True))
        localities = (
            "" if own else each.get("dwc:locality", "") for own, each in zip(named, found, strict=True)
        )
        fill(columns, "dwc:locality", list(localities))
    for name in given.keys() & set(_NAMES[:-1]):
        fill(columns, name, [location.get(name, "") for location in found])
    if _POINT[0] in given:
        _add_points(found, columns)


def _add_points(found: list[dict[str, str]], columns: TableColumns) -> None:
    """Write each record's coordinates into `columns`. `found` has each record's result of `_location`."""
    names = (*_POINT, "dwc:coordinatePrecision", _UNCERTAINTY, _GENERALIZATIONS)
    cells = {name: list(columns.get(name) or [""] * len(found)) for name in names}
    for row, location in enumerate(found):
        if _UNCERTAINTY in location:
            # The measurement's own error comes on top of the blurring.
            metres = int(location[_UNCERTAINTY]) + _whole_metres(cells[_UNCERTAINTY][row])
            remarks = joined([cells[_GENERALIZATIONS][row], location[_GENERALIZATIONS]])
            location = location | {_UNCERTAINTY: str(metres), _GENERALIZATIONS: remarks}
        elif cells[_POINT[0]][row] or cells[_POINT[1]][row]:
            continue
        for name in location.keys() & cells.keys():
            cells[name][row] = location[name]
    columns.update(cells)


def _whole_metres(text: str) -> int:
    """Return the number in `text`, rounded up, or 0 if `text` is not a positive number."""
    try:
        return max(0, math.ceil(float(text)))
    except (ValueError, OverflowError):
        return 0


def _location(terms: Terms, graph: Nodes) -> dict[str, str]:
    """Return Darwin Core values, by column name, for one record's place and point nodes `terms`.

    Of several points, the first is taken. A named place gives no coordinates, since its centre is not where
    the specimen was found.
    """
    names: dict[str, list[str]] = {}
    point: dict[str, str] = {}
    for term in terms:
        about = graph.get(term, {})
        if _is_point(about, name_of(term, graph)):
            point = point or _point(about)
        else:
            for name, text in _place_names(term, graph).items():
                names.setdefault(name, []).append(text)
    return {name: joined(texts) for name, texts in names.items()} | point


def _is_point(about: Description, name: str) -> bool:
    """Return whether the node described by `about` is a point made by a field with `coordinates`.

    Such a node has a latitude and a longitude, and its label `name` starts with the latitude.
    """
    return _LATITUDE in about and _LONGITUDE in about and name.startswith(text_of(about[_LATITUDE][0]) + ",")


def _point(about: Description) -> dict[str, str]:
    """Return the Darwin Core values of the point node `about`, by each term's name."""
    latitude, longitude = text_of(about[_LATITUDE][0]), text_of(about[_LONGITUDE][0])
    values = dict(zip(_POINT, (latitude, longitude, "WGS84"), strict=True))
    if _PRECISION not in about:
        return values
    grid = text_of(about[_PRECISION][0])
    half = float(grid) / 2
    # The square's farthest corners are those on the side of the equator.
    width = half * math.cos(math.radians(abs(float(latitude)) - half))
    return values | {
        "dwc:coordinatePrecision": grid,
        _UNCERTAINTY: str(math.ceil(math.hypot(half, width) * _METRES_IN_A_DEGREE)),
        _GENERALIZATIONS: f"Coordinates generalized to the centre of a {grid}-degree grid square",
    }


def _place_names(term: str, graph: Nodes) -> dict[str, str]:
    """Return the Darwin Core values of the named place `term`, by each term's name.

    An entry of `taiwan-places` gives the country, the county and the township. Any other place gives a
    locality, with the names of the places above it first.
    """
    path = [term]
    while (above := graph.get(path[0], {}).get(_BROADER)) and above[0] not in path:
        path.insert(0, above[0])
    names = [name_of(each, graph) for each in path]
    if _IN_TAIWAN not in term or not path[0].endswith(_IN_TAIWAN + "TW>"):
        return {"dwc:locality": ", ".join(filter(None, names))}
    _, county, township, *_ = (*names, "", "")
    return {
        "dwc:country": "Taiwan",
        "dwc:countryCode": "TW",
        "dwc:county": county,
        "dwc:municipality": township.removeprefix(county),
    }
