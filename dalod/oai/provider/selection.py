"""Select the records for a ListRecords or ListIdentifiers request, and page them by resumptionToken.

A token contains the whole selection and the position reached, so the server keeps no state. Records are
listed by `serial`, which never changes, so a write between two pages cannot make a harvester skip a record or
get it twice.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple
from zlib import crc32

from dalod.core.messages import gettext
from dalod.oai.provider.arguments import Arguments, OaiError
from dalod.oai.provider.formats import FORMATS
from dalod.oai.provider.identifiers import find_set
from dalod.store.public_view import PublicView, Record

_NUMBER = r"\.([0-9]{1,14})"
_TOKEN = re.compile(rf"({'|'.join(FORMATS)}){_NUMBER * 5}\.[0-9a-f]{{8}}")


class Selection(NamedTuple):
    """The format, set and dates of an OAI-PMH list request, and how far the list has been sent."""

    prefix: str
    collection: int
    """The number of the collection to list, or 0 for all."""
    start: int
    """The request's `from` date as a number, such as 20101028030000, or 0 if it has none."""
    end: int
    """The request's `until` date as a number, such as 20101028235959, or 0 if it has none."""
    next: int = 0
    """The serial of the first record that is still to be sent, or 0 at the start."""
    cursor: int = 0

    def token(self, view: PublicView) -> str:
        """Return the resumptionToken for this selection.

        The token ends in a checksum, which detects a token that was cut short, mistyped, or issued by a store
        with another base IRI.
        """
        text = ".".join(map(str, self))
        return f"{text}.{crc32((view.base + text).encode()):08x}"

    def records(self, view: PublicView, limit: int) -> list[Record]:
        """Return up to `limit` of the selected records and tombstones, starting at the serial `next`."""
        found = view.records_changed_in(self._changes(view), self.collection, self.next, limit)
        # A write may have moved all the rest past `until`. A token must not lead to an error, and the
        # protocol lets a list keep a record that has moved out of its range.
        return found or view.records_with_serials([self.next])

    def _changes(self, view: PublicView) -> range:
        """Return the numbers of the store's writes whose datestamps lie between `start` and `end`.

        The numbers form one range, since a later write never has an earlier datestamp.
        """

        def digits_at(number: int) -> int:
            return _digits(view.datestamp_from(number), "")

        numbers = range(1, view.last_change() + 1)
        first = bisect_left(numbers, self.start, key=digits_at) if self.start else 0
        return numbers[first : bisect_right(numbers, self.end, key=digits_at) if self.end else None]


def select(view: PublicView, arguments: Arguments) -> Selection:
    """Return the selection that a list request's arguments or token ask for, or raise `OaiError`."""
    if "resumptionToken" in arguments:
        return _resume(view, arguments["resumptionToken"])
    number = 0
    if "set" in arguments:
        require_sets(view)
        if not (collection := find_set(view, arguments["set"])):
            raise OaiError(
                "noRecordsMatch",
                gettext("There is no such set. ListSets shows those that there are."),
            )
        number = collection.number
    start, end = _digits(arguments.get("from"), "000000"), _digits(arguments.get("until"), "235959")
    return Selection(arguments["metadataPrefix"], number, start, end)


def require_sets(view: PublicView) -> None:
    """Raise noSetHierarchy if the store has no collections."""
    if not view.collections:
        raise OaiError(
            "noSetHierarchy",
            gettext("This repository has no collections yet, and so no sets."),
        )


def _resume(view: PublicView, token: str) -> Selection:
    if parts := _TOKEN.fullmatch(token):
        selection = Selection(parts[1], *map(int, parts.groups()[1:]))
        if selection.token(view) == token:
            return selection
    raise OaiError(
        "badResumptionToken",
        gettext("This repository did not issue that token. Start the list again."),
    )


def _digits(datestamp: str | None, time_of_a_day: str) -> int:
    """Return a datestamp as a number, YYYYMMDDhhmmss, or 0 for None. A date alone gets `time_of_a_day`."""
    return int((re.sub(r"\D", "", datestamp) + time_of_a_day)[:14]) if datestamp else 0
