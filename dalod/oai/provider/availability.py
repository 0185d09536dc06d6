"""Decide which records the OAI-PMH provider can give in a format, and fill a list's page with those."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes, iri
from dalod.oai.provider.selection import Selection
from dalod.shacl.load import load_shapes
from dalod.shacl.validator import Validator
from dalod.store.hosted import SiteAddress, completed_graphs
from dalod.store.public_view import PublicView, Record
from dalod.write.formats import OutputFormat

MOST_EXAMINED = 2000
"""The most records that are examined for one page of a list, so that no request takes long."""

_AT_ONCE = 200
_ADVICE = (iri("sh:Warning"), iri("sh:Info"))


class Offer(NamedTuple):
    """A record or a tombstone as one format offers it."""

    record: Record
    graph: Nodes | None = None
    """The record's completed graph, if the format is an aggregator's."""
    fits: bool = True
    """Whether the format can hold the record. It is true for a tombstone."""

    def as_deleted(self) -> Offer:
        """Return this record as a tombstone."""
        return Offer(self.record._replace(packed=None))


class OfferPage(NamedTuple):
    """One page of an OAI-PMH list."""

    offers: list[Offer]
    next: int
    """The serial of the record at which the following page starts, or 0 if the list ends here."""


def offers(
    view: PublicView, site: SiteAddress, format: OutputFormat, records: Sequence[Record]
) -> list[Offer]:
    """Return each of the records as `format` offers it, in order."""
    live = [record for record in records if record.packed] if format.for_aggregators else []
    if not live:
        return list(map(Offer, records))
    graphs = completed_graphs(view, live, site)
    fits = [True] * len(live)
    if format.shapes:
        validator, advisory = _validator(format.shapes)
        fits = [
            all(each.shape in advisory for each in found) for found in validator.validate(Graphs.of(graphs))
        ]
    checked = map(Offer, live, graphs, fits)
    return [next(checked) if record.packed else Offer(record) for record in records]


def page_of(
    view: PublicView, site: SiteAddress, format: OutputFormat, selection: Selection, size: int
) -> OfferPage:
    """Return the next `size` of the selected records, leaving out those that `format` cannot hold.

    A list with a `from` date has such a record as deleted, since its harvester may have an earlier version.
    The protocol has no empty page, so a page that would be empty within a list also has one as deleted.
    """
    found: list[Offer] = []
    records, examined = selection.records(view, size + 2), 0
    first, limit = records[:1], size + 1
    while True:
        for offer in offers(view, site, format, records[:limit]):
            if offer.fits or selection.start:
                found.append(offer if offer.fits else offer.as_deleted())
        if len(found) > size:
            return OfferPage(found[:size], found[size].record.serial)
        following, examined = records[limit].serial if len(records) > limit else 0, examined + limit
        if not following or examined >= MOST_EXAMINED:
            break
        limit = min(2 * limit, _AT_ONCE)
        records = selection._replace(next=following).records(view, limit + 1)
    if not found and (following or selection.cursor):
        found = [Offer(record).as_deleted() for record in first]
    return OfferPage(found, following)


@cache
def _validator(name: str) -> tuple[Validator, frozenset[str]]:
    """Return a validator for the bundled shapes `name`, and those of the shapes that only warn or inform."""
    shapes = load_shapes([name])
    advisory = (
        shape for shape in shapes.nodes if any(each in _ADVICE for each in shapes.get(shape, "severity"))
    )
    return Validator(shapes, shapes.all_targeted()), frozenset(advisory)
