"""Serve a search's results as GeoJSON (RFC 7946), with a feature for each location of each record."""

import json
from collections.abc import Callable, Iterator
from itertools import chain

from flask import Response, request, stream_with_context
from werkzeug.datastructures import MultiDict

from dalod.store.public_view import PublicView
from dalod.store.search.facet_cache import FacetData
from dalod.store.search.query import SearchResult
from dalod.store.search.spots import Spot, spots_of
from dalod.web.maps.display import is_named, spots_asked_for
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import language
from dalod.web.search_form import SearchForm
from dalod.web.store_access import reading

_BATCH = 500


def geojson_response(facet_data: Callable[[PublicView], FacetData]) -> Response:
    """Stream the request's search results as a FeatureCollection, or answer 400 if the search cannot run.

    `facet_data` returns the search cache for a view of the store.
    """
    # Any other value of `format` is a search in the Dublin Core element of that name.
    form = SearchForm(
        MultiDict([pair for pair in request.args.items(multi=True) if pair != ("format", "geojson")])
    )
    if form.errors:
        problems = "".join(f"{name}: {text.say(language())}\n" for name, text in form.errors.items())
        response = Response(problems, 400, mimetype="text/plain")
    else:
        with reading() as view:
            spots = spots_asked_for(view, SearchResult(view, facet_data(view), form.query(view)))
        response = Response(
            stream_with_context(_document(spots, facet_data)), mimetype="application/geo+json"
        )
        response.headers["Content-Disposition"] = 'inline; filename="records.geojson"'
    response.access_control_allow_origin = "*"
    response.headers["Cache-Control"] = "no-cache"
    response.vary.update(("Accept-Language", "Cookie"))
    return response


def _document(spots: list[Spot], facet_data: Callable[[PublicView], FacetData]) -> Iterator[str]:
    """Yield the text of the GeoJSON FeatureCollection for the records at `spots`, in pieces.

    Each piece reads the store afresh, so a slow client keeps no transaction open. If a record is withheld or
    its location is blurred during the download, later pieces respect the change.
    """
    serials = sorted(set(chain.from_iterable(spot.serials for spot in spots)))
    wanted = {spot.node.iri for spot in spots}
    yield '{"type": "FeatureCollection", "features": ['
    separator = "\n"
    for start in range(0, len(serials), _BATCH):
        with reading() as view:
            index = spots_of(view.links, facet_data(view))
            records = view.records_with_serials(serials[start : start + _BATCH])
            features = [
                json.dumps(_feature(shown, spot), ensure_ascii=False)
                for shown in (RecordDisplay(record) for record in records if record.packed)
                for spot in index.of_record(shown.record.serial)
                if spot.node.iri in wanted
            ]
        if features:
            yield separator + ",\n".join(features)
            separator = ",\n"
    yield "\n]}\n"


def _feature(shown: RecordDisplay, spot: Spot) -> dict[str, object]:
    """Return the GeoJSON feature of a record at one location. A blurred location becomes a square."""
    geometry: dict[str, object] = {"type": "Point", "coordinates": [spot.longitude, spot.latitude]}
    if spot.node.precision:
        west, south, east, north = spot.area
        ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
    properties = {
        "iri": shown.record.iri,
        "title": shown.title,
        "date": shown.date or None,
        "collection": shown.record.collection.name,
        "place": spot.node.name(language()) if is_named(spot.node) else None,
        "place_iri": spot.node.iri,
        "precision": spot.node.precision,
    }
    return {"type": "Feature", "geometry": geometry, "properties": properties}
