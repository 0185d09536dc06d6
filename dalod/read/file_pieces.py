"""Gather small JSON and XML files into pieces, for a run's workers to parse."""

from __future__ import annotations

import io
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read import pieces
from dalod.read.formats import FORMAT_BY_ENDING, ending_of
from dalod.read.pieces import Handover, Notify, NotWhole, ParsedPiece
from dalod.read.source import DictSource, ReadOptions, SourceFile

FORMATS = ("json", "xml")
"""The formats whose files can go into a piece."""
_MOST_GROWTH = 4
"""How many times the usual number of records, or of characters, a piece's files may turn out to hold."""

FileParser = Callable[[SourceFile, ReadOptions], Iterable[SourceRecord]]
"""A picklable function that returns a file's records. It raises `NotWhole` if the file is not in `FORMATS`."""


class FilesPiece(NamedTuple):
    """Some small files, each as its name and its bytes."""

    parse: FileParser
    options: ReadOptions
    files: list[tuple[str, bytes]]

    @property
    def size(self) -> int:
        """The size of the piece's files, in bytes."""
        return sum(len(data) for _, data in self.files)

    def sources(self) -> list[SourceFile]:
        """Return the piece's files as files to read."""
        return [SourceFile(name, len(data), partial(io.BytesIO, data)) for name, data in self.files]

    def read(self, notify: Notify) -> list[SourceRecord]:
        """Return the files' records. Raise `NotWhole` if a file is unreadable, or they are too much for a batch."""
        options = replace(self.options, notify=notify)
        records: list[SourceRecord] = []
        room = _MOST_GROWTH * pieces.PIECE_CHARACTERS
        try:
            for source in self.sources():
                for record in self.parse(source, options):
                    records.append(record)
                    room -= record.size
                    if room < 0 or len(records) > _MOST_GROWTH * pieces.PIECE_RECORDS:
                        raise NotWhole
        except SourceError:
            raise NotWhole from None
        return records


class FileQueue:
    """An iterator over a run's sources, from which series of small files can be handed to the workers.

    It yields each source with its index among all sources.
    """

    def __init__(self, sources: Iterable[SourceFile | DictSource], options: ReadOptions) -> None:
        self.bytes_in_pieces = 0
        """The size of the files that have left the queue in pieces."""
        self._sources = iter(sources)
        self._returned: list[SourceFile | DictSource] = []
        self._taken = 0
        self._options = options
        self._handover = Handover(options.workers)

    def __iter__(self) -> FileQueue:
        return self

    def __next__(self) -> tuple[int, SourceFile | DictSource]:
        source = self._returned.pop() if self._returned else next(self._sources)
        self._taken += 1
        return self._taken - 1, source

    def note_read(self, source: SourceFile) -> None:
        """Note that the caller has itself read a file in one of `FORMATS`."""
        self._handover.count += _weight(source)

    @property
    def is_due(self) -> bool:
        """Whether the caller has itself read so many files that it should now call `read_pieces`."""
        return self._handover.is_due

    def read_pieces(self, parse: FileParser) -> Generator[ParsedPiece, None, int]:
        """Yield parsed pieces of the next files, for as long as that works. Return how many files they held."""
        first = self._taken
        for piece in reversed((yield from self._handover.read(self._cut(parse)))):
            self.bytes_in_pieces -= piece.size
            self._put_back(piece.sources())
        return self._taken - first

    def _cut(self, parse: FileParser) -> Iterator[FilesPiece]:
        """Take pieces from the queue for as long as the next files are enough to fill one."""
        options = replace(self._options, notify=_ignore, workers=None)
        piece, weight = FilesPiece(parse, options, []), 0
        for _, source in self:
            if (data := _content(source)) is None:
                self._put_back([source])
                break
            piece.files.append((source.name, data))
            weight += _weight(source)
            if weight >= pieces.PIECE_RECORDS:
                self.bytes_in_pieces += piece.size
                yield piece
                piece, weight = FilesPiece(parse, options, []), 0
        self._put_back(piece.sources())

    def _put_back(self, sources: Sequence[SourceFile | DictSource]) -> None:
        self._returned += reversed(sources)
        self._taken -= len(sources)


def _weight(source: SourceFile | DictSource) -> int:
    """Return how many of a piece's `PIECE_RECORDS` places a file takes: one, or more for a larger file."""
    return 1 + source.size * pieces.PIECE_RECORDS // pieces.PIECE_CHARACTERS


def _content(source: SourceFile | DictSource) -> bytes | None:
    """Return the bytes of a small file with the ending of one of `FORMATS`, or None for any other source."""
    if type(source) is not SourceFile or source.size > pieces.PIECE_CHARACTERS:
        return None
    if FORMAT_BY_ENDING.get(ending_of(source.name)) not in FORMATS:
        return None
    try:
        with source.open() as stream:
            return stream.read()
    except (SourceError, OSError):
        return None  # The failure is reported in the file's turn.


def _ignore(position: Position, fault: Fault) -> None:
    """Stand in for `ReadOptions.notify`, which cannot be pickled."""
