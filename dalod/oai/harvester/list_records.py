"""Fetch every page of a repository's ListRecords reply, and save each in the harvest's spool."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cached_property

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, sentences
from dalod.core.position import Position
from dalod.oai.harvester.client import Client, Repository, RequestRefused
from dalod.oai.harvester.replies import Reply
from dalod.store.harvest_spool import Spool

MAX_RESTARTS = 2
MAX_IDLE_PAGES = 100
"""How many pages in a row may bring a new token and no new record, before the harvest gives up."""

_RESTARTING = gettext("The repository no longer takes its resumptionToken. Starting its list again.")


def _unfinished(code: str, cause: Text) -> Fault:
    """Make the error for a list that the repository never brought to an end."""
    advice = gettext(
        "What came is kept, and the next harvest asks for the same dates again. Tell the repository's"
        " administrator."
    )
    return Fault("error", code, sentences(cause, advice))


_LOOPS = _unfinished(
    "token-loop",
    gettext("The repository's resumptionTokens go round in a loop, so its list may be incomplete."),
)
_EXPIRES = _unfinished(
    "token-refused",
    gettext("The repository keeps refusing its own resumptionTokens, so its list may be incomplete."),
)
_NO_MATCH = gettext("The repository answered noRecordsMatch in the middle of its list.")


class ListFetcher:
    """Fetches a repository's records page by page, and resumes an interrupted harvest from its spool.

    `since` is a responseDate, to fetch only the changes after it, or '' for everything.
    """

    def __init__(self, client: Client, spool: Spool, since: str) -> None:
        self._client = client
        self._spool = spool
        self.progress = spool.progress(since)
        self.fault: Fault | None = None
        """The error that says why the list never came to an end, or None."""
        self.shortfall: Text | None = None
        """What shows that the list ended too soon, if anything does."""
        self.ends_empty = False
        """Whether the last token led to an empty page, with no list size to show that nothing is missing."""

    def pages(self) -> Iterator[Reply]:
        """Yield each page once it is saved."""
        if resumed := self.progress.attempt > 0:
            count = self._spool.count()
            self._client.say(gettext("Resuming, with {count} fetched already.").format(count=count))
        if self.progress.complete:
            self._reopen()
        tokens: set[str] = set()
        restarts = idle = 0
        is_under_way = bool(self.progress.token or self.progress.size)
        while not self.progress.complete:
            page = self._next(resumed) if self.progress.token else self._first()
            restarts += page is None and not resumed
            resumed = False
            if page is None:
                if restarts > MAX_RESTARTS:
                    self.fault = _EXPIRES
                    return
                self._client.say(_RESTARTING)
                self.progress = self.progress._replace(token="")
                tokens.clear()
                continue
            reply, address = page
            if reply.error and is_under_way:
                self.shortfall = _NO_MATCH
                return
            # A list that shrinks as it is read can move a record onto a page that was sent already.
            size = max(self.progress.size, reply.size)
            if is_under_way and not (reply.entries or reply.token or size):
                # Not saved, or a harvest that is resumed would take the list for whole.
                self.ends_empty = True
                return
            self.progress = self.progress._replace(token=reply.token, complete=not reply.token, size=size)
            idle = 0 if self._spool.add(reply.entries, address, self.progress) else idle + 1
            is_under_way = True
            yield reply
            # One token for every page is no loop while it brings new records.
            if reply.token and idle and (reply.token in tokens or idle > MAX_IDLE_PAGES):
                self.fault = _LOOPS
                return
            tokens.add(reply.token)
        self.shortfall = self._missing_records()

    def _missing_records(self) -> Text | None:
        """Return a message if fewer distinct records came than the repository announced, or else None."""
        count, size = self._spool.count_in(self.progress.attempt), self.progress.size
        if count >= size:
            return None
        return gettext(
            "The repository's list ended after {count:,} of the {size:,} records that it announced."
        ).format(count=count, size=size)

    def _reopen(self) -> None:
        """Go on with a list that was fetched but never stored: ask for it again, or for what changed since."""
        progress = self.progress._replace(complete=False)
        self.progress = (
            progress if self._missing_records() else progress._replace(start=progress.started, size=0)
        )

    def _first(self) -> tuple[Reply, str]:
        source, progress = self._client.source, self.progress
        given = {"verb": "ListRecords", "metadataPrefix": source.prefix, "set": source.set}
        for start in _from_dates(progress.start, self._knows_seconds) if progress.start else [""]:
            arguments = {name: value for name, value in {**given, "from": start}.items() if value}
            reply = self._client.ask(arguments)
            if reply.error != "badArgument":
                break
        if reply.error not in ("", "noRecordsMatch"):
            raise DalodError(_refusal(reply, source), Position(source.address(arguments)))
        self.progress = progress._replace(
            started=progress.started if progress.attempt else reply.date,
            attempt=progress.attempt + 1,
            size=reply.size or progress.size,
        )
        return reply, source.address(arguments)

    def _next(self, resumed: bool) -> tuple[Reply, str] | None:
        """Fetch the token's page, or None if it has expired. Repositories say that of an old token in many ways."""
        arguments = {"verb": "ListRecords", "resumptionToken": self.progress.token}
        try:
            reply = self._client.ask(arguments)
        except RequestRefused:
            if resumed:
                return None
            raise
        if resumed and not reply.entries:
            return None
        if reply.error not in ("", "noRecordsMatch"):
            return None
        return reply, self._client.source.address(arguments)

    @cached_property
    def _knows_seconds(self) -> bool:
        with suppress(RequestRefused):
            return "T" in self._client.ask({"verb": "Identify"}).granularity
        return False


def _from_dates(since: str, knows_seconds: bool) -> list[str]:
    """Give the values of `from` to try in turn, until the repository takes one.

    The OAI's guidelines ask for an overlap of one unit. Every repository must take days, whatever it claims.
    The last value has no overlap, for one that refuses a day before its earliest datestamp.

    >>> _from_dates("2020-03-01T00:00:00Z", True)
    ['2020-02-29T23:59:59Z', '2020-02-29', '2020-03-01']
    """
    moment = max(datetime.fromisoformat(since.removesuffix("Z")), datetime.min + timedelta(days=1))
    days = [(moment - timedelta(days=1)).date().isoformat(), since[:10]]
    return [f"{(moment - timedelta(seconds=1)).isoformat()}Z", *days] if knows_seconds else days


def _refusal(reply: Reply, source: Repository) -> Text:
    said = f"{reply.error} ({reply.explanation})" if reply.explanation else reply.error
    formats, sets = (source.address({"verb": verb}) for verb in ("ListMetadataFormats", "ListSets"))
    if source.set:
        message = gettext(
            "the repository answers {error}. Check --prefix against {formats} and --set against {sets}"
        )
    else:
        message = gettext("the repository answers {error}. Check --prefix against {formats}")
    return message.format(error=said, formats=formats, sets=sets)
