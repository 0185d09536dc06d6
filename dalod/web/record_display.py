"""Prepare a record for display on its page and in lists of search results.

A record's text is escaped, highlighted and linked, but never interpreted as HTML.
"""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache

from markupsafe import Markup

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENTS
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, pgettext
from dalod.core.terms import Nodes, iri, text_of
from dalod.rights import RecordRights, rights_of
from dalod.store.graph_codec import unpack_item
from dalod.store.images.public_pictures import Picture
from dalod.store.public_view import Record
from dalod.store.search.facet_cache import LabelPath, path_of
from dalod.store.search.text_index import name_of
from dalod.templates.quick_escape import html_of
from dalod.web.highlighter import Highlighter
from dalod.web.match_place import match_place
from dalod.web.picture_addresses import large_path, thumbnail_path
from dalod.web.renderer import link

ELEMENT_ORDER = (
    *("identifier", "type", "creator", "subject", "description", "publisher", "contributor", "date"),
    *("format", "source", "language", "relation", "coverage", "rights"),
)
"""The order of the Dublin Core elements below a record's title, as on the union catalogue's pages."""
_EXCERPT_ORDER = tuple(dict.fromkeys(("description", "subject", "title", *ELEMENT_ORDER)))
_ADDRESS = re.compile(r"https?://[^\s/?#<>\"\\][^\s<>\"]*", re.IGNORECASE)
_IN_ADDRESS = r"[!#-'*-;=?-\[\]_a-z~]"
_BRACKETED = rf"\({_IN_ADDRESS}*\)"
# In running text, Chinese follows an address with no space between, and a bracket may close around it.
_ADDRESS_IN_TEXT = re.compile(
    rf"(https?://[a-z0-9](?:{_IN_ADDRESS}|{_BRACKETED})*(?:[a-z0-9/=_#-]|{_BRACKETED}))",
    re.IGNORECASE | re.ASCII,
)
_HAN = re.compile("[\u3400-\u9fff]")
_LETTER = re.compile(r"[^\W_]")
# A year with a minus sign counts too: ISO 8601 shows the -640 that means 640 B.C. as -0639.
_IN_WORDS = re.compile(r"[^\W\d_]|\?|(?:^|~)[-–−]\d")
_LABEL = re.compile(r"^[^：]{1,16}：")
_TITLE = iri("dcterms:title")
_EXCERPT_WIDTH = 150
"""The maximum length of an excerpt in search results, in Latin letters. Chinese text gets half as many."""


class RecordDisplay:
    """The parts of a public record that pages show: its title, elements, date, pictures and citation."""

    def __init__(self, record: Record, pictures: Sequence[Picture] = ()) -> None:
        self.record = record
        self.pictures = pictures
        self._about = _item_alone(record.packed or b"")
        self.title = "".join(self.values("title")[:1]) or record.id or record.iri

    def values(self, element: str) -> list[str]:
        """Return a Dublin Core element's values as text. An RDF node appears as its name."""
        terms = self._about.get(DC[element], ())
        return [text_of(term) if term[0] == '"' else name_of(term, self._graph) for term in terms]

    @cached_property
    def _graph(self) -> Nodes:
        return self.record.graph()

    def elements(self) -> list[tuple[str, Text, list[str]]]:
        """Return (name, label, values) for each Dublin Core element that has values, in display order.

        The first title is left out, since it is the page's heading.
        """
        found = [("title", self.values("title")[1:]), *((name, self.values(name)) for name in ELEMENT_ORDER)]
        return [(name, ELEMENTS[name], values) for name, values in found if values]

    @property
    def language(self) -> str:
        """The language tag of the record's text, for fonts and screen readers. Empty means unknown."""
        return "zh-Hant" if _HAN.search(self.title) else ""

    @property
    def initial(self) -> str:
        """The title's first letter, which stands in for an icon that is missing or does not load."""
        letter = _LETTER.search(self._first(_TITLE) or self.title)
        return letter[0] if letter else ""

    @property
    def icon(self) -> str:
        """The address of the record's first picture as a thumbnail, or else of its icon, or else ''."""
        return self.thumbnail(self.pictures[0]) if self.pictures else self._address(item.ICON)

    @staticmethod
    def thumbnail(picture: Picture) -> str:
        """Return the address of a picture's thumbnail."""
        return link(thumbnail_path(picture.token))

    @staticmethod
    def large(picture: Picture) -> str:
        """Return the address of a picture at its largest public size."""
        return link(large_path(picture.token))

    @property
    def original(self) -> str:
        """The web address of the record on its owner's site, or '' if it has none."""
        return self._address(item.HYPERLINK)

    @property
    def date(self) -> str:
        """The record's date for lists and citations, usually as the cataloguer typed it.

        If the typed date is only digits and punctuation, the Date element's value is used instead, because it
        is better formatted.
        """
        typed, shown = self._first(item.DATE_TEXT), self.values("date")
        if typed and (_IN_WORDS.search(typed) or len(shown) != 1):
            return typed
        return _LABEL.sub("", shown[0]) if shown else ""

    @property
    def typed_date(self) -> str:
        """The date as the cataloguer typed it, if it is in words that the Date element lacks, or else ''.

        For example, the typed date may be in another calendar than the Date element.
        """
        typed = self._first(item.DATE_TEXT)
        return typed if _IN_WORDS.search(typed) and typed not in " ".join(self.values("date")) else ""

    @cached_property
    def rights(self) -> RecordRights:
        """The licences of the record's text and of its pictures."""
        return rights_of(self._about)

    @property
    def other_image_rights(self) -> list[str]:
        """The display text of each rights statement on the record's pictures that is not a known licence."""
        terms = self.rights.other_image_rights
        return [
            text_of(term) if term[0] == '"' else name_of(term, self._graph) or text_of(term) for term in terms
        ]

    @property
    def categories(self) -> list[LabelPath]:
        """The record's categories, each as its path of labels from the top level down."""
        return [path for term in self._about.get(item.CATEGORY, ()) if (path := path_of(text_of(term)))]

    def citation(self, site: str, day: str, language: Language) -> str:
        """Return a citation of the record. `site` is the site's name, and `day` the access date."""
        parts = [
            self.values("creator"),
            [self.title],
            [self.date],
            self.values("publisher")[:1],
            self.values("identifier")[:1],
            [site],
        ]
        between_names = pgettext("between the creators in a citation", "; ").say(language)
        between_parts = pgettext("between the parts of a citation", ". ").say(language)
        details = between_parts.join(filter(None, (between_names.join(part).rstrip(".。") for part in parts)))
        # Translators: a citation. {details} has the creators, title, date, publisher, identifier and site.
        citation = gettext("{details}. {address} (accessed {day}).")
        return citation.format(details=details, address=self.record.iri, day=day).say(language)

    def list_entry(self, highlighter: Highlighter) -> tuple[str, list[str], Text | None, str]:
        """Return (title, byline, label, excerpt) for the record in search results, with matches highlighted.

        The byline lists the creators, date and identifier. The label names the element that the excerpt comes
        from, and is None if the excerpt needs no label.
        """
        facts = (*self.values("creator")[:2], self.date, _LABEL.sub("", self._first(DC["identifier"])))
        byline = [_shorten(text) for text in facts if text]
        element, excerpt = self._excerpt(highlighter, " / ".join([self.title, *byline]))
        return (
            highlighter(_shorten(self.title)),
            list(map(highlighter, byline)),
            element,
            highlighter(excerpt),
        )

    def _excerpt(self, highlighter: Highlighter, shown: str) -> tuple[Text | None, str]:
        """Return (element label or None, excerpt) for the record's entry in search results.

        `shown` is the entry's title and byline. If it lacks one of the search's words, the excerpt is a
        passage that has the word. Otherwise the excerpt is the start of the description or the subject.
        """
        if lacking := highlighter.lacking(shown):
            for name in _EXCERPT_ORDER:
                for text in self.values(name):
                    if (place := lacking.find(text)) is not None:
                        speaks_for_itself = name == "description" or _LABEL.match(text)
                        return None if speaks_for_itself else ELEMENTS[name], _shorten(text, place)
            if found := match_place(self._graph, lacking):
                return found[0], _shorten(*found[1:])
        return None, _shorten(self._first(DC["description"]) or self._first(DC["subject"]))

    def _first(self, property: str) -> str:
        """Return the item's first value of a property as text, or '' if it has none."""
        return text_of(self._about.get(property, ('""',))[0])

    def _address(self, property: str) -> str:
        """Return a property's first value that is an HTTP address, or ''."""
        return next(filter(_ADDRESS.fullmatch, map(text_of, self._about.get(property, ()))), "")


def with_links(text: str) -> Markup:
    """Return a text as HTML, in which each HTTP address is a link.

    >>> print(with_links("見https://a.example/x。javascript:<b>"))
    見<a href="https://a.example/x" rel="nofollow noreferrer">https://a.example/x</a>。javascript:&lt;b&gt;
    """
    if "://" not in text:
        return Markup(html_of(text))
    whole = _ADDRESS.fullmatch(text) and not re.search("[，。；、（）]", text)
    pieces = ["", text] if whole else _ADDRESS_IN_TEXT.split(text)
    anchor = Markup('<a href="{0}" rel="nofollow noreferrer">{0}</a>')
    return Markup().join(anchor.format(piece) if place % 2 else piece for place, piece in enumerate(pieces))


# Narrowing or sorting a search lists many of the same records again.
_item_alone = lru_cache(maxsize=2048)(unpack_item)


def _shorten(text: str, place: int = 0) -> str:
    """Cut a text to the length of an excerpt that includes the index `place`, marking each cut with "…"."""
    if len(text) <= _EXCERPT_WIDTH // 2:
        return text
    length = _EXCERPT_WIDTH // 2 if _HAN.search(text) else _EXCERPT_WIDTH
    start = place - length // 4 if place > length * 3 // 4 else 0
    return "…" * (start > 0) + text[start : start + length] + "…" * (len(text) > start + length)
