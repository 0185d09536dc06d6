"""Find the stored records that a harvest should withdraw. A harvested record's id is its OAI identifier."""

from collections.abc import Iterator
from itertools import islice

from dalod.mapping.identity import path_segment
from dalod.store import staff_records
from dalod.store.harvest_spool import Spool
from dalod.store.public_view import Collection
from dalod.store.transaction import Transaction


def deleted(writing: Transaction, collection: Collection, spool: Spool) -> Iterator[int]:
    """Yield the serials of the live records that the repository marked as deleted."""
    keys = map(path_segment, spool.deleted())
    while some := list(islice(keys, 500)):
        yield from (
            each.serial for each in writing.record_states(collection, some).values() if not each.deleted
        )


def unlisted(writing: Transaction, collection: Collection, spool: Spool) -> Iterator[int]:
    """Yield the serials of the live records that the repository did not list.

    The loader cannot find these records itself, because it cannot know the id of an unreadable record.
    """
    return (serial for serial, id in staff_records.live_ids(writing, collection) if not spool.lists(id))
