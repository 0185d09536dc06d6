"""Refuse a source that lacks a field which the mapping needs for withholding records or blurring coordinates.

Otherwise the field would seem empty in every record, and all the records might be published.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dalod.core.errors import DalodError
from dalod.core.field_names import fold
from dalod.core.memo import Memo
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.mapping.spec import Mapping
from dalod.run.batches import PreparedBatch

_LACKING = gettext(
    "this source lacks {fields}, by which the mapping decides which records to withhold. Add that field. "
    "To change other fields of stored records, use `dalod load --update`."
)
_LACKING_FOR_BLUR = gettext(
    "this source lacks {fields}, by which the mapping decides which coordinates to blur. Add that field. "
    "To change other fields of stored records, use `dalod load --update`."
)


@dataclass
class _Group:
    """A tally of JSON or XML records that are checked together, usually those of one file.

    `lacking` has the required fields that none of the records has had so far.
    """

    file: str
    lacking: frozenset[str]
    count: int = 0


def require_withhold_fields(stream: Iterable[PreparedBatch], mapping: Mapping) -> Iterator[PreparedBatch]:
    """Yield each batch, but raise `DalodError` if a file lacks a field needed for withholding or blurring.

    Every table must have a column for each needed field. In JSON and XML, a record may leave out an empty
    field, so it is enough that one record of each file has it. All files with a single record count together
    as one file.
    """
    deciding = dict.fromkeys((*mapping.withhold_fields, *mapping.blur_fields))
    needed = frozenset(deciding)

    def lacking_from(names: tuple[str, ...]) -> frozenset[str]:
        present = set(map(fold, names))
        return frozenset(name for name in needed if fold(name) not in present)

    def require(lacking: frozenset[str], position: Position) -> None:
        if lacking:
            fields = comma_separated(name for name in deciding if name in lacking)
            message = _LACKING_FOR_BLUR if lacking.isdisjoint(mapping.withhold_fields) else _LACKING
            raise DalodError(message.format(fields=fields), position)

    def end_file() -> None:
        if current.count > 1:
            require(current.lacking, Position(current.file))
        elif current.count:
            singles.file = singles.file or current.file
            singles.lacking &= current.lacking

    lacks = Memo(lacking_from)
    current, singles = _Group("", needed), _Group("", needed)
    header: tuple[str, ...] = ()
    for prepared in stream:
        for record in prepared.heads:
            if record.kind == "row" and record.names is not header:
                header = record.names
                require(lacks[header], Position(record.file, 0, record.sheet))
            elif record.kind == "tree":
                if record.file != current.file:
                    end_file()
                    current = _Group(record.file, needed)
                current.count += 1
                if current.lacking:
                    current.lacking &= lacks[record.names]
        yield prepared
    end_file()
    if singles.file:
        require(singles.lacking, Position(singles.file))
