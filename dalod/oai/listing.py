"""Follow a repository's list of records to its end, into a spool."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from dalod.model import DalodError, Fault, Position, Text
from dalod.oai.client import Client, Refused, Source
from dalod.oai.replies import Reply
from dalod.oai.spool import Progress, Spool

MAX_RESTARTS = 2
MAX_IDLE_PAGES = 100
"""Pages in a row that bring no new record, though each has a new token."""

_RESTARTING = Text(
    "The repository no longer takes its resumptionToken. Starting its list again.",
    "典藏庫不再接受它發出的 resumptionToken，改從清單開頭重新擷取。",
)


def _unfinished(code: str, english: str, chinese: str) -> Fault:
    message = Text(
        f"{english}, so its list may be incomplete. What came is kept, and the next harvest asks for the same "
        "dates again. Tell the repository's administrator.",
        f"{chinese}，清單可能不完整。已收到的紀錄會保留，下次擷取會重新請求同一段期間。請通知該典藏庫的管理者。",
    )
    return Fault("error", code, message)


_LOOPS = _unfinished(
    "token-loop", "The repository's resumptionTokens go round in a loop", "典藏庫的 resumptionToken 不斷循環"
)
_EXPIRES = _unfinished(
    "token-refused",
    "The repository keeps refusing its own resumptionTokens",
    "典藏庫一再拒絕它發出的 resumptionToken",
)


class Listing:
    def __init__(self, client: Client, spool: Spool, since: str) -> None:
        self._client = client
        self._spool = spool
        self._by_day = False
        self.progress = spool.progress(since)
        self.fault: Fault | None = None
        """Why the list has no end, if it has none."""

    def pages(self) -> Iterator[Reply]:
        """Yields each page once it is saved."""
        if resumed := self.progress.attempt > 0:
            count = self._spool.count()
            self._client.say(
                Text(f"Resuming, with {count} fetched already.", f"從中斷處繼續，先前已取得 {count} 筆。")
            )
        if self.progress.complete:
            # It was fetched but never stored, and the repository may have changed since.
            self.progress = self.progress._replace(start=self.progress.started, complete=False)
        tokens: set[str] = set()
        restarts = idle = 0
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
            self.progress = self.progress._replace(token=reply.token, complete=not reply.token)
            idle = 0 if self._spool.add(reply.entries, address, self.progress) else idle + 1
            yield reply
            # One token for every page is no loop while it brings new records.
            if reply.token and idle and (reply.token in tokens or idle > MAX_IDLE_PAGES):
                self.fault = _LOOPS
                return
            tokens.add(reply.token)

    def _first(self) -> tuple[Reply, str]:
        source, progress = self._client.source, self.progress
        start = progress.start
        if start and (self._by_day or not self._knows_seconds):
            start = start[:10]
        given = {"verb": "ListRecords", "metadataPrefix": source.prefix, "set": source.set, "from": start}
        arguments = {name: value for name, value in given.items() if value}
        reply = self._client.ask(arguments)
        if reply.error == "badArgument" and "T" in start:
            # Every repository must take days, whatever it claims.
            self._by_day = True
            return self._first()
        if reply.error not in ("", "noRecordsMatch"):
            raise DalodError(_refusal(reply, source), Position(source.address(arguments)))
        self.progress = Progress(
            progress.since,
            progress.started if progress.attempt else reply.date,
            progress.start,
            attempt=progress.attempt + 1,
        )
        return reply, source.address(arguments)

    def _next(self, resumed: bool) -> tuple[Reply, str] | None:
        """None if the token has expired. Repositories say that of an old token in many ways."""
        arguments = {"verb": "ListRecords", "resumptionToken": self.progress.token}
        try:
            reply = self._client.ask(arguments)
        except Refused:
            if resumed:
                return None
            raise
        # Some repositories end a list with noRecordsMatch.
        if reply.error and (resumed or reply.error != "noRecordsMatch"):
            return None
        return reply, self._client.source.address(arguments)

    @cached_property
    def _knows_seconds(self) -> bool:
        with suppress(Refused):
            return "T" in self._client.ask({"verb": "Identify"}).granularity
        return False


def _refusal(reply: Reply, source: Source) -> Text:
    said = f"{reply.error} ({reply.explanation})" if reply.explanation else reply.error
    formats, sets = (source.address({"verb": verb}) for verb in ("ListMetadataFormats", "ListSets"))
    english, chinese = f"Check --prefix against {formats}", f"請對照 {formats} 檢查 --prefix"
    if source.set:
        english, chinese = f"{english} and --set against {sets}", f"{chinese}，並對照 {sets} 檢查 --set"
    return Text(f"the repository answers {said}. {english}", f"典藏庫回應 {said}。{chinese}。")
