"""EDM's `edm:ProvidedCHO`, which describes the object itself."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain
from operator import attrgetter
from typing import TypeVar

from dalod.core.dublin_core import DC, dcmi_type
from dalod.core.graphs import Graphs, Terms
from dalod.core.languages import Language
from dalod.core.memo import Memo
from dalod.core.terms import iri, text_of
from dalod.rights import licence_of
from dalod.write.edm.entities import Entities, Statements, dcmi_type_concept, linked, texts
from dalod.write.edm.language_codes import LANGUAGE_CODES
from dalod.write.edm.markup import literal, part_of, reference, resource
from dalod.write.vocabulary import lineage
from dalod.write.work import Date, Relation, Value, Values, Work, by_distinct
from dalod.write.work.display_text import joined, labelled

T = TypeVar("T")

_EDM_TYPES = {
    "MovingImage": "VIDEO",
    "Sound": "SOUND",
    "Text": "TEXT",
    "StillImage": "IMAGE",
    "Image": "IMAGE",
    "PhysicalObject": "IMAGE",
}
"""The `edm:type` for each DCMI type. If an item has several types, the first in this table is used."""
_DATE_TAGS = {
    "dcterms:created": "dcterms:created",
    "dcterms:issued": "dcterms:issued",
    "dcterms:date": "dc:date",
}
_RELATION_TAGS = {
    "dcterms:relation": "dc:relation",
    "dcterms:source": "dc:source",
    "cdwa:citation": "dcterms:isReferencedBy",
}
"""The EDM element of each `Relation.property_name` that EDM does not have under that name."""
_ACCESS = iri("dcterms:accessRights")
_TYPE_NAME = re.compile(r"(?:型式：)?(\w+|\w+ (?:Image|Object))", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d]")


def edm_types(graphs: Graphs) -> Sequence[str]:
    """Return each item's `edm:type`, or '' for an item that has none.

    As in `shapes/edm.ttl`, it comes from the IRI of a DCMI type, or else from a text that names a DCMI type,
    such as `型式：文字`. A term in a museum's own list of categories is never used, whatever its label.
    """
    return by_distinct(_edm_type, graphs.column(iri("dcterms:type")), graphs.column(DC["type"]))


def _edm_type(types: Terms, shown: Terms) -> str:
    """Return one item's `edm:type` or '', given its values of `dcterms:type` and of `dc:type`."""
    named = [dcmi_type(name[1]) for term in types + shown if (name := _TYPE_NAME.fullmatch(text_of(term)))]
    for terms in (types, named):
        for type_name, edm_type in _EDM_TYPES.items():
            if iri(f"dcmitype:{type_name}") in terms:
                return edm_type
    return ""


def provided_objects(
    works: Sequence[Work], iris: Sequence[str], types: Sequence[str]
) -> Iterator[Statements]:
    """Yield the `edm:ProvidedCHO` of each of `works`, given the works' IRIs and their `edm:type`s."""

    def column(write: Callable[..., T], *members: str) -> Sequence[T]:
        return by_distinct(write, *(list(map(attrgetter(member), works)) for member in members))

    plain: list[Sequence[str]] = [
        column(_titles, "titles", "other_titles"),
        column(_identifiers, "repository_numbers", "identifiers"),
        list(map(_descriptions, works)),
        column(_extent_and_formats, "size_text", "media_types"),
        column(_languages, "languages"),
        column(_coverage, "coverage"),
        column(_other_dates, "other_dates"),
        column(_provenance, "provenance", "wording_language"),
        column(_relations, "relations"),
        column(_rights, "rights", "rights_holders"),
    ]
    linking: list[Sequence[Statements]] = [
        column(_creators, "creators", "creator_descriptions"),
        column(partial(linked, "dc:contributor", "agent"), "contributors"),
        column(partial(linked, "dc:publisher", "agent"), "publishers"),
        list(map(_date, column(_date_parts, "date"), iris)),
        column(_types, "dcmi_types", "types", "classifications"),
        column(_materials, "materials", "techniques", "materials_text", "wording_language"),
        column(_places, "creation_places", "discovery_places", "places"),
        # This comes last, since it ends with `edm:hasMet`, which the schema wants after Dublin Core.
        column(_subjects, "subjects", "styles"),
    ]
    rows = zip(iris, types, map("".join, zip(*plain, strict=True)), zip(*linking, strict=True), strict=True)
    for address, edm_type, text, statements in rows:
        links, entities = zip(*statements, strict=True)
        properties = f"{text}{''.join(links)}    <edm:type>{edm_type}</edm:type>\n"
        yield Statements(resource("edm:ProvidedCHO", address, properties), tuple(chain(*entities)))


def _together(*parts: Statements) -> Statements:
    """Return several `Statements` as one."""
    return Statements(
        "".join([part.text for part in parts]), tuple(chain(*[part.entities for part in parts]))
    )


def _titles(titles: Values, others: Values) -> str:
    """Return the first title in each language as `dc:title`, and all other titles as `dcterms:alternative`."""
    if len(titles) == 1 and not others:
        return literal("dc:title", titles[0].text, titles[0].language)
    first = {title.language: title for title in reversed(titles or others)}
    main = tuple(title for title in titles or others if first[title.language] is title)
    used = {title.text for title in main}
    alternatives = tuple(title for title in titles + others if title.text not in used)
    return texts("dc:title", main) + texts("dcterms:alternative", alternatives)


def _identifiers(numbers: Values, identifiers: Values) -> str:
    """Return each distinct identifier, without a language."""
    return "".join({literal("dc:identifier", value.text): None for value in numbers + identifiers})


def _descriptions(work: Work) -> str:
    """Return a work's descriptions and inscriptions as `dc:description`, except notes on its condition."""
    notes = tuple(
        [note for note in work.descriptions + work.inscriptions if not _is_condition(note.predicate)]
    )
    if not (notes or work.titles or work.other_titles):
        # EDM requires a title or a description, so a text that is also the provenance is repeated.
        notes = work.shown_descriptions
    return _notes("dc:description", notes, work.wording_language) if notes else ""


@lru_cache(maxsize=256)
def _is_condition(predicate: str) -> bool:
    """Return whether `predicate` is `cdwa:condition` or refines it."""
    return iri("cdwa:condition") in lineage(predicate)


def _provenance(notes: Values, language: Language) -> str:
    return _notes("dcterms:provenance", notes, language)


def _notes(tag: str, notes: Values, language: Language) -> str:
    """Return the element `tag` for each of `notes`, with a label in `language` such as `Condition:`."""
    return "".join({literal(tag, labelled(note, language), note.language): None for note in notes})


def _extent_and_formats(size: str, media_types: tuple[str, ...]) -> str:
    return literal("dcterms:extent", size) + "".join([literal("dc:format", each) for each in media_types])


def _languages(languages: Values) -> str:
    """Return a work's languages, each as its ISO 639 code if `LANGUAGE_CODES` has its name."""
    codes = (LANGUAGE_CODES.get(language.text.lower(), language.text) for language in languages)
    return "".join({literal("dc:language", code): None for code in codes})


def _coverage(values: Values) -> str:
    """Return a work's periods as `dcterms:temporal`, and its other coverage as `dc:coverage`."""
    periods = tuple(value for value in values if value.is_period)
    others = tuple(value for value in values if not value.is_period)
    return texts("dcterms:temporal", periods) + texts("dc:coverage", others)


def _other_dates(dates: tuple[Date, ...]) -> str:
    """Return those of `dates` that date the work itself. A date of acquisition, for example, is left out."""
    tagged = ((_DATE_TAGS.get(date.property_name), date) for date in dates)
    return "".join([literal(tag, date.edtf or date.text) for tag, date in tagged if tag])


def _date_parts(date: Date | None) -> tuple[str, str, str]:
    """Return the tag name of a work's date, its XML element, and the XML inside its `edm:TimeSpan`.

    The last is '' unless the date has a first or last day, and its text adds to its EDTF form, as `清乾隆` does.
    """
    if not date:
        return "", "", ""
    tag = _DATE_TAGS.get(date.property_name, "dc:date")
    span = literal("edm:begin", date.earliest) + literal("edm:end", date.latest)
    says_more = span and date.text and (not date.edtf or _LETTER.search(date.text))
    properties = literal("skos:prefLabel", date.text) + span + literal("skos:notation", date.edtf)
    return tag, literal(tag, date.edtf or date.text), properties if says_more else ""


def _date(parts: tuple[str, str, str], work_iri: str) -> Statements:
    """Return the XML of a work's date and of any `edm:TimeSpan`. `parts` is the result of `_date_parts`."""
    tag, element, properties = parts
    if not properties:
        return Statements(element)
    span = part_of(work_iri, "date")
    return Statements(element + reference(tag, span), ((span, resource("edm:TimeSpan", span, properties)),))


def _relations(relations: tuple[Relation, ...]) -> str:
    """Return each relation as text if its target has a name, and as a reference if it has an address."""
    found = []
    for name, target, text in relations:
        tag = _RELATION_TAGS.get(name, name)
        if target.is_named:
            found.append(literal(tag, text, target.language))
        # A node with a class is an agent, a place, a term or a level, and not another work.
        if not target.kind:
            found.append(reference(tag, target.address if target.is_named else target.iri))
    return "".join(dict.fromkeys(found))


def _rights(rights: Values, holders: Values) -> str:
    """Return a work's notes on rights, and its rights holders.

    The licence of the record's text and a status of access, such as "open", are left out, since they could
    contradict `edm:rights`.
    """
    notes = tuple(value for value in rights if value.predicate != _ACCESS and not licence_of(value.link))
    return texts("dc:rights", notes + holders)


def _creators(creators: Values, descriptions: Values) -> Statements:
    """Return `dc:creator` for each creator, and for each description that has more than their names.

    An example of such a description is `attributed to Turner`.
    """

    def adds(text: str) -> bool:
        for creator in creators:
            text = text.replace(creator.text, "")
        return bool(_LETTER.search(text))

    more = tuple(description for description in descriptions if adds(description.text))
    return linked("dc:creator", "agent", creators + more)


def _types(dcmi_types: tuple[str, ...], types: Values, classifications: Values) -> Statements:
    """Return a work's own types and classifications, and then its DCMI types, as `dc:type`."""
    concepts = tuple(dcmi_type_concept(name) for name in dcmi_types)
    general = Statements("".join([reference("dc:type", address) for address, _ in concepts]), concepts)
    return _together(linked("dc:type", "concept", types + classifications), general)


def _materials(materials: Values, techniques: Values, text: str, language: Language) -> Statements:
    """Return a work's materials and techniques, and its `text` about them unless that only lists them."""
    is_list = text == joined([value.text for value in materials + techniques], language)
    return _together(
        Statements("" if is_list else literal("dcterms:medium", text)),
        linked("dcterms:medium", "concept", materials),
        linked("dc:format", "concept", techniques),
    )


def _places(made: Values, found: Values, shown: Values) -> Statements:
    """Return the places where a work was `made` or `found`, and those `shown` in it, as `dcterms:spatial`."""
    return linked("dcterms:spatial", "place", made + found + shown)


def _subjects(subjects: Values, styles: Values) -> Statements:
    """Return a work's subjects and styles.

    EDM wants only concepts under `dc:subject`. So an agent or a place is named there, and then linked with
    `edm:hasMet`.
    """
    found = [_SUBJECTS[subject] for subject in subjects + styles]
    if not found:
        return Statements("")
    named, met, entities = zip(*found, strict=True)
    return Statements("".join(dict.fromkeys(named + met)), tuple(chain(*entities)))


def _subject(value: Value) -> tuple[str, str, Entities]:
    """Return three things for one subject: its `dc:subject`, its `edm:hasMet` or '', and its entities."""
    text, entities = linked("dc:subject", "concept", (value,))
    if value.iri and value.kind in ("agent", "place"):
        return text, *linked("edm:hasMet", value.kind, (value,))
    return text, "", entities


_SUBJECTS = Memo(_subject)
