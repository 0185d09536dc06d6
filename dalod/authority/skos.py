"""Read the concepts of a SKOS file, for authorities and for code lists."""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from dalod.authority.entries import Entry
from dalod.core.item import TYPE
from dalod.core.terms import FORBIDDEN, Description, Nodes, iri, language_of, text_of
from dalod.read.rdf.triples import parse_file

PREFERRED = iri("skos:prefLabel")
SCHEME = iri("skos:ConceptScheme")
_NOT_CONCEPTS = {SCHEME, iri("skos:Collection"), iri("skos:OrderedCollection")}


class Concept(NamedTuple):
    """A subject of a SKOS file that has a preferred label."""

    term: str
    """The concept's IRI or blank node, as an N-Triples term."""
    about: Description

    def label(self, language: str) -> str:
        """Return the literal of the preferred label in `language`, or else of the first preferred label."""
        labels = self.about[PREFERRED]
        return next((each for each in labels if language_of(each) == language), labels[0])

    def values(self, *names: str) -> tuple[str, ...]:
        """Return the concept's values of the properties with these prefixed names, as N-Triples terms."""
        return tuple(value for name in names for value in self.about.get(iri(name), ()))

    def texts(self, *names: str) -> tuple[str, ...]:
        """Return the texts or addresses of the concept's values of the properties with these prefixed names."""
        return tuple(map(text_of, self.values(*names)))


def read_skos(path: Path) -> tuple[dict[str, Concept], Nodes]:
    """Read a SKOS file, and return (its concepts keyed by N-Triples term, its whole graph).

    Any subject with a preferred label counts as a concept.
    """
    nodes = parse_file(path)
    return {term: Concept(term, about) for term, about in nodes.items() if PREFERRED in about}, nodes


def last_part(term: str) -> str:
    """Return the last part of an IRI that is given as an N-Triples term.

    >>> last_part("<https://example.org/codes#paper>")
    'paper'
    """
    return unquote(re.split("[/#]", text_of(term).rstrip("/#"))[-1])


def skos_entries(path: Path, language: str) -> tuple[list[Entry], str]:
    """Return the concepts of a SKOS file as entries, and the language tag of their names.

    That language is `language`, or else the commonest among the preferred labels. An entry's id is its
    notation, or else the last part of its IRI. Where entries would share an id, each has its whole IRI.
    """
    concepts = {
        term: concept
        for term, concept in read_skos(path)[0].items()
        if term[0] == "<" and _NOT_CONCEPTS.isdisjoint(concept.about.get(TYPE, ()))
    }
    tags = Counter(language_of(label) for each in concepts.values() for label in each.about[PREFERRED])
    language = language or max(tags, key=tags.__getitem__, default="")
    short = {term: _first(each, "skos:notation") or last_part(term) for term, each in concepts.items()}
    uses = Counter(short.values())
    ids = {term: id if id and uses[id] == 1 else text_of(term) for term, id in short.items()}
    above = {child: term for term, each in concepts.items() for child in each.values("skos:narrower")}

    def entry(concept: Concept) -> Entry:
        parents = (*concept.values("skos:broader"), above.get(concept.term, ""))
        labels = (each for each in concept.about[PREFERRED] if language_of(each) != language)
        return Entry(
            ids[concept.term],
            _clean(concept.label(language)),
            tuple(filter(None, map(_clean, concept.values("skos:altLabel")))),
            _first(concept, "cdwa:birthDate"),
            _first(concept, "cdwa:deathDate"),
            next((ids[term] for term in parents if term in ids), ""),
            _first(concept, "geo:lat"),
            _first(concept, "geo:long"),
            concept.texts("skos:exactMatch", "owl:sameAs"),
            tuple((language_of(each), _clean(each)) for each in labels),
            text_of(concept.term),
        )

    return list(map(entry, concepts.values())), language


def _first(concept: Concept, name: str) -> str:
    """Return the text of a concept's first value of the property with a prefixed `name`, or ''."""
    return next(map(_clean, concept.values(name)), "")


def _clean(term: str) -> str:
    """Return a literal's text without surrounding spaces, and without the characters that XML forbids."""
    return FORBIDDEN.sub("", text_of(term)).strip()
