"""Turn rows of Python objects into source records, with the fields that the same data has in JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.dicts.rows import BadRow, NamedRow, named_rows
from dalod.read.dicts.values import UnsupportedValue, is_array, value_text
from dalod.read.json.fields import Pairs, flatten_object
from dalod.read.limits import MAX_DEPTH, MAX_RECORD_CHARACTERS
from dalod.read.nested.flat_record import Unreadable, flat_record
from dalod.read.nested.private_names import private_names
from dalod.read.source import SOURCE_NOTE, DictSource, ReadOptions
from dalod.read.text.user_characters import PRIVATE_USE, private_use_fault, replace_characters

_BINARY = bytes | bytearray | memoryview
_MAX_NOTICES = 40

_UNSUPPORTED = gettext(
    "A value is of the type {type}, which dalod cannot read. Turn it into text, a number or a date first."
)
_UNSUPPORTED_UNUSED = gettext(
    "A field holds values that dalod cannot read, such as bytes, and was read as empty. "
    "To use the field, turn its values into text first."
)
_BAD_KEY = gettext(
    "A key is of the type {type}, which cannot name a field. Give every value a name. "
    "(csv.DictReader puts a row's surplus cells under the key None.)"
)
_TOO_DEEP = gettext(
    "The record is nested more than {max_depth} levels deep. Look for a dict or list that holds itself."
).format(max_depth=MAX_DEPTH)
_TOO_LARGE = gettext(
    "The record has more than {max_record_characters:,} characters. "
    "If it is really many records, give a dict for each."
).format(max_record_characters=MAX_RECORD_CHARACTERS)


def read_dicts(source: DictSource, options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield a record for each row of an iterable, cursor or data frame that the user's program gave.

    An exception from the iterable is raised again unchanged, except that `SOURCE_NOTE` is added to its notes.
    """
    count = 0
    try:
        for record in dict_records(source.rows, source.name, options):
            count += 1
            yield record
    except BadRow as bad:
        raise SourceError(bad.text, Position(source.name, count + 1)) from None
    except Exception as error:
        error.add_note(SOURCE_NOTE)
        raise


def dict_records(rows: object, name: str, options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield a record for each row, numbered from 1. Raise `BadRow` at a row that has no field names."""
    converter = RowConverter(name, options)
    for number, row in enumerate(named_rows(rows), 1):
        yield converter.record(row, number)
    converter.report_user_characters()


class RowConverter:
    """Converts rows of Python objects into source records.

    Each row first gets the form that the JSON scanner gives an object, so that dicts and JSON are flattened
    alike.
    """

    def __init__(self, name: str, options: ReadOptions) -> None:
        self.user_characters: dict[str, int] = {}
        """A dict from each unreplaced user-defined character (造字) to the number of its first record."""
        self._name = name
        self._options = options
        self._used = (options.known or frozenset()) | options.id_names
        self._reported: set[str] = set()
        self._faults: dict[Fault, None] = {}
        self._number = self._size = 0

    def record(self, row: NamedRow, number: int) -> SourceRecord:
        """Return a row as a source record, marked as broken if the row is too large or has a bad key."""
        self._number, self._size, self._faults = number, 0, {}
        try:
            pairs = self._object(row.items, "", 1)
            if row.from_table:
                # A table has a column even where it is empty in every row.
                pairs = tuple([(key, "" if value is None else value) for key, value in pairs])
            record = flat_record(self._name, number, "tree", flatten_object(pairs), self._size, None)
        except Unreadable as unreadable:
            return unreadable.record(self._name, number)
        return record._replace(faults=tuple(self._faults)) if self._faults else record

    def dict_record(self, fields: Mapping[str, object], line: int) -> SourceRecord:
        """Return a dict of fields as a source record that starts at `line`."""
        return self.record(next(named_rows([fields])), line)

    def report_user_characters(self) -> None:
        """Report the user-defined characters (造字) that the rows so far have left unreplaced, if any."""
        if found := self.user_characters:
            self._options.notify(Position(self._name, min(found.values())), private_use_fault(found))

    def _object(self, items: Iterable[tuple[object, object]], prefix: str, depth: int) -> Pairs:
        pairs = []
        for key, value in items:
            name = key if type(key) is str else _key_text(key)
            pairs.append((name, self._value(value, prefix + name, depth)))
        return tuple(pairs)

    def _value(self, value: Any, field: str, depth: int) -> str | Pairs | list[Any] | None:
        if isinstance(value, str):
            return self._text(value if type(value) is str else value_text(value) or "")
        self._size += 8
        if self._size > MAX_RECORD_CHARACTERS:
            raise Unreadable("record-too-large", _TOO_LARGE)
        if depth > MAX_DEPTH:
            raise Unreadable("too-deep", _TOO_DEEP)
        try:
            return value_text(value)
        except UnsupportedValue:
            pass
        if isinstance(value, Mapping):
            return self._object(value.items(), f"{field}-", depth + 1)
        if isinstance(value, tuple) and (names := getattr(value, "_fields", None)):
            return self._object(zip(names, value, strict=True), f"{field}-", depth + 1)
        if (isinstance(value, Sequence | Set) and not isinstance(value, _BINARY)) or is_array(value):
            elements = [self._value(element, field, depth + 1) for element in value]
            # A set's order differs from run to run, and the output must not.
            return sorted(elements, key=str) if isinstance(value, set | frozenset) else elements
        self._report_unsupported(value, field)
        return ""

    def _text(self, text: str) -> str:
        self._size += len(text) + 8
        if self._size > MAX_RECORD_CHARACTERS:
            raise Unreadable("record-too-large", _TOO_LARGE)
        if not text.isascii() and PRIVATE_USE.search(text):
            text = replace_characters(text, self._options.characters)
            for character in PRIVATE_USE.findall(text):
                self.user_characters.setdefault(character, self._number)
        return text

    def _report_unsupported(self, value: object, field: str) -> None:
        """Report a value of a type that dalod cannot read, such as bytes.

        If the mapping uses `field`, the record gets an error that rejects it. An unused field, such as a BLOB
        column, gets only one notice for the whole source.
        """
        folded, options = fold(field), self._options
        if folded in self._used or any(name.startswith(f"{folded}-") for name in self._used):
            message = _UNSUPPORTED.format(type=type(value).__name__)
            self._faults[Fault("error", "unsupported-value", message, field)] = None
            return
        shown = private_names(options.known or frozenset(), options.private, options.gathered_by).shown(field)
        if shown not in self._reported and len(self._reported) < _MAX_NOTICES:
            self._reported.add(shown)
            notice = Fault("info", "unsupported-value", _UNSUPPORTED_UNUSED, detail=verbatim(shown))
            options.notify(Position(self._name, self._number), notice)


def _key_text(key: object) -> str:
    """Return the field name for a dict key that is not a `str`, or raise `Unreadable` if the key has no text.

    A tuple is read as the levels of a grouped header, so `("size", "height")` gives `size-height`.
    """
    if isinstance(key, tuple):
        return "-".join(filter(None, map(_key_text, key)))
    try:
        if (text := value_text(key)) is not None:
            return text
    except UnsupportedValue:
        pass
    raise Unreadable("unsupported-key", _BAD_KEY.format(type=type(key).__name__))
