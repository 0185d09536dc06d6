"""Detect a file's format from its content and its file extension."""

from __future__ import annotations

import codecs
import json
import re
from collections.abc import Iterator
from typing import IO
from zipfile import ZipFile

from dalod.core.errors import SourceError
from dalod.core.field_names import fold
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.read.exchange.standards import STANDARDS
from dalod.read.formats import FORMAT_BY_ENDING, ending_of, find_format
from dalod.read.source import ArchiveFile, ReadOptions, SourceFile
from dalod.read.streams import READ_FAILURES, unreadable

ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_OFFICE_97_SIGNATURE = b"\xd0\xcf\x11\xe0"
_HEAD_BYTES = 1 << 16

_NOT_DATA = gettext(
    "This is not a file of records. dalod reads CSV, Excel, ODS, JSON, XML and RDF: "
    "export the catalogue as one of those. If it is one, name its format with --input-format."
).or_in_browser(
    gettext(
        "This is not a file of records. Export the catalogue as Excel, ODS, CSV, JSON or XML, and upload "
        "that."
    )
)
_PDF = gettext("This is a PDF, which has no fields to read. Export the catalogue as CSV, Excel, JSON or XML.")
_IMAGE = gettext("This is an image. Name the catalogue that describes it, as CSV, Excel, JSON, XML or RDF.")
_PACKED = gettext(
    "This file is packed in a way that dalod does not open. Unpack it and name what it holds."
).or_in_browser(
    gettext("This file is packed in a way that dalod does not open. Unpack it, and upload the file inside.")
)
_HTML = gettext(
    "This is a web page (HTML). If it is a download, fetch the data file itself; if it shows a "
    "table, open it in Excel and save it as .xlsx or CSV."
)
_XML_SPREADSHEET = gettext("This is a spreadsheet saved as XML. Open it and save it as .xlsx, .ods or CSV.")
FENCED = gettext(
    "The data is wrapped in Markdown's ``` lines. Remove those lines, and any text outside them."
).or_in_browser(
    gettext(
        "The data is wrapped in Markdown's lines of three backquotes. Remove those lines, and any text "
        "outside them."
    )
)
_REFUSED_SIGNATURES = {
    _PDF: (b"%PDF-",),
    _IMAGE: (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"),
    _PACKED: (b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd", b"BZh91AY"),
    _NOT_DATA: (b"{\\rtf", b"SQLite format 3"),
}
_ANY_REFUSED_SIGNATURE = tuple(mark for marks in _REFUSED_SIGNATURES.values() for mark in marks)

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_REMOTE_CONTEXT = re.compile(r'"@context"\s*:\s*\[?\s*"')
_JSON_START = re.compile(rf"[\[\s]*+\{{\s*(?:{_STRING}\s*:|\}}\s*(?:,\s*\{{|[\]{{]|\Z))|\[\s*\]\s*\Z")
_JSON_COMMENTS = re.compile(r"(?:\s++|(?://|#)[^\r\n]*+|/\*.*?\*/)*+", re.DOTALL)
# A few lines of prose may come first. After a quote or a bracket, the fence could be inside a value.
_FENCE = re.compile(r'(?:[^"<{\[`\r\n]*+[\r\n]++){0,3}```\w*+[ \t]*+[\r\n]')
_JSON_TOKEN = re.compile(rf"({_STRING})(\s*:)?|[{{}}]")
_JSON_KEY_LINE = re.compile(rf"^[ \t\[{{]*+{_STRING}[ \t]*+:", re.MULTILINE)
_XML_PROLOG = r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
_XML_ROOT = re.compile(rf"{_XML_PROLOG}<([^\s<>/!?]++)([^<>]*+)(>\s*+(?:<|\Z))?", re.DOTALL | re.IGNORECASE)
_COMMENTS = r"(?:\s++|#[^\r\n]*+)*+"
_NODE = r"(?:<[A-Za-z][\w+.-]*+:[^\s<>]*+>|_:[\w.-]*\w)"
_LITERAL = rf"{_STRING}(?:@[\w-]++|\^\^{_NODE})?"
_DIRECTIVE = r"@?(?i:prefix\s+[^\s:]*:|base)\s*<"
# A slash or a second colon tells an IRI from an XML tag with a prefix.
_PREDICATE = r"(?:<[A-Za-z][\w+.-]*+:(?:/|[^\s<>:]*+:)[^\s<>]*+>|a\s+<\w+://)"
_TURTLE_START = re.compile(
    rf"{_COMMENTS}(?:{_DIRECTIVE}|(?:{_NODE}|<(?![?!])[^\s<>]*+>|\[\]?)\s*+{_PREDICATE})"
)
_TRIPLE = re.compile(rf"\s*+(?:{_NODE}\s*+{_NODE}\s*+(?:{_NODE}|{_LITERAL})\s*+{_NODE}?\s*+\.\s*+)?(?:#.*)?")
_CONTROLS = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")


def detect_format(source: SourceFile, options: ReadOptions) -> str:
    """Return the name of a file's format, or raise `SourceError` if dalod cannot read that kind of file.

    `--input-format` decides if it is given. Otherwise unmistakable content decides, and then the file
    extension.
    """
    if options.input_format:
        return find_format(options.input_format).name
    if isinstance(source, ArchiveFile):
        return "dwca"
    ending = ending_of(source.name)
    with source.open() as stream:
        head = stream.read(_HEAD_BYTES)
        if head.startswith(ZIP_SIGNATURES):
            return _zipped_format(stream, source.name, ending)
    if head.startswith(_OFFICE_97_SIGNATURE) and ending not in ("doc", "ppt", "msg", "db"):
        return "workbook"
    if head.startswith(_ANY_REFUSED_SIGNATURE):
        refusal = next(text for text, marks in _REFUSED_SIGNATURES.items() if head.startswith(marks))
        raise SourceError(refusal, Position(source.name))
    # Every MARC record has a field terminator. Looking for one first saves importing the MARC reader.
    marc = STANDARDS["marc"]
    if b"\x1e" in head and (ending in marc.endings or marc.module.is_iso2709(head)):
        return "marc"
    found = _text_format(head, FORMAT_BY_ENDING.get(ending, ""), options.known)
    if isinstance(found, Text):
        raise SourceError(found, Position(source.name))
    return found


def is_office_document(archive: ZipFile) -> bool:
    """Return whether a zip is one document, such as a workbook, and not a bundle of files."""
    names = archive.NameToInfo
    return "[Content_Types].xml" in names or "xl/workbook.xml" in names or _is_open_document(archive)


def looks_like_data(head: bytes) -> bool:
    """Return whether the first bytes of a .txt file look like a table, JSON or XML, rather than prose."""
    text = _rough_text(head)
    return _is_table(text) or _starts_json(text) or text.startswith("<?xml")


def _is_open_document(archive: ZipFile) -> bool:
    return "mimetype" in archive.NameToInfo and "content.xml" in archive.NameToInfo


def _zipped_format(stream: IO[bytes], name: str, ending: str) -> str:
    """Return "workbook" if a zip file is a spreadsheet, and otherwise raise `SourceError`."""
    try:
        with ZipFile(stream) as archive:
            if any(member.lower().startswith("xl/") for member in archive.namelist()):
                return "workbook"
            if _is_open_document(archive):
                with archive.open("mimetype") as media_type:
                    if b"spreadsheet" in media_type.read(100):
                        return "workbook"
            refusal = _NOT_DATA if is_office_document(archive) else _PACKED
    except READ_FAILURES as cause:
        if FORMAT_BY_ENDING.get(ending) == "workbook":
            return "workbook"  # The workbook reader has a better message for a damaged file.
        raise unreadable(name, cause) from cause
    raise SourceError(refusal, Position(name))


def _rough_text(head: bytes) -> str:
    """Decode the start of a file, just well enough to see its ASCII punctuation."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head[1:2] == b"\0":
        encoding = "utf-16-le"
    else:
        encoding = "utf-16-be" if head[:1] == b"\0" else "utf-8"
    return head.decode(encoding, "replace").lstrip("\ufeff \t\r\n")


def _text_format(head: bytes, by_ending: str, known: frozenset[str] | None) -> str | Text:
    """Return the format name of a file that is not a zip, or an error message if the file cannot be read.

    `head` is the file's first bytes, and `by_ending` is the format that its extension suggests, or ''.
    """
    text = _rough_text(head)
    if text.startswith(("{", "[")) and (by_ending in ("json", "jsonld") or _JSON_START.match(text)):
        linked = by_ending == "jsonld" or _is_json_ld(text)
        if known is not None and _REMOTE_CONTEXT.search(text):
            return "json"  # dalod fetches no context, so a mapping is the only way to read the file.
        return "jsonld" if linked and not (known and _knows_keys(text, known)) else "json"
    if _FENCE.match(text):
        return FENCED
    if _starts_json(text):
        return "json"  # The JSON follows comments, which the JSON reader reports.
    if _TURTLE_START.match(text):
        if by_ending == "turtle" or (by_ending == "ntriples" and text[0] in "<_#"):
            return by_ending
        whole_lines = text.split("\n")[: -1 if len(head) == _HEAD_BYTES else None]
        return "ntriples" if all(map(_TRIPLE.fullmatch, whole_lines)) else "turtle"
    if text.startswith("<") and (markup := _markup_format(text, by_ending)):
        return markup
    if _is_binary(head):
        return "workbook" if by_ending == "workbook" else _NOT_DATA
    # Indented JSON ends most lines with a comma, as a table of two columns might.
    if by_ending in ("json", "xml") and _is_table(text) and not _JSON_KEY_LINE.search(text):
        return "csv"
    return "csv" if by_ending == "" or (by_ending == "workbook" and text) else by_ending


def _starts_json(text: str) -> bool:
    return bool(_JSON_START.match(_JSON_COMMENTS.sub("", text, count=1)))


def _markup_format(text: str, by_ending: str) -> str | Text | None:
    """Return the format name, `xml` or `rdfxml`, of text that starts with `<`.

    Return an error message for markup that dalod does not read, such as HTML, and None if the text is not
    markup.
    """
    declared = text.startswith(("<?", "<!"))
    root = _XML_ROOT.match(text)
    if not root:
        return ("rdfxml" if by_ending == "rdfxml" else "xml") if declared else None
    tag, attributes, markup_follows = root.groups()
    name = tag.rpartition(":")[2]
    if name.lower() == "html" or text[:14].lower() == "<!doctype html":
        return _HTML
    if not declared and by_ending not in ("xml", "rdfxml"):
        closed_in_a_cell = re.search(rf"</{re.escape(tag)}>[,;\t|]", text.partition("\n")[0])
        if markup_follows is None or closed_in_a_cell or by_ending in ("turtle", "ntriples"):
            return "rdfxml" if name == "RDF" and "xmlns" in attributes else None
    if name.lower() in ("table", "meta", "head", "body", "div") and re.search(r"(?i)<t[dh][\s>]", text):
        return _HTML
    if (name == "Workbook" and "office:spreadsheet" in attributes) or tag == "office:document":
        return _XML_SPREADSHEET
    if name == "svg":
        return _IMAGE
    return "rdfxml" if name == "RDF" or by_ending == "rdfxml" else "xml"


def _json_keys(text: str) -> Iterator[tuple[int, str]]:
    """Yield (depth, key) for each key in JSON text.

    The key keeps its quotes, and the depth is the number of objects that enclose the key.
    """
    depth = 0
    for token in _JSON_TOKEN.finditer(text):
        if token[2]:
            yield depth, token[1]
        elif not token[1]:
            depth += 1 if token[0] == "{" else -1


def _is_json_ld(text: str) -> bool:
    if '"@' not in text:
        return False
    keys = {key for depth, key in _json_keys(text) if depth == 1}
    expanded = '"@id"' in keys and any(key.startswith('"http') for key in keys)
    return expanded or '"@context"' in keys or '"@graph"' in keys


def _knows_keys(text: str, known: frozenset[str]) -> bool:
    """Return whether the mapping's field names, `known`, include keys of some JSON-LD text.

    If they do, the file is meant to be read as ordinary JSON, not as RDF.
    """
    outermost = known | {name.partition("-")[0] for name in known}
    keys = set()
    for quoted in {key for _, key in _json_keys(text)}:
        try:
            keys.add(fold(json.loads(quoted)))
        except ValueError:
            continue
    return len(keys & outermost) >= min(2, len(known))


def _is_table(text: str) -> bool:
    """Return whether `text` looks like CSV: most of its first lines have the same count of some delimiter."""
    lines = [line for line in re.sub(r'"[^"]*"', "", text[:8192]).splitlines() if line.strip()][:10]
    for delimiter in "\t,;|":
        counts = [line.count(delimiter) for line in lines]
        if any(count and counts.count(count) >= max(2, len(lines) * 0.6) for count in counts):
            return True
    return False


def _is_binary(head: bytes) -> bool:
    sample = head[:4096]
    if sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)):
        return False
    if len(_CONTROLS.findall(sample.decode("latin-1"))) * 25 <= max(len(sample), 50):
        return False
    # UTF-16 without a byte-order mark is full of such bytes.
    for encoding in ("utf-16-le", "utf-16-be"):
        text = sample.decode(encoding, "replace")
        if "\ufffd" not in text[:-1] and not _CONTROLS.search(text) and re.search("[\r\n\t -~]", text):
            return False
    return True
