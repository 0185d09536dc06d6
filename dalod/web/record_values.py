"""Find the display name and the link address of each RDF term in a record's public graph."""

from collections.abc import Sequence
from typing import NamedTuple

from dalod.core import item
from dalod.core.bundled import bundled
from dalod.core.dublin_core import DC
from dalod.core.languages import Language, match_language
from dalod.core.terms import PREFIXES, datatype_of, iri, language_of, text_of
from dalod.store.public_view import PublicView, Record
from dalod.store.search.link_entry import FACETS, ROLE_OF, key_of, labels_of, number_of
from dalod.store.search.link_index import LinkedNode, name_in
from dalod.web.addresses import Addresses
from dalod.web.node_names import type_label
from dalod.web.record_display import RecordDisplay
from dalod.write.vocabulary import vocabulary

VARIANT = iri("skos:altLabel")

_CODE_LISTS = "<https://w3id.org/dalod/codes/"
_CONCEPT, _DEFINITION, _EDTF = iri("skos:Concept"), iri("skos:definition"), iri("edtf:EDTF")
_TITLES = {iri("dcterms:title"), DC["title"]}
_ELEMENT_ROLES = {DC["creator"]: "maker", DC["subject"]: "about"}


class Linked(NamedTuple):
    """One of a record's makers, subjects, materials or places."""

    role: str
    term: str
    node: LinkedNode


class RecordValues:
    """The names and addresses of the terms in one record's public graph, in one language."""

    def __init__(self, view: PublicView, record: Record, addresses: Addresses, language: Language) -> None:
        self._view = view
        self._addresses = addresses
        self.language = language
        self.graph = record.graph()
        self.subject = next(iter(self.graph))
        self.about = self.graph[self.subject]
        self._records: dict[str, Record | None] = {}
        keys = {(role, term): key_of(term, self.graph) for role, term in self._facet_values()}
        wanted = {*keys.values(), *(term[1:-1] for term in self.graph)}
        self._nodes = {node.iri: node for node in view.links.nodes(map(number_of, wanted)).values()}
        """The link index's entries for the graph's nodes and for the item's facet values, by IRI."""
        self.linked = [
            Linked(role, term, node)
            for (role, term), key in keys.items()
            if (node := self._nodes.get(key)) and node.kind != "item" and not self.is_dead_link(term)
        ]
        """The record's makers, subjects, materials and places that have a page."""
        self._pages = {each.term: each.node.iri for each in self.linked}

    def record(self, term: str) -> Record | None:
        """Return the record or tombstone whose IRI is `term`, or None if `term` is anything else."""
        if term not in self._records:
            may_be_item = term[0] == "<" and (term not in self.graph or _TITLES & self.graph[term].keys())
            self._records[term] = self._view.find(term[1:-1]) if may_be_item else None
        return self._records[term]

    def is_dead_link(self, term: str) -> bool:
        """Return whether `term` is the IRI of a local item that is missing, withheld or deleted."""
        if record := self.record(term):
            return not record.packed
        return term not in self.graph and term.startswith(f"<{self._view.base}") and "/item/" in term

    def name(self, term: str) -> str:
        """Return the text to show for a term: a record's title, a node's name, or a literal's text."""
        if term[0] == '"':
            text = text_of(term)
            return text.replace("..", "").replace("/", " – ").strip() if _is_interval(term) else text
        if record := self.record(term):
            return RecordDisplay(record).title
        if term[1:].startswith(PREFIXES["dcmitype"]):
            return type_label(term[1:-1], self.language)
        labels = labels_of(self.graph.get(term, {}))
        return self.translation(term) or (name_in(labels, self.language) if labels else text_of(term))

    def translation(self, term: str) -> str:
        """Return a concept's name in the visitor's language, or '' if it has none or `term` is no concept."""
        about = self.graph.get(term, {})
        if _CONCEPT not in about.get(item.TYPE, ()):
            return ""
        for label in (*labels_of(about), *about.get(VARIANT, ()), *_bundled_names(term)):
            if (tag := language_of(label)) and match_language(tag) == self.language:
                return text_of(label)
        return ""

    def address(self, term: str) -> str:
        """Return the URL to link an RDF term to, or '' if the term has no page.

        The URL is on this site, unless the term is an external resource with a web address, such as a
        licence.
        """
        if term in self._pages:
            return self._addresses.of(self._pages[term])
        if record := self.record(term):
            return self._addresses.of(record.iri)
        node = self._nodes.get(term[1:-1]) if term in self.graph else None
        if not node or "#node-" in term:
            return ""
        if node.kind in ("agent", "place", "term", "level"):
            return self._addresses.of(node.iri)
        is_outside = node.iri.startswith(("http://", "https://")) and not node.iri.startswith(self._view.base)
        return node.iri if is_outside else ""

    def _facet_values(self) -> list[tuple[str, str]]:
        """Return (role, term) for each of the item's makers, subjects, materials and places."""
        about = self.about
        values = [(role, term) for name, role in ROLE_OF.items() for term in about.get(name, ())]
        roles = dict(values)
        for name, role in _ELEMENT_ROLES.items():
            values += [(role, term) for term in about.get(name, ()) if role not in roles]
        return [(role, term) for role, term in dict.fromkeys(values) if role in FACETS]


def _is_interval(term: str) -> bool:
    return "/" in text_of(term) and datatype_of(term) == _EDTF


def _bundled_names(term: str) -> Sequence[str]:
    """Return a tuple of the English name literals of `term`, or () if it is not in a bundled code list.

    The code lists store the English name as `skos:definition`, which is not copied into records' graphs.
    """
    name = term.removeprefix(_CODE_LISTS).partition("/")[0]
    is_bundled = term.startswith(_CODE_LISTS) and name in bundled("vocab")
    return vocabulary(name).get(term, {}).get(_DEFINITION, ()) if is_bundled else ()
