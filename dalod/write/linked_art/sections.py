"""Write the parts of a HumanMadeObject. Each function takes members of a `Work`, and returns JSON text.

A function named after a JSON key returns that member, as `patterns` defines one. Any other public function
returns the elements of an array, with commas between them.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from json.encoder import encode_basestring as quoted

from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.terms import PREFIXES, iri
from dalod.write.linked_art import aat
from dalod.write.linked_art.patterns import (
    actor,
    array,
    assignment,
    displayed,
    entity,
    licence_statement,
    name,
    reference,
    statement,
    timespan,
)
from dalod.write.vocabulary import lineage, name_of, vocabulary
from dalod.write.work import Date, Relation, Size, Value, Values

_TEXT_LICENCE = gettext("Licence of the record's text")
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_STATEMENT_TYPES = {
    iri("cdwa:creditLine"): aat.CREDIT_LINE,
    iri("cdwa:condition"): aat.CONDITION,
    iri("cdwa:descriptiveNote"): aat.DESCRIPTION,
    iri("dcterms:abstract"): aat.SUMMARY,
    iri("dcterms:tableOfContents"): aat.NOTE,
    iri("dcterms:accessRights"): aat.ACCESS,
    iri("dcterms:temporal"): aat.PERIOD,
}
"""The AAT statement type for each property that needs a more specific type than the default."""
_PART_OF, _ISSUED, _ACQUIRED = "dcterms:isPartOf", "dcterms:issued", "cdwa:acquisitionDate"


def _elements(texts: Iterable[str]) -> str:
    """Join the distinct, non-empty JSON texts in `texts` with commas."""
    return ",".join({text: None for text in texts if text})


def names(titles: Values, others: Values) -> str:
    """Return a JSON Name for each title. Only the first of `titles` in each language is a primary name."""
    primary = {title.language: title for title in reversed(titles)}
    main = [
        name(each, aat.PRIMARY_NAME if primary[each.language] is each else aat.ALTERNATE_NAME)
        for each in titles
    ]
    return ",".join(main + [name(each, aat.ALTERNATE_NAME) for each in others])


def identifiers(numbers: Values, others: Values) -> str:
    """Return the Identifiers. Only a `cdwa:accessionNumber` is classified as an accession number."""
    accession = {each.text for each in numbers if each.property_name == "cdwa:accessionNumber"}
    return ",".join(
        [
            f'{{"type":"Identifier","classified_as":'
            f'[{aat.ACCESSION_NUMBER if text in accession else aat.LOCAL_NUMBER}],"content":{quoted(text)}}}'
            for text in {each.text: None for each in numbers + others}
        ]
    )


def classified_as(types: Values, classifications: Values, styles: Values) -> str:
    """Return the JSON member with the object's types of work, its other classifications, and its styles."""
    said = {each.text for each in types}
    found = (
        *(reference(each, "Type", array("classified_as", [aat.TYPE_OF_WORK])) for each in types),
        *(reference(each, "Type") for each in classifications if each.text not in said),
        *(reference(each, "Type", array("classified_as", [aat.STYLE])) for each in styles),
        aat.COLLECTION_ITEM,
    )
    return array("classified_as", dict.fromkeys(found))


def statements(classification: str, values: Values, language: Language) -> str:
    """Return a JSON statement for each of `values`, joined by commas.

    Its type is `classification`, unless `_STATEMENT_TYPES` has a type for the value's property.

    A statement from a `cdwa:` property is headed by that property's label, in `language`.
    """
    return _elements([_statement(each, classification, language) for each in values])


def _statement(value: Value, classification: str, language: Language) -> str:
    special = next(filter(None, map(_STATEMENT_TYPES.get, lineage(value.predicate))), classification)
    is_cdwa = value.predicate.startswith(PREFIXES["cdwa"], 1) and value.predicate in vocabulary("cdwa")
    heading = name_of(value.predicate).say(language) if is_cdwa else ""
    return statement(value.text, special, value.language, heading[:1].upper() + heading[1:])


def rights(values: Values, licence: Value | None, language: Language) -> str:
    """Return a JSON statement for `licence` and for each other rights value, joined by commas.

    The licence gets the heading "Licence of the record's text", in `language`.
    """
    others = tuple(each for each in values if not licence or each.term != licence.term)
    first = licence_statement(licence, _TEXT_LICENCE.say(language)) if licence else ""
    return _elements([first, statements(aat.RIGHTS, others, language)])


def dimension(sizes: tuple[Size, ...]) -> str:
    """Return the JSON member `dimension`, with the sizes whose unit has an AAT term.

    Other sizes appear only as text, in the object's dimensions statement.
    """
    return array("dimension", map(measurement, sizes))


def measurement(size: Size) -> str:
    """Return one Dimension, or '' if the size's unit has no AAT term or its number is not a decimal."""
    if size.unit not in aat.UNITS or not _NUMBER.fullmatch(size.number):
        return ""
    kind = aat.DIMENSION_TYPES.get(size.kind, aat.UNKNOWN_DIMENSION)
    amount = f'"value":{Decimal(size.number):f},"unit":{aat.UNITS[size.unit]}'
    shown = f"{size.part} {size.number} {size.unit}".lstrip() if size.position else size.text
    return f'{{"type":"Dimension","classified_as":[{kind}],{amount}{displayed(shown)}}}'


def made_of(materials: Values) -> str:
    """Return the JSON member with the materials. A `dcterms:medium` that is free text is only a statement."""
    named = (each for each in materials if each.iri or each.property_name != "dcterms:medium")
    return array("made_of", {reference(each, "Material"): None for each in named})


def makers(creators: Values, contributors: Values) -> str:
    """Return the JSON members that name the makers, with one `part` for each if any maker has a role.

    A contributor counts as a maker only if the record gives the contributor's role.
    """
    found = creators + tuple(each for each in contributors if each.roles)
    if not any(each.roles for each in found):
        return array("carried_out_by", map(actor, found))
    parts = (
        f'{{"type":"Production"{array("classified_as", [reference(role, "Type") for role in each.roles])}'
        f',"carried_out_by":[{actor(each)}]}}'
        for each in found
    )
    return array("part", parts)


def circumstances(places: Values, techniques: Values, descriptions: Values) -> str:
    """Return a Production's JSON members on where and how the object was made, and on its makers."""
    return (
        array("took_place_at", [reference(each, "Place") for each in places])
        + array("technique", [reference(each, "Type") for each in techniques])
        + array(
            "referred_to_by", [statement(each.text, aat.PRODUCTION, each.language) for each in descriptions]
        )
    )


def production_time(date: Date | None) -> str:
    """Return the Production's member `timespan`, or '' if the work has no date or only a date of issue."""
    return timespan(date) if date and date.property_name != _ISSUED else ""


def used_for(date: Date | None, others: tuple[Date, ...]) -> str:
    """Return the JSON member `used_for`, with a publishing activity for each of the work's dates of issue."""
    issued = (each for each in (date, *others) if each and each.property_name == _ISSUED)
    start = f'{{"type":"Activity","classified_as":[{aat.PUBLISHING}]'
    return array("used_for", [f"{start}{timespan(each)}}}" for each in issued])


def changed_ownership_through(dates: tuple[Date, ...]) -> str:
    """Return the JSON member `changed_ownership_through`, with an Acquisition for each acquisition date."""
    acquired = (each for each in dates if each.property_name == _ACQUIRED)
    return array(
        "changed_ownership_through", [f'{{"type":"Acquisition"{timespan(each)}}}' for each in acquired]
    )


def encountered_by(places: Values) -> str:
    """Return the JSON member that says at which `places` the object was found."""
    where = array("took_place_at", [reference(each, "Place") for each in places])
    return f',"encountered_by":[{{"type":"Encounter"{where}}}]' if where else ""


def current_owner(repositories: Values, publishers: Values, holders: Values) -> str:
    """Return the JSON member with the institutions that hold the object.

    An institution that has no IRI takes that of a publisher or a rights holder with the same name.
    """
    known = {each.text: each for each in holders + publishers if each.iri}
    return array(
        "current_owner", [actor(each if each.iri else known.get(each.text, each)) for each in repositories]
    )


def subject(value: Value) -> str:
    """Return the AttributeAssignment that gives `value` as a `dcterms:subject` of the object."""
    return assignment("dcterms:subject", entity(value))


def attributions(places: Values, contributors: Values, publishers: Values, holders: Values) -> str:
    """Return the assignments of the places that the work is about, and of the agents who are not its makers."""
    return _elements(
        [
            *(assignment("dcterms:spatial", reference(each, "Place")) for each in places),
            *(assignment("dcterms:contributor", actor(each)) for each in contributors if not each.roles),
            *(assignment("dcterms:publisher", actor(each)) for each in publishers),
            *(assignment("dcterms:rightsHolder", actor(each)) for each in holders),
        ]
    )


def related(relations: tuple[Relation, ...], collection: str) -> tuple[str, str, str, str]:
    """Return four JSON texts for `relations`: the member `part_of`, Sets, assignments and statements.

    Each of the last three is a list of array elements, joined by commas.

    `collection` is the IRI of the item's collection. Only a link to an item of that collection is known to be
    a link to an object, and `part_of` can hold only one.
    """
    whole, sets, assigned, notes = "", [], [], []
    cited = {each.text for each in relations if each.property_name == "cdwa:citation"}
    for property_name, target, text in relations:
        is_item = bool(collection) and target.iri.startswith(f"{collection}/item/")
        if is_item and property_name == _PART_OF and not whole:
            whole = f',"part_of":{reference(target, "HumanMadeObject")}'
        elif is_item and property_name != "cdwa:citation":
            assigned.append(assignment(property_name, reference(target, "HumanMadeObject")))
        elif property_name == _PART_OF or target.kind == "level":
            sets.append(reference(target._replace(text=text), "Set"))
        else:
            notes.append(statement(text, aat.BIBLIOGRAPHY if text in cited else aat.NOTE, target.language))
    return whole, _elements(sets), _elements(assigned), _elements(notes)
