"""Manage the users."""

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.layout import go, in_words, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import accounts, sessions


@blueprint.route("/users", methods=["GET", "POST"])
@needs("users")
def users() -> ResponseReturnValue:
    problem = None
    if request.method == "POST":
        try:
            _change(request.form["do"], request.form["name"], request.form.get("role", "assistant"))
            return go("/users", done="changed")
        except DalodError as error:
            problem = in_words(error)
    with store().read() as view:
        everyone = accounts.everyone(view)
    page = show("users", everyone=everyone, problem=problem, shortest=accounts.SHORTEST_PASSWORD)
    return page, 422 if problem else 200


def _change(action: str, name: str, role: str) -> None:
    if role not in accounts.ROLES or action not in ("add", "password", "role", "remove"):
        abort(400)
    hashed = accounts.hashed(request.form["password"]) if action in ("add", "password") else ""
    with writing() as change:
        if action == "add":
            accounts.add(change, user().name, name, role, hashed)
        elif action == "password":
            accounts.set_password(change, user().name, name, hashed)
        elif action == "role":
            accounts.set_role(change, user().name, name, role)
        else:
            accounts.remove(change, user().name, name)
    if hashed:
        sessions.forgive(store(), name)
