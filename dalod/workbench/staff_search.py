"""Record search and name suggestions for workbench staff.

Both cover private fields, so they use an index that is separate from the public site's index.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from dalod.core.field_names import fold as fold_name
from dalod.store import staff_records
from dalod.store.folder import StoreFolder
from dalod.store.search.staff_index import StaffIndex, open_staff_index
from dalod.store.search.text_index import VERSION
from dalod.store.search.tokens import fold
from dalod.store.source_values import spelled, texts
from dalod.store.staff_records import StoredRecord
from dalod.store.staff_view import StaffView
from dalod.workbench.collection_context import CollectionContext, editable_collections
from dalod.workbench.form import Input

_MOST_WORDS = 20
_SUGGESTIONS = 12
_INDEXING = threading.Lock()


class Search(NamedTuple):
    """The criteria of a staff search. A record must meet every criterion that is not empty."""

    keywords: str = ""
    """The words to search for. Each word may occur in any searchable field."""
    by_field: Sequence[tuple[str, str]] = ()
    """Pairs of a field's or group's name and the words to find there, where '' matches any value."""
    withheld: bool | None = None
    """True for only the withheld records, False for only the public records, and None for both."""
    exact: tuple[str, Sequence[str]] | None = None
    """A field's name and a list of values, one of which the field must have exactly, or None."""


def found_serials(store: StoreFolder, context: CollectionContext, asked: Search) -> list[int]:
    """Return the serials of all the records that a search finds in a collection, latest change first."""
    words = [
        (field, word)
        for field, text in [("", asked.keywords), *asked.by_field]
        for word in fold(text).split()[:_MOST_WORDS] or ([""] if field else [])
    ]
    names = list(context.form.inputs)
    if asked.exact and asked.exact[0] not in names:
        return []
    exact = (names.index(asked.exact[0]), asked.exact[1]) if asked.exact else None
    with _index(store, [context]) as index:
        return index.search(context.collection, words, asked.withheld, exact)


def search(
    store: StoreFolder, context: CollectionContext, asked: Search, skip: int, size: int
) -> tuple[int, list[StoredRecord]]:
    """Search a collection, and return the total number of hits and one page of records, latest change first.

    The page omits the first `skip` hits, and has at most `size`.
    """
    serials = found_serials(store, context, asked)
    found = map(context.find, serials[skip : skip + size])
    return len(serials), [record for record in found if record and not record.deleted]


def value_counts(store: StoreFolder, context: CollectionContext, field: str) -> dict[str, int]:
    """Return the number of records that have each value of a form's field, the commonest value first.

    A cell that the field's separators split counts as several values.
    """
    with _index(store, [context]) as index:
        return index.value_counts(context.collection, list(context.form.inputs).index(field))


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
        [
            (each.name, each.hints.searchable, each.authority, each.separators)
            for each in context.form.inputs.values()
        ]
    )
    # A new version of the text index may fold words in a new way.
    flags += str(VERSION)
    row = index.progress(context.collection)
    if row and row[0] >= now and row[1] == flags:
        return
    since = row[0] if row and row[1] == flags else 0
    index.remove(staff_records.serials_changed_after(context.view, context.collection, since))
    for batch in staff_records.mapped_batches(context.view, context.collection, after_revision=since):
        for record in batch:
            _add(index, context, record)
    index.set_progress(context.collection, now, flags)


def _add(index: StaffIndex, context: CollectionContext, record: StoredRecord) -> None:
    """Add a record's searchable text, its values and its names of people and places to the staff's index."""
    fields: dict[str, str] = {}
    values: dict[str, list[str]] = {}
    for name, cells in spelled(record.values, context.mapping).items():
        if not (input := context.form.inputs.get(name)):
            continue
        found = [_storable(text) for text in texts(cells)]
        pieces = [piece for text in found for piece in input.pieces(text)] if input.separators else found
        values[name] = list(dict.fromkeys(pieces))
        if input.authority:
            index.add_names(record, input.authority, pieces)
        if input.hints.searchable:
            fields[name] = fold("\n".join([*found, *_labels(input, found)]))
    index.add_record(context.collection, record, fields)
    index.add_values(record, [values.get(name, ()) for name in context.form.inputs])


def _labels(input: Input, found: list[str]) -> list[str]:
    """Return the code-list labels for the values `found` in a field.

    Indexing the labels lets a search by label find a value that was entered as a code.
    """
    known = input.codes.by_spelling if input.codes else {}
    return [term.label for text in (found if known else ()) if (term := known.get(fold_name(text)))]


def _storable(text: str) -> str:
    """Return a text without the NUL characters and lone surrogates that the search index cannot store."""
    return text if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "")
