"""What the XML formats share: escaping, and being one document or one file a record."""

from abc import abstractmethod
from collections.abc import Iterable

from dalod.core.graphs import Graphs, Terms
from dalod.core.terms import language_of, text_of
from dalod.write.writer import Chunk, Writer, WriterSettings


def escape(text: str) -> str:
    """A parser would turn a bare carriage return into a line feed."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def escape_attribute(text: str) -> str:
    return escape(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def content(term: str) -> str:
    return escape(text_of(term))


def language_attribute(term: str) -> str:
    return f' xml:lang="{tag}"' if (tag := language_of(term)) else ""


def elements(start: str, between: str, end: str, values: list[Terms]) -> str:
    r"""Each tuple's texts from `start` to `end`, with `between` between the texts and a NUL between the tuples.

    >>> elements("<a>", "|", "</a>", [('"x"', '"<y>"@en'), ('"z"',)])
    '<a>x|&lt;y&gt;</a>\x00<a>z</a>'
    """
    text = "\0".join(map("\1".join, values))
    # Plain literals without escapes lose their quotes at a stroke.
    bare = text[1:-1].replace('"\0"', "\0").replace('"\1"', "\1")
    if '"' in bare or "\\" in bare or text[0] != '"' or text[-1] != '"':
        bare = "\0".join(["\1".join(map(text_of, terms)) for terms in values])
    return start + escape(bare).replace("\1", between).replace("\0", f"{end}\0{start}") + end


class RecordWriter(Writer):
    """A format in which each record is an element that can stand alone."""

    encoding_name = "UTF-8"
    root = ("<records>", "</records>")

    def __init__(self, settings: WriterSettings) -> None:
        super().__init__(settings)
        self._declaration = f'<?xml version="1.0" encoding="{self.encoding_name}"?>\n'.encode()
        self.head = self._declaration + f"{self.root[0]}\n".encode()
        self.tail = f"{self.root[1]}\n".encode()

    @abstractmethod
    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Each item as an element."""

    def chunk(self, graphs: Graphs) -> Chunk:
        return Chunk(b"".join(self.records(graphs)))

    def files(self, graphs: Graphs) -> list[bytes]:
        return [self._declaration + record for record in self.records(graphs)]
