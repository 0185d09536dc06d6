"""The page that previews a change to a specification, and applies it when the user confirms."""

from collections.abc import Callable

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.messages import comma_separated, gettext
from dalod.store import change_log
from dalod.web.manage.access import user
from dalod.web.manage.page_helpers import reading, show, writing
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import migration
from dalod.workbench.specification.migration import Migration

_STALE = gettext(
    "The specification changed after the preview, so nothing was applied. This is how it stands now."
)


def review_or_apply(
    number: int, make_plan: Callable[[CollectionContext], Migration], action: change_log.Action, back: str
) -> ResponseReturnValue | None:
    """Return the page that previews a migration, or apply the migration and return None if it is confirmed.

    If the migration has changed since the preview that the user confirmed, a new preview is returned instead.
    """
    if confirmed := request.form.get("mark"):
        with writing() as transaction:
            context = CollectionContext(transaction, number)
            if (plan := make_plan(context)).fingerprint(context) == confirmed:
                migration.apply(transaction, context, user().name, plan, action)
                return None
    with reading(number) as context:
        plan = make_plan(context)
        page = show(
            "review",
            context,
            plan=plan,
            fingerprint=plan.fingerprint(context),
            record_total=context.collection.stored,
            comma_separated=comma_separated,
            preview=migration.preview(context, plan),
            back=back,
            posted=[pair for pair in request.form.items(multi=True) if pair[0] not in ("token", "mark")],
            problem=_STALE if confirmed else None,
        )
        return page, 409 if confirmed else 200
