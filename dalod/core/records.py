"""A record as its source has it, before any mapping."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.core.terms import Nodes

RepetitionPath = tuple[int, ...]
"""Which repetition a value belongs to: one index for each repeated group around it, outermost first."""

Cell = tuple[str, RepetitionPath, str]
"""One of a field's values: its text, its path, and its language tag or ''. Plain, to pickle fast."""

RecordKind = Literal["row", "tree", "dc", "graph", "broken"]


class SourceRecord(NamedTuple):
    """One record as its file has it. `values[i]` belongs to `names[i]`, and no name comes twice.

    A `row` has every column of its table, and shares one `names` tuple with the other rows.
    A `tree` (JSON, XML, a dict) has the fields that it fills. A `dc` record is oai_dc or DACatalog read
    without a mapping, and a `graph` record is an item of an RDF file. A `broken` one could not be
    read, and has only its faults.
    """

    file: str
    line: int
    sheet: str
    kind: RecordKind
    names: tuple[str, ...]
    values: Sequence[str | tuple[Cell, ...]]
    size: int
    """About how many characters the record holds, which bounds batches and caches."""
    faults: tuple[Fault, ...] = ()
    locate: Callable[[str], int] | None = None
    """A function that returns a field's own line, or 0, where a record spans lines. Only called for a finding."""
    graph: Nodes | None = None
    """For a record that was read from RDF: its item, then the nodes that the item leads to."""

    @property
    def position(self) -> Position:
        """Where the record starts: its file, line and sheet. For a dict, the line is its number."""
        return Position(self.file, self.line, self.sheet)
