"""Ask a repository, with patience that has an end."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import sleep
from typing import NamedTuple
from urllib.parse import quote, urlencode, urlsplit

from dalod.mapping.text import FORBIDDEN
from dalod.model import DalodError, Position, Text
from dalod.oai.replies import Damaged, NotOai, Reply, read_reply
from dalod.oai.transport import Failed, Fetched, Transport, is_web_address

PAUSES = (1, 2, 4)
"""Seconds before each further try of a request that failed."""
MAX_WAITS = 10
MAX_WAIT_SECONDS = 600

_ARGUMENTS = {"set", "metadataPrefix", "from", "until", "identifier", "resumptionToken"}
_LATER = Text(
    "If the URL is right, run the command again later: what was fetched is kept.",
    "若網址無誤，請稍後再執行一次；已取得的紀錄會保留。",
)
_ASK_LEAVE = Text(
    "Ask the repository's administrator to let you harvest it.", "請洽該典藏庫的管理者開放擷取。"
)
_CHECK = Text(
    "Check that the URL is the repository's OAI-PMH base URL.", "請確認網址是該典藏庫的 OAI-PMH 基底網址。"
)


class Source(NamedTuple):
    url: str
    set: str
    prefix: str

    def address(self, arguments: Mapping[str, str]) -> str:
        return self.url + ("&" if "?" in self.url else "?") + urlencode(arguments, quote_via=quote, safe=":")

    def address_of(self, identifier: str) -> str:
        return self.address({"verb": "GetRecord", "metadataPrefix": self.prefix, "identifier": identifier})


def source_of(url: str, set: str | None, prefix: str) -> Source:
    """People copy the address of Identify, so a verb is dropped."""
    if not is_web_address(url) or FORBIDDEN.search(f"{url}{set}{prefix}") or "@" in urlsplit(url).netloc:
        message = Text(
            "Give the repository's base URL in plain text, with http:// or https:// and without a password, "
            "such as https://museum.example/oai.",
            "請以一般文字提供典藏庫的基底網址，以 http:// 或 https:// 開頭且不含密碼，如 https://museum.example/oai。",
        )
        raise DalodError(message)
    parts = urlsplit(url)
    query = [pair for pair in parts.query.split("&") if pair and not pair.startswith("verb=")]
    if any(pair.partition("=")[0] in _ARGUMENTS for pair in query):
        message = Text(
            "give the base URL alone, and choose records with --set and --prefix.",
            "請只提供基底網址，並以 --set 與 --prefix 選取紀錄。",
        )
        raise DalodError(message, Position(url))
    return Source(parts._replace(query="&".join(query), fragment="").geturl(), set or "", prefix)


class Unavailable(DalodError):
    """The repository is out of reach, or asks us to stay away."""


class Refused(DalodError):
    """The repository answers this request, but not with OAI-PMH."""


class Client:
    def __init__(self, source: Source, transport: Transport, say: Callable[[Text], None]) -> None:
        self.source = source
        self.say = say
        self._transport = transport

    def ask(self, arguments: Mapping[str, str]) -> Reply:
        """The verb's reply or an OAI error, whatever HTTP status that came with."""
        url = self.source.address(arguments)
        pauses, waits = list(PAUSES), 0
        while True:
            fetched = None
            try:
                fetched = self._transport.fetch(url)
                return _reply_in(fetched, arguments["verb"])
            except Failed as failed:
                failure = failed
            asked = _retry_after(fetched.headers) if fetched and _is_busy(fetched) else None
            if asked is not None and asked <= MAX_WAIT_SECONDS and waits < MAX_WAITS:
                seconds, waits = max(asked, 1), waits + 1
            elif asked is None and failure.may_pass and pauses:
                seconds = pauses.pop(0)
            else:
                kind = Refused if fetched and not _is_busy(fetched) else Unavailable
                raise kind(_given_up(failure, asked, fetched), Position(url))
            english, chinese = failure.cause
            self.say(Text(f"Trying again in {seconds} s: {english}.", f"{chinese}，{seconds} 秒後重試。"))
            sleep(seconds)


def _is_busy(fetched: Fetched) -> bool:
    return fetched.status in (429, 503)


def _reply_in(fetched: Fetched, verb: str) -> Reply:
    status = fetched.status
    failed = Failed(
        f"the repository answers HTTP {status}",
        f"典藏庫回應 HTTP {status}",
        status >= 500 or status in (408, 429),
    )
    if _is_busy(fetched):
        raise failed
    try:
        reply = read_reply(fetched.body)
        if reply.error or (reply.verb == verb and status == 200):
            return reply
        unread = Failed(f"the reply is not one to {verb}", f"這不是 {verb} 的回應", False)
    except NotOai:
        unread = Failed("the reply is not OAI-PMH", "回應不是 OAI-PMH", not fetched.body.strip())
    except Damaged:
        unread = Failed("the reply is cut short, or is not sound XML", "回應不完整，或不是正確的 XML", True)
    raise unread if status == 200 else failed


def _given_up(failure: Failed, asked: int | None, fetched: Fetched | None) -> Text:
    english, chinese = failure.cause
    if asked is not None:
        english, chinese = f"{english}, and asks for a wait of {asked} s", f"{chinese}，並要求等候 {asked} 秒"
    remedy = _LATER if failure.may_pass else _CHECK
    if fetched and fetched.status in (401, 403):
        remedy = _ASK_LEAVE
    return Text(f"{english}. {remedy.en}", f"{chinese}。{remedy.zh}")


def _retry_after(headers: Mapping[str, str]) -> int | None:
    """A date is measured by the repository's own clock, where it gives that."""
    text = headers.get("Retry-After", "").strip()
    if re.fullmatch("[0-9]{1,18}", text):
        return int(text)
    if not (then := _moment(text)):
        return None
    now = _moment(headers.get("Date", "")) or datetime.now(UTC).replace(microsecond=0)
    return max(0, int((then - now).total_seconds()))


def _moment(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
