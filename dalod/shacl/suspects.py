"""Find the few records of a batch that may fail a constraint, so that only those need to be tested in full.

Each function takes one column for each property of the shape's path, and returns the indexes of rows. It may
return a row that passes, but never leaves out a row that fails.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, compress, count, product
from operator import not_

from dalod.core.graphs import Terms
from dalod.shacl.literals import Comparison, Sieve, integers

TermColumn = Sequence[Terms]
Suspects = Callable[[Sequence[TermColumn]], Sequence[int]]


def with_bad_value(sieve: Sieve, columns: Sequence[TermColumn]) -> Sequence[int]:
    """Return the rows that have a value that fails `sieve`. Each distinct value is tested once."""
    bad = set(sieve(set(chain.from_iterable(chain.from_iterable(columns)))))
    return _rows_with(bad, columns)


def without_good_value(sieve: Sieve, columns: Sequence[TermColumn]) -> Sequence[int]:
    """Return the rows that have no value that passes `sieve`."""

    def lacks(column: TermColumn) -> Iterable[bool]:
        terms = set(chain.from_iterable(column))
        return map(terms.difference(sieve(terms)).isdisjoint, column)

    return _lacking_in_all(lacks, columns)


def with_fewer(limit: int, columns: Sequence[TermColumn]) -> Sequence[int]:
    """Return the rows that have fewer than `limit` values in every one of the columns."""
    if limit == 1 and any(map(all, columns)):
        return ()
    return _lacking_in_all(lambda column: map(limit.__gt__, map(len, column)), columns)


def with_more(limit: int, columns: Sequence[TermColumn]) -> Sequence[int]:
    """Return the rows that have more than `limit` values in all the columns together."""
    if sum(max(map(len, column), default=0) for column in columns) <= limit:
        return ()
    return [row for row, values in enumerate(zip(*columns, strict=True)) if sum(map(len, values)) > limit]


def out_of_order(compare: Comparison, columns: Sequence[TermColumn]) -> Sequence[int]:
    """Return the rows in which `compare` may be false for a value of the first column and one of the second.

    Only integers are compared here. If the columns hold anything else, every row with a value is returned.
    """
    pairs = list(chain.from_iterable(map(product, *columns)))
    if not pairs:
        return ()
    firsts, seconds = zip(*pairs, strict=True)
    if (left := integers(firsts)) and (right := integers(seconds)):
        firsts = tuple(compress(firsts, map(not_, map(compare, left, right))))
    return _rows_with(set(firsts), columns[:1])


def _rows_with(terms: set[str], columns: Sequence[TermColumn]) -> Sequence[int]:
    """Return the rows that have one of `terms` in any of the columns."""
    if not terms:
        return ()
    flags = (map(not_, map(terms.isdisjoint, column)) for column in columns)
    return sorted({row for found in flags for row in compress(count(), found)})


def _lacking_in_all(
    lacks: Callable[[TermColumn], Iterable[bool]], columns: Sequence[TermColumn]
) -> Sequence[int]:
    """Return the rows that `lacks` flags in every column. A later column is read only in the rows that remain."""
    rows = list(compress(count(), lacks(columns[0])))
    for column in columns[1:] if rows else ():
        rows = list(compress(rows, lacks([column[row] for row in rows])))
    return rows
