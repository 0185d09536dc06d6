"""`Task` and `Batch`: one record, and a group of records, in the form that is sent to a worker."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from dalod.core.faults import Fault
from dalod.core.named_tuples import named, pack, unpack
from dalod.core.records import Cell, RecordKind, SourceRecord
from dalod.core.terms import Nodes
from dalod.mapping.identity import ItemNames
from dalod.run.kept_records import KeptRecords
from dalod.shacl.shapes import ValidationResult


class Task(NamedTuple):
    """One record as a worker processes it: its `SourceRecord`'s content, with its id and IRI."""

    kind: RecordKind
    names: tuple[str, ...]
    values: Sequence[str | tuple[Cell, ...]]
    graph: Nodes | None
    term: str
    """The item's IRI or blank node, as an N-Triples term."""
    id: str
    """The public id, or '' if the record has none."""
    repeats: str = ""
    """The IRI of an earlier item with the same id, as an N-Triples term, or '' if the id is not repeated."""
    faults: tuple[Fault, ...] = ()
    """The faults that were found in the record before it is turned into a graph, such as a repeated id."""

    @property
    def iri(self) -> str:
        """The item's IRI, without angle brackets."""
        return self.term[1:-1]


class RecordHead(NamedTuple):
    """All that the coordinator needs of a record: its place in the source, and its `Task` without the values."""

    file: str
    line: int
    sheet: str
    kind: RecordKind
    names: tuple[str, ...]
    term: str
    id: str
    repeats: str
    faults: tuple[Fault, ...]

    @property
    def iri(self) -> str:
        """The item's IRI, without angle brackets."""
        return self.term[1:-1]

    def with_fault(self, fault: Fault) -> RecordHead:
        """Return the head with one more fault."""
        return self._replace(faults=(*self.faults, fault))


class PackedTasks(Sequence[Task]):
    """A batch's tasks, as their heads and their source records.

    The coordinator looks only at the heads. So the records are packed apart from those, or stay in the worker
    that parsed them, and are fetched only when they are needed.
    """

    def __init__(self, heads: list[RecordHead], records: list[SourceRecord] | bytes | KeptRecords) -> None:
        self.heads = heads
        self.content = records
        self._as_received: tuple[list[RecordHead], bytes] = [], b""

    @property
    def records(self) -> list[SourceRecord]:
        """The source records."""
        if isinstance(self.content, bytes):
            self.content = unpack(SourceRecord, self.content)
        elif isinstance(self.content, KeptRecords):
            self.content = self.content.take()
        return self.content

    def __len__(self) -> int:
        return len(self.heads)

    def __getitem__(self, place: int) -> Task:  # type: ignore[override]
        return _tasks([self.heads[place]], [self.records[place]])[0]

    def __iter__(self) -> Iterator[Task]:
        return iter(_tasks(self.heads, self.records))

    def __reduce__(self) -> tuple[Callable[..., PackedTasks], tuple[object, ...]]:
        heads, pickled = self._as_received
        if not pickled or heads != self.heads:
            pickled = pack(self.heads)
        records = self.content
        return self._unpickle, (pickled, pack(records) if isinstance(records, list) else records)

    @classmethod
    def _unpickle(cls, heads: bytes, records: bytes | KeptRecords) -> PackedTasks:
        tasks = cls(unpack(RecordHead, heads), records)
        tasks._as_received = list(tasks.heads), heads
        return tasks


class Batch(NamedTuple):
    """A group of records, each as a `Task`, that one worker processes together."""

    tasks: Sequence[Task]
    size: int
    """About how many characters the records hold."""
    whole_graph_results: dict[int, list[ValidationResult]] | None = None
    """The validation results of the shapes that need all records, by the record's index in the batch."""
    icons: dict[int, str] | None = None
    """The file name of each icon that `--icons` made, by the record's index in the batch."""
    context: Any = None
    """Extra data about this batch for the function `Product.pack`, computed by `RunTarget.pack_context`."""
    item_names: ItemNames | None = None
    """What turns the values of `type: item` fields into IRIs, or None if the mapping has no such field."""
    is_writable: bool = False
    """Whether the records that were read from RDF are known to have no character that XML forbids."""


def _tasks(heads: list[RecordHead], records: list[SourceRecord]) -> list[Task]:
    rows = [
        (kind, names, record.values, record.graph, term, id, repeats, faults)
        for (_, _, _, kind, names, term, id, repeats, faults), record in zip(heads, records, strict=True)
    ]
    return named(Task, rows)
