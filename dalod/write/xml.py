"""What the XML formats share: escaping, and being one document or one file a record."""

from abc import abstractmethod
from collections.abc import Sequence

from dalod.terms import Nodes, language_of, text_of
from dalod.write.writer import Chunk, Settings, Writer


def escape(text: str) -> str:
    """A parser would turn a bare carriage return into a line feed."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def escape_attribute(text: str) -> str:
    return escape(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def content(term: str) -> str:
    return escape(term[1:-1] if term[-1] == '"' and "\\" not in term else text_of(term))


def language_attribute(term: str) -> str:
    return f' xml:lang="{tag}"' if term[-1] != '"' and (tag := language_of(term)) else ""


class RecordWriter(Writer):
    """A format in which each record is an element that can stand alone."""

    encoding_name = "UTF-8"
    root = ("<records>", "</records>")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._declaration = f'<?xml version="1.0" encoding="{self.encoding_name}"?>\n'.encode()
        self.head = self._declaration + f"{self.root[0]}\n".encode()
        self.tail = f"{self.root[1]}\n".encode()

    @abstractmethod
    def record(self, graph: Nodes) -> bytes: ...

    def chunk(self, graphs: Sequence[Nodes]) -> Chunk:
        return Chunk(b"".join(map(self.record, graphs)))

    def file(self, graph: Nodes) -> bytes:
        return self._declaration + self.record(graph)
