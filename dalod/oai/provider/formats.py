"""The metadata formats that the provider offers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, cast

from dalod.core.elements import DC
from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.store.public_view import Record
from dalod.store.record_codec import unpack_item
from dalod.write import cdwalite, simple_dc, writer_for
from dalod.write.writer import WriterSettings
from dalod.write.xml import RecordWriter, escape_attribute

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
DACATALOG_SCHEMA = Path(__file__).with_name("dacatalog.xsd")


class Format(NamedTuple):
    writer: str
    namespace: str
    schema: str
    """Empty for the one that the server itself serves."""
    page_size: int
    """As many records as take a few milliseconds to write, since all clients share one process."""

    def schema_at(self, base_url: str) -> str:
        return self.schema or f"{base_url}/{DACATALOG_SCHEMA.name}"


FORMATS = {
    "oai_dc": Format("dc", simple_dc.NAMESPACE, simple_dc.SCHEMA, 30),
    "dacatalog": Format("dacatalog", "https://w3id.org/dalod/dacatalog/", "", 20),
    "cdwalite": Format("cdwalite", cdwalite.NAMESPACE, cdwalite.SCHEMA, 5),
}


def metadata(format: Format, records: Sequence[Record], base_url: str) -> Iterator[bytes]:
    """Each live record's element, in order."""
    live = [record for record in records if record.packed]
    if format.schema:
        return _written(format, live, "")
    # DACatalog has no namespace of its own, and its GenDate would change with the day of the request.
    location = escape_attribute(f"{format.namespace} {format.schema_at(base_url)}")
    start = f'<DACatalog xmlns="{format.namespace}" {XSI} xsi:schemaLocation="{location}">'.encode()
    return (
        start + element.removeprefix(b"<DACatalog>")
        for day, alike in groupby(live, lambda record: record.datestamp[:10])
        for element in _written(format, list(alike), day)
    )


def _written(format: Format, records: Sequence[Record], day: str) -> Iterator[bytes]:
    writer = cast(RecordWriter, writer_for(format.writer, WriterSettings(day)))
    graph_of = _dublin_core if format.writer == "dc" else Record.graph
    return iter(writer.records(Graphs.of(list(map(graph_of, records)))) if records else ())


def _dublin_core(record: Record) -> Nodes:
    """All that oai_dc needs, which is much cheaper than the whole graph."""
    item, about = f"<{record.iri}>", unpack_item(record.packed or b"")
    return {item: {term: tuple(about[term]) for term in DC.values() if term in about}}
