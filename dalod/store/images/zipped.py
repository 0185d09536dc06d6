"""Take image files out of a zip. A member's name never decides where the member is written."""

from __future__ import annotations

import shutil
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.read.file_names import is_hidden, member_name
from dalod.read.streams import READ_FAILURES

_ENCRYPTED_FLAG = 0x1
DAMAGED = gettext("The zip is damaged, or packed in an unusual way. Unpack it, and use the folder.")
_ENCRYPTED = gettext("The zip is protected by a password. Unpack it, and use the folder.")


def plain_path(name: str) -> str:
    """Return a file's path without empty, `.` and `..` parts, or '' if the file or its folder is hidden.

    >>> plain_path("../scans//1.jpg"), plain_path("__MACOSX/scans/._1.jpg")
    ('scans/1.jpg', '')
    """
    parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")]
    return "" if any(map(is_hidden, parts)) else "/".join(parts)


def members_of(archive: ZipFile) -> dict[str, ZipInfo]:
    """Return the files in a zip by their paths, without those that are hidden."""
    names = ((member_name(member, None), member) for member in archive.infolist())
    return {path: member for name, member in names if not name.endswith("/") and (path := plain_path(name))}


def extract(archive: ZipFile, member: ZipInfo, target: Path) -> None:
    """Write a zip's member to the file `target`, or raise `DalodError` if the member cannot be read."""
    if member.flag_bits & _ENCRYPTED_FLAG:
        raise DalodError(_ENCRYPTED)
    try:
        with archive.open(member) as packed, target.open("wb") as file:
            shutil.copyfileobj(packed, file)
    except READ_FAILURES as cause:
        target.unlink(missing_ok=True)
        raise DalodError(DAMAGED) from cause
