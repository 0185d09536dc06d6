"""Prepare the maps that pages show: of a search's results, of a place, and of one record."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from flask import current_app

from dalod.core.messages import gettext, ngettext
from dalod.core.terms import Nodes, iri
from dalod.places.taiwan_names import without_county
from dalod.store.public_view import PublicView
from dalod.store.search.link_entry import ROLE_OF, number_of, parents_of
from dalod.store.search.link_index import LinkedNode
from dalod.store.search.query import SearchResult
from dalod.store.search.spots import Box, Spot, spots_of
from dalod.web.addresses import Addresses
from dalod.web.maps.frames import SMALL, TAIWAN, Frame, frame_of, layers
from dalod.web.maps.markers import Marker, markers_of, place_labels
from dalod.web.renderer import language, link
from dalod.web.search_form import SearchForm

_PLACE_PROPERTIES = [name for name, role in ROLE_OF.items() if role == "place"]
_REMEMBERED = 64
"""The most maps of searches that are cached."""
_LATITUDE = iri("geo:lat")
_LETTER = re.compile(r"[^\W\d_]")


class MapDisplay(NamedTuple):
    """A map that is ready for `templates/site/map.html`."""

    frame: Frame
    layers: list[tuple[str, str]]
    markers: list[Marker]
    records: int
    """How many different records the map shows."""


def search_map(view: PublicView, form: SearchForm, found: SearchResult) -> MapDisplay | None:
    """Return the map of a search's results, or None if none of the results has coordinates.

    The map is cached until the next write, since one of 100,000 points takes a second or two to lay out.
    """
    cached: dict[object, MapDisplay | None] = current_app.extensions.setdefault("dalod.maps", {})
    key = (view.state, form.link({}), found.bits, language())
    try:
        return cached[key]
    except KeyError:
        drawn = _search_map(view, form, found)
    for marker in drawn.markers if drawn else ():
        # The template asks only whether a marker has several spots, so the cache need not keep them all.
        marker.spots = [spot._replace(serials=[]) for spot in marker.spots[:2]]
    if len(cached) >= _REMEMBERED:
        cached.clear()
    cached[key] = drawn
    return drawn


def _search_map(view: PublicView, form: SearchForm, found: SearchResult) -> MapDisplay | None:
    """Lay out the map of a search's results, with each marker linked to a list of its records.

    Return None if no result has coordinates.
    """
    if not (spots := spots_asked_for(view, found)):
        return None
    frame = frame_of(spots, close=found.query.box is not None)
    markers = markers_of(spots, frame)
    is_everything = found.bits == found.facet_data.everything
    addresses = Addresses(view)
    for marker in markers:
        node, is_single = marker.spots[0].node, len(marker.spots) == 1
        # A county's page also has the records of its townships, which have markers of their own.
        is_whole_place = (
            is_single
            and is_named(node)
            and marker.records
            == (found.bits & found.facet_data.nodes.records(view.links, node.iri, "place")).bit_count()
        )
        if is_whole_place and is_everything and marker.records == node.records:
            marker.link = addresses.of(node.iri)
        elif is_whole_place and ("place", node.iri) not in form.nodes:
            marker.link = form.link({"view": "", "place": node.iri})
        else:
            can_zoom = len(markers) > 1 and not is_single
            marker.link = form.link({"bbox": marker.box.text(), "view": "map" * can_zoom})
    return _display(frame, markers)


def spots_asked_for(view: PublicView, found: SearchResult) -> list[Spot]:
    """Return the map points of a search's results, omitting points outside the searched area or places.

    For example, a record of 板橋 may also name Tokyo, which does not belong on the map of a search for 板橋.
    """
    index, query = spots_of(view.links, found.facet_data), found.query
    spots = index.among(found.bits)
    if box := query.box:
        return [spot for spot in spots if box.has(spot.longitude, spot.latitude)]
    chosen = (view.links.node(address) for role, address in query.nodes if role in ("place", None))
    if not (places := [node.iri for node in chosen if node and node.coordinates]):
        return spots
    kept = [
        spot
        for spot in spots
        if not is_named(spot.node) or any(index.is_within(spot.node, place) for place in places)
    ]
    # A record can have the place in another role, such as its subject, and be somewhere else itself.
    return kept if _count(kept) == _count(spots) else spots


def place_map(node: LinkedNode) -> MapDisplay | None:
    """Return a small map that shows where a place is, or None if `node` has no coordinates."""
    if not node.coordinates:
        return None
    spots = [Spot.at(node, [])]
    frame = frame_of(spots, small=True)
    return _display(frame, markers_of(spots, frame))


def record_map(view: PublicView, graph: Nodes) -> MapDisplay | None:
    """Return a small map of the places in a record's public graph, or None if none has coordinates."""
    about = next(iter(graph.values()))
    terms = [_located(term, graph) for name in _PLACE_PROPERTIES for term in about.get(name, ())]
    if not any(terms):
        return None
    nodes = view.links.nodes(number_of(term[1:-1]) for term in terms if term).values()
    if not (spots := [Spot.at(node, []) for node in nodes if node.coordinates]):
        return None
    in_taiwan = TAIWAN.covers(Box.around((spot.longitude, spot.latitude) for spot in spots))
    frame = Frame.fitting(TAIWAN, SMALL) if in_taiwan else frame_of(spots, small=True)
    markers, addresses = markers_of(spots, frame), Addresses(view)
    for marker in markers:
        named = [spot.node for spot in marker.spots if is_named(spot.node)]
        nearby = link("/search", bbox=marker.box.text(), view="map")
        marker.link = addresses.of(named[0].iri) if named else nearby
        # A township's pin must not hide that the record's own point is known only roughly.
        if blurred := [spot for spot in marker.spots if spot.node.precision]:
            rough = markers_of(blurred, frame)[0]
            marker.area, marker.x, marker.y = rough.area, rough.x, rough.y
        # Beside a named place, the record's bare coordinates must not count as one more place.
        marker.spots = [spot for spot in marker.spots if is_named(spot.node)] or marker.spots
    return _display(frame, markers)


def is_named(node: LinkedNode) -> bool:
    """Tell whether a place has a name, rather than only its coordinates as a label."""
    return bool(node.labels and _LETTER.search(node.label))


def _located(term: str, graph: Nodes) -> str:
    """Return the place `term` if it has coordinates, or else its nearest ancestor with them, or else ''."""
    for _ in graph:
        if term not in graph:
            break
        if _LATITUDE in graph[term]:
            return term
        term = next(iter(parents_of(graph[term])), "")
    return ""


def _count(spots: Sequence[Spot]) -> int:
    """Count the distinct records at the map points `spots`."""
    return len(set(chain.from_iterable(spot.serials for spot in spots)))


def _display(frame: Frame, markers: list[Marker]) -> MapDisplay:
    """Name and label the markers, and return the finished map."""
    for marker in markers:
        _name(marker, in_county=frame.county is not None)
    place_labels(markers, frame)
    return MapDisplay(
        frame, layers(frame), markers, _count([spot for each in markers for spot in each.spots])
    )


def _name(marker: Marker, in_county: bool) -> None:
    """Set a marker's name and label, from the named place in the marker that has the most records.

    With `in_county`, the map shows one county, so a township's name leaves the county out.
    """
    # Only the labels of the busiest spots are read, since a cluster may have tens of thousands of spots.
    busiest = sorted(marker.spots, key=lambda spot: -len(spot.serials))[:50]
    main = next((spot.node for spot in busiest if is_named(spot.node)), None)
    others = len(marker.spots) - 1
    if main:
        marker.name = main.name(language())
        # A township's name includes its county's, which the map itself shows.
        short = without_county(marker.name) if main.parent else marker.name
        marker.name = short if in_county else marker.name
        marker.label = short + (f" +{others}" if others else "")
        if others:
            more = ngettext(
                "{place} and {count:,} more place",
                "{place} and {count:,} more places",
                others,
                place=marker.name,
            )
            marker.name = more.say(language())
    elif others:
        near = f"{busiest[0].latitude:.2f}, {busiest[0].longitude:.2f}"
        many = gettext("{count:,} points near {coordinates}")
        marker.name = many.format(count=others + 1, coordinates=near).say(language())
    else:
        spot = busiest[0]
        marker.name = spot.node.label if spot.node.labels else f"{spot.latitude}, {spot.longitude}"
