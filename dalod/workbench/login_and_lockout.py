"""Login sessions, and the limit on wrong passwords."""

from __future__ import annotations

import secrets
from hashlib import sha256
from math import ceil
from time import time

from dalod.core.errors import DalodError
from dalod.core.messages import gettext, ngettext
from dalod.store.folder import StoreFolder
from dalod.store.sessions import AttemptKey, open_sessions
from dalod.workbench import accounts
from dalod.workbench.accounts import User

IDLE_SECONDS = 2 * 3600
LONGEST_SECONDS = 12 * 3600
LOCKOUT_SECONDS = 15 * 60
MAX_FAILED_LOGINS: dict[AttemptKey, int] = {"name": 5, "address": 30}
"""The number of wrong passwords within `LOCKOUT_SECONDS` that locks out a user name or a network address."""

_WRONG = gettext("The name or the password is wrong.")


class Throttled(DalodError):
    """Raised when a login is refused because there were too many wrong passwords."""


def authenticate(store: StoreFolder, name: str, password: str, address: str) -> User:
    """Return the user with this name and password, or raise `DalodError`.

    After too many failures for the name or from the network address, raise `Throttled`.
    """
    who = {"name": _digest(accounts.normalize_name(name).casefold()), "address": address}
    # Counted before the password is looked at, so that tries made at the same time count too.
    with open_sessions(store) as tables:
        tables.remove_attempts_before(time() - LOCKOUT_SECONDS)
        for kind, limit in MAX_FAILED_LOGINS.items():
            count, first = tables.count_attempts(kind, who[kind])
            if count >= limit:
                minutes = ceil((first + LOCKOUT_SECONDS - time()) / 60)
                raise Throttled(
                    ngettext(
                        "There were too many wrong passwords. Try again in {count} min.",
                        "There were too many wrong passwords. Try again in {count} min.",
                        minutes,
                    )
                )
        tables.add_attempt(who["name"], address, time())
    with store.read() as view:
        user = accounts.find(view, name)
    if not accounts.verify_password(user, password) or not user:
        raise DalodError(_WRONG)
    clear_failed_logins(store, name)
    return user


def clear_failed_logins(store: StoreFolder, name: str) -> None:
    """Delete the failed login attempts counted for a user name, so that the name is no longer locked out."""
    with open_sessions(store) as tables:
        tables.remove_attempts_of(_digest(accounts.normalize_name(name).casefold()))


def begin(store: StoreFolder, user: User) -> str:
    """Start a session for a user, and return the token for its cookie. Only the token's hash is stored."""
    token, now = secrets.token_urlsafe(32), time()
    with open_sessions(store) as tables:
        tables.remove_begun_before(now - LONGEST_SECONDS)
        tables.add(_digest(token), user.name, _digest(user.password_hash), now)
    return token


def resume(store: StoreFolder, token: str) -> User | None:
    """Return the user of the login session with this token, or None if the session has ended.

    The user is read from the store on every call, so that a new role or password takes effect at once.
    """
    now = time()
    with open_sessions(store) as tables:
        session = tables.find(_digest(token), now - LONGEST_SECONDS, now - IDLE_SECONDS)
        if session is None:
            return None
        if now - session.last_seen > 60:
            tables.mark_seen(_digest(token), now)
    with store.read() as view:
        user = accounts.find(view, session.name)
    return user if user and _digest(user.password_hash) == session.password_digest else None


def end(store: StoreFolder, token: str) -> None:
    """End the session with this token, if there is one."""
    with open_sessions(store) as tables:
        tables.remove(_digest(token))


def _digest(text: str) -> str:
    return sha256(text.encode(errors="surrogatepass")).hexdigest()
