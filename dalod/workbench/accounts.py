"""The workbench's users, their roles and their passwords."""

from __future__ import annotations

import threading
import unicodedata
from contextlib import suppress
from functools import cache
from typing import Literal, NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from dalod.catalog import log
from dalod.catalog.view import View
from dalod.catalog.writing import Writing
from dalod.model import DalodError, Text

Right = Literal["records", "log", "specification", "users"]

ROLES = {
    "assistant": Text("Research assistant", "研究助理"),
    "researcher": Text("Researcher", "研究人員"),
    "admin": Text("Administrator", "系統管理人員"),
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


def everyone(view: View) -> list[User]:
    return [User(*row) for row in view.db.execute("SELECT * FROM users ORDER BY name")]


def find(view: View, name: str) -> User | None:
    row = view.db.execute("SELECT * FROM users WHERE name = ?", (plain_name(name),)).fetchone()
    return User(*row) if row else None


def verify(user: User | None, password: str) -> bool:
    """It takes as long for a name that nobody has."""
    with _HASHING, suppress(VerificationError, InvalidHashError):
        return _HASHER.verify(user.password if user else _decoy(), _bytes(password)) and user is not None
    return False


def hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        raise DalodError(
            Text(
                f"A password needs {SHORTEST_PASSWORD} to {_LONGEST_PASSWORD} characters. A few words will do.",
                f"密碼須有 {SHORTEST_PASSWORD} 至 {_LONGEST_PASSWORD} 個字元，用一句話即可。",
            )
        )
    with _HASHING:
        return _HASHER.hash(_bytes(password))


def add(writing: Writing, by: str, name: str, role: str, password_hash: str) -> None:
    name = plain_name(name)
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        raise DalodError(
            Text(f"A name needs 1 to {_LONGEST_NAME} characters.", f"帳號須有 1 至 {_LONGEST_NAME} 個字元。")
        )
    if find(writing, name):
        raise DalodError(
            Text(
                f"There is a user {name} already. Choose another name.",
                f"已有帳號「{name}」，請改用其他名稱。",
            )
        )
    writing.db.execute("INSERT INTO users VALUES (?, ?, ?)", (name, role, password_hash))
    _note(writing, by, Text(f"Added {name}: {ROLES[role].en}", f"新增帳號「{name}」：{ROLES[role].zh}"))


def set_password(writing: Writing, by: str, name: str, password_hash: str) -> None:
    """Every session of that user ends, since a session belongs to one password."""
    name = existing(writing, name).name
    writing.db.execute("UPDATE users SET password = ? WHERE name = ?", (password_hash, name))
    _note(writing, by, Text(f"Changed the password of {name}", f"變更「{name}」的密碼"))


def set_role(writing: Writing, by: str, name: str, role: str) -> None:
    user = existing(writing, name)
    if role != user.role:
        _keep_an_administrator(writing, user)
        writing.db.execute("UPDATE users SET role = ? WHERE name = ?", (role, user.name))
        old, new = ROLES[user.role], ROLES[role]
        _note(writing, by, Text(f"{user.name}: {old.en} → {new.en}", f"「{user.name}」：{old.zh} → {new.zh}"))


def remove(writing: Writing, by: str, name: str) -> None:
    """The name stays in the change log and in the records."""
    user = existing(writing, name)
    _keep_an_administrator(writing, user)
    writing.db.execute("DELETE FROM users WHERE name = ?", (user.name,))
    _note(writing, by, Text(f"Removed {user.name}", f"移除帳號「{user.name}」"))


def existing(view: View, name: str) -> User:
    if user := find(view, name):
        return user
    raise DalodError(Text(f"There is no user {name}. Check the name.", f"沒有帳號「{name}」。請檢查名稱。"))


def _keep_an_administrator(view: View, leaving: User) -> None:
    if [user for user in everyone(view) if user.may("users")] == [leaving]:
        raise DalodError(
            Text(
                f"{leaving.name} is the only administrator. Make another first.",
                f"「{leaving.name}」是唯一的系統管理人員。請先指定另一位。",
            )
        )


def _note(writing: Writing, by: str, said: Text) -> None:
    log.note(writing, by, "user", None, said=[said])


def _bytes(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _decoy() -> str:
    return _HASHER.hash("nobody's")
