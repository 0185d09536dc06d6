"""Send a picture's thumbnail or its original to the staff, even if it is restricted or its record withheld."""

from mimetypes import guess_extension, guess_type
from pathlib import PureWindowsPath

from flask import Response, send_file

from dalod.store.images import pictures
from dalod.store.images.pictures import StaffPicture
from dalod.web.manage.access import blueprint
from dalod.web.manage.page_helpers import reading
from dalod.web.manage.staff_store import store
from dalod.workbench.collection_context import Missing


@blueprint.get("/<int:number>/pictures/<token>/thumbnail")
def picture_thumbnail(number: int, token: str) -> Response:
    """Send a picture as a small JPEG."""
    response = send_file(pictures.thumbnail_path(store().folder, _picture(number, token)), "image/jpeg")
    response.headers["Cache-Control"] = "no-store"
    return response


@blueprint.get("/<int:number>/pictures/<token>/original")
def picture_original(number: int, token: str) -> Response:
    """Send a picture's original file as a download, under the name that it was uploaded with."""
    picture = _picture(number, token)
    name = "".join(filter(str.isprintable, PureWindowsPath(picture.file_name).name)) or token
    if not guess_type(name)[0]:
        name += guess_extension(picture.media_type) or ""
    path = pictures.original_path(store().folder, picture)
    response = send_file(path, picture.media_type, as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response


def _picture(number: int, token: str) -> StaffPicture:
    """Return a collection's picture. Raise `Missing` if there is no such picture, or its original is lost."""
    with reading(number) as context:
        picture = pictures.picture_with_token(context.view, context.collection, token)
    if picture is None or not pictures.original_path(store().folder, picture).is_file():
        raise Missing
    return picture
