"""The workbench's page that starts an authority from the values already entered in a field."""

from __future__ import annotations

from flask import request
from flask.typing import ResponseReturnValue

from dalod.authority.entries import Authority
from dalod.core.messages import Text, gettext
from dalod.web.manage.access import blueprint, needs
from dalod.web.manage.authorities import requested_type
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import SUCCESS_NOTICES, reading, redirect_to, show
from dalod.workbench.authorities import edits, start
from dalod.workbench.authorities.record_facts import describing_fields
from dalod.workbench.authorities.search import EntrySearch
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.revision import EditRefused

_USUAL_NAMES = {"agent": "people", "place": "places", "term": "terms"}
SUCCESS_NOTICES["started"] = gettext("The authority is started, and the field links to it.")


@blueprint.route("/<int:number>/specification/authority", methods=["GET", "POST"])
@needs("specification")
def start_authority(number: int) -> ResponseReturnValue:
    """Ask for a new authority's name, preview its entries, and create it once the preview is confirmed."""
    if not (field := request.args.get("field", "")):
        return redirect_to(f"/{number}/specification")
    given = request.form.to_dict()
    if request.method == "GET":
        return _page(number, field, given, None, None)
    choices = (field, given.get("name", ""), requested_type(), bool(given.get("withheld")))

    def work(job: BackgroundJob) -> JobResult:
        try:
            if given.get("do") != "start":
                with job.store.read() as view:
                    draft, _ = start.drafted(CollectionContext(view, number), *choices, job.progress)
                return ResultPage(lambda: _page(number, field, given, draft, None))
            with job.writing() as change:
                draft, revision = start.drafted(CollectionContext(change, number), *choices, job.progress)
                start.start(change, job.user, draft, revision)
        except EditRefused as error:
            refusal = error.text
            return ResultPage(lambda: (_page(number, field, given, None, refusal), 422))
        return Redirect("/authorities/entries", authority=draft.name, done="started")

    return run_job(gettext("Start an authority"), work, f"/{number}/specification")


def _page(
    number: int, field: str, given: dict[str, str], draft: Authority | None, problem: Text | None
) -> str:
    """Render the page that starts an authority from a field's values.

    `given` has the form's posted answers. `draft` is the authority to preview, or None.
    """
    with reading(number) as context:
        linked = start.starting_field(context, field)
        type = linked.type if linked.type in _USUAL_NAMES else "term"
        described = [each for each, _ in describing_fields(context.mapping, linked)]
        return show(
            "authority_start",
            context,
            field=field,
            given=given or {"name": _USUAL_NAMES[type], "type": type},
            types=edits.TYPES,
            taken=list(dict.fromkeys(str(each.source_label) for each in described if not each.private)),
            left=list(dict.fromkeys(str(each.source_label) for each in described if each.private)),
            draft=draft and EntrySearch(draft.name, "", draft),
            problem=problem,
        )
