"""Turn the tags of a MARC 21 record into named fields, after the Library of Congress's Dublin Core crosswalk."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from string import ascii_lowercase
from typing import Any

from pymarc import Field

from dalod.core.messages import gettext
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
from dalod.read.nested.flat_record import Unreadable

_NOT_BIBLIOGRAPHIC = gettext(
    "This is not a MARC 21 bibliographic record. Leave out authority and holdings records, "
    "and convert UNIMARC or CMARC records to MARC 21."
)

_TYPES = {
    **dict.fromkeys("acdt", "Text"), **dict.fromkeys("efk", "StillImage"), **dict.fromkeys("ij", "Sound"),
    **dict.fromkeys("op", "Collection"), "g": "MovingImage", "m": "Software", "r": "PhysicalObject",
}  # fmt: skip
"""The DCMI type for each type of record in position 6 of the leader."""

_VARIANT_TITLE = {"a": " ; ", "b": " : ", "n": ". ", "p": ". "}
_TITLE = _VARIANT_TITLE | {"f": ", ", "g": ", ", "k": " : ", "s": ". "}
_WORK = dict.fromkeys("afklpst", ". ") | dict.fromkeys("dmnr", ", ") | {"o": " ; "}
_PERSON = _WORK | {"b": " ", "c": ", ", "j": ", ", "q": " "}
_BODY = _WORK | {"b": ". ", "c": ", "}
_HEADINGS = {"00": _PERSON, "20": _PERSON, "10": _BODY, "11": _BODY | {"e": ". ", "q": ". "}, "30": _WORK}
"""For the last two digits of a heading's tag, its subfields, each with the separator that comes before it."""
_TOPIC = {"a": "--", "b": ". ", "c": ", ", "d": ", "}
_SERIES = {"a": ". ", "n": ". ", "p": ". "}
_LINK = {"a": ". ", "s": ". ", "t": ". ", "b": ". ", "d": ". ", "g": ", ", "o": ". "}
_SUBDIVISIONS = "vxyz"

_PHRASES = {
    "245": ("title", _TITLE),
    **dict.fromkeys(("210", "222", "242", "246", "247"), ("alternative_title", _VARIANT_TITLE)),
    **dict.fromkeys(("130", "240", "243"), ("alternative_title", _WORK)),
    **dict.fromkeys(("730", "740"), ("relation", _WORK)),
    "250": ("edition", {"a": ", ", "b": " / "}),
    "255": ("note", dict.fromkeys("abc", " ; ")),
    "300": ("extent", {"a": ", ", "b": " : ", "c": " ; ", "e": " + ", "f": " ", "g": " "}),
    "340": ("medium", dict.fromkeys("acde", " ; ")),
    **dict.fromkeys(("310", "351", "362"), ("note", dict.fromkeys("ab", ", "))),
    **dict.fromkeys(("440", "490", "830"), ("series", _SERIES)),
    **{tag: ("series", _HEADINGS[tag[1:]]) for tag in ("800", "810", "811")},
    **{str(tag): ("relation", _LINK) for tag in range(760, 788)},
    "773": ("host", {"a": ". ", "s": ". ", "t": ". "}),
    "786": ("source", _LINK),
    "852": ("repository", {"a": ", "}),
}
"""For each tag that gives a phrase: the field's name, and the subfields with their separators."""

_NOTES = {
    "505": "contents", "506": "access", "520": "summary", "530": "relation", "534": "source", "540": "rights",
    "541": "provenance", "542": "rights", "561": "provenance",
}  # fmt: skip
"""The name for each note that is more than a general `note`."""

_NUMBERS = {
    "010": "lccn", "020": "isbn", "022": "issn", "024": "identifier",
    **dict.fromkeys(("050", "060", "080", "082"), "classification"),
}  # fmt: skip
_NAMES = {"100", "110", "111", "700", "710", "711", "720"}
_SUBJECTS = {"600", "610", "611", "630", "647", "648", "650", "651", "655", "656", "657"}
_NONPUBLIC_X = re.compile(r"361|526|583|85[2-7]|86[3-8]|87[6-8]")
_LINKAGE = re.compile(r"(\d{3})-?(\d*)")
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_UNKNOWN = re.compile(r"s\. ?[ln]\.?|.* not identified|.*不詳|.*不详", re.IGNORECASE)


def named_fields(leader: str, fields: list[Field]) -> dict[str, Any]:
    """Return a record's named fields, with its public tags under `tags` and the others under `internal`.

    Raise `Unreadable` for an authority, holdings or UNIMARC record, whose tags mean other things.
    """
    tags = {field.tag for field in fields}
    if leader[6:7] in set("quvwxyz") or ("200" in tags and not tags & {"245", "008"}):
        raise Unreadable("marc-not-bibliographic", _NOT_BIBLIOGRAPHIC)
    public, private = _separate_private(fields)
    control = {field.tag: field.data or "" for field in reversed(public) if field.is_control_field()}
    has_series_heading = bool(tags & {"800", "810", "811", "830"})
    record: dict[str, Any] = defaultdict(list)
    record["control_number"] = normalise(control.get("001", ""))
    record["type"] = [_TYPES.get(leader[6:7]), "Collection" if leader[7:8] == "c" else ""]
    record["language"] = _languages(control.get("008", ""), public)
    record.update(_dates(leader, control.get("008", ""), public))
    for tag, field, vernacular in _pair_scripts(public):
        if not (tag == "490" and field.indicator1 == "1" and has_series_heading):
            for name, value in _values(tag, field, vernacular):
                record[name].append(value)
    creators = {each["name"] for each in record["creator"]}
    record["contributor"] = [
        each for each in record["contributor"] if each.get("role") or each["name"] not in creators
    ]
    record = without_blanks(record)
    numbers = [record.get("control_number"), *_subfields(public, "035", "a"), *record.get("lccn", [])]
    return {
        "id": next(filter(None, numbers), None) or content_id([record, _by_tag(public)]),
        **record,
        "tags": {"leader": leader, **_by_tag(public)},
        **({"internal": [*map(_field_line, private), _by_tag(private)]} if private else {}),
    }


def _linkage(field: Field) -> tuple[str, int]:
    """Return the tag that a field stands for, and its number in $6, which is 0 if it has no partner."""
    match = _LINKAGE.match(field.get("6") or "")
    if not match:
        return field.tag, 0
    return match[1] if field.tag == "880" else field.tag, int(match[2][:6] or 0)


def _is_private(field: Field) -> bool:
    """Return whether a whole field is local, or is a note that its privacy indicator keeps private."""
    tag = _linkage(field)[0]
    if tag in ("541", "542", "583"):  # These hold addresses and prices, so a blank indicator is not enough.
        return field.indicator1 != "1"
    if tag in ("361", "561"):
        return field.indicator1 == "0"
    return not tag.isdigit() or tag.startswith(("9", "59"))


def _separate_private(fields: list[Field]) -> tuple[list[Field], list[Field]]:
    """Return the public fields and the private fields. A nonpublic $x becomes a private field of its own."""
    private_links = {link for field in fields if _is_private(field) and (link := _linkage(field))[1]}
    public, private = [], []
    for field in fields:
        link = _linkage(field)
        if _is_private(field) or link in private_links:
            private.append(field)
        elif _NONPUBLIC_X.fullmatch(link[0]) and field.get("x"):
            public.append(Field(field.tag, field.indicators, [s for s in field.subfields if s.code != "x"]))
            private.append(Field(field.tag, field.indicators, [s for s in field.subfields if s.code == "x"]))
        else:
            public.append(field)
    return public, private


def _field_line(field: Field) -> str:
    """Return a data field as one line of text, such as `590 $a Bound with two others.`"""
    return " ".join([field.tag, *(f"${code} {text}" for code, text in field.subfields)])


def _by_tag(fields: list[Field]) -> dict[str, list[Any]]:
    """Return `fields` by tag: a control field as its text, and any other as its indicators and subfields."""
    tags: dict[str, list[Any]] = defaultdict(list)
    for field in fields:
        if field.is_control_field():
            tags[field.tag].append(field.data or "")
            continue
        parts: dict[str, Any] = {}
        for code, value in field.subfields:
            # A mapping's field names ignore case, and $A is not $a.
            parts.setdefault(f"capital_{code.lower()}" if code.isupper() else code, []).append(value)
        indicators = {"ind1": field.indicator1, "ind2": field.indicator2}
        tags[field.tag].append(parts | {name: each for name, each in indicators.items() if each != " "})
    return dict(tags)


def _pair_scripts(fields: list[Field]) -> Iterator[tuple[str, Field, Field | None]]:
    """Yield each data field's tag, the field, and its 880 field in the original script if it has one.

    An 880 field without a partner is yielded as an ordinary field of the tag that its $6 names.
    """
    unpaired = [(_linkage(field), field) for field in fields if field.tag == "880"]
    for field in fields:
        if field.tag != "880" and not field.is_control_field():
            link = _linkage(field)
            index = next((at for at, each in enumerate(unpaired) if link[1] and each[0] == link), None)
            yield field.tag, field, None if index is None else unpaired.pop(index)[1]
    for (tag, _), field in unpaired:
        yield tag, field, None


def _values(tag: str, field: Field, vernacular: Field | None) -> NamedValues:
    """Yield the (name, value) pairs that a field and its 880 partner give.

    A value that is a dict describes a person, a place or a term, and takes its partner as `vernacular`.
    """
    partners = defaultdict(list)
    for name, value in _field_values(tag, vernacular) if vernacular else ():
        partners[_family(name)].append((name, value))
    for name, value in _field_values(tag, field):
        if isinstance(value, dict) and (waiting := partners[_family(name)]):
            other = waiting.pop(0)[1]["name"]
            value["vernacular"] = "" if other == value["name"] else other
        yield name, value
    for waiting in partners.values():
        yield from (("vernacular_title" if name == "title" else name, value) for name, value in waiting)


def _family(name: str) -> str:
    """Return the name under which a value finds its 880 partner, whose role may be missing or translated."""
    return "creator" if name == "contributor" else name


def _field_values(tag: str, field: Field) -> NamedValues:
    """Yield the (name, value) pairs that one field gives when it is read as `tag`."""
    if tag in _PHRASES:
        name, separators = _PHRASES[tag]
        yield name, _phrase(field, separators)
        if tag in ("245", "300"):
            name = "responsibility" if tag == "245" else "dimensions"
            yield from ((name, strip_punctuation(text)) for text in field.get_subfields("c"))
    elif tag in _NAMES:
        yield _agent(tag, field)
    elif tag in _SUBJECTS:
        yield from _subjects(tag, field)
    elif tag in _NUMBERS:
        yield from ((_NUMBERS[tag], _number(tag, text)) for text in field.get_subfields("a"))
    elif tag in ("260", "264"):
        yield from _imprint(tag, field)
    elif tag == "653":
        yield from (("subject", {"name": strip_punctuation(text)}) for text in field.get_subfields("a"))
    elif tag in ("662", "751", "752"):
        name = "--".join(map(strip_punctuation, field.get_subfields(*"abcdfgh")))
        yield "place", {"name": name, "iri": _iris(field)}
    elif tag == "856":
        yield from _links(field)
    elif tag.startswith("5") and tag != "588":  # 588 is about the record, and not about the item.
        codes = "3" + ascii_lowercase.replace("w", "")
        text = " ".join(field.get_subfields(*codes))
        yield _NOTES.get(tag, "note"), text


def _phrase(field: Field, separators: dict[str, str]) -> str:
    """Join the subfields that `separators` lists, and strip the final punctuation."""
    parts: list[tuple[str, str]] = []
    for code, text in field.subfields:
        if code in separators:
            parts.append((separators[code], re.sub(r"<<(.*?)>>", r"\1", text)))
        elif code == "h" and text[-1] in ":=;":  # The medium is left out, but not the mark that follows it.
            parts.append((" ", text[-1]))
        elif code == "g" and separators is not _WORK and _is_heading(field):
            parts.append((" ", text if text[0] == "(" else f"({strip_punctuation(text)})"))
    return strip_punctuation(join_parts(parts))


def _is_heading(field: Field) -> bool:
    """Return whether a field is a name or a subject, where $g is a qualifier."""
    tag = _linkage(field)[0]
    return tag in _NAMES or tag in _SUBJECTS


def _number(tag: str, text: str) -> str:
    """Return a standard number or a class number, without the remarks and spaces that are typed with it."""
    if tag == "020":
        return match[0].replace("-", "").upper() if (match := re.search(r"\d[\d-]{7,}[\dXx]", text)) else ""
    if tag == "010":
        return text.partition("/")[0].replace(" ", "")
    if tag == "082":
        return text.replace("/", "") if re.search(r"\d", text) else ""
    return strip_punctuation(text)


def _iris(field: Field) -> list[str]:
    return [authority_iri(text) for text in field.get_subfields("0", "1")]


def _agent(tag: str, field: Field) -> tuple[str, Any]:
    """Return a name field as a creator or a contributor, or as a relation if it names another work."""
    name = _phrase(field, _HEADINGS[tag[1:]])
    if field.get("t") and tag[0] == "7":
        return "relation", name
    terms = field.get_subfields("j" if tag.endswith("11") else "e")
    codes = field.get_subfields("4")
    if field.get("t"):
        before_title = field.subfields[: [code for code, _ in field.subfields].index("t")]
        field = Field(tag, field.indicators, before_title)
        name = _phrase(field, _HEADINGS[tag[1:]])
    kind = "creator" if tag[0] == "1" or is_creator(map(role_term, terms + codes)) else "contributor"
    role = ", ".join(dict.fromkeys(map(role_term, terms or codes)))
    return kind, {"name": name, "role": role, "iri": _iris(field)} if name else {"name": ""}


def _subjects(tag: str, field: Field) -> NamedValues:
    """Yield a subject heading with its subdivisions, and the place, period or genre that it starts with."""
    main = _phrase(field, _HEADINGS.get(tag[1:], _TOPIC))
    subdivisions = [strip_punctuation(text) for text in field.get_subfields(*_SUBDIVISIONS)]
    iris = _iris(field)
    codes = "".join(code for code, _ in field.subfields)
    if subdivisions and (codes.count("0") > 1 or re.search(f"[01].*[{_SUBDIVISIONS}]", codes)):
        iris = []  # They identify the parts, and not the whole heading.
    heading = {"name": "--".join(filter(None, [main, *subdivisions])), "iri": iris}
    if tag == "655":
        yield "genre", heading
    elif tag == "648":
        yield "period", heading["name"]
    else:
        yield "subject", heading
    if tag == "651":
        yield "place", {"name": main, "iri": [] if subdivisions else iris}


def _imprint(tag: str, field: Field) -> NamedValues:
    """Yield the places and the publishers of a statement of production or publication."""
    if tag == "264" and field.indicator2 in ("2", "3", "4"):  # Distribution, manufacture and copyright.
        return
    for code, text in field.subfields:
        name = re.sub(r"^\[([^]]*)\]$", r"\1", strip_punctuation(text))
        if code in ("a", "b") and not _UNKNOWN.fullmatch(name):
            yield "publication_place" if code == "a" else "publisher", {"name": name}


def _links(field: Field) -> NamedValues:
    """Yield the addresses of an 856 field, as the item's own, as its thumbnail or as related pages."""
    label = " ".join(field.get_subfields("3", "y", "z")).lower()
    if re.search(r"thumbnail|cover image", label):
        name = "thumbnail"
    elif field.indicator2 == "2" or re.search(r"contents|inhalt|description|biograph|sample text", label):
        name = "related_url"
    else:
        name = "url"
        yield from (("media_type", text) for text in field.get_subfields("q"))
    yield from ((name, text) for text in field.get_subfields("u"))


def _subfields(fields: list[Field], tag: str, codes: str) -> list[str]:
    return [text for field in fields if field.tag == tag for text in field.get_subfields(*codes)]


def _languages(fixed: str, fields: list[Field]) -> list[str]:
    """Return the language codes of the 008 field `fixed` and of 041, where old records run codes together."""
    texts = [text.lower() for text in (fixed[35:38], *_subfields(fields, "041", "ad"))]
    runs = (text for text in texts if re.fullmatch("(?:[a-z]{3})+", text))
    return known_languages(code for run in runs for code in re.findall("...", run))


def _dates(leader: str, fixed: str, fields: list[Field]) -> dict[str, str]:
    """Return a record's dates by name, from its 008 field `fixed`, or else from its imprint."""
    imprints = [field for field in fields if field.tag in ("260", "264") and field.get("c")]
    notices = [field["c"] for field in imprints if (field.tag, field.indicator2) == ("264", "4")]
    typed = next((field["c"] for field in imprints if field["c"] not in notices), "")
    typed = strip_punctuation(typed or next(iter(_subfields(fields, "245", "f")), ""))
    copyright_year = _YEAR.search(fixed[11:15] if fixed[6:7] == "t" else " ".join(notices))
    is_unpublished = (
        leader[6:7] in set("dfpt")
        or (leader[7:8] in set("cd") and not any(field.get("b") for field in imprints))
        or {(field.tag, field.indicator2) for field in imprints} == {("264", "0")}
    )
    return {
        "created" if is_unpublished else "issued": _coded_date(fixed) or _typed_date(typed),
        "copyrighted": copyright_year[0] if copyright_year else "",
        "date_statement": typed,
    }


def _coded_date(fixed: str) -> str:
    """Return the date in positions 6 to 14 of the 008 field `fixed`, or '' if they hold none."""
    kind = fixed[6:7]
    start, end = (
        text.replace("u", "X") if re.fullmatch(r"(?!0000|9999)\d\d(?:\d\d|\du|uu)", text) else ""
        for text in (fixed[7:11], fixed[11:15])
    )
    if kind == "b":
        return ""
    if kind == "e" and start.isdigit() and re.fullmatch("0[1-9]|1[0-2]", fixed[11:13]):
        return "-".join([start, fixed[11:13], *re.findall(r"0[1-9]|[12]\d|3[01]", fixed[13:15])])
    if kind not in set("cdikmqu") or start == end:
        return start
    if not start:
        return f"before {end}"
    if end:
        return f"{start}/{end}" if start.replace("X", "0") <= end.replace("X", "9") else start
    is_open = kind in "cdu" or fixed[11:15] in ("9999", "uuuu")
    return f"{start}/.." if is_open else start


def _typed_date(text: str) -> str:
    """Return the date of an imprint in a form that the date parser reads, or '' if it has no date.

    A year that the cataloguer added in square brackets replaces the year on the item: `1373 [1994]`.
    """
    if match := re.search(r"(?:i\.e\. ?|.\[)(\d{4})\]", text):
        return match[1]
    if re.search(r"\d|年", text):
        return re.sub(r"(?<![A-Za-z.])[cp©℗] ?(?=\d{4})|[<>]", "", text)
    return ""
