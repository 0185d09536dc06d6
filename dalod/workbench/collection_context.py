"""A collection with its mapping, its form and its records, which most of the workbench works on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.store import staff_records
from dalod.store.public_view import Collection
from dalod.store.source_values import Values, spelled
from dalod.store.staff_records import StoredRecord
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import CheckedRecord, prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction
from dalod.workbench.form import form_of


class Missing(LookupError):
    """Raised when a link names a collection, a record or an upload that does not exist."""


class CollectionContext:
    """One editable collection within a view of the store, with its mapping, its form and its records."""

    def __init__(self, view: StaffView, number: int) -> None:
        """Open the collection with this number. Raise `Missing` if there is none, or it has no mapping."""
        collection = view.collections.get(number)
        if collection is None or collection.mapping is None:
            raise Missing
        self.view = view
        self.collection: Collection = collection
        self.mapping_number: int = collection.mapping
        self.stored_mapping = prepare_mapping(stored_mapping(view, collection.mapping), collection)
        self.mapping = self.stored_mapping.mapping
        self.form = form_of(self.stored_mapping)

    def find(self, serial: int) -> StoredRecord | None:
        """Return the record or tombstone with this serial, if there is one."""
        found = staff_records.with_serial(self.view, self.collection, serial)
        return found and self._with_mapping_names(found)

    def live_with_key(self, key: str) -> StoredRecord | None:
        """Return the live record with this key, if there is one."""
        found = staff_records.with_key(self.view, self.collection, key)
        return self._with_mapping_names(found) if found and not found.deleted else None

    def has_key(self, key: str) -> bool:
        """Whether a record or a tombstone has this key."""
        return self.view.record_with_key(self.collection, key) is not None

    def first_record(self) -> StoredRecord | None:
        """Return the first live record in source order, if there is one."""
        return next(
            map(self._with_mapping_names, staff_records.first_live(self.view, self.collection, 1)), None
        )

    def record(self, serial: int) -> StoredRecord:
        """Return the record or tombstone with this serial, or raise `Missing`."""
        if found := self.find(serial):
            return found
        raise Missing

    def live_record(self, serial: int) -> StoredRecord:
        """Return the record with this serial, or raise `Missing` if there is none or it is deleted."""
        if (found := self.record(serial)).deleted:
            raise Missing
        return found

    def batches(self) -> Iterator[list[StoredRecord]]:
        """Yield the collection's live records in batches, under the mapping's spelling of field names."""
        for batch in staff_records.mapped_batches(self.view, self.collection):
            yield list(map(self._with_mapping_names, batch))

    def id_key(self) -> bytes:
        """Return the store's secret key, from which private ids are hashed.

        Only a transaction creates the key. A store without one has no private id yet, so an empty key serves
        for a preview.
        """
        return (
            self.view.id_key()
            if isinstance(self.view, Transaction)
            else bytes(self.view.setting("id_key", b""))
        )

    def check(self, records: Sequence[Values], ids: Sequence[str] = ()) -> list[CheckedRecord]:
        """Lift and validate records, and return each with its faults.

        This also checks the closed code lists, which the shapes do not know of.
        """
        checked = self.stored_mapping.check(records, self.id_key, ids)
        return [each._replace(faults=each.faults + tuple(self._code_list_faults(each))) for each in checked]

    def _with_mapping_names(self, record: StoredRecord) -> StoredRecord:
        return record._replace(values=spelled(record.values, self.mapping))

    def _code_list_faults(self, record: CheckedRecord) -> Iterator[Fault]:
        faulted = {fault.field for fault in record.faults if fault.severity == "error"}
        for name, cells in record.values.items():
            input = self.form.inputs.get(name)
            if input and input.codes and not input.codes.open and name not in faulted:
                field, known = input.field, input.codes.by_spelling
                pieces = (field.lookup.get(piece, piece) for cell in cells for piece in input.pieces(cell[0]))
                if any(piece and piece not in field.nulls and fold(piece) not in known for piece in pieces):
                    message = gettext(
                        "{name} is not in its code list. Choose a term from the list, or add this one to it."
                    ).format(name=name)
                    yield Fault("error", "not-in-list", message, name)


def editable_collections(view: StaffView) -> list[Collection]:
    """Return the collections that the workbench can edit, which are those with a stored mapping."""
    return [collection for collection in view.collections.values() if collection.mapping is not None]
