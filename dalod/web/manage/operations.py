"""The pages that list the changes of an import or a batch edit, and undo them all together."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core.messages import Text, from_stored, gettext
from dalod.store import change_log
from dalod.store.change_log import LogEntry
from dalod.store.source_values import differing, texts
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.history import ACTIONS, PAGE_SIZE, operation_parts
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import SUCCESS_NOTICES, int_parameter, show
from dalod.web.manage.staff_store import store
from dalod.workbench import records, undo
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.specification.revision import EditRefused

SUCCESS_NOTICES.update(undone=gettext("Undone."), redone=gettext("Redone."))

_SHOWN = 100
_STALE = gettext("The records changed after the preview, so nothing was done. This is how it stands now.")


class _StepList(NamedTuple):
    """One group of records in an undo's preview: their total number, and the steps for the first few."""

    total: int
    first: list[undo.Step]


@blueprint.get("/operations/<int:entry>")
def operation(entry: int) -> str:
    """Show one page of the record changes made by an import, a batch edit or an undo.

    For an undo, also list the records that it did not fully revert, with the reasons.
    """
    page = max(1, int_parameter("page"))
    start = (page - 1) * PAGE_SIZE
    with _opened(entry) as (context, found):
        counts, kept = change_log.counts_in(context.view, entry), found.detail.get("kept", [])
        return show(
            "operation",
            context,
            entry=found,
            counts=counts,
            lines=operation_parts(context, found, start, PAGE_SIZE),
            kept=[
                (serial, _title(context, serial), from_stored(reason), fields)
                for serial, reason, fields in kept[start : start + PAGE_SIZE]
            ],
            kept_count=len(kept),
            page=page,
            pages=-(-max(sum(counts.values()), len(kept)) // PAGE_SIZE),
            undone_by=change_log.undo_of(context.view, entry),
            is_redo=undo.is_redo(found),
            actions=ACTIONS,
            differing=differing,
            texts=texts,
        )


@blueprint.route("/operations/<int:entry>/undo", methods=["GET", "POST"])
def undo_operation(entry: int) -> ResponseReturnValue:
    """Show what undoing an operation would do, or undo it when the preview is confirmed."""
    with _opened(entry) as (context, found):
        number, is_redo = context.collection.number, undo.is_redo(found)
    is_confirmed, mark, hold = request.method == "POST", request.form.get("mark"), "hold" in request.form

    def preview(job: BackgroundJob, problem: Text | None = None) -> JobResult:
        with job.store.read() as view:
            context = CollectionContext(view, number)
            steps = undo.plan(context, found, job.progress)
            return ResultPage(
                partial(_preview_page, entry, _lists(steps), undo.fingerprint(context, steps), problem)
            )

    def confirm(job: BackgroundJob) -> JobResult:
        with job.writing() as change:
            context = CollectionContext(change, number)
            job.stage = gettext("Checking the records")
            steps = undo.plan(context, found, job.progress)
            if undo.fingerprint(context, steps) == mark:
                if not any(each.does_something for each in steps):
                    raise EditRefused(gettext("Nothing is left to undo."))
                job.stage = gettext("Saving the records")
                made = undo.apply(change, context, job.user, found, steps, job.progress, hold)
                return Redirect(f"/operations/{made}", done="redone" if is_redo else "undone")
        return preview(job, _STALE)

    title = gettext("Redo") if is_redo else gettext("Undo")
    return run_job(title, confirm if is_confirmed else preview, f"/operations/{entry}")


@contextmanager
def _opened(number: int) -> Iterator[tuple[CollectionContext, LogEntry]]:
    """Yield the collection's context and the log entry for the operation with this change-log number.

    Abort with 403 unless the current user made the operation or may read the log.
    """
    with store().read() as view:
        entry = change_log.operation_with_number(view, number)
        if entry is None:
            raise Missing
        if entry.user != user().name and not user().may("log"):
            abort(403)
        yield CollectionContext(view, entry.collection or 0), entry


def _title(context: CollectionContext, serial: int) -> str:
    return context.form.title_of(records.last_values(context, context.record(serial)))


def _lists(steps: list[undo.Step]) -> dict[str, _StepList]:
    """Group an undo's steps by effect, such as "delete", for its preview. A step can be in several groups."""
    lists = {
        "all": [each for each in steps if each.does_something],
        "published": [each for each in steps if each.publishes],
        "kept": [each for each in steps if each.kept],
        "held": [each for each in steps if each.hold],
        "released": [each for each in steps if each.hold is False and not (each.publishes or each.change)],
    } | {
        change: [each for each in steps if each.change == change]
        for change in ("revert", "delete", "restore")
    }
    return {name: _StepList(len(found), found[:_SHOWN]) for name, found in lists.items()}


def _preview_page(
    entry: int, lists: dict[str, _StepList], mark: str, problem: Text | None
) -> ResponseReturnValue:
    with _opened(entry) as (context, found):
        page = show(
            "undo",
            context,
            entry=found,
            is_redo=undo.is_redo(found),
            lists=lists,
            mark=mark,
            problem=problem,
            differing=differing,
            texts=texts,
        )
        return page, 409 if problem else 200
