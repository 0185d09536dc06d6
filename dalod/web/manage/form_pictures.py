"""Receive the pictures that a user adds in a record's form, and serve their thumbnails."""

from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

from flask import Response, request, send_file
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.imaging import ImageRefused, needs_conversion
from dalod.store import scratch
from dalod.store.failures import reporting_failures
from dalod.store.images.derived import derivative
from dalod.store.images.files import derivative_sides
from dalod.store.images.ingest import ingest
from dalod.web import renderer
from dalod.web.manage.access import blueprint, takes_pictures
from dalod.web.manage.page_helpers import error_message, reading, show
from dalod.web.manage.staff_store import store
from dalod.workbench import form_pictures
from dalod.workbench.collection_context import Missing
from dalod.workbench.form_pictures import FormPicture


@blueprint.post("/<int:number>/images")
@takes_pictures
def add_image(number: int) -> ResponseReturnValue:
    """Put one posted image in the store, without attaching it to any record.

    The JSON answer has the HTML of the picture's `row` for the form, or the `problem` with the file.
    """
    file, folder = request.files["file"], store().folder
    name = PureWindowsPath(file.filename or "")
    with reading(number) as context:
        size = context.collection.image_size
    try:
        with reporting_failures(folder), TemporaryDirectory(dir=scratch.folder(store())) as temporary:
            # Some camera raw files can be told from a TIFF only by their ending.
            path = Path(temporary, "image" + (name.suffix if needs_conversion(name.name) else ""))
            file.save(path)
            (image,) = ingest(folder, [path], size, jobs=1)
    except DalodError as error:
        return {"problem": error_message(error)}, 500
    if isinstance(image, ImageRefused):
        return {"problem": image.text.say(renderer.language())}, 422
    with reading(number) as context:
        picture, reason = FormPicture(image.digest, name.name), form_pictures.rule_reason(context)
        return {"row": show("form_picture", context, picture=picture, by_rule=(), rule_reason=reason)}


@blueprint.get("/<int:number>/images/<digest>")
def image_thumbnail(number: int, digest: str) -> Response:
    """Send the thumbnail of an image in the store, which need not be attached to a record yet."""
    folder = store().folder.absolute()
    with reading(number) as context:
        size = context.collection.image_size
    if (image := form_pictures.uploaded_image(folder, digest)) is None:
        raise Missing
    _, side = derivative_sides(image.width, image.height, size)
    response = send_file(derivative(folder, digest, side), "image/jpeg")
    response.headers["Cache-Control"] = "private, no-cache"
    return response
