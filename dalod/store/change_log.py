"""The change log: who changed what, and when. It holds private values."""

from __future__ import annotations

import json
from typing import Any, Literal, NamedTuple

from dalod.core.messages import Text, from_stored
from dalod.store.public_view import Collection, PublicView
from dalod.store.record_codec import pack_source
from dalod.store.source_values import Values, as_cells, stored_values

Action = Literal["add", "edit", "delete", "restore", "overwrite", "load", "specification", "codes", "user"]


class LogEntry(NamedTuple):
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

    @property
    def sentences(self) -> list[Text]:
        """What was done, in words."""
        return [from_stored(sentence) for sentence in self.detail.get("said", ())]


def note(
    view: PublicView,
    user: str,
    action: Action,
    collection: Collection | None,
    serial: int | None = None,
    before: Values | None = None,
    after: Values | None = None,
    **detail: object,
) -> None:
    sides = [pack_source(as_cells(values)) if values else None for values in (before, after)]
    details = json.dumps(detail, default=Text.translations)
    view.db.execute(
        "INSERT INTO log VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
        (view.now, user, action, collection and collection.number, serial, *sides, details),
    )


def entries(view: PublicView, condition: str, *parameters: object) -> list[LogEntry]:
    """`condition` is SQL, and may end in ORDER BY and LIMIT."""
    return [
        LogEntry._make((*head, stored_values(before), stored_values(after), json.loads(detail)))
        for *head, before, after, detail in view.db.execute(
            f"SELECT * FROM log WHERE {condition}", parameters
        )
    ]


def last_number(view: PublicView) -> int:
    return int(view.db.execute("SELECT coalesce(max(number), 0) FROM log").fetchone()[0])
