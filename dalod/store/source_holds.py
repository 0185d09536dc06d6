"""Withhold a stored record when a load's source says to, even if the load does not replace the record.

A load does not replace a record whose new version is rejected, or whose edit in the workbench is kept. Such
a record gets `Hold.BY_SOURCE`, until a later load brings a valid version of it.
"""

from collections.abc import Callable, Container

from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchResult
from dalod.store.holds import Hold
from dalod.store.public_view import Collection
from dalod.store.transaction import RecordState, Transaction

_OWN_HOLDS = int(Hold.BY_RULE | Hold.BY_SOURCE | Hold.BY_STAFF)


class SourceHolds:
    """Sets and lifts `Hold.BY_SOURCE` during one load.

    `can_lift` takes an item's IRI, and returns whether the source has the fields that decide whether that
    record is withheld. A source for `--update` may lack those columns.
    """

    def __init__(self, writing: Transaction, collection: Collection, can_lift: Callable[[str], bool]) -> None:
        self._writing = writing
        self._collection = collection
        self._can_lift = can_lift
        self._to_lift: set[int] = set()

    def observe(
        self, prepared: PreparedBatch, done: BatchResult, olds: list[RecordState | None], kept: Container[int]
    ) -> list[int]:
        """Withhold the stored records that a batch marks as withheld, where the load did not replace them.

        Return the indexes of all the batch's records that are withheld.

        `olds` has each record's state before the load, or None for a new record. `kept` has the indexes of
        the records whose stored, edited version differs from the source's and stays.
        """
        tasks, hidden, to_hold = prepared.heads, [], []
        for place, (old, is_marked) in enumerate(zip(olds, done.withheld, strict=True)):
            holds = old.withheld & _OWN_HOLDS if old else 0
            if not (is_marked or holds):
                continue
            is_left, iri = done.rejected[place] or place in kept, tasks[place].iri
            if is_marked and tasks[place].repeats:
                # Of two rows with one id, the one that withholds the record decides.
                key = self._collection.key_of(tasks[place].repeats[1:-1])
                to_hold += [
                    each.serial for each in self._writing.record_states(self._collection, [key]).values()
                ]
            elif old and is_marked and is_left:
                to_hold.append(old.serial)
            elif (
                old
                and holds & Hold.BY_SOURCE
                and not done.rejected[place]
                and self._lifts(old, is_marked, iri)
            ):
                self._to_lift.add(old.serial)
                holds &= ~int(Hold.BY_SOURCE)
            if is_marked or (holds if is_left else holds & ~int(Hold.BY_RULE)):
                hidden.append(place)
        self._writing.withhold(self._collection, to_hold, Hold.BY_SOURCE)
        self._to_lift.difference_update(to_hold)
        return hidden

    def finish(self) -> None:
        """Clear `Hold.BY_SOURCE` on the records for which the load read a valid version."""
        self._writing.release(self._collection, sorted(self._to_lift), Hold.BY_SOURCE)

    def _lifts(self, old: RecordState, is_marked: bool, iri: str) -> bool:
        """Return whether a valid source version of the stored record `old` clears its `Hold.BY_SOURCE`.

        `is_marked` is whether that version is itself marked as withheld. A marked version clears the flag
        only if the version is stored, since `Hold.BY_RULE` then keeps the record withheld.
        """
        return not old.edited if is_marked else self._can_lift(iri)
