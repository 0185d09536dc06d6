"""One item's graph as CDWA Lite reads it: public values only, in an order that the triples do not decide."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from dalod.core import item
from dalod.core.elements import DC, DCTERMS
from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES, Nodes, abbreviate, iri, language_of, text_of
from dalod.write.vocabulary import lineage

_READ = (
    "workType classification measurement dimensionType dimensionValue dimensionUnit",
    "materialsDescription material technique inscription style citation citedPage citedNumber",
    "creatorDescription otherName birthDate deathDate nationality ethnicity earliestDate latestDate",
    "creationPlace discoveryPlace repository repositoryNumber",
)
_PLACED = DCTERMS | {iri(f"cdwa:{name}") for names in _READ for name in names.split()}
"""The properties that have a place of their own. Any other goes with the nearest one that it refines."""

_GLUED_LABEL = re.compile(r"[^：:\n。，]{1,24}：\s*(?=\S)")
_HAN = re.compile("[\u3400-\u9fff]")
# Translators: this stands in for a title, a maker, a date or a material that a record lacks.
_UNKNOWN = pgettext("CDWA Lite", "unknown")
# Translators: this stands between several makers, dates or materials.
_SEPARATOR = pgettext("CDWA Lite", "; ")
_MAX_LEVELS = 50


class WorkValue(NamedTuple):
    text: str
    """A literal's text, a node's label, or else its address."""
    language: str = ""
    term: str = ""
    predicate: str = ""


class Work:
    def __init__(self, graph: Nodes) -> None:
        self._graph = graph
        self.term, about = next(iter(graph.items()))
        self._private = frozenset(about.get(item.PRIVATE_PROPERTY, ()))
        self._collection = min(about.get(item.COLLECTION, ()), default="<>")[:-1] + "/"
        self._placed: dict[str, dict[str, list[str]]] = {}
        self.from_elsewhere = not self.term.startswith(self._collection)

    def values(self, *names: str, of: str = "", like: str = "") -> list[WorkValue]:
        """The distinct values of these properties and their refinements, of the item or `of` a node.

        The clean layer has no order, so they come as the element `like` mentions them, then by code point.
        """
        subject = of or self.term
        placed = self._predicates(subject)
        found = [
            value
            for name in names
            for predicate in placed.get(name, ())
            for term in self._graph[subject][predicate]
            if (value := self._value(term, predicate)).text
        ]
        if len(found) < 2:
            return found
        shown = "\n".join(self.shown(like)) if like else ""
        found.sort(key=lambda value: (shown.find(value.text) % (len(shown) + 1), value))
        # Of one value under two properties, the `cdwa:` one sorts last and says more.
        return list({value.term: value for value in found}.values())

    def texts(self, *names: str, of: str = "", like: str = "") -> list[str]:
        return list(dict.fromkeys(value.text for value in self.values(*names, of=of, like=like)))

    def first(self, *names: str, of: str = "") -> str:
        """The first text of the first of these properties that has any."""
        return next((text for name in names for text in self.texts(name, of=of)), "")

    def in_order(self, predicate: str) -> list[WorkValue]:
        """The values of a property whose order `dalod:order` keeps. RDF from elsewhere has no order."""
        found = (self._value(term, predicate) for term in self._objects(self.term, predicate))
        values = [value for value in found if value.text]
        return sorted(values) if self.from_elsewhere else values

    def shown(self, element: str) -> list[str]:
        """An element as the union catalogue shows it."""
        return [value.text for value in self.in_order(DC[element])]

    def clean_or_shown(self, element: str, *names: str) -> list[WorkValue]:
        """The clean values, or where there are none, the element's without their labels."""
        clean = self.values(*names, like=element)
        return clean + [value._replace(text=unlabelled(value.text)) for value in self.beyond(element, clean)]

    def beyond(self, element: str, clean: list[WorkValue]) -> list[WorkValue]:
        """What an element adds to its clean values. Only RDF from elsewhere mixes the layers."""
        if clean and not self.from_elsewhere:
            return []
        known = {value.text for value in clean}
        return [value for value in self.in_order(DC[element]) if value.text not in known]

    def path(self, value: WorkValue) -> list[WorkValue]:
        """A term or an archival level, after those above it."""
        found = [value]
        while len(found) < _MAX_LEVELS and value.term in self._graph:
            above = self.values("skos:broader", "dcterms:isPartOf", of=value.term)
            if not above or any(above[0].term == seen.term for seen in found) or not self.is_named(above[0]):
                break
            found.append(value := above[0])
        return found[::-1]

    def is_named(self, value: WorkValue) -> bool:
        return value.term[:1] != "<" or value.text != value.term[1:-1]

    def address(self, value: WorkValue) -> str:
        """The IRI of a value that has one beyond this collection."""
        return (
            value.term[1:-1] if value.term[:1] == "<" and not value.term.startswith(self._collection) else ""
        )

    def source_of(self, value: WorkValue) -> dict[str, str]:
        """The attributes that name a term's vocabulary, and the term in it."""
        if not (address := self.address(value)):
            return {}
        if address.startswith(PREFIXES["dcmitype"]):
            return {"termsource": "DCMI Type Vocabulary", "termsourceID": address}
        schemes = (
            text_of(term) for term in self._objects(value.term, iri("skos:inScheme")) if term[0] == "<"
        )
        return {"termsource": min(schemes, default=""), "termsourceID": address}

    @cached_property
    def language(self) -> Language:
        """That of the words which the writer adds: Chinese, if the record's first element with letters is."""
        texts = ("".join(self.shown(element)) for element in DC)
        named = "".join(self.texts("dcterms:title")) or next(filter(re.compile(r"[^\W\d]").search, texts), "")
        return "zh" if _HAN.search(named) else "en"

    @property
    def unknown(self) -> str:
        """Stands in for what the schema requires and the record lacks."""
        return _UNKNOWN.say(self.language)

    def joined(self, texts: Iterable[str]) -> str:
        return _SEPARATOR.say(self.language).join(dict.fromkeys(texts))

    def _objects(self, subject: str, predicate: str) -> tuple[str, ...]:
        return () if predicate in self._private else self._graph.get(subject, {}).get(predicate, ())

    def _predicates(self, subject: str) -> dict[str, list[str]]:
        if subject not in self._placed:
            placed = self._placed[subject] = {}
            for predicate in self._graph.get(subject, {}).keys() - self._private:
                placed.setdefault(_place_of(predicate), []).append(predicate)
        return self._placed[subject]

    def _value(self, term: str, predicate: str) -> WorkValue:
        if term[0] == '"':
            return WorkValue(text_of(term).strip(), language_of(term), term, predicate)
        for name in item.LABELS:
            if labels := [label for label in self._objects(term, name) if label[0] == '"']:
                return self._value(min(labels), predicate)._replace(term=term)
        address = text_of(term).removeprefix(PREFIXES["dcmitype"]) if term[0] == "<" else ""
        return WorkValue(address, "", term, predicate)


def unlabelled(text: str) -> str:
    """
    >>> unlabelled("關鍵詞：交響詩"), unlabelled("Study: a head")
    ('交響詩', 'Study: a head')
    """
    match = _GLUED_LABEL.match(text)
    return text[match.end() :] if match else text


@lru_cache(maxsize=4096)
def _place_of(predicate: str) -> str:
    return abbreviate(next((term for term in lineage(predicate) if term in _PLACED), predicate))
