"""Somebody who uses a dalod server over HTTP. Forms are found by address and controls, never by wording."""

import re
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

import lxml.html
import requests

PASSWORD = "紅紙剪成一朵花 2005"


class Exchange(NamedTuple):
    method: str
    path: str
    status: int
    media_type: str


class Visitor:
    def __init__(self, address):
        self.address = address
        self.session = requests.Session()
        self.session.trust_env = False
        self.session.headers.update({"Accept": "text/html, */*;q=0.1", "Connection": "close"})
        self.exchanges = []
        """Every request so far, redirects included."""

    def request(self, method, path, status=200, **options):
        """Send a request, and check the status at which it ends. None allows any status."""
        reply = self.session.request(method, urljoin(self.address, path), timeout=120, **options)
        for each in (*reply.history, reply):
            # An upload's address is random.
            path = re.sub("[0-9a-f]{32}", "TOKEN", urlsplit(each.url).path)
            media_type = each.headers.get("Content-Type", "").split(";")[0]
            self.exchanges.append(Exchange(each.request.method, path, each.status_code, media_type))
        assert status in (None, reply.status_code), f"{method} {reply.url} gave {reply.status_code}"
        return reply

    def get(self, path, status=200, **options):
        return self.request("GET", path, status, **options)

    def submit(self, page, typed=(), *, action=None, to=None, status=200, files=None):
        """Open a page and send one of its forms: the last that goes to `action` and has the typed controls.

        The default `action` is the page itself. `to` sends the form elsewhere, as the page's script does.
        """
        reply, typed = self.get(page), dict(typed)
        wanted = action or urlsplit(reply.url).path
        for form in reversed(forms(reply)):
            target = urljoin(reply.url, form.get("action", ""))
            if urlsplit(target).path == wanted and typed.keys() <= set(form.xpath(".//@name")):
                data = [pair for pair in form_values(form) if pair[0] not in typed] + list(typed.items())
                return self.request("POST", to or target, status, data=data, files=files)
        raise AssertionError(f"{page} has no form for {wanted} with {list(typed)}")

    def log_in(self, name, password=PASSWORD):
        reply = self.submit("/manage/login", {"name": name, "password": password})
        assert urlsplit(reply.url).path != "/manage/login"
        return self

    def save(self, page, fields=(), do="publish", status=200):
        """Fill in a form of the first collection, and publish it or keep it as a draft."""
        typed = {f"f::{name}": value for name, value in dict(fields).items()}
        return self.submit(f"/manage/1/{page}", typed | {"do": do}, action="/manage/1/save", status=status)

    def addresses(self, page, pattern):
        """The addresses on a page that match a pattern, in order."""
        found = lxml.html.fromstring(self.get(page).text).xpath("//@href | //@src | //@action")
        return [address for address in found if re.search(pattern, address)]


def forms(reply):
    """A page's forms that change something."""
    page = lxml.html.fromstring(reply.text)
    for unseen in page.xpath("//template"):
        unseen.drop_tree()
    return [form for form in page.forms if form.method == "POST"]


def form_values(form):
    # A browser drops the line end that follows <textarea>.
    return [(name, value.removeprefix("\n")) for name, value in form.form_values()]
