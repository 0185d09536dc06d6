"""Items and collections at their IRIs: a page for people, and Turtle or JSON-LD for programs."""

from collections.abc import Iterable

from flask import Blueprint, Response, abort, after_this_request, make_response, request
from werkzeug.exceptions import NotFound

from dalod.core import item
from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes, iri, literal
from dalod.store.public_view import Collection, PublicView, Record
from dalod.web.addresses import Addresses
from dalod.web.context import reading
from dalod.web.pages import page, site_name
from dalod.web.record_display import RecordDisplay, with_links
from dalod.web.site import collection_page
from dalod.write import writer_for
from dalod.write.writer import WriterSettings

blueprint = Blueprint("resources", __name__)

_FORMATS = {"text/html": "html", "text/turtle": "turtle", "application/ld+json": "jsonld"}
_MEDIA_TYPES = {format: media_type for media_type, format in _FORMATS.items()}
_ACCEPTED = _FORMATS | {"application/json": "jsonld", "application/xhtml+xml": "html"}


@blueprint.get("/resource")
def by_iri() -> Response:
    """For an IRI that has no path here: one from elsewhere, or under a base such as `urn:`."""
    with reading() as view:
        return _answer(view, [request.args.get("iri", "")])


@blueprint.before_app_request
def by_path() -> Response | None:
    """Not a route, since the base can have any path, and an id any character."""
    if not isinstance(request.routing_exception, NotFound) or request.method not in ("GET", "HEAD"):
        return None
    with reading() as view:
        return _answer(view, Addresses(view).meant())


def _answer(view: PublicView, iris: Iterable[str]) -> Response:
    collections = {each.iri: each for each in view.collections.values()}
    found = next(filter(None, (collections.get(each) or view.find(each) for each in iris)), None)
    if found is None:
        abort(404)
    after_this_request(_for_any_reader)
    if not (found.live if isinstance(found, Collection) else found.packed):
        abort(410)
    format = _format()
    if format != "html":
        return _as_rdf(_described(found) if isinstance(found, Collection) else found.graph(), format)
    return make_response(
        collection_page(view, found) if isinstance(found, Collection) else _page(view, found)
    )


def _for_any_reader(response: Response) -> Response:
    response.vary.add("Accept")
    response.access_control_allow_origin = "*"
    return response


def _format() -> str:
    """Parameters such as `profile` are passed over. Who accepts none of the formats gets the page."""
    if (asked := request.args.get("format", "")) in _MEDIA_TYPES:
        return asked
    accept = request.accept_mimetypes
    plain = type(accept)([(value.partition(";")[0], weight) for value, weight in accept])
    return _ACCEPTED[plain.best_match(_ACCEPTED, "text/html")]


def _page(view: PublicView, record: Record) -> str:
    shown = RecordDisplay(record)
    citation = shown.citation(site_name(), view.now[: len("2000-01-01")])
    return page("record", shown=shown, citation=citation, addresses=Addresses(view), with_links=with_links)


def _described(collection: Collection) -> Nodes:
    return {
        f"<{collection.iri}>": {
            item.TYPE: (iri("dalod:Collection"),),
            item.LABEL: (literal(collection.name),),
        }
    }


def _as_rdf(graph: Nodes, format: str) -> Response:
    writer = writer_for(format, WriterSettings(""))
    chunk = writer.chunk(Graphs.of([graph]))
    body = b"".join([chunk.items, *chunk.shared]).removeprefix(writer.separator)
    return Response(writer.head + body + writer.tail, mimetype=_MEDIA_TYPES[format])
