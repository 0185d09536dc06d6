"""Build the paths of public pictures, and absolute URLs for the current request's host."""

from flask import request

from dalod.store.images.paths import PREFIX, large_path, service_path, thumbnail_path
from dalod.web.renderer import link

__all__ = ["PREFIX", "absolute", "large_path", "service_path", "thumbnail_path", "url_of"]


def absolute(address: str) -> str:
    """Put the current request's scheme and host before an address that `link` or `Addresses.of` returned."""
    return f"{request.scheme}://{request.host}{address}"


def url_of(path: str) -> str:
    """Return the whole URL of a path from the site's root, with the request's host and a proxy's prefix."""
    return absolute(link(path))
