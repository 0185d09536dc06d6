"""Read a search from a request's parameters, and build the links that change it."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import starmap
from typing import get_args
from urllib.parse import quote

from werkzeug.datastructures import MultiDict

from dalod.core.dublin_core import ELEMENTS
from dalod.core.messages import Text, gettext, sentences
from dalod.dates import parse
from dalod.store.public_authorities import redirect_of
from dalod.store.public_view import PublicView
from dalod.store.search.facet_cache import path_of
from dalod.store.search.link_entry import FACETS, LICENCES
from dalod.store.search.phrases import phrases
from dalod.store.search.query import Order, Query
from dalod.store.search.spots import Box
from dalod.web.renderer import link

CONDITIONS = ("q", *ELEMENTS, "collection", "kind", "category", "pictures", "from", "to", "bbox")
NODE_PARAMETERS = {role: role for role in (*FACETS, *LICENCES, "within")} | {"node": None}
"""The search parameters whose value is a node's IRI, each with the role that the node must have.

None means any role. A request may repeat any of these parameters.
"""

_MOST_NODES = 20
_TOO_MANY_NODES = gettext("A search can have {count} makers, subjects, materials and places. Remove some.")
_KEPT = (*CONDITIONS, "sort", "view")
_MOST_PHRASES = 40
_MOST_CHARACTERS = 1000
_NO_COLLECTION = -1
_TOO_LONG = gettext(
    "A search can have {most_phrases} words and {most_characters:,} characters. Keep the most telling ones."
).format(most_phrases=_MOST_PHRASES, most_characters=_MOST_CHARACTERS)
_BACKWARDS = gettext("The period ends before it starts. Exchange the two dates.")
_NOT_A_BOX = gettext(
    "The area cannot be read. Give its west, south, east and north edges in degrees, as in 120,22,122,25.5."
)
_NOT_A_DATE = gettext("This cannot be read as a date.")
_ADVICE = gettext("Write it in full, such as 1895, 206 BCE, 民國89年 or 清光緒十八年.")
# The stop that ends an abbreviation such as B.C. ends no sentence.
_AFTER_STOP = re.compile(r"(?<![A-Z]\.[A-Z]\.)(?<=\.) (.)")

_quoted = lru_cache(maxsize=2048)(quote)


class SearchForm:
    """The validated parameters of a search. `errors` maps each unusable parameter's name to a message."""

    def __init__(
        self, given: Mapping[str, str], address: str = "", scope: tuple[str, str] | None = None
    ) -> None:
        """Read a search from the parameters in `given`.

        A node's page passes its URL as `address`, so that the form's links lead there and not to `/search`.
        It also passes `scope`, a (parameter, IRI) condition that limits the search to the node's records.
        """
        self._scope = [scope] if scope else []
        several = given if isinstance(given, MultiDict) else MultiDict(given)
        asked = ((name, text.strip()) for name in NODE_PARAMETERS for text in several.getlist(name))
        self.nodes = [pair for pair in dict.fromkeys(asked) if pair[1]]
        """The search's filters by node, each as (parameter, IRI), such as `place` and a county's IRI."""
        self.values = {name: text for name in _KEPT if (text := given.get(name, "").strip())}
        if self.get("pictures") != "yes":
            self.values.pop("pictures", None)
        self.order: Order = next((each for each in get_args(Order) if each == given.get("sort")), "relevance")
        number = given.get("page", "")
        self.page = int(number) if re.fullmatch("[1-9][0-9]{0,8}", number) else 1
        self.errors: dict[str, Text] = {}
        self._address = address or link("/search")
        self._parameters = {name: f"{name}={quote(text)}" for name, text in self.values.items()}
        self._parameters |= {_node_parameter(*pair): _node_parameter(*pair) for pair in self.nodes}
        if len(self.nodes) > _MOST_NODES:
            self.errors["q"] = _TOO_MANY_NODES.format(count=_MOST_NODES)
            self.nodes = self.nodes[:_MOST_NODES]
        self._texts = {name: self.values[name] for name in ("q", *ELEMENTS) if name in self.values}
        self._phrases = [
            phrases(text[:_MOST_CHARACTERS], name * (name != "q")) for name, text in self._texts.items()
        ]
        if (
            sum(map(len, self._phrases)) > _MOST_PHRASES
            or sum(map(len, self._texts.values())) > _MOST_CHARACTERS
        ):
            self.errors["q"] = _TOO_LONG
        self._box = Box.read(self.get("bbox"))
        if not self._box and self.values.pop("bbox", ""):
            self.errors["q"] = _NOT_A_BOX
        self._days = first, last = self._bounds("from")[0], self._bounds("to")[1]
        if first is not None and last is not None and first > last:
            self.errors["to"] = _BACKWARDS

    def get(self, name: str) -> str:
        """Return a parameter's value, or '' if it was not given."""
        return self.values.get(name, "")

    def query(self, view: PublicView) -> Query:
        """Return the query that the store runs for this search."""
        numbers = {each.name: each.number for each in view.collections.values()}
        collection = numbers.get(self.get("collection"), _NO_COLLECTION) if self.get("collection") else None
        # Punctuation alone finds nothing, where no words at all would find everything.
        if not all(self._phrases):
            collection = _NO_COLLECTION
        every = [phrase for some in self._phrases for phrase in some]
        category, illustrated = path_of(self.get("category")), "pictures" in self.values
        # A saved search may name an entry that has since been merged into another.
        nodes = [
            (NODE_PARAMETERS[name], redirect_of(view, iri) or iri)
            for name, iri in (*self._scope, *self.nodes)
        ]
        return Query(
            every, collection, self.get("kind"), category, *self._days, illustrated, nodes, self._box
        )

    def link(self, changes: Mapping[str, str], path: str = "") -> str:
        """Return the URL of this search's first page, with the parameters in `changes` replaced.

        An empty value removes its parameter. `path`, if given, is used instead of `/search`.
        """
        parameters = self._parameters | {
            name: text and f"{name}={_quoted(text)}" for name, text in changes.items()
        }
        if path:
            return _with_query(link(path), [*starmap(_node_parameter, self._scope), *parameters.values()])
        return _with_query(self._address, parameters.values())

    def toggle(self, name: str, iri: str) -> str:
        """Return the URL of this search's first page, with the filter `name=iri` switched on or off.

        `name` is one of `NODE_PARAMETERS`.
        """
        pair = _node_parameter(name, iri)
        return _with_query(
            self._address, (self._parameters | {pair: pair * (pair not in self._parameters)}).values()
        )

    def _bounds(self, name: str) -> tuple[int | None, int | None]:
        """Return the first and last day that the date parameter `name` covers, as day numbers.

        None means no bound. An unreadable date gives (None, None), and adds a message to `errors`.
        """
        if not self.get(name):
            return None, None
        reading = parse(self.get(name))
        if reading.status == "ok":
            return reading.earliest, reading.latest
        # Only the reason's first sentence is shown: the rest is advice on mappings and spreadsheets.
        reason = reading.reason if reading.reason and reading.status != "unknown" else _NOT_A_DATE
        self.errors[name] = sentences(reason.map(_first_sentence), _ADVICE)
        return None, None


def _node_parameter(name: str, iri: str) -> str:
    return f"{name}={_quoted(iri, safe='/:')}"


def _with_query(address: str, parameters: Iterable[str]) -> str:
    """Return `address` with `parameters` added to its query string. Each is `name=value`, or '' to skip."""
    query = "&".join(filter(None, parameters))
    return address + ("&" if "?" in address else "?") + query if query else address


def _first_sentence(text: str) -> str:
    """Return the first sentence of a message in any language.

    >>> _first_sentence("It may be 5 B.C. Or not. Écrivez-la."), _first_sentence("無此日。請更正。")
    ('It may be 5 B.C. Or not.', '無此日。')
    """
    if text.endswith("。"):
        return text[: text.index("。") + 1]
    ends = (
        stop.start() for stop in _AFTER_STOP.finditer(text) if stop[1].isalpha() and not stop[1].islower()
    )
    return text[: next(ends, None)]
