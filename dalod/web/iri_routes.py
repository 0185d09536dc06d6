"""Serve items, collections, nodes and authorities at their IRIs, as pages or as RDF, Linked Art or IIIF."""

import json
from collections.abc import Iterable
from typing import Any

from flask import Blueprint, Response, abort, after_this_request, make_response, redirect, request
from werkzeug.exceptions import NotFound

from dalod.core import item
from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes, iri, literal
from dalod.store import public_authorities
from dalod.store.images.public_pictures import Picture, pictures_of
from dalod.store.public_view import Collection, PublicView, Record
from dalod.store.search.link_entry import NAME
from dalod.web import linked_art, node_pages
from dalod.web.addresses import NAME_PATH, Addresses
from dalod.web.iiif_manifest import manifest
from dalod.web.node_display import described
from dalod.web.rdf_formats import SITE_FORMATS, generic_types
from dalod.web.record_display import RecordDisplay
from dalod.web.record_page import record_page
from dalod.web.site import collection_page
from dalod.web.store_access import reading_for_page
from dalod.write import writer_for
from dalod.write.formats import OutputFormat
from dalod.write.writer import WriterSettings

blueprint = Blueprint("resources", __name__)

_HTML = "text/html"
_BY_MEDIA_TYPE = {format.media_type: format for format in SITE_FORMATS}
_BY_NAME = {"html": _HTML} | {format.name: format.media_type for format in SITE_FORMATS}
_ACCEPTED = (
    {media_type: media_type for media_type in _BY_NAME.values()}
    | generic_types(_BY_MEDIA_TYPE, "json")
    | {"application/xhtml+xml": _HTML}
)
"""A map from each media type that a client may accept to the type that is served, the preferred first."""


@blueprint.get("/resource")
def by_iri() -> Response:
    """Serve the item, collection, node or authority whose IRI is in the `iri` parameter.

    This route is for an IRI that has no path on this site: one outside the store's base, or under a base such
    as `urn:`.
    """
    with reading_for_page() as view:
        asked = request.args.get("iri", "")
        # A node such as ITEM#name-1 is described with its item.
        return _answer(view, [asked], asked.partition("#")[0])


@blueprint.get(NAME_PATH)
def by_name() -> Response:
    """Serve the page of a maker, subject, material or place that has no IRI, only the name in `?text=`."""
    with reading_for_page() as view:
        return _answer(view, [NAME + request.args.get("text", "")])


@blueprint.before_app_request
def by_path() -> Response | None:
    """Serve the item, collection, node or authority at the request's path, if no route matches the path.

    This is a before-request hook and not a route, because the base IRI can have any path, and an id can
    contain any character.
    """
    if not isinstance(request.routing_exception, NotFound) or request.method not in ("GET", "HEAD"):
        return None
    return at_requested_path()


@blueprint.before_app_request
def preflight() -> Response | None:
    """Answer the CORS preflight request that a browser may send before it fetches a manifest or an IRI.

    A browser always sends one if the `Accept` header has a profile, as it has for Linked Art.
    """
    if request.method != "OPTIONS":
        return None
    is_iri = isinstance(request.routing_exception, NotFound) or request.endpoint == "resources.by_iri"
    return open_to_viewers(Response(status=204)) if is_iri or _wants_manifest() else None


def at_requested_path() -> Response:
    """Serve the item, collection, node or authority whose IRI has the request's path, or answer 404."""
    with reading_for_page() as view:
        return _answer(view, Addresses(view).requested_iris())


def open_to_viewers(response: Response) -> Response:
    """Add headers that let any website read a response (CORS), and that make caches revalidate it.

    Revalidation ensures that a withdrawn picture or record is gone at the next request.
    """
    response.access_control_allow_origin = "*"
    response.headers["Access-Control-Allow-Headers"] = "*"
    response.headers["Cache-Control"] = "no-cache"
    return response


def iiif_document(document: dict[str, Any]) -> Response:
    """Serve a IIIF document as JSON-LD, or as plain JSON if the client prefers that."""
    plain = request.accept_mimetypes.best_match(("application/ld+json", "application/json"))
    linked = f'application/ld+json;profile="{document["@context"]}"'
    response = Response(
        json.dumps(document, ensure_ascii=False),
        content_type=plain if plain == "application/json" else linked,
    )
    response.vary.add("Accept")
    return response


def _wants_manifest() -> bool:
    return request.args.get("format") == "iiif"


def _answer(view: PublicView, candidates: Iterable[str], whole: str = "") -> Response:
    """Serve the item, collection, node or authority that has one of the IRIs in `candidates`.

    `whole` is the requested IRI without its fragment, and is tried only as an item's or a collection's IRI.
    Answer 404 if nothing public has any of the IRIs, and 410 if the item or collection has been withdrawn.
    """
    if _wants_manifest():
        after_this_request(open_to_viewers)
    collections = {each.iri: each for each in view.collections.values()}
    iris = list(dict.fromkeys(candidates))
    wholes = (collections.get(each) or view.find(each) for each in (*iris, whole) if each)
    if (found := next(filter(None, wholes), None)) is None:
        answers = (
            _node_answer(view, each) for each in iris if not (_wants_manifest() or linked_art.is_named())
        )
        return _add_headers(next(filter(None, answers), None) or abort(404))
    after_this_request(_add_headers)
    if not (found.live if isinstance(found, Collection) else found.packed):
        abort(410)
    if _wants_manifest():
        if isinstance(found, Collection) or not (pictures := _pictures(view, found)):
            abort(404)
        return iiif_document(manifest(RecordDisplay(found, pictures), Addresses(view)))
    if linked_art.is_named() or (request.args.get("format") not in _BY_NAME and linked_art.is_preferred()):
        if completed := None if isinstance(found, Collection) else linked_art.graph_of(view, found):
            return linked_art.response(completed)
        if linked_art.is_named():
            abort(404)
    if format := _BY_MEDIA_TYPE.get(_negotiate()):
        graph = _collection_graph(found) if isinstance(found, Collection) else found.graph()
        return _rdf_response(graph, format)
    return make_response(
        collection_page(view, found) if isinstance(found, Collection) else record_page(view, found)
    )


def _node_answer(view: PublicView, address: str) -> Response | None:
    """Serve the node or authority with the IRI `address`, or return None if no public one has it."""
    format = _BY_MEDIA_TYPE.get(_negotiate())
    if kept := public_authorities.redirect_of(view, address):
        asked = request.args.get("format", "")
        return make_response(redirect(Addresses(view).of(kept, asked * (asked in _BY_NAME)), 301))
    if authority := node_pages.published_authority(view, address):
        if format:
            return _rdf_response(node_pages.authority_graph(view, authority), format)
        return make_response(node_pages.authority_page(view, authority))
    if not (found := described(view, address)):
        return None
    graph = found[1]
    return (
        _rdf_response(graph, format)
        if format and graph
        else make_response(node_pages.node_page(view, *found))
    )


def _add_headers(response: Response) -> Response:
    """Tell caches that the answer depends on `Accept`, and let scripts on any site read it."""
    response.vary.add("Accept")
    response.access_control_allow_origin = "*"
    return response


def _negotiate() -> str:
    """Return the media type to respond with, chosen by `?format=`, or else by the `Accept` header.

    Media type parameters such as `profile` are ignored. A client that accepts none of the formats gets HTML.
    """
    if (asked := request.args.get("format", "")) in _BY_NAME:
        return _BY_NAME[asked]
    accept = request.accept_mimetypes
    plain = type(accept)([(value.partition(";")[0], weight) for value, weight in accept])
    return _ACCEPTED[plain.best_match(_ACCEPTED, _HTML)]


def _pictures(view: PublicView, record: Record) -> list[Picture]:
    return pictures_of(view, [record.serial]).get(record.serial, [])


def _collection_graph(collection: Collection) -> Nodes:
    return {
        f"<{collection.iri}>": {
            item.TYPE: (iri("dalod:Collection"),),
            item.LABEL: (literal(collection.name),),
        }
    }


def _rdf_response(graph: Nodes, format: OutputFormat) -> Response:
    writer = writer_for(format.name, WriterSettings(""))
    chunk = writer.chunk(Graphs.of([graph]))
    body = b"".join([chunk.items, *chunk.shared]).removeprefix(writer.separator)
    return Response(writer.head + body + writer.tail, mimetype=format.media_type)
