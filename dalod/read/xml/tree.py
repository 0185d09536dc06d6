"""An XML tree that grows a chunk at a time, and from which finished elements are taken away.

The parser is expat, which opens nothing by itself and counts lines exactly in files of any length.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import Text
from dalod.core.position import Position
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import TOO_DEEP, TOO_LARGE
from dalod.read.nested.text_pieces import Offset, UnreadText
from dalod.read.xml.messages import ENTITY_GROWTH, EXTERNAL_ENTITY, FORBIDDEN, UNDEFINED_ENTITY, message_for
from dalod.read.xml.repair import Repairer

CHUNK = 1 << 16

_REFERENCE = re.compile(r"&([^\s&;#]++);")
_MAX_ENTITY_GROWTH = 10


class Stop(NamedTuple):
    """A request to stop parsing just after a child of `parent`, which probably ends with the text `mark`."""

    parent: Element
    mark: str


class XmlTree:
    """An XML document that is parsed one chunk at a time, in bounded memory.

    `document` is a dummy element whose child is the root element. `open` is the set of elements whose end tag
    may not have been parsed yet. `text` is the rest of the file.
    """

    def __init__(
        self, file: str, read: Callable[[int], str], notify: Callable[[Position, Fault], None]
    ) -> None:
        self.lines: dict[Element, int] = {}
        self.is_complete = False
        self.is_stopped = False
        """Whether the last call of `grow` met its `stop`, so that `text` starts between two elements."""
        self.error: SourceError | None = None
        self.text = UnreadText(read)
        self._file = file
        self._notify = notify
        self._builder = TreeBuilder()
        self._parser = expat.ParserCreate()
        self._repairer = Repairer()
        self._entities: dict[str, str] = {}
        self._entity_sizes: dict[str, int] = {}
        self._allowance = MAX_CELL_CHARACTERS
        self._held = 0
        self._characters = 0
        self._skipped_lines = 0
        self._has_declarations = False
        self._last_warning = (0, 0)
        self.document = self._builder.start("", {})
        self.open = {self.document}
        self._set_handlers()

    @property
    def offset(self) -> Offset:
        """The place in the file up to which the text has been parsed."""
        return Offset(self._characters, self._repairer.line, self._line - self._repairer.line)

    @property
    def is_context_free(self) -> bool:
        """Whether the text that follows an element here means the same as it would in a file of its own.

        That is not so if a DOCTYPE has declared entities, or attributes with their default values.
        """
        return not (self.error or self._has_declarations or self._repairer.section_end)

    def skip_to(self, offset: Offset) -> None:
        """Go on counting from `offset`, because the text up to there was taken from `text` by someone else."""
        self._skipped_lines += offset.line + offset.returns - self._line
        self._characters, self._repairer.line = offset.characters, offset.line
        self._set_handlers()

    def grow(self, stop: Stop | None = None) -> None:
        """Read the next chunk of the file, and parse it into the tree. End early if `stop` can be met.

        A `SourceError` from parsing is saved in `error` instead of raised, so that the records before the
        fault can still be read.
        """
        # Chunks end at the same places whatever was skipped, so that a damaged file gets the same findings.
        size = max(CHUNK, self._held // 2) - self._characters % CHUNK
        text = self.text.read(size)
        is_last = len(text) < size
        self._held += len(text)
        self.is_stopped = False
        if stop and not is_last and stop.mark in text:
            end = text.index(stop.mark) + len(stop.mark)
            self.is_stopped = self._feed_to_child_end(text[:end], stop.parent)
            text = text[end:]
        if self.is_stopped:
            self.text.put_back(text)
        else:
            self._feed(text, is_last)
        chain = self._open_chain() if self.error or not is_last else [self.document]
        if stop and self.is_stopped:
            del chain[chain.index(stop.parent) + 1 :]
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

    def chunks(self) -> Iterator[None]:
        """Parse the rest of the file chunk by chunk, and yield before the first chunk and after each chunk.

        A parsing error is raised only after the yield, so that the caller can take the records before the
        fault.
        """
        yield
        while self.advance():
            yield

    def advance(self, stop: Stop | None = None) -> bool:
        """Parse the next chunk of the file as `grow` does, and return False if none is left.

        Raise the parsing error, if any, that an earlier chunk had.
        """
        if self.error:
            raise self.error
        if self.is_complete:
            return False
        if self._held > MAX_RECORD_CHARACTERS:
            raise SourceError(TOO_LARGE, Position(self._file, self._line))
        remaining = {element: self.lines.get(element, 0) for element in self.document.iter()}
        self.lines.clear()
        self.lines.update(remaining)
        self.grow(stop)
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

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _set_handlers(self) -> None:
        parser, lines, start, skipped = self._parser, self.lines, self._builder.start, self._skipped_lines

        def start_element(tag: str, attributes: dict[str, str]) -> None:
            lines[start(tag, attributes)] = parser.CurrentLineNumber + skipped

        parser.buffer_text = True
        parser.StartElementHandler = start_element
        parser.EndElementHandler = self._builder.end
        parser.CharacterDataHandler = self._builder.data
        if hasattr(parser, "SetReparseDeferralEnabled"):
            parser.SetReparseDeferralEnabled(False)

    def _feed_to_child_end(self, text: str, parent: Element) -> bool:
        """Parse `text`, and return whether its last tag ended a child of `parent`, in a context-free place."""
        last_tag = max(text.rfind("<"), 0)
        self._feed(text[:last_tag], False)
        ended: list[Element] = []
        self._parser.EndElementHandler = lambda tag: ended.append(self._builder.end(tag))
        self._feed(text[last_tag:], False)
        self._parser.EndElementHandler = self._builder.end
        return bool(ended) and ended == parent[-1:] and self.is_context_free

    def _feed(self, text: str, is_last: bool) -> None:
        """Repair `text`, warn of any characters that were dropped, and parse it unless `error` is set."""
        repaired, dropped = self._repairer.repair(text, is_last)
        for line in dropped:
            if (place := (line, self._characters // CHUNK)) != self._last_warning:
                self._last_warning = place
                self._notify(Position(self._file, line), Fault("warning", "forbidden-character", FORBIDDEN))
        self._characters += len(text)
        self._has_declarations |= "<!ENTITY" in repaired or "<!ATTLIST" in repaired
        try:
            if not self.error:
                self._parse(repaired, is_last)
        except SourceError as error:
            self.error = error

    def _parse(self, text: str, is_last: bool) -> None:
        parser = self._parser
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
                    self._refuse(ENTITY_GROWTH)
            parser.Parse(text, is_last)
        except expat.ExpatError as error:
            position = Position(self._file, error.lineno + self._skipped_lines)
            raise SourceError(message_for(error), position) from None

    def _guard_entities(self) -> None:
        def declare(name: str, is_parameter: int, value: str | None, *_: object) -> None:
            if not is_parameter:
                self._entities[name] = value or ""
                self._entity_sizes.clear()

        self._parser.EntityDeclHandler = declare
        self._parser.ExternalEntityRefHandler = lambda *_: self._refuse(EXTERNAL_ENTITY)
        self._parser.SkippedEntityHandler = lambda _, parameter: (
            None if parameter else self._refuse(UNDEFINED_ENTITY)
        )

    def _entity_size(self, name: str, depth: int = 0) -> int:
        if name not in self._entity_sizes:
            if depth > 20:
                self._refuse(ENTITY_GROWTH)
            value = self._entities.get(name, "")
            inner = sum(self._entity_size(other, depth + 1) for other in _REFERENCE.findall(value))
            self._entity_sizes[name] = len(value) + inner
        return self._entity_sizes[name]

    def _refuse(self, message: Text) -> NoReturn:
        raise SourceError(message, Position(self._file, self._line))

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
