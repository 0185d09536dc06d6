"""Read a record of CDWA Lite 1.1, or of its German successor museumdat, into named fields."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from dalod.read.exchange import museum
from dalod.read.exchange.museum import NamedFields, first, mentions, text_of, texts, web_addresses


def is_record(element: Element) -> bool:
    """Return whether `element` is a CDWA Lite or museumdat record."""
    return museum.local_name(element.tag) in ("cdwalite", "museumdat")


def record_fields(element: Element) -> NamedFields:
    """Return the fields of the CDWA Lite or museumdat record `element`."""
    record, internal = museum.public_copy(element)
    work_types, dcmi_types = museum.without_dcmi_types(_terms(record.iter("objectWorkType")))
    fields: NamedFields = museum.title_fields(record.iterfind(".//titleSet/title")) | {
        "work_type": work_types,
        "dcmi_type": dcmi_types,
        "classification": _terms(record.iter("classification")),
        "description": museum.paragraphs(record, ".//descriptiveNote"),
        "inscription": museum.paragraphs(record, ".//inscriptions"),
        "edition": texts(record, ".//displayState") + texts(record, ".//displayEdition"),
        "creator_text": texts(record, ".//displayCreator"),
        "style": _terms([*record.iter("style"), *record.iter("culture")]),
        "rights": [{"name": text} for text in museum.paragraphs(record, ".//rightsWork")],
        "record_source": texts(record, ".//recordSource"),
        "link": first(web_addresses(texts(record, ".//recordInfoLink"))),
    }
    for creator in record.iter("indexingCreatorSet"):
        museum.add_actor(fields, _actor(creator, "Creator"), "production")
    _add_locations(fields, record)
    _add_events(fields, record)
    _add_dates(fields, record)
    _add_sizes(fields, record)
    _add_materials(fields, record)
    _add_subjects(fields, record)
    _add_resources(fields, record)
    for related in record.iter("relatedWorkSet"):
        links = web_addresses(texts(related, "linkRelatedWork"))
        name = first(texts(related, "labelRelatedWork"))
        museum.add_related_work(fields, name, links, texts(related, "relatedWorkRelType"))
    ids = [
        *texts(record, ".//recordID"),
        *texts(record, ".//recordInfoID"),
        *fields.get("inventory_number", ()),
    ]
    return museum.finished_record(fields, ids, internal)


def _terms(elements: Iterable[Element]) -> list[NamedFields]:
    """Return the name of each element that has text, with its `termsourceID` if that is a web IRI."""
    return [
        {"name": name, "iri": web_addresses([each.get("termsourceID", "")])}
        for each in elements
        if (name := text_of(each))
    ]


def _actor(actor: Element, suffix: str) -> NamedFields:
    """Return a person's name, IRIs, roles and life dates.

    `suffix` ends the names of the person's elements: `Creator` in CDWA Lite, and `Actor` in museumdat.
    """
    names = _terms(sorted(actor.iter(f"name{suffix}"), key=museum.preference))
    life = actor.find(f"vitalDates{suffix}")
    # The attributes are estimates for searching, such as 2099 for the death of a living artist.
    years = {key: "" if life is None else life.get(key, "") for key in ("birthDate", "deathDate")}
    stated = text_of(life)
    born, died = (year if not stated or year.lstrip("-0") in stated else "" for year in years.values())
    if mentions("activity", stated):
        born = died = ""
    return {
        "name": first(name["name"] for name in names),
        "iri": [iri for name in names for iri in name["iri"]],
        "role": texts(actor, f"role{suffix}"),
        "attribution": texts(actor, f"attributionQualifier{suffix}"),
        "nationality": texts(actor, f"nationality{suffix}"),
        "born": museum.life_date(born),
        "died": museum.life_date(died),
    }


def _add_locations(fields: NamedFields, record: Element) -> None:
    """Add the current repository with its numbers, and the places where the work was made and found.

    The geographic location of a work that has no repository or number, such as a building, is its `site`.
    """
    for location in [*record.iter("locationSet"), *record.iter("repositorySet")]:
        names = [*location.iterfind("locationName"), *location.iterfind("repositoryName")]
        kind = first(each.get("type", "") for each in (*names, location)).lower()
        if mentions("former", kind):
            continue
        if "creation" in kind:
            museum.add(fields, place=_terms(names))
        elif "discovery" in kind:
            museum.add(fields, discovery_place=_terms(names))
        elif "geographic" in kind or "context" in kind:
            museum.add(fields, location=map(text_of, names))
        else:
            museum.add(fields, repository=_terms(names))
        numbers = (
            each for each in location.iterfind("workID") if not mentions("former", each.get("type", ""))
        )
        museum.add(fields, inventory_number=map(text_of, numbers))
    if not fields.get("repository") and not any(fields.get("inventory_number", ())):
        fields["site"] = fields.pop("location", [])


def _add_events(fields: NamedFields, record: Element) -> None:
    """Add the actors and places of museumdat's events."""
    for event in record.iter("indexingEventSet"):
        kind = museum.event_kind(*texts(event, "eventType"))
        for actor in event.iter("indexingActorSet"):
            museum.add_actor(fields, _actor(actor, "Actor"), kind)
        if key := {"production": "place", "discovery": "discovery_place"}.get(kind):
            museum.add(fields, **{key: _terms(event.iter("nameLocation"))})
    if not fields.get("place"):
        fields["place"] = _terms(record.iter("displayCreationLocation"))


def _add_dates(fields: NamedFields, record: Element) -> None:
    """Add the dates of production, or else those of design or publication, or else the display date."""
    spans: dict[str, list[tuple[str, str]]] = {}
    for dates in [*record.iter("indexingDatesSet"), *record.iter("indexingEventSet")]:
        terms = texts(dates, "dateQualifier") + texts(dates, "eventType")
        is_unqualified = not terms and dates.tag == "indexingDatesSet"
        span = first(texts(dates, ".//earliestDate")), first(texts(dates, ".//latestDate"))
        if any(span):
            spans.setdefault("production" if is_unqualified else museum.event_kind(*terms), []).append(span)
    fields["date_text"] = texts(record, ".//displayCreationDate")
    chosen = spans.get("production") or spans.get("design") or [("", "")]
    fields["date"] = [museum.readable_date(first(fields["date_text"]), *span) for span in chosen]


def _add_sizes(fields: NamedFields, record: Element) -> None:
    """Add the indexed measurements. The display text is read as a size only if there are none."""
    sizes = []
    for group in record.iter("indexingMeasurementsSet"):
        measurements = [
            (each.get("type", ""), each.get("value", ""), each.get("unit", ""))
            for each in group.iterfind("measurementsSet")
        ]
        sizes += museum.sizes(measurements, first(texts(group, "extentMeasurements")), group.attrib["lang"])
    museum.add_sizes(fields, sizes, list(record.iter("displayMeasurements")))


def _add_materials(fields: NamedFields, record: Element) -> None:
    """Add the indexed materials and techniques, and the text that describes them."""
    names = []
    for group in record.iter("indexingMaterialsTechSet"):
        for element in group.iterfind("termMaterialsTech"):
            is_technique = mentions("technique", element.get("type") or group.get("type", ""))
            museum.add(fields, **{"technique" if is_technique else "material": _terms([element])})
            names.append(text_of(element))
    fields["materials_text"] = texts(record, ".//displayMaterialsTech") or names


def _add_subjects(fields: NamedFields, record: Element) -> None:
    """Add each subject term as a concept, an actor or a place, according to the term's `type`."""
    keys = {
        "personalname": "subject_actor",
        "corporatename": "subject_actor",
        "geographicname": "subject_place",
    }
    for term in record.iter("subjectTerm"):
        museum.add(fields, **{keys.get(term.get("type", "").lower(), "subject"): _terms([term])})


def _add_resources(fields: NamedFields, record: Element) -> None:
    """Add the addresses of the images and other resources, with their rights, and choose the icon."""
    for resource in record.iter("resourceSet"):
        kinds = texts(resource, "resourceType") + texts(resource, "resourceRelType")
        for link in resource.iterfind("linkResource"):
            museum.add_resource(fields, link, link.get("type", ""), *kinds)
        museum.add(fields, image_rights=({"name": text} for text in texts(resource, "rightsResource")))
