"""Parse RDF into terms, with pyoxigraph, which never fetches anything."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import IO, TextIO, cast
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import RdfFormat

from dalod.model import Position, SourceError, Text
from dalod.read.encoding import open_text
from dalod.read.source import ReadOptions, Source
from dalod.terms import Nodes, language_suffix, literal

RDF_FORMATS = {
    "turtle": RdfFormat.TRIG,
    "ntriples": RdfFormat.N_QUADS,
    "jsonld": RdfFormat.JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}
"""Each is read as its superset with named graphs, and the graphs are merged."""

_ENDINGS = {".jsonld": "jsonld", ".json": "jsonld", ".rdf": "rdfxml", ".xml": "rdfxml", ".owl": "rdfxml"}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_GENERATED_LABEL = re.compile(r"_:[0-9a-f]{24,32}")
_OUR_JSON_LD = b'{"@context": {"cdwa": "https://w3id.org/dalod/cdwa#"'


def parse_file(path: Path, blank_prefix: str = "b") -> Nodes:
    """A small file, such as shapes or a vocabulary, whole."""
    source = Source(str(path), 0, lambda: path.open("rb"))
    nodes: dict[str, dict[str, dict[str, None]]] = {}
    format = _ENDINGS.get(path.suffix.lower(), "turtle")
    for subject, predicate, value, _ in read_triples(source, format, ReadOptions(), blank_prefix):
        nodes.setdefault(subject, {}).setdefault(predicate, {})[value] = None
    return {
        subject: {name: tuple(values) for name, values in about.items()} for subject, about in nodes.items()
    }


def read_triples(
    source: Source, format: str, options: ReadOptions, blank_prefix: str
) -> Iterator[tuple[str, str, str, int]]:
    """Each triple with the line that the parser had reached. Blank nodes get labels that repeat from run to run."""
    with source.open() as stream:
        start = stream.read(1024)
    declared = _DECLARED.match(start) if format == "rdfxml" else None
    encoding = declared[1].decode() if declared else None
    if format == "rdfxml":
        _check_xml(source, options, encoding)
    # Only JSON-LD whose keys are known to be in order can be streamed.
    syntax = RdfFormat.STREAMING_JSON_LD if start.startswith(_OUR_JSON_LD) else RDF_FORMATS[format]
    generated: dict[str, str] = {}

    def relabel(term: str) -> str:
        if _GENERATED_LABEL.fullmatch(term):
            return generated.setdefault(term, f"_:{blank_prefix}g{len(generated)}")
        return f"_:{blank_prefix}n{term[2:]}"

    with open_text(source, options, encoding) as text:
        lines = _Lines(text)
        # The base leaves out the folder, which would put this machine's paths in the output.
        base = "file:///" + quote(PurePath(source.name).name, errors="replace")
        try:
            for quad in pyoxigraph.parse(cast(IO[bytes], lines), syntax, base_iri=base):
                subject, node = str(quad.subject), quad.object
                value = str(node)
                if isinstance(node, pyoxigraph.Literal):
                    if value[-1] not in '">':
                        value = literal(node.value, language_suffix(node.language or ""))
                    elif "\\" in value or not value.isprintable():
                        value = literal(node.value, value[value.rindex('"') + 1 :])
                elif isinstance(node, pyoxigraph.BlankNode):
                    value = relabel(value)
                elif isinstance(node, pyoxigraph.Triple):
                    raise SyntaxError("triple terms of RDF 1.2 are not supported")
                yield (
                    relabel(subject) if subject[0] == "_" else subject,
                    str(quad.predicate),
                    value,
                    lines.number,
                )
        except (SyntaxError, ValueError, MemoryError) as error:
            line = getattr(error, "lineno", None) or lines.number
            raise SourceError(_not_rdf(format, error), Position(source.name, line)) from None


class _Lines:
    """Hands the parser a line at a time, since it reports no position for a triple."""

    def __init__(self, text: TextIO) -> None:
        self._readline = text.readline
        self._line_ended = True
        self.number = 0

    def read(self, size: int) -> bytes:
        line = self._readline(max(1, size // 4))
        if not self.number and (declaration := _DECLARATION.match(line)):
            # The text is UTF-8 by now, whatever it declares.
            line = line[declaration.end() :] or " "
        self.number += self._line_ended and bool(line)
        self._line_ended = line.endswith("\n")
        return line.encode()


def _check_xml(source: Source, options: ReadOptions, encoding: str | None) -> None:
    """expat bounds entity expansion and sees a file that is cut short, where the RDF/XML parser does neither."""
    from xml.parsers import expat

    parser = expat.ParserCreate("utf-8")
    parser.ExternalEntityRefHandler = lambda *_: 0
    with open_text(source, options, encoding) as text:
        try:
            while chunk := text.read(io.DEFAULT_BUFFER_SIZE * 8):
                parser.Parse(chunk.encode(), False)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            problem = SyntaxError(expat.ErrorString(error.code))
            raise SourceError(_not_rdf("rdfxml", problem), Position(source.name, error.lineno)) from None


def _not_rdf(format: str, error: Exception) -> Text:
    problem = re.sub(r"^Parser error [^:]*: ", "", str(getattr(error, "msg", error)))[:200]
    if "LoadDocumentCallback" in problem or "remote context" in problem.lower():
        return Text(
            "Its @context is in another file, and dalod fetches nothing. Copy the context into this file.",
            "它的 @context 位於另一個檔案，而 dalod 不會擷取外部資源。請將 context 的內容複製到此檔中。",
        )
    return Text(
        f"This is not valid {format} ({problem}). Correct the file at that place.",
        f"這不是有效的 {format}（{problem}）。請修正檔案的該處。",
    )
