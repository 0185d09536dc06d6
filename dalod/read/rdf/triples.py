"""Parse RDF files into triples of N-Triples terms. The parser is pyoxigraph, which never uses the network."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path, PurePath
from typing import IO, cast
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import RdfFormat

from dalod.core.errors import SourceError
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.core.terms import Nodes, language_suffix, literal, text_of
from dalod.read.formats import INPUT_FORMATS, ending_of
from dalod.read.rdf.text import NO_LANGUAGE, ParserInput, RefusedRdf, id_lines, lines, plain_xml, shallow_json
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.text.decode import open_text

RDF_FORMATS = {
    name: cast(RdfFormat, RdfFormat.from_media_type(format.rdf_syntax))
    for name, format in INPUT_FORMATS.items()
    if format.rdf_syntax
}
"""The pyoxigraph `RdfFormat` for each of dalod's RDF input formats, by name."""

_FORMAT_BY_RDF_ENDING = {ending: name for name in RDF_FORMATS for ending in INPUT_FORMATS[name].rdf_endings}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_PIECES = {"rdfxml": plain_xml, "jsonld": shallow_json}
_PLAIN_LABEL = re.compile(r"_:[\w-]+", re.ASCII)
GENERATED_LABEL = re.compile(r"_:[0-9a-f]{24,32}")
_OUR_JSON_LD = b'{"@context": {"cdwa": "https://w3id.org/dalod/cdwa#"'
_OUT_OF_ORDER = re.compile("must be the (first|last)")
# Translators: this goes inside the brackets of "This is not valid {format} ({problem})."
_TRIPLE_TERMS = gettext("triple terms of RDF 1.2 are not supported")

PARSER_ERRORS = (SyntaxError, ValueError, MemoryError)
"""The exceptions that pyoxigraph raises for text that it cannot parse."""

Triples = Iterator[tuple[str, str, str, int]]


class BlankLabels:
    """A source of labels for one file's blank nodes. The labels start with `prefix`, and are never random."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self.generated: dict[str, str] = {}
        """The numbered label that replaces each random label, such as the parser gives to `[]`."""

    def relabel(self, term: str) -> str:
        """Return dalod's label for the blank node that the parser calls `term`."""
        if GENERATED_LABEL.fullmatch(term):
            return self.generated.setdefault(term, f"_:{self.prefix}g{len(self.generated)}")
        if _PLAIN_LABEL.fullmatch(term):
            return f"_:{self.prefix}n{term[2:]}"
        # The formats differ in what else they allow in a label.
        return f"_:{self.prefix}x{term[2:].encode().hex()}"


def parse_file(path: Path, blank_prefix: str = "b") -> Nodes:
    """Parse a small RDF file, such as shapes or a vocabulary, into memory."""
    source = SourceFile(str(path), 0, lambda: path.open("rb"))
    nodes: dict[str, dict[str, dict[str, None]]] = {}
    format = _FORMAT_BY_RDF_ENDING.get(ending_of(path.name), "turtle")
    for subject, predicate, value, _ in read_triples(source, format, ReadOptions(), blank_prefix):
        nodes.setdefault(subject, {}).setdefault(predicate, {})[value] = None
    return {
        subject: {name: tuple(values) for name, values in about.items()} for subject, about in nodes.items()
    }


def read_triples(source: SourceFile, format: str, options: ReadOptions, blank_prefix: str) -> Triples:
    """Yield (subject, predicate, object, line number) for each triple of an RDF file.

    A triple may come twice. Blank nodes get labels that start with `blank_prefix` and are the same on every
    run.
    """
    with source.open() as stream:
        start = stream.read(1024)
    declared = _DECLARED.match(start) if format == "rdfxml" else None
    encoding = declared[1].decode() if declared else None

    def parse(syntax: RdfFormat) -> Triples:
        with open_text(source, options, encoding) as text:
            feed = ParserInput(_PIECES.get(format, lines)(text))
            try:
                quads = pyoxigraph.parse(cast(IO[bytes], feed), syntax, base_iri=base_iri(source.name))
                yield from triples_of(quads, feed, BlankLabels(blank_prefix))
            except PARSER_ERRORS as error:
                line = getattr(error, "lineno", None) or feed.line
                raise SourceError(_not_rdf(format, error), Position(source.name, line)) from None

    if format != "jsonld" or start.lstrip().startswith(b"["):
        yield from parse(RDF_FORMATS[format])
        return
    # Only JSON-LD whose keys are in order can be streamed. Ours is, unless someone has edited it.
    if start.startswith(_OUR_JSON_LD):
        try:
            yield from parse(RdfFormat.STREAMING_JSON_LD)
            return
        except SourceError as error:
            if not _OUT_OF_ORDER.search(error.text.say("en")):
                raise
    # The parser reads any other object to its end before it gives a triple.
    with open_text(source, options) as text:
        line_of = cache(id_lines(text.read()))
    for subject, predicate, value, _ in parse(RdfFormat.JSON_LD):
        yield subject, predicate, value, line_of(text_of(subject))


def base_iri(name: str) -> str:
    """Return the IRI against which the relative IRIs in the file `name` are resolved.

    The IRI leaves out the folder, which would put this machine's paths in the output.
    """
    return "file:///" + quote(PurePath(name).name, errors="replace")


def triples_of(quads: Iterable[pyoxigraph.Quad], feed: ParserInput, labels: BlankLabels) -> Triples:
    """Yield (subject, predicate, object, line number) for each quad of a parser that is reading `feed`."""
    relabel = labels.relabel
    for quad in quads:
        subject, node = str(quad.subject), quad.object
        value = str(node)
        if isinstance(node, pyoxigraph.Literal):
            if value[-1] not in '">':
                tag = node.language or ""
                value = literal(node.value, "" if tag == NO_LANGUAGE else language_suffix(tag))
            elif "\\" in value or not value.isprintable():
                value = literal(node.value, value[value.rindex('"') + 1 :])
        elif isinstance(node, pyoxigraph.BlankNode):
            value = relabel(value)
        elif isinstance(node, pyoxigraph.Triple):
            raise RefusedRdf(_TRIPLE_TERMS)
        yield relabel(subject) if subject[0] == "_" else subject, str(quad.predicate), value, feed.line


def _not_rdf(format: str, error: Exception) -> Text:
    """Return the error message for a file that the RDF parser rejected with `error`."""
    problem = re.sub(r"^Parser error [^:]*: ", "", str(getattr(error, "msg", error)))[:200]
    if "LoadDocumentCallback" in problem or "remote context" in problem.lower():
        return gettext(
            "Its @context is in another file, and dalod fetches nothing. Copy the context into this file."
        )
    return gettext("This is not valid {format} ({problem}). Correct the file at that place.").format(
        format=format, problem=error.problem if isinstance(error, RefusedRdf) else problem
    )
