"""A search as its address has it: read from the request, and changed for each link."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import get_args
from urllib.parse import quote

from dalod.core.elements import ELEMENTS
from dalod.core.messages import Text, gettext, legacy_pair
from dalod.dates import parse
from dalod.store.public_view import PublicView
from dalod.store.search.facet_cache import path_of
from dalod.store.search.query import Order, Query, phrases
from dalod.web.pages import link

CONDITIONS = ("q", *ELEMENTS, "collection", "kind", "category", "from", "to")

_MOST_PHRASES = 40
_MOST_CHARACTERS = 1000
_NO_COLLECTION = -1
_TOO_LONG = gettext(
    "A search can have {most_phrases} words and {most_characters:,} characters. Keep the most telling ones."
).format(most_phrases=_MOST_PHRASES, most_characters=_MOST_CHARACTERS)
_BACKWARDS = gettext("The period ends before it starts. Exchange the two dates.")
_NOT_A_DATE = gettext("This cannot be read as a date.")
_ADVICE = gettext("Write it in full, such as 1895, 206 BCE, 民國89年 or 清光緒十八年.")

_quoted = lru_cache(maxsize=2048)(quote)


class SearchForm:
    def __init__(self, given: Mapping[str, str]) -> None:
        self.values = {name: text for name in (*CONDITIONS, "sort") if (text := given.get(name, "").strip())}
        self.order: Order = next((each for each in get_args(Order) if each == given.get("sort")), "relevance")
        number = given.get("page", "")
        self.page = int(number) if re.fullmatch("[1-9][0-9]{0,8}", number) else 1
        self.errors: dict[str, Text] = {}
        self._address = link("/search")
        self._parameters = {name: f"{name}={quote(text)}" for name, text in self.values.items()}
        self._texts = {name: self.values[name] for name in ("q", *ELEMENTS) if name in self.values}
        self._phrases = [
            phrases(text[:_MOST_CHARACTERS], name * (name != "q")) for name, text in self._texts.items()
        ]
        if (
            sum(map(len, self._phrases)) > _MOST_PHRASES
            or sum(map(len, self._texts.values())) > _MOST_CHARACTERS
        ):
            self.errors["q"] = _TOO_LONG
        self._days = first, last = self._bounds("from")[0], self._bounds("to")[1]
        if first is not None and last is not None and first > last:
            self.errors["to"] = _BACKWARDS

    def get(self, name: str) -> str:
        return self.values.get(name, "")

    def query(self, view: PublicView) -> Query:
        numbers = {each.name: each.number for each in view.collections.values()}
        collection = numbers.get(self.get("collection"), _NO_COLLECTION) if self.get("collection") else None
        # Punctuation alone finds nothing, where no words at all would find everything.
        if not all(self._phrases):
            collection = _NO_COLLECTION
        every = [phrase for some in self._phrases for phrase in some]
        return Query(every, collection, self.get("kind"), path_of(self.get("category")), *self._days)

    def link(self, changes: Mapping[str, str], path: str = "") -> str:
        """The first page of this search with some parameters changed. An empty one is removed."""
        parameters = self._parameters | {
            name: text and f"{name}={_quoted(text)}" for name, text in changes.items()
        }
        query = "&".join(filter(None, parameters.values()))
        return (link(path) if path else self._address) + (f"?{query}" if query else "")

    def _bounds(self, name: str) -> tuple[int | None, int | None]:
        if not self.get(name):
            return None, None
        reading = parse(self.get(name))
        if reading.status == "ok":
            return reading.earliest, reading.latest
        # The rest of a reason advises a cataloguer, on mappings and spreadsheets.
        reason = reading.reason if reading.reason and reading.status != "unknown" else _NOT_A_DATE
        english = re.split(r"(?<![A-Z]\.[A-Z]\.)(?<=\.) (?=[A-Z])", reason.en)[0]
        self.errors[name] = legacy_pair(
            f"{english} {_ADVICE.en}", f"{reason.zh.partition('。')[0]}。{_ADVICE.zh}"
        )
        return None, None
