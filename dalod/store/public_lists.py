"""List what the site has pages for, without reading any record's graph. The sitemap is made from these lists."""

from collections.abc import Iterator

from dalod.store.public_view import PublicView

_DATED = "CROSS JOIN changes ON changes.number = change"
# A query that uses no column of `contents` reads that table outside the view, which the public store refuses.
_PUBLIC = f"public_records {_DATED} WHERE graph IS NOT NULL"


def record_ranges(view: PublicView, size: int) -> dict[int, str]:
    """Split the serials into ranges of `size`, and return each range's latest datestamp, by range number.

    Range 0 has the serials below `size`. Only public records count, and a range without any is left out.
    """
    query = f"SELECT serial / ?, max(datestamp) FROM {_PUBLIC} GROUP BY 1"
    return dict(view.rows(query, size))


def records_in_range(view: PublicView, number: int, size: int) -> Iterator[tuple[str, str]]:
    """Yield (IRI, datestamp) for each public record in one of the ranges that `record_ranges` lists."""
    query = f"SELECT collection, key, datestamp FROM {_PUBLIC} AND serial BETWEEN ? AND ?"
    for collection, key, datestamp in view.rows(query, number * size, (number + 1) * size - 1):
        yield view.collections[collection].iri_of(key), datestamp


def collection_datestamps(view: PublicView) -> dict[int, str]:
    """Return when a record of each collection was last published, changed or taken down, by collection number."""
    return dict(view.rows(f"SELECT collection, max(datestamp) FROM harvestable_records {_DATED} GROUP BY 1"))


def named_nodes(view: PublicView) -> list[str]:
    """Return the IRIs of the people, places, terms and archival levels that public records have.

    A text value without an IRI is included, under a stand-in such as `name:bamboo`, if several records share
    it. A place that has coordinates and no name is left out.
    """
    query = (
        "SELECT iri FROM nodes WHERE (kind = 'name' AND records > 1) OR "
        "(kind IN ('agent', 'place', 'term', 'level') AND labels != '' AND iri NOT GLOB '*/item/*#*' "
        "AND (latitude IS NULL OR labels GLOB '\"*[^-0-9., ()±°]*\"*')) ORDER BY number"
    )
    return [iri for (iri,) in view.rows(query)]
