"""The table of built-in input formats, and the look-up of a format by the name given to `--input-format`.

To add a format, write a module with its reader, and add a row to `INPUT_FORMATS`. Files with the format's
extensions then go to that reader. `--help` imports this module, so a reader is imported only when it is
needed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.plugins import Plugin, find_plugin, plugin_names
from dalod.read.exchange.standards import STANDARDS

if TYPE_CHECKING:
    from dalod.read.pieces import RecordOrPiece
    from dalod.read.source import ReadOptions, SourceFile

    FormatReader = Callable[[SourceFile, ReadOptions], Iterator[RecordOrPiece]]


class InputFormat(NamedTuple):
    """One built-in input format. It has either a `reader` or an `rdf_syntax`."""

    name: str
    """The format's name, which users give to `--input-format`."""
    endings: tuple[str, ...]
    """The format's file extensions, without dots. `--input-format` accepts them as aliases of the name."""
    reader: str = ""
    """The function that yields a file's records, as `module:function`."""
    rdf_syntax: str = ""
    """The media type to give the RDF parser, or '' if the format is not RDF.

    All RDF formats share one reader, because consecutive RDF files are read as one graph.
    """
    rdf_endings: tuple[str, ...] = ()
    """The file extensions that indicate this format when a file is known to be RDF, as a SHACL file is."""

    def read(self, source: SourceFile, options: ReadOptions) -> Iterator[RecordOrPiece]:
        """Yield the records of a file in this format, which must not be RDF."""
        return _import_reader(self.reader)(source, options)


INPUT_FORMATS = {
    format.name: format
    for format in (
        InputFormat("csv", ("csv", "tsv", "tab", "psv"), "dalod.read.tables.delimited:read_delimited"),
        InputFormat(
            "workbook", ("xlsx", "xlsm", "xlsb", "xls", "ods"), "dalod.read.tables.workbook:read_workbook"
        ),
        InputFormat("json", ("json", "jsonl", "ndjson"), "dalod.read.json.records:read_json"),
        InputFormat("xml", ("xml",), "dalod.read.xml.records:read_xml"),
        # These two are parsed as their supersets with named graphs, and the graphs are merged.
        InputFormat("turtle", ("ttl", "trig", "n3"), rdf_syntax="application/trig"),
        InputFormat("ntriples", ("nt", "nq"), rdf_syntax="application/n-quads"),
        InputFormat("jsonld", ("jsonld",), rdf_syntax="application/ld+json", rdf_endings=("jsonld", "json")),
        InputFormat("rdfxml", ("rdf",), rdf_syntax="application/rdf+xml", rdf_endings=("rdf", "xml", "owl")),
        *(
            InputFormat(standard.name, standard.endings, "dalod.read.exchange.records:read_exchange")
            for standard in STANDARDS.values()
        ),
    )
}
FORMAT_BY_ENDING = {ending: format.name for format in INPUT_FORMATS.values() for ending in format.endings}


def built_in_format(name: str) -> InputFormat | None:
    """Return the built-in format with this name or alias, in upper or lower case, or None."""
    return INPUT_FORMATS.get(FORMAT_BY_ENDING.get(name.lower(), name.lower()))


def find_format(name: str) -> InputFormat | Plugin:
    """Return the built-in format or the reader plug-in that `--input-format` names, or raise `SourceError`.

    >>> find_format("JSONL").name
    'json'
    """
    if found := built_in_format(name) or find_plugin("dalod.readers", name):
        return found
    from dalod.core.field_names import advice  # Slow to import, and `--help` does not need it.

    plugins = [each for each in plugin_names("dalod.readers") if not built_in_format(each)]
    # Translators: {advice} ends the sentence, as in "; did you mean turtle?".
    message = gettext("--input-format cannot be {name}{advice}")
    raise SourceError(message.format(name=name, advice=advice(name, [*INPUT_FORMATS, *plugins])))


def ending_of(name: str) -> str:
    """Return a file name's extension, in lower case and without its dot, or '' if the name has none.

    >>> ending_of("in.zip/A.XML"), ending_of("v1.2/records")
    ('xml', '')
    """
    _, dot, ending = name.rpartition(".")
    return ending.lower() if dot and "/" not in ending and "\\" not in ending else ""


@cache
def _import_reader(reader: str) -> FormatReader:
    module, _, function = reader.partition(":")
    found: FormatReader = getattr(import_module(module), function)
    return found
