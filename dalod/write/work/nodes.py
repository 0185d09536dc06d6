"""Read RDF terms as `Value`s, with what the graph says about each node."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DCTERMS
from dalod.core.graphs import Terms
from dalod.core.terms import PREFIXES, Nodes, abbreviate, datatype_of, iri, language_of, text_of
from dalod.write.vocabulary import lineage
from dalod.write.work.model import Date, Kind, Point, Value, Values

_CDWA_NAMES = (
    "workType classification measurement dimensionType dimensionValue dimensionUnit",
    "materialsDescription material technique inscription style citation citedPage citedNumber",
    "creatorDescription otherName birthDate deathDate nationality ethnicity earliestDate latestDate",
    "creationPlace discoveryPlace repository repositoryNumber",
)
_READ_PROPERTIES = DCTERMS | {iri(f"cdwa:{name}") for names in _CDWA_NAMES for name in names.split()}
"""The properties that are read under their own name, and not under that of a property that they refine."""
_ROLE = re.compile(r"role(?:name)?>$", re.IGNORECASE)
"""Matches the end of a property that gives a role, such as `cdwa:creatorRole` or schema.org's `roleName`."""
_KINDS: dict[str, Kind] = {
    iri("dcterms:Agent"): "agent",
    iri("dcterms:Location"): "place",
    iri("skos:Concept"): "concept",
    iri("dalod:Level"): "level",
}
_PARENTS = ("skos:broader", "dcterms:isPartOf")
_BROADER, _PART_OF = map(iri, _PARENTS)
_BASIC = frozenset((item.TYPE, item.LABEL, _BROADER, _PART_OF))
"""The properties of a node that has nothing but a class, a label and a parent."""
_MAX_LEVELS = 50


@lru_cache(maxsize=4096)
def read_as(predicate: str) -> str:
    """Return the name under which a property is read: its own, or that of the nearest one that it refines.

    >>> read_as(iri("cdwa:accessionNumber")), read_as(iri("cdwa:creatorRole"))
    ('cdwa:repositoryNumber', 'role')
    """
    if _ROLE.search(predicate):
        return "role"
    return abbreviate(next((term for term in lineage(predicate) if term in _READ_PROPERTIES), predicate))


def literal_value(term: str, predicate: str) -> Value:
    """Return the `Value` of the literal `term` under the property `predicate`."""
    return Value(text_of(term).strip(), "" if term[-1] in '">' else language_of(term), term, predicate)


def in_order(values: Iterable[Value], shown: str = "") -> Values:
    """Return the distinct `values`, sorted by where the text `shown` mentions them, and then by code point."""
    beyond = len(shown) + 1
    ordered = sorted(values, key=lambda value: (shown.find(value.text) % beyond, value))
    # Of one value under two properties, the `cdwa:` one sorts last and says more.
    return tuple({value.term: value for value in ordered}.values())


@lru_cache(maxsize=4096)
def date_of(value: Value) -> Date:
    """Return a value as a date, with its first and last day if it can be read."""
    reading = dates.parse(value.text, edtf=bool(datatype_of(value.term)))
    if reading.status != "ok":
        return Date(value.text, property_name=value.property_name)
    earliest, latest = (
        "" if day is None else dates.iso_day(day) for day in (reading.earliest, reading.latest)
    )
    return Date(value.text, earliest, latest, reading.edtf, value.property_name)


class NodeReader:
    """The nodes of one record, or of a whole batch whose records describe their nodes alike.

    `collection` is the start of the terms of the collection's own nodes. `mentions` are a record's
    `dalod:Mention` nodes, and `private` are the properties that must not be read.
    """

    def __init__(self, nodes: Nodes, collection: str, mentions: Terms = (), private: Terms = ()) -> None:
        if private:
            nodes = {
                term: {name: found for name, found in about.items() if name not in private}
                for term, about in nodes.items()
            }
        self._nodes = nodes
        self._collection = collection
        self._mentions: dict[str, list[str]] = {}
        for mention in sorted(mentions):
            for entry in nodes.get(mention, {}).get(item.REFERS_TO, ()):
                self._mentions.setdefault(entry, []).append(mention)
        self._read: dict[tuple[str, str], Value] = {}
        self._was_cut = False

    def values(self, terms: Terms, predicate: str) -> Values:
        """Return the `Value` of each of `terms` that has a text, under the property `predicate`."""
        found = [self._read.get((term, predicate)) or self._value(term, predicate) for term in terms]
        return tuple([value for value in found if value.text])

    def facts(self, node: str) -> dict[str, Values]:
        """Return the values of a node's properties, by the names that `read_as` gives the properties.

        Where an authority's entry lacks a property, the record's mentions of the entry give its values. A
        value that is itself a node has only its name.
        """
        found = self._stated([node])
        return self._stated(self._mentions[node]) | found if node in self._mentions else found

    def _stated(self, subjects: list[str]) -> dict[str, Values]:
        """Return the values of the properties of all `subjects`, by the names that `read_as` gives."""
        found: dict[str, Values] = {}
        for subject in subjects:
            for predicate, terms in self._nodes.get(subject, {}).items():
                for term in terms if predicate not in (item.TYPE, item.LABEL) else ():
                    if (value := self._named(term, predicate)).text:
                        name = read_as(predicate)
                        found[name] = (*found.get(name, ()), value)
        return {name: in_order(values) if len(values) > 1 else values for name, values in found.items()}

    def _named(self, term: str, predicate: str, broader: Value | None = None) -> Value:
        """Return a term's `Value` with its name, class and address, and with `broader` as its parent."""
        if term[0] == '"':
            return literal_value(term, predicate)
        about = self._nodes.get(term, {})
        for name in item.LABELS:
            if labels := [label for label in about.get(name, ()) if label[0] == '"']:
                label = min(labels)
                text, language = text_of(label).strip(), language_of(label)
                break
        else:
            text, language = term[1:-1].removeprefix(PREFIXES["dcmitype"]) if term[0] == "<" else "", ""
        kind: Kind = ""
        for name in about.get(item.TYPE, ()):
            kind = max(kind, _KINDS.get(name, ""))
        address = term[1:-1] if term[0] == "<" and not term.startswith(self._collection) else ""
        return Value(text, language, term, predicate, kind, broader, address)

    def _value(self, term: str, predicate: str, below: Terms = ()) -> Value:
        """Return a term's whole `Value`. `below` are the narrower nodes from which the term was reached."""
        about = self._nodes.get(term, {})
        parents = about.get(_BROADER, ()), about.get(_PART_OF, ())
        if about.keys() <= _BASIC and term not in self._mentions and len(parents[0] + parents[1]) < 2:
            parent = (
                self._parent(term, *(parents[0] or parents[1]), _BROADER if parents[0] else _PART_OF, below)
                if any(parents)
                else None
            )
            value = self._named(term, predicate, parent)
        else:
            facts = self.facts(term)
            above = in_order(value for name in _PARENTS for value in facts.get(name, ()))
            parent = self._parent(term, above[0].term, above[0].predicate, below) if above else None
            value = self._named(term, predicate, parent)._replace(**_details(facts))
        # A path that was cut short depends on where the reading began.
        if not self._was_cut:
            self._read[term, predicate] = value
        return value

    def _parent(self, child: str, term: str, predicate: str, below: Terms) -> Value | None:
        """Return the parent `term` of the node `child`, or None if it has no name or closes a loop."""
        below = (*below, child)
        if term in below or len(below) >= _MAX_LEVELS:
            self._was_cut = True
            return None
        value = self._read.get((term, predicate)) or self._value(term, predicate, below)
        return value if value.text and value.is_named else None


def _details(facts: dict[str, Values]) -> dict[str, Any]:
    """Return the members of a node's `Value` from `scheme` on, given the node's `NodeReader.facts`."""

    def of(name: str) -> Values:
        return facts.get(name, ())

    def date(name: str) -> Date | None:
        return date_of(facts[name][0]) if name in facts else None

    point = [
        facts[name][0].text if name in facts else "" for name in ("geo:lat", "geo:long", "dalod:precision")
    ]
    matches = (value.iri or value.link for value in of("skos:exactMatch") + of("owl:sameAs"))
    return {
        "scheme": min(filter(None, (value.iri for value in of("skos:inScheme"))), default=""),
        "same_as": tuple(dict.fromkeys(filter(None, matches))),
        "variants": of("skos:altLabel"),
        "other_names": of("cdwa:otherName"),
        "roles": of("role"),
        "born": date("cdwa:birthDate"),
        "died": date("cdwa:deathDate"),
        "nationalities": of("cdwa:nationality"),
        "ethnicities": of("cdwa:ethnicity"),
        "point": Point(*point) if point[0] and point[1] else None,
    }
