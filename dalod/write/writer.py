"""What the writers share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from dalod.terms import Description, Nodes


class Settings(NamedTuple):
    date: str
    """The day of the run, for DACatalog's GenDate."""
    encoding: str = "utf-8"


class Chunk(NamedTuple):
    """A batch's part of a document."""

    items: bytes
    shared: Sequence[bytes] = ()
    """Nodes that other batches may also hold, so that the document can have each once."""


class Writer(ABC):
    ending: str
    """After `records`, the name of its document."""
    head = b""
    tail = b""
    separator = b""
    """Every piece starts with this, and the first piece of a document loses it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def chunk(self, graphs: Sequence[Nodes]) -> Chunk:
        """A graph's first subject is its item."""


class RdfWriter(Writer):
    @abstractmethod
    def subject(self, term: str, description: Description) -> str: ...

    def chunk(self, graphs: Sequence[Nodes]) -> Chunk:
        items = []
        shared: dict[bytes, None] = {}
        written: Nodes = {}
        write = self.subject
        for graph in graphs:
            subjects = iter(graph.items())
            items.append(write(*next(subjects)).encode())
            for term, description in subjects:
                if written.get(term) is not description:
                    written[term] = description
                    shared[write(term, description).encode()] = None
        return Chunk(b"".join(items), list(shared))
