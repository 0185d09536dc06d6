"""Serve `/sitemap.xml` and `/robots.txt`, which tell search engines what to visit."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from flask import Blueprint, Response, abort, request

from dalod.store import public_lists
from dalod.store.public_view import PublicView
from dalod.web.addresses import Addresses
from dalod.web.iri_routes import at_requested_path
from dalod.web.picture_addresses import absolute, url_of
from dalod.web.renderer import link
from dalod.web.store_access import reading

blueprint = Blueprint("sitemap", __name__)

PART_SIZE = 50_000
"""The most addresses that the sitemap protocol allows in one file."""

_PATH = "/sitemap.xml"
_NOT_FOR_ROBOTS = ("/manage/", "/search?", "/advanced?", "/sparql?")
"""The path prefixes that robots should skip: the staff's pages, and pages with endless variations."""


@blueprint.get("/robots.txt")
def robots() -> Response:
    """Serve `robots.txt`, which keeps crawlers out of searches and the workbench, and names the sitemap."""
    with reading() as view:
        if _is_a_collections_path(view):
            return at_requested_path()
        is_taken = any(each.name == _PATH[1:] for each in view.collections.values())
    sitemap = absolute(link(_PATH, part="index" * is_taken))
    rules = "".join(f"Disallow: {link(start)}\n" for start in _NOT_FOR_ROBOTS)
    return Response(f"User-agent: *\n{rules}\nSitemap: {sitemap}\n", mimetype="text/plain")


@blueprint.get(_PATH)
def sitemap() -> Response:
    """Serve the sitemap's index, or the part that `?part=` names, such as `records-1`.

    The parts have the same path as the index, since a sitemap may list only addresses below its own folder.
    """
    part = request.args.get("part", "")
    with reading() as view:
        if not part and _is_a_collections_path(view):
            return at_requested_path()
        if part in ("", "index"):
            parts = ((absolute(link(_PATH, part=name)), changed) for name, changed in _parts(view).items())
            return _document("sitemapindex", "sitemap", parts)
        return _document("urlset", "url", _pages(view, part) or abort(404))


def _is_a_collections_path(view: PublicView) -> bool:
    """Return whether the request's path is also a collection's, whose page then takes precedence."""
    return not {each.iri for each in view.collections.values()}.isdisjoint(Addresses(view).requested_iris())


def _parts(view: PublicView) -> dict[str, str]:
    """Return the datestamp of each part of the sitemap, by the part's name. An unknown datestamp is ''."""
    ranges = public_lists.record_ranges(view, PART_SIZE)
    node_parts = -(-len(public_lists.named_nodes(view)) // PART_SIZE)
    return {
        "collections": view.datestamp_from(view.last_change()) or "",
        **{f"records-{number + 1}": datestamp for number, datestamp in ranges.items()},
        **{f"nodes-{number + 1}": "" for number in range(node_parts)},
    }


def _pages(view: PublicView, part: str) -> list[tuple[str, str]]:
    """Return (URL, datestamp or '') for each page in the sitemap's `part`, or [] for an unknown part."""
    addresses = Addresses(view)
    if part == "collections":
        changed = public_lists.collection_datestamps(view)
        live = [each for each in view.collections.values() if each.live]
        front = (url_of("/"), max(changed.values(), default=""))
        return [front, *((absolute(addresses.of(each.iri)), changed.get(each.number, "")) for each in live)]
    kind, _, digits = part.partition("-")
    number = int(digits) - 1 if digits.isdecimal() and len(digits) < 7 else -1
    found: Iterable[tuple[str, str]] = ()
    if kind == "records" and number >= 0:
        found = public_lists.records_in_range(view, number, PART_SIZE)
    elif kind == "nodes" and number >= 0:
        found = ((iri, "") for iri in public_lists.named_nodes(view)[number * PART_SIZE :][:PART_SIZE])
    origin = absolute("")
    return [(origin + addresses.of(iri), datestamp) for iri, datestamp in found]


def _document(root: str, element: str, entries: Iterable[tuple[str, str]]) -> Response:
    """Return a sitemap file as an XML response. `root` and `element` are the names of its XML elements.

    The root has one child for each of `entries`, which are pairs of a URL and a datestamp or ''.
    """
    lines = "".join(
        f"<{element}><loc>{escape(url)}</loc>{changed and f'<lastmod>{changed}</lastmod>'}</{element}>\n"
        for url, changed in entries
    )
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">'
    return Response(
        f"{head}\n{lines}</{root}>\n", mimetype="application/xml", headers={"Cache-Control": "no-cache"}
    )
