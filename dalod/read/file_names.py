"""Decode, sort and filter the names of files, on disk and in zips."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from zipfile import ZipInfo

STDIN_NAME = "<stdin>"
"""The name that messages use for standard input."""

_DIGITS = re.compile("[0-9]+")
_UTF8_NAME_FLAG = 0x800


def is_hidden(name: str) -> bool:
    """Return whether a file or folder called `name` was left by an operating system or an office program."""
    return name.startswith((".", "~$")) or name == "__MACOSX"


def natural_order(name: str) -> str:
    """Return a sort key that puts 2.xml before 10.xml, and a zip's members in the unpacked folder's order."""
    numbered = _DIGITS.sub(_sortable_number, name.casefold())
    return f"{numbered}\0{name}".replace("/", "\1")


def _sortable_number(digits: re.Match[str]) -> str:
    number = digits[0].lstrip("0")
    return f"0{chr(0x30 + len(number))}{number}"


def _decoded_name(raw: bytes, encoding: str | None, last_resort: str) -> str:
    """Decode a file name with the first that works of UTF-8, `encoding`, Big5 and `last_resort`."""
    for candidate in ("utf-8", encoding or "cp950", "cp950"):
        with suppress(UnicodeError, LookupError):
            return raw.decode(candidate)
    return raw.decode(last_resort, "backslashreplace")


def printable_path(path: str) -> str:
    """Return a path in a form that can be printed, even if its bytes are not UTF-8."""
    return path if path.isprintable() else _decoded_name(os.fsencode(path), None, "utf-8")


def member_name(member: ZipInfo, encoding: str | None) -> str:
    """Return the path of a zip's member, with `/` between its parts. Windows' Big5 names are decoded."""
    name = member.orig_filename
    if not name.isascii() and not member.flag_bits & _UTF8_NAME_FLAG:
        name = _decoded_name(name.encode("cp437"), encoding, "cp437")
    # Only after decoding: 許, 功 and 蓋 end in the byte of a backslash.
    return name.replace("\\", "/")
