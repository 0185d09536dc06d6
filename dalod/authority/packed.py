"""Pack authorities so that they can be sent quickly to a worker process."""

import marshal
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

from dalod.authority.entries import Authority, Entry
from dalod.core.named_tuples import named


class PackedAuthority(NamedTuple):
    """An authority in a form that pickles fast, and that lacks the entries' unpublished `notes`."""

    without_entries: Authority
    columns: bytes
    """The entries, serialised by `marshal` as one column for each attribute of `Entry` except `notes`."""

    @classmethod
    def of(cls, authority: Authority) -> "PackedAuthority":
        """Pack an authority."""
        columns = list(zip(*authority.entries.values(), strict=True))[: Entry._fields.index("notes")]
        # Version 2 keeps no table of shared objects, which makes it several times as fast as pickle.
        data = marshal.dumps([column if any(column) else column[0] for column in columns], 2)
        return cls(replace(authority, entries={}), data)

    def unpacked(self) -> Authority:
        """Return the authority that was packed, with empty `notes`."""
        if not (columns := marshal.loads(self.columns)):
            return self.without_entries
        rows = zip(*(column or repeat(column) for column in columns), repeat(()))
        entries = named(Entry, rows)
        return replace(self.without_entries, entries=dict(zip(columns[0], entries, strict=True)))
