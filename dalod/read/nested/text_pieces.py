"""Cut the text of a large JSON or XML file into pieces, for a run's workers to parse."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import NamedTuple

from dalod.core.records import SourceRecord
from dalod.read import pieces
from dalod.read.pieces import Handover, Notify, ParsedPiece


class Offset(NamedTuple):
    """A place in a file's text."""

    characters: int = 0
    """How many characters come before the place."""
    line: int = 1
    """The number of the place's line, if only a line feed ends a line."""
    returns: int = 0
    """How many carriage returns without a line feed come before the place. In XML, they end lines too."""

    def after(self, text: str) -> Offset:
        r"""Return the place at which `text` ends, if it starts at this place.

        >>> Offset().after("a\r\nb\rc")
        Offset(characters=6, line=2, returns=1)
        """
        returns = text.count("\r") - text.count("\r\n") if "\r" in text else 0
        return Offset(self.characters + len(text), self.line + text.count("\n"), self.returns + returns)


class UnreadText:
    """The rest of a file's text, to which a reader can return text that it has taken and not parsed."""

    def __init__(self, read: Callable[[int], str]) -> None:
        self._read = read
        self._returned: list[str] = []

    def read(self, size: int) -> str:
        """Take the next `size` characters, or fewer at the end of the file."""
        parts = []
        while size and self._returned:
            text = self._returned.pop()
            self.put_back(text[size:])
            parts.append(text[:size])
            size -= len(parts[-1])
        return "".join([*parts, self._read(size)] if size else parts)

    def put_back(self, text: str) -> None:
        """Make `text` the next text to be read."""
        if text:
            self._returned.append(text)


PieceParser = Callable[[str, Offset, Notify], Iterable[SourceRecord]]
"""A picklable function that returns the records of a text that starts at an offset, or raises `NotWhole`."""


class TextPiece(NamedTuple):
    """Some text of a JSON or XML file that seems to be whole records."""

    parse: PieceParser
    text: str
    start: Offset

    def read(self, notify: Notify) -> list[SourceRecord]:
        """Return the piece's records, or raise `NotWhole`."""
        return list(self.parse(self.text, self.start, notify))


class TextHandover(Handover):
    """A `Handover` that cuts the pieces itself, from a file's text."""

    def read_text(
        self, text: UnreadText, start: Offset, find_end: Callable[[str], int], parse: PieceParser
    ) -> Generator[ParsedPiece, None, Offset]:
        """Cut pieces from `text`, which is at `start`, and yield them parsed. Return where `text` is then.

        `find_end` returns the length of the piece with which a string starts, or 0 to stop cutting.
        """

        def cut() -> Iterator[TextPiece]:
            nonlocal start
            while end := find_end(window := text.read(pieces.PIECE_CHARACTERS)):
                text.put_back(window[end:])
                piece = TextPiece(parse, window[:end], start)
                start = start.after(piece.text)
                yield piece
            text.put_back(window)

        for piece in reversed((yield from self.read(cut()))):
            text.put_back(piece.text)
            start = piece.start
        return start


def end_of_piece(mark: str, text: str) -> int:
    """Return the length of a piece that starts `text` and ends with `mark`, which is taken to end a record.

    The result is 0 if `text` is the end of a file and too short for a piece, or if `text` lacks the mark.
    """
    end = 0
    for _ in range(pieces.PIECE_RECORDS):
        found = text.find(mark, end)
        if found < 0:
            return end if len(text) >= pieces.PIECE_CHARACTERS else 0
        end = found + len(mark)
    return end
