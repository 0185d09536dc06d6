"""Decode text as Windows encodes it, which differs a little from Python's codecs of the same names."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import cache

from dalod.read.text.user_characters import big5_private_use

UNDECODABLE = "\udcff"
"""The character that replaces undecodable bytes. It is a lone surrogate, which no real text contains."""

_SUPERSETS = {
    "ascii": "utf-8",
    "utf-8-sig": "utf-8",
    "big5": "cp950",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "iso8859-1": "cp1252",
}
_ALIASES = {"big-5": "big5", "x-big5": "big5", "windows-950": "big5", "windows-31j": "cp932"}
_NOT_FOR_FILES = {"charmap", "idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7"}
_LABELS = {"cp950": "Big5", "big5hkscs": "Big5-HKSCS", "cp932": "Shift-JIS", "cp1252": "Windows-1252"}


def codec_named(name: str) -> str | None:
    """Return the Python codec for an encoding's everyday name, or None if it is not a text encoding.

    >>> codec_named("Big5"), codec_named("GB2312"), codec_named("base64")
    ('cp950', 'gb18030', None)
    """
    try:
        codec = codecs.lookup(_ALIASES.get(name.strip().lower(), name)).name
        "a".encode(codec)
    except (LookupError, ValueError):
        return None
    return None if codec in _NOT_FOR_FILES else _SUPERSETS.get(codec, codec)


def label(codec: str) -> str:
    """Return the name by which users know a codec, and which `--encoding` accepts."""
    return _LABELS.get(codec, codec.upper().replace("_", "-"))


def decode_chunks(chunks: Iterable[bytes], codec: str) -> Iterator[str]:
    """Yield the decoded text of each chunk of bytes. Invalid bytes become `UNDECODABLE`, and never raise."""
    errors = "dalod-big5" if codec in ("cp950", "big5hkscs") else "dalod"
    decoder = codecs.getincrementaldecoder(codec)(errors)
    try:
        for chunk in chunks:
            text = decoder.decode(chunk)
            yield _as_windows_big5(text) if codec == "cp950" else text
        yield decoder.decode(b"", True)
    except UnicodeError:  # The ISO 2022 decoders give up without asking the error handler.
        yield UNDECODABLE


def decode(data: bytes, codec: str) -> str:
    """Return `data` decoded as text. Invalid bytes become `UNDECODABLE`, and never raise an error."""
    return "".join(decode_chunks([data], codec))


def _as_windows_big5(text: str) -> str:
    pattern, private = _misplaced_kana()
    return pattern.sub(lambda match: private[match[0]], text)


@cache
def _misplaced_kana() -> tuple[re.Pattern[str], dict[str, str]]:
    """Return a regex for the characters that Python misreads in Big5, and a dict of their Windows readings.

    Python decodes the user-defined codes C6A1 to C7FC as kana and Cyrillic, in an order that Windows never
    had.
    """
    private = {
        code.to_bytes(2).decode("cp950"): character
        for code in range(0xC6A1, 0xC7FD)
        if (character := big5_private_use(code))
    }
    return re.compile(f"[{''.join(private)}]"), private


def _mark(error: UnicodeError) -> tuple[str, int]:
    """Handle a decoding error by substituting `UNDECODABLE`, or the euro sign for byte 0x80 in GB18030."""
    assert isinstance(error, UnicodeDecodeError)
    if error.encoding == "gb18030" and error.object[error.start] == 0x80:
        return "€", error.start + 1
    return UNDECODABLE, error.end


def _mark_big5(error: UnicodeError) -> tuple[str, int]:
    """Handle a Big5 decoding error by substituting a user-defined character, a euro sign or `UNDECODABLE`."""
    assert isinstance(error, UnicodeDecodeError)
    code = int.from_bytes(error.object[error.start : error.start + 2])
    character = "€" if code == 0xA3E1 else big5_private_use(code)
    return (character, error.start + 2) if character else (UNDECODABLE, error.end)


codecs.register_error("dalod", _mark)
codecs.register_error("dalod-big5", _mark_big5)
