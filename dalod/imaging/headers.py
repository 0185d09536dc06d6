"""Open an image file and check its header, before any memory is spent on its pixels."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from PIL import ExifTags, Image, TiffImagePlugin, UnidentifiedImageError

from dalod.core.messages import gettext
from dalod.core.silence_warnings import silenced
from dalod.imaging.formats import CAMERA_RAW, MEDIA_TYPES, ImageRefused, conversion_advice

MAX_PIXELS = 160_000_000
"""The most pixels that an image may have. The largest studio cameras make 151 million."""
_MAX_SIDE = 200_000
_MAX_MEGABYTES = 2000
# Pillow reads the whole of a WebP file as it opens it.
_MAX_WEBP_MEGABYTES = 100
_TAG = ExifTags.Base

_EMPTY = gettext("This file is empty. Copy it again from where it came from.")
_UNREADABLE = gettext(
    "This file cannot be read ({reason}). Check that it is there, and that you may open it."
)
_NO_IMAGE = gettext(
    "This file is not an image that dalod can read, whatever its name says. Save it again as JPEG, PNG or TIFF."
)
_DAMAGED = gettext(
    "This image is damaged or incomplete. Copy it again, or open it and save it again as JPEG, PNG or TIFF."
)
_TOO_MANY_PIXELS = gettext(
    "This image is too large. Save a smaller copy, of at most {megapixels} megapixels and {side} pixels a side."
).format(megapixels=MAX_PIXELS // 1_000_000, side=f"{_MAX_SIDE:,}")
_TOO_MANY_BYTES = gettext("This file is larger than {megabytes} MB. Save a smaller copy, such as a JPEG.")
_NO_MEMORY = gettext("The computer has too little free memory for this image. Save a smaller copy.")


class ImageFacts(NamedTuple):
    """An image's media type, and its size in pixels once it is turned upright."""

    media_type: str
    width: int
    height: int


def examine(path: Path) -> ImageFacts:
    """Return an image file's media type and upright size, or raise `ImageRefused` if the file cannot be used.

    Only the header is read, so damage to the pixels is not detected.
    """
    with open_image(path) as image:
        # Pillow names a JPEG that holds further images, as phones write it, MPO.
        return ImageFacts(MEDIA_TYPES.get(image.format or "", "image/jpeg"), *upright_size(image))


@contextmanager
def open_image(path: Path) -> Iterator[Image.Image]:
    """Yield the first page of an image file, not yet decoded.

    Raises `ImageRefused` if the file is unreadable, too large or in an unsupported format, or if decoding
    fails within the `with` block.
    """
    try:
        file = path.open("rb")
    except OSError as error:
        raise ImageRefused(_UNREADABLE.format(reason=error.strerror), path.name) from None
    with file, silenced("PIL.TiffImagePlugin"):
        try:
            _check_file(file, path.name)
            with closing(Image.open(file, formats=list(MEDIA_TYPES))) as image:
                _check_header(image, path.name)
                yield image
        except ImageRefused:
            raise
        # Decoders raise errors of many classes for a damaged file.
        except Exception as error:
            reasons = {
                UnidentifiedImageError: _NO_IMAGE,
                Image.DecompressionBombError: _TOO_MANY_PIXELS,
                MemoryError: _NO_MEMORY,
            }
            raise ImageRefused(reasons.get(type(error), _DAMAGED), path.name) from None


def orientation(image: Image.Image) -> int:
    """Return the EXIF orientation in an image's header, from 1 (upright) to 8. Damaged EXIF data gives 1."""
    with suppress(Exception):
        # A PNG's own `getexif` would decode the whole image.
        if (value := Image.Image.getexif(image).get(_TAG.Orientation, 1)) in range(1, 9):
            return int(value)
    return 1


def upright_size(image: Image.Image) -> tuple[int, int]:
    """Return an image's width and height after its EXIF rotation. Call this before the image is decoded."""
    width, height = image.size
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        # Only some versions of Pillow apply the orientation to a TIFF's `size`.
        width, height = image.tag_v2[_TAG.ImageWidth], image.tag_v2[_TAG.ImageLength]
    return (height, width) if orientation(image) > 4 else (width, height)


def _check_file(file: BinaryIO, name: str) -> None:
    """Raise `ImageRefused` if a file is empty, is HEIC or camera raw, or has too many bytes."""
    start = file.read(16)
    file.seek(0)
    if not start:
        raise ImageRefused(_EMPTY, name)
    if advice := conversion_advice(name, start):
        raise ImageRefused(advice, name)
    megabytes = _MAX_WEBP_MEGABYTES if start.startswith(b"RIFF") else _MAX_MEGABYTES
    if os.fstat(file.fileno()).st_size > megabytes * 1_000_000:
        raise ImageRefused(_TOO_MANY_BYTES.format(megabytes=megabytes), name)


def _check_header(image: Image.Image, name: str) -> None:
    """Raise `ImageRefused` if an image has too many pixels, or is a camera's raw file in TIFF form."""
    if image.width * image.height > MAX_PIXELS or max(image.size) > _MAX_SIDE:
        raise ImageRefused(_TOO_MANY_PIXELS, name)
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        tags = image.tag_v2
        # Pillow would read the raw file's small preview as if it were the photograph.
        if _TAG.DNGVersion in tags or (tags.get(_TAG.NewSubfileType) == 1 and _TAG.SubIFDs in tags):
            raise ImageRefused(CAMERA_RAW, name)
