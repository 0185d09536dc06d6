"""The CDWA Lite elements for style, subjects, notes, inscriptions, related works and rights."""

import re

from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES, abbreviate, iri
from dalod.write.cdwalite.identity import WEB_ADDRESS, terms
from dalod.write.cdwalite.markup import Lines, each, element, wrap
from dalod.write.cdwalite.work import Work, WorkValue, unlabelled
from dalod.write.vocabulary import name_of


def _in_words(name: str) -> str:
    """Turn the name of a relation's property into plain words.

    >>> _in_words("dcterms:isPartOf"), _in_words("dcterms:hasVersion")
    ('part of', 'has version')
    """
    return re.sub("[A-Z]", r" \g<0>", name.removeprefix("dcterms:")).lower().removeprefix("is ")


_RELATIONS = {
    **{
        abbreviate(term): _in_words(abbreviate(term))
        for term, name in ELEMENT_OF.items()
        if name == "relation"
    },
    "dcterms:relation": "related to",
    "dcterms:hasPart": "larger context for",
    "cdwa:citation": "referenced by",
}
_NOTES = ("dcterms:description", "dcterms:abstract", "dcterms:tableOfContents", "dcterms:provenance")
_RIGHTS = ("rights", "accessRights", "license", "rightsHolder")
# Translators: a note in a CDWA Lite record, such as "Condition: good".
_LABELLED = pgettext("CDWA Lite", "{label}: {note}")
_CITED = {
    # Translators: a book's title, and the page on which a work appears.
    "cdwa:citedPage": pgettext("CDWA Lite", "{title}, p. {number}"),
    # Translators: a book's title, and the number of the plate that shows a work.
    "cdwa:citedNumber": pgettext("CDWA Lite", "{title}, no. {number}"),
}


def styles(work: Work) -> Lines:
    """Return the `styleWrap` element, which lists the work's styles."""
    return wrap("styleWrap", *terms(work, "style", work.values("cdwa:style", like="subject")))


def subjects(work: Work) -> Lines:
    """Return the `indexingSubjectWrap` element, with the subjects, periods and places that the work is about.

    A term that has broader terms gets its own `indexingSubjectSet`, which lists the broadest first. All
    other terms share one set.
    """
    located = {value.term for value in work.values("cdwa:creationPlace", "cdwa:discoveryPlace")}
    styled = work.texts("cdwa:style")
    covered = work.values("dcterms:coverage", "dcterms:temporal", like="coverage")
    places = work.values("dcterms:spatial", like="coverage")
    if not (covered or places or located):
        covered = work.clean_or_shown("coverage")
    about = [
        value
        for value in work.clean_or_shown("subject", "dcterms:subject") + covered
        if value.text not in styled
    ]
    paths = [
        terms(work, "subjectTerm", work.path(value), type=kind)
        for kind, values in (("", about), ("geographicName", places))
        for value in values
        if value.term not in located
    ]
    sets = [[path[0] for path in paths if len(path) == 1], *(path for path in paths if len(path) > 1)]
    return wrap("indexingSubjectWrap", *(wrap("indexingSubjectSet", *found) for found in sets))


def notes(work: Work) -> Lines:
    """Return the `descriptiveNoteWrap` element, with the descriptions that are not inscriptions.

    A note such as 良好 ("good") means little without its label. So if a `dc:description` contains the note's
    text, that description is written instead.
    """
    inscribed = work.texts("cdwa:inscription")
    shown = [
        text
        for text in work.shown("description")
        if text not in inscribed and unlabelled(text) not in inscribed
    ]
    more = [_labelled(work, value) for value in _not_mentioned(shown, work.values(*_NOTES))]
    return wrap(
        "descriptiveNoteWrap",
        *(wrap("descriptiveNoteSet", element("descriptiveNote", text)) for text in shown + more),
    )


def _not_mentioned(shown: list[str], values: list[WorkValue]) -> list[WorkValue]:
    """Return the `values` whose text occurs in none of the strings in `shown`."""
    return [value for value in values if not any(value.text in text for text in shown)]


def _labelled(work: Work, value: WorkValue) -> str:
    """Return a note's text, prefixed with its property's label, as in "Condition: good".

    Only a `cdwa:` property other than `cdwa:descriptiveNote` adds a label.
    """
    if value.predicate == iri("cdwa:descriptiveNote") or not value.predicate.startswith(PREFIXES["cdwa"], 1):
        return value.text
    label = name_of(value.predicate).say(work.language)
    return _LABELLED.say(work.language).format(label=label[0].upper() + label[1:], note=value.text)


def inscriptions(work: Work) -> Lines:
    """Return the `inscriptionsWrap` element, with the texts that are written on the work."""
    return wrap("inscriptionsWrap", each("inscriptions", work.texts("cdwa:inscription", like="description")))


def related_works(work: Work) -> Lines:
    """Return the `relatedWorksWrap` element, with the work's relations, citations and sources."""
    found = [
        (kind, value) for name, kind in _RELATIONS.items() for value in work.values(name, like="relation")
    ]
    found += [("related to", value) for value in work.extra_shown("relation", [value for _, value in found])]
    found += [("derived from", value) for value in work.clean_or_shown("source", "dcterms:source")]
    return wrap("relatedWorksWrap", *(_related(work, kind, value) for kind, value in found))


def _related(work: Work, kind: str, value: WorkValue) -> Lines:
    link = work.address(value) or (value.text if WEB_ADDRESS.fullmatch(value.text) else "")
    label = " > ".join(level.text for level in work.path(value))
    for name, wording in _CITED.items():
        if value.term and (cited := work.joined(work.texts(name, of=value.term))):
            label = wording.say(work.language).format(title=label, number=cited)
    return wrap(
        "relatedWorkSet",
        each("linkRelatedWork", [link]),
        element("relatedWorkRelType", kind),
        each("labelRelatedWork", [label] if label != link else []),
    )


def rights(work: Work) -> Lines:
    """Return a `rightsWork` element for each statement of rights, licence or rights holder."""
    shown = work.shown("rights")
    return each("rightsWork", shown) + [
        line
        for name in _RIGHTS
        for value in _not_mentioned(shown, work.values(f"dcterms:{name}"))
        for line in element("rightsWork", value.text, type="" if name == "rights" else name)
    ]
