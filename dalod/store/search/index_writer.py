"""Keep the text index and the link index in step with the public records, during one write."""

import sqlite3
from collections.abc import Sequence
from itertools import groupby, islice

from dalod.core.graphs import Graphs
from dalod.store.public_view import PublicView
from dalod.store.search import index_entry, text_writer
from dalod.store.search.index_entry import IndexEntry
from dalod.store.search.link_writer import LinkWriter

_AT_ONCE = 500


class IndexWriter:
    """Adds records to both search indexes, and removes them. Call `finish` before the write commits."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._links = LinkWriter(db)
        self.is_stale = False
        """Whether a record could not be removed, so that the caller must `rebuild` before it commits."""

    def add(self, collection: int, entries: Sequence[tuple[int, IndexEntry]]) -> None:
        """Index records of one collection, each given as its serial and its entry."""
        if entries and not self.is_stale:
            text_writer.add(self._db, collection, entries)
            self._links.add(collection, [(serial, entry.links) for serial, entry in entries])

    def remove(self, serials: Sequence[int]) -> None:
        """Remove records from the indexes. Call this before changing or deleting the records' contents."""
        if serials and not self.is_stale:
            self.is_stale = not text_writer.remove(self._db, serials)
            self._links.remove(serials)

    def rebuild(self, view: PublicView) -> None:
        """Replace both indexes with new ones of the public records in `view`."""
        text_writer.create(self._db)
        self._links.create()
        self.is_stale = False
        for number, group in groupby(view.live_records(), lambda record: record.collection.number):
            while some := list(islice(group, _AT_ONCE)):
                entries = index_entry.entries(Graphs.of([record.graph() for record in some]))
                self.add(number, [(record.serial, each) for record, each in zip(some, entries, strict=True)])
        self.finish()

    def finish(self) -> None:
        """Save the changes that are still in memory."""
        self._links.save_nodes()
