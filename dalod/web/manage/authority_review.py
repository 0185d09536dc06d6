"""The workbench's page for reviewing the values that link to no entry of an authority."""

from __future__ import annotations

from flask import request
from flask.typing import ResponseReturnValue

from dalod.authority.candidates import LIKELY, LinkCandidate
from dalod.authority.service import ServiceError, reconcile
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store import authorities
from dalod.web.manage.access import blueprint
from dalod.web.manage.authorities import entries_path, linked_inputs, requested_name, show_authority
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import error_message, int_parameter
from dalod.web.manage.staff_store import store
from dalod.workbench.authorities import review
from dalod.workbench.specification.revision import EditRefused

Outside = dict[str, list[LinkCandidate]]
"""The matches that a reconciliation service suggests for each unlinked value, keyed by the value."""


@blueprint.get("/authorities/review")
def review_values() -> str:
    """Show a page of an authority's unlinked values, each with the entries that it may match."""
    return _page(requested_name(), max(1, int_parameter("page")), {}, {}, None)


@blueprint.post("/authorities/review")
def decide_values() -> ResponseReturnValue:
    """Save the user's choices for unlinked values, or ask the reconciliation service for matches.

    Only public values are sent to the service.
    """
    name, page, posted = requested_name(), max(1, int_parameter("page")), request.form
    # A browser posts line ends as CR LF, so they are changed back to match the stored values.
    choices = {
        text.replace("\r\n", "\n"): posted.get(f"choice-{index}", "")
        for index, text in enumerate(posted.getlist("value"))
    }
    allow_private = bool(posted.get("allow_private"))

    def save(job: BackgroundJob) -> JobResult:
        try:
            with job.writing() as change:
                decisions = [(text, choice) for text, choice in choices.items() if choice]
                review.decide(change, job.user, name, decisions, allow_private, job.progress)
        except EditRefused as error:
            refusal = error
            return ResultPage(lambda: (_page(name, page, choices, {}, refusal), 422))
        return Redirect("/authorities/review", authority=name, page=str(page), done="changed")

    def ask(job: BackgroundJob) -> JobResult:
        with job.store.read() as view:
            address, type = review.service_address(view), authorities.get(view, name).type
            unlinked = authorities.unlinked(view, name)
        public = [text for text in choices if text in unlinked and text not in unlinked.private]
        outside: Outside = {}
        failure = None
        try:
            for text, candidates in reconcile(address, public, type) if address and public else ():
                outside[text] = candidates
                job.progress(len(outside), len(public))
        except ServiceError as error:
            failure = error
        return ResultPage(lambda: _page(name, page, choices, outside, failure))

    if posted.get("do") == "ask":
        return run_job(gettext("Ask the reconciliation service"), ask, entries_path(name))
    return run_job(gettext("Save the decisions"), save, entries_path(name))


def _page(name: str, page: int, choices: dict[str, str], outside: Outside, failure: DalodError | None) -> str:
    """Render one page of an authority's unlinked values for review.

    `choices` has the user's unsaved choice for each value, and `outside` has the reconciliation service's
    suggestions. `failure` is an error to display, or None.
    """
    with store().read() as view:
        values, total = review.values_to_review(view, name, page)
        if total and not values:
            page = -(-total // review.PAGE_SIZE)
            values, total = review.values_to_review(view, name, page)
        return show_authority(
            "authority_review",
            view,
            name,
            values=values,
            total=total,
            page=page,
            pages=-(-total // review.PAGE_SIZE),
            choices=choices,
            outside=outside,
            likely=LIKELY,
            service=review.host_of(review.service_address(view)),
            collections={
                context.collection.number: context.collection for context, _ in linked_inputs(view, name)
            },
            problem=failure and error_message(failure),
        )
