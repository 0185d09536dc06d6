"""Read an image request of the IIIF Image API 3: `REGION/SIZE/ROTATION/QUALITY.FORMAT`."""

import re
from fractions import Fraction
from typing import NamedTuple

from dalod.core.messages import Text, gettext

PixelSize = tuple[int, int]
PixelBox = tuple[int, int, int, int]

MEDIA_TYPES = {"jpg": "image/jpeg", "png": "image/png"}
QUALITIES = ("color", "gray", "bitonal")

_WHOLE = "[0-9]{1,9}"
_DECIMAL = r"(?:[0-9]{1,9}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})"
_BAD_REGION = gettext("The region must be full, square, x,y,w,h or pct:x,y,w,h, and overlap the picture.")
_BAD_SIZE = gettext("The size must have a form such as max, 300,200 or pct:50, and be at least one pixel.")
_TOO_LARGE = gettext("The size is larger than the region. Pictures are not enlarged.")
_BAD_ROTATION = gettext("The rotation must be 0, 90, 180 or 270.")
_BAD_NAME = gettext("The quality must be default, color, gray or bitonal, and the format jpg or png.")


class BadImageRequest(Exception):
    """An image request that cannot be answered, with the reason and the HTTP status to send."""

    def __init__(self, reason: Text, status: int = 400) -> None:
        self.reason = reason
        self.status = status


class ImageRequest(NamedTuple):
    """The part of a picture that a client asks for, and the form in which the client wants that part."""

    box: PixelBox
    """The region's left, top, right and bottom edges, in pixels."""
    size: PixelSize
    """The width and height to scale the region to, before rotation. They never exceed the region's."""
    mirrored: bool
    degrees: int
    """The clockwise rotation: 0, 90, 180 or 270."""
    quality: str
    """One of `QUALITIES`."""
    format: str
    """A key of `MEDIA_TYPES`."""


def read_request(full: PixelSize, region: str, size: str, rotation: str, name: str) -> ImageRequest:
    """Read the four segments of a request for a picture of the size `full`, or raise `BadImageRequest`.

    >>> read_request((300, 200), "square", "!50,80", "!90", "default.png")
    ImageRequest(box=(50, 0, 250, 200), size=(50, 50), mirrored=True, degrees=90, quality='color', format='png')
    """
    left, top, right, bottom = box = _box(region, *full)
    scaled = _size(size, right - left, bottom - top)
    turn = re.fullmatch(r"(!?)(0|90|180|270|360)(?:\.0+)?", rotation)
    if not turn:
        raise BadImageRequest(_BAD_ROTATION)
    quality, _, format = name.partition(".")
    quality = "color" if quality == "default" else quality
    if quality not in QUALITIES or format not in MEDIA_TYPES:
        raise BadImageRequest(_BAD_NAME)
    return ImageRequest(box, scaled, bool(turn[1]), int(turn[2]) % 360, quality, format)


def _fitted(size: PixelSize, width: int, height: int) -> PixelSize:
    """Return `size` scaled down, in proportion, to fit within `width` and `height`.

    >>> _fitted((2000, 1500), 400, 400), _fitted((30, 20), 400, 400)
    ((400, 300), (30, 20))
    """
    return _scaled(*size, min(Fraction(width, size[0]), Fraction(height, size[1]), Fraction(1)))


def _box(region: str, width: int, height: int) -> PixelBox:
    """Return (left, top, right, bottom) of a IIIF `region`, clipped to a picture `width` by `height`."""
    if region == "full":
        return 0, 0, width, height
    if region == "square":
        w = h = min(width, height)
        x, y = (width - w) // 2, (height - h) // 2
    elif re.fullmatch(",".join([_WHOLE] * 4), region):
        x, y, w, h = map(int, region.split(","))
    elif re.fullmatch("pct:" + ",".join([_DECIMAL] * 4), region):
        shares = zip(region.removeprefix("pct:").split(","), (width, height) * 2, strict=True)
        x, y, w, h = (round(Fraction(share) * side / 100) for share, side in shares)
    else:
        raise BadImageRequest(_BAD_REGION)
    if not (w and h and x < width and y < height):
        raise BadImageRequest(_BAD_REGION)
    return x, y, min(x + w, width), min(y + h, height)


def _size(text: str, width: int, height: int) -> PixelSize:
    """Return the output size that the IIIF size parameter `text` asks for, such as `max` or `300,`.

    `width` and `height` are the size of the region before scaling.
    """
    size = text.removeprefix("^")
    if size == "max":
        return width, height
    if re.fullmatch("pct:" + _DECIMAL, size):
        scale = Fraction(size.removeprefix("pct:")) / 100
        if min(width, height) * scale < Fraction(1, 2):
            raise BadImageRequest(_BAD_SIZE)
        enlarged, result = scale > 1, _scaled(width, height, scale)
    elif re.fullmatch(f"{_WHOLE},|,{_WHOLE}|!?{_WHOLE},{_WHOLE}", size):
        w, h = (int(side) if side else None for side in size.removeprefix("!").split(","))
        if 0 in (w, h):
            raise BadImageRequest(_BAD_SIZE)
        scales = [Fraction(asked, side) for asked, side in ((w, width), (h, height)) if asked]
        if w and h and size[0] == "!":
            enlarged, result = text[0] == "^" and min(scales) > 1, _fitted((width, height), w, h)
        else:
            enlarged, result = max(scales) > 1, (w, h) if w and h else _scaled(width, height, scales[0])
    else:
        raise BadImageRequest(_BAD_SIZE)
    if enlarged:
        # With ^, the request is valid, but asks for a feature that the service lacks.
        raise BadImageRequest(_TOO_LARGE, 501 if text[0] == "^" else 400)
    return result


def _scaled(width: int, height: int, scale: Fraction) -> PixelSize:
    return max(1, round(width * scale)), max(1, round(height * scale))
