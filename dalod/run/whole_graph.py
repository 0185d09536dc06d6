"""Validate all records as one graph, for the shapes that need that, and assign each result to its record.

The workers turn each batch into graphs, and return only the triples that the shapes can see. The batches,
the triples and the results all wait on disk.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain, islice
from typing import TYPE_CHECKING

from dalod.core.position import Position
from dalod.core.terms import PREFIXES, text_of
from dalod.run.batches import PreparedBatch
from dalod.run.disk_list import DiskList
from dalod.run.executors import Executor, in_order
from dalod.run.graph_results import GraphResults
from dalod.run.graph_steps import FindUses, Project
from dalod.run.job import Job
from dalod.shacl.graph_validator import GraphValidator
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.stored_graph import StoredGraph, Visible, encoded_triples

if TYPE_CHECKING:
    from dalod.read.rdf.records import RdfPool

_SUBJECTS_AT_ONCE = 1000


class WholeGraph:
    """The validation of all of a run's records against the `chosen` shapes, which look across records.

    `pools` has the run's RDF sources, and may grow while the batches are read.
    """

    def __init__(
        self, job: Job, chosen: tuple[str, ...], executor: Executor, pools: Sequence[RdfPool]
    ) -> None:
        self._job = job
        self._chosen = chosen
        self._executor = executor
        self._pools = pools
        self._validator = GraphValidator(job.shapes, chosen, job.engine)
        self._stack = ExitStack()
        self._batches = self._stack.enter_context(closing(DiskList[PreparedBatch]()))
        self._results = self._stack.enter_context(closing(GraphResults()))

    @property
    def applied(self) -> set[str]:
        """The shapes that had a node to check."""
        return self._validator.applied

    def validate(self, stream: Iterable[PreparedBatch]) -> None:
        """Read all the batches of `stream`, and run the shapes."""
        project, results = Project(self._job, self._validator.visible), self._results
        with closing(_Triples()) as general, closing(_Triples()) as added:
            for number, (prepared, found) in enumerate(in_order(self._executor, project, stream)):
                self._batches.append(prepared)
                results.add_items(number, found.items)
                results.has_private_values |= found.has_private_values
                general.add(found.mapped)
                added.add(found.lowered)
            with closing(self._original(self._validator.visible)) as original:
                # Shapes that use no dalod terms get the source's RDF unchanged, without the triples dalod adds.
                shapes = self._job.shapes
                first = [each for each in self._chosen if self._pools and not _uses_dalod_terms(shapes, each)]
                self._run(0, first, [original, general])
                self._run(1, [each for each in self._chosen if each not in first], [original, general, added])
        if others := results.other_nodes():
            step = FindUses(self._job, others, self._chosen)
            for number, (_, uses) in enumerate(in_order(self._executor, step, self._batches)):
                results.add_uses(number, uses)
        results.assign()

    def batches(self) -> Iterator[PreparedBatch]:
        """Yield the batches again, each with the validation results for its own records."""
        for number, prepared in enumerate(self._batches):
            found = self._results.of_batch(number)
            yield prepared._replace(batch=prepared.batch._replace(whole_graph_results=found))

    def unplaced(self) -> Iterator[tuple[Position, ValidationResult]]:
        """Yield each validation result whose focus node belongs to no record, after its place in the source."""
        for result in self._results.unplaced():
            found = next(filter(None, (pool.place_of(result.focus) for pool in self._pools)), ("", 0))
            yield Position(*found), result

    def close(self) -> None:
        """Delete the temporary files."""
        self._stack.close()

    def _original(self, visible: Visible) -> _Triples:
        """Return the `visible` triples of the RDF sources, as the files state them."""
        triples = _Triples()
        descriptions = chain.from_iterable(pool.descriptions(visible) for pool in self._pools)
        while some := list(islice(descriptions, _SUBJECTS_AT_ONCE)):
            triples.add(encoded_triples(some, visible))
        return triples

    def _run(self, round: int, chosen: Sequence[str], sources: Sequence[_Triples]) -> None:
        """Validate the union of `sources` against the `chosen` shapes, and add the results under `round`."""
        if not chosen:
            return
        parts = (part for triples in reversed(sources) for part in reversed(triples))
        with closing(StoredGraph(parts, sum(triples.size for triples in sources))) as graph:
            for found in self._validator.validate_stored(graph, chosen):
                self._results.add_results(round, found)


class _Triples(DiskList[str]):
    """The results of several calls of `encoded_triples`, on disk. `size` is their total length."""

    size = 0

    def add(self, text: str) -> None:
        if text:
            self.append(text)
            self.size += len(text)


def _uses_dalod_terms(shapes: Shapes, shape: str) -> bool:
    ours = (PREFIXES["dalod"], PREFIXES["cdwa"])
    terms = (term for term in shapes.reachable(shape) if term[0] == "<")
    return any(text_of(term).startswith(ours) for term in terms)
