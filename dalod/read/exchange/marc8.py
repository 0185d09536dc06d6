"""A strict decoder for MARC-8, on pymarc's copy of the Library of Congress's code tables.

pymarc's own decoder turns a character that it does not know into a space, and prints to standard error.
"""

from __future__ import annotations

import re

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _EXTENDED_LATIN, _EAST_ASIAN = b"BE1"
_ESCAPE = re.compile(rb"\x1b(?:(?:\$?(?P<upper>[)-])|\$?[(,]|\$)!?(?P<set>[0-~])|(?P<short>[bgps]))")
_REFERENCE = re.compile(rb"&#x([0-9A-Fa-f]{4,6});")
# The tables give the geta mark for East Asian characters that Unicode lacked when the tables were made.
_GETA_MARK, _GETA_CODE = 0x3013, 0x212A46
_LATER_ADDITIONS = {
    0x217559: 0x212C4, 0x222A34: 0x2251B, 0x223339: 0x22C4D, 0x6F7625: 0x318D, 0x6F773C: 0xC717,
}  # fmt: skip


def decode_marc8(data: bytes) -> str:
    r"""Return the text of one subfield in MARC-8. Raise `ValueError` if a byte has no meaning there.

    >>> decode_marc8(b"caf\xe2e") == "cafe\u0301"
    True
    """
    if data.isascii() and b"\x1b" not in data and b"&#x" not in data:
        return data.decode("ascii")
    sets = [_ASCII, _EXTENDED_LATIN]  # For the bytes below 0x80, and for the bytes from 0x80.
    text: list[str] = []
    accents = ""  # MARC-8 puts accents before their letter, and Unicode puts them after it.
    at = 0
    while at < len(data):
        if escape := _ESCAPE.match(data, at):
            sets[bool(escape["upper"])] = (escape["set"] or escape["short"].replace(b"s", b"B"))[0]
            at = escape.end()
            continue
        character, is_accent, at = _next_character(data, at, sets[data[at] >= 0x80])
        if is_accent:
            accents += character
        elif accents and character in " ,.:;":
            break  # Text in Latin-1 looks like this, and would otherwise pass for MARC-8.
        else:
            text.append(character + accents)
            accents = ""
    if accents:
        raise ValueError("an accent has no letter")
    return "".join(text)


def _next_character(data: bytes, at: int, character_set: int) -> tuple[str, bool, int]:
    """Return the character at the index `at`, whether it is an accent, and the index after it."""
    code, end = data[at], at + 1
    if code in b" \t\r\n":
        return " ", False, end
    if character_set == _ASCII and (reference := _REFERENCE.match(data, at)):
        character = chr(int(reference[1], 16))
        character.encode()  # A lone surrogate raises ValueError.
        return character, False, reference.end()
    if 0x80 <= code < 0xA0:
        character_set = _EXTENDED_LATIN  # Control characters are the same in every set.
    table = CODESETS.get(character_set, {})
    if character_set == _EAST_ASIAN:
        code, end = int.from_bytes(data[at : at + 3], "big") & 0x7F7F7F, at + 3
        if point := _LATER_ADDITIONS.get(code) or ODD_MAP.get(code):
            return chr(point), False, end
    # A table lists its set in one half of the bytes, but a record may use the set in the other half.
    entry = table.get(code) or (table.get(code ^ 0x80) if code & 0x7F > 0x20 else None)
    if not entry or code < 0x20 or (entry[0] == _GETA_MARK and code != _GETA_CODE):
        raise ValueError("not a MARC-8 character")
    return chr(entry[0]), bool(entry[1]), end
