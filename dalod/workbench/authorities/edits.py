"""Create an authority, and save, merge and remove entries without losing a colleague's change."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dalod.authority.bundled import BUNDLED_NAMES
from dalod.authority.entries import Authority, AuthorityType, Entry
from dalod.authority.index import AuthorityIndex
from dalod.core.field_names import fold
from dalod.core.messages import Text, gettext
from dalod.core.progress import Progress
from dalod.store import authorities, change_log
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction
from dalod.workbench.authorities.cells import EntryCells, cells_of, fingerprint, heading, with_cells
from dalod.workbench.specification.revision import EditRefused

CHANGED = gettext("Somebody changed this meanwhile, so nothing was saved. Look it over, and try again.")
TYPES: dict[AuthorityType, Text] = {
    "agent": gettext("People and bodies"),
    "place": gettext("Places"),
    "term": gettext("Terms"),
}
"""The labels of the types of authority."""

_ID_LETTERS = {"agent": "P", "place": "L", "term": "T"}


class EntryChanged(EditRefused):
    """Raised when a colleague has changed an entry since the user's page showed it."""


def all_names(view: StaffView) -> list[str]:
    """Return the names of the store's own authorities, and then of all the bundled ones."""
    return list(dict.fromkeys([*authorities.names(view), *BUNDLED_NAMES]))


def checked_new_name(view: StaffView, text: str) -> str:
    """Return `text` as the name of a new authority. Raise `EditRefused` if it is unsuitable or taken."""
    name = "-".join(text.split())
    if not re.fullmatch(r"\w[\w-]{0,59}", name):
        raise EditRefused(
            gettext("An authority's name has 1 to 60 letters, digits or hyphens. Type another.")
        )
    if fold(name) in map(fold, all_names(view)):
        raise EditRefused(gettext("The name {name} is taken. Choose another.").format(name=name))
    if view.setting("base") is None:
        raise EditRefused(gettext("Start a collection first, since that sets the site's lasting address."))
    return name


def numbered(view: StaffView, authority: Authority, entries: Sequence[Entry]) -> list[Entry]:
    """Return `entries`, with a new id such as `P12` for each entry that lacks one.

    If `view` is a write transaction, the highest number is saved, so that a removed entry's id is never
    reused.
    """
    letter, setting = _ID_LETTERS[authority.type], f"last_entry:{authority.name}"
    ids = (*authority.entries, *authority.merged, *(each.id for each in entries))
    used = (int(id[1:]) for id in ids if re.fullmatch(letter + "[0-9]{1,9}", id))
    last, result = max([view.setting(setting, 0), *used]), []
    for entry in entries:
        last += not entry.id
        result.append(entry if entry.id else entry._replace(id=f"{letter}{last}"))
    if isinstance(view, Transaction):
        view.put_setting(setting, last)
    return result


def with_parent_ids(authority: Authority, entries: Sequence[Entry]) -> list[Entry]:
    """Return `entries`, with each parent that was typed as a name or `NAME [ID]` replaced by its id.

    Raise `EditRefused` unless the typed parent matches exactly one entry in `authority` or `entries`.
    """
    known = authority.entries | {each.id: each for each in entries}
    index, result = AuthorityIndex(replace(authority, entries=known)), []
    for entry in entries:
        if entry.parent and entry.parent not in known:
            if len(ids := index.lookup(entry.parent)) != 1:
                message = gettext(
                    "The broader entry of {name} is {parent}, which names no entry or several. Type its id."
                )
                raise EditRefused(message.format(name=entry.name, parent=entry.parent))
            entry = entry._replace(parent=ids[0])
        result.append(entry)
    return result


def mark_of(entries: Iterable[Entry]) -> str:
    """Return a hash of `entries`, which a page posts back to show which versions the user saw."""
    return fingerprint(*map(cells_of, entries))


def save(
    writing: Transaction, user: str, name: str, id: str, cells: EntryCells, mark: str, progress: Progress
) -> str:
    """Save `cells` in the entry `id` of the authority `name`, and return the entry's id.

    If `id` is '', add a new entry. Raise `EntryChanged` if the entry no longer has the hash `mark` that it
    had when the form was opened.
    """
    authority = authorities.get(writing, name)
    old = _as_seen(authority, [id], mark)[0] if id else Entry("", "")
    entry = with_cells(old, cells | {"id": old.id})
    if not entry.name:
        raise EditRefused(gettext("Type the entry's name."))
    (entry,) = with_parent_ids(authority, numbered(writing, authority, [entry]))
    authorities.save_entries(writing, user, name, [entry], progress)
    if id:
        _log_values(writing, user, name, old, entry)
    return entry.id


def _log_values(writing: Transaction, user: str, name: str, old: Entry, new: Entry) -> None:
    """Log the old and the new text of each cell that differs between two versions of an entry."""
    before, after = cells_of(old), cells_of(new)
    said = [
        gettext("{entry} · {label}: {old} → {new}").format(
            entry=new.name, label=heading(key), old=before.get(key, "—"), new=after.get(key, "—")
        )
        for key in before | after
        if before.get(key) != after.get(key)
    ]
    if said:
        change_log.add_entry(writing, user, "authority", None, authority=name, entries=[new.id], said=said)


def merge(
    writing: Transaction, user: str, name: str, ids: Sequence[str], kept: str, mark: str, progress: Progress
) -> None:
    """Merge the authority entries `ids` into the entry `kept`, which must be among `ids`.

    Raise `EntryChanged` if the entries no longer have the hash `mark` that they had in the preview.
    """
    _as_seen(authorities.get(writing, name), ids, mark)
    if kept not in ids:
        raise EditRefused(gettext("Choose the entry to keep."))
    authorities.merge(writing, user, name, kept, [id for id in ids if id != kept], progress)


def remove(writing: Transaction, user: str, name: str, id: str, mark: str) -> None:
    """Remove an entry. Raise `EditRefused` if it has changed, or if a record or a narrower entry uses it."""
    authority = authorities.get(writing, name)
    _as_seen(authority, [id], mark)
    if authorities.records_of(writing, name, id) or any(
        id == each.parent for each in authority.entries.values()
    ):
        raise EditRefused(
            gettext("This entry is in use, so it cannot be removed. Merge it into another instead.")
        )
    numbered(writing, authority, [])
    authorities.remove_entries(writing, user, name, [id])


def _as_seen(authority: Authority, ids: Sequence[str], mark: str) -> list[Entry]:
    """Return the authority's entries with these ids, provided that they are as the user last saw them.

    Raise `EntryChanged` if any entry is gone, or if their hash is no longer `mark`.
    """
    entries = [authority.entries[id] for id in ids if id in authority.entries]
    if len(entries) < len(ids) or mark_of(entries) != mark:
        raise EntryChanged(CHANGED)
    return entries
