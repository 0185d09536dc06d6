"""Read XML records as a stream. A file may be one record, or contain many records at any depth."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from xml.etree.ElementTree import Element

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.nested.find_records import (
    is_plainly_a_record,
    is_settled,
    mark_route,
    report_unread,
)
from dalod.read.nested.outline import Outline, Trail
from dalod.read.nested.private_names import private_names
from dalod.read.pieces import RecordOrPiece
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.text.decode import open_text
from dalod.read.xml.dublin_core import DACATALOG, OAI, SIMPLE_DC, dialect_of
from dalod.read.xml.fields import field_name, has_own_text, local_name, scope_of
from dalod.read.xml.outline import add_to_outline, find_xml_records, outline_finished
from dalod.read.xml.reader import RecordRules, XmlReader
from dalod.read.xml.tree import XmlTree

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)""")
_OAI_ERRORS = frozenset((
    "badArgument", "badResumptionToken", "badVerb", "cannotDisseminateFormat", "idDoesNotExist",
    "noRecordsMatch", "noMetadataFormats", "noSetHierarchy",
))  # fmt: skip
_OAI_WITHOUT_RECORDS = ("Identify", "ListIdentifiers", "ListMetadataFormats", "ListSets")


def read_xml(source: SourceFile, options: ReadOptions) -> Iterator[RecordOrPiece]:
    """Yield the records of an XML file, after finding which element is the record."""
    with open_xml(source, options) as (tree, root):
        top = _only_record(root, options) if tree.is_complete else None
        if top:
            trails: list[Trail] = [(top,)]
        else:
            top = _outline(root)
            if not (tree.is_complete or _is_settled(top, options)):
                top = _survey(source, options)
            trails = find_xml_records(top, options, source.name)
        mark_route(trails)
        private = (
            private_names(options.known, options.private, options.gathered_by) if options.known else None
        )
        rules = RecordRules(source.name, options.known is not None, private)
        reader = XmlReader(rules, tree, local_name(root.tag), top, options.notify)
        yield from reader.readings(options.workers)
        report_unread(reader.unread, trails, options, source.name)


@contextmanager
def open_xml(source: SourceFile, options: ReadOptions) -> Iterator[tuple[XmlTree, Element]]:
    """Open an XML file, and give its tree and its root element, with only the file's start parsed.

    Raise `SourceError` if the file is an OAI-PMH reply that cannot hold records.
    """
    with source.open() as stream:
        declaration = _DECLARED_ENCODING.match(stream.read(1024))
    with open_text(source, options, declaration[1].decode() if declaration else None) as text:
        tree = XmlTree(source.name, text.read, options.notify)
        root = _root_of(tree)
        _refuse_other_oai_replies(root, tree, source.name)
        yield tree, root


def _root_of(tree: XmlTree) -> Element:
    tree.grow()
    for _ in tree.chunks():
        if len(tree.document):
            break
    return tree.document[0]


def _refuse_other_oai_replies(root: Element, tree: XmlTree, file: str) -> None:
    if local_name(root.tag) != "OAI-PMH":
        return
    for child in root:
        name = local_name(child.tag)
        if name == "error":
            message = gettext("This OAI-PMH reply is an error and holds no records. Correct the request.")
            if (code := child.get("code")) in _OAI_ERRORS:
                message = gettext(
                    "This OAI-PMH reply is an error ({code}) and holds no records. Correct the request."
                ).format(code=code)
        elif name in _OAI_WITHOUT_RECORDS:
            message = gettext(
                "This OAI-PMH reply to {name} holds no records. Ask for ListRecords or GetRecord."
            ).format(name=name)
        else:
            continue
        raise SourceError(message, Position(file, tree.lines[child]))


def _only_record(root: Element, options: ReadOptions) -> Outline | None:
    """Return a one-node outline if the XML file is obviously a single record, or None for any other file.

    This shortcut avoids outlining the whole file to search for its records.
    """
    if options.records:
        return None
    top = Outline(local_name(root.tag))
    top.count, top.has_text = 1, True
    top.dialect = dialect_of(root, scope_of(root, {}))
    if top.dialect in (DACATALOG, SIMPLE_DC, OAI):
        return top
    leaves = tuple([field_name(child) for child in root if child.text and not len(child)])
    groups = tuple([local_name(child.tag) for child in root if len(child) or not child.text])
    return top if is_plainly_a_record(leaves, groups, options.known) else None


def _outline(root: Element) -> Outline:
    top = Outline(local_name(root.tag))
    top.has_text = has_own_text(root) and not len(root)
    add_to_outline(top, root, {})
    return top


def _is_settled(top: Outline, options: ReadOptions) -> bool:
    """Return whether `top`, the outline of the start of an XML file, is enough to locate the records."""
    if not options.records:
        record = find_xml_records(top, options, "")[0][-1]
        if record.dialect and record.count > 1:
            return True
    return is_settled(top, options)


def _survey(source: SourceFile, options: ReadOptions) -> Outline:
    """Return the outline of a large XML file, from a separate pass that stops on locating the records."""
    quiet = replace(options, notify=lambda position, fault: None)
    with open_xml(source, quiet) as (tree, root):
        top = Outline(local_name(root.tag))
        top.count = 1
        # Ignore a fault for now: the main pass reports it, after yielding the records before it.
        with suppress(SourceError):
            for count, _ in enumerate(tree.chunks(), 1):
                outline_finished(top, root, {}, tree)
                if count.bit_count() == 1 and _is_settled(top, options):
                    break
    return top
