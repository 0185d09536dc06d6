"""A record on its way to a worker, and the batch that carries it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from dalod.core.faults import Fault
from dalod.core.records import Cell, RecordKind
from dalod.core.terms import Nodes
from dalod.shacl.shapes import ValidationResult


class Task(NamedTuple):
    """One record's content, as in its `SourceRecord`, with the identity that the run gave it."""

    kind: RecordKind
    names: tuple[str, ...]
    values: Sequence[str | tuple[Cell, ...]]
    graph: Nodes | None
    term: str
    """The item's IRI or blank node, as an N-Triples term."""
    id: str
    """The public id, or '' if the record has none."""
    repeats: str = ""
    """The term of an earlier item with the same id, or ''."""
    faults: tuple[Fault, ...] = ()
    """The faults that were found before lifting."""

    @property
    def iri(self) -> str:
        """The item's IRI, without angle brackets."""
        return self.term[1:-1]

    def with_fault(self, fault: Fault) -> Task:
        """Return the task with one more fault."""
        return self._replace(faults=(*self.faults, fault))


class Batch(NamedTuple):
    """The tasks that one worker processes together."""

    tasks: list[Task]
    size: int
    """About how many characters the records hold."""
    whole_graph_results: dict[int, list[ValidationResult]] | None = None
    """What the shapes that need the whole graph found, by the record's place in the batch."""
    icons: dict[int, str] | None = None
    """The file names of the icons that were made, by the record's place in the batch."""
    context: Any = None
    """What `Product.pack` needs to know of this batch."""

    def __reduce__(self) -> tuple[Callable[..., Batch], tuple[object, ...]]:
        # Plain tuples pickle several times faster than named ones.
        return _unpickle_batch, (list(map(tuple, self.tasks)), *self[1:])


def _unpickle_batch(tasks: list[tuple[object, ...]], *others: Any) -> Batch:
    return Batch(list(map(Task._make, tasks)), *others)
