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

Right = Literal["records", "log", "specification", "users"]

ROLES = {
    "assistant": gettext("Research assistant"),
    "researcher": gettext("Researcher"),
    "admin": gettext("Administrator"),
}
RIGHTS: dict[str, tuple[Right, ...]] = {
    "assistant": ("records",),
    "researcher": ("records", "log", "specification"),
    "admin": ("records", "log", "specification", "users"),
}
SHORTEST_PASSWORD = 10

_LONGEST_PASSWORD = 1000
_LONGEST_NAME = 60
_HASHER = PasswordHasher()
_HASHING = threading.Semaphore(2)
"""Each hash takes 64 MB."""


class User(NamedTuple):
    name: str
    role: str
    password: str
    """Its Argon2 hash."""

    def may(self, right: Right) -> bool:
        return right in RIGHTS[self.role]


def plain_name(name: str) -> str:
    """An input method may have typed it in full-width letters."""
    return " ".join(unicodedata.normalize("NFKC", name).split())


def everyone(view: StaffView) -> list[User]:
    return [User(*row) for row in stored_accounts.everyone(view)]


def find(view: StaffView, name: str) -> User | None:
    row = stored_accounts.find(view, plain_name(name))
    return User(*row) if row else None


def verify(user: User | None, password: str) -> bool:
    """It takes as long for a name that nobody has."""
    with _HASHING, suppress(VerificationError, InvalidHashError):
        return _HASHER.verify(user.password if user else _decoy(), _bytes(password)) and user is not None
    return False


def hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        raise DalodError(
            gettext("A password needs {shortest} to {longest} characters. A few words will do.").format(
                shortest=SHORTEST_PASSWORD, longest=_LONGEST_PASSWORD
            )
        )
    with _HASHING:
        return _HASHER.hash(_bytes(password))


def add(writing: Transaction, by: str, name: str, role: str, password_hash: str) -> None:
    name = plain_name(name)
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        raise DalodError(gettext("A name needs 1 to {longest} characters.").format(longest=_LONGEST_NAME))
    if find(writing, name):
        raise DalodError(gettext("There is a user {name} already. Choose another name.").format(name=name))
    stored_accounts.add(writing, name, role, password_hash)
    _note(writing, by, gettext("Added {name}: {role}").format(name=name, role=ROLES[role]))


def set_password(writing: Transaction, by: str, name: str, password_hash: str) -> None:
    """Every session of that user ends, since a session belongs to one password."""
    name = existing(writing, name).name
    stored_accounts.set_password(writing, name, password_hash)
    _note(writing, by, gettext("Changed the password of {name}").format(name=name))


def set_role(writing: Transaction, by: str, name: str, role: str) -> None:
    user = existing(writing, name)
    if role != user.role:
        _keep_an_administrator(writing, user)
        stored_accounts.set_role(writing, user.name, role)
        message = gettext("{user}: {old_role} → {new_role}")
        _note(writing, by, message.format(user=user.name, old_role=ROLES[user.role], new_role=ROLES[role]))


def remove(writing: Transaction, by: str, name: str) -> None:
    """The name stays in the change log and in the records."""
    user = existing(writing, name)
    _keep_an_administrator(writing, user)
    stored_accounts.remove(writing, user.name)
    _note(writing, by, gettext("Removed {user}").format(user=user.name))


def existing(view: StaffView, name: str) -> User:
    if user := find(view, name):
        return user
    raise DalodError(gettext("There is no user {name}. Check the name.").format(name=name))


def _keep_an_administrator(view: StaffView, leaving: User) -> None:
    if [user for user in everyone(view) if user.may("users")] == [leaving]:
        raise DalodError(
            gettext("{user} is the only administrator. Make another first.").format(user=leaving.name)
        )


def _note(writing: Transaction, by: str, said: Text) -> None:
    change_log.add_entry(writing, by, "user", None, said=[said])


def _bytes(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _decoy() -> str:
    return _HASHER.hash("nobody's")
