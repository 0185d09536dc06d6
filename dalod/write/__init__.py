"""One module for each output format. A writer reads an item's graph, and nothing else."""

from importlib import import_module

from dalod.write.writer import Writer, WriterSettings

_WRITERS = {
    "dc": "simple_dc.SimpleDc",
    "dacatalog": "dacatalog.DaCatalog",
    "cdwalite": "cdwalite.CdwaLite",
    "turtle": "turtle.Turtle",
    "ntriples": "ntriples.NTriples",
    "jsonld": "jsonld.JsonLd",
    "rdfxml": "rdfxml.RdfXml",
}
OUTPUT_FORMATS = tuple(_WRITERS)


def writer_for(format: str, settings: WriterSettings) -> Writer:
    module, name = _WRITERS[format].split(".")
    writer: Writer = getattr(import_module(f"{__name__}.{module}"), name)(settings)
    return writer
