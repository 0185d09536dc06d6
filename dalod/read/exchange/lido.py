"""Read a record of LIDO 1.0 or 1.1, the museums' harvesting format, into named fields."""

from __future__ import annotations

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from dalod.read.exchange import museum
from dalod.read.exchange.museum import NamedFields, add, first, mentions, text_of, texts, web_addresses

_UNNAMED_DIMENSION = re.compile(r"dimension [0-9]+")
"""Matches the `measurementType` that dalod writes for a number of a size such as `12 x 15 cm`."""


def is_record(element: Element) -> bool:
    """Return whether `element` is a LIDO record."""
    return museum.local_name(element.tag) == "lido"


def record_fields(element: Element) -> NamedFields:
    """Return the fields of the LIDO record `element`.

    A record may repeat its metadata in several languages. Each field then comes from the first language that
    has the field, so that makers and sizes are not doubled. Titles and descriptions come from all languages.
    """
    record, internal = museum.public_copy(element)
    fields = museum.title_fields(record.iterfind("descriptiveMetadata//titleSet/appellationValue"))
    sections = [
        *map(_descriptive_fields, record.iterfind("descriptiveMetadata")),
        *map(_administrative_fields, record.iterfind("administrativeMetadata")),
    ]
    for section in sections:
        for name, value in museum.without_blanks(section).items():
            if name in fields and name == "description":
                fields[name] += value
            fields.setdefault(name, value)
    fields["published_id"] = texts(record, "objectPublishedID")
    ids = [
        *map(text_of, sorted(record.iterfind("lidoRecID"), key=museum.preference)),
        *texts(record, "administrativeMetadata/recordWrap/recordID"),
        *fields["published_id"],
        *fields.get("inventory_number", ()),
    ]
    return museum.finished_record(fields, ids, internal)


def _descriptive_fields(section: Element) -> NamedFields:
    """Return the fields of one `descriptiveMetadata` element, except the titles."""
    language = section.attrib["lang"]
    # Europeana's "classifications" are codes for its portal, such as IMAGE or the name of a project.
    classes = [each for each in section.iter("classification") if "europeana:" not in each.get("type", "")]
    styles, languages = (
        [each for each in classes if each.get("type") == kind] for kind in ("style", "language")
    )
    work_types, dcmi_types = museum.without_dcmi_types(_concepts(section.iter("objectWorkType"), language))
    classifications, more_types = museum.without_dcmi_types(
        _concepts([each for each in classes if each not in styles + languages], language)
    )
    fields: NamedFields = {
        "work_type": work_types,
        "dcmi_type": dcmi_types + more_types,
        "classification": classifications,
        "style": _concepts(styles, language),
        "language": [each["name"] for each in _concepts(languages, language)],
        "description": museum.paragraphs(section, ".//objectDescriptionSet/descriptiveNoteValue"),
        "inscription": museum.paragraphs(section, ".//inscriptionTranscription")
        + museum.paragraphs(section, ".//inscriptionDescription/descriptiveNoteValue"),
        "edition": texts(section, ".//displayState") + texts(section, ".//displayEdition"),
    }
    _add_repositories(fields, section, language)
    for measured in section.iter("objectMeasurementsSet"):
        _add_sizes(fields, measured, language)
    _add_materials(fields, section.iter("objectMaterialsTechSet"), language)
    # The path is exact because an event can also be a subject, or be related to another event.
    for event in section.iterfind("eventWrap/eventSet/event"):
        _add_event(fields, event, language)
    for subjects in section.iter("subjectSet"):
        _add_subjects(fields, subjects, language)
    for related in section.iter("relatedWorkSet"):
        names = ("displayRelatedWork", ".//displayObject", ".//objectName/appellationValue", ".//objectNote")
        addresses = texts(related, ".//objectWebResource") + texts(related, ".//objectID")
        links = web_addresses(addresses)
        name = first(_label(related, path, language) for path in names) or ("" if links else first(addresses))
        relations = [each["name"] for each in _concepts(related.iter("relatedWorkRelType"), language)]
        museum.add_related_work(fields, name, links, relations + _all_terms(related, "relatedWorkRelType"))
    return fields


def _add_repositories(fields: NamedFields, section: Element, language: str) -> None:
    """Add the name, the location and the inventory numbers of each repository that is not a former one."""
    for repository in section.iter("repositorySet"):
        if mentions("former", repository.get("type", "")):
            continue
        numbers = (
            each for each in repository.iterfind("workID") if not mentions("former", *each.attrib.values())
        )
        add(
            fields,
            repository=_legal_bodies(repository.iterfind("repositoryName"), language)
            or [{"name": _label(repository, "displayRepository", language)}],
            inventory_number=map(text_of, numbers),
            location=[_label(repository, "repositoryLocation/namePlaceSet/appellationValue", language)],
        )


def _add_sizes(fields: NamedFields, measured: Element, language: str) -> None:
    """Add the sizes of one `objectMeasurementsSet`. Its display text is read only if it has no values."""
    sizes = []
    for group in measured.iterfind("objectMeasurements"):
        measurements = [
            (_dimension(each, language), first(texts(each, "measurementValue")), _unit(each))
            for each in group.iterfind("measurementsSet")
        ]
        sizes += museum.sizes(measurements, _term(group, "extentMeasurements", language), language)
    museum.add_sizes(fields, sizes, _best(measured.iterfind("displayObjectMeasurements"), language))


def _dimension(measurement: Element, language: str) -> str:
    """Return what a `measurementsSet` measures, such as the height, or '' if it does not say."""
    name = _term(measurement, "measurementType", language)
    return "" if _UNNAMED_DIMENSION.fullmatch(name) else name


def _unit(measurement: Element) -> str:
    """Return the unit of a `measurementsSet`. Of a concept's labels, the shortest is taken for its symbol."""
    names = [name for name in _all_terms(measurement, "measurementUnit") if "://" not in name]
    return min(names, key=len, default="")


def _add_materials(fields: NamedFields, sets: Iterable[Element], language: str) -> None:
    """Add the materials and techniques of `objectMaterialsTechSet` or `eventMaterialsTech` elements."""
    for each in sets:
        names = []
        for term in each.iterfind("materialsTech/termMaterialsTech"):
            concepts = _concepts([term], language)
            names += [concept["name"] for concept in concepts]
            add(
                fields,
                **{"technique" if mentions("technique", term.get("type", "")) else "material": concepts},
            )
        display = [text_of(text) for text in _best(each.iterfind("displayMaterialsTech"), language)]
        add(fields, materials_text=display or [", ".join(names)])


def _add_event(fields: NamedFields, event: Element, language: str) -> None:
    """Add what one event says about the work. Only a production gives creators and materials."""
    terms = _all_terms(event, "eventType")
    kind = museum.event_kind(*terms)
    for participant in event.iterfind("eventActor"):
        display = _label(participant, "displayActorInRole", language)
        actor = _actor(participant, "actorInRole/actor", language)
        actor["name"] = actor["name"] or display
        for key, tag in (("role", "roleActor"), ("attribution", "attributionQualifierActor")):
            terms = [each["name"] for each in _concepts(participant.iter(tag), language)]
            actor[key] = list(dict.fromkeys(terms))
        if museum.add_actor(fields, actor, kind) == "creator":
            remarks = ", ".join(actor["attribution"] + actor["role"])
            add(
                fields,
                creator_text=[display or (f"{actor['name']} ({remarks})" if remarks else actor["name"])],
            )
    places = _places(event.iterfind("eventPlace"), language)
    if kind == "discovery":
        add(fields, discovery_place=places)
    dates = event.findall("eventDate")
    if museum.is_term("publication", *terms):
        add(fields, publication_date=[_date(each, language) for each in dates])
    if kind != "production":
        return
    add(
        fields,
        date=[_date(each, language) for each in dates],
        date_text=[_label(each, "displayDate", language) for each in dates],
        place=places,
        period=_concepts(event.iterfind("periodName"), language),
        style=_concepts(event.iterfind("culture"), language),
        technique=_concepts(event.iterfind("eventMethod"), language),
    )
    _add_materials(fields, event.iterfind("eventMaterialsTech"), language)


def _date(date: Element, language: str) -> str:
    """Return the text that the date parser should read for an `eventDate`."""
    earliest, latest = (first(texts(date, f"date/{end}")) for end in ("earliestDate", "latestDate"))
    return museum.readable_date(_label(date, "displayDate", language), earliest, latest)


def _add_subjects(fields: NamedFields, subjects: Element, language: str) -> None:
    """Add the concepts, actors and places of one `subjectSet`, or else its display text."""
    concepts = _concepts(subjects.iterfind("subject/subjectConcept"), language)
    for tag, paths in (
        ("subjectEvent", ("event/eventName/appellationValue", "displayEvent")),
        ("subjectObject", ("displayObject", "object/objectName/appellationValue")),
        ("subjectDate", ("displayDate",)),
    ):
        for each in subjects.iterfind(f"subject/{tag}"):
            if name := first(_label(each, path, language) for path in paths):
                concepts.append({"name": name})
    actors = []
    for each in subjects.iterfind("subject/subjectActor"):
        actor = _actor(each, "actor", language)
        if name := actor["name"] or _label(each, "displayActor", language):
            actors.append({"name": name, "iri": actor["iri"]})
    places = _places(subjects.iterfind("subject/subjectPlace"), language)
    if not (concepts or actors or places):
        concepts = [{"name": text_of(each)} for each in _best(subjects.iterfind("displaySubject"), language)]
    add(fields, subject=concepts, subject_actor=actors, subject_place=places)


def _administrative_fields(section: Element) -> NamedFields:
    """Return the fields of one `administrativeMetadata` element: rights, links and images."""
    language = section.attrib["lang"]
    fields: NamedFields = {
        "rights": _rights(section.iterfind(".//rightsWorkSet/rightsType"), language),
        "rights_holder": _legal_bodies(section.iterfind(".//rightsWorkSet/rightsHolder"), language),
        "credit_line": [_label(each, "creditLine", language) for each in section.iter("rightsWorkSet")],
        "record_source": [each["name"] for each in _legal_bodies(section.iter("recordSource"), language)],
        "record_rights": [
            each["name"] for each in _rights(section.iterfind(".//recordRights/rightsType"), language)
        ],
        "record_licence": _common_licence(section.iter("recordWrap"), "recordRights", language),
        "image_licence": _common_licence(section.iter("resourceSet"), "rightsResource", language),
        "link": first(web_addresses(texts(section, ".//recordInfoLink"))),
    }
    for resource in section.iter("resourceSet"):
        kinds = [term for term in _all_terms(resource, "resourceType") if "://" not in term]
        # LIDO 0.9 has `linkResource` directly in the set.
        for version in (resource, *resource.iterfind("resourceRepresentation")):
            for link in version.iterfind("linkResource"):
                museum.add_resource(fields, link, version.get("type", ""), *kinds)
        for rights in resource.iterfind("rightsResource"):
            holders = [each["name"] for each in _legal_bodies(rights.iterfind("rightsHolder"), language)]
            credit = _label(rights, "creditLine", language)
            add(fields, image_rights=_rights(rights.iterfind("rightsType"), language))
            add(fields, image_credit=[credit] if credit else holders)
    return fields


def _common_licence(parents: Iterable[Element], tag: str, language: str) -> str:
    """Return the IRI of the licence in the `tag` elements of `parents`, or '' unless all have just that one."""
    found = set()
    for parent in parents:
        rights = _rights(parent.iterfind(f"{tag}/rightsType"), language)
        found |= {each["iri"][0] for each in rights if each["iri"]} or {""}
    return found.pop() if len(found) == 1 else ""


def _rights(elements: Iterable[Element], language: str) -> list[NamedFields]:
    """Return the name and IRIs of each `rightsType`. A licence that has only an IRI is named by that IRI."""
    found = []
    for element in elements:
        name = first(each["name"] for each in _concepts([element], language))
        iris = _concept_iris(element) or web_addresses([name] if " " not in name else [])
        if name or iris:
            found.append({"name": name or iris[0], "iri": iris})
    return found


def _actor(parent: Element, path: str, language: str) -> NamedFields:
    """Return the name, IRIs, nationality and life dates of the actor at `path` below `parent`."""
    born, died = (first(texts(parent, f"{path}/vitalDatesActor/{end}Date")) for end in ("earliest", "latest"))
    kinds = [each.get("type", "") for each in parent.iterfind(f"{path}/vitalDatesActor/*")]
    if mentions("activity", *kinds):
        born = died = ""
    return {
        "name": _label(parent, f"{path}/nameActorSet/appellationValue", language),
        "iri": _iris(parent, f"{path}/actorID", f"{path}/sameAs"),
        "nationality": _term(parent, f"{path}/nationalityActor", language),
        "born": museum.life_date(born),
        "died": museum.life_date(died),
    }


def _places(elements: Iterable[Element], language: str) -> list[NamedFields]:
    """Return the name and IRIs of each `eventPlace` or `subjectPlace` that has a name."""
    paths = ("place/namePlaceSet/appellationValue", "displayPlace")
    return [
        {"name": name, "iri": _iris(each, "place/placeID", "place/sameAs")}
        for each in elements
        if (name := first(_label(each, path, language) for path in paths))
    ]


def _legal_bodies(elements: Iterable[Element], language: str) -> list[NamedFields]:
    """Return the name and IRIs of each repository, rights holder or record source that has a name."""
    return [
        {"name": name, "iri": _iris(each, "legalBodyID", "sameAs")}
        for each in elements
        if (name := _label(each, "legalBodyName/appellationValue", language))
    ]


def _concepts(elements: Iterable[Element], language: str) -> list[NamedFields]:
    """Return the name and IRIs of each concept, which may hold terms, a SKOS concept or plain text.

    A concept without an IRI gives all its equally good terms, because exports also list keywords that way.
    """
    found = []
    for element in elements:
        labels = [*element.iterfind("Concept/prefLabel"), *element.iterfind("term")]
        best = _best(
            labels or element.findall("Concept/altLabel") or ([] if len(element) else [element]), language
        )
        iris = _concept_iris(element)
        found += [{"name": text_of(label), "iri": iris} for label in (best[:1] if iris else best)]
    return found


def _concept_iris(concept: Element) -> list[str]:
    return _iris(concept, "conceptID", "Concept/exactMatch", about="Concept")


def _iris(parent: Element, *paths: str, about: str = "") -> list[str]:
    """Return the web IRIs in the elements at `paths`, after the `rdf:about` of the elements at `about`."""
    subjects = [each.get("about", "") for each in parent.iterfind(about)] if about else []
    values = [each.get("resource") or text_of(each) for path in paths for each in parent.iterfind(path)]
    return web_addresses(subjects + values)


def _all_terms(parent: Element, tag: str) -> list[str]:
    """Return the IRIs and then the labels, in every language, of the concepts named `tag` in `parent`.

    Added search terms are left out, because they may name a broader concept.
    """
    found = []
    for concept in parent.iterfind(tag):
        labels = (each for each in concept.iter() if each.tag in (tag, "term", "prefLabel", "altLabel"))
        found += _concept_iris(concept) + [
            text_of(each) for each in labels if not len(each) and _is_shown(each)
        ]
    return found


def _term(parent: Element, path: str, language: str) -> str:
    """Return the name of the concept at `path` below `parent`, choosing `language` if there are several."""
    elements = sorted(parent.iterfind(path), key=lambda each: each.attrib["lang"] != language)
    return first(concept["name"] for concept in _concepts(elements, language))


def _label(parent: Element, path: str, language: str) -> str:
    """Return the text of the best element at `path` below `parent`, as `_best` ranks them, or ''."""
    return first(map(text_of, _best(parent.iterfind(path), language)))


def _best(labels: Iterable[Element], language: str) -> list[Element]:
    """Return the `labels` that are fittest to show, which are all in one language.

    Alternative labels rank last. Among the others, `language` ranks first, and then a preferred label.
    """

    def rank(label: Element) -> tuple[bool, bool, int]:
        preference = museum.preference(label)
        return preference == 2, label.attrib["lang"] != language, preference

    ranked = sorted(filter(_is_shown, labels), key=rank)
    return [
        each for each in ranked if (rank(each), each.get("lang")) == (rank(ranked[0]), ranked[0].get("lang"))
    ]


def _is_shown(label: Element) -> bool:
    """Return whether `label` has text, and is not a term that was added only for searching."""
    return label.get("addedSearchTerm", "").lower() not in ("yes", "true") and bool(text_of(label))
