"""An XML tree that grows a piece at a time, and from which finished elements are taken away.

The parser is expat, which opens nothing by itself and counts lines exactly in files of any length.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import TOO_DEEP, TOO_LARGE
from dalod.read.xml.repair import Repairer

CHUNK = 1 << 16

_MALFORMED = gettext(
    "This is not well-formed XML. Look here for a broken tag, or for & or < in a value, which "
    "must be written &amp; and &lt;. If the file is not XML, give --input-format."
).or_in_browser(
    gettext(
        "This is not well-formed XML. Look here for a broken tag, or for & or < in a value, which must be"
        " written &amp; and &lt;. If the file is not XML, save it as xlsx and upload that."
    )
)
_CUT_SHORT = gettext(
    "The XML is empty or ends too early: an element is never closed. Close it, or export the file again."
)
_MISMATCHED = gettext(
    "This end tag does not match the element that is open. Correct it, or add the tag that is missing."
)
_SECOND_ROOT = gettext(
    "More follows after the XML has ended. Put all the records inside one root element, or in a file each."
)
_UNDEFINED_ENTITY = gettext(
    "An entity (&name;) is used that this file does not define, and dalod opens no DTD. "
    "Write the text itself, or &amp; for a plain &."
)
_EXTERNAL_ENTITY = gettext(
    "An external entity is used, and dalod never opens another file or address. Write the text itself."
)
_ENTITY_GROWTH = gettext(
    "The entities in the DOCTYPE refer to themselves or expand to far more text than the file "
    "holds. Write the text itself."
)
_FORBIDDEN = gettext("Control characters that XML forbids were dropped. Remove them from the source.")
_MESSAGES = {
    expat.errors.XML_ERROR_NO_ELEMENTS: _CUT_SHORT,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: _CUT_SHORT,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION: _CUT_SHORT,
    expat.errors.XML_ERROR_TAG_MISMATCH: _MISMATCHED,
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: _SECOND_ROOT,
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: _UNDEFINED_ENTITY,
    expat.errors.XML_ERROR_BAD_CHAR_REF: _UNDEFINED_ENTITY,  # See REFUSED in repair.py.
    expat.errors.XML_ERROR_ATTRIBUTE_EXTERNAL_ENTITY_REF: _EXTERNAL_ENTITY,
    expat.errors.XML_ERROR_RECURSIVE_ENTITY_REF: _ENTITY_GROWTH,
}
_REFERENCE = re.compile(r"&([^\s&;#]++);")
_MAX_ENTITY_GROWTH = 10


class XmlTree:
    """An XML document that is parsed one piece at a time, in bounded memory.

    `document` is a dummy element whose child is the root element. `open` is the set of elements whose end tag
    may not have been parsed yet.
    """

    def __init__(
        self, file: str, read: Callable[[int], str], notify: Callable[[Position, Fault], None]
    ) -> None:
        self.lines: dict[Element, int] = {}
        self.is_complete = False
        self.error: SourceError | None = None
        self._file = file
        self._read = read
        self._notify = notify
        self._builder = TreeBuilder()
        self._parser = expat.ParserCreate()
        self._repairer = Repairer()
        self._entities: dict[str, str] = {}
        self._entity_sizes: dict[str, int] = {}
        self._allowance = MAX_CELL_CHARACTERS
        self._held = 0
        self.document = self._builder.start("", {})
        self.open = {self.document}
        self._set_handlers()

    def grow(self) -> None:
        """Read the next piece of the file, and parse it into the tree.

        A `SourceError` from parsing is saved in `error` instead of raised, so that the records before the
        fault can still be read.
        """
        size = max(CHUNK, self._held // 2)
        text = self._read(size)
        is_last = len(text) < size
        self._held += len(text)
        try:
            self._parse(text, is_last)
        except SourceError as error:
            self.error = error
        chain = self._open_chain() if self.error or not is_last else [self.document]
        self.open = set(chain)
        if len(chain) > 2 * MAX_DEPTH:
            self.error = SourceError(TOO_DEEP, Position(self._file, self.lines[chain[MAX_DEPTH]]))
        self.is_complete = is_last or self.error is not None
        if self.is_complete:
            self._parser.StartElementHandler = None  # It refers to the parser: let both go at once.

    def take_finished(self, parent: Element) -> list[Element]:
        """Return the fully parsed children of `parent`.

        If `parent` itself is not fully parsed, also remove those children from it, to free memory.
        """
        finished = parent[: -1 if len(parent) and parent[-1] in self.open else None]
        if finished and parent in self.open:
            del parent[: len(finished)]
            self._held = 0
        return finished

    def pieces(self) -> Iterator[None]:
        """Parse the rest of the file piece by piece, and yield before the first piece and after each piece.

        A parsing error is raised only after the yield, so that the caller can take the records before the
        fault.
        """
        yield
        while self.advance():
            yield

    def advance(self) -> bool:
        """Parse the next piece of the file, and return False if none is left.

        Raise the parsing error, if any, that an earlier piece had.
        """
        if self.error:
            raise self.error
        if self.is_complete:
            return False
        if self._held > MAX_RECORD_CHARACTERS:
            raise SourceError(TOO_LARGE, Position(self._file, self._parser.CurrentLineNumber))
        remaining = {element: self.lines.get(element, 0) for element in self.document.iter()}
        self.lines.clear()
        self.lines.update(remaining)
        self.grow()
        return True

    def children(self, parent: Element) -> Iterator[Element]:
        """Yield each child of `parent` as soon as its start tag is parsed, parsing more of the file as needed.

        When the caller asks for the next child, the previous child is parsed to its end and removed.
        """
        while len(parent) or (parent in self.open and self.advance()):
            if len(parent):
                yield (child := parent[0])
                if child in self.open:
                    self.discard_children(child)
                del parent[0]
                self._held = 0

    def discard_children(self, element: Element) -> None:
        """Parse `element` to its end in bounded memory, and remove all its children."""
        if element in self.open:
            for _ in self.children(element):
                pass
        del element[:]

    def _set_handlers(self) -> None:
        parser, lines, start = self._parser, self.lines, self._builder.start

        def start_element(tag: str, attributes: dict[str, str]) -> None:
            lines[start(tag, attributes)] = parser.CurrentLineNumber

        parser.buffer_text = True
        parser.StartElementHandler = start_element
        parser.EndElementHandler = self._builder.end
        parser.CharacterDataHandler = self._builder.data
        if hasattr(parser, "SetReparseDeferralEnabled"):
            parser.SetReparseDeferralEnabled(False)

    def _parse(self, text: str, is_last: bool) -> None:
        parser = self._parser
        text, dropped = self._repairer.repair(text, is_last)
        for line in dropped:
            self._notify(Position(self._file, line), Fault("warning", "forbidden-character", _FORBIDDEN))
        try:
            if "<!DOCTYPE" in text:
                self._guard_entities()
                # The declarations must be known before what uses them is parsed.
                if end := re.search(r"\]\s*>", text):
                    parser.Parse(text[: end.end()], False)
                    text = text[end.end() :]
            self._allowance += _MAX_ENTITY_GROWTH * len(text)
            if self._entities:
                self._allowance -= sum(map(self._entity_size, _REFERENCE.findall(text)))
                if self._allowance < 0:
                    self._refuse(_ENTITY_GROWTH)
            parser.Parse(text, is_last)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code) or ""
            message = _ENTITY_GROWTH if "amplification" in cause else _MESSAGES.get(cause, _MALFORMED)
            raise SourceError(message, Position(self._file, error.lineno)) from None

    def _guard_entities(self) -> None:
        def declare(name: str, is_parameter: int, value: str | None, *_: object) -> None:
            if not is_parameter:
                self._entities[name] = value or ""
                self._entity_sizes.clear()

        self._parser.EntityDeclHandler = declare
        self._parser.ExternalEntityRefHandler = lambda *_: self._refuse(_EXTERNAL_ENTITY)
        self._parser.SkippedEntityHandler = lambda _, parameter: (
            None if parameter else self._refuse(_UNDEFINED_ENTITY)
        )

    def _entity_size(self, name: str, depth: int = 0) -> int:
        if name not in self._entity_sizes:
            if depth > 20:
                self._refuse(_ENTITY_GROWTH)
            value = self._entities.get(name, "")
            inner = sum(self._entity_size(other, depth + 1) for other in _REFERENCE.findall(value))
            self._entity_sizes[name] = len(value) + inner
        return self._entity_sizes[name]

    def _refuse(self, message: Text) -> NoReturn:
        raise SourceError(message, Position(self._file, self._parser.CurrentLineNumber))

    def _open_chain(self) -> list[Element]:
        """Return the elements whose end tag may not have been parsed yet.

        They are the document, its last child, that child's last child, and so on. After a parsing error, a
        temporary marker element is inserted to find exactly which elements are open.
        """
        marker = self._builder.start("", {}) if self.error else None
        chain = [self.document]
        while len(chain[-1]):
            chain.append(chain[-1][-1])
        if marker is not None:
            chain.pop()
            del chain[-1][-1]
        return chain
