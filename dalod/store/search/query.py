"""Search the public records: find the matches, sort them, and count them by facet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from dalod.store.public_view import PublicView, Record
from dalod.store.search.bitsets import RecordSet, Tally, members, union
from dalod.store.search.facet_cache import FacetData, LabelPath, type_of
from dalod.store.search.link_index import LinkedNode
from dalod.store.search.phrases import Phrase, hits_of
from dalod.store.search.spots import Box, spots_of

Order = Literal["relevance", "oldest", "newest"]


@dataclass(frozen=True)
class Query:
    """The phrases and filters of a search. A record must meet them all."""

    phrases: Sequence[Phrase] = ()
    collection: int | None = None
    type: str = ""
    category: LabelPath = ()
    first_day: int | None = None
    last_day: int | None = None
    illustrated: bool = False
    """Whether a record must have a public picture."""
    nodes: Sequence[tuple[str | None, str]] = ()
    """The nodes that a record must have, each as (role, IRI). A role is one of `ROLES`, or None for any."""
    box: Box | None = None
    """The area in which a record must have a place."""


class SearchResult:
    """The records that match a query, to be paged through and counted by facet."""

    def __init__(self, view: PublicView, facet_data: FacetData, query: Query) -> None:
        self._view = view
        self.facet_data = facet_data
        self.query = query
        bits = in_title = in_headings = self._filtered()
        for phrase in query.phrases:
            if bits:
                hits = hits_of(view, facet_data, phrase)
                bits &= hits.anywhere
                # A phrase that was asked for in one element says nothing of the order.
                in_title &= hits.anywhere if phrase.element else hits.in_title
                in_headings &= hits.anywhere if phrase.element else hits.in_headings
        self.bits = bits
        self.count = bits.bit_count()
        self.illustrated = bits & facet_data.illustrated
        """The bitset of the matching records that have a public picture."""
        self._tiers = (in_title, in_headings ^ in_title, bits ^ in_headings)
        self._tally = Tally(bits, facet_data.size)

    def records(self, skip: int, count: int, order: Order = "relevance") -> list[Record]:
        """Return one page of the matching records."""
        return self._view.records_with_serials(list(islice(self._serials(skip, order), count)))

    def showpieces(self, count: int) -> list[Record]:
        """Return up to `count` of the matching records that have pictures, evenly spread among those records."""
        total = self.illustrated.bit_count()
        ranks = sorted({total * step // count for step in range(count)}) if total else []
        return self._view.records_with_serials([next(members(self.illustrated, rank)) for rank in ranks])

    def collections(self) -> list[tuple[int, int]]:
        """Return each collection's number with its count of matches, the largest first."""
        counts = (
            (number, (self.bits & bits).bit_count()) for number, bits in self.facet_data.collections.items()
        )
        return sorted((pair for pair in counts if pair[1]), key=lambda pair: -pair[1])

    def types(self) -> list[tuple[str, int]]:
        """Return each type with its count of matches, the largest first."""
        return self._counts(self.facet_data.types)

    def branches(self, path: LabelPath) -> list[tuple[str, int]]:
        """Return (name, count of matches) for each direct subcategory of `path`, the largest count first."""
        return self._counts(self.facet_data.categories.get(path, {}))

    def nodes(self, role: str) -> list[tuple[LinkedNode, int]]:
        """Return (node, record count) for the matching records' commonest nodes in a role such as `maker`.

        The commonest node comes first.
        """
        return self.facet_data.nodes.commonest(self._view.links, self.bits, role)

    def places(self) -> list[tuple[LinkedNode, int]]:
        """Return (place, record count) for the matching records' places with coordinates, commonest first.

        A place's count includes the places within it, so a county is listed as well as its townships.
        """
        return self.facet_data.nodes.places(self._view.links, self.bits)

    def has_places(self) -> bool:
        """Tell whether any public record, matching or not, has a place with coordinates."""
        return self._view.links.any_located()

    def _counts(self, groups: dict[str, RecordSet]) -> list[tuple[str, int]]:
        counts = zip(groups, map(self._tally, groups.values()), strict=True)
        return sorted((pair for pair in counts if pair[1]), key=lambda pair: (-pair[1], pair[0]))

    def _filtered(self) -> int:
        facet_data, query = self.facet_data, self.query
        bits = (
            facet_data.everything
            if query.collection is None
            else facet_data.collections.get(query.collection, 0)
        )
        chosen = [facet_data.types.get(type_of(query.type))] if query.type else []
        if query.category:
            chosen.append(facet_data.categories.get(query.category[:-1], {}).get(query.category[-1]))
        for group in chosen:
            bits &= union([group] if group else [], facet_data.size)
        for role, iri in query.nodes:
            bits &= facet_data.nodes.records(self._view.links, iri, role)
        if query.box:
            bits &= spots_of(self._view.links, facet_data).records_in(query.box)
        if query.illustrated:
            bits &= facet_data.illustrated
        if query.first_day is not None or query.last_day is not None:
            bits &= facet_data.within(query.first_day, query.last_day)
        return bits

    def _serials(self, skip: int, order: Order) -> Iterator[int]:
        facet_data = self.facet_data
        if order != "relevance":
            dated = self.bits & facet_data.dated
            parts = [
                (dated, facet_data.latest if order == "newest" else facet_data.earliest),
                (self.bits ^ dated, None),
            ]
        else:
            # Shorter titles rank first, since the search words make up more of them.
            by_title = any(phrase.element in ("", "title") for phrase in self.query.phrases)
            first, *others = self._tiers
            parts = [
                (first, facet_data.title_length if by_title else None),
                *((tier, None) for tier in others),
            ]
        for bits, numbers in parts:
            count = bits.bit_count()
            if skip < count:
                for tie, passed in (
                    numbers.in_order(bits, skip, order == "newest") if numbers else [(bits, skip)]
                ):
                    yield from members(tie, passed)
            skip = max(0, skip - count)
