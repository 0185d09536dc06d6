"""`SourceRecord`: a record as it was read from its source, before any mapping is applied."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.core.terms import Nodes

RepetitionPath = tuple[int, ...]
"""The position of a value within repeated groups: one index for each group around it, outermost first.

For example, `(1, 0)` could be the second creator's first name.
"""

Cell = tuple[str, RepetitionPath, str]
"""One value of a field, as (text, repetition path, language tag or ''). A plain tuple pickles fast."""

RecordKind = Literal["row", "tree", "dc", "graph", "broken"]


class SourceRecord(NamedTuple):
    """One record as it was read from its file. `values[i]` is the value of the field `names[i]`.

    No name comes twice. `kind` is one of:

    - `row`: a table's row. It has every column, and shares one `names` tuple with the other rows.
    - `tree`: a record from JSON, XML or a dict. It has only the fields that it fills.
    - `dc`: oai_dc or DACatalog that was read without a mapping.
    - `graph`: an item of an RDF file.
    - `broken`: a record that could not be read. It has only its `faults`.
    """

    file: str
    line: int
    sheet: str
    kind: RecordKind
    names: tuple[str, ...]
    values: Sequence[str | tuple[Cell, ...]]
    size: int
    """The record's approximate length in characters, used to limit the size of batches and caches."""
    faults: tuple[Fault, ...] = ()
    locate: Callable[[str], int] | None = None
    """A function that takes a field's name and returns its line number, or 0 if the field is not found.

    It may be None, as for a record on a single line. It is called only to report a finding.
    """
    graph: Nodes | None = None
    """The graph of a record that was read from RDF: its item first, then the nodes that the item links to."""

    @property
    def position(self) -> Position:
        """The file, line and sheet where the record starts.

        For a dict source, the line is the record's number.
        """
        return Position(self.file, self.line, self.sheet)
