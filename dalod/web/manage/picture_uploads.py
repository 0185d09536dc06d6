"""Upload many pictures at once, preview which records they match, and attach them."""

from __future__ import annotations

import secrets
from functools import partial

from flask import Response, request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.imaging import ImageRefused
from dalod.store.images.bulk import Arrival, attach_all
from dalod.store.images.ingest import ingest
from dalod.web.manage.access import blueprint, takes_pictures
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import (
    SUCCESS_NOTICES,
    error_message,
    int_parameter,
    reading,
    redirect_to,
    show,
)
from dalod.web.manage.staff_store import store
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.picture_plan import PicturePlan
from dalod.workbench.picture_uploads import PictureUpload, file_key, remove_expired
from dalod.workbench.specification.revision import EditRefused

_SHOWN = 100
_STALE = gettext("The records changed after the preview, so nothing was attached. Look at the preview again.")
SUCCESS_NOTICES.update({"attached": gettext("The pictures are attached.")})


@blueprint.get("/<int:number>/pictures")
def pictures_page(number: int, **values: object) -> str:
    """Show the form that uploads pictures, and the records that have none."""
    remove_expired(store())
    with reading(number) as context:
        plan = PicturePlan(context, [])
        return _show("pictures", context, plan, upload=secrets.token_hex(16), **values)


@blueprint.post("/<int:number>/pictures")
@takes_pictures
def upload_pictures(number: int) -> ResponseReturnValue:
    """Save the posted picture files, check the whole upload, and redirect to its preview.

    The upload also includes any files that the browser sent earlier in pieces.
    """
    upload = _upload(number, request.form.get("upload") or secrets.token_hex(16))
    for file in (*request.files.getlist("folder"), *request.files.getlist("files")):
        upload.receive(file.filename or "", file.stream)
    if upload.is_empty:
        problem = gettext("No file was uploaded. Choose a folder, some pictures or a zip.")
        return pictures_page(number, problem=problem), 422

    def check(job: BackgroundJob) -> JobResult:
        upload.check(job.progress)
        return Redirect(f"/{number}/pictures/uploads/{upload.token}")

    return run_job(gettext("Checking the pictures"), check, f"/{number}/pictures")


@blueprint.post("/<int:number>/pictures/uploads/<token>/pieces")
def receive_piece(number: int, token: str) -> ResponseReturnValue:
    """Save one piece of a file. The JSON answer says whether the file's other pieces are wanted."""
    upload, piece = _upload(number, token), request.files["piece"]
    try:
        return {"wanted": upload.receive(request.form["name"], piece.stream, int_parameter("offset"))}
    except DalodError as error:
        return {"problem": error_message(error)}, 422


@blueprint.get("/<int:number>/pictures/uploads/<token>")
def preview_pictures(number: int, token: str) -> str:
    """Show which uploaded pictures match which records, and which would be left out."""
    images, refused = _upload(number, token).contents()
    with reading(number) as context:
        plan = PicturePlan(context, images)
        return _show("pictures_preview", context, plan, upload=token, refused=refused, file_key=file_key)


@blueprint.get("/<int:number>/pictures/uploads/<token>/<key>.jpg")
def uploaded_icon(number: int, token: str, key: str) -> Response:
    """Send the small copy of an uploaded picture."""
    return Response(PictureUpload(store(), number, token).icon(key), mimetype="image/jpeg")


@blueprint.post("/<int:number>/pictures/uploads/<token>")
def confirm_pictures(number: int, token: str) -> ResponseReturnValue:
    """Attach an upload's pictures as its preview showed, or discard the upload."""
    upload = _upload(number, token)
    if "discard" in request.form:
        upload.discard()
        return redirect_to(f"/{number}/pictures")
    work = partial(_attach, number, upload, upload.contents()[0], request.form.get("mark", ""))
    return run_job(gettext("Attaching the pictures"), work, f"/{number}/pictures/uploads/{token}")


def _attach(
    number: int, upload: PictureUpload, images: list[str], mark: str, job: BackgroundJob
) -> JobResult:
    """Attach an upload's `images` to the records that they match.

    Raise `EditRefused` if the matches no longer have the fingerprint `mark` that they had in the preview.
    """

    def planned(context: CollectionContext) -> PicturePlan:
        plan = PicturePlan(context, images)
        if plan.fingerprint != mark:
            raise EditRefused(_STALE)
        return plan

    with job.store.read() as view:
        context = CollectionContext(view, number)
        size, matched = context.collection.image_size, planned(context).matching.matched
    # The derivatives are made before the store is locked, so that colleagues can go on saving.
    names = list(dict.fromkeys(match.path for matches in matched.values() for match in matches))
    ready, refused = {}, {}
    results = ingest(job.store.folder, map(upload.path_of, names), size)
    for done, (name, image) in enumerate(zip(names, results, strict=True), 1):
        if isinstance(image, ImageRefused):
            refused[name] = image.text
        else:
            ready[name] = image
        job.progress(done, len(names))
    arrivals = {
        serial: [Arrival(ready[path], path, caption) for path, caption in matches if path in ready]
        for serial, matches in matched.items()
    }
    with job.writing() as change:
        context = CollectionContext(change, number)
        planned(context)
        attach_all(change, context.collection, arrivals, job.user)
    upload.discard()
    if refused:
        return ResultPage(partial(pictures_page, number, refused=refused))
    return Redirect(f"/{number}/pictures", done="attached")


def _upload(number: int, token: str) -> PictureUpload:
    """Return the upload with this token, or raise `Missing` if there is no collection with this number."""
    with reading(number):
        return PictureUpload(store(), number, token)


def _show(template: str, context: CollectionContext, plan: PicturePlan, **values: object) -> str:
    return show(
        template,
        context,
        plan=plan,
        title_of=lambda serial: context.form.title_of(context.record(serial).values),
        shown=int_parameter("show") or _SHOWN,
        **values,
    )
