"""An OAI-PMH client with bounded retries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple
from urllib.parse import quote, urlencode, urlsplit

from dalod.core.errors import DalodError
from dalod.core.http_client import BUSY_STATUSES, RequestFailed, is_web_address, with_retries
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.mapping.clean_text import FORBIDDEN
from dalod.oai.harvester.replies import Damaged, NotOai, Reply, read_reply
from dalod.oai.harvester.single_request import Fetched, Transport

PAUSES = (1, 2, 4)
"""The seconds to wait before each retry of a request that failed."""
BUSY_PAUSES = (60, 120, 240)
"""The seconds to wait before each retry when a repository is busy and names no waiting time.

A busy repository answers HTTP 429 or 503. Asking again at once would add to its load.
"""

_ARGUMENTS = {"set", "metadataPrefix", "from", "until", "identifier", "resumptionToken"}
_TRY_LATER = gettext("If the URL is right, run the command again later: what was fetched is kept.")
_ASK_PERMISSION = gettext("Ask the repository's administrator to let you harvest it.")
_CHECK_URL = gettext("Check that the URL is the repository's OAI-PMH base URL.")


class Repository(NamedTuple):
    """The source of a harvest: a repository's base URL, a setSpec ('' for all sets) and a metadataPrefix."""

    url: str
    set: str
    prefix: str

    def address(self, arguments: Mapping[str, str], safe: str = "") -> str:
        """Return the URL of a request. Every reserved character is escaped, except those in `safe`."""
        return self.url + ("&" if "?" in self.url else "?") + urlencode(arguments, quote_via=quote, safe=safe)

    def address_of(self, identifier: str) -> str:
        """Return a record's GetRecord URL. The URL is for people to read, so its colons are not escaped."""
        return self.address(
            {"verb": "GetRecord", "metadataPrefix": self.prefix, "identifier": identifier}, safe=":"
        )


def source_of(url: str, set: str | None, prefix: str) -> Repository:
    """Check the URL, set and prefix that the user gave, and return them as a `Repository`.

    A `verb` argument in the URL is dropped, because people often paste the URL of an Identify request.
    """
    if not is_web_address(url) or FORBIDDEN.search(f"{url}{set}{prefix}") or "@" in urlsplit(url).netloc:
        message = gettext(
            "Give the repository's base URL in plain text, with http:// or https:// and without a "
            "password, such as https://museum.example/oai."
        )
        raise DalodError(message)
    parts = urlsplit(url)
    query = [pair for pair in parts.query.split("&") if pair and not pair.startswith("verb=")]
    if any(pair.partition("=")[0] in _ARGUMENTS for pair in query):
        message = gettext("give the base URL alone, and choose records with --set and --prefix.")
        raise DalodError(message, Position(url))
    return Repository(parts._replace(query="&".join(query), fragment="").geturl(), set or "", prefix)


class Unavailable(DalodError):
    """The error raised when a repository cannot be reached, or answers that it is busy."""


class RequestRefused(DalodError):
    """The error raised when a repository answers a request, but not with a usable OAI-PMH reply."""


class Client:
    """An OAI-PMH client for one repository. `say` is given a message before each retry."""

    def __init__(self, source: Repository, transport: Transport, say: Callable[[Text], None]) -> None:
        self.source = source
        self.say = say
        self._transport = transport

    def ask(self, arguments: Mapping[str, str]) -> Reply:
        """Send a request, with retries, and return the reply.

        An OAI-PMH error, such as badArgument, is returned as a reply too, unless the HTTP status is 429 or
        503. Raises `Unavailable` or `RequestRefused` if no usable reply comes.
        """
        url = self.source.address(arguments)
        try:
            return with_retries(
                lambda: _reply_in(self._transport.fetch(url), arguments["verb"]),
                PAUSES,
                self.say,
                BUSY_PAUSES,
            )
        except RequestFailed as failure:
            kind = Unavailable if failure.status in (None, *BUSY_STATUSES) else RequestRefused
            raise kind(
                failure.explain(_TRY_LATER if failure.transient else _CHECK_URL), Position(url)
            ) from None


def _reply_in(fetched: Fetched, verb: str) -> Reply:
    """Parse an HTTP reply as the OAI-PMH reply to `verb`, or raise `RequestFailed`."""
    status = fetched.status
    if status in BUSY_STATUSES:
        raise _status_failure(fetched)
    try:
        reply = read_reply(fetched.body)
        if reply.error or (reply.verb == verb and status == 200):
            return reply
        cause, transient = gettext("the reply is not one to {verb}").format(verb=verb), False
    except NotOai:
        cause, transient = gettext("the reply is not OAI-PMH"), not fetched.body.strip()
    except Damaged:
        cause, transient = gettext("the reply is cut short, or is not sound XML"), True
    if status != 200:
        raise _status_failure(fetched)
    raise RequestFailed(cause, transient=transient, status=status)


def _status_failure(fetched: Fetched) -> RequestFailed:
    status = fetched.status
    return RequestFailed(
        gettext("the repository answers HTTP {status}").format(status=status),
        transient=status >= 500 or status in (408, 429),
        remedy=_ASK_PERMISSION if status in (401, 403) else None,
        status=status,
        headers=fetched.headers,
    )
