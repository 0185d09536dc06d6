"""The paths at which the site serves a public picture. Each one belongs to the picture's IIIF image service."""

PREFIX = "/_iiif/"
THUMBNAIL_SIDE = 400
"""The longest side of a thumbnail, in pixels."""


def service_path(token: str) -> str:
    """Return the path, from the site's root, of the image service of the picture that has this token."""
    return PREFIX + token


def large_path(token: str) -> str:
    """Return the path, from the site's root, of a picture's largest public JPEG."""
    return f"{PREFIX}{token}/full/max/0/default.jpg"


def thumbnail_path(token: str) -> str:
    """Return the path, from the site's root, of a picture's thumbnail.

    >>> thumbnail_path("abc")
    '/_iiif/abc/full/!400,400/0/default.jpg'
    """
    return f"{PREFIX}{token}/full/!{THUMBNAIL_SIDE},{THUMBNAIL_SIDE}/0/default.jpg"
