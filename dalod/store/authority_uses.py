"""Track how records depend on authorities, and find the records that a change of entries may affect."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from dalod.authority.description import entry_iri
from dalod.authority.entries import Authority, Entry
from dalod.authority.index import BRACKETED_ID, name_key
from dalod.core.field_names import fold
from dalod.core.terms import Nodes
from dalod.mapping.spec import Mapping
from dalod.run.job import BatchResult
from dalod.run.task import Task
from dalod.store.authority_rows import Use, ancestors
from dalod.store.graph_codec import node_terms
from dalod.store.staff_view import StaffView

_MOST_KEYS = 300
"""The most names and ids that `affected` searches for in the records' unlinked values and clues.

If the changed entries have more, every record with such a value or clue counts as affected.
"""


class UseFinder:
    """A finder of the dependencies on authorities (the `Use` rows) of one mapping's records."""

    def __init__(self, mapping: Mapping, base: str, authorities: dict[str, Authority]) -> None:
        self._base = base
        self._authorities = authorities
        self._watched: dict[str, dict[tuple[str, bool], None]] = {}
        """The columns whose text helps to choose an entry, keyed by name as `fold` normalises it.

        Each column has (authority name, is_whole) pairs. `is_whole` is true if the whole cell is used, and
        false if only an id in brackets is used.
        """
        for field in mapping.authority_fields:
            clues = [mapping.fields[name] for name in (field.entry_id, field.entry_parent) if name]
            for each in (field, *clues):
                # A path of levels is looked up part by part, and the link does not record those parts.
                is_whole = each is not field or field.made or bool(field.level_separator)
                for name in (each.name, *each.sources):
                    self._watched.setdefault(fold(name), {})[field.authority, bool(is_whole)] = None

    def uses(self, task: Task, done: BatchResult, place: int, graph: bytes | Nodes) -> list[Use]:
        """Return the `Use` rows of the record at index `place` of a batch.

        `graph` is the record's public graph, which may be packed.
        """
        if not done.linked:
            return []
        uses = [Use(each.authority, "unlinked", each.text, each.is_private) for each in done.unlinked[place]]
        public = graph if isinstance(graph, dict) else node_terms(graph) if done.linked[place] else ()
        for name, id, _ in done.linked[place]:
            authority = self._authorities[name]
            for each in (id, *ancestors(authority, id)):
                term = f"<{entry_iri(self._base, authority, authority.entries[each])}>"
                uses.append(Use(name, "linked" if each == id else "above", each, term not in public))
        return [*uses, *self._clues(task.names, task.values)]

    def _clues(self, names: Sequence[str], values: Sequence[Any]) -> Iterator[Use]:
        """Yield a row for each source text that helps to choose an entry, such as an id or a county."""
        for name, value in zip(names, values, strict=True):
            for authority, is_whole in self._watched.get(fold(name), ()):
                for text in [value] if isinstance(value, str) else [cell[0] for cell in value]:
                    for clue in map(str.strip, [text] if is_whole else BRACKETED_ID.findall(text)):
                        if clue:
                            yield Use(authority, "clue", clue.encode(errors="replace").decode(), True)


def users(view: StaffView, name: str) -> set[int]:
    """Return the serials of the records that have any value in a field with the authority `name`."""
    query = "SELECT DISTINCT serial FROM authority_uses WHERE authority = ?"
    return {serial for (serial,) in view.db.execute(query, (name,))}


def affected(view: StaffView, old: Authority, new: Authority, changed: Iterable[str]) -> set[int]:
    """Return the serials of the records whose graphs may differ between two versions of an authority.

    `changed` has the ids of the entries that differ. A record may be affected if it links to a changed entry,
    to a descendant of a changed entry, or to another entry with the same name. It may also be affected if one
    of its unlinked values or clues contains the name or id of a changed entry or descendant. Only the table
    `authority_uses` is searched, and no record is read.
    """
    touched = {id for id in changed if _published(old, id) != _published(new, id)}
    moved = old.merged.items() ^ new.merged.items()
    touched.update(kept for _, kept in moved)
    if not touched:
        return set()
    touched |= {
        id for id, entry in new.entries.items() if entry.parent and not touched.isdisjoint(ancestors(new, id))
    }
    entries = [each.entries[id] for each in (old, new) for id in touched if id in each.entries]
    names = set(_keys([name for entry in entries for name in _spellings(entry)]))
    ids = {*touched, *(id for id, _ in moved), *(entry.iri for entry in entries if entry.iri)}
    found = [(kind, id) for id in touched | _namesakes(old, names) for kind in ("linked", "above")]
    query = "SELECT DISTINCT value FROM authority_uses WHERE authority = ? AND kind = ?"
    wanted = names.union(_keys(list(ids)))
    for kind in ("unlinked", "clue"):
        texts = [text for (text,) in view.db.execute(query, (new.name, kind))]
        found += [
            (kind, text)
            for text, key in zip(texts, _keys(texts), strict=True)
            # A clue may be only a part of an id, as when a mapping builds ids with the template P{number}.
            if len(wanted) > _MOST_KEYS
            or any(each in key or (kind == "clue" and key in each) for each in wanted)
        ]
    query = "SELECT serial FROM authority_uses WHERE authority = ? AND kind = ? AND value = ?"
    return {serial for row in found for (serial,) in view.db.execute(query, (new.name, *row))}


def _published(authority: Authority, id: str) -> Entry | None:
    """Return the entry with this id without its notes, or None if the authority lacks it."""
    entry = authority.entries.get(id)
    return entry and entry._replace(notes=())


def _namesakes(authority: Authority, keys: set[str]) -> set[str]:
    """Return the ids of the entries whose name or id is a suffix of any of `keys`, as 中正區 is of 臺北市中正區."""
    endings = {key[start:] for key in keys for start in range(len(key))}
    pairs = [(name, id) for id, entry in authority.entries.items() for name in (id, *_spellings(entry))]
    own = _keys([name for name, _ in pairs])
    return {id for key, (_, id) in zip(own, pairs, strict=True) if key in endings}


def _spellings(entry: Entry) -> tuple[str, ...]:
    """Return all names by which a value can find an entry."""
    return (entry.name, *entry.also, *(name for _, name in entry.labels))


def _keys(texts: list[str]) -> list[str]:
    """Return the `name_key` of each text. For speed, the texts are normalised as one long string."""
    return name_key("\0".join(text.replace("\0", "") for text in texts)).split("\0") if texts else []
