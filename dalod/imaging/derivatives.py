"""Make derivatives: smaller JPEG copies of an image, upright, in sRGB and without any of its metadata."""

import io
from collections.abc import Iterable
from pathlib import Path

from PIL import Image

from dalod.imaging.colour import eight_bit, in_srgb
from dalod.imaging.formats import ImageRefused
from dalod.imaging.headers import open_image, orientation, upright_size
from dalod.imaging.memory import DECODING

ICON_SIZE = 128
JPEG_QUALITY = 88
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
"""The step that turns an image upright, by its EXIF orientation."""
_BYTES_A_PIXEL = {"JPEG2000": 24, "WEBP": 20}
"""The bytes per pixel that decoding takes, for the formats whose libraries keep copies of the image."""
_USUAL_BYTES_A_PIXEL = 10


def fitted(width: int, height: int, longest: int) -> tuple[int, int]:
    """Return an image's width and height when it is reduced so that no side exceeds `longest`.

    >>> fitted(4000, 3000, 2000), fitted(300, 200, 2000), fitted(9000, 1, 400)
    ((2000, 1500), (300, 200), (400, 1))
    """
    scale = min(1, longest / max(width, height))
    return max(1, round(width * scale)), max(1, round(height * scale))


def make_derivatives(path: Path, sizes: Iterable[int]) -> dict[int, bytes]:
    """Return JPEG copies of an image file, keyed by size. Each of `sizes` is a longest side in pixels.

    The image is never enlarged. Raises `ImageRefused` if it cannot be decoded to its end.
    """
    sizes = sorted(set(sizes), reverse=True)
    with open_image(path) as opened, DECODING.reserve(_memory_needed(opened, sizes[0])):
        width, height = upright_size(opened)
        image = _reduced(opened, sizes[0])
        made = {size: _jpeg(_resized(image, fitted(width, height, size))) for size in sizes}
        # The pixels are freed before their memory is offered to another thread.
        opened.close()
        image.close()
    return made


def make_icon(path: str | Path | None) -> bytes | None:
    """Return the image at `path` as a derivative of at most 128×128 pixels, or None if it cannot be read."""
    try:
        return None if path is None else make_derivatives(Path(path), [ICON_SIZE])[ICON_SIZE]
    except ImageRefused:
        return None


def _memory_needed(image: Image.Image, longest: int) -> int:
    """Estimate the peak bytes needed to decode an image and reduce its longest side to `longest`."""
    width, height = fitted(*image.size, longest)
    each = _BYTES_A_PIXEL.get(image.format or "", _USUAL_BYTES_A_PIXEL)
    return image.width * image.height * each + width * height * _USUAL_BYTES_A_PIXEL


def _reduced(opened: Image.Image, longest: int) -> Image.Image:
    """Decode an image, and return it upright, in sRGB, and with no side longer than `longest`."""
    # Pillow turns a TIFF upright as it decodes it.
    turn = None if opened.format == "TIFF" else _TURNS.get(orientation(opened))
    size = fitted(*(upright_size(opened) if opened.format == "TIFF" else opened.size), longest)
    # A JPEG can be decoded at a half, a quarter or an eighth of its size, which is much faster.
    drafted = opened.draft(None, size)
    opened.load()
    profile = opened.info.get("icc_profile")
    image = in_srgb(_resized(eight_bit(opened), size, drafted[1] if drafted else None), profile)
    return image if turn is None else image.transpose(turn)


def _resized(
    image: Image.Image, size: tuple[int, int], box: tuple[float, float, float, float] | None = None
) -> Image.Image:
    return image if image.size == size else image.resize(size, Image.Resampling.LANCZOS, box, reducing_gap=2)


def _jpeg(image: Image.Image) -> bytes:
    # Pillow would copy a comment, and in some versions XMP, from `info`.
    image.info = {}
    out = io.BytesIO()
    image.save(out, "JPEG", quality=JPEG_QUALITY)
    return out.getvalue()
