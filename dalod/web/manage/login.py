"""Logging in and out, and one's own password."""

import re
import secrets

from flask import g, make_response, redirect, request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.web.manage.access import SESSION_COOKIE, VISIT_COOKIE, blueprint, needs, set_cookie, token, user
from dalod.web.manage.layout import go, in_words, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import accounts, sessions
from dalod.workbench.accounts import User

_WITHIN = re.compile(r"/manage[/?][!-\[\]-~]*")


@blueprint.route("/login", methods=["GET", "POST"])
@needs(None)
def login() -> ResponseReturnValue:
    back = request.values.get("next", "")
    onward = redirect(request.script_root + (back if _WITHIN.fullmatch(back) else "/manage"), 303)
    if request.method != "POST":
        return onward if g.user else _login_page(None, 200)
    try:
        return _with_session(onward, _authenticated(request.form.get("name", "")))
    except DalodError as error:
        return _login_page(in_words(error), 429 if isinstance(error, sessions.Throttled) else 403)


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    sessions.end(store(), request.cookies[SESSION_COOKIE])
    response = make_response(go("/login"))
    set_cookie(response, SESSION_COOKIE, "")
    return response


@blueprint.get("/token")
def fresh_token() -> ResponseReturnValue:
    """A form asks before it is sent, so that a session that has ended costs no typing."""
    return {"token": token()}


@blueprint.route("/password", methods=["GET", "POST"])
def password() -> ResponseReturnValue:
    if request.method != "POST":
        return show("password", shortest=accounts.SHORTEST_PASSWORD)
    try:
        me, new = _authenticated(user().name), request.form.get("new", "")
        if new != request.form.get("again"):
            raise DalodError(gettext("The two new passwords differ."))
        me = me._replace(password=accounts.hashed(new))
        with writing() as change:
            accounts.set_password(change, me.name, me.name, me.password)
    except DalodError as error:
        return show("password", shortest=accounts.SHORTEST_PASSWORD, problem=in_words(error)), 422
    return _with_session(go("", done="password"), me)


def _authenticated(name: str) -> User:
    return sessions.authenticate(store(), name, request.form.get("password", ""), request.remote_addr or "")


def _with_session(reply: ResponseReturnValue, who: User) -> ResponseReturnValue:
    response = make_response(reply)
    sessions.end(store(), request.cookies.get(SESSION_COOKIE, ""))
    set_cookie(response, SESSION_COOKIE, sessions.begin(store(), who))
    return response


def _login_page(problem: str | None, status: int) -> ResponseReturnValue:
    g.visit = g.visit or secrets.token_urlsafe(32)
    with store().read() as view:
        has_users = bool(accounts.everyone(view))
    page = show("login", problem=problem, has_users=has_users, given=request.values)
    response = make_response(page, status)
    set_cookie(response, VISIT_COOKIE, g.visit)
    return response
