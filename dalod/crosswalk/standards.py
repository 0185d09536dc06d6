"""Numbers and names from the bundled vocabularies."""

from collections.abc import Iterable
from typing import NamedTuple

from dalod.elements import DC
from dalod.model import Text
from dalod.terms import iri, text_of
from dalod.write.vocabulary import name_of, vocabulary

_CATEGORY = iri("dalod:cdwaCategory")
_EXTENDS = iri("dalod:extendsCdwa")


class Category(NamedTuple):
    number: str
    name: Text
    extension: bool


def categories_of(predicates: Iterable[str]) -> tuple[Category, ...]:
    known = vocabulary("cdwa")
    return tuple(
        Category(text_of(number), name_of(term), "true" in map(text_of, known[term].get(_EXTENDS, ())))
        for term in predicates
        for number in known.get(term, {}).get(_CATEGORY, ())
    )


def element_names() -> dict[str, tuple[str, ...]]:
    """Each element's name in the CNS standard, and in the union catalogue."""
    known, names = vocabulary("dc"), (iri("dalod:cnsName"), iri("dalod:catalogueName"))
    return {element: tuple(text_of(known[term][name][0]) for name in names) for element, term in DC.items()}
