"""Record search and name suggestions for workbench staff.

Both cover private fields, so they use an index that is separate from the public site's index.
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
    """Search a collection, and return the total number of hits and one page of records, latest change first.

    A record must match every word. The words of `keywords` may be in any searchable field. `by_field` has
    pairs of a field or group name and the text to find there, where '' matches any value. The page omits the
    first `skip` hits, and has at most `size`.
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
    """Return names that contain `text`, from the records of all editable collections, for autocompletion.

    `kind` is `person` or `place`. Names that start with `text` come first, and then the most frequent.
    """
    with _index(
        store, [CollectionContext(view, each.number) for each in editable_collections(view)]
    ) as index:
        return index.suggest(kind, text.strip(), _SUGGESTIONS)


@contextmanager
def _index(store: StoreFolder, contexts: Sequence[CollectionContext]) -> Iterator[StaffIndex]:
    """Open the staff search index, update it for the collections in `contexts`, and yield it.

    The index is updated only when it is used, so that loading records is not slowed down.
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
    """Add a record's searchable fields, and its names of people and places, to the staff search index."""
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
    """Return the code-list labels for the values `found` in a field.

    Indexing the labels lets a search by label find a value that was entered as a code.
    """
    known = input.codes.by_spelling if input.codes else {}
    return [term.label for text in (found if known else ()) if (term := known.get(fold_name(text)))]


def _storable(text: str) -> str:
    """Return a text without the NUL characters and lone surrogates that the search index cannot store."""
    return text if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "")
