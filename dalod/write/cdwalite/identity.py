"""The CDWA Lite elements for the work's type, class, titles and location, and for its record and icons."""

import re

from dalod.core import item
from dalod.core.dublin_core import dcmi_type
from dalod.core.terms import iri, text_of
from dalod.write.cdwalite.markup import Lines, each, element, wrap
from dalod.write.cdwalite.work import Work, WorkValue, unlabelled

WEB_ADDRESS = re.compile(r"https?://\S+", re.IGNORECASE)

_HOLDER = re.compile(r"(?:典藏單位|典藏機構|現藏單位)：\s*(.+)")
_PLACES = {"creationLocation": "cdwa:creationPlace", "discoveryLocation": "cdwa:discoveryPlace"}


def work_types(work: Work) -> Lines:
    """Return the `objectWorkTypeWrap` element, the most specific type first and any DCMI type last."""
    types = work.clean_or_shown("type", "dcterms:type")
    own = [value for value in types if not dcmi_type(value.text)]
    general = sorted({term for value in types if (term := dcmi_type(value.text))})
    found = [
        *(work.values("cdwa:workType") + own or work.values("cdwa:classification")),
        *(WorkValue(text_of(term).rpartition("/")[2], term=term) for term in general),
    ]
    return wrap("objectWorkTypeWrap", *terms(work, "objectWorkType", found or [WorkValue(work.unknown)]))


def classes(work: Work) -> Lines:
    """Return the `classWrap` element, with each classification and the levels above it."""
    levels = [level for value in work.values("cdwa:classification") for level in work.path(value)]
    return wrap("classWrap", *terms(work, "classification", levels))


def terms(work: Work, name: str, values: list[WorkValue], **attributes: str) -> list[Lines]:
    """Return an element called `name` for each value, with the vocabulary that the value comes from."""
    return [element(name, value.text, **attributes, **work.source_of(value)) for value in values]


def titles(work: Work) -> Lines:
    """Return the `titleWrap` element. The first title is the preferred one."""
    others = work.values("dcterms:alternative", like="title")
    alternative = {value.text for value in others}
    main = work.values("dcterms:title", like="title")
    main += [value for value in work.extra_shown("title", main) if unlabelled(value.text) not in alternative]
    found = dict.fromkeys(
        (value.text, value.language) for value in main + others or [WorkValue(work.unknown)]
    )
    return wrap(
        "titleWrap",
        *(
            wrap(
                "titleSet", element("title", text, pref="alternate" if place else "preferred", lang=language)
            )
            for place, (text, language) in enumerate(found)
        ),
    )


def locations(work: Work) -> Lines:
    """Return the `locationWrap` element: who holds the work, its numbers, and where it was made or found."""
    first, *others = _repositories(work) or [WorkValue(work.unknown)]
    numbers = work.texts("cdwa:repositoryNumber", like="identifier")
    identifiers = [value.text for value in work.clean_or_shown("identifier", "dcterms:identifier")]
    names = terms(work, "locationName", [first, *others], type="currentRepository")
    names[0] += each("workID", numbers + identifiers)
    for kind, name in _PLACES.items():
        for place in work.values(name):
            whole = place._replace(text=" > ".join(level.text for level in work.path(place)))
            names += terms(work, "locationName", [whole], type=kind)
    return wrap("locationWrap", *(wrap("locationSet", lines) for lines in names))


def _repositories(work: Work) -> list[WorkValue]:
    """Return the institutions that hold the work.

    Without `cdwa:repository`, only a `dc:` value that is labelled as the holder (such as `典藏單位：…`) counts,
    since a publisher need not hold the work.
    """
    labelled = (
        _HOLDER.fullmatch(text) for name in ("rights", "publisher", "source") for text in work.shown(name)
    )
    return work.values("cdwa:repository") or [WorkValue(match[1]) for match in labelled if match]


def record(work: Work) -> Lines:
    """Return the `recordWrap` element, with the catalogue record's own id, type, source and links."""
    address = text_of(work.term) if work.term[0] == "<" else ""
    if work.from_elsewhere:
        # Its `dalod:id` is whichever identifier came first.
        id = address or min(work.shown("identifier"), default="") or work.first("dalod:id")
    else:
        id = work.first("dalod:archiveId", "dalod:id") or address
    is_group = any(value.term == iri("dcmitype:Collection") for value in work.values("dcterms:type"))
    sources = work.texts("dalod:projectCreator") or [value.text for value in _repositories(work)]
    return wrap(
        "recordWrap",
        element("recordID", id or work.unknown),
        element("recordType", "collection" if is_group else "item"),
        each("recordSource", sources),
        wrap(
            "recordInfoWrap",
            each("recordInfoID", [address], type="URI"),
            each("recordInfoLink", work.texts("dalod:hyperlink")),
        ),
    )


def resources(work: Work) -> Lines:
    """Return the `resourceWrap` element, with the work's icons as thumbnails."""
    icons = [value.text for value in work.in_order(item.ICON)]
    return wrap(
        "resourceWrap",
        *(
            wrap(
                "resourceSet",
                element(
                    "linkResource" if WEB_ADDRESS.fullmatch(icon) else "resourceID", icon, type="thumbnail"
                ),
                element("resourceType", "digital image"),
            )
            for icon in icons
        ),
    )
