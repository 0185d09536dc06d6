"""The workbench's pages for whole authorities: list, create, search, publish, download and upload them."""

from __future__ import annotations

from flask import abort, make_response, request
from flask.typing import ResponseReturnValue

from dalod.authority.bundled import authority_title
from dalod.authority.entries import Authority, AuthorityType
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store import authorities
from dalod.store.staff_view import StaffView
from dalod.web import renderer
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.jobs import BackgroundJob, Download, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import error_message, int_parameter, redirect_to, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import uploads
from dalod.workbench.authorities import cells, edits, review, workbook
from dalod.workbench.authorities.search import search_of
from dalod.workbench.collection_context import CollectionContext, Missing, editable_collections
from dalod.workbench.form import Input
from dalod.workbench.specification.revision import EditRefused

PAGE_SIZE = 50
_COUNTS_DUPLICATES_UP_TO = 10_000
"""The most entries that an authority can have for its page to count the duplicates automatically.

Finding duplicates is slow, so in a larger authority it is done only when the user asks.
"""
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def requested_name() -> str:
    """Return the authority's name from the request's URL.

    Redirect to the list of authorities if the URL has no name, and raise `Missing` if the name is unknown.
    """
    if not (name := request.args.get("authority", "")):
        abort(make_response(redirect_to("/authorities")))
    with store().read() as view:
        if name not in edits.all_names(view):
            raise Missing
    return name


def requested_type() -> AuthorityType:
    """Return the type of authority that the posted form chooses."""
    return next((each for each in edits.TYPES if each == request.form["type"]), None) or abort(400)


def entries_path(name: str) -> str:
    """Return the URL path of the page that lists an authority's entries, relative to /manage."""
    return renderer.link("/authorities/entries", authority=name).removeprefix(request.script_root)


def linked_inputs(view: StaffView, name: str) -> list[tuple[CollectionContext, Input]]:
    """Return each form input that links to the authority `name`, with its collection."""
    contexts = (CollectionContext(view, each.number) for each in editable_collections(view))
    return [
        (context, input)
        for context in contexts
        for input in context.form.inputs.values()
        if input.type_field.authority == name
    ]


def show_authority(template: str, view: StaffView, name: str, **values: object) -> str:
    """Render a page about the authority `name`, adding the template values common to authority pages."""
    search = search_of(view, name)
    return show(
        template,
        None,
        authority=search.authority,
        about=search.about,
        is_bundled=authorities.is_bundled(view, name),
        types=edits.TYPES,
        title_of=authority_title,
        heading=cells.heading,
        to=lambda path, /, **more: renderer.link(
            f"/manage/authorities/{path}", authority=name, **{key: str(more[key]) for key in more}
        ),
        **values,
    )


@blueprint.get("/authorities")
def authority_list() -> str:
    """Show the list of authorities, including the store's own and those bundled with dalod."""
    return _list_page(None)


@blueprint.post("/authorities/new")
@needs("specification")
def new_authority() -> ResponseReturnValue:
    """Create an empty authority."""
    try:
        with writing() as change:
            name = edits.checked_new_name(change, request.form["name"])
            authorities.create(change, user().name, Authority(name, requested_type(), {}))
    except EditRefused as refusal:
        return _list_page(error_message(refusal)), 422
    return redirect_to("/authorities/entries", authority=name, done="changed")


@blueprint.post("/authorities/service")
@needs("site")
def set_service() -> ResponseReturnValue:
    """Save the URL of the reconciliation service that suggests matches for unlinked values."""
    try:
        with writing() as change:
            review.set_service_address(change, user().name, request.form["address"].strip())
    except EditRefused as refusal:
        return _list_page(error_message(refusal)), 422
    return redirect_to("/authorities", done="changed")


@blueprint.get("/authorities/entries")
def authority_entries() -> str:
    """Show a page of an authority's entries that match a search, or of its possible duplicates."""
    name, is_duplicates = requested_name(), bool(request.args.get("duplicates"))
    with store().read() as view:
        search = search_of(view, name)
        is_counted = is_duplicates or len(search.authority.entries) <= _COUNTS_DUPLICATES_UP_TO
        duplicates = search.duplicates if is_counted and not authorities.is_bundled(view, name) else []
        found = duplicates if is_duplicates else search.find(request.args.get("q", ""))
        pages = -(-len(found) // PAGE_SIZE)
        page = max(1, min(int_parameter("page"), pages))
        return show_authority(
            "authority_entries",
            view,
            name,
            found=found[(page - 1) * PAGE_SIZE :][:PAGE_SIZE],
            page=page,
            pages=pages,
            query=request.args.get("q", ""),
            is_duplicates=is_duplicates,
            duplicates=len(duplicates) if is_counted else None,
            usage=authorities.usage(view, name),
            unlinked=len(authorities.unlinked(view, name)),
            inputs=linked_inputs(view, name),
            limits=uploads,
        )


@blueprint.post("/authorities/public")
@needs("specification")
def publish_authority() -> ResponseReturnValue:
    """Publish all of an authority's entries, or only those that public records use."""
    name = requested_name()
    with writing() as change:
        authorities.set_public(change, user().name, name, bool(request.form.get("public")))
    return redirect_to("/authorities/entries", authority=name, done="changed")


@blueprint.get("/authorities/download.xlsx")
def download_authority() -> ResponseReturnValue:
    """Send an authority as a workbook, with its private notes."""
    name, language = requested_name(), renderer.language()

    def work(job: BackgroundJob) -> JobResult:
        path = job.folder / "authority.xlsx"
        with job.store.read() as view, path.open("wb") as out:
            workbook.write_workbook(out, authorities.get(view, name), language)
        return Download(path, f"{name}.xlsx", _XLSX)

    return run_job(gettext("Download as Excel"), work, entries_path(name))


@blueprint.post("/authorities/upload")
@needs("specification")
def upload_authority() -> ResponseReturnValue:
    """Preview the changes that an uploaded table makes to an authority, or save them once confirmed."""
    name, file, seen = requested_name(), request.files.get("file"), request.form.get("version")
    token = (
        uploads.save(store(), file.filename, file.stream)
        if file and file.filename
        else request.form["upload"]
    )
    path = uploads.path_of(store(), token)

    def work(job: BackgroundJob) -> JobResult:
        rows = uploads.run_isolated(path, "table", list(workbook.KEY_OF_HEADING))
        if seen:
            with job.writing() as change:
                if authorities.version(change, name) == seen:
                    plan = workbook.plan_upload(change, authorities.get(change, name), rows)
                    authorities.save_entries(
                        change, job.user, name, [*plan.edited, *plan.added], job.progress
                    )
                    return Redirect("/authorities/entries", authority=name, done="imported")
        return ResultPage(lambda: _upload_preview(name, token, rows, is_stale=bool(seen)))

    return run_job(gettext("Upload entries"), work, entries_path(name))


def _upload_preview(
    name: str, token: str, rows: list[workbook.UploadedRow], is_stale: bool
) -> ResponseReturnValue:
    """Render the preview of an upload. `is_stale` means that the authority changed after an earlier preview."""
    with store().read() as view:
        authority = authorities.get(view, name)
        try:
            plan = workbook.plan_upload(view, authority, rows)
        except DalodError as error:
            return show_authority(
                "authority_upload", view, name, plan=None, problem=error_message(error)
            ), 422
        page = show_authority(
            "authority_upload",
            view,
            name,
            plan=plan,
            problem=edits.CHANGED if is_stale else None,
            upload=token,
            version=authorities.version(view, name),
            usage=authorities.usage(view, name),
            cells_of=cells.cells_of,
        )
        return page, 409 if is_stale else 200


def _list_page(problem: str | None) -> str:
    """Render the list of authorities, with `problem` as its error message."""
    with store().read() as view:
        lists = [
            (
                authorities.get(view, name),
                authorities.is_bundled(view, name),
                len(authorities.unlinked(view, name)),
            )
            for name in edits.all_names(view)
        ]
        service = request.form.get("address", review.service_address(view)) if user().may("site") else None
    return show(
        "authorities",
        lists=lists,
        types=edits.TYPES,
        title_of=authority_title,
        service=service,
        given=request.form,
        problem=problem,
    )
