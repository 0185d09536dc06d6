"""Complete a stored record's graph with what the site hosts for it: its page and its pictures."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from dalod.core import item
from dalod.core.terms import Description, Nodes, iri, literal, text_of
from dalod.run.choices import DEFAULT_BASE
from dalod.store.images.paths import large_path, service_path, thumbnail_path
from dalod.store.images.public_pictures import Picture, pictures_of
from dalod.store.public_view import PublicView, Record

_ORIGIN = re.compile(r"https?://[^/?#]+(?=/)", re.IGNORECASE)
_IMAGE, _MANIFEST, _MODIFIED = iri("dalod:image"), iri("dalod:manifest"), iri("dcterms:modified")


class SiteAddress(NamedTuple):
    """The public address of a store's site, used to build the links that are sent to other institutions."""

    root: str
    """The address of the site's front page, without the final slash."""
    base: str
    """The store's base if its IRIs are the site's own addresses, or else ''."""

    @classmethod
    def of(cls, base: str, serving_at: str, prefix: str = "") -> SiteAddress:
        """Return the site's permanent address, which is at the host of the store's base IRI `base`.

        If `base` is no web address, or is only the default, the site is taken to stay where it is served now:
        at the origin `serving_at`. `prefix` is the path under which a proxy serves the site.
        """
        origin = _ORIGIN.match(base) if base != DEFAULT_BASE else None
        return cls(origin[0] + prefix, base) if origin else cls(serving_at + prefix, "")

    @classmethod
    def lasting(cls, base: str) -> SiteAddress | None:
        """Return the site's address, taken from the store's base IRI `base`.

        Return None if `base` is the default base or is not a web address.
        """
        site = cls.of(base, "")
        return site if site.base else None

    def page(self, iri: str) -> str:
        """Return the address of the page of the record that has this IRI."""
        if self.base and iri.startswith(self.base):
            return iri
        return f"{self.root}/resource?iri={quote(iri, safe='')}"

    def manifest(self, iri: str) -> str:
        """Return the address of the IIIF manifest of the record that has this IRI."""
        page = self.page(iri)
        return f"{page}{'&' if '?' in page else '?'}format=iiif"

    def thumbnail(self, picture: Picture) -> str:
        """Return the address of a public picture's thumbnail."""
        return self.root + thumbnail_path(picture.token)


def completed_graphs(view: PublicView, records: Sequence[Record], site: SiteAddress | None) -> list[Nodes]:
    """Return the public graphs of live records as an aggregator receives them.

    A graph that lacks a hyperlink gets the address of the record's page. A graph that lacks
    `dcterms:modified` gets the record's datestamp. Each graph also gets the record's public pictures and IIIF
    manifest. If `site` is None, nothing that needs an address is added.
    """
    pictures = pictures_of(view, [record.serial for record in records]) if site else {}
    return [_completed(record, pictures.get(record.serial, []), site) for record in records]


def _completed(record: Record, pictures: Sequence[Picture], site: SiteAddress | None) -> Nodes:
    graph = record.graph()
    if site:
        graph = with_hosted(graph, site.page(record.iri), site.thumbnail(pictures[0]) if pictures else "")
    about = next(iter(graph.values()))
    about.setdefault(_MODIFIED, (literal(record.datestamp, "^^" + iri("xsd:dateTime")),))
    if site and pictures:
        nodes = {f"<{site.root}{large_path(each.token)}>": _picture_node(each, site) for each in pictures}
        about[_IMAGE] = tuple(dict.fromkeys((*about.get(_IMAGE, ()), *nodes)))
        about.setdefault(_MANIFEST, (f"<{site.manifest(record.iri)}>",))
        graph |= nodes
    return graph


def _picture_node(picture: Picture, site: SiteAddress) -> Description:
    integer = "^^" + iri("xsd:integer")
    about: Description = {
        iri("dalod:thumbnail"): (f"<{site.thumbnail(picture)}>",),
        iri("dalod:iiifService"): (f"<{site.root}{service_path(picture.token)}>",),
        iri("dalod:width"): (literal(str(picture.width), integer),),
        iri("dalod:height"): (literal(str(picture.height), integer),),
    }
    return about | {item.LABEL: (literal(picture.caption),)} if picture.caption else about


def with_hosted(graph: Nodes, page: str, icon: str) -> Nodes:
    """Return a record's graph with `page` added if it lacks a hyperlink, and `icon` if it lacks an icon.

    `icon`, if given, also replaces an icon that is only a file name, since the store has no such file.
    """
    added = {} if item.HYPERLINK in next(iter(graph.values())) else {item.HYPERLINK: page}
    return with_values(graph, added | ({item.ICON: icon} if icon and not icon_addresses(graph) else {}))


def with_values(graph: Nodes, texts: dict[str, str]) -> Nodes:
    """Return a copy of a record's graph, with the item's values replaced for each property in `texts`."""
    (term, about), *others = graph.items()
    about = about | {name: (literal(text),) for name, text in texts.items()}
    item.record_order(about)
    return {term: about, **dict(others)}


def icon_addresses(graph: Nodes) -> list[str]:
    """Return those of a record's icons that are addresses, and not only file names."""
    return [text for text in map(text_of, next(iter(graph.values())).get(item.ICON, ())) if "://" in text]
