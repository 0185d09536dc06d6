"""Escaping for XML, and the base class of the formats in which each record is an XML element."""

from abc import abstractmethod
from collections.abc import Iterable

from dalod.core.graphs import Graphs, Terms
from dalod.core.terms import language_of, text_of
from dalod.write.writer import Chunk, FileWriter, WriterSettings


def escape(text: str) -> str:
    """Escape the text of an XML element. A carriage return is escaped too, or it would become a line feed."""
    if "&" in text or "<" in text or ">" in text or "\r" in text:
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")
    return text


def escape_attribute(text: str) -> str:
    """Escape text for use as an XML attribute's value between double quotes."""
    return escape(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def content(term: str) -> str:
    """Return an RDF term's text, escaped for an XML element."""
    return escape(text_of(term))


def language_attribute(term: str) -> str:
    """Return the `xml:lang` attribute for a literal, or '' if the literal has no language."""
    return f' xml:lang="{tag}"' if (tag := language_of(term)) else ""


def elements(start: str, between: str, end: str, values: list[Terms]) -> str:
    r"""Return a string with one piece of XML for each tuple of RDF terms, and a NUL between the pieces.

    A tuple's escaped texts are joined by `between`, and enclosed in `start` and `end`.

    >>> elements("<a>", "|", "</a>", [('"x"', '"<y>"@en'), ('"z"',)])
    '<a>x|&lt;y&gt;</a>\x00<a>z</a>'
    """
    text = "\0".join(map("\1".join, values))
    # Fast path: if all terms are plain literals without escapes, strip all their quotes at once.
    bare = text[1:-1].replace('"\0"', "\0").replace('"\1"', "\1")
    if '"' in bare or "\\" in bare or text[0] != '"' or text[-1] != '"':
        bare = "\0".join(["\1".join(map(text_of, terms)) for terms in values])
    return start + escape(bare).replace("\1", between).replace("\0", f"{end}\0{start}") + end


class RecordWriter(FileWriter):
    """The base of the XML formats in which a record can be part of one document, or a file of its own."""

    encoding_name = "UTF-8"
    root = ("<records>", "</records>")

    def __init__(self, settings: WriterSettings) -> None:
        super().__init__(settings)
        self._declaration = f'<?xml version="1.0" encoding="{self.encoding_name}"?>\n'.encode()
        self.head = self._declaration + f"{self.root[0]}\n".encode()
        self.tail = f"{self.root[1]}\n".encode()

    @abstractmethod
    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return the encoded XML element of each item in `graphs`."""

    def chunk(self, graphs: Graphs) -> Chunk:
        """Return the XML elements of a batch's records, joined into one chunk."""
        return Chunk(b"".join(self.records(graphs)))

    def files(self, graphs: Graphs) -> list[bytes]:
        """Return the content of a standalone XML file for each item in `graphs`."""
        return [self._declaration + record for record in self.records(graphs)]
