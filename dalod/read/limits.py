"""Size limits on input, which keep a damaged file from exhausting memory. Each is far above real use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position

if TYPE_CHECKING:
    import zipfile

MAX_CELL_CHARACTERS = 1_000_000
MAX_RECORD_CHARACTERS = 10_000_000
MAX_RECORD_LINES = 100_000
"""The most lines that one CSV row may span. A quote still open after that many counts as unclosed."""
MAX_DEPTH = 100
"""The most levels of nesting allowed in JSON, XML and dicts."""

MAX_COLUMNS = 16_384
MAX_SHEET_ROWS = 5_000_000
MAX_REPEATED_CELLS = 20_000_000
"""The most cells that a sheet may fill through merged or repeated cells.

Such cells take almost no room in the file, so a small file could otherwise expand enormously.
"""
MAX_MERGED_RANGES = 1_000_000
MAX_HELD_BYTES = 512 * 2**20
"""The size limit for data that must be loaded whole: an xls file, or an xlsx file's shared strings."""

MAX_UNPACKED_BYTES = 16 * 2**30
MAX_PACKING_RATIO = 500
"""The highest compression ratio allowed in a zip.

Catalogue XML reaches about 100, and a zip bomb about 1,000.
"""
ANY_RATIO_BYTES = 64 * 2**20
"""The unpacked size up to which a zip is accepted whatever its compression ratio."""


def check_unpacked_size(archive: zipfile.ZipFile, name: str) -> None:
    """Raise `SourceError` if a zip would unpack to an excessive size, as a zip bomb does.

    Checking the sizes that the zip declares is enough, since `zipfile` never reads beyond them.
    """
    members = archive.infolist()
    unpacked = sum(member.file_size for member in members)
    # Members of a bomb can share their packed bytes, so those count once.
    packed = sum({member.header_offset: member.compress_size for member in members}.values())
    if unpacked > min(MAX_UNPACKED_BYTES, max(ANY_RATIO_BYTES, packed * MAX_PACKING_RATIO)):
        size, limit = f"{unpacked // 2**20:,} MB", f"{MAX_UNPACKED_BYTES // 2**30} GB"
        raise SourceError(
            gettext(
                "The file unpacks to {size}, over the limit of {limit} or {max_packing_ratio} times its "
                "packed size. If it is genuine, unpack it first, or save the workbook as CSV."
            ).format(size=size, limit=limit, max_packing_ratio=MAX_PACKING_RATIO),
            Position(name),
        )
