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
    """All that the rest of dalod needs to know of one output format."""

    name: str
    """What `--to` takes, in lower case."""
    label: str
    """The format's proper name, for people. It is the same in every language."""
    writer: str
    """The `Writer` class, as `module:Class`. It is imported when the format is first written."""
    ending: str
    """The file ending. In a folder or a zip, the file that holds all records is `records` plus this."""
    media_type: str
    is_rdf: bool = False
    """Whether the format holds each item's whole graph."""
    file_per_record: bool = False
    """Whether a record can be an XML file of its own. The writer is then a `RecordWriter`."""
    dublin_core_only: bool = False
    """Whether the writer reads only the `dc:` elements, which a store can unpack faster than a graph."""
    carries_icons: bool = True
    """Whether a record names its icon, so that a missing icon deserves a warning."""
    needs_icon_files: bool = False
    """Whether the icons' files are delivered together with the records."""
    encodings: tuple[str, ...] = ("utf-8",)
    """What `--output-encoding` may be."""
    on_site: bool = False
    """Whether the site offers the format at a record's address, by `Accept` or `?format=`."""
    oai_prefix: str = ""
    """The `metadataPrefix` under which OAI-PMH offers the format, or ''. It needs `file_per_record`."""
    namespace: str = ""
    """The XML namespace of a record."""
    schema: str = ""
    """The XML schema's address, or the name of a file in `dalod/oai/provider/` that dalod itself serves."""
    page_size: int = 20
    """Records in one OAI-PMH reply: as many as take a few milliseconds, since clients share one process."""
    lacks_namespace: bool = False
    """Whether the writer declares no namespace. OAI-PMH requires one, and so adds `namespace` itself."""
    shows_date: bool = False
    """Whether a record holds `WriterSettings.date`. OAI-PMH then gives the day that the record changed."""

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
)

OUTPUT_FORMATS = {row.name: row for row in _ROWS}
"""Every built-in format, by name."""

OUTPUT_ENCODINGS = tuple(dict.fromkeys(encoding for row in _ROWS for encoding in row.encodings))
"""Every encoding that some format can be written in."""


def writer_for(format: str, settings: WriterSettings) -> Writer:
    """Import the writer of the built-in format with this name, and return a new one."""
    module, _, name = OUTPUT_FORMATS[format].writer.partition(":")
    writer: Writer = getattr(import_module(module), name)(settings)
    return writer
