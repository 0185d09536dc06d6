"""Read MODS 3 records into named fields, after the Library of Congress's Dublin Core crosswalk."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

from dalod.read.exchange.marc_text import (
    NamedValues,
    authority_iri,
    content_id,
    is_creator,
    join_parts,
    known_languages,
    normalise,
    role_term,
    strip_punctuation,
    without_blanks,
)

_TYPES = {
    "text": "Text", "notated music": "Text", "manuscript": "Text", "cartographic": "StillImage",
    "still image": "StillImage", "image": "Image", "moving image": "MovingImage", "sound recording": "Sound",
    "sound recording-musical": "Sound", "sound recording-nonmusical": "Sound", "audio": "Sound",
    "three dimensional object": "PhysicalObject", "artifact": "PhysicalObject", "dataset": "Dataset",
    "software, multimedia": "Software", "mixed material": "Collection", "collection": "Collection",
}  # fmt: skip
_DATES = {"dateCreated": "created", "dateIssued": "issued", "copyrightDate": "copyrighted"}
_OTHER_DATES = {"dateOther": "other_date", "dateCaptured": "captured"}
_TEXTS = {"abstract": "summary", "tableOfContents": "contents", "classification": "classification"}
_RELATIONS = {"host": "host", "collection": "host", "series": "series", "original": "source"}
_UNIQUE_IDENTIFIERS = ("uuid", "hdl", "handle", "ark", "pid", "purl", "uri", "urn", "doi")
# `acquisition` and `action` are the notes of MARC's 541 and 583, which MODS carries without their privacy.
_PRIVATE_NOTE = re.compile(
    r"(?<![a-z])(?:private|internal|non[ _-]?public|confidential|staff|admin|administrative)(?![a-z])"
    r"|^(?:acquisition|action)$"
)
_PRIVATE_LABEL = re.compile(r"(?<![a-z])(?:private|internal|non[ _-]?public|staff only)(?![a-z])")
_PLACE_LEVELS = {
    "continent": 0, "country": 1, "province": 2, "region": 2, "state": 2, "territory": 2, "county": 3,
    "island": 4, "city": 5, "citySection": 6,
}  # fmt: skip
_LENGTH = re.compile(r"\d ?(?:[cm]m|in|inches|公分)\b")


def is_record(element: Element) -> bool:
    """Return whether `element` is a MODS record, with any prefix or namespace."""
    return _name(element) == "mods"


def record_fields(element: Element) -> dict[str, Any]:
    """Return the named fields of a MODS record, with the text that is not for the public under `internal`."""
    internal: list[str] = []
    mods = _public_copy(element, internal)
    record: dict[str, Any] = defaultdict(list)
    for name, value in _values(mods):
        record[name].append(value)
    record = without_blanks(record)
    return {"id": _id(mods, record), **record, **({"internal": internal} if internal else {})}


def _name(element: Element) -> str:
    """Return an element's tag without its prefix or namespace."""
    return element.tag.rpartition("}")[2].rpartition(":")[2]


def _public_copy(element: Element, internal: list[str]) -> Element:
    """Copy `element` without prefixes, extensions and private parts. Add the private text to `internal`."""
    attributes = {re.split("[:}]", key)[-1]: value.strip() for key, value in element.attrib.items()}
    copy = Element(_name(element), attributes)
    copy.text, copy.tail = element.text, element.tail
    for child in element:
        if _is_private(child):
            internal.append(normalise(" ".join(child.itertext())))
        elif _name(child) != "extension":
            copy.append(_public_copy(child, internal))
    return copy


def _is_private(element: Element) -> bool:
    """Return whether an element is marked as not shareable, or has a type or a label that means private."""
    kind, label = (
        re.sub("(?<=[a-z])(?=[A-Z])", " ", element.get(key, "")).strip().lower()
        for key in ("type", "displayLabel")
    )
    return bool(
        element.get("shareable", "").strip().lower() == "no"
        or _PRIVATE_LABEL.search(f"{kind} / {label}")
        or (_name(element) == "note" and (_PRIVATE_NOTE.search(kind) or _PRIVATE_NOTE.search(label)))
    )


def _text(element: Element) -> str:
    return normalise("".join(element.itertext()))


def _texts(parent: Element, path: str) -> list[str]:
    return [text for each in parent.iterfind(path) if (text := _text(each))]


def _kind(element: Element, attribute: str = "type") -> str:
    """Return an attribute in lower case and without spaces, since records spell its values in many ways."""
    return re.sub(r"[\s_-]", "", element.get(attribute, "")).lower()


def _iri(element: Element) -> str:
    """Return the IRI of an element's `valueURI`, which some records give as a bare number."""
    value = element.get("valueURI") or element.get("href", "")
    return authority_iri(value) or authority_iri(f"({element.get('authority')}){value}")


def _term(element: Element) -> dict[str, str]:
    """Return an element's text as `name` and its IRI as `iri`, or an empty dict if it has no text."""
    name = strip_punctuation(_text(element))
    return {"name": name, "iri": _iri(element)} if name else {}


def _id(mods: Element, record: dict[str, Any]) -> str:
    """Return a record's own identifier, or else one that is computed from its public values.

    A local identifier is not used alone, since it often names a collection or a box.
    """
    valid = [each for each in mods.iterfind("identifier") if each.get("invalid") != "yes"]
    unique = [_text(each) for kind in _UNIQUE_IDENTIFIERS for each in valid if _kind(each) == kind]
    if found := next(filter(None, [*_texts(mods, "recordInfo/recordIdentifier"), *unique]), ""):
        return found
    if "identifier" in record or "url" in record:
        return content_id([record.get(name) for name in ("identifier", "url", "title", "part")])
    return content_id(record)


def _values(mods: Element) -> NamedValues:
    """Yield the (name, value) pairs of a record. Only its own children count, and not a related item's."""
    yield from _titles(mods)
    yield from _agents(mods)
    yield from _dates(mods)
    for child in mods:
        if child.tag in _TEXTS:
            yield _TEXTS[child.tag], _text(child)
        elif child.tag in _READERS:
            yield from _READERS[child.tag](child)


def _title(info: Element) -> str:
    """Return the whole title of a `titleInfo`: its article, title, subtitle and parts."""
    article = "".join(_texts(info, "nonSort"))
    if article and not re.search(r"['’\-\u3000-\u9fff]$", article):
        article += " "
    main = " ".join(_texts(info, "title")) if len(info) else _text(info)
    parts = [("", article + main), *((" : ", text) for text in _texts(info, "subTitle"))]
    parts += [(". ", _text(each)) for each in info if each.tag in ("partNumber", "partName")]
    return strip_punctuation(join_parts(parts))


def _titles(parent: Element) -> NamedValues:
    """Yield the main title first, then the same title in other scripts, and the alternative titles."""
    infos = [info for info in parent.iterfind("titleInfo") if _title(info)]
    infos.sort(
        key=lambda info: (info.get("usage") != "primary", any(each.get("type") for each in info.iter()))
    )
    for info in infos:
        group = info.get("altRepGroup")
        is_main = info is infos[0] or (group and group == infos[0].get("altRepGroup"))
        yield "title" if is_main else "alternative_title", _title(info)


def _agent_name(name: Element) -> str:
    """Return a `name` as a heading, such as `Fleischer, Max, 1861-1930`."""
    parts = defaultdict(list)
    for part in name.iterfind("namePart"):
        parts[_kind(part)].append(_text(part).rstrip(" ,"))
    family, given = " ".join(parts["family"]), " ".join(parts["given"])
    is_chinese = re.fullmatch("[\u3400-\u9fff]+", family + given)
    words = parts[""] or ([family + given] if is_chinese else [family, given])
    if not any(words):
        return strip_punctuation(next(iter(_texts(name, "displayForm")), normalise(name.text or "")))
    separator = ". " if _kind(name) in ("corporate", "conference") else ", "
    additions = [(", ", text) for text in (*parts["termsofaddress"], *parts["date"])]
    return strip_punctuation(join_parts([*((separator, word) for word in words), *additions]))


def _agents(mods: Element) -> NamedValues:
    """Yield each name as a creator or a contributor. Names of one `altRepGroup` are one agent."""
    groups: dict[str, dict[str, Any]] = {}
    for name in mods.iterfind("name"):
        if not (heading := _agent_name(name)):
            continue
        group = name.get("altRepGroup", "")
        if group in groups:
            groups[group]["vernacular"].append(heading)
            continue
        terms = [
            (_kind(each), role_term(_text(each) or _iri(each))) for each in name.iterfind("role/roleTerm")
        ]
        roles = [role for _, role in terms if role]
        shown = [role for kind, role in terms if role and kind != "code"] or roles
        identifiers = [
            authority_iri(_text(each)) or authority_iri(f"({_kind(each)}){_text(each)}")
            for each in name.iterfind("nameIdentifier")
        ]
        agent = {
            "name": heading,
            "vernacular": [],
            "role": ", ".join(role for role in dict.fromkeys(shown) if role != "contributor"),
            "iri": [_iri(name), *identifiers],
        }
        if group.strip("0"):
            groups[group] = agent
        is_main = name.get("usage") == "primary" and not {"owner", "former owner", "donor"} & set(roles)
        yield "creator" if is_main or not roles or is_creator(roles) else "contributor", agent


def _dates(mods: Element) -> NamedValues:
    """Yield the dates of each kind. A key date of another kind becomes `date` if the item has no other."""
    found = {
        name: _date_values(mods.findall(f"originInfo/{tag}")) for tag, name in (_DATES | _OTHER_DATES).items()
    }
    if not found["created"] and not found["issued"]:
        key = _date_values(mods.findall("originInfo/*[@keyDate='yes']/../dateOther"))
        parts = _date_values(mods.findall("part/date") + mods.findall("relatedItem[@type='host']/part/date"))
        found["date"] = (key or found["other_date"] or found["copyrighted"] or parts)[:1]
    yield from ((name, date) for name, dates in found.items() for date in dates)


def _date_values(elements: list[Element]) -> list[str]:
    """Return the dates of elements of one kind, with the key date first, and each start joined to its end.

    Coded dates replace the dates in free text, which usually say the same.
    """
    elements = [each for each in elements if re.search(r"\d|年|世紀", _text(each))]
    coded = [each for each in elements if any(map(each.get, ("encoding", "point", "keyDate")))]
    spans: list[dict[str, Element]] = []
    for each in coded or elements:
        point = _kind(each, "point")
        # An end without a start closes the date before it, which some records leave unmarked.
        if point == "end" and spans and "end" not in spans[-1]:
            spans[-1]["end"] = each
        elif point == "start" and spans and spans[-1].keys() == {"end"}:
            spans[-1]["start"] = each
        else:
            spans.append({point if point in ("start", "end") else "single": each})
    spans.sort(key=lambda span: all(each.get("keyDate") != "yes" for each in span.values()))
    return [_span_text(span) for span in spans]


def _span_text(span: dict[str, Element]) -> str:
    """Return the text of a date, given its elements under `single`, `start` and `end`."""
    texts = {point: _date_text(each) for point, each in span.items()}
    start, end = texts.get("start") or texts.get("single", ""), texts.get("end", "")
    if end in ("9999", "uuuu"):
        return f"{start}/.." if start else ""
    if not start:
        return f"before {end}" if end else ""
    text = f"{start}/{end}" if end and end != start else start
    qualifiers = {_kind(each, "qualifier") for each in span.values()}
    if re.fullmatch(r"[\dX/-]+", text) and qualifiers & {"approximate", "questionable"}:
        return f"ca. {text}" if "approximate" in qualifiers else text.replace("/", "?/") + "?"
    return text


def _date_text(element: Element) -> str:
    """Return one date without its final punctuation and its copyright sign, and with X for a MARC u."""
    text = re.sub(r"^[cp©] ?(?=\d{4})", "", strip_punctuation(_text(element)))
    if re.fullmatch(r"\d{6}", text) and _kind(element, "encoding") == "iso8601":
        return f"{text[:4]}-{text[4:]}"
    return text.replace("u", "X") if re.fullmatch(r"\d[\du]{3}", text) else text


def _origin(info: Element) -> NamedValues:
    """Yield the edition, the publishers and the places of an `originInfo`."""
    yield from (("edition", strip_punctuation(text)) for text in _texts(info, "edition"))
    if _kind(info, "eventType") in ("distribution", "manufacture"):
        return
    yield from (("publisher", _term(each)) for each in info.iterfind("publisher"))
    yield from (
        ("publisher", {"name": _agent_name(each), "iri": _iri(each)}) for each in info.iterfind("agent")
    )
    terms = info.iterfind("place/placeTerm")
    yield from (("publication_place", _term(each)) for each in terms if _kind(each) != "code")


def _resource_type(element: Element) -> NamedValues:
    """Yield the DCMI type of a `typeOfResource`, or a genre if its value is not one that MODS lists."""
    text = _text(element).lower()
    yield ("type", _TYPES[text]) if text in _TYPES else ("genre", _term(element))
    if element.get("collection") == "yes":
        yield "type", "Collection"


def _language(language: Element) -> NamedValues:
    """Yield the code of a `language`, or its name if it has no code."""
    codes = [text.lower() for text in _texts(language, "languageTerm[@type='code']")]
    names = _texts(language, "languageTerm") or [normalise(language.text or "")]
    yield from (("language", each) for each in known_languages(codes or names))


def _physical_description(description: Element) -> NamedValues:
    """Yield the forms, media types, extents, sizes and notes of a `physicalDescription`."""
    yield from (("form", _term(each)) for each in description.iterfind("form"))
    yield from (("media_type", text) for text in _texts(description, "internetMediaType"))
    for each in description.iterfind("note"):
        yield from _note(each)
    for each in description.iterfind("extent"):
        if text := strip_punctuation(_text(each)):
            text = f"{text} {each.get('unit', '')}".strip()
            yield "extent", text
            sizes = (part for part in re.split(r"[;+]", text) if _LENGTH.search(part))
            yield from (("dimensions", strip_punctuation(part)) for part in sizes)


def _note(note: Element) -> NamedValues:
    """Yield a `note` under the name that its type calls for."""
    names = {"statementofresponsibility": "responsibility", "ownership": "provenance"}
    yield names.get(_kind(note), "note"), _text(note)
    if _kind(note) == "dimensions":
        yield "dimensions", strip_punctuation(_text(note))


def _subject(subject: Element) -> NamedValues:
    """Yield the headings, places and periods of a `subject`.

    Its parts are one heading with subdivisions, unless several parts have an IRI and the whole has none.
    """
    parts = []
    for child in subject:
        if child.tag == "hierarchicalGeographic":
            levels = sorted(child, key=lambda level: _PLACE_LEVELS.get(level.tag, len(_PLACE_LEVELS)))
            name = "--".join(filter(None, map(_text, levels)))
            yield "place", {"name": name, "iri": _iri(child) or _iri(subject)} if name else {}
        elif child.tag == "cartographics":
            yield from (("coordinates", text) for text in _texts(child, "coordinates"))
            yield from (("note", text) for text in _texts(child, "scale") + _texts(child, "projection"))
        elif child.tag != "geographicCode":
            read = {"name": _agent_name, "titleInfo": _title}.get(child.tag)
            if name := read(child) if read else strip_punctuation(_text(child)):
                parts.append((child, name))
    if not len(subject):
        yield "subject", _term(subject)
    periods = [child for child, _ in parts if child.tag == "temporal"]
    if any(child.get("point") for child in periods):
        yield from (("period", date) for date in _date_values(periods))
        parts = [(child, name) for child, name in parts if child.tag != "temporal"]
    if len(parts) > 1 and _iri(subject) and all(child.tag == "geographic" for child, _ in parts):
        parts = [(parts[0][0], "--".join(name for _, name in parts))]
    terms = [
        (child.tag, {"name": name, "iri": _iri(child) or (_iri(subject) if len(parts) == 1 else "")})
        for child, name in parts
    ]
    yield from (("place", term) for tag, term in terms if tag == "geographic")
    yield from (("period", term["name"]) for tag, term in terms if tag == "temporal")
    is_list = not _iri(subject) and not subject.get("authority") and sum(bool(t["iri"]) for _, t in terms) > 1
    if len(terms) > 1 and not is_list:
        yield "subject", {"name": "--".join(name for _, name in parts), "iri": _iri(subject)}
    else:
        yield from (("subject", term) for tag, term in terms if tag not in ("geographic", "temporal"))


def _related_item(item: Element) -> NamedValues:
    """Yield a `relatedItem` by its title, or else by its address or identifier."""
    title = next((title for _, title in _titles(item)), "")
    urls = [url for url in (item.get("href", ""), *_texts(item, "location/url")) if "://" in url]
    name = _RELATIONS.get(_kind(item) or _kind(item, "displayLabel"), "relation")
    if title or not urls:
        yield name, title or next(iter(_texts(item, "identifier")), "")
    yield from (("related_url", url) for url in urls)


def _identifier(element: Element) -> NamedValues:
    """Yield an `identifier`, unless the record marks it as invalid."""
    if element.get("invalid") != "yes":
        yield "identifier", _text(element)


def _location(location: Element) -> NamedValues:
    """Yield the holder, the shelf mark and the addresses of a `location`, with a primary address first."""
    for each in location.iterfind("physicalLocation"):
        if _kind(each) in ("", "repository", "current", "text") and _kind(each, "authority") != "marcorg":
            yield "repository", _text(each)
    yield from (("shelf_mark", text) for text in _texts(location, ".//shelfLocator"))
    urls = [url for url in location.iterfind("url") if "://" in _text(url)]
    urls.sort(key=lambda url: (_kind(url, "access") == "rawobject", "primary" not in _kind(url, "usage")))
    yield from (("thumbnail" if _kind(url, "access") == "preview" else "url", _text(url)) for url in urls)


def _access_condition(condition: Element) -> NamedValues:
    """Yield an `accessCondition` as a restriction on access or as rights, with the IRI that it links to."""
    text = normalise(" ".join(condition.itertext()))
    yield "access" if _kind(condition).startswith("restriction") else "rights", text
    yield "rights_url", _iri(condition)


_READERS: dict[str, Callable[[Element], NamedValues]] = {
    "accessCondition": _access_condition,
    "genre": lambda genre: iter([("genre", _term(genre))]),
    "identifier": _identifier,
    "language": _language,
    "location": _location,
    "note": _note,
    "originInfo": _origin,
    "part": lambda part: iter([("part", ", ".join(_texts(part, "detail/*") + _texts(part, "text")))]),
    "physicalDescription": _physical_description,
    "relatedItem": _related_item,
    "subject": _subject,
    "typeOfResource": _resource_type,
}
"""The function that reads each top-level element that does not depend on its siblings."""
