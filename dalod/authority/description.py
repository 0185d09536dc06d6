"""Give an authority's entry its IRI and its published description, which are the same in every collection."""

from functools import lru_cache

from dalod import dates
from dalod.authority.entries import Authority, Entry, ancestors
from dalod.core.iris import path_segment
from dalod.core.item import LABEL, TYPE
from dalod.core.terms import Description, Nodes, iri, language_suffix, literal
from dalod.dates.literals import date_term

ENTRY_CLASSES = {
    "agent": iri("dcterms:Agent"),
    "place": iri("dcterms:Location"),
    "term": iri("skos:Concept"),
}
BORN, DIED = iri("cdwa:birthDate"), iri("cdwa:deathDate")

_VARIANT, _BROADER, _SAME = iri("skos:altLabel"), iri("skos:broader"), iri("skos:exactMatch")
_LATITUDE, _LONGITUDE = iri("geo:lat"), iri("geo:long")
_DECIMAL = "^^" + iri("xsd:decimal")


def entry_iri(base: str, authority: Authority, entry: Entry) -> str:
    """Return an entry's IRI, without angle brackets. `base` ends in `/` or `:`.

    >>> entry_iri("https://example.org/", Authority("people", "agent", {}), Entry("P 1", "王明"))
    'https://example.org/authority/people/P%201'
    """
    return entry.iri or f"{base}authority/{path_segment(authority.name)}/{path_segment(entry.id)}"


def entry_nodes(base: str, authority: Authority, entry: Entry) -> Nodes:
    """Return the published RDF descriptions of an entry and then of its ancestors, keyed by IRI."""
    return EntryDescriber(base, authority).nodes(entry)


@lru_cache(maxsize=1 << 14)
def life_date(text: str) -> tuple[tuple[str, ...], dates.Reading]:
    """Parse a date of birth or death, and return (a tuple with its one RDF literal, the parser's reading).

    The tuple is empty if `text` gives no date, as with 不詳.
    """
    reading = dates.parse(text)
    return () if reading.empty else (date_term(text, reading),), reading


class EntryDescriber:
    """A builder of the RDF descriptions of one authority's entries, under one base IRI."""

    def __init__(self, base: str, authority: Authority) -> None:
        self._authority = authority
        self._prefix = f"<{base}authority/{path_segment(authority.name)}/"
        self._classes = (ENTRY_CLASSES[authority.type],)
        self._language = language_suffix(authority.language)

    def term(self, entry: Entry) -> str:
        """Return an entry's IRI, as an N-Triples term."""
        return f"<{entry.iri}>" if entry.iri else f"{self._prefix}{path_segment(entry.id)}>"

    def nodes(self, entry: Entry) -> Nodes:
        """Return the published RDF descriptions of an entry and then of its ancestors, keyed by IRI."""
        return {self.term(each): self.describe(each) for each in (entry, *ancestors(self._authority, entry))}

    def describe(self, entry: Entry) -> Description:
        """Return the RDF description that is published for an entry. The entry's `notes` are never included.

        It has one `rdfs:label`. Its variants are `skos:altLabel`s without a language tag, and its names in
        other languages are `skos:altLabel`s with one.
        """
        label = literal(entry.name, self._language)
        others = [literal(name) for name in entry.also if name != entry.name]
        for tag, name in entry.labels:
            if name == entry.name and entry.iri and tag != self._authority.language:
                # A SKOS concept without a label in the authority's language keeps its label's language tag.
                label = literal(name, language_suffix(tag))
            else:
                others.append(literal(name, language_suffix(tag)))
        about: Description = {TYPE: self._classes, LABEL: (label,)}
        if others:
            about[_VARIANT] = tuple(dict.fromkeys(others))
        if entry.born and (born := life_date(entry.born)[0]):
            about[BORN] = born
        if entry.died and (died := life_date(entry.died)[0]):
            about[DIED] = died
        if entry.parent and (parent := self._authority.entries.get(entry.parent)):
            about[_BROADER] = (self.term(parent),)
        if entry.same_as:
            about[_SAME] = tuple({f"<{address}>": None for address in entry.same_as})
        if entry.latitude and entry.longitude:
            about[_LATITUDE] = (literal(entry.latitude, _DECIMAL),)
            about[_LONGITUDE] = (literal(entry.longitude, _DECIMAL),)
        for address, text in entry.details:
            predicate = f"<{address}>"
            about[predicate] = tuple(dict.fromkeys((*about.get(predicate, ()), literal(text))))
        return about
