"""The administrator's page for managing users."""

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.page_helpers import error_message, redirect_to, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import accounts, login_and_lockout


@blueprint.route("/users", methods=["GET", "POST"])
@needs("users")
def users() -> ResponseReturnValue:
    """Show the users, or add one, remove one, or change a role or a password as the posted form says."""
    problem = None
    if request.method == "POST":
        try:
            _change(request.form["do"], request.form["name"], request.form.get("role", "assistant"))
            return redirect_to("/users", done="changed")
        except DalodError as error:
            problem = error_message(error)
    with store().read() as view:
        everyone = accounts.all_users(view)
    page = show("users", everyone=everyone, problem=problem, shortest=accounts.SHORTEST_PASSWORD)
    return page, 422 if problem else 200


def _change(action: str, name: str, role: str) -> None:
    """Apply `action` (`add`, `password`, `role` or `remove`) to the account of the user `name`."""
    if role not in accounts.ROLES or action not in ("add", "password", "role", "remove"):
        abort(400)
    hashed = accounts.hash_password(request.form["password"]) if action in ("add", "password") else ""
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
        login_and_lockout.clear_failed_logins(store(), name)
