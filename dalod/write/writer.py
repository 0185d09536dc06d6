"""What the writers share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain, groupby, repeat
from typing import NamedTuple

from dalod.core.elements import DC
from dalod.core.graphs import Graphs, Terms, is_constant
from dalod.core.item import COLLECTION, ID, LABEL, TYPE
from dalod.core.terms import PREFIXES

_FIRST = {term: place for place, term in enumerate((TYPE, LABEL, COLLECTION, ID))}
_LAYERS = ("dcterms", "cdwa", "field", "dc", "dalod")
_ELEMENTS = {term: place for place, term in enumerate(DC.values())}
_SAMPLE = 32
"""How many values to look at, to tell whether a column repeats enough to be worth sifting."""


class WriterSettings(NamedTuple):
    date: str
    """The day of the run, for DACatalog's GenDate."""
    encoding: str = "utf-8"


class Chunk(NamedTuple):
    """A batch's part of a document."""

    items: bytes
    shared: Sequence[bytes] = ()
    """The other nodes. They can come again, here or in other batches, and the document has each once."""


class Writer(ABC):
    head = b""
    """The text that opens a document."""
    tail = b""
    """The text that closes a document."""
    separator = b""
    """The text between two nodes. Every node starts with it, and a document drops it from the first."""

    def __init__(self, settings: WriterSettings) -> None:
        self.settings = settings

    @abstractmethod
    def chunk(self, graphs: Graphs) -> Chunk:
        """The records' part of the document."""


def written(
    values: Sequence[Terms], write: Callable[[list[Terms]], str], encode: Callable[[str], bytes] = str.encode
) -> Sequence[bytes]:
    """One property's text in each record. `write` gets the distinct values, and puts a NUL between their texts.

    A whole column is escaped and encoded in one call, which is most of a writer's speed.
    """
    if is_constant(values):
        return [encode(write([values[0]])) if values[0] else b""] * len(values)
    if len(set(values[:_SAMPLE])) > _SAMPLE * 3 // 4 and all(values):
        return encode(write(list(values))).split(b"\0")
    distinct = dict.fromkeys(values)
    distinct.pop((), None)
    texts = encode(write(list(distinct))).split(b"\0") if distinct else []
    return list(map(dict(zip(distinct, texts, strict=True)).get, values, repeat(b"")))


def side_by_side(columns: Iterable[Sequence[bytes]]) -> Iterable[bytes]:
    """Each record's parts, joined."""
    merged: list[Sequence[bytes]] = []
    for constant, run in groupby(columns, is_constant):
        parts = list(run)
        merged += [[b"".join([part[0] for part in parts])] * len(parts[0])] if constant else parts
    return map(b"".join, zip(*merged, strict=True))


class RdfWriter(Writer):
    @abstractmethod
    def statements(self, predicate: str, values: list[Terms]) -> str:
        """The text for each tuple of values, with a NUL between them."""

    @abstractmethod
    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Each subject's text, from its statements."""

    def chunk(self, graphs: Graphs) -> Chunk:
        nodes = (self._write(table) for column in graphs.nodes for table in column.tables() if table)
        return Chunk(b"".join(self._write(graphs)), list(chain.from_iterable(nodes)))

    def _write(self, graphs: Graphs) -> Iterable[bytes]:
        columns = (
            written(graphs.properties[predicate], partial(self.statements, predicate))
            for predicate in sorted(graphs.properties, key=_reading_order)
        )
        return self.subjects(graphs.items, side_by_side(columns))


def _reading_order(predicate: str) -> tuple[int, int, int, str]:
    layer = next((place for place, name in enumerate(_LAYERS) if predicate.startswith(PREFIXES[name], 1)), 2)
    return _FIRST.get(predicate, len(_FIRST)), layer, _ELEMENTS.get(predicate, 0), predicate
