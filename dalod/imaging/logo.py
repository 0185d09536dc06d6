"""Make a site's logo from an uploaded image."""

import io
from pathlib import Path

from PIL import Image, ImageOps

from dalod.core.messages import gettext
from dalod.imaging.colour import eight_bit
from dalod.imaging.formats import ImageRefused
from dalod.imaging.headers import open_image

_BOX = (640, 160)
_MOST_PIXELS = 25_000_000
_TOO_LARGE = gettext("this is too large for a logo. Save a smaller copy, and upload that.")


def make_logo(path: Path) -> bytes:
    """Return an image file as a small PNG that keeps its transparency and has no metadata.

    Raises `ImageRefused` if the file cannot be used.
    """
    with open_image(path) as opened:
        if opened.width * opened.height > _MOST_PIXELS:
            raise ImageRefused(_TOO_LARGE, path.name)
        image = eight_bit(ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    image.thumbnail(_BOX, Image.Resampling.LANCZOS)
    image.info = {}
    out = io.BytesIO()
    image.save(out, "PNG", optimize=True)
    return out.getvalue()
