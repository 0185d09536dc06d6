"""Open a file as text, detecting its encoding.

The whole file is checked before any text is returned, so no record is read from a file that fails to decode.
"""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, TextIO

from dalod.core.errors import DalodError, SourceError
from dalod.core.faults import Fault, Severity
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.streams import unreadable_file
from dalod.read.text.charsets import UNDECODABLE, codec_named, decode_chunks, label
from dalod.read.text.guess_encoding import guess_legacy, is_damaged_utf8, marked_codec
from dalod.read.text.user_characters import (
    PRIVATE_USE,
    parse_characters,
    private_use_fault,
    replace_characters,
)

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_CHUNK_BYTES = 2**18
_BOM = "\ufeff"
# Every private-use character of UTF-8 starts in one of these ways, and bytes are searched far faster.
_PRIVATE_USE_LEADS = (b"\xee", b"\xf3", b"\xf4")
_PRIVATE_USE_HIGH = re.compile(rb"\xef[\x80-\xa3]")

_GUESSED = gettext(
    "The encoding was guessed to be {encoding}. If the text looks wrong, name it with --encoding."
).or_in_browser(
    gettext(
        "The encoding was guessed to be {encoding}. If the text looks wrong, choose another under “Encoding”."
    )
)
_UNSURE = gettext(
    "The encoding was guessed to be {encoding}, but the text could be in another. "
    "Check the result, and name the encoding with --encoding."
).or_in_browser(
    gettext(
        "The encoding was guessed to be {encoding}, but the text could be in another. Check the result, "
        "and choose the right one under “Encoding”."
    )
)
_MISDECLARED = gettext(
    "The file declares the encoding {declared} but was read as {encoding}, which its bytes fit. "
    "Correct the declaration, or name the encoding with --encoding."
).or_in_browser(
    gettext(
        "The file declares the encoding {declared} but was read as {encoding}, which its bytes fit. If "
        "the text looks wrong, choose another under “Encoding”."
    )
)
_OVERRULED = gettext(
    "The file was read as {encoding}, as --encoding says, but it looks like {likely}. "
    "If the text looks wrong, leave --encoding out."
).or_in_browser(
    gettext(
        "The file was read as {encoding}, as you chose, but it looks like {likely}. If the text looks "
        "wrong, set “Encoding” to “Detect it”."
    )
)
_UNDECODABLE = gettext(
    "This line has bytes that are not valid {encoding}: the file is damaged, mixes encodings, or is in "
    "another one. Retype the line, or name the encoding with --encoding."
).or_in_browser(
    gettext(
        "This line has bytes that are not valid {encoding}: the file is damaged, mixes encodings, or is "
        "in another one. Retype the line, or choose another under “Encoding”."
    )
)
_UNKNOWN = gettext(
    "--encoding {name} is not a known encoding. "
    "Use one such as utf-8, utf-16, big5, big5-hkscs, gb18030, shift-jis or windows-1252."
)


def open_text(source: SourceFile, options: ReadOptions, declared: str | None = None) -> TextIO:
    """Open a file as text, without its byte-order mark and with its line ends unchanged.

    The encoding comes from the first of these that applies: `--encoding`, a byte-order mark, the encoding
    `declared` in the file, and detection. Undecodable bytes make this call raise `SourceError`, so they never
    fail a later read.
    """
    try:
        stream = source.open()
        try:
            return _open(_RereadableFile(stream, source.name, options), declared)
        except BaseException:
            stream.close()
            raise
    except OSError as error:
        raise unreadable_file(source.name, error) from error


def check_encoding(name: str) -> None:
    """Raise `DalodError` if `--encoding` names no encoding that dalod knows."""
    _asked_codec(name)


def load_characters(path: Path) -> dict[str, str]:
    """Load the `--characters` file, as a dict from each user-defined character (造字) to its real text."""
    with open_text(SourceFile(str(path), 0, lambda: path.open("rb")), ReadOptions(), "big5") as lines:
        return parse_characters(lines, str(path))


class _RereadableFile:
    """An open binary file that can be read from its start several times, to detect and check its encoding."""

    def __init__(self, stream: BinaryIO, name: str, options: ReadOptions) -> None:
        self.stream, self.name, self.options = stream, name, options
        self.head = stream.read(_CHUNK_BYTES)
        self.is_small = len(self.head) < _CHUNK_BYTES

    def chunks(self) -> Iterator[bytes]:
        """Yield the file's bytes in chunks, from its start."""
        yield self.head
        if not self.is_small:
            self.stream.seek(len(self.head))
            yield from iter(partial(self.stream.read, _CHUNK_BYTES), b"")

    def texts(self, codec: str) -> Iterator[str]:
        """Yield the file's decoded text in chunks, without a byte-order mark.

        User-defined characters (造字) are replaced if the `--characters` table has them.
        """
        for index, text in enumerate(decode_chunks(self.chunks(), codec)):
            yield replace_characters(text if index else text.removeprefix(_BOM), self.options.characters)

    def line_of(self, codec: str, find: Callable[[str], int]) -> Position:
        """Return the file name and line number of the first match of `find` in the decoded text.

        `find` takes a chunk of text, and returns the index of a match or -1.
        """
        line, last = 1, ""
        for text in self.texts(codec):
            index = find(text)
            before = text if index < 0 else text[:index]
            line += before.count("\n") + before.count("\r") - (last + before).count("\r\n")
            if index >= 0:
                break
            last = text[-1:]
        return Position(self.name, line)

    def undecodable(self, codec: str) -> SourceError:
        """Return the error for the first bytes that are not valid in an encoding."""
        position = self.line_of(codec, lambda text: text.find(UNDECODABLE))
        return SourceError(_UNDECODABLE.format(encoding=label(codec)), position)

    def notify(self, severity: Severity, code: str, message: Text, **codecs: str) -> None:
        """Report a finding about the file's encoding, with the codecs' everyday names filled in."""
        labels = {placeholder: label(codec) for placeholder, codec in codecs.items()}
        self.options.notify(Position(self.name), Fault(severity, code, message.format(**labels)))


def _open(file: _RereadableFile, declared: str | None) -> TextIO:
    """Choose a file's encoding, check that all its bytes decode, and return the file as a text stream."""
    is_utf8, is_ascii, may_have_private_use = _survey_utf8(file)
    codec = _choose(file, declared, is_utf8, is_ascii)
    is_plain = codec == "utf-8" and is_utf8 and not may_have_private_use
    if not is_plain:
        _verify(file, codec)
    if file.is_small:
        file.stream.close()
        text = file.head.decode().removeprefix(_BOM) if is_plain else "".join(file.texts(codec))
        return io.StringIO(text, newline="")
    if is_plain:
        file.stream.seek(len(_BOM.encode()) if file.head.startswith(_BOM.encode()) else 0)
        return io.TextIOWrapper(file.stream, "utf-8", newline="")
    return io.TextIOWrapper(io.BufferedReader(_Recoded(file, codec)), "utf-8", newline="")


def _survey_utf8(file: _RereadableFile) -> tuple[bool, bool, bool]:
    """Return three flags for a file: is valid UTF-8, is all ASCII, and may have private-use characters."""
    is_ascii, private, pending = True, False, b""
    for chunk in file.chunks():
        data, pending = pending + chunk, b""
        if data.isascii():
            continue
        is_ascii = False
        try:
            data.decode()
        except UnicodeDecodeError as error:
            if error.reason != "unexpected end of data":
                return False, False, False
            pending = data[error.start :]
        private = private or any(lead in data for lead in _PRIVATE_USE_LEADS)
        private = private or bool(_PRIVATE_USE_HIGH.search(data))
    return not pending, is_ascii, private


def _choose(file: _RereadableFile, declared: str | None, is_utf8: bool, is_ascii: bool) -> str:
    """Return the codec with which to decode a file. Report a guess, or a conflict with a stated encoding."""
    marked = marked_codec(file.head)
    if file.options.encoding:
        codec = _asked_codec(file.options.encoding)
        if codec in ("utf-16", "utf-32"):
            codec = marked if marked and marked.startswith(codec) else f"{codec}-le"
        evident = marked or ("utf-8" if is_utf8 and not is_ascii else codec)
        if evident != codec:
            file.notify("warning", "encoding-overruled", _OVERRULED, encoding=codec, likely=evident)
        return codec
    if marked:
        return marked
    claimed = codec_named(declared) if declared else None
    if claimed and claimed.startswith(("utf-16", "utf-32")):
        claimed = "utf-8"  # Programs that build XML in memory declare UTF-16 and then save it as UTF-8.
    if is_ascii:
        return claimed or "utf-8"
    if is_utf8:
        if claimed and claimed != "utf-8":
            file.notify("warning", "encoding-misdeclared", _MISDECLARED, declared=claimed, encoding="utf-8")
        return "utf-8"
    if is_damaged_utf8(file.chunks()):
        raise file.undecodable("utf-8")
    if claimed and claimed != "utf-8":
        return claimed
    codec, sure = guess_legacy(file.chunks(), file.options.known)
    if declared:
        file.notify("warning", "encoding-misdeclared", _MISDECLARED, declared=declared[:40], encoding=codec)
    elif sure:
        file.notify("info", "encoding-guessed", _GUESSED, encoding=codec)
    else:
        file.notify("warning", "encoding-guessed", _UNSURE, encoding=codec)
    return codec


def _verify(file: _RereadableFile, codec: str) -> None:
    """Raise `SourceError` if `codec` cannot decode the whole file, and warn of user-defined characters."""
    private: set[str] = set()
    for text in file.texts(codec):
        if UNDECODABLE in text:
            raise file.undecodable(codec)
        private.update(PRIVATE_USE.findall(text))
    if private:
        position = file.line_of(
            codec, lambda text: found.start() if (found := PRIVATE_USE.search(text)) else -1
        )
        file.options.notify(position, private_use_fault(private))


class _Recoded(io.RawIOBase):
    """A binary stream of a file's text re-encoded as UTF-8, which `TextIOWrapper` splits into lines fast."""

    def __init__(self, file: _RereadableFile, codec: str) -> None:
        self._stream = file.stream
        self._chunks = (text.encode() for text in file.texts(codec) if text)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer, /) -> int:
        target = memoryview(buffer)
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(target), len(rest))
        target[:size], self._rest = rest[:size], rest[size:]
        return size

    def close(self) -> None:
        self._stream.close()
        super().close()


def _asked_codec(name: str) -> str:
    """Return the Python codec for a value of `--encoding`, or raise `DalodError` if the name is unknown."""
    if codec := codec_named(name):
        return codec
    raise DalodError(_UNKNOWN.format(name=name))
