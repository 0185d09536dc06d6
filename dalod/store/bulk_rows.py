"""Write many rows to SQLite quickly."""

import sqlite3
from collections.abc import Iterable, Sequence
from math import nan
from typing import Any

SEGMENT_BYTES = 4 << 20
"""How much a full-text table gathers in memory before it writes a segment. Fewer segments need less merging."""

_NULL = {None: nan}


def fit_cache(db: sqlite3.Connection, records: int) -> None:
    """Size SQLite's page cache for writing to a store of this many records: 16 MB, and up to 96 MB.

    Keys and nodes go into their indexes at random places, so the cache should be about as large as those are.
    """
    db.execute(f"PRAGMA cache_size = -{min(max(records // 10, 16_000), 96_000)}")


def execute_for_rows(db: sqlite3.Connection, statement: str, rows: Sequence[Sequence[Any]]) -> None:
    """Do what `db.executemany` does, but several times as fast for rows with None or bytes in them.

    sqlite3 looks for an adapter for each None and each `bytes`, which costs more than SQLite's own work. It
    looks for none for a `bytearray`, or for NaN, which SQLite takes as NULL.
    """
    db.executemany(statement, zip(*map(_quick, zip(*rows, strict=True)), strict=True))


def _quick(column: Sequence[Any]) -> Iterable[Any]:
    types = set(map(type, column))
    if types == {bytes}:
        return map(bytearray, column)
    return map(_NULL.get, column, column) if type(None) in types else column
