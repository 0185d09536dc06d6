"""Make one HTTP request for the harvester, with limits on time, size and redirects. `client.py` retries."""

from __future__ import annotations

import time
from collections.abc import Mapping
from queue import Empty, SimpleQueue
from threading import Thread
from typing import NamedTuple
from urllib.parse import urljoin

import requests

from dalod.core.http_client import (
    CONNECTION_ERRORS,
    HttpSession,
    RequestFailed,
    connection_failure,
    is_web_address,
    timeout_failure,
)
from dalod.core.messages import gettext, ngettext

MAX_REPLY_BYTES = 64 << 20
MAX_REDIRECTS = 5

_NOT_WEB = gettext("the repository redirects to an address that is not http or https")
_TOO_MANY_REDIRECTS = ngettext(
    "the repository redirects more than {count} time",
    "the repository redirects more than {count} times",
    MAX_REDIRECTS,
)


class Fetched(NamedTuple):
    """An HTTP reply whose body has been read in full."""

    status: int
    headers: Mapping[str, str]
    body: bytes


class Transport(HttpSession):
    """An HTTP session in which each reply must arrive whole within `seconds`."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._seconds = seconds

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Return None, so that the `requests` library sees no redirect.

        The library would read a redirect's body, however large. `fetch` follows redirects itself.
        """

    def fetch(self, url: str) -> Fetched:
        """GET `url`, following redirects, or raise `RequestFailed`."""
        # In a thread, since a socket's time-out never ends a reply that trickles.
        outcome: SimpleQueue[Fetched | Exception] = SimpleQueue()

        def work() -> None:
            try:
                outcome.put(self._follow(url, time.monotonic() + self._seconds))
            except Exception as error:
                outcome.put(error)

        Thread(target=work, daemon=True).start()
        try:
            result = outcome.get(timeout=self._seconds)
        except Empty:
            raise timeout_failure(self._seconds) from None
        if isinstance(result, CONNECTION_ERRORS):
            raise connection_failure(result, self._seconds) from result
        if isinstance(result, Exception):
            raise result
        return result

    def _follow(self, url: str, deadline: float) -> Fetched:
        for _ in range(MAX_REDIRECTS + 1):
            with self.get(url, stream=True, timeout=self._seconds, allow_redirects=False) as response:
                if not response.is_redirect:
                    return Fetched(response.status_code, response.headers, self._body(response, deadline))
                url = urljoin(url, response.headers["Location"])
            if not is_web_address(url):
                raise RequestFailed(_NOT_WEB, transient=False)
        raise RequestFailed(_TOO_MANY_REDIRECTS, transient=False)

    def _body(self, response: requests.Response, deadline: float) -> bytes:
        body = bytearray()
        for chunk in response.iter_content(1 << 16):
            body += chunk
            if len(body) > MAX_REPLY_BYTES:
                size = f"{MAX_REPLY_BYTES >> 20} MB"
                raise RequestFailed(
                    gettext("the reply is larger than {size}").format(size=size), transient=False
                )
            if time.monotonic() > deadline:
                raise timeout_failure(self._seconds)
        return bytes(body)
