"""Crop, scale and rotate a derivative (the public JPEG copy of an image), for the IIIF Image API."""

import io
import threading
from pathlib import Path

from PIL import Image, ImageOps

from dalod.imaging.derivatives import JPEG_QUALITY
from dalod.imaging.memory import DECODING

_FORMATS = {"jpg": "JPEG", "png": "PNG", "webp": "WEBP", "gif": "GIF", "tif": "TIFF"}
_CACHED_PIXELS = 24_000_000
_CACHED_IMAGES = 32
_BYTES_A_PIXEL = 12

_decoded: dict[tuple[Path, int], Image.Image] = {}
"""Decoded derivatives by their path and time of change, with the most recently used last."""
_lock = threading.Lock()


def cut(
    path: Path,
    box: tuple[int, int, int, int],
    size: tuple[int, int],
    rotation: float = 0,
    mirror: bool = False,
    quality: str = "default",
    format: str = "jpg",
) -> bytes:
    """Return a part of the derivative at `path` as an image file.

    The part `box`, which is (left, top, right, bottom), is scaled to `size`, then mirrored, and then turned
    clockwise by `rotation` degrees. `quality` is "default", "color", "gray" or "bitonal". `format` is "jpg",
    "png", "webp", "gif" or "tif".
    """
    with DECODING.reserve(size[0] * size[1] * _BYTES_A_PIXEL):
        tile = _cached(path).resize(size, Image.Resampling.LANCZOS, box, reducing_gap=2)
        if mirror:
            tile = ImageOps.mirror(tile)
        if rotation % 360:
            tile = tile.rotate(-rotation, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
        if quality in ("gray", "bitonal"):
            tile = tile.convert("L")
        if quality == "bitonal":
            tile = tile.convert("1", dither=Image.Dither.NONE)
        out = io.BytesIO()
        options = {"quality": JPEG_QUALITY} if format in ("jpg", "webp") else {}
        tile.save(out, _FORMATS[format], **options)
        return out.getvalue()


def _cached(path: Path) -> Image.Image:
    """Return the decoded image of the JPEG at `path`. Recently used images come from a cache."""
    key = path, path.stat().st_mtime_ns
    # A viewer asks for many tiles of one image at once, and only the first request should decode it.
    with _lock:
        image = _decoded.pop(key, None)
        if image is None:
            with Image.open(path, formats=["JPEG"]) as image:
                image.load()
        _decoded[key] = image
        while len(_decoded) > 1 and (
            len(_decoded) > _CACHED_IMAGES
            or sum(each.width * each.height for each in _decoded.values()) > _CACHED_PIXELS
        ):
            del _decoded[next(iter(_decoded))]
        return image
