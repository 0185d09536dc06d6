"""Who is logged in, and who has guessed too often."""

from __future__ import annotations

import secrets
import sqlite3
from contextlib import AbstractContextManager
from hashlib import sha256
from math import ceil
from time import time

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store.folder import StoreFolder
from dalod.workbench import accounts, scratch
from dalod.workbench.accounts import User

IDLE_SECONDS = 2 * 3600
LONGEST_SECONDS = 12 * 3600
PAUSE_SECONDS = 15 * 60
TRIES = {"name": 5, "address": 30}
"""How many wrong passwords within `PAUSE_SECONDS` stop further tries."""

_TABLES = """
CREATE TABLE IF NOT EXISTS sessions (token TEXT PRIMARY KEY, name, password, began, seen);
CREATE TABLE IF NOT EXISTS tries (name, address, time);
"""
_WRONG = gettext("The name or the password is wrong.")


class Throttled(DalodError):
    """There were too many wrong passwords."""


def authenticate(store: StoreFolder, name: str, password: str, address: str) -> User:
    who = {"name": _digest(accounts.plain_name(name).casefold()), "address": address}
    # Counted before the password is looked at, so that tries made at the same time count too.
    with _database(store) as db:
        db.execute("DELETE FROM tries WHERE time < ?", (time() - PAUSE_SECONDS,))
        for kind, limit in TRIES.items():
            query = f"SELECT count(*), min(time) FROM tries WHERE {kind} = ?"
            count, first = db.execute(query, (who[kind],)).fetchone()
            if count >= limit:
                minutes = ceil((first + PAUSE_SECONDS - time()) / 60)
                raise Throttled(
                    gettext("There were too many wrong passwords. Try again in {minutes} min.").format(
                        minutes=minutes
                    )
                )
        db.execute("INSERT INTO tries VALUES (?, ?, ?)", (*who.values(), time()))
    with store.read() as view:
        user = accounts.find(view, name)
    if not accounts.verify(user, password) or not user:
        raise DalodError(_WRONG)
    forgive(store, name)
    return user


def forgive(store: StoreFolder, name: str) -> None:
    with _database(store) as db:
        db.execute("DELETE FROM tries WHERE name = ?", (_digest(accounts.plain_name(name).casefold()),))


def begin(store: StoreFolder, user: User) -> str:
    """Gives the token for its cookie. Only a hash of that is kept."""
    token, now = secrets.token_urlsafe(32), time()
    with _database(store) as db:
        db.execute("DELETE FROM sessions WHERE began < ?", (now - LONGEST_SECONDS,))
        row = (_digest(token), user.name, _digest(user.password), now, now)
        db.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?)", row)
    return token


def resume(store: StoreFolder, token: str) -> User | None:
    """The user as the store has them now, so that a new role or password counts at once."""
    now = time()
    with _database(store) as db:
        row = db.execute(
            "SELECT name, password, seen FROM sessions WHERE token = ? AND began > ? AND seen > ?",
            (_digest(token), now - LONGEST_SECONDS, now - IDLE_SECONDS),
        ).fetchone()
        if row is None:
            return None
        if now - row[2] > 60:
            db.execute("UPDATE sessions SET seen = ? WHERE token = ?", (now, _digest(token)))
    with store.read() as view:
        user = accounts.find(view, row[0])
    return user if user and _digest(user.password) == row[1] else None


def end(store: StoreFolder, token: str) -> None:
    with _database(store) as db:
        db.execute("DELETE FROM sessions WHERE token = ?", (_digest(token),))


def _database(store: StoreFolder) -> AbstractContextManager[sqlite3.Connection]:
    return scratch.database(store, "sessions", _TABLES)


def _digest(text: str) -> str:
    return sha256(text.encode(errors="surrogatepass")).hexdigest()
