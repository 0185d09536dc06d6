"""The sections of a LIDO record that describe the work, except its events.

Each public function returns one section. Its parameters are named after the members of `Work`.
"""

import re
from functools import lru_cache
from operator import attrgetter

from dalod.core.dublin_core import DCMI_TYPES
from dalod.core.languages import Language
from dalod.core.memo import Memo
from dalod.core.terms import PREFIXES, iri
from dalod.write.lido.entities import ACTORS, PLACES
from dalod.write.lido.events import Collecting
from dalod.write.lido.markup import (
    ALTERNATIVE,
    CONCEPTS,
    PREFERRED,
    TERMINOLOGY,
    block,
    concept_iri,
    element,
    identifiers,
    iris_of,
    known_concept,
    legal_body,
    line,
    text,
    typed,
)
from dalod.write.work import Relation, Size, Value, Values, aat
from dalod.write.work.display_text import joined, labelled
from dalod.write.xml import escape

_CURRENT_REPOSITORY, _INVENTORY_NUMBER = typed("01017"), typed("00113")
_TECHNIQUE, _MATERIAL = typed("00131"), typed("00132")
_RELATION_TYPES = {
    "dcterms:relation": ("00263", "is related to"),
    "dcterms:isPartOf": ("00574", "is part of"),
    "dcterms:isReferencedBy": ("00617", "is documented in"),
    "cdwa:citation": ("00617", "is documented in"),
}
"""The number and the label of a relation in the LIDO Terminology. Any other relation keeps its DCMI term."""
_BEFORE_CAPITAL = re.compile("(?<=[a-z])(?=[A-Z])")
_BETWEEN_SIZES = re.compile(r"\s*[;；\n]\s*")


def classification(
    types: Values, classifications: Values, dcmi_types: tuple[str, ...], styles: Values, languages: Values
) -> str:
    """Return the `objectClassificationWrap`, with the work's types, classes, styles and languages.

    If the work has no type, its classifications are written as its type, or else its DCMI types are.
    """
    known = {each.text for each in types}
    groups = (
        [CONCEPTS[each] for each in types],
        [CONCEPTS[each] for each in classifications if each.text not in known],
        list(map(_dcmi_type, dcmi_types)),
    )
    work_types, *classes = list(filter(None, groups)) or [[]]
    lines = [line("classification", concept) for group in classes for concept in group]
    lines += [line("classification", CONCEPTS[each], ' lido:type="style"') for each in styles]
    lines += [line("classification", CONCEPTS[each], ' lido:type="language"') for each in languages]
    required = "".join([line("objectWorkType", each) for each in work_types]) or "<lido:objectWorkType/>\n"
    return block(
        "objectClassificationWrap",
        block("objectWorkTypeWrap", required) + block("classificationWrap", "".join(lines)),
    )


@lru_cache
def _dcmi_type(name: str) -> str:
    english = known_concept(PREFIXES["dcmitype"] + name, _BEFORE_CAPITAL.sub(" ", name))
    return english + text("term", Value(DCMI_TYPES[name], "zh-Hant"))


def title(titles: Values, other_titles: Values) -> str:
    """Return the `titleWrap`, in which the first title is the preferred one."""
    first, *others = titles + other_titles or (Value(""),)
    lines = line("titleSet", text("appellationValue", first, PREFERRED))
    for each in others:
        if each[:2] != first[:2]:
            lines += line("titleSet", text("appellationValue", each, "" if each in titles else ALTERNATIVE))
    return block("titleWrap", lines)


def inscription(inscriptions: Values) -> str:
    """Return the `inscriptionsWrap`, with each inscription as an `inscriptionDescription`.

    No text is written as a transcription, since the graph does not say whether a text is one.
    """
    notes = (element("inscriptionDescription", text("descriptiveNoteValue", each)) for each in inscriptions)
    return block("inscriptionsWrap", "".join([line("inscriptions", note) for note in notes]))


def holders(repositories: Values, data_provider: Value | None) -> tuple[str, ...]:
    """Return a `repositoryName` for each of `repositories`, or else for the mapping's data provider.

    A publisher is never assumed to hold the work.
    """
    if not repositories and data_provider and data_provider.property_name == "dalod:dataProvider":
        repositories = (data_provider,)
    return tuple(element("repositoryName", legal_body(each)) for each in repositories)


def repository(holders: tuple[str, ...], repository_numbers: Values, identifiers: Values) -> str:
    """Return the `repositoryWrap`, given the result of the function `holders`.

    A work without inventory numbers has its other identifiers as `workID`s, which then have no type.
    """
    kind = _INVENTORY_NUMBER if repository_numbers else ""
    numbers = repository_numbers or [each for each in identifiers if not each.link]
    ids = "".join([element("workID", escape(each.text), kind) for each in numbers])
    # With several holders, the graph does not say who gave a number.
    sets = (*holders, ids) if len(holders) > 1 else ("".join(holders) + ids,)
    return block(
        "repositoryWrap", "".join([line("repositorySet", each, _CURRENT_REPOSITORY) for each in sets])
    )


def description(descriptions: Values, provenance: Values, wording_language: Language) -> str:
    """Return the `objectDescriptionWrap`, without credit lines, which go in the `rightsWorkWrap`."""
    lines = [
        line(
            "objectDescriptionSet",
            text("descriptiveNoteValue", Value(labelled(note, wording_language), note.language)),
            kind,
        )
        for kind, notes in (
            (' lido:type="description"', descriptions),
            (' lido:type="provenance"', provenance),
        )
        for note in notes
        if not note.is_credit_line
    ]
    return block("objectDescriptionWrap", "".join(lines))


def measurements(sizes: tuple[Size, ...], size_text: str, wording_language: Language) -> str:
    """Return the `objectMeasurementsWrap`, with a set for each part that is measured, such as the frame."""
    values = dict.fromkeys([size.part for size in sizes if size.unit], "")
    for size in sorted(sizes, key=attrgetter("position")):
        if size.unit:
            values[size.part] += (
                f"<lido:measurementsSet>{_MEASURES[size.dimension, size.kind, size.position, size.unit]}"
                f"<lido:measurementValue>{escape(size.number)}</lido:measurementValue></lido:measurementsSet>"
            )
    first = next(iter(values), "")
    shown = {first: [size_text]}
    if len(values) > 1:
        shown = {}
        for statement in _BETWEEN_SIZES.split(size_text):
            part = max((part for part in values if statement.startswith(part)), key=len, default=first)
            shown.setdefault(part, []).append(statement)
    lines = ""
    for part in values or shown:
        display = element("displayObjectMeasurements", escape(joined(shown.get(part, ()), wording_language)))
        extent = element("extentMeasurements", element("term", escape(part)))
        lines += line(
            "objectMeasurementsSet", display + element("objectMeasurements", values.get(part, "") + extent)
        )
    return block("objectMeasurementsWrap", lines)


def _measure(key: tuple[str, str, int, str]) -> str:
    """Return the `measurementType` and the `measurementUnit` for a size's dimension, kind, position and unit.

    The numbers of `12 x 15 cm` are "dimension 1" and "dimension 2", as the text does not say which is the
    height.
    """
    dimension, kind, position, unit = key
    english = kind if dimension or kind else f"dimension {position or ''}".strip()
    terms = element("term", escape(dimension) if dimension != english else "") + known_concept("", english)
    return element("measurementType", _aat(aat.DIMENSIONS.get(kind)) + terms) + element(
        "measurementUnit", _aat(aat.UNITS.get(unit)) + element("term", escape(unit))
    )


def _aat(term: aat.AatTerm | None) -> str:
    return concept_iri(term.iri) if term else ""


def material(materials: Values, techniques: Values, materials_text: str) -> str:
    """Return the `objectMaterialsTechWrap`."""
    terms = [element("termMaterialsTech", CONCEPTS[each], _MATERIAL) for each in materials]
    terms += [element("termMaterialsTech", CONCEPTS[each], _TECHNIQUE) for each in techniques]
    shown = element("displayMaterialsTech", escape(materials_text))
    content = shown + element("materialsTech", "".join(dict.fromkeys(terms)))
    return block("objectMaterialsTechWrap", line("objectMaterialsTechSet", content))


def subject(subjects: Values, coverage: Values, places: Values, collecting: Collecting | None) -> str:
    """Return the `subjectWrap`, with a set for each subject, place, and coverage other than a period.

    A specimen's `places` are left out, since they are where it was collected.
    """
    lines = list(map(_SUBJECTS.__getitem__, subjects))
    lines += [_SUBJECTS[each] for each in coverage if not each.is_period]
    if not (collecting and collecting.scientific_names):
        lines += [_SUBJECTS[each._replace(kind="place")] for each in places]
    return block("subjectWrap", "".join(dict.fromkeys(lines)))


def _subject(value: Value) -> str:
    if value.kind == "agent":
        content = element("subjectActor", ACTORS[value])
    elif value.kind == "place":
        content = element("subjectPlace", PLACES[value])
    else:
        content = element("subjectConcept", CONCEPTS[value])
    return line("subjectSet", element("subject", content))


def related_works(relations: tuple[Relation, ...]) -> str:
    """Return the `relatedWorksWrap`."""
    lines = ""
    for name, target, shown in relations:
        ids = identifiers("objectID", iris_of(target) or [target.link])
        work = text("displayObject", Value(shown, target.language)) + element("object", ids)
        lines += line("relatedWorkSet", element("relatedWork", work) + _relation_type(name))
    return block("relatedWorksWrap", lines)


@lru_cache
def _relation_type(name: str) -> str:
    """Return the `relatedWorkRelType` for a property's prefixed name, such as `dcterms:hasPart`."""
    if name in _RELATION_TYPES:
        number, label = _RELATION_TYPES[name]
        return element("relatedWorkRelType", known_concept(TERMINOLOGY + number, label))
    label = _BEFORE_CAPITAL.sub(" ", name.partition(":")[2]).lower()
    return element("relatedWorkRelType", known_concept(iri(name)[1:-1], label))


_MEASURES = Memo(_measure)
_SUBJECTS = Memo(_subject)
