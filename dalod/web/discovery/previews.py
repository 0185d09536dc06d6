"""Gather the metadata in a page's HTML head, for search engines and for previews of shared links."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from dalod.core.terms import Nodes
from dalod.store.public_view import Collection, PublicView
from dalod.web.addresses import Addresses
from dalod.web.discovery import schema_org
from dalod.web.picture_addresses import absolute, url_of
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import language, record_count

_LONGEST_DESCRIPTION = 200
_ESCAPES = {ord(each): f"\\u{ord(each):04x}" for each in "<>&\u2028\u2029"}


class NodeSubject(NamedTuple):
    """The node that a page is about."""

    iri: str
    name: str
    graph: Nodes
    """The public triples about the node. There are none if records give the node only as text."""


Subject = Collection | NodeSubject | None
"""The collection or node whose records a page lists, or None for the front page and search results."""


class LinkPreview(NamedTuple):
    """The description of one page, for `templates/site/preview.html`."""

    url: str
    """The page's canonical URL, or '' for a page that is not to be indexed, such as a search."""
    description: str
    picture: str
    """The whole URL of a picture for the page, or ''."""
    thing: schema_org.Thing
    """The schema.org description of the page's subject, or {}."""

    @property
    def summary(self) -> str:
        """The description on one line, cut to the length that previews show."""
        text = " ".join(self.description.split())
        return text if len(text) <= _LONGEST_DESCRIPTION else text[: _LONGEST_DESCRIPTION - 1] + "…"

    def picture_or(self, logo: str) -> str:
        """Return the absolute URL of the page's picture, or else of the logo at `logo`, or else ''."""
        return self.picture or (logo and absolute(logo))

    @property
    def json_ld(self) -> Markup:
        """The schema.org description as JSON in which no text can end the `script` element around it."""
        document = {"@context": "https://schema.org", **self.thing, "url": self.url}
        return Markup(json.dumps(document, ensure_ascii=False).translate(_ESCAPES))


def of_record(addresses: Addresses, shown: RecordDisplay, graph: Nodes) -> LinkPreview:
    """Return the preview of a record's page, given the record's public graph."""
    facts = (*shown.values("creator")[:2], shown.date, shown.record.collection.title.say(language()))
    description = " · ".join(filter(None, (*facts, *shown.values("description")[:1])))
    url = absolute(addresses.of(shown.record.iri))
    return LinkPreview(url, description, _picture([shown]), schema_org.of_record(shown, graph))


def of_listing(
    view: PublicView, subject: Collection | NodeSubject | str, count: int, records: Sequence[RecordDisplay]
) -> LinkPreview:
    """Return the link preview of a page that lists records.

    `count` is the total number of matching records, and `records` are the ones shown on this page. `subject`
    is the page's collection or node, or else its template's name: `front` or `search`.
    """
    counted, picture = record_count(count).say(language()), _picture(records)
    if subject == "front":
        introduction = view.site_settings().introduction
        return LinkPreview(url_of("/"), introduction or counted, picture, schema_org.of_site(introduction))
    if isinstance(subject, str):
        return LinkPreview("", counted, picture, {})
    thing = (
        schema_org.of_collection(subject) if isinstance(subject, Collection) else schema_org.of_node(*subject)
    )
    url = absolute(Addresses(view).of(subject.iri).partition("#")[0])
    titles = (shown.title for shown in records[:3])
    return LinkPreview(url, " · ".join((counted, *titles)), picture, thing)


def _picture(records: Sequence[RecordDisplay]) -> str:
    """Return the URL of the first picture among `records`, or else of the first icon, or else ''."""
    hosted = (absolute(shown.large(shown.pictures[0])) for shown in records if shown.pictures)
    return next(hosted, "") or next(filter(None, (shown.icon for shown in records)), "")
