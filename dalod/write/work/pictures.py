"""Helpers for a work's pictures that several formats share: media types, and icons that repeat no image."""

from dalod.write.work.model import Image

_MEDIA_TYPES = {"jpg": "jpeg", "jpeg": "jpeg", "tif": "tiff", "tiff": "tiff"}
_MEDIA_TYPES |= {ending: ending for ending in ("png", "gif", "webp")}


def media_type_of(address: str) -> str:
    """Return the media type that the ending of an image's `address` shows, or '' if it shows none.

    >>> media_type_of("https://example.org/1.TIF"), media_type_of("https://example.org/image?id=1")
    ('image/tiff', '')
    """
    subtype = _MEDIA_TYPES.get(address.rpartition(".")[2].lower())
    return f"image/{subtype}" if subtype else ""


def other_icons(icons: tuple[Image, ...], images: tuple[Image, ...]) -> list[Image]:
    """Return the `icons` that have a web address, except any that is one of `images` or its thumbnail."""
    known = {address for image in images for address in (image.address, image.thumbnail)}
    return [icon for icon in icons if icon.address and icon.address not in known]
