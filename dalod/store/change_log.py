"""The change log, which records who changed what and when. Its entries include private field values.

An operation (an import, a batch edit or an undo) has one summary entry, and one entry for each record that it
changes. The summary has the same number as the first record's entry, so the records' entries are numbered as
if each were a separate edit. To keep the two apart, the table stores the summary's number as a negative
number.
"""

from __future__ import annotations

import json
from typing import Any, Literal, NamedTuple

from dalod.core.messages import Text, from_stored
from dalod.store.public_view import Collection
from dalod.store.record_codec import pack_source
from dalod.store.source_values import SourceValues, as_cells, stored_values
from dalod.store.staff_view import StaffView

Action = Literal[
    "add",
    "edit",
    "delete",
    "restore",
    "overwrite",
    "withhold",
    "release",
    "import",
    "batch",
    "undo",
    "load",
    "specification",
    "codes",
    "authority",
    "pictures",
    "settings",
    "user",
]
OPERATIONS = ("import", "batch", "undo")
"""The log actions that change many records at once. Each has a summary entry, and an entry per record."""

_LOAD_OR_SPECIFICATION = "serial IS NULL AND action IN ('load', 'specification', 'codes')"


class LogEntry(NamedTuple):
    """An entry in the change log: who did what and when, with a record's values before and after."""

    number: int
    time: str
    user: str
    """The name of the user who made the change, or '' for the command line."""
    action: Action
    collection: int | None
    serial: int | None
    before: SourceValues
    after: SourceValues
    detail: dict[str, Any]
    operation: int | None
    """The number of the import, batch edit or undo that this entry is a part of, or None."""

    @property
    def sentences(self) -> list[Text]:
        """The sentences that describe the change, for an entry that is not about a record's values."""
        return [from_stored(sentence) for sentence in self.detail.get("said", ())]


def add_entry(
    view: StaffView,
    user: str,
    action: Action,
    collection: Collection | None,
    serial: int | None = None,
    before: SourceValues | None = None,
    after: SourceValues | None = None,
    operation: int | None = None,
    **detail: object,
) -> int:
    """Add an entry to the change log, and return its number.

    `detail` is saved as JSON, with each `Text` in every language.
    """
    sides = [pack_source(as_cells(values)) if values else None for values in (before, after)]
    details = json.dumps(detail, default=Text.translations)
    number = last_number(view) + 1
    stored = -number if action in OPERATIONS else number
    # The only row that can be replaced is that of an earlier operation which changed no record.
    view.db.execute(
        "INSERT OR REPLACE INTO log VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            stored,
            view.now,
            user,
            action,
            collection and collection.number,
            serial,
            *sides,
            details,
            operation and -operation,
        ),
    )
    return number


def last_number(view: StaffView) -> int:
    """Return the number of the change log's latest entry, or 0 if the log is empty."""
    return int(view.db.execute("SELECT coalesce(max(number), 0) FROM log WHERE number > 0").fetchone()[0])


def with_number(view: StaffView, number: int) -> LogEntry | None:
    """Return the change log entry with this number, or None."""
    return next(iter(_select(view, "number = ?", number)), None)


def operation_with_number(view: StaffView, number: int | None) -> LogEntry | None:
    """Return the entry of the import, batch edit or undo with this number, or None."""
    return with_number(view, -number) if number else None


def latest_of_record(view: StaffView, serial: int) -> LogEntry | None:
    """Return the latest change log entry about the record with this serial, or None."""
    return next(iter(_select(view, "serial = ? ORDER BY number DESC LIMIT 1", serial)), None)


def of_record(view: StaffView, serial: int, after: int = 0) -> list[LogEntry]:
    """Return the change log entries about a record that come after the entry `after`, oldest first."""
    return _select(view, "serial = ? AND number > ? ORDER BY number", serial, after)


def parts_of(view: StaffView, operation: int, start: int, count: int) -> list[LogEntry]:
    """Return up to `count` of the records' entries that belong to an operation, skipping the first `start`."""
    return _select(view, "operation = ? ORDER BY number LIMIT ? OFFSET ?", -operation, count, start)


def serials_in(view: StaffView, operation: int) -> list[int]:
    """Return the serials of the records that an operation changed, in ascending order."""
    query = "SELECT DISTINCT serial FROM log WHERE operation = ? ORDER BY serial"
    return [serial for (serial,) in view.db.execute(query, (-operation,))]


def counts_in(view: StaffView, operation: int) -> dict[str, int]:
    """Return how many of the entries that belong to an operation have each action, such as "add"."""
    return dict(
        view.db.execute("SELECT action, count(*) FROM log WHERE operation = ? GROUP BY 1", (-operation,))
    )


def undo_of(view: StaffView, operation: int) -> LogEntry | None:
    """Return the entry of the undo that reversed an operation, or None if there is none."""
    condition = "serial IS NULL AND action = 'undo' AND json_extract(detail, '$.undoes') = ?"
    return next(iter(_select(view, condition, operation)), None)


def is_latest_of_record(view: StaffView, entry: LogEntry) -> bool:
    """Return whether `entry` is the latest change log entry about its record."""
    query = "SELECT 1 FROM log WHERE serial = ? AND number > ?"
    return view.db.execute(query, (entry.serial, entry.number)).fetchone() is None


def latest_specification_change(view: StaffView, collection: Collection) -> LogEntry | None:
    """Return the latest change log entry about a collection's specification or code lists, or None."""
    condition = (
        f"{_LOAD_OR_SPECIFICATION} AND action != 'load' AND collection = ? ORDER BY number DESC LIMIT 1"
    )
    return next(iter(_select(view, condition, collection.number)), None)


def collection_entries_after(view: StaffView, collection: Collection, number: int) -> list[LogEntry]:
    """Return the change log entries of a collection's loads and specification changes after entry `number`.

    The oldest comes first.
    """
    condition = f"{_LOAD_OR_SPECIFICATION} AND collection = ? AND number > ? ORDER BY number"
    return _select(view, condition, collection.number, number)


def last_number_of_collection(view: StaffView, collection: Collection) -> int:
    """Return the number of the log entry of a collection's latest load or specification change, or 0."""
    query = f"SELECT coalesce(max(number), 0) FROM log WHERE {_LOAD_OR_SPECIFICATION} AND collection = ?"
    return int(view.db.execute(query, (collection.number,)).fetchone()[0])


def newest(
    view: StaffView,
    count: int,
    *,
    user: str = "",
    action: str = "",
    collection: int = 0,
    serial: int = 0,
    before: int = 0,
    without_action: str = "",
) -> list[LogEntry]:
    """Return up to `count` change log entries that pass every filter given, newest first.

    `before` keeps only the entries with a lower number. A filter of '' or 0 is not applied. The
    entries that belong to an operation are left out, unless `serial` asks for one record's history.
    """
    filters = {
        "user = ?": user,
        "action = ?": action,
        "collection = ?": collection,
        "serial = ?": serial,
        "abs(number) < ?": before,
        "action != ?": without_action,
        "(operation IS NULL) = ?": not serial,
    }
    given = {test: value for test, value in filters.items() if value}
    return _select(
        view, f"{' AND '.join(given) or 1} ORDER BY abs(number) DESC LIMIT ?", *given.values(), count
    )


def _select(view: StaffView, condition: str, *parameters: object) -> list[LogEntry]:
    return [
        LogEntry._make((*head, stored_values(before), stored_values(after), json.loads(detail), operation))
        for *head, before, after, detail, operation in view.db.execute(
            "SELECT abs(number), time, user, action, collection, serial, before, after, detail, -operation "
            f"FROM log WHERE {condition}",
            parameters,
        )
    ]
