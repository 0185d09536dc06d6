"""Serve `/reconcile`, where tools such as OpenRefine match names to published authority entries.

The service follows the Reconciliation API 0.2.
"""

from __future__ import annotations

import json
from threading import Lock

from flask import Blueprint, Response, abort, after_this_request, current_app, jsonify, redirect, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from werkzeug.exceptions import NotFound

from dalod import __version__
from dalod.authority.service_answers import BadQuery, Reconciler
from dalod.store.public_authorities import published_authorities
from dalod.web.addresses import Addresses
from dalod.web.iri_routes import open_to_viewers
from dalod.web.renderer import language, site_name
from dalod.web.store_access import reading

blueprint = Blueprint("reconcile", __name__)
blueprint.after_request(open_to_viewers)

_PREFIX = "/_site/reconcile"
_BUILDING = Lock()
_MAX_CURSOR = 1_000_000
_PREVIEW = Markup(
    '<!doctype html><meta charset="utf-8"><title>{name}</title>'
    "<p><strong>{name}</strong> <small>{id}</small></p><p>{description}</p>"
)


@blueprint.before_app_request
def at_short_address() -> Response | None:
    """Serve the reconciliation service at `/reconcile`. Return None to leave a request to other handlers.

    If a collection's page has that path, a GET without `queries` is left to that page. This is a hook and not
    a route, because a route would take the path from a collection named `reconcile`.
    """
    if request.path != "/reconcile" or not isinstance(request.routing_exception, NotFound):
        return None
    if request.method in ("GET", "HEAD") and "queries" not in request.args:
        with reading() as view:
            if {each.iri for each in view.collections.values()}.intersection(
                Addresses(view).requested_iris()
            ):
                return None
    after_this_request(open_to_viewers)
    if request.method not in ("GET", "HEAD", "POST", "OPTIONS"):
        abort(405, valid_methods=["GET", "HEAD", "POST", "OPTIONS"])
    return Response(status=204) if request.method == "OPTIONS" else service()


@blueprint.route(_PREFIX, methods=["GET", "POST"])
def service() -> Response:
    """Answer the reconciliation queries in the parameter `queries`, or else serve the service manifest."""
    if "queries" not in request.values:
        return jsonify(_manifest())
    try:
        queries = json.loads(request.values["queries"])
    except (ValueError, RecursionError):
        queries = None
    try:
        return jsonify(_reconciler().answer(queries))
    except BadQuery as error:
        response = jsonify(status="error", message=error.message(language()))
        response.status_code = 400
        return response


@blueprint.get(_PREFIX + "/suggest")
def suggest() -> Response:
    """Suggest authority entries for the text in `?prefix=`, skipping the first `?cursor=` suggestions."""
    skipped = min(max(request.args.get("cursor", 0, type=int), 0), _MAX_CURSOR)
    return jsonify(result=_reconciler().suggest(request.args.get("prefix", ""), skipped))


@blueprint.get(_PREFIX + "/preview")
def preview() -> Response:
    """Serve a short HTML preview of the authority entry `?id=`, which any site may show in a frame."""
    headers = {"Content-Security-Policy": "default-src 'none'"}
    return Response(_PREVIEW.format(**_requested_entity()), mimetype="text/html", headers=headers)


@blueprint.get(_PREFIX + "/view")
def view_entry() -> ResponseReturnValue:
    """Redirect to the page of the authority entry that `?id=` names."""
    iri = _requested_entity()["iri"]
    with reading() as view:
        return redirect(Addresses(view).of(iri))


def _requested_entity() -> dict[str, str]:
    """Return the published entry that the parameter `id` names, or answer 404."""
    return _reconciler().entity(request.args.get("id", "")) or abort(404)


def _manifest() -> dict[str, object]:
    """Return the manifest that describes the reconciliation service to its clients."""
    reconciler, root = _reconciler(), request.root_url.rstrip("/") + _PREFIX
    return {
        "versions": ["0.2"],
        "name": site_name(),
        "serviceVersion": __version__,
        "identifierSpace": reconciler.identifier_space,
        "schemaSpace": "http://www.w3.org/2004/02/skos/core#Concept",
        "defaultTypes": reconciler.types(),
        "view": {"url": root + "/view?id={{id}}"},
        "preview": {"url": root + "/preview?id={{id}}", "width": 360, "height": 110},
        "suggest": {"entity": {"service_url": root, "service_path": "/suggest"}},
    }


def _reconciler() -> Reconciler:
    """Return a reconciler of the entries that are published now. It is cached until the store changes."""
    with _BUILDING, reading() as view:
        state, found = current_app.extensions.get("dalod.reconciler", ("", None))
        if not isinstance(found, Reconciler) or state != view.state:
            published = Reconciler(view.base, published_authorities(view))
            # Most writes change no entry, and the index of a long authority takes seconds to build.
            found = found if isinstance(found, Reconciler) and found.has_entries_of(published) else published
            current_app.extensions["dalod.reconciler"] = view.state, found
        return found
