"""Convert the `record` elements of an OAI-PMH reply to `HarvestedRecord`s."""

from __future__ import annotations

from hashlib import blake2b
from xml.etree.ElementTree import Element

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, sentences
from dalod.read.limits import MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import TOO_DEEP, Unreadable
from dalod.read.xml.dublin_core import OAI, child_named, dialect_of, is_deleted
from dalod.read.xml.fields import Scope, scope_of
from dalod.store.harvest_spool import HarvestedRecord
from dalod.write.xml import escape, escape_attribute

_MAX_CHARACTERS = MAX_RECORD_CHARACTERS // 2


def rejection(code: str, cause: Text) -> Fault:
    """Make the error for a record that only the repository's administrator can mend."""
    advice = gettext("Ask the repository's administrator to mend it.")
    return Fault("error", code, sentences(cause, advice))


_NO_IDENTIFIER = rejection("missing-id", gettext("A record in this reply has no identifier."))
_NO_METADATA = rejection(
    "no-metadata",
    gettext("The record has no metadata, and is not marked as deleted."),
)
_TOO_LARGE = rejection(
    "record-too-large",
    gettext("The record has more than {limit:,} characters.").format(limit=_MAX_CHARACTERS),
)


def entry_of(record: Element, outer: Scope, fault: Fault | None = None) -> HarvestedRecord:
    """Convert an OAI-PMH `record` element to a `HarvestedRecord`.

    `outer` has the namespace declarations of the element's ancestors. `fault` is any problem that was found
    in parsing the record. If that fault is an error, only the record's header is read.
    """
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
    """Return a `HarvestedRecord` for a record that has no identifier. Its key is a digest of `content`."""
    digest = blake2b(content.encode(errors="replace"), digest_size=16).hexdigest()
    return HarvestedRecord(f" {digest}", "", "", fault=fault)


def as_record(identifier: str, scope: Scope, metadata: str) -> str:
    """Return the XML of an OAI-PMH `record` element that declares all the namespaces in `scope`."""
    header = f"<header><identifier>{escape(identifier)}</identifier></header>"
    return f"<record{_attributes(scope)}>{header}{metadata}</record>\n"


def text_of_child(parent: Element | None, name: str) -> str:
    """Return the stripped text of an element's child with this name, or ''."""
    child = None if parent is None else child_named(parent, name)
    return "" if child is None else (child.text or "").strip()


def _serialized(element: Element, depth: int) -> str:
    if depth > MAX_DEPTH:
        raise Unreadable("too-deep", TOO_DEEP)
    inner = "".join([_serialized(child, depth + 1) + escape(child.tail or "") for child in element])
    return f"<{element.tag}{_attributes(element.attrib)}>{escape(element.text or '')}{inner}</{element.tag}>"


def _attributes(attributes: Scope) -> str:
    return "".join([f' {name}="{escape_attribute(value)}"' for name, value in attributes.items()])
