"""Lend a run's workers to its readers, to parse the pieces of a large source."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, count, islice

from dalod.read.pieces import A, Notify, P, R
from dalod.run.batches import BatchMaker, PreparedBatch, with_piece
from dalod.run.executors import FEW_INPUTS, Executors, in_order

_MOST_AHEAD = 24
"""The most pieces that are cut before their turn. It is fixed, so that any `--jobs` gives the same cuts."""


class PieceWorkers:
    """The `Workers` that a run's readers are given. Each piece comes back as a `PreparedBatch`."""

    def __init__(self, executors: Executors, maker: BatchMaker, notify: Notify) -> None:
        self._executors = executors
        self._maker = maker
        self._notify = notify
        self._numbers = count()
        self._ahead = FEW_INPUTS + 1

    def read(self, pieces: Iterable[P]) -> Generator[PreparedBatch, None, list[P]]:
        """Have the pieces parsed, and yield their batches in order. Return the pieces that were not read."""
        uncut = iter(pieces)
        sent: deque[tuple[int, P, Callable[[], PreparedBatch | None]]] = deque()
        while True:
            if cut := list(islice(uncut, self._ahead - len(sent))):
                self._maker.identifier.load_key()
                executor = self._executors.choose(len(cut))
                for piece, number in zip(cut, self._numbers, strict=False):
                    sent.append((number, piece, executor.submit(self._maker.from_piece, (number, piece))))
            if not sent:
                return []
            number, piece, wait = sent[0]
            if (prepared := wait()) is None:
                # The work on the later pieces is wasted, so go less far ahead until cuts succeed again.
                self._ahead = 1
                return [piece for _, piece, _ in sent]
            sent.popleft()
            self._ahead = min(self._ahead + 1, _MOST_AHEAD)
            for note in prepared.notes:
                self._notify(*note)
            if prepared.heads:
                yield with_piece(prepared._replace(notes=()), number, piece)

    def map(self, function: Callable[[A], R], inputs: Iterable[A]) -> Iterator[R]:
        """Yield the result of `function` for each input, in order."""
        rest = iter(inputs)
        first = list(islice(rest, FEW_INPUTS + 1))
        executor = self._executors.choose(len(first))
        return (result for _, result in in_order(executor, function, chain(first, rest)))
