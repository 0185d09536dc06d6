"""Code lists, from a SKOS file."""

import re
from pathlib import Path
from urllib.parse import unquote

from dalod.graphs import Node
from dalod.item import LABEL, TYPE
from dalod.model import MappingError, Position, SourceError
from dalod.names import fold
from dalod.read.triples import parse_file
from dalod.terms import iri, text_of

CodeList = dict[str, Node]
"""A list's concepts, by each folded spelling."""

_IN_SCHEME = iri("skos:inScheme")
_PREFERRED = iri("skos:prefLabel")
_SPELLINGS = (iri("skos:altLabel"), iri("skos:notation"), _PREFERRED)


def load_code_lists(path: Path) -> dict[str, CodeList]:
    """By the last part of each scheme's IRI."""
    try:
        nodes = parse_file(path)
    except SourceError as error:
        raise MappingError(error.text, error.position) from None
    except OSError as error:
        raise MappingError(f"the code lists cannot be read: {error.strerror}.", Position(str(path))) from None
    schemes = (term for term, about in nodes.items() if iri("skos:ConceptScheme") in about.get(TYPE, ()))
    lists: dict[str, CodeList] = {_name(scheme): {} for scheme in schemes}
    concepts = {term: about for term, about in nodes.items() if term[0] == "<" and _PREFERRED in about}
    # A preferred label wins over another concept's alternative one.
    for predicate in _SPELLINGS:
        for term, about in concepts.items():
            for scheme in about.get(_IN_SCHEME, ()):
                node = (
                    term,
                    {TYPE: (iri("skos:Concept"),), LABEL: about[_PREFERRED], _IN_SCHEME: about[_IN_SCHEME]},
                )
                spellings = (fold(text_of(label)) for label in about.get(predicate, ()))
                lists.setdefault(_name(scheme), {}).update(dict.fromkeys(spellings, node))
    return lists


def _name(scheme: str) -> str:
    return unquote(re.split("[/#]", text_of(scheme).rstrip("/#"))[-1])
