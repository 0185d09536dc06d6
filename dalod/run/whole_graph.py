"""Validate all records as one graph, for the shapes that need that, and assign each result to its record."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from dalod.core.position import Position
from dalod.core.terms import PREFIXES, Nodes, text_of
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchProcessor
from dalod.shacl.pyshacl_engine import PyshaclValidator
from dalod.shacl.scope import focus_nodes
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.validator import relative_to, terms_in

if TYPE_CHECKING:
    from dalod.read.rdf.records import RdfPool

_Key = tuple[int, int]
"""The position of a record in a run: the index of its batch, and its index within that batch."""


class WholeGraph:
    """The graphs of all of a run's records, held in memory for the shapes that look across records."""

    def __init__(
        self, batches: list[PreparedBatch], processor: BatchProcessor, pools: Sequence[RdfPool]
    ) -> None:
        self._batches = batches
        self._pools = pools
        self._graphs: dict[_Key, Nodes] = {}
        self._has_private_values = False
        for number, prepared in enumerate(batches):
            places, lifted = processor.lift(prepared.batch)
            self._has_private_values |= lifted.full is not lifted.public
            self._graphs |= {
                (number, place): graph for place, graph in zip(places, lifted.full.each, strict=True)
            }
        self.applied: set[str] = set()
        self.unplaced: list[tuple[Position, ValidationResult]] = []
        """The `(source position, validation result)` pairs whose focus node belongs to no record."""

    def validate(self, shapes: Shapes, chosen: Sequence[str]) -> list[PreparedBatch]:
        """Run the chosen shapes, and return the batches, each with the results for its own records."""
        original = [part for pool in self._pools for part in pool.descriptions()]
        # Shapes that use no dalod terms get the source's RDF unchanged, without the triples dalod adds.
        general = [shape for shape in chosen if original and not _uses_dalod_terms(shapes, shape)]
        lifted = (
            graph
            for (number, place), graph in self._graphs.items()
            if not self._batches[number].records[place].graph
        )
        results = self._run(shapes, general, [*original, *lifted])
        results += self._run(
            shapes, [shape for shape in chosen if shape not in general], [*original, *self._graphs.values()]
        )
        by_batch: list[dict[int, list[ValidationResult]]] = [{} for _ in self._batches]
        items = {next(iter(graph)) for graph in self._graphs.values()}
        records_of = self._records_of(shapes, chosen, {result.focus for result in results})
        seen: set[ValidationResult] = set()
        for result in results:
            if self._has_private_values:
                terms = (result.focus, result.value, *(term for _, term in result.variables))
                result = result._replace(items=tuple(term for term in terms if term in items))
            # A shared node fails once for each record that leads to it, but is reported once per record.
            if result in seen and len(records_of.get(result.focus, ())) > 1:
                continue
            seen.add(result)
            for number, place in records_of.get(result.focus, ()):
                item = next(iter(self._graphs[number, place]))
                by_batch[number].setdefault(place, []).append(relative_to(item, result))
            if result.focus not in records_of:
                found = next(filter(None, (pool.place_of(result.focus) for pool in self._pools)), ("", 0))
                self.unplaced.append((Position(*found), result))
        return [
            prepared._replace(batch=prepared.batch._replace(whole_graph_results=found))
            for prepared, found in zip(self._batches, by_batch, strict=True)
        ]

    def _run(self, shapes: Shapes, chosen: Sequence[str], parts: Iterable[Nodes]) -> list[ValidationResult]:
        """Merge `parts` into one graph, validate it against the `chosen` shapes, and return the results."""
        if not chosen:
            return []
        graph: Nodes = {}
        for subject, about in (entry for part in parts for entry in part.items()):
            known = graph.setdefault(subject, about)
            if known is not about:
                graph[subject] = known | {
                    name: tuple(dict.fromkeys(known.get(name, ()) + about[name])) for name in about
                }
        self.applied.update(
            shape for shape in chosen if shapes.get(shape, "target") or focus_nodes(shapes, shape, graph)
        )
        return PyshaclValidator(shapes, chosen).validate([graph])

    def _records_of(self, shapes: Shapes, chosen: Sequence[str], terms: set[str]) -> dict[str, list[_Key]]:
        """Return, for each node in `terms`, the records under which a result about the node is reported.

        An item is reported under its own record. Any other node is reported under the records whose graphs
        make it the target of a shape, or else under all records that mention it.
        """
        own = {item: [key] for key, graph in self._graphs.items() if (item := next(iter(graph))) in terms}
        using: dict[str, list[_Key]] = {}
        targeting: dict[str, list[_Key]] = {}
        shared = terms - own.keys()
        for key, graph in self._graphs.items() if shared else ():
            if used := shared & terms_in(graph):
                targets = {term for shape in chosen for term in focus_nodes(shapes, shape, graph)}
                for term in used:
                    (targeting if term in targets else using).setdefault(term, []).append(key)
        return using | targeting | own


def _uses_dalod_terms(shapes: Shapes, shape: str) -> bool:
    ours = (PREFIXES["dalod"], PREFIXES["cdwa"])
    terms = (term for term in shapes.reachable(shape) if term[0] == "<")
    return any(text_of(term).startswith(ours) for term in terms)
