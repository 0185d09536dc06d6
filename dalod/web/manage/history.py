"""The change log's page, and restoring a version of a record from the log."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.messages import gettext
from dalod.store import change_log
from dalod.store.source_values import differing, texts
from dalod.store.staff_view import StaffView
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.page_helpers import int_parameter, reading, redirect_to, show, writing
from dalod.web.manage.record_form import form_page
from dalod.web.manage.staff_store import store
from dalod.workbench import accounts, records, undo
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.records import Edit, Rejected
from dalod.workbench.specification import migration
from dalod.workbench.specification.value_migration import migrate_old_values

PAGE_SIZE = 30
_EXAMPLES = 3
ACTIONS = {
    # Translators: this and the next few words are the kinds of entry in the change log.
    "add": gettext("Added"),
    "edit": gettext("Edited"),
    "delete": gettext("Deleted"),
    "restore": gettext("Restored"),
    "overwrite": gettext("Overwritten by a load"),
    "withhold": gettext("Held back"),
    "release": gettext("No longer held back"),
    "import": gettext("Import"),
    "batch": gettext("Batch edit"),
    "undo": gettext("Undo or redo"),
    "load": gettext("Loaded"),
    "specification": gettext("Specification"),
    "codes": gettext("Code list"),
    "authority": gettext("Authority"),
    "pictures": gettext("Pictures"),
    "settings": gettext("Settings"),
    "user": gettext("Users"),
}


class LogLine(NamedTuple):
    """A change log entry, with its record's title and whether the page offers to restore or undo it."""

    entry: change_log.LogEntry
    title: str = ""
    can_restore: bool = False
    can_undo: bool = False
    is_deleted: bool = False
    is_latest: bool = False


class OperationLine(NamedTuple):
    """The log entry of an import, a batch edit or an undo, with a summary of its changes."""

    entry: change_log.LogEntry
    counts: dict[str, int]
    """The number of per-record log entries in the operation, by action, such as "add" or "edit"."""
    examples: list[LogLine]
    is_redo: bool
    """Whether the operation is an undo, so that undoing it would make the original change again."""
    undone_by: change_log.LogEntry | None


@blueprint.get("/log")
@needs("log")
def changes() -> str:
    """Show one page of the change log, newest first, filtered by the URL's query parameters."""
    author, action = request.args.get("user", ""), request.args.get("action", "")
    collection, serial = int_parameter("collection"), int_parameter("serial")
    filters = {"user": author, "action": action, "collection": collection, "serial": serial}
    with store().read() as view:
        found = change_log.newest(
            view,
            PAGE_SIZE + 1,
            user=author,
            action=action,
            collection=collection,
            serial=serial,
            before=int_parameter("before"),
            without_action="" if user().may("users") else "user",
        )
        return show(
            "log",
            lines=[_log_line(view, entry) for entry in found[:PAGE_SIZE]],
            more=len(found) > PAGE_SIZE,
            filters=filters,
            collections=view.collections,
            people=[each.name for each in accounts.all_users(view)],
            actions={name: label for name, label in ACTIONS.items() if name != "user" or user().may("users")},
            differing=differing,
            texts=texts,
        )


@blueprint.post("/<int:number>/log/<int:entry>/restore")
@needs("log")
def restore(number: int, entry: int) -> ResponseReturnValue:
    """Restore a record to its version before or after a log entry.

    If the current specification rejects that version, it opens in the record form for correction instead.
    """
    try:
        with writing() as change:
            context = CollectionContext(change, number)
            serial = records.save(
                change, context, user().name, _logged_version(context, entry), restoring=True
            )
    except Rejected:
        with reading(number) as context:
            return form_page(context, _logged_version(context, entry), save_attempted=True), 422
    return redirect_to(f"/{number}/records/{serial}", done="restored")


def operation_parts(
    context: CollectionContext, operation: change_log.LogEntry, start: int, count: int
) -> list[LogLine]:
    """Return up to `count` of an operation's per-record log entries, each with its record's title.

    The first `start` entries are skipped.
    """
    return [
        LogLine(
            each, context.form.title_of(migrate_old_values(context, each.after or each.before, each.number))
        )
        for each in change_log.parts_of(context.view, operation.number, start, count)
    ]


def _logged_version(context: CollectionContext, number: int) -> Edit:
    """Return an edit that restores a record's values from before or after the log entry `number`.

    The posted `side` chooses which. Raise `Missing` if the log has no such values.
    """
    entry = change_log.with_number(context.view, number)
    if (
        entry
        and entry.serial
        and (values := entry.after if request.form.get("side") == "after" else entry.before)
    ):
        now = records.start_edit(context, context.record(entry.serial))
        return replace(now, values=migrate_old_values(context, values, number))
    raise Missing


def _log_line(view: StaffView, entry: change_log.LogEntry) -> LogLine | OperationLine:
    with suppress(Missing):
        context = CollectionContext(view, entry.collection or 0)
        if entry.action in change_log.OPERATIONS:
            return OperationLine(
                entry,
                change_log.counts_in(view, entry.number),
                operation_parts(context, entry, 0, _EXAMPLES),
                undo.is_redo(entry),
                change_log.undo_of(view, entry.number),
            )
        if not entry.serial:
            return LogLine(
                entry, can_undo=user().may("specification") and migration.can_be_undone(context, entry)
            )
        record = context.record(entry.serial)
        values = migrate_old_values(context, entry.after or entry.before, entry.number) or record.values
        is_latest = change_log.is_latest_of_record(view, entry) and record.edited
        return LogLine(
            entry, context.form.title_of(values), True, is_deleted=record.deleted, is_latest=is_latest
        )
    return LogLine(entry)
