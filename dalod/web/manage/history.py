"""The change log, and bringing back what it holds."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flask import request
from flask.typing import ResponseReturnValue

from dalod.catalog import log
from dalod.catalog.values import differing, texts
from dalod.catalog.view import View
from dalod.model import Text
from dalod.web.context import store
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.entry import form_page
from dalod.web.manage.showing import go, number_in, reading, show, writing
from dalod.workbench import migration, records
from dalod.workbench.carrying import brought_up_to_date
from dalod.workbench.desk import Desk, Missing
from dalod.workbench.records import Edit, Rejected

PAGE_SIZE = 30
_ACTIONS = {
    "add": Text("Added", "新增"),
    "edit": Text("Edited", "修改"),
    "delete": Text("Deleted", "刪除"),
    "restore": Text("Restored", "還原"),
    "overwrite": Text("Overwritten by a load", "被載入覆寫"),
    "load": Text("Loaded", "載入"),
    "specification": Text("Specification", "欄位規格"),
    "codes": Text("Code list", "代碼表"),
    "user": Text("Users", "帳號"),
}


class Line(NamedTuple):
    entry: log.Entry
    title: str = ""
    can_restore: bool = False
    can_undo: bool = False
    is_deleted: bool = False
    is_latest: bool = False


@blueprint.get("/log")
@needs("log")
def changes() -> str:
    asked = {name: request.args.get(name, "") for name in ("user", "action")}
    filters = asked | {name: number_in(name) for name in ("collection", "serial")}
    tests = {f"{name} = ?": value for name, value in filters.items() if value}
    tests |= {"number < ?": before} if (before := number_in("before")) else {}
    tests |= {} if user().may("users") else {"action != ?": "user"}
    with store().read() as view:
        condition = f"{' AND '.join(tests) or 1} ORDER BY number DESC LIMIT {PAGE_SIZE + 1}"
        found = log.entries(view, condition, *tests.values())
        return show(
            "log",
            lines=[_line(view, entry) for entry in found[:PAGE_SIZE]],
            more=len(found) > PAGE_SIZE,
            filters=filters,
            collections=view.collections,
            people=[name for (name,) in view.db.execute("SELECT name FROM users ORDER BY name")],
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
            desk = Desk(change, number)
            serial = records.save(change, desk, user().name, _version(desk, entry), restoring=True)
    except Rejected:
        with reading(number) as desk:
            return form_page(desk, _version(desk, entry), tried=True), 422
    return go(f"/{number}/records/{serial}", done="restored")


def _version(desk: Desk, number: int) -> Edit:
    for entry in log.entries(desk.view, "number = ? AND serial IS NOT NULL", number):
        if values := entry.after if request.form.get("side") == "after" else entry.before:
            now = records.opened(desk, desk.record(entry.serial or 0))
            return replace(now, values=brought_up_to_date(desk, values, number))
    raise Missing


def _line(view: View, entry: log.Entry) -> Line:
    with suppress(Missing):
        desk = Desk(view, entry.collection or 0)
        if not entry.serial:
            return Line(entry, can_undo=user().may("specification") and migration.can_be_undone(desk, entry))
        values = brought_up_to_date(desk, entry.after or entry.before, entry.number)
        later = view.db.execute(
            "SELECT 1 FROM log WHERE serial = ? AND number > ?", (entry.serial, entry.number)
        )
        record = desk.record(entry.serial)
        is_latest = not later.fetchone() and record.edited
        return Line(entry, desk.form.title_of(values), True, is_deleted=record.deleted, is_latest=is_latest)
    return Line(entry)
