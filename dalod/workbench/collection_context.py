"""One collection, as the workbench sees it at one moment."""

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
    """What a link named is not there, or no longer."""


class CollectionContext:
    def __init__(self, view: StaffView, number: int) -> None:
        collection = view.collections.get(number)
        if collection is None or collection.mapping is None:
            raise Missing
        self.view = view
        self.collection: Collection = collection
        self.mapping_number: int = collection.mapping
        self.lifting = prepare_mapping(stored_mapping(view, collection.mapping), collection)
        self.mapping = self.lifting.mapping
        self.form = form_of(self.lifting)

    def find(self, serial: int) -> StoredRecord | None:
        """Return the record or tombstone with this serial, if there is one."""
        found = staff_records.with_serial(self.view, self.collection, serial)
        return found and self._spelled(found)

    def live_with_key(self, key: str) -> StoredRecord | None:
        """Return the live record with this key, if there is one."""
        found = staff_records.with_key(self.view, self.collection, key)
        return self._spelled(found) if found and not found.deleted else None

    def has_key(self, key: str) -> bool:
        """Whether a record or a tombstone has this key."""
        return self.view.record_with_key(self.collection, key) is not None

    def first_record(self) -> StoredRecord | None:
        """Return the first live record in source order, if there is one."""
        return next(map(self._spelled, staff_records.first_live(self.view, self.collection, 1)), None)

    def record(self, serial: int) -> StoredRecord:
        """Return the record or tombstone with this serial, or raise `Missing`."""
        if found := self.find(serial):
            return found
        raise Missing

    def live_record(self, serial: int) -> StoredRecord:
        if (found := self.record(serial)).deleted:
            raise Missing
        return found

    def batches(self) -> Iterator[list[StoredRecord]]:
        for batch in staff_records.mapped_batches(self.view, self.collection):
            yield list(map(self._spelled, batch))

    def id_key(self) -> bytes:
        """Without one, the store has no private id yet, and any key serves for a look."""
        return (
            self.view.id_key()
            if isinstance(self.view, Transaction)
            else bytes(self.view.setting("id_key", b""))
        )

    def check(self, records: Sequence[Values], ids: Sequence[str] = ()) -> list[CheckedRecord]:
        """By the pipeline, and against the closed lists that no shape knows of."""
        checked = self.lifting.check(records, self.id_key, ids)
        return [each._replace(faults=each.faults + tuple(self._unlisted(each))) for each in checked]

    def _spelled(self, record: StoredRecord) -> StoredRecord:
        return record._replace(values=spelled(record.values, self.mapping))

    def _unlisted(self, record: CheckedRecord) -> Iterator[Fault]:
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


def editable(view: StaffView) -> list[Collection]:
    return [collection for collection in view.collections.values() if collection.mapping is not None]
