"""The change log, and bringing back what it holds."""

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
from dalod.web.manage.layout import go, number_in, reading, show, writing
from dalod.web.manage.record_form import form_page
from dalod.web.manage.staff_store import store
from dalod.workbench import accounts, records
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.records import Edit, Rejected
from dalod.workbench.specification import migration
from dalod.workbench.specification.value_migration import migrate_old_values

PAGE_SIZE = 30
_ACTIONS = {
    "add": gettext("Added"),
    "edit": gettext("Edited"),
    "delete": gettext("Deleted"),
    "restore": gettext("Restored"),
    "overwrite": gettext("Overwritten by a load"),
    "load": gettext("Loaded"),
    "specification": gettext("Specification"),
    "codes": gettext("Code list"),
    "user": gettext("Users"),
}


class LogLine(NamedTuple):
    entry: change_log.LogEntry
    title: str = ""
    can_restore: bool = False
    can_undo: bool = False
    is_deleted: bool = False
    is_latest: bool = False


@blueprint.get("/log")
@needs("log")
def changes() -> str:
    author, action = request.args.get("user", ""), request.args.get("action", "")
    collection, serial = number_in("collection"), number_in("serial")
    filters = {"user": author, "action": action, "collection": collection, "serial": serial}
    with store().read() as view:
        found = change_log.newest(
            view,
            PAGE_SIZE + 1,
            user=author,
            action=action,
            collection=collection,
            serial=serial,
            before=number_in("before"),
            without_action="" if user().may("users") else "user",
        )
        return show(
            "log",
            lines=[_line(view, entry) for entry in found[:PAGE_SIZE]],
            more=len(found) > PAGE_SIZE,
            filters=filters,
            collections=view.collections,
            people=[each.name for each in accounts.everyone(view)],
            actions={
                name: label for name, label in _ACTIONS.items() if name != "user" or user().may("users")
            },
            differing=differing,
            texts=texts,
        )


@blueprint.post("/<int:number>/log/<int:entry>/restore")
@needs("log")
def restore(number: int, entry: int) -> ResponseReturnValue:
    """A version that today's rules reject opens in the form."""
    try:
        with writing() as change:
            desk = CollectionContext(change, number)
            serial = records.save(change, desk, user().name, _version(desk, entry), restoring=True)
    except Rejected:
        with reading(number) as desk:
            return form_page(desk, _version(desk, entry), tried=True), 422
    return go(f"/{number}/records/{serial}", done="restored")


def _version(desk: CollectionContext, number: int) -> Edit:
    entry = change_log.with_number(desk.view, number)
    if (
        entry
        and entry.serial
        and (values := entry.after if request.form.get("side") == "after" else entry.before)
    ):
        now = records.opened(desk, desk.record(entry.serial))
        return replace(now, values=migrate_old_values(desk, values, number))
    raise Missing


def _line(view: StaffView, entry: change_log.LogEntry) -> LogLine:
    with suppress(Missing):
        desk = CollectionContext(view, entry.collection or 0)
        if not entry.serial:
            return LogLine(
                entry, can_undo=user().may("specification") and migration.can_be_undone(desk, entry)
            )
        values = migrate_old_values(desk, entry.after or entry.before, entry.number)
        record = desk.record(entry.serial)
        is_latest = change_log.is_latest_of_record(view, entry) and record.edited
        return LogLine(
            entry, desk.form.title_of(values), True, is_deleted=record.deleted, is_latest=is_latest
        )
    return LogLine(entry)
