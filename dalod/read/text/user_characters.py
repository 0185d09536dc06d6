"""Handle user-defined characters (造字), which Windows maps to Unicode's private-use code points.

The user can give a table of the real characters that replace them.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position

PRIVATE_USE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010ffff]")

# First code, last code and first code point of each user-defined range of Windows code page 950.
_BIG5_RANGES = (
    (0xFA40, 0xFEFE, 0xE000),
    (0x8E40, 0xA0FE, 0xE311),
    (0x8140, 0x8DFE, 0xEEB8),
    (0xC6A1, 0xC8FE, 0xF6B1),
)
_BIG5_TRAILS = {trail: index for index, trail in enumerate([*range(0x40, 0x7F), *range(0xA1, 0xFF)])}

_ENTRY = re.compile(r'"?([^\s,;"]+)"?[\s,;]+"?([^\s,;"]+)"?(?:\s*[,;\t#].*)?')
_BIG5_CODE = re.compile("(?:0x)?([0-9a-f]{4})", re.IGNORECASE)
_CODE_POINT = re.compile(r"U\+(10[0-9a-f]{4}|[0-9a-f]{4,5})", re.IGNORECASE)
# Replacing comes before parsing, so a replacement must not hold the syntax of CSV, JSON or XML.
_UNFIT = re.compile("[\x00-\x1f\"'<>&\\\\,;|\ud800-\udfff]")

_BAD_ENTRY = gettext(
    "Each line of the --characters table needs a user-defined character (a Big5 code such as "
    "FA40, a code point such as U+E000, or the character itself), a comma, and the real "
    "character."
)
_CONFLICT = gettext(
    "An earlier line gives this user-defined character another meaning. Keep one of the two lines."
)
_PRIVATE_USE_KEPT = gettext(
    "The file has user-defined characters (造字), kept as private-use code points that other "
    "computers cannot show. Give their real characters with --characters, or use --encoding "
    "big5-hkscs for a Hong Kong Big5 file."
).or_in_browser(
    gettext(
        "The file has user-defined characters (造字), which other computers cannot show. Replace them with "
        "the real characters, in the file or later in the records, and save the file as xlsx."
    )
)


def big5_private_use(code: int) -> str | None:
    """Return the character that Windows gives a user-defined Big5 code, or None for any other code.

    >>> big5_private_use(0xFA40), big5_private_use(0xA440)
    ('\\ue000', None)
    """
    if code & 0xFF in _BIG5_TRAILS:
        for first, last, code_point in _BIG5_RANGES:
            if first <= code <= last:
                return chr(code_point + _big5_index(code) - _big5_index(first))
    return None


def _big5_index(code: int) -> int:
    return (code >> 8) * len(_BIG5_TRAILS) + _BIG5_TRAILS[code & 0xFF]


def replace_characters(text: str, characters: Mapping[str, str]) -> str:
    """Return `text` with each private-use character replaced by its entry in `characters`, if it has one."""
    return PRIVATE_USE.sub(lambda match: characters.get(match[0], match[0]), text) if characters else text


def private_use_fault(found: Collection[str]) -> Fault:
    """Return the warning that a source has user-defined characters (造字) with no replacement given."""
    codes = " ".join(f"U+{ord(character):04X}" for character in sorted(found)[:10])
    codes += " …" if len(found) > 10 else ""
    return Fault("warning", "private-use-characters", _PRIVATE_USE_KEPT, detail=verbatim(codes))


def parse_characters(lines: Iterable[str], file: str) -> dict[str, str]:
    """Parse the `--characters` table into a dict from each user-defined character (造字) to its real text.

    The table may have a heading, `#` comments, and notes in further columns.
    """
    table: dict[str, str] = {}
    entries = [(number, line.strip()) for number, line in enumerate(lines, 1)]
    entries = [(number, line) for number, line in entries if line.strip(",;") and not line.startswith("#")]
    for number, line in entries:
        entry = _ENTRY.fullmatch(line)
        private = _private_character(entry[1]) if entry else None
        if not private and number == entries[0][0] and len(entries) > 1 and _is_heading(line):
            continue
        real = _CODE_POINT.sub(lambda match: chr(int(match[1], 16)), entry[2]) if entry else ""
        if not private or _UNFIT.search(real):
            raise DalodError(_BAD_ENTRY, Position(file, number))
        if table.setdefault(private, real) != real:
            raise DalodError(_CONFLICT, Position(file, number))
    return table


def _is_heading(line: str) -> bool:
    return not (PRIVATE_USE.search(line) or re.match(r'"?(U\+|0x|[0-9a-f]{3,}\b)', line, re.IGNORECASE))


def _private_character(written: str) -> str | None:
    """Return the private-use character given as a Big5 code, as `U+E000` or as itself, or else None."""
    if code := _BIG5_CODE.fullmatch(written):
        return big5_private_use(int(code[1], 16))
    if code := _CODE_POINT.fullmatch(written):
        written = chr(int(code[1], 16))
    return written if PRIVATE_USE.fullmatch(written) else None
