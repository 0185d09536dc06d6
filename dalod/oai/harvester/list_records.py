"""Fetch every page of a ListRecords reply, and save each in the spool (a harvest's temporary database)."""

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
    """A fetcher of a repository's records, page by page, which can resume an interrupted harvest.

    The pages and the progress are saved in `spool`. `since` is an earlier harvest's responseDate, to fetch
    only the later changes, or '' to fetch everything.
    """

    def __init__(self, client: Client, spool: Spool, since: str) -> None:
        self._client = client
        self._spool = spool
        self.progress = spool.progress(since)
        self.fault: Fault | None = None
        """The error that explains why the repository's list of records was not read to its end, or None."""
        self.shortfall: Text | None = None
        """A message giving the evidence that the repository's list of records ended too soon, or None."""
        self.ends_empty = False
        """Whether the last resumptionToken led to an empty page, in a list with no completeListSize.

        Records may then be missing.
        """

    def pages(self) -> Iterator[Reply]:
        """Fetch each page of the repository's list of records, save it in the spool, and yield it."""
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
                # This page is not saved, or a resumed harvest would treat the list as complete.
                self.ends_empty = True
                return
            self.progress = self.progress._replace(token=reply.token, complete=not reply.token, size=size)
            idle = 0 if self._spool.add(reply.entries, address, self.progress) else idle + 1
            is_under_way = True
            yield reply
            # A repository may use one token for every page. That is no loop while new records come.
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
        """Prepare to resume a harvest that fetched its last page but never stored its records.

        If records were missing, the whole list will be requested again. Otherwise only the changes since that
        harvest began will be.
        """
        progress = self.progress._replace(complete=False)
        self.progress = (
            progress if self._missing_records() else progress._replace(start=progress.started, size=0)
        )

    def _first(self) -> tuple[Reply, str]:
        """Fetch the first page of the list of records, and return the reply and the request's URL."""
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
        """Fetch the page for the current resumptionToken, and return the reply and the request's URL.

        Return None if the token has expired. Repositories signal that in many ways, so if the token is from
        an interrupted harvest (`resumed`), a refused request or an empty page also counts as expiry.
        """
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
    """Return the values to try in turn as the `from` argument, to fetch the changes after `since`.

    The OAI's guidelines ask for an overlap of one second or one day with the last harvest. A value in days is
    always included, since every repository must accept days. The last value has no overlap, for a repository
    that refuses a day before its earliest datestamp.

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
