"""Read RDF terms as `Value`s, with what the graph says about each node."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DCTERMS
from dalod.core.graphs import Terms
from dalod.core.memo import Memo
from dalod.core.terms import PREFIXES, Description, Nodes, abbreviate, datatype_of, iri, language_of, text_of
from dalod.write.vocabulary import lineage
from dalod.write.work.model import Coordinates, Date, NodeKind, Value, Values

_CDWA_NAMES = (
    "workType classification measurement dimensionType dimensionValue dimensionUnit",
    "materialsDescription material technique inscription style citation citedPage citedNumber",
    "creatorDescription otherName birthDate deathDate nationality ethnicity earliestDate latestDate",
    "creationPlace discoveryPlace repository repositoryNumber",
)
_READ_PROPERTIES = DCTERMS | {iri(f"cdwa:{name}") for names in _CDWA_NAMES for name in names.split()}
"""The properties that `read_as` returns unchanged, instead of replacing them by a broader property."""
_ROLE = re.compile(r"role(?:name)?>$", re.IGNORECASE)
"""Matches the end of a property that gives a role, such as `cdwa:creatorRole` or schema.org's `roleName`."""
_KINDS: dict[str, NodeKind] = {
    iri("dcterms:Agent"): "agent",
    iri("dcterms:Location"): "place",
    iri("skos:Concept"): "concept",
    iri("dalod:Level"): "level",
}
_PARENTS = ("skos:broader", "dcterms:isPartOf")
_BROADER, _PART_OF = map(iri, _PARENTS)
_BASIC = frozenset((item.TYPE, item.LABEL, _BROADER, _PART_OF))
"""The properties of a node that has nothing but a class, a label and a parent."""
_DETAIL_NAMES = (
    *("skos:inScheme", "skos:exactMatch", "owl:sameAs", "skos:altLabel", "cdwa:otherName", "role"),
    *("cdwa:birthDate", "cdwa:deathDate", "cdwa:nationality", "cdwa:ethnicity"),
    *("geo:lat", "geo:long", "dalod:precision"),
)
"""The properties of a node that its `Value` has a member for, in the order that `_with_details` unpacks."""
_DETAILS = frozenset(_DETAIL_NAMES)
_UNDESCRIBED: Description = {}
_MAX_LEVELS = 50


@lru_cache(maxsize=4096)
def read_as(predicate: str) -> str:
    """Return the prefixed name of the nearest property in `_READ_PROPERTIES` that `predicate` is or refines.

    If there is none, return the name of `predicate` itself. Any property that gives a role is named `role`.

    >>> read_as(iri("cdwa:accessionNumber")), read_as(iri("cdwa:creatorRole"))
    ('cdwa:repositoryNumber', 'role')
    """
    if _ROLE.search(predicate):
        return "role"
    return abbreviate(next((term for term in lineage(predicate) if term in _READ_PROPERTIES), predicate))


def literal_values(predicate: str, terms: Terms) -> Values:
    """Return the `Value` of each literal in `terms` that has a text, under the property `predicate`."""
    found = []
    for term in terms:
        if text := text_of(term).strip():
            found.append(Value(text, "" if term[-1] in '">' else language_of(term), term, predicate))
    return tuple(found)


def single_literal_values(predicate: str, terms: Sequence[str], texts: Sequence[str]) -> list[Values]:
    """Return what `literal_values` gives for each of `terms` alone. `texts` has each term's stripped text."""
    known = {
        term: (Value(text, "" if term[-1] in '">' else language_of(term), term, predicate),) if text else ()
        for term, text in dict(zip(terms, texts, strict=True)).items()
    }
    return list(map(known.__getitem__, terms))


_recurring_literals = lru_cache(maxsize=4096)(literal_values)
"""A cached `literal_values`, for literals that recur in many records, such as a unit or a birth year."""


def in_order(values: Iterable[Value], shown: str = "") -> Values:
    """Return the distinct `values`, sorted by where the text `shown` mentions them, and then by code point."""
    beyond = len(shown) + 1
    ordered = sorted(values, key=lambda value: (shown.find(value.text) % beyond, value))
    # If two properties have the same value, keep the `cdwa:` one, which sorts last and is more specific.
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
    """Reads terms as `Value`s, from the nodes of one record or of a batch whose records share their nodes.

    `collection` is the prefix of the terms of the collection's own nodes. `mentions` are a record's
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
        known = self._read.get
        return tuple(
            [
                value
                for term in terms
                if (value := known((term, predicate)) or self._value(term, predicate)).text
            ]
        )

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
            for predicate, terms in self._nodes.get(subject, _UNDESCRIBED).items():
                if (
                    predicate != item.TYPE
                    and predicate != item.LABEL
                    and (values := self._names(terms, predicate))
                ):
                    name = read_as(predicate)
                    values += found.get(name, ())
                    found[name] = in_order(values) if len(values) > 1 else values
        return found

    def _names(self, terms: Terms, predicate: str) -> Values:
        """Return a `Value` with only a name, a class and an address for each of `terms` that has a text."""
        if len(terms) == 1 and terms[0][0] == '"':
            return _recurring_literals(predicate, terms)
        return tuple([value for term in terms if (value := self._named(term, predicate)).text])

    def _named(self, term: str, predicate: str, broader: Value | None = None) -> Value:
        """Return a term's `Value` with its name, class and address, and with `broader` as its parent."""
        about = self._nodes.get(term, _UNDESCRIBED)
        if label := term if term[0] == '"' else _label(about):
            text, language = _TEXTS[label]
        else:
            text, language = term[1:-1].removeprefix(PREFIXES["dcmitype"]) if term[0] == "<" else "", ""
        address = term[1:-1] if term[0] == "<" and not term.startswith(self._collection) else ""
        return Value(text, language, term, predicate, _kind(about.get(item.TYPE, ())), broader, address)

    def _value(self, term: str, predicate: str, below: Terms = ()) -> Value:
        """Return a term's whole `Value`. `below` are the narrower nodes from which the term was reached."""
        if term[0] == '"':
            return self._read.setdefault((term, predicate), Value(*_TEXTS[term], term, predicate))
        about = self._nodes.get(term, _UNDESCRIBED)
        broader, whole = about.get(_BROADER, ()), about.get(_PART_OF, ())
        if _BASIC.issuperset(about) and len(parents := broader + whole) < 2 and term not in self._mentions:
            link = _BROADER if broader else _PART_OF
            value = self._named(
                term, predicate, self._parent(parents[0], link, (*below, term)) if parents else None
            )
        else:
            facts = self.facts(term)
            above = in_order(value for name in _PARENTS for value in facts.get(name, ()))
            parent = self._parent(above[0].term, above[0].predicate, (*below, term)) if above else None
            value = self._named(term, predicate, parent)
            if not _DETAILS.isdisjoint(facts):
                value = _with_details(value, facts)
        # Cache nothing once a chain of parents has been cut, since the cut depends on the starting node.
        if not self._was_cut:
            self._read[term, predicate] = value
        return value

    def _parent(self, term: str, predicate: str, below: Terms) -> Value | None:
        """Return `term` as the parent of the last node in `below`, or None if it has no name or closes a loop."""
        if term in below or len(below) >= _MAX_LEVELS:
            self._was_cut = True
            return None
        value = self._read.get((term, predicate)) or self._value(term, predicate, below)
        return value if value.text and value.is_named else None


_TEXTS: Memo[str, tuple[str, str]] = Memo(lambda term: (text_of(term).strip(), language_of(term)))
"""The text and the language tag of each literal."""


def _label(about: Description) -> str:
    """Return the literal that names the node whose description is `about`, or '' if there is none."""
    for name in item.LABELS:
        # A literal sorts before an IRI and a blank node.
        if (labels := about.get(name)) and (first := min(labels))[0] == '"':
            return first
    return ""


@lru_cache(maxsize=256)
def _kind(classes: Terms) -> NodeKind:
    return next((kind for name, kind in _KINDS.items() if name in classes), "")


def _with_details(value: Value, facts: dict[str, Values]) -> Value:
    """Return a copy of `value` with the node's details, such as its variants, life dates and coordinates.

    `facts` is the node's result of `NodeReader.facts`.
    """
    schemes, matches, same, variants, names, roles, born, died, nationalities, ethnicities, *degrees = (
        facts.get(name, ()) for name in _DETAIL_NAMES
    )
    point = Coordinates(*[found[0].text if found else "" for found in degrees])
    return value._replace(
        scheme=min([scheme.iri for scheme in schemes if scheme.iri], default=""),
        same_as=tuple({link: None for match in matches + same if (link := match.iri or match.link)}),
        variants=variants,
        other_names=names,
        roles=roles,
        born=date_of(born[0]) if born else None,
        died=date_of(died[0]) if died else None,
        nationalities=nationalities,
        ethnicities=ethnicities,
        point=point if point.latitude and point.longitude else None,
    )
