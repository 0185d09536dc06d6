"""The change log: who changed what, and when. It holds private values."""

from __future__ import annotations

import json
from typing import Any, Literal, NamedTuple

from dalod.catalog.packing import pack_source
from dalod.catalog.values import Values, as_cells, stored_values
from dalod.catalog.view import Collection, View

Action = Literal["add", "edit", "delete", "restore", "overwrite", "load", "specification", "codes", "user"]


class Entry(NamedTuple):
    number: int
    time: str
    user: str
    """'' for the command line."""
    action: Action
    collection: int | None
    serial: int | None
    before: Values
    after: Values
    detail: dict[str, Any]


def note(
    view: View,
    user: str,
    action: Action,
    collection: Collection | None,
    serial: int | None = None,
    before: Values | None = None,
    after: Values | None = None,
    **detail: object,
) -> None:
    sides = [pack_source(as_cells(values)) if values else None for values in (before, after)]
    view.db.execute(
        "INSERT INTO log VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
        (view.now, user, action, collection and collection.number, serial, *sides, json.dumps(detail)),
    )


def entries(view: View, condition: str, *parameters: object) -> list[Entry]:
    """`condition` is SQL, and may end in ORDER BY and LIMIT."""
    return [
        Entry._make((*head, stored_values(before), stored_values(after), json.loads(detail)))
        for *head, before, after, detail in view.db.execute(
            f"SELECT * FROM log WHERE {condition}", parameters
        )
    ]


def last_number(view: View) -> int:
    return int(view.db.execute("SELECT coalesce(max(number), 0) FROM log").fetchone()[0])
