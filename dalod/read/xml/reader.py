"""Take the records from an XML file's tree as it grows, and let a run's workers parse most of a large file."""

from __future__ import annotations

import io
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.nested.find_records import is_empty_holder
from dalod.read.nested.flat_record import Unreadable
from dalod.read.nested.outline import Outline
from dalod.read.nested.private_names import PrivateNames
from dalod.read.nested.text_pieces import Offset, PieceParser, TextHandover, end_of_piece
from dalod.read.pieces import Notify, NotWhole, RecordOrPiece, Workers
from dalod.read.xml.dublin_core import OAI, add_dublin, is_deleted
from dalod.read.xml.fields import FieldCollector, Scope, local_name, scope_of
from dalod.read.xml.outline import add_to_outline, outline_finished
from dalod.read.xml.templates import parse_by_templates
from dalod.read.xml.tree import Stop, XmlTree

DELETED = gettext("The repository has deleted this record, so it was passed over.")


class RecordRules(NamedTuple):
    """What is needed, besides a record's element, to read the records of one XML file."""

    file: str
    mapped: bool
    """Whether a mapping is in use."""
    private: PrivateNames | None


class XmlReader:
    """A reader of the XML records that `mark_route` has marked in a file's outline.

    `root` is the name of the root element, and `top` is its node in the outline. The structure of everything
    that the reader skips is collected in `unread`.
    """

    def __init__(self, rules: RecordRules, tree: XmlTree, root: str, top: Outline, notify: Notify) -> None:
        self.unread = Outline()
        self._document = Outline()
        self._document.route[root] = top
        self._rules = rules
        self._tree = tree
        self._notify = notify
        self._next_cut: tuple[Stop, PieceParser] | None = None
        """Where the record that is open will end, and the parser for pieces of the records after it."""

    def records(self, scope: Scope) -> Iterator[SourceRecord]:
        """Yield the rest of the file's records. `scope` is in force around the root element."""
        for _ in self._tree.chunks():
            yield from self._take(self._document, self._tree.document, scope)

    def readings(self, workers: Workers | None) -> Iterator[RecordOrPiece]:
        """Yield the rest of the file's records, most of them in pieces that `workers` have parsed."""
        tree, handover = self._tree, TextHandover(workers)
        cut = None
        while True:
            for record in self._take(self._document, tree.document, {}):
                handover.count += 1
                yield record
            if cut and tree.is_stopped:
                find_end = partial(end_of_piece, cut[0].mark)
                tree.skip_to((yield from handover.read_text(tree.text, tree.offset, find_end, cut[1])))
            cut, self._next_cut = self._next_cut if handover.is_due else None, None
            if not tree.advance(cut[0] if cut else None):
                return

    def _take(self, node: Outline, parent: Element, outer: Scope) -> Iterator[SourceRecord]:
        """Yield the records within `parent` that are fully parsed, and remove them from the tree."""
        tree, scope = self._tree, scope_of(parent, outer)
        finished = tree.take_finished(parent)
        still_open = parent[:] if parent in tree.open else []
        for element in finished:
            name = local_name(element.tag)
            child = node.route.get(name)
            if child is None:
                add_to_outline(self.unread.child(name), element, scope)
            elif not child.is_record:
                yield from self._take(child, element, scope)
            elif record := self._record(child, element, scope):
                yield record
        for element in still_open:
            name = local_name(element.tag)
            child = node.route.get(name)
            if child is None:
                outline_finished(self.unread.child(name), element, scope, tree)
            elif not child.is_record:
                yield from self._take(child, element, scope)
            else:
                stop = Stop(parent, f"</{element.tag}>" if len(element) or element.text else "/>")
                parse = partial(_parse_piece, self._rules, node, scope)
                self._next_cut = stop, partial(parse_by_templates, parse, stop.mark)

    def _record(self, node: Outline, element: Element, outer: Scope) -> SourceRecord | None:
        (file, mapped, private), lines = self._rules, self._tree.lines
        if not len(element) and is_empty_holder(node):
            return None
        scope = scope_of(element, outer)
        if node.dialect == OAI and is_deleted(element):
            self._notify(Position(file, lines[element]), Fault("info", "deleted", DELETED))
            return None
        fields = FieldCollector(lines, private)
        try:
            if node.dialect:
                is_dublin = add_dublin(fields, element, node.dialect, scope, mapped)
                return fields.record(file, element, "dc" if is_dublin and not mapped else "tree")
            fields.add_record(element, scope.get("xml:lang", ""))
            return fields.record(file, element, "tree")
        except Unreadable as unreadable:
            return unreadable.record(file, lines[element])


def _parse_piece(
    rules: RecordRules, parent: Outline, scope: Scope, text: str, start: Offset, notify: Notify
) -> list[SourceRecord]:
    """Return the records of `text`, which should be whole children of one element, or raise `NotWhole`.

    `parent` is that element's node in the file's outline, and `scope` is in force within the element.
    """
    whole = f"<piece>{text}</piece>"
    start = start._replace(characters=start.characters - len("<piece>"))
    end = start.after(whole)

    def notify_within(position: Position, fault: Fault) -> None:
        # The text around the piece shares these two lines, and a line's repairs are reported together.
        if fault.code == "forbidden-character" and position.line in (start.line, end.line):
            raise NotWhole
        notify(position, fault)

    tree = XmlTree(rules.file, io.StringIO(whole, newline="").read, notify_within)
    tree.skip_to(start)
    reader = XmlReader(rules, tree, "piece", parent, notify)
    try:
        records = list(reader.records(scope))
    except SourceError:
        raise NotWhole from None
    if reader.unread.children or not tree.is_context_free or tree.offset != end:
        raise NotWhole
    return records
