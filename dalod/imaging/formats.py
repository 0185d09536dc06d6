"""The image formats that dalod reads, and the advice for the common ones that it does not read."""

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.core.position import Position

MEDIA_TYPES = {
    "JPEG": "image/jpeg",
    "PNG": "image/png",
    "TIFF": "image/tiff",
    "GIF": "image/gif",
    "BMP": "image/bmp",
    "WEBP": "image/webp",
    "JPEG2000": "image/jp2",
}
"""The media type of each format that dalod reads, by Pillow's name for the format."""

_ENDINGS = (".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".gif", ".bmp", ".webp", ".jp2")
_HEIC_ENDINGS = (".heic", ".heif", ".hif", ".avif")
_RAW_ENDINGS = (
    *(".3fr", ".arw", ".cr2", ".cr3", ".crw", ".dng", ".iiq", ".nef"),
    *(".nrw", ".orf", ".pef", ".raf", ".rw2", ".srw", ".x3f"),
)
_HEIC_BRANDS = (b"heic", b"heix", b"hevc", b"mif1", b"msf1", b"avif")
_RAW_STARTS = (b"FUJIFILMCCD-RAW", b"IIRO", b"IIU\0")

_HEIC = gettext(
    "This is a HEIC or AVIF image, which dalod cannot read. Export it as JPEG. "
    "On an iPhone, choose Most Compatible under Settings, Camera, Formats."
)
CAMERA_RAW = gettext(
    "This is a camera's raw file, which dalod cannot read. Export it from your photo software as JPEG or TIFF."
)


class ImageRefused(DalodError):
    """The error for a file that cannot be used as a picture. Its `text` gives the reason and the remedy."""

    def __init__(self, message: Text, name: str) -> None:
        super().__init__(message, Position(name))
        self.args = (message, name)
        self.name = name
        """The name of the refused file, without its folder."""


def is_image_name(name: str) -> bool:
    """Return whether a file name has the extension of an image format that dalod reads, as `a.JPG` has."""
    return name.lower().endswith(_ENDINGS)


def needs_conversion(name: str) -> bool:
    """Return whether a file name has a HEIC, AVIF or camera raw extension. dalod cannot read such files."""
    return name.lower().endswith(_HEIC_ENDINGS + _RAW_ENDINGS)


def conversion_advice(name: str, start: bytes) -> Text | None:
    """Return the message that tells how to convert a HEIC, AVIF or camera raw file, or None for other files.

    The format is told from the file's `name`, and from `start`, which is its first 16 bytes.
    """
    brand = start[8:12] if start[4:8] == b"ftyp" else b""
    is_canon_raw = brand == b"crx " or (start[:2], start[8:11]) == (b"II", b"CR\x02")
    if is_canon_raw or start.startswith(_RAW_STARTS) or name.lower().endswith(_RAW_ENDINGS):
        return CAMERA_RAW
    return _HEIC if brand in _HEIC_BRANDS or name.lower().endswith(_HEIC_ENDINGS) else None
