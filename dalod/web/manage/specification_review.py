"""The step between asking for a change of the specification and its taking effect."""

from collections.abc import Callable

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.messages import gettext
from dalod.store import change_log
from dalod.web.manage.access import user
from dalod.web.manage.layout import reading, show, writing
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import migration
from dalod.workbench.specification.migration import Migration

_STALE = gettext(
    "The specification changed after the preview, so nothing was applied. This is how it stands now."
)


def reviewed(
    number: int, planned: Callable[[CollectionContext], Migration], action: change_log.Action, back: str
) -> ResponseReturnValue | None:
    """The preview's page; or None, once that page's form has come back and the change is applied."""
    if mark := request.form.get("mark"):
        with writing() as change:
            desk = CollectionContext(change, number)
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
