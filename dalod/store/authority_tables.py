"""Read the store's authorities, with their notes, and write their rows. No record is touched here."""

from __future__ import annotations

import secrets
import threading
from collections import OrderedDict
from collections.abc import Iterable

from dalod.authority.bundled import bundled_authority
from dalod.authority.description import entry_iri
from dalod.authority.entries import Authority
from dalod.core.errors import DalodError
from dalod.core.field_names import advice
from dalod.core.messages import gettext
from dalod.mapping.spec import Mapping
from dalod.store.authority_rows import pack_entry, unpack_entry
from dalod.store.staff_view import StaffView

_CACHED = 16
_cache: OrderedDict[str, Authority] = OrderedDict()
_cache_lock = threading.Lock()


def stored_names(view: StaffView) -> list[str]:
    """Return the names of the authorities that the store keeps, oldest first.

    A bundled authority is among them only if a review table has added to it.
    """
    return [name for (name,) in view.db.execute("SELECT name FROM authorities ORDER BY rowid")]


def ever_public(view: StaffView) -> list[str]:
    """Return the names of the stored authorities that are public, or once were."""
    return [name for (name,) in view.db.execute("SELECT name FROM authorities WHERE was_public")]


def version(view: StaffView, name: str) -> str:
    """Return a cache key that changes whenever a stored authority does, or '' if `name` is not stored."""
    row = view.db.execute("SELECT version FROM authorities WHERE name = ?", (name,)).fetchone()
    return row[0] if row else ""


def find(view: StaffView, name: str) -> Authority | None:
    """Return the stored or bundled authority with this name, or None. Do not modify the cached result."""
    query = "SELECT version, type, public, language FROM authorities WHERE name = ?"
    if not (row := view.db.execute(query, (name,)).fetchone()):
        return bundled_authority(name)
    key, type, public, language = row
    if not (authority := _cache.get(key)):
        query = "SELECT id, published, notes FROM authority_entries WHERE authority = ? ORDER BY rowid"
        entries = {id: unpack_entry(*texts) for id, *texts in view.db.execute(query, (name,))}
        merged = dict(view.db.execute("SELECT id, kept FROM authority_merges WHERE authority = ?", (name,)))
        authority = Authority(name, type, entries, bool(public), language, merged)
    _remember(key, authority)
    return authority


def get(view: StaffView, name: str) -> Authority:
    """Return the stored or bundled authority with this name, or raise `DalodError`.

    The result is cached until the authority changes, so do not change it.
    """
    if authority := find(view, name):
        return authority
    # Translators: {advice} ends the sentence, as in "; did you mean people?".
    message = gettext("The store has no authority {name}{advice}")
    raise DalodError(message.format(name=name, advice=advice(name, stored_names(view))))


def names_in(mapping: Mapping) -> list[str]:
    """Return the names of the authorities that a mapping declares, or that its fields use."""
    used = (field.authority for field in mapping.authority_fields)
    return list(dict.fromkeys([*mapping.authorities, *used]))


def save(view: StaffView, old: Authority | None, new: Authority, changed: Iterable[str]) -> None:
    """Save the authority `new` in place of `old`, which is None if the store lacks it.

    `changed` has the ids of the entries that were added, changed or removed.
    """
    db, name, key, base = view.db, new.name, secrets.token_hex(8), view.base
    db.execute(
        "INSERT INTO authorities (name, type, language, public, was_public, version) "
        "VALUES (?1, ?2, ?3, ?4, ?4, ?5) ON CONFLICT (name) DO UPDATE "
        "SET type = ?2, language = ?3, public = ?4, was_public = was_public OR ?4, version = ?5",
        (name, new.type, new.language, new.public, key),
    )
    had = old.merged if old else {}
    for id in had.keys() - new.merged.keys():
        db.execute("DELETE FROM authority_merges WHERE authority = ? AND id = ?", (name, id))
    for id, kept in new.merged.items() - had.items():
        gone = (old and old.entries.get(id)) or new.entries[kept]._replace(id=id, iri="")
        db.execute(
            "INSERT INTO authority_merges VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET kept = ?4",
            (name, id, entry_iri(base, new, gone), kept),
        )
    ids = list(changed)
    db.executemany(
        "DELETE FROM authority_entries WHERE authority = ? AND id = ?",
        [(name, id) for id in ids if id not in new.entries],
    )
    db.executemany(
        "INSERT INTO authority_entries VALUES (?1, ?2, ?3, ?4, ?5) "
        "ON CONFLICT DO UPDATE SET iri = ?3, published = ?4, notes = ?5",
        (
            (name, id, entry_iri(base, new, entry), *pack_entry(entry))
            for id in ids
            if (entry := new.entries.get(id))
        ),
    )
    _remember(key, new)


def _remember(key: str, authority: Authority) -> None:
    with _cache_lock:
        _cache[key] = authority
        _cache.move_to_end(key)
        if len(_cache) > _CACHED:
            _cache.popitem(last=False)
