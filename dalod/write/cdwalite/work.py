"""Read an item's graph for the CDWA Lite writer: public values only, and in a fixed order."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from dalod.core import item
from dalod.core.dublin_core import DC, DCTERMS
from dalod.core.item import MENTION, REFERS_TO
from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES, Nodes, abbreviate, iri, language_of, text_of
from dalod.write.vocabulary import lineage

_CDWA_NAMES = (
    "workType classification measurement dimensionType dimensionValue dimensionUnit",
    "materialsDescription material technique inscription style citation citedPage citedNumber",
    "creatorDescription otherName birthDate deathDate nationality ethnicity earliestDate latestDate",
    "creationPlace discoveryPlace repository repositoryNumber",
)
_READ_PROPERTIES = DCTERMS | {iri(f"cdwa:{name}") for names in _CDWA_NAMES for name in names.split()}
"""The properties that the CDWA Lite writer looks up.

Any other property is treated as its nearest super-property in this set.
"""

_GLUED_LABEL = re.compile(r"[^：:\n。，]{1,24}：\s*(?=\S)")
_HAN = re.compile("[\u3400-\u9fff]")
# Translators: this stands in for a title, a maker, a date or a material that a record lacks.
_UNKNOWN = pgettext("CDWA Lite", "unknown")
# Translators: this stands between several makers, dates or materials.
_SEPARATOR = pgettext("CDWA Lite", "; ")
_MAX_LEVELS = 50


class WorkValue(NamedTuple):
    """One value of a work, with its text, its language, its RDF term and the property that holds it."""

    text: str
    """The value's text: a literal's text, a node's label, or the IRI of a node that has no label."""
    language: str = ""
    term: str = ""
    predicate: str = ""


class Work:
    """One item's graph, with the look-ups that the CDWA Lite elements need.

    In the method names, "clean" means the item's `dcterms:` and `cdwa:` values, and "shown" means the
    display texts in its `dc:` elements.
    """

    def __init__(self, graph: Nodes) -> None:
        self._graph = graph
        self.term, about = next(iter(graph.items()))
        self._private = frozenset(about.get(item.PRIVATE_PROPERTY, ()))
        self._collection = min(about.get(item.COLLECTION, ()), default="<>")[:-1] + "/"
        self._placed: dict[str, dict[str, list[str]]] = {}
        self.from_elsewhere = not self.term.startswith(self._collection)

    def values(self, *names: str, of: str = "", like: str = "") -> list[WorkValue]:
        """Return the distinct values of the properties `names` and their sub-properties.

        The subject is the node `of`, or by default the item. These properties have no order, so the values
        are sorted by where the `dc:` element `like` mentions them, and then by code point.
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
        # What an authority's entry leaves open, the record may say in a mention of the entry.
        for mention in self._objects(self.term, MENTION) if of and not found else ():
            if of != mention and of in self._objects(mention, REFERS_TO):
                found += self.values(*names, of=mention)
        if len(found) < 2:
            return found
        shown = "\n".join(self.shown(like)) if like else ""
        found.sort(key=lambda value: (shown.find(value.text) % (len(shown) + 1), value))
        # Of one value under two properties, the `cdwa:` one sorts last and says more.
        return list({value.term: value for value in found}.values())

    def texts(self, *names: str, of: str = "", like: str = "") -> list[str]:
        """Return the distinct texts of the properties `names`.

        The arguments are the same as for `Work.values`.
        """
        return list(dict.fromkeys(value.text for value in self.values(*names, of=of, like=like)))

    def first(self, *names: str, of: str = "") -> str:
        """Return the first text of the first property in `names` that has a value, or '' if none has.

        The subject is the node `of`, or by default the item.
        """
        return next((text for name in names for text in self.texts(name, of=of)), "")

    def in_order(self, predicate: str) -> list[WorkValue]:
        """Return the item's values of `predicate`, in the original order that `dalod:order` records.

        The values of an item whose IRI is outside its collection, as in third-party RDF, are sorted
        instead.
        """
        found = (self._value(term, predicate) for term in self._objects(self.term, predicate))
        values = [value for value in found if value.text]
        return sorted(values) if self.from_elsewhere else values

    def shown(self, element: str) -> list[str]:
        """Return the texts of a `dc:` element, as the union catalogue shows them."""
        return [value.text for value in self.in_order(DC[element])]

    def clean_or_shown(self, element: str, *names: str) -> list[WorkValue]:
        """Return the values of the properties `names`, plus any extra values of the `dc:` element `element`.

        A value from the `dc:` element loses its leading label, such as `關鍵詞：`.
        """
        clean = self.values(*names, like=element)
        return clean + [
            value._replace(text=unlabelled(value.text)) for value in self.extra_shown(element, clean)
        ]

    def extra_shown(self, element: str, clean: list[WorkValue]) -> list[WorkValue]:
        """Return the values of the `dc:` element `element` that add something to the values in `clean`.

        `clean` has the matching `dcterms:` and `cdwa:` values. If it is not empty, only third-party RDF can
        have extra values, since dalod's own `dc:` elements present the same data.
        """
        if clean and not self.from_elsewhere:
            return []
        known = {value.text for value in clean}
        return [value for value in self.in_order(DC[element]) if value.text not in known]

    def path(self, value: WorkValue) -> list[WorkValue]:
        """Return a value's ancestors, from the top down, followed by the value itself.

        The ancestors are broader terms (`skos:broader`) or enclosing archival levels (`dcterms:isPartOf`).
        """
        found = [value]
        while len(found) < _MAX_LEVELS and value.term in self._graph:
            above = self.values("skos:broader", "dcterms:isPartOf", of=value.term)
            if not above or any(above[0].term == seen.term for seen in found) or not self.is_named(above[0]):
                break
            found.append(value := above[0])
        return found[::-1]

    def is_named(self, value: WorkValue) -> bool:
        """Tell whether a value has a text of its own, and not just an IRI."""
        return value.term[:1] != "<" or value.text != value.term[1:-1]

    def address(self, value: WorkValue) -> str:
        """Return a value's IRI if the IRI is outside the item's collection, or else ''."""
        return (
            value.term[1:-1] if value.term[:1] == "<" and not value.term.startswith(self._collection) else ""
        )

    def source_of(self, value: WorkValue) -> dict[str, str]:
        """Return the `termsource` and `termsourceID` attributes of an external term, or else `{}`."""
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
        """The language of the words that the writer adds to a record, such as "unknown".

        The language is Chinese if the title has Han characters, and otherwise English. If there is no
        title, the first `dc:` element that has letters is used instead.
        """
        texts = ("".join(self.shown(element)) for element in DC)
        named = "".join(self.texts("dcterms:title")) or next(filter(re.compile(r"[^\W\d]").search, texts), "")
        return "zh" if _HAN.search(named) else "en"

    @property
    def unknown(self) -> str:
        """The word "unknown" in the record's language, written where a required value is missing."""
        return _UNKNOWN.say(self.language)

    def joined(self, texts: Iterable[str]) -> str:
        """Join distinct texts with the semicolon of the record's language."""
        return _SEPARATOR.say(self.language).join(dict.fromkeys(texts))

    def _objects(self, subject: str, predicate: str) -> tuple[str, ...]:
        return () if predicate in self._private else self._graph.get(subject, {}).get(predicate, ())

    def _predicates(self, subject: str) -> dict[str, list[str]]:
        """Return a node's public predicates, grouped by their nearest property in `_READ_PROPERTIES`."""
        if subject not in self._placed:
            placed = self._placed[subject] = {}
            for predicate in self._graph.get(subject, {}).keys() - self._private:
                placed.setdefault(_nearest_read_property(predicate), []).append(predicate)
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
    """Return a text without a leading label that ends in a full-width colon.

    >>> unlabelled("關鍵詞：交響詩"), unlabelled("Study: a head")
    ('交響詩', 'Study: a head')
    """
    match = _GLUED_LABEL.match(text)
    return text[match.end() :] if match else text


@lru_cache(maxsize=4096)
def _nearest_read_property(predicate: str) -> str:
    return abbreviate(next((term for term in lineage(predicate) if term in _READ_PROPERTIES), predicate))
