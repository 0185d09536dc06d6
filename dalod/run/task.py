"""`Task` and `Batch`: one record, and a group of records, in the form that is sent to a worker."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from dalod.core.faults import Fault
from dalod.core.records import Cell, RecordKind
from dalod.core.terms import Nodes
from dalod.mapping.identity import ItemNames
from dalod.shacl.shapes import ValidationResult


class Task(NamedTuple):
    """One record as it is sent to a worker: its `SourceRecord`'s content, with its id and IRI."""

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

    def with_fault(self, fault: Fault) -> Task:
        """Return the task with one more fault."""
        return self._replace(faults=(*self.faults, fault))


class Batch(NamedTuple):
    """A group of records, each as a `Task`, that one worker processes together."""

    tasks: list[Task]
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

    def __reduce__(self) -> tuple[Callable[..., Batch], tuple[object, ...]]:
        # Plain tuples pickle several times faster than named ones.
        return _unpickle_batch, (list(map(tuple, self.tasks)), *self[1:])


def _unpickle_batch(tasks: list[tuple[object, ...]], *others: Any) -> Batch:
    # `Task._make` is written in Python, and would cost a call for each record.
    return Batch(list(map(tuple.__new__, repeat(Task), tasks)), *others)
