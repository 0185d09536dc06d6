"""The CDWA Lite elements for style, subjects, notes, inscriptions, related works and rights."""

import re
from collections.abc import Iterable
from functools import cache

from dalod.core.languages import Language
from dalod.core.memo import Memo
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
    alone: list[str] = []
    paths: list[str] = []
    for values, kind in ((subjects + coverage, ""), (places, "geographicName")):
        if values:
            alone += terms("subjectTerm", [value for value in values if not value.broader], type=kind)
            paths += [_SUBJECT_PATHS[value, kind] for value in values if value.broader]
    return wrap("indexingSubjectWrap", wrap("indexingSubjectSet", *alone), *paths)


def _subject_path(key: tuple[Value, str]) -> str:
    """Return the `indexingSubjectSet` of a term and its broader terms. `key` is the term and its `type`."""
    return wrap("indexingSubjectSet", *terms("subjectTerm", key[0].path, type=key[1]))


_SUBJECT_PATHS = Memo(_subject_path)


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
    address = element("linkRelatedWork", link) if link else ""
    label = element("labelRelatedWork", relation.text) if relation.text != link else ""
    return f"""
      <cdwalite:relatedWorkSet>{address}
        <cdwalite:relatedWorkRelType>{_in_words(relation.property_name)}</cdwalite:relatedWorkRelType>{label}
      </cdwalite:relatedWorkSet>"""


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
