"""One HTTP GET, bounded in time, size and redirects."""

from __future__ import annotations

import time
from collections.abc import Mapping
from queue import Empty, SimpleQueue
from threading import Thread
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

import requests
import urllib3

from dalod import __version__
from dalod.model import Text

MAX_REPLY_BYTES = 64 << 20
MAX_REDIRECTS = 5


class Fetched(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes


class Failed(Exception):
    def __init__(self, english: str, chinese: str, may_pass: bool) -> None:
        """`may_pass` says whether to try again."""
        self.cause = Text(english, chinese)
        self.may_pass = may_pass


def is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


class Transport(requests.Session):
    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.headers["User-Agent"] = f"dalod/{__version__}"
        self._seconds = seconds

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Or requests would read a redirect's body, however large."""

    def fetch(self, url: str) -> Fetched:
        """In a thread, since a socket's time-out never ends a reply that trickles."""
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
            raise self._too_slow() from None
        if isinstance(result, requests.RequestException | urllib3.exceptions.HTTPError | ValueError):
            raise self._failure(result) from result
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
                raise Failed(
                    "the repository redirects to an address that is not http or https",
                    "典藏庫轉址到 http、https 以外的網址",
                    False,
                )
        raise Failed(
            f"the repository redirects more than {MAX_REDIRECTS} times",
            f"典藏庫轉址超過 {MAX_REDIRECTS} 次",
            False,
        )

    def _body(self, response: requests.Response, deadline: float) -> bytes:
        body = bytearray()
        for chunk in response.iter_content(1 << 16):
            body += chunk
            if len(body) > MAX_REPLY_BYTES:
                size = f"{MAX_REPLY_BYTES >> 20} MB"
                raise Failed(f"the reply is larger than {size}", f"回應超過 {size}", False)
            if time.monotonic() > deadline:
                raise self._too_slow()
        return bytes(body)

    def _too_slow(self) -> Failed:
        seconds = f"{self._seconds:g}"
        return Failed(
            f"no whole reply came within {seconds} s (--timeout)",
            f"{seconds} 秒內未收到完整回應（--timeout）",
            True,
        )

    def _failure(self, error: Exception) -> Failed:
        if isinstance(error, requests.Timeout):
            return self._too_slow()
        cause: BaseException = error
        while cause.__context__:
            cause = cause.__context__
        reason = (getattr(cause, "strerror", None) or str(cause))[:200]
        lasting = isinstance(error, requests.exceptions.SSLError | ValueError)
        return Failed(f"the connection failed ({reason})", f"連線失敗（{reason}）", not lasting)
