"""Read the review table that `dalod link` writes, and apply its confirmed rows to an authority.

The table has one row for each pair of a value and a candidate. A mapping's authority names the table under
`review`, and the authority's loader then calls `apply_review(authority, read_review(file))`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from hashlib import blake2b
from typing import NamedTuple
from urllib.parse import urlsplit

from dalod.authority.entries import Authority, Entry
from dalod.authority.index import AuthorityIndex
from dalod.core.errors import DalodError
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.second_table import read_second_table
from dalod.read.source import ReadOptions

# `x` is in neither set, since it is a tick to some people and a cross to others.
_YES = frozenset(("yes", "y", "v", "ok", "1", "true", "✓", "✔", "☑", "是", "對", "確認"))
_NO = frozenset(("no", "n", "0", "false", "否", "不是", "錯"))
_NOT_IN_IRIS = frozenset(' "<>\\^`{|}')


class ReviewRow(NamedTuple):
    """One row of the review table of `dalod link`, which pairs a value with a candidate for its link.

    Each attribute except the last two has the text of the column of the same name.
    """

    value: str
    records: str = ""
    """The number of records that have the row's value, as text."""
    confirm: str = ""
    """The reviewer's decision as it was typed, such as `yes` or `no`, or '' if there is none yet."""
    candidate: str = ""
    """The candidate's name."""
    score: str = ""
    description: str = ""
    id: str = ""
    """The id of the candidate in the local authority, or '' for an outside candidate."""
    iri: str = ""
    """The IRI of an outside candidate."""
    field: str = ""
    authority: str = ""
    """The name of the field's authority, or '' if the field has none."""
    type: str = ""
    """The field's type: `agent`, `place` or `term`."""
    service: str = ""
    """The reconciliation service that was asked for this row, or '' for a local candidate."""
    others: tuple[tuple[str, str], ...] = ()
    """The cells of columns that the reviewer added, as (column, text)."""
    position: Position | None = None

    @property
    def is_confirmed(self) -> bool:
        """Whether the reviewer said that the value stands for the candidate."""
        return fold(self.confirm) in _YES


COLUMNS = ReviewRow._fields[:-2]
_REQUIRED = {"value", "confirm", "id", "iri"}


def read_review(file: str) -> list[ReviewRow]:
    """Return the rows of a review table. Raise `DalodError` if the file is not one, or a decision is unclear."""
    rows = []
    # The whole table is read first, so that an error below leaves no file open.
    for record in list(read_second_table(file, COLUMNS, ReadOptions(header=(1, 1)))):
        texts = (each if isinstance(each, str) else " ".join(c[0] for c in each) for each in record.values)
        cells = list(zip(record.names, map(str.strip, texts), strict=True))
        known = {fold(name): text for name, text in cells if fold(name) in COLUMNS}
        if lacking := _REQUIRED - known.keys():
            message = gettext(
                "this is not a review table, since it has no column {column}. Give a table that "
                "dalod link wrote, or a new file's name."
            )
            raise DalodError(message.format(column=max(lacking)), Position(file))
        others = tuple((name, text) for name, text in cells if text and fold(name) not in COLUMNS)
        rows.append(_checked(ReviewRow(**known, others=others, position=record.position)))
    return rows


def _checked(row: ReviewRow) -> ReviewRow:
    """Return `row`, or raise `DalodError` if its decision is unclear or confirms no candidate."""
    if row.confirm and not row.is_confirmed and fold(row.confirm) not in _NO:
        message = gettext("the column confirm has {text}. Type yes or no there, or leave it empty.")
        raise DalodError(message.format(text=row.confirm), row.position)
    if row.is_confirmed and not (row.value and (row.id or row.iri)):
        message = gettext("this row is confirmed, but needs a value, and an id or an iri. Fill them in.")
        raise DalodError(message, row.position)
    if row.is_confirmed and row.iri and not is_outside_iri(row.iri):
        message = gettext("{iri} is not a full web address. Correct the column iri.")
        raise DalodError(message.format(iri=row.iri), row.position)
    return row


def is_outside_iri(text: str) -> bool:
    """Return whether `text` is an http, https or urn IRI that RDF can hold."""
    try:
        parts = urlsplit(text)
    except ValueError:
        return False
    is_whole = parts.scheme == "urn" or (parts.scheme in ("http", "https") and bool(parts.netloc))
    return is_whole and text.isprintable() and _NOT_IN_IRIS.isdisjoint(text)


def apply_review(authority: Authority, rows: Iterable[ReviewRow]) -> Authority:
    """Return `authority` with the confirmed `rows` of a review table applied. The original is not changed.

    Each confirmed value becomes a variant of the entry that it was matched to. A confirmed outside IRI is
    added to the `same_as` of the value's entry, which is created if there is none. A row that names no
    authority applies to any authority of the row's type.
    """
    confirmed = [
        row
        for row in rows
        if row.is_confirmed
        and (row.authority == authority.name if row.authority else row.type in ("", authority.type))
    ]
    if not confirmed:
        return authority
    entries, index = dict(authority.entries), AuthorityIndex(authority)
    by_iri = {iri: entry.id for entry in entries.values() for iri in (entry.iri, *entry.same_as)}
    by_value: dict[str, str] = {}
    # Local candidates come first, so that a value's outside IRIs join its local entry. The rest of the order
    # keeps the id of an added entry the same, however the table is sorted.
    for row in sorted(confirmed, key=lambda row: (not row.id, row.iri not in by_iri, row.value, row.iri)):
        key = fold(row.value)
        if row.id:
            id = _local_id(authority, row)
            if by_value.get(key, id) != id:
                message = gettext("{value} is confirmed as both {first} and {second}. Keep one of the two.")
                raise DalodError(
                    message.format(value=row.value, first=by_value[key], second=id), row.position
                )
        else:
            named = index.lookup(row.value)
            new = "x" + blake2b(row.iri.encode(), digest_size=5).hexdigest()
            id = by_value.get(key) or (named[0] if len(named) == 1 else by_iri.get(row.iri, new))
            if named and id not in named and id not in entries:
                message = gettext(
                    "several entries have the name {value}. Type the right one's id in this row."
                )
                raise DalodError(message.format(value=row.value), row.position)
        by_value[key] = id
        entry = entries.get(id) or Entry(id, row.value)
        if fold(row.value) not in map(fold, (entry.name, *entry.also)):
            entry = entry._replace(also=(*entry.also, row.value))
        if row.iri and row.iri not in (entry.iri, *entry.same_as):
            entry = entry._replace(same_as=(*entry.same_as, row.iri))
            by_iri.setdefault(row.iri, id)
        entries[id] = entry
    return replace(authority, entries=entries)


def _local_id(authority: Authority, row: ReviewRow) -> str:
    """Return the id of the entry that a row confirms, or raise `DalodError` if the authority lacks it."""
    id = authority.merged.get(row.id, row.id)
    entry = authority.entries.get(id)
    if id.isdigit() and not (entry and entry.name == row.candidate):
        # Excel saves the id 007 as 7, which may be another entry's id.
        padded = (authority.entries.get(id.zfill(width)) for width in range(len(id) + 1, 20))
        entry = next((each for each in padded if each and each.name == row.candidate), entry)
    if not entry:
        message = gettext(
            "the authority {name} has no entry {id}. Correct the id, or clear the confirmation."
        )
        raise DalodError(message.format(name=authority.name, id=row.id), row.position)
    return entry.id
