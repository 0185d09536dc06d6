"""Count a value once if a record of several rows only repeats it on each row."""

from collections.abc import Iterable, Iterator

from dalod.core.field_names import fold
from dalod.core.records import Cell, SourceRecord
from dalod.mapping.spec import Mapping
from dalod.read.tables.several_rows import RecordRows


def without_repeated_values(records: Iterable[SourceRecord], mapping: Mapping) -> Iterator[SourceRecord]:
    """Yield the records, with each value that is the same on all of a record's rows given only once."""
    # The pieces of a split cell are numbered too. Without their rows' numbers, they would pair with rows.
    cutting = [name for name, field in mapping.fields.items() if field.split or field.transform]
    in_pieces = set(map(fold, mapping.sources_of(cutting)))
    for record in records:
        if isinstance(record.locate, RecordRows):
            count = len(record.locate.rows)
            values = [
                value if isinstance(value, str) or fold(name) in in_pieces else _once(value, count)
                for name, value in zip(record.names, record.values, strict=True)
            ]
            record = record._replace(values=values)
        yield record


def _once(cells: tuple[Cell, ...], row_count: int) -> str | tuple[Cell, ...]:
    """Return the one text of a field that has the same text on every row, or else its cells unchanged."""
    is_on_each_row = [path for _, path, _ in cells] == [(row,) for row in range(row_count)]
    return cells[0][0] if is_on_each_row and len({text.strip() for text, _, _ in cells}) == 1 else cells
