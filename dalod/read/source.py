"""The kinds of source, and the options that every reader is given."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import IO, Any, BinaryIO

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import Text
from dalod.core.position import Position


@dataclass(frozen=True, slots=True)
class SourceFile:
    """One file to read: on disk, in a zip, or copied from a stream.

    `name` is what findings call the file: `in/a.csv`, `in.zip/a.xml`, `<stdin>`.
    """

    name: str
    size: int
    open: Callable[[], BinaryIO]
    """Opens a new, seekable stream at the first byte. The caller closes it."""


@dataclass(frozen=True, slots=True)
class StreamSource:
    """A binary stream that a program gave as a source. It is read from where it stands, and left open."""

    name: str
    stream: IO[bytes]

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class DictSource:
    """Records that a program gave as Python objects: an iterable of dicts, a cursor or a data frame."""

    name: str
    rows: Any = field(repr=False)
    size: int
    """The number of rows, or 1 if that is unknown. It serves only to show progress."""

    def __str__(self) -> str:
        return self.name


Source = str | StreamSource | DictSource
"""A path, `-` for standard input, a stream, or some dicts. `str(source)` is its name in reports."""


def source_path(source: Source) -> str:
    """Return a source's path, or a stream's own name. Return '' if it has neither, as with standard input.

    >>> source_path("records.csv"), source_path("-"), source_path(DictSource("<records>", [], 0))
    ('records.csv', '', '')
    """
    if isinstance(source, str):
        return "" if source == "-" else source
    return "" if source.name.startswith("<") else source.name


SOURCE_NOTE = "dalod was reading records from the given iterable."
"""The note that an exception from the user's own iterable gets on its way through dalod."""


def raised_by_source(error: BaseException) -> bool:
    """Return whether an exception came from the user's own iterable, and so must reach the user as it is.

    Otherwise a failure of the user's database could pass for one of a store, or of temporary files.
    """
    return SOURCE_NOTE in getattr(error, "__notes__", ())


class QuotingSourceError(SourceError):
    """A file cannot be read, and the message may quote its content. `public_text` says so without quoting."""

    def __init__(self, text: Text, position: Position, public_text: Text | None = None) -> None:
        super().__init__(text, position)
        self.public_text = public_text or text


@dataclass(frozen=True)
class ReadOptions:
    """How to read a source: the user's options, and what readers need to know of the mapping.

    Each option settles what would otherwise be detected, and has a flag of the same name.
    """

    input_format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    header: tuple[int, int] | None = None
    """The first and last row of the header, from 1: `--header 3` or `--header 3-4`."""
    records: str | None = None
    """The JSON key or XML element that holds the records."""
    characters: Mapping[str, str] = field(default_factory=dict)
    """Real characters for private-use ones (造字), from `--characters FILE`."""
    all_rows: bool = False
    """Whether totals, signature lines and section headings are read as records."""
    known: frozenset[str] | None = None
    """The mapping's field names, folded: a hint for finding headers and records. None without a mapping."""
    private: frozenset[str] = frozenset()
    """The names in `known` that are private. A reader keeps their values out of other fields."""
    public: frozenset[str] | None = None
    """Those of `known` whose values can reach the output. None stands for all that are not private."""
    id_names: frozenset[str] = frozenset()
    """The folded names of the fields that make a record's id."""
    notify: Callable[[Position, Fault], None] = lambda position, fault: None
    """The function that a reader calls with a note on a whole file, such as the encoding that was guessed."""
