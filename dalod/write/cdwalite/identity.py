"""The CDWA Lite elements for the work's type, class, titles and location, and for its record and icons."""

from dalod.core.languages import Language
from dalod.core.terms import PREFIXES
from dalod.write.cdwalite.markup import each, element, terms, unknown, wrap
from dalod.write.work import Image, Value, Values
from dalod.write.work.display_text import texts


def work_types(
    types: Values, classifications: Values, dcmi_types: tuple[str, ...], wording_language: Language
) -> str:
    """Return the `objectWorkTypeWrap` element, the most specific type first and any DCMI type last."""
    general = (Value(name, address=PREFIXES["dcmitype"] + name) for name in dcmi_types)
    found = [*(types or classifications), *general] or [Value(unknown(wording_language))]
    return wrap("objectWorkTypeWrap", *terms("objectWorkType", found))


def classes(classifications: Values) -> str:
    """Return the `classWrap` element, with each classification and the levels above it."""
    return wrap(
        "classWrap", *terms("classification", [level for value in classifications for level in value.path])
    )


def title_sets(titles: Values, other_titles: Values, wording_language: Language) -> str:
    """Return the `titleWrap` element. The first title is the preferred one."""
    found = {(title.typed, title.language): None for title in titles + other_titles}
    sets = [
        wrap("titleSet", element("title", text, pref="alternate" if place else "preferred", lang=language))
        for place, (text, language) in enumerate(found or [(unknown(wording_language), "")])
    ]
    return wrap("titleWrap", *sets)


def locations(
    repositories: Values,
    repository_numbers: Values,
    identifiers: Values,
    creation_places: Values,
    discovery_places: Values,
    wording_language: Language,
) -> str:
    """Return the `locationWrap` element: who holds the work, its numbers, and where it was made or found."""
    names = terms(
        "locationName", repositories or [Value(unknown(wording_language))], type="currentRepository"
    )
    names[0] += each("workID", texts(repository_numbers + identifiers))
    for kind, places in (("creationLocation", creation_places), ("discoveryLocation", discovery_places)):
        for place in places:
            whole = place._replace(text=" > ".join(level.text for level in place.path))
            names += terms("locationName", [whole], type=kind)
    return wrap("locationWrap", *[wrap("locationSet", name) for name in names])


def record(
    iri: str,
    id: str,
    is_collection: bool,
    record_sources: Values,
    pages: tuple[str, ...],
    wording_language: Language,
) -> str:
    """Return the `recordWrap` element, with the catalogue record's own id, type, source and links."""
    return wrap(
        "recordWrap",
        element("recordID", id or unknown(wording_language)),
        element("recordType", "collection" if is_collection else "item"),
        each("recordSource", texts(record_sources)),
        wrap("recordInfoWrap", each("recordInfoID", [iri], type="URI"), each("recordInfoLink", pages)),
    )


def resources(icons: tuple[Image, ...]) -> str:
    """Return the `resourceWrap` element, with the work's icons as thumbnails."""
    kind = element("resourceType", "digital image")
    links = [
        element(
            "linkResource" if icon.address else "resourceID", icon.address or icon.file_name, type="thumbnail"
        )
        for icon in icons
    ]
    return wrap("resourceWrap", *[wrap("resourceSet", link, kind) for link in links])
