"""The pages that preview a correction to many records, and apply it once the user confirms."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import get_args
from urllib.parse import quote, unquote

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core.messages import Text, gettext, ngettext
from dalod.store.source_values import differing, texts
from dalod.web.manage.access import blueprint
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import SUCCESS_NOTICES, int_parameter, reading, show
from dalod.web.manage.record_form import fault_message
from dalod.web.manage.search import found_serials
from dalod.web.manage.staff_store import store
from dalod.workbench import staff_search
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.corrections import plan
from dalod.workbench.corrections.difference import marked_difference
from dalod.workbench.corrections.field_edit import EditKind, FieldEdit
from dalod.workbench.corrections.plan import Correction, HoldEdit
from dalod.workbench.hold_reasons import hold_reasons
from dalod.workbench.specification.revision import EditRefused

_SHOWN = 50
_NUMBERS = re.compile(r"(?:[0-9]{1,15}(?: [0-9]{1,15})*)?")
SUCCESS_NOTICES.update(corrected=gettext("The records are changed."))


@blueprint.post("/<int:number>/corrections")
def preview_correction(number: int) -> ResponseReturnValue:
    """Show what the posted correction would do to the chosen records.

    With `do=start`, only show the form in which to describe the correction.
    """
    correction, is_merge = _posted_correction(), _is_merge()
    with reading(number) as context:
        serials = _chosen_serials(context, correction)
        if request.form.get("do") == "start":
            return _page(context, correction, serials, is_merge)
        try:
            _check(context, correction, serials)
        except EditRefused as error:
            return _page(context, correction, serials, is_merge, problem=error.text), 422
    return run_job(
        gettext("Preparing the preview"),
        lambda job: _previewed(job, number, correction, serials, is_merge),
        f"/{number}",
    )


@blueprint.post("/<int:number>/corrections/confirm")
def confirm_correction(number: int) -> ResponseReturnValue:
    """Apply a previewed correction. Skip any record changed since the preview, and preview it again."""
    correction, is_merge, mapping = _posted_correction(), _is_merge(), int_parameter("mapping")
    serials, seen = _posted_numbers("serials"), _posted_numbers("revisions")
    if len(serials) != len(seen):
        abort(400)
    with reading(number) as context:
        _check(context, correction, serials)
    revisions = dict(zip(serials, seen, strict=True))

    def work(job: BackgroundJob) -> JobResult:
        with job.writing() as change:
            context, entry, left = CollectionContext(change, number), None, serials
            if context.mapping_number == mapping:
                entry, left = plan.apply(change, context, job.user, correction, revisions, job.progress)
        if left:
            return _previewed(job, number, correction, left, is_merge, _left_alone(len(serials), len(left)))
        if is_merge and isinstance(correction, FieldEdit):
            return Redirect(
                f"/{number}/values", field=correction.field, done="corrected", operation=str(entry)
            )
        return Redirect(f"/{number}", done="corrected", operation=str(entry))

    return run_job(gettext("Changing the records"), work, f"/{number}")


def _previewed(
    job: BackgroundJob,
    number: int,
    correction: Correction,
    serials: Sequence[int],
    is_merge: bool,
    warnings: Sequence[Text] = (),
) -> ResultPage:
    """Work out a correction's preview within a background job, and return the page that shows it."""
    with job.store.read() as view:
        context = CollectionContext(view, number)
        _check(context, correction, serials)
        found = plan.preview(context, job.user, correction, serials, job.progress)
        mapping = context.mapping_number

    def render() -> str:
        with reading(number) as context:
            return _page(
                context, correction, serials, is_merge, preview=found, mapping=mapping, warnings=warnings
            )

    return ResultPage(render)


def _page(
    context: CollectionContext,
    correction: Correction,
    serials: Sequence[int],
    is_merge: bool,
    **values: object,
) -> str:
    """Render the page with a correction's preview, or with the problem that prevents one."""
    return show(
        "correction",
        context,
        correction=correction,
        edit=correction if isinstance(correction, FieldEdit) else None,
        confirmed=_as_parameters(correction, is_merge),
        serials=serials,
        is_merge=is_merge,
        shown=_SHOWN,
        differing=differing,
        marked_difference=marked_difference,
        texts=texts,
        fault_message=fault_message,
        hold_reasons=hold_reasons,
        **values,
    )


def _left_alone(total: int, left: int) -> list[Text]:
    """Return the warnings that `left` of `total` records changed after the preview, and were skipped."""
    done = ngettext("{count:,} record was changed.", "{count:,} records were changed.", total - left)
    stale = ngettext(
        "{count:,} record had changed since the preview, and was left alone. This is how it stands now.",
        "{count:,} records had changed since the preview, and were left alone. This is how they stand now.",
        left,
    )
    return [done, stale] if total > left else [stale]


def _check(context: CollectionContext, correction: Correction, serials: Sequence[int]) -> None:
    """Raise `EditRefused` if a correction is incomplete, or has no records to act on."""
    if not serials:
        raise EditRefused(gettext("Nothing is chosen. Go back, and tick what you want to change."))
    if isinstance(correction, FieldEdit):
        correction.check(context.form)


def _is_merge() -> bool:
    """Return whether the posted correction merges values that were ticked on the page of a field's values."""
    return request.form.get("do") == "merge" or bool(request.form.get("merged"))


def _posted_correction() -> Correction:
    """Return the correction that the posted form describes.

    Text that must come back exactly, whatever its line ends, is posted percent-encoded: the texts to find as
    `value`, and the replacement as `into`. Text that the user types is posted as `find` and `new`.
    """
    given = request.form
    if given.get("do") in ("hold", "publish"):
        return HoldEdit(given["do"] == "hold")
    find, new = (given.get(name, "").replace("\r\n", "\n") for name in ("find", "new"))
    field, values = given.get("target", ""), tuple(map(unquote, given.getlist("value")))
    text = new or unquote(given.get("into", ""))
    if given.get("do") == "merge":
        text = text.strip() or next(iter(values), "")
        return FieldEdit("replace-whole", field, tuple(each for each in values if each != text), text)
    kinds: dict[str, EditKind] = {each: each for each in get_args(EditKind)}
    kind = kinds.get(given.get("kind", "")) or abort(400)
    return FieldEdit(kind, field, values or (find.strip() if kind == "replace-whole" else find,), text)


def _as_parameters(correction: Correction, is_merge: bool) -> list[tuple[str, str]]:
    """Return the names and values of the hidden inputs from which `_posted_correction` reads a correction."""
    if isinstance(correction, HoldEdit):
        return [("do", "hold" if correction.withheld else "publish")]
    return [
        ("kind", correction.kind),
        ("target", correction.field),
        *(("value", quote(each)) for each in correction.find),
        ("into", quote(correction.text)),
        ("merged", "1" if is_merge else ""),
    ]


def _chosen_serials(context: CollectionContext, correction: Correction) -> list[int]:
    """Return the serials of the records to correct.

    For a merge, these are the records that have one of the values being merged. Otherwise they are the ticked
    records, or all the search results if the user chose all.
    """
    if _is_merge() and isinstance(correction, FieldEdit):
        asked = staff_search.Search(exact=(correction.field, correction.find))
        return staff_search.found_serials(store(), context, asked)
    return (
        found_serials(context) if request.form.get("all") else list(dict.fromkeys(_posted_numbers("serials")))
    )


def _posted_numbers(name: str) -> list[int]:
    """Return the integers posted in the form's `name` inputs. One input may have several, as in `3 7 12`."""
    text = " ".join(request.form.getlist(name))
    return list(map(int, text.split())) if _NUMBERS.fullmatch(text) else abort(400)
