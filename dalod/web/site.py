"""The site's own pages: the front, searches and quality."""

import threading

from flask import Blueprint, Response, abort, current_app, request
from flask.typing import ResponseReturnValue

from dalod.core.elements import ELEMENTS, REQUIRED
from dalod.core.messages import gettext, pgettext
from dalod.store.public_view import Collection, PublicView
from dalod.store.search.facet_cache import FacetCache, FacetData
from dalod.store.search.query import SearchResult
from dalod.web import pages
from dalod.web.addresses import Addresses
from dalod.web.context import reading
from dalod.web.facets import Facets
from dalod.web.pages import page
from dalod.web.record_display import Marker, RecordDisplay
from dalod.web.search_form import SearchForm

blueprint = Blueprint("site", __name__)

PAGE_SIZE = 20

_FIRST_RECORDS = 5
_RENDERING = threading.Lock()
"""Rendering is all Python. Threads that take turns at it finish sooner than those that interleave."""
_BESIDE_THE_ELEMENTS = {
    "icon": gettext("Icon"),
    "hyperlink": gettext("Link to the original"),
    "category": pgettext("site", "Category"),
}


def facet_data(view: PublicView) -> FacetData:
    cache: FacetCache = current_app.extensions.setdefault("dalod.facet_cache", FacetCache())
    return cache.of(view)


@blueprint.get("/")
def front() -> str:
    with reading() as view:
        return _listing("front", view, SearchForm({}), 0, collections=_live(view))


@blueprint.get("/search")
def search() -> ResponseReturnValue:
    form = SearchForm(request.args)
    if form.errors:
        return advanced(), 400
    with reading() as view:
        return _listing("search", view, form, PAGE_SIZE)


@blueprint.get("/advanced")
def advanced() -> str:
    with reading() as view:
        return page(
            "advanced",
            here="/advanced",
            form=SearchForm(request.args),
            elements=ELEMENTS,
            collections=_live(view),
        )


@blueprint.get("/quality")
def quality() -> str:
    with reading() as view:
        named = [each for each in view.collections.values() if each.name == request.args.get("collection")]
        if not named or not named[0].live:
            abort(410 if named else 404)
        collection, held = named[0], facet_data(view)
        own = held.collections[collection.number]
        rows = [
            (label, (own & held.filled[name]).bit_count(), name in REQUIRED)
            for name, label in (ELEMENTS | _BESIDE_THE_ELEMENTS).items()
        ]
        rows.append((gettext("A date that can be searched"), (own & held.dated).bit_count(), False))
        return page(
            "quality",
            collection=collection,
            address=Addresses(view).of(collection.iri),
            filled=rows,
        )


@blueprint.get("/site.css")
def stylesheet() -> Response:
    return Response(pages.stylesheet()[0], mimetype="text/css", headers={"Cache-Control": "max-age=604800"})


def collection_page(view: PublicView, collection: Collection) -> str:
    form = SearchForm({"collection": collection.name})
    return _listing("collection", view, form, _FIRST_RECORDS, collection=collection)


def _listing(template: str, view: PublicView, form: SearchForm, size: int, **values: object) -> str:
    found = SearchResult(view, facet_data(view), form.query(view))
    last = max(1, -(-found.count // PAGE_SIZE))
    number = min(form.page, last)
    skip = (number - 1) * PAGE_SIZE
    with _RENDERING:
        return page(
            template,
            form=form,
            total=found.count,
            facets=Facets(view, form, found, pages.language()),
            results=[RecordDisplay(record) for record in found.records(skip, size, form.order)],
            marker=Marker(found.query.phrases),
            addresses=Addresses(view),
            skip=skip,
            number=number,
            numbers=sorted({1, last, *range(max(1, number - 2), min(last, number + 2) + 1)}),
            **values,
        )


def _live(view: PublicView) -> list[Collection]:
    return [collection for collection in view.collections.values() if collection.live]
