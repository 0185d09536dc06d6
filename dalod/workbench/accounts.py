"""The workbench's users, their roles and their passwords."""

from __future__ import annotations

import threading
import unicodedata
from contextlib import suppress
from functools import cache
from typing import Literal, NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.store import accounts as stored_accounts
from dalod.store import change_log
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction

Right = Literal["records", "log", "specification", "users", "site"]

ROLES = {
    "assistant": gettext("Research assistant"),
    "researcher": gettext("Researcher"),
    "admin": gettext("Administrator"),
}
RIGHTS: dict[str, tuple[Right, ...]] = {
    "assistant": ("records",),
    "researcher": ("records", "log", "specification"),
    "admin": ("records", "log", "specification", "users", "site"),
}
SHORTEST_PASSWORD = 10

_LONGEST_PASSWORD = 1000
_LONGEST_NAME = 60
_HASHER = PasswordHasher()
_HASHING = threading.Semaphore(2)
"""The semaphore that limits password hashing to two at a time, since each hash takes 64 MB."""


class User(NamedTuple):
    """A workbench user, with a role and the Argon2 hash of a password."""

    name: str
    role: str
    password_hash: str

    def may(self, right: Right) -> bool:
        """Return whether the user's role grants `right`."""
        return right in RIGHTS[self.role]


def normalize_name(name: str) -> str:
    """Return a user name as it is stored, with single spaces and in Unicode's NFKC form.

    An input method may have typed the name in full-width letters.
    """
    return " ".join(unicodedata.normalize("NFKC", name).split())


def all_users(view: StaffView) -> list[User]:
    """Return all the workbench users in the store."""
    return [User(*row) for row in stored_accounts.everyone(view)]


def find(view: StaffView, name: str) -> User | None:
    """Return the user with this name, or None if there is none."""
    row = stored_accounts.find(view, normalize_name(name))
    return User(*row) if row else None


def verify_password(user: User | None, password: str) -> bool:
    """Return whether `password` is the user's password.

    If `user` is None, the check takes just as long and returns False, so that timing does not reveal which
    user names exist.
    """
    with _HASHING, suppress(VerificationError, InvalidHashError):
        return (
            _HASHER.verify(user.password_hash if user else _dummy_hash(), _encode(password))
            and user is not None
        )
    return False


def hash_password(password: str) -> str:
    """Return a new password's Argon2 hash. Raise `DalodError` if the password is too short or too long."""
    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        raise DalodError(
            gettext("A password needs {shortest} to {longest} characters. A few words will do.").format(
                shortest=SHORTEST_PASSWORD, longest=_LONGEST_PASSWORD
            )
        )
    with _HASHING:
        return _HASHER.hash(_encode(password))


def add(writing: Transaction, by: str, name: str, role: str, password_hash: str) -> None:
    """Add a user, and log the change under the user name `by`.

    Raise `DalodError` if `name` is invalid or taken.
    """
    name = normalize_name(name)
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        raise DalodError(gettext("A name needs 1 to {longest} characters.").format(longest=_LONGEST_NAME))
    if find(writing, name):
        raise DalodError(gettext("There is a user {name} already. Choose another name.").format(name=name))
    stored_accounts.add(writing, name, role, password_hash)
    _log(writing, by, gettext("Added {name}: {role}").format(name=name, role=ROLES[role]))


def set_password(writing: Transaction, by: str, name: str, password_hash: str) -> None:
    """Change the password of the user `name`, and log the change under the user name `by`.

    All of that user's login sessions end, since a session is valid only for the password that it began with.
    """
    name = require_user(writing, name).name
    stored_accounts.set_password(writing, name, password_hash)
    _log(writing, by, gettext("Changed the password of {name}").format(name=name))


def set_role(writing: Transaction, by: str, name: str, role: str) -> None:
    """Change the role of the user `name`, and log the change under the user name `by`.

    Raise `DalodError` if that would leave no administrator.
    """
    user = require_user(writing, name)
    if role != user.role:
        _refuse_last_administrator(writing, user)
        stored_accounts.set_role(writing, user.name, role)
        message = gettext("{user}: {old_role} → {new_role}")
        _log(writing, by, message.format(user=user.name, old_role=ROLES[user.role], new_role=ROLES[role]))


def remove(writing: Transaction, by: str, name: str) -> None:
    """Remove the user `name`, and log the change under the user name `by`.

    Raise `DalodError` if that would leave no administrator. The removed user's name stays in the change log
    and in the records.
    """
    user = require_user(writing, name)
    _refuse_last_administrator(writing, user)
    stored_accounts.remove(writing, user.name)
    _log(writing, by, gettext("Removed {user}").format(user=user.name))


def require_user(view: StaffView, name: str) -> User:
    """Return the user with this name, or raise `DalodError` if there is none."""
    if user := find(view, name):
        return user
    raise DalodError(gettext("There is no user {name}. Check the name.").format(name=name))


def _refuse_last_administrator(view: StaffView, user: User) -> None:
    if [each for each in all_users(view) if each.may("users")] == [user]:
        raise DalodError(
            gettext("{user} is the only administrator. Make another first.").format(user=user.name)
        )


def _log(writing: Transaction, by: str, message: Text) -> None:
    change_log.add_entry(writing, by, "user", None, said=[message])


def _encode(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _dummy_hash() -> str:
    """Return the password hash that is checked for an unknown user name.

    Checking it makes a login with an unknown name take as long as a login with a known name.
    """
    return _HASHER.hash("nobody's")
