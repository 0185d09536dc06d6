"""Run the application under the waitress server, until it is told to stop."""

import copy
import errno
import gc
import logging
import signal
import socket
from collections.abc import Callable
from contextlib import suppress

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer, create_server

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.web import renderer, store_access
from dalod.web.manage.access import LARGEST_BODY, LARGEST_BODY_OF_PICTURES, may_post_pictures

_THREADS = 8


def listen(host: str, port: int) -> socket.socket:
    """Open a listening socket, or raise `DalodError` with the remedy. Port 0 picks a free port."""
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        raise DalodError(_cannot_listen(host, port, error)) from error


def run(app: Flask, listener: socket.socket, started: Callable[[], None]) -> None:
    """Serve requests until Ctrl-C or SIGTERM, and then close the store.

    `started` is called once the server is ready. Whenever the triple store is behind, it is brought up to
    date in the background.
    """
    # This logger would warn of every request that waits for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        ident="dalod",
        # Waitress takes in a whole body before the application can refuse it.
        max_request_body_size=2 * LARGEST_BODY,
        # BehindProxy decides whether to trust the X-Forwarded headers.
        clear_untrusted_proxy_headers=False,
        asyncore_use_poll=True,
        # The default of 8 KB makes an upload of pictures slow.
        recv_bytes=1 << 18,
    )
    assert isinstance(server, BaseWSGIServer)
    server.channel_class = _channel_for(app)
    renderer.compile_templates()
    # What has been loaded so far stays, and need not be looked through at every garbage collection.
    gc.freeze()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            app.extensions["dalod.catch_up"].start()
            started()
            server.run()
    finally:
        signal.signal(signal.SIGTERM, before)
        server.close()
        app.extensions["dalod.catch_up"].stop()
        store_access.detach(app)


def _channel_for(app: Flask) -> type[HTTPChannel]:
    """Return a waitress connection class that accepts a larger request body when staff upload pictures.

    Waitress has one size limit for all requests. Raising that limit would let anybody fill the server's disk.
    """

    class Parser(HTTPRequestParser):
        path: str

        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            is_large = self.content_length >= self.adj.max_request_body_size
            if is_large and may_post_pictures(app, self.path, self.headers.get("COOKIE", "")):
                self.adj = copy.copy(self.adj)
                self.adj.max_request_body_size = LARGEST_BODY_OF_PICTURES

    class Channel(HTTPChannel):
        parser_class = Parser

    return Channel


def _cannot_listen(host: str, port: int, error: Exception) -> Text:
    if getattr(error, "errno", None) == errno.EADDRINUSE:
        return gettext(
            "Port {port} is taken by another program. "
            "Stop that one, or give another --port (0 picks a free one)."
        ).format(port=port)
    reason = getattr(error, "strerror", None) or error
    return gettext(
        "Cannot listen on {host}, port {port} ({reason}). "
        "Give --host an address of this machine, or another --port."
    ).format(host=host, port=port, reason=reason)
