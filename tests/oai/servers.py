"""Loopback servers: a repository that a test scripts, and dalod's own."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

from werkzeug.serving import make_server

NOON = "2020-05-05T12:00:00Z"
BEFORE_NOON = "2020-05-05T11:59:59Z"
SECONDS, DAYS = "YYYY-MM-DDThh:mm:ssZ", "YYYY-MM-DD"


class Http(NamedTuple):
    body: str | bytes = ""
    status: int = 200
    headers: tuple[tuple[str, str], ...] = ()


def reply(content, date=NOON):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>{date}</responseDate><request>http://repository.invalid/oai</request>{content}</OAI-PMH>"
    )


def error(code, date=NOON):
    return reply(f'<error code="{code}"/>', date)


def page(*records, token=None, date=NOON, size=None):
    sized = "" if size is None else f' completeListSize="{size}"'
    end = (
        f"<resumptionToken{sized}>{escape(token or '')}</resumptionToken>"
        if sized or token is not None
        else ""
    )
    return reply(f"<ListRecords>{''.join(records)}{end}</ListRecords>", date)


def header(id, attributes="", datestamp="2020-01-01"):
    return f"<header{attributes}><identifier>{id}</identifier><datestamp>{datestamp}</datestamp></header>"


def holding(id, metadata, **given):
    return f"<record>{header(id, **given)}<metadata>{metadata}</metadata></record>\n"


def record(id, title=None, **given):
    """Its title is its id in capitals, unless one is given as XML."""
    dublin_core = (
        '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" '
        f'xmlns:dc="http://purl.org/dc/elements/1.1/">\n<dc:title>{id.upper() if title is None else title}'
        "</dc:title></oai_dc:dc>"
    )
    return holding(id, dublin_core, **given)


def deleted(id, **given):
    return "<record>" + header(id, ' status="deleted"', **given) + "</record>"


class Repository(ThreadingHTTPServer):
    """Answers Identify by itself, and other requests in turn from `replies`, whose last is repeated."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/oai"
        self.identify = reply(f"<Identify><granularity>{SECONDS}</granularity></Identify>")
        self.ended = threading.Event()
        self.will(Http(status=404))

    def will(self, *replies):
        """Each is a text, an `Http`, or a function of the request's handler that gives one or answers itself."""
        self.replies, self.asked = list(replies), []

    def answer(self, arguments):
        if arguments.get("verb") == "Identify":
            return self.identify
        self.asked.append(arguments)
        return self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]

    def sent(self, argument):
        return [arguments.get(argument) for arguments in self.asked]

    def handle_error(self, request, client_address):
        """A harvester that gives up or is killed leaves a broken pipe."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.arguments = dict(parse_qsl(urlsplit(self.path).query, keep_blank_values=True))
        answer = self.server.answer(self.arguments)
        if callable(answer) and (answer := answer(self)) is None:
            return
        body, status, headers = answer if isinstance(answer, Http) else Http(answer)
        body = body.encode() if isinstance(body, str) else body
        self.send_response_only(status)
        for name, value in {"Content-Length": len(body), **dict(headers)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_DELETE = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def running(server):
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    try:
        yield server
    finally:
        server.shutdown()
        thread.join()
        server.server_close()


@contextmanager
def serving(app):
    """The base URL of the application's provider."""
    with running(make_server("127.0.0.1", 0, app, threaded=True)) as server:
        yield f"http://127.0.0.1:{server.server_port}/oai"
