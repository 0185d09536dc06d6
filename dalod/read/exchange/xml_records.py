"""Find an exchange format's records in an XML file, inside any wrappers, and read them as a stream."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.dicts.records import RowConverter
from dalod.read.exchange.messages import other_format
from dalod.read.exchange.standards import COMPONENT_MARK, OAI_IDENTIFIER, STANDARDS, Standard
from dalod.read.nested.flat_record import TOO_DEEP, Unreadable
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.xml.dublin_core import (
    child_named,
    dialect_of,
    is_deleted,
    lower_name,
)
from dalod.read.xml.fields import Scope, scope_of
from dalod.read.xml.reader import DELETED
from dalod.read.xml.records import open_xml
from dalod.read.xml.tree import XmlTree

DUBLIN_CORE = "dc"
"""The name that detection gives to the formats that are read with no mapping at all: oai_dc, DACatalog, RDF."""

_LinesAndFields = Iterator[tuple[int, dict[str, Any]]]

_BY_ELEMENT = {standard.element: standard for standard in STANDARDS.values() if standard.element}
_CONTENT_HASH = re.compile("[0-9a-f]{16}")
_MAX_WRAPPERS = 12
_MAX_SEARCHED = 5000
"""The most elements, outside OAI-PMH records, that detection looks at before it takes a file for plain XML."""
_ENVELOPE_PARTS = frozenset(("header", "metadata", "recorddata", "recordschema", "record"))
_WRAPPERS = frozenset(("collection", "modscollection", "lidowrap", "cdwalitewrap", "searchretrieveresponse"))

_OTHER_METADATA = gettext(
    "The metadata of this OAI record is empty, or is not {standard}. Ask the repository's administrator to mend it."
)
_OTHERS_PASSED_OVER = gettext(
    "This file also has {other} records, which were passed over. Read them in a run of their own, with -m {name}."
).or_in_browser(
    gettext("This file also has {other} records, which were passed over. Upload them in a file of their own.")
)
_ALL_INTERNAL = gettext("This finding aid is marked as internal, so it gives no records.")


def standard_of(element: Element, scope: Scope) -> str:
    """Return the name of the exchange format whose record `element` is, or '' if it is no such record.

    `scope` has the namespaces in force at the element.
    """
    standard = _BY_ELEMENT.get(lower_name(element.tag))
    if standard is None:
        return ""
    children = {lower_name(child.tag) for child in element}
    if not children.isdisjoint(standard.children.split()):
        return standard.name
    prefix = element.tag.rpartition(":")[0]
    namespace = scope.get(f"xmlns:{prefix}" if prefix else "xmlns", "").lower()
    in_namespace = standard.namespace and standard.namespace in namespace
    return standard.name if in_namespace and children.isdisjoint(_ENVELOPE_PARTS) else ""


def xml_standard(source: SourceFile, options: ReadOptions) -> str:
    """Return the name of the exchange format of an XML file's first record, or '' for any other XML.

    The result is `DUBLIN_CORE` if that record is oai_dc or DACatalog.
    """
    with open_xml(source, options) as (tree, _):
        searched = 0
        for visit in _walk(tree, tree.document, {}, None):
            if found := standard_of(visit.element, visit.scope):
                return found
            if dialect_of(visit.element, visit.scope):
                return DUBLIN_CORE
            searched += not (visit.envelope and visit.envelope.deleted)
            if searched > _MAX_SEARCHED:
                break
    return ""


def read_standard_xml(source: SourceFile, options: ReadOptions, standard: Standard) -> Iterator[SourceRecord]:
    """Yield the records of an XML file in the exchange format `standard`.

    Raise `SourceError` if the file is in another format.
    """
    with open_xml(source, options) as (tree, root):
        yield from _Reader(source.name, tree, options, standard).records(root)


class _Envelope(NamedTuple):
    """The header of an OAI-PMH record, and the line where that record starts."""

    identifier: str
    deleted: bool
    line: int


class _Visit(NamedTuple):
    """An element that `_walk` has reached, with its namespaces and the OAI-PMH record that it is in, if any.

    If `ends_envelope` is true, the element is the OAI-PMH record itself, and its metadata has been walked.
    """

    element: Element
    scope: Scope
    envelope: _Envelope | None
    ends_envelope: bool = False


def _walk(
    tree: XmlTree, parent: Element, outer: Scope, envelope: _Envelope | None, depth: int = 0
) -> Iterator[_Visit]:
    """Yield the elements below `parent` in document order, parsing the file as far as needed.

    An element has its first two children when it is yielded, which is enough to recognise it. The caller
    keeps the walk out of an element by emptying that element.
    """
    for element in tree.children(parent):
        while len(element) < 2 and element in tree.open:
            tree.advance()
        scope = scope_of(element, outer)
        if own := _envelope_of(element, tree):
            for part in tree.children(element):
                if lower_name(part.tag) == "metadata" and not own.deleted and depth < _MAX_WRAPPERS:
                    yield from _walk(tree, part, scope_of(part, scope), own, depth + 1)
            yield _Visit(element, scope, own, ends_envelope=True)
            continue
        yield _Visit(element, scope, envelope)
        if depth < _MAX_WRAPPERS:
            yield from _walk(tree, element, scope, envelope, depth + 1)


def _envelope_of(element: Element, tree: XmlTree) -> _Envelope | None:
    """Return the header of `element` if the element is an OAI-PMH record, or else None."""
    if lower_name(element.tag) != "record" or (header := child_named(element, "header")) is None:
        return None
    identifier = child_named(header, "identifier")
    if identifier is None and child_named(element, "metadata") is None and not is_deleted(element):
        return None
    text = "" if identifier is None else (identifier.text or "").strip()
    return _Envelope(text, is_deleted(element), tree.lines[element])


def _lacks_own_id(fields: dict[str, Any], element: Element) -> bool:
    """Return whether the id in a record's `fields` is a hash that the reader made, and not text of `element`."""
    id = fields.get("id", "")
    return not id or bool(_CONTENT_HASH.fullmatch(id) and id not in "".join(element.itertext()))


class _Reader:
    """A reader of the records of one exchange format in one XML file."""

    def __init__(self, file: str, tree: XmlTree, options: ReadOptions, standard: Standard) -> None:
        self._file = file
        self._tree = tree
        self._options = options
        self._standard = standard
        self._module = standard.module
        self._converter = RowConverter(file, options)
        self._count = 0

    def records(self, root: Element) -> Iterator[SourceRecord]:
        """Yield the records in the file whose root element is `root`, or raise `SourceError` if it has none."""
        tree, label = self._tree, self._standard.label
        others: dict[str, int] = {}
        may_be_empty = lower_name(root.tag) in _WRAPPERS and not len(root)
        last_read: _Envelope | None = None
        for element, scope, envelope, ends_envelope in _walk(tree, tree.document, {}, None):
            if envelope and ends_envelope:
                may_be_empty = True
                if envelope.deleted:
                    self._options.notify(
                        Position(self._file, envelope.line), Fault("info", "deleted", DELETED)
                    )
                elif envelope is not last_read:
                    message = _OTHER_METADATA.format(standard=label)
                    yield Unreadable("other-format", message).record(self._file, envelope.line)
                continue
            found = standard_of(element, scope)
            if found == self._standard.name or (not found and self._is_unusual_record(element)):
                last_read = envelope
                yield from self._read(element, envelope)
                tree.discard_children(element)
            elif found:
                if not envelope:
                    others.setdefault(found, tree.lines[element])
                tree.discard_children(element)
        if not self._count and not may_be_empty:
            raise SourceError(other_format(next(iter(others), ""), self._standard.name), Position(self._file))
        for name, line in others.items():
            message = _OTHERS_PASSED_OVER.format(other=STANDARDS[name].label, name=name)
            self._options.notify(Position(self._file, line), Fault("warning", "other-format", message))
        self._converter.report_user_characters()

    def _is_unusual_record(self, element: Element) -> bool:
        """Return whether an element is a record, though it lacks the format's namespace and usual children."""
        if not self._module.is_record(element):
            return False
        # Plain XML and SRU replies have elements named `record` too.
        is_wrapper = any(lower_name(child.tag) in _ENVELOPE_PARTS for child in element)
        return lower_name(element.tag) != "record" or (self._count > 0 and not is_wrapper)

    def _read(self, element: Element, envelope: _Envelope | None) -> Iterator[SourceRecord]:
        """Yield the records that one record element gives: one, or many for a finding aid."""
        line = self._tree.lines[element]
        self._count += 1
        try:
            records = self._fields(element, line)
            if envelope and envelope.identifier:
                records = self._with_identifier(records, element, envelope.identifier)
            start = None
            for start, fields in records:
                yield self._converter.dict_record(fields, start)
            if start is None:
                self._options.notify(
                    Position(self._file, line), Fault("warning", "all-internal", _ALL_INTERNAL)
                )
        except RecursionError:
            yield Unreadable("too-deep", TOO_DEEP).record(self._file, line)
        except Unreadable as unreadable:
            yield unreadable.record(self._file, line)

    def _with_identifier(
        self, records: _LinesAndFields, element: Element, identifier: str
    ) -> _LinesAndFields:
        """Yield `records`, which come from `element` in an OAI-PMH record, with the field `oai_identifier` added.

        The identifier also replaces an id that was computed from the record's content, since an edit would
        change that id. If `oai_identifier` is the run's id, as in a harvest, each component of a finding aid
        gets `identifier#key`, and its `parent` field is rewritten to match.
        """
        is_id = self._standard.has_components and fold(OAI_IDENTIFIER) in self._options.id_names
        whole = ""

        def renamed(id: str) -> str:
            return identifier if id == whole else identifier + COMPONENT_MARK + id.removeprefix(f"{whole}--")

        for line, fields in records:
            added = {OAI_IDENTIFIER: identifier}
            if is_id and "parent" in fields:
                added = {OAI_IDENTIFIER: renamed(fields["id"]), "parent": renamed(fields["parent"])}
            elif is_id:
                whole = fields["id"]
            elif not self._standard.has_components and _lacks_own_id(fields, element):
                added["id"] = identifier
            yield line, fields | added

    def _fields(self, element: Element, line: int) -> _LinesAndFields:
        """Yield the line and the fields of each record that `element`, which starts at `line`, gives."""
        if self._standard.has_components:
            yield from self._module.finding_aid_records(self._tree, element)
            return
        while element in self._tree.open:
            self._tree.advance()
        yield line, self._module.record_fields(element)
