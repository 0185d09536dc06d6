"""Encode XML in Big5, so that every parser reads the same characters."""

import re
from functools import cache

_STANDARD = ((0xA140, 0xA3BF), (0xA440, 0xC67E), (0xC940, 0xF9D5))
_NOT_IN_LIBICONV = (0xA15A, 0xA1C3, 0xA1C5)


def encode_big5(xml: str) -> bytes:
    """Encode XML in Big5.

    A character that Big5 lacks, or that its dialects disagree on, becomes a numeric character reference.

    >>> encode_big5("許碁𠮷")
    b'\\xb3\\\\&#30849;&#134071;'
    """
    return _unsafe().sub(lambda match: f"&#{ord(match[0])};", xml).encode("cp950")


@cache
def _unsafe() -> re.Pattern[str]:
    """Return a pattern for the characters that Big5 XML must write as numeric character references."""
    numbers = (code for first, last in _STANDARD for code in range(first, last + 1))
    codes = (code.to_bytes(2) for code in numbers if code not in _NOT_IN_LIBICONV)
    agreed = (
        character
        for code in codes
        if len(character := code.decode("cp950", "ignore")) == 1
        and character.encode("big5", "ignore") == character.encode("cp950") == code
    )
    return re.compile(f"[^\\x00-\\x7f{''.join(agreed)}]")
