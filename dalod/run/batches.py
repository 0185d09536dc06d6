"""Cut the records into batches, give each record its IRI, and find the ids that repeat."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple, cast

from dalod.core import memo
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.named_tuples import named
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.core.repeated_keys import Ledger, Repeat
from dalod.mapping.aliases import under_own_names
from dalod.mapping.identity import Identifier
from dalod.mapping.spec import Mapping
from dalod.read.pieces import NotWhole, Piece, RecordOrPiece
from dalod.run.executors import worker_number
from dalod.run.icon_files import IconFile, IconFiles
from dalod.run.kept_records import KeptRecords, keep_records
from dalod.run.task import Batch, PackedTasks, RecordHead

# Fixed, and not tuned to the number of workers, so that the output is the same for any number.
MAX_RECORDS = 500
MAX_CHARACTERS = 400_000

Note = tuple[Position, Fault]
"""A finding that belongs to no record, with its place."""

_place = attrgetter("file", "line", "sheet")
_REPEATED = gettext(
    "Another record has the same id. Give each record an id of its own, or remove one of the two."
)


class PreparedBatch(NamedTuple):
    """A batch for a worker, with what the coordinator keeps of it."""

    batch: Batch
    derived: frozenset[int]
    """The indexes of the records that lack an id, and whose IRI is derived from their content."""
    icon_files: Sequence[IconFile] = ()
    """The icons that the records give as file names."""
    notes: Sequence[Note] = ()
    """The findings about the source that came up while the batch was read."""
    icons: dict[int, bytes] | None = None
    worker: int | None = None
    """The number of the worker that has kept the records, if any has."""

    @property
    def heads(self) -> list[RecordHead]:
        """Each record's place and id. Replacing a head changes that record's task."""
        return cast(PackedTasks, self.batch.tasks).heads

    @property
    def records(self) -> list[SourceRecord]:
        """The source records. If a worker parsed them, the first use unpacks them, which is slow."""
        return cast(PackedTasks, self.batch.tasks).records


@dataclass(frozen=True, eq=False)
class BatchMaker:
    """Makes a batch from some records, with no knowledge of the other records, and so in any process."""

    identifier: Identifier
    aliases: Mapping | None
    """The mapping whose aliases and gathered columns are still to be applied to the records, if any."""
    icons: IconFiles | None

    def from_records(self, records: list[SourceRecord]) -> PreparedBatch:
        """Give each record its id and IRI, and return the records as a batch."""
        if self.aliases and (renamed := list(under_own_names(records, self.aliases))) != records:
            records = renamed
        size = sum(record.size for record in records)
        identities = self.identifier.identify_all(records)
        rows = (
            (*record[:5], term, id, "", record.faults + faults)
            for record, (term, id, _, faults) in zip(records, identities, strict=True)
        )
        heads = named(RecordHead, rows)
        return PreparedBatch(
            Batch(PackedTasks(heads, records), size, item_names=self.identifier.item_names()),
            frozenset(place for place, identity in enumerate(identities) if identity.derived),
            list(self.icons.find(records)) if self.icons else (),
        )

    def from_piece(self, numbered: tuple[int, Piece]) -> PreparedBatch | None:
        """Parse a piece of a source, and return its records as a batch, or None if the piece is not whole.

        A pool's worker keeps the records under the piece's number, and `with_piece` must complete the batch.
        """
        number, piece = numbered
        notes: list[Note] = []
        try:
            records = list(piece.read(lambda position, fault: notes.append((position, fault))))
        except NotWhole:
            return None
        prepared = self.from_records(records)._replace(notes=notes)
        # Parsing the piece again would not give renamed fields.
        if (worker := worker_number()) is None or prepared.records is not records:
            return prepared
        keep_records(number, records)
        cast(PackedTasks, prepared.batch.tasks).content = []
        return prepared._replace(worker=worker)


def with_piece(prepared: PreparedBatch, number: int, piece: Piece) -> PreparedBatch:
    """Complete the result of `BatchMaker.from_piece`, so that any process can get the batch's records."""
    if prepared.worker is not None:
        cast(PackedTasks, prepared.batch.tasks).content = KeptRecords(number, piece)
    return prepared


def make_batches(
    readings: Iterable[RecordOrPiece], maker: BatchMaker
) -> Generator[PreparedBatch, None, None]:
    """Yield the records in batches, giving each record its IRI.

    A record that repeats an earlier record's id gets a `repeated-id` error.
    """
    prefix = maker.identifier.prefix
    with closing(Ledger()) as ledger:
        for prepared in _grouped(readings, maker):
            heads = prepared.heads
            keys = [head.term.removeprefix(prefix) for head in heads]
            for place, repeat in ledger.enter(keys, list(map(_place, heads))).items():
                if heads[place].kind != "broken":
                    is_derived = place in prepared.derived
                    heads[place] = _repeating(heads[place], is_derived, repeat, maker.identifier)
            yield prepared


def _grouped(readings: Iterable[RecordOrPiece], maker: BatchMaker) -> Iterator[PreparedBatch]:
    """Yield each parsed piece as a batch of its own, and make batches of the records between the pieces."""
    group: list[SourceRecord] = []
    size = 0
    for reading in readings:
        if isinstance(reading, SourceRecord):
            group.append(reading)
            size += reading.size
            if len(group) == MAX_RECORDS or size > MAX_CHARACTERS:
                memo.spend(size)
                yield maker.from_records(group)
                group, size = [], 0
        else:
            if group:
                yield maker.from_records(group)
                group, size = [], 0
            yield cast(PreparedBatch, reading)
    if group:
        yield maker.from_records(group)


def _repeating(head: RecordHead, is_derived: bool, repeat: Repeat, identifier: Identifier) -> RecordHead:
    """Return a copy of `head`, whose id repeats an earlier record's, with a numbered IRI of its own.

    The new IRI stops `--keep-rejected` from merging the two records. The record also gets a `repeated-id`
    error, unless its id was derived from its content.
    """
    if is_derived:
        # Two objects, such as pottery shards, can have identical descriptions, so this is no error.
        return head._replace(
            term=f"{head.term[:-1]}-{repeat.number}>", id=head.id and f"{head.id}-{repeat.number}"
        )
    first = Position(repeat.file, repeat.line, repeat.sheet)
    detail = gettext("first at {first}").format(first=first)
    fault = Fault("error", "repeated-id", _REPEATED, next(iter(identifier.fields), ""), "", detail)
    return head._replace(term=f"{head.term[:-1]}~{repeat.number}>", repeats=head.term).with_fault(fault)
