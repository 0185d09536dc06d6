"""The HTTP session, TLS settings and retries that `harvest` and `publish` share."""

from __future__ import annotations

import os
import re
import ssl
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cached_property
from pathlib import Path
from time import sleep
from typing import Any, TypeVar
from urllib.parse import urlsplit

import requests
import urllib3
from requests.adapters import HTTPAdapter
from requests.utils import DEFAULT_CA_BUNDLE_PATH
from urllib3.util import create_urllib3_context
from urllib3.util.ssl_match_hostname import CertificateError

from dalod import __version__
from dalod.core.messages import Text, gettext

BUSY_STATUSES = (429, 503)
MAX_WAITS = 10
"""The most times that one request is retried because of a Retry-After header."""
MAX_WAIT_SECONDS = 600
CONNECTION_ERRORS = (requests.RequestException, urllib3.exceptions.HTTPError, ValueError)
"""The exceptions that `requests` raises when no reply comes. See `connection_failure`."""

_T = TypeVar("_T")

_CERTIFICATE_REMEDY = gettext(
    "Ask the server's administrator for a current certificate for this host name, sent with its "
    "whole chain. If your institution or its proxy issues its own certificates, set "
    "REQUESTS_CA_BUNDLE to a PEM file that holds its root certificate."
)
_BUNDLE_REMEDY = gettext("Set REQUESTS_CA_BUNDLE to a PEM file of root certificates, or unset it.")


class RequestFailed(Exception):
    """Raised when one attempt at an HTTP request fails.

    `transient` is true if another attempt may succeed. `remedy` is advice specific to this cause, or None.
    `status` and `headers` come from the server's reply, if there was a reply.
    """

    def __init__(
        self,
        cause: Text,
        *,
        transient: bool,
        remedy: Text | None = None,
        status: int | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        self.cause = cause
        self.transient = transient
        self.remedy = remedy
        self.status = status
        self.retry_after = _retry_after(headers) if headers and transient else None

    def explain(self, usual_remedy: Text) -> Text:
        """Return an error message with the failure's cause and remedy.

        `usual_remedy` is used if the failure has no remedy of its own.
        """
        cause, remedy, wait = self.cause, self.remedy or usual_remedy, self.retry_after
        if wait is None:
            return gettext("{cause}. {remedy}").format(cause=cause, remedy=remedy)
        return gettext("{cause}, and asks for a wait of {wait} s. {remedy}").format(
            cause=cause, wait=wait, remedy=remedy
        )


class HttpSession(requests.Session):
    """A requests session with dalod's User-Agent and TLS settings."""

    def __init__(self) -> None:
        super().__init__()
        self.headers["User-Agent"] = f"dalod/{__version__}"
        # For http:// too, since its proxy may be reached over TLS.
        for scheme in ("http://", "https://"):
            self.mount(scheme, _TlsAdapter())


def is_web_address(url: str) -> bool:
    """Return whether `url` is an http or https address with a host."""
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def with_retries(
    request: Callable[[], _T],
    pauses: Sequence[int],
    tell: Callable[[Text], None],
    busy_pauses: Sequence[int] = (),
) -> _T:
    """Call `request` and return its result, retrying after each transient `RequestFailed`.

    `pauses` are the seconds to wait before each retry, unless the server sends Retry-After. `busy_pauses`, if
    given, replace `pauses` when the status is in `BUSY_STATUSES`. `tell` is called with a message before each
    wait. When no retry is left, the last failure is raised.
    """
    # urllib3's Retry ends once the headers have come, but a body that is cut short or is no sound XML must be
    # tried again too. It also has one schedule of pauses, and does not report its waits.
    ordinary, waits = iter(pauses), 0
    busy = iter(busy_pauses) if busy_pauses else ordinary
    while True:
        try:
            return request()
        except RequestFailed as failure:
            seconds = None
            if failure.retry_after is not None:
                if failure.retry_after <= MAX_WAIT_SECONDS and waits < MAX_WAITS:
                    seconds, waits = max(failure.retry_after, 1), waits + 1
            elif failure.transient:
                seconds = next(busy if failure.status in BUSY_STATUSES else ordinary, None)
            if seconds is None:
                raise
            cause = failure.cause
        # Translators: {cause} is a clause such as "the repository answers HTTP 503".
        tell(gettext("Trying again in {seconds} s: {cause}.").format(seconds=seconds, cause=cause))
        sleep(seconds)


def connection_failure(error: Exception, timeout: float) -> RequestFailed:
    """Turn one of `CONNECTION_ERRORS` into a `RequestFailed`. `timeout` is the request's limit in seconds."""
    if isinstance(error, requests.Timeout):
        return timeout_failure(timeout)
    causes = list(_causes(error))
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError | CertificateError):
            reason = (getattr(cause, "verify_message", None) or str(cause))[:200].rstrip(".")
            text = gettext("the TLS certificate cannot be verified ({reason})").format(reason=reason)
            return RequestFailed(text, transient=False, remedy=_CERTIFICATE_REMEDY)
    reason = (getattr(causes[-1], "strerror", None) or str(causes[-1]))[:200]
    hung_up = isinstance(causes[-1], ssl.SSLEOFError)
    transient = hung_up or not isinstance(error, requests.exceptions.SSLError | ValueError)
    return RequestFailed(
        gettext("the connection failed ({reason})").format(reason=reason), transient=transient
    )


def timeout_failure(timeout: float) -> RequestFailed:
    """Make the `RequestFailed` for a reply that took more than `timeout` seconds."""
    seconds = f"{timeout:g}"
    cause = gettext("no whole reply came within {seconds} s (--timeout)").format(seconds=seconds)
    return RequestFailed(cause, transient=True)


class _TlsAdapter(HTTPAdapter):
    """A `requests` adapter that verifies servers and HTTPS proxies with the settings of `_tls_context`."""

    @cached_property
    def _context(self) -> ssl.SSLContext:
        # Made when first needed, so that plain http neither waits for the root certificates nor needs them.
        return _tls_context()

    def build_connection_pool_key_attributes(
        self, request: requests.PreparedRequest, verify: Any, cert: Any = None
    ) -> tuple[Any, Any]:
        host, _ = super().build_connection_pool_key_attributes(request, verify, cert)
        return host, {"ssl_context": self._context} if host["scheme"] == "https" else {}

    def proxy_manager_for(self, proxy: str, **settings: Any) -> Any:
        if proxy.lower().startswith("https:"):
            settings["proxy_ssl_context"] = self._context
        return super().proxy_manager_for(proxy, **settings)

    def cert_verify(self, conn: Any, url: str, verify: Any, cert: Any) -> None:
        """Make the connection require a valid certificate, whatever `verify` is.

        No root certificates are loaded, because the TLS context has them already.
        """
        conn.cert_reqs = "CERT_REQUIRED"


def _tls_context() -> ssl.SSLContext:
    """Return a TLS context like that of `requests`, with the same roots but no `VERIFY_X509_STRICT`."""
    context = create_urllib3_context()
    # On from Python 3.13. It refuses chains that lack a key identifier, as those to TWCA's root do.
    # The chain, the dates and the host name are verified without it.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    roots = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE") or DEFAULT_CA_BUNDLE_PATH
    try:
        if Path(roots).is_dir():
            context.load_verify_locations(capath=roots)
        else:
            context.load_verify_locations(cafile=roots)
    except OSError as error:
        cause = gettext("no root certificates can be read from {roots}").format(roots=roots)
        raise RequestFailed(cause, transient=False, remedy=_BUNDLE_REMEDY) from error
    return context


def _causes(error: BaseException) -> Iterator[BaseException]:
    """Yield an exception and the chain of exceptions that it wraps, outermost first.

    An exception's `args` are searched too, since behind a proxy the inner exception is found only there.
    """
    yield error
    for inner in (error.__cause__, error.__context__, *error.args):
        if isinstance(inner, BaseException):
            yield from _causes(inner)
            return


def _retry_after(headers: Mapping[str, str]) -> int | None:
    """Return the seconds that a Retry-After header asks to wait, or None if it is missing or invalid.

    If the header is a date, the wait is counted from the reply's Date header, or else from the local clock.
    """
    text = headers.get("Retry-After", "").strip()
    if re.fullmatch("[0-9]{1,18}", text):
        return int(text)
    if not (then := _http_date(text)):
        return None
    now = _http_date(headers.get("Date", "")) or datetime.now(UTC).replace(microsecond=0)
    return max(0, int((then - now).total_seconds()))


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
