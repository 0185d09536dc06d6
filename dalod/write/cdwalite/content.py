"""The CDWA Lite elements for style, subjects, notes, inscriptions, related works and rights."""

import re
from collections.abc import Iterable
from functools import cache

from dalod.core.languages import Language
from dalod.write.cdwalite.markup import each, element, terms, wrap
from dalod.write.work import Relation, Value, Values
from dalod.write.work.display_text import labelled, texts
from dalod.write.work.nodes import in_order, read_as

_RELATIONS = {
    "dcterms:relation": "related to",
    "dcterms:hasPart": "larger context for",
    "dcterms:source": "derived from",
    "cdwa:citation": "referenced by",
}


def style_terms(styles: Values) -> str:
    """Return the `styleWrap` element, which lists the work's styles."""
    return wrap("styleWrap", *terms("style", styles))


def subject_sets(subjects: Values, coverage: Values, places: Values) -> str:
    """Return the `indexingSubjectWrap` element, with the subjects, periods and places that the work is about.

    A term that has broader terms gets its own `indexingSubjectSet`, which lists the broadest first. All
    other terms share one set.
    """
    paths = [terms("subjectTerm", value.path) for value in subjects + coverage]
    paths += [terms("subjectTerm", place.path, type="geographicName") for place in places]
    sets = [[path[0] for path in paths if len(path) == 1], *[path for path in paths if len(path) > 1]]
    return wrap("indexingSubjectWrap", *[wrap("indexingSubjectSet", *found) for found in sets])


def notes(
    shown_descriptions: Values, descriptions: Values, provenance: Values, wording_language: Language
) -> str:
    """Return the `descriptiveNoteWrap` element, with the descriptions that are not inscriptions.

    A note such as 良好 ("good") means little without its label. So if a `dc:description` contains the note's
    text, that description is written instead.
    """
    shown = texts(shown_descriptions)
    more = [
        labelled(value, wording_language) for value in _not_in(shown, in_order(descriptions + provenance))
    ]
    sets = [wrap("descriptiveNoteSet", element("descriptiveNote", text)) for text in shown + more]
    return wrap("descriptiveNoteWrap", *sets)


def _not_in(shown: list[str], values: Iterable[Value]) -> list[Value]:
    """Return the `values` whose text occurs in none of the strings in `shown`."""
    return [value for value in values if not any(value.text in text for text in shown)]


def inscription_texts(inscriptions: Values) -> str:
    """Return the `inscriptionsWrap` element, with the texts that are written on the work."""
    return wrap("inscriptionsWrap", each("inscriptions", texts(inscriptions)))


def related_works(relations: tuple[Relation, ...]) -> str:
    """Return the `relatedWorksWrap` element, with the work's relations, citations and sources."""
    return wrap("relatedWorksWrap", *map(_related, relations))


def _related(relation: Relation) -> str:
    link = relation.target.link
    return wrap(
        "relatedWorkSet",
        element("linkRelatedWork", link) if link else "",
        element("relatedWorkRelType", _in_words(relation.property_name)),
        element("labelRelatedWork", relation.text) if relation.text != link else "",
    )


@cache
def _in_words(name: str) -> str:
    """Turn the name of a relation's property into plain words.

    >>> _in_words("dcterms:isPartOf"), _in_words("dcterms:hasVersion")
    ('part of', 'has version')
    """
    words = re.sub("[A-Z]", r" \g<0>", name.removeprefix("dcterms:")).lower().removeprefix("is ")
    return _RELATIONS.get(name, words)


def rights_statements(shown_rights: Values, rights: Values, rights_holders: Values) -> str:
    """Return a `rightsWork` element for each statement of rights, licence or rights holder."""
    shown = texts(shown_rights)
    more = [(value.text, read_as(value.predicate)) for value in _not_in(shown, rights + rights_holders)]
    return each("rightsWork", shown) + "".join(
        element("rightsWork", text, type="" if name == "dcterms:rights" else name.removeprefix("dcterms:"))
        for text, name in more
    )
