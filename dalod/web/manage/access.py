"""Access control for the workbench's pages.

A route needs a login unless it is decorated with `@needs(None)`, and every POST needs a CSRF token.
"""

from __future__ import annotations

import hmac
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from flask import Blueprint, Flask, Response, abort, current_app, g, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.http import parse_cookie
from werkzeug.wrappers import Response as BaseResponse

from dalod.core.errors import DalodError
from dalod.web.manage.staff_store import store
from dalod.web.renderer import link
from dalod.workbench import login_and_lockout, uploads
from dalod.workbench.accounts import Right, User

_Route = TypeVar("_Route", bound=Callable[..., ResponseReturnValue])

blueprint = Blueprint("manage", __name__, url_prefix="/manage")

SESSION_COOKIE = "dalod-session"
VISIT_COOKIE = "dalod-visit"
"""The name of the cookie from which the login form's CSRF token is derived, before a session exists."""
LARGEST_BODY = uploads.MAX_BYTES + (1 << 16)
LARGEST_BODY_OF_PICTURES = 2 << 30

_LARGEST_FORM = 8 << 20
_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self' data: blob:; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_RIGHT_OF_ROUTE: dict[Callable[..., object], Right | None] = {}
_MOST_PARTS = 10_000
_TAKES_PICTURES: set[Callable[..., object]] = set()


def needs(right: Right | None) -> Callable[[_Route], _Route]:
    """Return a decorator that sets the permission required for a route. None opens the route to anybody."""

    def mark(view: _Route) -> _Route:
        _RIGHT_OF_ROUTE[view] = right
        return view

    return mark


def takes_pictures(view: _Route) -> _Route:
    """Let a logged-in user post up to `LARGEST_BODY_OF_PICTURES` bytes to the decorated route."""
    _TAKES_PICTURES.add(view)
    return view


def may_post_pictures(app: Flask, path: str, cookies: str) -> bool:
    """Return whether the route at `path` accepts pictures and the visitor is logged in.

    `cookies` is the request's Cookie header. The server calls this function before it accepts a large request
    body, which is before Flask sees the request.
    """
    cookie = parse_cookie(cookies).get(SESSION_COOKIE)
    with suppress(HTTPException, DalodError), app.app_context():
        endpoint, _ = app.url_map.bind("").match(path, "POST")
        if cookie and app.view_functions[endpoint] in _TAKES_PICTURES:
            return login_and_lockout.resume(store(), cookie) is not None
    return False


def user() -> User:
    """Return the logged-in user of the current request."""
    found: User = g.user
    return found


def csrf_token() -> str:
    """Return the token that this visitor's forms must post, which is derived from their cookie."""
    secret = request.cookies.get(SESSION_COOKIE, "") if g.get("user") else g.get("visit", "")
    return hmac.new(secret.encode(), b"form", "sha256").hexdigest()


def set_cookie(response: BaseResponse, name: str, value: str) -> None:
    """Set a workbench cookie that lasts until the browser closes. An empty value deletes the cookie."""
    response.set_cookie(
        name,
        value,
        max_age=None if value else 0,
        path=link("/manage"),
        secure=request.is_secure,
        httponly=True,
        samesite="Lax",
    )


@blueprint.before_request
def _guard() -> ResponseReturnValue | None:
    """Stop a request that lacks the login, the permission or the CSRF token that its route needs."""
    view = current_app.view_functions[request.endpoint or ""]
    right = _RIGHT_OF_ROUTE.get(view, "records")
    cookie = request.cookies.get(SESSION_COOKIE)
    g.user = login_and_lockout.resume(store(), cookie) if cookie else None
    g.visit = request.cookies.get(VISIT_COOKIE, "")
    if right and not g.user:
        if request.headers.get("X-Requested-With"):
            return Response(status=401)
        back = request.full_path.rstrip("?") if request.method == "GET" else ""
        return redirect(link("/manage/login", next=back if back != "/manage" else ""), 303)
    if right and not user().may(right):
        abort(403)
    if any(isinstance(part, int) and part >= 10**15 for part in (request.view_args or {}).values()):
        abort(404)
    if g.user:
        request.max_content_length, request.max_form_memory_size = LARGEST_BODY, _LARGEST_FORM
        if view in _TAKES_PICTURES:
            request.max_content_length, request.max_form_parts = LARGEST_BODY_OF_PICTURES, _MOST_PARTS
    if request.method == "POST":
        given = request.form.get("token", "")
        if not (g.user or g.visit) or not hmac.compare_digest(given.encode(), csrf_token().encode()):
            abort(400)
    return None


@blueprint.after_request
def _with_headers(response: Response) -> Response:
    response.headers.setdefault("Cache-Control", "no-store")
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Robots-Tag"] = "noindex"
    return response
