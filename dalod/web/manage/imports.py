"""Import a file into a collection, and download its records or its empty template as a workbook."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import partial

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.run.options import RunOptions
from dalod.store.source_values import differing, texts
from dalod.web import renderer
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.jobs import SMALL_JOB, BackgroundJob, Download, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import (
    SUCCESS_NOTICES,
    download,
    error_message,
    int_parameter,
    reading,
    redirect_to,
    show,
)
from dalod.web.manage.record_form import fault_message
from dalod.web.manage.search import found_serials
from dalod.web.manage.staff_store import store
from dalod.workbench import import_plan, import_planner, import_previews, uploads
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.import_previews import ImportPreview, Upload
from dalod.workbench.specification.revision import EditRefused
from dalod.write.spreadsheet import XLSX

_ENCODINGS = ("utf-8", "big5", "gb18030", "shift_jis", "windows-1252")
_SHOWN = 100
_STALE = gettext(
    "The collection changed after the preview, so nothing was imported. This is how it stands now."
)
SUCCESS_NOTICES.update({"nothing-imported": gettext("Nothing was changed.")})


@blueprint.get("/<int:number>/template.xlsx")
def template(number: int) -> ResponseReturnValue:
    """Send the collection's empty Excel template as a download."""
    from dalod.workbench.excel_template import form_template

    with reading(number) as context:
        return download(
            form_template(context.form, renderer.language()), f"{context.collection.name}.xlsx", XLSX
        )


@blueprint.route("/<int:number>/import", methods=["GET", "POST"])
def upload(number: int) -> ResponseReturnValue:
    """Show the import page, or save the posted file and redirect to its preview."""
    with reading(number) as context:
        if token := _save_upload():
            return redirect_to(f"/{number}/import/{token}", clear=request.form.get("clear", ""))
        return show("import", context, limits=uploads)


@blueprint.get("/<int:number>/download.xlsx")
def download_records(number: int) -> ResponseReturnValue:
    """Send a workbook of the records that match the request's search, for editing and uploading again."""
    from dalod.workbench.record_download import write_workbook

    with reading(number) as context:
        serials, name, language = found_serials(context), context.collection.name, renderer.language()

    def work(job: BackgroundJob) -> JobResult:
        path = job.folder / "records.xlsx"
        with job.store.read() as view, path.open("wb") as out:
            write_workbook(out, CollectionContext(view, number), serials, language, job.progress)
        return Download(path, f"{name}.xlsx", XLSX)

    return run_job(gettext("Download the records as Excel"), work, f"/{number}")


@blueprint.route("/<int:number>/import/<token>", methods=["GET", "POST"])
def preview(number: int, token: str) -> ResponseReturnValue:
    """Show what importing an upload would do, or import it when the preview is confirmed."""
    path, given = uploads.path_of(store(), token), request.args.to_dict()
    upload = Upload(path, number, user().name, _reading_options(), bool(given.get("clear")))
    with reading(number) as context:
        kept = import_previews.find(upload, context.mapping_number)
        # The preview that a job has just made is shown even if a colleague has saved a record since.
        is_ready = kept and (
            given.pop("planned", "") == kept.plan.fingerprint() or kept.plan.is_current(context)
        )
    if request.method == "POST":
        ticked = {int(each) for each in request.form.getlist("overwrite") if re.fullmatch("[0-9]{1,9}", each)}
        overwrite = range(uploads.MAX_RECORDS) if "overwrite_all" in request.form else ticked
        work = partial(
            _confirm, upload, given, request.form.get("mark", ""), "hold" in request.form, overwrite
        )
        return run_job(gettext("Import"), work, f"/{number}/import")
    if is_ready:
        return _preview_page(upload, given, kept)
    return run_job(gettext("Import preview"), partial(_prepare, upload, given), f"/{number}/import")


def _prepare(upload: Upload, given: dict[str, str], job: BackgroundJob) -> JobResult:
    """Read an uploaded file, plan its import, and return the preview page or a redirect to that page.

    `given` has the query parameters of the preview's URL.
    """
    try:
        with job.store.read() as view:
            made = _planned(job, CollectionContext(view, upload.collection), upload)
    except DalodError as error:
        return ResultPage(partial(_preview_page, upload, given, None, error))
    if len(made.contents.rows) > SMALL_JOB:
        # Redirect to the preview's own URL, so that reloading it picks up a changed specification.
        return Redirect(_address(upload), **given | {"planned": made.plan.fingerprint()})
    return ResultPage(partial(_preview_page, upload, given, made))


def _planned(job: BackgroundJob, context: CollectionContext, upload: Upload) -> ImportPreview:
    """Return an up-to-date import preview for an upload, reusing the cached work that is still valid."""
    kept = import_previews.find(upload, context.mapping_number)
    if kept and kept.plan.is_current(context):
        return kept
    job.stage = gettext("Reading the file")
    counted = partial(job.progress, total=0)
    contents = kept.contents if kept else import_plan.read(context, upload.path, upload.options, counted)
    job.stage = gettext("Checking the records")
    plan = import_planner.plan(context, upload.user, contents, upload.clear, job.progress)
    return import_previews.keep(ImportPreview(upload, contents, plan))


def _confirm(
    upload: Upload,
    given: dict[str, str],
    mark: str,
    hold: bool,
    overwrite: Container[int],
    job: BackgroundJob,
) -> JobResult:
    """Import an upload, provided that its plan still has the hash `mark` that it had in the preview.

    Otherwise return a new preview.
    """
    with job.store.read() as view:
        # Reading the file can be slow, so it is done before other writers are locked out.
        if not import_previews.find(
            upload, (context := CollectionContext(view, upload.collection)).mapping_number
        ):
            _planned(job, context, upload)
    with job.writing() as change:
        context = CollectionContext(change, upload.collection)
        made = _planned(job, context, upload)
        if made.plan.fingerprint() != mark:
            return ResultPage(partial(_preview_page, upload, given, made, EditRefused(_STALE)))
        job.stage = gettext("Saving the records")
        file = upload.path.name
        operation = import_plan.apply(
            change, context, job.user, made.plan, file, job.progress, hold, overwrite
        )
    import_previews.forget(upload.path)
    uploads.discard(job.store, upload.path.parent.name)
    return Redirect(f"/{upload.collection}", done="imported" if operation else "nothing-imported")


def _preview_page(
    upload: Upload, given: dict[str, str], made: ImportPreview | None, error: DalodError | None = None
) -> ResponseReturnValue:
    with reading(upload.collection) as context:
        page = show(
            "import_preview",
            context,
            problem=error and error_message(error),
            file=upload.path.name,
            address="/manage" + _address(upload),
            contents=made and made.contents,
            public_fields=context.form.public_fields,
            plan=made and made.plan,
            shown=int_parameter("show") or _SHOWN,
            given={
                name: given.get(name, "") for name in ("clear", "sheet", "header", "encoding", "all_rows")
            },
            encodings=_ENCODINGS,
            differing=differing,
            texts=texts,
            fault_message=fault_message,
        )
        return page, 422 if error else 200


def _address(upload: Upload) -> str:
    """Return the path of an upload's preview, under /manage."""
    return f"/{upload.collection}/import/{upload.path.parent.name}"


def _save_upload() -> str:
    """Save the request's uploaded file, and return the upload's token, or '' if there is no file."""
    file = request.files.get("file")
    return uploads.save(store(), file.filename, file.stream) if file and file.filename else ""


def _reading_parameters() -> dict[str, str]:
    return {name: request.values.get(name, "").strip() for name in ("sheet", "header", "encoding")}


def _reading_options() -> RunOptions:
    given = _reading_parameters()
    encoding = given["encoding"] if given["encoding"] in _ENCODINGS else None
    return {
        "sheet": given["sheet"] or None,
        "header": int_parameter("header") or None,
        "encoding": encoding,
        "all_rows": bool(request.values.get("all_rows")),
    }
