"""Support for running behind a reverse proxy, which reports the visitor's request in X-Forwarded headers."""

import re
from collections.abc import Callable, Iterable
from ipaddress import IPv6Address, ip_address
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import request
from werkzeug import Request
from werkzeug.exceptions import BadRequest

from dalod.core.messages import gettext
from dalod.web.renderer import language_of

_BAD_HOST = gettext("The Host header is not a host's name or address.")
_HOST = re.compile(r"(?:[\w.-]+|\[([0-9A-Fa-f.:]+)\])(?::([0-9]{1,5}))?", re.ASCII)


def _is_host(text: str) -> bool:
    """Tell whether a text is a host name or an IP address, with or without a port."""
    if not (match := _HOST.fullmatch(text)):
        return False
    try:
        IPv6Address(match[1] or "::")
    except ValueError:
        return False
    return 0 < int(match[2] or 80) < 65536


_FORWARDED: dict[str, tuple[str, Callable[[str], object]]] = {
    "HTTP_X_FORWARDED_PROTO": ("wsgi.url_scheme", re.compile("https?").fullmatch),
    "HTTP_X_FORWARDED_HOST": ("HTTP_HOST", _is_host),
    "HTTP_X_FORWARDED_PREFIX": ("SCRIPT_NAME", re.compile(r"(/[\w.~-]+)+", re.ASCII).fullmatch),
    # This comes last, since trust in the other headers depends on REMOTE_ADDR still being the proxy's.
    "HTTP_X_FORWARDED_FOR": ("REMOTE_ADDR", re.compile("[0-9A-Fa-f.:]{2,45}").fullmatch),
}


class BehindProxy:
    """WSGI middleware that applies a proxy's X-Forwarded headers, and refuses a malformed Host header.

    X-Forwarded headers are trusted only from local and private network addresses, where proxies run.
    """

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        for header, (name, is_valid) in _FORWARDED.items():
            # The last value is the nearest proxy's.
            value = environ.get(header, "").rpartition(",")[2].strip().rstrip("/")
            if is_valid(value) and _is_private(environ.get("REMOTE_ADDR", "")):
                environ[name] = value
        if (host := environ.get("HTTP_HOST")) is not None and not _is_host(host):
            return BadRequest(_BAD_HOST.say(language_of(Request(environ))))(environ, start_response)
        return self._application(environ, start_response)


def restore_host() -> None:
    """Set `request.host` from the Host header if Werkzeug has discarded that header's value.

    Werkzeug discards a host name with an underscore, which container names often have.
    """
    request.host = request.host or request.environ.get("HTTP_HOST", "")


def _is_private(address: str) -> bool:
    """Tell whether an IP address is local or belongs to a private network."""
    try:
        return ip_address(address).is_private
    except ValueError:
        return False
