"""The kinds of source, and the options that every reader is given."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import IO, Any, BinaryIO, NamedTuple

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import Text
from dalod.core.position import Position
from dalod.read.pieces import Workers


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
class ArchiveFile(SourceFile):
    """A Darwin Core Archive, whose files are read together as one source. `open` opens its meta.xml."""

    open_member: Callable[[str], SourceFile]
    """Returns the archive's file with a given name, which is relative to the folder of meta.xml."""


@dataclass(frozen=True, slots=True)
class StreamSource:
    """A binary stream that a program gave as a source. dalod reads from its position, and leaves it open."""

    name: str
    stream: IO[bytes]
    is_copy: bool = False
    """Whether the stream is dalod's own temporary copy, which is read from its start as often as needed."""

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class DictSource:
    """Records that a program gave as Python objects: an iterable of dicts, a cursor or a data frame."""

    name: str
    rows: Any = field(repr=False)
    size: int
    """The number of rows, or 1 if the number is unknown. It is used only to show progress."""

    def __str__(self) -> str:
        return self.name


Source = str | StreamSource | DictSource
"""A source of records: a path, `-` for standard input, a stream, or some dicts.

`str(source)` gives the source's name in reports.
"""


def source_path(source: Source) -> str:
    """Return a source's path or its stream's file name, or '' if it has neither, as with standard input.

    >>> source_path("records.csv"), source_path("-"), source_path(DictSource("<records>", [], 0))
    ('records.csv', '', '')
    """
    if isinstance(source, str):
        return "" if source == "-" else source
    return "" if source.name.startswith("<") else source.name


SOURCE_NOTE = "dalod was reading records from the given iterable."
"""The note that dalod adds to an exception raised by the user's iterable, to recognise it later."""


def raised_by_source(error: BaseException) -> bool:
    """Return whether an exception came from the user's iterable of records, rather than from dalod.

    Such an exception must reach the user unchanged. Otherwise a failure of the user's database could be
    reported as a failure of a store, or of temporary files.
    """
    return SOURCE_NOTE in getattr(error, "__notes__", ())


class QuotingSourceError(SourceError):
    """An error for an unreadable file, whose message may quote the file's content.

    `public_text` is a version of the message that quotes nothing, and so is safe to publish.
    """

    def __init__(self, text: Text, position: Position, public_text: Text | None = None) -> None:
        super().__init__(text, position)
        self.public_text = public_text or text


class ItemView(NamedTuple):
    """What a run can see of an RDF item that dalod exported, if the run looks at no linked node's properties."""

    properties: frozenset[str]
    """The item's properties that the run reads, as N-Triples terms."""
    labelled: frozenset[str]
    """Those of `properties` for which the run may show a linked node's label in place of its IRI."""


@dataclass(frozen=True)
class ReadOptions:
    """How to read a source: the user's options, and what readers need to know of the mapping.

    Each of the user's options overrides automatic detection, and has a command-line flag of the same name.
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
    """The real character for each user-defined character (造字), from `--characters FILE`."""
    all_rows: bool = False
    """Whether totals, signature lines and section headings are read as records."""
    standard: str = ""
    """The name of the exchange format to read, such as `marc`, or '' to read plain tables, JSON and XML."""
    known: frozenset[str] | None = None
    """The mapping's field names, normalised by `fold`, or None if there is no mapping.

    Readers use the names as a hint for finding headers and records.
    """
    private: frozenset[str] = frozenset()
    """The normalised names of the mapping's private fields. Readers keep their values out of other fields."""
    public: frozenset[str] | None = None
    """The normalised names of the mapping's fields whose values can reach the output.

    None means every field in `known` that is not private.
    """
    id_names: frozenset[str] = frozenset()
    """The names, normalised by `fold`, of the fields that make up a record's id."""
    several_rows: bool = False
    """Whether a table's row continues the record above if its id is the same, or is empty."""
    gathered_by: Callable[[str], str] | None = None
    """A function that returns the name of the field that gathers a numbered column, or '' if no field does.

    It is None if no field of the mapping has `gather: true`.
    """
    notify: Callable[[Position, Fault], None] = lambda position, fault: None
    """The function that a reader calls to report a notice or warning that belongs to no record.

    Examples are a guessed encoding and a skipped row.
    """
    workers: Workers | None = None
    """The workers to which a reader may hand pieces of a large source, or None if it must parse it all."""
    item_view: ItemView | None = None
    """What the run can see of an RDF item, or None if it needs each item's whole graph.

    The reader may leave out anything else, as long as no finding changes.
    """

    @property
    def finds_standards(self) -> bool:
        """Whether binary MARC files and Darwin Core Archives are looked for in folders and zips.

        They are not under a mapping without `standard`, which reads an archive's files as plain tables.
        """
        return bool(self.standard) or self.known is None
