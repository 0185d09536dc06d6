"""One collection, as the workbench sees it at one moment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.store import edits
from dalod.store.edits import Stored
from dalod.store.public_view import Collection, PublicView
from dalod.store.source_values import Values, spelled
from dalod.store.stored_mapping import Checked, lifting_for, stored_mapping
from dalod.store.transaction import Transaction
from dalod.workbench.form import form_of


class Missing(LookupError):
    """What a link named is not there, or no longer."""


class CollectionContext:
    def __init__(self, view: PublicView, number: int) -> None:
        collection = view.collections.get(number)
        if collection is None or collection.mapping is None:
            raise Missing
        self.view = view
        self.collection: Collection = collection
        self.mapping_number: int = collection.mapping
        self.lifting = lifting_for(stored_mapping(view, collection.mapping), collection)
        self.mapping = self.lifting.mapping
        self.form = form_of(self.lifting)

    def records(self, condition: str, *parameters: object) -> list[Stored]:
        found = edits.stored(self.view, self.collection, condition, *parameters)
        return [each._replace(values=spelled(each.values, self.mapping)) for each in found]

    def record(self, serial: int) -> Stored:
        """It may be a tombstone."""
        for found in self.records("serial = ?", serial):
            return found
        raise Missing

    def live_record(self, serial: int) -> Stored:
        if (found := self.record(serial)).deleted:
            raise Missing
        return found

    def batches(self) -> Iterator[list[Stored]]:
        for batch in edits.mapped_batches(self.view, self.collection):
            yield [each._replace(values=spelled(each.values, self.mapping)) for each in batch]

    def id_key(self) -> bytes:
        """Without one, the store has no private id yet, and any key serves for a look."""
        return (
            self.view.id_key()
            if isinstance(self.view, Transaction)
            else bytes(self.view.setting("id_key", b""))
        )

    def check(self, records: Sequence[Values], ids: Sequence[str] = ()) -> list[Checked]:
        """By the pipeline, and against the closed lists that no shape knows of."""
        checked = self.lifting.check(records, self.id_key, ids)
        return [each._replace(faults=each.faults + tuple(self._unlisted(each))) for each in checked]

    def _unlisted(self, record: Checked) -> Iterator[Fault]:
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


def editable(view: PublicView) -> list[Collection]:
    return [collection for collection in view.collections.values() if collection.mapping is not None]
