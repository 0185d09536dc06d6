"""Look up CDWA categories and the names of Dublin Core elements in the bundled vocabularies."""

from collections.abc import Collection
from typing import NamedTuple

from dalod.core.dublin_core import DC
from dalod.core.messages import Text
from dalod.core.terms import iri, text_of
from dalod.write.vocabulary import name_of, vocabulary

_CATEGORY = iri("dalod:cdwaCategory")
_EXTENDS = iri("dalod:extendsCdwa")
_MEANT_BY = {
    "title": "title",
    "otherTitle": "alternative",
    "creator": "creator contributor",
    "Creation": "created date issued",
    "workType": "type",
    "measurement": "extent",
    "materialsDescription": "medium",
    "subjectTerm": "subject",
    "SubjectMatter": "coverage spatial temporal",
    "descriptiveNote": "description abstract tableOfContents",
    "repositoryNumber": "identifier",
    "OwnershipHistory": "provenance",
    "Copyright": "rights accessRights license rightsHolder",
    "RelatedWorks": "relation source isPartOf hasPart isVersionOf hasVersion isFormatOf hasFormat",
    "citation": "isReferencedBy",
}
_COUNTERPARTS = {
    iri(f"dcterms:{name}"): iri(f"cdwa:{term}") for term, names in _MEANT_BY.items() for name in names.split()
}
"""The CDWA term that corresponds to each `dcterms:` property."""


class Category(NamedTuple):
    """A CDWA category, with its number and name. `extension` is true if it goes beyond CDWA's definition."""

    number: str
    name: Text
    extension: bool


def categories_of(predicates: Collection[str]) -> tuple[Category, ...]:
    """Return the CDWA categories of the `cdwa:` properties among `predicates`.

    If there is no `cdwa:` property, return the categories that correspond to the `dcterms:` properties.
    """
    known = vocabulary("cdwa")
    own = [term for term in predicates if term in known]
    terms = own or dict.fromkeys(_COUNTERPARTS[term] for term in predicates if term in _COUNTERPARTS)
    return tuple(
        Category(text_of(number), name_of(term), "true" in map(text_of, known[term].get(_EXTENDS, ())))
        for term in terms
        for number in known[term].get(_CATEGORY, ())
    )


def element_names() -> dict[str, tuple[str, ...]]:
    """Return each Dublin Core element's two Chinese names: the CNS standard's, and the union catalogue's."""
    known, names = vocabulary("dc"), (iri("dalod:cnsName"), iri("dalod:catalogueName"))
    return {element: tuple(text_of(known[term][name][0]) for name in names) for element, term in DC.items()}
