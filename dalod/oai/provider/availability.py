"""Decide which records the OAI-PMH provider can serve in a metadata format, and list them in pages."""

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
    """A record or a tombstone, with what is needed to serve it in one metadata format."""

    record: Record
    graph: Nodes | None = None
    """The record's graph with its page and pictures added, if the format is for aggregators, or else None."""
    fits: bool = True
    """Whether the record has everything that the metadata format requires. A tombstone always fits."""

    def as_deleted(self) -> Offer:
        """Return an offer that presents this offer's record as deleted."""
        return Offer(self.record._replace(packed=None))


class OfferPage(NamedTuple):
    """One page of an OAI-PMH list."""

    offers: list[Offer]
    next: int
    """The serial of the record at which the following page starts, or 0 if the list ends here."""


def offers(
    view: PublicView, site: SiteAddress, format: OutputFormat, records: Sequence[Record]
) -> list[Offer]:
    """Return an `Offer` for each of `records`, in order, which says whether the record fits `format`."""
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
    """Return a page of up to `size` selected records, without the records that do not fit `format`.

    If the request has a `from` date, a record that does not fit is listed as deleted, since the harvester may
    have an earlier version. OAI-PMH allows no empty page within a list, so a page that would be empty lists
    its first record as deleted.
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
    """Return a validator for the bundled SHACL file `name`, and its shapes of severity Warning or Info."""
    shapes = load_shapes([name])
    advisory = (
        shape for shape in shapes.nodes if any(each in _ADVICE for each in shapes.get(shape, "severity"))
    )
    return Validator(shapes, shapes.all_targeted()), frozenset(advisory)
