"""Match image files to the records that a collection has in the store, withheld records included."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from dalod.core.records import SourceRecord
from dalod.mapping.identity import Identifier, ItemNames
from dalod.run.image_matches import ImageFiles, Matching, RecordNames, match_files, name_key
from dalod.run.image_names import ImageNames
from dalod.store.public_view import Collection
from dalod.store.record_codec import SOURCE, unpack
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import prepare_mapping, stored_mapping


def record_names(view: StaffView, collection: Collection, limit: int = -1) -> dict[int, RecordNames]:
    """Return the id and the image names of each record that is not deleted, by serial, in source order.

    With `limit`, only that many records are read.
    """
    readers: dict[int | None, ImageNames] = {}
    names = {}
    query = (
        f"SELECT serial, id, mapping, {SOURCE} FROM records JOIN contents USING (serial) "
        "WHERE collection = ? AND NOT deleted ORDER BY position LIMIT ?"
    )
    for serial, id, number, source in view.db.execute(query, (collection.number, limit)):
        if number not in readers:
            mapping = (
                prepare_mapping(stored_mapping(view, number), collection, view).mapping if number else None
            )
            readers[number] = ImageNames(mapping, Identifier(mapping, None, collection.iri, "", bytes))
        found = readers[number].of(_source_record(unpack(source)))
        names[serial] = found if number and found.id else found._replace(id=id)
    return names


def serials_without_picture(view: StaffView, collection: Collection) -> list[int]:
    """Return the serials of the records that have no picture and are not deleted, in source order."""
    query = (
        "SELECT serial FROM records WHERE collection = ? AND NOT deleted "
        "AND serial NOT IN (SELECT serial FROM pictures) ORDER BY position"
    )
    return [serial for (serial,) in view.db.execute(query, (collection.number,))]


def match_to_records(
    view: StaffView,
    collection: Collection,
    records: dict[int, RecordNames],
    paths: Iterable[str],
    rejected_ids: Iterable[str] = (),
) -> Matching:
    """Match the files at the relative `paths` to `records`, which is the result of `record_names`.

    A file that is named after a deleted record, or after one of the public ids in `rejected_ids`, is never
    taken for a further image of another record.
    """
    deleted = view.db.execute("SELECT id FROM records WHERE collection = ? AND deleted", (collection.number,))
    others = {name_key(id) for id in (*rejected_ids, *(id for (id,) in deleted))}
    hashed = ItemNames("", collection.name, view.setting("id_key")).public_id

    def is_other_id(text: str) -> bool:
        # Only the hash of a private id is known, so its likely spellings are tried.
        spellings = (text, text.upper(), text.lower()) if text.isprintable() else ()
        return name_key(text) in others or not others.isdisjoint(map(hashed, spellings))

    return match_files(ImageFiles(paths), records, is_other_id)


def _source_record(source: dict[str, Any]) -> SourceRecord:
    """Return a record's unpacked stored source as the record that was read."""
    fields = source.get("fields", {})
    values = [
        value if isinstance(value, str) else tuple((text, tuple(path), tag) for text, path, tag in value)
        for value in fields.values()
    ]
    kind = source.get("kind", "tree")
    return SourceRecord("", 0, "", kind, tuple(fields), values, 0, graph=source.get("graph"))
