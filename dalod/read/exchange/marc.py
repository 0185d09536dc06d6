"""Read MARC 21 bibliographic records, from MARCXML and from ISO 2709 files in UTF-8 or MARC-8."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, BinaryIO
from xml.etree.ElementTree import Element

from pymarc import Field, Indicators, Subfield

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.read.exchange.marc8 import decode_marc8
from dalod.read.exchange.marc_fields import named_fields
from dalod.read.exchange.marc_text import normalise
from dalod.read.limits import MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import Unreadable

_RECORD_END, _FIELD_END, _SUBFIELD_START = b"\x1d", b"\x1e", b"\x1f"
_PADDING = b" \t\r\n\x00\x1a\xef\xbb\xbf"  # White space, end-of-file marks and a byte order mark.
_LEADER_LENGTH = 24
_CHUNK = 1 << 16
_START = re.compile(rb"[\d ]{5}[ -~]{7}[\d ]{5}[ -~]{7}(?:(?:\w{3}\d{9})+\x1e|(?:\w{3}\d{9}){8,}\w{0,11}\Z)")
_LEADER = re.compile(rb"\d{5}[a-z][ -~]{4}22\d{5}[ -~]{3}45[ -~]{2}(?:\w{3}\d{9})+\x1e")
_DIRECTORY_ENTRY = re.compile(rb"(\w{3})(\d{4})(\d{5})")
_UTF8_LETTER = re.compile(rb"[\xc3-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")

_DAMAGED = gettext(
    "This MARC record is cut short, or its directory does not match its fields. Export the record again."
)
_UNDECODABLE = gettext(
    "Field {tag} of this MARC record has bytes that are neither UTF-8 nor MARC-8. "
    "Export the records in UTF-8, or convert them with yaz-marcdump."
)


def is_record(element: Element) -> bool:
    """Return whether `element` is a MARCXML record, with any prefix or namespace."""
    return _local_name(element) == "record"


def record_fields(element: Element) -> dict[str, Any]:
    """Return the named fields of a MARCXML record. Raise `Unreadable` if the record is not bibliographic."""
    leader, fields = "", []
    for child in element:
        name, tag = _local_name(child), child.get("tag", "").strip()
        tag = tag if tag.isascii() else ""
        if name == "leader" or tag == "LDR":
            leader = child.text or ""
        elif name == "controlfield" and tag:
            fields.append(_control_field(tag, child.text or ""))
        elif name == "datafield" and tag:
            indicators = (child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]
            subfields = [(each.get("code", ""), "".join(each.itertext())) for each in child]
            fields.append(_data_field(tag, indicators, subfields))
    return named_fields(leader, fields)


def is_iso2709(head: bytes) -> bool:
    """Return whether `head`, the first bytes of a file, is the leader and directory of an ISO 2709 record."""
    return bool(_START.match(head.lstrip(_PADDING)))


def read_iso2709(stream: BinaryIO) -> Iterator[dict[str, Any] | Fault]:
    """Yield the named fields of each record in an ISO 2709 file, or a `Fault` for a damaged record."""
    for data in _split_records(stream):
        yield from _read_record(data)


def _split_records(stream: BinaryIO) -> Iterator[bytes]:
    """Yield the bytes of each record. Its terminator is trusted, since a leader's length is often wrong."""
    rest = b""
    while chunk := stream.read(_CHUNK):
        *finished, unfinished = chunk.split(_RECORD_END)
        for ending in finished:
            if data := (rest + ending).lstrip(_PADDING):
                yield data
            rest = b""
        if len(rest) < MAX_RECORD_CHARACTERS:
            rest += unfinished
    if data := rest.lstrip(_PADDING):
        yield data


def _read_record(data: bytes) -> Iterator[dict[str, Any] | Fault]:
    """Yield the named fields or the fault of each record in `data`.

    There is more than one record only if a record has lost its terminator.
    """
    starts = [0, *(match.start() for match in _LEADER.finditer(data, 1))]
    for start, end in zip(starts, [*starts[1:], len(data)], strict=True):
        try:
            yield named_fields(*_parse(data[start:end]))
        except Unreadable as error:
            yield error.fault


def _parse(data: bytes) -> tuple[str, list[Field]]:
    """Return the leader and the fields of one ISO 2709 record.

    pymarc's parser is not used, because it cuts fields at the directory's offsets without checking them, and
    logs the content of a field whose indicators are missing.
    """
    leader = data[:_LEADER_LENGTH].decode("latin-1")
    is_utf8 = _is_utf8(data, leader)
    fields = []
    for tag, content in _split_fields(data):
        try:
            first, *others = (
                part.decode() if is_utf8 else decode_marc8(part) for part in content.split(_SUBFIELD_START)
            )
        except ValueError:
            raise Unreadable("marc-encoding", _UNDECODABLE.format(tag=tag)) from None
        if others:
            fields.append(_data_field(tag, first.ljust(2), [(each[:1], each[1:]) for each in others]))
        else:
            fields.append(_control_field(tag, first))
    return leader, fields


def _split_fields(data: bytes) -> list[tuple[str, bytes]]:
    """Return the tag and the bytes of each field of a record, in the directory's order.

    Fields are cut at their terminators, since some systems count the directory's lengths in characters.
    """
    directory, *contents = data[_LEADER_LENGTH:].rstrip(b"\r\n").removesuffix(_FIELD_END).split(_FIELD_END)
    entries = [(int(at), int(size), tag.decode()) for tag, size, at in _DIRECTORY_ENTRY.findall(directory)]
    if not entries or len(entries) * 12 != len(directory) or len(entries) != len(contents):
        raise Unreadable("marc-damaged", _DAMAGED)
    content_at, expected = {}, 0
    for (at, size, _), content in zip(sorted(entries), contents, strict=True):
        if at != expected or len(content) + 1 < size:
            raise Unreadable("marc-damaged", _DAMAGED)
        content_at[at], expected = content, at + size
    return [(tag, content_at[at]) for at, _, tag in entries]


def _is_utf8(data: bytes, leader: str) -> bool:
    """Return whether a record is in UTF-8 and not MARC-8. Its bytes count for more than its leader."""
    claims_utf8 = leader[9:10] == "a"
    if data.isascii():
        return claims_utf8 and b"\x1b" not in data
    try:
        data.decode()
    except UnicodeDecodeError:
        return claims_utf8 and bool(_UTF8_LETTER.search(data))  # Damaged UTF-8 must not pass for MARC-8.
    return True


def _control_field(tag: str, text: str) -> Field:
    """Return a control field. Text under any other tag becomes that field's $a."""
    field = Field(tag, data=text)
    return field if field.is_control_field() else _data_field(tag, "  ", [("a", text)])


def _data_field(tag: str, indicators: str, subfields: list[tuple[str, str]]) -> Field:
    """Return a data field from (code, text) pairs, with its text normalised and no empty subfields."""
    kept = [Subfield(code, text) for code, value in subfields if code and (text := normalise(value))]
    return Field(tag, Indicators(indicators[0], indicators[1]), kept)


def _local_name(element: Element) -> str:
    """Return an element's tag without its prefix or namespace."""
    return element.tag.rpartition("}")[2].rpartition(":")[2]
