"""The site's name, introduction and logo, which an administrator sets. They are all public."""

from __future__ import annotations

import sqlite3
from hashlib import blake2b
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from dalod.store.transaction import Transaction


class SiteSettings(NamedTuple):
    """The site's name, introduction and logo digest, as an administrator set them. An unset value is ''."""

    name: str = ""
    introduction: str = ""
    logo_digest: str = ""
    """A short digest of the logo, which changes when the logo does."""


def read(db: sqlite3.Connection) -> SiteSettings:
    """Return the site's settings."""
    return SiteSettings(**dict(db.execute("SELECT name, value FROM site WHERE name != 'logo'")))


def read_logo(db: sqlite3.Connection) -> bytes:
    """Return the site's logo as a PNG, or b'' if there is none."""
    row = db.execute("SELECT value FROM site WHERE name = 'logo'").fetchone()
    return bytes(row[0]) if row else b""


def save(writing: Transaction, name: str, introduction: str, logo: bytes | None) -> None:
    """Save the site's settings. `logo` is a PNG, b'' to remove the logo, or None to keep it."""
    values: dict[str, str | bytes] = {"name": name, "introduction": introduction}
    if logo is not None:
        values |= {"logo": logo, "logo_digest": blake2b(logo, digest_size=4).hexdigest() if logo else ""}
    writing.db.executemany("INSERT OR REPLACE INTO site VALUES (?, ?)", values.items())
