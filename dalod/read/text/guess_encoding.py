"""Guess a file's encoding, when nothing in the file declares it.

Decoding without error proves little: Big5 accepts most GB files, and one damaged byte would rule out the
right encoding. So each candidate encoding is scored by the share of common characters in the text that it
gives, and the chardet library chooses among the candidates that score nearly the best.
"""

from __future__ import annotations

import codecs
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from dalod.core.field_names import fold
from dalod.read.text.charsets import UNDECODABLE, decode

_CANDIDATES = ("cp950", "gb18030", "cp932", "cp1252")
_LOOKALIKES = ("cp949", "euc_jis_2004")
_SAMPLE_BYTES = 32_768
_CLOSE = 0.15
"""The largest gap between two encodings' shares of rare characters that is a tie, for chardet to break."""
_TOO_ODD = 0.4

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
# Each national standard lists its frequent characters first.
_FREQUENT = (("big5", b"\xa4\x40", b"\xc6\x7e"), ("gb2312", b"\xb0\xa1", b"\xd7\xf9"))
_FREQUENT_JAPANESE = ("shift_jis", b"\x88\x9f", b"\x98\x72")

# No byte below "0" is ever part of a double-byte character, so the pieces between them decode alone.
_PIECE = re.compile(rb"[^\x00-\x2f]+")
_NAME = re.compile(r'[^\t\r\n,;|"<>=/]+')
_WESTERN = re.compile("[À-ÿŠšŒœŽž‘’“”„–—…€£°©®½¼¾·«»§•™´ºª¿¡²\xa0]")
_WESTERN_RUN = re.compile("[^\x00-\x7f]{3,}")
_AMID_LATIN = re.compile("(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])")
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_UTF8_WORDS = re.compile(rb"[\xe3-\xe9][\x80-\xbf]{2}(?:[\xe3-\xe9][\x80-\xbf]{2}){3}")


class Guess(NamedTuple):
    """The likeliest encoding of a file, and whether the evidence for it is strong."""

    codec: str
    sure: bool


def marked_codec(head: bytes) -> str | None:
    """Return the codec indicated by a file's first bytes, or None if they indicate none.

    The evidence is a byte-order mark, or the zero bytes that are typical of UTF-16.
    """
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    head = head[:2048]
    if 0 not in head:
        return None
    readings = {codec: head.decode(codec, "replace") for codec in ("utf-16-le", "utf-16-be")}
    ascii_counts = {codec: len(re.findall("[\t\r\n -~]", text)) for codec, text in readings.items()}
    codec = max(readings, key=ascii_counts.__getitem__)
    text = readings[codec]
    # Stray zero bytes in other text pair up into rare ideographs.
    everyday = sum("\t" <= character < "\u0600" or _oddity(character) < 1 for character in text)
    mostly_ascii = ascii_counts[codec] * 2 > len(text)
    lines_end = "\n" in text or "\r" in text
    plausible = everyday >= 0.7 * len(text) or (lines_end and ascii_counts[codec] * 5 > len(text))
    return codec if ascii_counts[codec] >= 2 and (mostly_ascii or plausible) else None


def is_damaged_utf8(chunks: Iterable[bytes]) -> bool:
    """Return whether a file that is not valid UTF-8 is damaged UTF-8, rather than in another encoding.

    The file counts as UTF-8 if most of its non-ASCII bytes are valid, or if a whole line of Chinese or
    Japanese is.
    """
    damaged = 0
    valid: Counter[str] = Counter()
    for chunk in chunks:
        if chunk.isascii():
            continue
        for line in chunk.splitlines() if _UTF8_WORDS.search(chunk) else ():
            if _UTF8_WORDS.search(line) and "\ufffd" not in line.decode("utf-8", "replace"):
                return True
        if damaged < _SAMPLE_BYTES:
            text = chunk.decode("utf-8", "ignore")
            damaged += len(chunk) - len(text.encode())
            valid.update(_NOT_ASCII.findall(text))
    # Legacy bytes often pass for UTF-8 by chance, but seldom for an everyday character.
    sizes = {character: count * len(character.encode()) for character, count in valid.items()}
    everyday = sum(size for found, size in sizes.items() if _WESTERN.match(found) or not _oddity(found))
    unusual = sum(sizes.values()) - everyday
    return everyday >= damaged + unusual or everyday + unusual >= 10 * damaged


def guess_legacy(chunks: Iterable[bytes], known: frozenset[str] | None) -> Guess:
    """Guess whether a file is in Big5, GB18030, Shift-JIS or Windows-1252."""
    pieces = _sample(chunks)
    sample = b"\n".join(pieces)
    readings = {codec: decode(sample, codec) for codec in _CANDIDATES}
    if known:
        named = [codec for codec, text in readings.items() if _has_known_name(text, known)]
        if len(named) == 1:
            return Guess(named[0], True)
    oddity = {codec: _odd_share(text, codec) for codec, text in readings.items()}
    best = min(oddity, key=oddity.__getitem__)
    close = [codec for codec in _CANDIDATES if oddity[codec] <= oddity[best] + _CLOSE]
    decodable = [codec for codec in close if UNDECODABLE not in readings[codec]]
    close = decodable or close
    # chardet rules an encoding out at the first byte that Python's codec lacks.
    clean = b"\n".join(piece for piece in pieces if all(_decodes(piece, codec) for codec in close))
    choice = _ask_chardet(clean, [*close, *_LOOKALIKES])
    if choice in _LOOKALIKES and len(clean) > 60:
        return Guess(best, False)
    if len(close) > 1:
        choice = _ask_chardet(clean, close)
        best = choice if choice in close else best
        return Guess(best, len(clean) > 40 and oddity[best] < _TOO_ODD)
    return Guess(close[0], oddity[close[0]] < _TOO_ODD)


def _sample(chunks: Iterable[bytes]) -> list[bytes]:
    """Return a sample of a file's first distinct non-ASCII words, however far into the file they lie."""
    pieces: dict[bytes, None] = {}
    size = 0
    for chunk in chunks:
        for match in () if chunk.isascii() else _PIECE.finditer(chunk):
            piece = match[0][:_SAMPLE_BYTES]
            if not piece.isascii() and piece not in pieces:
                pieces[piece] = None
                size += len(piece)
                if size >= _SAMPLE_BYTES:
                    return list(pieces)
    return list(pieces)


def _has_known_name(text: str, known: frozenset[str]) -> bool:
    return any(
        len(name) > 1 and not name.isascii() and fold(name) in known for name in _NAME.findall(text[:1000])
    )


def _odd_share(text: str, codec: str) -> float:
    """Return a score for how much of the non-ASCII text decoded with `codec` is rare. Lower is likelier."""
    counts = Counter(character for character in text if character > "\x7f")
    odd: float
    if codec == "cp1252":
        odd = sum(count for character, count in counts.items() if not _WESTERN.match(character))
        odd += sum(len(run) for run in _WESTERN_RUN.findall(text))
    else:
        odd = sum(count * _oddity(character) for character, count in counts.items())
        odd += len(_AMID_LATIN.findall(text))  # Turner’s is Turner痴 in Shift-JIS.
        if codec == "gb18030":  # The commonest Big5 characters are kana there.
            odd += sum(count for character, count in counts.items() if "ぁ" <= character <= "ヶ") / 2
    return odd / max(1, counts.total())


@lru_cache(maxsize=32_768)
def _oddity(character: str) -> float:
    """Return 0 for a character common in East Asian text, 1 for any other, and 3 for `UNDECODABLE`."""
    if character == UNDECODABLE:
        return 3
    if "\u3000" <= character <= "\u30ff" or "！" <= character <= "～" or character in "—–…‘’“”·‧×○□°─€":
        return 0
    for codec, first, last in (*_FREQUENT, _FREQUENT_JAPANESE):
        if first <= (code := character.encode(codec, "ignore")) <= last and len(code) == 2:
            return 0
    return 1


def _decodes(piece: bytes, codec: str) -> bool:
    return "\ufffd" not in piece.decode(codec, "replace")


def _ask_chardet(sample: bytes, among: list[str]) -> str | None:
    if not sample:
        return None
    import chardet

    names = ["big5hkscs" if codec == "cp950" else codec for codec in among]
    found = chardet.detect(
        sample,
        include_encodings=names,
        compat_names=False,
        no_match_encoding=names[0],
        empty_input_encoding=names[0],
    )
    return "cp950" if found["encoding"] == "big5hkscs" else found["encoding"]
