"""What the workbench's pages share: opening the store, rendering, redirects, assets and error pages."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from hashlib import blake2b
from urllib.parse import quote

from flask import Response, abort, current_app, g, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from dalod.core.dublin_core import ELEMENTS
from dalod.core.errors import DalodError
from dalod.core.messages import gettext, pgettext
from dalod.rights import common_licences, read_licence
from dalod.store.edits import Clash
from dalod.store.folder import StoreBusy
from dalod.store.transaction import Transaction
from dalod.templates import joined_templates
from dalod.web import renderer
from dalod.web.manage.access import blueprint, csrf_token, needs
from dalod.web.manage.staff_store import store
from dalod.workbench.accounts import ROLES
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.form_values import UNSHOWABLE
from dalod.workbench.specification.revision import EditRefused
from dalod.workbench.uploads import MAX_BYTES

LOCK_WAIT_SECONDS = 10
_ASSETS = {"manage.css": "text/css", "manage.js": "text/javascript"}
# Translators: goes between field names, or between a field's values, which may hold commas of their own.
_ITEM_SEPARATOR = pgettext("between field names or values", "、")
SUCCESS_NOTICES = {
    "saved": gettext("Saved and published."),
    "draft": gettext("Kept as a draft, which is not published."),
    "discarded": gettext("The draft is discarded."),
    "deleted": gettext("Deleted. The change log can restore it."),
    "restored": gettext("Restored."),
    "imported": gettext("Imported."),
    "applied": gettext("Applied to every record."),
    "changed": gettext("Done."),
    "password": gettext("The password is changed, and other sessions have ended."),
}
"""The success messages to display after a redirect, keyed by the URL's `done` parameter.

Other modules add their messages to this dict. If the URL also has `operation=NUMBER`, the notice offers to
undo that import or batch edit.
"""
_PROBLEMS = {
    400: gettext("This form is out of date. Go back, reload the page, and try again."),
    403: gettext("Your role does not allow this. An administrator can change it."),
    404: gettext("This is not here, or no longer."),
    413: gettext("The file is larger than {megabytes} MB. Split it.").format(megabytes=MAX_BYTES >> 20),
}


@contextmanager
def reading(number: int) -> Iterator[CollectionContext]:
    """Open the collection with this number for reading, for the length of a `with` block."""
    with store().read() as view:
        yield CollectionContext(view, number)


@contextmanager
def writing() -> Iterator[Transaction]:
    """Open a write transaction on the store. Raise `StoreBusy` if another writer keeps it locked too long."""
    with store().write(patience=LOCK_WAIT_SECONDS) as change:
        yield change


def show(template: str, context: CollectionContext | None = None, **values: object) -> str:
    """Render a workbench template, with the values that all its pages use, and return the HTML."""
    prefix = f"/manage/{context.collection.number}" if context else "/manage"
    shared = {
        "context": context,
        "manage_link": lambda path="", **parameters: renderer.link(
            prefix + path, **{name: str(value or "") for name, value in parameters.items()}
        ),
        "user": g.get("user"),
        "token": csrf_token(),
        "roles": ROLES,
        "elements": ELEMENTS,
        "common_licences": common_licences,
        "read_licence": read_licence,
        "join_items": _ITEM_SEPARATOR.join,
        "local_time": _local_time,
        "asset": lambda name: renderer.link(f"/manage/assets/{name}", v=_asset(name)[1]),
        "done": SUCCESS_NOTICES.get(request.args.get("done", "")),
        "done_operation": request.args.get("operation", type=int),
        "problem": None,
        "posted": request.method == "POST",
    }
    return UNSHOWABLE.sub("\ufffd", renderer.render(f"manage/{template}.html", **shared | values))


def redirect_to(path: str, **parameters: str) -> ResponseReturnValue:
    """Redirect to a path under /manage, with these query parameters."""
    return redirect(renderer.link("/manage" + path, **parameters), 303)


def download(data: bytes, name: str, media_type: str) -> Response:
    """Return a response that the browser saves as a file of this name."""
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(data, mimetype=media_type, headers={"Content-Disposition": disposition})


def int_parameter(name: str) -> int:
    """Return the form or URL parameter `name` as a whole number, or 0 if it is absent or empty.

    Any other text aborts the request with status 400.
    """
    text = request.values.get(name) or "0"
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else abort(400)


def error_message(error: DalodError) -> str:
    """Return an error's message for a page, in the visitor's language.

    If the error's position is the store's folder, that path is logged and left out of the returned message.
    """
    if error.position and error.position.file == str(store().folder):
        current_app.logger.error("%s", error.message("en"))
        return error.text.say(renderer.language())
    return error.message(renderer.language())


def error_status(error: DalodError) -> int:
    """Return the HTTP status for an error: 409 for a conflict, 503 if the store is busy, or else 500."""
    return 409 if isinstance(error, EditRefused | Clash) else 503 if isinstance(error, StoreBusy) else 500


@blueprint.get("/assets/<name>")
@needs(None)
def asset(name: str) -> Response:
    """Serve the workbench's stylesheet or its script."""
    if name not in _ASSETS:
        abort(404)
    return Response(_asset(name)[0], mimetype=_ASSETS[name], headers={"Cache-Control": "max-age=604800"})


@blueprint.errorhandler(HTTPException)
def _refused(error: HTTPException) -> ResponseReturnValue:
    """Answer an HTTP error, such as 403, with the workbench's error page."""
    status = error.code or 500
    unknown = gettext("This went wrong on the server, and nothing was changed.")
    return show("problem", problem=_PROBLEMS.get(status, unknown)), status


@blueprint.errorhandler(Missing)
def _missing(_: Missing) -> ResponseReturnValue:
    return show("problem", problem=_PROBLEMS[404]), 404


@blueprint.errorhandler(DalodError)
def _failed(error: DalodError) -> ResponseReturnValue:
    """Answer a `DalodError` with the workbench's error page."""
    return show("problem", problem=error_message(error)), error_status(error)


@cache
def _asset(name: str) -> tuple[str, str]:
    """Return an asset's text, and a hash that changes with it, so that browsers can cache the asset.

    The asset is the file of that name, followed by the workbench's other files with the same ending.
    """
    text = joined_templates(f"manage/{name}", folder="manage/")
    return text, blake2b(text.encode(), digest_size=4).hexdigest()


def _local_time(stamp: str) -> str:
    return datetime.fromisoformat(stamp).astimezone().strftime("%Y-%m-%d %H:%M")
