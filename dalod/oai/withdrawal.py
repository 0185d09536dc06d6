"""Withdraw the records that a harvest shows to be gone. A harvested record's id is its OAI identifier."""

from itertools import islice

from dalod.catalog.view import Collection
from dalod.catalog.writing import Writing
from dalod.mapping.identity import path_segment
from dalod.oai.spool import Spool


def withdraw_deleted(writing: Writing, collection: Collection, spool: Spool) -> int:
    count, keys = 0, map(path_segment, spool.deleted())
    while some := list(islice(keys, 500)):
        known = writing.known(collection, some).values()
        count += writing.withdraw(collection, [each.serial for each in known if not each.deleted])
    return count


def withdraw_unlisted(writing: Writing, collection: Collection, spool: Spool) -> int:
    """Not left to the load, which cannot know the id of a record that is unreadable."""
    live = writing.db.execute(
        "SELECT serial, id FROM records WHERE collection = ? AND NOT deleted", (collection.number,)
    )
    return writing.withdraw(collection, [serial for serial, id in live if not spool.lists(id)])
