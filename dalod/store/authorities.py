"""The staff's access to the store's authorities: read them, count their use, and change their entries.

Each change is logged, and the affected records are converted again within the same write. A function that
changes entries returns the number of records whose graph changed.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dalod.authority.bundled import BUNDLED_TYPES
from dalod.authority.checks import entry_problems
from dalod.authority.entries import Authority, Entry
from dalod.core.errors import DalodError
from dalod.core.messages import Text, comma_separated, gettext, ngettext
from dalod.core.progress import Progress
from dalod.store import authority_tables
from dalod.store.authority_changes import AuthorityChange
from dalod.store.authority_rows import ancestors
from dalod.store.authority_tables import get as get
from dalod.store.authority_tables import version as version
from dalod.store.public_view import Collection
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction

_NAMED_IN_LOG = 10


class UnlinkedValues(Counter[str]):
    """A count of records for each source value that links to no entry of an authority."""

    private: frozenset[str] = frozenset()
    """The values that are in no public record's public graph, and so must not leave the workbench."""


def names(view: StaffView) -> list[str]:
    """Return the names of the store's authorities, and then of the bundled ones that its records use."""
    return list(dict.fromkeys([*authority_tables.stored_names(view), *bundled_in_use(view)]))


def bundled_in_use(view: StaffView) -> list[str]:
    """Return the names of the bundled authorities in which the store's records look up values."""
    query = "SELECT 1 FROM authority_uses WHERE authority = ? LIMIT 1"
    return [name for name in BUNDLED_TYPES if view.db.execute(query, (name,)).fetchone()]


def is_bundled(view: StaffView, name: str) -> bool:
    """Return whether the authority with this name comes with dalod, so that the staff cannot change it."""
    return name in BUNDLED_TYPES


def usage(view: StaffView, name: str) -> Counter[str]:
    """Return how many records link to each entry, by its id. Withheld records and private fields count too."""
    query = (
        "SELECT value, count(DISTINCT serial) FROM authority_uses "
        "WHERE authority = ? AND kind = 'linked' GROUP BY value"
    )
    return Counter(dict(view.db.execute(query, (name,))))


def records_of(view: StaffView, name: str, id: str) -> list[tuple[Collection, int]]:
    """Return the collection and the serial of each record that links to an entry, withheld records included."""
    query = (
        "SELECT DISTINCT collection, serial FROM authority_uses JOIN records USING (serial) "
        "WHERE authority = ? AND kind = 'linked' AND value = ? ORDER BY collection, position"
    )
    return [(view.collections[number], serial) for number, serial in view.db.execute(query, (name, id))]


def unlinked(view: StaffView, name: str) -> UnlinkedValues:
    """Return the source values that match no entry of an authority, or several, with their record counts."""
    query = (
        "SELECT value, count(DISTINCT serial), min(is_private OR withheld) "
        "FROM authority_uses JOIN records USING (serial) "
        "WHERE authority = ? AND kind = 'unlinked' GROUP BY value"
    )
    rows = view.db.execute(query, (name,)).fetchall()
    values = UnlinkedValues({text: count for text, count, _ in rows})
    values.private = frozenset(text for text, _, is_private in rows if is_private)
    return values


def create(writing: Transaction, user: str, authority: Authority) -> None:
    """Add a new authority to the store. Raise `DalodError` if its name is taken."""
    name = authority.name
    if authority_tables.find(writing, name):
        message = gettext("There is already an authority named {name}. Choose another name.")
        raise DalodError(message.format(name=name))
    _check(authority)
    own = replace(authority, entries=dict(authority.entries), merged=dict(authority.merged))
    AuthorityChange(writing, own).finish(user, [said_created(authority)])


def said_created(authority: Authority) -> Text:
    """Return the log's sentence for an authority that is new to the store."""
    return ngettext(
        "{authority}: created, with {count:,} entry",
        "{authority}: created, with {count:,} entries",
        len(authority.entries),
        authority=authority.name,
    )


def save_entries(
    writing: Transaction, user: str, name: str, entries: Iterable[Entry], progress: Progress | None = None
) -> int:
    """Add entries to an authority, or replace those with the same ids.

    A renamed entry keeps its old name as a variant, so that its records stay linked.
    """
    old = _editable(writing, name)
    saved: dict[str, Entry] = {}
    for entry in entries:
        had = old.entries.get(entry.id)
        if had and had.name != entry.name:
            entry = entry._replace(also=_variants(entry.name, [*entry.also, had.name]))
        if entry != had:
            saved[entry.id] = entry
    new = replace(old, entries=old.entries | saved)
    _check(new)
    added = [entry for id, entry in saved.items() if id not in old.entries]
    edited = [entry for id, entry in saved.items() if id in old.entries]
    said = [
        sentence.format(authority=name, entries=listed(some))
        for sentence, some in (
            (gettext("{authority}: added {entries}"), added),
            (gettext("{authority}: edited {entries}"), edited),
        )
        if some
    ]
    return AuthorityChange(writing, new).finish(user, said, progress)


def merge(
    writing: Transaction,
    user: str,
    name: str,
    kept_id: str,
    merged_ids: Iterable[str],
    progress: Progress | None = None,
) -> int:
    """Merge entries into the entry `kept_id`, to which their ids and addresses then lead.

    The kept entry gains their names as variants, their outside links, and any value that it lacks.
    """
    old = _editable(writing, name)
    kept, *others = _entries(old, [kept_id, *merged_ids])
    if not others:
        return 0
    gone = {other.id for other in others}
    said = gettext("{authority}: merged {entries} into {kept}").format(
        authority=name, entries=listed(others), kept=listed([kept])
    )
    # A parent at or below a merged entry would end up below the kept entry, and so make a circle.
    parents = (id for each in (kept, *others) for id in ancestors(old, each.id))
    circle = gone | {kept_id}
    parent = next((id for id in parents if circle.isdisjoint([id, *ancestors(old, id)])), "")
    for other in others:
        kept = _absorb(kept, other)
    entries = {
        id: entry._replace(parent=kept_id) if entry.parent in gone else entry
        for id, entry in old.entries.items()
        if id not in gone
    }
    entries[kept_id] = kept._replace(parent=parent)
    merged = {id: kept_id if to in gone else to for id, to in old.merged.items()}
    new = replace(old, entries=entries, merged=merged | dict.fromkeys(sorted(gone), kept_id))
    return AuthorityChange(writing, new).finish(user, [said], progress)


def remove_entries(
    writing: Transaction, user: str, name: str, ids: Iterable[str], progress: Progress | None = None
) -> int:
    """Remove entries from an authority, and return the number of records whose graph changed.

    Records keep their source values. A removed entry's children move to its nearest remaining ancestor.
    """
    old = _editable(writing, name)
    removed = _entries(old, ids)
    gone = {entry.id for entry in removed}
    entries = {
        id: entry._replace(parent=next((each for each in ancestors(old, id) if each not in gone), ""))
        if entry.parent in gone
        else entry
        for id, entry in old.entries.items()
        if id not in gone
    }
    new = replace(old, entries=entries, merged={id: to for id, to in old.merged.items() if to not in gone})
    said = gettext("{authority}: removed {entries}").format(authority=name, entries=listed(removed))
    return AuthorityChange(writing, new).finish(user, [said], progress)


def set_public(writing: Transaction, user: str, name: str, public: bool) -> None:
    """Set whether all of an authority's entries are published, or only those that public records use."""
    new = replace(_editable(writing, name), public=public)
    AuthorityChange(writing, new).finish(user, [said_public(name, public)])


def said_public(name: str, public: bool) -> Text:
    """Return the log's sentence for an authority that becomes public, or stops being public."""
    said = (
        gettext("{authority}: all entries are published")
        if public
        else gettext("{authority}: only the entries that public records use are published")
    )
    return said.format(authority=name)


def listed(entries: Sequence[Entry]) -> Text:
    """Return the names and ids of the first few entries, for a message."""
    named = [f"{entry.name} [{entry.id}]" for entry in entries[:_NAMED_IN_LOG]]
    more = len(entries) - len(named)
    return comma_separated([*named, f"… (+{more:,})"] if more else named)


def _editable(view: StaffView, name: str) -> Authority:
    """Return a stored authority. Raise `DalodError` if it is bundled or missing."""
    if is_bundled(view, name):
        message = gettext("{name} comes with dalod, and cannot be changed. Use an authority of your own.")
        raise DalodError(message.format(name=name))
    return get(view, name)


def _entries(authority: Authority, ids: Iterable[str]) -> list[Entry]:
    """Return the entries with these ids, each once. Raise `DalodError` if the authority lacks any."""
    try:
        return [authority.entries[id] for id in dict.fromkeys(ids)]
    except KeyError as error:
        message = gettext("{authority} has no entry {id}. It may have been merged or removed.")
        raise DalodError(message.format(authority=authority.name, id=error.args[0])) from None


def _check(authority: Authority) -> None:
    """Raise `DalodError` if any entry is faulty, as when it lacks a name or reuses the id of a merged entry."""
    for _, problem in entry_problems(list(authority.entries.values())):
        raise DalodError(problem)
    for id in authority.merged.keys() & authority.entries.keys():
        message = gettext("The id {id} belongs to an entry that was merged. Choose another id.")
        raise DalodError(message.format(id=id))


def _variants(name: str, spellings: Iterable[str]) -> tuple[str, ...]:
    """Return `spellings` without repeats, and without the entry's own `name`."""
    return tuple(each for each in dict.fromkeys(spellings) if each != name)


def _absorb(kept: Entry, other: Entry) -> Entry:
    """Return the entry `kept` with the names, links and notes of `other` added.

    Dates, coordinates and details that `kept` lacks are also taken from `other`.
    """
    languages, properties = dict(kept.labels), dict(kept.details)
    displaced = [text for tag, text in other.labels if languages.get(tag, text) != text]
    located = kept if kept.latitude else other
    return kept._replace(
        also=_variants(kept.name, [*kept.also, other.name, *other.also, *displaced]),
        born=kept.born or other.born,
        died=kept.died or other.died,
        latitude=located.latitude,
        longitude=located.longitude,
        same_as=tuple(dict.fromkeys(filter(None, [*kept.same_as, *other.same_as, other.iri]))),
        labels=(*kept.labels, *(each for each in other.labels if each[0] not in languages)),
        details=(*kept.details, *(each for each in other.details if each[0] not in properties)),
        notes=tuple(dict.fromkeys([*kept.notes, *other.notes])),
    )
