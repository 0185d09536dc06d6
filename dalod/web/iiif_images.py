"""The IIIF Image API 3 service of each public picture, at compliance level 2."""

from hashlib import blake2b

from flask import Blueprint, Response, abort, redirect, request
from flask.typing import ResponseReturnValue

from dalod.imaging import cut
from dalod.store.images.public_pictures import Picture, picture_with_token
from dalod.web.iiif_request import MEDIA_TYPES, QUALITIES, BadImageRequest, ImageRequest, read_request
from dalod.web.iri_routes import at_requested_path, iiif_document, open_to_viewers
from dalod.web.picture_addresses import PREFIX, service_path, thumbnail_path, url_of
from dalod.web.renderer import language
from dalod.web.store_access import public_store, reading

blueprint = Blueprint("iiif", __name__)
blueprint.after_request(open_to_viewers)

_TILE_SIDE = 512
_PROFILE_LINK = '<http://iiif.io/api/image/3/level2.json>;rel="profile"'


@blueprint.get(PREFIX + "<path:path>")
def service(path: str) -> ResponseReturnValue:
    """Answer a IIIF Image API request. `path` is a picture's token, followed by the rest of the URL path."""
    token, *segments = path.split("/")
    with reading() as view:
        picture = picture_with_token(view, token)
    if picture is None:
        # A collection can have any name, so the path may be that of an item.
        return at_requested_path()
    if segments in ([], [""]):
        return redirect(url_of(service_path(token)) + "/info.json", 303)
    if segments == ["info.json"]:
        return iiif_document(_information(picture))
    if len(segments) != 4:
        abort(404)
    asked = read_request((picture.width, picture.height), *segments)
    if PREFIX + path == thumbnail_path(token):
        # The stored thumbnail may have been rounded to another pixel.
        asked = asked._replace(size=(picture.thumbnail_width, picture.thumbnail_height))
    return _image_response(picture, asked)


@blueprint.errorhandler(BadImageRequest)
def refusal(error: BadImageRequest) -> Response:
    """Say in plain text why an image request cannot be answered."""
    return Response(error.reason.say(language()) + "\n", error.status, mimetype="text/plain")


def _information(picture: Picture) -> dict[str, object]:
    """Return a picture's info.json, which gives the size of the public copy and never of the original."""
    width, height = picture.width, picture.height
    factors = [1]
    while max(width, height) > factors[-1] * _TILE_SIDE:
        factors.append(factors[-1] * 2)
    sizes = sorted({(picture.thumbnail_width, picture.thumbnail_height), (width, height)})
    return {
        "@context": "http://iiif.io/api/image/3/context.json",
        "id": url_of(service_path(picture.token)),
        "type": "ImageService3",
        "protocol": "http://iiif.io/api/image",
        "profile": "level2",
        "width": width,
        "height": height,
        "sizes": [{"width": w, "height": h} for w, h in sizes],
        "tiles": [{"width": _TILE_SIDE, "height": _TILE_SIDE, "scaleFactors": factors}],
        "extraQualities": QUALITIES,
        "extraFeatures": ["mirroring", "profileLinkHeader"],
    }


def _image_response(picture: Picture, asked: ImageRequest) -> Response:
    """Serve the requested image, or answer 304 without making the image if the client has it already."""
    tag = blake2b(repr((picture, asked)).encode(), digest_size=12).hexdigest()
    known = request.if_none_match.contains_weak(tag)
    response = (
        Response(status=304)
        if known
        else Response(_image(picture, asked), mimetype=MEDIA_TYPES[asked.format])
    )
    response.set_etag(tag)
    response.headers["Link"] = _PROFILE_LINK
    return response


def _image(picture: Picture, asked: ImageRequest) -> bytes:
    """Return the bytes of the requested image.

    A request for the thumbnail or the whole picture gets a stored JPEG. Any other image is made from the
    large JPEG.
    """
    store, full = public_store(), (picture.width, picture.height)
    whole = ImageRequest((0, 0, *full), full, False, 0, "color", "jpg")
    if asked == whole._replace(size=(picture.thumbnail_width, picture.thumbnail_height)):
        return store.picture_file(picture, "thumbnail").read_bytes()
    large = store.picture_file(picture, "large")
    if asked == whole:
        return large.read_bytes()
    return cut(large, asked.box, asked.size, asked.degrees, asked.mirrored, asked.quality, asked.format)
