"""One record of a reply, as a harvest keeps it."""

from __future__ import annotations

from hashlib import blake2b
from xml.etree.ElementTree import Element

from dalod.core.faults import Fault
from dalod.core.messages import legacy_pair
from dalod.read.limits import MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import TOO_DEEP, Unreadable
from dalod.read.xml.dublin_core import OAI, child_named, dialect_of, is_deleted
from dalod.read.xml.fields import Scope, scope_of
from dalod.store.harvest_spool import HarvestedRecord
from dalod.write.xml import escape, escape_attribute

_MAX_CHARACTERS = MAX_RECORD_CHARACTERS // 2


def rejection(code: str, english: str, chinese: str) -> Fault:
    message = legacy_pair(
        f"{english} Ask the repository's administrator to mend it.", f"{chinese}請洽該典藏庫的管理者修正。"
    )
    return Fault("error", code, message)


_NO_IDENTIFIER = rejection(
    "missing-id", "A record in this reply has no identifier.", "這份回應中有一筆紀錄沒有識別碼。"
)
_NO_METADATA = rejection(
    "no-metadata",
    "The record has no metadata, and is not marked as deleted.",
    "這筆紀錄沒有後設資料，也未標示為已刪除。",
)
_TOO_LARGE = rejection(
    "record-too-large",
    f"The record has more than {_MAX_CHARACTERS:,} characters.",
    f"這筆紀錄超過 {_MAX_CHARACTERS:,} 個字元。",
)


def entry_of(record: Element, outer: Scope, fault: Fault | None = None) -> HarvestedRecord:
    """`fault` is what its parsing found. After an error, only the header counts."""
    header = child_named(record, "header")
    identifier, datestamp = text_of_child(header, "identifier"), text_of_child(header, "datestamp")
    if not identifier:
        return unidentified("".join(record.itertext()), _NO_IDENTIFIER)
    entry = HarvestedRecord(identifier, identifier, datestamp, is_deleted(record), fault=fault)
    if entry.deleted or (fault and fault.severity == "error"):
        return entry
    metadata = child_named(record, "metadata")
    if metadata is None or not len(metadata):
        return entry._replace(fault=_NO_METADATA)
    scope = scope_of(record, outer)
    try:
        xml = as_record(identifier, scope, _serialized(metadata, 0))
    except Unreadable as unreadable:
        return entry._replace(fault=unreadable.fault)
    if len(xml) > _MAX_CHARACTERS:
        return entry._replace(fault=_TOO_LARGE)
    payload = metadata[0] if len(metadata) == 1 and len(metadata[0]) else metadata
    dialect = dialect_of(payload, scope_of(payload, scope_of(metadata, scope)))
    return entry._replace(xml=xml, is_dublin=dialect not in ("", OAI))


def unidentified(content: str, fault: Fault) -> HarvestedRecord:
    digest = blake2b(content.encode(errors="replace"), digest_size=16).hexdigest()
    return HarvestedRecord(f" {digest}", "", "", fault=fault)


def as_record(identifier: str, scope: Scope, metadata: str) -> str:
    header = f"<header><identifier>{escape(identifier)}</identifier></header>"
    return f"<record{_attributes(scope)}>{header}{metadata}</record>\n"


def text_of_child(parent: Element | None, name: str) -> str:
    child = None if parent is None else child_named(parent, name)
    return "" if child is None else (child.text or "").strip()


def _serialized(element: Element, depth: int) -> str:
    if depth > MAX_DEPTH:
        raise Unreadable("too-deep", TOO_DEEP)
    inner = "".join([_serialized(child, depth + 1) + escape(child.tail or "") for child in element])
    return f"<{element.tag}{_attributes(element.attrib)}>{escape(element.text or '')}{inner}</{element.tag}>"


def _attributes(attributes: Scope) -> str:
    return "".join([f' {name}="{escape_attribute(value)}"' for name, value in attributes.items()])
