"""A record as its page and the brief lists show it. Its text is only ever escaped, marked and linked."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache

from markupsafe import Markup, escape

from dalod.core import item
from dalod.core.elements import DC, ELEMENTS
from dalod.core.messages import Text, legacy_pair
from dalod.core.terms import Nodes, iri, text_of
from dalod.store.public_view import Record
from dalod.store.record_codec import unpack_item
from dalod.store.search.facet_cache import LabelPath, path_of
from dalod.store.search.query import Phrase
from dalod.store.search.text_index import name_of
from dalod.store.search.tokens import fold

_ORDER = (
    *("identifier", "type", "creator", "subject", "description", "publisher", "contributor", "date"),
    *("format", "source", "language", "relation", "coverage", "rights"),
)
"""As on the union catalogue's pages, under the title."""
_EXCERPT_ORDER = tuple(dict.fromkeys(("description", "subject", "title", *_ORDER)))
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
_EXCERPT = 150
"""In letters. A Chinese character is as wide as two."""


class RecordDisplay:
    def __init__(self, record: Record) -> None:
        self.record = record
        self._about = _item_alone(record.packed or b"")
        self.title = "".join(self.values("title")[:1]) or record.id or record.iri

    def values(self, element: str) -> list[str]:
        terms = self._about.get(DC[element], ())
        return [text_of(term) if term[0] == '"' else name_of(term, self._graph) for term in terms]

    @cached_property
    def _graph(self) -> Nodes:
        return self.record.graph()

    def elements(self) -> list[tuple[str, Text, list[str]]]:
        """Those that have values. The first title is the page's heading."""
        found = [("title", self.values("title")[1:]), *((name, self.values(name)) for name in _ORDER)]
        return [(name, ELEMENTS[name], values) for name, values in found if values]

    @property
    def language(self) -> str:
        """For fonts and screen readers. Empty is HTML's "unknown"."""
        return "zh-Hant" if _HAN.search(self.title) else ""

    @property
    def initial(self) -> str:
        """Stands in for an icon that is missing, or does not load."""
        letter = _LETTER.search(self._first(_TITLE) or self.title)
        return letter[0] if letter else ""

    @property
    def icon(self) -> str:
        return self._address(item.ICON)

    @property
    def original(self) -> str:
        return self._address(item.HYPERLINK)

    @property
    def date(self) -> str:
        """As the cataloguer typed it, unless that is bare digits, which the Date element sets out better."""
        typed, shown = self._first(item.DATE_TEXT), self.values("date")
        if typed and (_IN_WORDS.search(typed) or len(shown) != 1):
            return typed
        return _LABEL.sub("", shown[0]) if shown else ""

    @property
    def typed_date(self) -> str:
        """The same, if the Date element has it in another calendar."""
        typed = self._first(item.DATE_TEXT)
        return typed if _IN_WORDS.search(typed) and typed not in " ".join(self.values("date")) else ""

    @property
    def categories(self) -> list[LabelPath]:
        return [path for term in self._about.get(item.CATEGORY, ()) if (path := path_of(text_of(term)))]

    def citation(self, site: str, day: str) -> Text:
        parts = [
            self.values("creator"),
            [self.title],
            [self.date],
            self.values("publisher")[:1],
            self.values("identifier")[:1],
            [site],
        ]
        english, chinese = (
            [text for part in parts if (text := between.join(part).rstrip(".。"))] for between in ("; ", "、")
        )
        return legacy_pair(
            f"{'. '.join(english)}. {self.record.iri} (accessed {day}).",
            f"{'。'.join(chinese)}。{self.record.iri}（{day} 瀏覽）。",
        )

    def brief(self, marker: "Marker") -> tuple[str, list[str], Text | None, str]:
        """For a list: its title, its makers, date and identifier, and an excerpt with its element."""
        facts = (*self.values("creator")[:2], self.date, _LABEL.sub("", self._first(DC["identifier"])))
        byline = [_cut(text) for text in facts if text]
        element, excerpt = self._excerpt(marker, " / ".join([self.title, *byline]))
        return marker(_cut(self.title)), list(map(marker, byline)), element, marker(excerpt)

    def _excerpt(self, marker: "Marker", shown: str) -> tuple[Text | None, str]:
        """Where the words are, if what is shown does not have them, or else how the record describes itself."""
        if marker and marker.find(shown) is None:
            for name in _EXCERPT_ORDER:
                for text in self.values(name):
                    if (place := marker.find(text)) is not None:
                        speaks_for_itself = name == "description" or _LABEL.match(text)
                        return None if speaks_for_itself else ELEMENTS[name], _cut(text, place)
        return None, _cut(self._first(DC["description"]) or self._first(DC["subject"]))

    def _first(self, property: str) -> str:
        return text_of(self._about.get(property, ('""',))[0])

    def _address(self, property: str) -> str:
        return next(filter(_ADDRESS.fullmatch, map(text_of, self._about.get(property, ()))), "")


class Marker:
    """Marks a search's words in a text.

    >>> print(Marker([Phrase(("台", "南"))])("<臺南>"))
    &lt;<mark>臺南</mark>&gt;
    """

    def __init__(self, phrases: Sequence[Phrase]) -> None:
        patterns = sorted(map(_pattern, phrases), key=len, reverse=True)
        self._pattern = re.compile("|".join(patterns)) if patterns else None

    def __bool__(self) -> bool:
        return self._pattern is not None

    def find(self, text: str) -> int | None:
        match = self._pattern and self._pattern.search(text.translate(_FOLDED))
        return match.start() if match else None

    def __call__(self, text: str) -> str:
        """Markup if there is something to mark, and else the text as it came."""
        pieces: list[str] = []
        end = 0
        for match in self._pattern.finditer(text.translate(_FOLDED)) if self._pattern else ():
            pieces += [
                escape(text[end : match.start()]),
                "<mark>",
                escape(text[slice(*match.span())]),
                "</mark>",
            ]
            end = match.end()
        return Markup("".join([*pieces, escape(text[end:])])) if pieces else text


def with_links(text: str) -> Markup:
    """
    >>> print(with_links("見https://a.example/x。javascript:<b>"))
    見<a href="https://a.example/x" rel="nofollow noreferrer">https://a.example/x</a>。javascript:&lt;b&gt;
    """
    whole = _ADDRESS.fullmatch(text) and not re.search("[，。；、（）]", text)
    pieces = ["", text] if whole else _ADDRESS_IN_TEXT.split(text)
    anchor = Markup('<a href="{0}" rel="nofollow noreferrer">{0}</a>')
    return Markup().join(anchor.format(piece) if place % 2 else piece for place, piece in enumerate(pieces))


# Narrowing or sorting a search lists many of the same records again.
_item_alone = lru_cache(maxsize=2048)(unpack_item)


def _pattern(phrase: Phrase) -> str:
    first, last = phrase.words[0], phrase.words[-1]
    start = "(?<![a-z])" if first.isascii() and first.isalpha() else r"(?<!\d)" * first.isdigit()
    end = "(?![a-z])" if last.isascii() and last.isalpha() else r"(?!\d)" * last.isdigit()
    return start + r"\W{0,4}".join(map(re.escape, phrase.words)) + ("" if phrase.open_ended else end)


class _Folded(dict[int, str]):
    """One character for each, so that a match has the same place in the text itself."""

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, fold(chr(code))[:1] or chr(code))


_FOLDED = _Folded()


def _cut(text: str, place: int = 0) -> str:
    """As much as a brief has room for, and with that place well within it."""
    if len(text) <= _EXCERPT // 2:
        return text
    length = _EXCERPT // 2 if _HAN.search(text) else _EXCERPT
    start = place - length // 4 if place > length * 3 // 4 else 0
    return "…" * (start > 0) + text[start : start + length] + "…" * (len(text) > start + length)
