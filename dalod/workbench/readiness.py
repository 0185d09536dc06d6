"""Count the public records that a destination such as Europeana would accept, and find what others lack."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, verbatim
from dalod.core.progress import Progress
from dalod.core.terms import Nodes
from dalod.run.batch_check import has_error
from dalod.store.graph_codec import unpack_graph
from dalod.store.hosted import SiteAddress, completed_graphs, with_hosted
from dalod.store.images import public_pictures
from dalod.store.images.public_pictures import Picture
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import GraphCheck
from dalod.workbench.collection_context import CollectionContext
from dalod.write.formats import DESTINATION_SHAPES, OUTPUT_FORMATS


class DeliveryTarget(NamedTuple):
    """A destination for records, such as Europeana: its display title and its output format."""

    title: Text
    format: str


OWN = "own"
"""The destination name that means checking records against the collection's own shapes."""

DESTINATIONS = {
    "union-catalog": DeliveryTarget(gettext("The union catalogue"), "dacatalog"),
    "memory-bank": DeliveryTarget(gettext("Taiwan Cultural Memory Bank"), "jsonld"),
    "edm": DeliveryTarget(gettext("Europeana (EDM)"), "edm"),
    "lido": DeliveryTarget(gettext("LIDO aggregators"), "lido"),
    "linked-art": DeliveryTarget(verbatim("Linked Art"), "linked-art"),
    "darwin-core": DeliveryTarget(gettext("TaiBIF and GBIF (Darwin Core)"), "dwca"),
    "basic": DeliveryTarget(gettext("The basic checks only"), "dc"),
    OWN: DeliveryTarget(gettext("This collection's own rules"), "turtle"),
}
"""The destinations that records can be delivered to, keyed by the name of their bundled SHACL shapes."""


class Deliverable(NamedTuple):
    """A public record ready for export, with its first picture and its faults for the chosen destination."""

    record: StoredRecord
    graph: Nodes
    picture: Picture | None
    faults: Sequence[Fault]

    @property
    def is_ready(self) -> bool:
        """Whether the destination would accept the record."""
        return not has_error(self.faults)


@dataclass
class Shortfall:
    """One kind of fault that the readiness check found, with the records that have it.

    `fault` is the first such fault that was found.
    """

    fault: Fault
    serials: list[int] = field(default_factory=list)
    examples: list[tuple[int, str, Fault]] = field(default_factory=list)
    """The serial, title and fault of each of the first few records that have this kind of fault."""


class Readiness(NamedTuple):
    """The result of checking a collection's records for a destination.

    `shortfalls` lists errors before warnings, and within each the commonest first.
    """

    ready: int
    not_ready: int
    shortfalls: list[Shortfall]


def check(
    context: CollectionContext, destination: str, site: SiteAddress, examples: int, progress: Progress
) -> Readiness:
    """Check a collection's public records for a destination, and return the counts and the faults found.

    Each kind of fault lists up to `examples` records as examples.
    """
    ready = total = 0
    found: dict[tuple[str, str], Shortfall] = {}
    for batch in deliverables(context, destination, site, progress):
        for each in batch:
            total += 1
            ready += each.is_ready
            causes = {(fault.severity, fault.message.say("en")): fault for fault in each.faults}
            for cause, fault in causes.items():
                shortfall = found.setdefault(cause, Shortfall(fault))
                shortfall.serials.append(each.record.serial)
                if len(shortfall.examples) < examples:
                    title = context.form.title_of(each.record.values) or each.record.id
                    shortfall.examples.append((each.record.serial, title, fault))
    listed = [each for each in found.values() if each.fault.severity != "info"]
    listed.sort(key=lambda each: (each.fault.severity != "error", -len(each.serials)))
    return Readiness(ready, total - ready, listed)


def deliverables(
    context: CollectionContext, destination: str, site: SiteAddress, progress: Progress, format: str = ""
) -> Iterator[list[Deliverable]]:
    """Yield a collection's public records in batches, each checked against `destination`'s requirements.

    Each record's graph gains the URLs of its page and pictures on the site.

    If the output `format` has shapes of its own, the records that fail those shapes are left out.
    """
    view, collection, done = context.view, context.collection, 0
    graph_check = None if destination == OWN else GraphCheck(destination, context.mapping)
    row = OUTPUT_FORMATS.get(format)
    format_check = GraphCheck(row.shapes, None) if row and row.shapes else None
    for records in context.public_batches():
        serials = [record.serial for record in records]
        firsts = public_pictures.first_pictures(view, serials)
        if destination in DESTINATION_SHAPES or (row and row.for_aggregators):
            graphs = completed_graphs(view, view.records_with_serials(serials), site)
        else:
            graphs = [
                with_hosted(
                    unpack_graph(record.graph or b""),
                    site.page(collection.iri_of(record.key)),
                    site.thumbnail(first) if first else "",
                )
                for record, first in zip(records, firsts, strict=True)
            ]
        faults = graph_check.faults(graphs) if graph_check else _own_faults(context, records)
        batch = list(map(Deliverable, records, graphs, firsts, faults))
        if format_check:
            batch = list(compress(batch, (not has_error(each) for each in format_check.faults(graphs))))
        yield batch
        done += len(records)
        progress(done, collection.live)


def _own_faults(context: CollectionContext, records: Sequence[StoredRecord]) -> list[Sequence[Fault]]:
    """Return each record's faults against the collection's own shapes, checking its private values too."""
    checked = context.check([record.values for record in records], [record.id for record in records])
    return [each.faults for each in checked]
