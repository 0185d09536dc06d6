"""The authorities' entries that the public may see, without their notes.

An entry is published while the public graph of a public record has it, or while its authority is public.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from dalod.authority.bundled import bundled_authority
from dalod.authority.description import entry_iri, entry_nodes
from dalod.authority.entries import Authority, Entry
from dalod.core.terms import Nodes
from dalod.store.authority_rows import graph_iri, unpack_entry
from dalod.store.public_view import PublicView


def published_authorities(view: PublicView) -> dict[str, Authority]:
    """Return each authority that has a published entry, by name, with only its published entries.

    This reads all those entries. `view.state` is a key under which to cache the result.
    """
    found = {}
    for name, head in _heads(view).items():
        if entries := published_entries(view, name):
            merged = view.rows("SELECT id, kept FROM public_merges WHERE authority = ?", name)
            found[name] = replace(head, entries=entries, merged=dict(merged))
    return found


def published_entries(view: PublicView, name: str) -> dict[str, Entry]:
    """Return an authority's published entries by id, or {} if there is no such authority."""
    if name not in _stored_heads(view) and (bundled := bundled_authority(name)):
        query = "SELECT DISTINCT entry FROM public_uses WHERE authority = ?"
        used = {id for (id,) in view.rows(query, name)}
        return {id: entry._replace(notes=()) for id, entry in bundled.entries.items() if id in used}
    rows = view.rows("SELECT id, published FROM public_entries WHERE authority = ? ORDER BY position", name)
    return {id: unpack_entry(published) for id, published in rows}


def public_graphs(view: PublicView) -> dict[str, str]:
    """Return the name of each public authority's graph in the triple store, by the authority's name."""
    return {name: graph_iri(view.base, name) for name, head in _stored_heads(view).items() if head.public}


def description(view: PublicView, iri: str) -> Nodes | None:
    """Return the nodes of the published entry with this IRI and of the entries above it, or None."""
    stored, base = _stored_heads(view), view.base
    query = "SELECT authority, published FROM public_entries WHERE iri = ? LIMIT 1"
    for name, published in list(view.rows(query, iri)):
        above = entry = unpack_entry(published)
        entries = {entry.id: entry}
        query = "SELECT published FROM public_entries WHERE authority = ? AND id = ?"
        while above.parent not in entries and (rows := list(view.rows(query, name, above.parent))):
            above = unpack_entry(rows[0][0])
            entries[above.id] = above
        return entry_nodes(base, replace(stored[name], entries=entries), entry)
    for name in _used_names(view):
        if name not in stored and (bundled := bundled_authority(name)):
            id = _bundled_ids(base, name).get(iri, "")
            if list(
                view.rows("SELECT 1 FROM public_uses WHERE authority = ? AND entry = ? LIMIT 1", name, id)
            ):
                return entry_nodes(base, bundled, bundled.entries[id])
    return None


def redirect_of(view: PublicView, iri: str) -> str | None:
    """Return the IRI of the published entry into which the entry with this IRI was merged, or None."""
    rows = list(view.rows("SELECT kept_iri FROM public_merges WHERE iri = ? LIMIT 1", iri))
    return rows[0][0] if rows else None


def _stored_heads(view: PublicView) -> dict[str, Authority]:
    """Return the store's own authorities by name, without their entries."""
    rows = view.rows("SELECT name, type, public, language FROM public_authorities")
    return {name: Authority(name, type, {}, bool(public), language) for name, type, public, language in rows}


def _heads(view: PublicView) -> dict[str, Authority]:
    """Return the store's authorities and the bundled authorities that public records use, by name.

    The authorities' entries are left out.
    """
    heads = _stored_heads(view)
    for name in _used_names(view):
        if name not in heads and (bundled := bundled_authority(name)):
            heads[name] = replace(bundled, entries={})
    return heads


def _used_names(view: PublicView) -> list[str]:
    """Return the names of the authorities to which public records link."""
    found = [""]
    query = "SELECT authority FROM public_uses WHERE authority > ? ORDER BY authority LIMIT 1"
    while rows := list(view.rows(query, found[-1])):
        found.append(rows[0][0])
    return found[1:]


@lru_cache(maxsize=4)
def _bundled_ids(base: str, name: str) -> dict[str, str]:
    """Return the ids of a bundled authority's entries, by their IRIs."""
    bundled = bundled_authority(name)
    return {entry_iri(base, bundled, entry): id for id, entry in bundled.entries.items()} if bundled else {}
