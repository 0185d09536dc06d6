"""Parse JSON a chunk at a time, in bounded memory.

The `json` module's C scanner parses whole values. Python code handles only the punctuation between them.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from dalod.core.errors import SourceError
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.read.detect_format import FENCED
from dalod.read.limits import MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import TOO_DEEP, TOO_LARGE, Unreadable

WINDOW = 1 << 18

_INVALID = gettext(
    "This is not valid JSON. Look here for a missing or stray quote, comma, bracket or "
    "backslash; if the file is not JSON, give --input-format."
).or_in_browser(
    gettext(
        "This is not valid JSON. Look here for a missing or stray quote, comma, bracket or backslash. If "
        "the file is not JSON, save it as xlsx and upload that."
    )
)
_COMMENT = gettext("This is a comment, which JSON does not allow. Remove it, and any others.")
_CUT_SHORT = gettext(
    "The JSON ends too early: a quote or bracket is never closed. Close it, or export the file again."
)

_SPACE = re.compile(r"[ \t\r\n\ufeff\0\x1a\x1e]*")
_TO_BRACKET = re.compile(r'(?:[^"\[\]{}]++|"(?:[^"\\\n]++|\\.)*+")*+')
_NEXT_RECORD = re.compile(r"\s*(?:,?\s*[{\]]|\Z)")
_COMMA_AND_OBJECT = re.compile(r"[ \t\r\n]*,[ \t\r\n]*\{")
_LONGEST_LITERAL = len("-Infinity")


def _number(text: str) -> str:
    """Return a JSON number's text without a final `.0`.

    Programs that store numbers as floats write the id 3051 as 3051.0.
    """
    return text.removesuffix(".0")


# An object comes as a tuple of pairs, which keeps repeated keys. A bare NaN is how pandas writes "no value".
_DECODER = json.JSONDecoder(
    object_pairs_hook=tuple,
    parse_int=str,
    parse_float=_number,
    parse_constant=lambda name: None if name == "NaN" else name,
    strict=False,
)
scan: Callable[[str, int], tuple[Any, int]] = _DECODER.scan_once  # type: ignore[attr-defined]
SCAN_FAILURES = (StopIteration, ValueError, RecursionError)


def _fault_at(text: str, place: int) -> Text:
    """Return the error message for a JSON syntax error at the index `place` of `text`."""
    if text.startswith(("//", "/*", "#"), place):
        return _COMMENT
    return FENCED if text.startswith("```", place) else _INVALID


class BadValue(Unreadable):
    """Raised when a JSON value cannot be parsed, or is too large or too deep. `line` is the fault's line."""

    def __init__(self, code: str, message: Text, line: int) -> None:
        super().__init__(code, message)
        self.line = line


class JsonStream:
    """A JSON file that is parsed one value at a time, in bounded memory.

    `text[index:]` is what has been read from the file and not yet parsed.
    """

    def __init__(self, file: str, text: str, read: Callable[[int], str] | None = None, line: int = 1) -> None:
        self.file = file
        self.text = text
        self.index = 0
        self._read = read
        self._line = line
        self._counted = 0

    def line(self) -> int:
        """Return the number of the line that the stream has reached."""
        self._line += self.text.count("\n", self._counted, self.index)
        self._counted = self.index
        return self._line

    def give_up_text(self) -> str:
        """Return the text that has been read from the file and not yet parsed, and forget that text."""
        self.line()
        text, self.text = self.text[self.index :], ""
        self.index = self._counted = 0
        return text

    def skip_to(self, line: int) -> None:
        """Go on reading after `give_up_text`, from a place in the file that is on the given line."""
        self._line = line
        self.peek()

    def peek(self) -> str:
        """Skip white space, and return the next character without consuming it, or '' at the end."""
        while True:
            self.index = index = _SPACE.match(self.text, self.index).end()  # type: ignore[union-attr]
            if index < len(self.text):
                return self.text[index]
            if not self._fill():
                return ""

    def value(self, limit: int = MAX_RECORD_CHARACTERS) -> tuple[Any, int, str]:
        """Parse the next JSON value, and return (parsed value, first line number, source text).

        Call `peek` first. Raise `BadValue`, without advancing the stream, if the value is invalid or is still
        incomplete after `limit` characters.
        """
        line = self.line()
        while True:
            text, start = self.text, self.index
            try:
                value, end = scan(text, start)
            except RecursionError:
                raise BadValue("too-deep", TOO_DEEP, line) from None
            except (StopIteration, json.JSONDecodeError) as error:
                place: int = error.value if isinstance(error, StopIteration) else error.pos
                if place < len(text) - _LONGEST_LITERAL and not str(error).startswith("Unterminated"):
                    line += text.count("\n", start, place)
                    raise BadValue("json-syntax", _fault_at(text, place), line) from None
                if len(text) - start > limit:
                    raise BadValue("record-too-large", TOO_LARGE, line) from None
                if not self._fill():
                    cut = not text.rstrip().endswith(("}", "]")) or not text[place:].strip()
                    line += text.rstrip().count("\n", start, place)
                    raise BadValue(
                        "json-syntax", _CUT_SHORT if cut else _fault_at(text, place), line
                    ) from None
            else:
                # A number at the window's edge may go on beyond it.
                if end < len(text) - 2 or end - start > limit or not self._fill():
                    self.index = end
                    return value, line, text[start:end]

    def elements(self) -> Iterator[str]:
        """Step through the JSON list at the stream's position, and yield each element's first character.

        The caller must consume each element before asking for the next.
        """
        self.index += 1
        following = self.peek()
        while following != "]":
            yield following
            if comma := _COMMA_AND_OBJECT.match(self.text, self.index):
                self.index, following = comma.end() - 1, "{"
            else:
                following = self._after_comma("]")
        self.index += 1

    def members(self) -> Iterator[tuple[str, str]]:
        """Step through the stream's next JSON object, and yield (key, first character of the value).

        The caller must consume each value before asking for the next.
        """
        self.index += 1
        following = self.peek()
        while following != "}":
            if following != '"':
                raise self.invalid()
            try:
                key = self.value()[0]
            except BadValue as bad:
                raise self.fatal(bad) from None
            if self.peek() != ":":
                raise self.invalid()
            self.index += 1
            yield key, self.peek()
            following = self._after_comma("}")
        self.index += 1

    def skip_object(self) -> bool:
        """Skip a faulty JSON object by matching its brackets. Return False if its end is uncertain."""
        if self.peek() != "{":
            return False
        closers: list[str] = []
        while True:
            self.index = _TO_BRACKET.match(self.text, self.index).end()  # type: ignore[union-attr]
            mark = self.text[self.index : self.index + 1]
            if mark in ("", '"'):
                open_quote = self.text.find("\n", self.index) >= 0
                if open_quote or len(self.text) - self.index > 4 * MAX_RECORD_CHARACTERS or not self._fill():
                    return False
                continue
            self.index += 1
            if mark in "{[":
                closers.append("}" if mark == "{" else "]")
                if len(closers) > 1000 * MAX_DEPTH:
                    return False
            elif closers.pop() != mark:
                return False
            elif not closers:
                if len(self.text) - self.index < 1000:
                    self._fill()
                return bool(_NEXT_RECORD.match(self.text, self.index))

    def invalid(self) -> SourceError:
        """Return the error for a syntax fault at the stream's position."""
        message = _fault_at(self.text, self.index) if self.peek() else _CUT_SHORT
        return SourceError(message, Position(self.file, self.line()))

    def fatal(self, bad: BadValue) -> SourceError:
        """Return the `SourceError` that aborts the file when a bad JSON value cannot be skipped."""
        return SourceError(bad.fault.message, Position(self.file, bad.line))

    def _after_comma(self, closer: str) -> str:
        """Skip the comma after a value, and return the next character. If no comma follows, `closer` must."""
        following = self.peek()
        if following == ",":
            self.index += 1
            return self.peek()
        if following != closer:
            raise self.invalid()
        return following

    def _fill(self) -> bool:
        """Read more of the file into `text`, and return False if the file has ended.

        Each read at least doubles the unparsed text, so that a long value is scanned only a few times.
        """
        more = self._read(max(WINDOW, len(self.text) - self.index)) if self._read else ""
        if not more:
            return False
        self.text = self.give_up_text() + more
        return True
