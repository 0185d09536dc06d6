"""The steps that workers run on each batch, for the shapes that look across records."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from dalod.core import memo
from dalod.core.terms import Nodes
from dalod.mapping.lift.lifter import LiftedBatch
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchProcessor, Job
from dalod.run.product import Product
from dalod.shacl.scope import focus_nodes
from dalod.shacl.stored_graph import Visible, encoded_triples
from dalod.shacl.validator import terms_in


class Projection(NamedTuple):
    """What validation across records needs of one batch. The triples are results of `encoded_triples`."""

    items: list[tuple[str, int]]
    """Each readable record's item, and the record's index in the batch."""
    mapped: str
    """The visible triples of the records whose source is not RDF."""
    lowered: str
    """The visible triples of the records from RDF, including those that dalod adds."""
    has_private_values: bool


class NodeUse(NamedTuple):
    """One record's use of a node that is not an item, such as a creator."""

    term: str
    place: int
    """The record's index in its batch."""
    is_target: bool
    """Whether the record's own graph makes the node the target of a shape."""


@dataclass(frozen=True, eq=False)
class _LiftingStep:
    job: Job

    @cached_property
    def _processor(self) -> BatchProcessor:
        only_lifting = replace(self.job, per_record=(), isolated=(), format_shapes={}, product=Product())
        return BatchProcessor(only_lifting)

    def _lift(self, prepared: PreparedBatch) -> tuple[list[int], LiftedBatch]:
        memo.spend(prepared.batch.size)
        return self._processor.lift(prepared.batch)


@dataclass(frozen=True, eq=False)
class Project(_LiftingStep):
    """The step that turns a batch into graphs, and returns their triples that have a `visible` property."""

    visible: Visible

    def __call__(self, prepared: PreparedBatch) -> Projection:
        """Return the projection of one batch."""
        places, lifted = self._lift(prepared)
        mapped: list[Nodes] = []
        lowered: list[Nodes] = []
        for place, graph in zip(places, lifted.full.each, strict=True):
            (lowered if prepared.heads[place].kind == "graph" else mapped).append(graph)
        return Projection(
            list(zip(lifted.full.items, places, strict=True)),
            encoded_triples(mapped, self.visible),
            encoded_triples(lowered, self.visible),
            lifted.full is not lifted.public,
        )


@dataclass(frozen=True, eq=False)
class FindUses(_LiftingStep):
    """The step that finds the records of a batch whose graphs mention any of `terms`."""

    terms: frozenset[str]
    chosen: tuple[str, ...]
    """The shapes whose targets count for `NodeUse.is_target`."""

    def __call__(self, prepared: PreparedBatch) -> list[NodeUse]:
        """Return the uses of `terms` in one batch."""
        places, lifted = self._lift(prepared)
        return [use for pair in zip(places, lifted.full.each, strict=True) for use in self._uses(*pair)]

    def _uses(self, place: int, graph: Nodes) -> Iterator[NodeUse]:
        if used := self.terms & terms_in(graph):
            targets = {term for shape in self.chosen for term in focus_nodes(self.job.shapes, shape, graph)}
            yield from (NodeUse(term, place, term in targets) for term in used)
