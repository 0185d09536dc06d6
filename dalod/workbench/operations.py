"""Change many records as a single operation in the change log, so that one undo reverses them all."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dalod.core.item import WITHHELD
from dalod.core.messages import Text
from dalod.store import change_log, edits
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext


def meets_the_rule(record: CheckedRecord) -> bool:
    """Return whether a record meets its mapping's `withhold` condition, and so must not be public."""
    return WITHHELD in next(iter(record.graph.values()), ())


class Operation:
    """An import, a batch edit or an undo that is being written. `number` is its number in the change log.

    Each changed record also gets a log entry, linked to the operation's entry. In a record's entry, the
    detail `held` is true if the staff withheld the record, and false if they released it.
    """

    def __init__(
        self,
        writing: Transaction,
        context: CollectionContext,
        user: str,
        action: change_log.Action,
        summary: Text,
        **detail: Any,
    ) -> None:
        """Add the operation's entry to the log. `action` is "import", "batch" or "undo"."""
        self._writing = writing
        self._context = context
        self._user = user
        self.number = change_log.add_entry(
            writing, user, action, context.collection, said=[summary], **detail
        )

    def put(
        self,
        records: Sequence[CheckedRecord],
        olds: Sequence[StoredRecord | None],
        hold: Hold = Hold.NONE,
        places: Sequence[str] = (),
    ) -> list[int]:
        """Store a batch of records, log each change, and return the records' serials.

        `olds` has the stored version of each record, or None for a new record. `places` has each record's
        position in an imported file. Raise `Clash` if two records would have the same key.
        """
        writing, context = self._writing, self._context
        # Mark the old records first: if a key was corrected, a load must not bring the old key back.
        edits.mark_edited(writing, [old.serial for old in olds if old])
        serials = edits.put(writing, context.collection, context.mapping_number, records, olds, hold)
        edits.mark_edited(writing, serials)
        for index, (record, old, serial) in enumerate(zip(records, olds, serials, strict=True)):
            detail: dict[str, object] = {"file": places[index]} if places else {}
            if hold & Hold.BY_STAFF and not (old and old.withheld & Hold.BY_STAFF):
                detail["held"] = True
            action: change_log.Action = "add" if not old else "restore" if old.deleted else "edit"
            self._log(action, serial, old.values if old else None, record.values, **detail)
        return serials

    def set_hold(self, records: Sequence[StoredRecord], withheld: bool) -> int:
        """Withhold or release records on the staff's behalf, log each change, and return how many changed."""
        changing = [each for each in records if bool(each.withheld & Hold.BY_STAFF) != withheld]
        change = self._writing.withhold if withheld else self._writing.release
        change(self._context.collection, [each.serial for each in changing], Hold.BY_STAFF)
        for each in changing:
            self._log(
                "withhold" if withheld else "release", each.serial, each.values, each.values, held=withheld
            )
        return len(changing)

    def delete(self, records: Sequence[StoredRecord], lift_hold: bool = False) -> None:
        """Delete records, and keep their values in the log. `lift_hold` also clears `Hold.BY_STAFF`."""
        collection, serials = self._context.collection, [each.serial for each in records]
        self._writing.withdraw(collection, serials)
        self._writing.release(collection, serials if lift_hold else (), Hold.BY_STAFF)
        edits.mark_edited(self._writing, serials)
        for each in records:
            self._log("delete", each.serial, each.values, None, **({"held": False} if lift_hold else {}))

    def _log(
        self,
        action: change_log.Action,
        serial: int,
        before: SourceValues | None,
        after: SourceValues | None,
        **detail: Any,
    ) -> None:
        collection = self._context.collection
        change_log.add_entry(
            self._writing, self._user, action, collection, serial, before, after, self.number, **detail
        )
