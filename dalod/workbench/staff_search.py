"""Search and name suggestions for the staff.

They cover private fields, so their index is separate from the public site's.
"""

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
from dalod.workbench.collection_context import CollectionContext, editable_collections
from dalod.workbench.form import Input

_MOST_WORDS = 20
_SUGGESTIONS = 12
_INDEXING = threading.Lock()


def search(
    store: StoreFolder,
    context: CollectionContext,
    keywords: str,
    by_field: Sequence[tuple[str, str]],
    skip: int,
    size: int,
) -> tuple[int, list[StoredRecord]]:
    """Search a collection, and return the number of hits and one page of them, the last changed first.

    A record must have every word. `by_field` has pairs of a field or group and a text, where an empty text
    matches any value.
    """
    words = [
        (field, word)
        for field, text in [("", keywords), *by_field]
        for word in fold(text).split()[:_MOST_WORDS] or ([""] if field else [])
    ]
    with _index(store, [context]) as index:
        serials = index.search(context.collection, words)
    found = map(context.find, serials[skip : skip + size])
    return len(serials), [record for record in found if record and not record.deleted]


def suggest(store: StoreFolder, view: StaffView, kind: str, text: str) -> list[str]:
    """Return the names of people or places, from any collection, that contain a text.

    Names that start with the text come first, and then the commonest.
    """
    with _index(
        store, [CollectionContext(view, each.number) for each in editable_collections(view)]
    ) as index:
        return index.suggest(kind, text.strip(), _SUGGESTIONS)


@contextmanager
def _index(store: StoreFolder, contexts: Sequence[CollectionContext]) -> Iterator[StaffIndex]:
    """Open the staff's index, and bring it up to date for these collections.

    The index is updated only when it is used, so that a load does not pay for it.
    """
    with _INDEXING, open_staff_index(store) as index:
        for context in contexts:
            _update_index(index, context)
        yield index


def _update_index(index: StaffIndex, context: CollectionContext) -> None:
    now = context.view.setting("revision", 0)
    flags = repr(
        [(each.name, each.hints.searchable, each.authority) for each in context.form.inputs.values()]
    )
    row = index.progress(context.collection)
    if row and row[0] >= now:
        return
    since = row[0] if row and row[1] == flags else 0
    index.remove(staff_records.serials_changed_after(context.view, context.collection, since))
    for batch in staff_records.mapped_batches(context.view, context.collection, after_revision=since):
        for record in batch:
            _add(index, context, record)
    index.set_progress(context.collection, now, flags)


def _add(index: StaffIndex, context: CollectionContext, record: StoredRecord) -> None:
    fields: dict[str, str] = {}
    for name, cells in spelled(record.values, context.mapping).items():
        input, found = context.form.inputs.get(name), [_storable(text) for text in texts(cells)]
        if input and input.authority:
            pieces = [piece for text in found for piece in input.pieces(text)]
            index.add_names(record, input.authority, pieces)
        if input and input.hints.searchable:
            fields[name] = fold("\n".join([*found, *_labels(input, found)]))
    index.add_record(context.collection, record, fields)


def _labels(input: Input, found: list[str]) -> list[str]:
    """Return the labels of a field's terms, so that one typed as its code is found by its label too."""
    known = input.codes.by_spelling if input.codes else {}
    return [term.label for text in (found if known else ()) if (term := known.get(fold_name(text)))]


def _storable(text: str) -> str:
    return text if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "")
