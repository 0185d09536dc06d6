"""The work on one batch: lift, validate, write. It is the same wherever it runs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from dalod import item, memo
from dalod.elements import DC
from dalod.mapping.dublin import DublinLifter, lower
from dalod.mapping.lift import Lifted, Lifter
from dalod.mapping.spec import Mapping
from dalod.memo import Memo
from dalod.model import Cell, Fault, RecordKind
from dalod.shacl.explain import Explainer
from dalod.shacl.shapes import Result, Shapes
from dalod.shacl.validator import Validator
from dalod.terms import Description, Nodes, iri, literal
from dalod.write import writer_for
from dalod.write.writer import Chunk, Settings
from dalod.write.xml import RecordWriter

Task = tuple[
    RecordKind,
    tuple[str, ...],
    Sequence[str | tuple[Cell, ...]],
    Nodes | None,
    str,
    str,
    str,
    tuple[Fault, ...],
]
"""A record's kind, names, values and graph; its item, its id, the item it repeats or ''; its faults so far."""

_IDENTITY_PATHS = {"missing-id": item.ID, "repeated-id": item.REPEATS}
_ITEM = (item.ITEM,)


class Batch(NamedTuple):
    tasks: list[Task]
    size: int
    settled: dict[int, list[Result]] | None = None
    """What the shapes that need the whole graph found, by the record's place in the batch."""


class Done(NamedTuple):
    faults: list[tuple[Fault, ...]]
    rejected: list[bool]
    written: list[int]
    """The places of the records that are written."""
    filled: dict[str, int]
    applied: set[str]
    """The shapes that had something to judge."""
    chunks: list[Chunk]
    """One for each format that is written as one document."""
    files: list[bytes]
    """One for each written record, where each gets a file."""
    graphs: list[Nodes]


@dataclass(frozen=True)
class Job:
    """All that a worker needs, so that it reads no file."""

    mapping: Mapping | None
    collection: str
    """The collection's IRI."""
    label: str
    shapes: Shapes
    per_record: tuple[str, ...]
    isolated: tuple[str, ...]
    engine: str
    strict: bool
    keep_rejected: bool
    include_private: bool
    settings: Settings
    formats: tuple[str, ...] = ()
    file_each: bool = False
    keep_graphs: bool = False


class Processor:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._dublin = DublinLifter(job.collection)
        self._lifter = Lifter(job.mapping, job.collection) if job.mapping else self._dublin
        self._collection = (f"<{job.collection}>",)
        self._about_collection: Description = {
            item.TYPE: (iri("dalod:Collection"),),
            item.LABEL: (literal(job.label),),
        }
        self._validator = Validator(job.shapes, job.per_record, job.engine, job.isolated)
        self._explainer = Explainer(job.shapes, job.mapping)
        self._explained: Memo[Result, Fault] = Memo(self._explainer.explain)
        self._unmapped = Explainer(job.shapes, None)
        self._writers = [writer_for(format, job.settings) for format in job.formats]

    def lift(self, task: Task) -> Lifted | None:
        kind, names, values, graph, term, id, repeats, _ = task
        if kind == "broken":
            return None
        if graph:
            own = next(iter(graph))
            if repeats:
                graph = {term: {**graph[own], item.REPEATS: (repeats,)}, **dict(list(graph.items())[1:])}
            lifted = lower(graph, self._job.collection)
            if lifted.full[term][item.COLLECTION] != self._collection:
                return lifted
        else:
            description: Description = {item.TYPE: _ITEM, item.COLLECTION: self._collection}
            if id:
                description[item.ID] = (literal(id),)
            if repeats:
                description[item.REPEATS] = (repeats,)
            lifted = (self._dublin if kind == "dc" else self._lifter).lift(term, description, names, values)
        lifted.public.setdefault(self._collection[0], self._about_collection)
        lifted.full.setdefault(self._collection[0], self._about_collection)
        return lifted

    def process(self, batch: Batch) -> Done:
        job = self._job
        memo.spend(batch.size)
        lifted = {place: found for place, task in enumerate(batch.tasks) if (found := self.lift(task))}
        full = [each.full for each in lifted.values()]
        faults = [task[7] for task in batch.tasks]
        for (place, each), results in zip(lifted.items(), self._validator.validate(full), strict=True):
            if batch.settled:
                results += batch.settled.get(place, ())
            faults[place] += self._explain(results, each, faults[place]) + each.faults
        rejecting = ("error", "warning") if job.strict else ("error",)
        rejected = [any(fault[0] in rejecting for fault in found) for found in faults]
        written = [place for place in lifted if job.keep_rejected or not rejected[place]]
        graphs = [lifted[place].full if job.include_private else lifted[place].public for place in written]
        uses = Counter(chain.from_iterable([next(iter(graph.values())) for graph in full]))
        one_each = self._writers[0] if job.file_each else None
        return Done(
            faults,
            rejected,
            written,
            {name: uses[term] for name, term in DC.items()},
            self._validator.applying(full),
            [] if one_each else [writer.chunk(graphs) for writer in self._writers],
            list(map(one_each.file, graphs)) if isinstance(one_each, RecordWriter) else [],
            graphs if job.keep_graphs else [],
        )

    def _explain(self, results: list[Result], lifted: Lifted, known: tuple[Fault, ...]) -> tuple[Fault, ...]:
        explainer = self._explainer if lifted.fields else self._unmapped
        if known:
            # The run has already said this, and with the other record's place.
            said = {_IDENTITY_PATHS.get(fault.code) for fault in known}
            results = [result for result in results if result.path not in said]
        faults = [
            self._explained[result]
            if lifted.fields and not (result.value or result.focus or result.message)
            else explainer.explain(result, lifted)
            for result in results
        ]
        if len(faults) > 1:
            faults.sort(key=_engine_neutral_order)
        return tuple(faults)


def _engine_neutral_order(fault: Fault) -> tuple[object, ...]:
    return fault.severity, fault.message, fault.constraint
