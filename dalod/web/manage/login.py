"""The pages for logging in, logging out and changing one's own password."""

import re
import secrets

from flask import g, make_response, redirect, request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.web.manage.access import (
    SESSION_COOKIE,
    VISIT_COOKIE,
    blueprint,
    csrf_token,
    needs,
    set_cookie,
    user,
)
from dalod.web.manage.page_helpers import error_message, redirect_to, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import accounts, login_and_lockout
from dalod.workbench.accounts import User

_WORKBENCH_PATH = re.compile(r"/manage[/?][!-\[\]-~]*")


@blueprint.route("/login", methods=["GET", "POST"])
@needs(None)
def login() -> ResponseReturnValue:
    """Show the login page, or log the user in and redirect to the page that they asked for."""
    back = request.values.get("next", "")
    onward = redirect(request.script_root + (back if _WORKBENCH_PATH.fullmatch(back) else "/manage"), 303)
    if request.method != "POST":
        return onward if g.user else _login_page(None, 200)
    try:
        return _with_session(onward, _authenticate(request.form.get("name", "")))
    except DalodError as error:
        return _login_page(
            error_message(error), 429 if isinstance(error, login_and_lockout.Throttled) else 403
        )


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    """End the user's session, and redirect to the login page."""
    login_and_lockout.end(store(), request.cookies[SESSION_COOKIE])
    response = make_response(redirect_to("/login"))
    set_cookie(response, SESSION_COOKIE, "")
    return response


@blueprint.get("/token")
def fresh_token() -> ResponseReturnValue:
    """Return the current CSRF token as JSON.

    A page fetches the token just before submitting a form. If the session has ended, the page finds out then,
    and nothing typed is lost.
    """
    return {"token": csrf_token()}


@blueprint.route("/password", methods=["GET", "POST"])
def password() -> ResponseReturnValue:
    """Show the form for changing one's own password, or change it and start a new session."""
    if request.method != "POST":
        return show("password", shortest=accounts.SHORTEST_PASSWORD)
    try:
        me, new = _authenticate(user().name), request.form.get("new", "")
        if new != request.form.get("again"):
            raise DalodError(gettext("The two new passwords differ."))
        me = me._replace(password_hash=accounts.hash_password(new))
        with writing() as change:
            accounts.set_password(change, me.name, me.name, me.password_hash)
    except DalodError as error:
        return show("password", shortest=accounts.SHORTEST_PASSWORD, problem=error_message(error)), 422
    return _with_session(redirect_to("", done="password"), me)


def _authenticate(name: str) -> User:
    return login_and_lockout.authenticate(
        store(), name, request.form.get("password", ""), request.remote_addr or ""
    )


def _with_session(reply: ResponseReturnValue, who: User) -> ResponseReturnValue:
    """Add a new session's cookie to a response, and end the session that the request had."""
    response = make_response(reply)
    login_and_lockout.end(store(), request.cookies.get(SESSION_COOKIE, ""))
    set_cookie(response, SESSION_COOKIE, login_and_lockout.begin(store(), who))
    return response


def _login_page(problem: str | None, status: int) -> ResponseReturnValue:
    g.visit = g.visit or secrets.token_urlsafe(32)
    with store().read() as view:
        has_users = bool(accounts.all_users(view))
    page = show("login", problem=problem, has_users=has_users, given=request.values)
    response = make_response(page, status)
    set_cookie(response, VISIT_COOKIE, g.visit)
    return response
