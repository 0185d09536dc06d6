"""Apply a source's picture restrictions when a load does not store the values that cause them.

A load does not replace a record whose new version is rejected, or whose edit in the workbench is kept. The
pictures that the unstored version restricts get `Restriction.BY_SOURCE`. A record's restricted pictures also
get that flag when the record is replaced from a table that lacks the columns which restricted them.
"""

from collections.abc import Container

from dalod.core.field_names import fold
from dalod.core.memo import Memo
from dalod.mapping.field import with_inputs
from dalod.mapping.images import ImageEntry, image_entries
from dalod.mapping.spec import Mapping
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchResult
from dalod.store.images.restriction import Restriction, is_restricted
from dalod.store.public_view import Collection
from dalod.store.transaction import RecordState, Transaction

_BY_SOURCE = int(Restriction.BY_SOURCE)


class SourceRestrictions:
    """Sets and lifts `Restriction.BY_SOURCE` during one load.

    If `can_lift` is true, loading a valid version of a record clears the flag on the record's pictures.
    `can_lift` is false for `--update`, which fills in a record from stored values. Those values are older
    than the source that restricted the picture.
    """

    def __init__(
        self, writing: Transaction, collection: Collection, mapping: Mapping | None, can_lift: bool
    ) -> None:
        self._writing = writing
        self._collection = collection
        self._mapping = mapping if mapping and mapping.images.restricted else None
        self._lacks_a_column = Memo(self._lacks_tested_field)
        query = "SELECT serial FROM pictures WHERE restricted & ?"
        rows = writing.db.execute(query, (_BY_SOURCE,)) if can_lift else ()
        self._liftable = {serial for (serial,) in rows}
        self._to_lift: set[int] = set()
        self._versions: dict[int, list[list[ImageEntry]]] = {}
        """The image entries of the unstored record versions that restrict an image, by the record's serial.

        Each inner list has the entries of one version.
        """

    def observe(
        self, prepared: PreparedBatch, done: BatchResult, olds: list[RecordState | None], kept: Container[int]
    ) -> None:
        """Note which records of a stored batch need `Restriction.BY_SOURCE` set or cleared on their pictures.

        `olds` has each record's state before the load, or None for a new record. `kept` has the indexes of
        the records whose edit in the workbench is kept in place of the source's version.
        """
        if not (self._mapping or self._liftable):
            return
        for place, record in enumerate(prepared.heads):
            old, is_rejected = olds[place], done.rejected[place]
            if record.repeats:
                key = self._collection.key_of(record.repeats[1:-1])
                old = self._writing.record_states(self._collection, [key]).get(key)
            if not old:
                continue
            if record.kind == "row" and self._lacks_a_column[record.names]:
                query = "UPDATE pictures SET restricted = restricted | ? WHERE serial = ? AND restricted & ?"
                self._writing.db.execute(query, (_BY_SOURCE, old.serial, int(Restriction.BY_RULE)))
            elif not is_rejected and old.serial in self._liftable:
                self._to_lift.add(old.serial)
            if self._mapping and (is_rejected or place in kept) and record.kind in ("row", "tree"):
                entries = image_entries(self._mapping, record.names, prepared.records[place].values)
                if any(entry.restricted for entry in entries):
                    self._versions.setdefault(old.serial, []).append(entries)

    def finish(self) -> None:
        """Update the pictures' restrictions. Call this after the load attaches its images, to cover them too."""
        db = self._writing.db
        for serial in sorted(self._to_lift | self._versions.keys()):
            pictures = db.execute(
                "SELECT token, file_name, restricted FROM pictures WHERE serial = ?", (serial,)
            )
            for token, file_name, was in pictures.fetchall():
                now = was & ~_BY_SOURCE if serial in self._to_lift else was
                if any(is_restricted(entries, file_name) for entries in self._versions.get(serial, ())):
                    now |= _BY_SOURCE
                db.execute("UPDATE pictures SET restricted = ? WHERE token = ?", (now, token))
                if bool(now) != bool(was):
                    self._writing.mark_changed(self._collection, [serial])

    def _lacks_tested_field(self, header: tuple[str, ...]) -> bool:
        """Return whether a table's header lacks a source field by which the mapping restricts images."""
        if not (mapping := self._mapping):
            return False
        tested = with_inputs(mapping.guard_fields, (test.field for test in mapping.images.restricted))
        return not {fold(name) for name, spec in tested.items() if not spec.made} <= set(map(fold, header))
