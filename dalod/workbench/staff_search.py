"""The staff's search and the authority lists. They cover private fields, so their index is apart from the site's."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from dalod.core.field_names import fold as fold_name
from dalod.store import staff_records
from dalod.store.folder import StoreFolder
from dalod.store.search.staff_index import StaffIndex, open_staff_index
from dalod.store.search.tokens import fold
from dalod.store.source_values import spelled, texts
from dalod.store.staff_records import StoredRecord
from dalod.store.staff_view import StaffView
from dalod.workbench.collection_context import CollectionContext, editable
from dalod.workbench.form import Input

_MOST_WORDS = 20
_SUGGESTIONS = 12
_INDEXING = threading.Lock()


def search(
    store: StoreFolder,
    desk: CollectionContext,
    keywords: str,
    by_field: Sequence[tuple[str, str]],
    skip: int,
    size: int,
) -> tuple[int, list[StoredRecord]]:
    """How many records have every word, and some of them, the last changed first. A field can be a group."""
    words = [
        (field, word)
        for field, text in [("", keywords), *by_field]
        for word in fold(text).split()[:_MOST_WORDS] or ([""] if field else [])
    ]
    with _index(store, [desk]) as index:
        serials = index.search(desk.collection, words)
    found = map(desk.find, serials[skip : skip + size])
    return len(serials), [record for record in found if record and not record.deleted]


def suggest(store: StoreFolder, view: StaffView, kind: str, text: str) -> list[str]:
    """The people or places in any collection that hold the text: those that start with it, then the commonest."""
    with _index(store, [CollectionContext(view, each.number) for each in editable(view)]) as index:
        return index.suggest(kind, text.strip(), _SUGGESTIONS)


@contextmanager
def _index(store: StoreFolder, desks: Sequence[CollectionContext]) -> Iterator[StaffIndex]:
    """Brought up to date when it is asked, so that a load does not pay for it."""
    with _INDEXING, open_staff_index(store) as index:
        for desk in desks:
            _catch_up(index, desk)
        yield index


def _catch_up(index: StaffIndex, desk: CollectionContext) -> None:
    now = desk.view.setting("revision", 0)
    flags = repr([(each.name, each.hints.searchable, each.authority) for each in desk.form.inputs.values()])
    row = index.progress(desk.collection)
    if row and row[0] >= now:
        return
    since = row[0] if row and row[1] == flags else 0
    index.remove(staff_records.serials_changed_after(desk.view, desk.collection, since))
    for batch in staff_records.mapped_batches(desk.view, desk.collection, after_revision=since):
        for record in batch:
            _add(index, desk, record)
    index.set_progress(desk.collection, now, flags)


def _add(index: StaffIndex, desk: CollectionContext, record: StoredRecord) -> None:
    fields: dict[str, str] = {}
    for name, cells in spelled(record.values, desk.mapping).items():
        input, found = desk.form.inputs.get(name), [_storable(text) for text in texts(cells)]
        if input and input.authority:
            pieces = [piece for text in found for piece in input.pieces(text)]
            index.add_names(record, input.authority, pieces)
        if input and input.hints.searchable:
            fields[name] = fold("\n".join([*found, *_labels(input, found)]))
    index.add_record(desk.collection, record, fields)


def _labels(input: Input, found: list[str]) -> list[str]:
    """A term that was typed as its code is found by its label too."""
    known = input.codes.by_spelling if input.codes else {}
    return [term.label for text in (found if known else ()) if (term := known.get(fold_name(text)))]


def _storable(text: str) -> str:
    return text if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "")
