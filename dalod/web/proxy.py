"""The address that a reverse proxy was asked for."""

import re
from collections.abc import Iterable
from ipaddress import ip_address
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

_FORWARDED = {
    "HTTP_X_FORWARDED_PROTO": ("wsgi.url_scheme", re.compile("https?")),
    "HTTP_X_FORWARDED_HOST": ("HTTP_HOST", re.compile(r"[\w.:\[\]-]+", re.ASCII)),
    "HTTP_X_FORWARDED_PREFIX": ("SCRIPT_NAME", re.compile(r"(/[\w.~-]+)+", re.ASCII)),
    # Last, since the others are judged by the proxy's own address.
    "HTTP_X_FORWARDED_FOR": ("REMOTE_ADDR", re.compile("[0-9A-Fa-f.:]{2,45}")),
}


class BehindProxy:
    """Believes the X-Forwarded headers of this machine and of private networks, where proxies stand."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        for header, (name, form) in _FORWARDED.items():
            # The last value is the nearest proxy's.
            value = environ.get(header, "").rpartition(",")[2].strip().rstrip("/")
            if form.fullmatch(value) and _is_near(environ.get("REMOTE_ADDR", "")):
                environ[name] = value
        return self._application(environ, start_response)


def _is_near(address: str) -> bool:
    try:
        return ip_address(address).is_private
    except ValueError:
        return False
