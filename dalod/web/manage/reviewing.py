"""The step between asking for a change of the specification and its taking effect."""

from collections.abc import Callable

from flask import request
from flask.typing import ResponseReturnValue

from dalod.catalog import log
from dalod.model import Text
from dalod.web.manage.access import user
from dalod.web.manage.showing import reading, show, writing
from dalod.workbench import migration
from dalod.workbench.desk import Desk
from dalod.workbench.migration import Migration

_STALE = Text(
    "The specification changed after the preview, so nothing was applied. This is how it stands now.",
    "預覽之後規格又有異動，因此尚未套用。以下是重新預覽的結果。",
)


def reviewed(
    number: int, planned: Callable[[Desk], Migration], action: log.Action, back: str
) -> ResponseReturnValue | None:
    """The preview's page; or None, once that page's form has come back and the change is applied."""
    if mark := request.form.get("mark"):
        with writing() as change:
            desk = Desk(change, number)
            if (plan := planned(desk)).mark(desk) == mark:
                migration.apply(change, desk, user().name, plan, action)
                return None
    with reading(number) as desk:
        plan = planned(desk)
        page = show(
            "review",
            desk,
            plan=plan,
            preview=migration.preview(desk, plan),
            back=back,
            asked=[pair for pair in request.form.items(multi=True) if pair[0] not in ("token", "mark")],
            problem=_STALE if mark else None,
        )
        return page, 409 if mark else 200
