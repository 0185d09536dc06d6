"""Keep the results of validation across records on disk, and assign each result to its records."""

from __future__ import annotations

import pickle
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from dalod.run.graph_steps import NodeUse
from dalod.shacl.pyshacl_engine import sort_key
from dalod.shacl.shapes import ValidationResult
from dalod.shacl.validator import relative_to


class GraphResults:
    """A run's items and validation results, in a temporary SQLite database.

    A result about an item is reported under the item's own record. A result about any other node is reported
    under the records whose graphs make the node the target of a shape, or else under all that mention it.
    Add the items, then the results, then the uses of `other_nodes`, and then call `assign`.
    """

    def __init__(self) -> None:
        self.has_private_values = False
        """Whether any record has a private value. The results then list which of their terms are items."""
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
            CREATE TABLE items (term PRIMARY KEY, batch, place) WITHOUT ROWID;
            CREATE TABLE results (focus, round, result);
            CREATE INDEX results_by_focus ON results (focus);
            CREATE TABLE uses (term, batch, place, is_target);
        """)

    def add_items(self, batch: int, items: Iterable[tuple[str, int]]) -> None:
        """Add the item of each record of the batch numbered `batch`, with the record's index in the batch."""
        self._db.executemany(f"INSERT OR REPLACE INTO items VALUES (?, {batch:d}, ?)", items)

    def add_results(self, round: int, results: Iterable[ValidationResult]) -> None:
        """Add results. A record's results are listed by `round`, and within a round by `sort_key`."""
        rows = [(result.focus, round, pickle.dumps(self._with_items(result))) for result in results]
        self._db.executemany("INSERT INTO results VALUES (?, ?, ?)", rows)

    def other_nodes(self) -> frozenset[str]:
        """Return the focus nodes of results that are not items."""
        query = "SELECT DISTINCT focus FROM results WHERE focus NOT IN (SELECT term FROM items)"
        return frozenset(term for (term,) in self._db.execute(query))

    def add_uses(self, batch: int, uses: Iterable[NodeUse]) -> None:
        """Add the uses of `other_nodes` by the records of the batch numbered `batch`."""
        self._db.executemany(f"INSERT INTO uses VALUES (?, {batch:d}, ?, ?)", uses)

    def assign(self) -> None:
        """Decide under which records the results about each node are reported."""
        self._db.executescript("""
            DELETE FROM uses WHERE NOT is_target AND term IN (SELECT term FROM uses WHERE is_target);
            CREATE TABLE owners AS
                SELECT batch, place, term, 1 AS is_item, 0 AS is_shared
                    FROM items WHERE term IN (SELECT focus FROM results)
                UNION ALL SELECT batch, place, term, 0, count(*) OVER (PARTITION BY term) > 1 FROM uses;
            CREATE INDEX owners_by_record ON owners (batch, place);
        """)

    def of_batch(self, batch: int) -> dict[int, list[ValidationResult]]:
        """Return the results of each record of the batch numbered `batch`, by the record's index in the batch."""
        query = """SELECT place, round, result, is_item, is_shared
            FROM owners JOIN results ON focus = term WHERE batch = ? ORDER BY place"""
        found = {}
        for place, rows in groupby(self._db.execute(query, (batch,)), itemgetter(0)):
            found[place] = own = list[ValidationResult]()
            seen: set[ValidationResult] = set()
            for result, is_item, is_shared in _in_order(row[1:] for row in rows):
                # A shared node fails once for each record that leads to it, but is reported once per record.
                if is_shared and result in seen:
                    continue
                if is_shared:
                    seen.add(result)
                own.append(relative_to(result.focus, result) if is_item else result)
        return found

    def unplaced(self) -> list[ValidationResult]:
        """Return the results whose focus node belongs to no record."""
        query = "SELECT round, result FROM results WHERE focus NOT IN (SELECT term FROM owners)"
        return [result for (result,) in _in_order(self._db.execute(query))]

    def close(self) -> None:
        """Delete the temporary database."""
        self._db.close()

    def _with_items(self, result: ValidationResult) -> ValidationResult:
        if not self.has_private_values:
            return result
        terms = (result.focus, result.value, *(term for _, term in result.variables))
        query = "SELECT 1 FROM items WHERE term = ?"
        items = {term for term in set(terms) if self._db.execute(query, (term,)).fetchone()}
        return result._replace(items=tuple(term for term in terms if term in items))


def _in_order(rows: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    """Sort rows that start with a round and a pickled result. Yield each as the result and its other columns."""
    loaded = [(round, pickle.loads(result), *others) for round, result, *others in rows]
    return (row[1:] for row in sorted(loaded, key=lambda row: (row[0], sort_key(row[1]))))
