"""Serve a record as Linked Art, as the protocol at https://linked.art/api/1.0/protocol/ prescribes."""

from flask import Response, request
from werkzeug.http import parse_options_header

from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.oai.provider.availability import offers
from dalod.store.hosted import SiteAddress
from dalod.store.public_view import PublicView, Record
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.linked_art import CONTEXT, LinkedArt
from dalod.write.writer import WriterSettings

FORMAT = OUTPUT_FORMATS["linked-art"]._replace(media_type=f'application/ld+json;profile="{CONTEXT}"')
"""The Linked Art output format, with the JSON-LD profile added to its media type."""


def is_named() -> bool:
    """Return whether the request asks for Linked Art with `?format=`."""
    return request.args.get("format") == FORMAT.name


def is_preferred() -> bool:
    """Return whether Linked Art is a top choice in the request's `Accept` header."""
    accepted = request.accept_mimetypes
    best = max((weight for _, weight in accepted), default=0)
    choices = (parse_options_header(value) for value, weight in accepted if weight == best > 0)
    return any(
        media_type.lower() == "application/ld+json" and CONTEXT in options.get("profile", "").split()
        for media_type, options in choices
    )


def graph_of(view: PublicView, record: Record) -> Nodes | None:
    """Return the graph to write as Linked Art: a public record's graph, with its page and pictures added.

    Return None if the record lacks something that Linked Art requires.
    """
    site = SiteAddress.of(view.base, f"{request.scheme}://{request.host}", request.script_root)
    (offer,) = offers(view, site, FORMAT, [record])
    return offer.graph if offer.fits else None


def response(graph: Nodes) -> Response:
    """Serve the item in `graph` as Linked Art."""
    (document,) = LinkedArt(WriterSettings("")).files(Graphs.of([graph]))
    return Response(document, content_type=FORMAT.media_type)
