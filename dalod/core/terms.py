"""RDF terms as plain strings, in their N-Triples form.

`<http://…>` is an IRI, `_:b1` a blank node and `"text"@zh` a literal. Such strings hash, compare,
pickle and print far faster than objects, and are valid Turtle as they stand.
"""

import re
from collections.abc import Sequence

PREFIXES = {
    "cdwa": "https://w3id.org/dalod/cdwa#",
    "dalod": "https://w3id.org/dalod/terms#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcmitype": "http://purl.org/dc/dcmitype/",
    "dcterms": "http://purl.org/dc/terms/",
    "dwc": "http://rs.tdwg.org/dwc/terms/",
    "edtf": "http://id.loc.gov/datatypes/edtf/",
    "field": "https://w3id.org/dalod/field#",
    "geo": "http://www.w3.org/2003/01/geo/wgs84_pos#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "sh": "http://www.w3.org/ns/shacl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}

Description = dict[str, tuple[str, ...]]
"""The description of one RDF subject: a dict from each predicate to its objects."""

Nodes = dict[str, Description]
"""A small RDF graph: a dict from each subject to its `Description`."""

FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""The characters that XML 1.0 cannot hold, even as references."""

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
# Some N-Triples readers take these characters for line ends.
_ESCAPES |= {character: f"\\u{ord(character):04X}" for character in "\x85\u2028\u2029"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
_TO_ESCAPE = re.compile(f"[{re.escape(''.join(_ESCAPES))}]")
_ESCAPE = re.compile(r"\\(?:u[0-9A-F]{4}|.)")
_PREFIXED = re.compile(r"<(.*[/#])([A-Za-z]\w*)>", re.ASCII)
_PREFIX_OF = {namespace: prefix for prefix, namespace in PREFIXES.items()}


def iri(name: str) -> str:
    """Return the IRI for a prefixed name, as an N-Triples term.

    >>> iri("dc:title")
    '<http://purl.org/dc/elements/1.1/title>'
    """
    prefix, local = name.split(":", 1)
    return f"<{PREFIXES[prefix]}{local}>"


def literal(text: str, suffix: str = "") -> str:
    r"""Return `text` as an N-Triples literal. `suffix` is `@` and a language tag, or `^^` and a datatype.

    >>> print(literal('say "碁"\n', "@en"))
    "say \"碁\"\n"@en
    """
    if '"' in text or "\\" in text or not text.isprintable():
        text = _TO_ESCAPE.sub(lambda match: _ESCAPES[match[0]], text)
    return f'"{text}"{suffix}'


def literals(texts: Sequence[str], suffix: str = "") -> list[tuple[str, ...]]:
    """Return a tuple for each of `texts`, with the text as an RDF literal, or () if the text is empty."""
    if len(texts) > 1 and texts[0] is texts[-1] and texts.count(texts[0]) == len(texts):
        return literals(texts[:1], suffix) * len(texts)
    whole = "".join(texts)
    if any(character in whole for character in _ESCAPES):
        return [(literal(text, suffix),) if text else () for text in texts]
    return [(f'"{text}"{suffix}',) if text else () for text in texts]


def text_of(term: str) -> str:
    """Return a literal's text, an IRI's address, or a blank node's label."""
    if term[0] != '"':
        return term[1:-1] if term[0] == "<" else term
    text = term[1 : term.rindex('"')]
    return _ESCAPE.sub(lambda match: _UNESCAPES[match[0]], text) if "\\" in text else text


def language_of(term: str) -> str:
    """Return a literal's language tag, or '' if the term has none."""
    return term[term.rindex('"') + 2 :] if term[0] == '"' and term[-1] not in '">' else ""


def datatype_of(term: str) -> str:
    """Return a literal's stated datatype as a term, or '' if it has none."""
    return term[term.rindex('"') + 3 :] if term[0] == '"' and term[-1] == ">" else ""


def language_suffix(tag: str) -> str:
    """Return `@` and a language tag in the letter case of BCP 47, so that equal tags are equal strings.

    >>> language_suffix("ZH-hant-tw"), language_suffix("")
    ('@zh-Hant-TW', '')
    """
    first, *rest = tag.lower().split("-")
    cased = [part.upper() if len(part) == 2 else part.title() if len(part) == 4 else part for part in rest]
    return "@" + "-".join([first, *cased]) if tag else ""


def abbreviate(term: str) -> str:
    """Shorten a term as Turtle does, with one of `PREFIXES` if any fits.

    >>> abbreviate(iri("dc:title")), abbreviate(literal("1", "^^" + iri("xsd:integer")))
    ('dc:title', '"1"^^xsd:integer')
    """
    if datatype := datatype_of(term):
        return term[: -len(datatype)] + abbreviate(datatype)
    match = _PREFIXED.fullmatch(term)
    return f"{_PREFIX_OF[match[1]]}:{match[2]}" if match and match[1] in _PREFIX_OF else term
