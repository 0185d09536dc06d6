"""Convert between IRIs and this site's URLs. The site's host may differ from that of the store's base IRI."""

import re
from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import quote, unquote

from flask import current_app, request
from werkzeug.routing import Map

from dalod.mapping.identity import path_segment
from dalod.store.public_view import PublicView
from dalod.store.search.link_entry import NAME
from dalod.web import picture_addresses
from dalod.web.renderer import link

NAME_PATH = "/_site/name"
"""The URL path for the page of a maker, subject, material or place that records give only as text."""

_ORIGIN = re.compile(r"https?://[^/?#]*(?=/)", re.IGNORECASE)
_REPEATED = re.compile(r"(.+)(~[0-9]+)", re.DOTALL)
# A browser sends such a path just as it is written.
_PLAIN = re.compile(r"(?!.*/(?:\.|%2[eE]){1,2}(?:/|$))[\w.~%/:@!$&'()*+,;=-]+", re.ASCII)


class Addresses:
    """Finds the address of an IRI's page, and the IRIs that the current request may be asking for."""

    def __init__(self, view: PublicView) -> None:
        self._view = view
        self._base = view.base
        origin = _ORIGIN.match(self._base)
        self._origin = origin[0] if origin else ""
        self._base_path = quote(self._base[len(self._origin) :], safe="%/:@!$&'()*+,;=")
        root = request.script_root
        # The base may already hold the path under which a proxy serves the site.
        self._root = "" if self._base_path.startswith(root + "/") else root
        self._taken, self._taken_starts = _routes(current_app.url_map, root)

    def of(self, iri: str, format: str = "") -> str:
        """Return the URL at which this site serves an IRI. `format`, if given, names the format to ask for.

        The URL is the IRI's path if the site can serve that path, and otherwise `/resource?iri=…`.
        """
        if iri.startswith(NAME):
            return link(NAME_PATH, text=iri.removeprefix(NAME), format=format)
        whole, _, fragment = iri.partition("#")
        if fragment and whole.startswith(self._base) and "/item/" in whole:
            return f"{self.of(whole, format)}#{fragment}"
        path = self._root + self._base_path + iri[len(self._base) :]
        ours = self._origin and iri.startswith(self._base)
        free = path not in self._taken and not path.startswith(self._taken_starts)
        if ours and free and _PLAIN.fullmatch(path):
            return f"{path}?format={format}" if format else path
        return link("/resource", iri=iri, format=format)

    def requested_iris(self) -> Iterator[str]:
        """Yield the IRIs that the request's path may stand for, the likeliest first."""
        if not self._origin:
            return
        within = "" if self._root else request.script_root
        sent = within + request.environ.get("REQUEST_URI", "").partition("?")[0]
        if sent.startswith(self._base_path):
            yield self._base + sent[len(self._base_path) :]
        # Clients and proxies encode a path in their own ways.
        path, base_path = within + request.path, unquote(self._base_path)
        if not path.startswith(base_path):
            return
        rest = path[len(base_path) :]
        for collection in self._view.collections.values():
            items = f"{collection.name}/item/"
            if rest in (collection.name, collection.name + "/"):
                yield collection.iri
            elif rest.startswith(items) and rest != items:
                yield collection.iri_of(path_segment(rest[len(items) :]))
                if repeated := _REPEATED.fullmatch(rest, len(items)):
                    yield collection.iri_of(path_segment(repeated[1]) + repeated[2])
        yield self._base + rest
        # A node is at COLLECTION/KIND/HASH, and an entry at authority/NAME/ID, whose id may have slashes.
        for segments in (rest.split("/", 2), rest.rsplit("/", 2)):
            yield self._base + "/".join(map(path_segment, segments))


@lru_cache(maxsize=8)
def _routes(routes: Map, root: str) -> tuple[frozenset[str], tuple[str, ...]]:
    """Return the paths that the site's own pages take under the prefix `root`, as (whole paths, path starts)."""
    rules = [(root + rule.rule).partition("<") for rule in routes.iter_rules()]
    whole = frozenset(path.rstrip("/") for path, variable, _ in rules if not variable)
    starts = {path for path, variable, _ in rules if variable}
    # The image service's prefix stays free, since it serves an IRI at any path that is not a picture's.
    return whole, ("//", *starts - {root + picture_addresses.PREFIX})
