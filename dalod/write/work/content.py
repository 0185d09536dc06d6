"""Read a work's subjects, places, descriptions and relations."""

from collections.abc import Sequence
from typing import Any

from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import abbreviate
from dalod.write.work.batch import ValuesColumn, WorkBatch, by_distinct, concatenated, without_labels
from dalod.write.work.display_text import joined, texts, unlabelled
from dalod.write.work.model import Relation, Values
from dalod.write.work.nodes import NodeReader

_RELATIONS = (*(abbreviate(term) for term, name in ELEMENT_OF.items() if name == "relation"), "cdwa:citation")
_DESCRIPTIONS = ("dcterms:description", "dcterms:abstract", "dcterms:tableOfContents")
_CITED = {
    # Translators: a book's title, and the page on which a work appears.
    "cdwa:citedPage": pgettext("CDWA Lite", "{title}, p. {number}"),
    # Translators: a book's title, and the number of the plate that shows a work.
    "cdwa:citedNumber": pgettext("CDWA Lite", "{title}, no. {number}"),
}


def read_subjects(batch: WorkBatch) -> dict[str, Sequence[Any]]:
    """Return the columns of what the works are about, of their styles, and of their places."""
    made, found = batch.values("cdwa:creationPlace"), batch.values("cdwa:discoveryPlace")
    located = concatenated(made, found)
    styles = batch.values("cdwa:style", like="subject")
    covered = batch.values("dcterms:coverage", "dcterms:temporal", like="coverage")
    places = batch.values("dcterms:spatial", like="coverage")
    shown = batch.extra_shown("coverage", concatenated(covered, places, located))
    coverage = by_distinct(_coverage, covered, concatenated(places, located), shown)
    return {
        "subjects": _except(batch.clean_or_shown("subject", "dcterms:subject"), located, styles),
        "coverage": _except(coverage, located, styles),
        "places": _except(places, located, [()] * len(places)),
        "styles": styles,
        "creation_places": made,
        "discovery_places": found,
    }


def _coverage(covered: Values, places: Values, shown: Values) -> Values:
    """Return the coverage values `covered`, or else the `dc:coverage` values `shown` without their labels.

    `shown` is not used if the record has `places`.
    """
    return covered if covered or places else without_labels(shown)


def _except(column: ValuesColumn, located: ValuesColumn, styles: ValuesColumn) -> ValuesColumn:
    """Return `column` without each record's `located` places, and without the texts of its `styles`."""

    def kept(values: Values, places: Values, styled: Values) -> Values:
        terms, names = {place.term for place in places}, texts(styled)
        return tuple(value for value in values if value.term not in terms and value.text not in names)

    return by_distinct(kept, column, located, styles) if any(located) or any(styles) else column


def read_descriptions(batch: WorkBatch) -> dict[str, Sequence[Any]]:
    """Return the columns of the works' descriptions, inscriptions and provenance."""
    inscriptions = batch.values("cdwa:inscription", like="description")
    provenance = batch.values("dcterms:provenance", like="description")
    clean = batch.values(*_DESCRIPTIONS, like="description")
    extra = by_distinct(
        _other_than, batch.extra_shown("description", clean), concatenated(inscriptions, provenance)
    )
    return {
        "descriptions": concatenated(clean, by_distinct(without_labels, extra)),
        "shown_descriptions": by_distinct(_other_than, batch.shown("description"), inscriptions),
        "inscriptions": inscriptions,
        "provenance": provenance,
    }


def _other_than(shown: Values, known: Values) -> Values:
    """Return the values in `shown` whose text, with or without its label, is that of none of `known`."""
    if not known:
        return shown
    said = texts(known)
    return tuple(value for value in shown if value.text not in said and unlabelled(value.text) not in said)


def read_relations(batch: WorkBatch, languages: Sequence[Language]) -> Sequence[tuple[Relation, ...]]:
    """Return each work's relations, citations and sources. `languages` is for the wording of a cited page."""
    clean = [(name, batch.values(name, like="relation")) for name in _RELATIONS]
    extra = batch.extra_shown("relation", concatenated(*(column for _, column in clean)))
    named = [
        *clean,
        ("dcterms:relation", extra),
        ("dcterms:source", batch.clean_or_shown("source", "dcterms:source")),
    ]
    return concatenated(
        [()] * len(languages),
        *(
            by_distinct(_relations, [name] * len(column), column, batch.readers, languages)
            for name, column in named
            if any(column)
        ),
    )


def _relations(name: str, targets: Values, reader: NodeReader, language: Language) -> tuple[Relation, ...]:
    """Return one record's relations of the property `name`."""
    found = []
    for target in targets:
        text = " > ".join([level.text for level in target.path])
        facts = reader.facts(target.term) if target.kind != "level" else {}
        for part, wording in _CITED.items():
            if part in facts:
                text = wording.say(language).format(title=text, number=joined(texts(facts[part]), language))
        is_shown = name == "dcterms:relation" and target.property_name == "dc:relation"
        found.append(Relation(name, without_labels((target,))[0] if is_shown else target, text))
    return tuple(found)
