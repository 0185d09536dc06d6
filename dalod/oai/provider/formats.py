"""Write stored records in the OAI-PMH provider's metadata formats, which `dalod/write/formats.py` lists."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import cast

from dalod.core.dublin_core import DC
from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.store.graph_codec import unpack_item
from dalod.store.public_view import Record
from dalod.write.formats import OUTPUT_FORMATS, OutputFormat, writer_for
from dalod.write.writer import WriterSettings
from dalod.write.xml import RecordWriter, escape_attribute

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
DACATALOG_SCHEMA = Path(__file__).with_name(OUTPUT_FORMATS["dacatalog"].schema)

Format = OutputFormat

FORMATS = {format.oai_prefix: format for format in OUTPUT_FORMATS.values() if format.oai_prefix}
"""The formats that the provider offers, by `metadataPrefix`."""

_ROOT_NAME = re.compile(rb"<[^\s/>]+")


def metadata(
    format: OutputFormat, records: Sequence[tuple[Record, Nodes | None]], base_url: str
) -> Iterator[bytes]:
    """Return the XML element of each record that is not deleted, in order.

    Each record is paired with the graph to write for it, or with None to write its stored graph.
    """
    live = [(record, graph) for record, graph in records if record.packed]
    # With the day of the request, a record would differ from one harvest to the next.
    days = groupby(live, lambda pair: pair[0].datestamp[:10] if format.shows_date else "")
    elements = (element for day, group in days for element in _write(format, list(group), day))
    if not format.lacks_namespace:
        return elements
    location = escape_attribute(f"{format.namespace} {format.schema_at(base_url)}")
    attributes = f' xmlns="{format.namespace}" {XSI} xsi:schemaLocation="{location}"'.encode()
    return (_ROOT_NAME.sub(lambda name: name[0] + attributes, element, count=1) for element in elements)


def _write(format: OutputFormat, records: Sequence[tuple[Record, Nodes | None]], day: str) -> Iterator[bytes]:
    writer = cast(RecordWriter, writer_for(format.name, WriterSettings(day)))
    graph_of = _dublin_core if format.dublin_core_only else Record.graph
    return iter(writer.records(Graphs.of([graph or graph_of(record) for record, graph in records])))


def _dublin_core(record: Record) -> Nodes:
    """Unpack only a record's `dc:` elements, which is much cheaper than its whole graph."""
    item, about = f"<{record.iri}>", unpack_item(record.packed or b"")
    return {item: {term: tuple(about[term]) for term in DC.values() if term in about}}
