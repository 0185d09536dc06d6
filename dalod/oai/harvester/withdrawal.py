"""Find the stored records that a harvest should withdraw. A harvested record's id is its OAI identifier."""

from collections.abc import Iterator
from itertools import islice

from dalod.mapping.identity import path_segment
from dalod.read.exchange.standards import COMPONENT_MARK
from dalod.report.run_report import Report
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


def gone_from_finding_aids(
    writing: Transaction, collection: Collection, spool: Spool, report: Report, unlisted_too: bool
) -> Iterator[int]:
    """Yield the serials of the live records whose finding aid was deleted, or came again without them.

    A component's id is its finding aid's OAI identifier, then `#` and a key. `report` is the report of this
    harvest's load. A finding aid that was rejected keeps all its records. With `unlisted_too`, the records of
    the finding aids that the repository did not list are yielded too.
    """
    is_rejected = {outcome.record: outcome.rejected for outcome in report.outcomes()}
    for serial, id in staff_records.live_ids(writing, collection):
        if id in is_rejected:
            continue
        # An OAI identifier should have no `#`, but some have.
        parts = id.split(COMPONENT_MARK)
        starts = (COMPONENT_MARK.join(parts[:count]) for count in range(len(parts), 0, -1))
        finding_aid = next(filter(spool.lists, starts), None)
        if unlisted_too if finding_aid is None else not is_rejected.get(finding_aid):
            yield serial
