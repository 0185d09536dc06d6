"""Convert decoded images of any depth and colour space to 8-bit sRGB."""

import io
from functools import lru_cache

from PIL import ExifTags, Image, ImageCms

_SRGB_NAMES = ("sRGB IEC61966-2.1", "sRGB built-in")


def eight_bit(image: Image.Image) -> Image.Image:
    """Return an image with 8 bits a channel, in a mode that resizes smoothly: L, LA, RGB, RGBA or CMYK."""
    if image.mode.startswith("I"):
        # Scans are often 16-bit, which a plain conversion clips to white.
        bits = getattr(image, "tag_v2", {}).get(ExifTags.Base.BitsPerSample, (16,))[0]
        scale = 1 / 256 if bits == 32 and image.getextrema()[1] in range(1 << 16) else 2.0 ** (8 - bits)
        wide = image if image.mode in ("I", "I;16") else image.convert("I")
        return wide.point(lambda level: level * scale).convert("L")
    if image.mode == "F":
        # White is 1.0 in most such files, and 255.0 in the others.
        brightest = image.getextrema()[1]
        scale = 255 if isinstance(brightest, float) and brightest < 2 else 1
        return image.point(lambda level: level * scale).convert("L")
    is_grey = image.mode in ("1", "L", "LA")
    wanted = ("L" if is_grey else "RGB") + ("A" if image.has_transparency_data else "")
    return image if image.mode in (wanted, "CMYK") else image.convert(wanted)


def in_srgb(image: Image.Image, profile: object) -> Image.Image:
    """Return an 8-bit image as RGB in the sRGB colour space, with its transparent parts on white.

    `profile` is the ICC profile that the file had, if any. A damaged or unfitting profile is ignored.
    """
    alpha = image.getchannel("A") if image.mode.endswith("A") else None
    if alpha:
        image = image.convert(image.mode[:-1])
    if isinstance(profile, bytes) and (transform := _to_srgb(profile, image.mode)):
        image = transform.apply(image)
    elif image.mode != "RGB":
        image = image.convert("RGB")
    return Image.composite(image, Image.new("RGB", image.size, "white"), alpha) if alpha else image


@lru_cache(maxsize=4)
def _to_srgb(profile: bytes, mode: str) -> ImageCms.ImageCmsTransform | None:
    """Return the transform from an ICC profile to sRGB, or None if the profile is sRGB or cannot be used."""
    try:
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        if source.profile.profile_description in _SRGB_NAMES:
            return None
        return ImageCms.buildTransform(source, ImageCms.createProfile("sRGB"), mode, "RGB")
    except (ImageCms.PyCMSError, OSError, ValueError):
        return None
