"""The index of which public records have which nodes: makers, subjects, materials, places, levels and others.

The index is built from the public graphs, and is rebuilt with the text index. A node is in the index only
while a public record links to it. The table `record_links` lists each record's nodes. The FTS5 table
`node_records` finds each node's records, and is much faster to load than a table with a row for each link.
`link_writer` writes the index.
"""

import json
import re
import sqlite3
from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dalod.core.languages import Language, match_language
from dalod.core.terms import language_of, text_of
from dalod.store.search import link_entry
from dalod.store.search.link_entry import NAME, name_number, number_of

COUNTED = (*link_entry.FACETS, "point", *link_entry.LICENCES)
"""The roles whose nodes a search can count."""

_ORDINARY = re.compile(r"/(?:agent|place|term|level|measurement)/[0-9a-f]{20}$")
_DIGITS = re.compile(r"[0-9]+")


class LinkedNode(NamedTuple):
    """A node that at least one public record has."""

    iri: str
    """The node's IRI. A plain text has a stand-in, such as `name:bamboo`."""
    kind: str
    """The node's class: `agent`, `place`, `term`, `level`, `measurement`, `scheme`, or '' for any other.

    A plain text has the kind `name`. The target of a link to an item has `item`, though the item may be missing.
    """
    labels: tuple[str, ...]
    """The node's names, as N-Triples literals."""
    parent: str
    """The IRI of the broader term, the surrounding place or the level above, or ''."""
    coordinates: tuple[float, float] | None
    """The node's latitude and longitude."""
    precision: float | None
    """The size in degrees to which the coordinates are blurred, or None if they are exact."""
    records: int
    """How many public records link to the node or to one of its descendants, in any role."""
    collection: int | None
    """The number of the node's collection, or None if all collections can share the node."""

    @property
    def label(self) -> str:
        """The node's first name, or its IRI if it has no name."""
        if self.labels:
            return text_of(self.labels[0])
        return self.iri.removeprefix(NAME) if self.kind == "name" else self.iri

    def name(self, language: Language) -> str:
        """Return the node's name in `language`, or else its first name."""
        return name_in(self.labels, language) if len(self.labels) > 1 else self.label


def name_in(labels: Sequence[str], language: Language) -> str:
    """Return the text of the first literal in `labels` that is in `language`.

    If none is, return the first that has no language tag, or else the first of all.

    >>> name_in(['"竹"@zh-Hant', '"bamboo"@en'], "en"), name_in(['"take"@ja', '"竹"'], "zh")
    ('bamboo', '竹')
    """
    tags = [language_of(label) for label in labels]
    ranks = [0 if tag and match_language(tag) == language else 2 if tag else 1 for tag in tags]
    return text_of(labels[ranks.index(min(ranks))])


class LinkIndex:
    """The read-only queries on the link index."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def node(self, iri: str) -> LinkedNode | None:
        """Return the node with this IRI, or None if no public record has it."""
        return next(iter(self._nodes("nodes.number = ?", number_of(iri)).values()), None)

    def nodes(self, numbers: Iterable[int]) -> dict[int, LinkedNode]:
        """Return the nodes that have these numbers, by number. `link_entry.number_of` gives an IRI's number."""
        return self._nodes("nodes.number IN (SELECT value FROM json_each(?))", json.dumps(list(numbers)))

    def level_parents(self) -> dict[int, int]:
        """Return the number of each archival level's parent, or 0 for a top level, by the level's number."""
        return dict(self._db.execute("SELECT number, parent FROM nodes WHERE kind = 'level'"))

    def located(self) -> dict[int, LinkedNode]:
        """Return all the nodes that have coordinates, by number."""
        return self._nodes("nodes.latitude IS NOT NULL")

    def any_located(self) -> bool:
        """Tell whether any node has coordinates."""
        return bool(self._db.execute("SELECT 1 FROM nodes WHERE latitude IS NOT NULL LIMIT 1").fetchone())

    def children(self, iri: str) -> list[LinkedNode]:
        """Return the nodes directly below the node `iri`, by name, with `Box 2` before `Box 10`."""
        return sorted(self._nodes("nodes.parent = ?", number_of(iri)).values(), key=_natural_order)

    def roots(self, collection: int | Sequence[object]) -> list[LinkedNode]:
        """Return the top archival levels of a collection, by name. Give the `Collection` or its number."""
        number = collection if isinstance(collection, int) else collection[0]
        return sorted(
            self._nodes("nodes.parent = 0 AND nodes.collection = ?", number).values(), key=_natural_order
        )

    def ancestors(self, node: LinkedNode) -> list[LinkedNode]:
        """Return the nodes above `node`, from the top down."""
        path = [node]
        while path[0].parent and (above := self.node(path[0].parent)) and above not in path:
            path.insert(0, above)
        return path[:-1]

    def named(self, names: Iterable[str]) -> list[LinkedNode]:
        """Return the nodes whose first label is one of `names`.

        Case, punctuation and variant characters are ignored.

        Levels and measurements are left out. The node with the most records comes first.
        """
        numbers = json.dumps([name_number(name) for name in names])
        found = self._nodes("nodes.namesake IN (SELECT value FROM json_each(?))", numbers)
        return sorted(found.values(), key=lambda node: (-node.records, node.iri))

    def records_of(self, iri: str, role: str | None = None) -> list[int]:
        """Return the serials of the public records that have the node `iri`, in ascending order.

        `role` is one of `link_entry.ROLES`, or None for any role. `place` includes `point`.
        """
        # As one text, since fetching a row for each would take several times as long.
        query = "SELECT json_group_array(rowid) FROM node_records(?)"
        serials: list[int] = json.loads(
            self._db.execute(query, (_match(number_of(iri), role),)).fetchone()[0]
        )
        return serials

    def records_near(self, iri: str, role: str, serial: int, limit: int) -> list[int]:
        """Return the serials nearest to `serial`, among the records that link to the node `iri` in `role`.

        Up to `limit` lower and `limit` higher serials are returned, in ascending order and without `serial`
        itself. This is quick however many records link to the node.
        """
        side = "(SELECT rowid AS serial FROM node_records(?1) WHERE rowid {} ?2 ORDER BY rowid {} LIMIT ?3)"
        query = (
            f"SELECT json_group_array(serial) FROM (SELECT * FROM {side.format('<', 'DESC')} "
            f"UNION ALL SELECT * FROM {side.format('>', 'ASC')})"
        )
        (serials,) = self._db.execute(query, (_match(number_of(iri), role), serial, limit)).fetchone()
        return sorted(json.loads(serials))

    def counted_links(self) -> Iterator[tuple[int, bytes, bytes, bytes, bytes, bytes, bytes, bytes]]:
        """Iterate over each record's serial, followed by its packed node numbers for each role in `COUNTED`."""
        return iter(self._db.execute(f"SELECT serial, {', '.join(COUNTED)} FROM record_links"))

    def newest_record(self, number: int) -> int:
        """Return the highest serial of the public records that have the node with this number, in any role."""
        query = "SELECT rowid FROM node_records(?) ORDER BY rowid DESC LIMIT 1"
        return int(self._db.execute(query, (_match(number),)).fetchone()[0])

    def _nodes(self, condition: str, *parameters: object) -> dict[int, LinkedNode]:
        rows = self._db.execute(
            "SELECT nodes.number, nodes.iri, nodes.kind, nodes.labels, above.iri, nodes.latitude, "
            "nodes.longitude, nodes.precision, nodes.records, nodes.collection "
            f"FROM nodes LEFT JOIN nodes AS above ON above.number = nodes.parent WHERE {condition}",
            parameters,
        )
        return {
            number: LinkedNode(
                iri,
                kind,
                tuple(labels.split("\n")) if labels else (),
                parent or "",
                None if latitude is None else (latitude, longitude),
                precision,
                records,
                collection if _ORDINARY.search(iri) else None,
            )
            for number, iri, kind, labels, parent, latitude, longitude, precision, records, collection in rows
        }


def _match(number: int, role: str | None = None) -> str:
    """Return the FTS5 query for the records that have a node in a role, or in any role for None."""
    word = f'"{array("Q", [number]).tobytes().hex()}"'
    return f"{{{'place point' if role == 'place' else role}}}: {word}" if role else word


def _natural_order(node: LinkedNode) -> tuple[str, str]:
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), node.label.casefold()), node.iri
