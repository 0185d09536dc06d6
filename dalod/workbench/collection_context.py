"""Access to one collection's mapping, form and records, which most workbench functions take as `context`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.mapping.lift.field_transforms import apply_transforms
from dalod.store import staff_records
from dalod.store.public_view import Collection
from dalod.store.source_values import SourceValues, spelled
from dalod.store.staff_records import StoredRecord
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import CheckedRecord, prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction
from dalod.workbench.form import Input, form_of


class Missing(LookupError):
    """Raised when a link names a collection, a record or an upload that does not exist."""


class CollectionContext:
    """One editable collection within a view of the store, with its mapping, its form and its records."""

    def __init__(self, view: StaffView, number: int) -> None:
        """Open the collection numbered `number`. Raise `Missing` if it does not exist or has no mapping."""
        collection = view.collections.get(number)
        if collection is None or collection.mapping is None:
            raise Missing
        self.view = view
        self.collection: Collection = collection
        self.mapping_number: int = collection.mapping
        self.stored_mapping = prepare_mapping(stored_mapping(view, collection.mapping), collection, view)
        self.mapping = self.stored_mapping.mapping
        self.form = form_of(self.stored_mapping)

    def find(self, serial: int) -> StoredRecord | None:
        """Return the record with this serial number, even if it is deleted, or None if there is none."""
        found = staff_records.with_serial(self.view, self.collection, serial)
        return found and self._with_mapping_names(found)

    def with_key(self, key: str) -> StoredRecord | None:
        """Return the record with this key, even if it is deleted, or None if there is none."""
        found = staff_records.with_key(self.view, self.collection, key)
        return found and self._with_mapping_names(found)

    def live_with_key(self, key: str) -> StoredRecord | None:
        """Return the record with this key, or None if there is none or it is deleted."""
        found = self.with_key(key)
        return found if found and not found.deleted else None

    def has_key(self, key: str) -> bool:
        """Return whether any record of the collection, even a deleted record, has this key."""
        return staff_records.with_key(self.view, self.collection, key) is not None

    def first_record(self) -> StoredRecord | None:
        """Return the first record in source order that is not deleted, or None if there is none."""
        return next(
            map(self._with_mapping_names, staff_records.first_live(self.view, self.collection, 1)), None
        )

    def record(self, serial: int) -> StoredRecord:
        """Return the record with this serial number, even if deleted. Raise `Missing` if there is none."""
        if found := self.find(serial):
            return found
        raise Missing

    def live_record(self, serial: int) -> StoredRecord:
        """Return the record with this serial number. Raise `Missing` if there is none or it is deleted."""
        if (found := self.record(serial)).deleted:
            raise Missing
        return found

    def batches(self) -> Iterator[list[StoredRecord]]:
        """Yield the collection's undeleted records in batches, with field names spelled as in the mapping."""
        for batch in staff_records.mapped_batches(self.view, self.collection):
            yield list(map(self._with_mapping_names, batch))

    def public_batches(self) -> Iterator[list[StoredRecord]]:
        """Yield the collection's public records in batches, in source order."""
        for batch in staff_records.public_batches(self.view, self.collection):
            yield list(map(self._with_mapping_names, batch))

    def id_key(self) -> bytes:
        """Return the store's secret key for hashing private record ids.

        A write transaction creates the key if it is missing. A read-only view returns an empty key instead,
        which is enough for a preview, since a store without a key has no private ids yet.
        """
        return (
            self.view.id_key()
            if isinstance(self.view, Transaction)
            else bytes(self.view.setting("id_key", b""))
        )

    def check(self, records: Sequence[SourceValues], ids: Sequence[str] = ()) -> list[CheckedRecord]:
        """Convert records' values to RDF and validate them, and return each record with its faults.

        Values are also checked against the code lists that allow no other values, which the SHACL shapes do
        not cover.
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
                known = input.codes.by_spelling
                if any(fold(piece) not in known for cell in cells for piece in _cleaned(input, cell[0])):
                    message = gettext(
                        "{name} is not in its code list. Choose a term from the list, or add this one to it."
                    ).format(name=name)
                    yield Fault("error", "not-in-list", message, name)


def _cleaned(input: Input, text: str) -> Iterator[str]:
    """Yield the values in a cell's `text` after the field's `transform`, `replace`, `split` and `lookup`.

    Empty values, and values listed in the field's `nulls`, are left out.
    """
    field = input.field
    if text.strip() in field.nulls:
        return
    for result, _ in apply_transforms(field, text.strip(), ())[0]:
        for old, new in field.replace.items():
            result = result.replace(old, new)
        for piece in input.pieces(result):
            value = field.lookup.get(piece, piece if field.otherwise is None else field.otherwise)
            if value and piece not in field.nulls and value not in field.nulls:
                yield value


def editable_collections(view: StaffView) -> list[Collection]:
    """Return the collections that have a stored mapping, since the workbench can edit only those."""
    return [collection for collection in view.collections.values() if collection.mapping is not None]
