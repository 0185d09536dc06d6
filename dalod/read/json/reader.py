"""Walk through a JSON file to its records, and let a run's workers parse most of a large file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import cast

from dalod.core.errors import SourceError
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.json.fields import json_record
from dalod.read.json.outline import survey
from dalod.read.json.scanner import SCAN_FAILURES, WINDOW, BadValue, JsonStream, scan
from dalod.read.limits import MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import TOO_DEEP, TOO_LARGE, Unreadable
from dalod.read.nested.outline import ANY_KEY, Outline
from dalod.read.nested.text_pieces import Offset, TextHandover, UnreadText, end_of_piece
from dalod.read.pieces import Notify, NotWhole, RecordOrPiece, Workers

_JOINT = re.compile(r'\}\s*,\s*(?P<next>\{\s*"[^"]*")')
"""The end of an object in a list, and the start of the next object as far as its first key."""
_EARLIER_CUTS = 50
"""How many earlier places are tried if a piece would end inside a record."""


def whole_object(line: str) -> tuple[object, ...] | None:
    """Return the parsed (key, value) pairs if `line` is exactly one JSON object, or else None."""
    with suppress(*SCAN_FAILURES):
        value, end = scan(line, 0)
        if type(value) is tuple and end == len(line):
            return value
    return None


class JsonReader:
    """A reader of the JSON records that `mark_route` has marked in `top`, the outline of a file.

    `text` is the file's text. The structure of everything that the reader skips is collected in `unread`.
    """

    def __init__(self, file: str, top: Outline, text: UnreadText) -> None:
        self.unread = Outline()
        self._file = file
        self._top = top
        self._text = text
        self._in_lists = TextHandover(None)

    def read_values(self, workers: Workers | None) -> Iterator[RecordOrPiece]:
        """Yield the records within each top-level value of the file. `workers` parse most of a long list."""
        self._in_lists = TextHandover(workers)
        return self._values(JsonStream(self._file, "", self._text.read))

    def read_lines(self, workers: Workers | None, line: int = 1) -> Iterator[RecordOrPiece]:
        """Yield the records of JSON Lines, whose text starts at `line`. A faulty line is one broken record."""
        handover = TextHandover(workers if self._top.is_record else None)
        while lines := _take_lines(self._text):
            yield from self._lines(lines, line)
            line += len(lines)
            handover.count += len(lines)
            if handover.is_due:
                find_end, parse = partial(end_of_piece, "\n"), partial(_parse_lines, self._file)
                line = (yield from handover.read_text(self._text, Offset(line=line), find_end, parse)).line

    def _values(self, stream: JsonStream) -> Iterator[RecordOrPiece]:
        """Yield the records within each top-level value of a stream."""
        while following := stream.peek():
            if following == ",":
                stream.index += 1
            elif following in "{[":
                yield from self._walk(stream, self._top, following)
            else:
                raise stream.invalid()

    def _lines(self, lines: Iterable[str | None], first_line: int) -> Iterator[RecordOrPiece]:
        file, lines_are_records = self._file, self._top.is_record
        for number, line in enumerate(lines, first_line):
            if line is None:
                yield Unreadable("record-too-large", TOO_LARGE).record(file, number)
            elif lines_are_records and (value := whole_object(line := line.strip())) is not None:
                yield json_record(file, value, number, line)
            else:
                try:
                    yield from self._values(JsonStream(file, line, line=number))
                except SourceError as error:
                    yield Unreadable("json-syntax", error.text).record(file, number)

    def _walk(
        self, stream: JsonStream, node: Outline, first: str, depth: int = 0, key: str | None = None
    ) -> Iterator[RecordOrPiece]:
        """Yield the records within the stream's next JSON value.

        `node` is the value's node in the outline, and `first` is the value's first character.
        """
        if depth > MAX_DEPTH:
            raise SourceError(TOO_DEEP, Position(self._file, stream.line()))
        if first == "[":
            for following in stream.elements():
                if node.is_record and following != "[":
                    if following == "{" and self._in_lists.is_due:
                        yield from self._hand_over(stream, key)
                    self._in_lists.count += 1
                    yield self._record(stream, key)
                else:
                    yield from self._walk(stream, node, following, depth + 1, key)
        elif node.is_record and (first == "{" or (key is not None and first != "n")):
            yield self._record(stream, key)
        elif first == "{":
            by_id = node.route.get(ANY_KEY)
            for name, following in stream.members():
                if child := by_id or node.route.get(name):
                    yield from self._walk(stream, child, following, depth + 1, name if by_id else key)
                else:
                    self._pass_over(stream, name)
        else:
            self._pass_over(stream, "")

    def _hand_over(self, stream: JsonStream, key: str | None) -> Iterator[RecordOrPiece]:
        """Yield parsed pieces of the list that the stream is in, and leave the stream at a later record."""
        joint = _JOINT.match(stream.text, max(stream.text.rfind("}", 0, stream.index), 0))
        if joint and joint.start("next") == stream.index:
            self._text.put_back(stream.give_up_text())
            find_end = partial(_end_of_elements, joint[0], len(joint["next"]))
            parse = partial(_parse_elements, self._file, key)
            end = yield from self._in_lists.read_text(self._text, Offset(line=stream.line()), find_end, parse)
            stream.skip_to(end.line)

    def _record(self, stream: JsonStream, key: str | None) -> SourceRecord:
        try:
            return json_record(self._file, *stream.value(), key)
        except BadValue as bad:
            if stream.skip_object():
                return bad.record(self._file, bad.line)
            raise stream.fatal(bad) from None

    def _pass_over(self, stream: JsonStream, name: str) -> None:
        """Skip the stream's next value, and add its structure to `unread` under `name`."""
        for _ in survey(stream, self.unread.child(name)):
            pass


def _take_lines(text: UnreadText) -> list[str | None]:
    """Take the next lines of a file, or [] at its end. A line over `MAX_RECORD_CHARACTERS` is given as None."""
    parts = []
    length = 0
    while chunk := text.read(WINDOW):
        first, *others = chunk.split("\n")
        length += len(first)
        if length <= MAX_RECORD_CHARACTERS:
            parts.append(first)
        if others:
            text.put_back(others.pop())
            return ["".join(parts) if length <= MAX_RECORD_CHARACTERS else None, *others]
    return ["".join(parts) if length <= MAX_RECORD_CHARACTERS else None] if length else []


def _parse_lines(file: str, text: str, start: Offset, notify: Notify) -> Iterator[SourceRecord]:
    """Yield the records of whole lines of a JSON Lines file in which each line is a record."""
    top = Outline()
    top.is_record = True
    rest = UnreadText(lambda size: "")
    rest.put_back(text)
    return cast("Iterator[SourceRecord]", JsonReader(file, top, rest).read_lines(None, start.line))


def _end_of_elements(joint: str, overhang: int, text: str) -> int:
    """Return the length of a piece of a JSON list that starts `text`, or 0 if no piece can be cut.

    `joint` is the usual text between two records. Its last `overhang` characters belong to the second record.
    """
    guess = end = max(end_of_piece(joint, text) - overhang, 0)
    # The objects in a list within a record may be joined in the same way as the records.
    depth = text.count("{", 0, end) - text.count("}", 0, end)
    for _ in range(_EARLIER_CUTS):
        if not depth:
            return end
        if (found := text.rfind(joint, 0, end)) < 0:
            break
        earlier = found + len(joint) - overhang
        depth -= text.count("{", earlier, end) - text.count("}", earlier, end)
        end = earlier
    return guess


def _parse_elements(
    file: str, key: str | None, text: str, start: Offset, notify: Notify
) -> Iterator[SourceRecord]:
    """Yield the records of `text`, which should be whole elements of a JSON list, or raise `NotWhole`.

    `key` is as for `json_record`.
    """
    stream = JsonStream(file, f"[{text}]", line=start.line)
    try:
        for following in stream.elements():
            if following == "[":
                raise NotWhole
            yield json_record(file, *stream.value(), key)
    except (BadValue, SourceError):
        raise NotWhole from None
    if stream.peek():
        raise NotWhole
