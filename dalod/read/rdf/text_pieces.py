"""Cut a file of Turtle or N-Triples into pieces of text, which workers parse into packed descriptions.

Both the cuts and the prefixes that apply to a piece are guesses. If a piece starts between two statements and
parses to its end, the next piece starts between two statements too, with the prefixes that the parser ended
with. So each guess is checked in turn, and a piece for which one was wrong is parsed again.
"""

from __future__ import annotations

import io
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import IO, NamedTuple, cast

import pyoxigraph

from dalod.read.pieces import NotWhole
from dalod.read.rdf.outlines import SetAsideParts, outline
from dalod.read.rdf.parts import Part, has_forbidden, parts_of, private_properties, without_repeats
from dalod.read.rdf.statements import StatementReader, split_statements
from dalod.read.rdf.text import ParserInput, lines
from dalod.read.rdf.triples import PARSER_ERRORS, RDF_FORMATS, BlankLabels, base_iri, triples_of
from dalod.read.source import ItemView, ReadOptions, SourceFile
from dalod.read.text.decode import open_text

CUT_FORMATS = ("turtle", "ntriples")
"""The RDF formats that can be cut into pieces."""

PIECE_BYTES = 1 << 20
"""About how long a piece of text is. RDF takes several times as many bytes for a record as a table does."""

_LONGEST = 8 << 20
"""The most bytes to gather in search of a statement's end, before giving up on pieces."""
_SUBJECT_BYTES = 1 << 16
"""How far to look back from a cut in N-Triples for the first line of a subject."""
_MOST_JOINS = 2
"""How often to join a piece that does not parse to the next piece, before giving up on pieces."""
_ENDS = (b" .\n", b" .\r\n", b".\n", b".\r\n")
_RANDOM_LABEL = re.compile(rb"_:[0-9a-f]{24,32}")


class Declarations(NamedTuple):
    """The base IRI and the prefixes that are in force at some point of a Turtle file."""

    base: str
    prefixes: dict[str, str]


class RdfTextPiece(NamedTuple):
    """Some lines of an RDF file in UTF-8, with the declarations that are thought to precede them."""

    text: bytes
    format: str
    blank_prefix: str
    declarations: Declarations
    view: ItemView | None


class ParsedText(NamedTuple):
    """The result of parsing a `RdfTextPiece`. Its lines and its random blank nodes are numbered afresh."""

    parts: list[Part]
    aside: SetAsideParts | None
    """The piece's complete parts if `parts` is only an outline of its items, or else None."""
    has_forbidden: bool
    """Whether the piece has a character that XML forbids."""
    private: set[str]
    """The properties that the piece lists under `dalod:privateProperty`."""
    line_count: int
    declarations: Declarations
    """The declarations that are in force at the piece's end."""
    random_labels: list[bytes]
    """The label in the file of each numbered blank node, in order, or b'' for one without, such as `[]`."""


def parse_in_pieces(
    source: SourceFile, format: str, options: ReadOptions, blank_prefix: str
) -> Iterator[ParsedText]:
    """Yield the parsed pieces of a file in order, or raise `NotWhole` if the file must be parsed in one go.

    The reason can be a syntax error, a long TriG graph, or a very long statement.
    """
    declarations = Declarations(base_iri(source.name), {})
    taken: deque[RdfTextPiece] = deque()

    def take(text: bytes) -> RdfTextPiece:
        taken.append(RdfTextPiece(text, format, blank_prefix, declarations, options.item_view))
        return taken[-1]

    def results(pieces: Iterator[RdfTextPiece]) -> Iterator[ParsedText | None]:
        # The first piece has the declarations that the others need, so none is cut until it is parsed.
        yield from map(parse_piece, islice(pieces, 1))
        yield from options.workers.map(parse_piece, pieces) if options.workers else map(parse_piece, pieces)

    unparsed: list[bytes] = []
    with open_text(source, options) as text:
        # A large file's text stream wraps UTF-8, whatever the file's own encoding is.
        stream = text.buffer if isinstance(text, io.TextIOWrapper) else io.BytesIO(text.read().encode())
        for parsed in results(map(take, _cut(stream, format))):
            piece = taken.popleft()
            if unparsed or piece.declarations != declarations:
                whole = b"".join([*unparsed, piece.text])
                parsed = parse_piece(piece._replace(text=whole, declarations=declarations))
            if parsed:
                unparsed, declarations = [], parsed.declarations
                yield parsed
            elif len(unparsed) < _MOST_JOINS:
                unparsed.append(piece.text)
            else:
                break
    if unparsed:
        raise NotWhole


def parse_piece(piece: RdfTextPiece) -> ParsedText | None:
    """Parse a piece of an RDF file. Return None if it has a syntax error, or ends inside a statement."""
    text = piece.text
    if b"\r" in text and b'"""' not in text and b"'''" not in text and b"\r\r" not in text:
        text = text.replace(b"\r\n", b"\n")
    parser = _PieceParser(piece)
    if b"\r" in text or not parser.read_statements(text):
        parser = _PieceParser(piece)
        if not parser.parse(text, 1):
            return None
        parser.line_count = text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")
    generated = parser.labels.generated
    written = set(_RANDOM_LABEL.findall(text)) if generated else ()
    labels = [label if label in written else b"" for label in map(str.encode, generated)]
    parts = without_repeats(parser.parts)
    forbidden, private, aside = has_forbidden(parser.unusual), private_properties(parser.unusual), None
    if piece.view and not (forbidden or private or labels):
        parts, aside = outline(parts, piece.view)
    return ParsedText(parts, aside, forbidden, private, parser.line_count, parser.declarations, labels)


class _PieceParser:
    """A collector of the parts in one piece of an RDF file, which keeps track of the declarations."""

    def __init__(self, piece: RdfTextPiece) -> None:
        self._format = piece.format
        self.declarations = piece.declarations
        self.labels = BlankLabels(piece.blank_prefix)
        self.parts: list[Part] = []
        self.unusual: list[Part] = []
        """Those of `parts` that may have private marks, or characters that XML forbids."""
        self.line_count = 0

    def read_statements(self, text: bytes) -> bool:
        """Read `text` one statement at a time, using pyoxigraph only for those that are not plain.

        Return False if pyoxigraph should parse the whole text instead: either a statement did not parse
        alone, or so many are not plain that starting a parser for each would be slower.
        """
        is_turtle, line, unplain = self._format == "turtle", 1, 0
        reader = StatementReader(is_turtle, self.declarations.prefixes, self.labels)
        for number, statement in enumerate(split_statements(text, is_turtle)):
            if part := reader.read(statement, line):
                self.parts.append(part)
                if reader.has_private_marks:
                    self.unusual.append(part)
            else:
                before, unplain = self.declarations, unplain + 1
                if unplain > 50 + number // 4 or not self.parse(statement, line):
                    return False
                if self.declarations != before:
                    reader = StatementReader(is_turtle, self.declarations.prefixes, self.labels)
            line += statement.count(b"\n")
        self.line_count = line - 1
        return True

    def parse(self, text: bytes, line: int) -> bool:
        """Parse `text`, which starts on line number `line`, with pyoxigraph. Return whether it is valid."""
        base, prefixes = self.declarations
        prologue = "".join([f"@prefix {name}: <{namespace}> . " for name, namespace in prefixes.items()])
        numbered = lines(io.StringIO(text.decode(), newline=""), line)
        feed = ParserInput(chain([(line, prologue + "\n")], numbered))
        with suppress(*PARSER_ERRORS):
            quads = pyoxigraph.parse(cast(IO[bytes], feed), RDF_FORMATS[self._format], base_iri=base)
            parts = list(parts_of(triples_of(quads, feed, self.labels)))
            self.parts += parts
            self.unusual += parts
            self.declarations = Declarations(quads.base_iri or base, quads.prefixes)
            return True
        return False


def _cut(stream: IO[bytes], format: str) -> Iterator[bytes]:
    """Yield a stream's bytes in pieces, each but the last ending with a line that ends in a full stop."""
    text = b""
    while more := stream.read(PIECE_BYTES):
        text += more
        if len(more) == PIECE_BYTES and (end := _last_end(text)):
            end = _subject_start(text, end) if format == "ntriples" else end
            yield text[:end]
            text = text[end:]
        elif len(text) > _LONGEST:
            raise NotWhole
    if text:
        yield text


def _subject_start(text: bytes, end: int) -> int:
    """Return the index in N-Triples at which the last subject before the index `end` starts to be described.

    A cut at that index keeps the subject's lines together. `end` is returned if the subject is not found.
    """
    subject = text[text.rfind(b"\n", 0, end - 1) + 1 : end].partition(b" ")[0]
    return text.find(b"\n%b " % subject, max(0, end - _SUBJECT_BYTES), end) + 1 or end


def _last_end(text: bytes) -> int:
    """Return the index after the last line of `text` that seems to end a statement, or 0 if none does.

    A space before the full stop is preferred, because a sentence in a comment or a long string has none.
    """
    for start in (len(text) - len(text) // 16, 0):
        for end in _ENDS:
            if (index := text.rfind(end, start)) >= 0:
                return index + len(end)
    return 0
