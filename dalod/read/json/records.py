"""Read JSON: a list of records, JSON Lines, one record a file, or records under a wrapper."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.formats import ending_of
from dalod.read.json.fields import json_record
from dalod.read.json.outline import add_to_outline, merge_keyed, survey
from dalod.read.json.reader import JsonReader, whole_object
from dalod.read.json.scanner import SCAN_FAILURES, WINDOW, JsonStream, scan
from dalod.read.nested.find_records import (
    find_records,
    is_plainly_a_record,
    is_settled,
    mark_route,
    report_unread,
)
from dalod.read.nested.outline import ANY_KEY, SAMPLES, Outline
from dalod.read.nested.text_pieces import UnreadText
from dalod.read.pieces import RecordOrPiece
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.text.decode import open_text

_EMPTY = gettext("The file is empty. Export it again, or remove it.")
_NO_OBJECTS = gettext(
    "This JSON has only bare values, with no field names. Export each record as an object, or as CSV."
)
_BY_COLUMNS = gettext(
    "This JSON is laid out by columns. Export it as a list of records (in pandas, orient='records')."
)
_LIST_OF_RECORDS = re.compile(r"\s*\[\s*[{\[\]]")


def read_json(source: SourceFile, options: ReadOptions) -> Iterator[RecordOrPiece]:
    """Yield the records of a JSON or JSON Lines file, after finding which key holds them."""
    with open_text(source, options) as text:
        head = text.read(WINDOW)
        is_whole = len(head) < WINDOW
        if is_whole and (record := _only_record(source.name, head, options)):
            yield record
            return
        top = Outline()
        by_lines = _is_json_lines(source.name, head, is_whole)
        if by_lines:
            _survey_lines(head, top)
        elif is_whole:
            _survey_file(JsonStream(source.name, head), top, options)
        else:
            with open_text(source, replace(options, notify=lambda position, fault: None)) as again:
                _survey_file(JsonStream(source.name, "", again.read), top, options)
        trails = find_records(top, options, source.name)
        _refuse_tables(trails[0][-1], source.name)
        mark_route(trails)
        rest = UnreadText(text.read)
        rest.put_back(head)
        reader = JsonReader(source.name, top, rest)
        if by_lines:
            yield from reader.read_lines(options.workers)
        elif is_whole and not head.strip() and ending_of(source.name) not in ("jsonl", "ndjson"):
            raise SourceError(_EMPTY, Position(source.name))
        else:
            yield from reader.read_values(options.workers)
        report_unread(reader.unread, trails, options, source.name)


def _only_record(file: str, text: str, options: ReadOptions) -> SourceRecord | None:
    """Return the record of a JSON file that is obviously a single record, or None for any other file.

    This shortcut avoids outlining the file to search for its records.
    """
    if options.records or not text.startswith("{"):
        return None
    try:
        pairs, end = scan(text, 0)
    except SCAN_FAILURES:
        return None
    leaves = tuple([key for key, value in pairs if type(value) is str])
    groups = tuple([key for key, value in pairs if type(value) in (tuple, list)])
    if text[end:].strip() or not is_plainly_a_record(leaves, groups, options.known):
        return None
    return json_record(file, pairs, 1, text[:end])


def _is_json_lines(file: str, head: str, is_whole: bool) -> bool:
    """Return whether a file is JSON Lines, judging by `head`, the start of its text.

    The sign is a line with a complete object, followed directly by another object, which cannot occur within
    one JSON document. `is_whole` is true if `head` is the entire file.
    """
    if _LIST_OF_RECORDS.match(head):
        return False
    lines = [line.strip() for line in head.split("\n", 50)[:50] if line.strip()]
    if "{" in lines:
        return False
    if len(lines) == 1:
        return is_whole and ending_of(file) in ("jsonl", "ndjson")
    is_all = is_whole and head.count("\n") < 50
    following = [*lines[1:], "{" if is_all else ""]
    return any(
        (number == 0 or after.startswith("{")) and whole_object(line) is not None
        for number, (line, after) in enumerate(zip(lines, following, strict=False))
    )


def _survey_lines(head: str, top: Outline) -> None:
    """Add the structure of the first lines of a JSON Lines file to the outline `top`."""
    top.listed = True
    for line in islice(head.split("\n"), SAMPLES):
        add_to_outline(top, whole_object(line.strip()))
    merge_keyed(top)


def _survey_file(stream: JsonStream, top: Outline, options: ReadOptions) -> None:
    """Add a JSON file's structure to the outline `top`, and stop once it is clear where the records are."""

    def parts() -> Iterator[None]:
        while following := stream.peek():
            if following == ",":
                stream.index += 1
                continue
            top.listed |= top.count > 0 and following == "{"
            yield from survey(stream, top)

    next_look = SAMPLES
    # Ignore a fault for now: the main pass reports it, after yielding the records before it.
    with suppress(SourceError):
        for count, _ in enumerate(parts()):
            if count == next_look:
                next_look *= 2
                merge_keyed(top)
                if is_settled(top, options):
                    break
    merge_keyed(top)


def _refuse_tables(record: Outline, file: str) -> None:
    """Raise `SourceError` if the JSON is a table stored as lists of values, or by columns.

    `record` is the outline node that was taken for the record. Such a table would otherwise be misread as one
    odd record.
    """
    if record.listed and record.has_text and not record.children:
        raise SourceError(_NO_OBJECTS, Position(file))
    if record.name == ANY_KEY:
        rows = [record]
    else:
        rows = [] if record.listed or len(record.children) < 2 else list(record.children.values())
    if rows and all("0" in row.children and all(map(str.isdigit, row.children)) for row in rows):
        raise SourceError(_BY_COLUMNS, Position(file))
