"""Complete a stored record's graph with what the site hosts for it: its page and its pictures."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from dalod.core import item
from dalod.core.terms import Nodes, literal, text_of
from dalod.imaging.derivatives import ICON_SIZE, make_derivatives
from dalod.output.destinations import Folder, Zip
from dalod.output.output import Output
from dalod.run.choices import DEFAULT_BASE
from dalod.store.images.derived import derivative
from dalod.store.images.paths import thumbnail_path
from dalod.store.images.public_pictures import Picture
from dalod.write.file_names import FileNames
from dalod.write.formats import OUTPUT_FORMATS

_ORIGIN = re.compile(r"https?://[^/?#]+(?=/)", re.IGNORECASE)


class SiteAddress(NamedTuple):
    """Where the public reaches a store's site, for addresses that are sent to other institutions."""

    root: str
    """The address of the site's front page, without the final slash."""
    base: str
    """The store's base if its IRIs are the site's own addresses, or else ''."""

    @classmethod
    def of(cls, base: str, serving_at: str, prefix: str = "") -> SiteAddress:
        """Return the site's lasting address, which is the host of the store's `base`.

        If `base` is no web address, or is only the default, the site is taken to stay where it is served now:
        at the origin `serving_at`. `prefix` is the path under which a proxy serves the site.
        """
        origin = _ORIGIN.match(base) if base != DEFAULT_BASE else None
        return cls(origin[0] + prefix, base) if origin else cls(serving_at + prefix, "")

    def page(self, iri: str) -> str:
        """Return the address of the page of the record that has this IRI."""
        if self.base and iri.startswith(self.base):
            return iri
        return f"{self.root}/resource?iri={quote(iri, safe='')}"

    def thumbnail(self, picture: Picture) -> str:
        """Return the address of a public picture's thumbnail."""
        return self.root + thumbnail_path(picture.token)


class HostedIcons:
    """Writes an icon for each record that has a hosted picture, beside records in a format that needs icons."""

    def __init__(self, store_folder: Path, out: Output) -> None:
        self._folder = store_folder
        self._out = out
        self._names = FileNames(".jpg")
        self.is_needed = isinstance(out.destination, Folder | Zip) and any(
            OUTPUT_FORMATS[name].needs_icon_files for name in out.product.formats
        )
        """Whether the output takes icon files."""

    def add(self, ids: Sequence[str], graphs: list[Nodes], pictures: Sequence[Picture | None]) -> list[Nodes]:
        """Write the icons of records, and return the records' graphs with those files as their icons.

        `pictures` has each record's first public picture. An icon at an address elsewhere is left as it is.
        """
        graphs = list(graphs)
        for place, picture in enumerate(pictures if self.is_needed else ()):
            if picture and not _has_icon_elsewhere(graphs[place], picture):
                (name,) = self._names.assign([(ids[place], next(iter(graphs[place])))])
                side = max(picture.thumbnail_width, picture.thumbnail_height)
                jpegs = make_derivatives(derivative(self._folder, picture.image, side), [ICON_SIZE])
                with self._out.errors():
                    self._out.destination.add_file(name, jpegs[ICON_SIZE])
                graphs[place] = _with_values(graphs[place], {item.ICON: name})
        return graphs

    def close(self) -> None:
        """Delete the temporary list of the icons' names."""
        self._names.close()


def with_hosted(graph: Nodes, page: str, icon: str) -> Nodes:
    """Return a record's graph with `page` as its hyperlink and `icon` as its icon, where it has none.

    An icon that is only a file's name counts as none if `icon` is given, since the store has no such file.
    """
    added = {} if item.HYPERLINK in next(iter(graph.values())) else {item.HYPERLINK: page}
    return _with_values(graph, added | ({item.ICON: icon} if icon and not _icon_addresses(graph) else {}))


def _with_values(graph: Nodes, texts: dict[str, str]) -> Nodes:
    """Return a copy of a record's graph in which the item has these texts, by property, and no others there."""
    (term, about), *others = graph.items()
    about = about | {name: (literal(text),) for name, text in texts.items()}
    item.record_order(about)
    return {term: about, **dict(others)}


def _icon_addresses(graph: Nodes) -> list[str]:
    return [text for text in map(text_of, next(iter(graph.values())).get(item.ICON, ())) if "://" in text]


def _has_icon_elsewhere(graph: Nodes, picture: Picture) -> bool:
    """Return whether a record's icon is an address other than that of its hosted `picture`."""
    return any(not each.endswith(thumbnail_path(picture.token)) for each in _icon_addresses(graph))
