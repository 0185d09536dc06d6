"""Actors and places in LIDO. Records share them, so the XML of each is made once."""

import re
from decimal import Decimal

from dalod.core.memo import Memo
from dalod.write.lido.markup import CONCEPTS, date_span, element, identifiers, iris_of, names, text
from dalod.write.work import Coordinates, Value

_DEGREES = re.compile(r"[-+]?[0-9]{1,3}(?:\.[0-9]+)?")
_WGS84 = 'xmlns:gml="http://www.opengis.net/gml" srsName="http://www.opengis.net/def/crs/EPSG/0/4326"'
"""The attributes of a geometry whose positions are a latitude and then a longitude."""


def _actor(agent: Value) -> str:
    return element(
        "actor",
        identifiers("actorID", iris_of(agent))
        + names("nameActorSet", agent)
        + "".join([element("nationalityActor", CONCEPTS[each]) for each in agent.nationalities])
        + element("vitalDatesActor", date_span(agent.born, agent.died)),
    )


def _place(place: Value) -> str:
    """Return the content of a `place` or a `partOfPlace`."""
    return (
        identifiers("placeID", iris_of(place))
        + (names("namePlaceSet", place) if place.is_named else "")
        + (element("gml", _geometry(place.point)) if place.point else "")
        + (element("partOfPlace", _place(place.broader)) if place.broader else "")
    )


def _geometry(point: Coordinates) -> str:
    """Return a point in GML, or '' if it is ill-formed.

    A blurred point becomes its whole square, since a portal would show the square's centre as the exact spot.
    """
    if not all(map(_DEGREES.fullmatch, filter(None, point))):
        return ""
    if not point.precision:
        return f"<gml:Point {_WGS84}><gml:pos>{point.latitude} {point.longitude}</gml:pos></gml:Point>"
    latitude, longitude, width = map(Decimal, point)
    corners = " ".join(
        f"{latitude + north * width / 2:f} {longitude + east * width / 2:f}"
        for north, east in ((-1, -1), (-1, 1), (1, 1), (1, -1), (-1, -1))
    )
    ring = f"<gml:LinearRing><gml:posList>{corners}</gml:posList></gml:LinearRing>"
    return f"<gml:Polygon {_WGS84}><gml:exterior>{ring}</gml:exterior></gml:Polygon>"


def _place_set(place: Value) -> str:
    shown = place._replace(text=", ".join([each.text for each in reversed(place.path)]))
    return (text("displayPlace", shown) if place.is_named else "") + element("place", _place(place))


ACTORS = Memo(_actor)
"""The `actor` element of each agent, with its IRIs, names, nationalities and life dates."""
PLACES = Memo(_place_set)
"""The content of an `eventPlace` or a `subjectPlace` for each place, with its wider places and coordinates."""
