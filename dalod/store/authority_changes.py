"""Replace a stored authority by a new version, and convert again the records that the difference affects."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from dalod.authority.entries import Authority
from dalod.core.messages import Text, ngettext
from dalod.core.progress import Progress
from dalod.store import authority_tables, change_log, edits, staff_records
from dalod.store.authority_uses import affected, users
from dalod.store.graph_codec import unpack_graph
from dalod.store.stored_mapping import prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction

_IDS_IN_LOG = 100


class AuthorityChange:
    """One change to an authority. The constructor saves the new version, and `finish` updates the records."""

    def __init__(self, writing: Transaction, new: Authority) -> None:
        self._writing = writing
        self.name = name = new.name
        old = authority_tables.get(writing, name) if authority_tables.version(writing, name) else None
        self._differs = old != new
        if not self._differs:
            return
        had = old.entries if old else {}
        changed = [id for id in {**had, **new.entries} if had.get(id) != new.entries.get(id)]
        is_for_all = not old or (old.type, old.language) != (new.type, new.language)
        # An IRI never changes, so an authority fixes the store's base as a first load does.
        writing.put_setting("base", writing.base)
        authority_tables.save(writing, old, new, had | new.entries if is_for_all else changed)
        writing.authority_changed(old, new, None if is_for_all else changed)
        self._serials = (
            affected(writing, old, new, changed) if old and not is_for_all else users(writing, name)
        )
        self._logged_ids = [] if is_for_all else changed[:_IDS_IN_LOG]

    def finish(self, user: str, said: Iterable[Text], progress: Progress | None = None) -> int:
        """Convert again the records that the authority's change affects, and return how many graphs changed.

        The change is logged under `user`, with the sentences in `said`. Nothing is logged if the new version
        of the authority equals the old version.
        """
        if not self._differs:
            return 0
        count = convert_again(self._writing, self._serials, progress)
        reached = ngettext("{count:,} record changed with it", "{count:,} records changed with it", count)
        change_log.add_entry(
            self._writing,
            user,
            "authority",
            None,
            authority=self.name,
            entries=self._logged_ids,
            said=[*said, reached] if count else list(said),
        )
        return count


def convert_again(writing: Transaction, serials: set[int], progress: Progress | None = None) -> int:
    """Convert records again with the current authorities, and return how many of their graphs changed.

    Each record keeps its mapping, its reasons for being withheld and its `edited` flag.
    """
    query = "SELECT collection, mapping, serial FROM records JOIN contents USING (serial) WHERE serial = ?"
    rows = sorted(row for serial in serials for row in writing.db.execute(query, (serial,)) if row[1])
    done = count = 0
    for (number, mapping), group in groupby(rows, lambda row: row[:2]):
        collection = writing.collections[number]
        lifting = prepare_mapping(stored_mapping(writing, mapping), collection, writing)
        for batch in staff_records.in_batches(writing, collection, [serial for *_, serial in group]):
            checked = lifting.check(
                [each.values for each in batch], writing.id_key, [each.id for each in batch]
            )
            olds, news = [], []
            for old, new in zip(batch, checked, strict=True):
                if old.graph and unpack_graph(old.graph) == new.graph:
                    writing.set_uses(old.serial, new.uses)
                else:
                    olds.append(old)
                    news.append(new)
            edits.put(writing, collection, mapping, news, olds)
            done, count = done + len(batch), count + len(news)
            if progress:
                progress(done, len(rows))
    return count
