"""The table of built-in output formats. To add a format, write its module in this folder and add a row.

`--to`, the output folder, OAI-PMH and the site all read this table. It imports no writer, so that
`dalod --help` starts at once.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from dalod.write.writer import Writer, WriterSettings


class OutputFormat(NamedTuple):
    """The description of one built-in output format: its name, writer, file ending and capabilities."""

    name: str
    """The format's name as a value of `--to`, in lower case, such as `turtle`."""
    label: str
    """The format's proper name, for people. It is the same in every language."""
    writer: str
    """The `Writer` class, as `module:Class`. It is imported when the format is first written."""
    ending: str
    """The format's file ending, such as `.ttl`.

    In a folder or a zip, all records then go in `records.ttl`.
    """
    media_type: str
    is_rdf: bool = False
    """Whether the format holds each item's whole graph."""
    file_per_record: bool = False
    """Whether each record can be a separate file.

    The writer is then a `FileWriter`, or for XML a `RecordWriter`.
    """
    for_aggregators: bool = False
    """Whether the format is one that is delivered to aggregators, such as EDM.

    Its writer is given only public graphs, even with `--include-private`. In a store, each graph first gains
    the record's page and pictures. With `file_per_record`, a folder or a zip gets a file for each record,
    even beside other formats.
    """
    shapes: str = ""
    """The name of the bundled shapes that say what the format can hold, or '' if it can hold any record.

    The writer is never given a record whose public graph has an error by these shapes.
    """
    dublin_core_only: bool = False
    """Whether the writer reads only the `dc:` elements, which a store can unpack faster than a graph."""
    carries_icons: bool = True
    """Whether the format includes each record's icon name, so that a missing icon deserves a warning."""
    needs_icon_files: bool = False
    """Whether the format expects the icon files to be delivered together with the records."""
    encodings: tuple[str, ...] = ("utf-8",)
    """The values of `--output-encoding` that the format supports."""
    on_site: bool = False
    """Whether the site offers the format at a record's address, by `Accept` or `?format=`."""
    oai_prefix: str = ""
    """The `metadataPrefix` under which OAI-PMH offers the format, or '' if OAI-PMH does not offer it.

    A format with a prefix must have `file_per_record` set.
    """
    namespace: str = ""
    """The XML namespace of a record."""
    schema: str = ""
    """The XML schema's address, or the name of a file in `dalod/oai/provider/` that dalod itself serves."""
    page_size: int = 20
    """The number of records in one OAI-PMH response in this format.

    It is as many as can be written in a few milliseconds, since all clients share one process.
    """
    lacks_namespace: bool = False
    """Whether the writer declares no XML namespace.

    The OAI-PMH provider needs one, so it adds `namespace`.
    """
    shows_date: bool = False
    """Whether each record's XML includes `WriterSettings.date`.

    The OAI-PMH provider then sets that date to the day on which the record last changed.
    """

    @property
    def record_ending(self) -> str:
        """The ending of one record's file: the last part of `ending`, such as `.xml` for `.dc.xml`."""
        return self.ending[self.ending.rindex(".") :]

    @property
    def is_archive(self) -> bool:
        """Whether the format's one document is a zip, by its `ending`. The writer is then an `ArchiveWriter`."""
        return self.record_ending == ".zip"

    def schema_at(self, base_url: str) -> str:
        """Return the schema's address, for an OAI-PMH provider that answers at `base_url`."""
        return self.schema if "://" in self.schema else f"{base_url}/{self.schema}"


_ROWS = (
    OutputFormat(
        name="dc",
        label="Simple Dublin Core",
        writer="dalod.write.simple_dc:SimpleDc",
        ending=".dc.xml",
        media_type="application/xml",
        file_per_record=True,
        dublin_core_only=True,
        carries_icons=False,
        oai_prefix="oai_dc",
        namespace="http://www.openarchives.org/OAI/2.0/oai_dc/",
        schema="http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        page_size=30,
    ),
    OutputFormat(
        name="dacatalog",
        label="DACatalog",
        writer="dalod.write.dacatalog:DaCatalog",
        ending=".dacatalog.xml",
        media_type="application/xml",
        file_per_record=True,
        needs_icon_files=True,
        encodings=("utf-8", "big5"),
        oai_prefix="dacatalog",
        namespace="https://w3id.org/dalod/dacatalog/",
        schema="dacatalog.xsd",
        page_size=20,
        lacks_namespace=True,
        shows_date=True,
    ),
    OutputFormat(
        name="cdwalite",
        label="CDWA Lite",
        writer="dalod.write.cdwalite:CdwaLite",
        ending=".cdwalite.xml",
        media_type="application/xml",
        file_per_record=True,
        oai_prefix="cdwalite",
        namespace="http://www.getty.edu/CDWA/CDWALite",
        schema="http://www.getty.edu/CDWA/CDWALite/CDWALite-xsd-public-v1-1.xsd",
        page_size=5,
    ),
    OutputFormat(
        name="edm",
        label="EDM",
        writer="dalod.write.edm:Edm",
        ending=".edm.xml",
        media_type="application/rdf+xml",
        file_per_record=True,
        for_aggregators=True,
        shapes="edm",
        carries_icons=False,
        oai_prefix="edm",
        namespace="http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        schema="http://www.europeana.eu/schemas/edm/EDM.xsd",
        page_size=10,
    ),
    OutputFormat(
        name="lido",
        label="LIDO",
        writer="dalod.write.lido:Lido",
        ending=".lido.xml",
        media_type="application/xml",
        file_per_record=True,
        for_aggregators=True,
        shapes="lido",
        carries_icons=False,
        oai_prefix="lido",
        namespace="http://www.lido-schema.org",
        schema="http://www.lido-schema.org/schema/v1.1/lido-v1.1.xsd",
        page_size=10,
    ),
    OutputFormat(
        name="linked-art",
        label="Linked Art",
        writer="dalod.write.linked_art:LinkedArt",
        ending=".linked-art.json",
        media_type="application/ld+json",
        file_per_record=True,
        for_aggregators=True,
        shapes="linked-art",
        carries_icons=False,
    ),
    OutputFormat(
        name="turtle",
        label="Turtle",
        writer="dalod.write.turtle:Turtle",
        ending=".ttl",
        media_type="text/turtle",
        is_rdf=True,
        on_site=True,
    ),
    OutputFormat(
        name="ntriples",
        label="N-Triples",
        writer="dalod.write.ntriples:NTriples",
        ending=".nt",
        media_type="application/n-triples",
        is_rdf=True,
    ),
    OutputFormat(
        name="jsonld",
        label="JSON-LD",
        writer="dalod.write.jsonld:JsonLd",
        ending=".jsonld",
        media_type="application/ld+json",
        is_rdf=True,
        on_site=True,
    ),
    OutputFormat(
        name="rdfxml",
        label="RDF/XML",
        writer="dalod.write.rdfxml:RdfXml",
        ending=".rdf",
        media_type="application/rdf+xml",
        is_rdf=True,
    ),
    OutputFormat(
        name="dwca",
        label="Darwin Core Archive",
        writer="dalod.write.dwca:DarwinCoreArchive",
        ending=".dwca.zip",
        media_type="application/zip",
        for_aggregators=True,
        shapes="darwin-core",
        carries_icons=False,
    ),
)

OUTPUT_FORMATS = {row.name: row for row in _ROWS}
"""Every built-in format, by name."""

TABLE_FORMATS = ("csv", "xlsx")
"""The built-in formats that hold a mapping's source fields. They have no row, since they read no graph."""

DESTINATION_SHAPES = ("edm", "lido", "linked-art", "darwin-core", "memory-bank")
"""The names of the bundled shapes for aggregators' requirements. They validate only public graphs."""

OUTPUT_ENCODINGS = tuple(dict.fromkeys(encoding for row in _ROWS for encoding in row.encodings))
"""Every encoding that some format can be written in."""


def writer_for(format: str, settings: WriterSettings) -> Writer:
    """Return a new writer for the built-in format named `format`, importing the writer's module if needed."""
    module, _, name = OUTPUT_FORMATS[format].writer.partition(":")
    writer: Writer = getattr(import_module(module), name)(settings)
    return writer
