"""The contract by which a reader hands unparsed pieces of a large source to a run's workers.

A reader only guesses where records end, which is cheap. The worker that parses a piece checks the guess. If
the guess was wrong, the reader takes the text back and parses it itself, so no cut can change a record.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Protocol, TypeVar

from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.core.records import SourceRecord

PIECE_RECORDS = 500
"""About how many records a piece holds."""
PIECE_CHARACTERS = 400_000
"""The length at which a piece ends, however few records it has."""
_LONGEST_PAUSE = 16
"""The most pieces' worth of records that a reader parses itself after a cut has failed."""

Notify = Callable[[Position, Fault], None]


class NotWhole(Exception):
    """Raised by a piece that cannot be sure of giving the same records as reading its file from the start."""


class Piece(Protocol):
    """Some unparsed records, with all that is needed to parse them.

    A piece is picklable, and holds no path. It may be read again at any later time, so it shares nothing that
    its reader goes on to change.
    """

    def read(self, notify: Notify) -> Iterable[SourceRecord]:
        """Return the piece's records, or raise `NotWhole`. `notify` stands in for `ReadOptions.notify`."""


class ParsedPiece(Protocol):
    """A piece that a worker has parsed. A reader yields it in place of the records, and the run takes it."""

    @property
    def records(self) -> list[SourceRecord]:
        """The piece's records. Unpacking them is slow."""


RecordOrPiece = SourceRecord | ParsedPiece
"""What a reader yields. It is always a `SourceRecord` if `ReadOptions.workers` is None."""

P = TypeVar("P", bound=Piece)
A = TypeVar("A")
R = TypeVar("R")


class Workers(Protocol):
    """A run's workers, as a reader sees them. Nothing that they do depends on how many there are."""

    def read(self, pieces: Iterable[P]) -> Generator[ParsedPiece, None, list[P]]:
        """Have the pieces parsed, a few ahead, and yield them in order until one raises `NotWhole`.

        Return that piece and the later ones that were already taken from `pieces`, or [] if all were whole.
        """

    def map(self, function: Callable[[A], R], inputs: Iterable[A]) -> Iterator[R]:
        """Yield the result of a picklable `function` for each input, in order, working a few inputs ahead."""


class Handover:
    """Decides when a reader hands pieces to `workers`, which is never if `workers` is None.

    The reader parses the first records itself, and adds each record that it parses to `count`.
    """

    def __init__(self, workers: Workers | None) -> None:
        self.count = 0
        self._workers = workers
        self._pause = 1

    @property
    def pause(self) -> int:
        """How many records the reader is to parse itself before it next cuts pieces."""
        return self._pause * PIECE_RECORDS

    @property
    def is_due(self) -> bool:
        """Whether the reader has parsed enough records itself, and should now try to cut pieces."""
        return self._workers is not None and self.count >= self.pause

    def read(self, cut: Iterable[P]) -> Generator[ParsedPiece, None, list[P]]:
        """Have the pieces in `cut` parsed, yield them in order, and return those that were not read.

        The reader must then parse `pause` records itself.
        """
        assert self._workers
        unread = yield from self._workers.read(cut)
        self.count = 0
        # Where cuts keep failing, try less often.
        self._pause = min(2 * self._pause, _LONGEST_PAUSE) if unread else 1
        return unread
