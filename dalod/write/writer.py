"""The base classes of the built-in writers, and helpers that write a batch one property at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain, groupby, repeat
from typing import IO, NamedTuple

from dalod.core.dublin_core import DC
from dalod.core.graphs import Graphs, Terms, is_constant
from dalod.core.item import COLLECTION, ID, LABEL, TYPE
from dalod.core.terms import PREFIXES

_FIRST = {term: place for place, term in enumerate((TYPE, LABEL, COLLECTION, ID))}
_LAYERS = ("dcterms", "cdwa", "field", "dc", "dalod")
_ELEMENTS = {term: place for place, term in enumerate(DC.values())}
_SAMPLE = 32
"""How many of a column's values are sampled, to decide whether removing duplicates would save time."""


class WriterSettings(NamedTuple):
    """The settings of a run that affect what a writer writes."""

    date: str
    """The day of the run, for DACatalog's GenDate."""
    encoding: str = "utf-8"


class Chunk(NamedTuple):
    """The text that one batch of records adds to a document."""

    items: bytes
    shared: Sequence[bytes] = ()
    """The text of each node that items can share, such as an agent or a term.

    The same node may recur in later batches, but the document writes it only once.
    """
    parts: Sequence[tuple[str, bytes]] = ()
    """For an `ArchiveWriter`, a `(name, bytes)` pair for each temporary file that the batch appends to."""


class Writer(ABC):
    """Turns batches of graphs into text in one format. A document is `head`, the chunks and `tail`."""

    head = b""
    """The text that opens a document."""
    tail = b""
    """The text that closes a document."""
    separator = b""
    """The text between two nodes, such as JSON-LD's comma.

    Every node's text starts with the separator, and the document removes it from the first node.
    """

    def __init__(self, settings: WriterSettings) -> None:
        self.settings = settings

    @abstractmethod
    def chunk(self, graphs: Graphs) -> Chunk:
        """Return the text that a batch of records adds to the document."""


class FileWriter(Writer):
    """The base class of the formats in which a record can be a file of its own."""

    @abstractmethod
    def files(self, graphs: Graphs) -> list[bytes]:
        """Return the content of a standalone file for each item in `graphs`."""


class ArchiveWriter(Writer):
    """The base class of the formats whose document is one zip of several files.

    `chunk` may run in any worker. It returns rows in `Chunk.parts`, and facts about the whole data set, such
    as a publisher's name, in `Chunk.shared`. `members` runs once at the end, on another instance.
    """

    @abstractmethod
    def members(
        self, parts: Mapping[str, IO[bytes]], shared: Sequence[bytes]
    ) -> Iterable[tuple[str, Iterable[bytes]]]:
        """Yield the name of each file of the zip, and the file's content in pieces.

        `parts` has all chunks' text for each part's name, as a file to read from its start. A part that no
        chunk named is missing. `shared` has the distinct `Chunk.shared` values, in order of first appearance.
        """


def is_varied(values: Sequence[Terms]) -> bool:
    """Return whether so few rows of a column are equal that writing each distinct row once would be slower."""
    return len(set(values[:_SAMPLE])) > _SAMPLE * 3 // 4


def write_column(
    values: Sequence[Terms], write: Callable[[list[Terms]], str], encode: Callable[[str], bytes] = str.encode
) -> Sequence[bytes]:
    """Return one property's encoded text for each record of a batch.

    `write` is given a list of value tuples, and returns their texts with a NUL between them. So a whole
    column is escaped and encoded in one call, which is most of a writer's speed.
    """
    if is_constant(values):
        return [encode(write([values[0]])) if values[0] else b""] * len(values)
    if is_varied(values) and all(values):
        return encode(write(list(values))).split(b"\0")
    distinct = dict.fromkeys(values)
    distinct.pop((), None)
    texts = encode(write(list(distinct))).split(b"\0") if distinct else []
    return list(map(dict(zip(distinct, texts, strict=True)).get, values, repeat(b"")))


def join_columns(columns: Iterable[Sequence[bytes]]) -> Iterable[bytes]:
    """Join columns of text row by row, and return each record's whole text."""
    merged: list[Sequence[bytes]] = []
    for constant, run in groupby(columns, is_constant):
        parts = list(run)
        merged += [[b"".join([part[0] for part in parts])] * len(parts[0])] if constant else parts
    return map(b"".join, zip(*merged, strict=True))


class RdfWriter(Writer):
    """The base class of the RDF writers. A subclass implements `statements` and `subjects`."""

    @abstractmethod
    def statements(self, predicate: str, values: list[Terms]) -> str:
        """Return the text of `predicate` and its objects for each tuple in `values`, as one string.

        A tuple holds one subject's objects. A NUL character separates the tuples' texts.
        """

    @abstractmethod
    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject's whole text, given its term and its joined statements."""

    def chunk(self, graphs: Graphs) -> Chunk:
        """Return the text of a batch's items, and of the nodes that they refer to."""
        nodes = (self._write(table) for column in graphs.nodes for table in column.tables() if table)
        return Chunk(b"".join(self._write(graphs)), list(chain.from_iterable(nodes)))

    def columns(self, predicate: str, values: Sequence[Terms]) -> Sequence[Sequence[bytes]]:
        """Return one or more columns of text that, joined row by row, give each subject's `statements`."""
        return [write_column(values, partial(self.statements, predicate))]

    def _write(self, graphs: Graphs) -> Iterable[bytes]:
        columns = (
            column
            for predicate in sorted(graphs.properties, key=_reading_order)
            for column in self.columns(predicate, graphs.properties[predicate])
        )
        return self.subjects(graphs.items, join_columns(columns))


@lru_cache(maxsize=4096)
def _reading_order(predicate: str) -> tuple[int, int, int, str]:
    """Return the sort key that puts properties in a readable order.

    Type, label, collection and id come first. The others follow by namespace, in the order of `_LAYERS`.
    """
    layer = next((place for place, name in enumerate(_LAYERS) if predicate.startswith(PREFIXES[name], 1)), 2)
    return _FIRST.get(predicate, len(_FIRST)), layer, _ELEMENTS.get(predicate, 0), predicate
