"""Turn the description of one EAD unit (the whole finding aid, or one component) into named fields."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from dalod.read.exchange.ead_dates import date_fields
from dalod.read.exchange.ead_text import attribute, find, name_of, note_of, remove_internal, text_of

_NOTES = {
    "abstract": "abstract",
    "scopecontent": "scope",
    "bioghist": "history",
    "arrangement": "arrangement",
    "note": "note",
    "didnote": "note",
    "odd": "note",
    "materialspec": "physical_description",
    "phystech": "physical_condition",
    "custodhist": "custodial_history",
    "acqinfo": "acquisition",
    "accessrestrict": "access_conditions",
    "legalstatus": "access_conditions",
    "userestrict": "use_conditions",
    "prefercite": "citation",
    "relatedmaterial": "related_material",
    "separatedmaterial": "related_material",
    "altformavail": "copies",
    "originalsloc": "originals",
    "bibliography": "bibliography",
    "otherfindaid": "other_finding_aid",
    "appraisal": "processing",
    "accruals": "processing",
    "processinfo": "processing",
    "physloc": "location",
}
"""The field that each kind of note fills."""
_GROUPS = ("did", "descgrp", "admininfo", "add", "physdescset")
_NAMES = ("persname", "corpname", "famname", "name")
_ACCESS_POINTS = dict.fromkeys(_NAMES, "subject_agent") | {"geogname": "place", "genreform": "genre"}
_ACCESS_POINTS |= dict.fromkeys(("subject", "occupation", "function", "title"), "subject")
_SUBJECT_ROLES = re.compile(r"|.*(?:subject|sujet|depicted|\bdpc).*", re.IGNORECASE)
_DONOR_ROLES = frozenset({"source", "donor", "dnr", "fmo", "former owner", "depositor", "dpt"})
_AUTHORITIES = (
    (("naf", "lcnaf", "lcsh"), r"n[bors]?\d+", "http://id.loc.gov/authorities/names/"),
    (("lcsh",), r"sh\d+", "http://id.loc.gov/authorities/subjects/"),
    (("lcgft",), r"gf\d+", "http://id.loc.gov/authorities/genreForms/"),
    (("viaf",), r"\d+", "http://viaf.org/viaf/"),
    (("aat",), r"300\d{6}", "http://vocab.getty.edu/aat/"),
    (("ulan",), r"500\d{6}", "http://vocab.getty.edu/ulan/"),
    (("tgn",), r"\d{7}", "http://vocab.getty.edu/tgn/"),
    (("gnd",), r"\d[\dX-]+", "https://d-nb.info/gnd/"),
    (("wikidata",), r"Q\d+", "http://www.wikidata.org/entity/"),
)
"""For each authority file: its names in `@source`, the form of its numbers, and the start of its IRIs."""
_ADDRESS = re.compile(r"https?://\S+")
_SYSTEM_NUMBERS = frozenset({"aspace_uri", "ark-superseded"})
_LABEL_LENGTH = 80


def unit_fields(unit: Element) -> dict[str, Any]:
    """Return the fields of an `archdesc` or a component, from which the inner components have been removed.

    Internal elements are taken out of `unit`, and their text is given only in the field `internal`.
    """
    internal = remove_internal(unit)
    parts: dict[str, list[Element]] = {}
    did = Element("did")
    for part in _parts(unit):
        parts.setdefault(name_of(part), []).append(part)
        if name_of(part).startswith("unit"):
            did.append(part)
    titles = [title for each in parts.get("unittitle", ()) if (title := _title(each))]
    level = attribute(unit, "level")
    fields: dict[str, Any] = {
        "title": titles[0] if titles else "",
        "other_title": titles[1:],
        "reference": [
            text_of(each)
            for each in parts.get("unitid", ())
            if attribute(each, "localtype", "type") not in _SYSTEM_NUMBERS
        ],
        "level": attribute(unit, "otherlevel") if level == "otherlevel" else level,
        **date_fields(did),
        "repository": [name for each in parts.get("repository", ()) for name in _agents(each)][:1],
        "language": list(dict.fromkeys(_languages(parts.get("langmaterial", [])))),
        "container": _containers(parts.get("container", [])),
        "internal": internal,
    }
    for field, value in _repeated_fields(unit):
        fields.setdefault(field, []).append(value)
    return without_empty(fields)


def header_fields(header: Element) -> dict[str, Any]:
    """Return the `id`, `title`, `url`, `repository` and `internal` text that a finding aid's header gives.

    `header` is an element whose child is the `eadheader` or the `control`.
    """
    internal = remove_internal(header)
    ids = find(header, "eadid", "recordid")
    addresses = [attribute(each, "url", "instanceurl") for each in ids]
    addresses += [attribute(each, "href") for each in find(header, "representation")]
    titles = sorted(find(header, "titleproper"), key=lambda title: attribute(title, "type") == "filing")
    holders = filter(None, map(text_of, find(header, "agencyname") + find(header, "publisher")))
    fields = {
        "id": next((text_of(each) or attribute(each, "identifier", "publicid") for each in ids), ""),
        "title": next(filter(None, map(text_of, titles)), ""),
        "url": next(filter(_ADDRESS.fullmatch, addresses), ""),
        "repository": [{"name": name} for name in holders][:1],
        "internal": internal,
    }
    return without_empty(fields)


def substitute_title(fields: dict[str, Any]) -> str:
    """Return a label for a unit that has no title, or '' if the unit's fields offer none.

    The label is the unit's date, or else its reference code, the start of a note, a name or its container.
    """
    notes = [note for name in ("abstract", "scope", "note") for note in fields.get(name, ())]
    opening = notes[0].partition("\n")[0] if notes else ""
    if len(opening) > _LABEL_LENGTH:
        opening = opening[:_LABEL_LENGTH].rsplit(" ", 1)[0] + "…"
    names = [each["name"] for name in ("creator", "genre") for each in fields.get(name, ())]
    labels = (", ".join(fields.get("date", ())), *fields.get("reference", ()), opening, *names)
    return next(filter(None, (*labels, *fields.get("container", ()))), "")


def without_empty(fields: dict[str, Any]) -> dict[str, Any]:
    """Return a copy of `fields` without its empty values, and without the empty entries of its lists."""
    cleaned = {
        name: list(filter(None, value)) if isinstance(value, list) else value
        for name, value in fields.items()
    }
    return {name: value for name, value in cleaned.items() if value}


def _parts(element: Element) -> Iterator[Element]:
    """Yield the elements that describe a unit, looking inside those that only group others, such as `did`."""
    for child in element:
        if name_of(child) in _GROUPS:
            yield from _parts(child)
        else:
            yield child


def _repeated_fields(unit: Element) -> Iterator[tuple[str, Any]]:
    """Yield a field name and a value for each of a unit's notes, names, subjects, extents and links."""
    for part in _parts(unit):
        name = name_of(part)
        if name in _NOTES:
            yield _NOTES[name], note_of(part)
        elif name == "origination":
            for agent in _agents(part):
                roles = {agent.get("role", "").lower(), attribute(part, "label").lower().rstrip(":")}
                is_donor = roles & _DONOR_ROLES and "creator" not in roles
                yield "source_of_acquisition" if is_donor else "creator", agent
        # A component's index lists its access points, whereas that of the whole covers all the components.
        elif name == "controlaccess" or (name == "index" and name_of(unit) != "archdesc"):
            yield from _access_points(part)
        elif name in ("physdesc", "physdescstructured"):
            yield from _physical_description(part)
        elif name == "relations":
            for relation in find(part, "relation"):
                yield from (("related_material", text_of(each)) for each in find(relation, "relationentry"))
        # A picture in a biography shows the person, and is no copy of the material.
        for link in part.iter() if name != "bioghist" else ():
            if name_of(link) in ("dao", "daoloc") and _ADDRESS.fullmatch(address := _href(link)):
                purpose = " ".join(attribute(link, key) for key in ("role", "linkrole", "label", "localtype"))
                yield "thumbnail" if re.search("(?i)thumb|vignette", purpose) else "digital_object", address


def _href(link: Element) -> str:
    return attribute(link, "href").replace(" ", "%20")


def _title(unittitle: Element) -> str:
    """Return the text of a `unittitle`, without the dates and the comma with which EAD 2002 often ends it."""
    title = Element("unittitle")
    title.text = unittitle.text
    title.extend(unittitle)
    while len(title) and name_of(title[-1]) == "unitdate" and not (title[-1].tail or "").strip(" \t\n,.;"):
        del title[-1]
    text = text_of(title)
    # In "Letters from <unitdate>", the date is a part of the sentence.
    if len(title) < len(unittitle) and re.search(r"\b(?:from|of|in|for|to|on|dated)$", text):
        text = text_of(unittitle)
    return re.sub(r",(?=[\"”]$)", "", text.rstrip(" ,;:，"))


def _heading(element: Element) -> dict[str, str]:
    """Return the `name`, `role` and `iri` of a name or subject element, or an empty dict if it has no text."""
    if not (name := text_of(element).rstrip(" ,;")):
        return {}
    # A heading's last full stop is only punctuation, unless it ends an initial or a short form such as "Inc."
    name = re.sub(r"(?:(?<=[^\W\d]{5})(?<!Assoc)|(?<=[\d)]))\.$", "", name)
    return without_empty({"name": name, "role": attribute(element, "relator", "role"), "iri": _iri(element)})


def _iri(element: Element) -> str:
    """Return the IRI of a heading in an authority file, or '' if the element does not give enough for one."""
    number = attribute(element, "identifier", "authfilenumber")
    if _ADDRESS.fullmatch(number):
        return number
    source, number = attribute(element, "source").lower(), number.replace(" ", "")
    for sources, pattern, start in _AUTHORITIES:
        if source in sources and re.fullmatch(pattern, number):
            return start + number
    return ""


def _agents(element: Element) -> list[dict[str, str]]:
    """Return the people and bodies in an `origination` or `repository`, which may be tagged or plain text."""
    names = [child for child in element if name_of(child) in _NAMES]
    if not names:
        element[:] = [child for child in element if name_of(child) != "address"]
    return list(filter(None, map(_heading, names or [element])))


def _access_points(element: Element) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield a field name and a heading for each name and term in a `controlaccess`, at any depth."""
    for child in element:
        field = _ACCESS_POINTS.get(name_of(child))
        if field is None:
            yield from _access_points(child) if name_of(child) != "head" else ()
            continue
        heading = _heading(child)
        role, marc_tag = heading.get("role", ""), attribute(child, "encodinganalog")
        if field == "subject_agent" and not marc_tag.startswith("6"):
            if role.lower() in _DONOR_ROLES:
                field = "source_of_acquisition"
            elif marc_tag.startswith("7") or not _SUBJECT_ROLES.fullmatch(role):
                field = "contributor"
        yield field, heading


def _physical_description(element: Element) -> Iterator[tuple[str, Any]]:
    """Yield a field name and a value for each extent, size and feature in a physical description."""
    for genre in find(element, "genreform"):
        yield "genre", _heading(genre)
    if name_of(element) == "physdescstructured":
        yield "extent", " ".join(map(text_of, find(element, "quantity", "unittype"))).strip()
    elif not len(element) or any((text or "").strip(" \t\n,;:.()") for text in _own_texts(element)):
        yield "extent", text_of(element)
        return
    for child in element:
        name, text, unit = name_of(child), text_of(child), attribute(child, "unit")
        if text[-1:].isdigit() and unit:
            text = f"{text} {unit}"
        if name in ("extent", "dimensions"):
            yield name, text
        elif name not in ("quantity", "unittype", "genreform"):
            yield "physical_description", text


def _own_texts(element: Element) -> list[str | None]:
    return [element.text, *(child.tail for child in element)]


def _languages(statements: list[Element]) -> list[str]:
    """Return the codes or names of the languages in `langmaterial` elements, or else those elements' text."""
    languages = [language for each in statements for language in find(each, "language")]
    named = [attribute(each, "langcode") or text_of(each).rstrip(".,") for each in languages]
    return named or [text_of(each) for each in statements]


def _containers(containers: list[Element]) -> list[str]:
    """Return each place where a unit is kept, as a text such as `Box 1, Folder 2`."""
    places: list[list[str]] = []
    outermost = None
    for container in containers:
        if not (number := text_of(container)):
            continue
        kind = attribute(container, "localtype", "type").replace("_", " ")
        if outermost in (None, kind.lower()):
            outermost = kind.lower()
            places.append([])
        is_named = number.lower().startswith(kind.lower())
        places[-1].append(number if is_named else f"{kind[:1].upper()}{kind[1:]} {number}")
    return [", ".join(place) for place in places]
