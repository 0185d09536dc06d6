"""The site's pages for finding records: the front page, searches, collections and data quality."""

from typing import Any

from flask import Blueprint, Response, abort, current_app, request
from flask.typing import ResponseReturnValue

from dalod.core.dublin_core import ELEMENTS, REQUIRED
from dalod.core.languages import languages
from dalod.core.messages import Text, comma_separated, from_stored, gettext, pgettext
from dalod.store.images.public_pictures import pictures_of
from dalod.store.public_view import Collection, PublicView
from dalod.store.search.facet_cache import FacetCache, FacetData
from dalod.store.search.query import SearchResult
from dalod.web import renderer
from dalod.web.addresses import Addresses
from dalod.web.discovery import previews
from dalod.web.facets import Facets
from dalod.web.highlighter import Highlighter
from dalod.web.maps.display import search_map
from dalod.web.maps.geojson import geojson_response
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import page, page_numbers
from dalod.web.search_form import SearchForm
from dalod.web.search_retry import with_rewording
from dalod.web.store_access import reading, reading_for_page
from dalod.web.tree_display import TreeDisplay

blueprint = Blueprint("site", __name__)

PAGE_SIZE = 20

_FIRST_RECORDS = 5
_SHOWPIECES = {"front": 12, "collection": 6}
"""The number of illustrated records that a page features in its gallery, by the page's template name."""
_BESIDE_THE_ELEMENTS = {
    "icon": gettext("Icon"),
    "hyperlink": gettext("Link to the original"),
    "category": pgettext("facet", "Category"),
}


def facet_data(view: PublicView) -> FacetData:
    """Return the data for searching and counting facets, from a cache kept up to date with the store."""
    return facet_cache().of(view)


def facet_cache() -> FacetCache:
    """Return the application's cache of the data for searching and counting facets."""
    cache: FacetCache = current_app.extensions.setdefault("dalod.facet_cache", FacetCache())
    return cache


@blueprint.get("/")
def front() -> str:
    """Show the front page: a search box, some pictures, the collections and the catalogue's facets."""
    with reading_for_page() as view:
        return listing("front", view, SearchForm({}), 0, collections=_live_collections(view))


@blueprint.get("/search")
def search() -> ResponseReturnValue:
    """Show a page of search results, or the advanced form with its errors if the search cannot run."""
    if "geojson" in request.args.getlist("format"):
        return geojson_response(facet_data)
    form = SearchForm(request.args)
    if form.errors:
        return advanced(), 400
    with reading_for_page() as view:
        return listing("search", view, form, PAGE_SIZE)


@blueprint.get("/advanced")
def advanced() -> str:
    """Show the advanced search form, filled in from the request's parameters."""
    with reading() as view:
        return page(
            "advanced",
            here="/advanced",
            form=SearchForm(request.args),
            elements=ELEMENTS,
            collections=_live_collections(view),
        )


@blueprint.get("/quality")
def quality() -> str:
    """Show how complete a collection's records are, and the errors and warnings from its last load."""
    with reading() as view:
        named = [each for each in view.collections.values() if each.name == request.args.get("collection")]
        if not named or not named[0].live:
            abort(410 if named else 404)
        collection, data = named[0], facet_data(view)
        own = data.collections[collection.number]
        filled = data.filled | {"icon": data.filled["icon"] | data.illustrated}
        rows = [
            (label, (own & filled[name]).bit_count(), name in REQUIRED)
            for name, label in (ELEMENTS | _BESIDE_THE_ELEMENTS).items()
        ]
        rows.append((gettext("A date that can be searched"), (own & data.dated).bit_count(), False))
        return page(
            "quality",
            collection=collection,
            address=Addresses(view).of(collection.iri),
            filled=rows,
            shapes=comma_separated(collection.quality.get("shapes", ())),
            message_of=_cause_message,
        )


@blueprint.get("/site.css")
def stylesheet() -> Response:
    """Serve the site's CSS, which browsers may cache for a week."""
    return Response(
        renderer.stylesheet()[0], mimetype="text/css", headers={"Cache-Control": "max-age=604800"}
    )


@blueprint.get(renderer.LOGO_PATH)
def logo() -> Response:
    """Serve the site's logo. A new logo gets a new URL, so browsers may cache the image for a week."""
    with reading() as view:
        png = view.site_logo() or abort(404)
    return Response(png, mimetype="image/png", headers={"Cache-Control": "max-age=604800"})


def collection_page(view: PublicView, collection: Collection) -> str:
    """Render a collection's page, with its first records and its facets."""
    form = SearchForm({"collection": collection.name})
    contents = TreeDisplay(view, Addresses(view)).top(collection)
    return listing(
        "collection", view, form, _FIRST_RECORDS, collection, collection=collection, contents=contents
    )


def listing(
    template: str,
    view: PublicView,
    form: SearchForm,
    size: int,
    subject: previews.Subject = None,
    **values: object,
) -> str:
    """Run a search, and render a template with its facets and up to `size` of its records.

    The template also gets `values`, and the search's result as `found`. `subject` is the collection or the
    node that the page is about, if any.
    """
    found = SearchResult(view, facet_data(view), form.query(view))
    if template == "search":
        form, found, values["reworded"] = with_rewording(view, form, found)
    number, numbers = page_numbers(form.page, found.count, PAGE_SIZE)
    skip = (number - 1) * PAGE_SIZE
    records = found.records(skip, size, form.order)
    showpieces = (
        found.showpieces(_SHOWPIECES[template]) if found.illustrated and template in _SHOWPIECES else []
    )
    serials = [record.serial for record in (*records, *showpieces)]
    pictures = pictures_of(view, serials) if found.illustrated else {}
    results = [RecordDisplay(each, pictures.get(each.serial, ())) for each in records]
    on_show = [RecordDisplay(each, pictures.get(each.serial, ())) for each in showpieces]
    values["results_map"] = search_map(view, form, found) if form.get("view") == "map" else None
    values["preview"] = previews.of_listing(view, subject or template, found.count, results + on_show)
    return page(
        template,
        form=form,
        found=found,
        total=found.count,
        facets=Facets(view, form, found, renderer.language()),
        results=results,
        showpieces=on_show,
        highlighter=Highlighter(found.query.phrases),
        addresses=Addresses(view),
        skip=skip,
        number=number,
        numbers=numbers,
        **values,
    )


def _cause_message(cause: dict[str, Any]) -> Text:
    """Return the message of a group of findings that was stored when a collection was loaded.

    `cause` has the message under each language code that dalod supported at that time.
    """
    return from_stored({code: cause[code] for code in languages() if code in cause})


def _live_collections(view: PublicView) -> list[Collection]:
    return [collection for collection in view.collections.values() if collection.live]
