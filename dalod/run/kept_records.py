"""Leave a piece's records in the worker that parsed them, until that worker is asked to process them.

Sending the records to the coordinator and back would take longer than parsing a CSV file does.
"""

from __future__ import annotations

from typing import NamedTuple

from dalod.core.records import SourceRecord
from dalod.read.pieces import Piece

_kept: dict[int, list[SourceRecord]] = {}
"""In a worker, the records of each piece that it has parsed and not yet processed, by the piece's number."""


class KeptRecords(NamedTuple):
    """The records of a run's piece with this `number`, which the worker that parsed the piece has kept."""

    number: int
    piece: Piece

    def take(self) -> list[SourceRecord]:
        """Return the records. Any other process parses the piece again, and so does a second call."""
        # Pieces are processed in order, so an earlier one that is still here came after a wrong cut.
        for number in [number for number in _kept if number < self.number]:
            del _kept[number]
        return _kept.pop(self.number, None) or list(self.piece.read(lambda position, fault: None))


def keep_records(number: int, records: list[SourceRecord]) -> None:
    """In a worker, keep the records of the piece with this number."""
    _kept[number] = records
