"""The Flask application that `dalod serve` runs."""

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from dalod.core.errors import DalodError
from dalod.sparql.background import BackgroundCatchUp
from dalod.store.folder import StoreFolder
from dalod.store.public_store import PublicStore
from dalod.web import (
    errors,
    iiif_images,
    iri_routes,
    manage,
    oai,
    reconcile,
    renderer,
    site,
    sparql,
    store_access,
    tree_display,
)
from dalod.web.discovery import sitemap, void
from dalod.web.manage import staff_store
from dalod.web.proxy import BehindProxy, restore_host

LARGEST_BODY = 1 << 20

# No script runs. Images may come from anywhere, since a record's icon stays with its museum.
_POLICY = (
    "default-src 'none'; style-src 'self'; img-src http: https: data:; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def create_app(store: StoreFolder) -> Flask:
    """Create the application that serves a store.

    The store's indexes are first rebuilt if they are missing, or of another version.
    """
    store.repair()
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    # An id can hold two slashes in a row.
    app.url_map.merge_slashes = False
    app.before_request(restore_host)
    public = PublicStore(store.folder)
    store_access.attach(app, public)
    staff_store.attach(public, store)
    app.extensions["dalod.catch_up"] = BackgroundCatchUp(public, store.folder)
    # `reconcile` is before `iri_routes`, which answers 404 for any path that is no IRI.
    for part in (site, sitemap, void, reconcile, iri_routes, iiif_images, sparql, oai, manage):
        app.register_blueprint(part.blueprint)
    app.register_error_handler(HTTPException, errors.http_error_page)
    app.register_error_handler(DalodError, errors.store_error_page)
    app.after_request(_add_headers)
    app.wsgi_app = BehindProxy(app.wsgi_app)  # type: ignore[method-assign]
    # Fill the caches now, so that the first visitors need not wait for them.
    with app.app_context(), public.read() as view:
        site.facet_data(view).nodes.prepare()
        tree_display.archive_tree(view)
    return app


def _add_headers(response: Response) -> Response:
    """Add the security and caching headers, and remember a switch of language in a cookie."""
    response.headers.setdefault("X-Content-Type-Options", "nosniff")
    if response.mimetype == "text/html":
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers.setdefault("Referrer-Policy", "same-origin")
        response.headers.setdefault("Cache-Control", "no-cache")
        response.vary.update(("Accept-Language", "Cookie"))
        if chosen := renderer.switched_language():
            response.set_cookie(
                renderer.LANGUAGE_COOKIE,
                chosen,
                max_age=365 * 86400,
                secure=request.is_secure,
                httponly=True,
                samesite="Lax",
            )
    return response
