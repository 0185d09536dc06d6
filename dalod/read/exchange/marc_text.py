"""The conventions of library cataloguing that MARC and MODS share: punctuation, roles and authority numbers."""

from __future__ import annotations

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any

NamedValues = Iterator[tuple[str, Any]]
"""Pairs of a field's name and one of its values."""

# Marks of writing direction, and the marks around an article that is not sorted.
_INVISIBLE = re.compile("[\x88\x89\x98\x9c\u200e\u200f\u202a-\u202e\ufeff]")
# The two halves of a ligature or a double tilde, which MARC-8 has for Unicode's one mark.
_HALF_MARKS = str.maketrans({"\ufe20": "\u0361", "\ufe21": None, "\ufe22": "\u0360", "\ufe23": None})
# MARC-8's way to write a character that it lacks, which survives in many Unicode records.
_CHARACTER_REFERENCE = re.compile(r"&#x(?!00[01]|D[89A-F]|FFF[EF])([12]?[0-9A-F]{4});", re.IGNORECASE)
_SEPARATORS = " ,:;/=，：；／＝،؛"
_ABBREVIATION = re.compile(
    r"(?:\.\.|(?<![^\s.,(\[-])(?:[^\W\d_]|etc|Inc|Ltd|Co|Corp|Bros|Jr|Sr|St|Dept|Univ|Pub|Assn|Mrs?|Dr|Hrsg"
    r"|Aufl|Ausg|Verl|eds?|rev|enl|cent|ill|illus|col|ports?|vols?|pp|ft|min|sec"
    r"|Ala|Ariz|Calif|Colo|Conn|Fla|Ga|Ill|Ind|Kan|Ky|La|Mass|Md|Mich|Minn|Mo|Neb|Okla|Ont|Pa|Tenn|Tex|Va|Vt"
    r"|Wash|Wis))\.$"
)
_IRI = re.compile(r"https?://[^\s<>\"{}|\\^`]+")
_AUTHORITY_NUMBERS = [
    (re.compile(pattern, re.IGNORECASE), start)
    for pattern, start in [
        (r"\((?:DE-588|gnd)\)([\dX-]+)", "https://d-nb.info/gnd/"),
        (r"\(OCoLC\)fst0*(\d+)", "http://id.worldcat.org/fast/"),
        (r"\(DLC\)(n[bors]?\d+)", "http://id.loc.gov/authorities/names/"),
        (r"\(DLC\)(sh\d+)", "http://id.loc.gov/authorities/subjects/"),
        (r"\(DLC\)(gf\d+)", "http://id.loc.gov/authorities/genreForms/"),
        (r"\(DNLM\)(D\d+)", "http://id.nlm.nih.gov/mesh/"),
        (r"\(viaf\)(\d+)", "http://viaf.org/viaf/"),
        (r"\(isni\)(\d{15}[\dX])", "https://isni.org/isni/"),
        (r"\(orcid\)([\dX-]{19})", "https://orcid.org/"),
        (r"\(idref\)(\d{8}[\dX])", "https://www.idref.fr/"),
        (r"\(aat\)(3\d{8})", "http://vocab.getty.edu/aat/"),
        (r"\(tgn\)(\d+)", "http://vocab.getty.edu/tgn/"),
        (r"\(ulan\)(5\d{8})", "http://vocab.getty.edu/ulan/"),
    ]
]
_CREATOR_ROLES = {
    "arc": "architect", "art": "artist", "aut": "author", "cll": "calligrapher", "cmp": "composer",
    "cre": "creator", "ctg": "cartographer", "dis": "dissertant", "inv": "inventor", "ive": "interviewee",
    "pht": "photographer", "scl": "sculptor",
}  # fmt: skip
_ROLES = _CREATOR_ROLES | {
    "act": "actor", "adp": "adapter", "ann": "annotator", "arr": "arranger", "asn": "associated name",
    "aui": "author of introduction", "aus": "screenwriter", "bnd": "binder", "bsl": "bookseller",
    "cmm": "commentator", "cnd": "conductor", "col": "collector", "com": "compiler", "crp": "correspondent",
    "ctb": "contributor", "cur": "curator", "dgg": "degree granting institution", "dgs": "degree supervisor",
    "dnr": "donor", "drt": "director", "dsr": "designer", "dst": "distributor", "dte": "dedicatee",
    "edt": "editor", "egr": "engraver", "etr": "etcher", "fmo": "former owner", "fnd": "funder",
    "hnr": "honoree", "his": "host institution", "ill": "illustrator", "isb": "issuing body",
    "itr": "instrumentalist", "ivr": "interviewer", "lbt": "librettist", "ltg": "lithographer",
    "lyr": "lyricist", "mus": "musician", "nrt": "narrator", "org": "originator", "oth": "other",
    "own": "owner", "pbl": "publisher", "prf": "performer", "prm": "printmaker", "pro": "producer",
    "prt": "printer", "rcp": "addressee", "rps": "repository", "scr": "scribe", "sng": "singer",
    "spk": "speaker", "spn": "sponsor", "ths": "thesis advisor", "trl": "translator", "voc": "vocalist",
}  # fmt: skip
_CREATOR_TERMS = {*_CREATOR_ROLES.values(), "joint author", "originator", "painter", "著", "撰", "作者"}
_NO_LANGUAGE = {"und", "zxx"}


def normalise(text: str) -> str:
    """Return `text` in Unicode NFC, with single spaces and without invisible cataloguing marks."""
    if "&#x" in text:
        text = _CHARACTER_REFERENCE.sub(lambda match: chr(int(match[1], 16)), text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text).translate(_HALF_MARKS))
    return " ".join(text.split())


def strip_punctuation(text: str) -> str:
    """Return `text` without the ISBD punctuation that joins it to the next part of a description.

    The full stop of an initial or a common abbreviation stays. A square bracket goes if its partner is in
    another part.

    >>> [strip_punctuation(text) for text in ("[Leiden :", "Poems /", "Woolson, Ira H.,", "Rivers.")]
    ['Leiden', 'Poems', 'Woolson, Ira H.', 'Rivers']
    """
    text = text.rstrip(_SEPARATORS).removesuffix(" +").lstrip(" ,:;=")
    if text.endswith((".", "．")) and not (_ABBREVIATION.search(text) and not _is_ideograph(text[-2])):
        text = text[:-1].rstrip(_SEPARATORS)
    if text.count("[") + text.count("]") == 1:
        text = text.replace("[", "").replace("]", "")
    return text


def _is_ideograph(character: str) -> bool:
    return unicodedata.east_asian_width(character) == "W"


def join_parts(parts: Iterable[tuple[str, str]]) -> str:
    """Join (separator, text) pairs into one text. A space replaces the separator after typed punctuation.

    >>> join_parts([("", "Rivers"), (" : ", "a history."), (". ", "Part 1")])
    'Rivers : a history. Part 1'
    """
    joined = ""
    for separator, text in parts:
        if joined and text:
            is_punctuated = joined[-1] in _SEPARATORS or text[0] in "(:;=（"
            ends_sentence = joined[-1] in ".?!。．" and separator == ". "
            is_open_date = joined[-1] == "-" and separator in (". ", ", ")
            joined += " " if is_punctuated or ends_sentence or is_open_date else separator
        joined += text
    return joined


def authority_iri(reference: str) -> str:
    """Return the IRI that an address or a well-known authority number stands for, or '' for other text.

    >>> authority_iri("(DE-588)4075739-0")
    'https://d-nb.info/gnd/4075739-0'
    """
    address = re.sub(r"^\(\w+\) ?", "", reference).rstrip(".")
    if _IRI.fullmatch(address):
        return address
    number = reference.replace(" ", "").rstrip(".")
    for pattern, start in _AUTHORITY_NUMBERS:
        if match := pattern.fullmatch(number):
            return start + match[1]
    return ""


def role_term(role: str) -> str:
    """Return a role in lower case, with a common MARC relator code or IRI turned into its English term."""
    role = strip_punctuation(role).lower()
    if "/" in role and role.startswith("http"):
        role = re.split("[/#]", role)[-1]
    return _ROLES.get(role, role)


def is_creator(roles: Iterable[str]) -> bool:
    """Return whether any of `roles`, as `role_term` gives them, makes a person a creator of the work."""
    return not _CREATOR_TERMS.isdisjoint(roles)


def known_languages(languages: Iterable[str]) -> list[str]:
    """Return `languages` without the codes for "undetermined" and "no linguistic content"."""
    return [language for language in languages if language not in _NO_LANGUAGE]


def without_blanks(value: Any) -> Any:
    """Return nested dicts and lists without their empty values, and each list without its repeats."""
    if isinstance(value, dict):
        return {key: kept for key, each in value.items() if (kept := without_blanks(each))}
    if isinstance(value, list):
        return list({repr(kept): kept for each in value if (kept := without_blanks(each))}.values())
    return value


def content_id(public_values: object) -> str:
    """Return an id that is computed from a record's public values, for a record that has no number."""
    return hashlib.sha256(json.dumps(public_values, sort_keys=True).encode()).hexdigest()[:16]
