"""The CDWA Lite elements for the work's type, class, titles and location, and for its record and icons."""

from functools import partial

from dalod.core.languages import Language
from dalod.core.memo import Memo
from dalod.core.terms import PREFIXES
from dalod.write.cdwalite.markup import each, element, terms, unknown, wrap
from dalod.write.work import Image, Value, Values
from dalod.write.work.display_text import texts
from dalod.write.xml import escape

_REPOSITORY_NAMES: Memo[Values, list[str]] = Memo(partial(terms, "locationName", type="currentRepository"))
"""The `locationName` elements for each tuple of repositories."""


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
    sets = ""
    for text, language in found or [(unknown(wording_language), "")]:
        title = element("title", text, pref="alternate" if sets else "preferred", lang=language)
        sets += f"""
      <cdwalite:titleSet>{title}
      </cdwalite:titleSet>"""
    return wrap("titleWrap", sets)


def locations(
    repositories: Values,
    repository_numbers: Values,
    identifiers: Values,
    creation_places: Values,
    discovery_places: Values,
    wording_language: Language,
) -> str:
    """Return the `locationWrap` element: who holds the work, its numbers, and where it was made or found."""
    names = list(_REPOSITORY_NAMES[repositories or (Value(unknown(wording_language)),)])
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
    address = f"""
        <cdwalite:recordInfoID cdwalite:type="URI">{escape(iri)}</cdwalite:recordInfoID>"""
    sources = each("recordSource", texts(record_sources))
    links = wrap("recordInfoWrap", address if iri else "", each("recordInfoLink", pages))
    return f"""
    <cdwalite:recordWrap>
      <cdwalite:recordID>{escape(id or unknown(wording_language))}</cdwalite:recordID>
      <cdwalite:recordType>{"collection" if is_collection else "item"}</cdwalite:recordType>{sources}{links}
    </cdwalite:recordWrap>"""


def resources(icons: tuple[Image, ...]) -> str:
    """Return the `resourceWrap` element, with the work's icons as thumbnails."""
    return wrap("resourceWrap", *map(_thumbnail, icons))


def _thumbnail(icon: Image) -> str:
    name = "linkResource" if icon.address else "resourceID"
    return f"""
      <cdwalite:resourceSet>
        <cdwalite:{name} cdwalite:type="thumbnail">{escape(icon.address or icon.file_name)}</cdwalite:{name}>
        <cdwalite:resourceType>digital image</cdwalite:resourceType>
      </cdwalite:resourceSet>"""
