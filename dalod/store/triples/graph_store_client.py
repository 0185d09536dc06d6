"""A client of the SPARQL 1.1 Graph Store HTTP Protocol."""

import re
from collections.abc import Callable
from urllib.parse import parse_qs, urlsplit

import requests
from requests.auth import HTTPBasicAuth, HTTPDigestAuth

from dalod.core.errors import DalodError
from dalod.core.http_client import (
    CONNECTION_ERRORS,
    HttpSession,
    RequestFailed,
    connection_failure,
    is_web_address,
    with_retries,
)
from dalod.core.messages import Text, gettext
from dalod.core.position import Position

PAUSES = (1, 2, 4, 8)
"""The seconds to wait before each retry of a request that failed."""
_TRANSIENT_STATUSES = (408, 429, 500, 502, 503, 504)

_BAD_ADDRESS = gettext(
    "Give the server's Graph Store address, such as http://localhost:7878/store, without a graph "
    "or a password. A login goes in DALOD_PUBLISH_USER and DALOD_PUBLISH_PASSWORD."
)
_LOG_IN = gettext("Set DALOD_PUBLISH_USER and DALOD_PUBLISH_PASSWORD to an account that may write.")
_CHECK_ADDRESS = gettext("Check that this is the server's Graph Store address, and not its query address.")
_CHECK_SERVER = gettext("Check that the server is running, and its log. A slow one needs a longer --timeout.")
_REMEDIES = {
    401: _LOG_IN,
    403: _LOG_IN,
    413: gettext("Give a smaller --request-size."),
}


class GraphStore:
    """A client that writes named graphs to the server at `url`. `tell` is given a message before each retry."""

    def __init__(
        self, url: str, login: tuple[str, str] | None, seconds: float, tell: Callable[[Text], None]
    ) -> None:
        if not _is_usable(url):
            raise DalodError(_BAD_ADDRESS)
        self._url, self._login, self._seconds, self._tell = url, login, seconds, tell
        self._session = HttpSession()

    def close(self) -> None:
        """Close the connections to the server."""
        self._session.close()

    def replace(self, graph: str, triples: bytes) -> None:
        """Replace the contents of a named graph with these N-Triples."""
        self._request("PUT", graph, triples)

    def add(self, graph: str, triples: bytes) -> None:
        """Add N-Triples to a named graph."""
        self._request("POST", graph, triples)

    def delete(self, graph: str) -> bool:
        """Delete a named graph, and return whether the server had it."""
        return self._request("DELETE", graph, None) != 404

    def _request(self, method: str, graph: str, body: bytes | None) -> int:
        try:
            return with_retries(lambda: self._try_once(method, graph, body), PAUSES, self._tell)
        except RequestFailed as failure:
            raise DalodError(failure.explain(_CHECK_SERVER), Position(self._url)) from None

    def _try_once(self, method: str, graph: str, body: bytes | None) -> int:
        try:
            with self._send(method, graph, body) as response:
                status = response.status_code
                if 200 <= status < 300 or (method, status) == ("DELETE", 404):
                    return status
                cause = _refusal(response)
        except CONNECTION_ERRORS as error:
            raise connection_failure(error, self._seconds) from error
        transient = status in _TRANSIENT_STATUSES
        remedy = None if transient else _REMEDIES.get(status, _CHECK_ADDRESS)
        raise RequestFailed(
            cause, transient=transient, remedy=remedy, status=status, headers=response.headers
        )

    def _send(self, method: str, graph: str, body: bytes | None) -> requests.Response:
        """Send one request. The password is sent only once the server has asked for Basic or Digest login."""
        response = self._session.request(
            method,
            self._url,
            params={"graph": graph},
            data=body,
            # N-Triples is Turtle, and Turtle is what every server reads.
            headers={"Content-Type": "text/turtle"} if body else {},
            timeout=self._seconds,
            # A redirect can turn a write into a GET, which would seem to succeed.
            allow_redirects=False,
            stream=True,
        )
        if response.status_code != 401 or not self._login or self._session.auth:
            return response
        response.close()
        if re.search(r"(?:^|,)\s*digest\s", response.headers.get("WWW-Authenticate", ""), re.IGNORECASE):
            self._session.auth = HTTPDigestAuth(*self._login)
        else:
            self._session.auth = HTTPBasicAuth(
                *(part.encode(errors="surrogateescape") for part in self._login)
            )
        return self._send(method, graph, body)


def _refusal(response: requests.Response) -> Text:
    if response.is_redirect:
        place = response.headers["Location"].partition("?")[0]
        return gettext("the server redirects to {place}").format(place=place)
    is_page = "html" in response.headers.get("Content-Type", "")
    said = b"" if is_page else next(response.iter_content(200), b"")
    words = " ".join(said.decode(errors="replace").split()) or response.reason
    status = response.status_code
    return gettext("the server answered {status} ({words})").format(status=status, words=words)


def _is_usable(url: str) -> bool:
    if not is_web_address(url):
        return False
    parts = urlsplit(url)
    return "@" not in parts.netloc and not {"graph", "default"} & parse_qs(parts.query, True).keys()
