"""The parts that the readers of LIDO and CDWA Lite share: elements, actors, dates and sizes.

Both readers give the same field names, so that one crosswalk serves both formats.
"""

from __future__ import annotations

import hashlib
import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from importlib.resources import files
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from dalod.dates import iso_day, parse

NamedFields = dict[str, Any]
"""A record or a part of a record, as JSON would hold it."""

_WORDS = tomllib.loads((files("dalod.read.exchange") / "museum_words.toml").read_text("utf-8"))
_TERMS = {kind: frozenset(term.casefold() for term in terms) for kind, terms in _WORDS["terms"].items()}
_PARTS = {kind: re.compile("|".join(map(re.escape, parts)), re.I) for kind, parts in _WORDS["parts"].items()}
_DATE_WORD = re.compile(rf"\b(?:{'|'.join(map(re.escape, _WORDS['date_words']))})(?!\w)")
_CENTURY = re.compile(r"\b([0-9]{1,2})(?:\.|e|de|ste) ?(?:jh\b\.?|jahrhunderts?|siècle|eeuw)")
_DAY_FIRST = re.compile(r"\b([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})\b")
_REMARK = re.compile(r"\([^()]*\)|[*:/_]in$")
"""Matches a remark in brackets, or the ending of a German role such as `Verleger*in`."""
_CODED_DATE = re.compile(r"([-+]?[0-9]{1,7})((?:-[0-9]{2}){0,2})(?:[T ][0-9]{2}:.*|Z)?")
_TIMES = re.compile(r"\s+[x×]\s+|(?<=[0-9])\s*[x×]\s*(?=[0-9])|(?<=[A-Z])x(?=[A-Z])")
_NOT_AN_IMAGE = re.compile(r"\.(?:pdf|html?|xml|json|mp[34]|wav|ogg|mov|webm|glb|gltf|obj)$", re.I)
_DECIMAL_COMMA = re.compile(r"(?<![0-9.,])([0-9]+),([0-9]+)(?![0-9]|[.,][0-9])")
_DECIMAL_POINT_LANGUAGES = ("", "en", "zh", "ja", "ko")
_LANGUAGES = {"deu": "de", "ger": "de", "eng": "en", "fra": "fr", "fre": "fr", "nld": "nl", "dut": "nl"}
_LANGUAGES |= {"spa": "es", "ita": "it", "zho": "zh", "chi": "zh", "jpn": "ja", "kor": "ko", "fin": "fi"}
_DCMI_TYPES = "http://purl.org/dc/dcmitype/"
_RECORD_IDS = ("lidoRecID", "recordID")
"""The elements on which `type="internal"` names a local numbering scheme, and does not ask for privacy."""


def local_name(name: str) -> str:
    """Return the name of an element or an attribute without its prefix or namespace."""
    return name.rpartition("}")[2].rpartition(":")[2]


def public_copy(record: Element) -> tuple[Element, list[str]]:
    """Return a copy of `record` without its internal elements, and the texts of those elements.

    The copy's names have no prefixes. Every element of the copy has the attribute `lang`, which is a short
    code such as `de`, or ''. An element that states no language has the language of its parent.
    """
    root = Element(local_name(record.tag), lang=_language(_attributes(record), ""))
    internal = []
    all_internal = _is_internal(_attributes(record))
    pending = [(record, root)]
    while pending:
        source, parent = pending.pop()
        for child in source:
            tag, attributes = local_name(child.tag), _attributes(child)
            if tag not in _RECORD_IDS and (all_internal or _is_internal(attributes)):
                internal.append(" ".join(" ".join(child.itertext()).split()))
                if child.tail and child.tail.strip():
                    SubElement(parent, "", lang="").tail = child.tail
                continue
            attributes["lang"] = _language(attributes, parent.attrib["lang"])
            copy = SubElement(parent, tag, attributes)
            copy.text, copy.tail = child.text, child.tail
            pending.append((child, copy))
    return root, internal


def _attributes(element: Element) -> dict[str, str]:
    return {local_name(name): value.strip() for name, value in element.items()}


def _is_internal(attributes: Mapping[str, str]) -> bool:
    """Return whether an element's `attributes` mark the element as not for publication."""
    return is_term("internal", *(attributes.get(name, "") for name in ("type", "label", "audience")))


def _language(attributes: Mapping[str, str], inherited: str) -> str:
    code = attributes.get("lang", "").lower().partition("-")[0]
    return _LANGUAGES.get(code, code) or inherited


def text_of(element: Element | None) -> str:
    """Return all the text in `element` on one line, or '' if `element` is None."""
    return "" if element is None else " ".join("".join(element.itertext()).split())


def texts(parent: Element, path: str) -> list[str]:
    """Return the text of each element at `path` below `parent`, except those that are empty."""
    return [text for element in parent.iterfind(path) if (text := text_of(element))]


def paragraphs(parent: Element, path: str) -> list[str]:
    """Return the text of each element at `path` below `parent`, keeping the breaks between its lines.

    A break before an indented line is taken for the layout of the XML, and becomes a space.
    """
    found = (re.split(r"\n\s*\n|\n(?![ \t])", "".join(each.itertext())) for each in parent.iterfind(path))
    return ["\n".join(" ".join(line.split()) for line in lines if line.strip()) for lines in found]


def first(values: Iterable[str]) -> str:
    """Return the first of `values` that is not empty, or '' if there is none."""
    return next(filter(None, values), "")


def web_addresses(values: Iterable[str]) -> list[str]:
    """Return the `values` that are HTTP or HTTPS addresses, with any spaces percent-encoded."""
    return [value.replace(" ", "%20") for value in values if re.match(r"https?://[^\s/]", value, re.I)]


def is_term(kind: str, *terms: str) -> bool:
    """Return whether any of `terms` is listed for `kind` under `[terms]` in museum_words.toml.

    An IRI is matched by its last step.

    >>> is_term("production", "Herstellung"), is_term("production", "Reproduction")
    (True, False)
    """
    for term in filter(None, terms):
        word = term.rstrip("/").rpartition("/")[2] if "://" in term else _REMARK.sub("", term)
        word = word.strip().casefold()
        if word in _TERMS[kind] or word.replace("_", " ") in _TERMS[kind]:
            return True
    return False


def mentions(kind: str, *values: str) -> bool:
    """Return whether any of `values` contains a text that museum_words.toml lists as `parts.KIND`."""
    return any(map(_PARTS[kind].search, values))


def preference(element: Element) -> int:
    """Return 0 if `element` is marked as preferred, 2 if it is marked as an alternative, and otherwise 1."""
    mark = element.get("pref", "")
    if is_term("preferred", mark):
        return 0
    return 2 if element.tag == "altLabel" or is_term("alternative", mark) else 1


def event_kind(*terms: str) -> str:
    """Return the kind of event that `terms` name: production, design, contribution, discovery or ''."""
    kinds = ("production", "design", "contribution", "discovery")
    return first(kind for term in terms for kind in kinds if is_term(kind, term))


def add(fields: NamedFields, **values: Iterable[object]) -> None:
    """Append each of `values` to the list that has the same name in `fields`."""
    for name, more in values.items():
        fields.setdefault(name, []).extend(more)


def add_actor(fields: NamedFields, actor: NamedFields, event: str) -> str:
    """Add `actor` to the field `creator`, `contributor` or `other_actor`, and return that field's name.

    `event` is the kind of event in which the actor took part, as `event_kind` gives it. The actor's `role`
    and `attribution` are lists. A placeholder such as "unknown" names nobody, so it is not added.
    """
    name, roles, attributions = actor["name"], actor["role"], actor["attribution"]
    maker_roles = [role for role in roles if not is_term("not_maker", role)]
    only_contributed = roles and all(is_term("contributor", role) for role in maker_roles)
    if event in ("", "discovery") or (roles and not maker_roles):
        key, entry = "other_actor", {"name": name, "role": ", ".join(roles)}
    elif event == "production" and not only_contributed and not is_term("contributor", *attributions):
        key, entry = "creator", actor | {"role": ", ".join(roles), "attribution": ", ".join(attributions)}
    else:
        stated = attributions + [role for role in roles if role != "contributor"]
        key, entry = "contributor", actor | {"role": ", ".join(stated), "attribution": ""}
    if known := next((each for each in fields.get(key, ()) if each["name"] == name), None):
        merged = f"{known['role']}, {entry['role']}".split(", ")
        known["role"] = ", ".join(dict.fromkeys(filter(None, merged)))
        add(known, iri=entry.get("iri", ()))
    elif name and not mentions("unknown_name", name) and not is_term("unknown_name", name):
        add(fields, **{key: [entry]})
    return key


def add_resource(fields: NamedFields, link: Element, *kinds: str) -> None:
    """Add the web address in a `linkResource` to the field `thumbnail`, `image` or `other_resource`.

    `kinds` are the types that the record gives the resource, such as `image_thumb` or `video`.
    """
    address = text_of(link)
    if mentions("thumbnail", *kinds):
        key = "thumbnail"
    elif mentions("not_image", link.get("formatResource", ""), *kinds) or _NOT_AN_IMAGE.search(address):
        key = "other_resource"
    else:
        key = "image"
    add(fields, **{key: web_addresses([address])})


def add_sizes(fields: NamedFields, indexed: list[str], displays: list[Element]) -> None:
    """Add the fields `size`, which is parsed, and `size_text`, which is shown.

    `indexed` are the texts that `sizes` made, and `displays` are the elements that hold the cataloguer's
    wording. Each of the two stands in for the other if that is missing.
    """
    typed = (_with_decimal_points(text_of(each), each.attrib["lang"]) for each in displays)
    add(
        fields,
        size=indexed or [text for text in typed if re.search("[0-9]", text)],
        size_text=list(filter(None, map(text_of, displays))) or indexed,
    )


def life_date(text: str) -> str:
    """Return a coded date of birth or death in a form that the date parser reads, or '' if there is none."""
    return readable_date("", text, text) if coded_date(text) else ""


def coded_date(text: str) -> str:
    """Return an `earliestDate` or a `latestDate` in EDTF, or '' if it is a placeholder or is not ISO 8601.

    Museums write 500 BCE as `-500`, whereas EDTF has a year zero.

    >>> [coded_date(text) for text in ("960", "-500", "19860821", "1986-08-00", "-12001", "9999", "c. 1900")]
    ['0960', '-0499', '1986-08-21', '1986-08', 'Y-12000', '', '']
    """
    match = _CODED_DATE.fullmatch(re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text))
    if not match or not (year := int(match[1])) or year >= 9999 or year == -9999:
        return ""
    year += year < 0
    if year < -9999:
        return f"Y{year}"
    return f"{year:0{4 + (year < 0)}}{match[2].partition('-00')[0]}"


def readable_date(display: str, earliest: str, latest: str) -> str:
    """Return the text that the date parser should read, given a date's display text and its coded ends.

    The coded ends win, unless the display text means the same years and says at least as much. The display
    text may then add a day, or a word such as "circa". It also wins if it shows that the coded ends count
    years BCE as ISO 8601 does, in which 500 BCE is `-0499`.

    >>> readable_date("um 1600", "1596", "1605"), readable_date("21 August 1986", "1986", "1986")
    ('1596/1605', '21 August 1986')
    """
    ends = coded_date(earliest), coded_date(latest)
    if is_term("undated", display) or (mentions("unknown_name", display) and not re.search("[0-9]", display)):
        display = ""
    if earliest.startswith(("-", "0000")) or latest.startswith(("-", "0000")):
        reading = parse(display, edtf=True)
        coded = zip((earliest, latest), (reading.earliest, reading.latest), strict=True)
        if reading.status == "ok" and all(
            not end if day is None else end in (iso_day(day), iso_day(day)[:-6]) for end, day in coded
        ):
            return display
    if not any(ends):
        uncoded = [end for end in dict.fromkeys((earliest, latest)) if end and not _CODED_DATE.fullmatch(end)]
        return _in_english(display or "~".join(uncoded))
    start, end = ends
    if display and not any("-" in each[2:] for each in ends):
        reading = parse(display := _in_english(display), edtf=True)
        days = reading.earliest, reading.latest
        years = ("" if day is None else iso_day(day)[:-6] for day in days)
        if reading.status == "ok" and all(each in ("", year) for each, year in zip(ends, years, strict=True)):
            return display
    if start == end:
        return "0000-01/0000-12" if start == "0000" else start
    return f"{start or '..'}/{end or '..'}"


def _in_english(date: str) -> str:
    """Return a date such as `um 1600` or `Ende 19. Jh.` in English, if the date parser can read the result.

    Any other date is returned unchanged.
    """
    english = _DATE_WORD.sub(lambda word: _WORDS["date_words"][word[0]], date.lower())
    english = _CENTURY.sub(lambda match: f"{_ordinal(int(match[1]))} century", english)
    english = _DAY_FIRST.sub(lambda match: f"{match[3]}-{match[2]:0>2}-{match[1]:0>2}", english)
    return english if english != date.lower() and parse(english).status == "ok" else date


def _ordinal(number: int) -> str:
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd', 21: 'st'}.get(number, 'th') }"


def sizes(measurements: Iterable[tuple[str, str, str]], extent: str, language: str) -> list[str]:
    """Return a text that the size parser reads for each measurement, which is a (dimension, value, unit).

    `extent` names the part of the work that was measured. Values that have no dimension are joined by x.

    >>> sizes([("Höhe x Breite", "20,5 x 14", "Zentimeter")], "Blatt", "de")
    ['Blatt, Höhe: 20.5 cm', 'Blatt, Breite: 14 cm']
    """
    named: list[tuple[str, str, str]] = []
    unnamed: dict[str, list[str]] = {}
    for dimension, typed, written_unit in measurements:
        if not re.search("[0-9]", typed):
            continue
        value = _with_decimal_points(typed, language).removesuffix(written_unit).strip()
        unit = _WORDS["units"].get(written_unit.lower(), written_unit)
        # The size parser ignores brackets, but "width (open)" is not the width.
        name, _, remark = dimension.replace(")", "").partition("(")
        names, values = _TIMES.split(name.strip()), _TIMES.split(value)
        if len(names) != len(values):
            names, values = [name.strip()], [value]
        if dimension:
            named += [
                (f"{each} {remark}".strip(), part, unit) for each, part in zip(names, values, strict=True)
            ]
        else:
            unnamed.setdefault(unit, []).append(value)
    named += [("", " x ".join(values), unit) for unit, values in unnamed.items()]
    labels = (", ".join(filter(None, (extent, name))) for name, _, _ in named)
    return [
        f"{label}{': ' if label else ''}{value} {unit}".strip()
        for label, (_, value, unit) in zip(labels, named, strict=True)
    ]


def _with_decimal_points(size: str, language: str) -> str:
    """Return `size` with points for its decimal commas, if `language` writes decimal commas.

    Otherwise the size parser would read the German `7,125 g` as 7125 g.
    """
    return size if language in _DECIMAL_POINT_LANGUAGES else _DECIMAL_COMMA.sub(r"\1.\2", size)


def without_dcmi_types(types: list[NamedFields]) -> tuple[list[NamedFields], list[str]]:
    """Separate the DCMI types from a record's `types`, and return (the other types, the DCMI types' names).

    A type is a DCMI type if its first IRI is in the DCMI Type Vocabulary.
    """
    general = [each for each in types if first(each["iri"]).startswith(_DCMI_TYPES)]
    names = [each["iri"][0].removeprefix(_DCMI_TYPES) for each in general]
    return [each for each in types if each not in general], names


def add_related_work(fields: NamedFields, name: str, links: list[str], relations: list[str]) -> None:
    """Add a work to the field `part_of` if one of `relations` says so, or else to `related_work`."""
    if name and is_term("part_of", *relations):
        fields.setdefault("part_of", []).append({"name": name, "link": links})
    elif name or links:
        related = {"name": name, "link": links, "relation": first(relations)}
        fields.setdefault("related_work", []).append(related)


def title_fields(titles: Iterable[Element]) -> NamedFields:
    """Return the fields `title`, which is the first of the preferred `titles`, and `alternative_title`."""
    ranked = list(dict.fromkeys(filter(None, map(text_of, sorted(titles, key=preference)))))
    return {"title": first(ranked), "alternative_title": ranked[1:]}


def without_blanks(value: Any) -> Any:
    """Return a JSON-like `value` without its empty parts, and without the repeats in its lists."""
    if isinstance(value, dict):
        return {key: kept for key, part in value.items() if part and (kept := without_blanks(part))}
    if isinstance(value, list):
        return list({repr(kept): kept for part in value if (kept := without_blanks(part))}.values())
    return value


def finished_record(fields: NamedFields, ids: Iterable[str], internal: list[str]) -> NamedFields:
    """Return a whole record: the first of `ids`, the public `fields`, and the `internal` texts.

    The record's icon is its first thumbnail, or else its first image. A creator is not also a contributor.
    A record without any id gets a hash of its public fields.
    """
    public = without_blanks(fields)
    makers = {creator["name"] for creator in public.get("creator", ())}
    public["contributor"] = [each for each in public.get("contributor", ()) if each["name"] not in makers]
    public["icon"] = first(public.pop("thumbnail", []) + public.get("image", []))
    key = first(ids) or hashlib.sha256(json.dumps(public, sort_keys=True).encode()).hexdigest()[:16]
    record = {"id": key, **public, "internal": without_blanks(internal)}
    return {name: value for name, value in record.items() if value}
