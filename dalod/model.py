"""What passes between the stages: source records, positions, faults and errors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from dalod.terms import Nodes

Language = Literal["en", "zh"]
Severity = Literal["error", "warning", "info"]


class Text(NamedTuple):
    """One message, in English and in Traditional Chinese."""

    en: str
    zh: str

    def say(self, language: Language) -> str:
        return self.zh if language == "zh" else self.en


class Position(NamedTuple):
    """A place in a user's file. `line` is a line or a sheet's row, from 1; 0 means the whole file.

    >>> print(Position("records.csv", 214), Position("book.xlsx", 3, "剪報"))
    records.csv:214 book.xlsx[剪報]:3
    """

    file: str
    line: int = 0
    sheet: str = ""

    def __str__(self) -> str:
        sheet = f"[{self.sheet}]" if self.sheet else ""
        return f"{self.file}{sheet}:{self.line}" if self.line else f"{self.file}{sheet}"


class Constraint(NamedTuple):
    """What the W3C report says of a failed constraint, as N-Triples terms.

    `focus` is empty where it is the record's own item, so that records can share one fault.
    `path` is in Turtle, since a path can be a list. `value` is empty where it is private.
    """

    component: str
    shape: str
    severity: str
    path: str = ""
    value: str = ""
    focus: str = ""


class Fault(NamedTuple):
    """Something wrong, without its place. An error rejects the record.

    `message` gives the cause and the remedy, and is the same for every record with that cause:
    reports group by it. What differs goes in `value` and `detail`, which the pipeline blanks
    where `field` is private.
    """

    severity: Severity
    code: str
    message: Text
    field: str = ""
    value: str = ""
    detail: Text | None = None
    constraint: Constraint | None = None


Path = tuple[int, ...]
"""Which repetition a value belongs to: one index for each repeated group around it, outermost first."""

Cell = tuple[str, Path, str]
"""One of a field's values: its text, its path, and its language tag or ''. Plain, to pickle fast."""

RecordKind = Literal["row", "tree", "dc", "graph", "broken"]


class SourceRecord(NamedTuple):
    """One record as its file has it. `values[i]` belongs to `names[i]`, and no name comes twice.

    A `row` has every column of its table, and shares one `names` tuple with the other rows.
    A `tree` (JSON, XML) has the fields that it fills. A `dc` record is oai_dc or DACatalog read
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
    """About how many characters it holds, which bounds batches and caches."""
    faults: tuple[Fault, ...] = ()
    locate: Callable[[str], int] | None = None
    """Gives a field's own line, or 0, where a record spans lines. Only called for a finding."""
    graph: Nodes | None = None
    """A `graph` record's item, then the nodes that it leads to."""

    @property
    def position(self) -> Position:
        return Position(self.file, self.line, self.sheet)


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault at its place. `record` is the public id, or '' where no one record is meant."""

    fault: Fault
    position: Position
    record: str = ""
    item: str = ""
    """The item's IRI or blank node, as an N-Triples term."""

    @property
    def severity(self) -> Severity:
        return self.fault.severity

    @property
    def code(self) -> str:
        return self.fault.code

    @property
    def field(self) -> str:
        return self.fault.field

    @property
    def place(self) -> str:
        return f"{self.position} ({self.record})" if self.record else str(self.position)

    def particulars(self, language: Language = "en") -> str:
        """What sets this finding apart from others with its cause: the value, on one line, and why."""
        value = " ".join(self.fault.value.split())
        if len(value) > 80:
            value = value[:79] + "…"
        quoted = (f"「{value}」" if language == "zh" else f'"{value}"') if value else ""
        detail = self.fault.detail.say(language) if self.fault.detail else ""
        return " ".join(filter(None, (quoted, detail)))

    def message(self, language: Language = "en") -> str:
        particulars = self.particulars(language)
        cause = self.fault.message.say(language)
        return f"{cause} [{particulars}]" if particulars else cause

    def __str__(self) -> str:
        return f"{self.place}: {self.message()}" if self.place else self.message()


class DalodError(Exception):
    """The job cannot run. The message gives the place, the cause and the remedy."""

    def __init__(self, message: str | Text, position: Position | None = None) -> None:
        super().__init__(message, position)
        self.text = message if isinstance(message, Text) else Text(message, message)
        self.position = position

    def message(self, language: Language = "en") -> str:
        text = self.text.say(language)
        return f"{self.position}: {text}" if self.position else text

    def __str__(self) -> str:
        return self.message()


class SourceError(DalodError):
    """A source file cannot be read, or read no further."""


class MappingError(DalodError):
    """The mapping is at fault, and not the data."""


class ShapesError(DalodError):
    """The shapes cannot be loaded or run, or apply to nothing."""
