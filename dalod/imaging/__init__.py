"""Check image files, and make from them the JPEGs that the public may see."""

from dalod.imaging.derivatives import fitted, make_derivatives, make_icon
from dalod.imaging.formats import ImageRefused, is_image_name, needs_conversion
from dalod.imaging.headers import ImageFacts, examine
from dalod.imaging.tiles import cut

__all__ = [
    "ImageFacts",
    "ImageRefused",
    "cut",
    "examine",
    "fitted",
    "is_image_name",
    "make_derivatives",
    "make_icon",
    "needs_conversion",
]
